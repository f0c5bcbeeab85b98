"""Time whole processes, and find their peak memory."""

from __future__ import annotations

import os
import subprocess
import sys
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
