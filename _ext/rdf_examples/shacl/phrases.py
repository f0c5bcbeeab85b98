"""What a shape asks, as a tree of words. A page prints it as nested lists, and a finding as one sentence."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from enum import Enum, Flag, auto
from typing import NamedTuple

_MOST_IN_BRIEF = 12


class Name(NamedTuple):
    """Words that are shown as code. A page links a name that has an IRI or a section of a profile."""

    text: str
    iri: str | None = None
    # The anchor of that section.
    section: str | None = None


Words = tuple[str | Name, ...]


class Joint(Enum):
    ALL = " and "
    ANY = " or "
    # Exactly one.
    ONE = " or else "
    # Of plain terms, such as the values that are allowed.
    LIST = ", "
    # These have one part: what is denied, or a query's text.
    NOT = "not"
    QUERY = "query"


class Grammar(Flag):
    """What a phrase's words contain, as far as that decides where brackets and lists go."""

    OR = auto()
    COMMA = auto()
    # Such as "that is ...", to which a following "and" could seem to belong.
    SUBCLAUSE = auto()
    STARTS_WITH_NOT = auto()
    ENDS_IN_WITH = auto()


PLAIN = Grammar(0)


class Phrase(NamedTuple):
    """Words that lead into a list of parts. Either may be empty."""

    words: Words = ()
    parts: tuple[Phrase, ...] = ()
    joint: Joint = Joint.ALL
    grammar: Grammar = PLAIN
    # If it states only how many values a property has: the least, the most, and the property.
    bare_count: tuple[int, int | None, Phrase] | None = None

    def then(self, rest: Phrase) -> Phrase:
        if not rest.words:
            return self._replace(parts=rest.parts, joint=rest.joint)
        grammar = (self.grammar & ~Grammar.ENDS_IN_WITH) | (rest.grammar & ~Grammar.STARTS_WITH_NOT)
        return Phrase((*self.words, " ", *rest.words), rest.parts, rest.joint, grammar)

    def needs_brackets(self, *, is_last: bool) -> bool:
        """Tell whether, as a part of a sentence, it would be unclear where this phrase ends."""
        return bool(self.parts or self.grammar & (Grammar.OR if is_last else ~PLAIN))

    @property
    def is_empty(self) -> bool:
        return not self.words and not self.parts

    @property
    def lead(self) -> str:
        return "".join(word if isinstance(word, str) else word.text for word in self.words)

    def sentence(self, *, brief: bool = False) -> str:
        """Return the phrase as one line, with brackets for scope. If `brief`, cut long lists and omit queries."""
        parts = () if brief and self.joint == Joint.QUERY else self.parts
        texts = [part.sentence(brief=brief) for part in parts]
        if self.joint == Joint.LIST and brief and len(texts) > _MOST_IN_BRIEF:
            texts[_MOST_IN_BRIEF - 1 :] = [f"and {len(texts) - _MOST_IN_BRIEF + 1:,} more"]
        elif self.joint != Joint.LIST and len(parts) > 1:
            for index, part in enumerate(parts):
                if part.needs_brackets(is_last=index == len(parts) - 1):
                    texts[index] = f"({texts[index]})"
        joined = (Joint.ANY if self.joint == Joint.ONE else self.joint).value.join(texts)
        if self.joint in (Joint.ANY, Joint.ONE):
            joined = f"either {joined}" if self.joint == Joint.ANY else f"either {joined} (but only one of these)"
        elif self.joint == Joint.NOT:
            joined = f"not ({joined})"
        return " ".join(filter(None, [self.lead, joined]))


def say(template: str, *values: str | Name | Phrase, grammar: Grammar = PLAIN) -> Phrase:
    """Fill each {} of a template with a value. `grammar` describes the template. No value may have parts."""
    words: list[str | Name] = []
    for text, value in zip(template.split("{}"), [*values, ""], strict=True):
        inner = quoted(value) if isinstance(value, Name) else Phrase((value,)) if isinstance(value, str) else value
        words += [text, *inner.words]
        grammar |= inner.grammar
    return Phrase(tuple(filter(None, words)), grammar=grammar)


def quoted(word: str | Name) -> Phrase:
    """Return an author's own text as a phrase. Only here is the grammar read from the words."""
    text = word if isinstance(word, str) else word.text
    grammar = (Grammar.OR if " or " in text else PLAIN) | (Grammar.COMMA if ", " in text else PLAIN)
    return Phrase((word,), grammar=grammar)


def one_of(texts: Collection[str]) -> Phrase:
    return Phrase((" or ".join(texts),), grammar=Grammar.OR if len(texts) > 1 else PLAIN)


def all_of(phrases: Iterable[Phrase]) -> Phrase:
    parts: list[Phrase] = []
    for phrase in phrases:
        parts += phrase.parts if not phrase.words and phrase.joint == Joint.ALL else [phrase]
    return joined(Joint.ALL, parts)


def joined(joint: Joint, phrases: Iterable[Phrase]) -> Phrase:
    parts = tuple(phrases if joint == Joint.ONE else dict.fromkeys(phrases))
    return parts[0] if len(parts) == 1 else Phrase((), parts, joint if parts else Joint.ALL)


def negated(phrase: Phrase) -> Phrase:
    is_plain = not phrase.parts and not phrase.grammar & (Grammar.OR | Grammar.COMMA)
    return say("not {}", phrase, grammar=Grammar.STARTS_WITH_NOT) if is_plain else Phrase((), (phrase,), Joint.NOT)


def listing(lead: str, names: Iterable[Name]) -> Phrase:
    return Phrase((lead,), tuple(Phrase((name,)) for name in names), Joint.LIST)
