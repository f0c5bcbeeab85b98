"""What a shape asks, as a tree of words. A page prints it as nested lists, and a finding as one sentence."""

from __future__ import annotations

from collections.abc import Iterable
from enum import Enum
from typing import NamedTuple

_MOST_IN_BRIEF = 12


class Name(NamedTuple):
    """Words that are code. A page links those that have an IRI, or that stand for a section of a profile."""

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


class Phrase(NamedTuple):
    """Its words lead into its parts. Either may be empty."""

    words: Words = ()
    parts: tuple[Phrase, ...] = ()
    joint: Joint = Joint.ALL

    def then(self, rest: Phrase) -> Phrase:
        return rest._replace(words=(*self.words, " ", *rest.words) if rest.words else self.words)

    @property
    def is_empty(self) -> bool:
        return not self.words and not self.parts

    @property
    def lead(self) -> str:
        return "".join(word if isinstance(word, str) else word.text for word in self.words)

    def sentence(self, *, brief: bool = False) -> str:
        """Brackets show how far each part reaches. If `brief`, a long list is cut short, and a query is left out."""
        parts = () if brief and self.joint == Joint.QUERY else self.parts
        texts = [part.sentence(brief=brief) for part in parts]
        if self.joint == Joint.LIST and brief and len(texts) > _MOST_IN_BRIEF:
            texts[_MOST_IN_BRIEF - 1 :] = [f"and {len(texts) - _MOST_IN_BRIEF + 1:,} more"]
        elif self.joint != Joint.LIST and len(parts) > 1:
            is_last = [False] * (len(parts) - 1) + [True]
            texts = [
                f"({text})" if part.parts or " or " in text or (_runs_on(text) and not last) else text
                for part, text, last in zip(parts, texts, is_last, strict=True)
            ]
        joined = (Joint.ANY if self.joint == Joint.ONE else self.joint).value.join(texts)
        if self.joint in (Joint.ANY, Joint.ONE):
            joined = f"either {joined}" + " (but only one of these)" * (self.joint == Joint.ONE)
        elif self.joint == Joint.NOT:
            joined = f"not ({joined})"
        return " ".join(filter(None, [self.lead, joined]))


def _runs_on(text: str) -> bool:
    """Whether an "and" after it could be read as a part of it."""
    return text.startswith("not ") or any(mark in text for mark in (", ", "resource with ", " that is ", " only what "))


def say(template: str, *values: str | Name | Phrase) -> Phrase:
    """Each {} takes a value. A phrase among them has no parts."""
    words: list[str | Name] = []
    for text, value in zip(template.split("{}"), [*values, ""], strict=True):
        words += [text, *(value.words if isinstance(value, Phrase) else [value])]
    return Phrase(tuple(filter(None, words)))


def all_of(phrases: Iterable[Phrase]) -> Phrase:
    parts: list[Phrase] = []
    for phrase in phrases:
        parts += phrase.parts if not phrase.words and phrase.joint == Joint.ALL else [phrase]
    return joined(Joint.ALL, parts)


def joined(joint: Joint, phrases: Iterable[Phrase]) -> Phrase:
    parts = tuple(phrases if joint == Joint.ONE else dict.fromkeys(phrases))
    return parts[0] if len(parts) == 1 else Phrase((), parts, joint if parts else Joint.ALL)


def negated(phrase: Phrase) -> Phrase:
    is_plain = not phrase.parts and " or " not in phrase.lead and ", " not in phrase.lead
    return say("not {}", phrase) if is_plain else Phrase((), (phrase,), Joint.NOT)


def listing(lead: str, names: Iterable[Name]) -> Phrase:
    return Phrase((lead,), tuple(Phrase((name,)) for name in names), Joint.LIST)
