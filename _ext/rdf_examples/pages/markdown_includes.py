"""Follow the includes of Quarto and MDX: the `include` shortcode, a fence's `include=` or `file=`, and `import`."""

from __future__ import annotations

import re
from collections.abc import Callable
from pathlib import Path

from ..formats.languages import Language, of_file
from ..sources.example import Example
from ..sources.positions import Place
from .blocks import NotFollowed, block
from .includes import Includes, Line, folder_with, lines_of

_SHORTCODE = re.compile(r"""\s*\{\{<\s*include\s+["']?(.+?)["']?\s*>\}\}\s*""")
_OTHER_SHORTCODE = re.compile(r"(?<!\{)\{\{<\s*(?:var|meta|env)\s[^>]*>\}\}")
_IMPORT = re.compile(r"""import\s+\w+\s+from\s+["'](?:!*raw-loader!)?((?:\.|@site/)[^"'?]+)(?:\?raw)?["'];?\s*""")
# The options of Quarto's include-code-files filter, and of remark-code-import.
_FILE_OPTION = re.compile(r"""\sinclude=["']?([^\s"'}]+)|\sfile=["']?([^\s"'#]+)(?:#L(\d{1,9})(-(?:L(\d{1,9}))?)?)?""")
_LINE_OPTION = re.compile(r"""\s(start|end)-line=["']?(\d{1,9})""")
_FROM_SITE = re.compile(r"/|@site/|<rootDir>/")
_PAGES = (".md", ".mdx", ".qmd")


def has_includes(info: str, text: str) -> bool:
    """Tell whether a fence takes text from elsewhere. In one that has text, `file=` is only a title."""
    if not text.strip():
        return bool(_FILE_OPTION.search(info))
    return any(map(_SHORTCODE.fullmatch, text.split("\n"))) or bool(_OTHER_SHORTCODE.search(text))


def included_language(info: str, text: str) -> Language | None:
    """Return the language of the file that is all of a fence's text."""
    found = _SHORTCODE.fullmatch(text) if text.strip() else _FILE_OPTION.search(info)
    return of_file(found[1] or found[2]) if found else None


def add_with_includes(includes: Includes, fence: Example, info: str, language: Language | None) -> None:
    """Add a fence with its includes expanded. Without a `language`, its label and its text decide what it is."""
    lines: list[Line] = []
    wholes: list[Example] = []
    head, label = fence.directive or fence.start, "".join(info.split()[:1]).strip("{.}")
    place, name = head, ""
    try:
        if shortcode := _OTHER_SHORTCODE.search(fence.content.text):
            name = shortcode[0]
            raise NotFollowed("only Quarto knows its value")
        if not fence.content.text.strip() and (option := _FILE_OPTION.search(info)):
            wholes.append(whole := _read(includes, name := option[1] or option[2], Path(fence.path)))
            lines = _chosen_lines(includes, whole, option, info)
        else:
            for text, place in zip(fence.content.text.split("\n"), fence.places, strict=True):
                if found := _SHORTCODE.fullmatch(text):
                    wholes.append(whole := _read(includes, name := found[1], Path(includes.open_pages[0])))
                    lines += lines_of(whole.path, whole.content.text)
                else:
                    lines.append(Line(text, place))
    except OSError as error:
        if language or includes.builder.unlabelled(head, label, ""):
            includes.report(place, name, error, is_example=True)
        return
    if language := language or includes.builder.unlabelled(head, label, "\n".join(line.text for line in lines)):
        includes.add(fence, lines, wholes, language)


def _chosen_lines(includes: Includes, whole: Example, option: re.Match[str], info: str) -> list[Line]:
    bounds = dict(_LINE_OPTION.findall(info))
    first, last = bounds.get("start", option[3]), bounds.get("end", option[5] if option[4] else option[3])
    if first or last:
        includes.builder.page.numbered_files.append(whole.path)
    lines = lines_of(whole.path, whole.content.text)[max(int(first or 1) - 1, 0) : int(last) if last else None]
    if not lines:
        raise OSError(0, "it has no such lines")
    return lines


def follow(includes: Includes, line: str, place: Place, read_page: Callable[[str, str], None]) -> None:
    """Read the page or the example that a line outside any fence includes or imports, if it does."""
    shortcode = _SHORTCODE.fullmatch(line)
    if not (found := shortcode or _IMPORT.fullmatch(line)):
        return
    name, language = found[1], of_file(found[1])
    if not (language or name.lower().endswith(_PAGES)):
        return
    try:
        # Quarto resolves even a nested include from the outermost page.
        whole = _read(includes, name, Path(includes.open_pages[0] if shortcode else place.path))
    except OSError as error:
        includes.report(place, name, error, is_example=bool(language))
        return
    if language:
        includes.add(block(place, [], []), lines_of(whole.path, whole.content.text), [whole], language)
    elif whole.path not in includes.open_pages:
        includes.builder.page.skipped_files.append(whole.path)
        with includes.inside(whole):
            read_page(whole.path, whole.content.text)


def _read(includes: Includes, name: str, page: Path) -> Example:
    if "://" in name:
        raise NotFollowed("URLs are never fetched")
    if from_site := _FROM_SITE.match(name):
        site = folder_with(["_quarto.yml", "_quarto.yaml", "package.json"], page) or page.parent
        return includes.read(site / name[from_site.end() :])
    return includes.read(page.parent / name)
