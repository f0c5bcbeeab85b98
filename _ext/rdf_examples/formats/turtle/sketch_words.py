"""Find the placeholders of a sketch: `...`, `[other properties]`, `{id}`, `ex:copy/{barcode}`.

Each pattern is narrow, so that a mistake is not taken for a placeholder.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from urllib.parse import quote

from .tokens import Token, directive_name, scan

_DOTS = r"(?:\.{3,}|\u2026)"
_WORDS = r"""[^\[\]{}<>";#^\n]{1,200}"""
_SLOT = rf"\$?\{{\{{{_WORDS}\}}\}}|\$?\{{{_WORDS}\}}|\[{_WORDS}\]"
_SLOTS = re.compile(rf"{_SLOT}|<[A-Za-z][\w -]{{0,60}}>")
_BARE_SLOT = re.compile(rf"{_SLOT}|\[{_WORDS}\n{_WORDS}\]|[?$][^\W\d]\w*+(?![:-])")
_WORDED_DOTS = re.compile(rf"{_DOTS}(?:({_WORDS}?){_DOTS}|([^\W\d][\w' ,-]*\w| [^\W\d][\w' ,-]*\w)(?=[ .;]*(?:\n|\Z)))")
_SPACED_DOTS = re.compile(r"\. \. \.(?!\.)")
_IN_A_NAME = r"[\w/#%~=-]|\.(?=[\w{])"
# After a name, angle brackets are a slot only where the name is plainly unfinished.
_TEMPLATE = re.compile(rf"[\w.-]*:(?:{_IN_A_NAME})*?(?:{_SLOT}|(?<=[:/_#-])<[\w -]{{1,60}}>)(?:{_IN_A_NAME}|{_SLOT})*+")
_NESTED_IRI = re.compile(r"<[a-z]+:[^\s<>]*(?:<[\w -]{1,60}>[^\s<>]*)+>")
_WORDS_IN_ANGLES = re.compile(r"<[^\W\d_][\w'-]*( [^\W\d_][\w'-]*)+>")
# With none of these words, it is a relative IRI with a space in it.
_ASKS_FOR_A_VALUE = re.compile(r"[< ](the|your|some|its|name|id|identifier|iri|uri|url|value|here)[ >]", re.IGNORECASE)
_STEP = r"\^?[\w.-]*:[\w-]+[*+?]?"
_PROPERTY_PATH = re.compile(rf"{_STEP}(?:[/|]{_STEP})+|[\w.-]*:[\w-]+[*+](?=\s)")
_DECLARATION = re.compile(r"^\s*@?prefix\s", re.IGNORECASE | re.MULTILINE)
_PATH_NAME = re.compile(r"[\w.-]*:[\w-]+(?:/[\w-]++)++(?!:)")
_SOME_THING = re.compile(r"(?:some|any|the|your)[A-Z]\w*")
# Real terms of that form.
_TERMS = ("anyURI", "anyType", "someValuesFrom")
_NUMBER_OR_TRUTH = re.compile(r"[-+\d.eE]+|true|false")
_PLACEHOLDER_TEXT = re.compile(
    rf".*(?:\{{[^\W\d][\w. -]*\}}|{_DOTS}|\.\.\([\w ]+\)\.\.).*|\[[^\W\d][\w -]*\]|(?i:yyyy)[-\w:+]*"
)


def scan_sketch(text: str) -> Iterator[Token]:
    """Yield tokens as `scan` does, with more kinds.

    A "gap" has dots in it, and a "slot" is words alone. A "template" is a name or an IRI with a slot in it. A "path" is
    a property path. "prose" is a paragraph between statements.
    """
    at, previous, has_paths = 0, None, False
    while True:
        for token in scan(text, at):
            wider = _wider(token, previous, text)
            if not wider and token.kind == "name" and text.startswith("/", token.end):
                # Where templates have slashes in their names, the other names may too.
                has_paths = has_paths or any("/" in found[0] for found in _TEMPLATE.finditer(text))
                wider = _matching(_PATH_NAME, "template", token, text) if has_paths else None
            yield (previous := wider or token)
            if wider:
                at = wider.end
                break
        else:
            return


def is_placeholder_text(text: str) -> bool:
    """Tell whether a literal only shows where a value would be: "{date}", "..." or "YYYY-MM-DD"."""
    return len(text) <= 200 and bool(_PLACEHOLDER_TEXT.fullmatch(text))


def is_comment_for_more(comment: str) -> bool:
    """Tell whether a comment starts or ends with dots, and so stands for what is left out."""
    words = comment.strip("# \t")
    return words.startswith(("...", "\u2026")) or words.endswith(("...", "\u2026"))


def template_as_turtle(text: str) -> str:
    """Return a template with its slots percent-encoded."""
    is_iri = text.startswith("<")
    encoded = _SLOTS.sub(lambda slot: quote(slot[0], safe=""), text[1:-1] if is_iri else text)
    return f"<{encoded}>" if is_iri else re.sub(r"[/#~=]", r"\\\g<0>", encoded)


def _matching(pattern: re.Pattern[str], kind: str, token: Token, text: str) -> Token | None:
    match = pattern.match(text, token.start)
    return Token(kind, match[0], token.start) if match else None


def _wider(token: Token, previous: Token | None, text: str) -> Token | None:
    match token.kind:
        case "name" if text[token.end : token.end + 1] in ("/", "|", "*", "+") and (path := _path(token, text)):
            return path
        case "name" if text[token.end : token.end + 1] in ("/", "#", "{", "[", "<", "$"):
            found = _matching(_TEMPLATE, "template", token, text)
            return found if found and _has_only_slots(found.text) else None
        case "iri" if "{" in token.text or "[" in token.text:
            return token._replace(kind="template") if _has_only_slots(token.text[1:-1]) else None
        case "iri" if _WORDS_IN_ANGLES.fullmatch(token.text) and _ASKS_FOR_A_VALUE.search(token.text):
            return token._replace(kind="slot")
        case "iri" if re.fullmatch(rf"< ?{_DOTS} ?>", token.text) and not _is_namespace(previous):
            return token._replace(kind="slot")
        case "open_iri":
            return _matching(_NESTED_IRI, "template", token, text)
        case "[" | "other":
            return _prose(token, previous, text) if token.text == ">" else _slot(token, text)
        case "ellipsis":
            worded = _WORDED_DOTS.match(text, token.start)
            is_worded = worded and _is_wording(worded[1] or worded[2])
            return Token("gap", worded[0] if worded and is_worded else token.text, token.start)
        case ".":
            return _matching(_SPACED_DOTS, "gap", token, text)
        case "word":
            return _prose(token, previous, text) or _some_thing(token, text)
    return None


def _is_namespace(previous: Token | None) -> bool:
    """Tell whether the IRI after a token is that of a declaration."""
    return previous is not None and (previous.text.endswith(":") or bool(directive_name(previous)))


def _path(token: Token, text: str) -> Token | None:
    """Match a SPARQL property path, except in a block that declares prefixes, which is meant to be copied as Turtle."""
    found = _matching(_PROPERTY_PATH, "path", token, text)
    return found if found and not _DECLARATION.search(text) else None


def _slot(token: Token, text: str) -> Token | None:
    if not (found := _matching(_BARE_SLOT, "slot", token, text)):
        return None
    inside = found.text.strip("$?{}[] ")
    if token.kind == "[" and re.search(_DOTS, inside) and (not inside.strip(".\u2026") or _is_wording(inside)):
        return found._replace(kind="gap")
    return found if _is_slot(found.text) else None


def _is_slot(text: str) -> bool:
    inside = text.strip("$?{}[]<> ")
    return _is_wording(inside) or (inside == "a" and text[0] != "[")


def _has_only_slots(text: str) -> bool:
    slots = _SLOTS.findall(text)
    return bool(slots) and all(map(_is_slot, slots))


def _is_wording(text: str) -> bool:
    """Tell whether a text is a person's words, and not a property and a value with a mistake in them."""
    words = text.replace("...", " ").replace("\u2026", " ").split()
    bare = [word for word in words if ":" not in word.rstrip(":") and word != "a" and re.search(r"[^\W\d]", word)]
    if not bare or ":" in words[0] or any(word.startswith("'") for word in words):
        return False
    if len(words) == 2 and (words[0] == "a" or _NUMBER_OR_TRUTH.fullmatch(words[1])):
        return False
    return len(bare) > 1 or not any(":" in word for word in words)


def _some_thing(token: Token, text: str) -> Token | None:
    """Match a placeholder such as `someURL`, unless the text has the same name with a prefix elsewhere."""
    is_slot = _SOME_THING.fullmatch(token.text) and f":{token.text}" not in text and token.text not in _TERMS
    return token._replace(kind="slot") if is_slot else None


def _prose(token: Token, previous: Token | None, text: str) -> Token | None:
    """Match a paragraph between statements. Words straight after a comment are not one: they have lost their '#'."""
    if previous and (previous.kind not in (".", "gap", "slot") or text.count("\n", previous.end, token.start) < 2):
        return None
    line = text[token.start : token.start + 400].partition("\n")[0].rstrip()
    first, second, *rest = [*line.removeprefix(">").split(), "", ""]
    is_statement = '"' in line or line.endswith((";", ",", " .", "{")) or directive_name(token)
    starts_with_words = all(re.fullmatch(r"[^\W\d][\w'\u2019-]*,?", word) for word in (first, second)) and second != "a"
    return Token("prose", line, token.start) if starts_with_words and rest[0] and not is_statement else None
