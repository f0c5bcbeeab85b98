"""Make all the views of one example."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..example import Content
from ..findings import Code, Fault, Severity
from ..hierarchy import Hierarchy
from ..names import Names
from ..settings import Settings
from ..turtle import Document
from . import highlight
from .choice import chosen_views
from .diagram import Drawing, draw
from .diagram.layout import LayoutError
from .diagram.model import Diagram, Style, build
from .jsonld import to_jsonld


@dataclass(frozen=True)
class Views:
    turtle: str
    # The declarations that the Turtle needs before it, in a file of its own.
    header: str
    turtle_html: tuple[str, ...]
    # How many lines at the top hold nothing but declarations.
    prefix_lines: int
    jsonld: str | None = None
    jsonld_html: tuple[str, ...] = ()
    drawing: Drawing | None = None

    @property
    def turtle_file(self) -> str:
        return self.header + self.turtle.removesuffix("\n") + "\n"


class ViewMaker:
    def __init__(
        self, document: Document, faults: Sequence[Fault], content: Content, settings: Settings, hierarchy: Hierarchy
    ) -> None:
        self.document, self.faults, self.content, self.settings = document, faults, content, settings
        self.hierarchy = hierarchy.including(document.graph)
        self.names = Names(document)
        # Why a view could not be made.
        self.problems: list[Fault] = []

    def make(self, *, is_excerpt: bool, for_print: bool) -> Views:
        """The offsets of faults are in the whole text, so an excerpt cannot mark them."""
        document, wanted = self.document, chosen_views(self.content.views)
        numbers = highlight.resource_numbers(document)
        lines = highlight.turtle_lines(document, numbers, () if is_excerpt else self.faults)
        views = Views(document.text, document.header, lines, _prefix_lines(document))
        if not document.is_whole or any(fault.code == Code.INVALID_IRI for fault in self.faults):
            return views
        if "jsonld" in wanted and (jsonld := self.jsonld()):
            by_name = numbers | {self.names.short(name) or name: number for name, number in numbers.items()}
            views = replace(views, jsonld=jsonld, jsonld_html=highlight.json_lines(jsonld, by_name))
        if "diagram" in wanted:
            try:
                views = replace(views, drawing=draw(self.diagram(), numbers, for_print=for_print))
            except LayoutError as error:
                message = f"there is no diagram: {error}"
                self.problems.append(Fault(Code.LIMIT, message, 0, 1, "lower rdf_max_cards", Severity.NOTE))
        return views

    def jsonld(self) -> str | None:
        text = to_jsonld(self.document, self.names, self.settings.context)
        if text is None:
            message = "no JSON-LD could be written that reads back as this graph, so none is shown"
            hint = "this is a fault in sphinx-rdf-examples: please report it, with the example"
            self.problems.append(Fault(Code.ROUND_TRIP, message, 0, 1, hint))
        return text

    def diagram(self) -> Diagram:
        settings = self.settings
        style = Style(
            settings.parent_properties,
            settings.next_properties,
            settings.max_cards,
            self.content.relationships_only,
            self._colour_class,
        )
        return build(self.document.graph, self.names, style, {fault.resource for fault in self.faults})

    def _colour_class(self, types: Sequence[str]) -> str | None:
        """The first class with a colour of its own that the resource belongs to, else its first type."""
        chosen = (name for name in self.settings.colours if self.hierarchy.is_a(types, name))
        exact = (name for name in self.settings.colours if name in types)
        return next(exact, None) or next(chosen, types[0] if types else None)


def _prefix_lines(document: Document) -> int:
    end = 0
    for block in document.blocks:
        if block.subject is not None:
            if "\n" not in document.text[end : block.start]:
                return 0
            return document.text.count("\n", 0, end) + 1 if end else 0
        if "#" in document.text[end : block.start]:  # A comment is there to be read.
            return 0
        end = block.end
    return 0
