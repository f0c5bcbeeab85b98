"""What a block means by a prefix that neither it nor its site declares."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from ..findings import Code
from ..findings.spelling import nearest, words
from ..formats.turtle import Document
from ..formats.turtle.resolver import UNDECLARED, iri_problem
from ..formats.turtle.undeclared import IRI_SCHEMES
from ..rdf.made_up import stand_in_namespace
from ..rdf.well_known import WELL_KNOWN, usual_meanings
from ..vocabularies import Catalogue
from .coverage import StandIn
from .prefixes import by_fit, likely_prefix

# Nobody chooses one of these for a vocabulary of their own, as they may choose org: or time:.
_UNMISTAKABLE = words("rdf rdfs owl xsd skos foaf dc dct dcterms dcat pcdm pcdmworks pcdmuse pcdmff")


class Assumptions(NamedTuple):
    # For each prefix, the namespaces that it may stand for. The first fits best.
    meanings: Mapping[str, Sequence[str]] = {}
    stand_ins: tuple[StandIn, ...] = ()

    def prefixes(self, guess: int) -> dict[str, str]:
        return {prefix: ranked[min(guess, len(ranked) - 1)] for prefix, ranked in self.meanings.items()}

    @property
    def guesses(self) -> int:
        return max(map(len, self.meanings.values()), default=0)


def assume(document: Document, nearby: Mapping[str, Sequence[str]], catalogue: Catalogue) -> Assumptions:
    """`nearby` has the prefixes about which the site disagrees. A misspelt one gets no meaning, and so a fault."""
    in_use = {use.iri for use in document.uses}
    meanings: dict[str, Sequence[str]] = {}
    unknown = []
    for fault in document.faults:
        if fault.code == Code.UNDECLARED_PREFIX and (prefix := fault.prefix) is not None:
            start = f"{UNDECLARED}{prefix}:"
            names = {iri[len(start) :] for iri in in_use - document.templates.keys() if iri.startswith(start)}
            on_site = [iri for iri in nearby.get(prefix, ()) if not iri_problem(iri)]
            possible = list(dict.fromkeys([*usual_meanings(prefix), *on_site])) if usual_meanings(prefix) else []
            is_meant = prefix in _UNMISTAKABLE or not document.may_be_sketch
            if possible and (is_meant or any(_may_have(namespace, names, catalogue) for namespace in possible)):
                meanings[prefix] = by_fit(possible, names, catalogue)
            elif document.may_be_sketch and prefix not in IRI_SCHEMES:
                unknown.append((prefix, names, fault.start, possible))
    known = {**WELL_KNOWN, **catalogue.prefixes, **document.prefixes}
    stand_ins = []
    for prefix, names, start_at, possible in unknown:
        if possible or prefix in nearby or not names or not likely_prefix(prefix, names, known, catalogue, in_use):
            uses = sum(use.iri.startswith(f"{UNDECLARED}{prefix}:") for use in document.uses)
            stand_ins.append(StandIn(prefix, start_at, uses, tuple(nearby.get(prefix, ())), next(iter(possible), None)))
            meanings[prefix] = [stand_in_namespace(prefix)]
    return Assumptions(meanings, tuple(stand_ins))


def _may_have(namespace: str, names: Collection[str], catalogue: Catalogue) -> bool:
    """Whether any of the names is the vocabulary's, or a slip for one that is."""
    if not names or namespace not in catalogue.namespaces:
        return True
    terms = catalogue.vocabulary(namespace).terms
    return any(not name or catalogue.definition(namespace + name) for name in names) or any(
        nearest(name, terms) for name in names
    )
