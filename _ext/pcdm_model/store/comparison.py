"""Compare what is in Fedora already with what the data would store there."""

from collections.abc import Iterable, Iterator
from urllib.parse import quote, unquote

import rdflib

from ..exports.checksums import mismatched, parse_checksum
from ..progress import progress
from ..vocabulary import CONTAINS, FIRST, LAST, LDP, PREMIS
from .client import Client, StoreError
from .descriptions import FROM_UPLOAD, is_written_by_fedora
from .resources import BASIC, DIRECT, Part, Resource, Statement, Upload
from .turtle import as_turtle

_Triples = set[tuple[rdflib.term.Node, rdflib.term.Node, rdflib.term.Node]]


def differences(client: Client, part: Part, *, has_late_order: bool) -> Iterator[str]:
    """Yield a line for each resource of a stored part that is not as the data describes it."""
    addresses = {resource.address for resource in part.resources}
    for resource in progress([*part.access_lists, *part.resources], f"Comparing {part.label}", "resource"):
        ignored = (FIRST, LAST) if has_late_order and resource.address == part.address else ()
        if found := difference(client, resource, addresses, ignored):
            yield f"{resource.address} {found}"
    if part.ends:
        parent = Resource(part.resources[0].container, BASIC)
        if not _parsed(part.ends) <= (_fetched(client, parent) or set()):
            yield f"{parent.address} has a different first or last member"


def difference(client: Client, resource: Resource, planned: set[str], ignored: Iterable[str] = ()) -> str | None:
    """Say how one resource differs. A direct container may hold only what is `planned`."""
    if (stored := _fetched(client, resource)) is None:
        return "is missing"
    values: dict[str, list[str]] = {}
    for _, predicate, value in stored:
        values.setdefault(str(predicate), []).append(str(value))
    skipped = {*ignored, LDP + "insertedContentRelation"} if resource.model == DIRECT else {*ignored}
    if resource.upload:
        skipped.update(FROM_UPLOAD)
        if found := _upload_difference(resource.upload, values):
            return found
    if extra := resource.model == DIRECT and sorted(set(values.get(CONTAINS, ())) - planned):
        return f"also contains {extra[0]}"
    expected = _parsed(resource.statements)
    if resource.upload:
        # Fedora 6.1 serves every statement in a File's description as if it were about the File.
        stored, expected = _all_about(resource.address, stored), _all_about(resource.address, expected)
    changed = {(str(predicate), value) for _, predicate, value in stored ^ expected}
    names = sorted({name for name, value in changed if name not in skipped and not is_written_by_fedora(name, value)})
    return f"differs in {', '.join(f'<{name}>' for name in names)}" if names else None


def _all_about(address: str, triples: _Triples) -> _Triples:
    return {(rdflib.URIRef(address), predicate, value) for _, predicate, value in triples}


def _upload_difference(upload: Upload, values: dict[str, list[str]]) -> str | None:
    checksums = [item for item in map(parse_checksum, values.get(PREMIS + "hasMessageDigest", ())) if item.is_known]
    with upload.path.open("rb") as file:
        if not checksums or mismatched(file, checksums[:1], lambda count: None):
            return f"has different content from {upload.path}"
    media_types = {
        text.partition(";")[0].strip().lower() for text in (upload.media_type, *values.get(FROM_UPLOAD[0], ()))
    }
    return "has another media type" if len(media_types) > 1 else None


def _fetched(client: Client, resource: Resource) -> _Triples | None:
    omitted = f"{LDP}PreferMembership" + ("" if resource.model == DIRECT else f" {LDP}PreferContainment")
    headers = {"Accept": "application/n-triples", "Prefer": f'return=representation; omit="{omitted}"'}
    answer = client.send("GET", resource.description, headers, accept=(404, 410))
    if not answer.ok:
        return None
    try:
        return _triples(answer.content, "nt")
    except (rdflib.exceptions.Error, ValueError) as error:
        raise StoreError(f"{resource.description} is there, but is not RDF", "give the resource another IRI") from error


def _parsed(statements: list[Statement]) -> _Triples:
    return _triples(as_turtle(statements, "").encode(), "turtle")


def _triples(text: bytes, syntax: str) -> _Triples:
    """Parse RDF so that two spellings of one value are equal. Fedora percent-encodes the punctuation in a fragment."""

    def plain(term: rdflib.term.Node) -> rdflib.term.Node:
        if not isinstance(term, rdflib.URIRef) or "#" not in term:
            return term
        whole, _, fragment = term.partition("#")
        return rdflib.URIRef(f"{whole}#{quote(unquote(fragment))}")

    graph = rdflib.Graph().parse(data=text, format=syntax)
    return {(plain(subject), predicate, plain(value)) for subject, predicate, value in graph}
