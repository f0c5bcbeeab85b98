"""Valkyrie, which stores the later Hyrax's resources in its own way."""

from __future__ import annotations

import re
from functools import cache

from rdf_examples import Graph

from ..vocabulary import FIRST, LAST, NEXT, PREV, PROXY_FOR, PROXY_IN

NAME = "Valkyrie"
# An access rule has words where WebAC has IRIs.
PUBLIC, READ, EDIT = "group/public", "read", "edit"
# The attribute that leads to each kind of period.
PERIOD_LINKS = {"embargo": "embargo_id", "lease": "lease_id"}
# The attributes of a File that hold one, as `attribute` names them.
CHECKSUMS = ("checksum", "originalchecksum")


@cache
def attribute(predicate: str) -> str:
    """One name for embargoReleaseDate and for Valkyrie's embargo_release_date, whose namespace each site chooses."""
    return re.split("[#/]", predicate)[-1].replace("_", "").lower()


def unnamed_chains(stated: Graph, implied: Graph) -> dict[str, list[str]]:
    """The aggregations whose Proxies do not name them, with those Proxies. Valkyrie is recognised by these."""
    starts = {start: None for end in (FIRST, LAST) for found in stated.by_value(end).values() for start in found}
    return {start: proxies for start in starts if (proxies := _unnamed_chain(stated, implied, start))}


def _unnamed_chain(stated: Graph, implied: Graph, aggregation: str) -> list[str]:
    """If some of its Proxies name an aggregation, the others have a fault, and not a dialect."""
    found = list(dict.fromkeys(end for link in (FIRST, LAST) for end in stated.links(aggregation, link)))
    seen = set(found)
    for proxy in found:
        if stated.links(proxy, PROXY_IN) or implied.links(proxy, PROXY_IN):
            return []
        neighbours = {other for link in (NEXT, PREV) for other in stated.links(proxy, link)} - seen
        found += sorted(neighbours)
        seen |= neighbours
    return [proxy for proxy in found if stated.objects(proxy, PROXY_FOR)]
