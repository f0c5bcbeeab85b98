"""Expand `--8<-- "file"`, with which MkDocs includes a file, some of its lines or a marked section."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..findings import clip
from ..formats.languages import Language
from ..formats.turtle.prefix_use import declarations_above
from ..sources import files
from ..sources.example import Content, Example
from ..sources.positions import Place
from .blocks import PageBuilder, cannot_include, place_lines

_MARKER = re.compile(r"""\s*-+8<-+(?:\s+(["'])(.+?)\1)?\s*""")
_NAME = re.compile(r"(.+?)(?::([0-9:,-]*)|:([A-Za-z][\w-]*))?")
_SECTION = re.compile(r"-+8<-+\s+\[\s*(start|end)\s*:\s*([\w-]+)\s*\]")


def has_snippets(text: str) -> bool:
    return "8<-" in text and any(map(_MARKER.fullmatch, text.split("\n")))


def add_with_snippets(builder: PageBuilder, block: Example, language: Language) -> None:
    parts: list[Example] = []
    for text, place, name in _lines(block):
        try:
            parts.append(_snippet(builder, name, block.path) if name else Example(Content(text), place.path, (place,)))
        except OSError as error:
            builder.page.findings.append(cannot_include(place, clip(name), files.why_unreadable(error)))
            return
    parts = [part for part in parts if part.content.text.strip() or part.path != block.path]
    unread = [part for part in parts if part.content.is_too_large or part.content.undecodable is not None]
    if unread or len(parts) == 1:
        only = (unread or parts)[0]
        builder.add(replace(only, directive=block.directive, is_emphasised=block.is_emphasised), language)
        return
    # Each file is read as a part of this block, and so not again alone.
    builder.page.skipped_files += [part.path for part in parts]
    texts = [part.content.text.removesuffix("\n").split("\n") for part in parts]
    places: list[Place] = []
    for part, own in zip(parts, texts, strict=True):
        places += part.places or place_lines(part.path, own, own, 1)
    preamble = "\n".join(part.content.preamble for part in parts)
    content = Content("\n".join(line for lines in texts for line in lines), preamble.strip(), is_block=True)
    builder.add(replace(block, content=content, places=tuple(places) or block.places), language)


def _lines(block: Example) -> Iterator[tuple[str, Place, str]]:
    """Yield each line with its place and the snippet that it names, if any. Between bare markers, each names one."""
    is_listing = False
    for text, place in zip(block.content.text.split("\n"), block.places, strict=True):
        marker = _MARKER.fullmatch(text)
        name = marker[2] if marker else text.strip() if is_listing else ""
        is_listing ^= bool(marker and not name)
        if not (name or "").startswith(";") and (name or not (marker or is_listing)):
            yield text, place, name


def _snippet(builder: PageBuilder, written: str, page_path: str) -> Example:
    """Read the file, lines or section that a snippet names. Raises OSError."""
    if written.startswith(("http://", "https://")):
        raise OSError(0, "URLs are never fetched")
    match = _NAME.fullmatch(written)
    assert match
    name, ranges, section = match.groups()
    path = next((folder / name for folder in _folders(Path(page_path)) if (folder / name).is_file()), None)
    if path is None:
        raise OSError(0, "there is no such file beside the page, in a folder above it or in base_path")
    whole = builder.included(path)
    if not (ranges or section) or whole.content.is_too_large or whole.content.undecodable is not None:
        return whole
    lines = whole.content.text.removesuffix("\n").split("\n")
    numbers = _section(lines, section) if section else _numbered(len(lines), ranges)
    if not numbers:
        raise OSError(0, "it has no such section or lines")
    if ranges:
        builder.page.numbered_files.append(whole.path)
    places = tuple(place for n in numbers for place in place_lines(whole.path, [lines[n - 1]], lines, n))
    content = Content("\n".join(lines[n - 1] for n in numbers), declarations_above(lines, numbers))
    return Example(content, whole.path, places, is_excerpt=True)


def _numbered(count: int, ranges: str) -> list[int]:
    def index(text: str, shift: int) -> int | None:
        return None if not text else int(text) if int(text) < 0 else max(int(text) - shift, 0)

    try:
        bounds = [part.partition(":")[::2] for part in ranges.split(",")]
        return [n for first, last in bounds for n in range(1, count + 1)[index(first, 1) : index(last, 0)]]
    except ValueError:
        return []


def _section(lines: list[str], name: str) -> list[int]:
    marks = {found.groups(): number for number, line in enumerate(lines, 1) if (found := _SECTION.search(line))}
    if ("start", name) not in marks:
        return []
    return list(range(marks["start", name] + 1, marks.get(("end", name), len(lines) + 1)))


def _folders(page: Path) -> Iterator[Path]:
    """Yield the folders to search: those in mkdocs.yml, then any from which the site might be built."""
    for folder in page.parents:
        for config in (folder / "mkdocs.yml", folder / "mkdocs.yaml"):
            if config.is_file():
                yield from (folder / base for base in _base_paths(config))
    yield from (*page.parents, Path.cwd())


def _base_paths(config: Path) -> list[str]:
    import yaml

    # This loader builds only strings, lists and dicts, whatever tags the file has.
    with suppress(OSError, yaml.YAMLError, LookupError, TypeError):
        settings: Any = yaml.load(config.read_bytes(), yaml.BaseLoader)
        extensions = settings["markdown_extensions"]
        for entry in extensions if isinstance(extensions, list) else [extensions]:
            if isinstance(entry, dict) and "pymdownx.snippets" in entry:
                bases = entry["pymdownx.snippets"]["base_path"]
                return [str(base) for base in ([bases] if isinstance(bases, str) else bases)]
    return ["."]
