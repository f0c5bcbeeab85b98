"""Every row of the tables of commands under `cases/`. Their expected values are model-labelled."""

import pytest

from tests.support import CASES, assert_case, case_rows

# The table of `turtle` has other columns, and its own test.
TABLES = sorted({path.parent.name for path in CASES.glob("*/expected.tsv")} - {"turtle"})


@pytest.mark.parametrize(
    ("table", "row"),
    [pytest.param(table, *row.values, id=f"{table}: {row.id}") for table in TABLES for row in case_rows(table)],
)
def test_a_row(table, row, monkeypatch):
    assert_case(table, row, monkeypatch)
