"""The benchmark's arithmetic. Nothing is timed here."""

import pytest

from benchmarks.__main__ import row
from benchmarks.measure import ratio_of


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
