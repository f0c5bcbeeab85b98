"""Put a diagram into words: its cards, their rows, and the edges between them."""

from __future__ import annotations

import re
from collections.abc import Collection, Hashable, Iterator, Sequence
from dataclasses import replace
from heapq import nsmallest
from itertools import groupby, islice

from ...rdf.graph import Graph
from ...rdf.iris import RDF_NIL, RDF_TYPE, XSD_STRING
from ...rdf.triples import Literal, Term, is_blank, is_iri
from ...rdf.well_known import WELL_KNOWN, prefixed
from ...text.findings import clip, printable
from ...text.labels import Labels
from ...turtle.author_names import Names
from ...turtle.document import Gap
from .cards import UNNAMED, Card, Diagram, Inset, Kind, Row, Text
from .lettering import shorten
from .links import Link
from .structure import Structure, Style

__all__ = ["Model", "Style"]

MAX_VALUES = 6
MAX_ROWS = 24
_NUMBERED = re.compile(r"(.*?)([0-9]{1,9})(\D*)")


class Model(Structure):
    """`marked` has the resources with a finding."""

    def __init__(
        self, graph: Graph, names: Names, style: Style, marked: Collection[str | None], gaps: Sequence[Gap]
    ) -> None:
        super().__init__(graph, style, marked, gaps)
        self.names, self.labels = names, style.labels
        self.short_iris = shorten(iri for iri in self._iris() if not names.short(iri))
        self.spare_prefixes = {
            prefix: iri for prefix, iri in WELL_KNOWN.items() if prefix not in names.prefixes and prefix != "ex"
        }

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
        note = " ".join(self._notes(in_lanes)) or None
        return Diagram(cards, edges, legend, note, self.labels, tree if in_lanes else None, self.starts)

    def _notes(self, in_lanes: bool) -> Iterator[str]:
        if not self.drawn:
            yield self.labels.gettext("This example has no statements.")
        if self.folded.is_cut:
            yield self.labels.gettext(
                "Showing {shown} of {total} resources.", shown=len(self.drawn), total=len(self.resources)
            )
        if None in self.gaps:
            yield self.labels.gettext("… The example leaves out some statements.")
        yield from self.style.remarks
        if self.style.relationships_only:
            yield self.labels.gettext("Relationships only.")
        between_cards = sum(link.first in self.drawn and link.second in self.drawn for link in self.links)
        if in_lanes and between_cards > len(self.folded.tree.reached_by):
            yield self.labels.gettext("Some links are listed on their cards, not drawn.")

    def _alike(self, link: Link[str]) -> Link[str]:
        """The first link of a chain lists its parent as the others do, if the parent names it too."""
        following = self.folded.tree.following.get(link.second)
        is_shared = following and all(link.first in self.graph.objects(following, label) for label in link.backward)
        return replace(link, backward=[]) if is_shared and link.forward and not link.is_chain else link

    def _edge(self, link: Link[str]) -> Link[Text]:
        forward, backward = ([self._label(name) for name in names] for names in (link.forward, link.backward))
        if link.first in self.lists and link.second in self.folded.runs:
            forward = [Text("…", "…")]
        return Link(link.first, link.second, forward, backward, link.is_chain)

    def _iris(self) -> list[str]:
        terms: list[Term] = list(self.drawn)
        for name in (*self.drawn, *(name for name in self.insets.holder if self.insets.card_of(name) in self.drawn)):
            for predicate, values in self._links(name).items():
                terms += [predicate, *values]
        return [term for term in terms if isinstance(term, str) and is_iri(term) and not term.isdigit()]

    def _card(self, name: str, on_edges: Collection[tuple[str, str, Term]]) -> Card:
        types = [kind for kind in self.graph.types(name) if is_iri(kind)]
        card = Card(
            name,
            self._value_text(name),
            _fold(list(map(self._term_text, types)), self.labels),
            marked=name in self.marked,
        )
        card.colour_class = self.style.colour_class(types)
        is_list, opened = name in self.lists, self._opened(name)
        for predicate, values in self._links(name).items():
            # A list keeps a row for every item, so that it reads as one sequence.
            rest = [
                value
                for value in values
                if not (predicate == RDF_TYPE and is_iri(value))
                and (is_list or (name, predicate, value) not in on_edges)
            ]
            if self.style.relationships_only and not is_list:
                rest = list(filter(self._is_relationship, rest))
            label = self._label(predicate)
            card.rows += [self._inset_row(label, str(value)) for value in rest if value in opened]
            if plain := [value for value in rest if value not in opened]:
                card.rows.append(Row(label, self._values(plain)))
        self._mark_gaps(card)
        card.rows = _within_limit(card.rows, self.labels, is_list=is_list)
        return card

    def _is_relationship(self, value: Term) -> bool:
        """An inset with no type is only a bundle of values."""
        if value in self.insets:
            return bool(self.graph.types(value)) or value in self.marked or value in self.with_gap
        return self.graph.describes(value) or value in self.drawn

    def _opened(self, name: str) -> set[Term]:
        """The insets that get rows: those with a finding or a gap first, and then the first of each property."""
        ranks = {
            value: (value not in self.marked, value not in self.with_gap, place)
            for values in self._links(name).values()
            for place, value in enumerate(values)
            if value in self.insets and self.insets.holder[str(value)] == name
        }
        return set(nsmallest(self.style.max_cards, ranks, key=ranks.__getitem__))

    def _inset_row(self, label: Text, name: str) -> Row:
        card = self._card(name, ())
        heading = card.title
        if card.types:
            types = f"a {', '.join(kind.shown for kind in card.types)}"
            full = "\n".join([heading.full, *(kind.full for kind in card.types)])
            heading = replace(
                heading, shown=types if heading.shown == UNNAMED else f"{heading.shown} {types}", full=full
            )
        return Row(label, [heading], Inset(name, card.rows, name in self.with_finding))

    def _in_one_line(self, name: str) -> Text:
        words = self._inset_row(Text("", ""), name).values_in_words(lambda text: text.shown)
        return Text(clip(words, 200), words, Kind.BLANK, name)

    def _mark_gaps(self, card: Card) -> None:
        left_out = self.labels.gettext("left out of the example")
        for predicate, written in self.gaps.get(card.resource, {}).items():
            words = [" ".join(text.split()) for text in written if any(map(str.isalpha, text))]
            dots = Text(clip(", ".join(words), 200) or "…", left_out, Kind.GAP)
            label = self._term_text(predicate) if predicate else Text("", "")
            at = next(
                (index for index, row in enumerate(card.rows) if row.label == label and not row.inset), len(card.rows)
            )
            card.rows[at : at + 1] = [Row(label, [*(card.rows[at].values if at < len(card.rows) else ()), dots])]

    def _values(self, values: list[Term]) -> list[Text]:
        """Three or more cards that are numbered in a row take one line."""
        texts = [self._in_one_line(str(value)) if value in self.insets else self._value_text(value) for value in values]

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
            return Text(printable(short or UNNAMED), self.labels.gettext("a blank node"), Kind.BLANK, value)
        kind = Kind.NAMED if self.graph.describes(value) or value in self.gaps else Kind.MENTIONED
        return Text(printable(short or self.short_iris.get(value, value)), printable(value), kind, value)

    def _literal(self, literal: Literal) -> str:
        text = printable(literal.text)
        if literal.language:
            return f'"{text}"@{literal.tag}'
        if literal.explicit_datatype:
            return f'"{text}"^^{self._term_text(literal.datatype).shown}'
        return f'"{text}"' if literal.datatype == XSD_STRING else text


def _fold(values: list[Text], labels: Labels) -> list[Text]:
    return values if len(values) <= MAX_VALUES else [*values[: MAX_VALUES - 1], _more(values[MAX_VALUES - 1 :], labels)]


def _within_limit(rows: list[Row], labels: Labels, *, is_list: bool) -> list[Row]:
    """Insets have a limit of their own, and a gap always shows."""
    limit = MAX_VALUES * 2 if is_list else MAX_ROWS
    plain = [index for index, row in enumerate(rows) if not row.inset and row.values[-1].kind != Kind.GAP]
    if len(plain) <= limit:
        return rows
    past = {index: rows[index] for index in plain[limit - 1 :]}
    hidden = [row.values[0] if is_list else row.label for row in past.values()]
    kept = [row for index, row in enumerate(rows) if index not in past]
    return [*kept, Row(Text("", ""), [_more(hidden, labels)])]


def _more(hidden: Sequence[Text], labels: Labels) -> Text:
    listed = [text.shown for text in islice(hidden, 60)]
    if len(hidden) > len(listed):
        listed.append(
            labels.ngettext(
                "and {count} other: see the Turtle", "and {count} others: see the Turtle", len(hidden) - len(listed)
            )
        )
    return Text(labels.gettext("and {count} more", count=len(hidden)), "\n".join(listed), Kind.MORE)
