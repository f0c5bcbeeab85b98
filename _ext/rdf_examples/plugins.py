"""What another extension needs in order to add a check or a view."""

from __future__ import annotations

import re
import traceback
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from .findings import Code, Fault, Message, Severity, clip
from .formats.turtle import Document
from .formats.turtle.author_names import Names
from .machine.memory import raise_if_out_of_memory
from .rdf.graph import Graph
from .rdf.iris import RDF_TYPE
from .rdf.triples import Term
from .vocabularies.hierarchy import Hierarchy

BUILT_IN_VIEWS = ("turtle", "jsonld", "diagram")


@dataclass(eq=False, repr=False)
class Context:
    """An example that has been read whole."""

    _document: Document
    _hierarchy: Hierarchy
    _: KW_ONLY
    complete: bool
    selected: Sequence[str] = ()
    address: str = ""
    faults: Sequence[Fault] = ()

    def __post_init__(self) -> None:
        self.graph: Graph = self._document.graph
        self._hierarchy = self._hierarchy.including(self.graph)

    @cached_property
    def _names(self) -> Names:
        return Names(self._document)

    def name(self, term: Term) -> str:
        return self._names.spell(term)

    def is_a(self, resource: Term, class_iri: str) -> bool:
        return self._hierarchy.is_a(self.graph.objects(resource, RDF_TYPE), class_iri)

    def fault(
        self,
        code: str,
        message: str,
        subject: str,
        predicate: str | None = None,
        value: Term | None = None,
        *,
        hint: str | None = None,
        severity: Severity = Severity.ERROR,
    ) -> Fault:
        """Return a fault at the statement, or else at its subject, or else where the subject is mentioned."""
        document = self._document
        token = document.token_of(subject, predicate, value) or document.token_of(subject)
        token = token or document.mention_of(subject)
        token = token or next((use.token for use in document.uses if use.iri == subject), None)
        start, end = (token.start, token.end) if token else (0, 1)
        statement = (subject, predicate) if predicate else None
        return Fault(code, message, start, end, hint, severity, resource=subject, statement=statement)


class Item(NamedTuple):
    text: str
    depth: int = 0
    note: str = ""
    resource: str | None = None


class Outline(NamedTuple):
    """A nested list. It is given flat, with depths, so that nothing has to recurse over it."""

    heading: str
    items: Sequence[Item]
    numbered: bool = False


class Table(NamedTuple):
    header: Sequence[str]
    rows: Sequence[Sequence[str]]


class Listing(NamedTuple):
    text: str
    language: str = "text"


@dataclass(frozen=True)
class View:
    title: str
    # A string is a paragraph. All text is plain, and is escaped for each builder.
    body: Sequence[str | Outline | Table | Listing]
    # Each is published at the context's address plus its suffix. The first is the view's download.
    files: Mapping[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for suffix in self.files:
            if not re.fullmatch(r"(\.[\w-]+)+", suffix) or suffix in (".ttl", ".jsonld", ".svg"):
                raise ValueError(f"{suffix!r} is not a suffix of its own, such as '.outline.txt'")


@contextmanager
def guarded(what: str, faults: list[Fault]) -> Iterator[None]:
    """Turn an exception in a plug-in into a fault, so that the other examples are still checked."""
    try:
        yield
    except Exception as error:
        raise_if_out_of_memory(error)
        frame = traceback.extract_tb(error.__traceback__)[-1]
        reason = clip(f"{type(error).__name__}: {error}", 200)
        message = Message("{what} failed on this example: {reason}", what=what, reason=reason)
        hint = f"see line {frame.lineno} of {Path(frame.filename).name}"
        faults.append(Fault(Code.PLUGIN_FAILURE, message, 0, 1, hint))


Check = Callable[[Context], Iterable[Fault]]
ViewFunction = Callable[[Context], View | None]


@dataclass
class Plugins:
    """The checks and views that plug-ins add. Each handler of the event `rdf-plugins` is given this."""

    checks: list[Check] = field(default_factory=list)
    views: dict[str, ViewFunction] = field(default_factory=dict)
    dependencies: list[str] = field(default_factory=list)

    def add_check(self, check: Check, *, depends_on: object = None) -> None:
        self.checks.append(check)
        self.dependencies.append(repr(depends_on))

    def add_view(self, name: str, view: ViewFunction, *, depends_on: object = None) -> None:
        if name in (*BUILT_IN_VIEWS, "svg", *self.views) or not re.fullmatch(r"[a-z][a-z0-9-]*", name):
            raise ValueError(f"a view needs a name of its own, in lower case: {name!r}")
        self.views[name] = view
        self.dependencies.append(repr(depends_on))
