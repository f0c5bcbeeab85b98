"""The `rdf_` settings. A bad value stops the run; it never falls back to a default."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from .dctap import files as tables
from .dctap.layout import Layout
from .dctap.prefixes import is_prefix
from .findings import clip
from .formats.jsonld.copies import Contexts, from_flags
from .formats.rdf_files import RdfFile, collect, not_rdf
from .formats.tables.headings import COLUMNS, Headings, column_named
from .formats.turtle.resolver import iri_problem
from .labels import Labels
from .plugins import Plugins
from .rdf import readback
from .rdf.well_known import WELL_KNOWN
from .sources import files
from .sources.example import DIAGRAM_FORMS, Content


class SettingError(Exception):
    """A bad setting. Its message is one line that names the setting and the fix."""


@dataclass(frozen=True)
class Settings:
    base: str = "http://example.org/"
    prefixes: Mapping[str, str] = field(default_factory=dict)
    shapes: tuple[RdfFile, ...] = ()
    headings: Headings = field(default_factory=dict)
    sheets: Mapping[str, str | None] = field(default_factory=dict)
    vocabularies: tuple[RdfFile, ...] = ()
    # The XML, JSON and table files in the folders of shapes and vocabularies that hold no RDF.
    not_rdf: tuple[str, ...] = ()
    # The local copies of the contexts that JSON-LD files refer to.
    contexts: Contexts = field(default_factory=Contexts)
    # The content of the JSON-LD context that we write with.
    context: Any = None
    colours: Mapping[str, str] = field(default_factory=dict)
    parent_properties: tuple[str, ...] | None = None
    next_properties: tuple[str, ...] | None = None
    diagram: str = "graph"
    max_cards: int = 40
    max_size: int = 128_000_000
    standalone: bool = False
    unlabelled: bool = False
    jsonld: bool = False
    closed_world: bool = False
    builtin_subclasses: bool = True
    plugins: Plugins = field(default_factory=Plugins)
    labels: Labels = field(default_factory=Labels)
    # The codes and rules that `suppress_warnings` or `--ignore` names; "*" for all.
    suppressed: tuple[str, ...] = ()
    # The command was given pages without their conf.py, so rules and views that it does not know may exist.
    site_unknown: bool = False

    @property
    def layout(self) -> Layout:
        return Layout(self.headings, self.sheets)

    @property
    def rules_unknown(self) -> bool:
        return self.site_unknown and not self.shapes

    def is_lenient(self, content: Content) -> bool:
        """Tell whether an example may take its prefixes from the pages around it."""
        return content.is_block and not content.expect and not self.standalone

    def allows_sketch(self, content: Content) -> bool:
        return self.is_lenient(content) and not content.complete

    def suppresses(self, *names: str | None) -> bool:
        """Tell whether a finding is suppressed, given its code and the id and name of its rule."""
        return any(name in self.suppressed for name in (*names, "*"))


class _ConfReader:
    """Checks and converts the values of a `conf.py` in the folder `root`."""

    def __init__(self, root: Path) -> None:
        self.root = root
        self.known_prefixes = dict(WELL_KNOWN)
        self.not_rdf: tuple[str, ...] = ()
        self.known_contexts = Contexts()
        self.known_headings: dict[str, str | None] = {}

    def iri(self, value: object) -> str:
        if not isinstance(value, str) or iri_problem(value):
            raise SettingError(f"{_show(value)} is not an absolute IRI, such as 'http://example.org/'")
        return str(value)

    def prefixes(self, value: object) -> dict[str, str]:
        found = {}
        for prefix, namespace in _mapping(value, "{'ex': 'http://example.org/'}").items():
            if not is_prefix(prefix):
                raise SettingError(f"{_show(prefix)} is not a prefix; write it without its colon, as in 'ex'")
            found[prefix] = self.iri(namespace)
        self.known_prefixes |= found
        return found

    def term(self, value: object) -> str:
        prefix, _, local = value.partition(":") if isinstance(value, str) else ("", "", "")
        if prefix in self.known_prefixes:
            return self.iri(self.known_prefixes[prefix] + local)
        if local.startswith("//") or prefix in ("urn", "tag", "info"):
            return self.iri(value)
        raise SettingError(f"{_show(value)} is neither a full IRI nor a name with a prefix from rdf_prefixes")

    def terms(self, value: object) -> tuple[str, ...]:
        if not isinstance(value, list | tuple):
            raise SettingError(f"expected a list, such as ['dcterms:isPartOf'], not {_show(value)}")
        return tuple(self.term(item) for item in value)

    def _paths(self, value: object) -> list[Path]:
        paths = value.split(",") if isinstance(value, str) else [value] if isinstance(value, Path) else value
        if not isinstance(paths, list | tuple) or not all(isinstance(path, str | Path) for path in paths):
            raise SettingError(f"expected a list of files or folders, not {_show(value)}")
        return [self.root / path for path in paths]

    def headings(self, value: object) -> Headings:
        for heading, name in _mapping(value, "{'Eigenschap': 'propertyID'}").items():
            column = column_named(name) if isinstance(name, str) else None
            if name is not None and not column:
                raise SettingError(f"{_show(name)} is not a column; map a heading to None or to {', '.join(COLUMNS)}")
            self.known_headings[heading] = column
        return self.known_headings

    def sheets(self, value: object) -> dict[str, str | None]:
        classes = _mapping(value, "{'Books': 'bibo:Book'}")
        for name in classes.values():
            if name is not None and not (isinstance(name, str) and ":" in name):
                raise SettingError(f"expected a class, such as 'bibo:Book', or None, not {_show(name)}")
        return classes

    def shapes(self, value: object) -> tuple[RdfFile, ...]:
        paths = self._paths(value)
        found = read_shapes_files(paths, self.known_contexts.within([self.root]), self.known_headings)
        self.not_rdf += not_rdf(paths, self.known_contexts) + tables.other_tables(paths, found)
        return found

    def vocabularies(self, value: object) -> tuple[RdfFile, ...]:
        found = read_rdf_files(paths := self._paths(value), self.known_contexts.within([self.root]))
        self.not_rdf += not_rdf(paths, self.known_contexts)
        return found

    def contexts(self, value: object) -> Contexts:
        paths = _mapping(value, "{'https://schema.org/': 'contexts/schema.jsonld'}")
        for path in paths.values():
            if not isinstance(path, str | Path):
                raise SettingError(f"expected the path of a local file, not {_show(path)}")
        with _reading("the context "):
            self.known_contexts = self.known_contexts.with_copies({key: self.root / at for key, at in paths.items()})
        return self.known_contexts

    def colours(self, value: object) -> dict[str, str]:
        colours = _mapping(value, "{'foaf:Person': '#0072b2'}")
        for colour in colours.values():
            if not isinstance(colour, str) or not re.fullmatch(r"#[0-9a-fA-F]{6}", colour):
                raise SettingError(f"{_show(colour)} is not a colour of the form '#0072b2'")
        return {self.term(name): colour.lower() for name, colour in colours.items()}

    def count(self, value: object) -> int:
        if not re.fullmatch(r"[1-9][0-9]*", str(value)):  # sphinx-build's -D gives a string.
            raise SettingError(f"expected a whole number above 0, not {_show(value)}")
        return int(str(value))

    def flag(self, value: object) -> bool:
        if str(value).lower() not in ("true", "false", "1", "0"):
            raise SettingError(f"expected True or False, not {_show(value)}")
        return str(value).lower() in ("true", "1")

    def diagram(self, value: object) -> str:
        if value not in DIAGRAM_FORMS:
            raise SettingError(f"expected {' or '.join(map(repr, DIAGRAM_FORMS))}, not {_show(value)}")
        return str(value)

    def cards(self, value: object) -> int:
        if self.count(value) > 100:
            raise SettingError("at most 100 cards can be laid out in reasonable time")
        return self.count(value)

    def context(self, value: object) -> Any:
        if isinstance(value, str | Path):
            value = self._json(self.root / value)
        if isinstance(value, dict):
            value = value.get("@context", value)
        if not isinstance(value, dict | list):
            raise SettingError(f"expected the path of a local JSON-LD context, or a dict, not {_show(value)}")
        try:
            readback.compact({}, json.loads(json.dumps(value)))
        except (readback.Unreadable, TypeError) as error:
            raise SettingError(f"this is not a usable JSON-LD context: {clip(str(error), 200)}") from error
        return value

    def _json(self, path: Path) -> Any:
        try:
            return json.loads(files.read(path).text)
        except OSError as error:
            reason = files.why_unreadable(error)
            raise SettingError(f"cannot read {path}: {reason} (a context is never fetched)") from error
        except json.JSONDecodeError as error:
            raise SettingError(f"{path}:{error.lineno}:{error.colno}: this is not JSON: {error.msg}") from error


# In this order, since the later ones may use the prefixes, the contexts and the headings.
READERS: dict[str, Callable[[_ConfReader, object], object]] = {
    "base": _ConfReader.iri,
    "prefixes": _ConfReader.prefixes,
    "contexts": _ConfReader.contexts,
    "headings": _ConfReader.headings,
    "sheets": _ConfReader.sheets,
    "shapes": _ConfReader.shapes,
    "vocabularies": _ConfReader.vocabularies,
    "context": _ConfReader.context,
    "colours": _ConfReader.colours,
    "parent_properties": _ConfReader.terms,
    "next_properties": _ConfReader.terms,
    "diagram": _ConfReader.diagram,
    "max_cards": _ConfReader.cards,
    "max_size": _ConfReader.count,
    "standalone": _ConfReader.flag,
    "unlabelled": _ConfReader.flag,
    "jsonld": _ConfReader.flag,
    "closed_world": _ConfReader.flag,
    "builtin_subclasses": _ConfReader.flag,
}


def read_settings(config: Mapping[str, object], root: Path, **others: Any) -> Settings:
    """Check and convert `config`, which maps names such as `rdf_base` to the user's values. None means the default."""
    values = _ConfReader(root)
    for name, read in READERS.items():
        if (value := config.get(f"rdf_{name}")) is not None:
            try:
                others[name] = read(values, value)
            except SettingError as error:
                raise SettingError(f"rdf_{name}: {error}") from error
    return Settings(**others, not_rdf=values.not_rdf)


def read_prefixes(prefixes: dict[str, str]) -> dict[str, str]:
    return _ConfReader(Path()).prefixes(prefixes)


def command_contexts(flags: Iterable[str], known: Contexts) -> Contexts:
    """Add the values of `--context`. A command may also follow a relative reference within the current folder."""
    try:
        paths = from_flags(flags)
    except ValueError as error:
        raise SettingError(str(error)) from error
    with _reading("the context "):
        return Contexts(known.copies).with_copies(paths).within([Path()])


def read_shapes_files(
    paths: Sequence[Path], contexts: Contexts, headings: Headings | None = None
) -> tuple[RdfFile, ...]:
    with _reading():
        return tables.collect_shapes(paths, contexts, headings or {})


def read_rdf_files(paths: Sequence[Path], contexts: Contexts | None = None) -> tuple[RdfFile, ...]:
    for path in paths:
        if path.suffix.lower() in tables.SPREADSHEET_SUFFIXES and path.is_file():
            raise SettingError(f"cannot read {path}: a table cannot be a vocabulary; give a DCTAP table as shapes")
        if path.suffix.lower() in tables.YAML and path.is_file():
            raise SettingError(f"cannot read {path}: it is YAML; give a vocabulary as Turtle, RDF/XML or JSON-LD")
    with _reading():
        return collect(paths, contexts)


@contextmanager
def _reading(what: str = "") -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise SettingError(f"cannot read {what}{error.filename}: {files.why_unreadable(error)}") from error


def _show(value: object) -> str:
    return clip(repr(value))


def _mapping(value: object, example: str) -> dict[str, Any]:
    if not isinstance(value, dict) or not all(isinstance(key, str) for key in value):
        raise SettingError(f"expected a dict, such as {example}, not {_show(value)}")
    return value
