"""What a sound query or its constraint asks for that is not run."""

from __future__ import annotations

from collections.abc import Iterator

from ...findings import clip
from ...findings.spelling import words
from ...rdf.graph import Graph
from ...rdf.iris import RDF_TYPE, SH, XSD
from ...rdf.triples import Literal, Term, Triple
from ...rdf.well_known import usual_name
from ..shape import active_shapes, query_holders
from .engine import Dataset
from .reader import read_query
from .review import calls, query_of
from .rewriting import Rewriting
from .syntax import BadQuery, Group, Token

_CASTS = {
    XSD + name
    for name in words(
        "string boolean double float decimal integer dateTime date time duration yearMonthDuration dayTimeDuration "
        "gYear gYearMonth gMonth gMonthDay gDay"
    )
}
# Which argument has the flags. The pattern is the second.
_FLAGS_AT = {"REGEX": 2, "REPLACE": 3}


def unsupported_in_queries(graph: Graph) -> Iterator[tuple[str, Triple]]:
    """Each kind, with the statement to leave out. Without its `sh:severity`, a constraint is still to be run."""
    shapes = active_shapes(graph)
    for holder in query_holders(graph, shapes):
        for severity in graph.objects(holder, SH + "severity") if holder not in shapes else ():
            yield "SHACL 1.2's sh:severity on a SPARQL constraint", (holder, SH + "severity", severity)
        for predicate in (SH + "select", SH + "ask"):
            for text in graph.objects(holder, predicate):
                if kind := _lacking(graph, holder, text):
                    yield kind, (holder, predicate, text)


def _lacking(graph: Graph, holder: str, text: Term) -> str | None:
    try:
        for function, brackets in calls(query_of(graph, holder, text.text if isinstance(text, Literal) else "")):
            if isinstance(iri := function.term, str) and iri not in _CASTS:
                is_defined = SH + "SPARQLFunction" in graph.objects(iri, RDF_TYPE)
                name = usual_name(iri, {}) if function.text.startswith("<") else function.text
                return f"a query that calls the {'sh:SPARQLFunction' if is_defined else 'unknown function'} {name}"
            if function.kind == "word" and (pattern := _refused_pattern(function.text, brackets)):
                return f"a query with the regular expression \u201c{clip(pattern, 80)}\u201d, which Oxigraph refuses,"
    except BadQuery:  # That is reported as an invalid shape.
        pass
    return None


def _refused_pattern(function: str, brackets: Group) -> str | None:
    """Oxigraph takes one with a look-ahead, say, for a type error. A FILTER would then let all data pass."""
    constants = {
        index: argument[0].term
        for index, argument in enumerate(brackets.split(","))
        if len(argument) == 1 and isinstance(argument[0], Token) and isinstance(argument[0].term, Literal)
    }
    if function not in _FLAGS_AT or 1 not in constants:
        return None
    given, nothing = {"pattern": constants[1], "flags": constants.get(_FLAGS_AT[function], Literal(""))}, Dataset()
    trial = read_query('ASK { FILTER (isLiteral(REGEX("", $pattern, $flags))) }', ())
    return None if nothing.rows(Rewriting(given, None, nothing.spellings).of(trial)) else constants[1].text
