"""Turtle and JSON as lines of HTML, in Pygments' classes so that each theme's colours apply.

Pygments itself cannot say which resource a token names, and its Turtle lexer rejects valid Turtle.
"""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Collection, Iterable, Mapping
from html import escape, unescape

from ..findings import Fault
from ..formats.turtle import Document, Role, Use
from ..formats.turtle.sketch_words import scan_sketch
from ..formats.turtle.tokens import Token, scan
from ..rdf.iris import is_web_address

_CLASSES = {
    **dict.fromkeys(("comment", "ellipsis", "gap", "slot", "prose"), "c1"),
    **dict.fromkeys(("template", "path", "iri", "name", "blank"), "n"),
    **dict.fromkeys(("tag", "word"), "k"),
    "string": "s",
    "number": "m",
}
_ROLE_CLASSES = {Role.PREDICATE: "nt", Role.CLASS: "nc", Role.DATATYPE: "nc"}
# A name that has no fault, as `turtle_lines` writes it: its class, its attributes other than a link's, and its text.
_NAME_HTML = re.compile(r'<(?:a|span) class="(n[tc]?)"(?: href="[^"]*")?(?: tabindex="-1")?([^>]*)>([^<]*)</\w+>')
_JSON_TOKEN = re.compile(r'("(?:[^"\\\n]|\\.)*")([ \t]*:|)|\b(true|false|null)\b|-?[0-9][0-9.eE+-]*')


def token_class(token: Token) -> str:
    return "nn" if token.kind == "name" and token.text.endswith(":") else _CLASSES.get(token.kind, "")


def resource_numbers(document: Document) -> dict[str, int]:
    """Return a number for each resource, by which the views of one example point at each other."""
    found = [use.iri for use in document.uses if use.role in (Role.SUBJECT, Role.OBJECT)]
    return {name: number for number, name in enumerate(dict.fromkeys([*found, *document.graph.resources()]))}


def turtle_lines(document: Document, numbers: Mapping[str, int], faults: Collection[Fault]) -> tuple[str, ...]:
    text = document.text
    uses = {use.token.start: use for use in document.uses}
    subjects = {statement.subject_token.start: statement.subject for statement in reversed(document.statements)}
    tokens = list(scan_sketch(text) if document.is_sketch else scan(text))
    marked = _marked_tokens(tokens, faults)
    linked: set[str] = set()
    pieces, at = [], 0
    for token in tokens:
        use = uses.get(token.start)
        classes = _ROLE_CLASSES[use.role] if use and use.role in _ROLE_CLASSES else token_class(token)
        tag, attributes = "span", ""
        resource = use.iri if use else subjects.get(token.start)
        if token.start in marked:
            classes = f"{classes} rdf-fault".lstrip()
        elif use and _has_definition(use):
            # One tab stop for each term is enough.
            tag, attributes = "a", f' href="{escape(use.iri)}"' + (' tabindex="-1"' if use.iri in linked else "")
            linked.add(use.iri)
        if resource and resource in numbers:
            attributes += f' data-rdf="{numbers[resource]}"' + (" data-rdf-subject" if token.start in subjects else "")
        html = escape(token.text, quote=False)
        if classes or attributes:
            opening = f"<{tag}" + (f' class="{classes}"' if classes else "") + f"{attributes}>"
            html = opening + html.replace("\n", f"</{tag}>\n{opening}") + f"</{tag}>"
        pieces += [text[at : token.start], html]
        at = token.end
    return _lines([*pieces, text[at:]])


def iris_by_name(document: Document) -> dict[str, str]:
    """Return the IRI of each name, except for a name whose prefix or base changes its meaning within the text."""
    found = {use.token.text: use.iri for use in document.uses}
    ambiguous = {use.token.text for use in document.uses if found[use.token.text] != use.iri}
    return {name: iri for name, iri in found.items() if name not in ambiguous}


def with_links(lines: Iterable[str], addresses: Mapping[str, str]) -> tuple[str, ...]:
    """Link names in highlighted Turtle to these addresses, which depend on the page and so cannot be cached."""
    linked: set[str] = set()

    def link(match: re.Match[str]) -> str:
        classes, attributes, html = match.groups()
        if (name := unescape(html)) not in addresses:
            return match[0]
        tab_stop = ' tabindex="-1"' if name in linked else ""
        linked.add(name)
        return f'<a class="{classes}" href="{escape(addresses[name])}"{tab_stop}{attributes}>{html}</a>'

    return tuple(_NAME_HTML.sub(link, line) for line in lines)


def json_lines(text: str, numbers: Mapping[str, int], faults: Collection[Fault] = ()) -> tuple[str, ...]:
    """Highlight JSON. `numbers` is keyed by the names that the JSON gives to resources."""
    matches = list(_JSON_TOKEN.finditer(text))
    marked = _marked_tokens([Token("", match[0], match.start()) for match in matches], faults) if faults else set()
    pieces, at = [], 0
    for match in matches:
        string, colon, constant = match.groups()
        lexeme = string or match[0]
        kind = ("k" if string[1] == "@" else "nt") if colon else "s2" if string else "kc" if constant else "m"
        number = numbers.get(string[1:-1]) if string and not colon else None
        attribute = "" if number is None else f' data-rdf="{number}"'
        kind += " rdf-fault" if match.start() in marked else ""
        pieces += [escape(text[at : match.start()], quote=False)]
        pieces += [f'<span class="{kind}"{attribute}>{escape(lexeme, quote=False)}</span>']
        at = match.start() + len(lexeme)
    return _lines([*pieces, escape(text[at:], quote=False)])


def _has_definition(use: Use) -> bool:
    return use.role in _ROLE_CLASSES and is_web_address(use.iri)


def _marked_tokens(tokens: list[Token], faults: Iterable[Fault]) -> set[int]:
    """Return the start of the token that each fault begins in, or of the token before something that is missing."""
    starts = [token.start for token in tokens]
    indexes = (bisect_left(starts, fault.start + (fault.end > fault.start)) - 1 for fault in faults if fault.start >= 0)
    return {starts[index] for index in indexes if index >= 0}


def _lines(pieces: Iterable[str]) -> tuple[str, ...]:
    return tuple("".join(pieces).removesuffix("\n").split("\n"))
