"""Find the examples in a doctree, whatever markup put them there."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from hashlib import sha256
from pathlib import Path

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment

from ...formats.languages import Language, labelled, recognised
from ...pages.blocks import SKIP, SKIP_COMMENT, SKIP_WORD, PageBuilder
from ...pages.namespace_tables import PageRow, bindings
from ...sources.example import Content, Example
from ...sources.page import Page, PageListing
from ...sources.positions import Place
from .. import store
from ..config import reading_settings, size_limit
from ..nodes import AS_READ, ENTRY, EXAMPLE, OPTIONS, TERM, is_in_link, listing, outermost, problem, with_ancestors
from .include import language_of
from .locate import Locator, Translations
from .misread import misread_directives

_FENCE = re.compile(r"```|~~~")
_BY_NUMBER = re.compile(r"(start|end)-line:")


class _Discovery:
    """Finds the examples of one page."""

    def __init__(self, env: BuildEnvironment, doctree: nodes.document, parsed: Mapping[str, Sequence[str]]) -> None:
        self.env, self.doctree, self.page = env, doctree, store.page_of(env)
        self.locator = Locator(doctree["source"], env.config.source_encoding, parsed)
        self._repeats: Counter[str] = Counter()

    @cached_property
    def _builder(self) -> PageBuilder:
        return PageBuilder(self.page, reading_settings(self.env.config))

    def run(self) -> None:
        ours = problem | listing | nodes.literal | nodes.literal_block | addnodes.highlightlang | nodes.table
        found = [node for node in self.doctree.findall() if isinstance(node, ours)]
        for node in found:
            self._note(node)
        self.page.unread += misread_directives(self.doctree)
        labels = _with_labels(found, self.env.config.highlight_language)
        blocks = {code: language for code, label in labels if (language := self._language(code, label))}
        placed = iter(self.locator.examples([(code, _text_of(code)) for code in blocks if EXAMPLE not in code]))
        for code, language in blocks.items():
            code["language"] = language.name  # Only now: a block with no language is placed in another way.
            self._enter(code, self._as_shown(code, code[EXAMPLE] if EXAMPLE in code else next(placed)), language)
        for node in found:
            for name in (EXAMPLE, AS_READ, OPTIONS):
                node.attributes.pop(name, None)

    def _note(self, node: nodes.Element) -> None:
        page, locator = self.page, self.locator
        if isinstance(node, problem):
            page.findings.append(node["finding"])
            node.parent.remove(node)
        elif isinstance(node, nodes.literal) and TERM in node and not is_in_link(node):
            page.mentions.append(locator.mention(node, node[TERM][1]))
        elif isinstance(node, nodes.table) and "://" in node.astext():
            page.namespaces += bindings([self._row(row) for row in node.findall(nodes.row)])
        elif isinstance(node, listing):
            node["index"] = len(page.listings)
            place, section = locator.place(node), node.get("section")
            found = PageListing(node["kind"], node["argument"], place, node["meanings"], section)
            page.listings.append(found._replace(is_overview="overview" in node, columns=node.get("columns", ())))
            page.mentions += [locator.mention(node, name) for name, _ in node["meanings"]]

    def _row(self, row: nodes.row) -> PageRow:
        cells = [cell.astext() for cell in row.children]
        return PageRow(self.locator.line_with(row, [cell for cell in cells if "://" in cell]), cells)

    def _language(self, code: nodes.literal_block, label: str) -> Language | None:
        """Return the language of a block that is an example. A skipped block is listed on the page instead."""
        language = language_of(label, _included_file(code))
        # A site's language for `::` blocks says nothing of any one of them.
        if label == self.env.config.highlight_language or not ("language" in code or "code" in code["classes"]):
            label = ""
        if not language and "source" not in code and not recognised(label, code.astext()):
            return None
        place = self.locator.place(code)
        if not self._is_skipped(code, place):
            return language or self._builder.unlabelled(place, label, code.astext())
        if language:
            code["language"] = language.name
            self.page.skipped.append(place)
        if included := code[EXAMPLE].path if EXAMPLE in code else code.get("source"):
            self.page.skipped_files.append(str(Path(included).resolve()))
        return None

    def _is_skipped(self, code: nodes.literal_block, place: Place) -> bool:
        if any(SKIP in node["classes"] for node in with_ancestors(code)) or outermost(code) in self._after_markers:
            return True
        # MyST keeps only the first word of a fence's info string.
        head = self.locator.lines_of(place.path)[place.line - 1] if place.margin is not None else ""
        return bool(_FENCE.search(head) and SKIP_WORD.search(head))

    @cached_property
    def _after_markers(self) -> set[nodes.Node | None]:
        """Return the nodes that follow `<!-- rdf-skip -->`, or the reST comment `.. rdf-skip`."""
        comments = self.doctree.findall(lambda node: isinstance(node, nodes.raw | nodes.comment))
        markers = (node for node in comments if node.astext().strip() == SKIP or SKIP_COMMENT.fullmatch(node.astext()))
        return {node.next_node(_is_visible, descend=False, siblings=True) for node in markers}

    @cached_property
    def _translations(self) -> Translations:
        return Translations(self.env)

    def _as_shown(self, code: nodes.literal_block, example: Example) -> Example:
        """Return the example with the block's current text, which a translation or an extension may have changed."""
        text = code.astext().removesuffix("\n")
        is_changed = text != code[AS_READ].removesuffix("\n") if AS_READ in code else example.is_guessed
        if not is_changed:
            return example
        content = Content(text, example.content.preamble) if AS_READ in code else example.content
        if code.get("translated") and (place := self._translations.place_of(text)):
            return Example(content, place.path, (place,), is_guessed=True)
        if AS_READ not in code:
            return example
        old, new = example.content.text.removesuffix("\n").split("\n"), text.split("\n")
        positions = example.positions
        places = [positions.position(positions.offset(number + 1, 0)).place for number in range(len(old))]
        if len(old) != len(new):
            return Example(content, example.path, (places[0]._replace(margin=None),), is_guessed=True)
        places = [at if was == now else at._replace(margin=None) for at, was, now in zip(places, old, new, strict=True)]
        return Example(content, example.path, tuple(places), is_guessed=True)

    def _enter(self, code: nodes.literal_block, example: Example, language: Language) -> None:
        is_block = EXAMPLE not in code and "source" not in code
        content = replace(example.content, is_block=is_block, **code.get(OPTIONS, {}))
        if len(content.text) > size_limit(self.env.config):
            # It would be copied into the doctree, the environment and the cache.
            content, code.rawsource, code[:] = replace(content, text="", is_too_large=True), "", []
        is_emphasised = "hl_lines" in code.get("highlight_args", ())
        example = replace(example, content=content, directive=self.locator.place(code), is_emphasised=is_emphasised)
        if not self._builder.takes(example, language):
            return
        if example.is_excerpt:
            self.page.numbered_files.append(example.path)
        code[ENTRY] = (self.env.docname, len(self.page.entries))
        self._builder.add(example, language, self._anchor(code, content), _title(code))

    def _anchor(self, code: nodes.literal_block, content: Content) -> str:
        """Return the author's label, or else a hash of the example, so that links to it survive edits elsewhere."""
        outer = outermost(code)
        labels = [label for label in outer["ids"] if outer["names"] and not re.fullmatch(r"id[0-9]+", label)]
        if labels:
            return str(labels[0])
        identity = "\n".join([self.env.docname, content.text, *content.select])
        stem = "example-" + sha256(identity.encode()).hexdigest()[:8]
        self._repeats[stem] += 1
        anchor = stem if self._repeats[stem] == 1 else f"{stem}-{self._repeats[stem]}"
        outer["ids"].append(anchor)
        self.doctree.ids[anchor] = outer
        return anchor


def _is_visible(node: nodes.Node) -> bool:
    return not isinstance(node, nodes.target)


def _with_labels(found: Iterable[nodes.Node], inherited: str) -> Iterator[tuple[nodes.literal_block, str]]:
    for node in found:
        if isinstance(node, addnodes.highlightlang):
            inherited = node["lang"]
        elif isinstance(node, nodes.literal_block) and not isinstance(node.parent, nodes.system_message):
            yield node, _label(node, inherited)  # In a message, docutils quotes faulty markup.


def _included_file(code: nodes.literal_block) -> str:
    """Return the file of a `literalinclude`, even if another extension has reimplemented the directive."""
    return str(code.get("source", "")) if "highlight_args" in code else ""


def _label(code: nodes.literal_block, inherited: str) -> str:
    if "language" in code:
        return str(code["language"])
    if "code" in code["classes"]:  # docutils' own code block names its language in a class.
        return next((name for name in code["classes"] if labelled(name) or name.startswith("json")), "")
    # Sphinx does not highlight a parsed literal that has markup in it.
    return inherited if code.rawsource == code.astext() else ""


def _text_of(code: nodes.literal_block) -> str:
    numbers = [child for child in code.children if isinstance(child, nodes.inline) and "ln" in child["classes"]]
    if numbers:
        code["linenos"] = True
    return "".join(child.astext() for child in code.children if child not in numbers)


def _title(code: nodes.literal_block) -> str:
    headings = (child for node in with_ancestors(code) for child in node.children[:1])
    return next((child.astext() for child in headings if isinstance(child, nodes.caption | nodes.title)), "Example")


class _Reading:
    """Keeps what the parser is given, until the page has been read."""

    def __init__(self) -> None:
        self._parsed: dict[str, list[str]] = {}

    def page(self, app: Sphinx, docname: str, text: list[str]) -> None:
        self._parsed.setdefault(str(Path(app.env.doc2path(docname)).resolve()), []).append(text[0])

    def include(self, app: Sphinx, path: Path, parent: str, text: list[str]) -> None:
        self._parsed.setdefault(str(Path(app.srcdir, path).resolve()), []).append(text[0])

    def discover(self, app: Sphinx, doctree: nodes.document) -> None:
        parsed, self._parsed, env = self._parsed, {}, app.env
        _Discovery(env, doctree, parsed).run()
        # MyST's include is not run as a directive, so only the text shows its options.
        if any(_BY_NUMBER.search(text) for texts in parsed.values() for text in texts):
            included = {*parsed, *(str(Path(path).resolve()) for path in doctree.settings.record_dependencies.list)}
            store.page_of(env).numbered_files += sorted(included - {str(Path(doctree["source"]).resolve())})
        if store.page_of(env) == Page():
            del store.pages(env)[env.docname]


def install(app: Sphinx) -> None:
    reading = _Reading()
    # After any extension that rewrites the text.
    app.connect("source-read", reading.page, priority=9000)
    app.connect("include-read", reading.include, priority=9000)
    app.connect("doctree-read", reading.discover)
