"""Render what a shape requires, as a paragraph with nested lists."""

from __future__ import annotations

import re
from collections.abc import Sequence

from docutils import nodes

from ...shacl.phrases import Grammar, Joint, Name, Phrase
from ..nodes import markup
from .html import is_website
from .links import PageLinks
from .vocabulary import labelled_value

# Terms that take more characters than this are a list, and not a part of the sentence.
_LONG = 60
# LaTeX stops at a list within four others.
_DEEPEST_IN_PRINT = 3
# A name of up to this many characters is never broken. A longer one may break after a ":", "/" or "#".
_UNBROKEN = 28
_SEGMENT = re.compile(r"[^:/#]+[:/#]*|[:/#]+")
# A longer segment than this fits no column, so it may break anywhere.
_LONGEST_SEGMENT = 33
_LEADS = {Joint.ANY: "any of these", Joint.ONE: "exactly one of these", Joint.NOT: "anything but"}


def phrase_nodes(
    links: PageLinks, phrase: Phrase, *, end: str = "", after: Sequence[nodes.Node] = (), depth: int = 0
) -> list[nodes.Node]:
    """Return a phrase's nodes. `end` closes a paragraph that leads into no list. `after` follows the first one."""
    if _fits_a_sentence(phrase):
        end = "" if phrase.lead.endswith(".") else end
        return [nodes.paragraph("", "", *inline(links, phrase), nodes.Text(end), *after)]
    if depth >= _DEEPEST_IN_PRINT and links.builder.format == "latex":
        return [nodes.paragraph("", phrase.sentence())]
    lead = _LEADS.get(phrase.joint, "")
    if phrase.joint == Joint.ALL and Grammar.ENDS_IN_WITH not in phrase.grammar:
        lead = "all of these" if phrase.words or not after else "do all of these"
    lead = f" {lead}:" if lead and phrase.words else f"{lead}:"
    paragraph = nodes.paragraph("", "", *inline(links, Phrase(phrase.words)), nodes.Text(lead), *after)
    items = [nodes.list_item("", *phrase_nodes(links, part, depth=depth + 1)) for part in phrase.parts]
    return [paragraph, nodes.bullet_list("", *items, bullet="-")]


def _fits_a_sentence(phrase: Phrase) -> bool:
    if phrase.joint == Joint.LIST:
        return len(phrase.parts) == 1 or sum(len(part.lead) for part in phrase.parts) <= _LONG
    if phrase.joint == Joint.ALL and len(phrase.parts) == 2:
        is_flat = not any(part.parts or Grammar.OR in part.grammar for part in phrase.parts)
        has_brackets = phrase.parts[0].needs_brackets(is_last=False)
        return is_flat and not has_brackets and Grammar.ENDS_IN_WITH not in phrase.grammar
    return not phrase.parts


def inline(links: PageLinks, phrase: Phrase) -> list[nodes.Node]:
    found: list[nodes.Node] = []
    for word in phrase.words:
        found += [breakable(links, _name(links, word))] if isinstance(word, Name) else links.sentence(word)
    for index, part in enumerate(phrase.parts):
        found += [nodes.Text(phrase.joint.value if index else " " if phrase.words else ""), *inline(links, part)]
    return found


def breakable(links: PageLinks, name: nodes.Element) -> nodes.Element:
    """Allow line breaks in a long name, pattern or IRI, which would otherwise run off the page."""
    for code in [code for code in name.findall(nodes.literal) if len(code.astext()) > _UNBROKEN]:
        text = code.astext()
        segments = _SEGMENT.findall(text)
        fits = max(map(len, segments)) <= _LONGEST_SEGMENT
        if links.builder.format == "latex":
            parts = segments if fits else re.findall(r"\w{1,20}\W?|\W", text)
            code[:] = [node for part in parts for node in (nodes.Text(part), _allow_break())]
        elif fits and is_website(links.builder):
            code[:] = [node for part in segments for node in (nodes.Text(part), markup(html="<wbr>"))]
        else:
            code["classes"].append("rdf-long")
    return name


def _allow_break() -> nodes.raw:
    return nodes.raw("", r"\allowbreak{}", format="latex")


def _name(links: PageLinks, name: Name) -> nodes.Element:
    if name.section and name.section in links.overview.profile_pages:
        return links.in_profile(name.section, nodes.inline("", name.text), name.iri)
    if name.section and name.iri:  # No page has its table.
        return links.term(name.iri, links.overview.criteria.rulebook.name(name.iri))
    return labelled_value(links, name.iri, name.text) or links.term(name.iri, name.text)
