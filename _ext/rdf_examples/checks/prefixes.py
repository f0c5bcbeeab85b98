"""`undeclared-prefix`: guess what a prefix means where a block may leave it out, and otherwise suggest a meaning."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from string import digits
from typing import NamedTuple

from ..findings import Code, Fault, clip
from ..findings.spelling import nearest, words
from ..formats.turtle import Document
from ..formats.turtle.resolver import UNDECLARED, iri_problem
from ..formats.turtle.syntax_errors import IRI_SCHEMES, declaring_edit
from ..rdf.iris import stand_in_namespace
from ..rdf.well_known import OTHER_MEANINGS, WELL_KNOWN, usual_meanings
from ..vocabularies import Catalogue
from .coverage import StandIn
from .namespaces import meant_namespace
from .registry import CheckInput, Reads, check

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


def assume(
    document: Document, nearby: Mapping[str, Sequence[str]], catalogue: Catalogue, *, only_well_known: bool = False
) -> Assumptions:
    """Give each undeclared prefix a meaning, unless it is misspelt.

    `nearby` has the meanings that the site disagrees on, or else the one that its other examples show by their names.
    """
    in_use = {use.iri for use in document.uses}
    meanings: dict[str, Sequence[str]] = {}
    unknown = []
    for fault in document.faults:
        if fault.code == Code.UNDECLARED_PREFIX and (prefix := fault.prefix) is not None:
            if only_well_known and prefix not in WELL_KNOWN:
                continue
            start = f"{UNDECLARED}{prefix}:"
            names = {iri[len(start) :] for iri in in_use - document.templates.keys() if iri.startswith(start)}
            on_site = [iri for iri in nearby.get(prefix, ()) if not iri_problem(iri)]
            possible = list(dict.fromkeys([*usual_meanings(prefix), *on_site])) if usual_meanings(prefix) else []
            is_meant = prefix in _UNMISTAKABLE or len(nearby.get(prefix, ())) == 1 or not document.may_be_sketch
            if possible and (is_meant or any(_may_have(namespace, names, catalogue) for namespace in possible)):
                meanings[prefix] = _by_fit(possible, names, catalogue)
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
    """Tell whether any of the names is a term of the vocabulary, or a misspelling of one."""
    if not names or namespace not in catalogue.namespaces:
        return True
    terms = catalogue.vocabulary(namespace).terms
    return any(not name or catalogue.definition(namespace + name) or nearest(name, terms) for name in names)


def _by_fit(namespaces: Iterable[str], names: Collection[str], catalogue: Catalogue) -> list[str]:
    """Sort namespaces so that the one that defines most of the names comes first."""
    return sorted(namespaces, key=lambda namespace: -sum(bool(catalogue.definition(namespace + n)) for n in names))


def likely_prefix(
    prefix: str, names: Collection[str], known: Mapping[str, str], catalogue: Catalogue, in_use: Collection[str] = ()
) -> str | None:
    """Return a known prefix with a similar spelling and all the names. So prof: is not taken for prov:."""
    # ex2: is not a typo for ex1:, and in two letters only a swap is a typo.
    series = (other for other in known if other.rstrip(digits) != prefix.rstrip(digits))
    alike = [other for other in series if nearest(prefix, [other]) or (len(prefix) == 2 and other == prefix[::-1])]
    fitting = [other for other in alike if _has_all(known[other], names, catalogue, in_use)]
    return nearest(prefix, fitting) or next(iter(fitting), None)


def _has_all(namespace: str, names: Collection[str], catalogue: Catalogue, in_use: Collection[str]) -> bool:
    return all(namespace + name in in_use or catalogue.definition(namespace + name) for name in names)


@check(Code.UNDECLARED_PREFIX, reads=Reads(terms=True, across_subjects=True), order=1)
def check_prefixes(given: CheckInput) -> Iterator[Fault]:
    """Yield all the reader's own faults, with better hints, and note what each name with an undeclared prefix means."""
    document, catalogue = given.document, given.catalogue
    in_use = {use.iri for use in document.uses} if document.faults else set()
    for fault in document.faults:
        if fault.code == Code.UNDECLARED_PREFIX and (prefix := fault.prefix) is not None:
            start, declared = f"{UNDECLARED}{prefix}:", document.prefixes
            names = {iri[len(start) :] for iri in in_use if iri.startswith(start)}
            stated = [declared[prefix]] if prefix in declared else given.nearby.get(prefix) or usual_meanings(prefix)
            # A page may have the namespace wrong, and the hint must not spread that mistake.
            corrected = dict.fromkeys(meant_namespace(iri, names, prefix, catalogue) for iri in stated)
            meanings = _by_fit(corrected, names, catalogue)
            # A name is taken in whichever meaning has it, so it is a fault only if none does.
            if meanings and prefix != "ex":
                given.meant.update({start + name: _by_fit(meanings, [name], catalogue)[0] + name for name in names})
            if prefix not in declared:
                fault = _with_hint(fault, prefix, names, meanings, in_use, given)
        yield fault


def _with_hint(
    fault: Fault, prefix: str, names: Collection[str], meanings: Sequence[str], in_use: set[str], given: CheckInput
) -> Fault:
    declared, catalogue, nearby = given.document.prefixes, given.catalogue, given.nearby
    if not meanings:
        if meant := likely_prefix(prefix, names, declared, catalogue, in_use):
            return replace(fault, hint=f"did you mean {meant}:?", suggestion=f"{meant}:")
        if meant := likely_prefix(prefix, names, WELL_KNOWN, catalogue):
            hint = f"did you mean {meant}:? Then add: {_declaration(meant, WELL_KNOWN[meant])}"
            return replace(fault, hint=hint, suggestion=f"{meant}:")
        return fault
    line = _declaration(prefix, meanings[0])
    synonym = next((other for other, namespace in declared.items() if namespace == meanings[0]), None)
    if synonym is not None and prefix not in nearby:
        fits = _has_all(meanings[0], names, catalogue, in_use)
        return replace(fault, hint=f"did you mean {synonym}:? Or add: {line}" if fits else f"add this line: {line}")
    if prefix in nearby and len(meanings) > 1:
        return replace(fault, hint=f"other examples declare it differently; if this is the right one, add: {line}")
    # dc: is the elements unless a name says otherwise.
    is_plain_dc = prefix == "dc" and _has_all(WELL_KNOWN["dc"], {name.lower() for name in names}, catalogue, ())
    has_one_answer = prefix in nearby or prefix not in OTHER_MEANINGS or is_plain_dc
    fix = (declaring_edit(given.document, prefix, meanings[0]),) if has_one_answer else ()
    return replace(fault, hint=f"add this line: {line}", fix=fix)


def _declaration(prefix: str, namespace: str) -> str:
    return f"@prefix {clip(prefix)}: <{clip(namespace, 200)}> ."
