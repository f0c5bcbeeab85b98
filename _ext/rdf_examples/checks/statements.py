"""All the checks that need no whole graph, and so run on a broken example too."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence

from ..findings import Fault
from ..formats.turtle import Document
from ..vocabularies import Catalogue
from .brackets import check_brackets
from .contradictions import check_contradictions
from .language_tags import check_language_tags
from .licences import check_licences
from .literals import check_literals
from .namespaces import check_namespaces
from .placeholders import without_placeholders
from .prefixes import advise
from .schemes import check_schemes
from .terms import TermCheck, defined_terms
from .twins import check_twins
from .values import check_values


def check_statements(
    document: Document,
    catalogue: Catalogue,
    nearby: Mapping[str, Sequence[str]],
    vouched: Collection[str] = (),
) -> list[Fault]:
    """With the reader's own faults. `nearby` has what the pages around it mean by the prefixes that it lacks."""
    defined = defined_terms(document)
    wrong_namespaces, meant = check_namespaces(document, catalogue, defined)
    advice = advise(document, catalogue, nearby)
    meant |= advice.meant
    if excused := {iri for iri in vouched if not catalogue.definition(iri)}:
        defined |= {use.iri for use in document.uses if meant.get(use.iri, use.iri) in excused}
    faults = [
        *advice.faults,
        *wrong_namespaces,
        *TermCheck(catalogue, document.prefixes).faults(document, defined, meant),
        *check_licences(document),
        *check_brackets(document),
        *check_schemes(document, {fault.start for fault in wrong_namespaces}),
        *check_literals(document, meant),
        *check_language_tags(document),
        *check_values(document, catalogue, meant),
        *check_contradictions(document, catalogue),
        *check_twins(document, catalogue, defined, meant),
    ]
    return without_placeholders(faults, document)
