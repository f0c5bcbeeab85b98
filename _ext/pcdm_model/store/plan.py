"""The plan: what to store, and the requests that store it. The sender and the printed script both follow it."""

import re
from collections.abc import Iterator, Mapping
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote

from rdf_examples import Fault, Graph

from ..model.repository import Repository
from .access_lists import AccessLists
from .descriptions import Descriptions
from .layout import Layout
from .resources import ACCESS_LIST, BASIC, Part, Resource, Upload
from .turtle import as_insertion, as_turtle
from .uploads import add_uploads


class Request(NamedTuple):
    method: str
    address: str
    headers: dict[str, str]
    body: str | Upload


def plan(
    repository: Repository, stated: Graph, base: str, folders: Mapping[str, Path]
) -> tuple[list[Part], list[Fault]]:
    """Return the parts to store under `base`, and the faults. If there is a fault, nothing may be sent."""
    layout = Layout(repository, base)
    descriptions = Descriptions(layout, stated)
    descriptions.add_all()
    AccessLists(layout, descriptions).add_all(datetime.now(UTC))
    if not layout.faults:
        descriptions.refuse_leftovers()
    add_uploads(layout, folders)
    return layout.parts, layout.faults


def transactions_address(base: str) -> str:
    """Return where to begin a transaction. That is under Fedora's root, which is /rest unless a proxy hides it."""
    root = re.match(r".*?//.*?/rest(?=/|$)", base)
    return f"{root[0] if root else base}/fcr:tx"


def requests_for(part: Part) -> Iterator[Request]:
    """Yield the requests that store a part, apart from those for its member proxies."""
    for resource in part.resources:
        # Another client may have stored it since we looked. If so, Fedora refuses this, and does not replace it.
        yield from creation(resource, is_guarded=resource is part.resources[0])
    if part.ends:
        yield _insertion(part.resources[0].container, as_insertion(part.ends))
    # The innermost come first, since an outer ACL may take away the sender's own right to write.
    # Creating an ACL also clears Fedora's cache of who may read, so nothing that was cached above outlives it.
    for acl in sorted(part.access_lists, key=lambda acl: -acl.address.count("/")):
        yield from creation(acl, is_guarded=False)


def creation(resource: Resource, *, is_guarded: bool = True) -> Iterator[Request]:
    headers = {"If-None-Match": "*"} if is_guarded else {}
    if resource.model not in (BASIC, ACCESS_LIST):
        headers["Link"] = f'<{resource.model}>; rel="type"'
    if upload := resource.upload:
        headers["Content-Type"] = upload.media_type
        headers["Content-Disposition"] = _disposition(upload.filename)
        headers["Digest"] = f"sha-256={upload.sha256}"
        yield Request("PUT", resource.address, headers, upload)
        if resource.statements:
            yield _insertion(resource.description, as_insertion(resource.statements))
    else:
        headers["Content-Type"] = "text/turtle"
        yield Request("PUT", resource.address, headers, as_turtle(resource.statements, resource.address))


def _insertion(address: str, update: str) -> Request:
    return Request("PATCH", address, {"Content-Type": "application/sparql-update"}, update)


def _disposition(filename: str) -> str:
    plain = re.sub(r'[^ -~]|["\\]', "_", filename)
    encoded = "" if plain == filename else f"; filename*=UTF-8''{quote(filename, safe='', errors='replace')}"
    return f'attachment; filename="{plain}"{encoded}'
