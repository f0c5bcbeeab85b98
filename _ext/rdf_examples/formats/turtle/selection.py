"""Implement `:select:`, which shows some resources with their comments and the declarations that they need."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Sequence

from ...findings import Code, Fault, Message, clip, option_fault
from ...findings.spelling import nearest
from ...rdf.triples import is_blank
from .document import Document
from .parse import parse

_COMMENT_LINES_ABOVE = re.compile(r"(?:^[ \t]*#.*\n)*[ \t]*\Z", re.MULTILINE)
_COMMENT_AFTER = re.compile(r"[ \t]*#.*")


def resolve_selection(document: Document, names: Sequence[str]) -> tuple[list[str], list[Fault]]:
    resources, faults = [], []
    for name in names:
        written = f"<{name}>" if "://" in name and not name.startswith("<") else name
        uses = parse(written, document.final_base, document.prefixes).uses
        if len(uses) == 1 and document.graph.describes(uses[0].iri):
            resources.append(uses[0].iri)
        else:
            meant = nearest(name, {statement.subject_token.text for statement in document.statements})
            message = Message(":select: names {name}, which the example does not describe", name=clip(name))
            faults.append(option_fault(Code.DANGLING_REFERENCE, message, meant and f"did you mean {clip(meant)}?"))
    return resources, faults


def select(document: Document, resources: Sequence[str]) -> str:
    text, graph, blocks = document.text, document.graph, document.blocks
    queue, wanted = list(resources), set(resources)
    for subject in queue:  # A blank node comes with the resource that it belongs to.
        values = (value for values in graph.properties(subject).values() for value in values)
        new = [value for value in values if isinstance(value, str) and is_blank(value) and value not in wanted]
        wanted.update(new)
        queue += new
    starts = [block.start for block in blocks]

    def block_at(offset: int) -> int:
        return bisect_right(starts, offset) - 1

    kept = {block_at(item.predicate_token.start) for item in document.statements if item.subject in wanted}
    used = (use.declaration for use in document.uses if block_at(use.token.start) in kept)
    needed = {block_at(declaration.token.start) for declaration in used if declaration and declaration.token}
    prefix_blocks = {block_at(declaration.token.start) for declaration in document.declarations if declaration.token}
    pieces: list[str] = []
    after_directive = False
    for index, block in enumerate(blocks):
        if block.subject is None and (index in needed or index not in prefix_blocks):
            pieces += ["\n" if after_directive else "\n\n", text[block.start : block.end]]
            after_directive = True
        elif index in kept:
            gap = text[blocks[index - 1].end if index else 0 : block.start]
            above = _COMMENT_LINES_ABOVE.search(gap.partition("\n")[2] if index else gap)
            after = _COMMENT_AFTER.match(text, block.end)
            pieces += ["\n\n", above[0] if above else "", text[block.start : after.end() if after else block.end]]
            after_directive = False
    return "".join(pieces[1:])
