"""Analyse the command's examples on every core, with a progress bar."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any

from ..analysis.analyser import LARGE, Analyser
from ..analysis.result import Analysis, Output
from ..machine.cores import shared_out
from ..machine.memory import collector_paused
from ..sources.example import Content

# With fewer, starting another process takes longer than the work.
_WORTH_SHARING = 40
# In seconds. A shorter run shows no progress.
_DELAY = 0.5


def analyse_all(contents: Sequence[Content], analyser: Analyser, output: Output) -> dict[Content, Analysis]:
    """Analyse the examples. Small ones are shared among the cores, and a large one has its rules shared instead."""
    small = [content for content in contents if len(content.text) < LARGE]
    # The results for a validation report refer to this process's shapes.
    small = small if len(small) >= _WORTH_SHARING and output == Output.FINDINGS else []
    found, work = {}, collector_paused()(partial(analyser.analyse, output=output))
    with _progress(len(contents)) as show:
        if small:
            found = dict(zip(small, shared_out(work, small, lambda share: show(share * len(small))), strict=True))
        analyser.may_fork, analyser.report_progress = True, lambda share: show(len(found) + share)
        for content in (content for content in contents if content not in found):
            found[content] = work(content)
            show(len(found))
    return found


def _show_nothing(reached: float) -> None:
    pass


@contextmanager
def _progress(total: int) -> Iterator[Callable[[float], object]]:
    """Yield a function that takes the number of examples done, with the fraction of the one under way."""
    if not sys.stderr.isatty():
        yield _show_nothing
        return
    from tqdm import tqdm

    tqdm.monitor_interval = 0  # Start no monitor thread, since forking beside a thread is unsafe.
    form = "{l_bar}{bar}| {unit}/{total} examples, {elapsed}"
    timing: dict[str, Any] = {"delay": _DELAY, "miniters": 0, "mininterval": _DELAY / 5}
    with tqdm(total=total, unit="0", desc="Checking", bar_format=form, leave=False, **timing) as bar:

        def show(reached: float) -> None:
            bar.unit = str(int(max(reached, bar.n)))  # A format can only round, and would count one that is not done.
            bar.update(max(reached - bar.n, 0))

        yield show
