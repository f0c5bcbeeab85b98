"""Give a diagram its text: the cards, their rows, and the labels of the edges between them."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from heapq import nsmallest

from ...findings import clip, printable
from ...rdf.iris import RDF_NIL, RDF_TYPE, XSD_STRING, split_iri
from ...rdf.triples import Literal, Term, is_blank, is_iri
from ...rdf.well_known import WELL_KNOWN, prefixed
from .cards import UNNAMED, Card, CardRow, Diagram, Inset, Text, TextKind
from .colours import colour_class
from .links import Link
from .overflow import MAX_VALUES, and_more, first_few, in_series, rows_within_limit
from .structure import DetailLevel, DiagramInput, DiagramStructure
from .text_metrics import shorten

# How many insets a card opens in a diagram that is folded to fit.
_FEW_INSETS = 3
_LABELS = ("label", "prefLabel", "name", "title")


class DiagramBuilder(DiagramStructure):
    def __init__(self, given: DiagramInput, detail: DetailLevel) -> None:
        super().__init__(given, detail)
        self.names, self.labels = given.names, given.settings.labels
        self.short_iris = shorten(iri for iri in self._iris() if not self.names.short(iri))
        taken = {"ex", *self.names.prefixes}
        self.spare_prefixes = {prefix: iri for prefix, iri in WELL_KNOWN.items() if prefix not in taken}

    def diagram(self, *, in_lanes: bool) -> Diagram:
        tree, runs = self.folded.tree, self.folded.runs
        links = [self._as_on_other_members(link) for link in tree.reached_by.values()] if in_lanes else self.links
        shown = slice(MAX_VALUES)
        links = [replace(link, forward=link.forward[shown], backward=link.backward[shown]) for link in links]
        if in_lanes and self.draws_every_link:
            links += self._left_over(_statements_on(links))
        on_edges = _statements_on(links)
        cards = {name: self._card(name, on_edges) for name in self.drawn}
        for name, rows in runs.items():
            words = self.labels.gettext("and {count} more like these", count=len(rows))
            cards[name] = Card(name, replace(and_more(list(map(self._value_text, rows)), self.labels), shown=words))
        edges = [self._edge(link) for link in links]
        classes = filter(None, (card.colour_class for card in cards.values()))
        legend, notes = {name: self._term_text(name).shown for name in classes}, tuple(self._notes(in_lanes))
        diagram = Diagram(cards, edges, legend, notes, self.labels, starts=self.starts, is_compact=self.is_compact)
        return replace(diagram, tree=tree) if in_lanes else replace(diagram, chains=self.rows)

    @property
    def draws_every_link(self) -> bool:
        return self.is_small and not self.is_compact

    def _left_over(self, drawn: Collection[tuple[str, str, Term]]) -> Iterator[Link[str]]:
        """Yield the links that lanes leave out, with one for each direction."""
        for way in (way for link in self.links for way in (link, link.flipped)):
            if labels := [label for label in way.forward[:MAX_VALUES] if (way.first, label, way.second) not in drawn]:
                yield Link(way.first, way.second, labels, is_chain=way.is_chain, is_aside=True)

    def _notes(self, in_lanes: bool) -> Iterator[str]:
        if not self.drawn:
            yield self.labels.gettext("This example has no statements.")
        if self.folded.is_cut:
            shown, total = len(self.drawn), len(self.resources)
            yield self.labels.gettext("Showing {shown} of {total} resources.", shown=shown, total=total)
        if None in self.gaps:
            yield self.labels.gettext("… The example leaves out some statements.")
        yield from self.given.remarks
        if self.given.relationships_only:
            yield self.labels.gettext("Relationships only.")
        between_cards = sum(link.first in self.drawn and link.second in self.drawn for link in self.links)
        if in_lanes and between_cards > len(self.folded.tree.reached_by) and not self.draws_every_link:
            yield self.labels.gettext("Some relationships are written inside a box instead of being drawn as arrows.")

    def _as_on_other_members(self, link: Link[str]) -> Link[str]:
        """Move a chain head's link to its parent into a row, as on the other members, if the parent links to it too."""
        following = self.folded.tree.following.get(link.second)
        is_shared = following and all(link.first in self.graph.objects(following, label) for label in link.backward)
        return replace(link, backward=[]) if is_shared and link.forward and not link.is_chain else link

    def _edge(self, link: Link[str]) -> Link[Text]:
        forward, backward = ([self._label(name) for name in names] for names in (link.forward, link.backward))
        if link.first in self.lists and link.second in self.folded.runs:
            forward = [Text("…", "…")]
        return Link(link.first, link.second, forward, backward, link.is_chain, is_aside=link.is_aside)

    def _iris(self) -> list[str]:
        terms: list[Term] = list(self.drawn)
        for name in (*self.drawn, *(name for name in self.insets.holder if self.insets.card_of(name) in self.drawn)):
            for predicate, values in self._properties(name).items():
                terms += [predicate, *values]
        return [term for term in terms if isinstance(term, str) and is_iri(term) and not term.isdigit()]

    def _card(self, name: str, on_edges: Collection[tuple[str, str, Term]]) -> Card:
        if name in self.mentions:
            return self._mention(name)
        types = [kind for kind in self.graph.types(name) if is_iri(kind)]
        type_names = first_few(list(map(self._term_text, types)), self.labels)
        card = Card(name, self._value_text(name), type_names, marked=name in self.marked)
        card.colour_class = colour_class(types, self.settings.colours, self.given.hierarchy)
        is_list, opened = name in self.lists, self._opened(name)
        # A list keeps a row for every item, so that it reads as one sequence, unless its numbered edges do that.
        items = enumerate(self.lists.get(name, {}).values(), 1)
        repeats_edges = is_list and (self.is_compact or any((name, str(n), i) not in on_edges for n, i in items))
        for predicate, values in self._properties(name).items():
            rest = [
                value
                for value in values
                if not (predicate == RDF_TYPE and is_iri(value))
                and (repeats_edges or (name, predicate, self.node_of.get(value, value)) not in on_edges)
            ]
            if self.given.relationships_only and not is_list:
                rest = [value for value in rest if self._is_relationship(predicate, value)]
            label = self._label(predicate)
            card.rows += [self._inset_row(label, str(value)) for value in rest if value in opened]
            if plain := [value for value in rest if value not in opened]:
                texts = [self._in_row(predicate, value) for value in plain]
                card.rows.append(CardRow(label, in_series(texts, self.labels)))
        self._mark_gaps(card)
        if card.title.shown == UNNAMED and not self.is_compact:
            self._add_heading(card)
        card.rows = rows_within_limit(card.rows, self.labels, is_list=is_list)
        return card

    def _mention(self, name: str) -> Card:
        names = self.mentions[name]
        card = Card(name, self._value_text(name), marked=name in self.marked, is_mention=True)
        if len(names) > 1:
            card.rows = [CardRow(Text("", ""), first_few(list(map(self._value_text, names)), self.labels))]
        return card

    def _add_heading(self, card: Card) -> None:
        """Head a blank node with the statement that says what it is: its type, or else its path or its label."""
        properties = self.graph.properties(card.resource)
        naming = [key for key in properties if split_iri(key)[1] == "path"]
        naming += [key for key in properties if split_iri(key)[1] in _LABELS]
        if card.types:
            card.title, card.types = _title_with_types(card), ()
        elif naming:
            value = next(iter(properties[naming[0]]))
            row = CardRow(self._label(naming[0]), [self._in_row(naming[0], value)])
            words = row.in_words().replace(UNNAMED, "[…]")
            card.title = replace(card.title, shown=clip(words, 80), full=f"{card.title.full}\n{words}")
            if row in card.rows and card.title.shown == words:
                card.rows.remove(row)

    def _is_relationship(self, predicate: str, value: Term) -> bool:
        """Tell whether a value links to another resource. An inset with no type is only a bundle of values."""
        if value in self.insets:
            return bool(self.graph.types(value)) or value in self.marked or value in self.with_gap
        is_link = isinstance(value, str) and not self.is_compact and not self.is_value(predicate, value)
        return is_link or self.graph.describes(value) or value in self.drawn

    def _opened(self, name: str) -> set[Term]:
        """Return the insets that get rows: first those with a finding or a gap, then the first of each property."""
        ranks = {
            value: (value not in self.marked, value not in self.with_gap, place)
            for values in self._properties(name).values()
            for place, value in enumerate(values)
            if value in self.insets and self.insets.holder[str(value)] == name
        }
        most = min(_FEW_INSETS, self.settings.max_cards) if self.detail.folds_similar else self.settings.max_cards
        return set(nsmallest(most, ranks, key=ranks.__getitem__))

    def _inset_row(self, label: Text, name: str) -> CardRow:
        card = self._card(name, ())
        heading = _title_with_types(card) if card.types else card.title
        return CardRow(label, [heading], Inset(name, card.rows, name in self.with_finding))

    def _in_one_line(self, name: str) -> Text:
        words = self._inset_row(Text("", ""), name).values_in_words()
        return Text(clip(words, 200), words, TextKind.BLANK, name)

    def _mark_gaps(self, card: Card) -> None:
        left_out = self.labels.gettext("left out of the example")
        for predicate, written in self.gaps.get(card.resource, {}).items():
            words = [" ".join(text.split()) for text in written if any(map(str.isalpha, text))]
            dots = Text(clip(", ".join(words), 200) or "…", left_out, TextKind.GAP)
            label = self._term_text(predicate) if predicate else Text("", "")
            at = next((index for index, row in enumerate(card.rows) if row.label == label and not row.inset), None)
            if at is None:
                card.rows.append(CardRow(label, [dots]))
            else:
                card.rows[at] = CardRow(label, [*card.rows[at].values, dots])

    def _in_row(self, predicate: str, value: Term) -> Text:
        if value in self.insets:
            return self._in_one_line(str(value))
        text = self._value_text(value)
        if text.kind == TextKind.MENTIONED and not self.is_compact and self.is_value(predicate, str(value)):
            return replace(text, kind=TextKind.VALUE)
        return text

    def _label(self, predicate: str) -> Text:
        return Text(predicate, f"item {predicate}") if predicate.isdigit() else self._term_text(predicate)

    def _term_text(self, iri: str) -> Text:
        shown = self.names.short(iri) or ":".join(prefixed(iri, self.spare_prefixes) or ())
        return Text(printable(shown or self.short_iris.get(iri, iri)), printable(iri))

    def _value_text(self, value: Term) -> Text:
        if isinstance(value, Literal):
            text = self._literal(value)
            return Text(text, text, TextKind.LITERAL)
        if value == RDF_NIL and not self.graph.describes(value):
            return Text("( )", self.labels.gettext("an empty list"), TextKind.LITERAL)
        if value in self.lists:
            text = self.labels.gettext("list of {count}", count=len(self.lists[value]))
            return Text(text, text, TextKind.LIST, value)
        short = self.names.short(value)
        if is_blank(value):
            return Text(printable(short or UNNAMED), self.labels.gettext("a blank node"), TextKind.BLANK, value)
        kind = TextKind.NAMED if self.graph.describes(value) or value in self.gaps else TextKind.MENTIONED
        return Text(printable(short or self.short_iris.get(value, value)), printable(value), kind, value)

    def _literal(self, literal: Literal) -> str:
        text = printable(literal.text)
        if literal.language:
            return f'"{text}"@{literal.tag}'
        if literal.explicit_datatype:
            return f'"{text}"^^{self._term_text(literal.datatype).shown}'
        return f'"{text}"' if literal.datatype == XSD_STRING else text


def _title_with_types(card: Card) -> Text:
    title, types = card.title, f"a {', '.join(kind.shown for kind in card.types)}"
    full = "\n".join([title.full, *(kind.full for kind in card.types)])
    return replace(title, shown=types if title.shown == UNNAMED else f"{title.shown} {types}", full=full)


def _statements_on(links: Sequence[Link[str]]) -> set[tuple[str, str, Term]]:
    ways = (way for link in links for way in (link, link.flipped))
    return {(way.first, label, way.second) for way in ways for label in way.forward}
