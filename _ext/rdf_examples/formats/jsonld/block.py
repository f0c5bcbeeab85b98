"""Read a JSON-LD block of a page as Turtle, and trace each term of that Turtle back to the block."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace

from ...findings import Code, Fault, Finding, Message, Severity, clip
from ...findings.spelling import nearest
from ...rdf.iris import MADE_UP, XSD
from ...sources.positions import FaultyFile, PositionMap, Span
from ..conversion import ParsedFile, convert
from . import dropped_keys
from .active_context import ActiveContext
from .copies import Contexts
from .document import JsonLd
from .layout import Layout
from .recognise import prefix_use
from .sketch import Sketch
from .tree import Json

# A block's analysis does not depend on where the block is, so this stands for its file.
_PATH = "<block>"
_OPEN_VOCABULARY = f"{MADE_UP}context/"
_PREFIX = re.compile(r"[A-Za-z][\w-]*")


def _at_the_start(offset: int) -> Span:
    return 0, 1


@dataclass
class ConvertedBlock:
    # None if the block cannot be read.
    turtle: str | None
    # At offsets in the block.
    faults: list[Fault]
    # Returns the span in the block of the term at an offset in the Turtle.
    span: Callable[[int], Span] = _at_the_start
    # A declaration that the Turtle needs and does not show.
    preamble: str = ""
    # Those of its context.
    prefixes: dict[str, str] = field(default_factory=dict)
    is_sketch: bool = False


def read_block(text: str, base: str, contexts: Contexts, *, may_be_sketch: bool) -> ConvertedBlock:
    sketch, contexts = Sketch(text, is_allowed=may_be_sketch), Contexts(contexts.copies, reads_files=False)
    try:
        marked = _nodes_with_gaps(sketch, contexts)
        has_outer_gap = any(marked.isdisjoint(around) for around in sketch.gaps)
        sketch = Sketch(text, marked) if marked else sketch
        return _converted(text, sketch, base, contexts, has_outer_gap=has_outer_gap)
    except FaultyFile as error:
        return ConvertedBlock(None, [_as_fault(finding, sketch) for finding in error.findings])


def _nodes_with_gaps(sketch: Sketch, contexts: Contexts) -> set[int]:
    """Return the offset of the node that each gap is in."""
    if not sketch.gaps:
        return set()
    nodes = JsonLd(PositionMap(_PATH, sketch.json), contexts).outline.nodes
    starts = {sketch.offset(node.object.start) for node in nodes if not node.has_graph}
    return {start for around in sketch.gaps for start in [at for at in around if at in starts][:1]}


def _converted(text: str, sketch: Sketch, base: str, contexts: Contexts, *, has_outer_gap: bool) -> ConvertedBlock:
    source = PositionMap(_PATH, sketch.json)
    document = JsonLd(source, contexts, _OPEN_VOCABULARY if sketch.lacks_context else None)
    undefined_types = document.outline.undefined_types
    quads, prefixes = document.parse(base, is_lenient=True)
    faults = [*map(dropped_keys.fault_of, document.undefined_keys), *_type_faults(undefined_types)]
    faults = [_moved(fault, sketch) for fault in faults]
    converted = convert(ParsedFile(source, quads, {}, lambda: document.places(base)))
    declared = {prefix: iri for prefix, iri in prefixes.items() if _PREFIX.fullmatch(prefix)}
    if sketch.lacks_context:
        # With no context, "ex:a" has been read as an IRI whose scheme is "ex".
        borrowed = {prefix: f"{prefix}:" for prefix, _ in prefix_use(text).undeclared} | {"": _OPEN_VOCABULARY}
    else:
        borrowed, declared = {}, {"xsd": XSD} | _default_prefix(document) | declared
    output = Layout(converted.content.text, declared, borrowed).output

    def span(offset: int) -> Span:
        if not output.origins:
            return _at_the_start(offset)
        place, column, _, width, _ = converted.positions.position(output.origin_at(offset)[0])
        start = source.offset(place.line, column)
        return sketch.span(start, start + width)

    turtle = output.text + ("\n...\n" if has_outer_gap and quads else "")
    preamble = f"@prefix : <{_OPEN_VOCABULARY}> ." if _OPEN_VOCABULARY in converted.content.text else ""
    is_sketch = sketch.lacks_context or not sketch.is_plain_json
    return ConvertedBlock(turtle, faults, span, preamble, declared, is_sketch)


def _default_prefix(document: JsonLd) -> dict[str, str]:
    """Return the context's `@vocab` as the empty prefix."""
    context = document.outline.root.get("@context")
    stated = [found.string for part in (context.values if context else ()) if (found := part.get("@vocab"))]
    return {"": stated[-1]} if stated and stated[-1] and "://" in stated[-1] else {}


def _type_faults(types: list[tuple[Json, ActiveContext]]) -> Iterator[Fault]:
    for written, terms in types:
        meant = nearest(written.string or "", terms.names())
        template = "the type {name} is not defined by the context, so it is read as a relative IRI"
        hint = f'did you mean "{meant}"?' if meant else "define it in the context, or write its full IRI"
        message = Message(template, name=clip(written.token, 80))
        yield Fault(Code.UNKNOWN_TERM, message, *written.span, hint, Severity.WARNING)


def _as_fault(finding: Finding, sketch: Sketch) -> Fault:
    if finding.path == _PATH and finding.fault:
        return _moved(finding.fault, sketch)
    return Fault(finding.code, finding.message, 0, 1, finding.hint, elsewhere=finding)


def _moved(fault: Fault, sketch: Sketch) -> Fault:
    start, end = sketch.span(fault.start, fault.end)
    return replace(fault, start=start, end=end)
