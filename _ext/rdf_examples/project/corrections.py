"""Apply the fixes of an example's text to the author's files."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from contextlib import suppress
from pathlib import Path

from ..analysis.analyser import Analyser
from ..analysis.corrections import Line, corrected, indent_of
from ..formats.inputs import STDIN
from ..formats.turtle.tokens import scan
from ..sources.edited_file import SourceFile
from ..sources.example import Example
from ..sources.positions import Place


class _OpenFiles(dict[str, SourceFile | None]):
    """Opens each file once. One that cannot be read or decoded is None."""

    def __missing__(self, path: str) -> SourceFile | None:
        self[path] = None
        with suppress(OSError, UnicodeError):
            self[path] = SourceFile(path, Path(path).read_bytes())
        return self[path]


def corrections(examples: Sequence[Example], analyser: Analyser, numbered: Collection[str]) -> list[SourceFile]:
    """Return the files that fixes change. The `numbered` files are included by line number, so must not gain a line."""
    sources = _OpenFiles()
    whole = {example.path for example in examples if not example.places}
    # A file that is shown as a counter-example keeps its faults, wherever else it is used.
    kept = {example.path for example in examples if example.content.expect and not example.places}
    for example in examples:
        if example.is_guessed or example.content.is_jsonld or (example.path in kept and not example.content.expect):
            continue
        if example.is_excerpt and example.path in whole:  # The whole file's corrections hold for it too.
            continue
        if example.path == STDIN:
            sources[STDIN] = SourceFile(STDIN, example.content.text.encode())
        lines = corrected(example.content, analyser.statement_faults)
        if [line.text for line in lines] != example.content.text.split("\n") and (source := sources[example.path]):
            _edit_file(example, lines, source, sources, may_grow=example.path not in numbered)
    return [source for source in sources.values() if source and source.is_changed]


def _edit_file(example: Example, lines: list[Line], source: SourceFile, sources: _OpenFiles, *, may_grow: bool) -> None:
    """Make all of an example's fixes in its file, or none."""
    old = example.content.text.split("\n")
    places = example.places or [Place(example.path, n, indent_of(text)) for n, text in enumerate(old, 1)]
    added = [position for position, line in enumerate(lines) if line.origin is None]
    if added and not (may_grow and _fits(lines, old, places, source) and _keep_emphasis(example, added, sources)):
        lines = _without_new_lines(lines)
    if not _fits(lines, old, places, source):
        return
    waiting: list[str] = []
    for index, text in lines:
        if index is None:
            waiting.append(_margin_for(text, old, places) + text.lstrip(" \t"))
        elif text != old[index] or waiting:
            number, start = places[index].line, len(places[index].margin or "")
            source.replace(number, start, start + len(old[index].lstrip(" \t")), text.lstrip(" \t"))
            if waiting:
                source.insert(number, waiting)
                waiting = []


def _fits(lines: Sequence[Line], old: Sequence[str], places: Sequence[Place], source: SourceFile) -> bool:
    """Tell whether each line to be changed is in the file as it was read, and has space for the change."""
    follows_new_line = False
    for index, text in lines:
        if index is not None and (text != old[index] or follows_new_line):
            path, number, margin = places[index]
            if path != source.path or margin is None or number > len(source.lines):
                return False
            in_file, was, now = source.lines[number - 1], old[index].lstrip(" \t"), text.lstrip(" \t")
            # In a table that is drawn in text, a cell cannot change its width or height.
            in_table = bool(margin.strip(" \t>")) or in_file != margin + was
            if not in_file.startswith(margin + was) or (in_table and (follows_new_line or len(now) != len(was))):
                return False
        follows_new_line = index is None
    return True


def _without_new_lines(lines: Sequence[Line]) -> list[Line]:
    """Join each new declaration to the declaration above it, or failing that to the next line that has text."""
    result: list[Line] = []
    waiting = ""
    for index, text in lines:
        if index is not None:
            if waiting and (visible := text.lstrip(" \t")):
                text, waiting = indent_of(text) + waiting + visible, ""
            result.append(Line(index, text))
        elif result and [token.kind for token in scan(result[-1].text)][-1:] in (["."], ["iri"]):
            result[-1] = result[-1]._replace(text=f"{result[-1].text.rstrip()} {text.strip()}")
        else:
            waiting += text.strip() + " "
    return result


def _margin_for(line: str, old: Sequence[str], places: Sequence[Place]) -> str:
    """Return the margin of an existing line of the example that has the same indent."""
    margins = [(indent_of(text), place.margin or "") for text, place in zip(old, places, strict=False) if text.strip()]
    return next((margin for indent, margin in margins if indent == indent_of(line)), margins[0][1])


def _keep_emphasis(example: Example, added: Sequence[int], sources: _OpenFiles) -> bool:
    directive = example.directive
    if not example.is_emphasised or example.content.select:
        return True
    if not directive or directive.margin is None or not (page := sources[directive.path]):
        return False
    return _renumber_emphasis(page, directive.line, added)


# The option, or MyST's attribute. A value that goes on to the next line ends in a comma, and is not matched.
_EMPHASIS = re.compile(
    r"""(^[\s>]*:?emphasize-lines:\s*["']?|^[\s>]*\{.*\bemphasize-lines=["']?)([0-9, -]*[0-9-])(?![0-9, -]*,)"""
)
_OPTIONS_END = re.compile(r"[\s>]*($|```|~~~|:::)")


def _renumber_emphasis(page: SourceFile, directive_line: int, added: Sequence[int]) -> bool:
    """Keep `:emphasize-lines:` on the same lines when a fix adds some. Return False if the option is not found."""
    # MyST can give a fence its options on the line above.
    for number in range(max(directive_line - 1, 1), len(page.lines) + 1):
        line = page.lines[number - 1]
        if number > directive_line and _OPTIONS_END.match(line):
            break
        if match := _EMPHASIS.search(line):
            spec = re.sub(r"([0-9]*)-([0-9]*)|[0-9]+", lambda item: _moved(item, added), match[2])
            page.replace(number, *match.span(2), spec)
            return True
    return False


def _moved(item: re.Match[str], added: Sequence[int]) -> str:
    """Renumber one line or range. `added` holds the positions, from 0, of the new lines, which are consecutive."""
    kept, shift = added[0], len(added)

    def moved(number: str) -> str:
        return number and str(int(number) + (shift if int(number) > kept else 0))

    if item[1] is None:
        return moved(item[0])
    first, last = item[1] or "1", item[2]
    if int(first) <= kept < int(last or kept + 1):
        return f"{first}-{kept},{kept + shift + 1}-{moved(last)}"
    return f"{moved(first)}-{moved(last)}"
