"""Stands in for `machine/timed_process.py`. A worker cannot start a process, so the page times each question.

It ends a worker that takes too long, and gives a new one the same work, with the questions to skip.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache

import browser_host

Oracle = Callable[[str], str]


@lru_cache(maxsize=1)
def _made(make: Callable[[str], Oracle], source: str) -> Oracle:
    return make(source)


def ask_apart(make: Callable[[str], Oracle], source: str, question: str, seconds: float) -> str:
    oracle = _made(make, source)
    if browser_host.isTooSlow(question):
        raise TimeoutError
    browser_host.startClock(question, seconds)
    try:
        return oracle(question)
    finally:
        browser_host.stopClock()
