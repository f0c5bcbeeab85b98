"""Move what was found in the Turtle of a JSON-LD block back to the block itself."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

from ..checks.coverage import Coverage
from ..findings import IN_DIRECTIVE, Code, Fault, Message, Severity, clip, particular
from ..findings.messages import rewrite, with_offsets
from ..formats.jsonld.block import ConvertedBlock
from ..formats.jsonld.recognise import prefix_of
from ..formats.jsonld.sketch import PLACEHOLDER
from ..formats.turtle import Document, Role
from ..sources.example import Content

_IN_A_TAG = re.compile(r'"@\S*\s?\Z')
_TERM_ROLES = (Role.PREDICATE, Role.CLASS, Role.DATATYPE)


def as_turtle(content: Content, block: ConvertedBlock) -> Content:
    """Return the Turtle example that stands for a block."""
    text, preamble = block.turtle or "", "\n".join(filter(None, [content.preamble, block.preamble]))
    # A block that gives no statement is not thereby an empty block.
    is_block = content.is_block and bool(text)
    return replace(content, text=text, preamble=preamble, is_block=is_block, language="turtle", beside=())


def with_prefixes(turtle: Content, block: ConvertedBlock) -> Content:
    """Return a neighbour in which a prefix that nothing declares means what the block's context says."""
    lines = [f"@prefix {prefix}: <{iri}> ." for prefix, iri in block.prefixes.items() if prefix]
    return replace(turtle, preamble="\n".join([*lines, turtle.preamble]))


def undefined_prefixes(document: Document, known: Iterable[Fault]) -> Iterator[Fault]:
    """Report the first key or type with each prefix that the context lacks. `in_block` words the fault."""
    reported = {prefix_of(document.text[fault.start + 1 : fault.end - 1]) for fault in known}
    for token, iri, role, _ in document.uses:
        if role in _TERM_ROLES and (prefix := prefix_of(iri)) and prefix not in reported:
            reported.add(prefix)
            yield Fault(Code.BRACKETED_NAME, "", token.start, token.end, severity=Severity.WARNING)


def in_block(fault: Fault, block: ConvertedBlock, text: str) -> Fault:
    """Return a fault of the Turtle at its place in the block's `text`. It loses its fix, which is Turtle."""
    if fault.start == IN_DIRECTIVE:
        return fault
    start, end = block.span(fault.start)
    message, hint = fault.message, fault.hint
    if fault.code == Code.BRACKETED_NAME and (prefix := _prefix_of(block, fault)):
        template = "the context does not define the prefix {prefix}:, so {name} is read as a full IRI"
        message = Message(template, prefix=clip(prefix), name=particular(clip(text[start:end]), "a name"))
        hint = f'add "{clip(prefix)}" to the context, with a namespace that ends in "/" or "#"'
    elif fault.code == Code.SYNTAX:  # The converter writes sound Turtle around whatever terms it is given.
        is_tag = bool(_IN_A_TAG.search(block.turtle or "", 0, fault.start + 1))
        template = "the language tag of {name} is not valid" if is_tag else "{name} is not a valid IRI"
        message = Message(template, name=clip(text[start:end]))
        hint = 'write it as in "en" or "en-GB"' if is_tag else None

    def moved(words: str) -> str:
        return with_offsets(rewrite(words, _without_empty_prefix), lambda offset: block.span(offset)[0])

    return replace(fault, start=start, end=end, message=moved(message), hint=hint and moved(hint), fix=())


def is_about_a_placeholder(fault: Fault, text: str) -> bool:
    return fault.code in (Code.ILL_TYPED_LITERAL, Code.UNKNOWN_TERM) and bool(PLACEHOLDER.match(text, fault.start))


def with_typed_spellings(coverage: Coverage, block: ConvertedBlock, text: str) -> Coverage:
    """Return the coverage with each term that is compared across blocks at its place in the block's `text`."""
    moved = []
    for term in coverage.spellings:
        start, end = block.span(term.token.start)
        moved.append(term._replace(token=term.token._replace(text=text[start:end], start=start)))
    return coverage._replace(spellings=tuple(moved))


def _without_empty_prefix(part: str) -> str:
    """Spell a term of the context's `@vocab` as the block does."""
    return part if isinstance(part, Message) else re.sub(r"(?<!\S):(\w[\w-]*)", r'"\1"', part)


def _prefix_of(block: ConvertedBlock, fault: Fault) -> str:
    return (block.turtle or "")[fault.start : fault.end].lstrip("<").partition(":")[0]
