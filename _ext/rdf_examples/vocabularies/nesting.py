"""A vocabulary does not own what lies below its namespace: ssn/systems/ is another, and schema.org/docs/ has pages."""

from __future__ import annotations

from ..findings.spelling import nearest
from .table import Kind, Vocabulary, folder_of


def claims(vocabulary: Vocabulary, name: str) -> bool:
    """Whether a name with a further '/', '#' or '?' in it is one of its terms, or was meant to be."""
    terms, folders = vocabulary.terms, vocabulary.folders
    if name in terms or name.strip("/") in terms:
        return True
    if not vocabulary.grows and not vocabulary.is_sites_own:
        # The table is whole. Nobody publishes below a '#', or among a vocabulary's own folders.
        return vocabulary.namespace.endswith("#") or any(folders)
    folder = folder_of(name)
    if not folder or folder not in folders:
        return False
    # An ontology may declare the few terms that it takes from below, so only a near miss of those is a slip.
    has_plain_terms = any(terms[term].kind in (Kind.CLASS, Kind.PROPERTY) for term in folders.get("", ()))
    return not has_plain_terms or bool(nearest(name[len(folder) :], (term[len(folder) :] for term in folders[folder])))
