"""Give a plug-in's own command the RDF files of its user, as one graph."""

import shutil
import sys
import weakref
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property, partial
from pathlib import Path
from tempfile import mkdtemp
from typing import NamedTuple

from ..analysis.analyser import Analyser
from ..analysis.criteria import Criteria
from ..findings import Audience, Code, Fault, Finding, Severity
from ..findings.not_checked import NotChecked
from ..formats.inputs import STDIN, TURTLE_SUFFIXES, CannotRun, expand, read_any, unreadable
from ..formats.inputs import walk as walk
from ..formats.jsonld.copies import Contexts
from ..machine.memory import collector_paused, raise_if_out_of_memory
from ..plugins import Context
from ..rdf.oxigraph import RdfFormat
from ..rdf.triples import Triple
from ..settings import SettingError, Settings, command_contexts, read_rdf_files, read_shapes_files
from ..shacl.rulebook import Waiver
from ..sources import files
from ..sources.example import Content, Example, whole_file
from ..vocabularies.hierarchy import Hierarchy
from . import skipped
from .dumps import Part, dump_format, parts_of
from .merge import Merged, base_of, shared_folder


class LoadError(Exception):
    """An error whose text is ready to print. `has_findings` is false if the files could not even be opened."""

    def __init__(self, text: str, *, has_findings: bool) -> None:
        super().__init__(text)
        self.has_findings = has_findings


class _File(NamedTuple):
    """What is needed to read a file again. It is small, because there is one for each file of a repository."""

    path: str
    folder: Path | None
    settings: Settings

    def base(self) -> str:
        return base_of(Path(self.path), self.folder, self.settings.base)

    def read(self, *, must: bool) -> Example | Finding | None:
        contexts = self.settings.contexts
        if self.folder:
            contexts = replace(contexts, folders=(*contexts.folders, self.folder))
        return read_any(Path(self.path), self.settings.max_size, self.base, contexts, must=must)

    def again(self) -> Example:
        """Read the file again. If it has gone, return an empty example, which places findings at its start."""
        found = self.read(must=True) if Path(self.path).is_file() else None
        return found if isinstance(found, Example) else Example(Content(""), self.path)


class Loaded(Context):
    """A `Context` for many files as one graph. Read all the files before you ask it anything."""

    def __init__(
        self, *, shapes: Sequence[Path] = (), vocabularies: Sequence[Path] = (), contexts: Sequence[str] = ()
    ) -> None:
        try:
            copies = command_contexts(contexts, Contexts())
            # The limit on size is for examples. Here a whole repository is the ordinary input.
            rules, terms = read_shapes_files(shapes, copies), read_rdf_files(vocabularies, copies)
            criteria = Criteria(Settings(shapes=rules, vocabularies=terms, contexts=copies, max_size=sys.maxsize))
        except SettingError as error:
            raise LoadError(str(error), has_findings=False) from error
        if criteria.lacks_a_shape or criteria.lacks_a_vocabulary:
            raise LoadError("the shapes or vocabularies are faulty\n" + _text(criteria.findings), has_findings=False)
        self._merged = merged = Merged(Analyser(criteria))
        super().__init__(merged, criteria.hierarchy, complete=True)
        self._hierarchy = Hierarchy(criteria.catalogue, criteria.shapes.graph, merged.graph)
        self.findings = merged.token_findings
        self.findings += criteria.findings
        self.rules = frozenset(criteria.rulebook.rules)
        # The files that are not all in the graph.
        self.unread: list[str] = []
        self.partly_read = merged.partly_read

    def read(self, path: str, folder: Path | None = None, *, must: bool = True) -> bool:
        merged, settings = self._merged, self._merged.analyser.settings
        file = _File(path, folder, settings)
        stored = self._stdin if path == "-" else Path(path)
        if format := dump_format(stored, must=must or path == "-"):
            self._read_dump(STDIN if path == "-" else path, stored, format, file.base())
            return True
        found = whole_file(STDIN, files.read(stored)) if path == "-" else file.read(must=must)
        is_whole = False
        if isinstance(found, Example):
            # A pipe cannot be read again.
            is_whole = merged.read(found, file.base, file.again if path != "-" and Path(path).is_file() else None)
        elif found:
            self.findings.append(found.addressed_to(Audience.COMMAND))
        if found and not is_whole:
            self.unread.append(found.path)
        return found is not None

    @cached_property
    def _stdin(self) -> Path:
        """A temporary copy of the standard input, kept for as long as findings may need their positions."""
        try:
            folder = mkdtemp()
            weakref.finalize(self, shutil.rmtree, folder, ignore_errors=True)
            with (path := Path(folder, "stdin")).open("wb") as file:
                shutil.copyfileobj(sys.stdin.buffer, file)
        except OSError as error:
            problem = f"cannot keep the standard input in a temporary file: {files.why_unreadable(error)}"
            raise LoadError(problem, has_findings=False) from error
        return path

    def _read_dump(self, path: str, stored: Path, format: RdfFormat, base: str) -> None:
        first, scope, is_whole = len(self.findings), self._merged.reserve(path), True
        try:
            parts = parts_of(path, stored, format)
        except OSError as error:
            raise_if_out_of_memory(error)
            self.findings.append(unreadable(Path(path), files.why_unreadable(error)))
            parts, is_whole = [], False
        for part in parts:
            before, found = len(self.findings), part.read(base)
            if isinstance(found, Finding):
                self.findings.append(found)
                is_whole = False
                break
            is_whole &= self._merged.read(found, lambda: base, partial(_again, part, base), scope)
            if any(finding.code == Code.LIMIT for finding in self.findings[before:]):  # It says that reading stops.
                break
        self.findings[first:] = _without_repeats(self.findings[first:])
        if not is_whole:
            self.unread.append(path)

    def add(self, triples: Iterable[Triple], path: str | None = None) -> None:
        self._merged.add(triples, path)

    def check(self, waive: Waiver | None = None) -> list[Fault]:
        return [*self._merged.apply_rules(waive), *self._merged.contradictions()]

    @property
    def not_checked(self) -> list[NotChecked]:
        return [
            item.addressed_to(Audience.COMMAND)
            for item in skipped.of_examples([self._merged.coverage._replace(excused=())])
        ]

    def locate(self, faults: Iterable[Fault]) -> list[Finding]:
        return [self._merged.locate(fault) for fault in sorted(faults, key=lambda fault: fault.start)]

    def report(self, faults: Iterable[Fault]) -> str:
        return _text(self.locate(faults))


def _again(part: Part, base: str) -> Example:
    found = part.read(base)
    return found if isinstance(found, Example) else Example(Content(""), part.path)


def _without_repeats(findings: Iterable[Finding]) -> list[Finding]:
    """Keep only the first of the findings about a whole file, which each of its parts repeats."""
    once = (Code.WRONG_NAMESPACE, Code.UNDECLARED_PREFIX, Code.ENCODING)
    kept: dict[object, Finding] = {}
    for item in findings:
        kept.setdefault((item.code, item.message) if item.code in once else item, item)
    return list(kept.values())


@collector_paused()
def load(paths: Sequence[str | Path], *, contexts: Sequence[str] = ()) -> Loaded:
    try:
        found = expand([str(path) for path in paths if path != "-"], TURTLE_SUFFIXES).paths
    except CannotRun as error:
        raise LoadError(str(error), has_findings=False) from error
    if not found and "-" not in paths:
        raise LoadError("there is no Turtle file in " + ", ".join(map(str, paths)), has_findings=False)
    data, folder = Loaded(contexts=contexts), shared_folder(found)
    for path in found:
        data.read(str(path), folder)
    if "-" in paths:
        data.read("-", folder)
    if unopened := [item for item in data.findings if item.code == Code.UNREADABLE]:
        raise LoadError(_text(unopened), has_findings=False)
    # In a wrong namespace, terms would be skipped silently.
    wrong = [item for item in data.findings if item.code == Code.WRONG_NAMESPACE and item.severity == Severity.ERROR]
    if wrong or data.unread:
        raise LoadError(_text(data.findings if data.unread else wrong), has_findings=True)
    return data


def _text(findings: Iterable[Finding]) -> str:
    return "\n".join(
        str(finding.addressed_to(Audience.COMMAND)) for finding in sorted(set(findings), key=Finding.sort_key)
    )
