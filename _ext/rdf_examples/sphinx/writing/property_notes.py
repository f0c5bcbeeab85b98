"""The notes of a class or a property: usage notes, sample values, and the columns that `:columns:` names."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from docutils import nodes

from ...findings import printable
from ...labels import Labels
from ...rdf.iris import is_web_address
from ...rdf.triples import Literal, Term
from ...shacl.phrases import Name, say
from ...shacl.profile.sections import Description, ProfileSection, PropertyRow
from ..nodes import folded, separated
from .descriptions import description_nodes, labelled
from .links import PageLinks
from .phrases import inline

# Notes of more characters than this would hide a class's rows among them.
_MOST_OPEN = 1500
# What people type in a cell that has nothing to say.
_NOTHING = re.compile(r"|[-\u2013\u2014]|n[./]?a\.?", re.IGNORECASE)


class Note(NamedTuple):
    label: str
    content: list[nodes.Node]


def notes_of(links: PageLinks, about: ProfileSection | PropertyRow) -> Iterator[Note]:
    labels = links.labels
    if about.notes:
        yield Note(labels.gettext("Usage note"), [node for note in about.notes for node in description_nodes(note)])
    if about.samples:
        samples = separated((_sample(links, value) for value in about.samples), ", ")
        label = labels.ngettext("Sample value", "Sample values", len(about.samples))
        yield Note(label, [nodes.paragraph("", "", *samples)])


def _sample(links: PageLinks, value: Term) -> list[nodes.Node]:
    if not isinstance(value, Literal):
        return inline(links, say("{}", links.overview.criteria.rulebook.wording.term(value)))
    text = printable(" ".join(value.text.split()))
    return inline(links, say("{}", Name(text, text if is_web_address(text) else None)))


def named_columns(row: PropertyRow, names: Sequence[str]) -> Iterator[Note]:
    for heading, text in dict(filter(None, map(row.column, names))).items():
        if not _NOTHING.fullmatch(text.strip()):
            yield Note(printable(heading), description_nodes(Description(text, is_plain=True)))


def are_long(notes: Iterable[Note]) -> bool:
    return sum(len(node.astext()) for note in notes for node in note.content) > _MOST_OPEN


def note_nodes(notes: Sequence[Note], labels: Labels, *, is_folded: bool = False) -> list[nodes.Node]:
    content = [node for note in notes for node in labelled(note.label, note.content)]
    if not (notes and is_folded):
        return content
    return folded(notes[0].label if len(notes) == 1 else labels.gettext("Notes"), content, "rdf-notes")
