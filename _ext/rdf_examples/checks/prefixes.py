"""`undeclared-prefix`: say what the prefix most likely means, and never by a guess alone."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from string import digits
from typing import NamedTuple

from ..findings import Code, Fault, clip
from ..findings.spelling import nearest
from ..formats.turtle import Document
from ..formats.turtle.resolver import UNDECLARED
from ..formats.turtle.undeclared import declaring_edit
from ..rdf.well_known import OTHER_MEANINGS, WELL_KNOWN, usual_meanings
from ..vocabularies import Catalogue
from .namespaces import meant_namespace


class Advice(NamedTuple):
    # The document's own, with better hints.
    faults: list[Fault]
    # What each name will be once its prefix is declared, so that one run shows both faults.
    meant: dict[str, str]


def by_fit(namespaces: Iterable[str], names: Collection[str], catalogue: Catalogue) -> list[str]:
    """The one that defines most of the names comes first."""
    return sorted(namespaces, key=lambda namespace: -sum(bool(catalogue.definition(namespace + n)) for n in names))


def likely_prefix(
    prefix: str, names: Collection[str], known: Mapping[str, str], catalogue: Catalogue, in_use: Collection[str] = ()
) -> str | None:
    """One that is spelt nearly so, and whose vocabulary has all the names. prof: is no slip for prov:."""
    # ex2: is no slip for ex1:, and in two letters only a swap is one.
    series = (other for other in known if other.rstrip(digits) != prefix.rstrip(digits))
    alike = [other for other in series if nearest(prefix, [other]) or (len(prefix) == 2 and other == prefix[::-1])]
    fitting = [other for other in alike if _has_all(known[other], names, catalogue, in_use)]
    return nearest(prefix, fitting) or next(iter(fitting), None)


def _has_all(namespace: str, names: Collection[str], catalogue: Catalogue, in_use: Collection[str]) -> bool:
    return all(namespace + name in in_use or catalogue.definition(namespace + name) for name in names)


def advise(document: Document, catalogue: Catalogue, nearby: Mapping[str, Sequence[str]]) -> Advice:
    advice = Advice([], {})
    missing = {fault.prefix for fault in document.faults if fault.code == Code.UNDECLARED_PREFIX}
    in_use = {use.iri for use in document.uses} if missing else set()
    for fault in document.faults:
        if fault.code == Code.UNDECLARED_PREFIX and fault.prefix is not None:
            start = f"{UNDECLARED}{fault.prefix}:"
            names = {iri[len(start) :] for iri in in_use if iri.startswith(start)}
            # A page may have the namespace wrong, and that is not to be spread.
            stated = (
                meant_namespace(iri, names, fault.prefix, catalogue)
                for iri in _meanings(fault.prefix, document, nearby)
            )
            meanings = by_fit(dict.fromkeys(stated), names, catalogue)
            # A name is taken in whichever meaning has it, so it is faulted only if none does.
            if fault.prefix != "ex":
                advice.meant.update({start + n: by_fit(meanings, [n], catalogue)[0] + n for n in names if meanings})
            if fault.prefix not in document.prefixes:
                fault = _with_advice(fault, fault.prefix, names, meanings, document, catalogue, in_use, nearby)
        advice.faults.append(fault)
    return advice


def _meanings(prefix: str, document: Document, nearby: Mapping[str, Sequence[str]]) -> Sequence[str]:
    return [document.prefixes[prefix]] if prefix in document.prefixes else nearby.get(prefix) or usual_meanings(prefix)


def _with_advice(
    fault: Fault,
    prefix: str,
    names: Collection[str],
    meanings: Sequence[str],
    document: Document,
    catalogue: Catalogue,
    in_use: Collection[str],
    nearby: Collection[str],
) -> Fault:
    declared = document.prefixes
    if not meanings:
        if meant := likely_prefix(prefix, names, declared, catalogue, in_use):
            return replace(fault, hint=f"did you mean {meant}:?")
        if meant := likely_prefix(prefix, names, WELL_KNOWN, catalogue):
            return replace(fault, hint=f"did you mean {meant}:? Then add: {_line(meant, WELL_KNOWN[meant])}")
        return fault
    line = _line(prefix, meanings[0])
    synonym = next((other for other, namespace in declared.items() if namespace == meanings[0]), None)
    if synonym is not None and prefix not in nearby:
        fits = _has_all(meanings[0], names, catalogue, in_use)
        return replace(fault, hint=f"did you mean {synonym}:? Or add: {line}" if fits else f"add this line: {line}")
    if prefix in nearby and len(meanings) > 1:
        return replace(fault, hint=f"other examples differ about it; add this line, if it is the one: {line}")
    # dc: is the elements unless a name says otherwise.
    is_plain_dc = prefix == "dc" and _has_all(WELL_KNOWN["dc"], {name.lower() for name in names}, catalogue, ())
    has_one_answer = prefix in nearby or prefix not in OTHER_MEANINGS or is_plain_dc
    fix = (declaring_edit(document, prefix, meanings[0]),) if has_one_answer else ()
    return replace(fault, hint=f"add this line: {line}", fix=fix)


def _line(prefix: str, namespace: str) -> str:
    return f"@prefix {clip(prefix)}: <{clip(namespace, 200)}> ."
