"""Show that a long run is alive. A short one shows nothing."""

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, TypeVar

from tqdm import tqdm

Item = TypeVar("Item")
# In seconds. A log keeps every update, so it gets fewer.
ON_TERMINAL, IN_LOG = 0.5, 20.0


def progress(items: Sequence[Item], doing: str, unit: str) -> Iterable[Item]:
    return tqdm(items, doing, unit=unit, **_pace())


@contextmanager
def byte_progress(total: int, doing: str) -> Iterator[Callable[[int], object]]:
    """Show a progress bar, and yield a function to call with each number of bytes read."""
    with tqdm(desc=doing, total=total, unit="B", unit_scale=True, **_pace()) as bar:
        yield bar.update


def _pace() -> dict[str, Any]:
    pause = ON_TERMINAL if sys.stderr.isatty() else IN_LOG
    return {"delay": pause, "mininterval": pause, "maxinterval": 2 * pause, "leave": False}
