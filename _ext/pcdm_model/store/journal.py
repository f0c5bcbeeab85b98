"""Remember each open transaction on disk, so that the run after a kill can roll it back and free its locks."""

import os
import re
import sys
from collections.abc import Iterator
from contextlib import suppress
from hashlib import sha256
from pathlib import Path
from typing import IO

if sys.platform != "win32":
    import fcntl

TRANSACTION_ID = re.compile(r"[A-Za-z0-9-]+")


class Journal:
    """An empty file for each open transaction, which its process keeps locked.

    If the files cannot be written, storing still works, and an abandoned transaction is left to expire.
    """

    def __init__(self, server: str) -> None:
        state = os.environ.get("XDG_STATE_HOME") or Path.home() / ".local/state"
        self._folder = Path(state, "pcdm-model", sha256(server.encode()).hexdigest()[:16])
        self._held: dict[str, IO[bytes]] = {}

    def add(self, transaction: str) -> None:
        with suppress(OSError):
            self._folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            # It gets its name only when it is locked, so that no other run takes it for abandoned.
            unlocked = self._folder / f"{transaction}.new"
            self._held[transaction] = file = unlocked.open("wb")
            if _lock(file):
                unlocked.rename(self._folder / transaction)

    def release(self, transaction: str, *, has_ended: bool) -> None:
        if file := self._held.pop(transaction, None):
            file.close()
        for name in (transaction, f"{transaction}.new") if has_ended else ():
            with suppress(OSError):
                (self._folder / name).unlink()

    def abandoned(self) -> Iterator[str]:
        """Yield the transactions that no running process holds."""
        with suppress(OSError):
            for path in sorted(self._folder.iterdir()):
                with suppress(OSError), path.open("rb") as file:
                    if TRANSACTION_ID.fullmatch(path.name) and _lock(file):
                        yield path.name


def _lock(file: IO[bytes]) -> bool:
    if sys.platform == "win32":
        return False
    try:
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError:
        return False
    return True
