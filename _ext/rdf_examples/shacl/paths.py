"""SHACL property paths: read them, and write them for people and for SPARQL."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple

from ..rdf.graph import Graph
from ..rdf.iris import SH
from ..rdf.triples import Term, is_iri

_REPEATS = {SH + "zeroOrMorePath": "*", SH + "oneOrMorePath": "+", SH + "zeroOrOnePath": "?"}
_MAX_DEPTH = 20


class IllFormedPath(Exception):
    pass


class Path(NamedTuple):
    """A path. As in SPARQL, ">" follows `predicate`, "^" follows it backwards, and "/|*+?" combine `parts`."""

    operator: str
    predicate: str = ""
    parts: tuple[Path, ...] = ()

    def inverse(self) -> Path:
        if self.predicate:
            return Path("^" if self.operator == ">" else ">", self.predicate)
        parts = tuple(part.inverse() for part in self.parts)
        return Path(self.operator, parts=parts[::-1] if self.operator == "/" else parts)

    @property
    def has_choice(self) -> bool:
        return self.operator == "|" or any(part.has_choice for part in self.parts)

    def steps(self) -> Iterator[Path]:
        if self.predicate:
            yield self
        for part in self.parts:
            yield from part.steps()

    def as_sparql(self) -> str:
        if self.predicate:
            return f"^<{self.predicate}>" if self.operator == "^" else f"<{self.predicate}>"
        parts = [f"({part.as_sparql()})" for part in self.parts]
        return parts[0] + self.operator if self.operator in "*+?" else self.operator.join(parts)

    def spell(self, name: Callable[[str], str]) -> str:
        if self.predicate:
            return name(self.predicate) if self.operator == ">" else f"incoming {name(self.predicate)}"
        parts = [part.spell(name) if part.predicate else f"({part.spell(name)})" for part in self.parts]
        return (
            parts[0] + self.operator if self.operator in "*+?" else {"/": " / ", "|": " or "}[self.operator].join(parts)
        )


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
    match [(key, value) for key, values in shapes.properties(node).items() for value in values if key.startswith(SH)]:
        case [(key, value)] if key == SH + "alternativePath":
            return Path("|", parts=several(value))
        case [(key, value)] if key == SH + "inversePath":
            return read_path(shapes, value, depth + 1).inverse()
        case [(key, value)] if key in _REPEATS:
            return Path(_REPEATS[key], parts=(read_path(shapes, value, depth + 1),))
    raise IllFormedPath


def is_path(graph: Graph, term: Term) -> bool:
    try:
        read_path(graph, term)
    except IllFormedPath:
        return False
    return True
