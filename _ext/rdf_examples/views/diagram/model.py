"""Choose what a diagram shows: its cards, their rows, and the edges between them."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, islice

from ...rdf.graph import Graph
from ...rdf.iris import RDF_NIL, RDF_TYPE, XSD_STRING
from ...rdf.triples import Literal, Term, is_blank, is_iri
from ...rdf.well_known import WELL_KNOWN, prefixed
from ...text.findings import printable
from ...text.labels import Labels
from ...turtle.author_names import Names
from ...turtle.document import Gap
from ..nesting import Nesting
from .cards import Card, Diagram, Edge, Kind, Row, Text
from .folding import fold
from .lettering import shorten
from .links import Link, find_links
from .tree import grow

MAX_VALUES = 6
MAX_ROWS = 24
# With more than these, edges would cross too often to be followed, and Graphviz would be slow.
MOST_FREE_CARDS = 12
MOST_FREE_EDGES = 30
_NUMBERED = re.compile(r"(.*?)([0-9]{1,9})(\D*)")


@dataclass(frozen=True)
class Style:
    parent_properties: Collection[str] | None
    next_properties: Collection[str] | None
    max_cards: int
    relationships_only: bool
    colour_class: Callable[[Sequence[str]], str | None]
    labels: Labels


class Model:
    """`marked` has the resources with a finding."""

    def __init__(
        self, graph: Graph, names: Names, style: Style, marked: Collection[str | None], gaps: Sequence[Gap]
    ) -> None:
        self.graph, self.names, self.style, self.labels, self.marked = graph, names, style, style.labels, marked
        # For each resource, the properties that have a gap among their values. None is for a gap among properties.
        self.gaps: dict[str | None, dict[str | None, None]] = {}
        for gap in gaps:
            self.gaps.setdefault(gap.subject, {})[gap.predicate] = None
        self.lists = self._lists()
        cells = {cell for head, items in self.lists.items() for cell in items if cell != head}
        resources = [name for name in graph.resources() if name not in cells]
        resources += [name for name in self.gaps if name and not graph.describes(name)]
        self.resources = dict.fromkeys(resources + self._undescribed(resources))
        self.links = find_links(self._statements(), style.parent_properties, style.next_properties)
        tree = grow(list(self.resources), self.links, [name for name in self.lists if name in self.resources])
        self.folded = fold(tree, style.max_cards, self._form, marked)
        shown = dict.fromkeys(self.folded.tree.in_order())
        self.drawn = {name: None for name in self.resources if name in shown}
        self.short_iris = shorten(iri for iri in self._iris() if not names.short(iri))
        self.spare_prefixes = {
            prefix: iri for prefix, iri in WELL_KNOWN.items() if prefix not in names.prefixes and prefix != "ex"
        }

    @property
    def needs_lanes(self) -> bool:
        """A small chain that loops or forks does not: there the link that breaks the order must be drawn."""
        tree = self.folded.tree
        is_large = len(self.resources) > min(MOST_FREE_CARDS, len(self.drawn)) or len(self.links) > MOST_FREE_EDGES
        has_chain = 0 < len(tree.following) == sum(link.is_chain for link in self.links)
        return is_large or has_chain or any(len(tree.children.get(name, ())) > 1 for name in self.lists)

    def diagram(self, *, in_lanes: bool) -> Diagram:
        tree, runs = self.folded.tree, self.folded.runs
        links = [self._alike(link) for link in tree.reached_by.values()] if in_lanes else self.links
        links = [
            replace(link, forward=link.forward[:MAX_VALUES], backward=link.backward[:MAX_VALUES]) for link in links
        ]
        on_edges = {(link.first, label, link.second) for link in links for label in link.forward}
        on_edges |= {(link.second, label, link.first) for link in links for label in link.backward}
        cards = {name: self._card(name, on_edges) for name in self.drawn}
        for name, rows in runs.items():
            words = self.labels.gettext("and {count} more like these", count=len(rows))
            cards[name] = Card(name, replace(_more(list(map(self._value_text, rows)), self.labels), shown=words))
        edges = [self._edge(link) for link in links]
        legend = {
            card.colour_class: self._term_text(card.colour_class).shown for card in cards.values() if card.colour_class
        }
        return Diagram(
            cards, edges, legend, " ".join(self._notes(in_lanes)) or None, self.labels, tree if in_lanes else None
        )

    def _notes(self, in_lanes: bool) -> Iterator[str]:
        if not self.drawn:
            yield self.labels.gettext("This example has no statements.")
        if self.folded.is_cut:
            yield self.labels.gettext(
                "Showing {shown} of {total} resources.", shown=len(self.drawn), total=len(self.resources)
            )
        if None in self.gaps:
            yield self.labels.gettext("… The example leaves out some statements.")
        if self.style.relationships_only:
            yield self.labels.gettext("Relationships only.")
        between_cards = sum(link.first in self.drawn and link.second in self.drawn for link in self.links)
        if in_lanes and between_cards > len(self.folded.tree.reached_by):
            yield self.labels.gettext("Some links are listed on their cards, not drawn.")

    def _alike(self, link: Link) -> Link:
        """The first link of a chain lists its parent as the others do, if the parent names it too."""
        following = self.folded.tree.following.get(link.second)
        is_shared = following and all(link.first in self.graph.objects(following, label) for label in link.backward)
        return replace(link, backward=[]) if is_shared and link.forward and not link.is_chain else link

    def _edge(self, link: Link) -> Edge:
        forward, backward = ([self._label(name) for name in names] for names in (link.forward, link.backward))
        if link.first in self.lists and link.second in self.folded.runs:
            forward = [Text("…", "…")]
        return Edge(link.first, link.second, forward, backward, link.is_chain)

    def _statements(self) -> Iterator[tuple[str, str, str]]:
        for name in self.resources:
            for predicate, values in self._links(name).items():
                for value in values:
                    is_card = isinstance(value, str) and value != name and value in self.resources
                    if is_card and (predicate != RDF_TYPE or is_blank(value)):
                        yield name, predicate, str(value)

    def _form(self, name: str) -> Hashable:
        """The ends of a chain lack a link that the others have, and are like them all the same."""
        properties = [] if name in self.lists else self.graph.properties(name).items()
        own = (key for key, values in properties if not all(value in self.resources for value in values))
        return frozenset(self.graph.types(name)), frozenset(own), name in self.gaps

    def _lists(self) -> dict[str, dict[str, Term]]:
        nesting = Nesting(self.graph)
        lists: dict[str, dict[str, Term]] = {}
        taken: set[str] = set()
        for name in self.graph.resources():
            if name not in taken and (cells := nesting.list_cells(name)) and taken.isdisjoint(cells):
                lists[name] = cells
                taken.update(cells)
        return lists

    def _undescribed(self, described: list[str]) -> list[str]:
        """Empty blank nodes; and, where there are no rows to hold them, the example's own mentions."""
        hosts = {_host(name) for name in described if is_iri(name)} if self.style.relationships_only else ()
        values = (value for _, predicate, value in self.graph if predicate != RDF_TYPE or is_blank(value))
        mentioned = (value for value in values if isinstance(value, str) and not self.graph.describes(value))
        return list(dict.fromkeys(value for value in mentioned if is_blank(value) or _host(value) in hosts))

    def _iris(self) -> list[str]:
        terms: list[Term] = list(self.drawn)
        for name in self.drawn:
            for predicate, values in self._links(name).items():
                terms += [predicate, *values]
        return [term for term in terms if isinstance(term, str) and is_iri(term) and not term.isdigit()]

    def _links(self, name: str) -> Mapping[str, Collection[Term]]:
        if name in self.lists:
            return {str(number): [item] for number, item in enumerate(self.lists[name].values(), 1)}
        return self.graph.properties(name)

    def _card(self, name: str, on_edges: Collection[tuple[str, str, Term]]) -> Card:
        types = [kind for kind in self.graph.types(name) if is_iri(kind)]
        card = Card(
            name,
            self._value_text(name),
            _fold(list(map(self._term_text, types)), self.labels),
            marked=name in self.marked,
        )
        card.colour_class = self.style.colour_class(types)
        is_list = name in self.lists
        for predicate, values in self._links(name).items():
            # A list keeps a row for every item, so that it reads as one sequence.
            rest = [
                value
                for value in values
                if not (predicate == RDF_TYPE and is_iri(value))
                and (is_list or (name, predicate, value) not in on_edges)
            ]
            if self.style.relationships_only and not is_list:
                rest = [value for value in rest if self.graph.describes(value) or value in self.drawn]
            if rest:
                card.rows.append(Row(self._label(predicate), self._values(rest)))
        self._mark_gaps(card)
        limit = MAX_VALUES * 2 if is_list else MAX_ROWS
        if len(card.rows) > limit:
            hidden = [row.values[0] if is_list else row.label for row in card.rows[limit - 1 :]]
            card.rows[limit - 1 :] = [Row(Text("", ""), [_more(hidden, self.labels)])]
        return card

    def _mark_gaps(self, card: Card) -> None:
        dots = Text("…", self.labels.gettext("left out of the example"), Kind.MORE)
        for predicate in self.gaps.get(card.resource, ()):
            label = self._term_text(predicate) if predicate else Text("", "")
            at = next((index for index, row in enumerate(card.rows) if row.label == label), len(card.rows))
            card.rows[at : at + 1] = [Row(label, [*(card.rows[at].values if at < len(card.rows) else ()), dots])]

    def _values(self, values: list[Term]) -> list[Text]:
        """Three or more cards that are numbered in a row take one line."""
        texts = list(map(self._value_text, values))

        def series(entry: tuple[int, Text]) -> Hashable:
            index, text = entry
            match = _NUMBERED.fullmatch(text.full) if text.kind == Kind.NAMED else None
            return (match[1], int(match[2]) - index, match[3]) if match else index

        found: list[tuple[Text, int]] = []
        for _, group in groupby(enumerate(texts), series):
            run = [text for _, text in group]
            if len(run) < 3:
                found += [(text, 1) for text in run]
            else:
                words = self.labels.gettext("{first} to {last}", first=run[0].shown, last=run[-1].shown)
                found.append((Text(words, _more(run, self.labels).full), len(run)))
        if len(found) <= MAX_VALUES:
            return [text for text, _ in found]
        hidden = texts[sum(count for _, count in found[: MAX_VALUES - 1]) :]
        return [*(text for text, _ in found[: MAX_VALUES - 1]), _more(hidden, self.labels)]

    def _label(self, predicate: str) -> Text:
        return Text(predicate, f"item {predicate}") if predicate.isdigit() else self._term_text(predicate)

    def _term_text(self, iri: str) -> Text:
        shown = self.names.short(iri) or ":".join(prefixed(iri, self.spare_prefixes) or ())
        return Text(printable(shown or self.short_iris.get(iri, iri)), printable(iri))

    def _value_text(self, value: Term) -> Text:
        if isinstance(value, Literal):
            text = self._literal(value)
            return Text(text, text, Kind.LITERAL)
        if value == RDF_NIL and not self.graph.describes(value):
            return Text("( )", self.labels.gettext("an empty list"), Kind.LITERAL)
        if value in self.lists:
            text = self.labels.gettext("list of {count}", count=len(self.lists[value]))
            return Text(text, text, Kind.LIST, value)
        short = self.names.short(value)
        if is_blank(value):
            return Text(printable(short or "[ ]"), self.labels.gettext("a blank node"), Kind.BLANK, value)
        kind = Kind.NAMED if self.graph.describes(value) or value in self.gaps else Kind.MENTIONED
        return Text(printable(short or self.short_iris.get(value, value)), printable(value), kind, value)

    def _literal(self, literal: Literal) -> str:
        text = printable(literal.text)
        if literal.language:
            return f'"{text}"@{literal.tag}'
        if literal.explicit_datatype:
            return f'"{text}"^^{self._term_text(literal.datatype).shown}'
        return f'"{text}"' if literal.datatype == XSD_STRING else text


def _host(iri: str) -> str:
    return "/".join(iri.split("/", 3)[:3]) if "//" in iri else iri.rpartition(":")[0]


def _fold(values: list[Text], labels: Labels) -> list[Text]:
    return values if len(values) <= MAX_VALUES else [*values[: MAX_VALUES - 1], _more(values[MAX_VALUES - 1 :], labels)]


def _more(hidden: Sequence[Text], labels: Labels) -> Text:
    listed = [text.shown for text in islice(hidden, 60)]
    if len(hidden) > len(listed):
        listed.append(
            labels.ngettext(
                "and {count} other: see the Turtle", "and {count} others: see the Turtle", len(hidden) - len(listed)
            )
        )
    return Text(labels.gettext("and {count} more", count=len(hidden)), "\n".join(listed), Kind.MORE)
