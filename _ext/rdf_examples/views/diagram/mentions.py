"""Choose the nodes for resources that an example links to but does not describe."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Hashable, Iterable
from enum import Enum, auto

from ...rdf.iris import is_web_address, split_iri
from ...rdf.well_known import WELL_KNOWN

# Properties are recognised by their local names, so that these hold in any vocabulary.
_TO_VALUE = re.compile(
    r"(has)?(licen[cs]e|(access)?rights|language|format|mediaType|unit|(data)?type|path|accrualPeriodicity|seeAlso"
    r"|isDefinedBy|conformsTo|(home|landing)?page|homepage|(access|download|content|endpoint)?url)",
    re.IGNORECASE,
)
_TO_CLASS_OR_PROPERTY = re.compile(
    r"(sub|equivalent|target|on)(Class|Property)(Of)?|(domain|range)(Includes)?|class|inverseOf|disjointWith"
    r"|(some|all)ValuesFrom|\w+Match",
    re.IGNORECASE,
)
_VALUE_SCHEMES = ("mailto:", "tel:", "data:", "file:")
# Their terms are keywords, such as sh:IRI and acl:Read. The namespaces left out hold data.
_VOCABULARIES = {iri for prefix, iri in WELL_KNOWN.items() if prefix not in ("ex", "wd", "dbr", "aat")}
# More targets than this, all linked in the same way, share one node.
_MOST_SIMILAR = 4


class Mentions(Enum):
    """Which of the resources that are only mentioned get a node. The others are rows on the cards that link to them."""

    ALL = auto()
    # Those that one card links to. Lanes give a node one parent, so a shared target is clearer as a row on each card.
    UNSHARED = auto()
    ONLY_IF_NO_ARROW = auto()


def is_value(predicate: str, iri: str, described: Collection[str]) -> bool:
    """Tell whether an IRI reads as a value, such as a licence or a keyword, rather than as another resource.

    `described` has the namespaces of the resources that the example describes.
    """
    (vocabulary, name), namespace = split_iri(predicate), split_iri(iri)[0]
    if _TO_CLASS_OR_PROPERTY.fullmatch(name):
        return False
    is_vocabulary = namespace in _VOCABULARIES or (namespace == vocabulary and is_web_address(namespace))
    is_keyword = is_vocabulary and namespace not in described
    return is_keyword or bool(_TO_VALUE.fullmatch(name)) or iri.startswith(_VALUE_SCHEMES)


def mention_nodes(
    statements: Iterable[tuple[str, str, str]],
    level: Mentions,
    marked: Collection[str | None],
    reads_as_value: Callable[[str, str], bool],
    *,
    room: int,
    has_arrows: bool,
) -> dict[str, list[str]]:
    """Return the resources in each node, keyed by the first of them.

    `statements` link cards to resources that are only mentioned. `room` is how many more nodes the diagram may have.
    """
    incoming: dict[str, set[tuple[str, str]]] = {}
    for subject, predicate, target in statements:
        incoming.setdefault(target, set()).add((subject, predicate))
    linked = [name for name, links in incoming.items() if not all(reads_as_value(label, name) for _, label in links)]
    if level == Mentions.UNSHARED:
        wanted = [name for name in linked if len({subject for subject, _ in incoming[name]}) == 1]
    else:
        wanted = linked if level == Mentions.ALL else []
    nodes = _grouped(wanted, incoming, marked)
    if 0 < len(nodes) <= room:
        return nodes
    if has_arrows:
        return {}
    nodes = _grouped(linked or incoming, incoming, marked)
    # With too many cards already, the diagram is folded anyway. Otherwise a mention must not displace a card.
    return nodes if room < 0 else dict(list(nodes.items())[:room])


def _grouped(
    names: Iterable[str], incoming: dict[str, set[tuple[str, str]]], marked: Collection[str | None]
) -> dict[str, list[str]]:
    groups: dict[Hashable, list[str]] = {}
    for name in names:
        groups.setdefault(name if name in marked else frozenset(incoming[name]), []).append(name)
    nodes: dict[str, list[str]] = {}
    for group in groups.values():
        nodes |= {group[0]: group} if len(group) > _MOST_SIMILAR else {name: [name] for name in group}
    return nodes
