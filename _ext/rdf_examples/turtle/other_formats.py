"""A data file that is not Turtle, as Turtle whose findings are placed in that file."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import accumulate

from ..rdf import oxigraph
from ..rdf.iris import RDF_TYPE, split_iri
from ..rdf.oxigraph import RdfFormat
from ..rdf.well_known import prefixed
from ..text.example import Content, Example, MappedExample, Place, Spot
from ..text.findings import Fault
from .rdf_files import RdfFile
from .tokens import Token, scan, starts_term

_JSON = re.compile(r'\s*(\[\s*)?\{\s*["}]')
_XML = re.compile(r"\s*<(\?xml|!DOCTYPE|!--|[\w.-]+(:[\w.-]+)?\s+[^<>]*xmlns)")
_TURTLE = re.compile(
    r"(\s|#.*\n)*+(@(prefix|base)\s|(PREFIX|BASE)\s+\S*\s*<|(<[^<>\s]*>|\w*:\S*|\[\]?)\s*(<[^<>\s]*>|\w*:\w|a\s))",
    re.IGNORECASE,
)


def sniff(start: str) -> RdfFormat | None:
    """The format that a text seems to be in, from its first lines."""
    if _JSON.match(start):
        return RdfFormat.JSON_LD if re.search(r'"@(context|id|graph)"', start) else None
    if _XML.match(start):
        return RdfFormat.RDF_XML if "22-rdf-syntax-ns#" in start and "<html" not in start else None
    return RdfFormat.TURTLE if _TURTLE.match(start) else None


def as_turtle(path: str, data: bytes, format: RdfFormat, base: str) -> Example:
    """Named graphs are read as one. Raises FaultyFile."""
    text, quads, prefixes = RdfFile(path, data).parse(format, base)
    if format in (RdfFormat.TRIG, RdfFormat.N_QUADS):
        lines = text.split("\n")
        starts = accumulate((len(line) + 1 for line in lines), initial=0)
        spots = tuple(
            Spot(start, number, 0, line) for number, (start, line) in enumerate(zip(starts, lines, strict=False), 1)
        )
        return MappedExample(Content(_without_graphs(text, format)), path, is_guessed=True, spots=spots)
    return _Converted(Content("\n".join(_lines(quads, prefixes))), path, is_guessed=True, source=text)


def _without_graphs(text: str, format: RdfFormat) -> str:
    """Spaces take the place of what Turtle lacks, so every other token stays where it is."""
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
            ends_directive = any(item.text.upper() == "PREFIX" for item in before[-3:-2]) or any(
                item.text.upper() == "BASE" for item in before[-2:-1]
            )
            size = (
                0 if not before or ends_directive else {"]": 2, "name": 1, "iri": 1, "blank": 1}.get(before[-1].kind, 0)
            )
            yield from ((item, "") for item in tokens[index - size : index + 1])


def _lines(quads: Iterable[oxigraph.Quad], prefixes: dict[str, str]) -> Iterator[str]:
    """A statement to a line."""
    labels: dict[object, str] = {}
    prefixes = {prefix: iri for prefix, iri in prefixes.items() if re.fullmatch(r"[A-Za-z][\w-]*", prefix)}

    def written(term: object) -> str:
        if isinstance(term, oxigraph.BlankNode):  # The parser's own labels differ from run to run.
            return labels.setdefault(term, f"_:b{len(labels) + 1}")
        parts = prefixed(term.value, prefixes) if isinstance(term, oxigraph.NamedNode) else None
        return ":".join(parts) if parts else str(term)

    yield from (f"@prefix {prefix}: <{iri}> ." for prefix, iri in prefixes.items())
    for quad in quads:
        verb = "a" if quad.predicate.value == RDF_TYPE else written(quad.predicate)
        yield f"{written(quad.subject)} {verb} {written(quad.object)} ."


@dataclass(frozen=True)
class _Converted(Example):
    """No parser of JSON-LD or RDF/XML gives positions. So a statement's terms are looked for, each after the last."""

    source: str = ""

    def position(self, offset: int) -> tuple[Place, int, str]:
        at, source = self._span(offset)[0], self.source
        line_start = source.rfind("\n", 0, at) + 1
        line = source[line_start : end if (end := source.find("\n", at)) >= 0 else len(source)]
        return Place(self.path, source.count("\n", 0, at) + 1, None), at - line_start, line

    def _width(self, fault: Fault) -> int:
        start, end = self._span(fault.start)
        return end - start

    def _span(self, offset: int) -> tuple[int, int]:
        text = self.content.text
        line_start, span = text.rfind("\n", 0, offset) + 1, (0, 1)
        for token in scan(text[line_start : line_start + 10_000].partition("\n")[0]):
            if line_start + token.start > offset:
                break
            span = self._find(token, span[0]) or self._find(token, 0) or span
        return span

    def _find(self, token: Token, start: int) -> tuple[int, int] | None:
        if token.kind not in ("iri", "name", "string"):
            return None
        whole = token.text if token.kind == "name" else token.text[1:-1]
        for spelling in filter(None, (whole, split_iri(whole)[1] if token.kind != "string" else "")):
            pattern = re.compile(rf"(?<![\w-]){re.escape(spelling)}(?![\w/-])")
            if found := pattern.search(self.source, start):
                return found.span()
        return None
