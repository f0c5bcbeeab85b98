"""Tell what a block holds, whatever its label says."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import groupby, islice

from ...findings.spelling import words
from .sketch_words import scan_sketch
from .tokens import Token, directive_name, is_verb, starts_term

# Each is tried at the start of the text, and none can start Turtle.
_OPENINGS = {
    "XML": re.compile(r"<\?xml|<!--|<!DOCTYPE|<[\w:.-]+\s+[\w:.-]+\s*=\s*[\"']|<([\w:.-]+)>.*</\1>\s*\Z", re.DOTALL),
    "JSON": re.compile(r'(\[\s*)?\{\s*("|\}|\.\.\.\s*,?\s*")|"[^"\n]*"\s*:\s*["\[{]'),
    "a table": re.compile(r"[-+=|][-+=| ]{4,}\n|\|.*\|[ \t]*\n\s*[-+=|]|[\u2500-\u257f]{3}|[?\w].*\n[-+| ]{5,}\n"),
    "an HTTP message": re.compile(r"(GET|HEAD|POST|PUT|PATCH|DELETE|OPTIONS) +(/|https?:)\S*( +HTTP/\S+)?\s|HTTP/\d"),
}
_QUERY_WORDS = words("SELECT CONSTRUCT ASK DESCRIBE INSERT DELETE WHERE FILTER OPTIONAL BIND VALUES SERVICE UNION")
_QUERY = re.compile(r"\s*([{(?$*<]|(DISTINCT|REDUCED|DATA|WHERE|NOT|EXISTS|SILENT|FROM|REGEX)\b|\w*:\w+\s*\Z)", re.I)
_ARROW = re.compile(r"(?<![^\s)}])(->|<-|=>|<=|:-)(?![^\s({])")
# A shape's name and its brace, then a property with a constraint and no subject.
_SHAPE_EXPRESSION = re.compile(r"\{\s*(#.*\s*)*(a|[\w-]*:[\w-]+|<\S*>)\s+(@|[^\s;}]+\s*([?*+]|\{\d|\[\d|[;}]))")
_NO_TURTLE = ("word", "other", "url", "open_iri")
# A block shows its language soon, and a large one need not be scanned twice.
_MOST_TOKENS = 2000


def other_than_statements(text: str) -> str | None:
    """Return what a block holds, if it plainly is not meant as statements in Turtle or TriG."""
    return _other_content(text, _body(text))


def looks_like_turtle(text: str) -> bool:
    """Tell whether an unlabelled block is meant as Turtle. It need not be valid, nor declare its prefixes."""
    if ":" not in text and "<" not in text:
        return False
    tokens = _body(text)
    if _other_content(text, tokens) or _has_variables(tokens):
        return False
    if re.search(r"^\s*(@prefix\s+[\w.-]*:|(?i:prefix)\s+[\w.-]*:\s*<)", text, re.MULTILINE):
        return True
    lines = _lines(text, tokens)
    # What follows a whole triple may be as faulty as it likes, such as a string that has lost its quotes.
    if _starts_with_triple(tokens):
        return True
    has_statement = any(_starts_statement([token for line in lines[at : at + 3] for token in line]) for at in range(3))
    return has_statement and any(token.kind in (".", ";") for token in tokens) and _share_of_others(tokens) < 0.25


def _body(text: str) -> list[Token]:
    """Return the tokens after the declarations."""
    tokens = [token for token in islice(scan_sketch(text), _MOST_TOKENS) if token.kind != "comment"]
    at = 0
    while at < len(tokens) and (name := directive_name(tokens[at])):
        size = 3 if name == "prefix" else 2
        if [token.kind for token in tokens[at + size - 1 : at + size]] != ["iri"]:
            break
        at += size + ([token.kind for token in tokens[at + size : at + size + 1]] == ["."])
    return tokens[at:]


def _other_content(text: str, tokens: Sequence[Token]) -> str | None:
    if not tokens or any(directive_name(token) and token.kind == "tag" for token in tokens[:1]):
        return None
    for name, opening in _OPENINGS.items():
        if opening.match(text, tokens[0].start):
            if name == "XML" and "rdf:" in text:
                return "RDF/XML"
            return "JSON-LD" if name == "JSON" and '"@' in text else name
    if all(token.kind in ("gap", "slot", "prose", ".", ";", ",") for token in tokens):
        return "only a gap" if any(token.kind in ("gap", "slot", "prose") for token in tokens) else None
    if _is_lone_terms(text, tokens):
        return "a term with no statement"
    if not any(token.kind in (*_NO_TURTLE, "slot") and not _is_keyword(token) for token in tokens):
        return None
    return _language(text, tokens)


def _language(text: str, tokens: Sequence[Token]) -> str | None:
    """Name the language of a text with non-Turtle tokens, unless a missing quote could explain them."""
    if any(token.kind == "open_string" and token.text[0] == '"' for token in tokens):
        return None
    lines = _lines(text, tokens)
    heads = (token for line in lines for token in line[:1] if token.kind in ("word", "prose"))
    keywords = ((token.text.split()[0], token.start) for token in heads)
    if any(word.upper() in _QUERY_WORDS and _QUERY.match(text, at + len(word)) for word, at in keywords):
        return "SPARQL"
    has_variables = _has_variables(tokens)
    arrows = (token for token in tokens if token.kind in ("other", "open_iri", "iri", "name"))
    if (has_variables or "{" in text) and any(_ARROW.match(text, token.start) for token in arrows):
        return "rules"
    if has_variables and any(token.kind in ("other", "path") for token in tokens):
        return "SPARQL"
    has_shape = any(token.text == "{" and _SHAPE_EXPRESSION.match(text, token.start) for token in tokens)
    if has_shape and not any(line[-1].kind == "." and len(line) > 2 for line in lines):
        return "shapes in a compact syntax"
    has_statement = any(_starts_statement([*line, *below]) for line, below in zip(lines, [*lines[1:], []], strict=True))
    is_other_language = _share_of_others(tokens) >= 0.5 and sum(token.kind in _NO_TURTLE for token in tokens) > 2
    return "no Turtle" if is_other_language and not has_statement else None


def _has_variables(tokens: Sequence[Token]) -> bool:
    return any(token.kind == "slot" and token.text[0] == "?" for token in tokens)


def _is_keyword(token: Token) -> bool:
    return token.text in ("a", "true", "false") or bool(directive_name(token))


def _share_of_others(tokens: Sequence[Token]) -> float:
    """Return the share of the tokens, punctuation aside, that are not Turtle's terms."""
    others = sum(token.kind in _NO_TURTLE and not _is_keyword(token) and token.text not in "{}" for token in tokens)
    return others / max(sum(token.kind not in ".;,[]()" for token in tokens), 1)


def _lines(text: str, tokens: Sequence[Token]) -> list[list[Token]]:
    lines: list[list[Token]] = []
    for before, token in zip([None, *tokens], tokens, strict=False):
        if before is None or "\n" in text[before.end : token.start]:
            lines.append([])
        lines[-1].append(token)
    return lines


def _is_term(token: Token) -> bool:
    return starts_term(token) or token.kind in ("template", "path")


def _starts_statement(tokens: Sequence[Token]) -> bool:
    """Tell whether tokens start with a subject and a property, or a property and a value. `Accept:` is neither."""
    terms = [token for token in tokens[:6] if token.kind not in ("[", "]", "gap") and token.text != "{"][:2]
    if len(terms) < 2 or not all(map(_is_term, terms)) or any(token.text.endswith(":") for token in terms):
        return False
    first, second = terms
    is_subject = first.kind in ("name", "iri", "blank", "template", "slot")
    return (is_subject and is_verb(second)) or (is_verb(first) and (first.kind == "name" or second.kind != "number"))


def _starts_with_triple(tokens: Sequence[Token]) -> bool:
    if len(tokens) < 3 or any(token.text.endswith(":") for token in tokens[1:3]):
        return False
    subject, verb, value = tokens[:3]
    is_value = value.kind in ("name", "iri", "blank", "string", "open_string", "[")
    return subject.kind in ("name", "iri", "blank") and not subject.text.endswith(":") and is_verb(verb) and is_value


def _is_lone_terms(text: str, tokens: Sequence[Token]) -> bool:
    """Tell whether a text is one term, a list, or several terms that are aligned or separated by commas."""
    kinds = [token.kind for token in tokens]
    if kinds[0] == "(" and kinds[-1] == ")":
        return all(_is_term(token) or token.kind in ("tag", "^^", "gap", ")") for token in tokens) and "[" not in kinds
    columns = set()
    for line in _lines(text, tokens):
        parts = [list(part) for is_comma, part in groupby(line, lambda token: token.kind == ",") if not is_comma]
        if not all(map(_is_one_term, parts)):
            return False
        columns.add(line[0].start - text.rfind("\n", 0, line[0].start))
    # A statement may be written with a term to a line.
    return len(columns) == 1 and (len(tokens) <= 2 or "." not in kinds)


def _is_one_term(tokens: Sequence[Token]) -> bool:
    first, *rest = [token.kind for token in tokens if token.kind != "."] or [""]
    is_literal = first == "string" and rest in (["tag"], ["^^", "name"], ["^^", "iri"])
    return is_literal or (not rest and first not in ("[", "(") and (_is_term(tokens[0]) or first in ("url", "gap")))
