"""`unknown-term`, `wrong-role` and `deprecated-term`: each use of a term against its vocabulary."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from operator import methodcaller

from ..findings import Code, Edit, Fault, Message, Severity, advice, clip
from ..findings.spelling import edit_distance, nearest
from ..formats.turtle import Document, Role, Use
from ..formats.turtle.resolver import UNDECLARED
from ..rdf.iris import RDFS, SH
from ..rdf.well_known import WELL_KNOWN, prefixed, usual_name
from ..vocabularies import Catalogue, Definition, TermKind, Vocabulary
from .namespaces import check_namespaces
from .registry import CheckInput, Reads, check

# Individuals pass as classes and datatypes: SKOS concepts are used with `a`, and DCMI's schemes with ^^.
_WRONG_KINDS = {
    Role.PREDICATE: (TermKind.CLASS, TermKind.DATATYPE, TermKind.INDIVIDUAL),
    Role.CLASS: (TermKind.PROPERTY,),
    Role.DATATYPE: (TermKind.CLASS, TermKind.PROPERTY),
}
_W3C_FAMILIES = ("rdf rdfs owl xsd skos skosxl sh", "sosa ssn")
_DIGITS = re.compile(r"[0-9]+")
_KIND_NAMES = {
    TermKind.CLASS: "a class",
    TermKind.PROPERTY: "a property",
    TermKind.DATATYPE: "a datatype",
    TermKind.INDIVIDUAL: "a value",
}
_ROLE_NAMES = {Role.PREDICATE: "a property", Role.CLASS: "a class", Role.DATATYPE: "a datatype"}
_PROPER_USE = {
    TermKind.CLASS: "a class follows 'a'",
    TermKind.PROPERTY: "a property goes between a subject and a value",
    TermKind.DATATYPE: "a datatype follows a string and ^^",
    TermKind.INDIVIDUAL: "it can be the value of a property",
}


def _reads(catalogue: Catalogue) -> Reads:
    return Reads(terms=True, iri=methodcaller("startswith", tuple(catalogue.namespaces)))


@check(Code.UNKNOWN_TERM, Code.WRONG_ROLE, Code.DEPRECATED_TERM, reads=_reads, order=3)
def check_terms(given: CheckInput) -> Iterator[Fault]:
    terms, defined, meant = TermCheck(given.catalogue, given.document.prefixes), given.defined_or_vouched(), given.meant
    verdicts: dict[tuple[str, str, Role], Fault | None] = {}
    for use in given.term_uses:
        key = use.token.text, use.iri, use.role
        if key not in verdicts:
            verdicts[key] = None if use.iri in defined else terms.fault(use, meant.get(use.iri, use.iri))
        if fault := verdicts[key]:
            shift = use.token.start - fault.start
            # While the namespace is wrong, its own fix may rewrite this token.
            fix = () if use.iri in meant and not use.iri.startswith(UNDECLARED) else fault.fix
            fix = tuple(Edit(edit.start + shift, edit.end + shift, edit.text) for edit in fix)
            yield replace(fault, start=use.token.start, end=use.token.end, fix=fix)


def check_shapes_files(catalogue: Catalogue, documents: Sequence[Document]) -> list[list[Fault]]:
    """Return the faults in the terms of each file of shapes. A term that one file defines may be used in all."""
    files = [CheckInput(document, catalogue) for document in documents]
    defined = {term for given in files for term in given.defined}
    for given in files:
        given.defined = defined
    return [list(_check_shapes_file(given)) for given in files]


def _check_shapes_file(given: CheckInput) -> Iterator[Fault]:
    """Report a misspelt SHACL term as an error, and the rest as warnings: the shapes still mean what they say."""
    for fault in check_namespaces(given):
        yield fault if fault.meant == SH else replace(fault, severity=Severity.WARNING)
    iris = {use.token.start: given.meant.get(use.iri, use.iri) for use in given.document.uses}
    for fault in check_terms(given):
        definition = given.catalogue.definition(iris[fault.start])
        is_of_shacl = iris[fault.start].startswith(SH)
        # A shape may name a deprecated term or a known mistake in order to allow or forbid it.
        if is_of_shacl or not definition or not (definition.deprecated or definition.kind == TermKind.MISTAKE):
            yield fault if is_of_shacl and fault.meant else replace(fault, severity=Severity.WARNING)


@dataclass
class TermCheck:
    catalogue: Catalogue
    prefixes: Mapping[str, str]

    def fault(self, use: Use, iri: str) -> Fault | None:
        namespace = self.catalogue.namespace_of(iri)
        definition = self.catalogue.definition(iri)
        if definition is None or definition.kind == TermKind.MISTAKE:
            cannot_tell = use.role in _WRONG_KINDS and not self.catalogue.knows_terms_of(iri)
            if namespace is None or namespace == iri or cannot_tell:
                return None
            return self._unknown(use, iri[len(namespace) :], self.catalogue.vocabulary(namespace), definition)
        token, written = use.token, clip(use.token.text)
        if not _fits(definition, use.role) and iri != RDFS + "Literal":
            kind, role = _KIND_NAMES[definition.kind], _ROLE_NAMES[use.role]
            message = Message("{term} is {kind}, but it is used as {role}", term=written, kind=kind, role=role)
            twin = namespace and self._same_but_for_case(iri[len(namespace) :], namespace, use.role)
            meant = f"{namespace}{twin[0]}" if twin else None
            proper = f"did you mean {self._spell(meant, use, iri)}?" if meant else _PROPER_USE[definition.kind]
            fault = Fault(Code.WRONG_ROLE, message, token.start, token.end, proper, meant=meant)
            return self._suggesting(fault, meant, use, iri)
        if definition.deprecated:
            hint = f"use {self._spell(definition.replacement, use, iri)}" if definition.replacement else None
            message = Message("{term} is deprecated", term=written)
            fault = Fault(Code.DEPRECATED_TERM, message, token.start, token.end, hint, Severity.WARNING)
            return self._suggesting(fault, definition.replacement, use, iri)
        return None

    def _unknown(self, use: Use, name: str, vocabulary: Vocabulary, mistake: Definition | None) -> Fault | None:
        token, namespace = use.token, vocabulary.namespace
        iri, written = namespace + name, clip(token.text)
        message = Message("{term} is not in {title}", term=written, title=vocabulary.title)
        if mistake and (mistake.replacement or mistake.advice):
            remedy = f"use {self._spell(mistake.replacement, use, iri)}" if mistake.replacement else mistake.advice
            fault = Fault(Code.UNKNOWN_TERM, message, token.start, token.end, remedy)
            return self._suggesting(fault, mistake.replacement, use, iri)
        # A colon after a term is a habit from YAML and JSON, and Turtle takes it for part of the name.
        twins = self._same_but_for_case(name.rstrip(":"), namespace, use.role)
        close = nearest(name, (term for term, known in vocabulary.terms.items() if _fits(known, use.role)))
        may_be_no_term = vocabulary.is_sites_own or (token.kind == "iri" and name.endswith((".html", ".rdf", ".ttl")))
        # As a value, time#2016 is a version of the ontology.
        may_be_no_term |= vocabulary.grows and name[:1].isdigit()
        must_be_term = use.role in (*_WRONG_KINDS, Role.PROSE) or (close and _names_a_value(vocabulary, close, use))
        if may_be_no_term and not must_be_term:
            return None
        fix: tuple[Edit, ...] = ()
        hint = None
        if meant := (namespace + twins[0] if twins else self._in_sibling(name, vocabulary, use.role)):
            end = token.end - (token.kind == "iri")
            if len(twins) == 1 and token.text[: end - token.start].endswith(name):
                fix = (Edit(end - len(name), end, twins[0]),)
        elif misfits := self._same_but_for_case(name, namespace, Role.UNKNOWN):
            hint = f"{self._spell(namespace + misfits[0], use, iri)} exists, but it is not {_ROLE_NAMES[use.role]}"
        else:
            meant = namespace + close if close else self._in_another_in_use(name, use.role)
        if meant:
            hint = f"did you mean {self._spell(meant, use, iri)}?"
        if not vocabulary.grows or twins or (close and _is_near_miss(name, close)):
            fault = Fault(Code.UNKNOWN_TERM, message, token.start, token.end, hint, fix=fix, meant=meant)
            return self._suggesting(fault, meant, use, iri)
        template = "{term} is not in our copy of {title} ({edition})"
        message = Message(template, term=written, title=vocabulary.title, edition=vocabulary.edition)
        if meant or not hint:
            newer = f"{' Or, ' if meant else ''}if it is newer than our copy, supply the current ontology"
            owners = advice(f"{newer} in rdf_vocabularies", command=f"{newer} with --vocabulary")
            hint = Message("{suggestion}{advice}", suggestion=hint or "", advice=owners)
        fault = Fault(Code.UNKNOWN_TERM, message, token.start, token.end, hint, Severity.WARNING, meant=meant)
        return self._suggesting(fault, meant, use, iri)

    def _suggesting(self, fault: Fault, meant: str | None, use: Use, iri: str) -> Fault:
        """Add the term that the hint offers. One whose prefix is not declared is written as a whole IRI."""
        if not meant:
            return fault
        spelt = self._spell(meant, use, iri)
        return replace(fault, suggestion=f"<{meant}>" if f"<{meant}>" in spelt else spelt)

    def _same_but_for_case(self, name: str, namespace: str, role: Role) -> list[str]:
        terms = self.catalogue.vocabulary(namespace).terms
        twins = [term for term in terms if term.lower() == name.lower() and _fits(terms[term], role)]
        return [term for term in twins if not terms[term].deprecated] or twins

    def _in_sibling(self, name: str, vocabulary: Vocabulary, role: Role) -> str | None:
        """Find the same name in the vocabulary of the same publisher whose namespace is most alike."""

        def likeness(namespace: str) -> int:
            return len(set(namespace.split("/")) & set(vocabulary.namespace.split("/")))

        family = _family(vocabulary.namespace)
        siblings = [namespace for namespace in self.catalogue.namespaces if _family(namespace) == family]
        return self._first_with(name, sorted(siblings, key=likeness, reverse=True), role)

    def _in_another_in_use(self, name: str, role: Role) -> str | None:
        """Find the same name in another declared vocabulary: dcat:title is most likely dcterms:title."""
        return self._first_with(name, [iri for iri in self.prefixes.values() if iri in self.catalogue.namespaces], role)

    def _first_with(self, name: str, namespaces: Iterable[str], role: Role) -> str | None:
        for namespace in namespaces:
            definition = self.catalogue.vocabulary(namespace).terms.get(name)
            if definition and _fits(definition, role):
                return namespace + name
        return None

    def _spell(self, meant: str, use: Use, iri: str) -> str:
        """Spell an IRI as the author spelt the faulty term, adding the whole IRI if it needs a new prefix."""
        prefix, _, name = use.token.text.partition(":")
        if use.token.kind == "iri":
            return f"<{meant}>"
        if iri.endswith(name) and (parts := prefixed(meant, {prefix: iri.removesuffix(name)})):
            return ":".join(parts)
        spelt = usual_name(meant, self.prefixes)
        return spelt if prefixed(meant, self.prefixes) or spelt.startswith("<") else f"{spelt} (<{meant}>)"


def _family(namespace: str) -> str:
    """Return a key that related vocabularies share. That is the host, unless it has unrelated ones, as W3C's has."""
    host = "".join(namespace.split("/")[2:3])
    named = (family for family in _W3C_FAMILIES if any(namespace == WELL_KNOWN[prefix] for prefix in family.split()))
    is_shared_host = host in ("www.w3.org", "rdfs.org") or (host == "purl.org" and "/dc/" not in namespace)
    return next(named, namespace) if is_shared_host else host


def _is_near_miss(name: str, term: str) -> bool:
    """Tell whether a name has one typo. A short code or another number may be new: gtin16 beside gtin14."""
    return len(name) > 3 and edit_distance(name, term) <= 1 and _DIGITS.sub("", name) != _DIGITS.sub("", term)


def _fits(definition: Definition, role: Role) -> bool:
    return definition.kind != TermKind.MISTAKE and definition.kind not in _WRONG_KINDS.get(role, ())


def _names_a_value(vocabulary: Vocabulary, term: str, use: Use) -> bool:
    """Tell whether an object is a misspelling of one of a vocabulary's values, and not the example's resource."""
    differs_in_digits = term.rstrip("0123456789") != term
    return use.role == Role.OBJECT and vocabulary.terms[term].kind == TermKind.INDIVIDUAL and not differs_in_digits
