"""Make the diagrams of `rdf-model`."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from ...settings import Settings
from ...shacl.rulebook import Rulebook
from ..diagram.cards import Diagram
from ..diagram.colours import colour_class
from ..diagram.draw import draw, summary_of
from ..diagram.drawing import Drawing
from ..diagram.geometry import Layout
from .arrows import arrows_of
from .layout import lay_out
from .scope import ModelScope, overview_scope, scope_of
from .wording import ModelWording


@dataclass(frozen=True)
class ModelDiagram:
    scope: ModelScope
    diagram: Diagram
    layout: Layout

    def drawing(self, addresses: Mapping[str, str] | None = None) -> Drawing:
        """Draw it for print, or for a web page if `addresses` has the link of each card, by its section's anchor."""
        numbers = {name: number for number, name in enumerate(self.diagram.cards)}
        diagram = replace(self.diagram, addresses=addresses or {})
        return draw(diagram, self.layout, numbers, for_print=addresses is None)


class Models:
    """The diagrams of one profile. Each is laid out once."""

    def __init__(self, rulebook: Rulebook, settings: Settings) -> None:
        self._rulebook, self._settings = rulebook, settings
        self._arrows = arrows_of(rulebook.profile)
        self._made: dict[tuple[str, bool], ModelDiagram] = {}
        self._colour_classes = {
            section: name
            for section in rulebook.profile.sections
            if section.iri and (name := colour_class([section.iri], settings.colours, rulebook.hierarchy))
        }

    def companions(self) -> Iterator[list[str]]:
        """Yield the classes that need a colour, in groups whose members should differ in colour."""
        classes = self._colour_classes
        yield from ([name] for name in classes.values())
        for ends in filter(None, (arrow.ends for arrow in self._arrows)):
            yield [classes[end] for end in ends if end in classes]

    def of(self, names: str, *, is_overview: bool) -> ModelDiagram:
        if (key := (names, is_overview)) not in self._made:
            if is_overview:
                scope = overview_scope(self._rulebook, self._arrows, names, self._settings)
            else:
                scope = scope_of(self._rulebook, self._arrows, names, self._settings.max_cards)
            wording = ModelWording(scope, self._rulebook.name, self._colour_classes, self._settings)
            diagram, layout = lay_out(scope, wording)
            classes = diagram.labels.ngettext("{count} class", "{count} classes", len(diagram.cards))
            summary = summary_of(classes, len(scope.arrows), diagram.labels)
            diagram = replace(diagram, summary=summary, sentences=tuple(wording.sentences()))
            self._made[key] = ModelDiagram(scope, diagram, layout)
        return self._made[key]
