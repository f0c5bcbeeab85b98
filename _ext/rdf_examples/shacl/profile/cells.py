"""Put a row's values into the few words of a table. These and its bounds cover all that its shapes ask."""

from __future__ import annotations

import re
from collections.abc import Container, Iterator

from ...findings import Severity, printable
from ...rdf.iris import SH
from ...rdf.triples import Literal, Term
from ..author_text import PLACEHOLDER, in_language, messages_of
from ..phrases import PLAIN, Grammar, Joint, Name, Phrase, all_of, joined, one_of, quoted, say
from ..shape import CUSTOM, NODE_KINDS, Shape
from ..wording import MENTION, NOT_RUN, Phrasing, qualified_count
from .reading import Profile
from .sections import ProfileSection, PropertyRow, shown_items

_KINDS = {"IRI": "IRI", "BlankNode": "blank node", "Literal": "literal"}
_IMPLIED_KINDS = {"class": SH + "BlankNodeOrIRI", "datatype": SH + "Literal"}
_FEW_CHOICES = 4
_POSITIVE_INTEGER = ("^[1-9][0-9]*$", r"^[1-9]\d*$")
_STEM = r"(?:[^\\.^$|?*+()\[\]{}]|\\\W)++"


def _stems(pattern: str) -> list[str]:
    """Return the possible prefixes, if the pattern asks only that a value starts with one of them."""
    found = re.fullmatch(rf"\^(?:({_STEM})|\(({_STEM}(?:\|{_STEM})*)\))", pattern)
    return [re.sub(r"\\(.)", r"\1", stem) for stem in re.findall(_STEM, found[1] or found[2])] if found else []


def _is_a_name(phrase: Phrase) -> bool:
    is_one_word = not phrase.parts and len(phrase.words) == 1 and isinstance(phrase.words[0], Name)
    return is_one_word and phrase.grammar == PLAIN


def link_to(section: ProfileSection) -> Phrase:
    grammar = Grammar.SUBCLAUSE if section.title_has_subclause else PLAIN
    return say("{}", Name(section.title, section.iri, section.anchor), grammar=grammar)


class Cells(Phrasing):
    def __init__(self, profile: Profile, printed: Container[str]) -> None:
        """Take the anchors of the sections that the site prints. What any other section asks is spelt out."""
        super().__init__(profile.wording.shapes, profile.wording.name, profile.wording.language)
        self._profile, self._printed = profile, printed

    def value(self, row: PropertyRow) -> list[Phrase]:
        """Return what a row's values must be, and then what they should be."""
        required = row.stated_plainly
        advised = [shape for shape in row.shapes if shape not in required]
        found = [self._of_each_value(required)]
        found += [phrase for shape in required for phrase in self._of_all_values(shape, row)]
        if not (quality := self._of_each_value(advised)).is_empty:
            found.append(say("should be").then(quality))
        found += [phrase for shape in advised for phrase in self._of_all_values(shape, row)]
        found += [self._further_rule(shape) for shape in row.shapes if shape.is_partial]
        found += [quoted(printable(" ".join(f"{heading}: {text}".split()))) for heading, text in row.unread]
        return [phrase for phrase in dict.fromkeys(found) if not phrase.is_empty]

    def _of_each_value(self, shapes: list[Shape]) -> Phrase:
        """Return what each value must be. Its node kind is left out if it is implied, and otherwise follows a class."""
        # What a value is comes before what it is not.
        shapes = sorted(shapes, key=lambda shape: bool(shape.value("not")))
        stated = [(shape, entry) for shape in shapes for entry in shape.constraints]
        implied = {_IMPLIED_KINDS[name] for _, (name, _) in stated if name in _IMPLIED_KINDS}
        if any(name == "or" and self._is_choice_of_classes(shape, value) for shape, (name, value) in stated):
            implied.add(_IMPLIED_KINDS["class"])
        kinds = all_of(
            self.plain_quality(shape, name, value)
            for shape, (name, value) in stated
            if name == "nodeKind" and value not in implied
        )
        rest = all_of(
            self.quality(shape, [entry for entry in shape.constraints if entry[0] != "nodeKind"]) for shape in shapes
        )
        return say("{} ({})", rest, kinds) if _is_a_name(rest) and kinds.words else all_of([kinds, rest])

    def _is_choice_of_classes(self, shape: Shape, head: Term) -> bool:
        return all(self.shapes[item].value("class") for item in self.members(shape, "or", head))

    def members(self, shape: Shape, constraint: str, head: Term) -> list[Term]:
        return shown_items(shape, constraint, head, self.shapes)

    def _further_rule(self, shape: Shape) -> Phrase:
        """Describe a rule that could not be run, in its author's words if there are any."""
        message = in_language(messages_of(shape.graph, shape.node), self.language)
        return say("{}: {}", NOT_RUN, quoted(PLACEHOLDER.sub("\u2026", message))) if message else NOT_RUN

    def choice(self, joint: Joint, members: list[Phrase]) -> Phrase:
        # A reader takes it for granted that a value may be described elsewhere.
        described = [member for member in members if member != MENTION]
        members = list(dict.fromkeys(described)) if described and joint == Joint.ANY else members
        if joint == Joint.ANY and 1 < len(members) <= _FEW_CHOICES and all(map(_is_a_name, members)):
            return say(", ".join(["{}"] * (len(members) - 1)) + " or {}", *members, grammar=Grammar.OR)
        return joined(joint, members)

    def _of_all_values(self, shape: Shape, row: PropertyRow) -> Iterator[Phrase]:
        demands: list[Phrase] = []
        for name, value in shape.constraints:
            if name == "hasValue":
                demands.append(say("{}" if row.bounds.most == 1 else "{} as one of the values", self.term(value)))
            elif name == "uniqueLang":
                demands.append(say("at most one in each language"))
            elif name in ("sparql", CUSTOM):
                demands.append(say("values that").then(self.query(shape, name, value)))
        if count := qualified_count(shape.constraints):
            kind = self.qualified(shape, (shape,))
            is_a_noun = bool(kind.words) and isinstance(kind.words[0], Name) and count.endswith("one")
            demands.append(say("{}" if is_a_noun else "{} that is", count, grammar=Grammar.SUBCLAUSE).then(kind))
        yield from demands if shape.severity == Severity.ERROR else map(say("preferably").then, demands)
        # A qualified shape that any number of values may fit checks nothing.
        if not count and any(name == "qualifiedMinCount" for name, _ in shape.constraints):
            yield say("such as").then(self.qualified(shape, (shape,)))

    def plain_quality(self, shape: Shape, constraint: str, parameter: Term) -> Phrase:
        if constraint == "class" and (section := self._profile.by_target.get(("targetClass", parameter))):
            return link_to(section)
        if constraint in ("class", "datatype"):
            return quoted(self.term(parameter))
        if constraint == "nodeKind":
            return one_of([_KINDS[kind] for kind in _KINDS if kind in NODE_KINDS[str(parameter)]])
        if constraint == "pattern" and not shape.value("flags"):
            if isinstance(parameter, Literal) and parameter.text in _POSITIVE_INTEGER:
                return say("positive integer")
            stems = _stems(parameter.text) if isinstance(parameter, Literal) else []
            starts = (say("starting with {}", Name(printable(stem))) for stem in stems)
            return joined(Joint.ANY, starts) if stems else say("matching {}", self.term(parameter))
        return super().plain_quality(shape, constraint, parameter)

    def reference(self, shape: Shape) -> Phrase | None:
        sections = self._profile.by_shape.get(shape, [])
        has_own_section = len(sections) == 1 and sections[0].anchor in self._printed and not shape.path
        return link_to(sections[0]) if has_own_section else super().reference(shape)
