"""Read the files that a page includes, and make an example of lines that come from several files."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from ..findings import clip
from ..formats.languages import TURTLE, Language
from ..formats.turtle.prefix_use import declarations_above
from ..sources import files
from ..sources.example import Example
from ..sources.positions import Place
from .blocks import NotFollowed, PageBuilder, block, cannot_include, place_lines

_REPOSITORY_MARKS = (".git", ".hg", ".svn")
_SITE_MARKS = ("antora.yml", "_quarto.yml", "_quarto.yaml", "package.json", ".asciidoctorconfig")
# These limits stop files that include one another many times over.
MAX_DEPTH = 32
MAX_INCLUDES = 2000


class Line(NamedTuple):
    text: str
    place: Place


def lines_of(path: str, text: str) -> list[Line]:
    texts = text.removesuffix("\n").split("\n")
    return list(map(Line, texts, place_lines(path, texts, texts, 1)))


def folder_with(names: Iterable[str], path: Path) -> Path | None:
    """Return the nearest folder above a path that has one of these files."""
    return next((folder for folder in path.parents if any((folder / name).exists() for name in names)), None)


def project_folder(page: Path, named: Sequence[Path]) -> Path:
    """Return the folder that a page's includes must stay in.

    That is its repository. Without one, it is the outermost of its site, a named folder and the working folder.
    """
    around = [folder_with(_SITE_MARKS, page), *named, Path.cwd(), page.parent]
    holders = (folder for folder in around if folder and page.is_relative_to(folder))
    return folder_with(_REPOSITORY_MARKS, page) or min(holders, key=lambda folder: len(folder.parts))


@dataclass
class Includes:
    """Follows the includes of one page."""

    builder: PageBuilder
    # The page, and the pages inside it that are being read.
    open_pages: list[str]
    _count: int = field(default=0, init=False)

    def read(self, path: Path) -> Example:
        """Read an included file. Raises OSError."""
        self._count += 1
        if self._count > MAX_INCLUDES or len(self.open_pages) > MAX_DEPTH:
            raise NotFollowed(f"a page may have {MAX_INCLUDES:,} includes, nested {MAX_DEPTH} deep")
        whole = self.builder.included(path)
        if whole.content.is_too_large:
            raise OSError(0, "it is larger than the size limit")
        return whole

    @contextmanager
    def inside(self, page: Example) -> Iterator[None]:
        """Enter an included page, for as long as it is being read."""
        if page.content.undecodable is not None:
            self.builder.page.findings.append(page.locate(files.encoding_fault(page.content.undecodable)))
        self.open_pages.append(page.path)
        yield
        self.open_pages.pop()

    def report(self, place: Place, name: str, error: OSError, *, is_example: bool) -> None:
        """Report a failed include. It is an error only if an example's file is missing or faulty."""
        reason = files.why_unreadable(error)
        if is_example and not isinstance(error, NotFollowed):
            self.builder.page.findings.append(cannot_include(place, clip(name), reason))
        else:
            self.builder.page.unread.append((place, f"{clip(name)}: {reason}"))

    def add(self, head: Example, lines: Sequence[Line], wholes: Collection[Example], language: Language) -> None:
        """Add the block `head` with these lines, some of which are from the files `wholes`.

        A file of which the block shows only a part is still checked alone, so that a mistake in the rest is found.
        """
        text, preamble = "\n".join(line.text for line in lines), []
        for whole in wholes:
            own = [line.place for line in lines if line.place.path == whole.path]
            texts = whole.content.text.removesuffix("\n").split("\n")
            if text.strip() == whole.content.text.strip() or whole.content.undecodable is not None:
                self.builder.add(replace(whole, directive=head.directive), language)
                return
            if len(own) >= len(texts) or any(place.margin is None for place in own):
                self.builder.page.skipped_files.append(whole.path)
            if language is TURTLE:
                preamble.append(declarations_above(texts, [place.line for place in own]))
        made = block(head.directive or head.start, text.split("\n"), [line.place for line in lines])
        content = replace(made.content, preamble="\n".join(preamble).strip())
        self.builder.offer(replace(made, content=content, is_emphasised=head.is_emphasised), language)
