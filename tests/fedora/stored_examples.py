"""Stores an example by the steps in "Creating them" on the layout page, and reads back what Fedora holds."""

from pyoxigraph import NamedNode, RdfFormat, parse

from tests.fedora.printed_requests import REPOSITORY
from tests.support import ROOT

EXAMPLES = ROOT / "examples"
MEDIA = EXAMPLES / "site/media/almanac"
LDP = "http://www.w3.org/ns/ldp#"
FEDORA = "http://fedora.info/definitions/v4/repository#"
PCDM = "http://pcdm.org/models#"
ORE = "http://www.openarchives.org/ore/terms/"
IANA = "http://www.iana.org/assignments/relation/"
EBUCORE = "http://www.ebu.ch/metadata/ontologies/ebucore/ebucore#"
PREMIS = "http://www.loc.gov/premis/rdf/v1#"
TYPE = "http://www.w3.org/1999/02/22-rdf-syntax-ns#type"
PREFIXES = "".join(
    f"PREFIX {prefix}: <{namespace}>\n"
    for prefix, namespace in {
        "acl": "http://www.w3.org/ns/auth/acl#",
        "ebucore": EBUCORE,
        "fedora": FEDORA,
        "foaf": "http://xmlns.com/foaf/0.1/",
        "iana": IANA,
        "ldp": LDP,
        "memento": "http://mementoweb.org/ns#",
        "ore": ORE,
        "pcdm": PCDM,
        "premis": PREMIS,
    }.items()
)
ORDER_LINKS = {IANA + name for name in ("first", "last", "next", "prev")}


def triples_of(turtle):
    return {quad.triple for quad in parse(turtle, RdfFormat.TURTLE)}


def n_triples(triples):
    return "".join(sorted(f"{triple} .\n" for triple in triples))


def values(triples, predicate):
    return sorted(triple.object.value for triple in triples if triple.predicate.value == predicate)


def link_header(kind):
    return {"Link": f'<{kind}>; rel="type"'}


class Client:
    """One user's requests. A path is relative to the test's own root container."""

    def __init__(self, session, root):
        self.session, self.root = session, root

    def send(self, method, path, data=None, headers=None):
        address = path if path.startswith("http://127.0.0.1:") else f"{self.root}/{path}"
        return self.session.request(method, address, data=data, headers=headers, allow_redirects=False, timeout=60)

    def status(self, path, method="GET", headers=None):
        return self.send(method, path, headers=headers).status_code

    def put(self, path, turtle="", headers=None):
        body = f"BASE <{self.root}/{path}>\n{PREFIXES}{turtle}".encode()
        return self.send("PUT", path, body, {"Content-Type": "text/turtle", **(headers or {})})

    def put_bytes(self, path, content=b"bytes", headers=None):
        return self.send("PUT", path, content, {"Content-Type": "image/jpeg", **(headers or {})})

    def patch(self, path, update, headers=None):
        body = (PREFIXES + update).encode()
        return self.send("PATCH", path, body, {"Content-Type": "application/sparql-update", **(headers or {})})

    def begin(self):
        """Start a transaction, and return the header that puts a request in it."""
        return {"Atomic-ID": self.send("POST", self.root.rpartition("/")[0] + "/fcr:tx").headers["Location"]}

    def read(self, path):
        response = self.send("GET", path, headers={"Accept": "application/n-triples"})
        response.raise_for_status()
        return triples_of(response.content)

    def versions(self, path):
        return values(self.read(f"{path}/fcr:versions"), LDP + "contains")

    def read_all(self, address=None):
        """Return the statements of a resource, of its ACL, and of all that it contains."""
        address = address or self.root
        is_binary = "describedby" in self.send("HEAD", address).links
        triples = self.read(f"{address}/fcr:metadata" if is_binary else address)
        children = values(triples, LDP + "contains")
        if self.status(f"{address}/fcr:acl") == 200:
            triples |= self.read(f"{address}/fcr:acl")
        return triples.union(*map(self.read_all, children))

    def example(self, *names):
        return triples_of("".join((EXAMPLES / name).read_text() for name in names).replace(REPOSITORY, self.root))

    def store(self, triples, leave_out=(), headers=None):
        """Create the resources that are not there yet, less the statements that the server writes."""
        resources = {}
        for triple in triples:
            resources.setdefault(triple.subject.value, set()).add(triple)
        written = triples - set(leave_out)
        new = [address for address in sorted(resources, key=_step) if self.status(address, "HEAD", headers) == 404]
        for address in new:
            self._create(address, resources[address] & written, headers or {}).raise_for_status()
        for address, own in resources.items():
            if links := {triple for triple in own if triple.predicate.value in ORDER_LINKS}:
                self.patch(address, f"INSERT DATA {{ {n_triples(links)} }}", headers).raise_for_status()

    def _create(self, address, triples, headers):
        [kind] = [name for name in values(triples, TYPE) if name.startswith(LDP)]
        later_or_never = {*ORDER_LINKS, LDP + "contains", EBUCORE + "hasMimeType"}
        body = n_triples(
            triple
            for triple in triples
            if triple.predicate.value not in later_or_never and triple.object != NamedNode(kind)
        )
        if kind != LDP + "NonRDFSource":
            return self.send(
                "PUT", address, body.encode(), {"Content-Type": "text/turtle", **link_header(kind), **headers}
            )
        [media_type] = values(triples, EBUCORE + "hasMimeType")
        file_headers = {"Content-Type": media_type, "Content-Disposition": 'attachment; filename="first"', **headers}
        self.put_bytes(address, b"the first bytes", file_headers).raise_for_status()
        return self.patch(f"{address}/fcr:metadata", f"INSERT DATA {{ {body} }}", headers)


def _step(address):
    """Sort containers before their contents, Page proxies after the Pages, and the Work proxy last."""
    return "/members/" in address, "/orderProxies/" in address, address
