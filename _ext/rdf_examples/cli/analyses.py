"""Analyse the command's examples on every core, and show how far it has got."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial

from ..analysis import LARGE, Analyser, Analysis, Output
from ..rdf.cores import shared_out
from ..text.example import Content

# With fewer, starting another process takes longer than the work.
_WORTH_SHARING = 40


def analyse_all(contents: Sequence[Content], analyser: Analyser, output: Output) -> dict[Content, Analysis]:
    """Small examples are shared among the cores. A large one has its rules shared."""
    small = [content for content in contents if len(content.text) < LARGE]
    # The results for a validation report refer to this process's shapes.
    small = small if len(small) >= _WORTH_SHARING and output == Output.FINDINGS else []
    done, found = sum(len(content.text) for content in small), {}
    with _progress(sum(len(content.text) for content in contents)) as show:
        if small:
            analyses = shared_out(
                lambda content: analyser.analyse(content, output), small, lambda share: show(share * done)
            )
            found = dict(zip(small, analyses, strict=True))
        analyser.may_fork = True
        for content in (content for content in contents if content not in found):
            analyser.report_progress = partial(_show_share, show, done, len(content.text))
            found[content] = analyser.analyse(content, output)
            done += len(content.text)
    return found


def _show_share(show: Callable[[float], object], before: int, size: int, share: float) -> None:
    show(before + share * size)


@contextmanager
def _progress(total: int) -> Iterator[Callable[[float], object]]:
    """It is told how many characters are done."""
    if total < LARGE or not sys.stderr.isatty():
        yield bool
        return
    from tqdm import tqdm

    tqdm.monitor_interval = 0  # A fork must not meet its thread.
    with tqdm(total=total, desc="Checking", bar_format="{l_bar}{bar}| {elapsed}", miniters=0, leave=False) as bar:
        yield lambda reached: bar.update(max(int(reached) - bar.n, 0))
