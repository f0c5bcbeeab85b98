"""Put questions to compiled code that cannot be interrupted. It runs in a process of its own, which can be ended."""

from __future__ import annotations

import atexit
import faulthandler
import os
import pickle
import signal
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress

Oracle = Callable[[str], str]

# Not multiprocessing: it would run the main script again, and a worker may not be allowed to use it.
_START = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import _serve; _serve()"


def ask_apart(make: Callable[[str], Oracle], source: str, question: str, seconds: float) -> str:
    """Return `make(source)(question)`. What is made is kept for the next question, and only the question is timed.

    Raise TimeoutError, or another OSError if the process cannot be started or crashes.
    """
    asker = os.getpid(), threading.get_ident()
    helper = _helpers.pop(asker, None) or _Helper()
    try:
        answer = helper.ask(make, source, question, seconds)
    except BaseException:
        helper.end()
        raise
    _helpers[asker] = helper
    return answer


class _Helper:
    def __init__(self) -> None:
        import subprocess  # Shapes without queries never need it.

        command = [sys.executable, "-c", _START, *map(str, sys.path)]
        self._process = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
        )
        self._made: tuple[object, str] | None = None

    def ask(self, make: Callable[[str], Oracle], source: str, question: str, seconds: float) -> str:
        if self._made != (make, source):
            self._exchange(make, source)
        self._made = make, source
        started = time.monotonic()
        try:
            return self._exchange(seconds, question)
        except OSError:
            if time.monotonic() - started >= seconds * 0.99:  # The two clocks need not tick alike.
                raise TimeoutError from None
            raise

    def _exchange(self, *request: object) -> str:
        requests, answers = self._process.stdin, self._process.stdout
        assert requests and answers
        try:
            pickle.dump(request, requests)
            requests.flush()
            answer = pickle.load(answers)
        except (OSError, EOFError, pickle.UnpicklingError):
            raise OSError("the process that ran it has stopped") from None
        return str(answer)

    def end(self) -> None:
        self._process.kill()
        with suppress(OSError), self._process:
            pass


# By process and thread. A fork must not share its parent's pipes, so it starts a helper of its own.
_helpers: dict[tuple[int, int], _Helper] = {}


@atexit.register
def _end_helpers() -> None:
    for asker in [asker for asker in _helpers if asker[0] == os.getpid()]:
        _helpers.pop(asker).end()


def _serve() -> None:
    """Answer requests until the parent process closes its pipe."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    oracle: Oracle = str
    with suppress(EOFError):
        while True:
            how, text = pickle.load(sys.stdin.buffer)
            if callable(how):
                oracle, answer = how(text), ""
            else:
                # This watchdog needs neither signals nor the interpreter's lock, so it works on every system.
                faulthandler.dump_traceback_later(how, exit=True)
                answer = oracle(text)
                faulthandler.cancel_dump_traceback_later()
            pickle.dump(answer, sys.stdout.buffer)
            sys.stdout.buffer.flush()
