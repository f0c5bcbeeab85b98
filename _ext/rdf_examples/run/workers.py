"""Get each example's analysis the quickest way: from the cache, from another core, or here."""

from __future__ import annotations

import gc
import os
from collections.abc import Collection, Iterable
from functools import cached_property
from itertools import islice
from typing import TYPE_CHECKING

from ..analysis.criteria import Criteria
from ..analysis.result import Output
from ..rdf.cores import spare_cores
from ..rdf.memory import collector_paused
from ..text.example import Content
from ..views.classes import foreseen_classes
from .cache import Cache
from .packed import Packed, pack

if TYPE_CHECKING:
    from concurrent.futures import Future, ProcessPoolExecutor

    from ..analysis.analyser import Analyser

# Each worker imports the libraries for itself, so past this many they cost more than they save.
_MOST_WORKERS = 4
_BATCH = 6
_BATCHES_AHEAD = 3
_WORTH_A_WORKER = 12
# In seconds. Our first analysis has to import the libraries, so a short wait is cheaper.
_PATIENCE = 0.15

Batch = dict[str, Content]

# Set in a worker only. It is inherited by the fork, since plug-ins' functions may not be picklable.
_inherited: Analyses


class Analyses:
    def __init__(self, criteria: Criteria, cache: Cache, output: Output, *, runs_beside_writing: bool = False) -> None:
        self.criteria, self.cache, self.output = criteria, cache, output
        self.runs_beside_writing = runs_beside_writing
        # How many examples were not in the cache.
        self.analysed = 0
        self._pool: ProcessPoolExecutor | None = None
        self._sent: dict[str, tuple[Batch, Future[dict[str, Packed]]]] = {}
        self._done: dict[str, Packed] = {}
        self._running: list[Future[dict[str, Packed]]] = []
        # Not sent yet. Writing cannot begin without the urgent ones.
        self._urgent: Batch = {}
        self._waiting: Batch = {}
        self._foreseen: dict[str, tuple[str, ...]] = {}
        self._asked: set[str] = set()

    def start(self, contents: Iterable[Content], *, has_more: bool = False) -> None:
        """Have other cores begin on these while this process does something else."""
        for content in contents:
            key = self.cache.key(content)
            if key not in self._asked and not self.cache.has(key):
                self._asked.add(key)
                (self._waiting if self._foresee(key, content) else self._urgent)[key] = content
        worth_a_worker = 1 if self.runs_beside_writing else _WORTH_A_WORKER
        if self._pool is None and len(self._urgent) + len(self._waiting) >= worth_a_worker:
            self._pool = _new_pool(self)
        try:
            while self._pool and self._urgent:
                self._send(self._pool, self._urgent)
            # The queue is kept short while more may come, so that an urgent one does not wait behind all the rest.
            while self._pool and self._waiting and not (has_more and self._has_enough_to_do()):
                self._send(self._pool, self._waiting)
        except (OSError, RuntimeError):  # No process could be started, or one has died.
            return

    def _foresee(self, key: str, content: Content) -> bool:
        """Whether its classes are known without it. Colours need those of every example before a page is written."""
        if self.runs_beside_writing and spare_cores():
            classes = foreseen_classes(content, self.criteria.settings, self.criteria.hierarchy)
            self._foreseen |= {} if classes is None else {key: classes}
        return key in self._foreseen

    def _send(self, pool: ProcessPoolExecutor, queue: Batch) -> None:
        batch = {key: queue.pop(key) for key in list(islice(queue, _BATCH))}
        self._running.append(future := pool.submit(_work, batch))
        self._sent |= dict.fromkeys(batch, (batch, future))

    def _has_enough_to_do(self) -> bool:
        self._running = [future for future in self._running if not future.done()]
        return len(self._running) >= _BATCHES_AHEAD * _workers()

    @property
    def is_busy(self) -> bool:
        # The last to be sent is nearly always the last to be done, so this is seldom a long search.
        return not all(future.done() for future in reversed(self._running))

    def classes(self, content: Content) -> tuple[str, ...]:
        foreseen = self._foreseen.get(self.cache.key(content))
        return self.get(content).classes if foreseen is None else foreseen

    def get(self, content: Content) -> Packed:
        """Whatever a worker or the cache fails to give is analysed here."""
        if (key := self.cache.key(content)) in self._sent:
            self._collect(*self._sent[key])
        if key not in self._done:
            if cached := self.cache.get(key):
                self._done[key] = cached
            else:
                self._keep(self.analyse({key: content}))
        return self._done[key]

    def _collect(self, batch: Batch, future: Future[dict[str, Packed]]) -> None:
        from concurrent.futures import wait

        if future.cancel():
            self._keep(self.analyse(batch))
        else:
            # The workers go through the queue from its front. If they keep us waiting, we take from its back.
            while not wait([future], _PATIENCE).done:
                while not future.done() and (last := self._last_not_begun()):
                    self._collect(*last)
            self._keep({} if future.exception() else future.result())
        for key in batch:
            self._sent.pop(key, None)

    def _last_not_begun(self) -> tuple[Batch, Future[dict[str, Packed]]] | None:
        last = next(reversed(self._sent.values()))
        return None if last[1].running() or last[1].done() else last

    def _keep(self, results: dict[str, Packed]) -> None:
        self._done |= results
        self.analysed += len(results)

    def finish(self, contents: Collection[Content]) -> None:
        """With every example of the site. The cache keeps no other."""
        try:
            for content in contents:
                self.get(content)
        finally:
            self.stop()
        self.cache.keep_only(set(map(self.cache.key, contents)))

    def dismiss_idle_workers(self) -> None:
        """Once every example has been started. They give back their memory, and their results stay to be collected."""
        if self._pool and not self.is_busy:
            self._pool.shutdown(wait=False)
            self._pool = None

    def stop(self) -> None:
        if self._pool:
            self._pool.shutdown(cancel_futures=True)
        self._pool, self._sent, self._running, self._urgent, self._waiting = None, {}, [], {}, {}

    @cached_property
    def _analyser(self) -> Analyser:
        """With workers, the main process seldom needs one."""
        with collector_paused():
            from ..analysis.analyser import Analyser

        return Analyser(self.criteria)

    def analyse(self, batch: Batch) -> dict[str, Packed]:
        results = {}
        for key, content in batch.items():
            results[key] = pack(self._analyser.analyse(content, self.output))
            self.cache.put(key, results[key])
        return results


def _workers() -> int:
    return min(spare_cores(), _MOST_WORKERS)


def _new_pool(analyses: Analyses) -> ProcessPoolExecutor | None:
    import multiprocessing
    from concurrent.futures import ProcessPoolExecutor

    if not spare_cores() or multiprocessing.current_process().daemon:
        return None
    try:
        fork = multiprocessing.get_context("fork")
        return ProcessPoolExecutor(_workers(), fork, _become_worker, (analyses,))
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
