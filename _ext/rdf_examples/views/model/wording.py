"""Put a model into words: a card for each class, and each arrow either on an edge or in a row of its card."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby

from ...findings import clip, printable
from ...settings import Settings
from ...shacl.profile.sections import ProfileSection
from ..diagram.cards import Card, CardRow, Diagram, Text, TextKind
from ..diagram.links import Link, find_links
from ..diagram.overflow import MAX_ROWS, MAX_VALUES
from ..diagram.tree import Tree
from .arrows import Arrow
from .overview import naming_steps
from .scope import ModelScope

# A longer name is cut, so that its count is not.
_LONGEST_NAME = 60
_MOST_ON_AN_EDGE = 12


class ModelWording:
    def __init__(
        self,
        scope: ModelScope,
        name: Callable[[str], str],
        colour_classes: Mapping[ProfileSection, str],
        settings: Settings,
    ) -> None:
        self._scope, self._name, self._colour_classes = scope, name, colour_classes
        self._labels = settings.labels
        self._between: dict[tuple[str, str], list[Arrow]] = {}
        drawn, statements = set(scope.sections), []
        for arrow in scope.arrows:
            if (ends := arrow.ends) and ends[1] in drawn:
                self._between.setdefault((ends[0].anchor, ends[1].anchor), []).append(arrow)
                statements.append(_statement(arrow, ends[0].anchor, ends[1].anchor))
        # The same rules as in examples decide which of two cards comes first.
        self.links = find_links(statements, settings.parent_properties, settings.next_properties)

    def diagram(self, links: Iterable[Link[str]], tree: Tree | None = None) -> Diagram:
        """Return a diagram with these links as its edges. Every other arrow is listed on its card."""
        edges, on_edges = [], set()
        for link in links:
            forward = self._between.get((link.first, link.second), [])[:_MOST_ON_AN_EDGE]
            backward = self._between.get((link.second, link.first), [])[:_MOST_ON_AN_EDGE]
            backward = backward if link.first != link.second else []
            on_edges |= {*forward, *backward}
            is_dashed = not any(arrow.row for arrow in (*forward, *backward))
            labels = list(map(self._label, forward)), list(map(self._label, backward))
            edges.append(Link(link.first, link.second, *labels, is_dashed=is_dashed))
        listed = self._by_source(arrow for arrow in self._scope.arrows if arrow not in on_edges)
        cards = {section.anchor: self._card(section, arrows) for section, arrows in listed.items()}
        classes = {card.colour_class: "" for card in cards.values() if card.colour_class}
        return Diagram(cards, edges, classes, (), self._labels, tree)

    def sentences(self) -> Iterator[str]:
        for section, arrows in self._by_source(self._scope.arrows).items():
            either = " " + self._labels.gettext("or") + " "
            facts = [f"{row.label.full} {either.join(text.full for text in row.values)}" for row in self._rows(arrows)]
            title = f"{section.title} ({self._name(section.iri)})" if section.iri else section.title
            yield printable(f"{title}: {'; '.join(facts)}." if facts else f"{title}.")

    def _by_source(self, arrows: Iterable[Arrow]) -> dict[ProfileSection, list[Arrow]]:
        found: dict[ProfileSection, list[Arrow]] = {section: [] for section in self._scope.sections}
        for arrow in arrows:
            found[arrow.source].append(arrow)
        return found

    def _card(self, section: ProfileSection, listed: Sequence[Arrow]) -> Card:
        rows = [replace(row, values=self._at_most(row.values)) for row in self._rows(listed)]
        if len(rows) > MAX_ROWS:
            rows[MAX_ROWS - 1 :] = [CardRow(Text("", ""), [self._more([row.label for row in rows[MAX_ROWS - 1 :]])])]
        # A whole IRI would make the card wide, and the section has it.
        name = self._name(section.iri) if section.iri else ""
        types = [_text(name)] if name and not name.startswith("<") else []
        return Card(section.anchor, _text(section.title), types, rows, self._colour_classes.get(section))

    def _rows(self, arrows: Sequence[Arrow]) -> Iterator[CardRow]:
        # Two base classes are not alternatives, so each has a row.
        for _, group in groupby(arrows, lambda arrow: arrow.row or arrow):
            alike = list(group)
            yield CardRow(self._label(alike[0]), [self._target(arrow.target) for arrow in alike])

    def _at_most(self, values: Sequence[Text]) -> Sequence[Text]:
        shown = MAX_VALUES - 1
        return values if len(values) <= MAX_VALUES else [*values[:shown], self._more(values[shown:])]

    def _more(self, rest: Sequence[Text]) -> Text:
        words = self._labels.gettext("and {count} more", count=len(rest))
        return Text(words, ", ".join(text.full for text in rest), TextKind.MORE)

    def _target(self, target: ProfileSection | str) -> Text:
        if isinstance(target, str):
            return replace(_text(self._name(target)), kind=TextKind.MENTIONED)
        return replace(_text(target.title), resource=target.anchor)

    def _label(self, arrow: Arrow) -> Text:
        if not arrow.row:
            return _text(self._labels.gettext("extends"))
        if self._scope.is_overview:
            names = (step.spell(self._name) for step in naming_steps(arrow.row.path))
            name = _text(f" {self._labels.gettext('or')} ".join(names)).full
            return Text(clip(name, _LONGEST_NAME), name)
        count, name = str(arrow.row.shown_bounds), _text(arrow.row.label).full
        count = self._labels.gettext("{count} in all", count=count) if arrow.is_shared else count
        whole = count.replace(" ", "\u00a0")
        return Text(f"{clip(name, _LONGEST_NAME)} [{whole}]", f"{name} [{whole}]")


def _text(words: str) -> Text:
    words = printable(" ".join(words.split()))
    return Text(words, words)


def _statement(arrow: Arrow, source: str, target: str) -> tuple[str, str, str]:
    """Return a triple that an arrow stands for. A base class acts as a parent, so it leads to what extends it."""
    if not arrow.row:
        return target, "", source
    step = next(arrow.row.path.steps())
    return (source, step.predicate, target) if step.operator == ">" else (target, step.predicate, source)
