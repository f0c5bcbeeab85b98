"""The prefixes that a text in the editor can use, and the declaration that each would need."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from functools import cached_property

from ..analysis.criteria import Criteria
from ..findings import Edit
from ..formats.turtle import Document, parse
from ..formats.turtle.prefix_use import prefix_use
from ..formats.turtle.undeclared import declaring_edit
from ..project.site_prefixes import may_borrow
from ..rdf.well_known import WELL_KNOWN, prefixed
from ..sources.example import Content


class Scope:
    """`content` lacks the name that is being typed. `around` has the prefixes of the pages around it."""

    def __init__(
        self, content: Content, offset: int, around: Mapping[str, Collection[str]], criteria: Criteria
    ) -> None:
        settings, use = criteria.settings, prefix_use(content.text)
        self._head, self._base = content.text[:offset], settings.base
        own = {prefix: token.text[1:-1] for prefix, token in use.declared}
        lent = {prefix: iri for prefix, meanings in around.items() if len(meanings) == 1 for iri in meanings}
        self._given = {**settings.prefixes, **parse(content.preamble, settings.base).prefixes, **own}
        # One declaration would cut a block off from all the prefixes that it takes from its page.
        self._is_leaning = may_borrow(content, use, settings) and any(p not in self._given for p, _ in use.undeclared)
        of_site = {} if self._is_leaning else {**criteria.catalogue.prefixes, **criteria.shapes.prefixes}
        known = {**WELL_KNOWN, **{prefix: iri for prefix, iri in of_site.items() if prefix}, **lent}
        used = {prefix: known[prefix] for prefix, _ in use.undeclared if prefix in known}
        self.in_use = {**used, **self._given}
        self.prefixes = self.in_use | {prefix: iri for prefix, iri in known.items() if prefix not in self.in_use}

    def iri(self, name: str) -> str:
        if name.startswith("<"):
            return name[1:-1]
        prefix, _, local = name.partition(":")
        return self.prefixes[prefix] + local if prefix in self.prefixes else name

    def name(self, iri: str) -> str | None:
        parts = prefixed(iri, self.in_use) or prefixed(iri, self.prefixes)
        return ":".join(parts) if parts else None

    def declaration(self, prefix: str) -> Edit | None:
        if prefix in self._given or prefix not in self.prefixes or self._is_leaning:
            return None
        return declaring_edit(self._document, prefix, self.prefixes[prefix])

    @cached_property
    def _document(self) -> Document:
        return parse(self._head, self._base)
