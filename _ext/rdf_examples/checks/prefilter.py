"""Select the subjects of a file in which a check may find something, from what each check declares that it reads.

A repository repeats a few patterns of statement. So the checks of terms run on one sample of each pattern, and the
verdict is cached. Whatever is in any doubt is read in full.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection
from functools import lru_cache
from typing import NamedTuple

from ..formats.turtle import Document, parse
from ..rdf.iris import RDF_TYPE
from ..vocabularies import Catalogue
from .registry import CheckInput, FileSummary, Reads, all_checks

_ANY = "urn:x-any:"
# A property with an IRI that some check reads, or else with _ANY; or a property with a literal's datatype and language
# tag; or rdf:type with all the types of one subject.
_Pattern = tuple[str, ...]


class Prefiltered(NamedTuple):
    # The classes, properties and datatypes.
    terms: frozenset[str]
    # Those, and every resource.
    iris: set[str]
    # No check can find anything in the statements about any other subject.
    doubtful: set[str]


class Prefilter:
    def __init__(self, catalogue: Catalogue) -> None:
        self._catalogue = catalogue
        declared = [(check.reads(catalogue) if callable(check.reads) else check.reads) for check in all_checks()]
        # If any check does not say what it reads, no statement can be skipped.
        self.is_usable = all(reads and reads._replace(across_subjects=False) != Reads() for reads in declared)
        self._checks = [(check.run, reads) for check, reads in zip(all_checks(), declared, strict=True) if reads]
        self._literal_tests = [(reads.literal, reads) for _, reads in self._checks if reads.literal]
        self._iri_tests = [reads.iri for _, reads in self._checks if reads.iri]
        self._file_tests = [reads.whole_file for _, reads in self._checks if reads.whole_file]
        self._sampled = lru_cache(maxsize=4096)(self._check_samples)

    def select(self, document: Document, relative: Collection[str]) -> Prefiltered | None:
        """Return None if the file must be read in full. Only the document's text, graph and prefixes are used."""
        graph, doubtful, mentioned = document.graph, set[str](), set[str]()
        described = graph.by_subject()
        subjects_of: defaultdict[_Pattern, list[str]] = defaultdict(list)
        for subject in graph.resources():
            for predicate, objects in described[subject].items():
                if predicate == RDF_TYPE:
                    types = [kind for kind in objects if isinstance(kind, str)]
                    subjects_of[(RDF_TYPE, *types)].append(subject)
                    if len(types) < len(objects):
                        return None
                    continue
                for value in objects:
                    if not isinstance(value, str):
                        subjects_of[predicate, value.datatype, value.tag or ""].append(subject)
                        for test, reads in self._literal_tests:
                            if test(predicate, value, objects):
                                if reads.across_subjects:
                                    return None
                                doubtful.add(subject)
                    elif value in described:
                        subjects_of[predicate, _ANY].append(subject)
                    else:
                        mentioned.add(value)
                        subjects_of[predicate, self._in_sample(value)].append(subject)
        # A sample has no real subject, so it cannot stand for a statement whose subject some check reads.
        if not described or any(any(map(test, graph.resources())) for test in self._iri_tests):
            return None
        if (sampled := self._sampled(frozenset(subjects_of))) is None:
            return None
        terms, faulty = sampled
        iris = {*graph.resources(), *mentioned, *terms}
        summary = FileSummary(document.text, document.prefixes, iris, relative)
        if any(test(summary) for test in self._file_tests):
            return None
        return Prefiltered(terms, iris, doubtful.union(*(subjects_of[pattern] for pattern in faulty)))

    def _in_sample(self, iri: str) -> str:
        for test in self._iri_tests:
            if test(iri):
                return iri
        return _ANY

    def _check_samples(self, patterns: frozenset[_Pattern]) -> tuple[frozenset[str], list[_Pattern]] | None:
        """Return the terms and the patterns that have a fault, or None if a fault involves several subjects."""
        listed, lines, terms = list(patterns), [], set[str]()
        for number, (predicate, *rest) in enumerate(listed):
            if predicate == RDF_TYPE or len(rest) == 1:
                values = ", ".join(f"<{value}>" for value in rest)
                terms.update(rest if predicate == RDF_TYPE else [predicate])
            else:
                values = f'"x"@{rest[1]}' if rest[1] else f'"x"^^<{rest[0]}>'
                terms.update([predicate, rest[0]])
            lines.append(f"<{_ANY}{number}> <{predicate}> {values} .")
        text = "\n".join(lines)
        given = CheckInput(parse(text, _ANY), self._catalogue)
        found = [(fault, reads) for run, reads in self._checks if reads.terms or reads.iri for fault in run(given)]
        if any(reads.across_subjects for _, reads in found):
            return None
        return frozenset(terms), [listed[text.count("\n", 0, fault.start)] for fault, _ in found]
