"""`--fix` and `--diff`: carry the corrections of an example's text back into the author's files."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from difflib import unified_diff
from pathlib import Path
from typing import NamedTuple, TextIO

from ..analysis import Analyser
from ..run.inputs import STDIN, unreadable
from ..text import files
from ..text.example import Example, Place
from ..text.findings import Code, Finding, plural, printable, short_path

# The option, or MyST's attribute. A value that goes on to the next line ends in a comma, and is not matched.
_EMPHASIS = re.compile(
    r"""(^[\s>]*:?emphasize-lines:\s*["']?|^[\s>]*\{.*\bemphasize-lines=["']?)([0-9, -]*[0-9-])(?![0-9, -]*,)"""
)
_OPTIONS_END = re.compile(r"[\s>]*($|```|~~~|:::)")


class Line(NamedTuple):
    # Its index in the example as it was. None for a line that is added.
    origin: int | None
    text: str


class SourceFile:
    """A file's lines, with all that is needed to write the same bytes again."""

    def __init__(self, path: str, data: bytes) -> None:
        self.path = path
        self.mark, self.encoding = files.detect_encoding(data)
        text = data[len(self.mark) :].decode(self.encoding)
        pieces = re.split(r"(\r?\n)" if "\n" in text else r"(\r)", text)
        self.lines, self.ends = pieces[::2], [*pieces[1::2], ""]
        self.replaced: dict[int, str] = {}
        self.inserted: dict[int, list[str]] = {}

    def before(self) -> list[str]:
        return [line + end for line, end in zip(self.lines, self.ends, strict=True)]

    def after(self) -> list[str]:
        result = []
        for number, (line, end) in enumerate(zip(self.lines, self.ends, strict=True), 1):
            result += [added + (end or self.ends[0] or "\n") for added in self.inserted.get(number, ())]
            result.append(self.replaced.get(number, line) + end)
        return result


@dataclass
class _Files:
    opened: dict[str, SourceFile | None] = field(default_factory=dict)

    def get(self, path: str) -> SourceFile | None:
        if path not in self.opened:
            try:
                self.opened[path] = SourceFile(path, Path(path).read_bytes())
            except (OSError, UnicodeError):
                self.opened[path] = None
        return self.opened[path]


def corrections(examples: Sequence[Example], analyser: Analyser) -> list[SourceFile]:
    sources = _Files()
    # A file that is shown as a counter-example keeps its faults, wherever else it is used.
    kept = {example.path for example in examples if example.content.expect and not example.places}
    # Some page takes lines of these by number, so they must not gain a line.
    numbered = {example.path for example in examples if example.is_excerpt}
    for example in examples:
        if example.path in kept and not example.content.expect:
            continue
        if example.path == STDIN:
            sources.opened[STDIN] = SourceFile(STDIN, example.content.text.encode())
        lines = _corrected(example, analyser)
        if [line.text for line in lines] != example.content.text.split("\n") and (source := sources.get(example.path)):
            added = [position for position, line in enumerate(lines) if line.origin is None]
            if added and (example.path in numbered or not _renumber(example, added, sources)):
                lines = _without_new_lines(lines)
            _apply(example, lines, source)
    return [source for source in sources.opened.values() if source and source.before() != source.after()]


def _corrected(example: Example, analyser: Analyser) -> list[Line]:
    """One correction can bring another to light, so go on until none is left."""
    lines = [Line(*entry) for entry in enumerate(example.content.text.split("\n"))]
    for _ in range(5):
        text = "\n".join(line.text for line in lines)
        faults = analyser.token_faults(analyser.read(replace(example.content, text=text)))
        wanted = (fault for fault in faults if not analyser.settings.suppresses(fault.code))
        if any(
            fault.code == Code.UNKNOWN_TERM and not fault.fix and text.startswith("dc:", fault.start)
            for fault in faults
        ):
            # People also write dc: for the DCMI terms, and with such a name in use they may have.
            wanted = (
                fault
                for fault in wanted
                if fault.code != Code.UNDECLARED_PREFIX or not text.startswith("dc:", fault.start)
            )
        edits = {edit for fault in wanted if fault.code not in example.content.expect for edit in fault.fix}
        if not edits:
            break
        for start, end, new in sorted(edits, reverse=True):
            row, column = text.count("\n", 0, start), start - text.rfind("\n", 0, start) - 1
            old = lines[row].text
            if new.endswith("\n"):
                lines.insert(row, Line(None, _indent(lines[max(row - 1, 0)].text) + new[:-1]))
            else:
                lines[row] = lines[row]._replace(text=old[:column] + new + old[column + end - start :])
    return lines


def _without_new_lines(lines: Sequence[Line]) -> list[Line]:
    """Each new declaration goes at the start of the next line that has text."""
    result, waiting = [], ""
    for index, text in lines:
        if index is None:
            waiting += text.strip() + " "
            continue
        if waiting and (visible := text.lstrip(" \t")):
            text, waiting = _indent(text) + waiting + visible, ""
        result.append(Line(index, text))
    return result


def _apply(example: Example, lines: Sequence[Line], source: SourceFile) -> None:
    old = example.content.text.split("\n")
    places = example.places or [Place(example.path, n, _indent(text)) for n, text in enumerate(old, 1)]
    replaced: dict[int, str] = {}
    inserted: dict[int, list[str]] = {}
    waiting: list[str] = []
    for index, text in lines:
        if index is None:
            waiting.append(text)
            continue
        path, number, margin = places[index]
        if text == old[index] and not waiting:
            continue
        if path != source.path or margin is None:
            return
        in_file, was, now = source.lines[number - 1], old[index].lstrip(" \t"), text.lstrip(" \t")
        # In a table that is drawn in text, a cell cannot change its width or height.
        in_table = bool(margin.strip(" \t>")) or in_file != margin + was
        if not in_file.startswith(margin + was) or (in_table and (waiting or len(now) != len(was))):
            return
        replaced[number] = margin + now + in_file[len(margin + was) :]
        if waiting:
            inserted[number] = [_margin_for(line, old, places) + line.lstrip(" \t") for line in waiting]
            waiting = []
    source.replaced |= {number: text for number, text in replaced.items() if text != source.lines[number - 1]}
    source.inserted |= inserted


def _indent(text: str) -> str:
    return text[: len(text) - len(text.lstrip(" \t"))]


def _margin_for(line: str, old: Sequence[str], places: Sequence[Place]) -> str:
    """That of a line of the example that is indented as far."""
    margins = [(_indent(text), place.margin or "") for text, place in zip(old, places, strict=False) if text.strip()]
    return next((margin for indent, margin in margins if indent == _indent(line)), margins[0][1])


def _renumber(example: Example, added: Sequence[int], sources: _Files) -> bool:
    """Make `:emphasize-lines:` mean the same lines as before. False if there is one, and it is not found."""
    directive = example.directive
    if not example.is_emphasised or example.content.select:
        return True
    if not directive or not (page := sources.get(directive.path)):
        return False
    # MyST can give a fence its options on the line above.
    for number in range(max(directive.line - 1, 1), len(page.lines) + 1):
        line = page.lines[number - 1]
        if number > directive.line and _OPTIONS_END.match(line):
            break
        if match := _EMPHASIS.search(line):
            spec = re.sub(r"([0-9]*)-([0-9]*)|[0-9]+", lambda item: _moved(item, added), match[2])
            page.replaced[number] = line[: match.start(2)] + spec + line[match.end(2) :]
            return True
    return False


def _moved(item: re.Match[str], added: Sequence[int]) -> str:
    """The new lines are all in one place: `added` holds their positions from 0."""
    kept, shift = added[0], len(added)

    def moved(number: str) -> str:
        return str(int(number) + shift * (int(number) > kept)) if number else ""

    if item[1] is None:
        return moved(item[0])
    first, last = item[1] or "1", item[2]
    if int(first) <= kept < int(last or kept + 1):
        return f"{first}-{kept},{kept + shift + 1}-{moved(last)}"
    return f"{moved(first)}-{moved(last)}"


def show(changes: Iterable[SourceFile], stream: TextIO) -> None:
    for source in changes:
        name = printable(Path(short_path(source.path)).as_posix())
        before, after = (list(filter(None, lines)) for lines in (source.before(), source.after()))
        for line in unified_diff(before, after, f"a/{name}", f"b/{name}"):
            text = "\t".join(map(printable, line.rstrip("\r\n").split("\t"))) + "\n" if stream.isatty() else line
            stream.write(
                text if line.endswith(("\n", "\r")) else f"{text.rstrip(chr(10))}\n\\ No newline at end of file\n"
            )


def save(changes: Iterable[SourceFile]) -> list[Finding]:
    """Returns a finding for each file that could not be written."""
    failures, saved = [], 0
    for source in changes:
        path = Path(source.path)
        try:
            if not os.access(path, os.W_OK):  # Replacing a file would get round its being read-only.
                raise PermissionError(0, "it is read-only")
            files.write_atomically(path, source.mark + "".join(source.after()).encode(source.encoding))
            saved += 1
        except OSError as error:
            failure = unreadable(path, "")
            failures.append(replace(failure, message=f"cannot save the corrections: {files.why_unreadable(error)}"))
    if saved:
        print(f"Corrected {plural(saved, 'file')}.", file=sys.stderr)
    return failures
