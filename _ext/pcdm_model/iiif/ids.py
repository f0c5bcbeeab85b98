"""The ids in a IIIF document. IIIF requires URIs, where RDF has IRIs."""

import re
from collections import Counter
from contextlib import suppress
from hashlib import sha256
from urllib.parse import quote

from ..platforms import fedora

BY_POSITION, BY_FILESET = "position", "fileset"
_HOST = re.compile(r"(?<=://)[^/?#:@]+")


def as_uri(iri: str) -> str:
    """Convert an IRI to the URI that means the same, as in RFC 3987."""
    if (host := _HOST.search(iri)) and not host[0].isascii():
        with suppress(UnicodeError):
            iri = iri[: host.start()] + host[0].encode("idna").decode() + iri[host.end() :]
    return quote(iri, safe="%/:?#[]@!$&'()*+,;=", errors="backslashreplace")


def as_stem(address: str) -> str:
    """Return the start for longer ids. A fragment would swallow whatever is added, so it becomes part of the path."""
    return as_uri(address).replace("#", "%23")


def canvas_ids(stem: str, pages: list[str], scheme: str) -> list[str]:
    if scheme == BY_POSITION:
        return [f"{stem}/canvas/{number}" for number, _ in enumerate(pages, 1)]
    ids, seen = [], Counter[str]()
    for page in pages:
        # The path alone, so that an export and Fedora's OCFL folder give the same id, whatever the host.
        path = fedora.path_from_root(page) or page.removeprefix(f"{fedora.STORED_ROOT}/")
        seen[path] += 1
        repeat = f"-{seen[path]}" if seen[path] > 1 else ""
        ids.append(f"{stem}/canvas/{sha256(as_uri(path).encode()).hexdigest()[:16]}{repeat}")
    return ids
