"""Find an example's directive that docutils took for text or for a comment, which it does without a warning."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path

from docutils import nodes
from docutils.utils import get_source_line

from ...formats.languages import label_pattern
from ...sources.files import LineReader
from ...sources.positions import Place

_CODE = "code-block|code|sourcecode"


def misread_directives(doctree: nodes.document) -> Iterator[tuple[Place, str]]:
    """Yield the place of each such directive, with the reason."""
    head = rf"(?:(?:{_CODE}) *::? *(?:{label_pattern()})|rdf-example *::?.*|literalinclude *::? *\S+\.ttl)[ \t]*$"
    in_text = re.compile(rf"^[ \t]*\.\.( *){head}", re.IGNORECASE | re.MULTILINE)
    in_comment = re.compile(head, re.IGNORECASE | re.MULTILINE)
    for node in doctree.findall(lambda node: isinstance(node, nodes.paragraph | nodes.term | nodes.comment)):
        assert isinstance(node, nodes.Element)
        if isinstance(node, nodes.comment):
            # With two colons and a space it would be a directive, unless the author has commented it out.
            if (found := in_comment.match(node.rawsource)) and not re.search(r"::( |$)", found[0]):
                yield _place(doctree, node, found[0]), "this is a comment: a directive's name needs '::' and a space"
        elif ".." in node.rawsource:
            for found in in_text.finditer(node.rawsource):
                reason = "the directive needs a blank line above it" if found[1] else "a space must follow '..'"
                yield _place(doctree, node, found[0]), reason


def _place(doctree: nodes.document, node: nodes.Element, text: str) -> Place:
    """Return the nearest line that has the text. The line that docutils gives a node may be its first or its last."""
    source, line = get_source_line(node)
    path = str(Path(source or doctree["source"]).resolve())
    start = (line or 1) + (node.rawsource.partition(text)[0].count("\n") if isinstance(node, nodes.paragraph) else 0)
    lines = LineReader(doctree.settings.input_encoding or "utf-8").lines_of(path)
    numbers = [number for number, written in enumerate(lines, 1) if text.strip() in written]
    if isinstance(node, nodes.comment):
        numbers = [number for number in numbers if number <= start]
    return Place(path, min(numbers, key=lambda number: abs(number - start), default=start), None)
