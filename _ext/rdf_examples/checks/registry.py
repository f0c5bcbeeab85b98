"""Register the checks of statements, and run them. They need no whole graph, so they run on a broken example too."""

from __future__ import annotations

import pkgutil
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

from ..findings import Code, Edit, Fault, Severity
from ..formats.turtle import Document, Statement, Use
from ..rdf.iris import OWL, RDF_TYPE, RDFS, SH
from ..rdf.triples import Literal, Term
from ..rdf.well_known import expand
from ..vocabularies import Catalogue

# The value of each is an ontology, a version of one, a namespace or a specification.
_LINKS_TO_ONTOLOGIES = frozenset(
    {OWL + name for name in ("imports", "versionIRI", "priorVersion", "backwardCompatibleWith", "incompatibleWith")}
    | {SH + name for name in ("prefixes", "shapesGraph", "suggestedShapesGraph")}
    | set(map(expand, ("rdfs:isDefinedBy", "dcterms:conformsTo", "prof:isProfileOf")))
    | set(map(expand, ("void:vocabulary", "vann:preferredNamespaceUri")))
)
# These do not apply to a placeholder in a sketch, which only stands for a term or a value.
_SPELLING_CODES = (Code.UNKNOWN_TERM, Code.NEAR_TWIN, Code.ILL_TYPED_LITERAL, Code.WRONG_VALUE, Code.MISSING_SCHEME)


@dataclass
class CheckInput:
    """A document to check, with what the earlier checks have learnt about it."""

    document: Document
    catalogue: Catalogue
    # What the pages around it mean by the prefixes that it lacks.
    nearby: Mapping[str, Sequence[str]] = field(default_factory=dict)
    # The terms that an ontology among the checked files defines.
    vouched: Collection[str] = ()
    # The intended IRI for each one with a wrong namespace or an undeclared prefix, so that one run shows all faults.
    meant: dict[str, str] = field(default_factory=dict)
    # The offsets of the `wrong-namespace` faults.
    wrong_namespaces: set[int] = field(default_factory=set)

    @cached_property
    def defined(self) -> set[str]:
        """The terms that the document itself defines, and so may name as it likes."""
        return {statement.subject for statement in self.document.statements if defines(statement.predicate)}

    def defined_or_vouched(self) -> set[str]:
        excused = {iri for iri in self.vouched if not self.catalogue.definition(iri)}
        uses = self.document.uses if excused else ()
        return self.defined | {use.iri for use in uses if self.meant.get(use.iri, use.iri) in excused}

    @cached_property
    def term_uses(self) -> list[Use]:
        """All uses but the names of ontologies, which may lie in a vocabulary's namespace: sosa/actuation."""
        if _LINKS_TO_ONTOLOGIES.isdisjoint(self.document.predicates):
            return self.document.uses
        names = {item.object_token.start for item in self.document.statements if item.predicate in _LINKS_TO_ONTOLOGIES}
        return [use for use in self.document.uses if use.token.start not in names]


def defines(predicate: str) -> bool:
    return predicate == RDF_TYPE or predicate.startswith((RDFS, OWL))


def value_fault(
    code: str, statement: Statement, message: str, hint: str, severity: Severity, fix: str | None = None
) -> Fault:
    """Return a fault at a statement's value. `fix` is the text to put in the value's place."""
    token = statement.object_token
    edits = (Edit(token.start, token.end, fix),) if fix else ()
    return Fault(code, message, token.start, token.end, hint, severity, resource=statement.subject, fix=edits)


class FileSummary(NamedTuple):
    """What is known of a file before it is read with positions."""

    text: str
    prefixes: Mapping[str, str]
    # Every resource and term, resolved against the base.
    iris: Collection[str]
    # All that looks like a relative IRI, as it is written.
    relative: Collection[str]


class Reads(NamedTuple):
    """What a check reads. In a large file, it gets all the statements about each subject that these select."""

    # It judges one statement by its property, datatype or language tag, or one subject's types together.
    terms: bool = False
    # It reads the text of the literals that pass this test: (property, literal, the subject's values of that property).
    literal: Callable[[str, Literal, Collection[Term]], object] | None = None
    # It judges one statement by the spelling of an IRI that passes this test.
    iri: Callable[[str], object] | None = None
    # It must read all of a file that passes this test.
    whole_file: Callable[[FileSummary], object] | None = None
    # Its faults depend on more than one subject, so a file in which it may find one is read in full.
    across_subjects: bool = False


CheckFunction = Callable[[CheckInput], Iterable[Fault]]


class RegisteredCheck(NamedTuple):
    run: CheckFunction
    codes: tuple[str, ...]
    reads: Reads | Callable[[Catalogue], Reads] | None
    order: int


_REGISTERED: list[RegisteredCheck] = []


def check(
    code: str, *more_codes: str, reads: Reads | Callable[[Catalogue], Reads] | None = None, order: int = 100
) -> Callable[[CheckFunction], CheckFunction]:
    """Register a check and its codes. Without `reads`, every file is read in full. A lower `order` runs earlier."""

    def register(run: CheckFunction) -> CheckFunction:
        _REGISTERED.append(RegisteredCheck(run, (code, *more_codes), reads, order))
        return run

    return register


@cache
def all_checks() -> list[RegisteredCheck]:
    """Import every module of this package, and return the checks in an order that does not depend on imports."""
    for module in pkgutil.iter_modules([str(Path(__file__).parent)]):
        import_module(f"..{module.name}", __name__)
    return sorted(_REGISTERED, key=lambda found: (found.order, found.run.__module__))


def all_codes() -> list[str]:
    """Return every built-in code of a finding: those of `Code`, and those that only a check names."""
    return list(dict.fromkeys([*Code, *(code for found in all_checks() for code in found.codes)]))


def check_statements(given: CheckInput) -> list[Fault]:
    """Return the faults that the reader and all the registered checks find."""
    document, faults = given.document, [fault for found in all_checks() for fault in found.run(given)]
    if not document.may_be_sketch:
        return faults
    # A path starts where its first step does, which is a real term.
    real = {use.token.start for use in document.uses if use.iri not in document.templates}
    placeholders = {use.token.start for use in document.uses} - real
    literals = (item for item in document.statements if not isinstance(item.object, str))
    placeholders |= {item.object_token.start for item in literals if document.is_placeholder(item.object)}
    return [fault for fault in faults if fault.code not in _SPELLING_CODES or fault.start not in placeholders]
