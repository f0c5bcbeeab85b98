"""Put a shape's constraints into words."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping

from ..rdf.iris import XSD_STRING
from ..rdf.triples import Literal, Term
from ..text.findings import clip
from .messages import PLACEHOLDER, in_english, messages_of
from .shape import CUSTOM, NODE_KINDS, Shape, number

_MAX_DEPTH = 4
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

    def of_constraint(self, shape: Shape, name: str, parameter: Term) -> str:
        """What follows "MUST", for one constraint."""
        return self._clause(shape, [(name, parameter)], (shape,)) or self.clause(shape)

    def clause(self, shape: Shape) -> str:
        """For all but its property shapes, which are rules of their own. Empty if that leaves nothing to ask."""
        return self._clause(shape, [entry for entry in shape.constraints if entry[0] != "property"], (shape,))

    def whole(self, shape: Shape) -> str:
        return self._clause(shape, shape.constraints, (shape,))

    def _clause(self, shape: Shape, constraints: Collection[tuple[str, Term]], within: tuple[Shape, ...]) -> str:
        found = [text for entry in constraints if (text := self._quality(shape, *entry, within))]
        qualities = " and ".join(f"({text})" if len(found) > 1 and " or " in text else text for text in found)
        required = [self.term(value) for name, value in constraints if name == "hasValue"]
        queries = [self._query(shape, name, value) for name, value in constraints if name in ("sparql", CUSTOM)]
        if shape.path is None:
            children = (self.shapes[value] for name, value in constraints if name == "property")
            nested = [self._nested(child, within) for child in children]
            return " and ".join(
                filter(None, [*(f"be {text}" for text in (qualities, *required) if text), *nested, *queries])
            )
        path = shape.path.spell(self.name)
        clauses = []
        if count := _count(constraints, "minCount", "maxCount"):
            clauses.append(f"have {count} {path}" + (f", each {qualities}" if qualities else ""))
        elif qualities:
            clauses.append(f"have for {path} only what is {qualities}")
        clauses += [f"have {path} {value}" for value in required]
        if count := _count(constraints, "qualifiedMinCount", "qualifiedMaxCount"):
            apart = ", and fits no other such rule" * shape.is_on("qualifiedValueShapesDisjoint")
            clauses.append(
                f"have {count} {path} that is {self._like(shape.value('qualifiedValueShape') or '', within)}{apart}"
            )
        return " and ".join([*clauses, *(f"{query}, for {path}" for query in queries)])

    def _nested(self, shape: Shape, within: tuple[Shape, ...]) -> str:
        if shape in within or len(within) > _MAX_DEPTH:
            return "meet these same rules" if shape in within else "meet further rules"
        return self._clause(shape, shape.constraints, (*within, shape))

    def _query(self, shape: Shape, name: str, node: Term) -> str:
        """A query cannot be put into words, but its complaint can be quoted."""
        if name == CUSTOM:
            arguments = (
                (key, value)
                for key in shape.components[node].required
                for value in shape.graph.objects(shape.node, key)
            )
            return "meet " + " and ".join(f"{self.name(key)} {self.term(value)}" for key, value in arguments)
        complaint = in_english(messages_of(shape.graph, node) or messages_of(shape.graph, shape.node))
        return (
            f"pass the query that reports \u201c{PLACEHOLDER.sub('…', complaint)}\u201d"
            if complaint
            else "pass a SPARQL query"
        )

    def plain_quality(self, shape: Shape, constraint: str, parameter: Term) -> str | None:
        """What each value must be, for a constraint that refers to no other shape."""
        if constraint in _QUALITIES:
            flags = shape.value("flags") if constraint == "pattern" else None
            return _QUALITIES[constraint].format(self.term(parameter)) + (
                f" with the flags {self.term(flags)}" if flags else ""
            )
        if constraint == "nodeKind":
            return " or ".join(_KINDS[kind] for kind in sorted(NODE_KINDS[str(parameter)]))
        if constraint in ("in", "languageIn"):
            listed = clip(", ".join(map(self.term, shape.items(parameter))), 400)
            return f"one of {listed}" if constraint == "in" else f"in one of the languages {listed}"
        return None

    def _quality(self, shape: Shape, constraint: str, parameter: Term, within: tuple[Shape, ...]) -> str | None:
        if constraint in ("node", "not") or (constraint == "property" and shape.path):
            like = self._like(parameter, within)
            return (
                like if constraint != "not" else f"not ({like})" if " and " in like or " or " in like else f"not {like}"
            )
        if constraint in ("and", "or", "xone"):
            members = [self._like(item, within) for item in shape.items(parameter)]
            members = [f"({text})" if " and " in text or " or " in text else text for text in members]
            if constraint == "and":
                return " and ".join(members)
            return f"either {' or '.join(members) or 'nothing'}" + " (but only one of these)" * (constraint == "xone")
        return self.plain_quality(shape, constraint, parameter)

    def _like(self, node: Term, within: tuple[Shape, ...]) -> str:
        """A shape's name means nothing to a reader, so its rules stand in its place, unless they are printed."""
        shape = self.shapes[node]
        if subject := self.subject(shape):
            return f"held to the rules for e{subject[1:]}"
        clause = self._nested(shape, within).replace(" and have ", " and with ")
        if clause.startswith("have "):
            return f"a resource with {clause.removeprefix('have ')}"
        return clause.removeprefix("be ") if clause.startswith("be ") else f"able to {clause}" if clause else "anything"


def _count(constraints: Collection[tuple[str, Term]], lower: str, upper: str) -> str | None:
    bounds = {name: number(value) for name, value in constraints if name in (lower, upper)}
    least, most = bounds.get(lower, 0), bounds.get(upper)

    def words(count: int) -> str:
        return "one" if count == 1 else str(count)

    if most is None:
        return f"at least {words(least)}" if least else None
    if least == most:
        return f"exactly {words(most)}" if most else "no"
    return f"from {least} to {most}" if least else f"at most {words(most)}"
