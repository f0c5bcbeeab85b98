"""What a reader must know of a sketch's views, since they show more or less than its text says."""

from __future__ import annotations

from ..formats.turtle import Document
from ..labels import Labels
from ..rdf.made_up import MADE_UP


def remarks_on(document: Document, labels: Labels) -> tuple[str, ...]:
    remarks = []
    if made_up := [f"'{prefix}:'" for prefix, iri in document.borrowed_prefixes.items() if iri.startswith(MADE_UP)]:
        remarks.append(
            labels.ngettext(
                "The namespace of {prefixes} is made up.",
                "The namespaces of {prefixes} are made up.",
                len(made_up),
                prefixes=", ".join(made_up),
            )
        )
    if document.merged_graphs:
        remarks.append(labels.gettext("These views merge the example's graphs into one."))
    return tuple(remarks)
