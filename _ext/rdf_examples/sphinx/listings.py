"""The content of the directives that generate it."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from docutils import nodes

from ..checks.shapes import Rule
from ..checks.shapes.rules import KEYWORDS
from .links import Links, rule_anchor
from .prose import RULES


def rule_lists(links: Links, page: str, name: str) -> Iterator[nodes.Node]:
    by_subject: dict[str, list[Rule]] = {}
    for rule in links.site.analyser.rulebook.rules_of(name):
        by_subject.setdefault(rule.subject, []).append(rule)
    for subject, rules in by_subject.items():
        for keyword in KEYWORDS:
            if items := [_rule_item(links, page, rule) for rule in rules if rule.keyword == keyword]:
                yield nodes.paragraph(
                    "", "", *links.sentence(f"{subject} "), nodes.strong("", keyword), nodes.Text(":")
                )
                yield nodes.bullet_list("", *items, bullet="-")


def _rule_item(links: Links, page: str, rule: Rule) -> nodes.list_item:
    label = nodes.inline("", "", links.rule(rule.id), classes=["rdf-rule-id"])
    text = nodes.paragraph("", "", *links.sentence(f"{rule.clause.removesuffix('.')}. "), label)
    item = nodes.list_item("", text)
    if links.site.rule_pages[rule.id] == page and rule.id not in links.anchors:
        links.anchors.add(rule.id)
        item.insert(0, nodes.target("", "", ids=[rule_anchor(rule.id)]))
    return item


LISTINGS: dict[str, Callable[[Links, str, str], Iterator[nodes.Node]]] = {RULES: rule_lists}
