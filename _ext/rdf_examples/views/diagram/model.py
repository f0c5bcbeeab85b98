"""Choose what a diagram shows: its cards, their rows, and the edges between them."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from itertools import islice

from ...rdf.graph import Graph
from ...rdf.iris import RDF_NIL, RDF_TYPE, XSD_STRING, split_iri
from ...rdf.triples import Literal, Term, is_blank, is_iri
from ...rdf.well_known import WELL_KNOWN, prefixed
from ...text.findings import printable
from ...text.labels import Labels
from ...turtle.author_names import Names
from ...turtle.document import Gap
from ..nesting import Nesting
from .lettering import shorten

MAX_VALUES = 6
MAX_ROWS = 24
# Layout time grows faster than the number of edges. Links past this many for each card become rows.
EDGES_PER_CARD = 3

# In a diagram with more cards than this, a link that skips a level is a row, since its edge would cross others.
MOST_CARDS_WITH_SHORTCUTS = 10

# With no settings, a property's name says which way it points: memberOf, proxyIn, hasParent, next.
_TO_PARENT = re.compile(r".+[a-z](Of|In)|(has)?[pP]arent|broader(Transitive)?|inScheme|inSeries|up")
_TO_NEXT = re.compile(r"next([A-Z]\w*)?")
_TO_PREVIOUS = re.compile(r"prev(ious)?([A-Z]\w*)?")


class Kind(StrEnum):
    NAMED = "named"
    BLANK = "blank"
    LIST = "list"
    MENTIONED = "mentioned"
    LITERAL = "literal"
    # Stands for values or rows that are folded away.
    MORE = "more"


@dataclass(frozen=True)
class Text:
    shown: str
    full: str
    kind: Kind = Kind.NAMED
    resource: str | None = None


@dataclass(frozen=True)
class Row:
    label: Text
    values: Sequence[Text]


@dataclass
class Card:
    resource: str
    title: Text
    types: Sequence[Text] = ()
    rows: list[Row] = field(default_factory=list)
    # The class that gives the card its colour.
    colour_class: str | None = None
    marked: bool = False


@dataclass
class Edge:
    """All the links between two cards. `first` is the parent, or the earlier one in a chain."""

    first: str
    second: str
    forward: list[Text] = field(default_factory=list)
    backward: list[Text] = field(default_factory=list)
    is_chain: bool = False


@dataclass(frozen=True)
class Style:
    parent_properties: Collection[str] | None
    next_properties: Collection[str] | None
    max_cards: int
    relationships_only: bool
    colour_class: Callable[[Sequence[str]], str | None]
    labels: Labels


@dataclass
class Diagram:
    cards: dict[str, Card]
    edges: list[Edge]
    # The name of each class that colours a card.
    legend: dict[str, str]
    # What is left out.
    note: str | None
    labels: Labels


def build(
    graph: Graph, names: Names, style: Style, marked: Collection[str | None], gaps: Sequence[Gap], *, sparse: bool
) -> Diagram:
    """If `sparse`, it has only the edges that hold it together, and rows for the other links."""
    return _Builder(graph, names, style, gaps).diagram(marked, sparse)


class _Builder:
    def __init__(self, graph: Graph, names: Names, style: Style, gaps: Sequence[Gap]) -> None:
        self.graph, self.names, self.style, self.labels = graph, names, style, style.labels
        # For each resource, the properties that have a gap among their values. None is for a gap among properties.
        self.gaps: dict[str | None, dict[str | None, None]] = {}
        for gap in gaps:
            self.gaps.setdefault(gap.subject, {})[gap.predicate] = None
        self.lists = self._lists()
        cells = {cell for head, items in self.lists.items() for cell in items if cell != head}
        self.resources = [name for name in graph.resources() if name not in cells]
        self.resources += [name for name in self.gaps if name and not graph.describes(name)]
        self.resources = list(dict.fromkeys(self.resources + self._undescribed()))
        self.drawn = dict.fromkeys(self.resources[: style.max_cards])
        self.edges: dict[frozenset[str], Edge] = {}
        self.as_rows: set[frozenset[str]] = set()
        self.short_iris = shorten(iri for iri in self._iris() if not names.short(iri))
        self.spare_prefixes = {
            prefix: iri for prefix, iri in WELL_KNOWN.items() if prefix not in names.prefixes and prefix != "ex"
        }

    def diagram(self, marked: Collection[str | None], sparse: bool) -> Diagram:
        cards = {name: self._card(name, name in marked) for name in self.drawn}
        self.as_rows = self._beyond_a_tree() if sparse else self._shortcuts()
        if self.as_rows:
            self.edges = {}
            cards = {name: self._card(name, name in marked) for name in self.drawn}
        classes = dict.fromkeys(card.colour_class for card in cards.values())
        notes = [] if cards else [self.labels.gettext("This example has no statements.")]
        if len(self.resources) > len(cards):
            shown, total = len(cards), len(self.resources)
            notes.append(
                self.labels.gettext("Showing the first {shown} of {total} resources.", shown=shown, total=total)
            )
        if None in self.gaps:
            notes.append(self.labels.gettext("… The example leaves out some statements."))
        if self.style.relationships_only:
            notes.append(self.labels.gettext("Relationships only."))
        if self.as_rows:
            notes.append(self.labels.gettext("Some links are listed on their cards, not drawn."))
        legend = {name: self._term_text(name).shown for name in classes if name}
        return Diagram(cards, list(self.edges.values()), legend, " ".join(notes) or None, self.labels)

    def _shortcuts(self) -> set[frozenset[str]]:
        """In a large diagram, the edges whose ends a longer way also joins."""
        below: dict[str, set[str]] = {name: set() for name in self.drawn}
        for edge in self.edges.values():
            below[edge.first].add(edge.second)
        found = set()
        for pair, edge in self.edges.items() if len(self.drawn) > MOST_CARDS_WITH_SHORTCUTS else ():
            if not edge.is_chain and _reaches(below, below[edge.first] - {edge.second}, edge):
                below[edge.first].remove(edge.second)
                found.add(pair)
        return found

    def _beyond_a_tree(self) -> set[frozenset[str]]:
        """The edges that are not needed to hold the cards together. Chains are kept first."""
        joined = {name: {name} for name in self.drawn}
        found = set()
        for pair, edge in sorted(self.edges.items(), key=lambda entry: not entry[1].is_chain):
            if edge.second in joined[edge.first]:
                found.add(pair)
            group = joined[edge.first] | joined[edge.second]
            joined |= dict.fromkeys(group, group)
        return found

    def _lists(self) -> dict[str, dict[str, Term]]:
        nesting = Nesting(self.graph)
        lists: dict[str, dict[str, Term]] = {}
        taken: set[str] = set()
        for name in self.graph.resources():
            if name not in taken and (cells := nesting.list_cells(name)) and taken.isdisjoint(cells):
                lists[name] = cells
                taken.update(cells)
        return lists

    def _undescribed(self) -> list[str]:
        """Empty blank nodes; and, where there are no rows to hold them, the example's own mentions."""
        hosts = {_host(name) for name in self.resources if is_iri(name)} if self.style.relationships_only else ()
        values = (value for _, predicate, value in self.graph if predicate != RDF_TYPE or is_blank(value))
        mentioned = (value for value in values if isinstance(value, str) and not self.graph.describes(value))
        return list(dict.fromkeys(value for value in mentioned if is_blank(value) or _host(value) in hosts))

    def _iris(self) -> list[str]:
        terms: list[Term] = list(self.drawn)
        for name in self.drawn:
            for predicate, values in self._links(name).items():
                terms += [predicate, *values]
        return [term for term in terms if isinstance(term, str) and is_iri(term)]

    def _links(self, name: str) -> Mapping[str, Collection[Term]]:
        if name in self.lists:
            return {str(number): [item] for number, item in enumerate(self.lists[name].values(), 1)}
        return self.graph.properties(name)

    def _card(self, name: str, marked: bool) -> Card:
        types = [kind for kind in self.graph.types(name) if is_iri(kind)]
        card = Card(
            name, self._value_text(name), _fold([self._term_text(kind) for kind in types], self.labels), marked=marked
        )
        card.colour_class = self.style.colour_class(types)
        is_list = name in self.lists
        for predicate, values in self._links(name).items():
            label = Text(predicate, f"item {predicate}") if is_list else self._term_text(predicate)
            # A list keeps a row for every item, so that it reads as one sequence.
            rest = [
                value
                for value in values
                if not (predicate == RDF_TYPE and is_iri(value))
                and (not self._connect(name, predicate, label, value) or is_list)
            ]
            if self.style.relationships_only and not is_list:
                rest = [value for value in rest if self.graph.describes(value) or value in self.drawn]
            if rest:
                card.rows.append(Row(label, _fold([self._value_text(value) for value in rest], self.labels)))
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

    def _connect(self, subject: str, predicate: str, label: Text, value: Term) -> bool:
        if not isinstance(value, str) or value not in self.drawn or value == subject:
            return False
        pair = frozenset((subject, value))
        if pair in self.as_rows:
            return False
        if pair not in self.edges and len(self.edges) >= max(EDGES_PER_CARD * len(self.drawn), 15):
            return False
        local = split_iri(predicate)[1]
        to_next = _means(predicate, self.style.next_properties, _TO_NEXT)
        to_previous = bool(_TO_PREVIOUS.fullmatch(local))
        upward = to_previous or _means(predicate, self.style.parent_properties, _TO_PARENT)
        first, second = (value, subject) if upward else (subject, value)
        edge = self.edges.setdefault(pair, Edge(first, second))
        if (upward or to_next) and edge.first != first and not edge.is_chain:
            edge.first, edge.second, edge.forward, edge.backward = first, second, edge.backward, edge.forward
        labels = edge.forward if edge.first == subject else edge.backward
        if len(labels) >= MAX_VALUES:
            return False
        edge.is_chain |= to_next or to_previous
        labels.append(label)
        return True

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


def _reaches(below: Mapping[str, set[str]], starts: set[str], edge: Edge) -> bool:
    seen, queue = starts | {edge.first}, list(starts)
    for name in queue:
        queue += below[name] - seen
        seen |= below[name]
    return edge.second in seen


def _means(predicate: str, setting: Collection[str] | None, default: re.Pattern[str]) -> bool:
    return predicate in setting if setting is not None else bool(default.fullmatch(split_iri(predicate)[1]))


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
