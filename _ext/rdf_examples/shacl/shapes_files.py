"""Read the shapes files into one graph, and report what is wrong with them at their own lines."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from ..findings import Code, Fault, Finding, Message, Severity, clip, plural
from ..formats.rdf_files import RdfFile
from ..formats.turtle import Document
from ..formats.turtle.tokens import Token
from ..rdf.graph import Graph
from ..rdf.iris import SH
from ..rdf.triples import Triple, is_blank, scoped
from ..sources.example import Example
from ..sources.positions import FaultyFile
from .unsupported import DASH, DASH_KIND, IMPORTS, NEWER, lost_with, newer_feature, unsupported
from .wellformed import flaws, undescribed_shapes

_LEFT_OUT = "it is skipped, and the other shapes are still run"

# It returns the faults in the terms of each file.
TermCheck = Callable[[Sequence[Document]], list[list[Fault]]]


class Source(NamedTuple):
    """Where a property shape is written. In a workbook, the line is the row's number in its sheet."""

    path: str
    line: int
    sheet: str | None = None


class TableRow(NamedTuple):
    """The row of a table that a property shape was made from."""

    source: Source
    columns: Mapping[str, str]
    # The cells whose rules could not be read, by heading.
    unread: Mapping[str, str]


@dataclass
class ShapesFiles:
    graph: Graph = field(default_factory=Graph)
    prefixes: dict[str, str] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)
    # All the files as one, with their comments.
    turtle: str = ""
    # The statements that are faulty, or that ask for what is not run.
    left_out: set[Triple] = field(default_factory=set)
    # For each statement, the file that has it and the token of its value.
    places: dict[Triple, tuple[Example, Token]] = field(default_factory=dict)
    # By property shape. These are kept apart from the graph, which is published.
    table_rows: dict[str, TableRow] = field(default_factory=dict)

    def source_of(self, shape: str) -> Source | None:
        if shape in self.table_rows:
            return self.table_rows[shape].source
        if not (path := self.graph.value(shape, SH + "path")):
            return None
        example, token = self.places[shape, SH + "path", path]
        # The lines of a converted file are known only after a second parse, which a link is not worth.
        return Source(example.path, 1 if example.trace else example.content.text.count("\n", 0, token.start) + 1)

    def unread_of(self, shapes: Sequence[str]) -> list[tuple[str, str]]:
        rows = filter(None, map(self.table_rows.get, shapes))
        return list(dict.fromkeys(cell for row in rows for cell in row.unread.items()))

    def columns_of(self, shapes: Sequence[str]) -> dict[str, str]:
        """Return the texts of these property shapes' rows, by heading. Several texts are joined as paragraphs."""
        texts: dict[str, list[str]] = {}
        for row in filter(None, map(self.table_rows.get, shapes)):
            for heading, text in row.columns.items():
                texts.setdefault(heading, []).append(text)
        return {heading: "\n\n".join(filter(None, dict.fromkeys(found))) for heading, found in texts.items()}

    def locate(self, statement: Triple, fault: Fault) -> Finding:
        example, token = self.places[statement]
        return example.locate(replace(fault, start=token.start, end=token.end))

    @property
    def is_faulty(self) -> bool:
        return any(finding.severity == Severity.ERROR for finding in self.findings)


def _as_part(example: Example, document: Document, index: int) -> str:
    """Return a file's Turtle, with its blank nodes renamed to keep them apart from those of the other files."""
    text, pieces, at = document.text, [], 0
    for token, iri, *_ in document.uses:
        if is_blank(iri):
            pieces += [text[at : token.start], str(scoped(iri, index))]
            at = token.end
    text = "".join([*pieces, text[at:]])
    return f"# {Path(example.path).name}\n\n{document.header}{text.strip()}\n"


def _triples(document: Document, index: int) -> Iterator[Triple]:
    for subject, predicate, value, *_ in document.statements:
        yield str(scoped(subject, index)), predicate, scoped(value, index)


def load(files: Sequence[RdfFile], base: str, check_terms: TermCheck, known: Collection[str]) -> ShapesFiles:
    """Read and review the files. `known` has the IRIs of the vocabularies, which an `owl:imports` may name."""
    loaded, sources = ShapesFiles(), []
    for file in files:
        try:
            sources.append(file.document(base))
        except FaultyFile as error:
            loaded.findings += [replace(finding, severity=Severity.ERROR) for finding in error.findings]
    documents = [document for _, document in sources]
    for index, (example, document) in enumerate(sources):
        for triple, statement in zip(_triples(document, index), document.statements, strict=True):
            loaded.places.setdefault(triple, (example, statement.object_token))
    loaded.graph = Graph(loaded.places)
    for index, ((example, document), faults) in enumerate(zip(sources, check_terms(documents), strict=True)):
        if misspelt := {fault.start for fault in faults if fault.severity == Severity.ERROR}:
            pairs = zip(_triples(document, index), document.statements, strict=True)
            loaded.left_out |= {triple for triple, statement in pairs if statement.predicate_token.start in misspelt}
        loaded.prefixes = document.prefixes | loaded.prefixes
        loaded.findings += map(example.locate, faults)
    loaded.turtle = "\n\n".join(_as_part(*source, index) for index, source in enumerate(sources) if source[1].text)
    supplied = {*(iri.rstrip("#/") for iri in known), *(Path(file.path).name for file in files)}
    _review(loaded, supplied, lost_a_file=len(sources) < len(files))
    return loaded


def _review(loaded: ShapesFiles, supplied: Collection[str], *, lost_a_file: bool) -> None:
    graph = loaded.graph
    problems: dict[Triple, Fault] = {}
    for statement, message, member in flaws(graph):
        loaded.left_out.add(statement)
        problems[member or statement] = Fault(Code.INVALID_SHAPE, message, 0, 0, _LEFT_OUT)
    not_run: dict[str, list[Triple]] = {}
    for kind, triple in unsupported(graph, supplied):
        not_run.setdefault(kind, []).append(triple)
    for triple, shape in undescribed_shapes(graph):
        loaded.left_out.add(triple)
        if shape.startswith(DASH):
            not_run.setdefault(DASH_KIND, []).append(triple)
        elif not lost_a_file and IMPORTS not in not_run:  # Otherwise it may well be there, which is reported already.
            message = Message("<{iri}> is not a shape that the shapes files describe", iri=clip(shape))
            problems.setdefault(triple, Fault(Code.INVALID_SHAPE, message, 0, 0, _LEFT_OUT))
    for kind, triples in not_run.items():
        for triple in triples:
            loaded.left_out.update(lost_with(graph, triple) if kind == NEWER else [triple])
        first = next((triple for triple in triples if triple not in problems), triples[0])
        problems.setdefault(first, _not_run(graph, kind, triples))
    loaded.findings += [loaded.locate(triple, problems[triple]) for triple in loaded.places if triple in problems]


def _not_run(graph: Graph, kind: str, statements: Sequence[Triple]) -> Fault:
    names: list[str | None] = []
    hint = "the rest of the shapes are run"
    if kind == NEWER:
        names = [newer_feature(graph, predicate, value) for _, predicate, value in statements]
    elif kind == IMPORTS:
        names = [f"<{clip(str(value), 120)}>" for *_, value in statements]
        hint = "imports are never downloaded, so add that file to your shapes"
    listed = ": " + ", ".join(filter(None, dict.fromkeys(names))) if names else ""
    uses = plural(len(statements), "use")
    message = Message("{kind} is not run{listed} ({uses})", kind=kind, listed=listed, uses=uses)
    return Fault(Code.UNSUPPORTED, message, 0, 0, hint, Severity.WARNING)
