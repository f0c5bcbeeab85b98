"""`wrong-namespace`: a namespace that was meant to be a known one, or that lacks its separator."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterator
from dataclasses import replace
from functools import cache, lru_cache
from typing import NamedTuple

from ..findings import Code, Edit, Fault, Message, Severity, clip, particular
from ..findings.spelling import nearest, words
from ..formats.turtle import Declaration, Document, Role, Use
from ..rdf.iris import RDFS, is_web_address
from ..rdf.well_known import WELL_KNOWN
from ..vocabularies import Catalogue, TermKind
from .registry import CheckInput, FileSummary, Reads, check

# Real namespaces that look like a known one and share names with it. Whoever writes one of these means it.
_LOOKALIKES = (
    # Earlier versions.
    "http://purl.org/dc/elements/1.0/",
    "http://www.w3.org/2008/05/skos#",
    "http://www.w3.org/2001/vcard-rdf/3.0#",
    "http://www.fedora.info/definitions/1/0/",
    # Other vocabularies.
    "http://www.w3.org/2006/03/hcard#",
    "http://www.w3.org/ns/sparql#",
)
# Words that tell a specification's address from the namespace that it defines.
_DOCUMENTATION = words(
    "tr rec spec specs specification specifications doc docs documents documentation wiki page html reference "
    "primer datamodel index latest blob master main"
)
_GENERIC = _DOCUMENTATION | {"ns", "vocab", "vocabulary", "ontology", "ontologies", "owl", "rdf", "ttl", "core"}
_VERSION = re.compile(r"v?[0-9]+")
# The value of one of these is a page to read, so a documentation address is right.
_LINKS_TO_PAGES = frozenset(
    {RDFS + "seeAlso", RDFS + "isDefinedBy"}
    | {WELL_KNOWN["foaf"] + name for name in ("page", "homepage", "isPrimaryTopicOf")}
    | {WELL_KNOWN[dc] + name for dc in ("dc", "dcterms") for name in ("source", "relation", "references", "conformsTo")}
)
# The properties of these vocabularies take terms as their values.
_LINK_TERMS = tuple(WELL_KNOWN[prefix] for prefix in ("rdfs", "owl", "sh", "ldp"))


class _Address(NamedTuple):
    host: str
    path: str
    words: frozenset[str]


@lru_cache(maxsize=1024)
def _address(namespace: str) -> _Address:
    host, _, path = re.sub(r"^(h?t+ps?:/+)?(www\.)?", "", namespace.lower()).partition("/")
    parts = (word for word in re.findall(r"[a-z0-9]+", path) if not _VERSION.fullmatch(word))
    return _Address(host, path.rstrip("#/"), frozenset(parts))


def _is_same_place(one: str, other: str) -> bool:
    """Tell whether two namespaces differ at most in their scheme, "www.", letter case and final separator."""
    return _address(one)[:2] == _address(other)[:2]


@lru_cache(maxsize=8)
def _host_test(namespaces: tuple[str, ...]) -> Callable[[str], object]:
    """Return a test for IRIs on a known vocabulary's host. No other IRI that is written in full is looked at."""
    hosts = re.compile("|".join({re.escape(host) for iri in namespaces if (host := _address(iri).host)}))
    return lambda iri: hosts.search(iri[:60].lower())


def _reads(catalogue: Catalogue) -> Reads:
    @cache
    def may_be_wrong(prefix: str, iri: str) -> bool:
        alike = (_is_same_place(known, iri) or _resembles(iri, known, prefix) for known in catalogue.namespaces)
        return iri not in catalogue.namespaces and (not iri.endswith(("/", "#")) or any(alike))

    def uses_doubtful_prefix(file: FileSummary) -> bool:
        doubtful = tuple(iri for prefix, iri in file.prefixes.items() if may_be_wrong(prefix, iri))
        return bool(doubtful) and any(iri.startswith(doubtful) for iri in file.iris)

    return Reads(iri=_host_test(tuple(catalogue.namespaces)), whole_file=uses_doubtful_prefix, across_subjects=True)


@check(Code.WRONG_NAMESPACE, reads=_reads, order=2)
def check_namespaces(given: CheckInput) -> list[Fault]:
    """Report the wrong namespaces, and note in `given` what each IRI in them was meant to be."""
    declared: dict[Declaration, dict[str, None]] = {}
    written_out: dict[str, list[Use]] = {}
    for use in given.term_uses:
        if use.declaration:
            declared.setdefault(use.declaration, {})[use.iri] = None
        elif use.token.kind == "iri":
            written_out.setdefault(use.iri, []).append(use)
    faults = [fault for declaration, iris in declared.items() for fault in _check_declaration(declaration, iris, given)]
    if not given.document.uses:  # A block of declarations alone is there for other examples to use.
        faults += _check_unused(given.document.declarations, given.catalogue)
    faults += _check_whole_iris(written_out, given) if written_out else ()
    given.wrong_namespaces.update(fault.start for fault in faults)
    return faults


def meant_namespace(namespace: str, names: Collection[str], prefix: str, catalogue: Catalogue) -> str:
    candidates = [] if namespace in catalogue.namespaces else _candidates(namespace, names, prefix, catalogue)
    return candidates[0] if len(candidates) == 1 else namespace


def _check_unused(declarations: Collection[Declaration], catalogue: Catalogue) -> Iterator[Fault]:
    """Report a wrong scheme or separator. With no names to go by, no other mistake is certain."""
    for _, namespace, token in declarations:
        if token and namespace not in catalogue.namespaces and namespace not in WELL_KNOWN.values():
            same = [known for known in catalogue.namespaces if _is_same_place(known, namespace)]
            if len(same) == 1 and not catalogue.vocabulary(same[0]).is_sites_own:
                fix = (Edit(token.start, token.end, f"<{same[0]}>"),)
                yield _wrong(namespace, same[0], token.start, token.end, fix, catalogue)


def _check_declaration(declaration: Declaration, iris: Collection[str], given: CheckInput) -> Iterator[Fault]:
    (prefix, namespace, token), catalogue = declaration, given.catalogue
    names = {iri[len(namespace) :]: iri for iri in iris if iri != namespace}
    if not names or namespace in catalogue.namespaces or all(map(catalogue.definition, names.values())):
        return
    # A declaration outside the example can only be pointed at where it is used, and not be fixed.
    at = token or next(use.token for use in given.document.uses if use.declaration == declaration)
    borrowed = [name for name, iri in names.items() if iri not in given.defined]
    # With no scheme, a namespace has been resolved against the base.
    written = token.text[1:-1] if token and ":" not in token.text else namespace
    if borrowed and (candidates := _candidates(written, borrowed, prefix, catalogue)):
        fix = (Edit(at.start, at.end, f"<{candidates[0]}>"),) if token and len(candidates) == 1 else ()
        yield replace(_wrong(written, candidates[0], at.start, at.end, fix, catalogue), prefix=prefix)
        given.meant.update({iri: candidates[0] + name for name, iri in names.items()})
    elif namespace[-1].isalnum() and (run_on := [name for name in names if name[0].isalpha()]):
        effect = particular(f", so {clip(f'{prefix}:{run_on[0]}')} is <{clip(names[run_on[0]])}>", "")
        message = Message("the namespace of {prefix}: has no separator{effect}", prefix=clip(prefix), effect=effect)
        hint = "end it with '/' or '#'"
        yield Fault(Code.WRONG_NAMESPACE, message, at.start, at.end, hint, Severity.WARNING, prefix=prefix)


def _check_whole_iris(uses: dict[str, list[Use]], given: CheckInput) -> Iterator[Fault]:
    document, catalogue = given.document, given.catalogue
    is_on_known_host = _host_test(tuple(catalogue.namespaces))
    found: dict[tuple[str, str], list[tuple[Use, str]]] = {}
    for iri, its_uses in uses.items():
        if iri in given.defined or not is_on_known_host(iri) or catalogue.namespace_of(iri):
            continue
        for namespace, name in _splits(iri):
            candidates = _candidates(namespace, [name], None, catalogue)
            if len(candidates) == 1 and _share(candidates[0], [name], catalogue):
                as_value = _is_meant_as_term(document, iri, namespace, candidates[0] + name, catalogue)
                for use in its_uses:
                    if as_value or use.role not in (Role.OBJECT, Role.SUBJECT):
                        found.setdefault((namespace, candidates[0]), []).append((use, candidates[0] + name))
                break
    for (namespace, right), wrong_uses in found.items():
        first = wrong_uses[0][0].token
        fix = tuple(Edit(use.token.start, use.token.end, f"<{meant}>") for use, meant in wrong_uses)
        yield _wrong(namespace, right, first.start, first.end, fix, catalogue)
        given.meant.update({use.iri: meant for use, meant in wrong_uses})


def _is_meant_as_term(document: Document, iri: str, namespace: str, meant: str, catalogue: Catalogue) -> bool:
    """Tell whether a value is meant as a term. A specification's address is usually just a link to read."""
    links = {link for link in document.predicates if document.graph.subjects(link, iri)}
    definition = catalogue.definition(meant)
    is_a_value = definition is not None and definition.kind == TermKind.INDIVIDUAL
    is_a_typo = _is_same_place(namespace, catalogue.namespace_of(meant) or "")
    links_terms = any(link.startswith(_LINK_TERMS) for link in links)
    return links.isdisjoint(_LINKS_TO_PAGES) and (is_a_value or is_a_typo or links_terms)


def _splits(iri: str) -> Iterator[tuple[str, str]]:
    """Yield the ways to split an IRI into namespace and name. A rights statement's name has slashes in it."""
    iri = iri.partition("?")[0]
    for separator in reversed([*re.finditer(r"[/#](?=[A-Za-z])", iri)][1:][-3:]):
        yield iri[: separator.end()], iri[separator.end() :]


def _share(namespace: str, names: Collection[str], catalogue: Catalogue) -> float:
    """Return the fraction of the names that a vocabulary has, whatever their case."""
    terms = {term.lower().rstrip("/") for term in catalogue.vocabulary(namespace).terms}
    return sum(name.lower().rstrip("/") in terms for name in names) / len(names)


def _fits(namespace: str, known: str, names: Collection[str], catalogue: Catalogue) -> bool:
    """Tell whether `known` has enough of the names. Another version may keep only some, or change their case."""
    ours, theirs = _address(namespace), _address(known)
    is_misspelt = ours.host != theirs.host or not ours.words - theirs.words <= _GENERIC
    if is_misspelt or ours.words & _DOCUMENTATION:
        return _share(known, names, catalogue) >= 0.5
    terms = catalogue.vocabulary(known).terms
    return sum(name in terms or f"{name}/" in terms for name in names) > len(names) / 2


def _candidates(namespace: str, names: Collection[str], prefix: str | None, catalogue: Catalogue) -> list[str]:
    """Return the known namespaces that this one may stand for, the likeliest first."""
    if namespace in WELL_KNOWN.values():
        return []
    if same := [known for known in catalogue.namespaces if _is_same_place(known, namespace)]:
        # A site may well keep its data at lib/ and its ontology at lib#.
        same = [known for known in same if known.partition(":")[0] == namespace.partition(":")[0]] or same
        return [iri for iri in same if not catalogue.vocabulary(iri).is_sites_own or _share(iri, names, catalogue)]
    if any(_is_same_place(real, namespace) for real in _LOOKALIKES):
        return []
    alike = (known for known in catalogue.namespaces if _resembles(namespace, known, prefix))
    likely = [known for known in alike if _fits(namespace, known, names, catalogue)]
    shares = {known: _share(known, names, catalogue) for known in likely}
    best = max(shares.values(), default=0)
    return [known for known in likely if shares[known] == best]


def _resembles(namespace: str, known: str, prefix: str | None) -> bool:
    ours, theirs = _address(namespace), _address(known)
    if not is_web_address(namespace):  # Examples invent namespaces that are much alike.
        return False
    if WELL_KNOWN.get(prefix or "") == known and ours.words & _DOCUMENTATION:
        return True
    if ours.host != theirs.host:
        return ours.path == theirs.path and nearest(ours.host, [theirs.host]) is not None
    distinctive = theirs.words - _GENERIC or theirs.words - _DOCUMENTATION - {"vocab"}
    # Another version or the documentation adds only such words; a sister vocabulary adds a name of its own.
    if ours.words - theirs.words <= _GENERIC and (ours.words & distinctive or not distinctive):
        return True
    # A misspelt word. Short words that differ by a letter are different names: ldp and ldt.
    extra = ours.words - theirs.words
    misspelt = any(len(word) > 4 and nearest(word, theirs.words - ours.words) for word in extra)
    return misspelt and (len(extra) == 1 or WELL_KNOWN.get(prefix or "") == known)


def _wrong(namespace: str, right: str, start: int, end: int, fix: tuple[Edit, ...], catalogue: Catalogue) -> Fault:
    reasons = []
    if not _is_same_place(namespace, right):
        reasons.append("software recognises only that exact namespace, not the URL of a web page about it")
    else:
        if not namespace.startswith(scheme := right.partition("/")[0] + "//"):
            reasons.append(f"it starts with {scheme}")
        if namespace[-1] != right[-1]:
            reasons.append(f"it ends in '{right[-1]}'")
    term, title = f"<{clip(namespace, 120)}>", catalogue.vocabulary(right).title
    message = Message("{term} is not the namespace of {title}", term=term, title=title)
    hint = f"write <{right}>" + (f": {' and '.join(reasons)}" if reasons else "")
    return Fault(Code.WRONG_NAMESPACE, message, start, end, hint, fix=fix, meant=right)
