"""Give each block the prefixes that it uses from elsewhere, since most sites declare their prefixes once."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from ..findings import Code, Fault, Finding
from ..formats.turtle.prefix_use import prefix_use
from ..rdf.well_known import WELL_KNOWN, usual_meanings
from ..settings import Settings
from ..sources import files
from ..sources.example import Content, Example, whole_file
from ..sources.page import Binding, Page, PageEntry, PrefixUse
from ..vocabularies import Catalogue
from .ontologies import Ontologies

# In characters. A file declares its prefixes at the top, and may be very large.
_TOP = 20_000


# For each prefix, its namespaces.
Meanings = Mapping[str, Mapping[str, Binding]]


@dataclass(frozen=True)
class InContext:
    """An example with what it takes from around it."""

    example: Example
    lenders: Mapping[str, Binding] = field(default_factory=dict)
    # All that it could take, which an edit of it may need.
    around: Meanings = field(default_factory=dict, compare=False)

    def without_loans(self) -> Content:
        """Return the content as it was before `borrowing` added prefixes."""
        content = self.example.content
        return replace(content, preamble="\n".join(content.preamble.split("\n")[len(self.lenders) :]), nearby=())

    def vouched_by(self, ontologies: Ontologies) -> InContext:
        example = ontologies.vouch(self.example)
        return self if example is self.example else replace(self, example=example)

    def findings(self, faults: Iterable[Fault]) -> Iterator[Finding]:
        """Locate faults. A fault in a borrowed declaration is placed at that declaration, to be reported once."""
        yield from self.example.warnings
        for fault in faults:
            if fault.prefix is None or fault.prefix not in self.lenders:
                yield self.example.locate(fault)
            elif fault.code != Code.INVALID_IRI:  # The lender has that finding itself.
                _, lender, token = self.lenders[fault.prefix]
                yield lender.locate(replace(fault, start=token.start, end=token.end))


class _EvidentMeanings:
    """The well-known prefixes that some block uses for a real term, which shows what the site means by them."""

    def __init__(self, blocks: Iterable[PageEntry]) -> None:
        self._catalogue = Catalogue()
        self._namespaces: dict[str, str] = {}
        for block in blocks:
            self._namespaces = self._shown_by(block) | self._namespaces

    def for_block(self, block: PageEntry) -> Iterator[tuple[str, tuple[str, ...]]]:
        """Yield the meaning of each prefix for which the block's own names are no evidence."""
        shown = self._shown_by(block)
        for prefix, _ in block.prefixes.undeclared:
            if prefix in self._namespaces and prefix not in shown:
                yield prefix, (self._namespaces[prefix],)

    def _shown_by(self, block: PageEntry) -> dict[str, str]:
        return {
            prefix: namespace
            for prefix, _, local in (name.partition(":") for name in block.prefixes.names)
            for namespace in usual_meanings(prefix)
            if self._catalogue.definition(namespace + local)
        }


def in_context(pages: Sequence[Page], settings: Settings, data_files: Sequence[Example] = ()) -> list[list[InContext]]:
    """Give each page's examples their prefixes. A block of an included page counts once, as the larger page has it."""
    borrows = [any(needs_context(block, settings) for block in page.entries) for page in pages]
    on_site: Meanings = {}
    if any(borrows):
        on_pages = (binding for page in pages for binding in _declared_on(page))
        on_site = {**_meanings(_declared_in(data_files, settings)), **_meanings(on_pages)}
    evident = _EvidentMeanings(block for page in pages for block in page.entries if needs_context(block, settings))
    done: dict[object, InContext] = {}
    identities = [list(map(_identity, page.entries)) for page in pages]
    is_included = _included(identities)
    for index in sorted(range(len(pages)), key=lambda index: is_included[index]):
        page = pages[index]
        known = {**on_site, **_meanings(_declared_on(page))} if borrows[index] else {}
        above = {binding.prefix: binding for binding in page.namespaces}
        for block, identity in zip(page.entries, identities[index], strict=True):
            if identity not in done:
                done[identity] = _resolve(block, above, known, evident, settings)
            if borrows[index]:
                above |= {binding.prefix: binding for binding in _declared_by(block)}
    return [[done[identity] for identity in page] for page in identities]


def _identity(block: PageEntry) -> object:
    """Return a key for a block. Sphinx and our own reader agree about its lines, but not about its directive."""
    example = block.example
    return (example.content, example.start, example.places) if example.content.is_block else example


def _included(pages: Sequence[Sequence[object]]) -> list[bool]:
    largest: dict[object, int] = {}
    for page in pages:
        largest |= {block: max(len(page), largest.get(block, 0)) for block in page}
    return [any(largest[block] > len(page) for block in page) for page in pages]


def needs_context(block: PageEntry, settings: Settings) -> bool:
    return any(prefix not in settings.prefixes for prefix, _ in block.prefixes.undeclared)


def _declared_by(block: PageEntry) -> Iterator[Binding]:
    """Yield a block's declarations, unless it is a counter-example, which may be wrong on purpose."""
    for prefix, token in block.prefixes.declared if not block.example.content.expect else ():
        yield Binding(prefix, block.example, token)


def _declared_on(page: Page) -> Iterator[Binding]:
    yield from page.namespaces
    for block in page.entries:
        yield from _declared_by(block)


def _declared_in(data_files: Sequence[Example], settings: Settings) -> Iterator[Binding]:
    """Yield the declarations at the top of data, shapes and vocabulary files, except those of the empty prefix."""
    given = (file for file in (*settings.vocabularies, *settings.shapes) if file.path.endswith(".ttl"))
    for example in (*data_files, *(whole_file(file.path, files.decode(file.data)) for file in given)):
        declared = prefix_use(example.content.text[:_TOP]).declared
        yield from (Binding(prefix, example, token) for prefix, token in declared if prefix and ":" in token.text)


def _meanings(bindings: Iterable[Binding]) -> Meanings:
    found: dict[str, dict[str, Binding]] = {}
    for binding in bindings:
        found.setdefault(binding.prefix, {}).setdefault(binding.namespace, binding)
    return found


def _resolve(
    block: PageEntry, above: Mapping[str, Binding], known: Meanings, evident: _EvidentMeanings, settings: Settings
) -> InContext:
    if not needs_context(block, settings):
        return InContext(block.example)
    around = {**known, **{prefix: {binding.namespace: binding} for prefix, binding in above.items()}}
    content, lent = borrowing(block.example.content, block.prefixes, around, settings)
    if may_borrow(content, block.prefixes, settings):
        unsettled = (item for item in evident.for_block(block) if item[0] not in around.keys() | settings.prefixes)
        content = replace(content, nearby=(*content.nearby, *unsettled))
    lenders = {prefix: around[prefix][namespace] for prefix, namespace in lent.items()}
    return InContext(replace(block.example, content=content), lenders, around)


def may_borrow(content: Content, use: PrefixUse, settings: Settings) -> bool:
    """Tell whether a block may take prefixes from around it."""
    return not use.stands_alone and settings.is_lenient(content)


def borrowing(
    content: Content, use: PrefixUse, around: Mapping[str, Collection[str]], settings: Settings
) -> tuple[Content, dict[str, str]]:
    """Return the content with the prefixes that it takes from `around`, and those prefixes."""
    wanted = [prefix for prefix, _ in use.undeclared if prefix not in settings.prefixes and around.get(prefix)]
    lent: dict[str, str] = {}
    if may_borrow(content, use, settings):
        # A block that declares its own prefixes has left out only those that everyone knows.
        allowed = [prefix for prefix in wanted if prefix in WELL_KNOWN or not use.declares_some]
        lent = {prefix: namespace for prefix in allowed if len(around[prefix]) == 1 for namespace in around[prefix]}
    lines = [f"@prefix {prefix}: <{namespace}> ." for prefix, namespace in sorted(lent.items())]
    nearby = tuple((prefix, tuple(around[prefix])) for prefix in wanted if prefix not in lent)
    return replace(content, preamble="\n".join(filter(None, [*lines, content.preamble])), nearby=nearby), lent
