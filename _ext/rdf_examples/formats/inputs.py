"""Find the files to read from the paths on a command line, and tell the kind of each."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from enum import Enum
from html import unescape
from pathlib import Path

from ..findings import Code, Finding, Message, Severity, plural, short_path
from ..findings.not_checked import NotChecked
from ..rdf.oxigraph import RdfFormat
from ..sources import files
from ..sources.example import Example, whole_file
from ..sources.positions import FaultyFile
from .jsonld.copies import Contexts
from .languages import label_pattern, recognised
from .non_turtle import as_turtle, sniff


class Markup(Enum):
    REST = (".rst", ".rest")
    MARKDOWN = (".md", ".markdown")
    QUARTO = (".qmd", ".rmd")
    MDX = (".mdx",)
    HTML = (".html", ".htm", ".xhtml")
    BIKESHED = (".bs",)
    ASCIIDOC = (".adoc", ".asciidoc")


TURTLE_SUFFIXES = (".ttl", ".turtle", ".nt")
PAGE_SUFFIXES = (".rst", ".md", ".mdx", ".qmd", ".adoc", ".asciidoc")
STDIN = "<stdin>"
_MARKUP = {suffix: markup for markup in Markup for suffix in markup.value}
_FORMATS = {
    **dict.fromkeys((*TURTLE_SUFFIXES, ".shacl", ".n3"), RdfFormat.TURTLE),
    **dict.fromkeys((".rdf", ".owl", ".rdfs"), RdfFormat.RDF_XML),
    ".jsonld": RdfFormat.JSON_LD,
    ".nq": RdfFormat.N_QUADS,
    ".trig": RdfFormat.TRIG,
}
# Files of these kinds are opened to see whether they hold RDF.
_MAY_HOLD_RDF = (".txt", ".json", ".xml", *_MARKUP)
_OPENED_BY = {"```": Markup.MARKDOWN, "~~~": Markup.MARKDOWN, "::": Markup.REST, "[source": Markup.ASCIIDOC}
_PLAIN_BLOCK = re.compile(
    r"<(?P<tag>pre|xmp)\b[^<>]*>(?P<element>.*?)(?:</(?P=tag)|\Z)"
    r"|^[ \t]*(?P<fence>```|~~~|----)[^\n]*\n(?P<fenced>.*?)(?:^[ \t]*(?P=fence)|\Z)",
    re.DOTALL | re.IGNORECASE | re.MULTILINE,
)
_INNER_TAG = re.compile(r"</?[A-Za-z][A-Za-z0-9]*(\s[^<>]*)?/?>|<!--|-->")
_SAMPLE = 1 << 20
_START = 1 << 16
# Fedora exports the earlier versions of a resource into the last of these.
_NOT_SOURCES = ("_build", "node_modules", "__pycache__", "fcr%3Aversions")


class CannotRun(Exception):
    """The command cannot start. The message is one line for the user."""


@dataclass
class Inputs:
    paths: list[Path] = field(default_factory=list)
    # In the folders, the files with other suffixes.
    others: list[Path] = field(default_factory=list)
    built: list[Path] = field(default_factory=list)
    # The paths that were named, and not found in a folder.
    named: set[Path] = field(default_factory=set)

    def take_contexts(self, contexts: Contexts) -> list[NotChecked]:
        """Remove the JSON-LD contexts that were found in folders, and return them as not checked."""
        found = {path for path in (*self.paths, *self.others) if path not in self.named and contexts.is_context(path)}
        self.paths = [path for path in self.paths if path not in found]
        self.others = [path for path in self.others if path not in found]
        names = tuple(sorted(short_path(str(path)) for path in found))
        what = f"{plural(len(names), 'file')} with a JSON-LD context and no data"
        return [NotChecked("files", len(names), what, names)] if names else []

    def passed_over(self, read_anyway: Collection[str]) -> Iterator[NotChecked]:
        by_suffix: dict[str, list[str]] = {}
        named = set(self.paths)
        for path in self.others:
            if _seems_to_hold_rdf(path) and path not in named and str(path.resolve()) not in read_anyway:
                by_suffix.setdefault(path.suffix.lower(), []).append(short_path(str(path)))
        for suffix, names in sorted(by_suffix.items()):
            what = f"{plural(len(names), f'{suffix} file')} that may hold RDF"
            yield NotChecked("files", len(names), what, tuple(names), f"--suffix {suffix} reads them")
        entered = {folder for path in named for folder in path.parents} if self.built else ()
        if built := [short_path(str(path)) for path in self.built if path not in entered]:
            what = f"{plural(len(built), 'folder')} that Sphinx has built"
            yield NotChecked(
                "built", len(built), what, tuple(built), "to check such a folder, name it on the command line"
            )


def expand(
    arguments: Sequence[str],
    suffixes: Collection[str],
    is_excluded: Callable[[Path], bool] = lambda path: False,
    *,
    must_list: bool = True,
) -> Inputs:
    """List the files to read. In a folder, hidden files, builds and virtual environments are skipped.

    A named file is always read. Without `must_list`, a folder that cannot be opened is skipped too, as Sphinx does.
    """
    found: dict[Path, None] = {}
    others: dict[Path, None] = {}
    built: dict[Path, None] = {}
    named = set()
    for argument in arguments:
        path = Path(argument)
        try:
            path.stat()
        except OSError as error:
            raise CannotRun(f"cannot read {argument}: {files.why_unreadable(error)}") from error
        if not path.is_dir():
            named.add(whole := path.parent.resolve() / path.name)
            found[whole] = None
        for inside in _walk(path.resolve(), is_excluded, built, must_list) if path.is_dir() else ():
            (found if inside.suffix.lower() in suffixes else others)[inside] = None
    return Inputs(list(found), list(others), list(built), named)


def walk(
    top: Path, on_error: Callable[[OSError], None] | None = None
) -> Iterator[tuple[str, list[str], list[str], list[str]]]:
    """Walk a folder as `os.walk` does, but in sorted order, and name the skipped subfolders as a fourth item.

    It skips hidden folders, links, Python environments and builds. Inside a built site, it enters builds too.
    """
    skips_built = not files.is_built_site(top)

    def is_skipped(folder: Path) -> bool:
        if folder.name.startswith(".") or folder.name in _NOT_SOURCES:
            return True
        with suppress(OSError):  # A folder that cannot be opened is reported when it is entered.
            return (
                folder.is_symlink() or (folder / "pyvenv.cfg").exists() or (skips_built and files.is_built_site(folder))
            )
        return False

    for parent, folders, names in os.walk(top, onerror=on_error):
        left_out = sorted(name for name in folders if is_skipped(Path(parent, name)))
        folders[:] = sorted(set(folders).difference(left_out))
        yield parent, folders, sorted(names), left_out


def _walk(
    folder: Path, is_excluded: Callable[[Path], bool], built: dict[Path, None], must_list: bool
) -> Iterator[Path]:
    def refuse(error: OSError) -> None:
        raise CannotRun(f"cannot read {error.filename}: {files.why_unreadable(error)}")

    for parent, folders, names, skipped in walk(folder, refuse if must_list else None):
        here = Path(parent)
        folders[:] = [name for name in folders if not is_excluded(here / name)]
        left_out = (here / name for name in skipped if name[0] != "." and name not in _NOT_SOURCES)
        built |= {path: None for path in left_out if files.is_built_site(path) and not is_excluded(path)}
        yield from (here / name for name in names if name[0] != "." and not is_excluded(here / name))


def _sample(path: Path) -> str:
    """Return the start of a file, or nothing for a pipe, which could not be read again."""
    with suppress(OSError):
        if path.is_file():
            with path.open("rb") as stream:
                return files.decode(stream.read(_SAMPLE)).text
    return ""


def _labelled_block(text: str) -> re.Match[str] | None:
    opening = r"""```|~~~|\[source|::|class=|highlight=|lang=|type=["']?text/"""
    return re.search(rf"(?i)({opening})[^\n>]{{0,60}}?(?<![a-z])({label_pattern()})\b", text)


def _seems_to_hold_rdf(path: Path) -> bool:
    suffix = path.suffix.lower()
    if suffix not in _MAY_HOLD_RDF:
        return suffix in _FORMATS
    sample = _sample(path)
    if _labelled_block(sample):
        return True
    if suffix not in _MARKUP:
        return bool(sniff(sample))
    return "@prefix" in sample or any(recognised("", text) for text in _plain_blocks(sample))


def _plain_blocks(page: str) -> Iterator[str]:
    """Yield the text of each `pre`, `xmp`, fence or listing, roughly, for a page that will not be parsed."""
    for found in _PLAIN_BLOCK.finditer(page):
        is_html = (found["tag"] or "").lower() == "pre"
        yield unescape(_INNER_TAG.sub("", found["element"])) if is_html else found["element"] or found["fenced"] or ""


def kind_of(path: Path) -> Markup | RdfFormat | None:
    """Return a file's kind by its suffix where that is certain, else by its content, else None."""
    suffix = path.suffix.lower()
    if suffix in _MARKUP or suffix in TURTLE_SUFFIXES:
        return _MARKUP.get(suffix, RdfFormat.TURTLE)
    sample = _sample(path)
    seems = sniff(sample)
    if suffix in (".nq", ".trig"):
        return _FORMATS[suffix]
    if seems or suffix in _FORMATS or not sample.strip():
        return seems or _FORMATS.get(suffix, RdfFormat.TURTLE)
    if found := _labelled_block(sample):
        return _OPENED_BY.get(found[1], Markup.HTML)
    return RdfFormat.TURTLE if re.search(r"^\s*@prefix\s", sample, re.MULTILINE) else None


def read_data(path: Path, format: RdfFormat, limit: int, base: str, contexts: Contexts) -> Example | Finding:
    try:
        decoded = files.read(path, limit=limit)
        if format == RdfFormat.TURTLE or decoded.is_too_large:
            return whole_file(str(path.resolve()), decoded)
        return as_turtle(str(path.resolve()), path.read_bytes(), format, base, contexts)
    except OSError as error:
        return unreadable(path, files.why_unreadable(error))
    except FaultyFile as error:
        return error.findings[0]


def format_of(path: Path, start: str) -> RdfFormat | None:
    """Return a file's RDF format by its content, or failing that by its suffix."""
    named = _FORMATS.get(path.suffix.lower())
    return named if named in (RdfFormat.N_QUADS, RdfFormat.TRIG) else sniff(start) or named


def read_any(
    path: Path, limit: int, base: Callable[[], str], contexts: Contexts, *, must: bool
) -> Example | Finding | None:
    """Read a file in any RDF format. Return None if it is not RDF, unless it `must` be read."""
    try:
        with path.open("rb") as stream:
            start = stream.read(_START)
            sample = files.decode(start)
            format = format_of(path, sample.text)
            if not must and (not format or (format == RdfFormat.JSON_LD and contexts.is_context(path))):
                return None
            if format in (None, RdfFormat.TURTLE):
                if len(start) < _START <= limit:
                    return whole_file(str(path), sample)
                if not stream.seekable():
                    return whole_file(str(path), files.decode(start + stream.read()))
    except OSError as error:
        return unreadable(path, files.why_unreadable(error))
    return read_data(path, format or RdfFormat.TURTLE, limit, base(), contexts)


def read_turtle(path: Path, limit: int) -> Example | Finding:
    return read_data(path, RdfFormat.TURTLE, limit, "", Contexts())


def read_stdin(limit: int) -> Example:
    return whole_file(STDIN, files.read_stream(sys.stdin.buffer, limit=limit))


def unreadable(path: Path, reason: str) -> Finding:
    message = Message("cannot read this file: {reason}", reason=reason)
    return Finding(str(path), 1, 1, Severity.ERROR, Code.UNREADABLE, message)
