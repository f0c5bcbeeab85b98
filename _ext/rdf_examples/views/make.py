"""Make all the views of one example."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from ..findings import Code, Fault
from ..formats.turtle import Document
from ..formats.turtle.author_names import Names
from ..plugins import Context, guarded
from ..settings import Settings
from ..sources.example import Content
from ..vocabularies.hierarchy import Hierarchy
from . import highlight
from .choice import chosen_views
from .classes import colour_class
from .diagram.cards import Diagram
from .diagram.detail import COMPACT
from .diagram.draw import draw
from .diagram.fitting import in_most_detail
from .diagram.geometry import Layout
from .diagram.layout import lay_out
from .diagram.model import Model, Style
from .jsonld import to_jsonld
from .made import Views
from .remarks import remarks_on


class ViewMaker:
    def __init__(
        self, document: Document, faults: Sequence[Fault], content: Content, settings: Settings, hierarchy: Hierarchy
    ) -> None:
        self.document, self.faults, self.content, self.settings = document, faults, content, settings
        self.hierarchy = hierarchy.including(document.graph)
        self.names = Names(document)
        # The offsets of faults are in the whole text, so an excerpt cannot mark them.
        self.is_excerpt = document.text != content.text
        self.remarks = remarks_on(document, settings.labels)
        # Why a view could not be made.
        self.problems: list[Fault] = []

    def make(self, context: Context | None, *, for_print: bool) -> Views:
        document, wanted = self.document, chosen_views(self.content.views, self.settings.plugins.views)
        numbers = highlight.resource_numbers(document)
        lines = highlight.turtle_lines(document, numbers, () if self.is_excerpt else self.faults)
        mended = document.turtle if document.mends else ""
        views = Views(
            document.text, document.header, lines, _prefix_lines(document), mended=mended, remarks=self.remarks
        )
        if not document.is_whole or any(fault.code == Code.INVALID_IRI for fault in self.faults):
            return views
        if "jsonld" in wanted and (jsonld := self.jsonld()):
            by_name = numbers | {self.names.short(name) or name: number for name, number in numbers.items()}
            views = replace(views, jsonld=jsonld, jsonld_html=highlight.json_lines(jsonld, by_name))
        if "diagram" in wanted:
            views = replace(views, drawing=draw(*self._laid_out(), numbers, for_print=for_print))
        added = {}
        for name, function in self.settings.plugins.views.items():
            with guarded(f"the view {name}", self.problems):
                if context and name in wanted and (view := function(context)):
                    added[name] = view
        return replace(views, added=added, numbers=numbers) if added else views

    def jsonld(self) -> str | None:
        text = to_jsonld(self.document, self.names, self.settings.context)
        if text is None:
            message = "no JSON-LD could be written that reads back as this graph, so none is shown"
            hint = "this is a fault in sphinx-rdf-examples: please report it, with the example"
            self.problems.append(Fault(Code.ROUND_TRIP, message, 0, 1, hint))
        return text

    def _laid_out(self) -> tuple[Diagram, Layout]:
        settings = self.settings
        style = Style(
            settings.parent_properties,
            settings.next_properties,
            settings.max_cards,
            self.content.relationships_only,
            partial(colour_class, coloured=settings.colours, hierarchy=self.hierarchy),
            settings.labels,
            self.remarks,
        )
        marked = {fault.resource for fault in self.faults}
        if not self.is_excerpt and (starts := {fault.start for fault in self.faults if not fault.resource}):
            statements = self.document.statements
            marked |= {item.subject for item in statements if any(token.start in starts for token in item[3:])}
        model_at = partial(Model, self.document.graph, self.names, style, marked, self.document.gaps)
        is_compact = (self.content.diagram or settings.diagram) == "compact"
        return lay_out(model_at(COMPACT)) if is_compact else in_most_detail(model_at)


def _prefix_lines(document: Document) -> int:
    """With the blank lines after them. It stops at a comment, which is there to be read."""
    text, end = document.text, 0
    for block in document.blocks:
        gap = text[end : block.start]
        if block.subject is not None or "#" in gap:
            return text.count("\n", 0, end + len(gap.partition("#")[0])) if end else 0
        end = block.end
    return 0
