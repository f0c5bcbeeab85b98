"""Several Turtle files as one graph, as with an export that has a file for each resource."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from urllib.parse import quote, unquote

from ..analysis import Analyser
from ..checks.contradictions import check_contradictions
from ..checks.coverage import Coverage, coverage_of
from ..rdf.memory import collector_paused
from ..rdf.triples import scoped
from ..shacl.rulebook import Outcome
from ..text.example import Example
from ..text.findings import Fault, Finding
from ..turtle import Document, Statement
from ..turtle.tokens import Token


class Merged:
    """Each file is read alone, with its own prefixes and blank nodes. Offsets run on from file to file."""

    @collector_paused()
    def __init__(self, examples: Iterable[Example], analyser: Analyser) -> None:
        self.analyser = analyser
        self.document = Document("", analyser.settings.base)
        self._examples = list(examples)
        self._starts: list[int] = []
        self.token_findings: list[Finding] = []
        self.coverage: list[Coverage] = []
        self.outcome: Outcome | None = None
        start = 0
        for example, base in zip(self._examples, self._bases(), strict=True):
            self._starts.append(start)
            self._add(example, analyser.read(example.content, base), start)
            start += len(example.content.text) + 1

    def _bases(self) -> list[str]:
        """`<>` is a different resource in each file: the file's path, under the base."""
        paths = [Path(example.path) for example in self._examples]
        if len(paths) < 2:
            return [self.document.base] * len(paths)
        shared = next((folder for folder in paths[0].parents if all(p.is_relative_to(folder) for p in paths)), None)
        names = ((path.relative_to(shared) if shared else path).with_suffix("").as_posix() for path in paths)
        return [self.document.base + quote(unquote(name), safe="/:") for name in names]

    def _add(self, example: Example, document: Document, start: int) -> None:
        def moved(token: Token) -> Token:
            return Token(token.kind, token.text, token.start + start)

        self.token_findings += map(example.locate, self.analyser.token_faults(document, example.content))
        self.coverage.append(coverage_of(document, self.analyser.catalogue))
        if len(self._examples) == 1:
            self.document = document
            return
        merged = self.document
        merged.faults += document.faults
        merged.declarations += document.declarations
        merged.uses += [use._replace(token=moved(use.token), iri=str(scoped(use.iri, start))) for use in document.uses]
        for subject, predicate, value, *tokens in document.statements:
            triple = str(scoped(subject, start)), predicate, scoped(value, start)
            merged.statements.append(Statement(*triple, *map(moved, tokens)))

    def locate(self, fault: Fault) -> Finding:
        index = bisect_right(self._starts, max(fault.start, 0)) - 1
        start = self._starts[index]
        return self._examples[index].locate(replace(fault, start=fault.start - start, end=fault.end - start))

    @collector_paused()
    def findings(self) -> list[Finding]:
        analyser = self.analyser
        if self.document.is_whole:
            self.outcome = analyser.rulebook.check(self.document, closed_world=analyser.settings.closed_world)
            self.coverage.append(Coverage(excused=self.outcome.excused))
        faults = list(self.outcome.faults) if self.outcome else []
        if len(self._examples) > 1:  # Two files may each be sound, and disagree.
            faults += check_contradictions(self.document, self.analyser.catalogue)
        return self.token_findings + [self.locate(fault) for fault in faults]
