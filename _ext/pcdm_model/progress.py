"""Show that a long run is alive. A short one shows nothing."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Sequence
from typing import TypeVar

from tqdm import tqdm

Item = TypeVar("Item")
# In seconds. A log keeps every update, so it gets fewer.
ON_TERMINAL, IN_LOG = 0.5, 20.0


def progress(items: Sequence[Item], doing: str, unit: str) -> Iterable[Item]:
    pause = ON_TERMINAL if sys.stderr.isatty() else IN_LOG
    return tqdm(items, doing, unit=unit, delay=pause, mininterval=pause, maxinterval=2 * pause, leave=False)
