"""Find where each statement of a JSON-LD document is written.

pyoxigraph gives no positions, but it keeps the order of the text. So a copy of the document is parsed that has a marker
at the start and the end of each node, and before each key. The markers come out among the statements.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from ...rdf import oxigraph
from ...rdf.iris import RDF_FIRST, RDF_REST, RDF_TYPE, split_iri
from ...sources.positions import TripleSpans
from . import tree
from .outline import Node, NodeOutline, Property
from .tree import Json, JsonMember

_MARKER = "x-place://"

# A node, the property whose statements follow the marker, and whether the node starts here.
_Mark = tuple[Node, Property | None, bool]


def places(outline: NodeOutline, base: str) -> Iterator[TripleSpans]:
    """Yield the spans of each statement, in the parser's order. The markers stay in the tree."""
    root, marks = outline.root, _mark(outline)
    current: Property | None = None
    taken, waiting = Counter[Property](), list[oxigraph.Quad]()

    def written(quad: oxigraph.Quad, opened: Node | None, subject: object) -> TripleSpans:
        predicate = quad.predicate.value
        if opened and predicate == RDF_TYPE and quad.subject == subject:
            return _of_type(opened, quad)
        if not current or not current.values:
            return TripleSpans(*[(opened.name if opened else root).span] * 3)
        taken[current] += predicate != RDF_REST
        value = current.values[min(max(taken[current], 1), len(current.values)) - 1].span
        if predicate in (RDF_FIRST, RDF_REST) and taken[current] > 1:
            return TripleSpans(value, value, value)
        ends = (value, current.node.name.span) if current.is_reverse else (current.node.name.span, value)
        return TripleSpans(ends[0], current.key.span, ends[1])

    for quad in oxigraph.parse(tree.write(root), oxigraph.RdfFormat.JSON_LD, base_iri=base, lenient=True):
        if not quad.predicate.value.startswith(_MARKER):
            waiting.append(quad)
            continue
        node, following, is_start = marks[quad.predicate.value]
        # A node's types, and the statement that leads to it, come before its first marker.
        yield from [written(item, node if is_start else None, quad.subject) for item in waiting]
        waiting, current = [], following
        if is_start and node.holder and node.ordinal:
            taken[node.holder] = node.ordinal
    yield from [written(item, None, None) for item in waiting]


def _of_type(node: Node, quad: oxigraph.Quad) -> TripleSpans:
    name = split_iri(getattr(quad.object, "value", ""))[1]
    found = [(member.key, item) for member in node.types for item in member.value.values] or [(node.name, node.name)]
    alike = [pair for pair in found if split_iri(f"/{pair[1].string}".replace(":", "/"))[1] == name]
    key, value = (alike or found)[0]
    return TripleSpans(node.name.span, key.span, value.span)


def _mark(outline: NodeOutline) -> dict[str, _Mark]:
    marks: dict[str, _Mark] = {}

    def marker(node: Node, following: Property | None, *, is_start: bool = False) -> JsonMember:
        marks[name := f"{_MARKER}{len(marks)}"] = node, following, is_start
        source = node.object.source
        # Its value is a node, since `@reverse` allows no other.
        return JsonMember(name, Json(source, 0, f'"{name}"'), Json(source, 0, '{"@id":"x-place:"}'))

    for node in outline.nodes:
        if node.has_graph and not node.properties and not node.types:
            continue  # With a property, it would no longer be a mere graph.
        before = {item.key: marker(node, item) for item in node.properties}
        for parent in {item.parent for item in node.properties}:
            pairs = ((before.get(member.key), member) for member in parent.members)
            parent.members = [member for pair in pairs for member in pair if member]
        node.object.members = [marker(node, None, is_start=True), *node.object.members, marker(node, node.holder)]
    return marks
