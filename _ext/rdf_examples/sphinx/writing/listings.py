"""Generate the content of `rdf-rules`, `rdf-terms` and the other listing directives."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from docutils import nodes

from ...labels import Labels
from ...rdf.iris import is_web_address
from ...shacl.profile.sections import PropertyRow
from ...shacl.rules import KEYWORDS, Rule
from ...sources.page import CONFORMANCE, DOWNLOADS, NAMESPACES, OWN_DATA, RULES, TERMS, VOCABULARY
from ...vocabularies import TermKind
from ..nodes import separated, table
from .editor import own_data_box
from .links import PageLinks, term_anchor
from .phrases import breakable, phrase_nodes
from .publish import ARCHIVE, CONTEXT, SHAPES
from .vocabulary import vocabulary


def rule_lists(links: PageLinks, page: str, name: str) -> Iterator[nodes.Node]:
    by_subject: dict[str, list[Rule]] = {}
    for subject, rule in links.overview.criteria.rulebook.listed(name):
        by_subject.setdefault(subject, []).append(rule)
    for subject, rules in by_subject.items():
        for keyword in KEYWORDS:
            if items := [_rule_item(links, page, rule) for rule in rules if rule.keyword == keyword]:
                lead = [*links.sentence(f"{subject} "), nodes.strong("", keyword), nodes.Text(":")]
                yield nodes.paragraph("", "", *lead)
                yield nodes.bullet_list("", *items, bullet="-")


def _rule_item(links: PageLinks, page: str, rule: Rule) -> nodes.list_item:
    label = nodes.inline("", "", nodes.Text("["), links.rule(rule.id), nodes.Text("]"), classes=["rdf-rule-id"])
    words = phrase_nodes(links, rule.clause, end=".", after=[nodes.Text(" "), label])
    return nodes.list_item("", *links.rule_targets([rule], page), *words)


def namespace_table(links: PageLinks, page: str, glob: str) -> Iterator[nodes.Node]:
    gettext = links.labels.gettext
    catalogue = links.overview.criteria.catalogue
    rows: list[list[list[nodes.Node]]] = []
    for prefix, namespace in links.overview.prefixes(glob).items():
        title = catalogue.vocabulary(namespace).title.removeprefix("the ") if namespace in catalogue.namespaces else ""
        address = breakable(links, nodes.literal("", namespace))
        rows.append([[nodes.literal("", prefix + ":")], [address], [nodes.Text(title)]])
    yield table([gettext("Prefix"), gettext("Namespace"), gettext("Vocabulary")], rows)


def term_index(links: PageLinks, page: str, glob: str) -> Iterator[nodes.Node]:
    overview, gettext = links.overview, links.labels.gettext
    listed = (entry for name, item in overview.listings(TERMS) if name == page for entry in item.meanings)
    meanings = {overview.site.iris[page][name]: meaning for name, meaning in listed}
    examples, all_rules = overview.sound_examples(glob), overview.criteria.rulebook.rules_of("")
    kinds = {
        TermKind.CLASS: gettext("class"),
        TermKind.PROPERTY: gettext("property"),
        TermKind.DATATYPE: gettext("datatype"),
        TermKind.INDIVIDUAL: gettext("individual"),
        TermKind.MISTAKE: gettext("mistake"),
    }
    index = nodes.definition_list()
    for iri, name in overview.terms.items():
        definition = overview.criteria.catalogue.definition(iri)
        kind = f", {kinds[definition.kind]}" if definition and definition.kind in kinds else ""
        address: nodes.Node = nodes.reference("", iri, refuri=iri) if is_web_address(iri) else nodes.Text(iri)
        if printed := overview.vocabularies.terms.get(iri):
            address = links.to(printed.page, printed.anchor, nodes.inline("", iri))
        body = nodes.definition()
        if iri in meanings:
            body += nodes.paragraph("", "", *links.sentence(meanings[iri]))
        facts: list[list[nodes.Node]] = [[address, nodes.Text(kind)]]
        if rules := [rule for rule in all_rules if iri in rule.terms]:
            names = (part for rule in rules for part in (links.rule(rule.id), nodes.Text(" ")))
            facts.append([nodes.Text(gettext("Rules:") + " "), *names])
        using = [result for result in examples if iri in result.analysis.usage.terms]
        if using and not links.folds(len(using)):
            facts.append([nodes.Text(gettext("Examples:") + " "), *links.examples(using, [iri])])
        body += [nodes.paragraph("", "", *fact, classes=["rdf-fact"]) for fact in facts]
        if links.folds(len(using)):
            body += links.folded_examples(len(using), links.examples(using, [iri]))
        anchor = [nodes.target("", "", ids=[term_anchor(name)])] if page == overview.term_page else []
        index += nodes.definition_list_item("", nodes.term("", "", *anchor, nodes.literal("", name)), body)
    if index.children:
        yield index


def conformance_table(links: PageLinks, page: str, glob: str) -> Iterator[nodes.Node]:
    overview, gettext = links.overview, links.labels.gettext
    sound, counter_examples = overview.models(glob), overview.examples(glob)
    rows = []
    for rule in overview.criteria.rulebook.rules_of(""):
        exercising = links.examples(result for result in sound if rule.id in result.analysis.exercised)
        breaking = links.examples(
            result
            for result in counter_examples
            if any(fault.expected and fault.rule == rule.id for fault in result.analysis.faults)
        )
        statement = [*links.sentence(rule.text + ". "), links.rule(rule.id)]
        may = rule.keyword == "MAY" and not rule.is_checked
        exercising = exercising or _none(links.labels, not may)
        rows.append([statement, exercising, breaking or _none(links.labels, rule.is_checked)])
    made = table([gettext("Rule"), gettext("Exercised by"), gettext("Broken by")], rows)
    for cell in [cell for row in made.findall(nodes.row) for cell in row.children[1:]]:
        count = sum(1 for _ in cell.findall(nodes.reference))
        if isinstance(cell, nodes.entry) and links.folds(count):
            cell[:] = links.folded_examples(count, cell.children[0].children)
    yield made
    yield from _unused_rows(links, {row for result in sound for row in result.analysis.rows})


def _unused_rows(links: PageLinks, used: set[str]) -> Iterator[nodes.Node]:
    unused: dict[tuple[str, str], dict[str, PropertyRow]] = {}
    for _, section in links.overview.tables:
        for row in section.rows:
            if row.anchor not in used and row.advised.most != 0:
                unused.setdefault((section.anchor, section.title), {})[row.anchor] = row
    items = []
    for (anchor, title), rows in unused.items():
        names = separated(([links.in_profile(row.anchor, nodes.inline("", row.label))] for row in rows.values()), ", ")
        heading = links.in_profile(anchor, nodes.strong("", title))
        items.append(nodes.list_item("", nodes.paragraph("", "", heading, nodes.Text(": "), *names)))
    if items:
        yield nodes.paragraph("", links.labels.gettext("No example uses these properties:"))
        yield nodes.bullet_list("", *items, bullet="-", classes=["rdf-unused"])


def _none(labels: Labels, is_wanted: bool) -> list[nodes.Node]:
    if is_wanted:
        return [nodes.strong("", labels.gettext("None"), classes=["rdf-untested"])]
    return [nodes.emphasis("", labels.gettext("Not checked"))]


def download_list(links: PageLinks, page: str, glob: str) -> Iterator[nodes.Node]:
    gettext = links.labels.gettext
    offered = {
        SHAPES: gettext("The rules as SHACL, with the class hierarchy that they need."),
        CONTEXT: gettext("A JSON-LD context for the prefixes and properties that the examples use."),
        ARCHIVE: gettext("Every example, as Turtle, JSON-LD and SVG. Counter-examples are in a separate folder."),
    }
    index = nodes.definition_list()
    for path, description in offered.items():
        if path != SHAPES or links.overview.criteria.rulebook.shapes:
            body = nodes.definition("", nodes.paragraph("", description))
            index += nodes.definition_list_item("", nodes.term("", "", links.download(path)), body)
    yield index


LISTINGS: dict[str, Callable[[PageLinks, str, str], Iterator[nodes.Node]]] = {
    RULES: rule_lists,
    NAMESPACES: namespace_table,
    TERMS: term_index,
    VOCABULARY: vocabulary,
    CONFORMANCE: conformance_table,
    DOWNLOADS: download_list,
    OWN_DATA: own_data_box,
}
