"""Render what `rdf-properties` shows under the heading of a class."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from html import escape
from itertools import groupby
from pathlib import PurePath

from docutils import nodes

from ...shacl.phrases import Joint, Phrase, say
from ...shacl.profile.cells import Cells, link_to
from ...shacl.profile.sections import Bounds, Obligation, ProfileSection, PropertyRow
from ...shacl.rules import Rule
from ..nodes import markup, separated
from .descriptions import description_nodes
from .html import is_website
from .links import FEW_EXAMPLES, PageLinks
from .phrases import inline, phrase_nodes
from .property_grid import PropertyCells, property_grid
from .property_notes import are_long, named_columns, note_nodes, notes_of

_MOST_EXAMPLES = 50
# A table with fewer rows can be scanned as it is.
_MANY_ROWS = 12


class ClassTable:
    def __init__(self, links: PageLinks, page: str, section: ProfileSection, columns: Sequence[str]) -> None:
        self._links, self._page, self._section, self._columns = links, page, section, columns
        self._overview, self._labels = links.overview, links.labels
        self._cells = Cells(links.overview.criteria.rulebook.profile, links.overview.profile_pages)

    def content(self) -> Iterator[nodes.Node]:
        section, gettext = self._section, self._labels.gettext
        if facts := list(self._facts()):
            yield nodes.paragraph("", "", *separated(facts, " \u00b7 "), classes=["rdf-class-facts"])
        for description in section.descriptions:
            yield from description_nodes(description)
        yield from note_nodes(list(notes_of(self._links, section)), self._labels)
        if section.rows:
            yield from self._table()
        elif not section.other_rules:
            yield nodes.paragraph("", gettext("It has no properties of its own."))
        yield from self._other_rules()
        if any(shape.is_partial and not shape.path for shape in section.shapes):
            yield nodes.paragraph("", gettext("The source of this profile has further rules for it."))

    def _table(self) -> Iterator[nodes.Node]:
        rows, builder = self._section.rows, self._links.builder
        notes = {row: [*notes_of(self._links, row), *named_columns(row, self._columns)] for row in rows}
        is_folded = is_website(builder) and are_long(note for found in notes.values() for note in found)
        if is_folded or (is_website(builder) and len(rows) >= _MANY_ROWS):
            yield self._switches(has_notes=is_folded)
        groups = [
            (name, [self._entry(row, note_nodes(notes[row], self._labels, is_folded=is_folded)) for row in group])
            for name, group in groupby(rows, lambda row: row.group)
        ]
        yield property_grid(groups, self._labels, builder.format)

    def _switches(self, *, has_notes: bool) -> nodes.Node:
        """Return the checkboxes that hide the meanings, and that unfold all the notes."""
        gettext = self._labels.gettext
        boxes = [('class="rdf-one-line"', gettext("Show one line per property"))]
        boxes += [('class="rdf-all-notes"', gettext("Show all notes"))] if has_notes else []
        html = "\n".join(f'<label><input type="checkbox" {kind}> {escape(text)}</label>' for kind, text in boxes)
        return markup(html=f'<div class="rdf-switches">{html}</div>\n')

    def _facts(self) -> Iterator[list[nodes.Node]]:
        section, links, gettext = self._section, self._links, self._labels.gettext
        if classes := [self._cells.term(value) for kind, value in section.targets if kind == "targetClass"]:
            names = separated((inline(links, Phrase((name,))) for name in classes), ", ")
            yield [nodes.Text(gettext("Class:") + " "), *names]
        rest = [target for target in section.targets if target[0] != "targetClass" and not section.target]
        if subject := self._cells.subject(rest):
            yield links.sentence(subject)
        sections = self._overview.criteria.rulebook.profile.sections
        shown = (item for item in sections if item.anchor in self._overview.profile_pages)
        users = [item for item in shown if item.anchor != section.anchor and _leads_to(item, section)]
        for label, others in (
            (gettext("Also has the properties of:"), section.extends),
            (gettext("Other tables that mention this class:"), users),
        ):
            if others:
                yield [nodes.Text(label + " "), *separated((inline(links, link_to(other)) for other in others), ", ")]
        if sources := list(self._sources()):
            yield [nodes.Text(gettext("Source:") + " "), *separated(sources, ", ")]

    def _sources(self) -> Iterator[list[nodes.Node]]:
        places = ((row.source.path, row.source.sheet) for row in self._section.rows if row.source)
        for path, sheet in dict.fromkeys(places):
            name = PurePath(path).name
            if link := self._links.source(path, f"{name} ({sheet})" if sheet else name):
                yield [link]

    def _entry(self, row: PropertyRow, notes: list[nodes.Node]) -> PropertyCells:
        links, gettext = self._links, self._labels.gettext
        terms = (self._cells.term(step.predicate) for step in row.path.steps())
        path = inline(links, say(row.path.spell(lambda _: "{}"), *terms))
        is_here = self._overview.profile_pages.get(row.anchor) == self._page
        unlisted = (rule for rule in row.rules if rule.id not in self._overview.listed_rules)
        targets = [*links.targets([row.anchor] if is_here else []), *links.rule_targets(unlisted, self._page)]
        # A rule that could not be run may ask for anything, so the defaults would be a guess.
        is_unknown = row.is_partial and row.obligation == Obligation.OPTIONAL
        bounds = row.shown_bounds
        count = [nodes.paragraph("", "\u2013" if is_unknown and bounds == Bounds() else str(bounds))]
        # The obligation already says that a recommended property should be present.
        if row.advised not in (bounds, (1, bounds.most) if row.obligation == Obligation.RECOMMENDED else None):
            count.append(nodes.paragraph("", gettext("should be {count}", count=str(row.advised))))
        obligations = {
            Obligation.MANDATORY: gettext("Mandatory"),
            Obligation.RECOMMENDED: gettext("Recommended"),
            Obligation.OPTIONAL: gettext("Optional"),
            Obligation.DISCOURAGED: gettext("Discouraged"),
            Obligation.FORBIDDEN: gettext("Forbidden"),
        }
        obligation = gettext("See source") if is_unknown else obligations[row.obligation]
        descriptions = [node for text in row.descriptions for node in description_nodes(text)]
        return PropertyCells(
            label=[nodes.paragraph("", "", *targets, nodes.strong("", row.label))],
            path=[nodes.paragraph("", "", *path)],
            value=self._value(row),
            how_many=[*count],
            obligation=[nodes.paragraph("", obligation, classes=[f"rdf-{row.obligation.value}"])],
            meaning=[*descriptions, *notes, *self._examples(row)],
        )

    def _value(self, row: PropertyRow) -> list[nodes.Node]:
        found = []
        for phrase in self._cells.value(row):
            # Each has a line of its own, which needs no "and".
            parts = phrase.parts if not phrase.words and phrase.joint == Joint.ALL else [phrase]
            for part in sorted(parts, key=lambda part: bool(part.parts)):
                found += phrase_nodes(self._links, part)
        return found

    def _examples(self, row: PropertyRow) -> Iterator[nodes.Node]:
        """Link to a row's examples, this page's first. More than a few are folded, or in print only counted."""
        properties = list(dict.fromkeys(step.predicate for step in row.path.steps()))
        using = [item for item in self._overview.examples_by_row.get(row.anchor, ()) if item.shows_any(properties)]
        using.sort(key=lambda result: result.page != self._page)
        labels, is_folded = self._labels, self._links.folds(len(using))
        shown = using[: _MOST_EXAMPLES if is_folded else FEW_EXAMPLES]
        line = self._links.examples(shown, properties)
        if len(using) > len(shown):
            line.append(nodes.Text("; " + labels.gettext("and {count} more", count=len(using) - len(shown))))
        if is_folded:
            yield from self._links.folded_examples(len(using), line)
        elif using:
            lead = nodes.emphasis("", labels.gettext("Examples:"), classes=["rdf-note-label"])
            yield nodes.paragraph("", "", lead, nodes.Text(" "), *line, classes=["rdf-fact"])

    def _other_rules(self) -> Iterator[nodes.Node]:
        """List the rules that are in no row. A rule that this page lists elsewhere is only named."""
        rules, gettext = self._section.other_rules, self._labels.gettext
        listed = [rule for rule in rules if self._overview.listed_rules.get(rule.id) == self._page]
        if items := [self._rule(rule) for rule in rules if rule not in listed]:
            yield nodes.paragraph("", gettext("Further rules:"))
            yield nodes.bullet_list("", *items, bullet="-")
        if listed:
            names = separated(([self._links.rule(rule.id)] for rule in listed), ", ")
            yield nodes.paragraph("", "", nodes.Text(gettext("See also the rules") + " "), *names, nodes.Text("."))

    def _rule(self, rule: Rule) -> nodes.list_item:
        links = self._links
        subject = rule.own_words[0] if rule.has_own_words else "It"
        words = phrase_nodes(links, say("{} {}", subject, rule.keyword).then(rule.clause), end=".")
        unlisted = [] if rule.id in self._overview.listed_rules else [rule]
        return nodes.list_item("", *links.rule_targets(unlisted, self._page), *words)


def _leads_to(source: ProfileSection, target: ProfileSection) -> bool:
    return any(section.anchor == target.anchor for row in source.rows for section in row.leads_to)
