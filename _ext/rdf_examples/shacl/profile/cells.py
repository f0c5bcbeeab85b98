"""Put a row's values into the few words of a table. All that its shapes ask is here, or in its bounds."""

from __future__ import annotations

import re
from collections.abc import Container, Iterator

from ...findings import Severity, printable
from ...rdf.triples import Literal, Term
from ..phrases import Joint, Name, Phrase, all_of, joined, say
from ..rules import severity_of
from ..shape import CUSTOM, NODE_KINDS, Shape
from ..wording import Wording, count_of
from .reading import Profile
from .sections import Row, Section

_KINDS = {"IRI": "IRI", "BlankNode": "blank node", "Literal": "literal"}
# For a qualified shape that any number of values may fit. It checks nothing.
_USUALLY = "usually"
_PLAIN = r"(?:[^\\.^$|?*+()\[\]{}]|\\\W)++"


def _stems(pattern: str) -> list[str]:
    """If the pattern asks no more than that a value starts with one of some texts, those texts."""
    found = re.fullmatch(rf"\^(?:({_PLAIN})|\(({_PLAIN}(?:\|{_PLAIN})*)\))", pattern)
    return [re.sub(r"\\(.)", r"\1", stem) for stem in re.findall(_PLAIN, found[1] or found[2])] if found else []


def link_to(section: Section) -> Phrase:
    return Phrase((Name(section.title, section.iri, section.anchor),))


class Cells(Wording):
    def __init__(self, profile: Profile, printed: Container[str]) -> None:
        """`printed` has the anchors of the sections that the site has. What any other asks is spelt out."""
        super().__init__(profile.wording.shapes, profile.wording.name, profile.wording.language)
        self._profile, self._printed = profile, printed

    def value(self, row: Row) -> list[Phrase]:
        """What is required comes first, and then what is advised."""
        required = [shape for shape in row.shapes if severity_of(shape) == Severity.ERROR]
        advised = [shape for shape in row.shapes if shape not in required]
        found = [all_of(self.quality(shape, shape.constraints) for shape in required)]
        found += [phrase for shape in required for phrase in self._of_all_values(shape, row)]
        if not (quality := all_of(self.quality(shape, shape.constraints) for shape in advised)).is_empty:
            found.append(say("should be").then(quality))
        others = (phrase for shape in advised for phrase in self._of_all_values(shape, row))
        found += [phrase if phrase.words[0] == _USUALLY else say("should have").then(phrase) for phrase in others]
        if any(shape.is_partial for shape in row.shapes):
            found.append(say("held to a constraint that is not run"))
        return [phrase for phrase in dict.fromkeys(found) if not phrase.is_empty]

    def _of_all_values(self, shape: Shape, row: Row) -> Iterator[Phrase]:
        for name, value in shape.constraints:
            if name == "hasValue":
                yield say("{}" if row.bounds.most == 1 else "{} among its values", self.term(value))
            elif name == "uniqueLang":
                yield say("at most one in each language")
            elif name in ("sparql", CUSTOM):
                yield say("values that").then(self.query(shape, name, value))
        if count := count_of(shape.constraints, "qualifiedMinCount", "qualifiedMaxCount"):
            yield say("{} that is", count).then(self.qualified(shape, (shape,)))
        elif any(name == "qualifiedMinCount" for name, _ in shape.constraints):
            yield say(_USUALLY).then(self.qualified(shape, (shape,)))

    def plain_quality(self, shape: Shape, constraint: str, parameter: Term) -> Phrase:
        if constraint == "class" and (section := self._profile.by_target.get(("targetClass", parameter))):
            return link_to(section)
        if constraint in ("class", "datatype"):
            return Phrase((self.term(parameter),))
        if constraint == "nodeKind":
            return say(" or ".join(_KINDS[kind] for kind in _KINDS if kind in NODE_KINDS[str(parameter)]))
        if constraint == "pattern" and not shape.value("flags"):
            stems = _stems(parameter.text) if isinstance(parameter, Literal) else []
            starts = (say("starting with {}", Name(printable(stem))) for stem in stems)
            return joined(Joint.ANY, starts) if stems else say("matching {}", self.term(parameter))
        return super().plain_quality(shape, constraint, parameter)

    def reference(self, shape: Shape) -> Phrase | None:
        sections = [item for item in self._profile.by_shape.get(shape, ()) if item.anchor in self._printed]
        return (
            link_to(sections[0])
            if len(self._profile.by_shape.get(shape, ())) == len(sections) == 1 and not shape.path
            else super().reference(shape)
        )
