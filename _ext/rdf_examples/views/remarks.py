"""What a reader must know of a sketch's views, since they show more or less than its text says."""

from __future__ import annotations

from ..rdf.made_up import MADE_UP
from ..text.labels import Labels
from ..turtle import Document


def remarks_on(document: Document, labels: Labels) -> tuple[str, ...]:
    remarks = []
    if made_up := [f"{prefix}:" for prefix, iri in document.borrowed_prefixes.items() if iri.startswith(MADE_UP)]:
        remarks.append(
            labels.gettext("Made up for these views: the namespace of {prefixes}", prefixes=" ".join(made_up))
        )
    if document.merged_graphs:
        remarks.append(labels.gettext("These views merge the example's graphs into one."))
    return tuple(remarks)
