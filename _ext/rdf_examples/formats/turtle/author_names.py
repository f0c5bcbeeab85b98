"""Write IRIs the way the example's author does."""

from __future__ import annotations

from ...findings import clip
from ...rdf.iris import RDF_TYPE, XSD_STRING
from ...rdf.triples import Literal, Term, is_blank
from ...rdf.well_known import prefixed, usual_name
from .document import Document


class Names:
    def __init__(self, document: Document) -> None:
        self.prefixes = document.prefixes
        self._parts: dict[str, tuple[str, str] | None] = {}
        self._document = document
        used = set()
        for _, iri, _, declaration in document.uses:
            # A prefix that is later bound to something else would mislead.
            if declaration and self.prefixes[declaration.prefix] == declaration.namespace:
                used.add(declaration.prefix)
                self._parts.setdefault(iri, (declaration.prefix, iri[len(declaration.namespace) :]))
        self.used_prefixes = {prefix: iri for prefix, iri in self.prefixes.items() if prefix in used}

    def parts(self, iri: str) -> tuple[str, str] | None:
        if iri not in self._parts:
            self._parts[iri] = prefixed(iri, self.used_prefixes)
        return self._parts[iri]

    def short(self, resource: str) -> str | None:
        """Return the prefixed name, relative IRI or blank node label, if there is one."""
        if is_blank(resource):
            return resource if resource in self._document.spellings else None
        if resource in self._document.templates:
            return self._document.templates[resource]
        parts = self.parts(resource) or prefixed(resource, self.prefixes)
        return ":".join(parts) if parts else self._document.spellings.get(resource)

    def spell(self, term: Term) -> str:
        """Return a term as it is written in a message."""
        if isinstance(term, Literal):
            text = f'"{clip(term.text)}"'
            if term.language:
                return f"{text}@{term.tag}"
            return text if term.datatype == XSD_STRING else f"{text}^^{usual_name(term.datatype, self.prefixes)}"
        if term == RDF_TYPE:
            return "rdf:type"
        return clip(self.short(term) or ("a blank node" if is_blank(term) else f"<{term}>"))
