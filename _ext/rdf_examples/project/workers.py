"""Get each example's analysis the quickest way: from the cache, from another core, or here."""

from __future__ import annotations

import os
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from ..analysis.criteria import Criteria
from ..analysis.result import Output
from ..machine.cores import spare_cores
from ..sources.example import Content
from ..views.diagram.colours import foreseen_classes
from .cache import Cache, Packed, pack

if TYPE_CHECKING:
    from concurrent.futures import Future, ProcessPoolExecutor

    from ..analysis.analyser import Analyser

# Each worker imports the libraries for itself, so past this many they cost more than they save.
_MOST_WORKERS = 4
_BATCH = 6
_BATCHES_AHEAD = 3
_WORTH_A_WORKER = 12

# Set in a worker only. It is inherited by the fork, since plug-ins' functions may not be picklable.
_inherited: Analyses


@dataclass
class _Job:
    """An example that is not in the cache."""

    content: Content
    # Colours need the classes of every example before a page is written. If they cannot be foreseen, it is urgent.
    foreseen: tuple[str, ...] | None
    # The answer to its whole batch, once that is sent.
    future: Future[dict[str, Packed]] | None = None


class Analyses:
    def __init__(self, criteria: Criteria, cache: Cache, output: Output, *, runs_beside_writing: bool = False) -> None:
        self.criteria, self.cache, self.output = criteria, cache, output
        self.runs_beside_writing = runs_beside_writing
        # How many examples were not in the cache.
        self.analysed = 0
        self._pool: ProcessPoolExecutor | None = None
        # The unfinished examples, by key.
        self._queue: dict[str, _Job] = {}
        self._done: dict[str, Packed] = {}

    def start(self, contents: Iterable[Content], *, has_more: bool = False) -> None:
        """Have worker processes begin on these examples while this process does something else."""
        for content in contents:
            key = self.cache.key(content)
            if key not in self._queue and not self.cache.has(key):
                self._queue[key] = _Job(content, self._foresee(content))
        if self._pool is None and len(self._queue) >= (1 if self.runs_beside_writing else _WORTH_A_WORKER):
            self._pool = _new_pool(self)
        unsent = [job for job in self._queue.values() if not job.future]
        self._send([job for job in unsent if job.foreseen is None])
        # Few are sent while more may come, so that an urgent one does not wait behind all the rest.
        room = max(_BATCHES_AHEAD * _workers() - self._running(), 0) * _BATCH if has_more else None
        self._send([job for job in unsent if job.foreseen is not None][:room])

    def _foresee(self, content: Content) -> tuple[str, ...] | None:
        if not (self.runs_beside_writing and spare_cores()):
            return None
        return foreseen_classes(content, self.criteria.settings, self.criteria.hierarchy)

    def _send(self, jobs: Sequence[_Job]) -> None:
        for start in range(0, len(jobs), _BATCH):
            batch = jobs[start : start + _BATCH]
            try:
                future = self._pool.submit(_work, [job.content for job in batch]) if self._pool else None
            except (OSError, RuntimeError):  # No process could be started, or one has died.
                return
            for job in batch:
                job.future = future

    def _running(self) -> int:
        return sum(not future.done() for future in {job.future for job in self._queue.values() if job.future})

    @property
    def is_busy(self) -> bool:
        return bool(self._running())

    def classes(self, content: Content) -> tuple[str, ...]:
        job = self._queue.get(self.cache.key(content))
        return job.foreseen if job and job.foreseen is not None else self.get(content).classes

    def get(self, content: Content) -> Packed:
        """Return an example's analysis, made in this process if neither a worker nor the cache has it."""
        if (key := self.cache.key(content)) not in self._done:
            job = self._queue.pop(key, None)
            from_worker = job.future.result()[key] if job and job.future and not job.future.exception() else None
            cached = None if from_worker else self.cache.get(key)
            self._done[key] = from_worker or cached or self.analyse(content)
            self.analysed += not cached
        return self._done[key]

    def finish(self, contents: Collection[Content]) -> None:
        """Complete the analyses of the site's examples, and remove all others from the cache."""
        try:
            for content in contents:
                self.get(content)
        finally:
            self.stop()
        self.cache.keep_only(set(map(self.cache.key, contents)))

    def stop(self) -> None:
        if self._pool:
            self._pool.shutdown(cancel_futures=True)
        self._pool, self._queue = None, {}

    @cached_property
    def _analyser(self) -> Analyser:
        """Make the analyser on first use. With workers, the main process seldom needs one."""
        from ..analysis.analyser import Analyser

        return Analyser(self.criteria)

    def analyse(self, content: Content) -> Packed:
        packed = pack(self._analyser.analyse(content, self.output))
        self.cache.put(self.cache.key(content), packed)
        return packed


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
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def leave_with_parent() -> None:
        parent = multiprocessing.parent_process()
        assert parent
        parent.join()
        os._exit(1)

    threading.Thread(target=leave_with_parent, daemon=True).start()


def _work(contents: list[Content]) -> dict[str, Packed]:
    return {_inherited.cache.key(content): _inherited.analyse(content) for content in contents}
