"""For work that makes millions of objects: keep the collector out of it, and tell when memory has run out."""

import errno
import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def collector_paused() -> Iterator[None]:
    """Pause the garbage collector, which would scan every token and triple repeatedly as a large graph is read."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def is_out_of_memory(error: BaseException | None) -> bool:
    """Tell whether memory ran out. That may also show as a library that fails to load, or a failure with no reason."""
    signs = ("failed to map segment", "can't start new thread", "without exception set", "without setting an exception")
    while error:
        if isinstance(error, MemoryError) or (isinstance(error, OSError) and error.errno == errno.ENOMEM):
            return True
        if isinstance(error, ImportError | RuntimeError | SystemError) and any(sign in str(error) for sign in signs):
            return True
        error = error.__context__
    return False


def raise_if_out_of_memory(error: BaseException) -> None:
    """Raise MemoryError if that is the cause, so that the caller does not report it as a fault in an example."""
    if is_out_of_memory(error):
        raise MemoryError from error
