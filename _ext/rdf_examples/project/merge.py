"""Several files as one graph, as with an export that has a file for each resource.

Only the graph is kept, and where each resource is described. A file is read again when a finding needs a place in it.
"""

from __future__ import annotations

from array import array
from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property, lru_cache
from pathlib import Path
from urllib.parse import quote, unquote

from ..analysis.analyser import LARGE, Analyser
from ..checks.contradictions import PREFERRED_LABEL, check_contradictions
from ..checks.coverage import Coverage, coverage_of, without_table
from ..findings import Code, Fault, Finding
from ..findings.not_checked import DroppedKey
from ..formats.turtle import Document, Role, Statement
from ..formats.turtle.author_names import Names
from ..formats.turtle.document import Gap
from ..formats.turtle.lazy import LazyDocument
from ..formats.turtle.quick import read_quickly
from ..formats.turtle.resolver import UNDECLARED
from ..formats.turtle.tokens import Token
from ..rdf.graph import Graph
from ..rdf.iris import RDF_TYPE
from ..rdf.triples import Term, Triple, scoped
from ..shacl.rulebook import Outcome, Waiver
from ..sources.example import Content, Example

_Reread = Callable[[], Example]
_START = Token("", " ", 0)
# How many parsed files are cached.
_KEPT = 8


def base_of(path: Path, folder: Path | None, base: str) -> str:
    """Return a file's own base, so that `<>` differs in each file: its path from the folder, under `base`."""
    if folder is None or not path.is_relative_to(folder) or path == folder:
        return base
    return base + quote(unquote(path.relative_to(folder).with_suffix("").as_posix()), safe="/:", errors="replace")


def shared_folder(paths: Sequence[Path]) -> Path | None:
    if len(paths) < 2:
        return None
    return next((folder for folder in paths[0].parents if all(path.is_relative_to(folder) for path in paths)), None)


class Merged(Document):
    """The graph of several files. Each has its own prefixes and blank nodes. Offsets run on from file to file."""

    def __init__(self, analyser: Analyser) -> None:
        super().__init__("", analyser.settings.base)
        self.analyser = analyser
        self.spellings = {}
        self.token_findings: list[Finding] = []
        self.outcome: Outcome | None = None
        self.partly_read: set[str] = set()
        self._sources: list[_Reread] = []
        self._starts = array("q", [0])
        # By index, for the files that have a base or a scope of their own.
        self._bases: dict[int, str] = {}
        self._scopes: dict[int, int] = {}
        self._file_of: dict[str, int] = {}
        self._more_files_of: dict[str, list[int]] = {}
        # The first IRI that each relative IRI stood for.
        self._first_meanings: dict[str, str] = {}
        self._terms: set[str] = set()
        self._dropped: list[DroppedKey] = []
        self._unknown_namespaces: Counter[str] = Counter()
        self._example = lru_cache(maxsize=_KEPT)(lambda index: self._sources[index]())
        self._parsed = lru_cache(maxsize=_KEPT)(self._parse)

    def read(
        self, example: Example, base: Callable[[], str], again: _Reread | None = None, scope: int | None = None
    ) -> bool:
        """Add a file, and tell whether all that it says is now in the graph. With `again`, its text is not kept.

        The parts of one file are given one `scope`, so that a label names the same blank node in all of them.
        """
        content, index = example.content, len(self._sources)
        if scope is not None:
            self._scopes[index] = scope
        self._sources.append(again or (lambda: example))
        self._starts.append(self._starts[-1] + len(content.text) + 1)
        if lazily := self.analyser.read_lazily(content, base):
            document: Document = lazily[0]
            faults = self.analyser.faults_in_doubt(*lazily, content)
            self._terms |= lazily[1].terms
        else:
            document = self.analyser.read(content, base())
            faults = self.analyser.token_faults(document, content)
            self._unknown_namespaces.update(dict(coverage_of(document, self.analyser.catalogue).unknown_namespaces))
        if document.base != self.base:
            self._bases[index] = document.base
        self.token_findings += [*map(example.locate, faults), *example.warnings]
        self._dropped += example.dropped
        self._absorb(document, index)
        return document.is_whole

    def _absorb(self, document: Document, index: int) -> None:
        self.borrowed_prefixes |= document.prefixes
        self.faults += document.faults
        graph, spellings = document.graph, document.spellings

        def own(term: Term) -> Term:
            file = self._scopes.get(index, index) if term in spellings else index
            return scoped(term, file) if file else term

        for name, written in spellings.items():
            self._add_spelling(str(own(name)), written)
        if document.has_blank_nodes:
            graph = Graph((str(own(subject)), predicate, own(value)) for subject, predicate, value in graph)
        if not document.is_whole:  # There may be more to say of whatever it describes.
            graph = Graph(triple for triple in graph if not any(str(term).startswith(UNDECLARED) for term in triple))
            subjects = {use.iri for use in document.uses if use.role == Role.SUBJECT}
            self.partly_read |= subjects
            self.gaps += [Gap(_START, subject) for subject in subjects]
        self.graph.absorb(graph)
        for subject in graph.resources():
            if self._file_of.setdefault(subject, index) != index:
                self._more_files_of.setdefault(subject, []).append(index)

    def _add_spelling(self, name: str, written: str) -> None:
        """Keep a name's spelling, unless that means something else in each file, as `<>` does."""
        if name in self.spellings:
            return
        self.spellings[name] = written
        if written.startswith("<"):
            first = self._first_meanings.setdefault(written, name)
            if first != name or written.startswith(("<>", "<#")):
                self.spellings |= {iri: f"<{iri.removeprefix(self.base)}>" for iri in (first, name)}

    def add(self, triples: Iterable[Triple], path: str | None) -> None:
        """Add statements that no RDF file has. A resource that no file describes is placed at the start of `path`."""
        triples = list(triples)
        self.graph.extend(triples)
        if path and (new := {subject for subject, _, _ in triples if subject not in self._file_of}):
            self._file_of |= dict.fromkeys(new, self.reserve(path))

    def reserve(self, path: str) -> int:
        """Add an empty source, and return its index."""
        self._sources.append(lambda: Example(Content(""), path))
        self._starts.append(self._starts[-1] + 1)
        return len(self._sources) - 1

    def _parse(self, index: int) -> Document:
        content, base = self._example(index).content, self._bases.get(index, self.base)
        quick = read_quickly(content.text, lambda: base) if self._is_large(index) else None
        return LazyDocument(content.text, base, quick) if quick else self.analyser.read(content, base)

    def _is_large(self, index: int) -> bool:
        return self._starts[index + 1] - self._starts[index] > LARGE

    def will_place(self, subjects: Iterable[Term]) -> None:
        wanted: dict[int, list[Term]] = {}
        for subject in subjects:
            if (index := self._file_of.get(str(subject))) is not None and self._is_large(index):
                wanted.setdefault(index, []).append(self._as_in_file(subject, index))
        # Any more would be forgotten before their turn came.
        for index in list(wanted)[:_KEPT]:
            self._parsed(index).will_place(wanted[index])

    def token_of(self, subject: str, predicate: str | None = None, value: Term | None = None) -> Token | None:
        if (first := self._file_of.get(subject)) is None:
            return None
        for index in (first, *self._more_files_of.get(subject, ())):
            there = value and self._as_in_file(value, index)
            if token := self._parsed(index).token_of(str(self._as_in_file(subject, index)), predicate, there):
                return token._replace(start=token.start + self._starts[index])
        return None if predicate else _START._replace(start=self._starts[first])

    def _as_in_file(self, term: Term, index: int) -> Term:
        for file in (index, self._scopes.get(index)):
            if file and isinstance(term, str) and term.startswith(start := f"_:f{file}_"):
                return "_:" + term.removeprefix(start)
        return term

    @cached_property
    def _holders(self) -> dict[Term, tuple[str, str]]:
        found: dict[Term, tuple[str, str]] = {}
        for subject, predicate, value in self.graph:
            if value not in self._file_of:
                found.setdefault(value, (subject, predicate))
        return found

    def mention_of(self, term: Term) -> Token | None:
        holder = self._holders.get(term)
        return holder and (self.token_of(*holder, term) or self.token_of(holder[0]))

    def locate(self, fault: Fault) -> Finding:
        index = min(bisect_right(self._starts, max(fault.start, 0)), len(self._sources)) - 1
        start = self._starts[index]
        return self._example(index).locate(replace(fault, start=fault.start - start, end=fault.end - start))

    @property
    def coverage(self) -> Coverage:
        unknown = Counter(dict(without_table(self._terms, self.graph, self.analyser.catalogue)))
        outcome = self.outcome or Outcome([])
        return Coverage(
            unknown_namespaces=tuple((self._unknown_namespaces + unknown).items()),
            excused=outcome.excused,
            mentioned=outcome.mentioned,
            dropped=tuple(self._dropped),
        )

    def apply_rules(self, waive: Waiver | None = None) -> list[Fault]:
        closed_world = self.analyser.settings.closed_world
        self.outcome = self.analyser.rulebook.check(self, closed_world=closed_world, waive=waive)
        return self.outcome.faults

    def contradictions(self) -> Iterator[Fault]:
        """Yield the contradictions between files that are each consistent."""
        known = {finding.resource for finding in self.token_findings if finding.code == Code.CONTRADICTION}
        names, together = Names(self), Document("", self.base, borrowed_prefixes=self.prefixes)
        for subject in (subject for subject in self._more_files_of if subject not in known):
            for predicate in (RDF_TYPE, PREFERRED_LABEL):
                values = self.graph.objects(subject, predicate)
                for value in values if len(values) > 1 else ():
                    # Until there is a fault, a statement's number stands for its place.
                    token = Token("", names.spell(value), len(together.statements))
                    together.statements.append(Statement(subject, predicate, value, token, token, token))
        for fault in check_contradictions(together, self.analyser.catalogue):
            subject, predicate, value, *_ = together.statements[fault.start]
            if place := self.token_of(subject, predicate, value) or self.token_of(subject):
                yield replace(fault, start=place.start, end=place.end)
