"""Most sites declare their prefixes once. Give each block the ones that it leans on."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple, Protocol

from ..rdf.well_known import usual_meanings
from ..settings import Settings
from ..text.example import Content, Example
from ..text.findings import Code, Fault, Finding, clip, plural
from ..turtle.prefix_use import PrefixUse
from ..turtle.resolver import iri_problem
from ..turtle.tokens import Token


class Block(Protocol):
    @property
    def example(self) -> Example: ...
    @property
    def prefixes(self) -> PrefixUse: ...


class _Lender(NamedTuple):
    example: Example
    token: Token

    @property
    def namespace(self) -> str:
        return self.token.text[1:-1]


@dataclass
class _Unknown:
    """A prefix that no rule gives a meaning."""

    first: Example
    meanings: list[str]
    uses: int = 0
    examples: int = 0


@dataclass(frozen=True)
class InContext:
    """An example with what it takes from around it."""

    example: Example
    lenders: Mapping[str, _Lender] = field(default_factory=dict)
    unknown: Mapping[str, _Unknown] = field(default_factory=dict)

    def findings(self, faults: Iterable[Fault]) -> Iterator[Finding]:
        """What is wrong with a declaration, or its lack, is said once for the whole site."""
        for fault in faults:
            prefix = fault.prefix
            if prefix is not None and prefix in self.unknown:
                if self.unknown[prefix].first is self.example:
                    yield self.example.locate(_for_the_site(fault, prefix, self.unknown[prefix]))
            elif prefix is not None and prefix in self.lenders:
                lender, token = self.lenders[prefix]
                if fault.code != Code.INVALID_IRI:  # The lender has that finding itself.
                    yield lender.locate(replace(fault, start=token.start, end=token.end))
            else:
                yield self.example.locate(fault)


def _for_the_site(fault: Fault, prefix: str, unknown: _Unknown) -> Fault:
    state = "is declared nowhere" if not unknown.meanings else f"has {len(unknown.meanings)} meanings on other pages"
    message = (
        f"the prefix {clip(prefix)}: {state} ({plural(unknown.uses, 'use')} in {plural(unknown.examples, 'example')})"
    )
    namespace = clip(unknown.meanings[0], 200) if unknown.meanings else "..."
    name = clip(prefix)
    hint = f'add it to conf.py: rdf_prefixes = {{"{name}": "{namespace}"}}, or give --prefix {name}={namespace}'
    slip = (fault.hint or "").partition("?")[0]
    return replace(fault, message=message, hint=f"{slip}? If not, {hint}" if slip.startswith("did you") else hint)


def in_context(pages: Sequence[Sequence[Block]], settings: Settings) -> list[list[InContext]]:
    """A page that is included in another comes twice, and its blocks count once, as the larger page has them."""
    borrows = [any(needs_context(block, settings) for block in page) for page in pages]
    on_site = _meanings(block for page in pages for block in page) if any(borrows) else {}
    unknown: dict[str, _Unknown] = {}
    done: dict[object, InContext] = {}
    identities = [list(map(_identity, page)) for page in pages]
    is_included = _included(identities)
    for index in sorted(range(len(pages)), key=lambda index: is_included[index]):
        on_page = _meanings(pages[index]) if borrows[index] else {}
        above: dict[str, _Lender] = {}
        for block, identity in zip(pages[index], identities[index], strict=True):
            if identity not in done:
                done[identity] = _resolve(block, above, on_page, on_site, unknown, settings)
            if borrows[index]:
                above |= dict(_lent(block))
    return [[done[identity] for identity in page] for page in identities]


def _identity(block: Block) -> object:
    """Sphinx and our own reader agree about a block's lines, but not about its directive."""
    example = block.example
    return (example.content, example.start, example.places) if example.content.is_block else example


def _included(pages: Sequence[Sequence[object]]) -> list[bool]:
    largest: dict[object, int] = {}
    for page in pages:
        largest |= {block: max(len(page), largest.get(block, 0)) for block in page}
    return [any(largest[block] > len(page) for block in page) for page in pages]


def needs_context(block: Block, settings: Settings) -> bool:
    return any(prefix not in settings.prefixes for prefix, _ in block.prefixes.undeclared)


def _lent(block: Block) -> Iterator[tuple[str, _Lender]]:
    """A counter-example may be wrong on purpose, so it lends nothing."""
    for prefix, token in block.prefixes.declared if not block.example.content.expect else ():
        yield prefix, _Lender(block.example, token)


def _meanings(blocks: Iterable[Block]) -> dict[str, dict[str, _Lender]]:
    found: dict[str, dict[str, _Lender]] = {}
    for prefix, lender in (entry for block in blocks for entry in _lent(block)):
        found.setdefault(prefix, {}).setdefault(lender.namespace, lender)
    return found


def _resolve(
    block: Block,
    above: Mapping[str, _Lender],
    on_page: Mapping[str, Mapping[str, _Lender]],
    on_site: Mapping[str, Mapping[str, _Lender]],
    unknown: dict[str, _Unknown],
    settings: Settings,
) -> InContext:
    example, content = block.example, block.example.content
    wanted = {prefix: uses for prefix, uses in block.prefixes.undeclared if prefix not in settings.prefixes}
    if not wanted:
        return InContext(example)
    if block.prefixes.declares_some or not settings.is_lenient(content):
        # It means to stand alone, so the pages around it serve only for the hint.
        nearby = {
            p: (above[p].namespace,) if p in above else tuple(on_page.get(p) or on_site.get(p, ())) for p in wanted
        }
        return InContext(replace(example, content=replace(content, nearby=tuple(e for e in nearby.items() if e[1]))))
    agreed = {
        prefix: lender for prefix in wanted if len(on_site.get(prefix, ())) == 1 for lender in on_site[prefix].values()
    }
    lenders = agreed | {prefix: above[prefix] for prefix in wanted if prefix in above}
    others = {prefix: list(on_site.get(prefix, ())) for prefix in wanted if prefix not in lenders}
    example = replace(example, content=_borrowing(content, lenders, others))
    missing = [prefix for prefix in others if not usual_meanings(prefix)]
    for prefix in missing:
        entry = unknown.setdefault(prefix, _Unknown(example, others[prefix]))
        entry.uses, entry.examples = entry.uses + wanted[prefix], entry.examples + 1
    return InContext(example, lenders, {prefix: unknown[prefix] for prefix in missing})


def _borrowing(content: Content, lenders: Mapping[str, _Lender], others: Mapping[str, list[str]]) -> Content:
    """`others` has the rest of its prefixes, each with the meanings about which the site disagrees."""
    taken = {prefix: lender.namespace for prefix, lender in lenders.items()}
    guesses = {}
    for prefix, on_site in others.items():
        meanings = tuple(dict.fromkeys([*usual_meanings(prefix), *(iri for iri in on_site if not iri_problem(iri))]))
        if usual_meanings(prefix) and len(meanings) > 1:
            guesses[prefix] = meanings
        elif usual_meanings(prefix):
            taken[prefix] = meanings[0]
    lines = [f"@prefix {prefix}: <{namespace}> ." for prefix, namespace in sorted(taken.items())]
    return replace(
        content, preamble="\n".join(filter(None, [*lines, content.preamble])), guesses=tuple(guesses.items())
    )
