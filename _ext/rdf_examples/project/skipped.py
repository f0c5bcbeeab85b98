"""Collect what a run skipped, for its summary."""

from __future__ import annotations

import shlex
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import NamedTuple

from ..checks.coverage import Coverage
from ..findings import Message, advice, plural, short_path
from ..findings.not_checked import DroppedKey, NotChecked
from ..rdf.iris import split_iri
from ..rdf.triples import is_iri
from ..settings import Settings
from ..shacl.shape import Shape
from ..sources.example import Example
from ..sources.page import Page
from ..sources.positions import Place
from .ontologies import Ontologies

_OTHER_SCHEME = {"http": "https", "https": "http"}


class Validated(NamedTuple):
    """A graph that was read whole, and given to the rules."""

    examples: Sequence[Example]
    met_a_rule: bool
    # Its described resources that no shape targets or leads to.
    unreached: Sequence[str] = ()


def of_settings(settings: Settings) -> Iterator[NotChecked]:
    if names := tuple(dict.fromkeys(settings.not_rdf)):
        what = f"{plural(len(names), 'file')} without RDF in the folders of vocabularies and shapes"
        yield NotChecked("files", len(names), what, names)


def of_blocks(pages: Collection[Page]) -> Iterator[NotChecked]:
    if names := _lines(place for page in pages for place in page.skipped):
        yield NotChecked("skipped-blocks", len(names), f"{plural(len(names), 'block')} marked rdf-skip", names)
    if names := _lines(place for page in pages for place in page.unlabelled):
        what = f"{plural(len(names), 'block')} that may be Turtle"
        hint = _option("rdf_unlabelled", "--unlabelled", "checks a code block with no language")
        yield NotChecked("other-blocks", len(names), what, names, hint)
    if unread := sorted({(*place[:2], reason) for page in pages for place, reason in page.unread}):
        names = tuple(f"{short_path(path)}:{line} ({reason})" for path, line, reason in unread)
        yield NotChecked("unread-blocks", len(names), f"{plural(len(names), 'block')} that could not be read", names)
    if sketches := {place[:2]: held for page in pages for place, held in page.sketches}:
        names = tuple(f"{short_path(path)}:{line} ({held})" for (path, line), held in sorted(sketches.items()))
        what = f"{plural(len(names), 'block')} labelled turtle but containing something else"
        yield NotChecked("sketches", len(names), what, names)
    if names := _lines(place for page in pages for place in page.jsonld):
        hint = _option("rdf_jsonld", "--jsonld", "checks JSON-LD")
        yield NotChecked("jsonld-blocks", len(names), plural(len(names), "JSON-LD block"), names, hint)
    if without_data := {place[:2]: held for page in pages for place, held in page.jsonld_without_data}:
        names = tuple(f"{short_path(path)}:{line} ({held})" for (path, line), held in sorted(without_data.items()))
        yield NotChecked(
            "jsonld-without-data", len(names), f"{plural(len(names), 'JSON-LD block')} with no data", names
        )


def _lines(places: Iterable[Place]) -> tuple[str, ...]:
    return tuple(f"{short_path(path)}:{line}" for path, line in sorted({place[:2] for place in places}))


def _place_of(example: Example) -> str:
    return _lines([example.start])[0] if example.content.is_block else short_path(example.path)


def placed(coverage: Coverage, example: Example) -> Coverage:
    """Add what only the example's file can tell. Resources get their place, since many examples share their names."""
    if coverage.mentioned:
        where = _place_of(example)
        coverage = coverage._replace(mentioned=tuple(f"{name} in {where}" for name in coverage.mentioned))
    return coverage._replace(dropped=example.dropped)


def of_examples(
    coverages: Iterable[Coverage], ignored: Iterable[str] = (), ontologies: Ontologies | None = None
) -> Iterator[NotChecked]:
    """Yield what the examples' checks skipped. `ignored` has the code or rule of each further suppressed finding."""
    namespaces: Counter[str] = Counter()
    guesses: dict[str, None] = {}
    mentioned: dict[str, None] = {}
    vouched: set[str] = set()
    dropped: list[DroppedKey] = []
    suppressed, excused = Counter(ignored), Counter[str]()
    for coverage in coverages:
        namespaces.update(dict(coverage.unknown_namespaces))
        guesses |= {f"{prefix}: as <{namespace}>": None for prefix, namespace in coverage.guesses}
        vouched.update(coverage.vouched)
        suppressed.update(coverage.ignored)
        excused.update(coverage.excused)
        mentioned |= dict.fromkeys(coverage.mentioned)
        dropped += coverage.dropped
    if dropped:
        what = f"{plural(len(dropped), 'JSON-LD key')} that the context does not define"
        hint = "such a key is dropped with its value; define it, or map it to null"
        yield NotChecked("undefined-keys", len(dropped), what, _with_first_places(dropped), hint)
    if namespaces:
        names = tuple(sorted(namespaces, key=lambda namespace: (-namespaces[namespace], namespace)))
        what = f"the terms in {plural(len(names), 'namespace')} with no known vocabulary"
        path = ontologies.best_for(namespaces) if ontologies else None
        yield NotChecked("namespaces", len(names), what, names, _vocabulary_option(path, "supplies one"))
    if vouched and ontologies:
        what = f"the correct use of {plural(len(vouched), 'term')} that the checked files define themselves"
        hint = _vocabulary_option(ontologies.best_for(vouched), "enables this check")
        yield NotChecked("own-terms", len(vouched), what, tuple(sorted(vouched)), hint)
    if guesses:
        what = f"terms that depend on {plural(len(guesses), 'guessed namespace')}"
        hint = _option("rdf_prefixes", "--prefix", "specifies the right one")
        yield NotChecked("guesses", len(guesses), what, tuple(guesses), hint)
    if excused:
        what = f"{plural(excused.total(), 'constraint')} on linked resources that are not described"
        hint = _option("rdf_closed_world", "--closed-world", "checks them too")
        yield NotChecked("excused", excused.total(), what, _with_counts(excused), hint, tuple(mentioned))
    if total := suppressed.total():
        yield NotChecked("ignored", total, plural(total, "ignored finding"), _with_counts(suppressed))


def _with_first_places(keys: list[DroppedKey]) -> tuple[str, ...]:
    counts, first = Counter(key.written for key in keys), {key.written: key for key in reversed(keys)}
    times = {name: f"{count:,} times, first at " if count > 1 else "" for name, count in counts.items()}
    return tuple(f"{name} ({times[name]}{short_path(first[name].path)}:{first[name].line})" for name in counts)


def _option(setting: str, flag: str, effect: str) -> Message:
    return advice(f"{setting} {effect}", command=f"{flag} {effect}")


def _vocabulary_option(path: str | None, effect: str) -> Message:
    if not path:
        return _option("rdf_vocabularies", "--vocabulary", effect)
    return _option(f"{short_path(path)} in rdf_vocabularies", f"--vocabulary {shlex.quote(short_path(path))}", effect)


def _with_counts(counts: Counter[str]) -> tuple[str, ...]:
    return tuple(f"{name} ({count:,})" for name, count in sorted(counts.items()))


def of_shapes(graphs: Sequence[Validated], shapes: Iterable[Shape], *, must_apply: bool) -> Iterator[NotChecked]:
    """Yield the examples and records to which no shape applies, so that they do not seem to have passed.

    In a manual it is usual for some examples to meet no rule. So unless the rules `must_apply`, examples are named
    only if a namespace is to blame.
    """
    examples = [example for graph in graphs if not graph.met_a_rule for example in graph.examples]
    twins = _scheme_twins(shapes) if examples else {}
    used = {twin: found for twin in twins if (found := [item for item in examples if _uses(item, twin)])}
    if not must_apply:
        examples = list(dict.fromkeys(example for found in used.values() for example in found))
    if examples:
        reasons = [f"the data has <{twin}> where the shapes have <{twins[twin]}>" for twin in used]
        what = f"{plural(len(examples), 'example')} to which no rule applies"
        hint = "; ".join(reasons) or "nothing in the example matches a shape's target"
        yield NotChecked("no-rules", len(examples), what, tuple(map(_place_of, examples)), hint)
    if must_apply and (names := tuple(name for graph in graphs if graph.met_a_rule for name in _unreached(graph))):
        what = f"{plural(len(names), 'record')} to which no shape applies"
        hint = "give the record a type that one of your shapes targets"
        yield NotChecked("no-shape", len(names), what, names, hint)


def _unreached(graph: Validated) -> list[str]:
    where = f" in {_place_of(graph.examples[0])}" if len(graph.examples) == 1 else ""
    return [name + where for name in graph.unreached]


def _scheme_twins(shapes: Iterable[Shape]) -> dict[str, str]:
    """Return the namespaces of the shapes' targets, each keyed by its spelling with `http` and `https` swapped."""
    targets = (str(value) for shape in shapes for _, value in shape.targets if is_iri(value))
    namespaces = {split_iri(iri)[0] for iri in targets}
    twins = {}
    for namespace in sorted(namespaces):
        scheme, _, rest = namespace.partition(":")
        if scheme in _OTHER_SCHEME and (twin := f"{_OTHER_SCHEME[scheme]}:{rest}") not in namespaces:
            twins[twin] = namespace
    return twins


def _uses(example: Example, namespace: str) -> bool:
    return any(f"<{namespace}" in text for text in (example.content.text, example.content.preamble))
