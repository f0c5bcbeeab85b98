"""Get each example's analysis the quickest way: from the cache, from another core, or here."""

from __future__ import annotations

import gc
import os
import sys
from collections.abc import Iterable
from typing import TYPE_CHECKING

from ..analysis import Analyser, Output
from ..text.example import Content
from .cache import Cache
from .packed import Packed, pack

if TYPE_CHECKING:
    from concurrent.futures import Future, ProcessPoolExecutor

# Each worker imports the libraries for itself, so past this many they cost more than they save.
_MOST_WORKERS = 4
_BATCH = 6
_WORTH_A_WORKER = 12

Batch = dict[str, Content]

# Set in a worker only. It is inherited by the fork, since plug-ins' functions may not be picklable.
_inherited: Analyses


class Analyses:
    def __init__(self, analyser: Analyser, cache: Cache, output: Output) -> None:
        self.analyser, self.cache, self.output = analyser, cache, output
        # How many examples were not in the cache.
        self.analysed = 0
        self._pool: ProcessPoolExecutor | None = None
        self._sent: list[tuple[Batch, Future[dict[str, Packed]]]] = []
        self._waiting: Batch = {}
        self._asked: set[str] = set()

    def start(self, contents: Iterable[Content]) -> None:
        """Have other cores begin on these while this process does something else."""
        for content in contents:
            key = self.cache.key(content)
            if key not in self._asked and not self.cache.has(key):
                self._asked.add(key)
                self._waiting[key] = content
        if self._pool is None and len(self._waiting) >= _WORTH_A_WORKER:
            self._pool = _new_pool(self)
        while self._pool and self._waiting:
            batch = {key: self._waiting.pop(key) for key in list(self._waiting)[:_BATCH]}
            try:
                self._sent.append((batch, self._pool.submit(_work, batch)))
            except (OSError, RuntimeError):  # No process could be started, or one has died.
                return

    def finish(self, contents: Iterable[Content]) -> dict[Content, Packed]:
        """Whatever a worker or the cache fails to give is analysed here."""
        keys = {content: self.cache.key(content) for content in contents}
        done: dict[str, Packed] = {}
        try:
            self.start(keys)
            # The workers go through the queue from its front, and this process from its back.
            for batch, future in reversed(self._sent):
                if future.cancel():
                    done |= self.analyse(batch)
                elif future.exception() is None:
                    done |= future.result()
        finally:
            self.stop()
        self.analysed = len(done)
        for content, key in keys.items():
            if key not in done:
                cached = self.cache.get(key)
                self.analysed += cached is None
                done |= {key: cached} if cached else self.analyse({key: content})
        self.cache.keep_only(set(keys.values()))
        return {content: done[key] for content, key in keys.items()}

    def stop(self) -> None:
        if self._pool:
            self._pool.shutdown(cancel_futures=True)
        self._pool, self._sent, self._waiting = None, [], {}

    def analyse(self, batch: Batch) -> dict[str, Packed]:
        results = {}
        for key, content in batch.items():
            results[key] = pack(self.analyser.analyse(content, self.output))
            self.cache.put(key, results[key])
        return results


def _new_pool(analyses: Analyses) -> ProcessPoolExecutor | None:
    """Only Linux forks safely, and a fresh interpreter would cost most of the gain."""
    import multiprocessing
    from concurrent.futures import ProcessPoolExecutor

    spare_cores = len(os.sched_getaffinity(0)) - 1 if sys.platform == "linux" else 0
    if not spare_cores or multiprocessing.current_process().daemon:
        return None
    try:
        fork = multiprocessing.get_context("fork")
        return ProcessPoolExecutor(min(spare_cores, _MOST_WORKERS), fork, _become_worker, (analyses,))
    except (OSError, NotImplementedError):  # Some sandboxes have no semaphores.
        return None


def _become_worker(analyses: Analyses) -> None:
    import multiprocessing
    import signal
    import threading

    global _inherited
    _inherited = analyses
    gc.freeze()  # Collecting the parent's objects would take time, and copy the memory that they are in.
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def leave_with_parent() -> None:
        parent = multiprocessing.parent_process()
        assert parent
        parent.join()
        os._exit(1)

    threading.Thread(target=leave_with_parent, daemon=True).start()


def _work(batch: Batch) -> dict[str, Packed]:
    return _inherited.analyse(batch)
