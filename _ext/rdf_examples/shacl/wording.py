"""Put a shape's constraints into words."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator
from functools import cached_property

from ..findings import printable
from ..rdf.iris import RDFS, SH, XSD, XSD_STRING, split_iri
from ..rdf.triples import Literal, Term, is_iri
from .messages import PLACEHOLDER, in_language, messages_of, text_of
from .phrases import Joint, Name, Phrase, all_of, joined, listing, negated, say
from .shape import CUSTOM, NODE_KINDS, Shape, Shapes, number

Constraints = Collection[tuple[str, Term]]

_MAX_DEPTH = 12
_SINGLE = ("exactly one", "at most one")
_KINDS = {"IRI": "an IRI", "BlankNode": "a blank node", "Literal": "a literal"}
_JOINTS = {"and": Joint.ALL, "or": Joint.ANY, "xone": Joint.ONE}
_TARGETS = {
    "targetClass": "{}",
    "targetNode": "resource named {}",
    "targetSubjectsOf": "resource with {}",
    "targetObjectsOf": "value of {}",
}
# Turtle writes these with no quotes and no datatype.
_BARE = {XSD + "integer": r"[+-]?\d+", XSD + "decimal": r"[+-]?\d*\.\d+", XSD + "boolean": "true|false"}
_PROLOGUE = re.compile(r"\s*PREFIX\s+[^\s<]*\s*<[^>]*>", re.IGNORECASE)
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
}


class Wording:
    def __init__(self, shapes: Shapes, name: Callable[[str], str], language: str) -> None:
        self.shapes, self.name, self.language = shapes, name, language

    def term(self, term: Term) -> Name:
        """Whole, since two rules may differ in no more than a language tag."""
        if not isinstance(term, Literal):
            return Name(self.name(term), term if is_iri(term) else None)
        if term.datatype in _BARE and re.fullmatch(_BARE[term.datatype], term.text):
            return Name(term.text)
        suffix = f"@{term.tag}" if term.language else f"^^{self.name(term.datatype)}" * (term.datatype != XSD_STRING)
        return Name(printable(f'"{term.text}"{suffix}'))

    def path(self, shape: Shape) -> Phrase:
        """With its `sh:name`, where that adds something."""
        assert shape.path
        terms = [self.term(step.predicate) for step in shape.path.steps()]
        path, label = say(shape.path.spell(lambda _: "{}"), *terms), text_of(shape, SH + "name", self.language)
        if label and label not in (split_iri(shape.path.predicate)[1], path.lead):
            return say("\u201c{}\u201d ({})", label, path)
        return path if shape.path.predicate else say("({})", path)

    def subject(self, targets: Iterable[tuple[str, Term]]) -> str | None:
        kinds = [_TARGETS[target].format(self.term(value).text) for target, value in targets]
        return f"Each {' or '.join(dict.fromkeys(kinds))}" if kinds else None

    def subject_within(self, shape: Shape, subject: str) -> str:
        """For the values of a property shape."""
        return f"The {self.path(shape).lead} of {subject[0].lower()}{subject[1:]}"

    def clause(self, shape: Shape, constraints: Constraints) -> Phrase:
        """What follows "MUST". Empty if there is nothing to ask."""
        within = (shape,)
        queries = list(self._queries(shape, constraints))
        if shape.path:
            have = [say("have").then(held) for held in self._holdings(shape, constraints, within, is_clause=True)]
            return all_of([*have, *(say("for {},", self.path(shape)).then(query) for query in queries)])
        quality = self.quality(shape, [entry for entry in constraints if entry[0] not in ("property", "closed")])
        clauses = [] if quality.is_empty else [say("be").then(quality)]
        return all_of([*clauses, *map(say("have").then, self._held_by(shape, constraints, within)), *queries])

    def quality(self, shape: Shape, constraints: Constraints, above: tuple[Shape, ...] = ()) -> Phrase:
        """What each value must be."""
        within, names = (*above, shape), {name for name, _ in constraints}
        # A datatype says already that it is a literal.
        said = {("nodeKind", SH + "Literal")} if "datatype" in names else set()
        found = [self._quality(shape, *entry, within) for entry in constraints if entry not in said]
        if not shape.path:
            found += [Phrase((self.term(value),)) for name, value in constraints if name == "hasValue"]
        if held := list(self._held_by(shape, constraints, within)):
            found.append(say("a resource with").then(all_of(held)))
        return all_of(found)

    def plain_quality(self, shape: Shape, constraint: str, parameter: Term) -> Phrase:
        """For a constraint that refers to no other shape; otherwise empty."""
        if constraint == "pattern" and (flags := shape.value("flags")):
            return say("a match for the pattern {} with the flags {}", self.term(parameter), self.term(flags))
        if constraint in _QUALITIES:
            return say(_QUALITIES[constraint], self.term(parameter))
        if constraint == "nodeKind":
            return say(" or ".join(_KINDS[kind] for kind in sorted(NODE_KINDS[str(parameter)])))
        if constraint in ("in", "languageIn"):
            items = [self.term(item) for item in shape.items(parameter)]
            lead = "one of" if constraint == "in" else "in one of the languages"
            return listing(lead, items) if items else say("nothing")
        return Phrase()

    def _quality(self, shape: Shape, constraint: str, parameter: Term, within: tuple[Shape, ...]) -> Phrase:
        if constraint in ("node", "not"):
            like = self.like(parameter, within)
            return like if constraint == "node" else negated(like)
        if constraint in _JOINTS:
            members = [self.like(item, within) for item in shape.items(parameter)]
            if constraint == "and":
                return all_of(members)
            return joined(_JOINTS[constraint], members) if members else say("nothing")
        return self.plain_quality(shape, constraint, parameter)

    def _held_by(self, shape: Shape, constraints: Constraints, within: tuple[Shape, ...]) -> Iterator[Phrase]:
        """What each value must have, by its property shapes and by being closed."""
        for name, value in constraints:
            if name == "property" and (child := self.shapes[value]).path:
                if child in within:
                    yield say("any number of {}, each held to these same rules", self.path(child))
                else:
                    yield from self._holdings(child, child.constraints, (*within, child))
            elif name == "closed":
                yield self.closure(shape)

    def closure(self, shape: Shape) -> Phrase:
        graph = shape.graph
        paths = (path for node in graph.objects(shape.node, SH + "property") for path in graph.links(node, SH + "path"))
        allowed = dict.fromkeys([*filter(is_iri, paths), *shape.items(shape.value("ignoredProperties"))])
        return listing("no other property than", map(self.term, allowed)) if allowed else say("no property at all")

    def _holdings(
        self, shape: Shape, constraints: Constraints, within: tuple[Shape, ...], *, is_clause: bool = False
    ) -> Iterator[Phrase]:
        """What a property shape asks, as it follows "have" or "with"."""
        path, quality = self.path(shape), self.quality(shape, constraints, within[:-1])
        count = count_of(constraints, "minCount", "maxCount")
        if count and (quality.is_empty or count == "no"):
            yield say("{} {}", count, path)
        elif count:
            yield say("{} {}, {}", count, path, "which is" if count in _SINGLE else "each").then(quality)
        elif not quality.is_empty:
            yield say("for {} only what is" if is_clause else "any number of {}, each", path).then(quality)
        if any(name == "uniqueLang" for name, _ in constraints):
            yield say("at most one {} in each language", path)
        yield from (say("{} {}", path, self.term(value)) for name, value in constraints if name == "hasValue")
        if count := count_of(constraints, "qualifiedMinCount", "qualifiedMaxCount"):
            yield say("{} {} that is", count, path).then(self.qualified(shape, within))
        for query in () if is_clause else self._queries(shape, constraints):
            yield say("values of {} that", path).then(query)

    def holding(self, shape: Shape, constraints: Constraints) -> Phrase:
        return all_of(self._holdings(shape, constraints, (shape,)))

    def qualified(self, shape: Shape, within: tuple[Shape, ...]) -> Phrase:
        like = self.like(shape.value("qualifiedValueShape") or "", within)
        return (
            all_of([like, say("counted by no other such rule")])
            if shape.is_on("qualifiedValueShapesDisjoint")
            else like
        )

    def _queries(self, shape: Shape, constraints: Constraints) -> Iterator[Phrase]:
        return (self.query(shape, name, node) for name, node in constraints if name in ("sparql", CUSTOM))

    def query(self, shape: Shape, name: str, node: Term) -> Phrase:
        """A query cannot be put into words, but its complaint can be quoted."""
        graph = shape.graph
        if name == CUSTOM:
            keys = shape.components[node].required + shape.components[node].optional
            arguments = ((key, value) for key in keys for value in graph.objects(shape.node, key))
            return say("meet").then(all_of(say("{} {}", self.term(key), self.term(value)) for key, value in arguments))
        if complaint := in_language(messages_of(graph, node) or messages_of(graph, shape.node), self.language):
            return say("pass the query that reports \u201c{}\u201d", PLACEHOLDER.sub(r"{\1}", complaint))
        select = graph.value(node, SH + "select")
        text = " ".join(_PROLOGUE.sub("", select.text).split()) if isinstance(select, Literal) else ""
        return Phrase(("pass a SPARQL query",), (Phrase((Name(printable(text)),)),), Joint.QUERY)

    def like(self, node: Term, within: tuple[Shape, ...]) -> Phrase:
        """A shape's name means nothing to a reader, so its rules stand in its place, unless they are printed."""
        shape = self.shapes[node]
        if reference := self.reference(shape):
            return reference
        # Shapes that use one another would otherwise be spelt out along every route.
        is_second = shape in self._shared and not self._shared.isdisjoint(within[1:])
        if shape in within or is_second or len(within) > _MAX_DEPTH:
            name = self.name(shape.node) if is_iri(shape.node) else self.label(shape)
            return (
                say("valid for {}", Name(name))
                if name
                else say("held to {} rules", "these same" if shape in within else "further")
            )
        if _is_a_mention(shape):
            return say("a resource that is only mentioned")
        if shape.path:
            held = all_of(self._holdings(shape, shape.constraints, (*within, shape)))
            found = held if held.is_empty else say("a resource with").then(held)
        else:
            queries = map(say("able to").then, self._queries(shape, shape.constraints))
            found = all_of([self.quality(shape, shape.constraints, within), *queries])
        if shape.is_partial:
            return all_of([found, say("held to a constraint that is not run")])
        return say("anything") if found.is_empty else found

    def reference(self, shape: Shape) -> Phrase | None:
        """For a shape whose rules are printed in a place of their own."""
        is_alone = all(self._sharing[target] == 1 for target in shape.targets)
        if not (subject := self.subject(shape.targets)) or not (is_alone or is_iri(shape.node)):
            return None
        words = say("held to the rules for e{}", subject[1:])
        return words if is_alone else say("{} in {}", words, Name(self.name(shape.node)))

    def label(self, shape: Shape) -> str | None:
        return text_of(shape, SH + "name", self.language) or text_of(shape, RDFS + "label", self.language)

    @cached_property
    def _shared(self) -> set[Shape]:
        """The node shapes that are used in several places, and that use others."""
        uses = Counter(self.shapes[inner] for shape in self.shapes.values() for inner in set(shape.inner()))
        return {shape for shape, count in uses.items() if count > 1 and not shape.path and any(shape.inner())}

    @cached_property
    def _sharing(self) -> Counter[tuple[str, Term]]:
        return Counter(target for shape in self.shapes.values() for target in shape.targets)


def _is_a_mention(shape: Shape) -> bool:
    """A closed shape that allows nothing is the way to say so."""
    constraints = {(name, value if name == "nodeKind" else None) for name, value in shape.constraints}
    allows_nothing = not shape.path and not shape.is_partial and not shape.value("ignoredProperties")
    return allows_nothing and constraints == {("closed", None), ("nodeKind", SH + "BlankNodeOrIRI")}


def count_of(constraints: Constraints, lower: str, upper: str) -> str | None:
    bounds = {name: number(value) for name, value in constraints if name in (lower, upper)}
    least, most = bounds.get(lower, 0), bounds.get(upper)

    def words(count: int) -> str:
        return "one" if count == 1 else str(count)

    if most is None:
        return f"at least {words(least)}" if least else None
    if least == most:
        return f"exactly {words(most)}" if most else "no"
    return f"from {least} to {most}" if least else f"at most {words(most)}"
