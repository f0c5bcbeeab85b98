"""Make all the views of one example."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from ..findings import Code, Fault
from ..formats.turtle import Document
from ..formats.turtle.author_names import Names
from ..labels import Labels
from ..plugins import Context, guarded
from ..rdf.iris import MADE_UP
from ..settings import Settings
from ..sources.example import Content
from ..vocabularies.hierarchy import Hierarchy
from . import highlight
from .diagram.draw import described, draw
from .diagram.drawing import Drawing
from .diagram.layout import lay_out
from .diagram.structure import DiagramInput
from .finished import Views
from .jsonld import to_jsonld
from .view_names import chosen_views


class ViewMaker:
    def __init__(
        self, document: Document, faults: Sequence[Fault], content: Content, settings: Settings, hierarchy: Hierarchy
    ) -> None:
        self.document, self.faults, self.content, self.settings = document, faults, content, settings
        self.hierarchy = hierarchy.including(document.graph)
        self.names = Names(document)
        # The offsets of faults are in the whole text, so an excerpt cannot mark them.
        self.is_excerpt = document.text != content.text
        self.remarks = tuple(_remarks(document, settings.labels))
        # Why a view could not be made.
        self.problems: list[Fault] = []

    def make(self, context: Context | None, *, for_print: bool, writes_jsonld: bool = True) -> Views:
        document, wanted = self.document, chosen_views(self.content.views, self.settings.plugins.views)
        numbers = highlight.resource_numbers(document)
        lines = highlight.turtle_lines(document, numbers, () if self.is_excerpt else self.faults)
        views = Views(document.text, document.header, lines, _prefix_lines(document), remarks=self.remarks)
        views = replace(views, iris=highlight.iris_by_name(document))
        if document.repairs:
            views = replace(views, commented=document.turtle)
        if not document.is_whole or any(fault.code == Code.INVALID_IRI for fault in self.faults):
            return views
        if writes_jsonld and "jsonld" in wanted and (jsonld := self.jsonld()):
            by_name = numbers | {self.names.short(name) or name: number for name, number in numbers.items()}
            views = replace(views, jsonld=jsonld, jsonld_html=highlight.json_lines(jsonld, by_name))
        if "diagram" in wanted:
            views = replace(views, drawing=self._drawing(numbers, for_print=for_print))
        added = {}
        for name, function in self.settings.plugins.views.items():
            with guarded(f"the view “{name}”", self.problems):
                if context and name in wanted and (view := function(context)):
                    added[name] = view
        return replace(views, added=added, numbers=numbers) if added else views

    def jsonld(self) -> str | None:
        text = to_jsonld(self.document, self.names, self.settings.context)
        if text is None:
            message = "no JSON-LD could be written that reads back as this graph, so none is shown"
            hint = "this is a bug in sphinx-rdf-examples: please report it, with the example"
            self.problems.append(Fault(Code.ROUND_TRIP, message, 0, 1, hint))
        return text

    def _drawing(self, numbers: Mapping[str, int], *, for_print: bool) -> Drawing:
        settings, content = self.settings, self.content
        marked = {fault.resource for fault in self.faults}
        if not self.is_excerpt and (starts := {fault.start for fault in self.faults if not fault.resource}):
            statements = self.document.statements
            marked |= {item.subject for item in statements if any(token.start in starts for token in item[3:])}
        given = DiagramInput(
            self.document, self.names, settings, self.hierarchy, marked, content.relationships_only, self.remarks
        )
        diagram, layout = lay_out(given, is_compact=(content.diagram or settings.diagram) == "compact")
        return draw(described(diagram), layout, numbers, for_print=for_print)


def with_typed_jsonld(views: Views, text: str, document: Document, faults: Sequence[Fault]) -> Views:
    """Return the views of a JSON-LD example, given those of the Turtle `document` that it was converted to."""
    numbers, names = highlight.resource_numbers(document), Names(document)
    by_name = numbers | {names.short(name) or name: number for name, number in numbers.items()}
    lines = highlight.json_lines(text, by_name, faults)
    return replace(views, typed_jsonld=text, jsonld_html=lines, jsonld=views.jsonld or text.removesuffix("\n") + "\n")


def _prefix_lines(document: Document) -> int:
    """Count the opening lines of declarations, with the blank lines after them. A comment ends the count."""
    text, end = document.text, 0
    for block in document.blocks:
        gap = text[end : block.start]
        if block.subject is not None or "#" in gap:
            return text.count("\n", 0, end + len(gap.partition("#")[0])) if end else 0
        end = block.end
    return 0


def _remarks(document: Document, labels: Labels) -> Iterator[str]:
    """Yield the notes that tell a reader where a sketch's views show more or less than its text says."""
    if made_up := [f"'{prefix}:'" for prefix, iri in document.borrowed_prefixes.items() if iri.startswith(MADE_UP)]:
        yield labels.ngettext(
            "The namespace of {prefixes} is made up.",
            "The namespaces of {prefixes} are made up.",
            len(made_up),
            prefixes=", ".join(made_up),
        )
    if document.merged_graphs:
        yield labels.gettext("These views merge the example's graphs into one.")
