"""Convert our terms and graphs to rdflib's. Import it late: rdflib is slow to load."""

from __future__ import annotations

import logging
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

import rdflib
from rdflib.term import Identifier

from .iris import XSD_STRING
from .triples import Term, Triple, is_blank


@contextmanager
def quietly() -> Iterator[None]:
    """Silence rdflib, which logs a traceback for each literal that Python cannot hold, such as a date before year 1."""
    logger = logging.getLogger("rdflib")
    level = logger.level
    logger.setLevel(logging.CRITICAL)
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    finally:
        logger.setLevel(level)


def to_rdflib(term: Term) -> Identifier:
    if isinstance(term, str):
        return rdflib.BNode(term[2:]) if is_blank(term) else rdflib.URIRef(term)
    datatype = None if term.language or term.datatype == XSD_STRING else term.datatype
    return rdflib.Literal(term.text, lang=term.language, datatype=datatype, normalize=False)


def to_rdflib_graph(triples: Iterable[Triple]) -> rdflib.Graph:
    graph = rdflib.Graph(bind_namespaces="none")
    with quietly():
        for subject, predicate, value in triples:
            graph.add((to_rdflib(subject), to_rdflib(predicate), to_rdflib(value)))
    return graph
