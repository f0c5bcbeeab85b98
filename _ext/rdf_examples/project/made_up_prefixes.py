"""A prefix whose namespace is made up gets one note for the whole site, at its first use."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ..analysis.result import Analysis
from ..checks.coverage import StandIn
from ..findings import Code, Fault, Finding, Message, Severity, advice, clip, particular, plural
from ..sources.example import Example
from .site_prefixes import InContext


def stand_in_notes(examples: Iterable[tuple[InContext, Analysis]]) -> Iterator[Finding]:
    found: dict[str, dict[Example, StandIn]] = {}
    for context, analysis in examples:
        for stand_in in analysis.coverage.stand_ins:
            found.setdefault(stand_in.prefix, {})[context.example] = stand_in
    for prefix, by_example in found.items():
        example, first = next(iter(by_example.items()))
        uses = (
            f"{plural(sum(item.uses for item in by_example.values()), 'use')} in {plural(len(by_example), 'example')}"
        )
        name, namespace = clip(prefix), clip(first.meanings[0], 200) if first.meanings else "..."
        message = Message(
            "the prefix {name}: {state}, so its namespace is made up{uses}",
            name=name,
            state=_state(first),
            uses=particular(f" ({uses})", ""),
        )
        setting = f'add it to conf.py: rdf_prefixes = {{"{name}": "{namespace}"}}'
        hint = Message("if it has a real one, {how}", how=advice(setting, command=f"give --prefix {name}={namespace}"))
        end = first.start + len(prefix) + 1
        yield example.locate(Fault(Code.UNDECLARED_PREFIX, message, first.start, end, hint, Severity.NOTE))


def _state(stand_in: StandIn) -> str:
    if stand_in.unfit:
        return f"is used for no name that <{stand_in.unfit}> has"
    return f"has {len(stand_in.meanings)} meanings on other pages" if stand_in.meanings else "is declared nowhere"
