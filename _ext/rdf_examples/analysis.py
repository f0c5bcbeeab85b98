"""Parse, check and show one example. A pure function of its content and the settings."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import TYPE_CHECKING

from .example import Content
from .files import encoding_fault
from .findings import Code, Fault, Severity
from .settings import Settings
from .turtle import Document, parse

if TYPE_CHECKING:
    from .views.make import Views

# Suppressing one of these silences the warning, but the example is still not Turtle.
_NOT_READ = (Code.SYNTAX, Code.UNDECLARED_PREFIX, Code.ENCODING, Code.LIMIT)


class Status(StrEnum):
    VALID = "valid"
    INVALID = "invalid"
    EXPECTED_INVALID = "expected-invalid"


@dataclass(frozen=True)
class Analysis:
    faults: tuple[Fault, ...]
    triples: int = 0
    views: Views | None = None

    @property
    def status(self) -> Status:
        if any(fault.severity == Severity.ERROR and not fault.expected for fault in self.faults):
            return Status.INVALID
        return Status.EXPECTED_INVALID if any(fault.expected for fault in self.faults) else Status.VALID


class Analyser:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings

    def analyse(self, content: Content, *, with_views: bool = True) -> Analysis:
        document = self._read(content)
        faults = self._unsuppressed(document.faults)
        views = None
        if with_views:
            from .views.make import make_views

            views, problems = make_views(document, faults, self.settings)
            faults += self._unsuppressed(problems)
        faults.sort(key=lambda fault: fault.start)
        return Analysis(tuple(faults), len(document.graph) if document.is_whole else 0, views)

    def _read(self, content: Content) -> Document:
        settings = self.settings
        if len(content.text) > settings.max_size:
            message = f"this example has {len(content.text):,} characters, and the limit is {settings.max_size:,}"
            fault = Fault(Code.LIMIT, message, 0, 1, "split it, or raise rdf_max_size")
            return Document("", settings.base, faults=[fault])
        if content.undecodable is not None:
            return Document(content.text, settings.base, faults=[encoding_fault(content.undecodable)])
        return parse(content.text, settings.base, settings.prefixes, content.preamble)

    def _unsuppressed(self, faults: Sequence[Fault]) -> list[Fault]:
        return [
            fault
            for fault in faults
            if fault.expected or fault.code in _NOT_READ or not self.settings.suppresses(fault.code)
        ]
