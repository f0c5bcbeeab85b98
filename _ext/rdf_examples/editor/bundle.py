"""Pack what Python needs in a browser: our own source, the pure libraries, the plug-ins and the site's settings."""

from __future__ import annotations

import ast
import io
import pickle
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from importlib import metadata
from importlib.util import resolve_name
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from ..analysis.criteria import Criteria
from ..formats.jsonld.copies import Contexts
from ..formats.rdf_files import RdfFile
from ..plugins import Plugins
from ..project.plugin_files import unwrapped
from ..rdf.iris import SH
from ..sources.positions import FaultyFile
from .session import SETTINGS, Packing

_OURS = Path(__file__).parents[1]
_NOT_IN_A_BROWSER = ("cli", "sphinx", "editor/stand_ins")
_STAND_INS = {
    "pyoxigraph.py": "oxigraph.py",
    "pygraphviz.py": "graphviz.py",
    "rapidfuzz/distance.py": "distance.py",
    "rdf_examples/machine/timed_process.py": "timed_process.py",
}
_LIBRARIES = ("PyLD", "cachetools", "frozendict", "graphviz")
# The browser's Python may be newer than the build's, and never older than this.
_PROTOCOL = 4


def bundle(criteria: Criteria) -> bytes:
    """Return the zip archive. The same input gives the same bytes, with no path of this machine."""
    settings = criteria.settings
    files = {
        f"rdf_examples/{name}": path.read_bytes()
        for name, path in _files_in(_OURS)
        if not name.startswith(_NOT_IN_A_BROWSER) and path.suffix in (".py", ".tsv")
    }
    files |= {name: (_OURS / "editor/stand_ins" / ours).read_bytes() for name, ours in _STAND_INS.items()}
    # PyLD imports lxml to read JSON-LD out of HTML, which is never asked of it.
    files |= dict.fromkeys(("lxml/__init__.py", "lxml/html.py", "rapidfuzz/__init__.py"), b"")
    plugins: list[tuple[str | None, str, bytes]] = []
    plugin_source: dict[str, bytes] = {}
    plugin_modules: set[str] = set()
    for view, function in [*((None, check) for check in settings.plugins.checks), *settings.plugins.views.items()]:
        pickled, source = _portable(function)
        plugins.append((view, view or getattr(unwrapped(function), "__name__", "a plug-in"), pickled))
        plugin_source |= source
        plugin_modules.add(str(unwrapped(function).__module__))
    files |= plugin_source
    wants_rdflib = any(b"rdflib" in data for data in _imported_source(plugin_modules, plugin_source))
    for library in _libraries(criteria, wants_rdflib=wants_rdflib):
        files.update(_library(library))
    shapes = tuple(_as_turtle(settings.shapes, settings.base))
    vocabularies = tuple(_as_turtle(settings.vocabularies, settings.base))
    labels = replace(settings.labels)  # A copy, without the translations that it has opened.
    contexts = Contexts(tuple(copy._replace(path=copy.address or "") for copy in settings.contexts.copies))
    portable = replace(
        settings, shapes=shapes, vocabularies=vocabularies, plugins=Plugins(), labels=labels, contexts=contexts
    )
    portable = replace(portable, headings={}, sheets={})  # They name columns and sheets that are not published.
    files[SETTINGS] = pickle.dumps(Packing(portable, plugins), _PROTOCOL)
    data = io.BytesIO()
    with ZipFile(data, "w") as archive:
        for name in sorted(files):
            archive.writestr(ZipInfo(name), files[name], ZIP_DEFLATED)
    return data.getvalue()


def _files_in(folder: Path) -> Iterator[tuple[str, Path]]:
    for path in folder.rglob("*"):
        name = path.relative_to(folder).as_posix()
        if path.is_file() and "__pycache__" not in name and not any(part[0] == "." for part in name.split("/")):
            yield name, path


def _as_turtle(files: tuple[RdfFile, ...], base: str) -> Iterator[RdfFile]:
    for number, file in enumerate(files):
        try:
            yield RdfFile(f"{number}/{Path(file.path).name}", file.as_turtle(base), is_turtle=True)
        except FaultyFile:  # The build has reported it, and goes without it too.
            continue


def _portable(function: Callable[..., object]) -> tuple[bytes, dict[str, bytes]]:
    """Return a function's pickle and its package's source. Both are empty for conf.py, which is never published."""
    top = str(unwrapped(function).__module__).partition(".")[0]
    file = getattr(sys.modules.get(top), "__file__", None)
    try:
        pickled = pickle.dumps(function, _PROTOCOL)
    except (pickle.PicklingError, AttributeError, TypeError):
        return b"", {}
    if not file or top in ("conf", "__main__"):
        return b"", {}
    if Path(file).name != "__init__.py":
        return pickled, {f"{top}.py": Path(file).read_bytes()}
    inside = _files_in(Path(file).parent)
    return pickled, {f"{top}/{name}": path.read_bytes() for name, path in inside if path.suffix == ".py"}


def _imported_source(modules: Iterable[str], source: Mapping[str, bytes]) -> Iterator[bytes]:
    """Yield the source of some modules and of all that they import. A plug-in's own command may need much more."""
    waiting, seen = list(modules), set[str]()
    for module in waiting:
        path = module.replace(".", "/")
        for name in {f"{path}.py", f"{path}/__init__.py"} & source.keys() - seen:
            seen.add(name)
            yield source[name]
            package = name.rpartition("/")[0].replace("/", ".")
            waiting.append(package)
            for node in ast.walk(ast.parse(source[name])):
                if isinstance(node, ast.Import):
                    waiting += [alias.name for alias in node.names]
                elif isinstance(node, ast.ImportFrom):
                    base = resolve_name("." * node.level + (node.module or ""), package)
                    waiting += [base, *(f"{base}.{alias.name}" for alias in node.names)]


def _libraries(criteria: Criteria, *, wants_rdflib: bool) -> Iterator[str]:
    """Yield the libraries to pack. The large ones go only to a site that uses them."""
    graph = criteria.shapes.graph
    yield from _LIBRARIES
    if graph.by_value(SH + "pattern"):
        yield "elementpath"
    if wants_rdflib:
        yield from ("rdflib", "pyparsing")


def _library(name: str) -> Iterator[tuple[str, bytes]]:
    for file in metadata.files(name) or ():
        is_about_it = ".dist-info" in file.parts[0] and file.name.upper().startswith(("METADATA", "LICEN"))
        if file.parts[0] != ".." and (file.suffix == ".py" or is_about_it):
            yield file.as_posix(), file.read_binary()
