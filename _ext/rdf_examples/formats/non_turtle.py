"""Read a data file in another format as Turtle, with its findings placed in the original."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from xml.parsers import expat

from ..machine.memory import collector_paused
from ..rdf.oxigraph import RdfFormat
from ..sources.example import Content, Example
from .conversion import convert
from .jsonld.copies import Contexts
from .rdf_files import RdfFile
from .turtle.tokens import Token, scan, starts_term

_JSON = re.compile(r'\s*(\[\s*)?\{\s*["}]')
_XML = re.compile(r"\s*<(\?xml|!DOCTYPE|!--|[\w.-]+(:[\w.-]+)?\s+[^<>]*xmlns)")
_PLAIN_IRI = re.compile(r"(https?|urn):[\w./:#~-]+")
_TURTLE = re.compile(
    r"(\s|#.*\n)*+(@(prefix|base)\s|(PREFIX|BASE)\s+\S*\s*<|(<[^<>\s]*>|\w*:\S*|\[\]?)\s*(<[^<>\s]*>|\w*:\w|a\s))",
    re.IGNORECASE,
)


def sniff(start: str) -> RdfFormat | None:
    """Guess a text's format from its first lines."""
    if _JSON.match(start):
        return RdfFormat.JSON_LD if re.search(r'"@(context|id|graph)"', start) else None
    if _XML.match(start):
        return RdfFormat.RDF_XML if "22-rdf-syntax-ns#" in start and "<html" not in start else None
    return RdfFormat.TURTLE if _TURTLE.match(start) else None


@collector_paused()
def as_turtle(path: str, data: bytes, format: RdfFormat, base: str, contexts: Contexts) -> Example:
    """Convert a file to an example in Turtle, merging any named graphs. Raises FaultyFile."""
    parsed = RdfFile(path, data, contexts=contexts).parse(format, base)
    text = parsed.source.text
    if format in (RdfFormat.TRIG, RdfFormat.N_QUADS):
        return Example(Content(_without_graphs(text, format)), path, is_guessed=True, trace=parsed.source.position)
    return convert(parsed._replace(prefixes=_xml_prefixes(text)) if format == RdfFormat.RDF_XML else parsed)


def _xml_prefixes(text: str) -> dict[str, str]:
    """Return the file's prefixes, so that findings can use them. pyoxigraph forgets each at its element's end."""
    declared: dict[str, set[str]] = {}
    parser = expat.ParserCreate(namespace_separator=" ")
    parser.StartNamespaceDeclHandler = lambda prefix, iri: declared.setdefault(prefix, set()).add(iri)
    with suppress(expat.ExpatError):  # It is stricter about namespaces than the reader that has accepted this.
        parser.Parse(text, True)
    unambiguous = {prefix: iris.pop() for prefix, iris in declared.items() if prefix and len(iris) == 1}
    return {prefix: iri for prefix, iri in sorted(unambiguous.items()) if _PLAIN_IRI.fullmatch(iri or "")}


def _without_graphs(text: str, format: RdfFormat) -> str:
    """Replace graph names and braces with spaces, so that every other token keeps its offset."""
    tokens = [token for token in scan(text) if token.kind != "comment"]
    characters = list(text)
    for token, mark in _graph_names(tokens) if format == RdfFormat.N_QUADS else _graph_wrappers(tokens):
        characters[token.start : token.end] = mark.ljust(len(token.text))
    return "".join(characters)


def _graph_names(tokens: list[Token]) -> Iterator[tuple[Token, str]]:
    terms = 0
    for before, token in zip([tokens[-1], *tokens], tokens, strict=False) if tokens else ():
        terms = 0 if token.kind == "." else terms + (starts_term(token) and before.kind != "^^")
        if terms == 4:
            yield token, ""


def _graph_wrappers(tokens: list[Token]) -> Iterator[tuple[Token, str]]:
    for index, token in enumerate(tokens):
        if token.text == "}":
            yield token, "" if tokens[index - 1].text in (".", "{") else "."
        elif token.text.upper() == "GRAPH":
            yield token, ""
        elif token.text == "{":
            before = tokens[max(index - 3, 0) : index]
            # `PREFIX ex: <...>` and `BASE <...>` end in an IRI that is no graph's name.
            texts = [item.text.upper() for item in before]
            has_name = before and texts[-3:-2] != ["PREFIX"] and texts[-2:-1] != ["BASE"]
            size = {"]": 2, "name": 1, "iri": 1, "blank": 1}.get(before[-1].kind, 0) if has_name else 0
            yield from ((item, "") for item in tokens[index - size : index + 1])
