"""Applies the storage pages' requests to the book's statements. It is no Fedora: it only contains, and commits."""

import subprocess
from itertools import pairwise
from urllib.parse import urldefrag

from pyoxigraph import Literal, NamedNode, RdfFormat, Store, Triple, parse, serialize

from pcdm_model.platforms import fedora
from tests.support import ROOT

EXAMPLES = ROOT / "examples"
LDP = "http://www.w3.org/ns/ldp#"
TYPE = NamedNode("http://www.w3.org/1999/02/22-rdf-syntax-ns#type")
MEDIA_TYPE = NamedNode("http://www.ebu.ch/metadata/ontologies/ebucore/ebucore#hasMimeType")
BOOK = "https://repo.example.org/objects/almanac"
TRANSACTION = "https://repo.example.org/fcr:tx/1"
# In curl's place, so that nothing is sent. It lists its arguments, and answers with a transaction's address.
RECORDER = f"curl() {{ printf '%s\\0' \"$@\" END >&2; echo {TRANSACTION}; }}\n"


def requests_of(script):
    """Each as its method, address, headers and body."""
    ran = subprocess.run(["sh", "-c", RECORDER + script], capture_output=True, text=True, check=True)
    found = []
    for call in ran.stderr.split("END\0")[:-1]:
        words = call.split("\0")
        pairs = list(pairwise(words))
        headers = dict(value.split(": ", 1) for option, value in pairs if option == "-H")
        address = next(word for word in words if word.startswith("https://"))
        found.append((dict(pairs).get("-X", "GET"), address, headers, dict(pairs).get("--data-binary", "")))
    return found


def ingested():
    """Each resource's statements, less the links that the containers write."""
    resources = {}
    for quad in parse(path=EXAMPLES / "stored-book.ttl"):
        subject, name = quad.subject.value, quad.predicate.value.replace("#", "/").rpartition("/")[2]
        if name not in ("contains", "hasMember", "hasFile") and not (name == "proxyIn" and subject.startswith(BOOK)):
            resources.setdefault(subject, set()).add(quad.triple)
    return resources


def after(requests):
    committed, pending = ingested(), None
    for method, address, headers, body in requests:
        if address.endswith("/fcr:tx"):
            pending = dict(committed)
        elif address == TRANSACTION:
            committed, pending = pending if method == "PUT" else committed, None
        elif method != "GET" and not address.endswith(("/fcr:versions", "/fcr:tombstone")):
            _apply(pending if headers["Atomic-ID"] else committed, method, address, headers, body)
    return committed


def _apply(resources, method, address, headers, body):
    name = address.removesuffix("/fcr:metadata")
    if method == "DELETE":
        for gone in [name, *(other for other in resources if other.startswith(name + "/"))]:
            del resources[gone]
    elif method == "PATCH":
        store = Store()
        store.load(serialize(resources[name], format=RdfFormat.N_TRIPLES), RdfFormat.N_TRIPLES)
        store.update(body, base_iri=name)
        resources[name] = {quad.triple for quad in store}
    elif headers["Content-Type"] == "text/turtle":
        # For curl, a leading @ names a file, even in "@prefix".
        turtle = (EXAMPLES / body[1:]).read_text() if body.startswith("@") else body
        resources[name] = {quad.triple for quad in parse(turtle, RdfFormat.TURTLE, base_iri=name)}
        if not name.endswith("/fcr:acl"):
            kind = headers.get("Link", f"<{LDP}BasicContainer>")[1:].partition(">")[0]
            resources[name].add(Triple(NamedNode(name), TYPE, NamedNode(kind)))
    elif name not in resources:
        resources[name] = {
            Triple(NamedNode(name), TYPE, NamedNode(LDP + "NonRDFSource")),
            Triple(NamedNode(name), MEDIA_TYPE, Literal(headers["Content-Type"])),
        }
    assert {urldefrag(triple.subject.value).url for triple in resources.get(name, ())} <= {name}


def export(resources, path):
    """With containment and no membership, as Fedora's export tool writes by default."""
    triples = [triple for statements in resources.values() for triple in statements]
    triples.append(Triple(NamedNode("https://repo.example.org/"), TYPE, NamedNode(fedora.ROOT)))
    for name in resources:
        if (parent := name.rpartition("/")[0]) in resources and not name.endswith("/fcr:acl"):
            triples.append(Triple(NamedNode(parent), NamedNode(LDP + "contains"), NamedNode(name)))
    path.write_text("".join(sorted(f"{triple} .\n" for triple in triples)))
    return path
