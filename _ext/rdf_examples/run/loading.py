"""Give a plug-in's own command the Turtle files of its user, as one example."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from pathlib import Path

from ..analysis import Analyser
from ..plugins import Context
from ..rdf.memory import collector_paused
from ..settings import Settings
from ..text.findings import Code, Fault, Finding, Severity
from ..text.terminal import as_text
from .inputs import TURTLE_SUFFIXES, CannotRun, expand, read_stdin, read_turtle
from .merge import Merged


class LoadError(Exception):
    """Its text is ready to print. `has_findings` is false if the files could not even be opened."""

    def __init__(self, text: str, *, has_findings: bool) -> None:
        super().__init__(text)
        self.has_findings = has_findings


class Loaded(Context):
    def __init__(self, merged: Merged) -> None:
        super().__init__(merged.document, merged.analyser.rulebook.hierarchy, complete=True)
        self._merged = merged

    def report(self, faults: Iterable[Fault]) -> str:
        return _text(map(self._merged.locate, faults))


@collector_paused()
def load(paths: Sequence[str | Path]) -> Loaded:
    try:
        found = expand([str(path) for path in paths if path != "-"], TURTLE_SUFFIXES).paths
    except CannotRun as error:
        raise LoadError(str(error), has_findings=False) from error
    settings = Settings()
    read = [read_turtle(path, settings.max_size) for path in found]
    read += [read_stdin(settings.max_size)] if "-" in paths else []
    if unread := [item for item in read if isinstance(item, Finding)]:
        raise LoadError(_text(unread), has_findings=False)
    if not read:
        raise LoadError("there is no Turtle file in " + ", ".join(map(str, paths)), has_findings=False)
    merged = Merged((item for item in read if not isinstance(item, Finding)), Analyser(settings))
    # In a wrong namespace, terms would be passed over without a word.
    findings = [
        item for item in merged.token_findings if item.code == Code.WRONG_NAMESPACE and item.severity == Severity.ERROR
    ]
    if findings or not merged.document.is_whole:
        raise LoadError(_text(findings if merged.document.is_whole else merged.token_findings), has_findings=True)
    return Loaded(merged)


def _text(findings: Iterable[Finding]) -> str:
    return "\n".join(map(as_text, sorted(set(findings), key=Finding.sort_key)))
