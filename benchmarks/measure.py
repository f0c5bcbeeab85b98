"""Time whole processes, and find their peak memory."""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from itertools import accumulate
from math import comb
from statistics import median
from typing import NamedTuple, TypeVar

import psutil

Name = TypeVar("Name")


class Command(NamedTuple):
    arguments: Sequence[object]
    # Run before each timing, and not counted.
    prepare: Callable[[], object] = lambda: None
    status: int = 0


def run(command: Command) -> float:
    return run_with_peak(command)[0]


def run_with_peak(command: Command) -> tuple[float, float]:
    """Seconds, and the megabytes of its largest process."""
    command.prepare()
    with tempfile.TemporaryFile("w+") as log:
        start = time.perf_counter()
        process = subprocess.Popen(list(map(str, command.arguments)), stdout=log, stderr=log)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        seconds = time.perf_counter() - start
        if process.returncode != command.status:
            log.seek(0)
            raise SystemExit(f"{command.arguments} failed:\n{log.read()[-2000:]}")
    return seconds, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6


def in_turn(commands: Mapping[Name, Command], rounds: int) -> dict[Name, list[float]]:
    """The seconds of each round. Every other round runs backwards, so that no command always follows another."""
    times: dict[Name, list[float]] = {name: [] for name in commands}
    for number in range(rounds):
        for name in reversed(times) if number % 2 else times:
            times[name].append(run(commands[name]))
    return times


class Ratio(NamedTuple):
    median: float
    # The true median is within these, with 95% confidence. None with too few rounds to say.
    interval: tuple[float, float] | None


def ratio_of(ours: Sequence[float], other: Sequence[float]) -> Ratio:
    """Round by round: a shared machine's speed drifts by more than the difference that is measured."""
    ratios = sorted(one / two for one, two in zip(ours, other, strict=True))
    count = len(ratios)
    # The sign test: the chance that at most so many of the ratios fall below the true median.
    chances = accumulate(comb(count, below) / 2**count for below in range(count))
    rank = sum(chance <= 0.025 for chance in chances)
    return Ratio(median(ratios), (ratios[rank - 1], ratios[-rank]) if rank else None)


def peak_megabytes(command: Command) -> float:
    """Of the process and its workers together, counting shared pages once. It is a run of its own, untimed."""
    command.prepare()
    process = psutil.Popen(list(map(str, command.arguments)), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    peak = 0
    while process.poll() is None:
        with suppress(psutil.Error):
            memory = [each.memory_full_info() for each in (process, *process.children(recursive=True))]
            peak = max(peak, sum(getattr(info, "pss", info.rss) for info in memory))
        time.sleep(0.05)
    return peak / 1e6
