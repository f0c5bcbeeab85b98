"""Each analysis, and the shapes, on disk. It is disposable: whatever is wrong with an entry makes it a miss."""

from __future__ import annotations

import os
import pickle
import sys
from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from dataclasses import replace
from hashlib import sha256
from importlib import metadata
from io import FileIO
from pathlib import Path
from typing import Any, TypeVar

from ..plugins import Plugins
from ..settings import Settings
from ..text.example import Content
from ..text.files import write_atomically
from ..text.findings import Code
from .packed import Packed
from .plugin_files import files_under, fingerprints, unwrapped

_PACKAGES = ("elementpath", "graphviz", "pygraphviz", "PyLD", "pyoxigraph", "rapidfuzz", "rdflib")
# These may come from the state of the machine, so they are tried again next time.
_PASSING = (Code.PLUGIN_FAILURE, Code.INVALID_SHAPE)
_CHECKSUM = sha256().digest_size
Value = TypeVar("Value")


class Cache:
    def __init__(self, folder: Path, settings: Settings, generation: str) -> None:
        """Nothing that another `generation` has stored is used."""
        # As a string: pathlib would take a fifth of the time that an entry does.
        self._folder = str(folder)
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
        return os.access(f"{self._folder}/{key}", os.R_OK)

    def get(self, key: str) -> Packed | None:
        packed: Packed | None = _read(f"{self._folder}/{key}", key)
        return packed

    def put(self, key: str, packed: Packed) -> None:
        if not any(fault.code in _PASSING for fault in packed.analysis.faults):
            _write(f"{self._folder}/{key}", key, packed)

    def remember(self, name: str, make: Callable[[], Value]) -> Value:
        """For a value that depends on no example."""
        path, key = f"{self._folder}.{name}", self.version + name
        value: Value | None = _read(path, key)
        if value is None:
            _write(path, key, value := make())
        return value

    def keep_only(self, keys: Collection[str]) -> None:
        with suppress(OSError):
            for path in Path(self._folder).iterdir():
                if path.name not in keys:
                    path.unlink(missing_ok=True)


def _bytes_of(path: str) -> bytes:
    with FileIO(path) as stream:
        return stream.read()


def _read(path: str, key: str) -> Any:
    try:
        data = _bytes_of(path)
    except OSError:
        return None
    return pickle.loads(data[_CHECKSUM:]) if data[:_CHECKSUM] == _checksum(key, data[_CHECKSUM:]) else None


def _write(path: str, key: str, value: object) -> None:
    data = pickle.dumps(value)
    with suppress(OSError):
        write_atomically(Path(path), _checksum(key, data) + data)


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
    for path in sorted(path for path in files_under(str(Path(__file__).parents[1])) if path.endswith((".py", ".tsv"))):
        with suppress(OSError):
            yield _bytes_of(path)
    yield from fingerprints(functions)


def _release(package: str) -> str:
    """Its whole description, which has its version. To parse that out would take longer than to hash it all."""
    distribution = metadata.distribution(package)
    return distribution.read_text("METADATA") or distribution.version
