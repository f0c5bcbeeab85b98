"""Put a shape's constraints into words."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterator
from functools import cached_property

from ..findings import printable
from ..rdf.iris import RDFS, SH, XSD, XSD_STRING, split_iri
from ..rdf.triples import Literal, Term, is_iri
from .author_text import PLACEHOLDER, in_language, messages_of, text_of
from .phrases import PLAIN, Grammar, Joint, Name, Phrase, all_of, joined, listing, negated, one_of, quoted, say
from .shape import CUSTOM, NODE_KINDS, Shape, Shapes, number

Constraints = Collection[tuple[str, Term]]

_MAX_DEPTH = 12
RESOURCE_WITH = say("a resource with", grammar=Grammar.SUBCLAUSE | Grammar.ENDS_IN_WITH)
NOT_RUN = say("subject to a further rule")
MENTION = say("a resource described elsewhere")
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


class Phrasing:
    def __init__(self, shapes: Shapes, name: Callable[[str], str], language: str) -> None:
        self.shapes, self.name, self.language = shapes, name, language

    def term(self, term: Term) -> Name:
        """Return a term in full, since two rules may differ in no more than a language tag."""
        if not isinstance(term, Literal):
            return Name(self.name(term), term if is_iri(term) else None)
        if term.datatype in _BARE and re.fullmatch(_BARE[term.datatype], term.text):
            return Name(term.text)
        suffix = f"@{term.tag}" if term.language else f"^^{self.name(term.datatype)}"
        return Name(printable(f'"{term.text}"{"" if term.datatype == XSD_STRING else suffix}'))

    def path(self, shape: Shape) -> Phrase:
        """Return a shape's path, with its `sh:name` where that adds something."""
        assert shape.path
        terms = [self.term(step.predicate) for step in shape.path.steps()]
        path = say(shape.path.spell(lambda _: "{}"), *terms, grammar=Grammar.OR if shape.path.has_choice else PLAIN)
        label = text_of(shape, SH + "name", self.language)
        if label and label not in (split_iri(shape.path.predicate)[1], path.lead):
            return say("\u201c{}\u201d ({})", quoted(label), path)
        return path if shape.path.predicate else say("({})", path)

    def subject(self, targets: Constraints) -> str | None:
        return f"Each {self._kinds(targets).lead}" if targets else None

    def _kinds(self, targets: Constraints) -> Phrase:
        kinds = dict.fromkeys(_TARGETS[target].format(self.term(value).text) for target, value in targets)
        grammar = Grammar.SUBCLAUSE if any(target == "targetSubjectsOf" for target, _ in targets) else PLAIN
        return say("{}", one_of(kinds), grammar=grammar)

    def subject_within(self, shape: Shape, subject: str) -> str:
        """Return the subject of a sentence about a property shape's values."""
        return f"The {self.path(shape).lead} of {subject[0].lower()}{subject[1:]}"

    def clause(self, shape: Shape, constraints: Constraints) -> Phrase:
        """Return what follows "MUST". It is empty if there is nothing to ask."""
        within = (shape,)
        queries = list(self._queries(shape, constraints))
        if shape.path:
            have = map(_have, self.holdings(shape, constraints, within, is_clause=True))
            return all_of([*have, *map(say("for {},", self.path(shape), grammar=Grammar.COMMA).then, queries)])
        quality = self.quality(shape, [entry for entry in constraints if entry[0] not in ("property", "closed")])
        clauses = [] if quality.is_empty else [say("be").then(quality)]
        return all_of([*clauses, *map(_have, self._held_by(shape, constraints, within)), *queries])

    def quality(self, shape: Shape, constraints: Constraints, above: tuple[Shape, ...] = ()) -> Phrase:
        """Return what each value must be."""
        within, names = (*above, shape), {name for name, _ in constraints}
        # A datatype says already that it is a literal.
        said = {("nodeKind", SH + "Literal")} if "datatype" in names else set()
        found = [self._quality(shape, *entry, within) for entry in constraints if entry not in said]
        if not shape.path:
            found += [quoted(self.term(value)) for name, value in constraints if name == "hasValue"]
        if held := list(self._held_by(shape, constraints, within)):
            found.append(RESOURCE_WITH.then(all_of(held)))
        return all_of(found)

    def plain_quality(self, shape: Shape, constraint: str, parameter: Term) -> Phrase:
        """Return what one constraint asks of a value. It is empty if the constraint refers to another shape."""
        if constraint == "pattern" and shape.stems:
            return joined(Joint.ANY, (say("an IRI that starts with {}", Name(printable(stem))) for stem in shape.stems))
        if constraint == "pattern" and (flags := shape.value("flags")):
            return say("a match for the pattern {} with the flags {}", self.term(parameter), self.term(flags))
        if constraint in _QUALITIES:
            grammar = Grammar.COMMA if constraint == "equals" else PLAIN
            return say(_QUALITIES[constraint], self.term(parameter), grammar=grammar)
        if constraint == "nodeKind":
            return one_of([_KINDS[kind] for kind in sorted(NODE_KINDS[str(parameter)])])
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
            members = [self.like(item, within) for item in self.members(shape, constraint, parameter)]
            if constraint == "and":
                return all_of(members)
            return self.choice(_JOINTS[constraint], members) if members else say("nothing")
        return self.plain_quality(shape, constraint, parameter)

    def members(self, shape: Shape, constraint: str, head: Term) -> list[Term]:
        return shape.items(head)

    def choice(self, joint: Joint, members: list[Phrase]) -> Phrase:
        return joined(joint, members)

    def _held_by(self, shape: Shape, constraints: Constraints, within: tuple[Shape, ...]) -> Iterator[Phrase]:
        """Yield what each value must have, according to the property shapes and `sh:closed`."""
        for name, value in constraints:
            if name == "property" and (child := self.shapes[value]).path:
                if child in within:
                    yield say(
                        "any number of {}, each held to these same rules", self.path(child), grammar=Grammar.COMMA
                    )
                else:
                    yield from self.holdings(child, child.constraints, (*within, child))
            elif name == "closed":
                yield self.closure(shape)

    def closure(self, shape: Shape) -> Phrase:
        graph = shape.graph
        paths = (path for node in graph.objects(shape.node, SH + "property") for path in graph.links(node, SH + "path"))
        allowed = dict.fromkeys([*filter(is_iri, paths), *shape.items(shape.value("ignoredProperties"))])
        return listing("no other property than", map(self.term, allowed)) if allowed else say("no property at all")

    def holdings(
        self, shape: Shape, constraints: Constraints, within: tuple[Shape, ...], *, is_clause: bool = False
    ) -> Iterator[Phrase]:
        """Yield what a property shape asks, in words that follow "have" or "with"."""
        path, quality = self.path(shape), self.quality(shape, constraints, within[:-1])
        least, most = _bounds(constraints, "minCount", "maxCount")
        count = _count(least, most)
        if count and (quality.is_empty or least == most == 0):
            yield say("{} {}", count, path)._replace(bare_count=(least, most, path))
        elif is_clause and not count and not quality.is_empty:
            yield say("for {} only what is", path, grammar=Grammar.SUBCLAUSE).then(quality)
        elif not quality.is_empty:
            each = "which is" if most == 1 and least <= 1 else "each"
            yield say("{} {}, {}", count or "any number of", path, each, grammar=Grammar.COMMA).then(quality)
        if any(name == "uniqueLang" for name, _ in constraints):
            yield say("at most one {} in each language", path)
        yield from (say("{} {}", path, self.term(value)) for name, value in constraints if name == "hasValue")
        if count := qualified_count(constraints):
            yield say("{} {} that is", count, path, grammar=Grammar.SUBCLAUSE).then(self.qualified(shape, within))
        for query in () if is_clause else self._queries(shape, constraints):
            yield say("values of {} that", path).then(query)

    def qualified(self, shape: Shape, within: tuple[Shape, ...]) -> Phrase:
        like = self.like(shape.value("qualifiedValueShape") or "", within)
        is_disjoint = shape.is_on("qualifiedValueShapesDisjoint")
        return all_of([like, say("counted by no other such rule")]) if is_disjoint else like

    def _queries(self, shape: Shape, constraints: Constraints) -> Iterator[Phrase]:
        return (self.query(shape, name, node) for name, node in constraints if name in ("sparql", CUSTOM))

    def query(self, shape: Shape, name: str, node: Term) -> Phrase:
        """Describe a query or a custom constraint. A query cannot be put into words, so its message is quoted."""
        graph = shape.graph
        if name == CUSTOM:
            keys = shape.components[node].required + shape.components[node].optional
            arguments = ((key, value) for key in keys for value in graph.objects(shape.node, key))
            return say("meet").then(all_of(say("{} {}", self.term(key), self.term(value)) for key, value in arguments))
        if complaint := in_language(messages_of(graph, node) or messages_of(graph, shape.node), self.language):
            return say("pass the query that reports \u201c{}\u201d", quoted(PLACEHOLDER.sub(r"{\1}", complaint)))
        select = graph.value(node, SH + "select")
        text = " ".join(_PROLOGUE.sub("", select.text).split()) if isinstance(select, Literal) else ""
        return Phrase(("pass a SPARQL query",), (Phrase((Name(printable(text)),)),), Joint.QUERY)

    def like(self, node: Term, within: tuple[Shape, ...]) -> Phrase:
        """Describe an inner shape by its rules, since its name means little, unless they are printed elsewhere."""
        shape = self.shapes[node]
        if reference := self.reference(shape):
            return reference
        # Shapes that use one another would otherwise be spelt out along every route.
        is_second = shape in self._shared and not self._shared.isdisjoint(within[1:])
        if shape in within or is_second or len(within) > _MAX_DEPTH:
            if name := self.name(shape.node) if is_iri(shape.node) else self.label(shape):
                return say("valid for {}", Name(name))
            return say("held to {} rules", "these same" if shape in within else "further")
        if _is_a_mention(shape):
            return MENTION
        if shape.path:
            held = all_of(self.holdings(shape, shape.constraints, (*within, shape)))
            found = held if held.is_empty else RESOURCE_WITH.then(held)
        else:
            queries = map(say("able to").then, self._queries(shape, shape.constraints))
            found = all_of([self.quality(shape, shape.constraints, within), *queries])
        if shape.is_partial:
            return all_of([found, NOT_RUN])
        return say("anything") if found.is_empty else found

    def reference(self, shape: Shape) -> Phrase | None:
        """Return a reference to a shape's rules, if they are printed in a place of their own."""
        is_alone = all(self._sharing[target] == 1 for target in shape.targets)
        if not shape.targets or not (is_alone or is_iri(shape.node)):
            return None
        words = say("held to the rules for each {}", self._kinds(shape.targets))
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
    """Tell whether a shape asks for a resource that is only mentioned: it is closed, and allows nothing."""
    constraints = {(name, value if name == "nodeKind" else None) for name, value in shape.constraints}
    allows_nothing = not shape.path and not shape.is_partial and not shape.value("ignoredProperties")
    return allows_nothing and constraints == {("closed", None), ("nodeKind", SH + "BlankNodeOrIRI")}


def _have(held: Phrase) -> Phrase:
    return say("have").then(held)._replace(bare_count=held.bare_count)


def qualified_count(constraints: Constraints) -> str | None:
    return _count(*_bounds(constraints, "qualifiedMinCount", "qualifiedMaxCount"))


def _bounds(constraints: Constraints, lower: str, upper: str) -> tuple[int, int | None]:
    bounds = {name: number(value) for name, value in constraints if name in (lower, upper)}
    return bounds.get(lower, 0), bounds.get(upper)


def _count(least: int, most: int | None) -> str | None:
    def words(count: int) -> str:
        return "one" if count == 1 else str(count)

    if most is None:
        return f"at least {words(least)}" if least else None
    if least == most:
        return f"exactly {words(most)}" if most else "no"
    return f"from {least} to {most}" if least else f"at most {words(most)}"
