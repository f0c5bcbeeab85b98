"""Time whole processes, and find their peak memory."""

from __future__ import annotations

import subprocess
import tempfile
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from statistics import median
from typing import NamedTuple

import psutil


class Command(NamedTuple):
    arguments: Sequence[object]
    # Run before each timing, and not counted.
    prepare: Callable[[], object] = lambda: None
    status: int = 0


def run(command: Command, limit: float | None = None) -> float:
    """Seconds. Raises subprocess.TimeoutExpired past the limit."""
    command.prepare()
    with tempfile.TemporaryFile("w+") as log:
        start = time.perf_counter()
        done = subprocess.run(list(map(str, command.arguments)), stdout=log, stderr=log, timeout=limit)
        seconds = time.perf_counter() - start
        if done.returncode != command.status:
            log.seek(0)
            raise SystemExit(f"{command.arguments} failed:\n{log.read()[-2000:]}")
    return seconds


def medians(commands: Mapping[str, Command], rounds: int) -> dict[str, float]:
    """The commands take turns, so that a slow spell on the machine falls on them all."""
    times = [{name: run(command) for name, command in commands.items()} for _ in range(rounds)]
    return {name: median(one[name] for one in times) for name in commands}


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
