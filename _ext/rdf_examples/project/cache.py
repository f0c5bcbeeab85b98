"""Each analysis, on disk. It is disposable: whatever is wrong with an entry makes it a miss."""

from __future__ import annotations

import os
import pickle
import sys
from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cache
from hashlib import sha256
from importlib import metadata
from pathlib import Path

from ..findings import Code
from ..plugins import Plugins
from ..settings import Settings
from ..sources.example import Content
from ..sources.files import write_atomically
from .packed import Packed
from .plugin_files import files_under, fingerprints, unwrapped

_PACKAGES = ("elementpath", "graphviz", "pygraphviz", "PyLD", "pyoxigraph", "rapidfuzz", "rdflib")
# These may come from the state of the machine, so they are tried again next time.
_PASSING = (Code.PLUGIN_FAILURE, Code.INVALID_SHAPE)
_CHECKSUM = sha256().digest_size


class Cache:
    def __init__(self, folder: Path, settings: Settings, generation: str) -> None:
        """Nothing that another `generation` has stored is used."""
        self._folder = folder
        self._keys: dict[Content, str] = {}
        self._everything_else = sha256(generation.encode())
        for part in _inputs(settings):
            self._everything_else.update(sha256(part).digest())

    @property
    def version(self) -> str:
        """It changes with all that an analysis depends on besides its example."""
        return self._everything_else.hexdigest()

    def key(self, content: Content) -> str:
        if content not in self._keys:
            digest = self._everything_else.copy()
            digest.update(repr(content).encode())
            self._keys[content] = digest.hexdigest()[:40]
        return self._keys[content]

    def has(self, key: str) -> bool:
        return os.access(self._folder / key, os.R_OK)

    def get(self, key: str) -> Packed | None:
        try:
            data = (self._folder / key).read_bytes()
        except OSError:
            return None
        checksum, pickled = data[:_CHECKSUM], data[_CHECKSUM:]
        return pickle.loads(pickled) if checksum == _checksum(key, pickled) else None

    def put(self, key: str, packed: Packed) -> None:
        if not any(fault.code in _PASSING for fault in packed.analysis.faults):
            pickled = pickle.dumps(packed)
            with suppress(OSError):
                write_atomically(self._folder / key, _checksum(key, pickled) + pickled)

    def keep_only(self, keys: Collection[str]) -> None:
        with suppress(OSError):
            for path in self._folder.iterdir():
                if path.name not in keys:
                    path.unlink(missing_ok=True)


def _checksum(key: str, data: bytes) -> bytes:
    return sha256(key.encode() + data).digest()


def _inputs(settings: Settings) -> Iterator[bytes]:
    """All that an analysis depends on besides its example. Our own code is the cache's version."""
    plugins = settings.plugins
    versions = [sys.version, *map(_release, _PACKAGES)]
    functions = [unwrapped(function) for function in (*plugins.checks, *plugins.views.values())]
    names = [getattr(function, "__qualname__", type(function).__qualname__) for function in functions]
    yield repr(
        (versions, replace(settings, plugins=Plugins()), names, list(plugins.views), plugins.dependencies)
    ).encode()
    yield _our_code()
    yield from fingerprints(functions)


@cache  # A process goes on running the code that it has imported, whatever happens to the files.
def _our_code() -> bytes:
    digest = sha256()
    for path in sorted(path for path in files_under(Path(__file__).parents[1]) if path.suffix in (".py", ".tsv")):
        with suppress(OSError):
            digest.update(sha256(path.read_bytes()).digest())
    return digest.digest()


def _release(package: str) -> str:
    """Its whole description, which has its version. To parse that out would take longer than to hash it all."""
    distribution = metadata.distribution(package)
    return distribution.read_text("METADATA") or distribution.version
