"""Find the examples in a doctree, whatever markup put them there."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from hashlib import sha256
from pathlib import Path

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.config import Config

from ...text.example import Example
from .. import store
from ..nodes import (
    ENTRY,
    EXAMPLE,
    LANGUAGES,
    OPTIONS,
    SKIP_CLASS,
    TERM,
    is_in_link,
    listing,
    outermost,
    problem,
    with_ancestors,
)
from .locate import Locator


def discover(doctree: nodes.document, docname: str, config: Config, page: store.Page) -> None:
    locator = Locator(doctree["source"], config.source_encoding)
    ours = problem | listing | nodes.literal | nodes.literal_block | addnodes.highlightlang
    found = [node for node in doctree.findall() if isinstance(node, ours)]
    for node in found:
        if isinstance(node, problem):
            page.findings.append(node["finding"])
            node.parent.remove(node)
        elif isinstance(node, nodes.literal) and TERM in node and not is_in_link(node):
            page.mentions.append(locator.mention(node, node[TERM][1]))
        elif isinstance(node, nodes.literal_block) and _is_skipped(node):
            if included := node[EXAMPLE].path if node.get(EXAMPLE) else node.get("source"):
                page.skipped_files.append(str(Path(included).resolve()))
        elif isinstance(node, listing):
            page.listings.append(store.Listing(node["kind"], node["argument"], locator.place(node), node["meanings"]))
            page.mentions += [locator.mention(node, name) for name, _ in node["meanings"]]
    for code in _turtle_blocks(found, config.highlight_language):
        example, options = code.attributes.pop(EXAMPLE, None), code.attributes.pop(OPTIONS, {})
        code["language"] = "turtle"
        if _is_skipped(code):
            continue
        example = example or locator.example(code, _text_of(code))
        example = replace(
            example,
            content=replace(example.content, **options),
            directive=locator.place(code),
            is_emphasised="hl_lines" in code.get("highlight_args", ()),
        )
        anchor = _anchor(doctree, code, docname, example, {entry.id for entry in page.entries})
        code[ENTRY] = (docname, len(page.entries))
        page.entries.append(store.Entry(anchor, _title(code), example))


def _is_skipped(code: nodes.literal_block) -> bool:
    return any(SKIP_CLASS in node["classes"] for node in with_ancestors(code))


def _turtle_blocks(found: Iterable[nodes.Node], inherited: str) -> Iterator[nodes.literal_block]:
    for node in found:
        if isinstance(node, addnodes.highlightlang):
            inherited = node["lang"]
        elif isinstance(node, nodes.literal_block) and _language(node, inherited).lower() in LANGUAGES:
            yield node


def _language(code: nodes.literal_block, inherited: str) -> str:
    if isinstance(code.parent, nodes.system_message):  # docutils quotes faulty markup there.
        return ""
    if "language" in code:
        return str(code["language"])
    if "code" in code["classes"]:  # docutils' own code block names its language in a class.
        return next((name for name in code["classes"] if name.lower() in LANGUAGES), "")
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


def _anchor(
    doctree: nodes.document, code: nodes.literal_block, docname: str, example: Example, taken: Collection[str]
) -> str:
    """The author's label, or else a hash of the example, so that edits elsewhere leave links to it alone."""
    outer = outermost(code)
    labels = [label for label in outer["ids"] if outer["names"] and not re.fullmatch(r"id[0-9]+", label)]
    if labels:
        return str(labels[0])
    identity = "\n".join([docname, example.content.text, *example.content.select])
    stem = anchor = "example-" + sha256(identity.encode()).hexdigest()[:8]
    repeat = 1
    while anchor in taken:
        repeat += 1
        anchor = f"{stem}-{repeat}"
    outer["ids"].append(anchor)
    doctree.ids[anchor] = outer
    return anchor


def _on_doctree_read(app: Sphinx, doctree: nodes.document) -> None:
    page = store.pages(app.env).get(app.env.docname, store.Page())
    discover(doctree, app.env.docname, app.config, page)
    if page != store.Page():
        store.pages(app.env)[app.env.docname] = page


def install(app: Sphinx) -> None:
    app.connect("doctree-read", _on_doctree_read)
