"""The Sphinx domain `rdf`, which gives a site's terms, classes and rules to search and to intersphinx."""

from __future__ import annotations

from collections.abc import Iterator
from hashlib import sha256
from typing import ClassVar, NamedTuple

from docutils import nodes
from sphinx.addnodes import pending_xref
from sphinx.application import Sphinx
from sphinx.builders import Builder
from sphinx.config import Config
from sphinx.domains import Domain, ObjType
from sphinx.environment import BuildEnvironment
from sphinx.roles import XRefRole
from sphinx.util import logging
from sphinx.util.typing import RoleFunction

from ...rdf.well_known import usual_name
from .. import store
from ..overview import Overview
from .links import PageLinks, rule_anchor, term_anchor

logger = logging.getLogger("rdf_examples")

_KINDS = ("term", "class", "property", "rule")
# Sphinx's search priorities. The first ranks a match above one in a page's text, and below one in a title.
_SEARCHED, _NOT_SEARCHED = 1, -1


class Target(NamedTuple):
    kind: str
    # Search lists the first name. A link may use any of them.
    names: tuple[str, ...]
    page: str
    anchor: str


def _terms(overview: Overview) -> Iterator[Target]:
    """Yield the terms. As with the role `rdf`, an entry in a vocabulary comes before one in the term index."""
    printed = overview.vocabularies.terms
    for iri, term in printed.items():
        yield Target("term", (term.name, overview.terms.get(iri, iri), iri), term.page, term.anchor)
    for iri, name in overview.terms.items():
        if overview.term_page and iri not in printed:
            yield Target("term", (name, iri), overview.term_page, term_anchor(name))


def _classes_and_properties(overview: Overview) -> Iterator[Target]:
    prefixes = overview.criteria.shapes.prefixes
    for section in dict.fromkeys(section for _, section in overview.tables):
        name = section.anchor.removeprefix("class-")
        aliases = (usual_name(section.iri, prefixes), section.iri) if section.iri else ()
        yield Target("class", (name, *aliases), overview.profile_pages[section.anchor], section.anchor)
        for row in section.rows:
            if row.path.operator == ">":
                row_name = f"{name}.{usual_name(row.path.predicate, prefixes).strip('<>')}"
                yield Target("property", (row_name,), overview.profile_pages[row.anchor], row.anchor)


def _rules(overview: Overview) -> Iterator[Target]:
    # A table may have rules that no list has.
    rules = {rule.id: rule for _, section in overview.tables for rule in section.rules}
    rules |= overview.criteria.rulebook.rules
    for id, page in overview.rule_pages.items():
        shown = rules[id].shown
        yield Target("rule", (shown, id), page, rule_anchor(shown))


class ObjectRole(XRefRole):
    def run(self) -> tuple[list[nodes.Node], list[nodes.system_message]]:
        store.page_of(self.env).has_references = True
        return super().run()


class RdfDomain(Domain):
    """Its objects depend on every page's examples, so each build works them out anew, and none is stored."""

    name = "rdf"
    label = "RDF"
    object_types: ClassVar[dict[str, ObjType]] = {kind: ObjType(kind, kind) for kind in _KINDS}
    roles: ClassVar[dict[str, RoleFunction | XRefRole]] = {kind: ObjectRole(warn_dangling=True) for kind in _KINDS}

    def __init__(self, env: BuildEnvironment) -> None:
        super().__init__(env)
        self._overview: Overview | None = None
        self._targets: dict[tuple[str, str], Target] = {}

    def fill(self, overview: Overview) -> str:
        """Take the objects that this build shows, and return a digest of them."""
        self._overview, self._targets = overview, {}
        for target in (*_terms(overview), *_classes_and_properties(overview), *_rules(overview)):
            for name in target.names:
                self._targets.setdefault((target.kind, name.strip("<>")), target)
        return sha256(repr(self._targets).encode()).hexdigest()

    def get_objects(self) -> Iterator[tuple[str, str, str, str, str, int]]:
        for (kind, name), target in self._targets.items():
            priority = _SEARCHED if name == target.names[0].strip("<>") else _NOT_SEARCHED
            yield name, name, kind, target.page, target.anchor, priority

    def get_type_name(self, type: ObjType, primary: bool = False) -> str:
        if not self._overview:
            return type.lname
        gettext = self._overview.site.labels.gettext
        names = {
            "term": gettext("term"),
            "class": gettext("class"),
            "property": gettext("property"),
            "rule": gettext("rule"),
        }
        return names[type.lname]

    def resolve_xref(
        self,
        env: BuildEnvironment,
        fromdocname: str,
        builder: Builder,
        typ: str,
        target: str,
        node: pending_xref,
        contnode: nodes.Element,
    ) -> nodes.reference | None:
        found = self._targets.get((typ, target.strip("<>")))
        if not found or not self._overview:
            return None
        return PageLinks(builder, self._overview, fromdocname).reference(found.page, found.anchor, contnode)

    def resolve_any_xref(self, *reference: object, **named: object) -> list[tuple[str, nodes.reference]]:
        """Match nothing, so that a site's `any` roles and Markdown links do not become ambiguous."""
        return []

    def merge_domaindata(self, docnames: object, otherdata: object) -> None:
        """Do nothing, since reading stores nothing here. Sphinx requires the method for a parallel build."""


def fill_domain(env: BuildEnvironment, overview: Overview) -> str:
    """Give the domain its objects, and return a digest of them."""
    domain = env.get_domain(RdfDomain.name)
    return domain.fill(overview) if isinstance(domain, RdfDomain) else ""


def _add_domain(app: Sphinx, config: Config) -> None:
    """Add the domain once all extensions are set up, since one of them may have taken its name."""
    if app.registry.has_domain(RdfDomain.name):
        logger.info("RDF: another extension has the domain 'rdf', so terms, classes and rules are not added to it")
    else:
        app.add_domain(RdfDomain)


def install(app: Sphinx) -> None:
    app.connect("config-inited", _add_domain)
