"""Read the shapes files into one graph, and report what is wrong with them at their own lines."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from ..rdf.graph import Graph
from ..rdf.triples import Triple, is_blank, scoped
from ..text.example import Example
from ..text.findings import Code, Fault, Finding, Severity, clip, plural
from ..turtle import Document
from ..turtle.rdf_files import FaultyFile, RdfFile
from .unsupported import DASH, DASH_KIND, IMPORTS, unsupported
from .wellformed import flaws, undescribed_shapes

_LEFT_OUT = "it is left out, and the rest of the shapes are run"

# Gives the faults in the terms of each file.
TermCheck = Callable[[Sequence[Document]], list[list[Fault]]]


@dataclass
class ShapesFiles:
    graph: Graph = field(default_factory=Graph)
    prefixes: dict[str, str] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)
    sources: list[tuple[Example, Document]] = field(default_factory=list)
    # The statements that are faulty, or that ask for what is not run.
    left_out: set[Triple] = field(default_factory=set)

    @property
    def is_faulty(self) -> bool:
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


def load(files: Sequence[RdfFile], base: str, check_terms: TermCheck, known: Collection[str]) -> ShapesFiles:
    """`known` has the IRIs of the vocabularies, which an `owl:imports` may name."""
    loaded = ShapesFiles()
    for file in files:
        try:
            loaded.sources.append(file.document(base))
        except FaultyFile as error:
            loaded.findings += [replace(finding, severity=Severity.ERROR) for finding in error.findings]
    documents = [document for _, document in loaded.sources]
    loaded.graph = Graph(triple for index, document in enumerate(documents) for triple in _triples(document, index))
    for index, ((example, document), faults) in enumerate(zip(loaded.sources, check_terms(documents), strict=True)):
        if misspelt := {fault.start for fault in faults if fault.severity == Severity.ERROR}:
            pairs = zip(_triples(document, index), document.statements, strict=True)
            loaded.left_out |= {triple for triple, statement in pairs if statement.predicate_token.start in misspelt}
        loaded.prefixes = document.prefixes | loaded.prefixes
        loaded.findings += map(example.locate, faults)
    supplied = {*(iri.rstrip("#/") for iri in known), *(Path(file.path).name for file in files)}
    _review(loaded, supplied, lost_a_file=len(loaded.sources) < len(files))
    return loaded


def _review(loaded: ShapesFiles, supplied: Collection[str], *, lost_a_file: bool) -> None:
    graph = loaded.graph
    problems = {triple: Fault(Code.INVALID_SHAPE, message, 0, 0, _LEFT_OUT) for triple, message in flaws(graph)}
    not_run: dict[str, list[Triple]] = {}
    for kind, triple in unsupported(graph, supplied):
        not_run.setdefault(kind, []).append(triple)
    for triple, shape in undescribed_shapes(graph):
        loaded.left_out.add(triple)
        if shape.startswith(DASH):
            not_run.setdefault(DASH_KIND, []).append(triple)
        elif not lost_a_file and IMPORTS not in not_run:  # Otherwise it may well be there, which is reported already.
            message = f"<{clip(shape)}> is not a shape that the shapes files describe"
            problems.setdefault(triple, Fault(Code.INVALID_SHAPE, message, 0, 0, _LEFT_OUT))
    for kind, triples in not_run.items():
        loaded.left_out.update(triples)
        hint = (
            "nothing is fetched: give that file as shapes too" if kind == IMPORTS else "the rest of the shapes are run"
        )
        message = f"{kind} is not run ({plural(len(triples), 'use')})"
        problems.setdefault(triples[0], Fault(Code.UNSUPPORTED, message, 0, 0, hint, Severity.WARNING))
    loaded.left_out.update(problems)
    for index, (example, document) in enumerate(loaded.sources if problems else ()):
        for triple, statement in zip(_triples(document, index), document.statements, strict=True):
            if fault := problems.pop(triple, None):
                token = statement.object_token
                loaded.findings.append(example.locate(replace(fault, start=token.start, end=token.end)))
