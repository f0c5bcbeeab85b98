"""Find links to resources that do not exist. An export is complete only under its own root."""

import re
from collections.abc import Collection, Iterator
from functools import cached_property
from itertools import takewhile
from urllib.parse import unquote

from rdf_examples import Fault, Message, NotChecked, Severity, Term, plural

from ..model.fragments import whole_of
from ..model.kinds import PcdmKind
from ..model.links import TO_BYTES
from ..model.repository import Repository
from ..platforms import fedora, valkyrie
from ..vocabulary import ACL, FIRST, HAS_SERVICE, IANA, INVERSES, LAST, LDP, NEXT, PREV, PROXY_FOR, PROXY_IN, RDF_TYPE
from .uncertain_findings import UncertainFindings

CODE = "dangling-reference"
_STRUCTURAL = {*INVERSES, PROXY_FOR, PROXY_IN, NEXT, PREV, FIRST, LAST, LDP + "membershipResource"}
# Their values are terms, bytes or services, which no export describes.
_NO_LINKS = {
    RDF_TYPE,
    HAS_SERVICE,
    valkyrie.USE,
    *TO_BYTES,
    IANA + "describedby",
    *(LDP + name for name in ("hasMemberRelation", "isMemberOfRelation", "insertedContentRelation")),
    *(ACL + name for name in ("agent", "accessToClass")),
}
_SERVER = re.compile(rf"https?://[^/#?]+|{fedora.STORED_ROOT}(?=/|$)")


class DanglingLinks:
    def __init__(self, repository: Repository, tombstones: Collection[str], uncertain: UncertainFindings) -> None:
        self.repository, self.graph, self.context = repository, repository.graph, repository.context
        self.tombstones, self._uncertain = tombstones, uncertain
        self.roots = uncertain.roots
        self.outside: dict[str, None] = {}
        self._tops: list[str] = []
        self.faults = list(self._faults())

    def _faults(self) -> Iterator[Fault]:
        graph, name, described = self.graph, self.context.name, self.graph.resources()
        links = self.repository.links
        for link in graph:
            subject, predicate, target = link
            if not isinstance(target, str) or target in described or predicate in _NO_LINKS:
                continue
            if predicate.startswith(fedora.NAMESPACE) or self._is_there(predicate, target):
                continue
            if subject in links.idle_nodes or target in links.aliases or self._is_part_in_a_range(target):
                continue
            if not (target + "/").startswith(self.roots):
                if predicate in _STRUCTURAL and (twin := self._elsewhere(target)):
                    template = "{target} is outside this repository, which has {twin}"
                    message = Message(template, target=name(target), twin=name(twin))
                    hint = "if they are the same resource, link to the IRI that it has in this repository"
                    yield self.context.fault(CODE, message, *link, hint=hint, severity=Severity.WARNING)
                elif predicate in _STRUCTURAL:
                    self.outside[target] = None
            else:
                template = "{subject} links to {target}, which does not exist"
                message = Message(template, subject=name(subject), target=name(target))
                fault = self.context.fault(CODE, message, *link, hint=self._hint(target))
                if target not in self.tombstones and self._uncertain.may_have(target):
                    self._uncertain.hold_back([fault])
                else:
                    yield fault

    def _is_there(self, predicate: str, target: str) -> bool:
        """Tell whether the target exists as a Fedora service, as the root by another name, or as part of a resource."""
        whole = re.split(r"[#?]", target)[0]
        is_part = predicate not in _STRUCTURAL and self.graph.describes(whole)
        return is_part or fedora.is_service(target) or target.rstrip("/") + "/" in self.roots

    def _is_part_in_a_range(self, target: str) -> bool:
        """Tell whether the target is a span or a region, which nothing describes. Another check sees if it fits."""
        repository, whole = self.repository, whole_of(self.repository, target)
        if whole == target or not self.graph.describes(whole):
            return False
        return {repository.kind(parent) for parent in repository.parents(target)} == {PcdmKind.RANGE}

    def _hint(self, target: str) -> str:
        if target in self.tombstones:
            return "it was deleted, and only its tombstone is left: remove the link"
        twins = (twin for twin in (target.rstrip("/"), target + "/", unquote(target)) if self.graph.describes(twin))
        if twin := next(twins, None):
            return f"did you mean {self.context.name(twin)}?"
        return "remove the link or restore the resource; if the export left it out, export again"

    @cached_property
    def _by_path(self) -> dict[str, str]:
        """Each stored resource, by its path from the root."""
        rooted = ((iri, root) for iri in self.graph.resources() for root in self.roots if iri.startswith(root))
        return {iri[len(root) :].rstrip("/"): iri for iri, root in rooted}

    def _elsewhere(self, target: str) -> str | None:
        """Return the resource that a link means, if it was written for another address of the same Fedora."""
        path = fedora.path_from_root(target)
        return None if path is None else self._by_path.get(path)

    def excuses(self, rule: str, resource: Term) -> bool:
        """Excuse the missing parent of the Work that an export starts at: the export cannot have its Collection."""
        if rule == "work-parent" and f"{resource}/" in self.roots:
            self._tops.append(self.context.name(resource))
            return True
        return False

    def not_checked(self) -> Iterator[NotChecked]:
        if self._tops:
            what = "the parent of the Work that the export starts at"
            yield NotChecked("parents", len(self._tops), what, tuple(self._tops))
        if self.outside:
            what = f"{plural(len(self.outside), 'linked resource')} outside the export"
            names = tuple(map(self.context.name, self.outside))
            yield NotChecked("outside", len(names), what, names, "to check them, include them in the export")


def roots_of(repository: Repository) -> tuple[str, ...]:
    """Return the addresses under which the export is complete.

    Fedora names its root. Failing that, it is the path that the stored resources of one server have in common.
    """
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
    """Tell whether a resource is in the repository, unlike an authority with only a label or a file elsewhere."""
    kind = repository.kind(iri)
    is_ldp = any(name.startswith((LDP, fedora.NAMESPACE)) for name in repository.graph.types(iri))
    return kind != PcdmKind.FILE and (kind != PcdmKind.OTHER or is_ldp)
