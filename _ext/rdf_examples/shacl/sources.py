"""Read the shapes files into one graph, and report what is wrong with them at their own lines."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from ..rdf.graph import Graph
from ..rdf.triples import Triple, is_blank, scoped
from ..text.example import Example
from ..text.findings import Code, Fault, Finding, Severity
from ..turtle import Document
from ..turtle.rdf_files import FaultyFile, RdfFile
from .wellformed import flaws

# Gives the faults in the terms of each file.
TermCheck = Callable[[Sequence[Document]], list[list[Fault]]]


@dataclass
class ShapesFiles:
    graph: Graph = field(default_factory=Graph)
    prefixes: dict[str, str] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)
    sources: list[tuple[Example, Document]] = field(default_factory=list)

    @property
    def refused(self) -> bool:
        return any(finding.severity == Severity.ERROR for finding in self.findings)

    def as_turtle(self) -> str:
        """All the files as one, with their comments."""
        parts = []
        for index, (example, document) in enumerate(self.sources):
            text = document.text
            for token, iri, *_ in reversed(document.uses):
                if is_blank(iri):
                    text = f"{text[: token.start]}{scoped(iri, index)}{text[token.end :]}"
            parts.append(f"# {Path(example.path).name}\n\n{document.header}{text.strip()}\n")
        return "\n\n".join(parts)


def _triples(document: Document, index: int) -> Iterator[Triple]:
    for subject, predicate, value, *_ in document.statements:
        yield str(scoped(subject, index)), predicate, scoped(value, index)


def load(files: Sequence[RdfFile], base: str, check_terms: TermCheck) -> ShapesFiles:
    loaded = ShapesFiles()
    for file in files:
        try:
            loaded.sources.append(file.document(base))
        except FaultyFile as error:
            loaded.findings += [replace(finding, severity=Severity.ERROR) for finding in error.findings]
    documents = [document for _, document in loaded.sources]
    loaded.graph = Graph(triple for index, document in enumerate(documents) for triple in _triples(document, index))
    for (example, document), faults in zip(loaded.sources, check_terms(documents), strict=True):
        loaded.prefixes = document.prefixes | loaded.prefixes
        loaded.findings += map(example.locate, faults)
    # A shape that is lost to a syntax error would be reported again wherever it is used.
    found = {} if loaded.refused else dict(flaws(loaded.graph))
    for index, (example, document) in enumerate(loaded.sources if found else ()):
        for triple, statement in zip(_triples(document, index), document.statements, strict=True):
            if message := found.get(triple):
                token = statement.object_token
                loaded.findings.append(example.locate(Fault(Code.INVALID_SHAPE, message, token.start, token.end)))
    return loaded
