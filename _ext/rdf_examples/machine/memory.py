"""For work that makes millions of objects: keep the collector out of it, and tell when memory has run out."""

import errno
import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def collector_paused() -> Iterator[None]:
    """Otherwise it goes through every token and triple so far, again and again, as a large graph is read."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def is_out_of_memory(error: BaseException | None) -> bool:
    """It has other forms than MemoryError: a library cannot be loaded, or compiled code fails with no reason."""
    signs = ("failed to map segment", "can't start new thread", "without exception set", "without setting an exception")
    while error:
        if isinstance(error, MemoryError) or (isinstance(error, OSError) and error.errno == errno.ENOMEM):
            return True
        if isinstance(error, ImportError | RuntimeError | SystemError) and any(sign in str(error) for sign in signs):
            return True
        error = error.__context__
    return False


def raise_if_out_of_memory(error: BaseException) -> None:
    """For code that turns any exception into a finding. This one is no fault of the example's."""
    if is_out_of_memory(error):
        raise MemoryError from error
