"""Read the RDF files that settings name: shapes and ontologies. pyoxigraph fetches nothing."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

from ..findings import Code, Finding, Message, Severity
from ..rdf import oxigraph
from ..rdf.graph import Graph
from ..rdf.iris import RDF
from ..sources import files
from ..sources.example import Content, Example
from ..sources.positions import FaultyFile, PositionMap, shortened
from .conversion import ParsedFile, SortedShapes, convert
from .jsonld.copies import ContextFile, Contexts
from .jsonld.document import JsonLd
from .rdfxml import plain_xml, positions
from .turtle import Document, parse

_TURTLE = oxigraph.RdfFormat.TURTLE
FORMATS = {
    **dict.fromkeys((".ttl", ".turtle", ".shacl", ".nt"), _TURTLE),
    **dict.fromkeys((".rdf", ".owl", ".xml", ".rdfs"), oxigraph.RdfFormat.RDF_XML),
    **dict.fromkeys((".jsonld", ".json"), oxigraph.RdfFormat.JSON_LD),
    ".nq": oxigraph.RdfFormat.N_QUADS,
}
_XML_COMMENT = re.compile(r"<!--.*?(?:-->|\Z)", re.DOTALL)
_START_TAG = re.compile(r"<(?:[\w.-]+:)?([\w.-]+)([^>]*)")
# These may declare RDF's namespace, for the RDF that they write or hold.
_OTHER_ROOTS = ("stylesheet", "transform", "schema", "html", "svg")
_JSON_LD_KEY = re.compile(r'"@(context|graph|id|type)"')


@dataclass(frozen=True)
class RdfFile:
    """A file of shapes or an ontology. It holds its bytes, so that settings are equal only while their files are."""

    path: str
    data: bytes
    # It has been converted to Turtle, so its suffix does not count.
    is_turtle: bool = False
    contexts: Contexts = field(default=Contexts(), compare=False, repr=False)
    # The JSON-LD contexts that it refers to, since an edit to one changes its meaning.
    context_files: tuple[ContextFile, ...] = ()

    def graph(self, base: str) -> tuple[Graph, dict[str, str]]:
        """Return the triples and the prefixes, quickly and with no positions."""
        quads, prefixes = self._quads(base)
        return Graph(map(oxigraph.as_triple, quads)), prefixes

    def as_turtle(self, base: str) -> bytes:
        return self.data if self._format() == _TURTLE else oxigraph.as_sorted_turtle(*self._quads(base)).encode()

    def document(self, base: str) -> tuple[Example, Document]:
        """Parse the file with positions, converting it if it is not Turtle."""
        format = self._format()
        text = self._text() if format == _TURTLE else oxigraph.as_sorted_turtle(*self._quads(base))
        example, document = Example(Content(text), self.path), parse(text, base)
        if format != _TURTLE:
            shapes = SortedShapes(document, lambda: convert(self.parse(format, base)))
            example = replace(example, is_guessed=True, trace=shapes.trace)
        if document.faults:
            raise FaultyFile(map(example.locate, document.faults))
        return example, document

    def _format(self) -> oxigraph.RdfFormat:
        suffix = ".ttl" if self.is_turtle else Path(self.path).suffix.lower()
        # An .owl file is Turtle as often as it is XML.
        return _TURTLE if suffix == ".owl" and b"<rdf:RDF" not in self.data else FORMATS.get(suffix, _TURTLE)

    def _text(self) -> str:
        text, undecodable, _ = files.decode(self.data)
        if undecodable is not None:
            raise FaultyFile([PositionMap(self.path, text).locate(files.encoding_fault(undecodable))])
        return text

    def _quads(self, base: str) -> tuple[list[oxigraph.Quad], dict[str, str]]:
        return self.parse(self._format(), base, is_lenient=False)[1:3]

    def parse(self, format: oxigraph.RdfFormat, base: str, *, is_lenient: bool = True) -> ParsedFile:
        """Parse with pyoxigraph. If lenient, an invalid IRI is kept for our own reader to report."""
        if format == oxigraph.RdfFormat.RDF_XML:
            return self._parse_xml(base, is_lenient)
        source = PositionMap(self.path, text := self._text())
        if format == oxigraph.RdfFormat.JSON_LD:
            document = JsonLd(source, self.contexts)
            quads, prefixes = document.parse(base, is_lenient=is_lenient)
            prefixes = dict(sorted(prefixes.items()))
            return ParsedFile(source, quads, prefixes, lambda: document.places(base), document.dropped)
        try:
            quads = list(parser := oxigraph.parse(text, format, base_iri=base, lenient=is_lenient))
        except oxigraph.TooDeep as error:
            raise self._fault(Message("{reason}", reason=error.msg), error.lineno, error.offset, Code.LIMIT) from error
        except SyntaxError as error:
            if format == _TURTLE:
                self.document(base)  # It says more about the same fault.
            message = Message("this is not valid {format}: {reason}", format=format.name, reason=error.msg)
            raise self._fault(message, error.lineno, error.offset) from error
        return ParsedFile(source, quads, dict(sorted(parser.prefixes.items())), list)

    def _parse_xml(self, base: str, is_lenient: bool) -> ParsedFile:
        source = PositionMap(self.path, text := plain_xml.decoded(self.path, self.data))
        xml = "".join([piece.xml for piece in plain_xml.pieces(source)])
        parser = oxigraph.parse(xml, oxigraph.RdfFormat.RDF_XML, base_iri=base, lenient=is_lenient)
        try:
            quads = oxigraph.with_plain_literals(parser)
        except SyntaxError as error:
            message = Message("this is not valid {format}: {reason}", format="RDF/XML", reason=error.msg)
            span = positions.place_of_error(text, plain_xml.pieces(source), base, is_lenient)
            raise source.error(span, shortened(message)) from error
        prefixes = dict(sorted(parser.prefixes.items()))
        return ParsedFile(source, quads, prefixes, lambda: positions.places(text, plain_xml.pieces(source), base))

    def with_contexts(self, contexts: Contexts) -> RdfFile:
        if self._format() != oxigraph.RdfFormat.JSON_LD:
            return self
        used = JsonLd(PositionMap(self.path, files.decode(self.data).text), contexts).context_files()
        return replace(self, contexts=contexts, context_files=used)

    def _fault(self, message: Message, line: int | None, column: int | None, code: Code = Code.SYNTAX) -> FaultyFile:
        text = shortened(message)
        return FaultyFile([Finding(self.path, line or 1, column or 1, Severity.ERROR, code, text)])


def collect(
    paths: Iterable[Path], contexts: Contexts | None = None, also: Callable[[Path], bool] = lambda path: False
) -> tuple[RdfFile, ...]:
    """Read the named files, and in named folders the RDF files and any that `also` accepts. Raises OSError."""
    found: dict[Path, Contexts] = {}
    for path in paths:
        own = (contexts or Contexts()).within([path] if path.is_dir() else [])
        inside = [path]
        if path.is_dir():
            inside = sorted(file for file in path.rglob("*") if _is_data(file, own) or also(file))
        if not inside:
            raise OSError(0, "the folder holds no RDF file", str(path))
        found |= dict.fromkeys((file.resolve() for file in inside), own)
    return tuple(RdfFile(str(path), path.read_bytes()).with_contexts(own) for path, own in found.items())


def not_rdf(paths: Iterable[Path], contexts: Contexts) -> tuple[str, ...]:
    """Return the XML and JSON files that `collect` skips."""
    return tuple(name for name, file in files_within(paths, FORMATS) if not _is_data(file, contexts))


def files_within(folders: Iterable[Path], suffixes: Collection[str]) -> Iterator[tuple[str, Path]]:
    """Yield the files with these suffixes, each with a name for it: its path, starting at its folder's name."""
    for folder in folders:
        for file in sorted(folder.rglob("*")):
            if file.suffix.lower() in suffixes and file.is_file():
                yield (folder.name / file.relative_to(folder)).as_posix(), file


def _is_data(path: Path, contexts: Contexts) -> bool:
    return _is_meant_as_rdf(path) and not contexts.is_context(path)


def _is_meant_as_rdf(path: Path) -> bool:
    """Tell RDF, even if broken, from the other XML and JSON beside ontologies, such as an editor's catalogue."""
    suffix = path.suffix.lower()
    if suffix not in FORMATS or path.is_dir():
        return False
    if suffix not in (".xml", ".json"):
        return True
    # Only ASCII is looked for, and without its zero bytes UTF-16 shows that too.
    text = path.read_bytes().replace(b"\0", b"").decode("ascii", "ignore")
    return _is_rdf_xml(text) if suffix == ".xml" else _is_json_ld(text)


def _is_rdf_xml(text: str) -> bool:
    if not (root := _START_TAG.search(_XML_COMMENT.sub("", text))):
        return RDF in text
    name, attributes = root.groups()
    return name == "RDF" or (name not in _OTHER_ROOTS and (RDF in attributes or "xmlns:rdf=" in attributes))


def _is_json_ld(text: str) -> bool:
    try:
        value = json.loads(text)
    except (ValueError, RecursionError):
        return bool(_JSON_LD_KEY.search(text))
    nodes = value if isinstance(value, list) else [value]
    return any(_JSON_LD_KEY.fullmatch(f'"{key}"') for node in nodes if isinstance(node, dict) for key in node)
