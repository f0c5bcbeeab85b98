"""SHACL-SPARQL, on rdflib's engine. Import it late: rdflib is slow to load.

pySHACL runs the same engine, but leaves `$value` unbound where it is 0, false or "", and has no `$shapesGraph`.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cached_property, lru_cache
from typing import Any

import rdflib
from pyparsing import ParseResults
from rdflib.plugins.sparql.algebra import translateQuery
from rdflib.plugins.sparql.operators import not_, simplify
from rdflib.plugins.sparql.parser import parseQuery
from rdflib.plugins.sparql.parserutils import CompValue
from rdflib.plugins.sparql.sparql import Query

from ..machine.memory import raise_if_out_of_memory
from ..rdf.graph import Graph
from ..rdf.interop import from_rdflib, quietly, to_rdflib
from ..rdf.iris import OWL, RDF, RDF_TYPE, RDFS, RDFS_SUBCLASS, SH, XSD
from ..rdf.triples import Literal, Term, Triple
from .data import Data
from .results import FAIL, OPEN, Detail, Remark, Undecided
from .shape import CUSTOM, Shape, is_true

_SHAPES_GRAPH = "urn:x-rdf-examples:shapes"
# Published queries count on these without declaring them.
_USUAL_PREFIXES = {"rdf": RDF, "rdfs": RDFS, "owl": OWL, "xsd": XSD, "sh": SH}
_PATH = re.compile(r"[$?]PATH\b")
_ALWAYS_BOUND = ("this", "shapesGraph", "currentShape")


class QueryFailure(Exception):
    pass


def why_not_runnable(graph: Graph, holder: Term, text: str, *, is_ask: bool) -> str | None:
    try:
        tree = parseQuery(_PATH.sub("<urn:x:path>", text))
        clauses = list(_clauses(tree))
        problem = _breach(clauses, ("this", "value") if is_ask else ("this",))
        if tree[1].name != ("AskQuery" if is_ask else "SelectQuery"):
            return f"this must be {'an ASK' if is_ask else 'a SELECT'} query"
        if not problem:
            _prepared(_PATH.sub("<urn:x:path>", text), _prefixes(graph, holder))
    except Exception as error:  # rdflib raises a bare Exception for an unknown prefix.
        raise_if_out_of_memory(error)
        return f"this is not a SPARQL query: {error}"
    return problem


def _breach(clauses: list[CompValue], bound: Collection[str]) -> str | None:
    names = {clause.name for clause in clauses}
    if names & {"ServiceGraphPattern", "DatasetClause"}:
        return "this query has SERVICE or FROM, and nothing is ever fetched"
    if names & {"MinusGraphPattern", "InlineData", "ValuesClause"}:
        return "SHACL allows no MINUS or VALUES in a query"
    for clause in clauses:
        made = clause.var if clause.name == "Bind" else clause.evar
        if made is not None and str(made) in (*bound, *_ALWAYS_BOUND):
            return f"SHACL gives ${made} its value, so a query cannot set it with AS"
        if clause.name == "SubSelect" and not {str(item.var) for item in clause.projection or ()} >= set(bound):
            return f"a query within a query must select {' and '.join(f'${name}' for name in bound)} by name"
    return None


def _clauses(tree: object) -> Iterator[CompValue]:
    if isinstance(tree, CompValue):
        yield tree
        tree = list(tree.values())
    if isinstance(tree, list | ParseResults):
        for branch in tree:
            yield from _clauses(branch)


def _prefixes(graph: Graph, holder: Term) -> tuple[tuple[str, str], ...]:
    sources = list(graph.objects(holder, SH + "prefixes"))
    for source in sources:
        sources += [other for other in graph.objects(source, OWL + "imports") if other not in sources]
    # Failing those, any that the shapes declare: many name an ontology that is not where the declarations are.
    declarations = [
        *graph.by_value(SH + "declare"),
        *(item for source in sources for item in graph.objects(source, SH + "declare")),
    ]
    found = dict(_USUAL_PREFIXES)
    for declaration in declarations:
        prefix, namespace = (graph.value(declaration, SH + name) for name in ("prefix", "namespace"))
        if isinstance(prefix, Literal) and namespace:
            found[prefix.text] = namespace.text if isinstance(namespace, Literal) else namespace
    return tuple(found.items())


@lru_cache(maxsize=256)
def _prepared(text: str, prefixes: tuple[tuple[str, str], ...]) -> Query:
    tree = parseQuery(text)
    prologue = _Prefixes(
        dict(prefixes) | {item.prefix or "": str(item.iri) for item in tree[0] if item.name == "PrefixDecl"}
    )
    return translateQuery(prologue.expand(tree))


class _Prefixes:
    """rdflib keeps one prefix for each namespace, and has many of its own. So we expand the names first."""

    def __init__(self, namespaces: Mapping[str, str]) -> None:
        self._namespaces = namespaces

    def expand(self, tree: Any) -> Any:
        if isinstance(tree, CompValue) and tree.name == "pname":
            if (prefix := tree.prefix or "") not in self._namespaces:
                raise QueryFailure(f"its prefix {prefix}: is not declared with sh:prefixes")
            return rdflib.URIRef(self._namespaces[prefix] + (tree.localname or ""))
        if isinstance(tree, CompValue):
            for key, branch in list(dict.items(tree)):
                tree[key] = self.expand(branch)
            # rdflib takes a filter that is just `false` for no filter at all.
            if tree.name == "Filter" and isinstance(constant := simplify(tree.expr), rdflib.Literal) and not constant:
                tree["expr"] = not_(rdflib.Literal(True))
        elif isinstance(tree, list | ParseResults):
            for index, branch in enumerate(tree):
                tree[index] = self.expand(branch)
        return tree


class Queries:
    """Each runs alone, so that one which fails loses nothing else."""

    def __init__(self, data: Data) -> None:
        self._data = data
        self._has_shapes = False

    @cached_property
    def _dataset(self) -> rdflib.Dataset:
        dataset = rdflib.Dataset()
        _fill(dataset.default_graph, [*self._data.graph, *self._data.facts, *self._subclass_statements()])
        return dataset

    def _subclass_statements(self) -> Iterator[Triple]:
        hierarchy = self._data.hierarchy
        for kind in self._data.graph.by_value(RDF_TYPE):
            for name in hierarchy.ancestors(kind) if isinstance(kind, str) else ():
                yield from ((name, RDFS_SUBCLASS, parent) for parent in hierarchy.parents(name))

    def run(self, shape: Shape, name: str, parameter: Term, focus: Term, values: Collection[Term]) -> Sequence[Remark]:
        graph, remarks = shape.graph, list[Remark]()
        component = shape.components[parameter] if name == CUSTOM else None
        holder = (component and component.validator_for(graph, has_path=bool(shape.path))) or parameter
        stated = graph.objects(holder, SH + "message") or graph.objects(parameter, SH + "message")
        messages = tuple(message for message in stated if isinstance(message, Literal))
        for arguments in component.arguments(graph, shape.node) if component else [{}]:
            given = {**arguments, "this": focus}
            if graph.objects(holder, SH + "select"):
                rows = self._solutions(shape, holder, "select", given)
            else:
                asked = ({**given, "value": value} for value in values)
                rows = [row for row in asked if not self._solutions(shape, holder, "ask", row)]
            for row in rows:
                if is_true(row.get("failure")):
                    raise Undecided(_statement(shape, holder), "this query says that it has failed")
                value, path, own = row.get("value", None if shape.path else focus), row.get("path"), row.get("message")
                detail = Detail(
                    path if isinstance(path, str) else None,
                    messages=(own,) if isinstance(own, Literal) else messages,
                    bindings=given | row,
                )
                # What a query depends on cannot be told, except for the node that it is about.
                is_open = self._data.is_open(focus) and _reads_data(_query(shape, holder))
                remarks.append((OPEN if is_open else FAIL, value, detail))
        return remarks

    def _solutions(self, shape: Shape, holder: Term, kind: str, given: Mapping[str, Term]) -> list[dict[str, Term]]:
        text = _query(shape, holder)
        if "shapesGraph" in text and not self._has_shapes:
            self._has_shapes = True
            _fill(self._dataset.graph(rdflib.URIRef(_SHAPES_GRAPH)), shape.graph)
        bindings = {**given, "currentShape": shape.node, "shapesGraph": _SHAPES_GRAPH}
        try:
            with quietly():
                query = _prepared(text, _prefixes(shape.graph, holder))
                result = self._dataset.query(
                    query, initBindings={key: to_rdflib(term) for key, term in bindings.items()}
                )
                if kind == "ask":
                    return [{}] if result.askAnswer else []
                return [{str(key): from_rdflib(node) for key, node in row.items()} for row in result.bindings]
        except Exception as error:  # rdflib raises many kinds.
            raise_if_out_of_memory(error)
            reason = str(error).partition("\n")[0] or type(error).__name__
            raise Undecided(_statement(shape, holder), f"this query cannot be run: {reason}") from error


def _statement(shape: Shape, holder: Term) -> Triple:
    predicate = SH + ("select" if shape.graph.objects(holder, SH + "select") else "ask")
    return str(holder), predicate, shape.graph.value(holder, predicate) or ""


def _query(shape: Shape, holder: Term) -> str:
    literal = shape.graph.value(holder, SH + "select") or shape.graph.value(holder, SH + "ask")
    assert isinstance(literal, Literal)
    path = shape.path
    return _PATH.sub(lambda _: f"({path.as_sparql()})", literal.text) if path else literal.text


@lru_cache(maxsize=256)
def _reads_data(text: str) -> bool:
    """A query with no triple pattern needs only the IRI."""
    return any(clause.name == "TriplesBlock" for clause in _clauses(parseQuery(text)))


def _fill(graph: rdflib.Graph, triples: Collection[Triple] | Graph) -> None:
    with quietly():
        for subject, predicate, value in triples:
            graph.add((to_rdflib(subject), to_rdflib(predicate), to_rdflib(value)))
