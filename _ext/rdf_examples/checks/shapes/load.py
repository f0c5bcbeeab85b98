"""Read the shapes files into one graph, and report what is wrong with them at their own lines."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from ...example import Example
from ...findings import Code, Fault, Finding, Severity
from ...graph import Graph, Triple, is_blank, scoped
from ...namespaces import SH
from ...rdf_files import FaultyFile, RdfFile
from ...turtle import Document
from ...vocabularies import Catalogue, Kind
from ..namespaces import check_namespaces
from ..terms import TermCheck, defined_terms
from .wellformed import flaws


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


def load(files: Sequence[RdfFile], catalogue: Catalogue, base: str) -> ShapesFiles:
    loaded = ShapesFiles()
    for file in files:
        try:
            loaded.sources.append(file.document(base))
        except FaultyFile as error:
            loaded.findings += [replace(finding, severity=Severity.ERROR) for finding in error.findings]
    documents = [document for _, document in loaded.sources]
    loaded.graph = Graph(triple for index, document in enumerate(documents) for triple in _triples(document, index))
    defined = {term for document in documents for term in defined_terms(document)}
    for example, document in loaded.sources:
        loaded.prefixes = document.prefixes | loaded.prefixes
        loaded.findings += map(example.locate, _term_faults(document, catalogue, defined))
    # A shape that is lost to a syntax error would be reported again wherever it is used.
    found = {} if loaded.refused else dict(flaws(loaded.graph))
    for index, (example, document) in enumerate(loaded.sources if found else ()):
        for triple, statement in zip(_triples(document, index), document.statements, strict=True):
            if message := found.get(triple):
                token = statement.object_token
                loaded.findings.append(example.locate(Fault(Code.INVALID_SHAPE, message, token.start, token.end)))
    return loaded


def _term_faults(document: Document, catalogue: Catalogue, defined: set[str]) -> Iterator[Fault]:
    """A slip for a SHACL term is an error. Any other fault is a warning: the shapes still mean what they say."""
    faults, meant = check_namespaces(document, catalogue, defined)
    iris = {use.token.start: meant.get(use.iri, use.iri) for use in document.uses}
    for fault in faults:
        yield fault if f"<{SH}>" in (fault.hint or "") else replace(fault, severity=Severity.WARNING)
    for fault in TermCheck(catalogue, document.prefixes).faults(document, defined, meant):
        definition = catalogue.definition(iris[fault.start])
        # A shape may name a deprecated term or a known mistake in order to allow or forbid it.
        if not definition or not (definition.deprecated or definition.kind == Kind.MISTAKE):
            yield (
                fault if iris[fault.start].startswith(SH) and fault.hint else replace(fault, severity=Severity.WARNING)
            )
