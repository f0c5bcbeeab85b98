"""Write statements as the body of a request, in Turtle or as a SPARQL update."""

import re
from collections.abc import Iterable

from rdf_examples import Graph, Literal, Term

from .. import vocabulary
from .resources import Statement

_PREFIXES = {
    vocabulary.ACL: "acl",
    vocabulary.DC: "dc",
    vocabulary.DCTERMS: "dcterms",
    vocabulary.EBUCORE: "ebucore",
    vocabulary.IANA: "iana",
    vocabulary.LDP: "ldp",
    vocabulary.ORE: "ore",
    vocabulary.PCDM: "pcdm",
    vocabulary.USE: "pcdmuse",
    vocabulary.WORKS: "pcdmworks",
    "http://www.w3.org/2000/01/rdf-schema#": "rdfs",
    "http://www.w3.org/2001/XMLSchema#": "xsd",
}
_STRING = "http://www.w3.org/2001/XMLSchema#string"
_NAME = re.compile(r"(.*[/#])([A-Za-z][A-Za-z0-9]*)")
_ESCAPES = {code: f"\\u{code:04X}" for code in (*range(32), *range(127, 160))}
_ESCAPES |= {ord("\\"): "\\\\", ord('"'): '\\"', ord("\n"): "\\n", ord("\r"): "\\r", ord("\t"): "\\t"}


def as_turtle(statements: Iterable[Statement], address: str) -> str:
    used, lines = _written(statements, address)
    return "".join(f"{line}\n" for line in (*(f"@prefix {_PREFIXES[iri]}: <{iri}> ." for iri in used), *lines))


def as_insertion(statements: Iterable[Statement]) -> str:
    used, lines = _written(statements, None)
    prefixes = (f"PREFIX {_PREFIXES[iri]}: <{iri}>" for iri in used)
    return "".join(f"{line}\n" for line in (*prefixes, "INSERT DATA {", *lines, "}"))


def _written(statements: Iterable[Statement], address: str | None) -> tuple[list[str], list[str]]:
    """Return the namespaces that were abbreviated, and the text about each subject."""
    used: set[str] = set()

    def text(term: Term) -> str:
        if isinstance(term, Literal):
            quoted = f'"{term.text.translate(_ESCAPES)}"'
            if term.language:
                return f"{quoted}@{term.language}"
            return f"{quoted}^^{text(term.datatype)}" if term.datatype and term.datatype != _STRING else quoted
        if (match := _NAME.fullmatch(term)) and match[1] in _PREFIXES:
            used.add(match[1])
            return f"{_PREFIXES[match[1]]}:{match[2]}"
        return "<>" if term == address else f"<{term}>"

    graph, lines = Graph(statements), []
    for subject in graph.resources():
        pairs = (
            f"{'a' if predicate == vocabulary.RDF_TYPE else text(predicate)} {', '.join(map(text, values))}"
            for predicate, values in graph.properties(subject).items()
        )
        lines.append(f"{text(subject)} " + " ;\n    ".join(pairs) + " .")
    return sorted(used, key=_PREFIXES.__getitem__), lines
