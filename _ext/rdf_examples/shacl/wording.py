"""Put a shape's constraints into words, for a shape that has no message."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from ..rdf.iris import XSD_STRING
from ..rdf.triples import Literal, Term, is_blank
from ..text.findings import clip
from .shape import Shape, number
from .wellformed import NODE_KINDS

_KINDS = {"IRI": "an IRI", "BlankNode": "a blank node", "Literal": "a literal"}
# What each value must be.
_QUALITIES = {
    "class": "an instance of {}",
    "datatype": "a literal of type {}",
    "minInclusive": "at least {}",
    "maxInclusive": "at most {}",
    "minExclusive": "more than {}",
    "maxExclusive": "less than {}",
    "minLength": "at least {} characters long",
    "maxLength": "at most {} characters long",
    "pattern": "a match for the pattern {}",
    "equals": "also a value of {}, and the reverse",
    "disjoint": "different from every value of {}",
    "lessThan": "less than every value of {}",
    "lessThanOrEquals": "at most every value of {}",
    "uniqueLang": "in a language of its own",
    "closed": "without any property that is not listed",
    "sparql": "accepted by a SPARQL query",
    "custom": "as {} requires",
}


class Wording:
    def __init__(self, shapes: Mapping[Term, Shape], name: Callable[[str], str]) -> None:
        self.shapes = shapes
        self.name = name

    def term(self, term: Term) -> str:
        if isinstance(term, Literal):
            return f'"{clip(term.text)}"' if term.language or term.datatype == XSD_STRING else clip(term.text)
        return self.name(term)

    def subject(self, shape: Shape) -> str | None:
        forms = {
            "targetClass": "{}",
            "targetNode": "resource named {}",
            "targetSubjectsOf": "resource with {}",
            "targetObjectsOf": "value of {}",
        }
        kinds = [forms[target].format(self.term(value)) for target, value in shape.targets]
        return f"Each {' or '.join(kinds)}" if kinds else None

    def clause(self, shape: Shape, depth: int = 0) -> str:
        """What follows "MUST". A node shape's property shapes are rules of their own, unless it is nested."""
        nested = [self.shapes[child] for child in shape.children()] if depth and depth < 4 else []
        qualities = " and ".join(filter(None, (self._quality(shape, *entry, depth) for entry in shape.constraints)))
        if shape.path is None:
            required = [self.term(value) for name, value in shape.constraints if name == "hasValue"]
            clauses = [f"be {text}" for text in (qualities, *required) if text]
            return " and ".join(clauses + [self.clause(child, depth + 1) for child in nested])
        path = shape.path.spell(self.name)
        clauses = []
        if count := _count(shape, "minCount", "maxCount"):
            clauses.append(f"have {count} {path}" + (f", each {qualities}" if qualities else ""))
        elif qualities:
            clauses.append(f"have for {path} only what is {qualities}")
        clauses += [f"have {path} {self.term(value)}" for name, value in shape.constraints if name == "hasValue"]
        if count := _count(shape, "qualifiedMinCount", "qualifiedMaxCount"):
            clauses.append(f"have {count} {path} that is {self._like(shape.value('qualifiedValueShape') or '', depth)}")
        return " and ".join(clauses) or f"have {path}"

    def _quality(self, shape: Shape, constraint: str, parameter: Term, depth: int) -> str | None:
        if constraint in _QUALITIES:
            return _QUALITIES[constraint].format(self.term(parameter))
        if constraint == "nodeKind":
            return " or ".join(_KINDS[kind] for kind in sorted(NODE_KINDS[str(parameter)]))
        if constraint in ("in", "languageIn"):
            listed = ", ".join(map(self.term, shape.items(parameter)))
            return f"one of {listed}" if constraint == "in" else f"in one of the languages {listed}"
        if constraint in ("node", "not"):
            return "not " * (constraint == "not") + self._like(parameter, depth)
        if constraint in ("and", "or", "xone"):
            members = [self._like(item, depth) for item in shape.items(parameter)]
            if constraint == "and":
                return " and ".join(members)
            return f"either {' or '.join(members)}" + " (but only one of these)" * (constraint == "xone")
        return None

    def _like(self, node: Term, depth: int) -> str:
        if not is_blank(node):
            return f"valid for {self.term(node)}"
        clause = self.clause(self.shapes[node], depth + 1) if depth < 4 else "be valid for a further shape"
        clause = clause.replace(" and have ", " and with ")
        return (
            clause.removeprefix("be ")
            if clause.startswith("be ")
            else f"a resource with {clause.removeprefix('have ')}"
        )


def _count(shape: Shape, lower: str, upper: str) -> str | None:
    bounds = {name: number(value) for name, value in shape.constraints if name in (lower, upper)}
    least, most = bounds.get(lower, 0), bounds.get(upper)

    def words(count: int) -> str:
        return "one" if count == 1 else str(count)

    if most is None:
        return f"at least {words(least)}" if least else None
    if least == most:
        return f"exactly {words(most)}" if most else "no"
    return f"from {least} to {most}" if least else f"at most {words(most)}"
