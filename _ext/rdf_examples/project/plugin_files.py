"""Find the files that a plug-in's results may depend on, as far as its source tells."""

from __future__ import annotations

import inspect
import os
import re
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import partial
from importlib.util import find_spec
from pathlib import Path

from ..sources.files import is_built_site

# Parsing every module would slow each build. A false match only causes a needless analysis.
_IMPORT = re.compile(r"^[ \t]*(?:from[ \t]+(\w+)[\w.]*[ \t]+import\b|import[ \t]+([^#;\n]+))", re.MULTILINE)
_NAME = re.compile(r"""["']([\w./-]{1,200})(?=["'])""")
_INSTALLED = {"site-packages", "dist-packages"}
_OURS = __name__.partition(".")[0]
# Above this, in bytes, a file is known by its size and time.
_WORTH_READING = 1 << 20


def unwrapped(function: Callable[..., object]) -> Callable[..., object]:
    return unwrapped(function.func) if isinstance(function, partial) else inspect.unwrap(function)


def fingerprints(functions: Iterable[Callable[..., object]]) -> Iterator[bytes]:
    """Yield a fingerprint of each function's file or package, of its imports, and of the data files that it names."""
    files = _Dependencies()
    for function in functions:
        code = getattr(function, "__code__", None) or getattr(type(function).__call__, "__code__", None)
        files.add_module(str(function.__module__).partition(".")[0], is_plugin=True)
        if code:
            files.add(Path(code.co_filename))
    for path, fingerprint in sorted(files.found.items()):
        yield os.fsencode(path.name)
        yield fingerprint


def files_under(top: Path) -> Iterator[Path]:
    for folder, inner, names in os.walk(top):
        wanted = (name for name in inner if name != "__pycache__" and name[0] != ".")
        inner[:] = [name for name in wanted if not is_built_site(Path(folder, name))]
        yield from (Path(folder, name) for name in names if name[0] != ".")


class _Dependencies:
    def __init__(self) -> None:
        self.found: dict[Path, bytes] = {}
        self._listings: dict[Path, set[str]] = {}
        self._modules: set[tuple[str, bool]] = set()

    def add_module(self, name: str, *, is_plugin: bool = False) -> None:
        if name == _OURS or name in sys.stdlib_module_names or (name, is_plugin) in self._modules:
            return
        self._modules.add((name, is_plugin))
        try:
            spec = find_spec(name)
        except (ImportError, ValueError):
            return
        origins = [Path(spec.origin)] if spec and spec.origin and spec.has_location else []
        folders = [Path(folder) for folder in spec.submodule_search_locations or ()] if spec else []
        if is_plugin or not any(_INSTALLED & set(place.parts) for place in [*origins, *folders]):
            for path in [path for folder in folders for path in files_under(folder)] or origins:
                self.add(path)
            return
        for path in origins:  # A library changes only when it is reinstalled, which renews its first file too.
            with suppress(OSError):
                self.found.setdefault(path, _size_and_time(path))

    def add(self, path: Path) -> None:
        with suppress(OSError):
            if path not in self.found and path.is_file():
                is_small = path.stat().st_size <= _WORTH_READING
                self.found[path] = content = path.read_bytes() if is_small else _size_and_time(path)
                if path.suffix == ".py":
                    self._follow(path.parent, content.decode(errors="replace"))

    def _follow(self, folder: Path, source: str) -> None:
        for package, modules in _IMPORT.findall(source):
            for name in re.findall(r"(?:^|,)\s*(\w+)", package or modules):
                self.add_module(name)
        if folder not in self._listings:
            self._listings[folder] = {"..", ".", *(path.name for path in folder.iterdir())}
        names = set(_NAME.findall(source))
        for path in (folder / name for name in names if name.partition("/")[0] in self._listings[folder]):
            # As in: here / "data" / "terms.csv"
            for named in [path / name for name in names if name[0] != "/"] if path.is_dir() else [path]:
                self.add(Path(os.path.normpath(named)))


def _size_and_time(path: Path) -> bytes:
    status = path.stat()
    return f"{status.st_size} {status.st_mtime_ns}".encode()
