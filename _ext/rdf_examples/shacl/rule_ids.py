"""The ids of rules, which people link to, and the names that are shown for those that are hashes."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Container, Mapping
from itertools import count

from ..rdf.iris import split_iri
from ..rdf.triples import is_iri
from .shape import Shape

_HASH = re.compile(r"[0-9a-f]{16}|[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}", re.IGNORECASE)


def unique(stem: str, taken: Container[str]) -> str:
    return next(name for number in count(1) if (name := f"{stem}-{number}" if number > 1 else stem) not in taken)


def slug(shape: Shape, parent: str) -> str:
    """Return the stem of a rule's id: a named shape's local name, or else its parent's id and its path."""
    if is_iri(shape.node):
        return plain(split_iri(shape.node.rstrip("/#"))[1])
    return plain(parent, *_about(shape))


def readable_names(shapes: Mapping[str, tuple[Shape, Shape]], reserved: Collection[str]) -> dict[str, str]:
    """Name each id that has a hash by its class and property. `shapes` gives its shape and the targeted one."""
    stems = {
        id: plain(*(_about(root)[:1] if root is not shape else ()), *_about(shape))
        for id, (shape, root) in shapes.items()
        if _HASH.search(id)
    }
    uses, taken, names = Counter([*stems.values(), *shapes]), {*shapes, *reserved}, {}
    for id, stem in stems.items():
        constraints = [name for name, _ in shapes[id][0].constraints]
        names[id] = unique(plain(stem, *constraints[:1]) if uses[stem] > 1 else stem, taken)
        taken.add(names[id])
    return names


def _about(shape: Shape) -> list[str]:
    iris = [step.predicate for step in shape.path.steps()] if shape.path else [str(value) for _, value in shape.targets]
    return [split_iri(iri)[1] for iri in iris[:2]]


def plain(*parts: str) -> str:
    return re.sub(r"[^\w.-]", "-", "-".join(filter(None, parts))) or "shape"
