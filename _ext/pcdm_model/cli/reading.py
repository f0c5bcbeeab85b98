"""What `outline` and `manifest` ask first: whether all was read, and which Work is meant."""

from __future__ import annotations

from rdf_examples import Finding, Severity

from ..exports import Export
from ..model.repository import Repository
from ..vocabulary import ACL, DC, DCTERMS, EBUCORE, FORMAT, IANA, LDP, ORE, PCDM, USE, WORKS
from .options import CannotRun
from .output import tell


def misread_files(export: Export) -> set[str]:
    """It says what could not be read."""
    unread = set(export.data.unread)
    errors = (item for item in export.data.findings if item.severity == Severity.ERROR)
    found = [item for item in errors if item.path in unread or _hides_our_terms(item)]
    tell(*export.findings((), found), *(item.as_text() for item in export.not_read()))
    return unread | {item.path for item in found}


def _hides_our_terms(finding: Finding) -> bool:
    """In a wrong namespace, they would be passed over without a word."""
    ours = (PCDM, WORKS, USE, FORMAT, ORE, IANA, LDP, EBUCORE, DC, DCTERMS, ACL)
    return finding.code == "wrong-namespace" and finding.meant in ours


def chosen(repository: Repository, resource: str | None) -> list[str]:
    name = repository.context.name
    named = [iri for iri in repository.aggregations if resource in (iri, f"<{iri}>", name(iri))] if resource else []
    if tops := named if resource else repository.subjects:
        return tops
    raise CannotRun(f"the data describes no Work or Collection{f' called {resource}' * bool(resource)}")
