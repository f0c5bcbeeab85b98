"""Make the JSON-LD context that a site publishes."""

from __future__ import annotations

import json

from ...rdf.iris import SH
from ...rdf.triples import is_iri
from ...rdf.well_known import prefixed
from ...shacl.value_types import RESOURCE, value_types
from ..overview import Overview


def published_context(overview: Overview, glob: str) -> bytes:
    """Return a context with the prefixes of the examples and the shapes, and the type of each property's values."""
    rulebook = overview.criteria.rulebook
    usages = [result.analysis.usage for result in overview.sound_examples(glob)]
    with_references = {iri for usage in usages for iri in usage.with_references}
    with_literals = {iri for usage in usages for iri in usage.with_literals}
    of_shapes = value_types(rulebook.shapes)
    types = {iri: kind for iri, kind in of_shapes.items() if kind and not (kind == RESOURCE and iri in with_literals)}
    types |= dict.fromkeys(with_references - with_literals, RESOURCE)
    named = [
        value
        for name in ("targetClass", "class", "datatype", "hasValue")
        for value in rulebook.graph.by_value(SH + name)
    ]
    lists = ((shape, head) for shape in rulebook.shapes.values() for name, head in shape.constraints if name == "in")
    named += [item for shape, head in lists for item in shape.items(head)]
    terms = {*(iri for usage in usages for iri in usage.terms), *of_shapes, *map(str, filter(is_iri, named))}
    declared = sorted((rulebook.files.prefixes | overview.prefixes(glob)).items())
    prefixes = {name: iri for name, iri in declared if name and iri.endswith(("#", "/"))}
    prefixes = {name: iri for name, iri in prefixes.items() if any(term.startswith(iri) for term in terms)}

    def spelt(iri: str) -> str:
        return ":".join(prefixed(iri, prefixes) or [iri])

    definitions = {spelt(iri): {"@type": spelt(kind)} for iri, kind in types.items()}
    context = {"@context": prefixes | dict(sorted(definitions.items()))}
    return (json.dumps(context, indent=2, ensure_ascii=False) + "\n").encode()
