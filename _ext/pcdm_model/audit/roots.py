"""The addresses under which an export has everything that exists."""

from __future__ import annotations

import re
from itertools import takewhile

from ..model.kinds import Kind
from ..model.repository import Repository
from ..platforms import fedora
from ..vocabulary import LDP, RDF_TYPE

_SERVER = re.compile(rf"https?://[^/#?]+|{fedora.STORED_ROOT}(?=/|$)")


def roots_of(repository: Repository) -> tuple[str, ...]:
    """Fedora names its root. Failing that, it is what the stored resources of one server have in common."""
    stated = {iri.rstrip("/") for iri in repository.graph.subjects(RDF_TYPE, fedora.ROOT)}
    under_stated, ends = tuple(root + "/" for root in stated), dict[str, tuple[str, str]]()
    for iri in repository.graph.resources():
        path = iri.partition("#")[0].rstrip("/") + "/"
        if not path.startswith(under_stated) and (server := _SERVER.match(iri)) and _is_stored(repository, iri):
            least, most = ends.get(server[0], (path, path))
            ends[server[0]] = min(least, path), max(most, path)
    pairs = (zip(least.split("/")[:-1], most.split("/")[:-1], strict=False) for least, most in ends.values())
    shared = ("/".join(step for step, _ in takewhile(lambda two: two[0] == two[1], pair)) for pair in pairs)
    return tuple(sorted(f"{root}/" for root in {*stated, *shared}))


def _is_stored(repository: Repository, iri: str) -> bool:
    """Not an authority that the export only gives a label, and not a file on another server."""
    kind = repository.kind(iri)
    is_ldp = any(name.startswith((LDP, fedora.NAMESPACE)) for name in repository.graph.types(iri))
    return kind != Kind.FILE and (kind != Kind.OTHER or is_ldp)
