"""The data as the rules see it: an example, what the site's vocabularies add, and what may be left out."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping
from typing import TypeVar

from ..rdf.graph import Graph
from ..rdf.iris import RDF_NIL, RDF_TYPE
from ..rdf.triples import Term, Triple
from ..vocabularies import TermKind
from ..vocabularies.hierarchy import Hierarchy
from .paths import Path

Follow = Callable[[Term], Collection[Term]]
Key = TypeVar("Key")


class Data:
    """A data graph. `elided` has the resources with a gap, and None if a gap between statements may hide any link."""

    def __init__(
        self, graph: Graph, facts: Graph, hierarchy: Hierarchy, elided: Collection[str | None], *, closed_world: bool
    ) -> None:
        self.graph, self.facts, self.hierarchy = graph, facts, hierarchy
        self.elided, self.closed_world = elided, closed_world
        self.about = graph.by_subject()
        if known := facts.by_subject():
            both = {node: _joined(self.about[node], known[node]) for node in known.keys() & self.about.keys()}
            self.about = {**known, **self.about, **both}
        # Set when a path is followed from a resource that may have more values than it is given.
        self.met_open = False
        self._followers: dict[Path, Follow] = {}

    def is_open(self, node: Term) -> bool:
        """Tell whether the node may have more statements than the data gives."""
        if node in self.about:
            return node in self.elided
        return isinstance(node, str) and node != RDF_NIL and (not self.closed_world or node in self.elided)

    def objects(self, node: Term, predicate: str) -> Collection[Term]:
        return self.about.get(node, {}).get(predicate, ())

    def is_a(self, node: Term, name: str) -> bool:
        about = self.about.get(node)
        return about is not None and self.hierarchy.is_a(about.get(RDF_TYPE, ()), name)

    def vocabulary_lacking(self, value: Term, stems: Collection[str]) -> str | None:
        """Return the name of the site's vocabulary that lists the values under one of the stems, but not this one."""
        catalogue = self.hierarchy.catalogue
        if not isinstance(value, str) or self.facts.describes(value) or catalogue.definition(value):
            return None
        if not (namespace := catalogue.namespace_of(value)) or not catalogue.vocabulary(namespace).is_sites_own:
            return None
        vocabulary, own_stems = catalogue.vocabulary(namespace), tuple(filter(value.startswith, stems))
        listed = (namespace + name for name, term in vocabulary.terms.items() if term.kind == TermKind.INDIVIDUAL)
        return vocabulary.title if any(iri.startswith(own_stems) for iri in listed) else None

    def values(self, node: Term, path: Path) -> Collection[Term]:
        return self.follower(path)(node)

    def follower(self, path: Path) -> Follow:
        if path not in self._followers:
            make = {">": self._forward, "^": self._backward, "|": self._either, "/": self._sequence}
            self._followers[path] = make.get(path.operator, self._repeated)(path)
        return self._followers[path]

    def _forward(self, path: Path) -> Follow:
        described, predicate, has_gaps = self.about, path.predicate, bool(self.elided)

        def follow(node: Term) -> Collection[Term]:
            about = described.get(node)
            if (about is None or has_gaps) and self.is_open(node):
                self.met_open = True
            return about.get(predicate, ()) if about else ()

        return follow

    def _backward(self, path: Path) -> Follow:
        described, has_gaps = self.about, bool(self.elided)
        holders: Mapping[Term, Collection[Term]] = self.graph.by_value(path.predicate)
        if known := self.facts.by_value(path.predicate):
            holders = _joined(holders, known)

        def follow(node: Term) -> Collection[Term]:
            if (has_gaps or node not in described) and (None in self.elided or self.is_open(node)):
                self.met_open = True
            return holders.get(node, ())

        return follow

    def _either(self, path: Path) -> Follow:
        parts = list(map(self.follower, path.parts))

        def follow(node: Term) -> Collection[Term]:
            found: Collection[Term] = ()
            for part in parts:
                if values := part(node):
                    found = dict.fromkeys([*found, *values]) if found else values
            return found

        return follow

    def _sequence(self, path: Path) -> Follow:
        first, *rest = map(self.follower, path.parts)

        def follow(node: Term) -> Collection[Term]:
            found = first(node)
            for part in rest:
                found = {value: None for start in found for value in part(start)}
            return found

        return follow

    def _repeated(self, path: Path) -> Follow:
        step, operator = self.follower(path.parts[0]), path.operator

        def follow(node: Term) -> Collection[Term]:
            queue = list(step(node))
            found = dict.fromkeys(queue if operator == "+" else [node, *queue])
            for start in queue if operator != "?" else ():
                new = [value for value in step(start) if value not in found]
                found.update(dict.fromkeys(new))
                queue += new
            return found

        return follow

    def first_statement(self, node: Term, path: Path, value: Term) -> Triple | None:
        """Return the statement by which a path leaves `node` on its way to `value`."""
        if path.predicate:
            subject, target = (node, value) if path.operator == ">" else (value, node)
            return (str(subject), path.predicate, target) if target in self.objects(subject, path.predicate) else None
        if path.operator == "|":
            return next(filter(None, (self.first_statement(node, part, value) for part in path.parts)), None)
        first, *rest = path.parts
        onward = Path("/", parts=tuple(rest)) if path.operator == "/" else Path("*", parts=(first,))
        steps = self.values(node, first)
        via = value if path.operator != "/" and value in steps else None
        via = via or next((step for step in steps if value in self.values(step, onward)), None)
        if via == node and path.operator == "/" and rest:  # The first part may be left out.
            return self.first_statement(node, first, via) or self.first_statement(node, onward, value)
        return None if via is None else self.first_statement(node, first, via)


def _joined(one: Mapping[Key, Collection[Term]], other: Mapping[Key, Collection[Term]]) -> dict[Key, Collection[Term]]:
    return {**other, **one} | {key: dict.fromkeys([*one[key], *other[key]]) for key in one if key in other}


def loops(data: Data, step: Path) -> list[set[Term]]:
    """Return the sets of nodes that a step leads round in a loop: Kosaraju's algorithm, without recursion."""
    forward, back = data.follower(step), data.follower(step.inverse())
    starts = [
        node for part in step.steps() for graph in (data.graph, data.facts) for node in graph.by_value(part.predicate)
    ]
    finished: list[Term] = []
    seen: set[Term] = set()
    for start in starts:
        if start in seen:
            continue
        seen.add(start)
        stack = [(start, iter(forward(start)))]
        while stack:
            following = next((node for node in stack[-1][1] if node not in seen), None)
            if following is None:
                finished.append(stack.pop()[0])
            else:
                seen.add(following)
                stack.append((following, iter(forward(following))))
    found = []
    for root in reversed(finished):
        if root not in seen:
            continue
        seen.remove(root)
        group = [root]
        for node in group:
            earlier = [other for other in back(node) if other in seen]
            seen.difference_update(earlier)
            group += earlier
        if len(group) > 1 or root in forward(root):
            found.append(set(group))
    return found
