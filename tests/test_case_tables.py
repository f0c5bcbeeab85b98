"""Every row of the tables of commands under `cases/`. Their expected values are model-labelled."""

import pytest

from tests.support import assert_case, case_rows


@pytest.mark.parametrize("row", case_rows("adoption"))
def test_adoption(row, monkeypatch):
    assert_case("adoption", row, monkeypatch)


@pytest.mark.parametrize("row", case_rows("mistakes"))
def test_mistakes(row, monkeypatch):
    assert_case("mistakes", row, monkeypatch)


@pytest.mark.parametrize("row", case_rows("shacl"))
def test_shacl(row, monkeypatch):
    assert_case("shacl", row, monkeypatch)


@pytest.mark.parametrize("row", case_rows("repositories"))
def test_repositories(row, monkeypatch):
    assert_case("repositories", row, monkeypatch)


@pytest.mark.parametrize("row", case_rows("sketches"))
def test_sketches(row, monkeypatch):
    assert_case("sketches", row, monkeypatch)


@pytest.mark.parametrize("row", case_rows("platforms"))
def test_platforms(row, monkeypatch):
    assert_case("platforms", row, monkeypatch)
