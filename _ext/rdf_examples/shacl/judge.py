"""Have pySHACL validate some resources against some shapes. Import it late: pySHACL is slow to load."""

from __future__ import annotations

import logging
from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple

import pyshacl
import rdflib

from ..rdf.graph import Graph
from ..rdf.interop import from_rdflib, quietly, to_rdflib_graph
from ..rdf.iris import OWL, RDF_TYPE, RDFS, RDFS_SUBCLASS, SH
from ..rdf.triples import Term, Triple
from ..vocabularies.hierarchy import Hierarchy
from .shape import TARGETS, Shape

_SH = rdflib.Namespace(SH)


class Violation(NamedTuple):
    shape: Term
    focus: Term
    # The local name of the constraint's parameter, such as "minCount".
    constraint: str
    value: Term | None
    path: Term | None
    message: str


class ValidatorFailure(Exception):
    pass


def judge(
    shapes: Graph, suspects: Mapping[Shape, Collection[Term]], data: Graph, hierarchy: Hierarchy
) -> list[Violation]:
    # pySHACL changes the shapes graph, so each run gets its own. It gets the class hierarchy, but no
    # inference: inferring a type from a property's range would hide the failures of sh:class.
    shapes_graph = to_rdflib_graph(_retargeted(shapes, suspects))
    data_graph = to_rdflib_graph([*data, *_subclass_statements(data, hierarchy)])
    logger = logging.getLogger("pyshacl-validate")
    was_disabled, logger.disabled = logger.disabled, True
    try:
        with quietly():
            _, report, text = pyshacl.validate(data_graph, shacl_graph=shapes_graph, inference="none", inplace=True)
    except Exception as error:  # It raises many kinds, from its own code and from rdflib's.
        raise ValidatorFailure(str(getattr(error, "message", error)).partition("\n")[0]) from error
    finally:
        logger.disabled = was_disabled
    if not isinstance(report, rdflib.Graph):  # Some failures are returned in place of the report.
        raise ValidatorFailure(text)
    return [_violation(report, result) for result in report.objects(None, _SH.result)]


def _retargeted(shapes: Graph, suspects: Mapping[Shape, Collection[Term]]) -> Iterator[Triple]:
    """The suspected shapes and all that they refer to, aimed at the suspects alone."""
    components = [holder for holders in shapes.by_value(SH + "parameter").values() for holder in holders]
    queue: list[Term] = [*(shape.node for shape in suspects), *components]
    seen = set(queue)
    for node in queue:
        for predicate, values in shapes.properties(node).items():
            for value in values if predicate.removeprefix(SH) not in TARGETS else ():
                if predicate != RDF_TYPE or value not in (RDFS + "Class", OWL + "Class"):
                    yield str(node), predicate, value
                if value not in seen:
                    seen.add(value)
                    queue.append(value)
    for shape, nodes in suspects.items():
        for node in nodes:
            yield shape.node, SH + "targetNode", node


def _subclass_statements(data: Graph, hierarchy: Hierarchy) -> Iterator[Triple]:
    for kind in data.by_value(RDF_TYPE):
        for name in hierarchy.ancestors(kind) if isinstance(kind, str) else ():
            for parent in hierarchy.parents(name):
                yield name, RDFS_SUBCLASS, parent


def _violation(report: rdflib.Graph, result: rdflib.term.Node) -> Violation:
    def term(name: str) -> Term | None:
        node = report.value(result, _SH[name])
        return None if node is None else from_rdflib(node)

    component = str(term("sourceConstraintComponent"))
    name = component.removeprefix(SH).removesuffix("ConstraintComponent")
    constraint = (
        "custom" if not component.startswith(SH) else "sparql" if name == "SPARQL" else name[0].lower() + name[1:]
    )
    message = min(map(str, report.objects(result, _SH.resultMessage)), default="")
    return Violation(
        term("sourceShape") or "", term("focusNode") or "", constraint, term("value"), term("resultPath"), message
    )
