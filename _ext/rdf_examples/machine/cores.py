"""Share read-only work among the cores. A fork gives each process the data without copying it."""

from __future__ import annotations

import os
import pickle
import signal
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import TypeVar

Item = TypeVar("Item")
Answer = TypeVar("Answer")
_MOST_HELPERS = 3
_FEWEST_TO_SHARE = 1000
# A pipe holds this many numbers of four bytes on any Linux.
_MOST_TURNS = 1024


def spare_cores() -> int:
    """Return how many more cores can help. Only Linux forks safely, and a fresh interpreter costs too much."""
    return len(os.sched_getaffinity(0)) - 1 if sys.platform == "linux" else 0


def ignore_progress(share: float) -> None:
    pass


def shared_out(
    work: Callable[[Item], Answer], items: Sequence[Item], report: Callable[[float], object] = ignore_progress
) -> list[Answer]:
    """Return `work` of each item, and `report` the share that is done.

    Each process takes the next free batch. What a helper fails to return is done in this process.
    """
    size = len(items) // _MOST_TURNS + 1
    turns, writer = os.pipe()
    os.write(writer, b"".join(start.to_bytes(4) for start in range(0, len(items), size)))
    os.close(writer)

    def take_turns() -> Iterator[tuple[int, Answer]]:
        while number := os.read(turns, 4):
            for index in range(start := int.from_bytes(number), min(start + size, len(items))):
                yield index, work(items[index])

    helpers, answers = [], {}
    try:
        with suppress(OSError):
            for _ in range(min(spare_cores(), _MOST_HELPERS)):
                helpers.append(_fork(lambda: dict(take_turns())))
        for index, answer in take_turns():
            answers[index] = answer
            report(index / len(items))
        for _, pipe in helpers:
            with os.fdopen(pipe, "rb", closefd=False) as stream, suppress(EOFError, pickle.UnpicklingError):
                answers.update(pickle.load(stream))
    finally:
        os.close(turns)
        for process, pipe in helpers:
            os.close(pipe)
            os.kill(process, signal.SIGKILL)
            os.waitpid(process, 0)
    return [answers[index] if index in answers else work(item) for index, item in enumerate(items)]


def _fork(work: Callable[[], object]) -> tuple[int, int]:
    """Run `work` in a fork, and return the process's id and the pipe on which it answers."""
    reader, writer = os.pipe()
    if process := os.fork():
        os.close(writer)
        return process, reader
    try:
        os.close(reader)
        with os.fdopen(writer, "wb") as stream:
            pickle.dump(work(), stream)
    finally:
        os._exit(0)  # It must never go on as a second copy of the program.


def in_portions(
    work: Callable[[Sequence[Item]], list[Answer]], items: Sequence[Item], *, may_fork: bool
) -> list[Answer]:
    """Return `work(items)`, with one portion for each core. It suits work that is quicker on many items at once."""
    if not may_fork or len(items) < _FEWEST_TO_SHARE:
        return work(items)
    size = len(items) // (min(spare_cores(), _MOST_HELPERS) + 1) + 1
    portions = [items[start : start + size] for start in range(0, len(items), size)]
    return [answer for answers in shared_out(work, portions) for answer in answers]
