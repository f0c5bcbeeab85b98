"""The standard `sh:ValidationReport`. Import it late: rdflib is slow to load."""

from __future__ import annotations

import io
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import rdflib
from rdflib.plugins.serializers.turtle import TurtleSerializer
from rdflib.term import Node

from ..rdf.graph import Graph
from ..rdf.interop import quietly, to_rdflib_graph
from ..rdf.iris import RDF, RDF_TYPE, RDFS, SH, XSD_BOOLEAN
from ..rdf.triples import Literal, Term, Triple, is_blank, scoped
from .author_text import filled, own_messages
from .results import ValidationResult
from .rulebook import Rulebook
from .shape import CUSTOM

_REPORT = "_:report"


def validation_report(
    rulebook: Rulebook, by_example: Sequence[Sequence[ValidationResult]], unjudged: Sequence[str]
) -> str:
    """Return the report as Turtle. `unjudged` says what was not validated, which makes `sh:conforms` false."""
    conforms = not any(by_example) and not unjudged
    triples: list[Triple] = [
        (_REPORT, RDF_TYPE, SH + "ValidationReport"),
        (_REPORT, SH + "conforms", Literal(str(conforms).lower(), XSD_BOOLEAN)),
        *((_REPORT, RDFS + "comment", Literal(text)) for text in unjudged),
    ]
    for example, results in enumerate(by_example):
        for number, result in enumerate(results):
            triples += _result(f"_:r{example:07}_{number:07}", result, example, rulebook)
    graph = to_rdflib_graph(triples)
    for prefix, namespace in {**rulebook.files.prefixes, "sh": SH}.items():
        graph.bind(prefix, namespace)
    stream = io.BytesIO()
    with quietly():
        _Verbatim(graph).serialize(stream)
    return stream.getvalue().decode()


def _result(node: str, result: ValidationResult, example: int, rulebook: Rulebook) -> Iterator[Triple]:
    shape, constraint = result.shape, result.constraint

    def of_data(term: Term) -> Term:
        return scoped(f"_:data_{str(term)[2:]}", example) if is_blank(term) else term

    name = "SPARQL" if constraint == "sparql" else constraint[0].upper() + constraint[1:]
    yield _REPORT, SH + "result", node
    yield node, RDF_TYPE, SH + "ValidationResult"
    yield node, SH + "focusNode", of_data(result.focus)
    yield node, SH + "resultSeverity", shape.value("severity") or SH + "Violation"
    yield node, SH + "sourceShape", shape.node
    component = result.parameter if constraint == CUSTOM else f"{SH}{name}ConstraintComponent"
    yield node, SH + "sourceConstraintComponent", component
    if constraint == "sparql":
        yield node, SH + "sourceConstraint", result.parameter
    if result.value is not None:
        yield node, SH + "value", of_data(result.value)
    if path := result.detail.path or shape.value("path"):
        yield from _copy(shape.graph, node, SH + "resultPath", path)
    messages: Iterable[Literal] = own_messages(result) or [Literal(rulebook.rule_of[shape.node].text)]
    for message in messages:
        yield node, SH + "resultMessage", replace(message, text=filled(message.text, result, rulebook.name))


def _copy(graph: Graph, subject: str, predicate: str, value: Term) -> Iterator[Triple]:
    """Yield a copy of a path's statements, so that no two results share a part of a path."""
    stack, count = [(subject, predicate, value)], 0
    while stack:
        holder, link, node = stack.pop()
        count += 1
        twin = f"{subject}_{count:04}" if is_blank(node) else node
        yield holder, link, twin
        about = graph.properties(node).items() if is_blank(node) else ()
        meant = RDF if graph.cells(node) else SH  # A list is a sequence, whatever else is said of it.
        for key, items in about:
            if key.startswith(meant) and key != RDF_TYPE:
                stack += [(str(twin), key, item) for item in items]


class _Verbatim(TurtleSerializer):
    """A serializer without rdflib's short forms for numbers, which would change how a value is spelt."""

    def label(self, node: Node, position: int) -> str:
        if isinstance(node, rdflib.Literal) and node.datatype and position == 2 and str(node) not in ("true", "false"):
            return f"{rdflib.Literal(str(node)).n3()}^^{node.datatype.n3()}"
        return str(super().label(node, position))
