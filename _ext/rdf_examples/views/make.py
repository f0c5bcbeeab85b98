"""Make all the views of one example."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..findings import Code, Fault, Severity
from ..names import Names
from ..settings import Settings
from ..turtle import Document
from . import highlight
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


def make_views(document: Document, faults: Sequence[Fault], settings: Settings) -> tuple[Views, list[Fault]]:
    """The views, and the reason for any that could not be made."""
    numbers = highlight.resource_numbers(document)
    lines = highlight.turtle_lines(document, numbers, faults)
    views = Views(document.text, document.header, lines, _prefix_lines(document))
    if not document.is_whole or any(fault.code == Code.INVALID_IRI for fault in faults):
        return views, []

    problems = []
    names = Names(document)
    if jsonld := to_jsonld(document, names, settings.context):
        by_name = numbers | {names.short(name) or name: number for name, number in numbers.items()}
        views = replace(views, jsonld=jsonld, jsonld_html=highlight.json_lines(jsonld, by_name))
    else:
        message = "no JSON-LD could be written that reads back as this graph, so none is shown"
        hint = "this is a fault in sphinx-rdf-examples: please report it, with the example"
        problems.append(Fault(Code.ROUND_TRIP, message, 0, 1, hint))
    try:
        views = replace(views, drawing=draw(diagram_of(document, names, faults, settings), numbers))
    except LayoutError as error:
        message = f"there is no diagram: {error}"
        problems.append(Fault(Code.LIMIT, message, 0, 1, "lower rdf_max_cards", Severity.NOTE))
    return views, problems


def diagram_of(document: Document, names: Names, faults: Sequence[Fault], settings: Settings) -> Diagram:
    def colour_class(types: Sequence[str]) -> str | None:
        return next((name for name in settings.colours if name in types), types[0] if types else None)

    style = Style(settings.parent_properties, settings.next_properties, settings.max_cards, False, colour_class)
    return build(document.graph, names, style, {fault.resource for fault in faults})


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
