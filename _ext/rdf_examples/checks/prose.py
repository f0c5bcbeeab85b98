"""Check a term that is named in prose, where there are no declarations."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from ..findings import Code, Fault, Message, clip
from ..formats.turtle import Role, Use
from ..formats.turtle.tokens import Token, scan
from ..rdf.well_known import WELL_KNOWN
from ..vocabularies import Catalogue
from .prefixes import likely_prefix
from .terms import TermCheck


class Prose:
    """Resolves and checks the terms in one page's prose."""

    def __init__(
        self, catalogue: Catalogue, on_page: Mapping[str, str], in_shapes: Mapping[str, str], given: Mapping[str, str]
    ) -> None:
        self.catalogue = catalogue

        def known(prefixes: Mapping[str, str]) -> dict[str, str]:
            return {prefix: iri for prefix, iri in prefixes.items() if iri in catalogue.namespaces}

        # Later ones win. A counter-example's wrong namespace must not displace the right one.
        in_files = {**in_shapes, **catalogue.prefixes}
        self.prefixes = {**WELL_KNOWN, **on_page, **known(WELL_KNOWN), **in_files, **known(on_page), **given}

    def iri(self, name: str) -> str | None:
        match list(scan(name)):
            case [Token("iri", text)]:
                return text[1:-1]
            case [Token("url", text)]:
                return text
            case [Token("name", text)] if (prefix := text.partition(":")[0]) in self.prefixes:
                return self.prefixes[prefix] + text.partition(":")[2].replace("\\", "")
        return None

    def faults(self, name: str) -> Iterator[Fault]:
        prefix = name.partition(":")[0]
        if iri := self.iri(name):
            use = Use(Token("iri" if name.startswith("<") else "name", name, 0), iri, Role.PROSE, None)
            if fault := TermCheck(self.catalogue, self.prefixes).fault(use, iri):
                yield fault
        elif [token.kind for token in scan(name)] == ["name"]:
            meant = likely_prefix(prefix, [name.partition(":")[2]], self.prefixes, self.catalogue)
            hint = f"did you mean {meant}:?" if meant else "declare it in an example on this page, or in rdf_prefixes"
            message = Message("the prefix {prefix}: is not known", prefix=clip(prefix))
            yield Fault(Code.UNDECLARED_PREFIX, message, 0, len(prefix) + 1, hint)
        else:
            message = Message("{name} is not a prefixed name or an IRI", name=clip(name))
            yield Fault(Code.SYNTAX, message, 0, len(name), "write ore:Proxy")
