"""SHACL property paths: read them, follow them, and write them for people."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator
from typing import NamedTuple

from ..rdf.graph import Graph
from ..rdf.iris import SH
from ..rdf.triples import Term, Triple, is_iri

_REPEATS = {SH + "zeroOrMorePath": "*", SH + "oneOrMorePath": "+", SH + "zeroOrOnePath": "?"}
_MAX_DEPTH = 20


class IllFormedPath(Exception):
    pass


class Path(NamedTuple):
    """As in SPARQL: ">" follows `predicate`, "^" follows it backwards, and "/|*+?" combine `parts`."""

    operator: str
    predicate: str = ""
    parts: tuple[Path, ...] = ()

    def inverse(self) -> Path:
        if self.predicate:
            return Path("^" if self.operator == ">" else ">", self.predicate)
        parts = tuple(part.inverse() for part in self.parts)
        return Path(self.operator, parts=parts[::-1] if self.operator == "/" else parts)

    def steps(self) -> Iterator[Path]:
        if self.predicate:
            yield self
        for part in self.parts:
            yield from part.steps()

    def spell(self, name: Callable[[str], str]) -> str:
        if self.predicate:
            return name(self.predicate) if self.operator == ">" else f"incoming {name(self.predicate)}"
        parts = [part.spell(name) if part.predicate else f"({part.spell(name)})" for part in self.parts]
        return {"/": " / ", "|": " or "}.get(self.operator, "").join(parts) + self.operator * (self.operator in "*+?")


def read_path(shapes: Graph, node: Term | None, depth: int = 0) -> Path:
    if isinstance(node, str) and is_iri(node):
        return Path(">", node)
    if not isinstance(node, str) or depth > _MAX_DEPTH:
        raise IllFormedPath

    def several(head: Term | None) -> tuple[Path, ...]:
        cells = shapes.cells(head) if head else None
        if not cells or len(cells) < 2:
            raise IllFormedPath
        return tuple(read_path(shapes, item, depth + 1) for item in cells.values())

    if shapes.cells(node):
        return Path("/", parts=several(node))
    match [(key, value) for key, values in shapes.properties(node).items() for value in values]:
        case [(key, value)] if key == SH + "alternativePath":
            return Path("|", parts=several(value))
        case [(key, value)] if key == SH + "inversePath":
            return read_path(shapes, value, depth + 1).inverse()
        case [(key, value)] if key in _REPEATS:
            return Path(_REPEATS[key], parts=(read_path(shapes, value, depth + 1),))
    raise IllFormedPath


class Walker:
    """Follows paths in one graph."""

    def __init__(self, graph: Graph, elided: Collection[str | None] = ()) -> None:
        # The resources that have a gap; None for a gap between statements, where any link to them may be.
        self.graph, self.elided = graph, elided
        # Set when a path asks for a property of a resource that is only mentioned, and so may have more values.
        self.met_mention = False

    def values(self, node: Term, path: Path) -> Collection[Term]:
        operator = path.operator
        if operator == ">":
            about = self.graph.properties(node)
            if (not about and isinstance(node, str)) or node in self.elided:
                self.met_mention = True
            return about.get(path.predicate, ())
        if operator == "^":
            self.met_mention |= node in self.elided or None in self.elided
            return self.graph.subjects(path.predicate, node)
        if operator == "|":
            return {value: None for part in path.parts for value in self.values(node, part)}
        found: dict[Term, None] = {node: None}
        if operator == "/":
            for part in path.parts:
                found = {value: None for start in found for value in self.values(start, part)}
            return found
        queue = list(self.values(node, path.parts[0]))
        found = dict.fromkeys(queue if operator == "+" else [node, *queue])
        for start in queue if operator != "?" else ():
            new = [value for value in self.values(start, path.parts[0]) if value not in found]
            found.update(dict.fromkeys(new))
            queue += new
        return found

    def first_statement(self, node: Term, path: Path, value: Term) -> Triple | None:
        """The statement by which a path leaves `node` on its way to `value`."""
        if value not in self.values(node, path):
            return None
        if path.predicate:
            subject, target = (node, value) if path.operator == ">" else (value, node)
            return str(subject), path.predicate, target
        if path.operator == "|":
            return next(filter(None, (self.first_statement(node, part, value) for part in path.parts)), None)
        first, *rest = path.parts
        onward = Path("/", parts=tuple(rest)) if path.operator == "/" else Path("*", parts=(first,))
        via = next((step for step in self.values(node, first) if value in self.values(step, onward)), None)
        return None if via is None else self.first_statement(node, first, via)
