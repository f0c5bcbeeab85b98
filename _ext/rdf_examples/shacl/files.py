"""A site's shapes files as they were read."""

from __future__ import annotations

from dataclasses import dataclass, field

from ..rdf.graph import Graph
from ..rdf.triples import Triple
from ..text.findings import Finding, Severity


@dataclass
class ShapesFiles:
    graph: Graph = field(default_factory=Graph)
    prefixes: dict[str, str] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)
    # All the files as one, with their comments.
    turtle: str = ""
    # The statements that are faulty, or that ask for what is not run.
    left_out: set[Triple] = field(default_factory=set)

    @property
    def is_faulty(self) -> bool:
        return any(finding.severity == Severity.ERROR for finding in self.findings)
