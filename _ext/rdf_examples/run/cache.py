"""Analyses on disk, a file each. It is disposable: whatever is wrong with an entry makes it a miss."""

from __future__ import annotations

import inspect
import os
import pickle
import sys
from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from hashlib import sha256
from importlib import metadata
from pathlib import Path

from ..plugins import Plugins
from ..settings import Settings
from ..text.example import Content
from ..text.files import write_atomically
from ..text.findings import Code
from .packed import Packed

_PACKAGES = ("elementpath", "graphviz", "pygraphviz", "PyLD", "pyoxigraph", "rapidfuzz", "rdflib")
# These may come from the state of the machine, so they are tried again next time.
_PASSING = (Code.PLUGIN_FAILURE, Code.INVALID_SHAPE)
_CHECKSUM = sha256().digest_size


class Cache:
    def __init__(self, folder: Path, settings: Settings) -> None:
        self.folder = folder
        self._keys: dict[Content, str] = {}
        self._everything_else = sha256()
        for part in _inputs(settings):
            self._everything_else.update(sha256(part).digest())

    def key(self, content: Content) -> str:
        if content not in self._keys:
            digest = self._everything_else.copy()
            digest.update(repr(content).encode())
            self._keys[content] = digest.hexdigest()[:40]
        return self._keys[content]

    def has(self, key: str) -> bool:
        return os.access(self.folder / key, os.R_OK)

    def get(self, key: str) -> Packed | None:
        try:
            data = (self.folder / key).read_bytes()
        except OSError:
            return None
        if data[:_CHECKSUM] != _checksum(key, data[_CHECKSUM:]):
            return None
        packed: Packed = pickle.loads(data[_CHECKSUM:])
        return packed

    def put(self, key: str, packed: Packed) -> None:
        if not any(fault.code in _PASSING for fault in packed.analysis.faults):
            data = pickle.dumps(packed)
            with suppress(OSError):
                write_atomically(self.folder / key, _checksum(key, data) + data)

    def keep_only(self, keys: Collection[str]) -> None:
        with suppress(OSError):
            for path in self.folder.iterdir():
                if path.name not in keys:
                    path.unlink(missing_ok=True)


def _checksum(key: str, data: bytes) -> bytes:
    return sha256(key.encode() + data).digest()


def _inputs(settings: Settings) -> Iterator[bytes]:
    """All that an analysis depends on besides its example. Our own code is the cache's version."""
    plugins = settings.plugins
    versions = [sys.version, *map(metadata.version, _PACKAGES)]
    functions = [unwrapped(function) for function in (*plugins.checks, *plugins.views.values())]
    names = [getattr(function, "__qualname__", type(function).__qualname__) for function in functions]
    yield repr(
        (versions, replace(settings, plugins=Plugins()), names, list(plugins.views), plugins.dependencies)
    ).encode()
    ours = Path(__file__).parents[1]
    paths = [*ours.rglob("*.py"), *(ours / "vocabularies").rglob("*.tsv")]
    for path in sorted({*paths, *(path for function in functions for path in _sources(function))}):
        with suppress(OSError):
            yield path.read_bytes()


def unwrapped(function: Callable[..., object]) -> Callable[..., object]:
    return unwrapped(function.func) if isinstance(function, partial) else inspect.unwrap(function)


def _sources(function: Callable[..., object]) -> list[Path]:
    """The file that defines a plug-in's function, and the rest of its package."""
    code = getattr(function, "__code__", None) or getattr(type(function).__call__, "__code__", None)
    package = sys.modules.get(str(function.__module__).partition(".")[0])
    others = [path for folder in getattr(package, "__path__", ()) for path in Path(folder).rglob("*.py")]
    return [Path(code.co_filename), *others] if code else others
