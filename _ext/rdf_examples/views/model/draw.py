"""Lay a model out to fit a page's column, and make its picture."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from ...settings import Settings
from ...shacl.rulebook import Rulebook
from ..classes import colour_class
from ..diagram.cards import Diagram
from ..diagram.dot import pages_of, to_dot
from ..diagram.drawing import Drawing
from ..diagram.geometry import Layout
from ..diagram.svg import to_svg
from .arrows import arrows_of
from .placing import lay_out
from .scope import Scope, scope_of
from .wording import Wording


@dataclass(frozen=True)
class ModelDiagram:
    scope: Scope
    diagram: Diagram
    layout: Layout
    sentences: tuple[str, ...]

    def drawing(self, addresses: Mapping[str, str] | None = None) -> Drawing:
        """For a web page, `addresses` has where each card leads, by its section's anchor. Without, it is for print."""
        diagram, labels = self.diagram, self.diagram.labels
        summary = labels.gettext(
            "Diagram of {resources} and {links}",
            resources=labels.ngettext("{count} class", "{count} classes", len(diagram.cards)),
            links=labels.ngettext("{count} link", "{count} links", len(self.scope.arrows)),
        )
        numbers = {name: number for number, name in enumerate(diagram.cards)}
        svg, width = to_svg(diagram, self.layout, numbers, summary, " ".join(self.sentences), addresses)
        dot = to_dot(diagram, self.layout) if addresses is None else ""
        pages = pages_of(diagram, self.layout) if addresses is None else ()
        return Drawing(svg, width, tuple(diagram.legend), self.sentences, dot, pages, is_empty=not diagram.cards)


class Models:
    """The diagrams of one profile. Each is laid out once."""

    def __init__(self, rulebook: Rulebook, settings: Settings) -> None:
        self._rulebook, self._settings = rulebook, settings
        self._arrows = arrows_of(rulebook.profile)
        self._made: dict[str, ModelDiagram] = {}
        self._colour_classes = {
            section: name
            for section in rulebook.profile.sections
            if section.iri and (name := colour_class([section.iri], settings.colours, rulebook.hierarchy))
        }

    def companions(self) -> Iterator[list[str]]:
        """The classes that need a colour, in groups that should not share one."""
        classes = self._colour_classes
        yield from ([name] for name in classes.values())
        for ends in filter(None, (arrow.ends for arrow in self._arrows)):
            yield [classes[end] for end in ends if end in classes]

    def of(self, names: str) -> ModelDiagram:
        if names not in self._made:
            scope = scope_of(self._rulebook, self._arrows, names, self._settings.max_cards)
            wording = Wording(scope, self._rulebook.name, self._colour_classes, self._settings)
            self._made[names] = ModelDiagram(scope, *lay_out(scope, wording), tuple(wording.sentences()))
        return self._made[names]
