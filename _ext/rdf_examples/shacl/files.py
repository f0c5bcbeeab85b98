"""A site's shapes files as they were read."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

from ..findings import Fault, Finding, Severity
from ..formats.turtle.tokens import Token
from ..rdf.graph import Graph
from ..rdf.triples import Triple
from ..sources.example import Example


@dataclass
class ShapesFiles:
    graph: Graph = field(default_factory=Graph)
    prefixes: dict[str, str] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)
    # All the files as one, with their comments.
    turtle: str = ""
    # The statements that are faulty, or that ask for what is not run.
    left_out: set[Triple] = field(default_factory=set)
    # For each statement, the file that has it and the token of its value.
    places: dict[Triple, tuple[Example, Token]] = field(default_factory=dict)

    def locate(self, statement: Triple, fault: Fault) -> Finding:
        example, token = self.places[statement]
        return example.locate(replace(fault, start=token.start, end=token.end))

    @property
    def is_faulty(self) -> bool:
        return any(finding.severity == Severity.ERROR for finding in self.findings)
