"""`empty-example` and `dangling-reference`: a block, or a `:complete:` example, that lacks something.

The analyser calls these itself. They apply only to blocks and to examples with options, which are read in full.
"""

from __future__ import annotations

from collections.abc import Iterator

from ..findings import Code, Fault, Message, Severity, advice, clip, particular
from ..findings.spelling import nearest
from ..formats.turtle import Document, Role, Use
from ..formats.turtle.author_names import Names
from ..rdf.iris import split_iri
from ..rdf.triples import is_blank
from ..sources.example import Content
from ..vocabularies import Catalogue

_DESCRIBE_IT = advice("describe it, or remove the example's :complete: option", reader="describe it")
# Looking for a likely name compares each fault with each resource.
_MOST_HINTS = 50


def check_not_empty(content: Content) -> Iterator[Fault]:
    """Report an empty block. Its Turtle is usually just below it, where nothing checks it."""
    if content.is_block and not content.text.strip() and not content.is_too_large:
        hint = "if the Turtle is below the block, indent it under the directive or move it inside the fence"
        yield Fault(Code.EMPTY_EXAMPLE, "this block is empty", 0, 0, hint, Severity.WARNING)


def check_references(document: Document, catalogue: Catalogue) -> Iterator[Fault]:
    """Report each link to one of the example's own resources that it does not describe."""
    graph = document.graph
    own = {namespace for use in document.uses if use.role == Role.SUBJECT for namespace in _namespaces(use)}
    terms = {use.iri for use in document.uses if use.role in (Role.PREDICATE, Role.CLASS, Role.DATATYPE)}
    dangling: dict[str, Use] = {}
    for use in document.uses:
        if use.role != Role.OBJECT or graph.describes(use.iri) or use.iri in terms or catalogue.definition(use.iri):
            continue
        if is_blank(use.iri) or not own.isdisjoint(_namespaces(use)):
            dangling.setdefault(use.iri, use)
    names = Names(document)
    for index, (iri, use) in enumerate(dangling.items()):
        meant = _likely_resource(iri, document) if index < _MOST_HINTS else None
        suggestion = names.spell(meant) if meant else None
        hint = f"did you mean {suggestion}?" if suggestion else _DESCRIBE_IT
        name = particular(clip(use.token.text), "a resource")
        message = Message("{name} is not described, though the example is marked complete", name=name)
        yield Fault(Code.DANGLING_REFERENCE, message, use.token.start, use.token.end, hint, suggestion=suggestion)


def _namespaces(use: Use) -> list[str]:
    return [split_iri(use.iri)[0], *([use.declaration.namespace] if use.declaration else [])]


def _likely_resource(iri: str, document: Document) -> str | None:
    namespace, name = split_iri(iri)
    others = {split_iri(other)[1]: other for other in document.graph.resources() if split_iri(other)[0] == namespace}
    # page4 is not a typo for page3.
    stem = name.rstrip("0123456789")
    names = [other for other in others if other.rstrip("0123456789") != stem]
    longer = [other for other in names if other.startswith(name) and not other[len(name)].isdigit()]
    return others.get(nearest(name, names) or min(longer, key=len, default=""))
