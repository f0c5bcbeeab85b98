"""Gather what a run passed over, for its summary."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator

from ..checks.coverage import Coverage
from ..text.example import Place
from ..text.findings import plural, short_path
from ..text.not_checked import NotChecked


def of_blocks(skipped: Iterable[Place], unlabelled: Iterable[Place]) -> Iterator[NotChecked]:
    if names := _lines(skipped):
        yield NotChecked("skipped-blocks", len(names), f"{plural(len(names), 'block')} marked rdf-skip", names)
    if names := _lines(unlabelled):
        what = f"{plural(len(names), 'block')} that may be Turtle"
        yield NotChecked("other-blocks", len(names), what, names, "only a code block in the language turtle is read")


def _lines(places: Iterable[Place]) -> tuple[str, ...]:
    return tuple(f"{short_path(path)}:{line}" for path, line in sorted({place[:2] for place in places}))


def of_examples(
    coverages: Iterable[Coverage], ignored: Iterable[str] = (), *, in_build: bool = False
) -> Iterator[NotChecked]:
    """`ignored` has the code or rule of each further finding that was suppressed."""
    namespaces: Counter[str] = Counter()
    guesses: dict[str, None] = {}
    suppressed, excused = Counter(ignored), Counter[str]()
    for coverage in coverages:
        namespaces.update(dict(coverage.unknown_namespaces))
        guesses |= {f"{prefix}: as <{namespace}>": None for prefix, namespace in coverage.guesses}
        suppressed.update(coverage.ignored)
        excused.update(coverage.excused)
    if namespaces:
        names = tuple(sorted(namespaces, key=lambda namespace: (-namespaces[namespace], namespace)))
        what = f"the terms of {plural(len(names), 'namespace')} with no table"
        yield NotChecked(
            "namespaces", len(names), what, names, f"{'rdf_vocabularies' if in_build else '--vocabulary'} adds one"
        )
    if guesses:
        what = f"whatever depends on {plural(len(guesses), 'guessed meaning')}"
        yield NotChecked(
            "guesses", len(guesses), what, tuple(guesses), f"{'rdf_prefixes' if in_build else '--prefix'} settles one"
        )
    if excused:
        what = f"{plural(excused.total(), 'excused check')} of resources that are only mentioned"
        hint = f"{'rdf_closed_world' if in_build else '--closed-world'} judges them too"
        yield NotChecked("excused", excused.total(), what, _with_counts(excused), hint)
    if suppressed:
        yield NotChecked(
            "ignored", suppressed.total(), plural(suppressed.total(), "ignored finding"), _with_counts(suppressed)
        )


def _with_counts(counts: Counter[str]) -> tuple[str, ...]:
    return tuple(f"{name} ({count:,})" for name, count in sorted(counts.items()))
