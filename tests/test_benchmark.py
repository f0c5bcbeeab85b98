"""The benchmark's arithmetic and input. Nothing is timed here."""

import pytest

from benchmarks.__main__ import row
from benchmarks.measure import ratio_of
from benchmarks.store import write_book
from pcdm_model import cli
from tests.support import run_command


def test_a_slow_spell_that_falls_on_both_commands_moves_no_ratio():
    assert ratio_of([3, 6, 30], [2, 4, 20]).median == 1.5


# The ranks are those of the published tables of the sign test.
@pytest.mark.parametrize(("rounds", "interval"), [(5, None), (6, (1, 6)), (20, (6, 15)), (100, (40, 61))])
def test_the_interval_of_the_median(rounds, interval):
    assert ratio_of(range(1, rounds + 1), [1] * rounds).interval == interval


@pytest.mark.parametrize(("target", "verdict"), [(6, "6.00"), (4, "4.00, not settled"), (0.5, "0.50, missed")])
def test_a_target_is_met_only_if_the_whole_interval_meets_it(capsys, target, verdict):
    row("case", [1, 2, 3, 4, 5, 6], [1] * 6, target)
    assert capsys.readouterr().out.endswith(f"| 3.50 | 1.00 to 6.00 | {verdict} |\n")


def test_the_book_to_store_is_valid_and_has_the_sizes_that_were_asked_for(tmp_path):
    ran = run_command("audit", write_book(tmp_path, 3, 100_000) / "book.ttl", "--strict", main=cli.main)
    assert (ran.status, "1 Work, 3 pages, 6 Files" in ran.out) == (0, True), ran.out
    assert (tmp_path / "scans/book/page-1.png").stat().st_size == 100_000
