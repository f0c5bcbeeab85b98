"""Store analyses, compressed and on disk. The cache is disposable: any damaged entry counts as a miss."""

from __future__ import annotations

import os
import pickle
import sys
import zlib
from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from hashlib import sha256
from importlib import metadata
from pathlib import Path

from ..analysis.result import Analysis
from ..findings import Code
from ..plugins import Plugins
from ..settings import Settings
from ..sources.example import Content
from ..sources.files import write_atomically
from ..views.finished import Views
from .plugin_files import fingerprints, unwrapped

_PACKAGES = ("elementpath", "graphviz", "pygraphviz", "PyLD", "pyoxigraph", "rapidfuzz", "rdflib")
# These may come from the state of the machine, so they are tried again next time.
_TRANSIENT = (Code.PLUGIN_FAILURE, Code.INVALID_SHAPE)
_CHECKSUM = sha256().digest_size


@dataclass(frozen=True)
class Packed:
    """An analysis as it is kept during a build. The views, which are most of it, are compressed."""

    # Without its views.
    analysis: Analysis
    # What every build needs to know of the views, even for a page that it does not write.
    classes: tuple[str, ...]
    downloads: dict[str, str]
    suffixes: tuple[str, ...]
    compressed: bytes

    @property
    def views(self) -> Views:
        return _unpack(self.compressed)


def pack(analysis: Analysis) -> Packed:
    views = analysis.views
    assert views
    downloads = {"turtle": ".ttl"} if views.has_turtle else {}
    if views.jsonld:
        downloads["jsonld"] = ".jsonld"
    if views.drawing:
        downloads["svg"] = ".svg"
    suffixes = (*downloads.values(), *(suffix for view in views.added.values() for suffix in view.files))
    downloads |= {name: next(iter(view.files)) for name, view in views.added.items() if view.files}
    classes = views.drawing.classes if views.drawing else ()
    return Packed(replace(analysis, views=None), classes, downloads, suffixes, zlib.compress(pickle.dumps(views), 1))


@lru_cache(maxsize=1)
def _unpack(compressed: bytes) -> Views:
    views: Views = pickle.loads(zlib.decompress(compressed))
    return views


class Cache:
    def __init__(self, folder: Path, settings: Settings, generation: str) -> None:
        """Open the cache, ignoring whatever another `generation` has stored."""
        self._folder = folder
        self._keys: dict[Content, str] = {}
        self._everything_else = sha256(generation.encode())
        for part in _inputs(settings):
            self._everything_else.update(sha256(part).digest())

    @property
    def version(self) -> str:
        """Return a digest of everything that an analysis depends on besides its example."""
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
        if packed.analysis.is_repeatable and not any(fault.code in _TRANSIENT for fault in packed.analysis.faults):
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
    """Yield everything that an analysis depends on besides its example, including our own code."""
    plugins = settings.plugins
    versions = [sys.version, *map(_release, _PACKAGES)]
    functions = [unwrapped(function) for function in (*plugins.checks, *plugins.views.values())]
    names = [getattr(function, "__qualname__", type(function).__qualname__) for function in functions]
    without_plugins = replace(settings, plugins=Plugins())
    yield repr((versions, without_plugins, names, list(plugins.views), plugins.dependencies)).encode()
    yield _our_code()
    yield from fingerprints(functions)


@cache  # A process goes on running the code that it has imported, whatever happens to the files.
def _our_code() -> bytes:
    digest = sha256()
    top = Path(__file__).parents[1]
    for path in sorted([*top.rglob("*.py"), *top.rglob("*.tsv")], key=str):
        with suppress(OSError):
            digest.update(sha256(path.read_bytes()).digest())
    return digest.digest()


def _release(package: str) -> str:
    """Return a package's whole metadata, which has its version. Parsing that out would take longer than hashing it."""
    distribution = metadata.distribution(package)
    return distribution.read_text("METADATA") or distribution.version
