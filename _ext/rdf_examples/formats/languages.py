"""The languages in which a block of a page can be an example. Every page reader consults `LANGUAGES`."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import NamedTuple

from ..sources.page import PrefixUse
from .jsonld import recognise as jsonld
from .turtle.prefix_use import prefix_use
from .turtle.recognise import looks_like_turtle, other_than_statements

_PLAIN_LABELS = ("", "default", "none", "text", "txt", "plain", "plaintext", "rdf")
_JSON_LABEL = re.compile(r"[{.]*(json[\w-]*)")


class Language(NamedTuple):
    name: str
    # In lower case. A block with one of these is an example whatever the settings.
    labels: tuple[str, ...]
    # Of a file that is included with no label.
    suffix: str
    # Tells whether the text of a block with no label, or one such as "text", is in this language.
    recognises: Callable[[str], bool]
    # Returns what a labelled block holds instead of statements, or None if it is an example.
    other_than_statements: Callable[[str], str | None]
    prefix_use: Callable[[str], PrefixUse]
    # A pattern that is found in the lower-cased source of any page with an unlabelled block in this language.
    signs: str = ""
    # A block with one of these labels counts as unlabelled: if its text is recognised, or whatever its text.
    superset_labels: tuple[str, ...] = ()
    subset_labels: tuple[str, ...] = ()


TURTLE_LABELS = ("turtle", "ttl")
TURTLE = Language(
    "turtle",
    TURTLE_LABELS,
    ".ttl",
    looks_like_turtle,
    other_than_statements,
    prefix_use,
    # The name of N-Triples, a declaration, or a line that starts with a name or an IRI.
    signs=r"triples|(?<![a-z])nt(?![a-z])"
    r"|^[ \t>|\[]*+(?:@?prefix\s|a\s+[\w.-]*:|[\w.-]*:(?!//)[\w{][^\s:`]*+\s|<[^\s<>]*>\s|[{?]\w|\]\s)",
    superset_labels=("n3", "trig"),
    subset_labels=("nt", "ntriples"),
)
# It is checked only on request, so all its labels go through `recognised`.
JSONLD = Language(
    "jsonld",
    (),
    ".jsonld",
    jsonld.looks_like_jsonld,
    jsonld.other_than_data,
    jsonld.prefix_use,
    signs=r'json-?ld|ld\+json|"@context"',
    superset_labels=("json", "jsonc"),
    subset_labels=("jsonld", "json-ld", "ld+json", "application/ld+json"),
)
LANGUAGES = [JSONLD, TURTLE]


def label_pattern() -> str:
    """Return a regular expression that matches any label of any language."""
    return "|".join(re.escape(label) for language in LANGUAGES for label in language.labels)


def labelled(*labels: str) -> Language | None:
    """Return the language that one of the labels names."""
    return next((language for language in LANGUAGES for label in labels if label.lower() in language.labels), None)


def of_file(name: str) -> Language | None:
    return next((language for language in LANGUAGES if language.labels and name.endswith(language.suffix)), None)


def recognised(label: str, text: str) -> Language | None:
    """Return the language that a block seems to be in, although its label does not name it."""
    # A fence may have options straight after its label, as in json{4}.
    label = json_label[1] if (json_label := _JSON_LABEL.match(label.lower())) else label.lower()
    for language in LANGUAGES:
        is_possible = label in _PLAIN_LABELS or label in language.superset_labels
        if label in language.subset_labels or (is_possible and language.recognises(text)):
            return language
    return None
