"""Shapes that apply to nothing find nothing, and that must not look like a pass."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from ..findings import plural, short_path
from ..findings.not_checked import NotChecked
from ..rdf.iris import split_iri
from ..rdf.triples import is_iri
from ..shacl.shape import Shape
from ..sources.example import Example

_OTHER_SCHEME = {"http": "https", "https": "http"}


class Validated(NamedTuple):
    """A graph that was read whole, and given to the rules."""

    examples: Sequence[Example]
    met_a_rule: bool


def unjudged(graphs: Sequence[Validated], shapes: Iterable[Shape], *, must_apply: bool) -> Iterator[NotChecked]:
    """It is usual for some examples to meet no rule. They are named if all do, or if a namespace is to blame."""
    examples = [example for graph in graphs if not graph.met_a_rule for example in graph.examples]
    twins = _twins(shapes) if examples else {}
    used = {twin: found for twin in twins if (found := [item for item in examples if _has(item, twin)])}
    if not must_apply or any(graph.met_a_rule for graph in graphs):
        examples = list(dict.fromkeys(example for found in used.values() for example in found))
    if examples:
        reasons = [f"the data has <{twin}> where the shapes have <{twins[twin]}>" for twin in used]
        what = f"{plural(len(examples), 'example')} to which no rule of the shapes applies"
        hint = "; ".join(reasons) or "no shape's target is described there"
        yield NotChecked("no-rules", len(examples), what, tuple(map(_name, examples)), hint)


def _twins(shapes: Iterable[Shape]) -> dict[str, str]:
    """The namespaces that the shapes aim at, each under its name with the other of `http` and `https`."""
    targets = (str(value) for shape in shapes for _, value in shape.targets if is_iri(value))
    namespaces = {split_iri(iri)[0] for iri in targets}
    twins = {}
    for namespace in sorted(namespaces):
        scheme, _, rest = namespace.partition(":")
        if scheme in _OTHER_SCHEME and (twin := f"{_OTHER_SCHEME[scheme]}:{rest}") not in namespaces:
            twins[twin] = namespace
    return twins


def _has(example: Example, namespace: str) -> bool:
    return any(f"<{namespace}" in text for text in (example.content.text, example.content.preamble))


def _name(example: Example) -> str:
    return (
        f"{short_path(example.start.path)}:{example.start.line}"
        if example.content.is_block
        else short_path(example.path)
    )
