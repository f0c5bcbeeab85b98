"""What a shape asks, as a paragraph with nested lists."""

from __future__ import annotations

from collections.abc import Sequence

from docutils import nodes

from ...shacl.phrases import Joint, Name, Phrase
from .links import Links

# Terms that take more characters than this are a list, and not a part of the sentence.
_LONG = 60
_LEADS = {Joint.ANY: "any of these", Joint.ONE: "exactly one of these", Joint.NOT: "anything but"}


def phrase_nodes(links: Links, phrase: Phrase, *, end: str = "", after: Sequence[nodes.Node] = ()) -> list[nodes.Node]:
    """`end` closes a paragraph that leads into no list. `after` follows the first paragraph's words."""
    if _fits_a_sentence(phrase):
        end = "" if phrase.lead.endswith(".") else end
        return [nodes.paragraph("", "", *_inline(links, phrase), nodes.Text(end), *after)]
    lead = _LEADS.get(phrase.joint, "")
    if phrase.joint == Joint.ALL and not phrase.lead.endswith("with"):
        lead = "all of these" if phrase.words or not after else "do all of these"
    lead = f" {lead}:" if lead and phrase.words else f"{lead}:"
    paragraph = nodes.paragraph("", "", *_inline(links, Phrase(phrase.words)), nodes.Text(lead), *after)
    items = [nodes.list_item("", *phrase_nodes(links, part)) for part in phrase.parts]
    return [
        paragraph,
        nodes.bullet_list("", *items, bullet="-", classes=["rdf-terms-list"] * (phrase.joint == Joint.LIST)),
    ]


def _fits_a_sentence(phrase: Phrase) -> bool:
    if phrase.joint == Joint.LIST:
        return len(phrase.parts) == 1 or sum(len(part.lead) for part in phrase.parts) <= _LONG
    if phrase.joint == Joint.ALL and len(phrase.parts) == 2:
        return "(" not in Phrase((), phrase.parts).sentence() and not phrase.lead.endswith("with")
    return not phrase.parts


def _inline(links: Links, phrase: Phrase) -> list[nodes.Node]:
    found: list[nodes.Node] = []
    for word in phrase.words:
        found += [links.term(word.iri, word.text)] if isinstance(word, Name) else links.sentence(word)
    for index, part in enumerate(phrase.parts):
        found += [nodes.Text(phrase.joint.value if index else " " * bool(phrase.words)), *_inline(links, part)]
    return found
